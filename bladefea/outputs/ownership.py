"""Decides which files may be replaced: those with a recorded digest that are not inputs. Any other is kept."""

import hashlib
import itertools
import json
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

_MOST_TOLD = 8


def digest(path: Path) -> str | None:
    """The SHA-256 of a readable regular file; None for anything else. A link always belongs to the user."""
    if path.is_file() and not path.is_symlink():
        with suppress(OSError), path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def ledger_name(last: str) -> str:
    """The hidden file that holds the digests of the set to which `last` belongs."""
    return f".{last}.bladefea"


def read_ledger(path: Path) -> dict[str, str]:
    """The recorded digests by file name. If the ledger is lost or damaged, more files are kept and none is lost."""
    with suppress(OSError, ValueError, RecursionError):
        if isinstance(found := json.loads(path.read_bytes()), dict):
            return found
    return {}


def is_among(path: Path, files: Iterable[str]) -> bool:
    """Whether the path is one of the files, through any link or spelling."""
    for file in files:
        with suppress(OSError, ValueError):
            if path.stat().st_ino:  # some network drives number every file 0, and samefile then finds all alike
                same = path.samefile(file)
            else:
                same = os.path.realpath(path).casefold() == os.path.realpath(file).casefold()
            if same:
                return True
    return False


def keeping(paths: Iterable[Path], notices: list[str]) -> dict[Path, Path]:
    """Choose a free name for each file, such as report.kept-1.html, with one number for all. Adds a notice."""
    paths = sorted(paths)
    for number in itertools.count(1):
        kept = {path: path.with_stem(f"{path.stem}.kept-{number}") for path in paths}
        if not any(map(os.path.lexists, kept.values())):
            break
    if kept:
        told = sorted(paths, key=lambda path: len(path.name))[:_MOST_TOLD]  # the steps of a series come last
        names = ", ".join(f"{path.name} as {kept[path].name}" for path in told)
        names += f", and {len(paths) - len(told)} more in the same way" * (len(paths) > len(told))
        notices.append(
            f"In {paths[0].parent}, files that you may have written or edited are kept under new names: {names}."
        )
    return kept
