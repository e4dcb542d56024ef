"""The plane in which the outline is triangulated, and element sizes in it.

The coordinates are the angle about the shaft and asinh(r/p), p being the pitch per radian. They map a helicoid
conformally, so a well-shaped triangle in the plane is well shaped on the blade, whatever the skew. In a
fillet the radial coordinate is stretched, so that the same triangles come out long along the fillet and short across.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import Delaunay

from bladefea._types import Array, Indices
from bladefea.blade.shape import Blade

GROWTH = 0.35  # of the element size per unit distance
MOST_STRETCH = 400.0  # an element's length along a fillet, over its width
UNSTRETCHED = 1.5
WIDENING = 3.6  # of a fillet's length scale, per unit distance from it
WIDEST = 0.7  # of the blade's size: along a longer chord, the stress changes no more slowly


@lru_cache(maxsize=8)
def blade_size(blade: Blade) -> float:
    """The square root of the blade's area, in m."""
    return float(np.sqrt(np.pi * blade.area_ratio(1)) * blade.radius)


@lru_cache(maxsize=8)
def _fillet_scale(blade: Blade) -> tuple[Array, Array]:
    """r/R, and the radial length (m) over which the stress changes there, up to the root's chord.

    In the fillet it is the least radius, or the height above the hub where that is more, as on a larger arc.
    """
    chord = min(float(blade.chord(blade.fillet_end)), WIDEST * blade_size(blade))
    if not blade.fillet:
        return np.array([blade.hub]), np.array([chord])
    beyond = chord / WIDENING / blade.radius * np.linspace(0, 1, 200)[1:] ** 2
    r = np.r_[blade.hub - beyond[::-1], np.linspace(blade.hub, blade.fillet_reach, 49), blade.fillet_reach + beyond]
    within = np.clip(r, blade.hub, blade.fillet_reach)
    scale = np.maximum(blade.fillet_radius, (within - blade.hub) * blade.radius)
    return r, np.minimum(scale + WIDENING * blade.radius * np.abs(r - within), chord)


def stretch(blade: Blade, r: ArrayLike) -> Array:
    """An element's length along the chord, over its length along the radius."""
    at, scale = _fillet_scale(blade)
    return np.interp(np.asarray(r), at, np.minimum(scale[-1] / scale, MOST_STRETCH))


def fillet_sizes(blade: Blade, count: float) -> tuple[Array, Array]:
    """r/R in the fillet, and the sizes (m) that give `count` elements to its radius and to its chord."""
    r = np.linspace(blade.hub, blade.fillet_reach, 9)
    return r, np.interp(r, *_fillet_scale(blade)) * stretch(blade, r) / count


def band_end(blade: Blade) -> float:
    """The r/R beyond the fillet at which cells need no longer be stretched."""
    at = _fillet_scale(blade)[0]
    return float(at[stretch(blade, at) > UNSTRETCHED].max(initial=blade.fillet_reach))


def _radial(blade: Blade) -> tuple[float, Array, Array]:
    """p, and what the stretch adds to each of a table of values of asinh(r/p)."""
    pitch, r = float(blade.pitch(0.7)) / (2 * np.pi * blade.radius), _fillet_scale(blade)[0]
    plain = np.arcsinh(r / pitch)
    return pitch, plain, np.r_[0, np.cumsum((stretch(blade, (r[1:] + r[:-1]) / 2) - 1) * np.diff(plain))]


def to_plane(blade: Blade, r: ArrayLike, x: ArrayLike) -> Array:
    pitch, plain, added = _radial(blade)
    angle = blade.skew(r) + (np.asarray(x) - 0.5) * blade.chord(r) / blade.helix_radius(r)
    height = np.arcsinh(np.asarray(r) / pitch)
    return np.stack(np.broadcast_arrays(angle, height + np.interp(height, plain, added)), axis=-1)


def from_plane(blade: Blade, points: Array) -> tuple[Array, Array]:
    pitch, plain, added = _radial(blade)
    r = pitch * np.sinh(points[:, 1] - np.interp(points[:, 1], plain + added, added))
    return r, 0.5 + (points[:, 0] - blade.skew(r)) * blade.helix_radius(r) / blade.chord(r)


@dataclass(frozen=True, eq=False)
class Background:
    """Element sizes at points of the plane, linear over the triangles between them."""

    points: Array
    triangles: Indices
    sizes: Array


def graded(points: Array, *sizes: Array) -> list[Background]:
    """For each set of sizes asked for at the points, the largest within them that grow no faster than GROWTH."""
    delaunay, count = Delaunay(points), len(points)
    starts, beside = delaunay.vertex_neighbor_vertices
    twins = delaunay.coplanar[:, ::2]  # a repeated point, and the one that stands for it
    start, end = np.r_[np.repeat(np.arange(count), np.diff(starts)), twins[:, 0]], np.r_[beside, twins[:, 1]]
    costs = GROWTH * np.linalg.norm(points[start] - points[end], axis=1) + 1e-15
    # Shortest paths from an extra node that is joined to every point at the cost of the size asked for there.
    places = np.array([np.r_[start, np.full(count, count)], np.r_[end, np.arange(count)]], dtype=np.int32)
    graphs = (csr_array((np.r_[costs, one], tuple(places)), shape=(count + 1,) * 2) for one in sizes)
    return [Background(points, delaunay.simplices, dijkstra(one, False, count)[:count]) for one in graphs]
