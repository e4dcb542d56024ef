"""A cubic spline that does not overshoot, and does not ring beside a knuckle.

Its slopes are those of the ordinary spline, so that its curvature is continuous, except where they leave the bounds
that the neighbouring points set. There they are held to the bounds, and only the slope is continuous.
"""

from typing import Any

import numpy as np

from bladefea._types import Array


def fair_spline(x: Array, y: Array, rounds_turns: bool = True) -> Any:
    """A SciPy piecewise polynomial through three or more points. `y` may have further axes.

    Unless `rounds_turns` is set, every crest and trough lies at a given point.
    """
    from scipy.interpolate import CubicHermiteSpline, CubicSpline

    at, values = x[:, None], y.reshape(len(x), -1)
    rises = np.diff(values, axis=0)
    secants = rises * (np.abs(rises) > 1e-10 * np.abs(values).max()) / np.diff(at, axis=0)  # round-off is no turn
    bends = np.diff(secants, axis=0) / (at[2:] - at[:-2])
    slopes = CubicSpline(x, values)(x, 1)
    if len(x) > 4:
        slopes[1:-1] = np.clip(slopes, *_local_bounds(at, secants, bends))[1:-1]
    for end, run in ((0, x[0] - x[1]), (-1, x[-1] - x[-2])):  # an end bends as its parabola does, at most twice as much
        slopes[end] = _between(slopes[end], secants[end], secants[end] + 2 * bends[end] * run)
    return CubicHermiteSpline(x, y, _monotone(at, slopes, secants, bends * rounds_turns).reshape(y.shape))


def _between(value: Array, one: Array, other: Array) -> Array:
    return np.clip(value, np.minimum(one, other), np.maximum(one, other))


def _local_bounds(at: Array, secants: Array, bends: Array) -> tuple[Array, Array]:
    """The slopes at each point of the cubics through four neighbours: their mean, less and plus twice their spread.

    A cubic is weighted by the inverse square of its third derivative, so one that spans a knuckle has almost no weight
    (as in WENO schemes). The spread includes a share of what the cubics' own bending adds to a slope in one step, so
    that a smooth curve stays within it.
    """
    twists = np.diff(bends, axis=0) / (at[3:] - at[:-3])
    count = len(twists)
    floor = (1e-6 * np.abs(twists).max(axis=0)) ** 2 + 1e-100
    step = (at[3:] - at[:-3]) / 3
    doubt = (np.abs(twists) * step / 2 + np.abs(bends[:count]) / 20) * step
    slopes, doubts, weights = np.zeros((3, 4, len(at), twists.shape[1]))
    for place in range(4):
        here = slice(place, place + count)
        a, b, c = (at[here] - at[i : i + count] for i in range(3))
        slopes[place, here] = secants[:count] + bends[:count] * (a + b) + twists * (a * b + a * c + b * c)
        doubts[place, here], weights[place, here] = doubt, 1 / (twists**2 + floor)
    mean = np.average(slopes, axis=0, weights=weights)
    spread = np.sqrt(np.average((slopes - mean) ** 2 + doubts**2, axis=0, weights=weights))
    return mean - 2 * spread, mean + 2 * spread


def _monotone(at: Array, slopes: Array, secants: Array, bends: Array) -> Array:
    """Hyman's filter: a slope has the sign of both its secants, and at most three times their size.

    That would flatten a smooth crest, such as the widest chord. So where the points turn, and bend one way on both
    sides, the slope may be what the gentlest of those bends gives.
    """
    far_left, left, right, far_right = (np.pad(secants, ((2, 2), (0, 0)), "edge")[i : i + len(at)] for i in range(4))
    most = 3 * np.minimum(np.abs(left), np.abs(right)) * np.sign(left) * (left * right > 0)
    held = _between(slopes, 0 * most, most)
    if len(at) > 4:
        around = np.stack([np.pad(bends, ((1, 1), (0, 0)), "edge")[i : i + len(bends)] for i in range(3)])
        gentlest = np.maximum(around.min(axis=0), 0) - np.minimum(around.max(axis=0), 0)
        reach = gentlest * (at[2:] - at[:-2]) * (far_left * far_right < 0)[1:-1]
        rounded = _between(_between(slopes, left, right)[1:-1], held[1:-1] - reach, held[1:-1] + reach)
        held[1:-1] = np.where(reach > 0, rounded, held[1:-1])
    return held
