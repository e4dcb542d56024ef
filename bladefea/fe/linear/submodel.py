"""Some of a mesh's cells, solved again as 20-node cubic tetrahedra. Their cut follows the whole mesh's displacement."""

from collections.abc import Callable
from itertools import combinations_with_replacement

import numpy as np
from scipy.sparse import csr_array
from skfem import ElementTetP2

from bladefea._types import Array, Indices, Mask
from bladefea.errors import AnalysisError
from bladefea.fe.element import EXACT_POINTS, EXACT_WEIGHTS, Surface, mapped, quality, shapes
from bladefea.fe.linear.factor import Factor
from bladefea.fe.linear.stiffness import Elastic, hooke, stiffness
from bladefea.fe.mesh.plain import Mesh

LEAST_QUALITY = 0.05  # a cell that the true shape would distort more than this keeps its quadratic shape
# A node is the mean of three corners, not all different, which identify it in every cell that has it.
_NODES = np.array(list(combinations_with_replacement(range(4), 3)))
_POWERS = np.eye(4, dtype=int)[_NODES].sum(axis=1)[:, 1:]
_PLACES, _ON_FACE = _POWERS / 3, _POWERS[:, 2] == 0
_QUADRATIC, _ = shapes(ElementTetP2(), _PLACES.T)


def _values(at: Array) -> Array:
    """(points, 20): the cubic shape functions at points (points, 3) of the reference cell."""
    return (at[:, None] ** _POWERS).prod(axis=2) @ np.linalg.inv((_PLACES[:, None] ** _POWERS).prod(axis=2))


def _gradients(at: Array) -> Array:
    """The gradients of the cubic shape functions, by complex-step differentiation, which is exact."""
    return np.stack([_values(at + 1e-20j * axis).imag * 1e20 for axis in np.eye(3)], axis=-1)


def two_rings(cells: Indices, nodes: Mask) -> Mask:
    """The cells at these nodes, and their neighbours. A third ring would triple the cost and gain little."""
    return np.asarray(np.isin(cells, cells[nodes[cells].any(axis=1)]).any(axis=1))


class Submodel:
    def __init__(
        self, mesh: Mesh, chosen: Mask, material: Elastic, shape: Callable[[csr_array], Array] | None = None
    ) -> None:
        """`shape` gives the true places of the new nodes, from the matrix that interpolates nodal values there.

        Without it, the submodel keeps the mesh's own shape.
        """
        points, cells, self.chosen = mesh.points, mesh.cells, chosen
        self._own, self._digits, self._hooke = cells[chosen], len(points) ** np.arange(3), hooke(material)
        self._keys, first, numbers = np.unique(self._named(self._own), return_index=True, return_inverse=True)
        self._cells, (cell, node) = numbers.reshape(-1, 20), np.divmod(first, 20)
        rows = (_QUADRATIC[node].ravel(), self._own[cell].ravel(), 10 * np.arange(len(first) + 1))
        self._up = csr_array(rows, shape=(len(first), len(points)))
        cut = np.isin(self._keys, self._named(cells[~chosen & np.isin(cells[:, :4], self._own).any(axis=1)]))

        # A node of the cut stays where its displacement was found, or a rigid rotation would strain the submodel.
        quadratic, kept = self._up @ points, cut.copy()
        true = shape(self._up) if shape else quadratic
        probes = _gradients(np.vstack([_PLACES, ElementTetP2.doflocs, EXACT_POINTS.T]))
        while True:
            placed = np.where(kept[:, None], quadratic, true)
            poor = self._cells[~(quality(placed, self._cells, probes) > LEAST_QUALITY)]
            if kept[poor].all():
                break
            kept[poor] = True
        self._matrix = stiffness(mapped(placed, self._cells, _gradients(EXACT_POINTS.T), EXACT_WEIGHTS), material)
        self._at_nodes = mapped(placed, self._cells, _gradients(ElementTetP2.doflocs), np.ones(10)).gradients
        self._at_nodes = self._at_nodes.transpose(0, 1, 3, 2).reshape(-1, 30, 20)
        held = cut[:, None] | (abs(self._up) @ ~mesh.fixed < 1e-9)
        try:
            self._factor = Factor(self._matrix, held)
        except ArithmeticError as error:
            raise AnalysisError(
                "a cell at a peak is too distorted to estimate the error; try another mesh.size"
            ) from error

    def _named(self, members: Indices, nodes: Indices = _NODES) -> Indices:
        return np.sort(members[:, nodes], axis=2) @ self._digits

    def solve(self, displacements: Array, forces: Array) -> tuple[Array, Array]:
        """Solve under the submodel's nodal `forces`, for each of the whole mesh's displacements (..., nodes, 3).

        Returns those displacements with the submodel's values inserted, and the stress (..., cells, 10, 6) in the
        chosen cells.
        """
        each = displacements.shape[:-2]
        given = np.array([self._up @ one for one in displacements.reshape(-1, *displacements.shape[-2:])])
        forces = np.broadcast_to(forces, each + given.shape[1:]).reshape(given.shape)
        change = self._factor.solve(forces - self._matrix.times(given))
        own = (given + change)[:, self._cells].reshape(*each, -1, 20, 3)
        whole = displacements.copy()
        whole[..., self._own, :] = _values(ElementTetP2.doflocs) @ own
        return whole, (self._at_nodes @ own).reshape(*each, -1, 10, 9) @ self._hooke

    def forces(self, on: Surface, forces: Array) -> Array:
        """The forces at the submodel's nodes, from those at the quadrature points of `on`."""
        keys, total = self._named(on.facets, _NODES[_ON_FACE]), np.zeros((len(self._keys), 3))
        within, values = np.isin(keys, self._keys).all(axis=1), _values(np.c_[on.at.T, 0 * on.at[0]])[:, _ON_FACE]
        np.add.at(total, np.searchsorted(self._keys, keys[within]), values.T @ forces[within])
        return total
