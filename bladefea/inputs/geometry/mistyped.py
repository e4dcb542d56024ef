"""Finds the cells that are probably mistyped, and gives the table as it would be without those errors."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from bladefea._types import Array
from bladefea.blade.interpolation import closure_of, radial_variable
from bladefea.blade.sections import FIGURES, Section
from bladefea.blade.strays import FEWEST, misses, on_the_curve
from bladefea.inputs.geometry.rounding import chord_angle, half_digits, ordinate_units, shared_form, with_form
from bladefea.inputs.geometry.typed import Quantities, Typed, by_name, quantities, with_quantities, with_sides

# How far off the curve a cell may be: as a share of the value, and in the quantity's unit (degrees, over D, or over c).
ALLOWED = {
    "chord": (0.025, 0.001),
    "pitch": (0.025, 0.0),
    "skew": (0.0, 0.8),
    "rake": (0.0, 0.003),
    "thickness": (0.025, 0.0002),
    "camber": (0.1, 0.003),
    **dict.fromkeys(FIGURES, (0.1, 0.0004)),
    "thickest": (0.0, 0.04),
}
OUTLINE = 0.4  # and more for the chord, by the step between rows: the three-bladed B series is 11 % off its own curve
ORDINATE = 0.04  # and an ordinate, as a share of its section's median thickness
CLEAR = 0.75  # times the difference between the curves that the neighbours suggest
SPIKE = 1.3  # a size this many times both its neighbours is a typo, whatever they suggest
MOST_TYPOS = 6  # in a column, or among the ordinates


@dataclass(frozen=True)
class Mended:
    typos: tuple[str, ...]  # a sentence for each
    rows: tuple[Section, ...]  # with each of those cells on its curve


@lru_cache(maxsize=8)
def mend(rows: tuple[Section, ...], stated: tuple[Typed, ...], labels: tuple[str, ...], fillet_end: float) -> Mended:
    """Find and correct mistyped cells. Inside r/R = `fillet_end`, the sections may thicken in any way."""
    columns, typos = by_name(stated), list[str]()
    labels = labels if len(labels) == len(rows) else tuple(f"row {i + 1}" for i in range(len(rows)))
    places = [f"{label} (r/R = {row.radius:.4g})" for label, row in zip(labels, rows, strict=True)]
    shaped = _mend_ordinates(rows, columns["offsets"], typos)
    given = quantities(shaped)
    blade = dict(given)
    for name in list(given)[1:]:
        column = columns[name]
        typed = column.numbers(given)
        blade[name] = np.where(np.isfinite(typed), column.meaning(typed, blade), given[name])
        step = column.step(typed)
        numbers = typed.copy()
        if name in ("chord", "thickness") and _is_shifted(typed, step, given["radius"]):
            typos.append(
                f"{column.heading} is {typed[0]:.4g} in both {places[0]} and {places[1]}, and then changes steadily:"
                " the column may have been pasted one row down."
            )
            numbers[:-1] = typed[1:]
        else:
            half = half_digits(typed, step, given, columns["radius"])
            play = np.nan_to_num(np.abs(column.meaning(typed + half, blade) - blade[name]))
            for i, value in sorted(dict(_strays(name, blade, play, fillet_end)).items()):
                numbers[i] = _rounded(column.numbers(blade | {name: np.full(len(rows), value)})[i], step)
                typos.append(_typo(places[i], column.heading, typed[i], numbers[i]))
        blade[name] = np.where(np.isfinite(numbers), column.meaning(numbers, blade), blade[name])
    return Mended(tuple(typos), with_quantities(shaped, blade) if typos else rows)


def _rounded(number: float, step: float) -> float:
    """Round to the column's own digits, so that the corrected table is faired like the typed one."""
    return round(number / step) * step if step and np.isfinite(number) else number


def _typo(place: str, heading: str, value: float, expected: float) -> str:
    return (
        f"In {place}, {heading} is {value:z.6g}, far from the curve through its neighbours: {expected:z.5g} is"
        " expected."
    )


def _is_shifted(numbers: Array, step: float, r: Array) -> bool:
    """Whether a column was pasted one row down: its first value is repeated, and a steady slope then starts at once."""
    if len(numbers) < FEWEST or not abs(numbers[1] - numbers[0]) < 1e-9 * numbers[0]:
        return False
    rises = np.diff(numbers[1:4])
    slopes = rises / np.diff(r[:3])
    return bool(np.abs(rises).min() > max(3.5 * step, 0.004 * numbers[0]) and 0.5 < slopes[1] / slopes[0] < 1.4)


def _strays(name: str, blade: Quantities, play: Array, fillet_end: float) -> Iterator[tuple[int, float]]:
    """The rows whose quantity is off its curve, the worst first, each with its value on the curve.

    Near a round tip a column may be smooth in r/R or in the chord's own variable, so it must be off in both.
    """
    r, chord = blade["radius"], blade["chord"]
    unit = np.maximum(chord, 1e-9) if name in ("camber", "thickest") else np.ones_like(r)
    used = np.flatnonzero(~_is_free(name, blade, fillet_end))
    values, play = (blade[name] / unit)[used], (play / unit)[used]
    closure = closure_of(r, chord)
    variables = [radial_variable(r[used], closure), r[used]][: 1 if name == "chord" else 2]
    share, least = ALLOWED[name]
    for _ in range(MOST_TYPOS if len(used) >= FEWEST else 0):
        beyond, spread = np.abs(np.stack([misses(x, values) for x in variables], axis=1))
        allowed = (share + (name == "chord") * OUTLINE * np.gradient(variables[0])) * np.abs(values) + least + 2 * play
        allowed[[0, -1]] *= 2
        found = (beyond > allowed).all(axis=0) & (beyond > CLEAR * spread).any(axis=0)
        if name in ("chord", "pitch", "thickness"):
            sides = np.sort([values[:-2], values[2:]], axis=0)
            found[1:-1] |= (values[1:-1] > SPIKE * sides[1]) | (values[1:-1] < sides[0] / SPIKE)
            found[-1] &= name == "pitch" or values[-1] > values[-2]  # a tip may close abruptly
        if not found.any():
            return
        i = int(np.where(found, beyond.max(axis=0) / (spread.min(axis=0) + allowed), -1).argmax())
        expected = on_the_curve(variables[int(spread[:, i].argmin())], values, i)
        values[i] = max(expected, 0.1 * values[i]) if name in ("chord", "pitch", "thickness") else expected
        yield int(used[i]), float(values[i] * unit[used[i]])


def _is_free(name: str, blade: Quantities, fillet_end: float) -> NDArray[np.bool_]:
    """The rows that need not follow their neighbours: those in a fillet, and a tip with almost no chord."""
    r, chord = blade["radius"], blade["chord"]
    in_fillet = (r < fillet_end - 1e-9) & (name in ("chord", "thickness", "camber", *FIGURES))
    narrow = chord < (dict.fromkeys(("camber", *FIGURES), 0.3 * chord.max()) | {"thickness": 5e-4}).get(name, 0)
    return in_fillet | (narrow & (r > 0.9))


def _mend_ordinates(rows: Sequence[Section], column: Typed, typos: list[str]) -> Sequence[Section]:
    """Correct mistyped ordinates, by comparison with the same station at other radii or with their own section."""
    if (form := shared_form(rows)) is not None:
        return _mend_form(rows, form, typos)
    blade, mended = quantities(rows), list(rows)
    units, along = (
        ordinate_units(column, blade),
        radial_variable(blade["radius"], closure_of(blade["radius"], blade["chord"])),
    )
    used = [i for i, row in enumerate(rows) if row.chord > 0.02 and len(row.stations) >= FEWEST]
    for _, run in groupby(used, key=lambda i: len(rows[i].stations)):
        group = list(run)
        sides = np.array([[rows[i].back, rows[i].face] for i in group])
        angles = chord_angle([rows[i].stations for i in group])
        for _ in range(MOST_TYPOS):
            if not (stray := _stray_ordinate(along[group], angles, sides)):
                break
            (k, side, j), expected = stray
            row, unit = rows[group[k]], units[group[k]]
            place = f"the offsets at r/R = {row.radius:.4g}, x/c = {row.stations[j]:.4g}"
            expected = _rounded(expected / unit, column.step(sides[k].ravel() / unit))
            typos.append(_typo(place, ("the back", "the face")[side], sides[k, side, j] / unit, expected))
            sides[k, side, j] = expected * unit
            mended[group[k]] = with_sides(row, sides[k])
    return mended


def _stray_ordinate(along: Array, angles: Array, sides: Array) -> tuple[tuple[int, ...], float] | None:
    """The worst ordinate among `sides` (section, side, station): its index, and its value on the curve."""
    allowed = ORDINATE * np.median(sides[:, 0] - sides[:, 1], axis=1)[:, None, None]
    across, spread = np.abs(np.stack([misses(x, y.T) for x, y in zip(angles, sides, strict=True)], 1)).swapaxes(2, 3)
    radial = len(along) >= FEWEST
    if radial:  # it stands alone among the stations, where a whole section that is off does not
        beyond, radial_spread = np.abs(misses(along, sides))
        beside = np.pad(beyond, ((0, 0), (0, 0), (1, 1)))
        alone = beyond > 4 * np.maximum(beside[..., :-2], beside[..., 2:])
        found = (beyond > allowed) & alone & ((beyond > 2 * radial_spread) | (across > CLEAR * spread))
    else:
        beyond, found = across, (across > allowed) & (across > 2 * spread)
        found[..., [0, 1, -2, -1]] = False  # an edge may have any shape
    if not found.any():
        return None
    k, side, j = map(int, np.unravel_index(np.where(found, beyond / allowed, 0).argmax(), found.shape))
    if radial and (0 < k < len(along) - 1 or j in (0, sides.shape[2] - 1)):
        return (k, side, j), on_the_curve(along, sides[:, side, j], k)
    return (k, side, j), on_the_curve(angles[k], sides[k, side], j)


def _mend_form(rows: Sequence[Section], form: Array, typos: list[str]) -> Sequence[Section]:
    stations = rows[0].stations
    sides = np.array([[form, 0 * form]])
    stray = len(form) >= FEWEST and _stray_ordinate(np.zeros(1), chord_angle([stations]), sides)
    if not stray:
        return rows
    (*_, j), expected = stray
    typos.append(_typo(f"the section form at x/c = {stations[j]:.4g}", "t/tmax", form[j], expected))
    return with_form(rows, np.where(np.arange(len(form)) == j, expected - form, 0))
