"""The lock on a set of files in a folder. It is taken before the long work, so that a refusal comes at once."""

import errno
import itertools
import os
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from bladefea.errors import InputError
from bladefea.outputs.ownership import is_among


@contextmanager
def reserved(folder: Path, last: str, names: Iterable[str] = (), inputs: Collection[str] = ()) -> Iterator[None]:
    """Lock the set of files that the file `last` belongs to, against other processes and threads.

    The folder is refused if `names` could not be written in it. A folder created here is removed if it stays empty.
    """
    from filelock import FileLock, Timeout

    absent = _absent_folders(folder)
    with ExitStack() as undo:
        for path in reversed(absent):
            undo.callback(_remove_if_empty, path)
        file = folder.resolve() / f".{last}.lock"
        lock = FileLock(file, blocking=False, is_singleton=True)  # so that its holder may take it again
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            undo.enter_context(lock)
        except Timeout:
            raise InputError(
                f"another run is writing {last} in {folder}; wait until it ends, or choose another folder"
            ) from None
        except OSError as error:  # only a trial shows the rights, since os.access ignores the access lists of Windows
            if error.errno not in (errno.EACCES, errno.EPERM, errno.EROFS, errno.EINVAL, errno.ENAMETOOLONG):
                raise
            raise InputError(f"cannot write to {folder}: {error.strerror}: {error.filename}") from None
        if lock.lock_counter == 1:
            undo.callback(_remove_lock, file)
        check_names(folder, names, inputs)
        yield


def check_names(folder: Path, names: Iterable[str], inputs: Collection[str]) -> None:
    for path in (folder / name for name in names):
        if path.exists() and not path.is_file():
            raise InputError(f"cannot write {path}: a {'folder' if path.is_dir() else 'device or pipe'} has that name")
        if is_among(path, inputs):
            raise InputError(f"{path} is an input of the case and would be overwritten; allowed: another place")
        try:
            with suppress(FileNotFoundError):
                path.rename(path)  # this changes nothing, but Windows refuses it for a file that is open
        except PermissionError:
            raise InputError(
                f"cannot replace {path}: it is protected, or open in another program; close it and run again"
            ) from None


def _absent_folders(folder: Path) -> list[Path]:
    """The folder and those of its parents that do not exist yet, the deepest first."""
    chain = folder.absolute(), *folder.absolute().parents
    absent = list(itertools.takewhile(lambda path: not os.path.lexists(path), chain))
    if len(absent) == len(chain):
        raise InputError(f"cannot write to {folder}: there is no drive or share {chain[-1]}")
    nearest = chain[len(absent)]
    if not nearest.is_dir() or nearest.resolve() == Path("/dev"):
        raise InputError(f"cannot write to {folder}: {nearest} is not a folder")
    return absent


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _remove_lock(file: Path) -> None:
    """Remove the lock file, which would block a user who may not write to it. On Windows, filelock removes it."""
    with suppress(OSError):
        file.unlink()
