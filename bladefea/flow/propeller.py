"""An open propeller in steady, uniform inflow, as a vortex lattice. Lengths are in D, and velocities in nD."""

import math
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
from scipy.interpolate import make_interp_spline

from bladefea._types import KN_PER_MPA_M2, Array
from bladefea.blade.shape import Blade
from bladefea.flow.lattice import Copy, Lattice, LatticeFlow, stations
from bladefea.flow.loading import (
    COLUMNS,
    ROWS,
    Loading,
    Skin,
    about_shaft,
    about_spindle,
    centres,
    radius_at,
)

PANELS = 40, 8  # along the radius and along the chord
SHAPE_PANELS = 20, 6  # which suffice for a diagram, or for a load whose size is stated
# The angles of a trailing vortex's nodes behind the edge: steps from 0.5° to 20°, over three turns.
WAKE = np.radians(np.cumsum([0, *np.minimum(0.5 * 1.3 ** np.arange(66), 20)]))
LEAST_PITCH = 0.05  # of the wake; with less it would stay in the propeller's plane
FRICTION = 0.0036  # C_F by the ITTC's 1978 method, both for a model at Re = 2e6 and for a ship's chord of 1.5 m
BOUNDARY_LAYER = 1.9454  # it takes this times (t/c)(f/c) off a section's angle of attack (Kerwin and Lee)
# Thin sections stall at about this lift coefficient, and a wide blade at about this angle to the inflow at 0.7R.
# The Wageningen series, with which the method is compared, reaches 1.03 and 32.5°.
STALL_LIFT, STALL_ANGLE = 1.1, np.radians(35)
UNSETTLED = 0.1, 0.02  # the share of K_T, and a K_T besides, by which the two lattices may differ


@dataclass(frozen=True)
class OpenWater:
    """The flow at one advance ratio."""

    loading: Loading  # for ρn²D² = 1 MPa
    thrust: float  # K_T
    torque: float  # K_Q
    fault: str  # why the method does not hold here; empty where it does


class Propeller:
    """The lattice of a propeller whose blades are turned by `turn` radians, towards a greater pitch."""

    def __init__(self, blade: Blade, blades: int, turn: float = 0.0, panels: tuple[int, int] = PANELS) -> None:
        self.blade, self.blades, self.turn, self._skin = blade, blades, turn, Skin(blade)
        self._fine, self._coarse = self._lay(*panels), self._lay(panels[0] // 2, panels[1])

    def _lay(self, strips: int, panels: int) -> Lattice:
        """The mean surface of a right-handed blade, with the other blades and their images in the hub."""
        blade, x = self.blade, stations(panels)
        r = radius_at(blade, np.linspace(0, 1, 2 * strips + 1))[:, None]  # a line, a strip's control points, a line
        back, face = blade.ordinates(r, x)
        middle, thickness = (back + face) / 2, back - face
        camber = _without_edges(middle, x)
        loss = BOUNDARY_LAYER * thickness.max(axis=1) * (camber.max(axis=1) + camber.min(axis=1))
        middle += loss[:, None] / blade.chord(r) * (x - 0.5)
        surface = about_spindle(blade.place(r, x, middle) * [1, blade.mirror, 1], self.turn) / blade.diameter
        nodes = _on_cylinders(surface)[::2]
        angles = 2 * np.pi * np.arange(self.blades) / self.blades
        copies = [Copy(partial(about_shaft, angle=angle)) for angle in angles]
        copies += [Copy(partial(_in_hub, blade.hub / 2, angle), -1) for angle in angles]
        across = ((r[1::2] - r[:-1:2]) / np.diff(r[::2], axis=0))[:, 0]
        return Lattice(nodes, across, _without_edges(thickness, x)[1::2] / blade.diameter, copies, walled=True)

    def at(self, advance: float) -> OpenWater:
        pitch = self._wake_pitch(advance)
        # Curved vortices leave an error that goes as the strips' width, which Richardson's extrapolation takes out.
        (fine, lift), (coarse, _) = (self._loading(lattice, advance, pitch) for lattice in (self._fine, self._coarse))
        loading = Loading.of(2 * fine.pressure - coarse.pressure, 2 * np.array(fine.shear) - coarse.shear)
        found, scale = self._skin.resultants(loading, self.turn), self.blades / KN_PER_MPA_M2 / self.blade.diameter**2
        thrust, torque = scale * found.thrust, scale * found.torque / self.blade.diameter
        inner, outer = self.blade.pitch_angle(np.array([0.7, 0.95])) + self.turn
        attack, change = inner - math.atan(advance / (0.7 * np.pi)), abs(thrust - self._rough_thrust(advance, pitch))
        faults = {
            "the flow is reversed": advance < 0 or outer <= 0,
            f"the blade would stall, since it meets the inflow at {math.degrees(attack):.0f}°": attack > STALL_ANGLE,
            "the water would drive the shaft": torque <= 0,
            "the blade gives no thrust, and the water is about to drive the shaft": thrust <= 0,
            "the wake would stay in the propeller's plane": pitch <= LEAST_PITCH,
            f"the blade would stall, at a lift coefficient of {lift:.2f}": lift > STALL_LIFT,
            "the thrust does not settle as the panels get finer": not change <= UNSETTLED[0] * thrust + UNSETTLED[1],
        }
        return OpenWater(loading, thrust, torque, next((text for text, holds in faults.items() if holds), ""))

    def _loading(self, lattice: Lattice, advance: float, pitch: float) -> tuple[Loading, float]:
        """The loading, and the lift coefficient of the whole blade."""
        flow, skin = _solved(lattice, advance, pitch), self._skin
        strips, panels = flow.circulation.shape

        # A vortex's force is the load per unit of the grid's two coordinates, which is smooth and ends at zero.
        load = np.pad(flow.forces * strips * panels, ((0, 0), (0, 1)))
        load = _on_grid(load, np.r_[centres(panels), 1]) * self.blade.diameter**2 / (ROWS * COLUMNS)
        areas = np.linalg.norm(skin.outward[0] - skin.outward[1], axis=-1) / 2  # of the mean surface
        jump = load / areas
        speed, undisturbed = (
            _on_grid(np.linalg.norm(velocity, axis=-1)[:, :-1], np.arange(1, panels) / panels)
            for velocity in (flow.velocity, _onset(advance, lattice.control))
        )
        # Bernoulli's equation, on the slower side, where the water can do no more than stop.
        head = undisturbed**2 / 2
        shared = head - np.maximum(speed - abs(jump) / speed / 2, 0) ** 2 / 2 - abs(jump) / 2
        shared = np.array([shared, shared]) - np.average(shared, weights=areas)

        # A section's C_D is 2 C_F (1 + 2 t/c). The pressure that its sides share adds none (d'Alembert).
        widths = self.blade.chord(skin.r) + 2 * self.blade.thickness(skin.r)
        drag = 2 * FRICTION * widths * np.diff(skin.r_lines) * self.blade.radius * head.mean(axis=1)
        shear = drag / skin.areas.sum(axis=(0, 2)) - skin.as_shear(shared)
        return skin.loading(shared + np.array([-jump, jump]) / 2, shear), float(load.sum() / (head * areas).sum())

    def _rough_thrust(self, advance: float, pitch: float) -> float:
        forces = _solved(self._coarse, advance, pitch).forces
        return self.blades * float((forces * self._coarse.normals[:, 1::2, 0]).sum())

    def _wake_pitch(self, advance: float) -> float:
        """The wake moves with the water through the disc, whose speed follows from the thrust by momentum theory."""
        from scipy.optimize import root_scalar

        def excess(pitch: float) -> float:
            squared = advance**2 + 8 * self._rough_thrust(advance, pitch) / np.pi
            return pitch - (advance + math.sqrt(max(squared, 0))) / 2

        return float(root_scalar(excess, x0=advance + 0.4, x1=advance + 0.1, xtol=2e-3, maxiter=12).root)


@lru_cache(maxsize=32)  # every ice class, and many a design of a sweep, has the same flow
def open_water(blade: Blade, blades: int, turn: float, advance: float, panels: tuple[int, int] = PANELS) -> OpenWater:
    return Propeller(blade, blades, turn, panels).at(advance)


def diagram(blade: Blade, blades: int, turn: float) -> Array:
    """Rows of J, K_T and K_Q, from bollard to about no thrust, where the method holds."""
    propeller = Propeller(blade, blades, turn, SHAPE_PANELS)
    pitch = 0.7 * np.pi * math.tan(min(float(blade.pitch_angle(0.7)) + turn, 1))
    flows = {advance: propeller.at(advance) for advance in np.linspace(0, 1.1 * max(pitch, 0), 12)}
    return np.array([(j, flow.thrust, flow.torque) for j, flow in flows.items() if not flow.fault]).reshape(-1, 3)


def _without_edges(values: Array, x: Array) -> Array:
    """The values measured from the straight line between those at the two edges."""
    return values - values[:, :1] * (1 - x) - values[:, -1:] * x


def _on_cylinders(surface: Array) -> Array:
    """Slide each section of a turned blade along the surface onto the cylinder of its midpoint, to follow the flow."""
    normals = np.cross(np.gradient(surface, axis=1), np.gradient(surface, axis=0))
    radii = np.hypot(surface[..., 1], surface[..., 2])
    outward = surface[..., 1:] / radii[..., None]
    step = radii[:, [radii.shape[1] // 2]] - radii
    slope = -(normals[..., 1:] * outward).sum(axis=-1) / normals[..., 0]
    return surface + step[..., None] * np.concatenate([slope[..., None], outward], axis=-1)


def _in_hub(radius: float, angle: float, points: Array) -> Array:
    """The images of the points in the hub's cylinder."""
    image = about_shaft(points, angle)
    image[..., 1:] *= radius**2 / (image[..., 1:] ** 2).sum(axis=-1, keepdims=True)
    return image


def _onset(advance: float, points: Array) -> Array:
    _, y, z = np.moveaxis(points, -1, 0)
    return np.stack([np.full_like(y, -advance), 2 * np.pi * z, -2 * np.pi * y], axis=-1)


def _solved(lattice: Lattice, advance: float, pitch: float) -> LatticeFlow:
    """Solve the lattice with a wake of helices of this pitch."""
    pitch = max(pitch, LEAST_PITCH)
    wake = about_shaft(lattice.nodes[:, -1:], WAKE)
    wake[..., 0] -= pitch * WAKE / (2 * np.pi)

    def beyond(helices: Array) -> Array:
        """The velocity of the far wake, as that on the axis of solenoids that continue the helices."""
        ends = helices[:, -1]
        return np.outer([-1, 0, 0], (1 + ends[:, 0] / np.linalg.norm(ends, axis=1)) / (2 * pitch))

    return lattice.solve(partial(_onset, advance), wake, beyond)


def _on_grid(values: Array, along: Array) -> Array:
    """Interpolate from (strips, stations) to the cells of a loading. The values are even about both edges."""
    ends = [(1, np.zeros(len(values)))]
    mirrored = np.r_[-along[::-1], along], np.c_[values[:, ::-1], values]
    by_strip = make_interp_spline(*mirrored, axis=1, bc_type=(ends, ends))(np.minimum(centres(COLUMNS), along[-1]))
    return make_interp_spline(centres(len(values)), by_strip, k=1)(centres(ROWS))
