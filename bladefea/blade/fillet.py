"""The root fillet: the track of a ball that rolls round the root, touching both the blade and the hub.

Where the ball touches the blade, the fillet leaves it on an arc, in the plane of the blade's normal and the hub's. At a
sharp corner the ball swings round, so the normal sweeps a fan. A compound fillet starts with a larger arc.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from bladefea._types import Array

# The arc's last part is a thin toe, which carries almost no stress. From this slope on, the fillet follows its tangent.
STEEPEST = np.radians(70)
BLEND = 0.2  # of the chord, over which a side's own radius turns into that of the edges
STATIONS, FAN = 181, 64  # of the ball along one side, and round each of its corners
STEP = 1e-6  # of r/R and of x/c, for a tangent


@dataclass(frozen=True)
class RootFillet:
    """Radii to add (m), or the r/R at which a fillet that the sections already include `end`s.

    `face` and `back` touch the hub. A compound fillet has a larger arc too, which leaves the blade at `height` (m).
    """

    face: float = 0.0
    back: float = 0.0
    end: float | None = None
    large_face: float = 0.0
    large_back: float = 0.0
    height: float = 0.0

    @property
    def arcs(self) -> Array:
        """The large and the small radius, each for the back and for the face."""
        small = np.array([self.back, self.face])
        return np.array([np.maximum([self.large_back, self.large_face], small), small])

    @property
    def rise(self) -> float:
        """The height (m) at which the fillet leaves a blade that stands upright on the hub."""
        return max(self.face, self.back, self.height)

    def thickening(self, height: Array) -> Array:
        """The thickness that both sides together add to an upright blade, at these heights (m) above the hub."""
        total = np.zeros_like(height)
        for large, small in self.arcs.T[self.arcs[1] > 0]:
            top = np.clip(self.height, small, large)
            junction = np.arcsin((top - small) / (large - small)) if large > small else 0.0
            on_large = np.arcsin(np.clip((top - height) / large, 0, np.sin(min(junction, STEEPEST))))
            drop = top - large * np.sin(on_large) - height
            slope = np.arcsin(np.clip(np.sin(on_large) + drop / small, np.sin(on_large), np.sin(STEEPEST)))
            straight = np.maximum(drop - small * (np.sin(slope) - np.sin(on_large)), 0) * np.tan(STEEPEST)
            total += large * (1 - np.cos(on_large)) + small * (np.cos(on_large) - np.cos(slope)) + straight
        return total


class Drawn(Protocol):
    """The blade as its sections draw it. The methods are those of `Blade`."""

    radius: float
    hub: float
    root: float

    def chord(self, r: ArrayLike) -> Array: ...
    def drawn_ordinates(self, r: ArrayLike, x: ArrayLike) -> tuple[Array, Array]: ...
    def wrapped(self, r: ArrayLike, along: ArrayLike, height: ArrayLike) -> Array: ...
    def unwrapped(self, points: Array) -> tuple[Array, Array, Array]: ...


def drawn_radius(blade: Drawn, end: float) -> float:
    """The radius (m) of a fillet that the sections include: that of the tightest ball to touch a side and the hub.

    Each side is taken where it has two thirds of its greatest slope, well clear of its thin toe.
    """
    r = np.linspace(blade.hub, end, 201)
    height = (r - blade.hub) * blade.radius
    slopes = np.arctan(np.gradient(np.array(blade.drawn_ordinates(r, 0.4)), height, axis=1) * [[-1], [1]])
    at = [np.flatnonzero(side >= min(side.max() * 2 / 3, side.max()))[-1] for side in slopes]
    radii = height[at] / (1 - np.sin(slopes[[0, 1], at]))
    return float(np.clip(radii.min(), height[-1] / 20, height[-1]))


def _radial(points: Array) -> tuple[Array, Array]:
    """The distance from the shaft, and the direction away from it."""
    distance = np.hypot(points[..., 1], points[..., 2])
    return distance, points * [0, 1, 1] / distance[..., None]


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def _towards(normal: Array, direction: Array) -> Array:
    """The unit vector square to the normal that comes nearest to a direction."""
    return _unit(direction - (direction * normal).sum(axis=-1, keepdims=True) * normal)


@dataclass(frozen=True, eq=False)
class _Arc:
    """Concave arcs. Each leaves `start` in the direction opposite to `up`, and its normal turns towards `up`."""

    start: Array
    normal: Array
    up: Array
    radius: Array

    def normal_at(self, angle: Array) -> Array:
        return np.cos(angle)[..., None] * self.normal + np.sin(angle)[..., None] * self.up

    def point(self, angle: Array) -> Array:
        return np.asarray(self.start + self.radius[..., None] * (self.normal - self.normal_at(angle)))


def _greatest(holds: Callable[[Array], Array], least: Array, span: Array | float, halvings: int) -> Array:
    """By bisection, the greatest value within `span` of `least` for which a condition holds."""
    for halving in range(1, halvings + 1):
        least = least + span / 2**halving * holds(least + span / 2**halving)
    return least


class Track:
    """The ball at each of its stations. The arrays' last two axes are the side (back, face) and the station."""

    def __init__(self, blade: Drawn, fillet: RootFillet) -> None:
        self._blade, self._height = blade, fillet.height
        even = np.linspace(0, np.pi, STATIONS)
        angles = even - 0.4 * np.sin(2 * even)  # closer at a nose, whose normal turns quickly
        self.x = np.pad((1 - np.cos(angles)) / 2, FAN, "edge")
        # Where the sides differ, nothing says what the edges have. The smaller radius is the safe one.
        arcs = fillet.arcs[:, [0, 1] if fillet.arcs.all() else [fillet.arcs[1].argmax()] * 2, None]
        own = np.sin(np.pi / 2 * np.minimum(np.minimum(self.x, 1 - self.x) / BLEND, 1)) ** 2
        self._large, self._small = arcs.min(axis=1, keepdims=True) * (1 - own) + arcs * own
        self.smallest = float(self._small.min())

        self.contact = self._find_contact()  # r/R
        start, normal, climb = self._on_blade(self.contact)
        # Round an edge, the large ball swings about the edge's line, so its arcs follow that line.
        outward = _towards(normal, _radial(start)[1])
        self._first = _Arc(start, normal, _unit(own[:, None] * outward + (1 - own[:, None]) * climb), self._large)
        self._junction = self._find_junction()
        start, normal = self._first.point(self._junction), self._first.normal_at(self._junction)
        outward = _radial(start + self._small[..., None] * normal)[1]
        self._second = _Arc(start, normal, _towards(normal, outward), self._small)
        self._turn = np.maximum(STEEPEST - np.arcsin((normal * outward).sum(axis=-1)), 0)  # of the second arc

    def drawn(self, r: Array) -> tuple[Array, Array]:
        """The stations of the drawn section at r/R, as (..., side, station): their places along and above the pitch
        line.
        """
        height = self._ordinate(r, self.x)
        return np.broadcast_to((self.x - 0.5) * self._blade.chord(r), height.shape), height

    def _ordinate(self, r: Array, x: Array) -> Array:
        return np.where([[True], [False]], *self._blade.drawn_ordinates(r, x))

    def _on_blade(self, r: Array) -> tuple[Array, Array, Array]:
        """Each station's point at r/R, the outward normal there, and the direction to that station further out."""
        blade, (along, height), share = self._blade, self.drawn(r), np.linspace(1, 0, FAN + 1)[:-1]
        before, after = np.maximum(self.x - STEP, 0), np.minimum(self.x + STEP, 1)
        side = np.array([[1], [-1]])
        rise = side * (self._ordinate(r, after) - self._ordinate(r, before))
        angle = np.arctan2((after - before) * blade.chord(r), -rise)  # π at a nose, 0 at a tail
        angle[..., :FAN] += share * (np.pi - angle[..., :FAN])
        angle[..., -FAN:] *= 1 - share[::-1]
        point, reach = blade.wrapped(r, along, height), STEP * blade.radius
        flat = (blade.wrapped(r, along + reach * np.cos(angle), height + reach * side * np.sin(angle)) - point) / reach
        climb = (blade.wrapped(r + STEP, *self.drawn(r + STEP)) - point) / reach
        return point, _unit(flat - (flat * climb).sum(axis=-1, keepdims=True) * _radial(point)[1]), _unit(climb)

    def _covered(self, r: Array) -> Array:
        """Whether the stations at r/R lie under the fillet, so that a ball there would cut into the hub."""
        point, normal, _ = self._on_blade(r)
        hub = self._blade.hub * self._blade.radius
        large, small = (_radial(point + arc[..., None] * normal)[0] < hub + arc for arc in (self._large, self._small))
        steep = (normal * _radial(point)[1]).sum(axis=-1) > np.sin(STEEPEST)
        return np.asarray(small | steep | large & (r * self._blade.radius < hub + self._height))

    def _find_contact(self) -> Array:
        """The outermost r/R that is covered. Even under an overhang, a ball touches below twice its radius."""
        blade, count = self._blade, 8
        step = np.maximum(2 * self._small, self._height) / blade.radius / count
        scanned = self._covered(blade.hub + step * np.arange(count)[:, None, None])
        r = blade.hub + step * (scanned * np.arange(count)[:, None, None]).max(axis=0)
        return _greatest(self._covered, r, step, 11)

    def _find_junction(self) -> Array:
        """The angle on the large arc at which the small ball touches it, while that ball rests on the hub."""

        def clear(angle: Array) -> Array:
            normal = self._first.normal_at(angle)
            distance, outward = _radial(self._first.point(angle) + self._small[..., None] * normal)
            above = distance > self._blade.hub * self._blade.radius + self._small
            return np.asarray(above & ((normal * outward).sum(axis=-1) < np.sin(STEEPEST)))

        return _greatest(clear, 0 * self.contact, np.pi / 2 * (self._large > self._small), 24)

    def _on_arcs(self, angle: Array) -> Array:
        """The point at which the two arcs have turned through this angle."""
        beyond = self._second.point(np.maximum(angle - self._junction, 0)) - self._second.start
        return np.asarray(self._first.point(np.minimum(angle, self._junction)) + beyond)

    def sections(self, levels: Array, shoulder: float) -> Array:
        """As `drawn`, but on the metal. Beyond the arcs it widens ever more slowly, by at most `shoulder` (m)."""
        blade, r = self._blade, levels[:, None, None]
        foot, beyond = (np.array(blade.unwrapped(self._second.point(self._turn + more))) for more in (0, STEP))
        widening = (beyond[1:] - foot[1:]) / (foot[0] - beyond[0])
        scale = shoulder / np.hypot(*widening)
        points = foot[1:, None] + widening[:, None] * scale * np.tanh((foot[0] - r) / scale)

        near = levels > foot[0].min()
        at, turn = r[near], self._junction + self._turn
        angle = _greatest(lambda angle: _radial(self._on_arcs(angle))[0] > at * blade.radius, 0 * at, turn, 17)
        above = np.where(at >= self.contact, self.drawn(at), blade.unwrapped(self._on_arcs(angle))[1:])
        points[:, near] = np.where(at > foot[0], above, points[:, near])
        return np.asarray(points)
