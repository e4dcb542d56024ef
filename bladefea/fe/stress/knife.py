"""Stress beside a knife edge that carries pressure.

A wedge has no scale of its own, so the cells at its apex are as wrong on a fine mesh as on a coarse one: the first
rows overshoot by up to a tenth in places, and the edge itself falls far short. Three things put that right.

- Within a few rows of the edge, the stress is plate_fit.py's fit to the quadrature points.
- On the edge, it is the closed form for a wedge under uniform pressure (Lévy's solution; Timoshenko and Goodier,
  Theory of Elasticity), together with the strain along the edge, which the mesh does give well.
- Once the first rows are narrow, the stress across them runs straight from the one to the other.
"""

from collections.abc import Iterator

import numpy as np

from bladefea._types import Array, Indices, Mask
from bladefea.blade.shape import Blade
from bladefea.fe.linear.loads import Applied
from bladefea.fe.linear.stiffness import Elastic
from bladefea.fe.mesh.solid import Solid
from bladefea.fe.stress.knife_ends import STEP, End, end_at, limit_at, put_limit
from bladefea.fe.stress.recovery import averaging
from bladefea.fe.tensors import COLUMN, ROW, von_mises

THIN = 0.01  # an edge's thickness over its section's, below which it acts as a knife edge
BRIDGED = 6  # rows of cells, where they span less than this share of the chord:
BRIDGE = 0.05
DEPTHS = (1, -1)  # the back and the face
_SLOPES = np.array([[-3, 4, -1], [-1, 0, 1], [1, -4, 3]])  # of a parabola through three points, at each


def _inward(mesh: Solid, nodes: Indices, steps: int) -> tuple[Array, Array]:
    r, x = mesh.r[nodes], mesh.x[nodes]
    across = (x == 0) * 1.0 - (x == 1)
    return r - steps * STEP * (across == 0), x + steps * STEP * across


def thin_rim(blade: Blade, mesh: Solid) -> tuple[Mask, Mask]:
    """The nodes on an edge or tip that acts as a knife edge, and those of them that lie on a cusp."""
    rim = np.flatnonzero((mesh.x == 0) | (mesh.x == 1) | (mesh.r == blade.tip))
    edge, near, far = (np.subtract(*blade.ordinates(*_inward(mesh, rim, steps))) for steps in (0, 1, 4))
    # Thickness grows with distance to the power ½ from a round edge, 1 from a wedge, and 2 from a cusp.
    power = np.log(np.maximum(far - edge, 1e-30) / np.maximum(near - edge, 1e-30)) / np.log(4)
    power[far <= edge] = np.inf
    section = blade.thickness(np.where(np.isin(mesh.x[rim], (0, 1)), mesh.r[rim], 0.9))
    thin, cusp = np.zeros((2, len(mesh.r)), dtype=bool)
    thin[rim], cusp[rim] = (edge < THIN * section) & (power > 0.75), power > 1.5
    return thin, cusp & thin & mesh.closed


class KnifeEdge:
    """The `lines` of the `sharp` nodes that one load presses on."""

    def __init__(
        self, blade: Blade, mesh: Solid, material: Elastic, sharp: Mask, lines: Indices, load: Applied
    ) -> None:
        self._mesh, self._material, self._pressure, self._lines = mesh, material, load.pressure, lines
        self._apex, self._pushed = np.unique(lines), np.sign(mesh.depth[load.loaded].sum())
        self._ends = tuple(self._find_ends(blade, mesh.lines(sharp), load.inner))
        self._levy, self._pulled = self._wedge(blade)
        self._beside = [self._next_to_apex(depth) for depth in DEPTHS]
        self._bridged, self._from_edge, self._from_inside = self._bridge(blade, sharp)

    def correct(self, stress: Array, error: Array, displacement: Array, like: Array | None) -> tuple[End, ...]:
        """Changes `stress` and `error` in place. The edge shows its worse side.

        An enriched stress is given the mesh's own as `like`. It keeps that one's side, since a near tie could swap
        them, and its stress in the core of each end.
        """
        apex, pull = self._apex, self._pull(displacement)
        back, face = on_sides = self._levy + pull[apex, None] * self._pulled
        shown = von_mises(back) >= von_mises(face)
        if like is not None:
            shown = von_mises(back - like[apex]) <= von_mises(face - like[apex])
        stress[apex], error[apex] = np.where(shown[:, None], back, face), 0
        # The edge's nodes belong to both sides, so each side's own stress goes to the nodes next to them.
        for on_side, (nodes, edge) in zip(on_sides, self._beside, strict=True):
            stress[nodes], error[nodes] = on_side[edge], 0
        (edge, of_edge), (inside, of_inside) = self._from_edge, self._from_inside
        stress[self._bridged] = (of_edge * on_sides[:, edge] + of_inside * stress[inside]).sum(axis=0)
        error[self._bridged] = 0
        for end in self._ends:
            error[end.core] = 0
        if like is None:
            return tuple(put_limit(stress, self._mesh, end, self._pressure, self._pushed, pull) for end in self._ends)
        for end in self._ends:
            stress[end.core] = like[end.core]
        return self._ends

    def _find_ends(self, blade: Blade, sharp_lines: Indices, inner: float | None) -> Iterator[End]:
        """An end is a cone where the edge meets an open tip, or goes on sharp beyond a patch's border."""
        mesh, lines, joins = self._mesh, self._lines, np.bincount(sharp_lines[:, ::2].ravel())
        for node in np.flatnonzero(np.bincount(lines[:, ::2].ravel()) == 1).tolist():
            r, x, along = float(mesh.r[node]), float(mesh.x[node]), lines[(lines == node).any(axis=1), 1][0]
            cone = mesh.x[along] in (0, 1) and (r, joins[node]) in ((blade.tip, 1), (inner, 2))
            yield end_at(blade, mesh, node, along, limit_at(blade, self._material, r, x) if cone else None)

    def _next_to_apex(self, depth: int) -> tuple[Indices, Indices]:
        """The middle nodes that lead from the edge onto one side, and their places in `_apex`."""
        sides = self._mesh.sides("back" if depth > 0 else "face")
        edge, middle, _ = np.vstack([sides, sides[:, ::-1]]).T
        beside = np.isin(edge, self._apex) & (self._mesh.depth[middle] == depth)
        return middle[beside], np.searchsorted(self._apex, edge[beside])

    def _bridge(self, blade: Blade, sharp: Mask) -> tuple[Indices, tuple[Indices, Array], tuple[Indices, Array]]:
        """The nodes in the narrow first rows. For each side, what they take from the edge and from beyond the rows."""
        mesh, (to_edge, edge) = self._mesh, self._mesh.nearest(np.flatnonzero(sharp))
        width = BRIDGED * mesh.size[edge]
        within = (to_edge * blade.helix_radius(mesh.r) < width) & np.isin(edge, self._apex)
        within &= width < BRIDGE * blade.chord(mesh.r[edge])
        nodes = np.flatnonzero(within & ~sharp)
        beyond = [mesh.nearest(np.flatnonzero(~within & (mesh.depth == depth)), nodes) for depth in DEPTHS]
        to_far, far = map(np.array, zip(*beyond, strict=True))
        share = (to_far / (to_far + to_edge[nodes]))[..., None]
        side = (1 + np.outer(DEPTHS, mesh.depth[nodes])[..., None]) / 2
        return nodes, (np.searchsorted(self._apex, edge[nodes]), side * share), (far, side * (1 - share))

    def _pull(self, displacement: Array) -> Array:
        """E times the strain along the edge; NaN at all other nodes."""
        tangents, stretches = _SLOPES @ self._mesh.points[self._lines], _SLOPES @ displacement[self._lines]
        strains = (tangents * stretches).sum(axis=2) / (tangents**2).sum(axis=2)
        pull = np.full(len(displacement), np.nan)
        pull[self._apex] = (averaging(self._lines, len(pull)) @ strains.ravel())[self._apex]
        return self._material.youngs_modulus * pull

    def _wedge(self, blade: Blade) -> tuple[Array, Array]:
        """The stress (side, apex, 6) with no strain along the edge, and what each MPa of pull adds to it."""
        mesh, apex, along = self._mesh, self._apex, np.zeros_like(self._mesh.points)
        along[self._lines] = _SLOPES @ mesh.points[self._lines]
        along = along[apex] / np.linalg.norm(along[apex], axis=1, keepdims=True)
        flanks = np.array([blade.point(*_inward(mesh, apex, 1), depth) for depth in DEPTHS])
        flanks -= [blade.point(*_inward(mesh, apex, 0), depth) for depth in DEPTHS]
        flanks -= (flanks * along).sum(axis=2, keepdims=True) * along
        flanks /= np.linalg.norm(flanks, axis=2, keepdims=True)
        angle = np.clip(2 * np.arcsin(np.linalg.norm(flanks[0] - flanks[1], axis=1) / 2), 1e-4, np.pi / 2)

        pushed = np.equal(DEPTHS, self._pushed)[:, None]
        radial = self._pressure * np.where(pushed, angle, -np.tan(angle)) / (np.tan(angle) - angle)
        normal = -self._pressure * pushed
        axial, axes = self._material.poisson_ratio * (radial + normal), (flanks, np.cross(flanks, along), along)
        in_flank, across, pulled = (axis[..., ROW] * axis[..., COLUMN] for axis in axes)
        return radial[..., None] * in_flank + normal[..., None] * across + axial[..., None] * pulled, pulled
