"""From the cuts to fair sections. The noise of the facets would otherwise be notches, and give false peaks.

The cuts are right-handed, with x forward. Lengths are fractions of R until the sections are made.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from bladefea._types import Array
from bladefea.blade.interpolation import closure_of
from bladefea.blade.sections import Section
from bladefea.blade.shape import SHORTEST_TIP
from bladefea.blade.tip import to_the_tip
from bladefea.cad.edges import fair_chordwise, squared
from bladefea.cad.profile import STATIONS, Profile
from bladefea.cad.splines import continued, fair

Curve = Callable[[Array], Array]

LAST_PITCH = 0.97  # r/R; further out a section is too short to show its pitch
SQUARE_FROM = 0.995  # r/R that the cuts of a square tip reach
# the t/c of a section too thick to show its form, and the share left of the form at 0.95R in a worn one
STUBBY, WORN = 0.12, 0.7
CLOSE = 0.001  # of the thickness or chord: how near a curve must come to cuts that have no noise
BRIDGED = 0.015  # of the thickness: the uncertainty of a section whose bolts' recesses are bridged by straight lines
FLARED = 6  # the factor on the uncertainty of a pitch line, where a fillet bends the ends of the mean line
ON_EDGES = 1.5  # how high a fillet climbs an edge that overhangs, over its height on the sides
SPANS, FILLET_SPANS = 4, 7  # the numbers of spans that a curve starts with
ROWS, FILLET_ROWS = 30, 24
PAST, MOST_PAST = 0.9, 0.06  # of the fillet's height, and in r/R: how far past its end the curves stay as detailed
PAST_SPANS, PAST_ROWS = 5, 12


def _past(hub: float, end: float, count: int) -> Array:
    """r/R beyond the end of the fillet at the thickest point, where it still climbs the sides towards the edges."""
    return end + min(PAST * (end - hub), MOST_PAST) * np.linspace(0, 1, count + 1)[1:] ** 1.3


def _outward(r: Array) -> Array:
    """A variable that rises with r/R, and in which a round tip is smooth."""
    return -np.sqrt(1 - r)


@dataclass(frozen=True, eq=False)
class _Radial:
    """Fairs values of the cuts along the radius."""

    r: Array
    hub: float
    fillet_ends: Sequence[float]
    square: bool  # the tip; the variable of a round one would leave a kink there

    def __call__(self, values: Array, noise: Array, round_tip: bool = True, flares: bool = False) -> Curve:
        """A quantity that `flares` gets knots across the fillet, and a double one where its curvature jumps."""
        variable, r = _outward if round_tip and not self.square else np.asarray, self.r[: len(values)]
        start = self.fillet_ends[-1] if flares and self.fillet_ends else r[0]
        knots = np.linspace(variable(np.array(start)), variable(r[-1]), SPANS + 1)[1:-1].tolist()
        if start > r[0]:
            across = self.hub + (start - self.hub) * np.linspace(0, 1, FILLET_SPANS + 1)[1:-1] ** 1.5
            apart = np.abs(across - self.fillet_ends[0]) > 0.08 * (start - self.hub)
            knots += variable(np.r_[across[apart], self.fillet_ends, self.fillet_ends]).tolist()
            knots += variable(_past(self.hub, start, PAST_SPANS)).tolist()
        spline = fair(variable(r), values, noise[: len(r)], knots)
        return lambda at: continued(spline, variable(at))


def fair_sections(
    cuts: Sequence[Profile], hub: float, fillet_ends: Sequence[float], spindle: tuple[float, float] | None
) -> tuple[tuple[Section, ...], tuple[float, float]]:
    """The sections from the hub outward, and θ and x of their spindle axis: by default, of the root's mid-chord."""
    cuts = _short_of_the_tip(cuts)
    r, noise = np.array([(cut.outline.r, cut.noise) for cut in cuts]).T
    square = closure_of(r, np.array([cut.chord for cut in cuts])) is None and r[-1] > SQUARE_FROM
    radial = _Radial(r, hub, fillet_ends, square)
    inner = [cut.aligned(cut.reach) for cut in squared(cuts[: int(((r < LAST_PITCH) | square).sum())])]
    doubt = [np.pi * cut.outline.r * (CLOSE + 4 * cut.noise / cut.chord) / np.cos(cut.angle) ** 2 for cut in inner]
    flared = np.where(r < hub + ON_EDGES * (max(fillet_ends, default=0) - hub), FLARED, 1)
    pitch = radial(np.array([cut.pitch for cut in inner]), flared[: len(inner)] * doubt, round_tip=False)

    cuts = [Profile(cut.outline, angle) for cut, angle in zip(cuts, np.arctan(pitch(r) / (np.pi * r)), strict=True)]
    cuts = squared(cuts)
    chords, greatest, theta, x = np.array([(cut.chord, cut.thickness, *cut.middle) for cut in cuts]).T
    lengthwise, crosswise = CLOSE * chords.max() / 2 + 2 * noise, CLOSE * greatest + noise
    crosswise += BRIDGED * greatest * [cut.outline.recessed.any() for cut in cuts]
    chord = radial(chords, lengthwise, flares=True)
    loose = 1 + np.maximum(r - LAST_PITCH, 0) / 0.003  # the tip's small cuts are not to bend the blade
    skew = radial(theta, loose * lengthwise / r, flares=True)
    # Where the nose-tail helix passes the root's θ. It does not depend on where along the helix the section ends.
    # At a θ far from the blade, it would be mostly the pitch, and its fit would depend on the file's pose.
    helix = x + pitch(r) * (theta - theta[0]) / np.pi
    forms = np.array([cut.shape[0] / cut.thickness for cut in cuts])
    slender = _count_slender(r, forms, greatest / chords)
    behind_root = radial(-helix[:slender], 3 * flared * loose * crosswise, round_tip=False)
    thickness = radial(greatest, crosswise, flares=True)

    def rake(at: Array) -> Array:
        return np.asarray(behind_root(at) - pitch(at) * theta[0] / np.pi)

    levels = -rake(r) * np.cos([cut.angle for cut in cuts])
    cambers = np.array([(cut.shape[1] - level) / cut.chord for cut, level in zip(cuts, levels, strict=True)])
    faired, cambers, edges = fair_chordwise(forms, cambers, crosswise / greatest, crosswise / chords, r)
    form = radial(faired[:slender], 2 * loose * crosswise / greatest, flares=True)
    camber = radial(cambers[:slender], 2 * loose * crosswise / chords, flares=True)

    at = _row_radii(hub, fillet_ends, 1.0 if square else r[-1], square)
    c, t, p, angles, aft = chord(at), thickness(at), pitch(at), skew(at), rake(at)
    within = at if square and slender == len(r) else np.minimum(at, r[slender - 1])
    half, middle = t[:, None] / 2 * edges.mended(form(within), within, r, forms), c[:, None] * camber(within)
    # A fillet lengthens the chord more at one end, so the root's mid-chord follows the trend of the cuts beyond it.
    middle_of_root = float(radial(theta, flared**2 * loose * lengthwise / r)(at[0]))
    spindle = spindle or (middle_of_root, float(-aft[0] - p[0] * middle_of_root / np.pi))
    columns = at, c / 2, p, np.degrees(angles - spindle[0]), (aft + spindle[1] + p * spindle[0] / np.pi) / 2
    stations, rows = tuple(STATIONS[::2].tolist()), []
    for values, back, face in zip(np.transpose(columns).tolist(), middle + half, middle - half, strict=True):
        offsets = [stations, *(tuple((side[::2] / 2).tolist()) for side in (back, face))]
        rows.append(Section(*values, *offsets))
    return tuple(to_the_tip(rows)), spindle


def _short_of_the_tip(cuts: Sequence[Profile]) -> Sequence[Profile]:
    """Drop the cuts that only graze the tip: where its edge is rounded off, or it is as thick as it is wide."""
    first = next(i for i, cut in enumerate(cuts) if cut.outline.r > SHORTEST_TIP)
    ratios = [cut.thickness / cut.chord for cut in cuts]
    grazing = (i for i in range(first + 1, len(cuts)) if not 0.7 * ratios[first] < ratios[i] < 0.5)
    return cuts[: next(grazing, None)]


def _count_slender(r: Array, forms: Array, ratios: Array) -> int:
    """The number of cuts that show their form and rake.

    Those further out are too thick for their chord, or run along the tip's own edge.
    """
    worn = (forms[:, 2:-2] < WORN * forms[np.searchsorted(r, 0.95), 2:-2] - 0.01).any(axis=1)
    return int(np.argmax(np.r_[(r > LAST_PITCH) & (worn | (ratios > STUBBY)), True]))


def _row_radii(hub: float, fillet_ends: Sequence[float], tip: float, square: bool) -> Array:
    start = fillet_ends[-1] if fillet_ends else hub
    fillet = hub + (start - hub) * np.linspace(0, 1, FILLET_ROWS + 1)[:-1] ** 1.3
    past = _past(hub, start, PAST_ROWS) if fillet_ends else np.array([start])
    power = 1 if square else 2
    rest = 1 - np.linspace((1 - past[-1]) ** (1 / power), (1 - tip) ** (1 / power), ROWS) ** power
    return np.unique(np.r_[fillet, start, past, rest].round(5))
