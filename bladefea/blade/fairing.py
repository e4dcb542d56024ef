"""Removes the rounding from a curve or a sheet of numbers.

The curve sought is the cubic spline with the fewest knots that the numbers require. Its fourth differences are then
zero except at those knots, and it is found by the adaptive ridge (Frommlet and Nuel, PLoS ONE 11, 2016): least squares
with a penalty on each fourth difference, divided by that difference's square in the round before. A difference that
rounding can explain goes to zero. One that it cannot, at a knuckle or a fillet, is left almost free.
"""

import numpy as np

from bladefea._types import Array

ORDER = 4
FEWEST = 8  # points; with fewer, rounding cannot be distinguished from shape, and causes no ripples
PRICE = 1.5  # the penalty on a knot, in variances of the rounding
ROUNDS = 24
OVERREACH = 1.2  # times the half digit. The true curve is up to one half digit away, and the fit has its own error.


def faired_curve(x: Array, y: Array, half: Array | float, limit: Array | float) -> Array:
    """The values `y` at rising `x`, each known to ± `half`, on a fair curve. None moves by more than its `limit`."""
    from scipy.linalg import solve_banded

    if len(x) < FEWEST or not np.any(half * limit):
        return y
    limit = limit * np.ones_like(y)
    sigma = np.minimum(half, 2 * limit) / np.sqrt(3)
    rows = np.arange(len(x) - ORDER)
    window = rows[:, None] + np.arange(ORDER + 1)
    stencil = 1 / np.prod(x[window][:, :, None] - x[window][:, None, :] + np.eye(ORDER + 1), axis=2)
    stencil /= np.linalg.norm(stencil, axis=1, keepdims=True) * sigma.max()
    given = (stencil * (y - y[0])[window]).sum(axis=1)
    left = np.abs(given) + 1
    # The moves and a multiplier for each difference take turns in one banded system, which squares no matrix.
    own, moved = 2 * rows + 5, 2 * window
    band, right = np.zeros((11, 2 * len(x))), np.zeros(2 * len(x))
    band[5], right[own] = 1, given
    for step in range(ROUNDS):
        band[5 + own[:, None] - moved, moved] = band[5 + moved - own[:, None], own[:, None]] = stencil * sigma[window]
        band[5, own] = -(left**2) / PRICE - 1e-24
        move = sigma * solve_banded((5, 5), band, right, check_finite=False)[::2]
        left = given - (stencil * move[window]).sum(axis=1)
        if step >= ROUNDS // 2:  # a value that goes too far is trusted more, so that its neighbours yield with it
            sigma = np.where(np.abs(move) > limit, 0.7 * sigma, sigma)
    return y - np.where(np.abs(move) > 1e-6 * limit, np.clip(move, -limit, limit), 0)


def faired_sheet(u: Array, v: Array, values: Array, half: float) -> Array:
    """A table with a row for each `u` and a column for each `v`, faired both ways at once.

    It is split into products of a curve over u and a curve over v (its singular vectors). Those that are no larger
    than rounding alone would give are dropped, and the curves of the rest are faired. A value of 0 stays.
    """
    if max(values.shape) < FEWEST:
        return values
    downs, sizes, acrosses = np.linalg.svd(values, full_matrices=False)
    noise = half / np.sqrt(3) * (np.sqrt(len(u)) + np.sqrt(len(v)))
    fair = np.zeros_like(values)
    for down, size, across in zip(downs.T, sizes, acrosses, strict=True):
        if size > noise:
            fair += size * np.outer(*(_faired_vector(*pair, half / size) for pair in ((u, down), (v, across))))
    return values + np.clip(fair - values, -OVERREACH * half, OVERREACH * half) * (values != 0)


def _faired_vector(x: Array, y: Array, half: float) -> Array:
    """Fair a singular vector. Its error is a sum of many roundings, so it has their variance but not their bound."""
    return faired_curve(x, y, half, np.where(np.abs(y) > 1e-12, 2 * half, 0.0))
