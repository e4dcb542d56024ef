"""Masses and springs from a CSV or xlsx table, as the rows that a case file would hold."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

from bladefea.errors import InputError
from bladefea.inputs.keys import Key, Rows, Words, file_path, plain, shown
from bladefea.inputs.problems import gathered, refuse
from bladefea.inputs.shaft_line.headings import UNITS, WET, words_of
from bladefea.inputs.shaft_line.remarks import OWN, UNNAMED, is_dry, is_flywheel_effect, speed_named
from bladefea.inputs.shaft_line.sheet_file import IGNORE, NAMES, SPRING, Cells, Sheet, read_cells, sheet_with, sheets_in

IGNORED_COLUMNS = Words("The headings of columns in the line's tables that are not to be read", Key(""))


@dataclass(frozen=True)
class _Side:
    """The columns of one kind of row: masses or springs."""

    key: str
    wanted: tuple[str, ...]
    damping: str
    more: str
    example: str

    @property
    def columns(self) -> tuple[str, ...]:
        return *self.wanted, self.damping, self.more


_MASSES = _Side("masses", ("inertia",), "absolute damping", "entrained water", "name, inertia [kg m²]")
_SPRINGS = _Side(
    "springs", SPRING, "relative damping", "magnifier", "name, from, to, stiffness [MNm/rad] or flexibility [rad/MNm]"
)


@dataclass(frozen=True)
class MassRows(Rows):
    def load(self, file: Path, folder: Path, table: Mapping[str, Any]) -> Mapping[str, Cells]:
        return {place: _mass(row) for place, row in _read(file, folder, table, _MASSES, _SPRINGS).items()}


@dataclass(frozen=True)
class SpringRows(Rows):
    def load(self, file: Path, folder: Path, table: Mapping[str, Any]) -> Mapping[str, Cells]:
        rows = _read(file, folder, table, _SPRINGS, _MASSES)
        if all("inertia" in row and "from" not in row and "between" not in row for row in rows.values()):
            rows = dict(_chain(rows))
        return {place: _spring(place, row) for place, row in rows.items()}


def _name(row: Cells) -> str | None:
    return next((row[column] for column in NAMES if column in row), None)


def _mass(row: Cells) -> Cells:
    inertia = row["inertia"] if row["inertia"] is None else row["inertia"] + (row.get("entrained water") or 0)
    return {"name": _name(row), "inertia": inertia} | _common(row, _MASSES)


def _common(row: Cells, side: _Side) -> Cells:
    """A row's damping and reference speed. A plain "damping" is empty or 0 in a table of both masses and springs."""
    bare = None if "inertia" in row and row.keys() & set(SPRING) else row.get("damping")
    return {"damping": bare or row.get(side.damping, bare), "referred_to": row["referred_to"]}


def _chain(masses: dict[str, Cells]) -> Iterator[tuple[str, Cells]]:
    """The springs of a table that also has the masses. Each is in the row of the mass before it, or each after it."""
    filled = [any(row.get(column) for column in SPRING) for row in masses.values()]
    if filled and filled[0] == filled[-1]:
        raise InputError(
            f"{next(iter(masses))}: the table does not show which masses each spring joins; allowed: columns from and"
            " to, or a chain of masses whose first or last row has no spring"
        )
    for place, row in masses.items():
        if not any(map(row.get, SPRING)) and (lost := next(filter(row.get, _SPRINGS.columns), None)):
            raise InputError(f"{place}: the row has a {lost} but no spring; allowed: a {lost} beside its stiffness")
    for (before, first), (after, second) in pairwise(masses.items()):
        place, row = (before, first) if filled[0] else (after, second)
        if any(row.get(column) is not None for column in SPRING):  # else a gear joins them
            yield place, row | {"name": f"{_name(first)}-{_name(second)}", "from": _name(first), "to": _name(second)}


def _spring(place: str, row: Cells) -> Cells:
    stiffness, flexibility = row.get("stiffness"), row.get("flexibility")
    if flexibility is not None:
        if flexibility <= 0:
            raise InputError(f"{place}: the flexibility is not above 0; allowed: above 0, or the two masses as one")
        if stiffness is not None and abs(stiffness * flexibility - 1) > 0.01:
            raise InputError(f"{place}: the stiffness and the flexibility disagree; allowed: one of them")
        stiffness = stiffness or float(f"{1 / flexibility:.10g}")
    between = [row["from"], row["to"]] if row.get("from") and row.get("to") else None
    if row.get("between"):
        between = [name.strip(" \"'[]") for name in re.split(r"->|[,;/|→]| - | and | to ", row["between"])]
        between = between if len(between) > 1 else re.split(r"[-\s]+", between[0])
    spring = {"name": _name(row), "between": between, "stiffness": stiffness, "magnifier": row.get("magnifier")}
    return spring | _common(row, _SPRINGS)


def _read(file: Path, folder: Path, table: Mapping[str, Any], side: _Side, other: _Side) -> dict[str, Cells]:
    """The rows of the file's one table for this side, each by its place. `table` is [shaft_line], as it was typed."""
    keys, ignored, problems = {plain(str(name)): value for name, value in table.items()}, tuple[str, ...](), list[str]()
    with suppress(ValueError):  # which its own key reports
        ignored = IGNORED_COLUMNS.read(keys.get("ignorecolumns"))
    with gathered(problems):
        sheets = sheets_in(file, ignored)
        if not (sheet := sheet_with(sheets, side.wanted)):
            raise InputError(
                f"has no table with a column of {' or '.join(side.wanted)}; allowed: the headings {side.example}"
            )
        rows = dict(read_cells(sheet, found := list[str]()))
        refuse(found)
        path = keys.get(other.key)
        same = isinstance(path, str | os.PathLike) and file_path(folder, os.fspath(path)).resolve() == file.resolve()
        if not (same and sheet_with(sheets, other.wanted) is sheet):
            problems += _lost(sheet, rows, other)
        problems += _unclear(sheet, rows, str(keys.get("propeller")))
        for place, row in rows.items():
            row["referred_to"] = _referred_to(sheet, place, row, bool(keys.get("gears")))
    refuse(problems, file.name)
    return {f"{file.name}, {place}": row for place, row in rows.items()}


def _filled(sheet: Sheet, rows: Mapping[str, Cells], *quantities: str) -> list[str]:
    """The headings of those columns in which some cell is neither empty nor 0."""
    columns = (heading for heading in sheet.headings if heading.quantity in quantities)
    return [heading.text for heading in columns if any(row[heading.quantity] for row in rows.values())]


def _lost(sheet: Sheet, rows: Mapping[str, Cells], other: _Side) -> Iterator[str]:
    for heading in _filled(sheet, rows, *other.columns):
        yield (
            f"{sheet.label}: the column {heading!r} belongs to the {other.key}, which are not read from this table;"
            f" allowed: its values among shaft_line.{other.key}, and {IGNORE}"
        )


def _unclear(sheet: Sheet, rows: Mapping[str, Cells], propeller: str) -> Iterator[str]:
    if sheet.has("inertia") and sheet.has(*SPRING):
        for heading in _filled(sheet, rows, "damping"):
            yield (
                f"{sheet.label}: the heading {heading!r} does not say where the damping acts; allowed: 'absolute"
                " damping', at the row's mass, or 'relative damping', across its spring"
            )
    for heading in _filled(sheet, rows, "damping") * bool(_filled(sheet, rows, _MASSES.damping, _SPRINGS.damping)):
        yield (
            f"{sheet.label}: the column {heading!r} is given together with another damping column; allowed: one of"
            " each kind"
        )
    inertia = next((heading.text for heading in sheet.headings if heading.quantity == "inertia"), None)
    if inertia is None:
        return
    notes = [(sheet.label, inertia), *((label, " ".join(cells)) for label, cells in sheet.notes)]
    for label, text in (*notes, *((place, text) for place, row in rows.items() for text in row["words"])):
        if is_flywheel_effect(text):
            yield f"{label}: {shown(text)} mentions GD², four times the inertia; allowed: inertias, and no such remark"
    for place, row in rows.items():
        if _name(row) != propeller:
            continue
        if row.get("entrained water") and re.search(WET, words_of(inertia)):
            yield (
                f"{sheet.label}: {inertia!r} may include the water already; allowed: 'inertia in air', or for the"
                f" water's column {IGNORE}"
            )
        for label, text in (*notes, *((place, text) for text in row["words"])):
            if is_dry(text) and not row.get("entrained water"):
                yield (
                    f"{label}: {shown(text)} leaves the propeller's water out; allowed: a column 'entrained water"
                    " [kg m²]', or the inertia with its water and no such words"
                )


def _referred_to(sheet: Sheet, place: str, row: Cells, geared: bool) -> str | None:
    """The speed at which a row's values are given; None for their own. A heading overrides a remark."""
    remarks = [(label, " ".join(cells)) for label, cells in sheet.notes] + [(place, text) for text in row["words"]]
    remarks = [remark for remark in remarks if speed_named(remark[1])]
    found: dict[str | None, tuple[str, str]] = {}
    for heading in sheet.headings:
        if heading.quantity in UNITS and heading.quantity != "magnifier" and row[heading.quantity]:
            own = speed_named(heading.text)
            texts = [(sheet.label, heading.text)] * bool(own) + remarks * (own in (None, UNNAMED))
            named = [remark for remark in texts if speed_named(remark[1]) != UNNAMED] or texts
            found |= {speed_named(text): (label, text) for label, text in named} or {OWN: (sheet.label, heading.text)}
    allowed = "allowed: 'referred to engine speed', 'referred to propeller speed' or 'at own speed' in each heading"
    if not geared:  # all masses have one speed, so that only another speed needs a word
        found = {speed: said for speed, said in found.items() if speed and speed.endswith("rpm")}
    if UNNAMED in found:
        label, text = found[UNNAMED]
        raise InputError(f"{label}: {shown(text)} does not say to which speed the values are referred; {allowed}")
    if len(found) > 1:
        (label, first), (_, second), *_ = found.values()
        raise InputError(f"{label}: {shown(first)} and {shown(second)} do not name the same speed; {allowed}")
    return next((speed for speed in found if speed != OWN), None)
