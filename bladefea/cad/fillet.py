"""Finds a root fillet in the sections' greatest thickness."""

import numpy as np
from scipy.optimize import minimize, nnls

from bladefea._types import Array

REACH = 0.4  # r/R from the hub, over which the blade's own thickness is fitted by a cubic
WIDEST = 0.26  # r/R
LEAST_FLARE = 0.04  # of the thickness at the hub; a blade with no fillet differs less than this from its trend
STEEPEST = 4.0  # the thickness lost per unit of radius where both sides lean by a little over 60°


def _arc(radius: float, height: Array) -> Array:
    """What a circle that touches blade and hub adds to one side, as far down as a slope of 60°; then its tangent."""
    below = np.clip(radius - height, 0, None)
    on_arc = np.minimum(below, radius * np.sqrt(0.75))
    return radius - np.sqrt(radius**2 - on_arc**2) + (below - on_arc) * np.sqrt(3)


def foot(r: Array, thickness: Array) -> int:
    """How many of the first sections lie on the fillet's thin toe, which runs out along the hub."""
    slope = -np.diff(thickness) / np.diff(r)
    steep = np.flatnonzero((slope > STEEPEST) & (r[1:] < r[0] + 0.05) & (np.diff(r) > 5e-4))
    return int(steep[-1]) + 1 if len(steep) else 0


def fillet_ends(r: Array, thickness: Array, hub: float) -> tuple[float, ...]:
    """The r/R at which a fillet runs out, on one side and perhaps further out on the other; none if there is none.

    The thickness is fitted as a cubic plus two arcs, whose sizes are free so that they suit other curves too.
    """
    height, scale = r[r < hub + REACH] - hub, thickness[0]
    weights = np.sqrt(np.gradient(height))
    trend = np.linalg.qr(np.vander(height, 4) * weights[:, None])[0]

    def detrended(values: Array) -> Array:
        return values * weights - trend @ (trend.T @ (values * weights))

    excess = detrended(thickness[: len(height)])

    def fit(radii: Array) -> tuple[Array, float]:
        return nnls(np.column_stack([detrended(_arc(radius, height)) for radius in radii]), excess)

    def best(starts: list[Array]) -> tuple[Array, float]:
        start = min(starts, key=lambda radii: fit(radii)[1])
        bounds = [(0.003, WIDEST)] * len(start)
        found = minimize(lambda radii: fit(radii)[1] / scale, start, method="Nelder-Mead", bounds=bounds, tol=1e-5)
        return found.x, found.fun

    grid = np.geomspace(0.004, WIDEST, 24)
    one, misfit = best([np.array([radius]) for radius in grid])
    two, closer = best([np.array([small, large]) for i, large in enumerate(grid) for small in grid[:i]])
    radii = two if closer < misfit / 2 else one
    sizes = fit(radii)[0]
    flares = sizes * [_arc(radius, np.zeros(1))[0] for radius in radii] / scale
    real = np.sort(radii[(flares > LEAST_FLARE / 2) & (sizes > 0.3)])
    return tuple((hub + real).tolist()) if flares.sum() > LEAST_FLARE else ()


def ends_by_side(r: Array, thickness: Array, camber: Array, hub: float) -> tuple[float, ...]:
    """As `fillet_ends`, but uses the back and the face to separate two ends that the thickness cannot."""
    ends = fillet_ends(r, thickness, hub)
    if len(ends) != 1:
        return ends
    sides = sorted(end for sign in (2, -2) for end in fillet_ends(r, thickness + sign * camber, hub)[-1:])
    apart = len(sides) == 2 and sides[0] < ends[0] < sides[1] and 0.04 < (sides[1] - sides[0]) / (ends[0] - hub) < 0.4
    return tuple(sides) if apart else ends
