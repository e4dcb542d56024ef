"""Nodal stresses: from the quadrature points, linearly to each cell's nodes, then the plain mean over the cells.

That is what CalculiX and Abaqus do, so their results for the exported deck can be compared node by node.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array

from bladefea._types import Array, Indices
from bladefea.fe.element import MASS, TO_NODES, Mapped
from bladefea.fe.linear.stiffness import Elastic, hooke
from bladefea.fe.tensors import as_matrix


def averaging(members: Indices, nodes: int) -> csc_array:
    """Takes values at the nodes of each cell or facet to their mean at each node of the mesh."""
    flat = members.ravel()
    share = 1 / np.bincount(flat, minlength=nodes)[flat]
    return csc_array((share, flat, np.arange(len(flat) + 1)), shape=(nodes, len(flat)))


@dataclass(frozen=True, eq=False)
class Recovered:
    in_cells: Array  # (cells, 10, 6): each cell's own stress at its nodes
    at_nodes: Array  # (nodes, 6)


class Recovery:
    def __init__(self, mesh: Mapped, material: Elastic) -> None:
        self._cells, self._volumes, self._hooke = mesh.cells, mesh.volumes.sum(axis=1), hooke(material)
        self._mean = averaging(mesh.cells, mesh.nodes)
        self._gradients = mesh.gradients.swapaxes(2, 3).reshape(-1, 12, 10)

    def __call__(self, displacement: Array) -> Recovered:
        return self.averaged(self.in_cells(displacement))

    def in_cells(self, displacement: Array) -> Array:
        at_points = (self._gradients @ displacement.take(self._cells, axis=0)).reshape(-1, 9) @ self._hooke
        return TO_NODES @ at_points.reshape(-1, 4, 6)

    def averaged(self, in_cells: Array) -> Recovered:
        return Recovered(in_cells, self._mean @ in_cells.reshape(-1, 6))

    def error_load(self, stress: Recovered) -> Array:
        """Nodal forces whose solution is the dual-weighted estimate of the error, for every quantity at once.

        The error of a linear quantity J is a(e, e'), where e' is the error of its dual solution z = K⁻¹J. Take for
        each error the averaged less the cells' own stress, D u and D z (Zienkiewicz and Zhu). With the compliance W,
        that is zᵀ DᵀW D u = J(K⁻¹ DᵀW D u), so the forces are DᵀW D u.
        """
        weighted = MASS @ self._jumps(stress)
        weighted *= self._volumes[:, None, None]
        return self.strain_load(self._jumps(self.averaged(weighted)))

    def _jumps(self, stress: Recovered) -> Array:
        return stress.at_nodes.take(self._cells, axis=0) - stress.in_cells

    def strain_load(self, weights: Array) -> Array:
        """The nodal forces whose work is the sum of the cells' own strains, with these weights (cells, 10, 6)."""
        forces = self._gradients.transpose(0, 2, 1) @ as_matrix(TO_NODES.T @ weights).reshape(-1, 12, 3)
        return np.bincount(self._cells.ravel())[:, None] * (self._mean @ forces.reshape(-1, 3))

    def error_sources(self, stress: Recovered, node: int, solve: Callable[[Array], Array]) -> Array:
        """The size of each cell's term in that estimate, to a scale, for the von Mises stress at a node.

        That stress changes as the strain does along its deviator. W is taken as the identity.
        """
        deviator = stress.at_nodes[node] - np.repeat([stress.at_nodes[node, :3].mean(), 0], 3)
        dual = self(solve(self.strain_load((self._cells == node)[..., None] * deviator)[None])[0])
        return np.abs((MASS @ self._jumps(stress) * self._jumps(dual)).sum(axis=(1, 2))) * self._volumes
