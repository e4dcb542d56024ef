"""What the fillet and the hub under it add to each drawn section, as smooth tables."""

import numpy as np

from bladefea._types import Array
from bladefea.blade.fillet import FAN, STATIONS, Drawn, RootFillet, Track

ANGLES = np.linspace(0, np.pi, 241)  # of the stations, x/c = (1 − cos)/2, in which round edges are smooth
NEAR_END = FAN + STATIONS // 2  # stations of each side, among which the ball may cut into its own track
CAP = 0.05  # of the length added at an end: the depth of the cap from which its vertex is found
ABOVE, BELOW = 48, 20  # levels outside the hub, and inside it


class Flare:
    """Here x/c runs over the whole chord, which the fillet lengthens. It adds nothing beyond r/R = `reach`."""

    def __init__(self, blade: Drawn, fillet: RootFillet, shoulder: float) -> None:
        """The model's hub is up to `shoulder` (m) wider than the fillet, all round."""
        from scipy.interpolate import CubicSpline, RectBivariateSpline

        track = Track(blade, fillet)
        self.reach, unit = float(track.contact.max()), track.smallest / blade.radius / 3
        low, high = np.arcsinh((np.array([blade.root, self.reach]) - blade.hub) / unit)
        steps = np.r_[np.linspace(low, 0, BELOW + 1)[:-1], np.arange(ABOVE + 4) * high / ABOVE]
        levels, x = blade.hub + unit * np.sinh(steps), (1 - np.cos(ANGLES)) / 2
        points = track.sections(levels, shoulder).swapaxes(0, 1)
        rows = [_added(blade, *section) for section in zip(levels, points, strict=True)]
        ends, sides = (np.array(each) for each in zip(*rows, strict=True))
        for side in np.flatnonzero(fillet.arcs[1] == 0):  # with no fillet, it runs straight on into the hub
            sides[:, side] = sides[:, side, :1] * (1 - x) + sides[:, side, -1:] * x
        self._ends = CubicSpline(levels, ends)
        self._sides = [RectBivariateSpline(levels, ANGLES, sides[:, side]) for side in range(2)]
        self._span = levels[0], levels[-1]

    def ends(self, r: Array) -> tuple[Array, Array]:
        """The lengths (m) that are added ahead of the leading edge and behind the trailing edge."""
        added = self._ends(np.clip(r, *self._span)) * (r < self._span[1])[..., None]
        return added[..., 0], added[..., 1]

    def sides(self, r: Array, x: Array) -> Array:
        """What is added to the ordinates of the back and of the face."""
        added, within = np.zeros((2, *r.shape)), r < self._span[1]
        angle = np.arccos(np.clip(1 - 2 * x[within], -1, 1))
        added[:, within] = [side.ev(np.maximum(r[within], self._span[0]), angle) for side in self._sides]
        return added


def _added(blade: Drawn, r: float, points: Array) -> tuple[Array, Array]:
    """One level's `ends` and `sides`, from the points (along and height, side, station) round its section.

    A blunt edge's flat is taken out, so that the sides close. It is put back square, at the end of the new chord.
    """
    chord = float(blade.chord(r))
    for end in (points[..., :NEAR_END], points[..., : -NEAR_END - 1 : -1]):
        line = _untangled(np.hstack([end[:, 0, ::-1], end[:, 1]]))
        end[:, 0], end[:, 1] = line[:, NEAR_END - 1 :: -1], line[:, NEAR_END:]
    flats, half = (points[:, 0] - points[:, 1])[:, [0, -1]], np.array([[0.5], [-0.5]])
    share = (points[0] - points[0, :, :1]) / (points[0, :, -1:] - points[0, :, :1])
    points = points - half * np.array([np.interp(share, [0, 1], flat) for flat in flats])
    loop = np.hstack([points[:, 0], points[:, 1, ::-1]])
    (first, nose), (last, tail) = (_extreme(way * loop[0], loop[1], chord) for way in (-1, 1))
    nose[0] *= -1
    loop, last = np.roll(loop, -first, axis=1), (last - first) % loop.shape[1]
    sides = []
    for side, part in enumerate((loop[:, 1:last], loop[:, :last:-1])):
        along, height = np.column_stack([nose, part, tail])
        x = np.clip(np.maximum.accumulate((along - nose[0]) / (tail[0] - nose[0])), 0, 1)
        angle = np.arccos(1 - 2 * x)
        added = height + np.interp(x, [0, 1], half[side] * flats[1]) - blade.drawn_ordinates(r, x)[side]
        sides.append(np.r_[added[0], np.interp(ANGLES[1:-1], angle, added), added[-1]])
    return np.array([-nose[0], tail[0]]) - chord / 2, np.array(sides)


def _untangled(line: Array) -> Array:
    """The points (2, count) of a line, with each loop drawn together to the point where the line crosses itself.

    Round an edge that overhangs, the ball cuts into its own track, and leaves a ridge there.
    """
    steps = np.diff(line)
    moves = steps[:, steps.any(axis=0)]
    if ((moves[:, 1:] * moves[:, :-1]).sum(axis=0) > 0).all():  # such a loop has cusps
        return line
    normals = np.array([-steps[1], steps[0]])
    beside = normals.T @ line - (normals * line[:, :-1]).sum(axis=0)[:, None]
    straddles = beside[:, :-1] * beside[:, 1:] < 0
    starts, ends = np.nonzero(np.triu(straddles & straddles.T, 2))
    untangled = line.copy()
    for i, j in sorted(zip(starts, ends, strict=True), key=lambda pair: pair[1] - pair[0]):
        crossing = line[:, j] + steps[:, j] * beside[i, j] / (beside[i, j] - beside[i, j + 1])
        untangled[:, i + 1 : j + 1] = crossing[:, None]
    return untangled


def _extreme(along: Array, height: Array, chord: float) -> tuple[int, Array]:
    """The point of a loop that lies furthest along, and which of its points is nearest to it.

    Its height is the mean over the loop's cap, and so moves smoothly from level to level.
    """
    depth = CAP * (along.max() - chord / 2)
    cap = np.maximum(along - along.max() + depth, 0)
    weights = cap**2 * np.abs(np.roll(height, 1) - np.roll(height, -1))
    if depth < 1e-9 * chord or not weights.any():
        return int(along.argmax()), np.array([along.max(), height[along.argmax()]])
    vertex = along.max(), np.average(height, weights=weights)
    return int(np.where(cap > 0, np.abs(height - vertex[1]), np.inf).argmin()), np.array(vertex)
