"""Fairs the cuts along the chord, and keeps the kind of each edge: round or a wedge, closed or blunt.

In the angle a of x/c = (1 − cos a)/2, thickness grows from a round edge as a, and from a wedge as a².
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import minimum_filter

from bladefea._types import Array, Mask
from bladefea.cad.profile import ANGLES, STATIONS, Profile
from bladefea.cad.splines import basis, fair

SPANS = 8  # the number of spans that the splines start with
NEAR = slice(2, 9)  # the stations that show an edge: from 0.15 to 2.5 % of the chord
KNIFE_ZONE = 0.05  # of the chord
KNIFE_SPANS = (0.002, 0.1), (0.03, 0.2)  # of the chord: up to the edge, and beyond its facets
SAME_ANGLE = 0.03  # the relative difference within which two angles count as equal
TIP = 0.95  # r/R from which a section is too small to be used
LONGEST_SLANT = 0.1  # of the chord; a longer one is the section's own shape
STEEP = 0.6  # the slope of the mean line on a slanted edge, about 30°, which no camber reaches
CORNER = 0.25  # of the edge's thickness, by which a slant moves the mean line; a square edge moves it by nothing
THINNEST_EDGE = 0.05  # of the greatest thickness, so that the noise at a knife edge is not taken for a corner
WHOLE_SLANT = 0.7  # what is squared off is 1.5 times the slant, and must hold all its unbroken length
EDGE_SCALE = 0.01  # of the chord: the distance at which an edge's √x and x terms are compared
ROUND_EDGE = 0.01  # of the greatest thickness, by which the √x term must lead there
OPEN_EDGE, FACETED_NOSE = 0.002, 0.3  # of the greatest thickness, and of the √x term, which facets turn into a step
NO_CUSP = 1e-3  # of the greatest thickness, times sin² a: the least that a faired form keeps
INNER = slice(1, -1)  # leaves out the very ends, where a cut shows only a corner


@dataclass(frozen=True)
class Edges:
    """Each field has a value for the leading edge and one for the trailing edge."""

    round: tuple[bool, bool]
    closed: tuple[bool, bool]

    def mended(self, forms: Array, at: Array, r: Array, cut: Array) -> Array:
        """The faired forms at the radii `at`, with at least half of what the `cut` forms at `r` have nearby.

        Where an edge changes abruptly, a spline would otherwise overshoot and leave a cusp.
        """
        least = minimum_filter(cut[:, np.clip(np.arange(len(ANGLES)), 1, len(ANGLES) - 2)], 3)
        forms = np.maximum(forms, np.maximum(least[np.searchsorted(r[:-1], at)] / 2, NO_CUSP * np.sin(ANGLES) ** 2))
        forms[:, [end for end, closed in zip((0, -1), self.closed, strict=True) if closed]] = 0
        return forms


def squared(cuts: Sequence[Profile]) -> list[Profile]:
    """Square off a slanted blunt edge. It would otherwise be a chamfer, too short for the offsets to follow."""
    r, slants = np.array([cut.outline.r for cut in cuts]), []
    for end in (0, 1):
        length, corner, unbroken = np.array([_slant(cut, end) for cut in cuts]).T
        body = r < TIP
        trend = np.polynomial.Polynomial.fit(r[body], length[body], 3)(np.minimum(r, TIP))
        trend = np.maximum(trend, WHOLE_SLANT * unbroken)
        limits = np.array([1e-6, LONGEST_SLANT])[:, None] * [cut.chord for cut in cuts]
        slants.append(np.clip(trend, *limits) * (np.median(corner[body]) > CORNER))
    return [replace(cut, slants=(nose, tail)) for cut, nose, tail in zip(cuts, *slants, strict=True)]


def _slant(cut: Profile, end: int) -> tuple[float, float, float]:
    """Measure the slant at one end of the mean line.

    Returns the length over which it is steep, its rise there over the thickness, and the unbroken steep length next to
    the end.
    """
    x = np.r_[1e-6, np.linspace(0.001, 1.2 * LONGEST_SLANT, 120)]
    thickness, middle = np.array(cut.envelope(np.sort(np.abs(end - x))))[:, :: 1 - 2 * end]
    steep = np.abs(np.diff(middle) / np.diff(x)) > STEEP * cut.chord
    last = np.flatnonzero(steep)[-1] + 1 if steep.any() else 0
    corner = abs(middle[last] - middle[0]) / max(thickness[last], THINNEST_EDGE * cut.thickness)
    return x[last] * cut.chord, corner, x[1 + steep[1:].argmin()] * cut.chord * steep[1]


def _edge(forms: Array) -> tuple[bool, bool]:
    """Whether the edge at x/c = 0 is round, and whether it is closed, on most of the blade."""
    x = STATIONS[NEAR] / EDGE_SCALE
    step, root, slope = np.linalg.lstsq(np.column_stack([x**0, np.sqrt(x), x]), forms[:, NEAR].T)[0]
    is_round = np.median(root - np.abs(slope)) > ROUND_EDGE
    if not is_round:
        step, root = np.linalg.lstsq(np.column_stack([x**0, x]), forms[:, NEAR].T)[0][0], 0 * root
    return bool(is_round), bool(np.quantile(step - FACETED_NOSE * root, 0.75) < OPEN_EDGE)


def fair_chordwise(
    forms: Array, cambers: Array, form_noise: Array, camber_noise: Array, r: Array
) -> tuple[Array, Array, Edges]:
    """The thickness and camber (cuts, stations), faired. The tip does not affect the knots or the kinds of edge."""
    body = r < TIP
    (round_nose, closed_nose), (round_tail, closed_tail) = _edge(forms[body]), _edge(forms[body, ::-1])
    edges = Edges((round_nose, round_tail), (closed_nose, closed_tail))
    faired = _faired(forms, form_noise, body, edges.round, edges.closed)
    for end in (0, 1):
        if edges.closed[end] and not edges.round[end]:
            faired = _to_a_knife_edge(faired, forms, np.abs(STATIONS - end))
    return (
        faired,
        _faired(cambers, camber_noise, body, (False, False), (False, False)),
        edges,
    )


def _to_a_knife_edge(faired: Array, cut: Array, x: Array) -> Array:
    """Blend the thickness into a cubic in the distance x from a knife edge.

    The edge's stress is proportional to 1/angle², and a spline in the variable a misses that angle.

    The facets at the edge are secants, which narrow the angle. So the cubic is fitted beyond them, unless the edge has
    a shape of its own there.
    """
    powers = x[:, None] ** np.arange(1, 4)
    near, beyond = (np.linalg.lstsq(powers[(x > a) & (x < b)], cut[:, (x > a) & (x < b)].T)[0] for a, b in KNIFE_SPANS)
    alike = np.median(np.abs(beyond[0] - near[0]) - SAME_ANGLE * near[0]) < 0
    cubic = (powers @ (beyond if alike else near)).T
    return faired + np.clip(1 - (x / KNIFE_ZONE) ** 2, 0, 1) ** 2 * (cubic - faired)


def _faired(values: Array, noise: Array, body: Mask, steep: tuple[bool, ...], zero: tuple[bool, ...]) -> Array:
    # Facets are steep beside an edge, so their noise is greater there.
    doubt = 1 / np.sqrt(np.sin(ANGLES[INNER]))
    start = np.linspace(0, np.pi, SPANS + 1)[1:-1].tolist()
    knots = fair(ANGLES[INNER], (values / noise[:, None])[body, INNER].T, doubt, start).t
    design = basis(ANGLES, np.r_[[0] * 4, knots[4:-4], [np.pi] * 4])
    for end, beside in ((0, 1), (-1, -2)):
        if not steep[end]:  # the first two coefficients are one
            design[:, end] += design[:, beside]
            design[:, beside] = 0
        if zero[end]:
            design[:, end] = 0
    return (design @ np.linalg.lstsq(design[INNER] / doubt[:, None], values[:, INNER].T / doubt[:, None])[0]).T
