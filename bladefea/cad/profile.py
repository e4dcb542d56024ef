"""An outline as a blade section: its nose-tail line, and its back and face over that."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bladefea._types import Array, Indices
from bladefea.cad.cuts import Outline

ANGLES = np.linspace(0, np.pi, 81)
STATIONS = (1 - np.cos(ANGLES)) / 2
BODY = (STATIONS >= 0.05) & (STATIONS <= 0.95)  # the part of the chord that is clear of the edges
NO_THICKNESS = 1e-4  # of the greatest thickness, or of the chord: what round-off leaves between two sides of one sheet
ON_A_SIDE, INSIDE = 0.9, 0.95  # depths beyond which a crossing is on the back or face, and within which on a cavity
CRACKS = 2  # the number of stations that may fall in gaps between loose faces
HOLLOW = 0.2  # the share of the stations at which a cavity must show; fewer may be a fold at an edge
REACHES = 0.01, 0.1  # of the chord: the least and most that the mean line is followed from, to find its end
EDGE_ZONE = 0.1  # of the greatest thickness: about a nose's radius
PAST_A_SLANT = 0.001  # of the chord


@dataclass(frozen=True, eq=False)
class Profile:
    """An outline seen from a line at the pitch angle `angle`: s runs along it, and h towards greater x."""

    outline: Outline
    angle: float
    slants: tuple[float, float] = (0, 0)  # the lengths along s of blunt edges that are to be squared off

    @cached_property
    def _axes(self) -> Array:
        return np.array([[np.cos(self.angle), -np.sin(self.angle)], [np.sin(self.angle), np.cos(self.angle)]])

    @cached_property
    def _ends(self) -> Array:
        return self.outline.ends @ self._axes.T

    @cached_property
    def nose(self) -> float:
        return float(self._ends[..., 0].min()) + self.slants[0] / 2

    @cached_property
    def chord(self) -> float:
        return float(self._ends[..., 0].max()) - self.slants[1] / 2 - self.nose

    def along(self, point: Array) -> Array:
        """s and h of a point given by its arc and x."""
        return self._axes @ point

    def _crossings(self, x: Array) -> tuple[Indices, Array, Indices]:
        """Wherever the outline crosses one of the rising stations x/c: the station's index, h, and the segment."""
        (s0, s1), (h0, h1), s = self._ends[..., 0].T, self._ends[..., 1].T, self.nose + self.chord * x
        first, last = np.searchsorted(s, np.minimum(s0, s1)), np.searchsorted(s, np.maximum(s0, s1))
        segment = np.repeat(np.arange(len(s0)), last - first)
        station = np.arange(len(segment)) + (last - np.cumsum(last - first))[segment]
        return station, h0[segment] + (h1 - h0)[segment] * (s[station] - s0[segment]) / (s1 - s0)[segment], segment

    def envelope(self, x: Array) -> tuple[Array, Array]:
        """Thickness and mean line at rising x/c. A crack between faces, or a bolt's recess, is bridged."""
        station, h, segment = self._crossings(x)
        back, face = np.full(len(x), -np.inf), np.full(len(x), np.inf)
        np.maximum.at(back, station, h)
        np.minimum.at(face, station, h)
        both = back - face > NO_THICKNESS * np.max(back - face, initial=0)
        if not both.any():
            return np.zeros(len(x)), np.full(len(x), self._ends[..., 1].mean())
        sides = []
        for side in (back, face):
            known = both.copy()
            known[station[self.outline.recessed[segment] & (h == side[station])]] = False
            known = known if known.any() else both
            sides.append(np.interp(x, x[known], side[known]))
        return sides[0] - sides[1], (sides[0] + sides[1]) / 2

    @cached_property
    def shape(self) -> tuple[Array, Array]:
        """The envelope at STATIONS. Back and face run straight on to an edge that is squared off."""
        values = np.array(self.envelope(STATIONS))
        for end, slant in enumerate(self.slants):
            if slant:
                zone, x = slant / self.chord + PAST_A_SLANT, np.abs(STATIONS - end)
                inside = np.array(self.envelope(np.sort(np.abs(end - np.array([zone, 2 * zone])))))
                near, far = inside.T[:: 1 - 2 * end, :, None]
                values[:, x < zone] = near + (near - far) * (1 - x[x < zone] / zone)
        return np.maximum(values[0], 0), values[1]

    @cached_property
    def thickness(self) -> float:
        return float(self.shape[0].max())

    @cached_property
    def _depths(self) -> tuple[Indices, Array]:
        """The crossings in the body, with their depths: −1 on the face, and 1 on the back."""
        station, h, segment = self._crossings(STATIONS[BODY])
        thickness, middle = (values[BODY][station] for values in self.shape)
        depth = 2 * (h - middle) / np.maximum(thickness, 1e-12)
        return station, np.where(self.outline.recessed[segment], np.sign(depth), depth)

    @property
    def closed(self) -> bool:
        """Whether the outline has both a back and a face along its whole chord, apart from gaps between faces."""
        station, depth = self._depths
        both = np.intersect1d(station[depth > ON_A_SIDE], station[depth < -ON_A_SIDE])
        return not self.outline.ring and self.thickness > NO_THICKNESS * self.chord and len(both) >= BODY.sum() - CRACKS

    @property
    def hollow(self) -> bool:
        station, depth = self._depths
        return bool((np.bincount(station[np.abs(depth) < INSIDE]) >= 2).sum() > HOLLOW * BODY.sum())

    @cached_property
    def noise(self) -> float:
        """The facets' mean sag."""
        return float(self.outline.mean(self.outline.sag))

    def mean_line_ends(self, reach: float) -> Array:
        """h at both ends, extrapolated from `reach` and twice that inside them. A blunt edge gives its middle."""
        middle = self.envelope(np.array([reach, 2 * reach, 1 - 2 * reach, 1 - reach]))[1]
        return 2 * middle[[0, 3]] - middle[[1, 2]]

    @property
    def reach(self) -> float:
        return float(np.clip(max(EDGE_ZONE * self.thickness, *self.slants) / self.chord, *REACHES))

    def aligned(self, reach: float) -> "Profile":
        """The profile, seen from the line through the mean line's ends."""
        nose, tail = self.mean_line_ends(reach)
        return replace(self, angle=self.angle - float(np.arctan2(tail - nose, self.chord)))

    @cached_property
    def level(self) -> float:
        """h of the nose-tail line at mid-chord."""
        return float(self.mean_line_ends(self.reach).mean())

    @property
    def camber(self) -> float:
        """h of the mean line over the nose-tail line, at mid-chord."""
        return float(self.shape[1][len(STATIONS) // 2]) - self.level

    @property
    def middle(self) -> Array:
        """θ and x of the mid-chord point."""
        return np.array([self.nose + self.chord / 2, self.level]) @ self._axes / [self.outline.r, 1]

    @property
    def pitch(self) -> float:
        """P/D; negative for a left-handed helix."""
        return float(np.pi * self.outline.r * np.tan(self.angle))


def profile_of(outline: Outline) -> Profile:
    """The outline seen from its own nose-tail line, which is sought from its principal axis."""
    arms = outline.ends.mean(axis=1) - outline.centre * [outline.r, 1]
    arc, x = np.linalg.eigh((arms.T * outline.lengths) @ arms)[1][:, 1]
    profile = Profile(outline, float(np.arctan2(-x * np.copysign(1, arc), abs(arc))))
    reach = profile.reach
    for within in (REACHES[1], 2 * reach, reach):
        profile = profile.aligned(within)
    return profile
