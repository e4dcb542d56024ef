"""A table's columns as they were typed: from their numbers to the blade's quantities, and back."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bladefea._types import Array
from bladefea.blade.forms import greatest_camber, greatest_thickness
from bladefea.blade.sections import FIGURES, Section

# Each of the blade's quantities depends only on those before it.
NAMES = ("radius", "chord", "pitch", "skew", "rake", "thickness", "camber")
_STANDS_FOR = {"leading edge": "skew", "generator rake": "rake", "total rake": "rake"}
_DIVISORS = {"c": "chord", "tmax": "thickness"}
FEW = 10  # different values, below which their trailing zeros may be chance
Quantities = Mapping[str, Array]  # by NAMES: r/R, skew in degrees, the generator line's rake, and lengths over D


@dataclass(frozen=True)
class Typed:
    """How a column was typed. Its numbers times `scale` are degrees, or ratios to D, c, R or tmax."""

    quantity: str  # as the heading is understood; "offsets" for back and face
    heading: str
    unit: str = "D"
    scale: float = 1.0
    digit: float = 1.0  # the finest that a text shows, trailing zeros included

    def __post_init__(self) -> None:
        known = self.name in (*NAMES, *FIGURES, "offsets") and self.unit in ("deg", "D", "c", "R", "tmax")
        if not (known and 0 < abs(self.scale) < math.inf and 0 <= self.digit <= 1):
            raise TypeError(f"{self} is not a column")

    @property
    def name(self) -> str:
        return _STANDS_FOR.get(self.quantity, self.quantity)

    def meaning(self, numbers: Array, blade: Quantities) -> Array:
        """The blade's quantity that these numbers give."""
        value = numbers * self.scale
        origin, factor = self._frame(blade)
        return origin + factor * (np.tan(np.radians(value)) if self._is_slope else value)

    def numbers(self, blade: Quantities) -> Array:
        """The typed numbers that give the blade's quantity; NaN where they are undefined, as t/c is with no chord."""
        origin, factor = self._frame(blade)
        value = (blade[self.name] - origin) / np.where(np.abs(factor) < 5e-4, np.nan, factor)
        return (np.degrees(np.arctan(value)) if self._is_slope else value) / self.scale

    @property
    def _is_slope(self) -> bool:
        return self.unit == "deg" and self.name != "skew"

    def _frame(self, blade: Quantities) -> tuple[Array | float, Array | float]:
        """The quantity is the first of these, plus the second times the typed value or an angle's tangent."""
        if self.unit == "deg":
            return 0.0, 1.0 if self.name == "skew" else blade["radius"] * (np.pi if self.name == "pitch" else 0.5)
        length = blade[_DIVISORS[self.unit]] if self.unit in _DIVISORS else 1.0
        if self.name == "skew":
            degrees = np.degrees(1 / np.hypot(blade["radius"] / 2, blade["pitch"] / (2 * np.pi)))
            if self.quantity == "leading edge":
                return degrees * blade["chord"] / 2, -degrees * length
            return 0.0, degrees * length
        return -blade["pitch"] * blade["skew"] / 360 if self.quantity == "total rake" else 0.0, length

    def step(self, numbers: Array) -> float:
        """The last digit to which the numbers are rounded; 0 if it is too fine to matter, or they do not vary.

        Trailing zeros that many different numbers share were added by a program.
        """
        numbers = numbers[np.isfinite(numbers)]
        finest = (4e-4 if self.unit == "deg" else 4e-6) / abs(self.scale)
        for step in 10.0 ** -np.arange(10):
            steps = numbers / step
            count = len(np.unique(steps.round()))
            if count > 1 and np.abs(steps - steps.round()).max() < 0.01:
                found = float(step) if count >= FEW else min(float(step), self.digit)
                return found if found > finest else 0.0
        return 0.0


# The project's own layout, which also serves for sections that were built in code.
PLAIN = (
    Typed("radius", "r/R", "R"),
    Typed("chord", "c/D"),
    Typed("pitch", "P/D"),
    Typed("skew", "skew_deg", "deg"),
    Typed("rake", "rake/D"),
    Typed("thickness", "t/D"),
    Typed("camber", "f/c", "c"),
    Typed("offsets", "back/D and face/D"),
    *(Typed(name, f"{name}/D") for name in FIGURES),
)


def quantities(rows: Sequence[Section]) -> dict[str, Array]:
    """The blade's quantities by NAMES, followed by the drawing's edge sizes that the sections have."""
    table = [(s.radius, s.chord, s.pitch, s.skew, s.rake, greatest_thickness(s), greatest_camber(s)) for s in rows]
    figures = {
        name: np.array([getattr(s, name) for s in rows]) for name in FIGURES if getattr(rows[0], name) is not None
    }
    return dict(zip(NAMES, np.array(table).T, strict=True)) | figures


def with_quantities(rows: Sequence[Section], blade: Quantities) -> tuple[Section, ...]:
    """The sections with other quantities. Thickness changes about the mean line, and camber about the chord."""
    before = quantities(rows)
    most_cambered = rows[int(np.abs(before["camber"]).argmax())]
    changed = []
    for i, row in enumerate(rows):
        back, face = np.array([row.back, row.face])
        if more := blade["thickness"][i] - before["thickness"][i]:
            added = (back - face) * more / before["thickness"][i] / 2
            back, face = back + added, face - added
        if more := blade["camber"][i] - before["camber"][i]:
            added = more * _mean_line(row if abs(before["camber"][i]) > 1e-12 else most_cambered, row.stations)
            back, face = back + added, face + added
        values: dict[str, Any] = {name: float(blade[name][i]) for name in (*NAMES[1:5], *FIGURES) if name in before}
        changed.append(with_sides(replace(row, **values), np.array([back, face])))
    return tuple(changed)


def with_sides(row: Section, sides: Array) -> Section:
    return replace(row, back=tuple(sides[0].tolist()), face=tuple(sides[1].tolist()))


def _mean_line(row: Section, stations: Sequence[float]) -> Array:
    """A section's mean line, scaled to a greatest camber of 1."""
    middle = np.add(row.back, row.face) / 2
    camber = middle - np.interp(row.stations, (0, 1), middle[[0, -1]])
    return np.interp(stations, row.stations, camber / (greatest_camber(row) or 1))


def by_name(columns: Sequence[Typed]) -> dict[str, Typed]:
    """A column for each quantity. Thickness and camber that only the offsets give are in the offsets' unit."""
    found = {column.name: column for column in columns}
    offsets = found.get("offsets")
    if offsets and (offsets.unit, offsets.scale) != ("D", 1):
        shape = ("camber",) if offsets.unit == "tmax" else ("thickness", "camber")
        found = {name: replace(offsets, quantity=name, heading=f"the offsets' {name}") for name in shape} | found
    return {column.name: column for column in PLAIN} | found
