"""The stress that is judged at each node of a blade, and its recovery error."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bladefea._types import Array, Indices, Mask
from bladefea.blade.shape import Blade
from bladefea.fe.element import Mapped, facet_normals
from bladefea.fe.linear.loads import Applied
from bladefea.fe.linear.stiffness import Elastic
from bladefea.fe.mesh.plane import band_end
from bladefea.fe.mesh.solid import Solid
from bladefea.fe.stress.knife import KnifeEdge, thin_rim
from bladefea.fe.stress.patch import PatchFit
from bladefea.fe.stress.recovery import Recovered, Recovery, averaging
from bladefea.fe.tensors import as_matrix, von_mises

ROUND_ROWS = 2.5  # of cells that are fitted beside a round edge,
FINE = 0.25  # once they are smaller than this share of the section's thickness
# the rows that are fitted beside a loaded knife edge, and their greatest share of the chord
KNIFE_ROWS, KNIFE_REACH = 12, 0.12
# The share of a round edge's stress that its first row of cells may miss, as measured: a factor on the square of the
# row's width in chords, and an upper limit.
HIDDEN, MOST_HIDDEN = 3.0, 0.05


@dataclass(frozen=True, eq=False)
class NodalStress:
    stress: Array  # (nodes, 6) MPa, in the order of tensors.py
    recovery_error: Array  # (nodes,) MPa: how far its von Mises stress may be off, by its residuals
    allowance: Array  # (nodes,) the share of it by which it may be off on any mesh, where a loaded knife edge ends
    cusp: Indices  # the nodes of a loaded edge with no wedge angle, where the stress has no bound


class NodalStresses:
    """Computes a `NodalStress` from a displacement on one mesh. Its fits are large, so they are made at first use."""

    def __init__(self, blade: Blade, mesh: Solid, material: Elastic, elements: Mapped, recovery: Recovery) -> None:
        self._blade, self._mesh, self._material, self._elements = blade, mesh, material, elements
        self.recovery, self._edges = recovery, dict[Applied, tuple[PatchFit, KnifeEdge | None]]()
        self._thin, self._cusp = thin_rim(blade, mesh)
        facets = np.vstack([mesh.facets("back"), mesh.facets("face")])
        normals = averaging(facets, len(mesh.points)) @ facet_normals(mesh.points, facets).reshape(-1, 3)
        length = np.linalg.norm(normals, axis=1)
        self._smooth = np.flatnonzero(length > 0.995)  # not on a crease or an edge, which has no one normal
        self._normals = normals[self._smooth] / length[self._smooth, None]

        self._round = mesh.closed & ~self._thin
        self._round_lines, row = mesh.lines(self._round), mesh.cells[self._round[mesh.cells].any(axis=1)]
        self._hidden = np.zeros(len(mesh.points))
        np.maximum.at(self._hidden, row, np.minimum(HIDDEN * np.ptp(mesh.x[row], axis=1)[:, None] ** 2, MOST_HIDDEN))

    def __call__(self, found: Recovered, displacement: Array, load: Applied, like: Array | None = None) -> NodalStress:
        """For an enriched stress, pass the mesh's own stress as `like`."""
        stress, error = found.at_nodes.copy("K"), self._residual(found, load.on_surface)
        pressed = load.loaded & bool(load.pressure)
        on_thin, knife = self._thin_edge(load) if (self._thin & pressed).any() else (None, None)
        for fit in filter(None, (self._round_fit, on_thin)):
            stress[fit.zone], error[fit.zone] = fit(found)
        if knife:
            knife.correct(stress, error, displacement, like)
        allowance = knife.allowance if knife else np.zeros_like(error)
        return NodalStress(stress, error, allowance, np.flatnonzero(self._cusp & pressed))

    def _distance(self, edge: Mask) -> tuple[Array, Indices]:
        """Each node's distance in m from the nearest of these nodes, and the number of that node."""
        distance, nearest = self._mesh.nearest(np.flatnonzero(edge))
        return distance * self._blade.helix_radius(self._mesh.r), nearest

    @cached_property
    def _round_fit(self) -> PatchFit | None:
        """The first row leaves dimples in a nose, each a notch with a false peak. The root's band has none."""
        blade, mesh = self._blade, self._mesh
        free = mesh.r >= (band_end(blade) if blade.fillet else blade.judged)
        if not (edge := self._round & free & (mesh.size < FINE * blade.thickness(mesh.r))).any():
            return None
        distance, nearest = self._distance(edge)
        zone = np.flatnonzero(free & (distance < ROUND_ROWS * mesh.size[nearest]))
        return PatchFit(mesh, self._elements, zone, wedge=False)

    def _thin_edge(self, load: Applied) -> tuple[PatchFit, KnifeEdge | None]:
        """The fit beside the thin edges under a load. It also serves that load's enriched stresses."""
        if load not in self._edges:
            blade, mesh, sharp = self._blade, self._mesh, self._thin & self._mesh.closed
            reach = np.minimum(KNIFE_ROWS * mesh.size, KNIFE_REACH * blade.chord(mesh.r))
            zone = np.flatnonzero(self._distance(self._thin & load.loaded)[0] < reach)
            lines = mesh.lines(sharp & load.loaded)
            knife = KnifeEdge(blade, mesh, self._material, sharp, lines, load) if len(lines) else None
            self._edges[load] = PatchFit(mesh, self._elements, zone, wedge=True), knife
        return self._edges[load]

    def _residual(self, stress: Recovered, pressure: Array) -> Array:
        """The residuals, which are zero for the exact stress: jumps between the cells at a node, and traction that no
        load balances.

        A coarse round edge has spikes on its middle nodes too. Their few cells agree with each other, so only their
        height over the corners to either side shows them.
        """
        error, smooth = self.recovery.scatter(stress), self._smooth
        traction = np.einsum("nij,nj->ni", as_matrix(stress.at_nodes[smooth]), self._normals)
        unbalanced = np.nan_to_num(traction + pressure[smooth, None] * self._normals)
        error[smooth] = np.hypot(error[smooth], np.linalg.norm(unbalanced, axis=1))
        own, (end, middle, other) = von_mises(stress.at_nodes), self._round_lines.T
        error = np.maximum(error, self._hidden * own)
        error[middle] = np.maximum(error[middle], own[middle] - (own[end] + own[other]) / 2)
        return error
