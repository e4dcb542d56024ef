"""Stress as in a plate: a parabola through the thickness of each triangle, then a plane through its neighbours'."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.spatial import KDTree

from bladefea._types import Array, Indices
from bladefea.fe.element import VALUES, Mapped
from bladefea.fe.mesh.solid import Solid


class PlateFit:
    """The weights, volume times thickness, are those with which the stresses balance the bending moment."""

    def __init__(self, mesh: Solid, elements: Mapped) -> None:
        self._mesh, first = mesh, mesh.face_faces[:, 0]
        thickness = np.maximum(mesh.thickness[mesh.cells] @ VALUES.T, 1e-12)
        depth = (mesh.thickness * mesh.depth)[mesh.cells] @ VALUES.T / thickness
        powers = np.dstack([np.ones_like(depth), depth, depth**2])
        weighted = ((elements.volumes * thickness)[..., None] * powers).transpose(0, 2, 1)
        moments = np.add.reduceat(weighted @ powers, first)
        self._weights, triangle = moments[:, 0, 0], np.repeat(np.arange(len(first)), np.diff(np.r_[first, len(depth)]))
        sums = np.add.reduceat((weighted[:, :1] @ VALUES @ mesh.plane[mesh.cells])[:, 0], first)
        self._centres = KDTree(sums / self._weights[:, None])
        shares = (np.linalg.inv(moments)[triangle] @ weighted).transpose(2, 0, 1).ravel()
        terms = np.tile(3 * triangle[:, None] + np.arange(3), (4, 1)).ravel()
        self._parabolas = csc_array((shares, terms, np.arange(0, len(terms) + 1, 3)))

    def to(self, nodes: Indices, counts: tuple[int, ...]) -> Callable[[Array], list[Array]]:
        """From the quadrature points to these nodes: a fit for each of the `counts` of neighbouring triangles."""
        _, column, of_column = np.unique(self._mesh.column[nodes], return_index=True, return_inverse=True)
        powers = self._mesh.depth[nodes, None] ** np.arange(3)
        planes = [self._planes(self._mesh.plane[nodes[column]], count) for count in counts]

        def fitted(at_points: Array) -> list[Array]:
            parabolas = np.column_stack([self._parabolas @ one.ravel() for one in at_points]).reshape(-1, 18)
            return [(powers[:, None] @ (plane @ parabolas).reshape(-1, 3, 6)[of_column])[:, 0] for plane in planes]

        return fitted

    def _planes(self, at: Array, count: int) -> csr_array:
        """Each triangle's share in the value at each point."""
        distance, near = self._centres.query(at, min(count, self._centres.n))
        reach = 1.05 * distance[:, -1:]
        basis = np.dstack([np.ones_like(distance), (self._centres.data[near] - at[:, None]) / reach[..., None]])
        bell = ((self._weights[near] * (1 - (distance / reach) ** 2) ** 2)[..., None] * basis).transpose(0, 2, 1)
        shares = np.linalg.inv(bell @ basis)[:, :1] @ bell
        starts = near.shape[1] * np.arange(len(at) + 1)
        return csr_array((shares.ravel(), near.ravel(), starts), shape=(len(at), self._centres.n))
