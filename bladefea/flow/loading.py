"""The water's load on one blade, on a grid that is the same for every blade, and its resultants."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bladefea._types import KN_PER_MPA_M2, Array
from bladefea.blade.shape import Blade

ROWS, COLUMNS = 40, 48  # cells from the hub to the tip, and from the leading edge to the trailing edge
RIM = 4  # columns at the nose, which are 1.7 % of the chord; and rows at the tip, which are 1.2 % of the span


def drawn(blade: Blade) -> Blade:
    """The blade as its sections give it, with no added fillet, chamfer or repair."""
    return Blade(blade.approved.sections, blade.diameter, blade.hub_diameter, blade.hand)


def radius_at(blade: Blade, span: Array) -> Array:
    """The r/R of `span`, which runs from 0 at the hub to 1. Equal steps lie closer together towards the tip."""
    return blade.hub + (blade.tip - blade.hub) * np.sin(np.pi / 2 * span)


def span_at(blade: Blade, r: Array) -> Array:
    return np.arcsin(np.clip((r - blade.hub) / (blade.tip - blade.hub), 0, 1)) * 2 / np.pi


def station_at(along: Array) -> Array:
    """The x/c of `along`, which runs from 0 to 1. Equal steps lie closer together towards both edges."""
    return (1 - np.cos(np.pi * along)) / 2


def along_at(x: Array) -> Array:
    return np.arccos(np.clip(1 - 2 * x, -1, 1)) / np.pi


def centres(cells: int) -> Array:
    return (np.arange(cells) + 0.5) / cells


def about_shaft(points: Array, angle: Array | float) -> Array:
    """Rotate points from z towards y, which is against the rotation of a right-handed blade."""
    x, y, z = np.moveaxis(points, -1, 0)
    cos, sin = np.cos(angle), np.sin(angle)
    return np.stack(np.broadcast_arrays(x, y * cos + z * sin, z * cos - y * sin), axis=-1)


def about_spindle(vectors: Array, angle: float) -> Array:
    """Rotate vectors in the direction that raises the pitch of a right-handed blade."""
    cos, sin = np.cos(angle), np.sin(angle)
    return vectors @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])


def along_chord(blade: Blade, r: Array, points: Array) -> Array:
    """The unit vector along the pitch helix at points of these r/R, towards the trailing edge."""
    _, y, z = np.moveaxis(points, -1, 0)
    angle = blade.pitch_angle(r)
    round_shaft = blade.mirror * np.cos(angle) / np.hypot(y, z)
    return np.stack(np.broadcast_arrays(-np.sin(angle), round_shaft * z, -round_shaft * y), axis=-1)


@dataclass(frozen=True)
class Loading:
    """The load in MPa at the cells' centres. It is the same on a mirrored or thinned blade."""

    back: tuple[tuple[float, ...], ...]  # the pressure, by row and column
    face: tuple[tuple[float, ...], ...]
    shear: tuple[float, ...]  # by row: on each side, towards the trailing edge

    def __repr__(self) -> str:
        return "<Loading>"

    @staticmethod
    def of(pressure: Array, shear: Array) -> "Loading":
        back, face = (tuple(map(tuple, side)) for side in pressure.tolist())
        return Loading(back, face, tuple(shear.tolist()))

    @cached_property
    def pressure(self) -> Array:
        """The pressure as (back and face, rows, columns)."""
        return np.array([self.back, self.face])

    def scaled(self, factor: float) -> "Loading":
        return Loading.of(factor * self.pressure, factor * np.array(self.shear))

    def at(self, blade: Blade, r: Array, x: Array) -> tuple[Array, Array]:
        """The pressure on the back and on the face (2, ...), and the shear."""
        from scipy.ndimage import map_coordinates

        cell = [span_at(blade, r) * ROWS - 0.5, along_at(x) * COLUMNS - 0.5]
        sides = [map_coordinates(side, cell, order=1, mode="nearest") for side in self.pressure]
        return np.array(sides), np.interp(cell[0], np.arange(ROWS), self.shear)


@dataclass(frozen=True, kw_only=True)
class Fit:
    """How the points from which a loading was mapped lie on the blade. Lengths are in m."""

    points: int  # that were used
    distance: float  # from the surface, as a root mean square
    gap: float  # the greatest, from a place on the blade to a point of the same side


@dataclass(frozen=True)
class Resultants:
    """The resultant forces on one blade."""

    thrust: float  # kN, forward
    torque: float  # kNm, against the rotation ahead
    spindle_torque: float  # kNm, towards a greater pitch
    centre: float  # r/R of the thrust's centre


class Skin:
    """The grid on a blade's back and face. Its arrays are (back and face, rows, columns, ...)."""

    def __init__(self, blade: Blade) -> None:
        self.blade, self.r = blade, radius_at(blade, centres(ROWS))
        self.r_lines = radius_at(blade, np.linspace(0, 1, ROWS + 1))
        self.x_lines = station_at(np.linspace(0, 1, COLUMNS + 1))
        depth = np.array([1, -1])[:, None, None]
        self.corners = c = blade.point(self.r_lines[:, None], self.x_lines, depth)
        self.points = (c[:, :-1, :-1] + c[:, 1:, :-1] + c[:, :-1, 1:] + c[:, 1:, 1:]) / 4
        diagonals = c[:, 1:, 1:] - c[:, :-1, :-1], c[:, 1:, :-1] - c[:, :-1, 1:]
        self.outward = blade.mirror * depth[..., None] * np.cross(*diagonals) / 2  # m²
        self.areas = np.linalg.norm(self.outward, axis=-1)
        self.downstream = along_chord(blade, self.r[:, None], self.points)

    def _on_sides(self, pressure: Array) -> Array:
        """The force of a pressure along the chord, for each row."""
        return -(pressure * (self.outward * self.downstream).sum(axis=-1)).sum(axis=(0, 2))

    def as_shear(self, pressure: Array) -> Array:
        """For each row, the shear with the same force along the chord as this pressure, including blunt edges."""
        edges = np.subtract(*self.blade.ordinates(self.r[:, None], [0.0, 1.0])) * pressure[..., [0, -1]].mean(axis=0)
        on_edges = (edges[:, 0] - edges[:, 1]) * np.diff(self.r_lines) * self.blade.radius
        return (self._on_sides(pressure) + on_edges) / self.areas.sum(axis=(0, 2))

    def loading(self, pressure: Array, drag: Array | float = 0.0) -> Loading:
        """The load on the blade, with the forces of `pressure` and of an additional shear `drag`.

        A uniform pressure bends nothing, so the mean is subtracted. A potential flow has an infinite peak at the nose
        and the tip, so the rim takes its own mean pressure. Shear makes up the change in the force along the chord.
        """
        pressure, rows = pressure - np.average(pressure, weights=self.areas), self.areas.sum(axis=(0, 2))
        eased, widths = pressure.copy(), np.diff(self.x_lines)
        eased[..., :RIM] = np.average(eased[..., :RIM], axis=2, weights=widths[:RIM], keepdims=True)
        eased[:, -RIM:] = np.average(eased[:, -RIM:], axis=1, weights=rows[-RIM:], keepdims=True)
        shear = self.as_shear(pressure) - self._on_sides(eased) / rows + drag
        shear[-RIM:] = np.average(shear[-RIM:], weights=rows[-RIM:])
        return Loading.of(eased, shear)

    def resultants(self, loading: Loading, turn: float = 0.0) -> Resultants:
        """The resultants with the blade turned by `turn` radians about its spindle axis, towards a greater pitch."""
        shear = np.array(loading.shear)[:, None] * self.areas
        forces = KN_PER_MPA_M2 * (shear[..., None] * self.downstream - loading.pressure[..., None] * self.outward)
        forces, points = (about_spindle(v * [1, self.blade.mirror, 1], turn) for v in (forces, self.points))
        thrust, moment = float(forces[..., 0].sum()), np.cross(points, forces).sum(axis=(0, 1, 2))
        centre = (forces[..., 0] * np.hypot(points[..., 1], points[..., 2])).sum() / self.blade.radius / (thrust or 1)
        return Resultants(thrust, -float(moment[0]), float(moment[2]), float(centre))
