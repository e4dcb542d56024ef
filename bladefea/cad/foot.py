"""A bolted blade's foot: its flat underside shows the spindle axis, and the curve of its top shows the shaft."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bladefea._types import Array, Indices, Mask
from bladefea.cad.rounds import across
from bladefea.cad.surface import Surface

FLATS = 40  # this many of the largest flat faces are examined
ROUND = 2e-3  # the misfit of a circle that rounded coordinates explain, over its radius
PARALLEL = 0.9999  # the cosine between two directions that are drawn alike
REACH = 2.0  # in foot radii: the least distance that a blade reaches from the foot's underside
MAIN = 0.4  # of the largest flat's area: the underside has at least this, and a spigot's end less
WIDEST_RECESS = 3.0  # hole radii; a wider flat round a hole is the flange itself
TRIALS, TRIAL_FACETS = 1500, 4  # of the random search for the top
ON_TOP = 2e-4  # foot radii within which a point lies on the top
LEAST_TOP = 0.05  # of the underside's area
ISOTROPIC = 0.02  # by which a sphere's two curvatures may differ


@dataclass(frozen=True, eq=False)
class Circle:
    centre: Array  # (2,) in a plane
    radius: float


@dataclass(frozen=True, eq=False)
class Top:
    """The part of the hub's outer surface that a foot carries: a cylinder, cone or sphere about the shaft."""

    depth: float  # of the shaft below the underside
    radius: float  # at the spindle axis
    direction: Array | None  # of the shaft; a sphere shows none
    facets: Indices


@dataclass(frozen=True, eq=False)
class Recess:
    radius: float
    seat: float  # its height over the underside
    facets: Indices


@dataclass(frozen=True, eq=False)
class Foot:
    """Lengths are in the file's units."""

    surface: Surface
    underside: Indices  # its facets
    centre: Array  # of the underside
    axis: Array  # outward along the spindle
    radius: float
    holes: tuple[Circle, ...]  # about the centre, in the plane of `across(axis)`

    @cached_property
    def _corners(self) -> Array:
        """(facets, 3, 3): the height over the underside, and the place in its plane."""
        axes = np.array([self.axis, *across(self.axis)])
        return ((self.surface.points - self.centre) @ axes.T)[self.surface.triangles]

    @cached_property
    def _near(self) -> Mask:
        """The facets above the underside and within its rim."""
        height, aside = self._corners[..., 0], np.linalg.norm(self._corners[..., 1:], axis=2)
        above = (height.min(axis=1) > ROUND * self.radius) & (height.max(axis=1) < REACH * self.radius)
        return above & (aside.max(axis=1) < (1 + ROUND) * self.radius)

    @cached_property
    def _level(self) -> Mask:
        return self._near & (np.abs(self.surface.normals @ self.axis) > PARALLEL)

    @cached_property
    def recesses(self) -> tuple[Recess, ...]:
        """The facets of the seat, the wall and any ceiling round each hole that ends in a seat."""
        found, height, patch = [], self._corners[..., 0], self.surface.flat_patches
        for hole in self.holes:
            off = np.linalg.norm(self._corners[..., 1:] - hole.centre, axis=2)
            at_hole = np.flatnonzero(self._level & (np.abs(off / hole.radius - 1) < ROUND).any(axis=1))
            if not len(at_hole):
                continue
            seat = patch == patch[at_hole[height[at_hole, 0].argmin()]]
            if (radius := off[seat].max()) < WIDEST_RECESS * hole.radius and radius > (1 + ROUND) * hole.radius:
                wall = (np.abs(off / radius - 1) < ROUND).all(axis=1) & (height.max(axis=1) < REACH * self.radius)
                within = (off < (1 + ROUND) * radius).all(axis=1) & self._level
                found.append(Recess(float(radius), float(height[seat].mean()), np.flatnonzero(wall | within)))
        return tuple(found)

    @cached_property
    def recessed(self) -> Mask:
        mask = np.zeros(len(self._corners), bool)
        for recess in self.recesses:
            mask[recess.facets] = True
        return mask

    @property
    def bolt_circle(self) -> float | None:
        """The radius of the bolt circle, which is that of the outermost holes."""
        return max((float(np.linalg.norm(hole.centre)) for hole in self.holes), default=None) or None

    @cached_property
    def on_top(self) -> Mask:
        """The facets of the top, whether it is curved or flat."""
        mask = self._level & ~self.recessed
        if self.top:
            mask[self.top.facets] = True
        return mask

    @property
    def flat_top(self) -> float:
        """The height above the underside of the lowest flat outside the recesses; infinite if there is none."""
        return float(self._corners[self._level & ~self.recessed, :, 0].min(initial=np.inf))

    @cached_property
    def top(self) -> Top | None:
        """The quadric h² + a u² + b u v + c v² + d h + e u + f v + g = 0 on which most area lies (RANSAC).

        One of revolution about a line across the spindle axis has the curvature of h² in one direction of (u, v).
        """
        upward = np.abs(self.surface.normals @ self.axis) > 0.5
        if len(facets := np.flatnonzero(self._near & upward & ~self.recessed)) < TRIAL_FACETS:
            return None
        h, u, v = np.moveaxis(self._corners[facets] / self.radius, -1, 0)
        terms, areas = np.stack([u * u, u * v, v * v, h, u, v, h**0], axis=-1), self.surface.areas[facets]
        random = np.random.default_rng(0)
        drawn, scored = (random.choice(len(facets), n, p=areas / areas.sum()) for n in ((TRIALS, TRIAL_FACETS), 500))
        fits = (np.linalg.pinv(terms[drawn].reshape(TRIALS, -1, 7)) @ -(h[drawn] ** 2).reshape(TRIALS, -1, 1))[..., 0]

        def lie_on(fit: Array, among: Indices | slice) -> Mask:
            """Which facets lie on each fit, as (facets, fits)."""
            slope = np.abs(2 * h[among, :, None] + fit[:, 3])
            return (np.abs(terms[among] @ fit.T + h[among, :, None] ** 2) < ON_TOP * slope).all(axis=1)

        fits = fits[np.abs(np.linalg.eigvalsh(_curvatures(fits)) - 1).min(axis=1) < ISOTROPIC]
        if not len(fits):
            return None
        on = lie_on(fits[[lie_on(fits, scored).sum(axis=0).argmax()]], slice(None))[:, 0]
        if areas[on].sum() < LEAST_TOP * self.surface.areas[self.underside].sum():
            return None
        fit = np.linalg.lstsq(terms[on].reshape(-1, 7), -(h[on] ** 2).ravel())[0]
        curvatures, directions = np.linalg.eigh(_curvatures(fit))
        off = np.abs(curvatures - 1)
        if off.min() > ISOTROPIC or (squared := fit[3] ** 2 / 4 - fit[6]) <= 0:
            return None
        direction = directions[:, off.argmax()] @ across(self.axis) if off.max() > ISOTROPIC else None
        return Top(float(fit[3] / 2 * self.radius), float(np.sqrt(squared) * self.radius), direction, facets[on])


def _curvatures(fits: Array) -> Array:
    return fits[..., [[0, 1], [1, 2]]] * [[1, 0.5], [0.5, 1]]


def feet(surface: Surface) -> list[Foot]:
    """The possible feet, the largest first. Of several flats across one spindle axis, the lowest main one counts."""
    found = [foot for flat in surface.flats(FLATS) if (foot := _foot_on(surface, flat))]

    def above(one: Foot, other: Foot) -> bool:
        apart = one.centre - other.centre
        aligned = one.axis @ other.axis > PARALLEL and np.linalg.norm(np.cross(apart, other.axis)) < other.radius
        areas = (surface.areas[foot.underside].sum() for foot in (one, other))
        ratio = next(areas) / next(areas)
        return bool(aligned and one is not other and (ratio < MAIN or (apart @ other.axis > 0 and ratio < 1 / MAIN)))

    return [one for one in found if not any(above(one, other) for other in found)]


def _foot_on(surface: Surface, flat: Indices) -> Foot | None:
    """A foot is round, or has its bolts on a circle. Its own body also reaches far out from it on one side."""
    normal = surface.normals[flat[surface.areas[flat].argmax()]]
    origin = surface.points[surface.triangles[flat[0], 0]]
    heights = (surface.points[surface.triangles[surface.bodies == surface.bodies[flat[0]]]] - origin) @ normal
    axis = normal * np.sign(heights.max() + heights.min() or 1)
    loops = sorted(_in_plane(surface, flat, origin, axis), key=lambda loop: -np.ptp(loop, axis=0).max())
    if not loops:
        return None
    holes = [hole for loop in loops[1:] if (hole := _circle(loop, 6))]
    size = np.median([hole.radius for hole in holes]) if holes else 0
    bolts = [hole for hole in holes if abs(hole.radius / size - 1) < 10 * ROUND]
    middle = _circle(loops[0], 8) or _circle(np.array([hole.centre for hole in bolts]), 4)
    if middle is None:
        return None
    radius = float(np.linalg.norm(loops[0] - middle.centre, axis=1).max())
    if np.abs(heights).max() < REACH * radius:
        return None
    about = tuple(Circle(hole.centre - middle.centre, hole.radius) for hole in holes)
    off_centre = tuple(hole for hole in about if np.linalg.norm(hole.centre) > hole.radius)
    return Foot(surface, flat, origin + middle.centre @ across(axis), axis, radius, off_centre)


def _in_plane(surface: Surface, flat: Indices, origin: Array, axis: Array) -> Iterator[Array]:
    for loop in surface.borders(flat):
        yield (loop - origin) @ across(axis).T


def _circle(points: Array, fewest: int) -> Circle | None:
    """The circle on which the points (n, 2) lie, if they do."""
    if len(points) < fewest:
        return None
    arms = points - points.mean(axis=0)
    centre = np.linalg.lstsq(2 * arms, (arms**2).sum(axis=1))[0]
    distances = np.linalg.norm(arms - centre, axis=1)
    if np.ptp(distances) > 2 * ROUND * distances.mean() or np.linalg.norm(centre) > distances.mean():
        return None
    return Circle(centre + points.mean(axis=0), float(distances.mean()))
