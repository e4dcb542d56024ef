"""The skin of the mesh, as flat triangles that can be drawn."""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Array, Indices, Side
from bladefea.blade.shape import Blade
from bladefea.fe.mesh.plain import Mesh
from bladefea.results.result import Fields

# Stresses are quadratic on a 6-node face, so it is drawn as four triangles through all its nodes.
QUARTERS = np.array([(0, 3, 5), (3, 1, 4), (5, 4, 2), (3, 4, 5)])
RING = [0, 3, 1, 4, 2, 5]


@dataclass(frozen=True, eq=False)
class Surface:
    blade: Blade
    fields: Fields
    facets: Indices  # (facets, 3), with outward normals
    faces: Indices  # (faces, 6): the nodes of each element's face, in order round it
    along: Array  # (nodes,) each node's place in the expanded outline; see `expanded`

    def values(self, name: str) -> Array:
        return np.asarray(self.fields.data[name], dtype=float)

    def judged_values(self, name: str) -> Array:
        """A field's values, with NaN where stresses are not judged."""
        return np.where(self.fields.data["judged"], self.values(name), np.nan)

    def side(self, side: Side) -> Indices:
        """The facets of the back or the face. A knife edge, at depth 0, belongs to both."""
        depth = self.fields.data["depth"]
        return self.facets[((depth == (1 if side == "back" else -1)) | (depth == 0))[self.facets].all(axis=1)]

    def judged(self, facets: Indices) -> Indices:
        return facets[self.fields.data["judged"][facets].all(axis=1)]

    def unjudged(self, facets: Indices) -> Indices:
        return facets[~self.fields.data["judged"][facets].all(axis=1)]


def surface_of(fields: Fields, blade: Blade) -> Surface:
    faces = Mesh(fields.points, fields.cells, np.zeros(len(fields.points), bool)).skin()
    along = expanded(blade, fields.data["r/R"], fields.data["x/c"])
    return Surface(blade, fields, faces[:, QUARTERS].reshape(-1, 3), faces[:, RING], along)


def expanded(blade: Blade, r: Array | float, x: Array | float) -> Array:
    """The length along the helix from the spindle axis towards the trailing edge, over R."""
    return (blade.skew(r) * blade.helix_radius(r) + blade.along(r, x)) / blade.radius
