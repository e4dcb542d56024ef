"""The axes of a surface's round features: a hub, a bore, a rim, or the cylinder on which a blade's root ends."""

from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
from scipy.optimize import least_squares

from bladefea._types import Array
from bladefea.cad.surface import GOLDEN, Surface

PATCHES, RIMS = 60, 12  # how many of each are tried
POINTS = 200  # how many points of each feature are fitted
ROUNDNESS = 5e-4  # the r.m.s. misfit that is allowed, over the feature's r.m.s. size
EXACT = 2e-5  # the misfit over the radius that rounded coordinates explain
FEWEST_POINTS = 12  # on a round feature; any five lie on some cylinder
WIDEST_GAP = np.pi / 3  # the widest gap between the points of a feature that goes all round
ROOTS = 0.04, 0.65  # r/R of a cylinder that a blade may stand on
SAG = 0.01  # of its radius, by which the facets of a root's cap may dip into it
SHORTEST_ARC = 1.5  # a flat curve's radius over its r.m.s. size; beyond that it is an arc of an edge, and no rim
COARSE_MISFIT, APART = 60 * ROUNDNESS, 0.97  # of a direction in the coarse search, and the cosine to the next start
STARTS = 5  # a slender root lies near a helix, which several cylinders nearly fit


@dataclass(frozen=True, eq=False)
class Round:
    point: Array
    direction: Array
    radius: float
    misfit: float  # r.m.s., as a length
    root: bool = False  # the whole surface stands on it

    def polar(self, points: Array) -> Array:
        """The points as seen along the axis, as complex numbers."""
        return (points - self.point) @ across(self.direction).T @ np.array([1, 1j])


def across(direction: Array) -> Array:
    """Two unit vectors (2, 3) that make a right-handed frame after `direction`."""
    first = np.cross(direction, np.eye(3)[np.abs(direction).argmin()])
    first /= np.linalg.norm(first)
    return np.array([first, np.cross(direction, first)])


def _hemisphere(count: int) -> Array:
    height, angle = (np.arange(count) + 0.5) / count, np.arange(count) * 2 * np.pi * GOLDEN
    return np.column_stack([height, *(np.sqrt(1 - height**2) * [np.cos(angle), np.sin(angle)])])


_DIRECTIONS = _hemisphere(400)
_PLANES = np.array([across(direction) for direction in _DIRECTIONS])


def rounds(surface: Surface) -> list[Round]:
    """The round features that go all round, or on which the whole surface stands. Exact ones come first, by size."""
    found: list[Round] = []
    for points in chain(surface.rims(RIMS), surface.patches(PATCHES)):
        known = any(np.abs(abs(one.polar(points)) - one.radius).max() < _band(one, surface) for one in found)
        if len(points) >= FEWEST_POINTS and not known and (one := _fit(points)) and (one := _refitted(one, surface)):
            found.append(one)
    return sorted(found, key=lambda one: (max(one.misfit / one.radius, EXACT), -one.radius))


def _band(one: Round, surface: Surface) -> float:
    return 4 * one.misfit + 1e-5 * surface.extent


def _refitted(one: Round, surface: Surface) -> Round | None:
    """Fit a feature again to all the points that lie on it, since a small patch gives a poor axis."""
    for _ in range(3):
        seen = one.polar(surface.points)
        on = np.abs(abs(seen) - one.radius) < _band(one, surface)
        if on.sum() < FEWEST_POINTS or one.radius > surface.extent:
            return None
        one = _fit(surface.points[on], one.direction) or one
    angles = np.sort(np.angle(seen[on]))
    all_round = np.diff(angles, append=angles[0] + 2 * np.pi).max() < WIDEST_GAP
    root = abs(seen).min() > (1 - SAG) * one.radius and ROOTS[0] < one.radius / abs(seen).max() < ROOTS[1]
    return one if all_round else replace(one, root=True) if root else None


def _circles(points: Array, planes: Array) -> tuple[Array, Array, Array]:
    """Centres, radii and the points' misfits, for the circle that fits them as seen in each of the (n, 2, 3) planes."""
    seen = points @ planes.transpose(0, 2, 1)
    squares = (seen**2).sum(axis=2)
    spread = seen.transpose(0, 2, 1) @ seen + 1e-14 * np.eye(2)
    centres = np.linalg.solve(spread, seen.transpose(0, 2, 1) @ squares[..., None])[..., 0] / 2
    distances = np.linalg.norm(seen - centres[:, None], axis=2)
    radii = distances.mean(axis=1)
    return np.einsum("ni,nij->nj", centres, planes), radii, distances - radii[:, None]


def _fit(points: Array, start: Array | None = None) -> Round | None:
    """The circle or cylinder on which the points lie, if they do. `start` is a direction near its own."""
    points = points[np.linspace(0, len(points) - 1, min(POINTS, len(points))).astype(int)]
    middle = points.mean(axis=0)
    size = float(np.linalg.norm(points - middle) / len(points) ** 0.5)
    points = (points - middle) / size
    _, spread, axes = np.linalg.svd(points, full_matrices=False)
    flat = spread[2] < ROUNDNESS * spread[0]
    starts = [] if flat else _likely_directions(points) if start is None else [start]
    directions = [axes[2]] if flat else [_refined(points, start) for start in starts]
    if not directions:
        return None
    centres, radii, misfits = _circles(points, np.array([across(direction) for direction in directions]))
    best = misfits.std(axis=1).argmin()
    if misfits[best].std() > ROUNDNESS or (flat and radii[best] > SHORTEST_ARC):
        return None
    return Round(middle + size * centres[best], directions[best], size * radii[best], size * misfits[best].std())


def _likely_directions(points: Array) -> list[Array]:
    """The best few directions from a coarse search."""
    misfit, found = _circles(points, _PLANES)[2].std(axis=1), list[Array]()
    while len(found) < STARTS and misfit.min() < COARSE_MISFIT:
        start = misfit.argmin()
        misfit[np.abs(_DIRECTIONS @ _DIRECTIONS[start]) > APART] = np.inf
        found.append(_DIRECTIONS[start])
    return found


def _refined(points: Array, start: Array) -> Array:
    plane = across(start)

    def direction(tilt: Array) -> Array:
        tilted = start + tilt @ plane
        return tilted / np.linalg.norm(tilted)

    fit = least_squares(lambda tilt: _circles(points, across(direction(tilt))[None])[2][0], np.zeros(2), max_nfev=25)
    return direction(fit.x)
