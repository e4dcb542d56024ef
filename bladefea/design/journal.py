"""The outcomes that a sweep has reached, kept so that it can resume."""

import hashlib
import json
import os
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path

from bladefea._version import __version__
from bladefea.design.outcome import Outcome
from bladefea.inputs.resolve import Resolved
from bladefea.results.plain import arguments, to_plain

JOURNAL = "sweep.journal"


def key_of(resolved: Resolved) -> str:
    """A digest of all that an outcome depends on: the whole input with its sections, and the program."""
    remarks = resolved.warnings, resolved.assumptions
    text = json.dumps([__version__, _source_digest(), resolved.to_dict(), remarks], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


@cache
def _source_digest() -> str:
    """A digest of the source files, because a checkout can change without a new version number."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def is_journal(path: Path) -> bool:
    """Whether the file is a journal, so that appending to it changes no file of the user's, even through a link."""
    if path.is_symlink() or path.stat().st_nlink > 1:
        return False
    with path.open("rb") as file:
        return all(b'["'.startswith(line.strip()[:2]) for line in file)


def read_journal(folder: Path) -> dict[str, Outcome]:
    """The outcomes by key. A line that a killed run left unfinished is skipped, so its design is run again."""
    outcomes = {}
    with suppress(FileNotFoundError), (folder / JOURNAL).open("rb") as file:
        for line in file:
            with suppress(ValueError, TypeError):
                key, outcome = json.loads(line)
                outcomes[key] = Outcome(**arguments(Outcome, outcome))
    return outcomes


def add_to_journal(folder: Path, outcomes: Mapping[str, Outcome]) -> None:
    """Append outcomes. Each entry starts a new line, even after an unfinished one."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / JOURNAL).open("a", encoding="ascii") as file:
        file.write("".join("\n" + json.dumps([key, to_plain(outcome)]) for key, outcome in outcomes.items()))
        file.flush()
        os.fsync(file.fileno())
