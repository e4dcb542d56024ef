"""The numbers in a table's cells, as fractions of the diameter."""

import math
import re

from bladefea.blade.sections import FIGURES
from bladefea.errors import InputError
from bladefea.inputs.geometry.columns import METRES, Column
from bladefea.inputs.geometry.grid import Row, Table
from bladefea.inputs.geometry.typed import Typed
from bladefea.inputs.keys import shown
from bladefea.inputs.numerals import decimal_mark, read_number
from bladefea.inputs.problems import refuse

_LENGTHS = (*METRES, "D", "R")
_ANGLES = ("deg", "rad")
# The units that each quantity may have, and a heading or two to show them.
UNITS = {
    "radius": ((*METRES, "R"), "r/R, r [mm]"),
    "chord": (_LENGTHS, "c/D, chord [mm]"),
    "pitch": (_LENGTHS + _ANGLES, "P/D, pitch [mm], pitch [deg]"),
    "skew": (_LENGTHS + _ANGLES, "skew [deg], skew [mm], skew/D"),
    "leading edge": ((*_LENGTHS, "c"), "leading edge [mm], LE/D, LE/c"),
    "rake": (_LENGTHS + _ANGLES, "rake/D, rake [mm], rake [deg]"),
    "generator rake": (_LENGTHS + _ANGLES, "generator rake/D, generator rake [mm]"),
    "total rake": (_LENGTHS, "total rake/D, total rake [mm]"),
    "thickness": ((*_LENGTHS, "c", "tmax"), "t/D, t/c, thickness [mm]"),
    "camber": ((*_LENGTHS, "c", "fmax"), "f/c, f/D, camber [mm]"),
    "trailing edge": ((*_LENGTHS, "c"), "TE to generator [mm]"),
    **dict.fromkeys(FIGURES, ((*_LENGTHS, "c", "tmax"), "a length [mm], or one over D, c or tmax")),
    "station": ((*METRES, "c", ""), "x/c, x [%], x [mm]"),
    "back": ((*_LENGTHS, "c", "tmax"), "back/c, back/D, back/tmax, back [mm]"),
    "side": (("", *_LENGTHS, "c", "tmax"), "side, side [mm], side/c"),
    "face": ((*_LENGTHS, "c", "tmax"), "face/c, face/D, face/tmax, face [mm]"),
}
_NO_UNIT = (("",), "no unit")


def has_fit_unit(column: Column) -> bool:
    return column.unit in UNITS.get(column.quantity, _NO_UNIT)[0] or (column.quantity == "radius" and column.percent)


class Cells:
    """Reads a table's cells and collects the errors in them. An unreadable cell counts as NaN until `finish`."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.problems: list[str] = []
        self.mark = decimal_mark(cell.rstrip("%°") for _, cells in table.rows for cell in cells)
        for column in table.columns:
            if not has_fit_unit(column):
                examples = UNITS.get(column.quantity, _NO_UNIT)[1]
                problem = "a unit that does not fit" if column.unit else "no unit"
                self.problems.append(
                    f"{table.label}: the heading {column.heading!r} has {problem}; allowed: {examples}"
                )
        self.finish()

    def columns(self, *quantities: str) -> list[tuple[int, Column]]:
        return [(i, column) for i, column in enumerate(self.table.columns) if column.quantity in quantities]

    def number(self, label: str, text: str, column: Column) -> float:
        """A cell's value in its column's unit, but with per cent as a fraction and radians as degrees."""
        percent = text.endswith("%") and column.unit not in (*METRES, *_ANGLES)
        digits = text[:-1] if percent else text.removesuffix("°" if column.unit == "deg" else column.unit)
        try:
            value = read_number(digits, self.mark)
        except ValueError as error:
            self.problems.append(f"{label}: {column.heading} = {shown(text)} {error}; allowed: a finite number")
            return math.nan
        return value / 100 if percent or column.percent else math.degrees(value) if column.unit == "rad" else value

    def values(self, row: Row, *quantities: str) -> list[tuple[Column, float]]:
        return [(column, self.number(row[0], row[1][i], column)) for i, column in self.columns(*quantities)]

    def typed(self, index: int, column: Column, diameter: float | None) -> Typed:
        """How the column at `index` was typed. `diameter` is the table's, in m."""
        texts = [cells[index] for _, cells in self.table.rows]
        percent = column.percent or any(text.endswith("%") for text in texts)
        unit = {"rad": "deg", "c": "c", "tmax": "tmax", "deg": "deg"}.get(column.unit, "D")
        scale = math.degrees(1) if column.unit == "rad" else 1.0 if unit != "D" else over_diameter(column, 1, diameter)
        if column.quantity == "radius":
            unit, scale = "R", 2 * scale
        decimals = [len(found[1]) for text in texts if (found := re.fullmatch(r"[-+]?\d*[.,](\d+)\D*", text))]
        digit = 10.0 ** -max(decimals, default=0)
        quantity = "offsets" if column.quantity == "back" else column.quantity
        return Typed(quantity, column.heading, unit, scale / 100 if percent else scale, digit)

    def finish(self) -> None:
        refuse(self.problems)


def over_diameter(column: Column, value: float, diameter: float | None, chord: float = math.nan) -> float:
    """A length as a fraction of D. `diameter` is in m, and `chord` is c/D."""
    if column.unit not in METRES:
        return value * {"D": 1, "R": 0.5, "": 0.5, "c": chord}.get(column.unit, math.nan)
    if diameter is None:
        raise InputError(f"{column.heading!r} is a length, and the diameter is not known; allowed: a valid diameter")
    return value * METRES[column.unit] / diameter


def stated_diameter(table: Table) -> float | None:
    """The diameter in m that a line of text such as "Diameter = 250 mm" gives."""
    for _, cells in table.above:
        pattern = r"(?:^\W*|[,;:(]\s*|propeller\s+)(?:diameter|d)\s*=\s*([\d.,]+)\s*(mm|m)\b"
        if found := re.search(pattern, ",".join(cells), re.IGNORECASE):
            try:
                return read_number(found[1]) * METRES[found[2].lower()] or None
            except ValueError:
                return None
    return None
