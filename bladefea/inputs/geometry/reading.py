"""Reads a geometry file in any supported format, which is known by its content."""

import math
import os
from collections.abc import Collection
from dataclasses import replace
from numbers import Real
from pathlib import Path

from bladefea.blade.forms import FORMS, Form
from bladefea.blade.sections import Sections
from bladefea.cad.files import cad_format
from bladefea.cad.findings import Hints
from bladefea.errors import InputError
from bladefea.inputs.cad_file import read_cad
from bladefea.inputs.geometry.formed import built_in_form, is_form, read_form
from bladefea.inputs.geometry.grid import MAX_ROWS, Row, Table, text_grids, text_tables
from bladefea.inputs.geometry.ist import is_ist, read_ist
from bladefea.inputs.geometry.lines import Line
from bladefea.inputs.geometry.offsets import has_offsets
from bladefea.inputs.geometry.openprop import is_openprop, read_openprop
from bladefea.inputs.geometry.pff import is_pff, read_pff
from bladefea.inputs.geometry.source import SourcedSections, TableFiles
from bladefea.inputs.geometry.tables import table_sections
from bladefea.inputs.geometry.workbook import workbook_grids, workbook_tables
from bladefea.inputs.problems import gathered, refuse
from bladefea.inputs.text import as_path, ascii_forms, decode, read_bytes

MAX_LINE = 30_000  # characters

Shape = tuple[Form | None, list[Table]]  # a section form, or else tables of offsets


def read_sections(
    path: str | os.PathLike[str],
    form: str | os.PathLike[str] | None = None,
    diameter: float | None = None,
    ignore_columns: Collection[str] = (),
) -> Sections:
    """The sections in a CSV or xlsx table, in an IST, PFF or OpenProp file, or cut from a CAD file.

    A radial table needs `form`: a built-in name, or the file of a section form or of offsets. A table whose radius
    is r/R and whose other columns are lengths needs `diameter`, in m.
    """
    file = as_path(path, "the geometry file")
    if form is not None:
        as_path(form, "the form")
    if diameter is not None and not (isinstance(diameter, Real) and 0 < diameter < math.inf):
        raise InputError(f"diameter = {diameter!r:.60} is not a length; allowed: a number of metres, above 0")
    problems: list[str] = []
    typed: str | bytes | None = form if isinstance(form, str) and built_in_form(form) else None
    shape: Shape = FORMS["naca66"], []  # stands in if the form is refused, so that the table's errors are listed too
    with gathered(problems, form):
        typed = typed or (None if form is None else read_bytes(Path(form)))
        shape = _read_form(typed, Path(form or "").name)
    with gathered(problems, path):
        if kind := cad_format(file):
            if form is not None:
                raise InputError("is a CAD file, so geometry.form has no use; allowed: this file with no form")
            return read_cad(file, kind, Hints(), diameter)
        files = TableFiles(table=read_bytes(file), form=typed, diameter=diameter, ignored=tuple(ignore_columns))
        sections = _read(files, *shape)
    refuse(problems)
    return sections


def read_files(files: TableFiles) -> SourcedSections:
    sections = _read(files, *_read_form(files.form, "the form"))
    assert isinstance(sections, SourcedSections)
    return sections


def _read(files: TableFiles, form: Form | None, offsets: list[Table]) -> Sections:
    lines = [] if _is_workbook(files.table) else _lines(files.table)
    if is_ist(lines) or is_pff(lines):
        if form or offsets:
            raise InputError("has its own offsets, so geometry.form has no use; allowed: this file with no form")
        return read_ist(lines) if is_ist(lines) else read_pff(lines)
    if is_openprop(lines):
        if offsets:
            raise InputError("is an OpenProp file, and geometry.form holds offsets; allowed: a section form")
        return read_openprop(lines, form)
    tables = contents(files.table)
    sections = table_sections(tables and tables + offsets, form, files.diameter, files.ignored)
    return replace(sections, source=replace(sections.source, files=files))


def _read_form(form: str | bytes | None, name: str) -> Shape:
    """A built-in form by its name; or a file's section form, or else its tables of offsets."""
    if not isinstance(form, bytes):
        return built_in_form(form or ""), []
    tables = contents(form)
    if len(forms := [table for table in tables if is_form(table)]) == 1:
        return read_form(forms[0]), []
    if forms or not tables or not all(map(has_offsets, tables)):
        raise InputError("is not a section form; allowed: one table of x/c, t/tmax, f/fmax, or offsets at each radius")
    return None, [
        replace(table, label=f"{name}, {table.label}", rows=[(f"{name}, {label}", row) for label, row in table.rows])
        for table in tables
    ]


def _is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def contents(data: bytes) -> list[Table]:
    return workbook_tables(data) if _is_workbook(data) else text_tables(_lines(data))


def read_grids(file: Path) -> list[list[Row]]:
    """The rows of cells of any table file: on each sheet of a workbook, or under each separator of a text."""
    data = read_bytes(file)
    return workbook_grids(data) if _is_workbook(data) else text_grids(_lines(data))


def _lines(data: bytes) -> list[Line]:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old .xls workbook, or has a password; allowed: .xlsx with no password, or CSV")
    text = ascii_forms(decode(data)[0])
    if text.count("\n") > MAX_ROWS:
        raise InputError(f"has {text.count(chr(10)):,} lines; allowed: up to {MAX_ROWS:,}")
    lines = list(enumerate(text.split("\n"), 1))
    for number, line in lines:
        if len(line) > MAX_LINE:
            raise InputError(f"line {number} has {len(line):,} characters; allowed: up to {MAX_LINE:,}")
    return lines
