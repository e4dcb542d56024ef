"""Nested dissection: an order of the nodes in which a Cholesky factor stays sparse.

The blade is halved again and again along sides of its outline's triangles. Each cut is the one through the fewest cells
between the two ends of a part, tried in four directions (inertial flow; Schild and Sommer, 2015).
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from bladefea._types import Array, Indices, Mask
from bladefea.fe.mesh.solid import Solid

END = 0.35  # the share of a part's cells at each of its ends
DIRECTIONS = np.array([(0, 1), (1, 1), (1, 0), (-1, 1)])


def order_of(mesh: Solid) -> list[Indices]:
    return elimination_order(mesh.cells, dissect(mesh), ~mesh.clamped)


def dissect(mesh: Solid, chosen: Mask | None = None, smallest: int = 80) -> Indices:
    """The part of each chosen cell. Its bits tell the side of each cut; a part of `smallest` cells is left whole."""
    triangle = np.searchsorted(mesh.back_faces[:, 0], np.arange(len(mesh.cells)))
    used, triangle, cells = np.unique(triangle if chosen is None else triangle[chosen], False, True, True)
    facets = mesh.facets("back")[used]
    middles, centres = facets[:, 3:].ravel(), mesh.plane[facets[:, :3]].mean(axis=1)
    by_middle = np.argsort(middles, kind="stable")
    pairs = by_middle[np.flatnonzero(np.diff(middles[by_middle]) == 0) + np.array([[0], [1]])] // 3
    code = np.zeros(len(used), dtype=np.int64)
    while True:
        part = np.unique(code, return_inverse=True)[1]
        total = np.bincount(part, cells)
        large = ((total > smallest) & (np.bincount(part) > 1))[part]
        if not large.any():
            return code[triangle]
        pairs = pairs[:, (part[pairs[0]] == part[pairs[1]]) & large[pairs[0]]]
        copies = np.arange(len(DIRECTIONS))[:, None]  # of every part, one for each direction
        beside = (part + len(total) * copies).ravel(), np.tile(cells, len(copies))
        found = _halves(*beside, np.hstack(pairs + len(part) * copies[..., None]), (DIRECTIONS @ centres.T).ravel())
        sides, costs = (each.reshape(len(copies), -1) for each in found)
        code = 2 * code + (large & np.choose(np.argmin(costs, axis=0)[part], sides))


def _halves(part: Indices, cells: Indices, pairs: Indices, place: Array) -> tuple[Mask, Array]:
    """For all parts at once: the triangles beyond the least cut, and each cut's size over the product of its halves."""
    count, total, along, before = len(part), np.bincount(part, cells), np.lexsort((place, part)), np.empty(len(part))
    before[along] = np.cumsum(cells[along]) - cells[along] - (np.cumsum(total) - total)[part[along]]
    last = (before > 0) & (before + cells > (1 - END) * total[part])
    vertex = np.select([last, before < END * total[part]], [count + 1, count], np.arange(count)).astype(np.int32)
    widths = cells[pairs].sum(axis=0, dtype=np.int32)
    graph = csr_array((widths * (vertex[pairs[0]] != vertex[pairs[1]]), tuple(vertex[pairs])), shape=(count + 2,) * 2)
    graph += graph.T
    reached = breadth_first_order(graph - maximum_flow(graph, count, count + 1).flow > 0, count, True, False)
    beyond = ~np.isin(vertex, reached)
    cut = np.bincount(part[pairs[0]], widths * (beyond[pairs[0]] != beyond[pairs[1]]), len(total))
    half = np.bincount(part, cells * beyond)
    return beyond, (1 + cut) / np.maximum(half * (total - half), 1e-9)


def elimination_order(cells: Indices, parts: Indices, free: Mask) -> list[Indices]:
    """The free nodes, in groups: each part's own, and after two halves those of the cut between them."""
    first, last = np.full(len(free), parts.max()), np.zeros(len(free), dtype=np.int64)
    np.minimum.at(first, cells.ravel(), parts.repeat(cells.shape[1]))
    np.maximum.at(last, cells.ravel(), parts.repeat(cells.shape[1]))
    height = np.frexp(first ^ last)[1].astype(np.int64)
    group = np.stack([height, last | (1 << height) - 1])
    nodes = np.lexsort((last, first, *group))  # within a cut, the nodes that border one part stay together
    nodes = nodes[free[nodes]]
    return np.split(nodes, 1 + np.flatnonzero(np.diff(group[:, nodes]).any(axis=0)))
