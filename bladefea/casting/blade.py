"""A blade as it is cast: where its solid is held, loaded and judged."""

import base64
import zlib
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bladefea._types import KN_PER_MPA_M2, Array, Indices, Mask
from bladefea.blade.patches import Patch, resultant
from bladefea.blade.shape import Blade
from bladefea.cad.findings import Findings
from bladefea.cad.surface import groups
from bladefea.cad.units import UNITS
from bladefea.casting.mesh import Body, FreeMesh, Sizes
from bladefea.casting.solve import Setup
from bladefea.casting.support import Support, support
from bladefea.errors import AnalysisError
from bladefea.fe.element import VALUES, mapped, surface
from bladefea.fe.linear.loads import Load, Pressure, Spin, Water
from bladefea.fe.linear.stiffness import Elastic
from bladefea.flow.loading import along_chord

LARGEST = 1 / 28  # the largest element size, over the radius
IN_THE_ROOT = 0.4  # element size over the thickness, out to the end of the overlap
GROWTH = 0.4  # of the size, per distance from a seed
OVERLAP = 0.04, 0.14  # r/R beyond the judged region, between which the two models are compared
CORNER_ZONE = 0.05  # root thicknesses
FACING = 0.2  # the cosine to a section's own normal, below which a facet is a blunt edge or the tip's end
WORST_AREA = 0.03  # by which a patch's area on the solid may differ from the blade's


@dataclass(frozen=True)
class CastBlade:
    """The solid, placed in the blade's axes, at the blade's size and with its hand."""

    cad: Findings
    blade: Blade
    material: Elastic
    loads: tuple[tuple[str, Load], ...]
    outermost: float  # r/R out to which it is judged
    support_point: tuple[float, ...] | None = None  # on the face that is held, in the file's axes and units

    @cached_property
    def _mm(self) -> float:
        return UNITS[self.cad.units or "mm"] / UNITS["mm"]

    @cached_property
    def body(self) -> Body:
        solid = self.cad.solid
        assert solid
        try:
            shape = zlib.decompress(base64.b64decode(solid.shape))
        except (zlib.error, ValueError):
            raise AnalysisError("the solid that is stored with the sections is damaged") from None
        axes = np.array(solid.axes) * np.array([[1], [self.blade.mirror], [1]])
        return Body(shape, self._mm * np.array(solid.origin), axes, self.blade.diameter / self.cad.diameter / self._mm)

    def serves(self, other: "CastBlade") -> bool:
        """Whether this is the same model, with the same loads or more."""
        return set(self.loads) >= set(other.loads) and replace(other, loads=self.loads) == self

    def in_file(self, points: Array) -> Array:
        return self.body.drawn(points) / self._mm

    @property
    def corner_zone(self) -> float:
        return CORNER_ZONE * self.blade.root_thickness

    @property
    def overlap(self) -> tuple[float, float]:
        return self.outermost + OVERLAP[0], self.outermost + OVERLAP[1]

    @cached_property
    def first_sizes(self) -> Sizes:
        blade = self.blade
        r, x = np.meshgrid(np.linspace(blade.hub, self.overlap[1], 12), np.linspace(0, 1, 25))
        sizes = IN_THE_ROOT * np.minimum(blade.thickness(r), self.blade.root_thickness)
        return Sizes(blade.point(r, x, 0).reshape(-1, 3), sizes.ravel(), LARGEST * blade.radius, GROWTH)

    def radii(self, points: Array) -> Array:
        return np.hypot(points[..., 1], points[..., 2]) / self.blade.radius

    def place(self, points: Array) -> tuple[Array, Array]:
        """r/R, and x/c on the chord as it is drawn."""
        r, along, _ = self._unwrapped(points)
        return self.radii(points), 0.5 + along / self.blade.chord(r)

    def side(self, point: Array) -> str:
        r, _, height = self._unwrapped(point)
        if self.radii(point) < self.blade.hub:
            return "foot" if self.cad.foot else "hub"
        return (
            "back" if height > np.mean(self.blade.drawn_ordinates(r, np.clip(self.place(point)[1], 0, 1))) else "face"
        )

    def _unwrapped(self, points: Array) -> tuple[Array, Array, Array]:
        """Points outside the blade's span are first moved radially to it."""
        r = self.radii(points)[..., None] + 1e-30
        return self.blade.unwrapped(points * (1 + (np.clip(r, self.blade.hub, self.blade.tip) / r - 1) * [0, 1, 1]))

    def facing(self, points: Array, normals: Array) -> Array:
        """The cosine between unit normals and the direction in which the back of the section there faces."""
        angle = self.blade.pitch_angle(np.clip(self.radii(points), self.blade.hub, self.blade.tip))
        y, z = points[..., 1], points[..., 2]
        round_shaft = self.blade.mirror * (normals[..., 1] * z - normals[..., 2] * y) / (np.hypot(y, z) + 1e-30)
        return normals[..., 0] * np.cos(angle) + round_shaft * np.sin(angle)

    def wanted(self, points: Array, cells: Indices) -> Mask:
        """The other blades of a whole propeller carry no load, and are cut off beyond their roots."""
        centres = points[cells].mean(axis=1)
        outer = self.radii(centres) > self.outermost
        label = groups(len(points), cells[outer][:, [0, 1, 1, 2, 2, 3]].reshape(-1, 2))[cells[:, 0]]
        own = np.linalg.norm(centres - self.blade.point(0.7, 0.5, 0), axis=1).argmin()
        kept = ~outer | (label == label[own])
        # A cell that hangs on by an edge or a corner alone could turn freely.
        sides = np.sort(cells[:, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]], axis=2) @ len(points) ** np.arange(3)
        side = np.unique(sides, return_inverse=True)[1].reshape(-1, 4)
        links = np.column_stack([np.repeat(np.flatnonzero(kept), 4), len(cells) + side[kept].ravel()])
        piece = groups(len(cells) + side.max() + 1, links)[: len(cells)]
        return piece == piece[own]

    def support(self, mesh: FreeMesh) -> Support:
        foot, scale = self.cad.foot, self._mm * self.body.scale
        given = self.support_point or (foot and foot.underside)
        point = self.body.placed(self._mm * np.array(given)) if given else None
        hub = self.blade.sections.rows[0].radius * self.blade.radius
        if foot is None or self.support_point:
            return support(mesh, hub, point)
        return support(mesh, hub, point, scale * (foot.seat or foot.height / 2), seats=bool(foot.seat))

    def setup(self, mesh: FreeMesh) -> Setup:
        held = self.support(mesh)
        pressures = {name: self._pressure(mesh, load.patch) for name, load in self.loads if isinstance(load, Pressure)}
        forces = {name: self._forces(mesh, load) for name, load in self.loads if isinstance(load, Water | Spin)}
        return Setup(held.nodes, held.clear & (self.radii(mesh.points) <= self.outermost), pressures, forces)

    def _on_side(self, mesh: FreeMesh, side: str, inner: float) -> tuple[Indices, Array, Array, Array]:
        """The facets that reach beyond r/R = `inner`; and at many points of each its area on this side, r/R and x/c."""
        facets = np.flatnonzero(self.radii(mesh.points)[mesh.facets].max(axis=1) > inner)
        on = surface(mesh.points, mesh.facets[facets], order=12)
        points, areas = on.at_points(mesh.points), np.linalg.norm(on.areas, axis=2)
        turned = self.facing(points, on.areas / areas[..., None]) * (1 if side == "back" else -1) > FACING
        r, x = self.place(points)
        return facets, areas * np.where(turned, 1, 0) / areas.sum(axis=1, keepdims=True), r, np.clip(x, 0, 1)

    def _pressure(self, mesh: FreeMesh, patch: Patch) -> Array:
        """The pressure for 1 kN along the blade's normal. A facet on the patch's border carries its share."""
        facets, shares, r, x = self._on_side(mesh, patch.side, patch.inner)
        covered = np.zeros(len(mesh.facets))
        covered[facets] = (shares * ((r > patch.inner) & (x >= patch.x_from) & (x <= patch.x_to))).sum(axis=1)
        area = abs(covered @ mesh.skin.areas.sum(axis=1) @ self.blade.normal)
        if not abs((off := area * KN_PER_MPA_M2 * resultant(self.blade, patch).pressure) - 1) <= WORST_AREA:
            raise AnalysisError(
                f"the solid has {off:.0%} of the blade's area on the {patch.side} outside {patch.inner:g}R"
            )
        return covered / area / KN_PER_MPA_M2

    def _forces(self, mesh: FreeMesh, load: Water | Spin) -> Array:
        """The same loads as on the layered mesh, except that the water does not load the judged region.

        It has almost no lever arm there.
        """
        blade, forces = self.blade, np.zeros_like(mesh.points)
        if isinstance(load, Spin):
            arms = VALUES @ mesh.points[mesh.cells] * mapped(mesh.points, mesh.cells).volumes[..., None]
            np.add.at(forces, mesh.cells, VALUES.T @ arms / 1000)
            shaft = np.array([np.cos(load.turn), -blade.mirror * np.sin(load.turn), 0])
            return forces - np.outer(forces @ shaft, shaft)
        on = surface(mesh.points, mesh.facets[self.radii(mesh.points)[mesh.facets].min(axis=1) > self.outermost], 8)
        points, areas = on.at_points(mesh.points), np.linalg.norm(on.areas, axis=2)
        (r, x), facing = self.place(points), self.facing(points, on.areas / areas[..., None])
        (back, face), shear = load.loading.at(blade, r := np.minimum(r, blade.tip), np.clip(x, 0, 1))
        pushes = np.where(facing > 0, back, face)[..., None] * on.areas
        rubs = (shear * areas)[..., None] * along_chord(blade, r, points)
        return on.to_nodes(KN_PER_MPA_M2 * (rubs - pushes), len(forces))
