"""A blade's mesh, with the place on the blade of each node."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from bladefea._types import Array, Indices, Mask, Side
from bladefea.fe.mesh.plain import FACES, Mesh


@dataclass(frozen=True)
class Place:
    """A point of the blade."""

    r: float  # r/R
    x: float  # x/c
    side: str  # "back", "face", "leading edge", "trailing edge" or "inside"

    def __str__(self) -> str:
        return f"r/R {self.r:.3f}, x/c {self.x:.3f}, {self.side}"


@dataclass(frozen=True, eq=False)
class Solid(Mesh):
    """A blade as curved 10-node tetrahedra, stacked in columns over the triangles of its outline."""

    r: Array  # (nodes,) r/R; exact on the mesh lines
    x: Array  # (nodes,) x/c
    plane: Array  # (nodes, 2): r/R and x/c as a point of the plane of plane.py
    depth: Array  # (nodes,) −1 on the face, +1 on the back, 0 on an edge with no thickness
    thickness: Array  # (nodes,) m, from face to back
    column: Indices  # (nodes,) the same for all nodes that share r/R and x/c
    size: Array  # (nodes,) length of the element edges around a node, in the blade's surface, m
    judged: Mask  # (nodes,)
    back_faces: Indices  # (triangles, 2): a cell, and which of its FACES lies on the back
    face_faces: Indices
    layers: tuple[int, int]  # fewest and most elements through the thickness

    @property
    def closed(self) -> Mask:
        """The nodes on an edge with no thickness."""
        return np.bincount(self.column)[self.column] == 1

    def nearest(self, among: Indices, nodes: Indices | slice = slice(None)) -> tuple[Array, Indices]:
        """For each of the `nodes`, the nearest of these in the plane: its distance there, and its number."""
        _, first, column = np.unique(self.column[nodes], return_index=True, return_inverse=True)
        distance, found = KDTree(self.plane[among]).query(self.plane[nodes][first])
        return distance[column], among[found][column]

    def faces(self, side: Side) -> Indices:
        return self.back_faces if side == "back" else self.face_faces

    def facets(self, side: Side) -> Indices:
        """One side as 6-node triangles (corners, then middles) with outward normals."""
        cell, face = self.faces(side).T
        return self.cells[cell[:, None], FACES[face]]

    def sides(self, side: Side) -> Indices:
        """The three sides of each triangle of `facets`, as end, middle and end."""
        return self.facets(side)[:, [(0, 3, 1), (1, 4, 2), (2, 5, 0)]].reshape(-1, 3)

    def lines(self, nodes: Mask) -> Indices:
        """The back's sides that lie wholly on these nodes."""
        sides = self.sides("back")
        return sides[nodes[sides].all(axis=1)]

    def place(self, node: int) -> Place:
        r, x, depth = float(self.r[node]), float(self.x[node]), float(self.depth[node])
        inner = {0.0: "leading edge", 1.0: "trailing edge"}.get(x, "inside")
        return Place(r, x, {1.0: "back", -1.0: "face"}.get(depth, inner))
