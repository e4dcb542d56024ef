"""Meshes of mapped blocks, for benchmarks that are not blades, solved by the product's own elements."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import permutations

import numpy as np
from scipy.sparse import csr_array

from bladefea.fe.adaptive.estimate import left_over
from bladefea.fe.element import Surface, mapped, quality, surface
from bladefea.fe.linear.cholesky import Cholesky
from bladefea.fe.linear.stiffness import Elastic, stiffness
from bladefea.fe.linear.submodel import Submodel, two_rings
from bladefea.fe.mesh.solid import EDGES, FACES
from bladefea.fe.stress.recovery import Recovery
from bladefea.fe.tensors import von_mises


@dataclass(frozen=True)
class Block:
    unit: np.ndarray  # (nodes, 3) in the unit cube
    points: np.ndarray
    cells: np.ndarray
    place: Callable[..., list[np.ndarray]]

    def face(self, axis: int, at: float) -> Surface:
        facets = self.cells[:, FACES].reshape(-1, 6)
        return surface(self.points, facets[(self.unit[facets, axis] == at).all(axis=1)])

    def solve(self, material: Elastic, fixed: np.ndarray, forces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Nodal displacements and stresses."""
        elements = mapped(self.points, self.cells)
        displacement = Cholesky(stiffness(elements, material), fixed).solve(forces[None])[0]
        return displacement, Recovery(elements, material)(displacement).at_nodes

    def peak(self, material: Elastic, fixed: np.ndarray, on: Surface, forces: np.ndarray) -> tuple[float, float, float]:
        """The greatest von Mises stress, the same after enrichment, and the error bar, as a blade has them.

        The load is `forces` at the quadrature points of `on`. The bar has no allowance beyond the derived parts.
        """
        elements = mapped(self.points, self.cells)
        factor, recovery = Cholesky(stiffness(elements, material), fixed), Recovery(elements, material)
        displacement = factor.solve(on.to_nodes(forces, len(fixed))[None])[0]
        stress = recovery(displacement)
        correction, own = factor.solve(recovery.error_load(stress)[None])[0], von_mises(stress.at_nodes)
        near = own > 0.9 * own.max()
        chosen = two_rings(self.cells, near)
        submodel = Submodel(self.points, self.cells, chosen, fixed, material, self._true)
        enriched = []
        for within in submodel.solve(np.array([displacement, displacement + correction]), submodel.forces(on, forces))[
            1
        ]:
            stress.in_cells[..., chosen] = within.T
            enriched.append(von_mises(recovery.averaged(stress.in_cells).at_nodes))
        best, left = enriched[1][near], np.hypot(*left_over(self.cells, own, *enriched))[near]
        return own.max(), best.max(), max((best + left).max() / own.max() - 1, 1 - (best - left).max() / own.max())

    def _true(self, between: csr_array) -> np.ndarray:
        return np.column_stack(self.place(*(between @ self.unit).T))


def block(divisions: tuple[int, int, int], place: Callable[..., list[np.ndarray]]) -> Block:
    """`place(u, v, w)` gives x, y and z. Each brick is cut into six tetrahedra along its diagonal."""
    shape = 2 * np.array(divisions) + 1
    unit = np.indices(shape).reshape(3, -1).T / (shape - 1)
    paths = np.array([np.cumsum([(0, 0, 0), *steps], axis=0) for steps in permutations(np.eye(3, dtype=int))])
    corners = (np.indices(divisions).reshape(3, -1).T[:, None, None] + paths).reshape(-1, 4, 3)
    points = np.column_stack(place(*unit.T))

    def cells_of(corners: np.ndarray) -> np.ndarray:
        nodes = np.concatenate([2 * corners, corners[:, EDGES].sum(axis=2)], axis=1)
        return np.ravel_multi_index(tuple(nodes.transpose(2, 0, 1)), shape)

    inside_out = quality(points, cells_of(corners)) < 0
    corners[inside_out] = corners[inside_out][:, [0, 2, 1, 3]]
    return Block(unit, points, cells_of(corners), place)
