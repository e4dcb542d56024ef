"""Unit loads, and their nodal forces. Stress is linear in the load, so callers scale the results."""

from dataclasses import dataclass, replace

import numpy as np
from skfem import Basis, ElementTetP2, LinearForm, MeshTet2

from bladefea._types import KN_PER_MPA_M2, Array, Indices, Mask, Side
from bladefea.blade.patches import Patch, resultant
from bladefea.blade.shape import Blade
from bladefea.errors import AnalysisError
from bladefea.fe.element import Surface, surface
from bladefea.fe.mesh.solid import Solid
from bladefea.flow.loading import Loading, along_chord


@dataclass(frozen=True, eq=False)
class Applied:
    forces: Array  # (nodes, 3) kN
    loaded: Mask  # (nodes,)
    pressure: float  # MPa, where the load is a uniform pressure; else 0
    on_surface: Array  # (nodes,) the pressure at each node; NaN where it steps, or the load is of another kind
    tractions: tuple[Surface, Array] | None = None  # the forces (facets, points, 3) at a surface's quadrature points


def _depth(side: Side) -> int:
    return 1 if side == "back" else -1


def _applied(mesh: Solid, on: Surface, forces: Array, pressure: float = 0.0, beside: Indices | None = None) -> Applied:
    """`forces` act at the quadrature points, and `beside` are the facets that lack some of the pressure."""
    acting, nodes = forces.any(axis=(1, 2)), np.arange(len(mesh.points))
    on, forces = replace(on, facets=on.facets[acting], areas=on.areas[acting]), forces[acting]
    loaded = np.isin(nodes, on.facets)
    unknown = loaded if beside is None else loaded & np.isin(nodes, beside)
    on_surface = np.where(unknown, np.nan, loaded * pressure)
    return Applied(on.to_nodes(forces, len(nodes)), loaded, pressure, on_surface, (on, forces))


@dataclass(frozen=True)
class Pressure:
    """Uniform pressure on a patch, whose resultant is 1 kN along the blade's normal n."""

    patch: Patch

    def covers(self, mesh: Solid) -> Mask:
        """Which facets of the patch's side are loaded. The patch's borders are mesh lines."""
        facets, patch = mesh.facets(self.patch.side), self.patch
        r, x = mesh.r[facets].mean(axis=1), mesh.x[facets].mean(axis=1)
        return (r > patch.inner) & (x > patch.x_from) & (x < patch.x_to)

    def shares(self, blade: Blade, mesh: Solid) -> Array:
        """The loaded share of each facet's area."""
        if not self.patch.as_approved:
            return self.covers(mesh).astype(float)
        on, within = self._across_facets(blade, mesh)
        return np.average(within, axis=1, weights=np.linalg.norm(on.areas, axis=2))

    def _across_facets(self, blade: Blade, mesh: Solid) -> tuple[Surface, Mask]:
        """A repair can leave a patch's borders off the mesh lines, so the load uses close quadrature points."""
        on = surface(mesh.points, mesh.facets(self.patch.side), order=10)
        r, x = on.at_points(mesh.r), on.at_points(mesh.x)
        first, last = self.patch.borders(blade, np.clip(r, self.patch.inner, blade.tip))
        outside = mesh.r[on.facets].mean(axis=1, keepdims=True) > self.patch.inner
        return on, outside & ((x > first) | (first == 0)) & ((x < last) | (last == 1))

    def apply(self, blade: Blade, mesh: Solid) -> Applied:
        facets = mesh.facets(self.patch.side)
        if self.patch.as_approved:
            on, within = self._across_facets(blade, mesh)
            covered, pushed = within.all(axis=1), on.areas * within[..., None]
        else:
            covered = self.covers(mesh)
            on = surface(mesh.points, facets[covered])
            pushed = on.areas
        area = abs(pushed.sum(axis=(0, 1)) @ blade.normal)
        pressure = float(1 / area / KN_PER_MPA_M2)
        if abs(pressure / resultant(blade, self.patch).pressure - 1) > 0.02 and not self.patch.as_approved:
            raise AnalysisError(f"the mesh is too coarse to match the area of {self.patch} within 2 %; lower mesh.size")
        return _applied(mesh, on, -pushed / area, pressure, facets[~covered])


@dataclass(frozen=True)
class Spot:
    """1 kN along n, pushing on `side`: a bell-shaped traction of this radius (m), centred on a point.

    Near an edge, the part of the bell that is left is tilted so that its centre stays on the point.
    """

    r: float
    x: float
    side: Side
    radius: float

    def apply(self, blade: Blade, mesh: Solid) -> Applied:
        on = surface(mesh.points, mesh.facets(self.side), order=8)
        offset = on.at_points(mesh.points) - blade.point(self.r, self.x, _depth(self.side))
        bell = np.maximum(1 - (offset**2).sum(axis=2) / self.radius**2, 0) ** 2 * np.linalg.norm(on.areas, axis=2)
        across = np.linalg.svd(blade.normal[None])[2][1:]
        basis = np.concatenate([np.ones_like(bell)[..., None], offset @ across.T / self.radius], axis=2)
        share = bell * (basis @ np.linalg.solve(np.einsum("fq,fqi,fqj->ij", bell, basis, basis), [1, 0, 0]))
        return _applied(mesh, on, -_depth(self.side) * share[..., None] * blade.normal)


@dataclass(frozen=True)
class EdgePressure:
    """1 MPa on the `area` (m²) of one side that lies nearest to a point, usually a point of the edge or tip."""

    r: float
    x: float
    side: Side
    area: float

    def apply(self, blade: Blade, mesh: Solid) -> Applied:
        on = surface(mesh.points, mesh.facets(self.side), order=10)
        distance = np.linalg.norm(on.at_points(mesh.points) - blade.point(self.r, self.x, _depth(self.side)), axis=2)
        nearest = np.argsort(distance, axis=None)
        areas = np.linalg.norm(on.areas, axis=2).ravel()[nearest]
        share = np.empty_like(distance)
        share.flat[nearest] = np.clip((self.area - np.cumsum(areas)) / areas + 1, 0, 1)
        return _applied(mesh, on, -KN_PER_MPA_M2 * share[..., None] * on.areas, 1.0, on.facets[share.min(axis=1) < 1])


@dataclass(frozen=True)
class Water:
    """The pressure and the shear of a flow, on both sides from the hub outward. It is not a unit load."""

    loading: Loading

    def apply(self, blade: Blade, mesh: Solid) -> Applied:
        sides = [
            facets[mesh.r[facets].mean(axis=1) > blade.hub] for facets in (mesh.facets("back"), mesh.facets("face"))
        ]
        on = surface(mesh.points, np.vstack(sides), order=8)
        r = on.at_points(mesh.r)
        (back, face), shear = self.loading.at(blade, r, on.at_points(mesh.x))
        pressure = np.vstack([back[: len(sides[0])], face[len(sides[0]) :]])
        pressure *= blade.approved.chord(r) / blade.chord(r)  # a section that is ground shorter bears no less
        rubbing = shear * np.linalg.norm(on.areas, axis=2)
        forces = rubbing[..., None] * along_chord(blade, r, on.at_points(mesh.points)) - pressure[..., None] * on.areas
        applied = _applied(mesh, on, KN_PER_MPA_M2 * forces)
        (back, face), _ = self.loading.at(blade, mesh.r, mesh.x)
        return replace(applied, on_surface=(back + face + np.sign(mesh.depth) * (back - face)) / 2 * applied.loaded)


@dataclass(frozen=True)
class Spin:
    """The centrifugal load for density × ω² = 1 kg/m³ × (rad/s)², with the blade turned towards a greater pitch."""

    turn: float = 0.0

    def apply(self, blade: Blade, mesh: Solid) -> Applied:
        theirs = MeshTet2(np.ascontiguousarray(mesh.points.T), np.ascontiguousarray(mesh.cells.T))
        basis, newtons = Basis(theirs, ElementTetP2(), intorder=2), np.zeros_like(mesh.points)
        for axis in range(3):
            moment = LinearForm(lambda v, at, axis=axis: at.x[axis] * v).assemble(basis)
            newtons[mesh.cells.T, axis] = moment[basis.element_dofs]
        shaft = np.array([np.cos(self.turn), -blade.mirror * np.sin(self.turn), 0])  # in the blade's own axes
        newtons -= np.outer(newtons @ shaft, shaft)
        return Applied(newtons / 1000, np.full(len(newtons), True), 0.0, np.full(len(newtons), np.nan))


Load = Pressure | Spot | EdgePressure | Water | Spin
