"""Checks nested tables against the records' annotations, and builds the records. All errors are reported at once."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, dataclass, fields, is_dataclass
from functools import cache
from pathlib import Path
from typing import Any, get_args

from bladefea._types import Progress
from bladefea.inputs.absent import Absent, Usual
from bladefea.inputs.conditions import load_pressures
from bladefea.inputs.cross_checks import cross_checks
from bladefea.inputs.geometry_keys import load_geometry
from bladefea.inputs.keys import Key, Rows, file_path, plain, shown, suggestion
from bladefea.inputs.problems import gathered, refuse
from bladefea.inputs.shaft_line.referred import to_own_speeds


@dataclass(frozen=True)
class Entry:
    """A field of a record: a key, or a table with its record type."""

    field: str
    kind: Key | type
    required: bool
    absent: Absent | Usual | None = None  # what it means to leave a key out


@cache
def entries(record: type) -> dict[str, Entry]:
    """A record's fields, by their names in the case file."""
    found = {}
    for field in fields(record):
        required = field.default is MISSING and field.default_factory is MISSING
        for kind in (field.type, *get_args(field.type)):
            if isinstance(kind, Key):
                absent = next((one for one in get_args(field.type) if isinstance(one, Absent | Usual)), None)
                if absent is None and not required:
                    raise TypeError(f"{record.__name__}.{field.name} does not declare what its absence means")
                found[kind.file_name or field.name] = Entry(field.name, kind, required, absent)
            elif isinstance(kind, type) and is_dataclass(kind):
                found[field.name] = Entry(field.name, kind, required)
    return found


def tables_of(record: type, prefix: str = "") -> Iterator[tuple[str, Entry, type]]:
    """Every table and array of tables within a record, however deep: its dotted name, its entry and its record."""
    for name, entry in entries(record).items():
        inner = entry.kind.record if isinstance(entry.kind, Rows) else entry.kind
        if isinstance(inner, type):
            yield prefix + name, entry, inner
            yield from tables_of(inner, f"{prefix}{name}.")


def stated(record: Any) -> dict[str, Any]:
    """What a record states, as nested tables under the case file's names."""
    found: dict[str, Any] = {}
    for name, entry in entries(record.__class__).items():
        value = getattr(record, entry.field)
        if isinstance(entry.kind, Rows) and isinstance(value, tuple | list):
            found[name] = [stated(row) if type(row) is entry.kind.record else row for row in value]
        elif value is not None:
            found[name] = stated(value) if type(value) is entry.kind else value
    return found


def checked_fields(
    case_type: type, tables: Mapping[str, Any], folder: Path, place: str = "", progress: Progress | None = None
) -> dict[str, Any]:
    """The fields of a case, in their standard spellings and with the geometry files read."""
    reading = _Reading(case_type, folder)
    reading.table(case_type, tables, "")
    with gathered(reading.problems):
        reading.files += load_geometry(reading.values, reading.given, folder, progress)
    with gathered(reading.problems):
        reading.files += load_pressures(reading.values, folder)
    with gathered(reading.problems):
        to_own_speeds(reading.values)
    refuse(reading.problems + cross_checks(reading.values, reading.given), place)
    return reading.arguments(case_type, "") | {"_files": frozenset(map(os.path.realpath, reading.files))}


class _Reading:
    """The valid values by dotted name, the names of all that was given, and the errors.

    A table with no error is among the values too, as its record; an array of such tables is there as a tuple.
    """

    def __init__(self, case_type: type, folder: Path) -> None:
        self.case_type, self.folder = case_type, folder
        self.values: dict[str, Any] = {}
        self.given: set[str] = set()
        self.problems: list[str] = []
        self.files: list[Path] = []

    def table(self, record: type, table: Mapping[str, Any], prefix: str) -> None:
        known = {plain(name): name for name in entries(record)}
        for word, value in table.items():
            name = known.get(plain(str(word)))
            if name is None:
                self.problems.append(self._unknown(str(word), known, prefix))
            elif prefix + name in self.given:
                self.problems.append(f"{prefix}{name} is given twice; allowed: once")
            elif value is not None:
                self.given.add(prefix + name)
                self._entry(entries(record)[name].kind, value, prefix + name, table)
        for name, entry in entries(record).items():
            if entry.required and prefix + name not in self.given:
                if isinstance(entry.kind, Key):
                    self.problems.append(f"{prefix}{name} is missing; allowed: {entry.kind.allowed}")
                else:
                    self.problems.append(
                        f"the table [{prefix}{name}] is missing; its keys: {', '.join(entries(entry.kind))}"
                    )

    def _entry(self, kind: Key | type, value: object, name: str, table: Mapping[str, Any]) -> None:
        if isinstance(kind, Key):
            try:
                with gathered(self.problems, name):
                    if isinstance(kind, Rows):
                        self._rows(kind, value, name, table)
                    else:
                        self.values[name] = kind.read(value)
            except ValueError as error:
                self.problems.append(f"{name} = {shown(value)} {error}; allowed: {kind.allowed}")
        elif isinstance(value, Mapping):
            before = len(self.problems)
            self.table(kind, value, name + ".")
            if len(self.problems) == before:
                self.values[name] = kind(**self.arguments(kind, name + "."))
        else:
            self.problems.append(
                f"{name} = {shown(value)} is not a table; allowed: the keys {', '.join(entries(kind))}"
            )

    def _rows(self, kind: Rows, value: object, name: str, table: Mapping[str, Any]) -> None:
        rows: Mapping[Any, object]
        if isinstance(value, str | os.PathLike):
            self.files.append(file_path(self.folder, os.fspath(value)))
            rows = kind.load(self.files[-1], self.folder, table)
        elif isinstance(value, list | tuple):
            rows = dict(enumerate(value, 1))
        else:
            raise ValueError(f"is not a list of tables (write [[{name}]] above each)")
        if not kind.least <= len(rows) <= kind.most:
            raise ValueError(f"has {len(rows)} rows")
        names = [f"{name}[{place}]" for place in rows]
        for row_name, row in zip(names, rows.values(), strict=True):
            self._entry(kind.record, row, row_name, table)
        if all(row_name in self.values for row_name in names):
            self.values[name] = tuple(self.values[row_name] for row_name in names)

    def _unknown(self, word: str, known: dict[str, str], prefix: str) -> str:
        homes = [f"[{table}]" for table, _, record in tables_of(self.case_type) if word in entries(record)]
        parts = [name for name in known.values() if set(name.split("_")) & set(word.lower().split("_"))]
        hint = suggestion(plain(word), known) or (f" (did you mean {parts[0]}?)" if len(parts) == 1 else "")
        if homes and not hint:
            hint = f" (it belongs in {' or '.join(homes)})"
        return f"{prefix}{word[:60]} is not a known key{hint}; allowed: {', '.join(known.values())}"

    def arguments(self, record: type, prefix: str) -> dict[str, Any]:
        return {
            entry.field: self.values.get(prefix + name)
            if isinstance(entry.kind, Key)
            else entry.kind(**self.arguments(entry.kind, f"{prefix}{name}."))
            for name, entry in entries(record).items()
            if prefix + name in self.given
        }
