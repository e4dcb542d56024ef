"""The blade's outline as curved 6-node triangles."""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Array, Indices
from bladefea.blade.shape import Blade
from bladefea.fe.mesh.band import mesh_band
from bladefea.fe.mesh.borders import Corner, Layout
from bladefea.fe.mesh.plane import Background, from_plane, graded, to_plane
from bladefea.fe.mesh.triangulate import triangulate

SIDES = np.array([(0, 1), (1, 2), (2, 0)])


@dataclass(frozen=True, eq=False)
class SizeField:
    """Element sizes (m, along the chord) that must not be exceeded at points of the blade."""

    r: Array
    x: Array
    size: Array
    side: Array | Indices | int = 0  # whose layers follow them: −1 the face's, +1 the back's, 0 both

    def __add__(self, other: "SizeField") -> "SizeField":
        return SizeField(*np.hstack([np.broadcast_arrays(one.r, one.x, one.size, one.side) for one in (self, other)]))


@dataclass(frozen=True, eq=False)
class Outline:
    r: Array  # of the corners, then of the middle of each edge
    x: Array
    size: Array  # m, at the corners, as a `SizeField` has it
    edges: Indices  # (edges, 2) corners, sorted
    triangles: Indices  # (triangles, 6) corners anticlockwise, then the middles of SIDES

    @property
    def corners(self) -> int:
        return len(self.r) - len(self.edges)


def mesh_outline(blade: Blade, layout: Layout, asked: SizeField) -> Outline:
    field = _background(blade, layout, asked)
    number: dict[Corner, int] = {}
    chains, middles = {}, {}
    places = np.hstack([*((border.r, border.x) for border in layout.borders.values()), (asked.r, asked.x)])
    for ends, border in layout.borders.items():
        r, x = border.divide(places[0], places[1], field.sizes)
        nodes = [ends[0], *zip(r[2:-1:2].tolist(), x[2:-1:2].tolist(), strict=True), ends[1]]
        chain = [number.setdefault(node, len(number)) for node in nodes]
        chains[ends], chains[ends[::-1]] = chain, chain[::-1]
        for i in range(len(chain) - 1):
            middles[min(chain[i : i + 2]), max(chain[i : i + 2])] = r[2 * i + 1], x[2 * i + 1]
    loops = [
        [node for ends in zip(region, [*region[1:], region[0]], strict=True) for node in chains[ends][:-1]]
        for region in layout.regions
    ]
    given = np.array(list(number))
    points, triangles = triangulate(to_plane(blade, *given.T), loops, field)
    points, triangles = _split_ears(points, triangles, _on_rim(blade, given), set(middles))

    (r, x), size, outer = from_plane(blade, points), _sizes(points, triangles), len(points)
    r[: len(given)], x[: len(given)] = given.T  # nodes on the borders keep their exact places
    size *= blade.helix_radius(r)
    if layout.band:
        shared = np.flatnonzero(r == layout.band[0][-1])
        shared = shared[np.argsort(x[shared])]
        near = asked + SizeField(r[shared], x[shared], size[shared])
        band = mesh_band(blade, *layout.band, x[shared], np.array([near.r, near.x, near.size]))
        triangles = np.vstack([triangles, np.r_[outer + np.arange(len(band.r)), shared][band.triangles]])
        r, x, size = np.r_[r, band.r], np.r_[x, band.x], np.r_[size, band.size]

    edges, which = np.unique(np.sort(triangles[:, SIDES], axis=2).reshape(-1, 2), axis=0, return_inverse=True)
    middle, free = np.array([r[edges].mean(axis=1), x[edges].mean(axis=1)]), edges[:, 1] < outer
    middle[:, free] = from_plane(blade, points[edges[free]].mean(axis=1))
    on_border = np.searchsorted(edges @ [len(r), 1], np.array(list(middles)) @ [len(r), 1])
    middle[:, on_border] = np.array(list(middles.values())).T
    triangles = np.hstack([triangles, len(r) + which.reshape(-1, 3)])
    return Outline(np.r_[r, middle[0]], np.r_[x, middle[1]], size, edges, triangles)


def _sizes(points: Array, triangles: Indices) -> Array:
    """The mean length of the edges at each point."""
    edges = np.unique(np.sort(triangles[:, SIDES], axis=2).reshape(-1, 2), axis=0)
    lengths = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)
    return np.bincount(edges.ravel(), np.repeat(lengths, 2)) / np.bincount(edges.ravel())


def _background(blade: Blade, layout: Layout, asked: SizeField) -> Background:
    """The background mesh. Its points are the samples of the borders, and then the points with requested sizes."""
    borders = layout.borders.values()
    points = np.vstack([*(border.points for border in borders), to_plane(blade, asked.r, asked.x)])
    sizes = np.concatenate([*(border.sizes for border in borders), asked.size / blade.helix_radius(asked.r)])
    return graded(points, sizes)[0]


def _on_rim(blade: Blade, corners: Array) -> set[int]:
    r, x = corners.T
    return set(np.flatnonzero((x == 0) | (x == 1) | (r == blade.tip)).tolist())


def _split_ears(
    points: Array, triangles: Indices, rim: set[int], borders: set[tuple[int, int]]
) -> tuple[Array, Indices]:
    """Halve each inner edge that joins two points of the rim. If both have no thickness, the edge would have none."""
    sides = np.sort(triangles[:, SIDES], axis=2).reshape(-1, 2)
    chords = {(a, b) for a, b in sides[np.isin(sides, list(rim)).all(axis=1)].tolist()} - borders
    for a, b in sorted(chords):
        touching = np.isin(triangles, (a, b)).sum(axis=1) == 2
        halves = [np.where(triangles[touching] == end, len(points), triangles[touching]) for end in (a, b)]
        triangles = np.vstack([triangles[~touching], *halves])
        points = np.vstack([points, (points[a] + points[b]) / 2])
    return points, triangles
