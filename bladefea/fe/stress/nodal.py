"""The stress that is judged at each node, and its recovery error."""

from functools import cached_property, lru_cache

import numpy as np

from bladefea._types import Array
from bladefea.blade.shape import Blade
from bladefea.fe.element import facet_normals, mapped
from bladefea.fe.linear.loads import Applied
from bladefea.fe.linear.stiffness import Elastic
from bladefea.fe.mesh.solid import Solid
from bladefea.fe.stress.knife import KnifeEdges, NodalStress
from bladefea.fe.stress.recovery import Recovered, Recovery, averaging
from bladefea.fe.stress.round_edge import RoundEdges
from bladefea.fe.tensors import as_matrix, von_mises


class NodalStresses:
    def __init__(self, blade: Blade, mesh: Solid, material: Elastic) -> None:
        self.elements = mapped(mesh.points, mesh.cells)
        self.recovery, self._knife = Recovery(self.elements, material), KnifeEdges(blade, mesh, self.elements, material)
        self._blade, self._mesh, self._mean = blade, mesh, averaging(mesh.cells, len(mesh.points))
        facets = np.vstack([mesh.facets("back"), mesh.facets("face")])
        normals = averaging(facets, len(mesh.points)) @ facet_normals(mesh.points, facets).reshape(-1, 3)
        length = np.linalg.norm(normals, axis=1)
        self._smooth = np.flatnonzero(length > 0.995)  # not on a crease or an edge, which has no one normal
        self._normals = normals[self._smooth] / length[self._smooth, None]

    @cached_property
    def _round(self) -> RoundEdges:
        """Its fits are large, so they wait until the factor has gone."""
        return RoundEdges(self._blade, self._mesh, self.elements, self._knife.round)

    def __call__(
        self, stress: Recovered, displacement: Array, load: Applied, like: NodalStress | None = None
    ) -> NodalStress:
        stress, error = self._round.corrected(stress, self._residual(stress, load.on_surface))
        return self._knife.corrected(stress, error, displacement, load, like)

    def _residual(self, stress: Recovered, pressure: Array) -> Array:
        """What the exact stress has none of: jumps between the cells at a node, and traction that no load balances."""
        jumps = von_mises(stress.in_cells) - von_mises(stress.at_nodes)[self._mesh.cells]
        traction = np.einsum("nij,nj->ni", as_matrix(stress.at_nodes[self._smooth]), self._normals)
        squares = self._mean @ jumps.ravel() ** 2
        squares[self._smooth] += np.nan_to_num((traction + pressure[self._smooth, None] * self._normals) ** 2).sum(1)
        return np.sqrt(squares)


nodal_stresses = lru_cache(maxsize=1)(NodalStresses)  # the last mesh's serve its solve, its estimate and its marking
