"""Writes a set of files into a folder: all or nothing, and without losing any file of the user's."""

import json
import os
import secrets
import shutil
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from bladefea.outputs.lock import check_names, reserved
from bladefea.outputs.notices import notify
from bladefea.outputs.ownership import digest, is_among, keeping, ledger_name, read_ledger


@dataclass(frozen=True)
class Stage:
    """The hidden folder in which a set is written, and the notices to give once the set is in place."""

    folder: Path
    notices: list[str] = field(default_factory=list)

    def __truediv__(self, name: str) -> Path:
        return self.folder / name


@contextmanager
def staged(folder: Path, last: str, *, inputs: Collection[str] = (), ledger: bool = True) -> Iterator[Stage]:
    """Yield an empty folder to write in. Its files replace those of `folder` only if the block succeeds.

    All earlier files are removed before any new one arrives. The file `last` is removed first and arrives last. So even
    a killed process leaves no mix of two runs, and the set is complete wherever `last` exists.

    With `ledger`, the files' digests are recorded. Only files that match the earlier ledger are replaced or removed;
    any other file in the way is kept under a new name. If one of `inputs` is in the way, nothing is written.
    """
    prefix = f".{last}.partial-"
    work = folder / (prefix + secrets.token_hex(4))
    stage = Stage(work / "new")
    with reserved(folder, last):
        try:
            # Not mkdtemp: on Windows its folder, and every file that is moved out of it, is closed to other users.
            for path in (work, stage.folder, work / "old"):
                path.mkdir()
            yield stage
            new = _digests(stage.folder, last)
            check_names(folder, new, inputs)
            moves = _clearing(folder, work / "old", last, new, inputs, stage.notices)
            if ledger:
                (work / "ledger").write_text(json.dumps(new, indent=1) + "\n", encoding="ascii")
                moves.append((work / "ledger", folder / ledger_name(last)))
            _move(moves + [(stage / name, folder / name) for name in new])
        finally:
            shutil.rmtree(work, ignore_errors=True)
        for path in folder.iterdir():
            if path.name.startswith(prefix):  # left by a killed run
                shutil.rmtree(path, ignore_errors=True)
    notify(stage.notices)


def _digests(new: Path, last: str) -> dict[str, str | None]:
    """Flush the new files, and give their digests by name in the order in which they are to be moved."""
    paths = sorted(new.iterdir(), key=lambda path: (path.name == last, path.name))
    for path in paths:
        with path.open("r+b") as file:
            os.fsync(file.fileno())  # a full disk may show only now
    return {path.name: digest(path) for path in paths}


def _clearing(
    folder: Path,
    discard: Path,
    last: str,
    new: Mapping[str, str | None],
    inputs: Collection[str],
    notices: list[str],
) -> list[tuple[Path, Path]]:
    """The moves that take the earlier set out of the way."""
    ledger = folder / ledger_name(last)
    noted = read_ledger(ledger)
    names = {*new, *(noted.keys() & os.listdir(folder))}
    ours, theirs = [], []
    for path in (folder / name for name in sorted(names)):
        if not os.path.lexists(path) or is_among(path, inputs):
            continue
        if (found := digest(path)) and found in (noted.get(path.name), new.get(path.name)):
            ours.append(path)
        elif path.name in new:
            theirs.append(path)
        else:
            notices.append(f"{path} belongs to an earlier run. It is kept because it has been edited.")
    moves = {path: discard / path.name for path in ours} | keeping(theirs, notices)
    if os.path.lexists(ledger) and not ledger.is_dir():
        moves[ledger] = discard / ledger.name
    return sorted(moves.items(), key=lambda move: move[0].name != last)


def _move(moves: list[tuple[Path, Path]]) -> None:
    """Make all the moves, or undo them after an error."""
    tried = []
    try:
        for source, target in moves:
            tried.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(tried):
            if not os.path.lexists(source):
                target.replace(source)
        raise
