"""Finds the points that lie off the curve through their neighbours."""

import numpy as np

from bladefea._types import Array
from bladefea.blade.splines import fair_spline

FEWEST = 5  # points


def misses(x: Array, y: Array) -> tuple[Array, Array]:
    """How far each point lies beyond all the parabolas through three of its neighbours, and how far those differ.

    A smooth curve runs between those parabolas, since their errors alternate in sign, and a knuckle lies on the one
    from either side. Only a stray point is beyond them all. An end has neighbours on one side only, so the straight
    line through the nearest two is used as well. `y` may have further axes.
    """
    count = len(x)
    own = np.arange(count)[:, None, None]
    starts = np.clip(own + np.arange(-3, 1)[:, None], 0, count - 4)
    starts[0, 0], starts[-1, -1] = 1, count - 5
    near = starts + np.arange(3)
    near += near >= own
    apart = x[near][..., :, None] - x[near][..., None, :] + np.eye(3)
    weights = np.prod(np.where(np.eye(3), 1, (x[own] - x[near])[..., None, :] / apart), axis=-1)
    guesses = np.einsum("ijk,ijk...->ij...", weights, y[near])
    for end, first, second in ((0, 1, 2), (-1, -2, -3)):
        guesses[end, 1] = y[first] + (y[second] - y[first]) * (x[end] - x[first]) / (x[second] - x[first])
    low, high = guesses.min(axis=1), guesses.max(axis=1)
    return y - np.clip(y, low, high), high - low


def on_the_curve(x: Array, y: Array, i: int) -> float:
    """The value at x[i] of the curve through the other points."""
    others, values = np.delete(x, i), np.delete(y, i)
    if 0 < i < len(x) - 1:
        return float(fair_spline(others, values)(x[i]))
    near = slice(0, 3) if i == 0 else slice(-3, None)
    return float(np.polyfit(others[near] - x[i], values[near], 2)[-1])
