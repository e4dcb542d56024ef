"""Sharp inner corners, and hollows that a mesh is too coarse to follow.

The stress at a distance d from a corner grows as d^(λ − 1), with Williams' exponent λ, and has no bound. If it were
rounded with a radius ρ, its peak would be about (8 d / ρ)^(1 − λ) times the stress at d. That is Creager and Paris's
result for a crack, and is 1 where there is no corner.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from bladefea._types import Array, Indices, Mask
from bladefea.casting.mesh import FreeMesh

# faces that meet at a smaller angle count as tangent; their stress grows by under 4 % per halving of d
KINK = np.radians(5)
BLUNTING = 8.0


@dataclass(frozen=True, eq=False)
class Corners:
    """For each node, its nearest sharp inner corner. With none, the distance is infinite."""

    distance: Array
    nearest: Indices  # a node on it
    turn: Array  # radians, from the one face's normal to the other's
    line: Indices  # a label, shared by the corner's nodes between the same two faces

    def within(self, zone: float) -> Mask:
        """The nodes too near a corner to be judged.

        The zone is that of a right angle; a slight kink has a narrower one.
        """
        return self.distance < zone * np.sqrt(np.minimum(self.turn / (np.pi / 2), 1))


def singularity(turn: Array) -> Array:
    """1 − λ, where sin λα + λ sin α = 0 for the angle α of metal round the corner (Williams, 1952)."""
    low, high, angle = np.full_like(turn, 0.5), np.ones_like(turn), np.pi + turn
    for _ in range(20):
        middle = (low + high) / 2
        below = np.sin(middle * angle) + middle * np.sin(angle) > 0
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return 1 - high


def corners_of(mesh: FreeMesh) -> Corners:
    middles, count = mesh.facets[:, 3:].ravel(), len(mesh.points)
    order = np.argsort(middles, kind="stable")
    twin = np.flatnonzero(np.diff(middles[order]) == 0)
    (one, side), (other, other_side) = np.divmod(order[twin], 3), np.divmod(order[twin + 1], 3)
    nodes = mesh.facets[one[:, None], np.column_stack([side, (side + 1) % 3, side + 3])]
    # A facet runs anticlockwise seen from outside, so about its side the normal turns forward over an outer edge.
    first, second = mesh.normals[one, side], mesh.normals[other, other_side]
    along = mesh.points[nodes[:, 1]] - mesh.points[nodes[:, 0]]
    sine = (np.cross(first, second) * along).sum(axis=1) / np.linalg.norm(along, axis=1)
    turn = -np.arctan2(sine, (first * second).sum(axis=1))
    sharp = (turn > KINK) & (turn < np.pi - KINK) & (mesh.faces[one] != mesh.faces[other])  # not a knife edge
    if not sharp.any():
        return Corners(np.full(count, np.inf), np.arange(count), np.zeros(count), np.zeros(count, int))
    on = nodes[sharp].ravel()
    distance, nearest = KDTree(mesh.points[on]).query(mesh.points)
    line = np.sort(mesh.faces[np.column_stack([one, other])[sharp]], axis=1) @ [mesh.faces.max() + 1, 1]
    return Corners(distance, on[nearest], turn[sharp][nearest // 3], line[nearest // 3])


def hollows(mesh: FreeMesh) -> Array:
    """(nodes,) the greatest angle, in radians, through which the true surface turns inward across a facet there."""
    steps = np.diff(mesh.points[mesh.facets[:, [3, 4, 5, 3]]], axis=1)
    swings = np.diff(mesh.normals[:, [0, 1, 2, 0]], axis=1)
    turns = -2 * ((steps * swings).sum(axis=2) / np.linalg.norm(steps, axis=2)).min(axis=1)  # middles are half-way
    found = np.zeros(len(mesh.points))
    np.maximum.at(found, mesh.facets, turns[:, None])
    return found
