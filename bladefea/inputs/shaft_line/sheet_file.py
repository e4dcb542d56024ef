"""Finds a mass-elastic table in a CSV or xlsx file, and reads its cells."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import chain, repeat
from pathlib import Path
from typing import Any

from bladefea.errors import InputError
from bladefea.inputs.geometry.grid import Row, is_numeric
from bladefea.inputs.geometry.reading import read_grids
from bladefea.inputs.keys import plain, shown
from bladefea.inputs.numerals import decimal_mark, is_number, read_number
from bladefea.inputs.shaft_line.headings import UNITS, Heading, read_heading

NAMES = ("name", "label", "number")  # the first of them that a table has names its rows
SPRING = ("stiffness", "flexibility")
IGNORE = "its heading in shaft_line.ignore_columns"
_BLANK = ("", "-", "--", "n/a")
_TOTAL = re.compile(r"(total|sum|σ)(\W+(of\W+)?inertias?)?\W*", re.IGNORECASE)
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A|\d|$)|!|//")

Cells = dict[str, Any]  # a row by its quantities: names as text, numbers in the case's units, and its "words"


@dataclass(frozen=True)
class Sheet:
    label: str
    headings: list[Heading]
    rows: list[Row] = field(default_factory=list)
    notes: list[Row] = field(default_factory=list)  # titles, comments and remarks

    def has(self, *quantities: str) -> bool:
        return any(heading.quantity in quantities for heading in self.headings)

    @property
    def understood(self) -> int:
        """A score for the headings.

        Unknown ones count against it, since a wrong separator cuts a heading into words.
        """
        return sum(2 if heading.quantity and heading.factor else -bool(heading.text) for heading in self.headings)


def sheets_in(file: Path, ignored: Collection[str]) -> list[Sheet]:
    """The tables in a file. In a text file, one header may be found once for each separator."""
    names = set(map(plain, ignored))
    found = [sheet for grid in read_grids(file) for sheet in _sheets(grid)]
    for sheet in found:
        for i, heading in enumerate(sheet.headings):
            if names & ({plain(heading.text), plain(re.sub(r"[\[(].*", "", heading.text)), f"column{i + 1}"} - {""}):
                sheet.headings[i] = Heading(heading.text, "ignored", 1.0)
    return found


def sheet_with(sheets: list[Sheet], wanted: tuple[str, ...]) -> Sheet | None:
    """The one table that has a wanted column. A second is refused, since its rows would be lost."""
    found = [sheet for sheet in sheets if sheet.has(*wanted)]
    best = max(found, key=lambda sheet: sheet.understood, default=None)
    for other in found:
        has_unit = any(heading.quantity in wanted and heading.factor for heading in other.headings)
        if best and other.label != best.label and (has_unit or other.understood == best.understood):
            raise InputError(
                f"has {wanted[0]} in a table at {best.label} and in another at {other.label}; allowed: one"
            )
    return best


def _sheets(grid: list[Row]) -> list[Sheet]:
    """Each header with the rows under it. Units may have a row of their own."""
    sheets: list[Sheet] = []
    notes: list[Row] = []
    for label, cells in grid:
        if not "".join(cells).strip("-=_:+| "):
            continue
        worded, last = not any(map(is_number, cells)), sheets[-1] if sheets else None
        header = Sheet(label, [read_heading(cell) for cell in cells[:40]] if worded else [], notes=notes)
        if _COMMENT.match(cells[0]):
            notes.append((label, cells))
        elif header.has("inertia", *SPRING) and header.has(*NAMES, "from", "between"):
            if not last or header.headings != last.headings:  # else the header again, as on a new page
                sheets.append(header)
        elif last and worded and not last.rows and any(old.factor is None for old in last.headings):
            for i, (old, unit) in enumerate(zip(last.headings, cells, strict=False)):
                last.headings[i] = old if old.factor and old.quantity else read_heading(f"{old.text} {unit}".strip())
        else:
            (last.rows if last else notes).append((label, cells))
    for sheet in sheets:
        while sheet.rows and sum(map(bool, sheet.rows[-1][1])) == 1 and len("".join(sheet.rows[-1][1]).split()) > 1:
            notes.append(sheet.rows.pop())
    return sheets


def read_cells(sheet: Sheet, problems: list[str]) -> Iterator[tuple[str, Cells]]:
    problems += _heading_problems(sheet)
    if problems:
        return
    headings = sheet.headings
    numeric = [i for i, heading in enumerate(headings) if heading.quantity in UNITS]
    mark = decimal_mark(cells[i] for _, cells in sheet.rows for i in numeric if i < len(cells))
    for place, cells in sheet.rows:
        pairs = [(heading, text.strip('"')) for heading, text in zip(headings, chain(cells, repeat("")), strict=False)]
        names = [text for heading, text in pairs if heading.quantity in NAMES and text]
        if any(cells[len(headings) :]):
            problems.append(
                f"{place}: there are {len(cells)} cells under {len(headings)} headings; allowed: one for each"
                " (decimal commas need semicolons or tabs between the cells)"
            )
        elif not any(map(_TOTAL.fullmatch, names or cells)):
            row: Cells = {"words": [text for heading, text in pairs if heading.quantity in ("", "spare", *NAMES)]}
            for heading, text in pairs:
                try:
                    row.setdefault(heading.quantity, _value(heading, text, mark))
                except ValueError as error:
                    problems.append(f"{place}: {heading.text} = {shown(text)} {error}")
            yield place, row


def _heading_problems(sheet: Sheet) -> Iterator[str]:
    quantities = [heading.quantity for heading in sheet.headings]
    for i, heading in enumerate(sheet.headings):
        said = f"{sheet.label}: the heading {heading.text!r}"
        numbers = [cells[i] for _, cells in sheet.rows if i < len(cells) and is_numeric(cells[i])]
        if heading.factor is None:
            yield f"{said} has no unit that is known; allowed: {UNITS[heading.quantity]}"
        elif heading.strange:
            yield (
                f"{said} has the word {heading.strange[0]!r}, which may change what the {heading.quantity} means;"
                " allowed: a heading without it, if the values can be used as they are"
            )
        elif not heading.quantity and re.search("[1-9]", "".join(numbers)) and (heading.text or i):
            named = said if heading.text else f"{sheet.label}: 'column {i + 1}' has no heading, so it"
            yield f"{named} is not understood, and its numbers may affect the torque; allowed: {_KNOWN}; or {IGNORE}"
        if quantities.count(heading.quantity) > 1 and heading.quantity not in ("", "spare", "ignored", *NAMES):
            yield f"{sheet.label}: several columns hold {heading.quantity}; allowed: one, and for each other {IGNORE}"


_KNOWN = ", ".join(name for name in UNITS if name != "damping")


def _value(heading: Heading, text: str, mark: str | None) -> str | float | None:
    if text.lower() in _BLANK:
        return None
    if heading.quantity == "ratio" and not (is_number(text) and read_number(text, mark or ".") == 1):
        raise ValueError(f"is not read; allowed: values at their own speed, shaft_line.gears, and {IGNORE}")
    if heading.quantity not in UNITS:
        return f"{float(text):.12g}" if re.fullmatch(r"\d\.\d{17}e\+\d\d", text) else text  # a workbook's number
    try:
        return float(f"{read_number(text, mark) * (heading.factor or 0):.12g}")
    except ValueError as error:
        raise ValueError(f"{error}; allowed: a finite number") from None
