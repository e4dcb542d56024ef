"""Cuts a surface by cylinders about a shaft. Lengths are fractions of the greatest radius R."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from bladefea._types import Array, Indices, Mask
from bladefea.cad.foot import Foot
from bladefea.cad.rounds import across
from bladefea.cad.surface import Surface, groups

# the longest side of a facet, seen along the shaft, that is cut as it is; a longer one meets a cylinder on a curve
LONGEST = 0.02
GAP = 0.012  # the widest gap between loose faces that still make one outline
ALONG = 0.96  # the radial part of the normal of a facet that lies along the cylinder, within 16°
MOST_PIECES = 64  # of one cut; any further pieces are fragments
RING = np.radians(20)  # an outline that leaves a smaller gap than this goes all round the shaft


@dataclass(frozen=True, eq=False)
class Outline:
    """One connected piece of a cut, unwrapped, as segments in no order."""

    r: float
    ends: Array  # (segments, 2, 2): the arc r θ and the axial place x of both ends
    sag: Array  # of each segment's facet
    on_hub: Mask  # whether its facet lies along the cylinder, or on a foot's top
    ring: bool
    recessed: Mask  # whether it lies in a bolt's recess, and so is no part of the blade's own shape
    facet: int  # any of those that it crosses

    @cached_property
    def lengths(self) -> Array:
        return np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1)

    def mean(self, values: Array | Mask) -> Array:
        """The mean along the outline."""
        return self.lengths @ values / self.lengths.sum()

    @cached_property
    def centre(self) -> Array:
        """θ and x of the outline's centre."""
        return self.mean(self.ends.mean(axis=1)) / [self.r, 1]

    def near(self, theta: float) -> "Outline":
        """This outline, moved by whole turns to lie within half a turn of θ."""
        turns = np.round((theta - self.centre[0]) / (2 * np.pi))
        return replace(self, ends=self.ends + np.array([2 * np.pi * self.r * turns, 0]))

    def scaled(self, arc: float, x: float) -> "Outline":
        return replace(self, ends=self.ends * [arc, x])


class Cutter:
    """A surface in the frame of a shaft: x along it, and θ from z towards y."""

    def __init__(self, surface: Surface, point: Array, direction: Array, foot: Foot | None = None) -> None:
        self.surface, self.point, self.direction = surface, point, direction
        none: Mask = np.zeros(len(surface.triangles), bool)
        self._on_top, self._recessed = foot.on_top if foot else none, foot.recessed if foot else none
        self.axes = np.array([direction, *across(direction)])
        points = (surface.points - point) @ self.axes.T
        radii = np.hypot(points[:, 1], points[:, 2])
        self.radius = float(radii.max())  # R, in the file's units
        self._points = points / self.radius
        a, b, c = (radii / self.radius)[surface.triangles.T]
        self._outer = np.maximum(np.maximum(a, b), c)
        a, b, c = (self._points[:, 1] + 1j * self._points[:, 2])[surface.triangles.T]
        self._inner = self._outer - np.maximum(np.maximum(abs(a - b), abs(b - c)), abs(c - a))  # or further out

    def place(self, points: Array) -> Array:
        """r, θ and x of points (..., 3) in the file's axes."""
        x, y, z = np.moveaxis((points - self.point) @ self.axes.T / self.radius, -1, 0)
        return np.array([np.hypot(y, z), np.arctan2(y, z), x])

    def cut(self, r: float) -> list[Outline]:
        """The outlines on the cylinder, longest first."""
        facets = np.flatnonzero((self._inner <= r) & (self._outer > r))
        corners, facets = _split(self._points[self.surface.triangles[facets]], facets, r)
        start, end, crossed = _crossed_sides(corners, np.hypot(corners[..., 1], corners[..., 2]) > r)
        if not len(crossed):
            return []
        # Where |start + t step| = r, from inside to outside.
        step = end - start
        a, b = (step[..., 1:] ** 2).sum(axis=2), (start * step)[..., 1:].sum(axis=2)
        c = (start[..., 1:] ** 2).sum(axis=2) - r**2
        ends = start + step * ((np.sqrt(np.maximum(b**2 - a * c, 0)) - b) / a)[..., None]
        facets = facets[crossed]
        radial = np.abs(((self.surface.normals[facets] @ self.axes[1:].T) * ends[:, 0, 1:]).sum(axis=1)) / r
        sag, label = self.surface.sag[facets] / self.radius, _pieces(ends)
        pieces = (label == one for one in np.argsort(-np.bincount(label))[:MOST_PIECES])
        recessed = self._recessed[facets]
        on_hub = ((radial > ALONG) | self._on_top[facets]) & ~recessed
        outlines = [_unwrapped(r, ends[own], sag[own], on_hub[own], recessed[own], facets[own][0]) for own in pieces]
        return sorted((one for one in outlines if one.lengths.sum() > 1e-9), key=lambda one: -one.lengths.sum())

    def ring_radius(self, x: float) -> float:
        """The radius out to which the surface goes all round the shaft in the plane at x; 0 if it does not."""
        beyond = (self._points[:, 0] > x)[self.surface.triangles]
        met = (beyond[:, 0] != beyond[:, 1]) | (beyond[:, 0] != beyond[:, 2])
        start, end, _ = _crossed_sides(self._points[self.surface.triangles[met]], beyond[met])
        ends = start + (end - start) * ((x - start[..., :1]) / (end - start)[..., :1])
        points = (np.linspace([1, 0], [0, 1], 13) @ ends).reshape(-1, 3)
        reach = np.zeros(72)
        sector = (np.arctan2(points[:, 1], points[:, 2]) * len(reach) / (2 * np.pi)) % len(reach)
        np.maximum.at(reach, sector.astype(int) % len(reach), np.hypot(points[:, 1], points[:, 2]))
        return float(reach.min())


def _split(corners: Array, facets: Indices, r: float) -> tuple[Array, Indices]:
    """Halve the facets that may reach the cylinder, until none of those is long."""
    done = []
    while True:
        seen = corners[..., 1] + 1j * corners[..., 2]
        sides, radii = np.abs(seen - seen[:, [1, 2, 0]]), np.abs(seen)
        longest = sides.max(axis=1)
        # No point of a triangle lies further than its longest side over √3 from every corner.
        near = (radii.max(axis=1) > r) & (radii.min(axis=1) ** 2 - longest**2 / 3 <= r**2)
        short, long = near & (longest <= LONGEST), near & (longest > LONGEST)
        done.append((corners[short], facets[short]))
        if not long.any():
            return np.concatenate([one for one, _ in done]), np.concatenate([one for _, one in done])
        order = (sides[long].argmax(axis=1) + np.arange(3)[:, None]) % 3
        a, b, c = corners[np.flatnonzero(long), order]
        corners = np.concatenate([np.stack([end, (a + b) / 2, c], axis=1) for end in (a, b)])
        facets = np.tile(facets[long], 2)


def _crossed_sides(corners: Array, beyond: Mask) -> tuple[Array, Array, Indices]:
    """For each facet that the cylinder cuts: its two crossed sides, from the near end to the far, and its index."""
    facet, side = np.nonzero(beyond != beyond[:, [1, 2, 0]])
    outward = beyond[facet, side]
    start, end = (corners[facet, (side + shift) % 3].reshape(-1, 2, 3) for shift in (outward, ~outward))
    return start, end, facet[::2]


def _pieces(ends: Array) -> Indices:
    """A label for each segment. Connected segments share a label."""
    cells = np.round(ends.reshape(-1, 3) / (GAP / 4))
    _, first, cell = np.unique(cells @ [2.0**24, 2.0**12, 1], return_index=True, return_inverse=True)
    close = KDTree(cells[first]).query_pairs(4, output_type="ndarray")
    return groups(len(first), np.vstack([cell.reshape(-1, 2), close]))[cell[::2]]


def _unwrapped(r: float, ends: Array, sag: Array, on_hub: Mask, recessed: Mask, facet: int) -> Outline:
    theta = np.arctan2(ends[..., 1], ends[..., 2])
    ordered = np.sort(theta.ravel())
    gaps = np.diff(ordered, append=ordered[0] + 2 * np.pi)
    seam = ordered[gaps.argmax()] + gaps.max() / 2
    theta = (theta - seam) % (2 * np.pi) + seam
    return Outline(
        r, np.stack([r * theta, ends[..., 0]], axis=-1), sag, on_hub, bool(gaps.max() < RING), recessed, facet
    )
