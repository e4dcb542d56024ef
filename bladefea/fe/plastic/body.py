"""A mesh of metal, described on its undeformed shape: nodal forces (MN) and their tangent (MN/m)."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from bladefea._types import Array, Indices
from bladefea.fe.element import TO_NODES, mapped
from bladefea.fe.linear.stiffness import Pattern, Symmetric
from bladefea.fe.plastic.material import IDENTITY, History, Metal, Stressed, unstrained


@dataclass(frozen=True, eq=False)
class State:
    """A deformed shape, in equilibrium or not."""

    displacement: Array  # (nodes, 3) m
    points: Stressed
    forces: Array  # (nodes, 3) MN that would hold it


class Body:
    def __init__(self, points: Array, cells: Indices, metal: Metal) -> None:
        self.metal, self._cells = metal, cells
        elements = mapped(points, cells)
        self._volumes = elements.volumes.ravel()
        count = len(self._volumes)

        # Takes nodal values to their gradient at the points, as (3 × points).
        values = elements.gradients.transpose(3, 0, 1, 2).ravel()
        nodes = np.broadcast_to(cells[:, None], (3, len(cells), 4, 10)).ravel()
        self._gradient = csr_array((values, nodes, np.arange(0, len(nodes) + 1, 10)), shape=(3 * count, len(points)))

        # Takes a cell's 30 displacements, in the pattern's order, to the 9 entries of F at each of its points.
        self._pattern = Pattern(cells, len(points))
        rising = np.take_along_axis(elements.gradients, self._pattern.order[:, None, :, None], axis=2)
        self._operator = np.einsum("cqaj,ik->cqijak", rising, np.eye(3), order="C").reshape(count, 9, 30)

        self.at_rest = self.deform(np.zeros_like(points), unstrained(count))

    def deform(self, displacement: Array, before: History) -> State:
        gradient = np.ascontiguousarray((self._gradient @ displacement).T).reshape(3, 3, -1) + IDENTITY
        points = Stressed(self.metal, before, gradient)
        return State(displacement, points, self._gradient.T @ (points.piola * self._volumes).reshape(3, -1).T)

    def tangent(self, state: State) -> Symmetric:
        weighted = (state.points.tangent() * self._volumes[:, None, None]) @ self._operator
        return self._pattern.sum_products(self._operator.reshape(-1, 36, 30), weighted.reshape(-1, 36, 30))

    def at_nodes(self, values: Array) -> Array:
        """Values at the quadrature points, extrapolated linearly to each cell's nodes and averaged there."""
        nodes = self._cells.ravel()
        return np.bincount(nodes, (values.reshape(-1, 4) @ TO_NODES.T).ravel()) / np.bincount(nodes)
