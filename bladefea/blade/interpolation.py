"""Interpolation of a blade's tables, without overshoot, in variables that follow round ends."""

from collections.abc import Callable, Sequence

import numpy as np

from bladefea._types import Array
from bladefea.blade.sections import Section
from bladefea.blade.splines import fair_spline

Curve = Callable[[Array], Array]

# A kink in an edge would be a notch, whose stress has no bound. So every continuation starts along the tangent.
BLEND = 0.01  # r/R over which a curve turns from that tangent to its own direction
STEP = 1e-6  # r/R over which a tangent is measured
ANGLES = np.linspace(0, np.pi, 241)
EVEN = 0.6  # the angle over which a radial slope is smoothed, per r/R between the sections
STATIONS = (1 - np.cos(ANGLES)) / 2  # x/c. A round edge is smooth in the angle.


def closure_of(radii: Array, chord: Array) -> float | None:
    """The r/R at which a round tip closes, or would if it went on; None if the tip is square."""
    if chord[-1] >= 0.6 * chord.max() or chord[-1] > chord[-2]:
        return None
    wider = np.flatnonzero(chord > 1.2 * chord[-1])[-1]  # far enough in for rounding not to matter
    return float(radii[-1] + (radii[-1] - radii[wider]) * chord[-1] ** 2 / (chord[wider] ** 2 - chord[-1] ** 2))


def closes(thickness: Array) -> bool:
    """Whether the tip's thickness closes with its chord, as it does where t/c stays finite."""
    return bool(thickness[-1] < 0.1 * thickness[-2])


def radial_variable(r: Array, closure: float | None) -> Array:
    """A variable that rises with r/R. The chord of a round tip is smooth in √(closure − r/R), not in r/R."""
    return r if closure is None else -np.sqrt(np.maximum(closure - r, 0))


def radial_curve(radii: Array, values: Array, closure: float | None) -> Curve:
    """A curve through the values, continued inward along the line through the first two."""
    spline = fair_spline(radial_variable(radii, closure), values)
    slope = (values[1] - values[0]) / (radii[1] - radii[0])
    tangent = (spline(radial_variable(radii[0] + STEP, closure)) - values[0]) / STEP

    def curve(r: Array) -> Array:
        within, inside = np.clip(r, radii[0], radii[-1]), np.minimum(r - radii[0], 0)
        return spline(radial_variable(within, closure)) + inside * (slope + (tangent - slope) * np.exp(inside / BLEND))

    return curve


def continued(curve: Curve, base: float, most: float) -> Curve:
    """The curve outside r/R = `base`. Inside, it follows its tangent there, and levels off to change by `most`."""
    slope = float(np.diff(curve(np.array([base, base + STEP])))[0]) / STEP
    return lambda r: curve(np.maximum(r, base)) + most * np.tanh(slope * np.minimum(r - base, 0) / most)


def _is_round(distance: Array, thickness: Array) -> bool:
    """Whether the thickness grows from an edge more like √distance than like the distance itself."""
    first, second = thickness[1:3] - thickness[0]
    return bool(0 < first < second and np.log(second / first) < 0.8 * np.log(distance[2] / distance[1]))


def resampled(row: Section, x: Array) -> Array:
    """Thickness and camber at x/c, as fractions of the section's greatest thickness."""
    stations, back, face = np.array([row.stations, row.back, row.face])
    thickness = back - face
    nose, tail = _is_round(stations, thickness), _is_round(1 - stations[::-1], thickness[::-1])

    def variable(at: Array) -> Array:
        if nose and tail:
            return np.arccos(1 - 2 * at)
        return np.sqrt(at) if nose else -np.sqrt(1 - at) if tail else at

    spline = fair_spline(variable(stations), np.column_stack([thickness, (back + face) / 2]), rounds_turns=False)
    return spline(variable(x)).T / thickness.max()


def _even_along_chord(slope: Array, thickness: Array, gap: float) -> Array:
    """A section's radial slope of thickness, with no detail much finer than the `gap` (r/R) to the next sections.

    Each station finds its slope alone, from several sections. So the slopes carry the small details of other sections,
    such as the end of a nose's circle, and jump where a bound starts to act. Between the sections, each would leave a
    groove. It is the relative slope that is smoothed, so that a closed edge stays round or sharp.
    """
    from scipy.ndimage import gaussian_filter1d

    smooth, weight = gaussian_filter1d([slope, thickness], EVEN * gap / ANGLES[1], mode="mirror")
    return np.asarray(thickness * smooth / (weight + 1e-30))


class SectionShapes:
    """Thickness and camber over the whole blade, as fractions of each section's greatest thickness."""

    def __init__(self, rows: Sequence[Section], closure: float | None) -> None:
        from scipy.interpolate import CubicHermiteSpline, RectBivariateSpline

        # A closed tip has no shape of its own, and takes that of the section before it.
        shapes: list[Array] = []
        for row in rows:
            shapes.append(resampled(row, STATIONS) if max(np.subtract(row.back, row.face)) > 0 else shapes[-1])
        radii = np.array([row.radius for row in rows])
        knots = radial_variable(radii, closure)
        # The bounds are applied once, on a grid so fine that a spline through it adds no overshoot that matters.
        parts = np.maximum(np.ceil(120 * np.diff(knots) / np.ptp(knots)), min(3, 240 // len(knots))).astype(int)
        fine = np.interp(np.arange(parts.sum() + 1), np.r_[0, parts.cumsum()], knots)
        slopes = fair_spline(knots, np.array(shapes))(knots, 1)
        for shape, slope, gap in zip(shapes, slopes, np.gradient(radii), strict=True):
            slope[0] = _even_along_chord(slope[0], shape[0], gap)
        table = CubicHermiteSpline(knots, shapes, slopes)(fine)
        self._splines = [RectBivariateSpline(fine, ANGLES, table[:, i]) for i in range(2)]
        self._span = radii[0], radii[-1]
        self._closure = closure

    def __call__(self, r: Array, x: Array) -> tuple[Array, Array]:
        along = radial_variable(np.clip(r, *self._span), self._closure)
        angle = np.arccos(np.clip(1 - 2 * x, -1, 1))
        thickness, camber = (spline.ev(along, angle) for spline in self._splines)
        return np.maximum(thickness, 0), camber
