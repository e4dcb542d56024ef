"""Least-squares cubic splines with as few knots as the data's noise allows."""

from collections.abc import Sequence

import numpy as np
from scipy.interpolate import BSpline

from bladefea._types import Array

FEWEST_POINTS = 4  # between two knots


def basis(at: Array, knots: Array) -> Array:
    return BSpline.design_matrix(np.clip(at, knots[0], knots[-1]), knots, 3).toarray()


def fair(at: Array, values: Array, noise: Array, inner: Sequence[float], most: int = 8) -> BSpline:
    """A spline through `values` (points, ...) at the rising places `at`, each within about its `noise`.

    It starts from the `inner` knots, and halves the worst span, up to `most` times, while that span misses by more than
    the noise.
    """
    knots = np.r_[[at[0]] * 4, _supported(at, inner), [at[-1]] * 4]
    columns = values.reshape(len(at), -1) / noise[:, None]
    while True:
        design = basis(at, knots) / noise[:, None]
        coefficients = np.linalg.lstsq(design, columns)[0]
        misfit = ((design @ coefficients - columns) ** 2).mean(axis=1)
        span = np.searchsorted(knots, at[:-1], "right")
        counts = np.bincount(span)
        worst = np.where(counts >= 2 * FEWEST_POINTS, np.bincount(span, misfit[:-1]) / np.maximum(counts, 1), 0)
        if worst.max() <= 1 or (most := most - 1) < 0:
            return BSpline(knots, coefficients.reshape(-1, *values.shape[1:]), 3)
        knots = np.sort(np.r_[knots, np.median(at[:-1][span == worst.argmax()])])


def _supported(at: Array, knots: Sequence[float]) -> list[float]:
    """The knots that have enough points on either side. A repeated knot stays repeated."""
    kept: list[float] = []
    for knot in sorted(knots):
        between = (at > (kept or [-np.inf])[-1]) & (at < knot)
        if kept[-1:] == [knot] or min(between.sum(), (at > knot).sum()) >= FEWEST_POINTS - 1:
            kept.append(knot)
    return kept


def continued(spline: BSpline, at: Array) -> Array:
    """The spline, continued along its tangents beyond its ends."""
    within = np.clip(at, spline.t[0], spline.t[-1])
    return spline(within) + (spline(within, 1).T * (at - within)).T
