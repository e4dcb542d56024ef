"""Nodal stresses: from the quadrature points, linearly to each cell's nodes, then the plain mean over the cells.

That is what CalculiX and Abaqus do, so their results for the exported deck can be compared node by node.
The cells are the last axis of the arrays here, since numpy is several times quicker along a long one.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array

from bladefea._types import Array, Indices
from bladefea.fe.element import MASS, TO_NODES, VALUES, Mapped
from bladefea.fe.linear.stiffness import Elastic, hooke
from bladefea.fe.tensors import ENTRIES, von_mises


def averaging(members: Indices, nodes: int) -> csc_array:
    """Takes values at the nodes of each cell or facet to their mean at each node of the mesh."""
    flat = members.ravel()
    share = 1 / np.bincount(flat, minlength=nodes)[flat]
    return csc_array((share, flat, np.arange(len(flat) + 1)), shape=(nodes, len(flat)))


@dataclass(frozen=True, eq=False)
class Recovered:
    in_cells: Array  # (6, 10, cells): each cell's own stress at its nodes
    at_nodes: Array  # (nodes, 6)

    @property
    def at_points(self) -> Array:
        """The stress at the quadrature points, as (6, 4, cells)."""
        return np.asarray(VALUES @ self.in_cells)


class Recovery:
    def __init__(self, mesh: Mapped, material: Elastic) -> None:
        self._cells, self._volumes, self._hooke = mesh.cells.T.copy(), mesh.volumes.sum(axis=1), hooke(material)
        self._slopes, self._inverse = mesh.reference.transpose(2, 0, 1).reshape(12, 10), mesh.inverse
        self._mean = averaging(self._cells, mesh.nodes)

    def __call__(self, displacement: Array) -> Recovered:
        return self.averaged(self.in_cells(displacement))

    def in_cells(self, displacement: Array) -> Array:
        slopes = (self._slopes @ displacement.T.take(self._cells, axis=1)).reshape(3, 3, 4, -1)
        gradients = np.einsum("jiqc,kjqc->ikqc", self._inverse, slopes).reshape(9, -1)
        return np.asarray(TO_NODES @ (self._hooke.T @ gradients).reshape(6, 4, -1))

    def averaged(self, in_cells: Array) -> Recovered:
        return Recovered(in_cells, np.array([self._mean @ one.ravel() for one in in_cells]).T)

    def scatter(self, stress: Recovered) -> Array:
        """(nodes,) the root mean square by which the cells' own von Mises stresses differ from the node's."""
        jumps = von_mises(stress.in_cells.T).T - von_mises(stress.at_nodes)[self._cells]
        return np.sqrt(self._mean @ jumps.ravel() ** 2)

    def error_load(self, stress: Recovered) -> Array:
        """Nodal forces whose solution is the dual-weighted estimate of the error, for every quantity at once.

        The error of a linear quantity J is a(e, e'), where e' is the error of its dual solution z = K⁻¹J. Take for
        each error the averaged less the cells' own stress, D u and D z (Zienkiewicz and Zhu). With the compliance W,
        that is zᵀ DᵀW D u = J(K⁻¹ DᵀW D u), so the forces are DᵀW D u.
        """
        weighted = MASS @ self._jumps(stress)
        weighted *= self._volumes
        return self.strain_load(self._jumps(self.averaged(weighted)))

    def _jumps(self, stress: Recovered) -> Array:
        jumps = stress.at_nodes.T.take(self._cells, axis=1)
        jumps -= stress.in_cells
        return jumps

    def strain_load(self, weights: Array) -> Array:
        """The nodal forces whose work is the sum of the cells' own strains, with these weights (6, 10, cells)."""
        slopes = np.einsum("jiqc,ikqc->kjqc", self._inverse, (TO_NODES.T @ weights)[ENTRIES])
        forces = self._slopes.T @ slopes.reshape(3, 12, -1)
        return np.column_stack([np.bincount(self._cells.ravel(), one.ravel()) for one in forces])

    def error_sources(self, stress: Recovered, node: int, solve: Callable[[Array], Array]) -> Array:
        """The size of each cell's term in that estimate, to a scale, for the von Mises stress at a node.

        That stress changes as the strain does along its deviator. W is taken as the identity.
        """
        deviator = stress.at_nodes[node] - np.repeat([stress.at_nodes[node, :3].mean(), 0], 3)
        dual = self(solve(self.strain_load(np.multiply.outer(deviator, self._cells == node))[None])[0])
        return np.abs((MASS @ self._jumps(stress) * self._jumps(dual)).sum(axis=(0, 1))) * self._volumes
