"""Stress beside a knife edge that carries pressure.

A wedge has no scale of its own, so the cells at its apex are as wrong on a fine mesh as on a coarse one: the first
rows overshoot by up to a tenth in places, and the edge itself falls far short. Three things put that right.

- Within a few rows of the edge, the stress is a local least-squares fit to the quadrature points.
- On the edge, it is the closed form for a wedge under uniform pressure (Lévy's solution; Timoshenko and Goodier,
  Theory of Elasticity), together with the strain along the edge, which the mesh does give well.
- Once the first rows are narrow, the stress across them runs straight from the one to the other.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bladefea._types import Array, Indices
from bladefea.blade.shape import Blade
from bladefea.fe.element import VALUES, Mapped
from bladefea.fe.linear.loads import Applied
from bladefea.fe.linear.stiffness import Elastic
from bladefea.fe.mesh.solid import Place, Solid
from bladefea.fe.stress.knife_ends import STEP, End, end_at, limit_at, put_limit
from bladefea.fe.stress.plate_fit import PlateFit
from bladefea.fe.stress.recovery import Recovered, averaging
from bladefea.fe.tensors import COLUMN, ROW, von_mises

THIN = 0.01  # an edge's thickness over its section's, below which it acts as a knife edge
ROWS = 12  # of cells that are fitted, up to this share of the chord:
REACH = 0.12
NEIGHBOURS = (32, 64)  # triangles in each fit, and in a wider one that shows how much a peak is flattened
FLATTENING = 1.5  # times their difference: 1 under a round peak, and 1/(√2 − 1) under a pointed one
BRIDGED = 6  # rows of cells, where they span less than this share of the chord:
BRIDGE = 0.05
ERROR_LEFT = 0.4  # of the unfitted stress's recovery error
_SLOPES = np.array([[-3, 4, -1], [-1, 0, 1], [1, -4, 3]])  # of a parabola through three points, at each


@dataclass(frozen=True, eq=False)
class NodalStress:
    stress: Array  # (nodes, 6) MPa, in the order of tensors.py
    recovery_error: Array  # (nodes,) MPa: how far its von Mises stress may be off, by its residuals
    cusp: Place | None  # a loaded edge with no wedge angle, where the stress has no bound
    ends: tuple[End, ...]  # of loaded knife edges


class KnifeEdges:
    def __init__(self, blade: Blade, mesh: Solid, elements: Mapped, material: Elastic) -> None:
        self._blade, self._mesh, self._elements, self._material = blade, mesh, elements, material
        rim = np.flatnonzero((mesh.x == 0) | (mesh.x == 1) | (mesh.r == blade.tip))
        edge, near, far = (np.subtract(*blade.ordinates(*self._inward(rim, steps))) for steps in (0, 1, 4))
        # Thickness grows with distance to the power ½ from a round edge, 1 from a wedge, and 2 from a cusp.
        power = np.log(np.maximum(far - edge, 1e-30) / np.maximum(near - edge, 1e-30)) / np.log(4)
        power[far <= edge] = np.inf
        section = blade.thickness(np.where(np.isin(mesh.x[rim], (0, 1)), mesh.r[rim], 0.9))
        self._thin, self._cusp = np.zeros((2, len(mesh.r)), dtype=bool)
        self._thin[rim] = (edge < THIN * section) & (power > 0.75)
        self._sharp, self.round = mesh.closed & self._thin, mesh.closed & ~self._thin
        self._cusp[rim] = self._sharp[rim] & (power > 1.5)

    @cached_property
    def _fit(self) -> PlateFit:
        return PlateFit(self._mesh, self._elements, NEIGHBOURS)

    def _inward(self, nodes: Indices, steps: int) -> tuple[Array, Array]:
        r, x = self._mesh.r[nodes], self._mesh.x[nodes]
        across = (x == 0) * 1.0 - (x == 1)
        return r - steps * STEP * (across == 0), x + steps * STEP * across

    def corrected(
        self, stress: Recovered, error: Array, displacement: Array, load: Applied, like: NodalStress | None
    ) -> NodalStress:
        """The edge shows its worse side. An enriched stress is given the mesh's own as `like`.

        It keeps that one's side, since a near tie could swap them, and its stress in the core of each end.
        """
        mesh, loaded, pressure = self._mesh, load.loaded, load.pressure
        if not (pressure and (self._thin & loaded).any()):
            return NodalStress(stress.at_nodes, error, None, ())
        fitted, error = stress.at_nodes.copy(), error.copy()
        distance = mesh.nearest(np.flatnonzero(self._thin & loaded))[0] * self._blade.helix_radius(mesh.r)
        zone = np.flatnonzero(distance < np.minimum(ROWS * mesh.size, REACH * self._blade.chord(mesh.r)))
        fitted[zone], wide = self._fit(VALUES @ stress.in_cells, zone)
        flattened = FLATTENING * np.maximum(von_mises(fitted[zone]) - von_mises(wide), 0)
        error[zone] = np.hypot(ERROR_LEFT * error[zone], flattened)

        sides = mesh.sides("back")
        lines = sides[(self._sharp & loaded)[sides].all(axis=1)]
        ends: tuple[End, ...] = ()
        if len(lines):
            apex, pushed = np.unique(lines), np.sign(mesh.depth[loaded].sum())
            on_side, pull = self._wedge(lines, displacement, pressure, pushed)
            back, face = on_side[1][apex], on_side[-1][apex]
            shown = von_mises(back) >= von_mises(face)
            if like:
                shown = von_mises(back - like.stress[apex]) <= von_mises(face - like.stress[apex])
            fitted[apex], error[apex] = np.where(shown[:, None], back, face), 0
            # The edge's nodes belong to both sides, so each side's own stress goes to the nodes next to them.
            for depth, (end, middle, other) in ((1, sides.T), (-1, mesh.sides("face").T)):
                for tip in (end, other):
                    beside = np.isin(tip, apex) & (mesh.depth[middle] == depth)
                    fitted[middle[beside]], error[middle[beside]] = on_side[depth][tip[beside]], 0
            self._bridge(fitted, error, apex, on_side)
            ends = like.ends if like else self._ends(lines, load)
            for ending in ends:
                error[ending.core] = 0
                if like:
                    fitted[ending.core] = like.stress[ending.core]
                else:
                    put_limit(fitted, mesh, ending, pressure, pushed, pull)
        cusps = np.flatnonzero(self._cusp & loaded)
        return NodalStress(fitted, error, mesh.place(cusps[len(cusps) // 2]) if len(cusps) else None, ends)

    def _ends(self, lines: Indices, load: Applied) -> tuple[End, ...]:
        """An end is a cone where the edge meets an open tip, or goes on sharp beyond a patch's border."""
        blade, mesh, sides, ends = self._blade, self._mesh, self._mesh.sides("back"), []
        joins = np.bincount(sides[self._sharp[sides].all(axis=1), ::2].ravel())
        for node in np.flatnonzero(np.bincount(lines[:, ::2].ravel()) == 1).tolist():
            r, x, along = float(mesh.r[node]), float(mesh.x[node]), lines[(lines == node).any(axis=1), 1][0]
            cone = mesh.x[along] in (0, 1) and (r, joins[node]) in ((blade.tip, 1), (load.inner, 2))
            ends.append(end_at(blade, mesh, node, along, limit_at(blade, self._material, r, x) if cone else None))
        return tuple(ends)

    def _bridge(self, stress: Array, error: Array, apex: Indices, on_side: dict[int, Array]) -> None:
        """Changes `stress` and `error` in place."""
        mesh, (to_edge, edge) = self._mesh, self._mesh.nearest(np.flatnonzero(self._sharp))
        width = BRIDGED * mesh.size[edge]
        within = (to_edge * self._blade.helix_radius(mesh.r) < width) & np.isin(edge, apex)
        within &= width < BRIDGE * self._blade.chord(mesh.r[edge])
        nodes = np.flatnonzero(within & ~self._sharp)
        stress[nodes], error[nodes] = 0, 0
        for depth in (1, -1):
            to_far, far = mesh.nearest(np.flatnonzero(~within & (mesh.depth == depth)))
            share = (to_far[nodes] / (to_far + to_edge)[nodes])[:, None]
            on_surface = share * on_side[depth][edge[nodes]] + (1 - share) * stress[far[nodes]]
            stress[nodes] += (1 + depth * mesh.depth[nodes, None]) / 2 * on_surface

    def _wedge(
        self, lines: Indices, displacement: Array, pressure: float, pushed: float
    ) -> tuple[dict[int, Array], Array]:
        """At the nodes of `lines`: the stress on the back (1) and the face (−1), and E times the strain along them.

        `pushed` is the side under pressure.
        """
        mesh, material, apex = self._mesh, self._material, np.unique(lines)
        tangents, stretches = _SLOPES @ mesh.points[lines], _SLOPES @ displacement[lines]
        squares, mean = (tangents**2).sum(axis=2), averaging(lines, len(mesh.r))
        pull = np.full(len(mesh.r), np.nan)
        pull[apex] = material.youngs_modulus * (mean @ ((tangents * stretches).sum(axis=2) / squares).ravel())[apex]
        along = np.zeros_like(mesh.points)
        along[lines] = tangents / np.sqrt(squares)[..., None]
        along = along[apex]

        flanks = {}
        for depth in (1, -1):
            flank = self._blade.point(*self._inward(apex, 1), depth) - self._blade.point(*self._inward(apex, 0), depth)
            flank -= (flank * along).sum(axis=1, keepdims=True) * along
            flanks[depth] = flank / np.linalg.norm(flank, axis=1, keepdims=True)
        angle = np.clip(2 * np.arcsin(np.linalg.norm(flanks[1] - flanks[-1], axis=1) / 2), 1e-4, np.pi / 2)

        found = {}
        for depth, flank in flanks.items():
            radial = pressure * (angle if depth == pushed else -np.tan(angle)) / (np.tan(angle) - angle)
            normal = np.full_like(radial, -pressure * (depth == pushed))
            axial = pull[apex] + material.poisson_ratio * (radial + normal)
            axes = np.stack([flank, np.cross(flank, along), along], axis=1)
            found[depth] = np.zeros((len(mesh.r), 6))
            found[depth][apex] = np.einsum("an,nas->ns", [radial, normal, axial], axes[..., ROW] * axes[..., COLUMN])
        return found, pull
