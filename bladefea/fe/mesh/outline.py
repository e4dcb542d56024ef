"""The blade's outline as curved 6-node triangles."""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Array, Indices
from bladefea.blade.shape import Blade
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
    edges: Indices  # (edges, 2) corners, sorted
    triangles: Indices  # (triangles, 6) corners anticlockwise, then the middles of SIDES

    @property
    def corners(self) -> int:
        return len(self.r) - len(self.edges)


def mesh_outline(blade: Blade, layout: Layout, asked: SizeField) -> Outline:
    field = _background(blade, layout, asked)
    number: dict[Corner, int] = {}
    chains, middles, start = {}, {}, 0
    for ends, border in layout.borders.items():
        r, x = border.divide(field.sizes[start : start + len(border.r)])
        start += len(border.r)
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

    edges, which = np.unique(np.sort(triangles[:, SIDES], axis=2).reshape(-1, 2), axis=0, return_inverse=True)
    r, x = from_plane(blade, np.vstack([points, points[edges].mean(axis=1)]))
    # Nodes on the borders keep their exact places.
    r[: len(given)], x[: len(given)] = given.T
    on_border = len(points) + np.searchsorted(edges @ [len(points), 1], np.array(list(middles)) @ [len(points), 1])
    r[on_border], x[on_border] = np.array(list(middles.values())).T
    return Outline(r, x, edges, np.hstack([triangles, len(points) + which.reshape(-1, 3)]))


def _background(blade: Blade, layout: Layout, asked: SizeField) -> Background:
    """The field's first points are the samples of the borders."""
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
    """Halve each inner edge that joins two points of the rim: where those have no thickness, it would have none."""
    sides = np.sort(triangles[:, SIDES], axis=2).reshape(-1, 2)
    chords = {(a, b) for a, b in sides[np.isin(sides, list(rim)).all(axis=1)].tolist()} - borders
    for a, b in sorted(chords):
        touching = np.isin(triangles, (a, b)).sum(axis=1) == 2
        halves = [np.where(triangles[touching] == end, len(points), triangles[touching]) for end in (a, b)]
        triangles = np.vstack([triangles[~touching], *halves])
        points = np.vstack([points, (points[a] + points[b]) / 2])
    return points, triangles
