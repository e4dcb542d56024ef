"""The skin of the mesh, as flat triangles that can be drawn."""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Array, Indices, Side
from bladefea.blade.shape import Blade
from bladefea.fe.mesh.solid import FACES
from bladefea.results.result import Fields

# Stresses are quadratic on a 6-node facet, so it is drawn as four triangles through all its nodes.
QUARTERS = np.array([(0, 3, 5), (3, 1, 4), (5, 4, 2), (3, 4, 5)])


@dataclass(frozen=True, eq=False)
class Surface:
    blade: Blade
    fields: Fields
    facets: Indices  # (facets, 6): corners, then middles, with outward normals
    along: Array  # (nodes,) each node's place in the expanded outline; see `expanded`

    def values(self, name: str) -> Array:
        return np.asarray(self.fields.data[name], dtype=float)

    def side(self, side: Side) -> Indices:
        """The facets of the back or the face. A knife edge, at depth 0, belongs to both."""
        depth = self.fields.data["depth"]
        return self.facets[((depth == (1 if side == "back" else -1)) | (depth == 0))[self.facets].all(axis=1)]

    def judged(self, facets: Indices) -> Indices:
        return facets[self.fields.data["judged"][facets].all(axis=1)]

    def unjudged(self, facets: Indices) -> Indices:
        return facets[~self.fields.data["judged"][facets].all(axis=1)]

    def at_corners(self, triangles: Indices, field: str) -> Array:
        """A triangle that is not judged has no values."""
        judged = self.fields.data["judged"][triangles].all(axis=1, keepdims=True)
        return np.where(judged, self.fields.data[field][triangles], np.nan)


def surface_of(fields: Fields, blade: Blade) -> Surface:
    """A face is on the skin if no other cell shares it."""
    faces = fields.cells[:, FACES].reshape(-1, 6)
    middles = np.sort(faces[:, 3:], axis=1).astype(np.int64)  # two edges are enough to name a face
    _, first, count = np.unique(
        middles[:, 0] * len(fields.points) + middles[:, 1], return_index=True, return_counts=True
    )
    along = expanded(blade, fields.data["r/R"], fields.data["x/c"])
    return Surface(blade, fields, faces[first[count == 1]], along)


def expanded(blade: Blade, r: Array | float, x: Array | float) -> Array:
    """The length along the helix from the spindle axis towards the trailing edge, over R."""
    return (blade.skew(r) * blade.helix_radius(r) + (np.asarray(x) - 0.5) * blade.chord(r)) / blade.radius


def quarters(facets: Indices) -> Indices:
    return facets[:, QUARTERS].reshape(-1, 3)


def rings(facets: Indices) -> Indices:
    """Each facet's six nodes in order round it."""
    return facets[:, [0, 3, 1, 4, 2, 5]]
