"""The tables on the visible sheets of an xlsx workbook."""

import io
import re
import zipfile
from typing import Any

from bladefea._quiet import silenced
from bladefea.errors import InputError
from bladefea.inputs.geometry.grid import MAX_CELLS, MAX_ROWS, Row, Table, find_tables, transposed
from bladefea.inputs.text import MAX_BYTES, ascii_forms

MAX_SHEETS = 255
MAX_TAGS = 1_000_000  # XML elements in the whole file; openpyxl takes about five seconds for so many
MAX_SPANNED = 10_000_000  # rows and cells on all sheets together, with the empty ones that lie before a formatted one
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')  # in a number format


def workbook_tables(data: bytes) -> list[Table]:
    return [table for grid in workbook_grids(data) for table in find_tables(grid) or find_tables(transposed(grid))]


def workbook_grids(data: bytes) -> list[list[Row]]:
    """The filled rows of each visible sheet."""
    try:
        with silenced():  # about styles and extensions that openpyxl drops
            return _grids(data)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"cannot be read as a workbook ({error}); allowed: an .xlsx file") from None


def _check_size(data: bytes) -> None:
    """Refuse a workbook that unpacks to more than openpyxl could parse in reasonable time."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > 10 * MAX_BYTES:
        raise InputError(f"is too large; allowed: up to {10 * MAX_BYTES // 10**6} MB unpacked")
    parts = {name: archive.read(name) for name in archive.namelist()}
    tags = {name: part.count(b"<") - part.count(b"</") for name, part in parts.items()}
    if sum(tags.values()) > MAX_TAGS:
        name = max(tags, key=lambda name: tags[name])
        raise InputError(
            f"is too large: its part {name} has {tags[name]:,} entries, such as empty cells, rows or styles;"
            " allowed: the table's own cells, copied to a new workbook"
        )


def _grids(data: bytes) -> list[list[Row]]:
    import openpyxl

    _check_size(data)
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only).worksheets for only in (True, False)
    )
    if len(values) > MAX_SHEETS:
        raise InputError(f"has {len(values):,} sheets; allowed: up to {MAX_SHEETS}")
    grids, spanned = [], 0
    for sheet, twin in zip(values, formulas, strict=True):
        if sheet.sheet_state == "visible":
            rows, spanned = _rows(sheet, twin, spanned)
            grids.append(rows)
    return grids


def _rows(sheet: Any, formulas: Any, spanned: int) -> tuple[list[Row], int]:
    sheet.reset_dimensions()  # some writers state them wrongly, which would cut the table short
    formulas.reset_dimensions()
    rows: list[Row] = []
    count = 0
    for number, (cells, sources) in enumerate(zip(sheet.iter_rows(), formulas.values, strict=True), 1):
        width = max((place for place, source in enumerate(sources, 1) if source is not None), default=0)
        count, spanned = count + width, spanned + 4 + len(cells)
        if count > MAX_CELLS or spanned > MAX_SPANNED or len(rows) > MAX_ROWS:
            raise InputError(f"sheet {sheet.title} is too large; allowed: {MAX_ROWS:,} rows and {MAX_CELLS:,} cells")
        if any(texts := [_text(cell, source) for cell, source in zip(cells[:width], sources, strict=False)]):
            rows.append((f"sheet {sheet.title}, row {number}", texts))
    return rows, spanned


def _text(cell: Any, source: object) -> str:
    """A cell as text. A number gets an exponent, so that its decimal mark is clear.

    A % in the cell's format shows a hundred times the value, unless the % is quoted or escaped.
    """
    if cell.value is None:
        return "a formula with no saved value" if source else ""
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return ascii_forms(str(cell.value)).strip()
    if "%" in _LITERAL.sub("", cell.number_format):
        return f"{cell.value * 100:.14e}%"
    return f"{cell.value:.17e}" + "%" * ("%" in re.sub(r"[_*].", "", cell.number_format))
