"""Stress beside a knife edge that carries pressure.

A wedge has no scale of its own, so the cells at its apex are as wrong on a fine mesh as on a coarse one: the first
rows overshoot by up to a tenth in places, and the edge itself falls far short. Three things correct that.

- Within a few rows of the edge, the stress is patch.py's fit to the quadrature points.
- On the edge, it is the closed form for a wedge under uniform pressure (Lévy's solution; Timoshenko and Goodier,
  Theory of Elasticity), together with the strain along the edge, which the mesh does give well.
- Once the first rows are narrow, the stress across them runs straight from the one to the other.

Where the loaded edge ends, at the tip or at a patch's border, the blade is a cone from close by. The stress there
depends on the direction of approach, and a ridge of it exceeds the edge's own. No mesh resolves that, and no casting is
so sharp, so an end takes a factor on Lévy's stress, with an allowance that counts in its error.
"""

import numpy as np

from bladefea._types import Array, Indices, Mask
from bladefea.blade.shape import Blade
from bladefea.fe.linear.loads import Applied
from bladefea.fe.linear.stiffness import Elastic
from bladefea.fe.mesh.solid import Solid
from bladefea.fe.stress.recovery import averaging
from bladefea.fe.tensors import COLUMN, ROW, von_mises

THIN = 0.01  # an edge's thickness over its section's, below which it acts as a knife edge
BRIDGED = 6  # rows of cells, where they span less than this share of the chord:
BRIDGE = 0.05
STEP = 2e-4  # in x/c or r/R, over which a wedge's angle is measured
# An end's greatest stress over Lévy's is (AT_END + ACUTE cos θ)/sin²θ. That follows scaled-boundary solutions of the
# cone within 3 % at a corner of 15° to 90°. At every other end they give 1.03 to 1.20, and θ is taken as 90°.
AT_END, ACUTE = 1.1, 0.45
ALLOWANCE = 0.15  # of that stress, either way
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
        self._levy, self._pulled = self._wedge(blade)
        self._beside = [self._next_to_apex(depth) for depth in DEPTHS]
        self._bridged, self._from_edge, self._from_inside = self._bridge(blade, sharp)
        self._factors = self._ends(blade)
        self.allowance: Array = np.where(self._factors > 1, ALLOWANCE, 0.0)
        for nodes, edge in self._beside:
            self.allowance[nodes] = self.allowance[self._apex[edge]]

    def correct(self, stress: Array, error: Array, displacement: Array, like: Array | None) -> None:
        """Changes `stress` and `error` in place. The edge shows its worse side.

        An enriched stress keeps the side of the mesh's own, `like`, since a near tie could swap them.
        """
        apex, pull = self._apex, self._pull(displacement)
        on_sides = self._levy + pull[apex, None] * self._pulled
        back, face = with_ends = on_sides + (self._factors[apex, None] - 1) * self._levy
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
        # A fatigue cycle joins two loads on one side, so each side needs an end's stress too.
        for on_side, (nodes, edge) in zip(with_ends, self._beside, strict=True):
            at_end = self.allowance[nodes] > 0
            stress[nodes[at_end]] = on_side[edge[at_end]]

    def _ends(self, blade: Blade) -> Array:
        """The factor on Lévy's stress at each node, which is more than 1 at each end.

        A corner of the tip with an acute angle θ is a cantilever, whose stress grows as 1/sin²θ by statics.
        """
        mesh, lines, factors = self._mesh, self._lines, np.ones(len(self._mesh.points))
        for node in np.flatnonzero(np.bincount(lines[:, ::2].ravel()) == 1):
            line, cosine = lines[(lines == node).any(axis=1)][0], 0.0
            if mesh.r[node] == blade.tip and mesh.x[line[1]] in (0, 1):
                r, x = blade.tip - STEP * np.array([0, 0.05, 0]), abs(mesh.x[node] - np.array([0, 0, STEP]))
                corner, *sides = blade.point(r, x, 0)
                edge, tip = (side - corner for side in sides)
                cosine = max(edge @ tip / np.linalg.norm(edge) / np.linalg.norm(tip), 0)
            factors[node] = (AT_END + ACUTE * cosine) / (1 - cosine**2)
        return factors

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
        """E times the strain along the edge; NaN at the nodes that are not on it."""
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
