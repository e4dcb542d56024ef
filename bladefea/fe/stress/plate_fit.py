"""Stress as in a plate: a parabola through the thickness of each triangle, then a plane through its neighbours'."""

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from bladefea._types import Array, Indices
from bladefea.fe.element import VALUES, Mapped
from bladefea.fe.mesh.solid import Solid


class PlateFit:
    """The weights, volume times thickness, are those with which the stresses balance the bending moment."""

    def __init__(self, mesh: Solid, elements: Mapped, counts: tuple[int, ...]) -> None:
        self._mesh, self._first, self._counts = mesh, mesh.face_faces[:, 0], counts
        thickness = np.maximum(mesh.thickness[mesh.cells] @ VALUES.T, 1e-12)
        depth = (mesh.thickness * mesh.depth)[mesh.cells] @ VALUES.T / thickness
        powers = depth[..., None] ** np.arange(3)
        self._weighted = ((elements.volumes * thickness)[..., None] * powers).transpose(0, 2, 1)
        self._moments = np.add.reduceat(self._weighted @ powers, self._first)
        self._weights = self._moments[:, 0, 0]
        sums = np.add.reduceat((self._weighted[:, :1] @ VALUES @ mesh.plane[mesh.cells])[:, 0], self._first)
        self._centres = KDTree(sums / self._weights[:, None])
        self._known: dict[bytes, list[csr_array]] = {}  # loads on the same edge share their fits

    def __call__(self, at_points: Array, nodes: Indices) -> list[Array]:
        """From the quadrature points to these nodes: a fit for each of the `counts` of neighbouring triangles."""
        parabolas = np.linalg.solve(self._moments, np.add.reduceat(self._weighted @ at_points, self._first))
        _, column, of_column = np.unique(self._mesh.column[nodes], return_index=True, return_inverse=True)
        powers = self._mesh.depth[nodes, None] ** np.arange(3)
        if (key := nodes.tobytes()) not in self._known:
            self._known[key] = [self._planes(self._mesh.plane[nodes[column]], count) for count in self._counts]
        fits = ((shares @ parabolas.reshape(-1, 18)).reshape(-1, 3, 6) for shares in self._known[key])
        return [np.einsum("np,nps->ns", powers, fit[of_column]) for fit in fits]

    def _planes(self, at: Array, count: int) -> csr_array:
        """Each triangle's share in the value at each point."""
        distance, near = self._centres.query(at, min(count, self._centres.n))
        reach = 1.05 * distance[:, -1:]
        basis = np.dstack([np.ones_like(distance), (self._centres.data[near] - at[:, None]) / reach[..., None]])
        bell = ((self._weights[near] * (1 - (distance / reach) ** 2) ** 2)[..., None] * basis).transpose(0, 2, 1)
        shares = np.linalg.inv(bell @ basis)[:, :1] @ bell
        starts = near.shape[1] * np.arange(len(at) + 1)
        return csr_array((shares.ravel(), near.ravel(), starts), shape=(len(at), self._centres.n))
