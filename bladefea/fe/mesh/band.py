"""The triangles of the root's band, from the clamp to a little beyond the fillet: rows of constant r/R.

A fillet's stress changes quickly across it and slowly along it, so its cells are long. If long cells were staggered,
each would miss the blade's curve at another place, and the skin would have ripples, which are notches. So all rows take
their nodes from one list of stations, and a row drops a station only where its cells are no longer slender. At the
edges the fillet turns a corner, and the stations close up until the cells are shorter than they are wide. A peak there
needs closer rows too. Those are put in between the whole ones, and reach only as far as they are needed.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bladefea._types import Array, Indices, Mask
from bladefea.blade.shape import Blade
from bladefea.fe.mesh.hub import stations_in_hub
from bladefea.fe.mesh.plane import GROWTH, WIDENING, from_plane, stretch, to_plane

SLENDER = 5.0  # a cell's length over its width, beyond which the next row keeps its stations
ROUND_EDGE = 2.5  # about a cell's width over its length at an edge, round which the fillet turns tightly
ROUND_HUB = 4.0  # the least by which cells are shorter at the hub's ends, which are wide and round
SIDES = 0.1  # x/c from each edge, between which the sizes set the whole rows
LONGEST, WIDEST = 1.2, 1.4  # cells that are wanted along a span and across it, up to which it is not halved
SAMPLES = 400  # of the sizes, along the radius and along the chord

Node = tuple[float, float]  # r/R, x/c
Row = tuple[float, list[float]]  # its r/R, and its stations


@dataclass(frozen=True, eq=False)
class Band:
    """The band's mesh. The nodes of its outer border are left out, and are numbered after its own."""

    r: Array
    x: Array
    size: Array  # m, as a `SizeField` has it
    triangles: Indices  # anticlockwise


def _from_edges(x: Array, ratio: Array) -> Array:
    """x/c as it is counted in cells, which are shorter at the edges by the stretch `ratio`, and grow from there."""
    knee = (1 - 1 / ratio) / WIDENING

    def count(near: Array | float) -> Array:
        return np.asarray(np.log1p(ratio * WIDENING * np.minimum(near, knee)) / WIDENING + np.maximum(near - knee, 0))

    return np.where(x <= 0.5, count(x), 2 * count(0.5) - count(1 - x))


def _graded(sizes: Array, places: Array) -> Array:
    """The largest sizes within these that grow no faster than GROWTH along the last axis."""
    ahead = np.minimum.accumulate(sizes - GROWTH * places, axis=-1) + GROWTH * places
    return np.minimum.accumulate((ahead + GROWTH * places)[..., ::-1], axis=-1)[..., ::-1] - GROWTH * places


def _divided(places: Array, cells: Array, marks: Array) -> Array:
    """Nodes at the marks, and between them at even steps of the number of `cells` that is wanted up to each place."""
    ends = np.interp(marks, places, cells)
    parts = [np.linspace(a, b, max(1, int(np.ceil(b - a - 0.2))) + 1)[1:-1] for a, b in pairwise(ends)]
    return np.unique(np.r_[marks, np.interp(np.concatenate(parts), cells, places)])


def _summed(density: Array, steps: Array) -> Array:
    return np.cumsum(np.insert(steps * (density[..., 1:] + density[..., :-1]) / 2, 0, 0, axis=-1), axis=-1)


def _nearest(samples: Array, places: Array) -> Indices:
    return np.rint(np.interp(places, samples, range(len(samples)))).astype(np.int64)


def mesh_band(blade: Blade, levels: Array, cuts: Array, border: Array, asked: Array) -> Band:
    """`levels` (r/R) and `cuts` (x/c) are to be mesh lines. The last level has its nodes already, at x/c = `border`.

    `asked` holds r/R, x/c and the greatest size (m) at some points, which are to include the border's nodes.
    """
    lowest, highest = to_plane(blade, levels[[0, -1]], 0.5)[:, 1]
    height = np.linspace(lowest, highest, SAMPLES)
    r = from_plane(blade, np.column_stack([0 * height, height]))[0]
    ratio, scale = _edge_ratio(blade, r)[:, None], blade.helix_radius(r)[:, None]
    fine = (1 - np.cos(np.linspace(0, np.pi, 4 * SAMPLES))) / 2
    counted = _from_edges(fine, ratio.max())
    x = np.interp(np.linspace(0, counted[-1], SAMPLES), counted, fine)
    along = _from_edges(x, ratio) * blade.chord(r)[:, None] / scale

    sizes, inside = np.full(along.shape, np.inf), asked[0] <= levels[-1]
    i = _nearest(r, asked[0, inside])
    j = np.abs(stations_in_hub(blade, r[:, None], x)[i] - asked[1, inside, None]).argmin(axis=1)
    np.minimum.at(sizes, (i, j), asked[2, inside] / scale[i, 0])
    sizes = _graded(_graded(sizes, along).T, height).T

    rows = _divided(r, _summed(1 / sizes[:, np.abs(x - 0.5) < 0.5 - SIDES].min(axis=1), np.diff(height)), levels)
    wanted = _summed(1 / sizes, np.diff(along))  # cells from the leading edge, on each sampled row
    stations = _divided(x, np.r_[0, np.diff(wanted).max(axis=0).cumsum()], cuts)
    cells = np.array([np.interp(stations, x, row) for row in wanted[_nearest(r, rows)]])
    kept = _kept(blade, rows, stations, cells, np.isin(stations, cuts))[:-1]
    across = _summed(1 / sizes.T, np.diff(height))  # and from the clamp, on each sampled station

    def too_wide(inner: float, outer: float, start: float, end: float) -> bool:
        first, last = np.searchsorted(x, [start, end])
        spans = (np.ptp(np.interp([inner, outer], r, across[k])) for k in (first, (first + last) // 2, last))
        return bool(max(spans) > WIDEST)

    lines = list(zip(rows.tolist(), [*(stations[row].tolist() for row in kept), border.tolist()], strict=True))
    found = _conforming([one for pair in pairwise(lines) for one in _strip(*pair, too_wide)])
    nodes, triangles = np.unique(np.reshape(found, (-1, 2)), axis=0, return_inverse=True)
    triangles, own = triangles.reshape(-1, 3), slice(len(nodes) - len(border))
    size = _sizes(blade, nodes, triangles)
    return Band(nodes[own, 0], stations_in_hub(blade, *nodes[own].T), size[own], triangles)


def _edge_ratio(blade: Blade, r: Array) -> Array:
    """By how much cells are shorter at the edges than at mid-chord."""
    return np.maximum(1 + ROUND_EDGE * (stretch(blade, r) - 1), ROUND_HUB * (r < blade.hub))


def _sizes(blade: Blade, nodes: Array, triangles: Indices) -> Array:
    """At each node, the mean of its triangles' lengths or stretched widths, whichever are greater."""
    r, x = nodes[triangles].T
    middle = r.mean(axis=0)
    lengths = np.ptp(_from_edges(x, _edge_ratio(blade, middle)), axis=0) * blade.chord(middle)
    widths = np.ptp(to_plane(blade, r, 0.5)[..., 1], axis=0) * blade.helix_radius(middle)
    return np.bincount(triangles.ravel(), np.maximum(lengths, widths).repeat(3)) / np.bincount(triangles.ravel())


def _kept(blade: Blade, rows: Array, stations: Array, cells: Array, cuts: Mask) -> Mask:
    """The stations of each row. The spans between the cuts are halved repeatedly, as far as the row needs."""
    kept, gaps = np.tile(cuts, (len(rows), 1)), np.diff(rows) * blade.radius
    spans, chord = list(pairwise(np.flatnonzero(cuts))), blade.chord(rows[1:])
    for start, end in spans:
        if end - start > 1:
            middle = (start + end) // 2
            # Rows that slender cells join stand or fall together.
            group = np.r_[0, np.cumsum((stations[end] - stations[start]) * chord < SLENDER * gaps)]
            kept[:, middle] = np.isin(group, group[cells[:, end] - cells[:, start] > LONGEST])
            spans += [(start, middle), (middle, end)]
    return kept


def _strip(inner: Row, outer: Row, too_wide: Callable[[float, float, float, float], bool]) -> Iterator[list[Node]]:
    """The triangles between two rows. A panel, from one common station to the next, is halved while too wide."""
    (low, below), (high, above) = inner, outer
    for start, end in pairwise(sorted({*below} & {*above})):
        bottom, top = ([x for x in row if start <= x <= end] for row in (below, above))
        if too_wide(low, high, start, end):
            middle = (low + high) / 2, max(bottom, top, key=len)
            yield from (*_strip((low, bottom), middle, too_wide), *_strip(middle, (high, top), too_wide))
            continue
        # Each side of a row has a triangle. Their diagonals mirror at mid-chord.
        sides = [((a + b) / 2, i ^ (a + b > 1), i, b) for i, row in enumerate((bottom, top)) for a, b in pairwise(row)]
        front = [(low, start), (high, start)]
        for _, _, i, x in sorted(sides):
            yield [front[0], (front[i][0], x), front[1]]
            front[i] = front[i][0], x


def _conforming(triangles: list[list[Node]]) -> list[list[Node]]:
    """Where a row ends on a station, the triangle beyond is split."""
    on_station: dict[float, set[float]] = {}
    for r, x in (node for triangle in triangles for node in triangle):
        on_station.setdefault(x, set()).add(r)
    found = []
    for triangle in triangles:
        turns = (triangle[i:] + triangle[:i] for i in range(3))
        apex, (start, x), (end, other) = max(turns, key=lambda nodes: nodes[1][1] == nodes[2][1])
        between = (r for r in on_station[x] if x == other and min(start, end) < r < max(start, end))
        line = [(start, x), *((r, x) for r in sorted(between, reverse=start > end)), (end, other)]
        found += [[apex, *side] for side in pairwise(line)]
    return found
