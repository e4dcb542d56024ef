"""Tables of offsets, in the three layouts that drawings use.

- A row per radius and station, with columns for back and face.
- A small table per radius, under a line such as "r/R = 0.3".
- A row per radius and side, with a column per station.

The first and the last may hold the radial columns too.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bladefea._types import Array
from bladefea.blade.sections import Section
from bladefea.errors import InputError
from bladefea.inputs.geometry.cells import UNITS, Cells, over_diameter
from bladefea.inputs.geometry.columns import METRES, Column, read_heading
from bladefea.inputs.geometry.grid import RADIUS_CAPTION, Row, Table, is_numeric
from bladefea.inputs.geometry.radial import RADIAL, Radial, read_radius
from bladefea.inputs.geometry.typed import Typed
from bladefea.inputs.keys import shown
from bladefea.inputs.problems import refuse

SAME_RADIUS = 5e-4  # r/R
FACE_OUTWARD = "The face ordinates are taken as positive away from the back, as the thickness shows."
THICKNESS_TOLERANCE = 0.03  # coarse stations miss the greatest thickness by a little


def has_offsets(table: Table) -> bool:
    return table.has("station", "back", "face") or table.has("radius", "side")


def groups_of(cells: Cells) -> list[list[Row]]:
    """The rows of each radius. A row with no radius belongs to the one above."""
    groups: list[list[Row]] = []
    for row in cells.table.rows:
        if groups and not _differing(cells, groups[-1][0], row, "radius"):
            groups[-1].append(row)
        else:
            groups.append([row])
    return groups


def _differing(cells: Cells, first: Row, row: Row, *quantities: str) -> list[str]:
    return [
        column.heading
        for i, column in cells.columns(*quantities)
        if row[1][i] not in ("", first[1][i])
        and cells.number(row[0], row[1][i], column) != cells.number(first[0], first[1][i], column)
    ]


def radial_part(cells: Cells) -> list[Row]:
    """The first row of each radius, whose radial values the others repeat or leave empty."""
    groups = groups_of(cells)
    for first, *rest in groups:
        for row in rest:
            for heading in _differing(cells, first, row, *RADIAL):
                cells.problems.append(f"{row[0]}: {heading} differs from {first[0]}; allowed: one value at each radius")
    return [group[0] for group in groups]


def offset_rows(
    rows: list[Radial], tables: list[Table], diameter: float | None, complete: bool
) -> tuple[tuple[Section, ...], list[str]]:
    """A section for each row, and the assumptions. Surplus offsets are an error only if the rows are `complete`."""
    problems: list[str] = []
    found: dict[Radial, Array] = {}
    for table in tables:
        cells = Cells(table)
        for group in groups_of(cells):
            radius = radius_of(cells, group, diameter)
            near = [row for row in rows if abs(row.radius - radius) < SAME_RADIUS and row not in found]
            if near:
                row = min(near, key=lambda row: abs(row.radius - radius))
                found[row] = (_wide if table.has("side") else _long)(cells, group, row, diameter)
            elif complete:
                cells.problems.append(
                    f"{group[0][0]}: offsets at r/R = {radius:.6g} are repeated or have no radial row"
                )
        problems += cells.problems
    problems += [
        f"{row.label}: r/R = {row.radius:.6g} has no offsets; allowed: offsets at every radius but a closed tip"
        for row in rows
        if row not in found and row.chord
    ]
    refuse(problems or ([] if found else ["no radius has offsets; allowed: offsets at every radius but a closed tip"]))
    sign = _face_sign(found)
    tip = found[max(found, key=lambda row: row.radius)] * [[1], [1], [sign]]
    shapes = [found[row] * [[1], [1], [sign]] if row in found else _closed_tip(row, tip) for row in rows]
    remarks = [FACE_OUTWARD] * (sign < 0)
    return tuple(row.section(*shape) for row, shape in zip(rows, shapes, strict=True)), remarks


def typed_offsets(table: Table, diameter: float | None) -> Typed:
    """How the ordinates were typed, judged from those of the back."""
    cells = Cells(table)
    if table.has("side"):
        index = [i for i, column in enumerate(table.columns) if is_numeric(column.heading)][1]
        back = replace(next(_sides(cells, table.rows))[0], quantity="back")
    else:
        index, back = cells.columns("back")[0]
    unit = f" [{back.unit}]" if back.unit in METRES else f"/{back.unit}{' [%]' * back.percent}"
    return replace(cells.typed(index, back, diameter), heading=f"ordinates{unit}")


def _closed_tip(row: Radial, neighbour: Array) -> Array:
    """The shape of a tip with no chord and no offsets: its neighbour's shape, at its own thickness."""
    scale = (row.thickness or 0) / (neighbour[1] - neighbour[2]).max(initial=1e-12)
    return neighbour * [[1], [scale], [scale]]


def radius_of(cells: Cells, group: list[Row], diameter: float | None) -> float:
    table = cells.table
    if table.has("radius"):
        return read_radius(cells, group[0], diameter)
    for label, texts in reversed(table.above):
        if caption := RADIUS_CAPTION.fullmatch(" ".join(texts).strip()):
            return cells.number(label, caption[1] or caption[2], Column("r/R", "radius", "R"))
    raise InputError(f"{table.label}: the offsets have no radius; allowed: an r/R column, or 'r/R = 0.3' above them")


def _ordinate(column: Column, value: float, row: Radial, diameter: float | None) -> float:
    if column.unit != "tmax":
        return over_diameter(column, value, diameter, row.chord)
    if row.thickness is None:
        raise InputError(f"{column.heading!r} needs the thickness; allowed: with a column such as t/D")
    return value * row.thickness


def _long(cells: Cells, group: list[Row], row: Radial, diameter: float | None) -> Array:
    """Stations, back and face from a row per station."""
    columns = [*cells.columns("station"), *cells.columns("back"), *cells.columns("face")]
    if len(columns) > 3:
        raise InputError(f"{cells.table.label}: a column is repeated; allowed: one each of x/c, back and face")
    (_, station), (_, back), (_, face) = columns
    x, b, f = np.array([[cells.number(label, texts[i], c) for i, c in columns] for label, texts in group]).T
    if station.unit in METRES:
        x = np.array([over_diameter(station, value, diameter) for value in x])
        # The last station is the chord again, but for rounding.
        x = x / (x.max() if abs(x.max() - row.chord) < 0.005 * row.chord else row.chord or 1)
    return _from_the_nose(x, b * _ordinate(back, 1, row, diameter), f * _ordinate(face, 1, row, diameter))


def _wide(cells: Cells, group: list[Row], row: Radial, diameter: float | None) -> Array:
    """Stations, back and face from a row per side."""
    stations = [(i, column) for i, column in enumerate(cells.table.columns) if is_numeric(column.heading)]
    x = np.array([cells.number(cells.table.label, column.heading, Column("a station")) for _, column in stations])
    sides = list(_sides(cells, group))
    if sorted(side.quantity for side, _ in sides) != ["back", "face"] or len(x) < 3:
        raise InputError(
            f"{group[0][0]}: r/R = {row.radius:.6g} has {len(sides)} rows of {len(x)} stations; allowed: one row for"
            " the back and one for the face, under three or more headings such as 0, 0.1 or 10 %"
        )
    back, face = (
        [
            _ordinate(side, cells.number(label, texts[i], replace(side, heading=f"x/c {c.heading}")), row, diameter)
            for i, c in stations
        ]
        for side, (label, texts) in sorted(sides, key=lambda pair: pair[0].quantity)
    )
    return _from_the_nose(x / 100 if x.max() == 100 else x, np.array(back), np.array(face))


def ordinate_cells(cells: Cells, group: list[Row]) -> list[tuple[Column, list[tuple[Row, int]]]]:
    """For the back and the face: its unit, and the row and column of each ordinate, from the nose."""
    if cells.table.has("side"):
        stations = [(i, column.heading) for i, column in enumerate(cells.table.columns) if is_numeric(column.heading)]
        ends = [heading for _, heading in (stations[0], stations[-1])]
        sides = [(side, [(row, i) for i, _ in stations]) for side, row in _sides(cells, group)]
    else:
        ends = [texts[cells.columns("station")[0][0]] for _, texts in (group[0], group[-1])]
        sides = [(side, [(row, i) for row in group]) for i, side in cells.columns("back", "face")]
    first, last = (cells.number("", end, Column("a station")) for end in ends)
    return [(side, found[:: 1 if first <= last else -1]) for side, found in sorted(sides, key=lambda s: s[0].quantity)]


def _sides(cells: Cells, group: list[Row]) -> Iterator[tuple[Column, Row]]:
    """Each row's side with its unit, which stands in the cell ("back [mm]") or in the heading ("side [mm]")."""
    i, heading = cells.columns("side")[0]
    for row in group:
        side = read_heading(row[1][i])
        if not side.unit:
            side = replace(side, unit=heading.unit, percent=heading.percent)
        if side.quantity not in ("back", "face") or side.unit not in UNITS["back"][0]:
            raise InputError(
                f"{row[0]}: {heading.heading} = {shown(row[1][i])} is not a side with its unit;"
                f" allowed: {UNITS['back'][1]}, and the same for the face"
            )
        yield side, row


def _from_the_nose(x: Array, back: Array, face: Array) -> Array:
    return np.array([x, back, face])[:, :: 1 if x[0] <= x[-1] else -1]


def _face_sign(found: dict[Radial, Array]) -> int:
    """1 where the face ordinates are positive towards the back, and −1 where the thickness shows the reverse."""
    stated = {row: shape for row, shape in found.items() if row.thickness and row.chord}
    misfits = {
        sign: [
            f"{row.label}: the offsets give t/D = {(back - face).max():.5g}, and the thickness column"
            f" {row.thickness:.5g}; allowed: values within {THICKNESS_TOLERANCE:.0%}"
            for row, (_, back, face) in stated.items()
            if not math.isclose((back - sign * face).max(), row.thickness or 0, rel_tol=THICKNESS_TOLERANCE)
        ]
        for sign in (1, -1)
    }
    if misfits[1] and not misfits[-1]:
        return -1
    refuse(misfits[1])
    root = min(found, key=lambda row: row.radius)
    _, back, face = found[root]
    middle = (back + face).argmax()
    hollow = back[middle] >= face[middle] > max(face[0], face[-1]) + 0.05 * back[middle]
    if not stated and hollow and all(shape[2].min() >= 0 for shape in found.values()):
        raise InputError(
            f"{root.label}: no face ordinate is negative and the root's face would be hollow, so their sign is not"
            " clear; allowed: face ordinates positive towards the back, or a thickness column to show the sign"
        )
    return 1
