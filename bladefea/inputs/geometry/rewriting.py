"""Rewrites a user's table with other thicknesses, in its own layout, units and rounding."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from bladefea._types import Array
from bladefea.blade.sections import FIGURES, Section
from bladefea.inputs.geometry.cells import Cells
from bladefea.inputs.geometry.formed import is_form
from bladefea.inputs.geometry.grid import Row
from bladefea.inputs.geometry.headings import settled
from bladefea.inputs.geometry.offsets import FACE_OUTWARD, groups_of, has_offsets, ordinate_cells, radius_of
from bladefea.inputs.geometry.radial import table_diameter
from bladefea.inputs.geometry.reading import contents, read_files
from bladefea.inputs.geometry.source import SourcedSections, TableFiles
from bladefea.inputs.geometry.typed import FEW
from bladefea.inputs.numerals import read_number
from bladefea.inputs.text import ascii_forms, decode

ROUNDED_DOWN = 0.25  # of the last digit; any more of it is rounded up
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?")
_OF_A_WORKBOOK = re.compile(r"-?\d\.\d{14,17}e[-+]\d+")

Change = tuple[Row, int, float]  # a cell by its row and column, and its new number
Reshape = Callable[[Section, float], Array]  # the factor on the thickness at each station, for one on the greatest


def as_text(files: TableFiles) -> TableFiles:
    """Convert the files to a line of text per row, which a workbook or a transposed table does not have."""

    def text(data: bytes) -> bytes:
        tables = contents(data)
        if tables[0].label.startswith("line"):
            return _encoded(decode(data)[0])
        out = io.StringIO()
        for table in tables:
            rows = [*(cells for _, cells in table.above), [column.heading for column in table.columns]]
            rows += [[_OF_A_WORKBOOK.sub(_shortest, cell) for cell in cells] for _, cells in table.rows]
            csv.writer(out, lineterminator="\n").writerows(rows)
        return _encoded(out.getvalue())

    return replace(
        files, table=text(files.table), form=text(files.form) if isinstance(files.form, bytes) else files.form
    )


def _shortest(number: re.Match[str]) -> str:
    return np.format_float_positional(float(number[0]), 12, fractional=False, trim="-")


def _encoded(text: str) -> bytes:
    """Encode text for Excel, which reads UTF-8 only after a byte-order mark."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def rewritten(files: TableFiles, factors: Sequence[float], reshape: Reshape, up: bool = False) -> SourcedSections:
    """The sections of these text files, once each one's greatest thickness is changed by its factor and rounded.

    With `up`, no thickness is rounded down.
    """
    given, texts = read_files(files), [data for data in (files.table, files.form) if isinstance(data, bytes)]
    rows, face_sign = given.rows, -1 if FACE_OUTWARD in given.source.assumptions else 1
    tables = [
        (i, Cells(settled(table, files.ignored, [], [])))
        for i, data in enumerate(texts)
        for table in contents(data)
        if not is_form(table)
    ]
    radial = next(cells for _, cells in tables if cells.table.has("chord"))
    diameter, radii = table_diameter(radial.table, files.diameter)[0], np.array([row.radius for row in rows])

    def sections_in(cells: Cells) -> list[tuple[int, list[Row]]]:
        return [(int(np.abs(radii - radius_of(cells, group, diameter)).argmin()), group) for group in groups_of(cells)]

    factors = list(factors)
    for index, _ in radial.columns("thickness")[:1]:
        step = _step(radial, [index])
        for i, (row, *_) in sections_in(radial):
            if typed := _number(radial, row, index):
                factors[i] = (
                    max(math.ceil(factors[i] * typed / step - (1e-6 if up else ROUNDED_DOWN)), 1) * step / typed
                )
    lines = [decode(data)[0].split("\n") for data in texts]
    for file, cells in tables:
        changes: list[Change] = []
        for i, group in sections_in(cells):
            changes += _of_the_radius(cells, group, factors[i])
            if has_offsets(cells.table):
                changes += _of_the_offsets(cells, group, rows[i], factors[i], reshape, face_sign)
        _write(lines[file], cells, changes)
    table, *form = (_encoded("\n".join(each)) for each in lines)
    return read_files(replace(files, table=table, form=form[0] if form else files.form))


def _number(cells: Cells, row: Row, index: int) -> float:
    """A cell's number as typed, without regard to its unit; 0 for an empty cell."""
    found = _NUMBER.search(row[1][index])
    return read_number(found[0], cells.mark) if found else 0.0


def _of_the_radius(cells: Cells, group: list[Row], factor: float) -> Iterator[Change]:
    for index, column in cells.columns("thickness", *FIGURES):
        if column.quantity == "thickness" or column.unit == "tmax":
            scale = factor if column.quantity == "thickness" else 1 / factor
            yield from ((row, index, scale * _number(cells, row, index)) for row in group)


def _of_the_offsets(
    cells: Cells, group: list[Row], section: Section, factor: float, reshape: Reshape, face_sign: int
) -> Iterator[Change]:
    """The changes to a section's ordinates. Each side has its own unit and sign; a flat face uses the back's."""
    sides, ordinates = ordinate_cells(cells, group), np.array([section.back, section.face])
    typed = np.array([[_number(cells, *cell) for cell in side] for _, side in sides])
    added = (reshape(section, factor) - 1) * np.subtract(*ordinates) / 2
    units = [float(a @ b / (b @ b)) if b.any() else 0.0 for a, b in zip(typed, ordinates, strict=True)]
    units[1] = units[1] or units[0] * face_sign
    for (column, side), numbers, unit, way in zip(sides, typed, units, (1, -1), strict=True):
        changed = (numbers + way * unit * added) / (factor if column.unit == "tmax" else 1)
        yield from ((*cell, value) for cell, value in zip(side, changed.tolist(), strict=True))


def _decimals(cells: Cells, indices: Sequence[int]) -> int:
    found = (re.search(r"[.,](\d+)(?:[eE]([-+]?\d+))?", row[i]) for _, row in cells.table.rows for i in indices)
    return max([0, *(len(one[1]) - int(one[2] or 0) for one in found if one)])


def _step(cells: Cells, indices: Sequence[int]) -> float:
    """The value of the last digit. Trailing zeros that many different numbers share were added by a program."""
    decimals = _decimals(cells, indices)
    numbers = {_number(cells, row, i) for row in cells.table.rows for i in indices}
    needed = (n for n in range(decimals) if len(numbers) >= FEW and all(round(v, n) == v for v in numbers))
    return 10.0 ** -next(needed, decimals)


def _write(lines: list[str], cells: Cells, changes: Sequence[Change]) -> None:
    """Write the changed cells, with all ordinates rounded alike. Every other character of a line is kept."""
    columns = {index for _, index, _ in changes}
    ordinates = [i for i in columns if cells.table.columns[i].quantity not in ("thickness", *FIGURES)]
    formats = {i: (_step(cells, [i]), _decimals(cells, [i])) for i in columns.difference(ordinates)}
    formats |= dict.fromkeys(ordinates, (_step(cells, ordinates), _decimals(cells, ordinates)))
    new: dict[str, dict[int, str]] = {}
    for (label, texts), index, value in changes:
        step, decimals = formats[index]
        number = f"{round(value / step) * step:z.{decimals}f}".replace(".", cells.mark or ".")
        new.setdefault(label, {})[index] = _NUMBER.sub(number, texts[index], count=1)
    for label, texts in cells.table.rows:
        at = int(label.split()[-1]) - 1
        rest, done = ascii_forms(lines[at]), ""
        for index, text in enumerate(texts if label in new else ()):
            before, _, rest = rest.partition(text) if text else ("", "", rest)
            done += before + new[label].get(index, text)
        lines[at] = done + rest
