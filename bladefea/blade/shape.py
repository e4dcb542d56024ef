"""The blade as a smooth map from (r/R, x/c, depth) to space.

x runs forward along the shaft, z outward along the spindle axis, y to port. Arguments named `r` are r/R and those
named `x` are x/c; both broadcast. Lengths come back in m and angles in radians.
"""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bladefea._types import Array
from bladefea.blade.chamfer import Chamfer
from bladefea.blade.fillet import RootFillet, drawn_radius
from bladefea.blade.flare import Flare
from bladefea.blade.interpolation import SectionShapes, closes, closure_of, continued, radial_curve
from bladefea.blade.sections import Sections
from bladefea.blade.tip import NARROW, SHORT, blunted, is_knife, stops_short, to_the_tip
from bladefea.errors import InputError

WIDEST_GAP = 0.1  # r/R over which a table is continued to the hub
SHORTEST_TIP = 0.975  # r/R inside which a blade is never cut (DNVGL-CG-0041 Sec.2 [2.2])
HUB_DEPTH = 1.25  # of the clamp inside the hub, in root thicknesses; at most half the hub's radius
# the hub's width beside the fillet in root thicknesses, and its upper limit over the hub's radius
SHOULDER, SHOULDER_OF_HUB = 0.75, 0.4
CLOSEST = 0.001  # r/R between the sections of an exported surface
NO_THICKNESS = 1e-4  # of the section's greatest thickness, on an edge


class Blade:
    """One blade. Its marks along the radius, all as r/R:

    hub           the hub's surface
    root          the clamped section
    judged        stresses are judged from here outward
    fillet_end    where the fillet runs out on an upright side; the hub if there is none
    fillet_reach  how far it climbs an edge or a side that overhangs
    tip           where the model ends
    span          where the metal ends: 1, unless the tip has been cut
    """

    def __init__(
        self,
        sections: Sections,
        diameter: float,
        hub_diameter: float,
        hand: str = "right",
        fillet: RootFillet | None = None,
        chamfer: Chamfer | None = None,
    ) -> None:
        self.chamfer, self.span = chamfer, 1.0
        self.sections, self.diameter, self.hand, self.fillet = sections, diameter, hand, fillet
        self.radius = diameter / 2
        self.hub_diameter, self.hub = hub_diameter, hub_diameter / diameter
        if sections.rows[-1].radius < SHORTEST_TIP:
            raise InputError(f"the sections end at r/R = {sections.rows[-1].radius:.4g}; allowed: {SHORTEST_TIP} to 1")
        rows = blunted(to_the_tip(sections.rows))
        radii, chord, pitch, skew, rake = np.array([(s.radius, s.chord, s.pitch, s.skew, s.rake) for s in rows]).T
        thickness = np.array([max(np.subtract(s.back, s.face)) for s in rows])
        closure = closure_of(radii, chord)
        self._chord = radial_curve(radii, chord * diameter, closure)
        self._thickness = radial_curve(radii, thickness * diameter, closure if closes(thickness) else None)
        self._pitch = radial_curve(radii, pitch * diameter, None)
        self._skew = radial_curve(radii, np.radians(skew), None)
        self._rake = radial_curve(radii, rake * diameter, None)
        self._shapes = SectionShapes(rows, closure)
        self._first, self._last = float(radii[0]), float(radii[-1])
        self._base = self.hub if fillet else min(self.hub, self._first)  # no section further in is used
        self._check_span()
        self._chord = continued(self._chord, self._base, float(self.chord(self._base)) / 2)
        self._pitch = continued(self._pitch, self._base, float(self.pitch(self._base)) / 2)
        self._skew = continued(self._skew, self._base, np.radians(30))
        self._rake = continued(self._rake, self._base, self.radius / 2)

        if fillet:
            self.fillet_end = fillet.end or self.hub + fillet.rise / self.radius
            self.root = self.hub - min(HUB_DEPTH * self.root_thickness / self.radius, self.hub / 2)
            self.judged = self.hub
        else:
            self.fillet_end = self.hub
            self.root = self._base
            self.judged = self.root + float(self.thickness(self.root)) / 2 / self.radius
        if self.judged > 0.58:
            raise InputError(
                f"the root section is {float(self.thickness(self.root)):.4g} m thick, so stresses could be judged only"
                f" from {self.judged:.3f}R; allowed: from 0.58R or less, inside the loaded part of the blade"
            )
        self.tip = self._find_tip()

    def _check_span(self) -> None:
        if self._first - self.hub > WIDEST_GAP + 1e-9:
            raise InputError(
                f"the sections start at r/R = {self._first:.4g} and the hub ends at {self.hub:.4g};"
                f" allowed: a gap of at most {WIDEST_GAP}"
            )
        if min(self.chord(self._base), self.thickness(self._base), self.pitch(self._base)) <= 0:
            raise InputError(
                f"continued from r/R = {self._first:.4g} to the hub at {self.hub:.4g}, the sections lose all their"
                " chord, thickness or pitch; add a section at the hub"
            )

    def _find_tip(self) -> float:
        """A closed tip ends where its chord is down to 3 thicknesses or 0.02 D.

        It goes on from there until it holds 99 % of the area outside 0.9R, while the chord exceeds the thickness.
        On a wide blade it stops at 99.8 %: the rest is a sliver that would take most of the mesh, and that moves
        the tip load's centre by only 0.0001R.
        """
        r = self._last - (self._last - 0.9) * np.linspace(1, 0, 2001) ** 2
        chord, thickness = self.chord(r), self.thickness(r)
        area = np.concatenate([[0], np.cumsum((chord[1:] + chord[:-1]) * np.diff(r))])
        narrow = chord <= np.maximum(3 * thickness, NARROW * self.diameter)
        ends = narrow & ((area >= 0.99 * area[-1]) | (chord <= thickness)) | (area >= 0.998 * area[-1])
        return float(r[(ends & (r >= SHORTEST_TIP)).argmax()]) if narrow[-1] else self._last

    @property
    def key(self) -> tuple[object, ...]:
        """A value that holds everything that defines the shape."""
        return self.sections, self.diameter, self.hub_diameter, self.hand, self.fillet, self.chamfer

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Blade) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __reduce__(self) -> tuple[type["Blade"], tuple[object, ...]]:
        return type(self), self.key

    @property
    def approved(self) -> "Blade":
        """The blade before any repair."""
        return self

    def with_features(self, r: Array) -> Array:
        """These r/R, and any others between them that a surface needs to follow what is ground off."""
        added = np.sort([one for one in self._features() if r[0] + CLOSEST < one < r[-1] - CLOSEST])
        added = added[np.diff(added, prepend=0) > CLOSEST]
        crowded = np.abs(r[:, None] - added).min(axis=1, initial=1) < np.gradient(r) / 3
        crowded[[0, -1]] = False
        return np.sort(np.r_[r[~crowded], added])

    def _features(self) -> list[float]:
        if not (chamfer := self.chamfer):
            return []
        return [chamfer.inner + (chamfer.start - chamfer.inner) * share for share in (-0.5, 0, 0.25, 0.5, 0.75, 1, 1.5)]

    def station(self, r: ArrayLike, x: ArrayLike) -> Array:
        """The x/c on this blade of a given x/c on the approved blade."""
        return np.asarray(x) + 0 * np.asarray(r)

    def shoulder(self, r: ArrayLike) -> Array:
        """x/c of the line at which the chamfer begins."""
        assert self.chamfer
        return self.chamfer.shoulder(self.chord(r))

    @property
    def warnings(self) -> tuple[str, ...]:
        found = []
        if self._first - self.hub > 5e-4:
            found.append(
                f"The sections start at {self._first:.3f}R, outside the hub at {self.hub:.3f}R. They are continued to"
                f" the hub along the trend of the first two, to a chord of {float(self.chord(self.hub)):.4g} m and a"
                f" thickness of {float(self.thickness(self.hub)):.4g} m."
            )
        if self.hub - self._base > 5e-4:
            found.append(
                f"The sections start at {self._first:.3f}R, inside the hub at {self.hub:.3f}R."
                " The blade is clamped at its first section."
            )
        if is_knife(self.sections.rows):
            found.append(
                "The last section has a chord but almost no thickness: check the thickness column. It is modelled"
                f" {float(self.thickness(self.sections.rows[-1].radius)):.2g} m thick, in the shape of the one before."
            )
        if stops_short(self.sections.rows):
            found.append(
                f"The sections end at {self.sections.rows[-1].radius:.4f}R, short of the tip. They are continued to it"
                f" along their trend, to a chord of {float(self.chord(1)):.4g} m and a thickness of"
                f" {float(self.thickness(1)):.4g} m, so that the tip's load acts where it should."
            )
        elif self._last < 1 - SHORT:
            found.append(f"The sections close at {self._last:.4f}R, short of the tip. The model ends there too.")
        return tuple(found)

    def _at(self, r: ArrayLike) -> Array:
        """Inside the hub, thickness and section shape stay as they are at the hub."""
        return np.maximum(np.asarray(r, dtype=float), self._base)

    def chord(self, r: ArrayLike) -> Array:
        return self._chord(np.asarray(r, dtype=float))

    def pitch(self, r: ArrayLike) -> Array:
        return self._pitch(np.asarray(r, dtype=float))

    def pitch_angle(self, r: ArrayLike) -> Array:
        return np.arctan2(self.pitch(r), 2 * np.pi * self.radius * np.asarray(r))

    def skew(self, r: ArrayLike) -> Array:
        return self._skew(np.asarray(r, dtype=float))

    def rake(self, r: ArrayLike) -> Array:
        return self._rake(np.asarray(r, dtype=float))

    def helix_radius(self, r: ArrayLike) -> Array:
        """Length along the pitch helix per radian about the shaft."""
        return np.hypot(self.radius * np.asarray(r), self.pitch(r) / (2 * np.pi))

    def thickness(self, r: ArrayLike) -> Array:
        """The section's greatest thickness, with the fillet as it would be on an upright blade."""
        at = self._at(r)
        return self._thickness(at) + (self.fillet.thickening((at - self.hub) * self.radius) if self.fillet else 0)

    @property
    def root_thickness(self) -> float:
        """The greatest thickness at the hub without the fillet.

        If the sections include a fillet, it is taken at its end.
        """
        return float(self._thickness(self._at((self.fillet and self.fillet.end) or self.hub)))

    @cached_property
    def fillet_radius(self) -> float:
        """The least radius of the fillet, in m; 0 if there is none."""
        if not self.fillet:
            return 0.0
        if self.fillet.end:
            return drawn_radius(self, self.fillet.end)
        return min(radius for radius in (self.fillet.face, self.fillet.back) if radius)

    @cached_property
    def _flare(self) -> Flare | None:
        """The ball also rolls round sections that include a fillet, and adds what they lack, as at the edges."""
        if not (fillet := self.fillet):
            return None
        if fillet.end:
            fillet = RootFillet(self.fillet_radius, self.fillet_radius)
        return Flare(self, fillet, min(SHOULDER * self.root_thickness, SHOULDER_OF_HUB * self.hub * self.radius))

    @property
    def fillet_reach(self) -> float:
        return max(self._flare.reach, self.fillet_end) if self._flare else self.hub

    def drawn_ordinates(self, r: ArrayLike, x: ArrayLike) -> tuple[Array, Array]:
        """Back and face as the sections give them, measured from the pitch line towards the back."""
        if not self.chamfer:
            return self.uncut(r, x)
        back, face = self.chamfer.cut(np.asarray(r), np.asarray(x), self.chord(r), self.uncut)
        return back, face

    def uncut(self, r: ArrayLike, x: ArrayLike) -> tuple[Array, Array]:
        """The back and the face as the sections give them, but with no chamfer."""
        at, along = np.broadcast_arrays(self._at(r), np.asarray(x, dtype=float))
        form, camber = self._shapes(at, along)
        thickness = self._thickness(at)
        return (camber + form / 2) * thickness, (camber - form / 2) * thickness

    def ordinates(self, r: ArrayLike, x: ArrayLike) -> tuple[Array, Array]:
        """Back and face of the metal. In the fillet the chord is longer than `chord`, and x/c runs over all of it."""
        back, face = self.drawn_ordinates(r, x)
        if self._flare:
            r, x = np.broadcast_arrays(np.asarray(r, dtype=float), np.asarray(x, dtype=float))
            added = self._flare.sides(r, x)
            # A spline may overshoot where an edge runs out into a ridge, and leave no metal. So half of what the
            # section has beyond its edges' flats is kept. More would leave a crease, since the fillet shifts x/c.
            nose, tail = (np.subtract(*self.drawn_ordinates(r, end)) for end in (0.0, 1.0))
            least = np.maximum(back - face - (1 - x) * nose - x * tail, 0) / 2
            face = face + added[1]
            back = np.maximum(back + added[0], face + least)
        return back, face

    def along(self, r: ArrayLike, x: ArrayLike) -> Array:
        """How far the metal's x/c lies behind the middle of the drawn chord."""
        ahead, behind = self._flare.ends(np.asarray(r, dtype=float)) if self._flare else (0.0, 0.0)
        return (np.asarray(x) - 0.5) * (self.chord(r) + ahead + behind) + (behind - ahead) / 2

    def wrapped(self, r: ArrayLike, along: ArrayLike, height: ArrayLike) -> Array:
        """The point (..., 3) that lies `along` the pitch line from mid-chord, and at `height` towards the back."""
        distance, s, h = self.radius * np.asarray(r), np.asarray(along), np.asarray(height)
        angle, skew = self.pitch_angle(r), self.skew(r)
        axial = -self.rake(r) - distance * skew * np.tan(angle) - s * np.sin(angle) + h * np.cos(angle)
        theta = skew + (s * np.cos(angle) + h * np.sin(angle)) / distance
        return np.stack([axial, self.mirror * distance * np.sin(theta), distance * np.cos(theta)], axis=-1)

    def unwrapped(self, points: Array) -> tuple[Array, Array, Array]:
        """The r/R, `along` and `height` of points (..., 3)."""
        x, y, z = np.moveaxis(points, -1, 0)
        distance = np.hypot(y, z)
        r = distance / self.radius
        angle, skew = self.pitch_angle(r), self.skew(r)
        arc = distance * (np.arctan2(self.mirror * y, z) - skew)
        axial = x + self.rake(r) + distance * skew * np.tan(angle)
        return r, arc * np.cos(angle) - axial * np.sin(angle), arc * np.sin(angle) + axial * np.cos(angle)

    def place(self, r: ArrayLike, x: ArrayLike, height: ArrayLike) -> Array:
        """The point (..., 3) at `height` above the pitch line, towards the back."""
        return self.wrapped(r, self.along(r, x), height)

    def point(self, r: ArrayLike, x: ArrayLike, depth: ArrayLike) -> Array:
        """The point (..., 3) at `depth`, which runs from −1 on the face to +1 on the back."""
        back, face = self.ordinates(r, x)
        return self.place(r, x, (back + face) / 2 + np.asarray(depth) * (back - face) / 2)

    @property
    def mirror(self) -> float:
        """The factor on y: a left-handed blade is the mirror image of a right-handed one."""
        return -1.0 if self.hand == "left" else 1.0

    @property
    def normal(self) -> Array:
        """n: the unit normal to the generator line and the 0.7R chord, pointing from the face to the back."""
        angle = float(self.pitch_angle(0.7))
        generator = [float(self.rake(self._base) - self.rake(0.7)), 0, (0.7 - self._base) * self.radius]
        normal = np.cross([-np.sin(angle), np.cos(angle), 0], generator)
        return normal / np.linalg.norm(normal) * [1, self.mirror, 1]

    def chord_parts(self, r: float) -> tuple[float, float]:
        """Lengths along the helix from the spindle axis to the leading and the trailing edge; either may be < 0."""
        half, shift = float(self.chord(r)) / 2, float(self.skew(r) * self.helix_radius(r))
        return half - shift, half + shift

    def area_ratio(self, blades: int) -> float:
        """The expanded area of all blades outside the hub, over the disc area."""
        r = self._last - (self._last - self.hub) * np.linspace(1, 0, 801) ** 2
        return float(blades * np.trapezoid(self.chord(r), r) / (np.pi * self.radius))
