"""The lines that a mesh must follow: the outline, the judged radius, the patches' borders and a chamfer's lines."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from bladefea._types import Array
from bladefea.blade.patches import Patch
from bladefea.blade.shape import Blade
from bladefea.fe.mesh.plane import band_end, stretch, to_plane

SLENDERNESS = 5.0  # longest edge over the width of the strip that it borders
BULGE = 0.08  # how far an edge may bow, as a share of that width
TURN = 0.35  # how far an edge may turn, in radians
NARROWEST = 0.004  # the least r/R between an optional line and the next line
WIDEST_CHAMFER = 0.15, 0.03  # of the chord: up to which its line is followed, and the most that it goes beyond
NEAR_BAND = 0.025  # r/R within which the root's band ends on an existing line

Corner = tuple[float, float]  # r/R, x/c
Line = Callable[[Array], Array]  # x/c at any r/R


@dataclass(frozen=True, eq=False)
class Border:
    """A line along the chord or along the radius, sampled closely."""

    r: Array
    x: Array
    points: Array  # in the plane
    sizes: Array  # the longest element edge, in the plane, that its shape and its neighbours allow

    def divide(self, r: Array, x: Array, sizes: Array) -> tuple[Array, Array]:
        """r/R and x/c of the nodes of quadratic edges: corner, middle, corner, and so on.

        They have the `sizes` of those of the points that lie on this line.
        """
        along, across, *line = (r, x, self.r, self.x) if self.r[-1] > self.r[0] else (x, r, self.x, self.r)
        on = np.flatnonzero(np.abs(across - np.interp(along, line[0], line[1], np.inf, np.inf)) < 1e-9)
        on = on[np.argsort(along[on])]
        steps = np.linalg.norm(np.diff(self.points, axis=0), axis=1)
        length = np.r_[0, np.cumsum(steps)]
        fine = np.interp(np.arange(32 * len(steps) + 1) / 32, np.arange(len(length)), length)  # for the least sizes
        sizes = np.interp(fine, np.interp(along[on], line[0], length), sizes[on])
        count = np.r_[0, np.cumsum(np.diff(fine) * 2 / (sizes[1:] + sizes[:-1]))]
        edges = max(1, int(np.ceil(count[-1] - 0.2)))
        corners = np.interp(np.linspace(0, count[-1], edges + 1), count, fine)
        nodes = np.interp(np.arange(2 * edges + 1) / 2, np.arange(edges + 1), corners)
        return np.interp(nodes, length, self.r), np.interp(nodes, length, self.x)


@dataclass(frozen=True, eq=False)
class Layout:
    borders: dict[tuple[Corner, Corner], Border]  # by first and last corner, running outward or aft
    regions: list[list[Corner]]  # the corners of each, anticlockwise
    band: tuple[Array, Array] | None  # r/R and x/c of the lines in the root's band, which lies inside all regions


def lay_out(blade: Blade, patches: Iterable[Patch], radii: Iterable[float]) -> Layout:
    patches = list(patches)
    levels = sorted({blade.root, blade.judged, blade.tip, *(patch.inner for patch in patches)})
    chamfer = blade.chamfer if blade.chamfer and blade.chamfer.inner < blade.tip - 2 * NARROWEST else None
    for r in (*((chamfer.inner, chamfer.start) if chamfer else ()), *radii):
        if blade.judged < r < blade.tip and np.abs(np.subtract(levels, r)).min() * stretch(blade, r) > NARROWEST:
            levels = sorted([*levels, r])
    chamfered = min(levels, key=lambda level: abs(level - chamfer.inner)) if chamfer else np.inf

    def lines(level: float) -> list[Line]:
        """The mesh lines from this level outward, from the leading edge aft."""
        on = [patch for patch in patches if patch.inner <= level and not patch.as_approved]
        *ahead, tail = (partial(np.full_like, fill_value=x) for x in sorted({0, 1, *_ends(on)}))
        return [*ahead, *[partial(_shoulder, blade)] * (level >= chamfered), tail]

    def cuts(level: float, of: float | None = None) -> list[float]:
        """The x/c at this level of the level's own lines, or of another level's lines."""
        return [float(line(np.array(level))) for line in lines(level if of is None else of)]

    borders, regions, band = {}, [], None
    if blade.fillet:
        end = band_end(blade)
        end = next((level for level in levels if abs(level - end) < NEAR_BAND and level >= blade.fillet_end), end)
        band = np.array([*(level for level in levels if level < end), end]), np.array(cuts(end))
        levels = [end, *(level for level in levels if level > end)]
    heights = np.diff(to_plane(blade, levels, 0.5)[:, 1])
    for i, level in enumerate(levels):
        for start, end in pairwise(cuts(level)):
            gap = heights[max(i - 1, 0) : i + 1].min()
            borders[(level, start), (level, end)] = _chordwise(blade, level, start, end, gap)
    for inner, outer in pairwise(levels):
        ends = list(zip(cuts(inner), cuts(outer, inner), strict=True))
        for i, (below, above) in enumerate(ends):
            borders[(inner, below), (outer, above)] = _radial(blade, lines(inner), i, inner, outer)
        for (start, first), (end, last) in pairwise(ends):
            top = [(outer, x) for x in reversed(cuts(outer)) if first <= x <= last]
            regions.append([(inner, start), (inner, end), *top])
    return Layout(borders, regions, band)


def _ends(patches: Iterable[Patch]) -> list[float]:
    return [x for patch in patches for x in (patch.x_from, patch.x_to)]


def _shoulder(blade: Blade, r: Array) -> Array:
    """The chamfer's line. Round a narrow tip it leaves the chamfer, and stays clear of the trailing edge's patch."""
    width, (most, more) = 1 - blade.shoulder(r), WIDEST_CHAMFER
    return 1 - np.minimum(width, most) - more * np.tanh(np.maximum(width - most, 0) / more)


def _chordwise(blade: Blade, level: float, start: float, end: float, gap: float) -> Border:
    x = np.linspace(start, end, 4 + int(120 * (end - start)))
    r = np.full_like(x, level)
    return Border(r, x, to_plane(blade, r, x), np.full_like(x, SLENDERNESS * gap))


def _radial(blade: Blade, lines: list[Line], which: int, inner: float, outer: float) -> Border:
    first, last = np.sqrt(1 - inner), np.sqrt(1 - outer)  # even steps in this follow a round tip
    r = 1 - np.linspace(first, last, 8 + int(300 * (first - last))) ** 2
    r[0], r[-1] = inner, outer
    x = np.array([line(r) for line in lines])
    points, strip = to_plane(blade, r, x[which]), np.diff(x, axis=0)[max(which - 1, 0) : which + 1].min(axis=0)
    tangent = np.gradient(points, axis=0)
    step = np.linalg.norm(tangent, axis=1)
    width = strip * blade.chord(r) / blade.helix_radius(r) * tangent[:, 1] / step
    curvature = np.abs(np.gradient(np.arctan2(tangent[:, 0], tangent[:, 1]))) / step + 1e-9
    bend = np.minimum(np.sqrt(8 * BULGE * width / curvature), TURN / curvature)
    return Border(r, x[which], points, np.minimum(SLENDERNESS * width, bend))
