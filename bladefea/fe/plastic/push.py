"""Push a blade sideways at one radius until its tip has moved a given distance."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from bladefea._types import Array, Progress, Side
from bladefea.blade.shape import Blade
from bladefea.fe.element import mapped
from bladefea.fe.linear.factor import Factor
from bladefea.fe.linear.loads import Spot
from bladefea.fe.linear.stiffness import stiffness
from bladefea.fe.mesh.borders import lay_out
from bladefea.fe.mesh.mesher import Plan, build, first_sizes
from bladefea.fe.mesh.solid import Solid
from bladefea.fe.plastic.body import Body
from bladefea.fe.plastic.material import Metal
from bladefea.fe.plastic.path import Step, follow

PATCH_RADIUS = 0.1  # of D


@dataclass(frozen=True)
class Fineness:
    size: float  # of the element edges, over D
    layers: int


@dataclass(frozen=True, eq=False)
class Rig:
    """A meshed and clamped blade, and how it is to be pushed."""

    blade: Blade
    metal: Metal
    mesh: Solid
    r: float  # r/R of the load
    direction: Array  # (3,) of a load on the face; one on the back acts the other way
    limit: float  # m: a push ends when the tip has moved so far,
    travel: float  # or the load so far, since the blade may give way under it and leave the tip behind

    @cached_property
    def tip(self) -> int:
        """The node nearest to the middle of the tip's section."""
        return int(np.linalg.norm(self.mesh.points - self.blade.point(self.blade.tip, 0.5, 0), axis=1).argmin())

    def reach(self, load: Array, displacement: Array) -> float:
        """The progress of a push, from 0 to 1."""
        tip = np.linalg.norm(displacement[self.tip])
        return float(max(tip / self.limit, (load * displacement).sum() / self.travel))


@dataclass(frozen=True, eq=False)
class Push:
    """A path, from rest to just beyond the limit."""

    rig: Rig
    load: Array  # (nodes, 3), 1 kN in all
    steps: tuple[Step, ...]

    @property
    def deflections(self) -> Array:
        """The tip's deflections, in m."""
        return np.linalg.norm([step.displacement[self.rig.tip] for step in self.steps], axis=1)

    @property
    def forces(self) -> Array:
        return np.array([step.force for step in self.steps])

    @property
    def torques(self) -> Array:
        """The size of the load's moment about the spindle axis, on the bent blade, in kNm."""
        points = self.rig.mesh.points
        return self.forces * np.abs([np.cross(points + s.displacement, self.load)[:, 2].sum() for s in self.steps])

    def greatest(self, values: Array) -> float:
        """The greatest of some values at the steps, up to the limit itself."""
        reach = [self.rig.reach(self.load, step.displacement) for step in self.steps[-2:]]
        return float(max(values[:-1].max(), np.interp(1, reach, values[-2:])))

    @property
    def hinge_radius(self) -> float | None:
        """The r/R that halves the volume integral of the last plastic strain; None if there is none."""
        mesh, strain = self.rig.mesh, self.steps[-1].plastic_strain
        if not strain.any():
            return None
        amounts = mapped(mesh.points, mesh.cells).volumes.sum(axis=1) * strain[mesh.cells].mean(axis=1)
        return float(np.quantile(mesh.r[mesh.cells].mean(axis=1), 0.5, weights=amounts, method="inverted_cdf"))


def set_up(blade: Blade, metal: Metal, r: float, x: float, limit: float, fineness: Fineness) -> Rig:
    """The load's direction is that in which the elastic blade deflects most, when it is pushed at (r/R, x/c)."""
    plan = Plan(first_sizes(blade, fineness.size * blade.diameter), fineness.layers, fineness.layers)
    mesh = build(blade, lay_out(blade, [], []), plan)
    if blade.fillet:  # the part inside the hub could form a hinge that the real hub prevents
        mesh = replace(mesh, clamped=mesh.r <= blade.hub)
    shares = _shares(blade, mesh, r, x, "face")
    factor = Factor(stiffness(mapped(mesh.points, mesh.cells), metal.elastic), mesh.fixed)
    compliance = shares @ factor.solve(shares[:, None] * np.eye(3)[:, None])
    weakest = np.linalg.eigh(compliance)[1][:, -1]
    return Rig(blade, metal, mesh, r, weakest * np.sign(weakest @ blade.normal), limit, 2 * limit)


def push(rig: Rig, x: float, side: Side, progress: Progress | None = None) -> Push:
    mesh = rig.mesh
    load = np.outer(_shares(rig.blade, mesh, rig.r, x, side), rig.direction if side == "face" else -rig.direction)
    gauge, steps = partial(rig.reach, load), []
    for step in follow(Body(mesh.points, mesh.cells, rig.metal), mesh.fixed, load, gauge):
        steps.append(step)
        if progress:
            progress(f"{min(gauge(step.displacement), 1):.0%} of the way, {step.force:,.0f} kN")
    return Push(rig, load, tuple(steps))


def patch_radius(blade: Blade, r: float, x: float) -> float:
    """The patch's radius in m. Near an edge it shrinks, so that little of the patch lies off the blade."""
    return min(PATCH_RADIUS * blade.diameter, 2 * min(x, 1 - x) * float(blade.chord(r)))


def _shares(blade: Blade, mesh: Solid, r: float, x: float, side: Side) -> Array:
    """Each node's share of a load on the patch."""
    shares = Spot(r, x, side, patch_radius(blade, r, x)).apply(blade, mesh).forces @ blade.normal
    return shares / shares.sum()
