"""Section forms: a thickness and a camber distribution, from which the offsets at any radius follow."""

from dataclasses import dataclass, replace

import numpy as np

from bladefea._types import Array
from bladefea.blade.sections import Section, Sections


@dataclass(frozen=True)
class Form:
    stations: tuple[float, ...]  # x/c, from 0 to 1
    thickness: tuple[float, ...]  # t/t_max
    camber: tuple[float, ...]  # f/f_max

    def ordinates(self, thickness: float, camber: float) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """The back and the face for a greatest thickness and camber, in the unit of those two."""
        middle, half = camber * np.array(self.camber), thickness / 2 * np.array(self.thickness)
        return tuple((middle + half).tolist()), tuple((middle - half).tolist())


def mean_line(x: Array, a: float = 0.8) -> Array:
    """The NACA mean line whose load is uniform up to x/c = a (Abbott and von Doenhoff, Theory of Wing Sections).

    Its greatest value at these stations is 1.
    """

    def term(d: Array) -> Array:
        return d**2 * (np.log(np.maximum(np.abs(d), 1e-300)) / 2 - 1 / 4)

    def unclosed(x: Array) -> Array:
        return (term(a - x) - term(1 - x)) / (1 - a) - x * np.log(np.maximum(x, 1e-300))

    nose, tail = unclosed(np.array([0.0, 1.0]))
    camber = unclosed(x) - nose * (1 - x) - tail * x
    return camber / camber.max()


def _naca_form(stations: Array, thickness: Array) -> Form:
    return Form(*(tuple(values.tolist()) for values in (stations, thickness / thickness.max(), mean_line(stations))))


def _naca16(x: Array) -> Array:
    """NACA's defining polynomials for the 16-series, fore and aft of mid-chord."""
    fore = 0.989665 * np.sqrt(x) - 0.239250 * x - 0.041000 * x**2 - 0.559400 * x**3
    aft = 0.010000 + 2.325000 * (1 - x) - 3.420000 * (1 - x) ** 2 + 1.460000 * (1 - x) ** 3
    return np.where(x < 0.5, fore, aft)


# fmt: off
_STATIONS = np.array([0, 0.5, 0.75, 1.25, 2.5, 5, 7.5, *range(10, 100, 5), 97.5, 100]) / 100
# t/t_max of NACA 66 as modified at the David Taylor Model Basin.
_NACA66 = np.array([
    0, .1330, .1624, .2088, .2932, .4132, .5050, .5814, .7042, .8000, .8726, .9274, .9664, .9904,
    1, .9924, .9692, .9306, .8766, .8070, .7224, .6220, .5064, .3754, .2286, .1496, .0666,
])
# Half the thickness of NACA 65A010 in per cent of the chord, as NACA published it, with no value at 97.5 %.
_NACA65A = np.array([
    0, .765, .928, 1.183, 1.623, 2.182, 2.650, 3.040, 3.658, 4.127, 4.483, 4.742, 4.912, 4.995,
    4.983, 4.863, 4.632, 4.304, 3.899, 3.432, 2.912, 2.352, 1.771, 1.188, .604, .021,
])
# fmt: on

# Every form has the a = 0.8 mean line.
FORMS = {
    "naca66": _naca_form(_STATIONS, _NACA66),
    "naca16": _naca_form(_STATIONS, _naca16(_STATIONS)),
    "naca65a": _naca_form(np.delete(_STATIONS, -2), _NACA65A),
}


def greatest_thickness(section: Section) -> float:
    return float(np.subtract(section.back, section.face).max())


def greatest_camber(section: Section) -> float:
    """The mean line's greatest distance from the nose-tail line, positive towards the back."""
    middle = np.add(section.back, section.face) / 2
    camber = middle - np.interp(section.stations, (0, 1), middle[[0, -1]])
    return float(camber[np.abs(camber).argmax()])


def thickened(sections: Sections, factor: float) -> Sections:
    """The sections with their thickness multiplied by `factor`, about the mean line."""
    rows = []
    for row in sections.rows:
        more = (factor - 1) / 2 * np.subtract(row.back, row.face)
        rows.append(replace(row, back=tuple((row.back + more).tolist()), face=tuple((row.face - more).tolist())))
    return replace(sections, rows=tuple(rows))
