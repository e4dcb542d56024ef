"""Fairs (smooths) a blade's table within its own rounding, each column in the unit in which it was typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from bladefea._types import Array
from bladefea.blade.fairing import FEWEST, OVERREACH, faired_curve, faired_sheet
from bladefea.blade.forms import greatest_thickness
from bladefea.blade.interpolation import closes, closure_of, radial_variable
from bladefea.blade.sections import FIGURES, Section
from bladefea.inputs.geometry.typed import Quantities, Typed, by_name, quantities, with_quantities, with_sides

MOST = 0.01  # the share by which a chord, pitch or thickness may move: 0.06 may be exact
MOST_LOCAL = 0.1  # and the thickness at any one station
ROUND_RADII = 0.0025  # r/R; radii that are multiples of this were chosen, not rounded


@dataclass(frozen=True, kw_only=True)
class Faired:
    """How far a column was moved, in the unit of its heading."""

    heading: str
    digit: float  # the last one, to which it is rounded
    change: float  # the greatest, without its sign
    radius: float  # r/R of that change


@lru_cache(maxsize=8)  # `classes` and `sweep` resolve one table many times
def fair(rows: tuple[Section, ...], stated: tuple[Typed, ...]) -> tuple[tuple[Section, ...], Mapping[str, Faired]]:
    """The faired sections, and what was done to each column that moved."""
    given, columns = quantities(rows), by_name(stated)
    shaped, moves = _fair_offsets(rows, columns["offsets"], given)
    if not moves:
        shaped, moves = _fair_form(rows)
    blade = quantities(shaped)
    for name in list(given)[1:]:
        column = columns[name]
        typed = column.numbers(given)
        step, known, numbers = column.step(typed), np.isfinite(typed), typed.copy()
        if name in ("thickness", "camber") and "offsets" in moves:  # unless the offsets were worked out from it
            step *= step * abs(column.scale) > 3 * moves["offsets"].digit * columns["offsets"].scale
        if step:
            half = half_digits(typed, step, given, columns["radius"])[known]
            is_size = name in ("chord", "pitch", "thickness", *FIGURES)
            limit = np.minimum(OVERREACH * half, MOST * np.abs(typed[known]) if is_size else np.inf)
            numbers[known] = faired_curve(abscissa(column, given)[known], typed[known], half, limit)
        moves |= _moved(name, column.heading, step, given["radius"], np.nan_to_num(numbers - typed))
        blade[name] = blade[name] + np.nan_to_num(column.meaning(numbers, blade) - column.meaning(typed, given))
    return with_quantities(shaped, blade) if moves else rows, moves


def stress_doubt(rows: Sequence[Section], stated: Sequence[Typed]) -> tuple[float, ...]:
    """At each radius, the relative error in a bending stress from the rounding that fairing cannot remove.

    That stress varies as 1/t². Fairing averages over about a twelfth of the rows, as far as it may move a thickness. A
    short table is taken as exact.
    """
    blade, column = quantities(rows), by_name(stated)["thickness"]
    typed = column.numbers(blade)
    step = column.step(typed) * (len(rows) >= FEWEST)
    left = np.minimum(step, step * np.sqrt(12 / len(rows)) + np.maximum(step - 2 * MOST * typed, 0))
    return tuple(np.divide(left, typed, out=np.zeros(len(rows)), where=typed > 0).tolist())


def half_digits(numbers: Array, step: float, blade: Quantities, radius: Typed) -> Array:
    """How far each number may be off the true curve: by its own rounding, and by that of its radius."""
    r, known = blade["radius"], np.isfinite(numbers)
    chosen = r[1:] / ROUND_RADII
    if np.abs(chosen - chosen.round()).max() < 1e-6 or known.sum() < 2:
        return np.full(len(r), step / 2)
    slope = np.interp(r, r[known], np.gradient(numbers[known], r[known]))
    return (step + np.abs(slope) * radius.step(r[:-1] / radius.scale) * radius.scale) / 2


def abscissa(column: Typed, blade: Quantities) -> Array:
    """The variable in which a column is smooth: r/R, or at a round tip the variable of the chord."""
    thickness = blade["thickness"]
    with_chord = {
        "chord": True,
        "leading edge": True,
        "thickness": column.unit == "c" or closes(thickness),
        "camber": column.unit != "c",
        "offsets": True,
        "thickest": column.unit != "c",
    }
    closure = closure_of(blade["radius"], blade["chord"]) if with_chord.get(column.quantity) else None
    return radial_variable(blade["radius"], closure)


def _moved(name: str, heading: str, step: float, radii: Array, change: Array) -> dict[str, Faired]:
    i = int(np.abs(change).argmax())
    if abs(change[i]) <= 1e-4 * step or not step:
        return {}
    return {name: Faired(heading=heading, digit=step, change=float(abs(change[i])), radius=float(radii[i]))}


def ordinate_units(column: Typed, blade: Quantities) -> Array:
    """The size of a typed ordinate of 1, divided by D, at each radius."""
    return column.meaning(np.ones_like(blade["radius"]), blade)


def chord_angle(stations: ArrayLike) -> Array:
    """The angle along the chord, in which a round edge is smooth."""
    return np.arccos(1 - 2 * np.asarray(stations))


def _fair_offsets(
    rows: Sequence[Section], column: Typed, blade: Quantities
) -> tuple[Sequence[Section], dict[str, Faired]]:
    """Fair the offsets. Neighbouring sections with equal station counts form one surface for each side."""
    units, along = ordinate_units(column, blade), abscissa(column, blade)
    used = [i for i in range(len(rows)) if blade["thickness"][i] and units[i] > 5e-4 * column.scale]
    typed = {i: np.array([rows[i].back, rows[i].face]) / units[i] for i in used}
    step = column.step(np.concatenate([np.zeros(1), *(sides.ravel() for sides in typed.values())]))
    if not step:
        return rows, {}
    half = min(step / 2, MOST * max(np.subtract(*sides).max() for sides in typed.values()))
    shaped, change = list(rows), np.zeros(len(rows))
    for _, run in groupby(used, key=lambda i: len(rows[i].stations)):
        group = list(run)
        angle = chord_angle(np.mean([rows[i].stations for i in group], axis=0))
        sheets = [faired_sheet(along[group], angle, np.array([typed[i][k] for i in group]), half) for k in (0, 1)]
        for i, sides in zip(group, np.stack(sheets, axis=1), strict=True):
            kept = _kept_thick(typed[i], sides)
            change[i] = np.abs(kept - typed[i]).max()
            shaped[i] = with_sides(rows[i], kept * units[i])
    moves = _moved("offsets", column.heading, step, blade["radius"], change)
    return shaped if moves else rows, moves


def _kept_thick(typed: Array, sides: Array) -> Array:
    """The faired back and face, moved towards the typed ones as far as the bounds on the thickness require."""
    given, change = np.subtract(*typed), np.subtract(*(sides - typed))
    allowed = np.minimum(MOST_LOCAL * given, MOST * given.max() + given.max() - given)
    share = np.divide(allowed, np.abs(change), out=np.ones_like(given), where=np.abs(change) > allowed)
    return typed + share * (sides - typed)


def shared_form(rows: Sequence[Section]) -> Array | None:
    """t/tmax at the stations, if it is the same for all sections."""
    if len({row.stations for row in rows}) > 1:
        return None
    thickness = np.array([np.subtract(row.back, row.face) for row in rows])
    form = thickness[0] / thickness[0].max()
    return form if np.allclose(thickness, np.outer(thickness.max(axis=1), form), rtol=0, atol=1e-12) else None


def with_form(rows: Sequence[Section], change: Array) -> list[Section]:
    """The sections with a change in t/tmax."""
    added = np.outer([0.5, -0.5], change)
    return [with_sides(row, np.add([row.back, row.face], greatest_thickness(row) * added)) for row in rows]


def _fair_form(rows: Sequence[Section]) -> tuple[Sequence[Section], dict[str, Faired]]:
    """Fair a thickness form that has three decimals or fewer."""
    form = shared_form(rows)
    if form is None or (step := Typed("thickness", "t/tmax").step(form)) < 1e-3:
        return rows, {}
    limit = np.minimum(OVERREACH * step / 2, np.minimum(MOST * form, 1 - form))
    change = faired_curve(chord_angle(rows[0].stations), form, step / 2, limit) - form
    moves = _moved("form", "t/tmax", step, np.full(len(form), rows[0].radius), change)
    return with_form(rows, change) if moves else rows, moves
