"""The radial columns of a table: chord, pitch, skew, rake, thickness and camber, in any of their usual units."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product

from bladefea.blade.angles import skew_angle, skew_induced_rake
from bladefea.blade.sections import FIGURES, Section
from bladefea.blade.shape import SHORTEST_TIP
from bladefea.errors import InputError
from bladefea.inputs.geometry.cells import UNITS, Cells, over_diameter, stated_diameter
from bladefea.inputs.geometry.columns import METRES, Column
from bladefea.inputs.geometry.grid import Row, Table
from bladefea.inputs.geometry.typed import Typed
from bladefea.inputs.problems import refuse

SKEWS = ("skew", "leading edge")
RAKES = ("rake", "generator rake", "total rake")
OPTIONAL = (*FIGURES, "trailing edge")  # columns that may be ignored, and whose cells may be empty
RADIAL = ("radius", "chord", "pitch", *SKEWS, *RAKES, "thickness", "camber", *OPTIONAL)


@dataclass(frozen=True)
class Radial:
    """One radius. Lengths are fractions of D, skew is in degrees, and rake is the generator line's."""

    label: str
    radius: float
    chord: float
    pitch: float
    skew: float
    rake: float
    thickness: float | None
    camber: float
    figures: tuple[float | None, ...] = ()  # by FIGURES

    def section(self, stations: Iterable[float], back: Iterable[float], face: Iterable[float]) -> Section:
        row = Section(self.radius, self.chord, self.pitch, self.skew, self.rake, *map(tuple, (stations, back, face)))
        return row.with_figures(dict(zip(FIGURES, self.figures, strict=False)))


def table_diameter(table: Table, diameter: float | None) -> tuple[float | None, list[str]]:
    """The diameter in m that the table's lengths belong to, given the case's, and what had to be assumed."""
    cells = Cells(table)
    rows = [row for row in table.rows if all(row[1][i] for i, _ in cells.columns("radius"))]
    radii = [pair for row in rows for pair in cells.values(row, "radius") if pair[1] > 0]
    length = max((value * METRES[column.unit] for column, value in radii if column.unit in METRES), default=0)
    ratio = max((value for column, value in radii if column.unit not in METRES), default=0)
    if own := stated_diameter(table) or (ratio and 2 * length / ratio):
        return diameter if diameter and abs(own / diameter - 1) < 1e-3 else own, []
    if not length or (diameter and abs(2 * length / diameter - 1) < 1e-3):
        if diameter and not length and any(column.unit in METRES for column in table.columns):
            return diameter, [f"The table's lengths are taken to be those of a {diameter:g} m propeller."]
        return diameter, []
    closed = any(value == 0 for row in rows for _, value in cells.values(row, "chord"))
    if diameter and not closed:
        if SHORTEST_TIP <= 2 * length / diameter <= 1:
            return diameter, []
        raise InputError(
            f"the last radius is {length:g} m, but the propeller's is {diameter / 2:g} m: the table is cut short, in"
            " another unit, or of another size; allowed: to scale it, an r/R column too, or a line above the header"
            f" such as 'Diameter = {2000 * length:g} mm'. For a cropped blade, give the whole blade's"
            " table and repair.crop"
        )
    return 2 * length, [f"The table's last radius, {length:g} m, is taken as the tip, and the blade is scaled to fit."]


def read_radius(cells: Cells, row: Row, diameter: float | None) -> float:
    values = [(c, 2 * over_diameter(c, value, diameter)) for c, value in cells.values(row, "radius")]
    radius = _agreed(cells, row, sorted(values, key=lambda pair: _is_second_choice(pair[0])), 2e-3)
    if any(column.unit == "R" and not column.percent for column, _ in values):
        return radius
    return 1.0 if 1 < radius < 1.001 else round(radius, 12)  # a tip radius in whole mm may be rounded up


def read_radial(cells: Cells, row: Row, diameter: float | None) -> Radial:
    radius = read_radius(cells, row, diameter)

    def length(quantity: str, chord: float, slack: float) -> float:
        values = [(c, over_diameter(c, value, diameter, chord)) for c, value in cells.values(row, quantity)]
        return _agreed(cells, row, sorted(values, key=lambda pair: _is_second_choice(pair[0])), slack)

    def pitch_of(column: Column, value: float) -> float:
        angle = column.unit in ("deg", "rad")
        if angle and abs(value) >= 90:
            cells.problems.append(f"{row[0]}: {column.heading} gives {value:g}°; allowed: a pitch angle below 90°")
        return math.pi * radius * math.tan(math.radians(value)) if angle else over_diameter(column, value, diameter)

    def skew_of(column: Column, value: float) -> float:
        if column.unit in ("deg", "rad"):
            return value
        shift = over_diameter(column, value, diameter, chord)
        return skew_angle(shift if column.quantity == "skew" else chord / 2 - shift, radius, pitch)

    def rake_of(column: Column, value: float) -> float:
        if column.unit in ("deg", "rad"):
            return radius / 2 * math.tan(math.radians(value))
        induced = skew_induced_rake(skew, pitch) if column.quantity == "total rake" else 0
        return over_diameter(column, value, diameter) - induced

    chord = length("chord", math.nan, 1e-3)
    pitch = _agreed(cells, row, [(c, pitch_of(c, value)) for c, value in cells.values(row, "pitch")], 2e-3)
    skew = _agreed(cells, row, [(c, skew_of(c, value)) for c, value in cells.values(row, *SKEWS)], 0.2)
    rake = _agreed(cells, row, [(c, rake_of(c, value)) for c, value in cells.values(row, *RAKES)], 1e-3)
    thickness = length("thickness", chord or math.nan, 2e-4) if cells.columns("thickness") else None
    if thickness is not None and math.isnan(thickness):  # t/c at a tip with no chord
        thickness = 0.0

    def optional(quantity: str) -> list[tuple[Column, float]]:
        filled = [
            (c, cells.number(row[0], row[1][i], c)) for i, c in cells.columns(quantity) if row[1][i].strip("-–— ")
        ]
        return [
            (c, value * (thickness or 0) if c.unit == "tmax" else over_diameter(c, value, diameter, chord))
            for c, value in filled
        ]

    for (ahead, nose), (behind, tail) in product(optional("leading edge"), optional("trailing edge")):
        if min(abs(nose + sign * tail - chord) for sign in (1, -1)) > 1e-3 + 0.005 * chord:
            cells.problems.append(
                f"{row[0]}: {ahead.heading!r} and {behind.heading!r} add up to c/D = {nose + tail:.4g}, but the chord"
                f" is {chord:.4g}; allowed: columns that agree, or {behind.heading!r} in geometry.ignore_columns"
            )
    figures = tuple(_agreed(cells, row, found, 2e-4) if found else None for found in map(optional, FIGURES))
    return Radial(row[0], radius, chord, pitch, skew, rake, thickness, length("camber", chord, 2e-4), figures)


def _agreed(cells: Cells, row: Row, values: list[tuple[Column, float]], slack: float) -> float:
    """The value of the first column of a quantity, which the others must match within rounding; 0 if there is none."""
    for column, value in values[1:]:
        if abs(value - values[0][1]) > slack + 0.005 * abs(value):
            cells.problems.append(
                f"{row[0]}: {values[0][0].heading!r} and {column.heading!r} disagree ({values[0][1]:.5g} against"
                f" {value:.5g}, in one unit); allowed: columns that agree, or only one of them"
            )
    return values[0][1] if values else 0.0


def typed_columns(cells: Cells, diameter: float | None) -> list[Typed]:
    """For each quantity, the column that is used."""
    found = []
    for group in (("radius",), ("chord",), ("pitch",), SKEWS, RAKES, ("thickness",), ("camber",), *zip(FIGURES)):
        if columns := cells.columns(*group):
            found.append(cells.typed(*min(columns, key=lambda pair: _is_second_choice(pair[1])), diameter))
    return found


def _is_second_choice(column: Column) -> bool:
    return column.unit in METRES if column.quantity == "radius" else column.unit == "c" and column.quantity not in SKEWS


def require(table: Table, *quantities: str) -> None:
    missing = [quantity for quantity in quantities if not table.has(quantity)]
    refuse([f"{table.label}: there is no {name} column; allowed: {UNITS[name][1]}" for name in missing])


def conventions(table: Table, rows: list[Radial], has_offsets: bool) -> list[str]:
    """The assumptions made for columns that are missing, or whose heading is ambiguous."""
    present = {column.quantity for column in table.columns}
    absent = [
        name
        for name, group in (("skew", SKEWS), ("rake", RAKES), ("camber", ("camber",)))
        if not present & set(group) and not (name == "camber" and has_offsets)
    ]
    found = [f"The table has no {name} column, so the {name} is taken as 0." for name in absent]
    if any(column.quantity in SKEWS and column.unit not in ("deg", "rad") for column in table.columns):
        found.append("The lengths that give the skew are taken along the pitch helix, from the generator line.")
    unnamed = any(column.quantity == "rake" and (column.unit != "D" or column.guessed) for column in table.columns)
    if unnamed and "total rake" not in present and any(row.skew for row in rows):
        found.append(
            "The rake is taken as that of the generator line. If it includes the rake caused by skew, use the heading"
            " 'total rake'."
        )
    return found
