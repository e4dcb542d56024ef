"""Finds the tables among rows of cells: each is a header row and the rows of numbers under it."""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice, zip_longest

from bladefea.errors import InputError
from bladefea.inputs.geometry.columns import Column, is_unit, read_heading
from bladefea.inputs.geometry.lines import Line
from bladefea.inputs.keys import shown
from bladefea.inputs.numerals import is_number

MAX_ROWS = 50_000
MAX_CELLS = 500_000
MAX_HEADINGS = 40  # that are looked at to tell a header from other rows
RADIUS_CAPTION = re.compile(r"\W*(?:[a-z]+ ){0,2}(?:r/R[\s=:]*([\d.,]+)|([\d.,]+) ?R)\W*", re.IGNORECASE)
_SEPARATORS = (";", "\t", ",", "|", "  ", " ")
_TECPLOT = re.compile(r"^\s*variables\s*=", re.IGNORECASE)  # before the headings

Row = tuple[str, list[str]]  # where it stands, and its cells


@dataclass
class Table:
    label: str
    columns: list[Column]
    above: list[Row]  # the text above it
    rows: list[Row] = field(default_factory=list)
    skipped: list[Row] = field(default_factory=list)  # the text between its rows

    def has(self, *quantities: str) -> bool:
        return set(quantities) <= {column.quantity for column in self.columns}


def text_tables(lines: list[Line]) -> list[Table]:
    """The tables under the separator with which most headings are understood."""
    filled = [(f"line {number}", _TECPLOT.sub("", text)) for number, text in _joined(lines) if text.strip()]
    tops = {mark: [(label, _split(text, mark)) for label, text in filled[:200]] for mark in _SEPARATORS}
    headers = {mark: max((cells for _, cells in top), key=_understood, default=[]) for mark, top in tops.items()}
    mark = max(headers, key=lambda mark: _understood(headers[mark]))
    if not _understood(headers[mark]):
        return next(filter(None, (find_tables(transposed(top)) for top in tops.values())), [])
    if mark in ("  ", " ") or (mark == "\t" and "" in "\t".join(headers[mark]).strip().split("\t")):
        return find_tables([(label, _aligned(text, mark)) for label, text in filled], dict(filled), aligned=True)
    return find_tables([(label, _split(text, mark)) for label, text in filled], dict(filled))


def text_grids(lines: list[Line]) -> list[list[Row]]:
    """The filled rows under each separator in turn, for tables whose headings are not a blade's."""
    filled = [(f"line {number}", text) for number, text in _joined(lines) if text.strip()]
    return [[(label, _split(text, mark)) for label, text in filled] for mark in _SEPARATORS]


def _joined(lines: list[Line]) -> list[Line]:
    """Join a heading of two lines, such as a name above its unit, which a spreadsheet saves in quotes."""
    joined: list[Line] = []
    for number, text in lines:
        last = joined[-1][1] if joined else ""
        if len(last) < 2000 and last.count('"') % 2 and re.match(r'[^",;\t]{0,30}"([,;\t]|$)', text):
            joined[-1] = (joined[-1][0], f"{last} {text}")
        else:
            joined.append((number, text))
    return joined


def _split(text: str, mark: str) -> list[str]:
    if mark == " ":
        return re.findall(r'"[^"]*"|\S+(?: *[\[(][^\])]{0,20}[\])])?', text)
    if mark == "  ":
        return re.split(r"\s{2,}|\t", text.strip())
    try:
        return [cell.strip() for cell in next(csv.reader([text], delimiter=mark, skipinitialspace=True))]
    except csv.Error:
        return [text]


def _aligned(text: str, mark: str) -> list[str]:
    """Split a line of columns that are aligned with spaces. A heading may contain a space, and no cell is empty."""
    headings = [cell for cell in _split(text.lstrip("#% "), mark) if cell]
    return [cell.strip('"') for cell in (headings if _understood(headings) else _split(text, " "))]


def transposed(rows: list[Row]) -> list[Row]:
    """Transpose a table that has a column for each radius."""
    rows = [row for row in rows if sum(map(is_numeric, row[1])) > 1]
    if not 0 < len(rows) <= 50:
        return []
    columns = zip_longest(*(cells for _, cells in rows), fillvalue="")
    return [(f"column {number}", list(cells)) for number, cells in enumerate(columns, 1)]


def is_numeric(cell: str) -> bool:
    return is_number(cell.removesuffix("%").removesuffix("°"))


def _understood(cells: list[str]) -> int:
    """How many of a header row's headings are understood; 0 for any other row."""
    words = islice((cell for cell in cells if cell[:1] not in "0123456789-" and len(cell) < 80), MAX_HEADINGS)
    known = {read_heading(word).quantity for word in words} - {"", "number"}
    return len(known) if len(known) > 1 and known & {"radius", "station"} else 0


def _is_comment(cells: list[str]) -> bool:
    return bool(re.match(r"(#(?![A-Z/0]+[!?]|N/A)|!|//)", "".join(cells)))  # #REF! is a spreadsheet's error


def _is_data(cells: list[str]) -> bool:
    text = " ".join(cells).strip()
    if _is_comment(cells) or RADIUS_CAPTION.fullmatch(text):
        return False
    numbers, digits = sum(map(is_numeric, cells)), sum(map(str.isdigit, text))
    return numbers > 1 or is_numeric(next(filter(None, cells))) or digits > 2 * sum(map(str.isalpha, text))


def _split_again(columns: list[Column], cells: list[str], text: str) -> list[str]:
    """Split a line again if it does not fit the header's separator, but fits another one."""
    headed = [i for i, column in enumerate(columns) if column.heading]
    filled = [cell for cell in cells if cell]
    if len(filled) > 1 and not any(cells[len(columns) :]) and not any(c[-1] in ",;|" or "\t" in c for c in filled):
        return cells
    for marks in (r"[\s;|]+", r"[\s;|,]+"):
        found = [cell.strip('"') for cell in re.split(marks, text.strip(" \t;|,"))]
        if len(found) == len(headed) > 1 and (all(map(is_numeric, found)) or all(map(is_unit, found))):
            return [found[headed.index(i)] if i in headed else "" for i in range(len(columns))]
    return cells


def find_tables(rows: list[Row], texts: Mapping[str, str] | None = None, aligned: bool = False) -> list[Table]:
    """Find the tables. Text may lie above, between and below them. `texts` are a text file's lines, by label."""
    if (count := sum(len(cells) for _, cells in rows)) > MAX_CELLS:
        raise InputError(f"there are {count:,} cells; allowed: up to {MAX_CELLS:,}")
    tables: list[Table] = []
    notes: list[Row] = []
    for label, cells in rows:
        table = tables[-1] if tables else None
        if table and texts:
            cells = _split_again(table.columns, cells, texts[label])
        row = label, cells
        if not re.search(r"\w|[%°]", "".join(cells)):
            continue
        if table and not table.rows and all(map(is_unit, cells)):
            table.columns = _with_units(table.columns, row, aligned)
        elif _understood(cells):
            if table and not table.rows:  # what looked like a header was a title
                notes = tables.pop().above + notes
            elif table and table.has("radius") and [column.heading for column in table.columns] == cells:
                continue  # the header again, as on a new page
            tables.append(Table(label, [read_heading(cell) for cell in cells], notes))
            notes = []
        elif table and _is_data(cells):
            table.skipped += [note for note in notes if not _is_comment(note[1])]
            table.rows.append((label, _fitted(len(table.columns), row, aligned)))
            notes = []
        else:
            notes.append(row)
    if tables and not tables[-1].rows:
        raise InputError(f"{tables[-1].label}: the header has no rows of numbers under it")
    return tables


def _with_units(columns: list[Column], row: Row, aligned: bool) -> list[Column]:
    """Add a row of units to the headings. In aligned columns, a short row belongs to the headings with no unit."""
    units = row[1]
    bare = [column for column in columns if not column.unit]
    if aligned and len(units) == len(bare):
        units = [units[bare.index(column)] if column in bare else "" for column in columns]
    units = _fitted(len(columns), (row[0], units), aligned)
    return [
        column if is_numeric(column.heading) else read_heading(f"{column.heading} {unit}".strip())
        for column, unit in zip(columns, units, strict=True)
    ]


def _fitted(width: int, row: Row, aligned: bool) -> list[str]:
    label, cells = row
    if any(cells[width:]) or (aligned and len(cells) < width):
        raise InputError(
            f"{label}: {shown(' | '.join(cells))} has {len(cells)} cells under {width} headings; allowed: one for"
            " each heading (decimal commas need semicolons or tabs between the cells)"
        )
    return (cells + [""] * width)[:width]
