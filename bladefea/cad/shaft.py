"""Finds the shaft, and with it the number of blades and the hand.

Each candidate is tried by cutting at 0.7R. A whole propeller's shaft gives equal sections at equal angles, and is a
principal axis of the surface or the axis of a round feature. A lone blade's shaft is the axis of a round feature, or is
found from its foot.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bladefea._types import Array
from bladefea.cad.cuts import Cutter
from bladefea.cad.findings import Hints
from bladefea.cad.foot import PARALLEL, Foot, feet
from bladefea.cad.profile import NO_THICKNESS, Profile, profile_of
from bladefea.cad.rounds import rounds
from bladefea.cad.surface import Surface
from bladefea.errors import InputError

REFERENCE = 0.7  # r/R
PITCHES = (0.05, 4.0)  # P/D of a section that is taken for a blade's
# the blades' misfit over R, up to which the search stops, the blades are equal, and it is still a propeller
EXACT, ALIKE, AKIN = 5e-4, 0.01, 0.25
MOST_ROUNDS, MOST_FEET = 8, 3  # how many of each are tried
CRUMB = 0.1  # of the longest outline of a cut; a shorter piece is a fragment
STUBBY = 0.5  # the thickness over the chord, from which an outline is not a blade section
MEETS = 0.01  # r/R by which a stated point may miss the shaft, or a shaft the spindle axis
SAME_LINE = 1e-4  # in direction, and in place over the extent
ROOT_CUTS = 0.002, 0.05  # r/R outside a root's cylinder, at which its section is compared with the blade's
ROOT_CHORDS = 0.7, 2.0  # the ratio of those two chords, with and without a fillet
TWIST = 0.55, 0.85  # r/R between which any real blade's pitch angle falls


@dataclass(frozen=True, eq=False)
class Shaft:
    cutter: Cutter
    basis: str  # what shows it: "symmetry", "round", "foot", "foot and axes" or "stated"
    pieces: list[Profile]  # at 0.7R
    foot: Foot | None = None  # of the first piece's blade

    @property
    def bladed(self) -> bool:
        return bool(self.pieces) and all(one.closed and _helical(one) for one in self.pieces)

    @property
    def misfit(self) -> float:
        """How far a turn to the next blade leaves a section's ends from that blade's, over R."""
        ordered = sorted(self.pieces, key=lambda one: one.middle[0] % (2 * np.pi))
        theta, x = np.array([one.middle for one in ordered]).T
        arcs = REFERENCE * (theta % (2 * np.pi) - 2 * np.pi * np.arange(len(theta)) / len(theta))
        halves = [one.chord / 2 * np.array([np.cos(one.angle), np.sin(one.angle)]) for one in ordered]
        return float(np.ptp(np.column_stack([arcs, x, halves]), axis=0).max())


def _helical(piece: Profile) -> bool:
    return piece.thickness < STUBBY * piece.chord and PITCHES[0] < abs(piece.pitch) < PITCHES[1]


def pieces_at(cutter: Cutter, r: float) -> list[Profile]:
    """The cut's outlines, without small fragments."""
    outlines = cutter.cut(r)
    return [profile_of(one) for one in outlines if one.lengths.sum() > CRUMB * outlines[0].lengths.sum()]


def find_shaft(surface: Surface, hints: Hints) -> Shaft:
    possible = feet(surface)
    shaft = _best(surface, possible, hints)
    foot = next((foot for foot in possible if _carries(foot, shaft)), None)
    if foot is None:
        return shaft
    return replace(shaft, cutter=Cutter(surface, shaft.cutter.point, shaft.cutter.direction, foot), foot=foot)


def _carries(foot: Foot, shaft: Shaft) -> bool:
    """Whether the foot is one body with the first blade, and lies under that blade, square to the shaft."""
    cutter, blade = shaft.cutter, shaft.pieces[0]
    if foot.surface.bodies[foot.underside[0]] != foot.surface.bodies[blade.outline.facet] or not _meets(foot, cutter):
        return False
    theta = cutter.place(foot.centre + cutter.radius * foot.axis)[1]
    return bool(max(shaft.pieces, key=lambda one: np.cos(one.middle[0] - theta)) is blade)


def _ends_its_hub(foot: Foot, shaft: Shaft) -> bool:
    """The end of a long hub or shaft looks like a foot's underside. It lies inside the blade's root."""
    cutter = shaft.cutter
    coaxial = abs(foot.axis @ cutter.direction) > PARALLEL and cutter.place(foot.centre)[0] < MEETS
    return bool(coaxial and foot.radius < TWIST[0] * cutter.radius and _twists(cutter))


def _meets(foot: Foot, cutter: Cutter) -> bool:
    normal = np.cross(foot.axis, cutter.direction)
    return bool(normal @ normal > PARALLEL**2 and abs((foot.centre - cutter.point) @ normal) < MEETS * cutter.radius)


def _best(surface: Surface, possible: list[Foot], hints: Hints) -> Shaft:
    tried: list[Shaft] = []
    for basis, point, direction, root in _candidates(surface, possible, hints):
        cutter = Cutter(surface, point, direction)
        if hints.shaft_point and cutter.place(np.array(hints.shaft_point))[0] > MEETS:
            continue
        if root and not _stands_on(cutter, root / cutter.radius):
            continue
        if basis == "foot and axes" and not _twists(cutter):
            continue
        tried.append(shaft := Shaft(cutter, basis, pieces_at(cutter, REFERENCE)))
        if shaft.bladed and len(shaft.pieces) > 1 and shaft.misfit < EXACT:
            return shaft
    several = sorted((one for one in tried if one.bladed and len(one.pieces) > 1), key=lambda one: one.misfit)
    if several and several[0].misfit < ALIKE:
        return several[0]
    akin = [one for one in several if one.misfit < AKIN or (one.basis == "round" and len(one.pieces) > 2)]
    lone = [one for one in tried if one.bladed and len(one.pieces) == 1 and one.basis != "symmetry"]
    if possible:  # a lone blade's shaft must suit its foot
        lone = [one for one in lone if any(_carries(foot, one) or _ends_its_hub(foot, one) for foot in possible)]
    if lone and not any(len(one.pieces) > 2 for one in akin):
        return lone[0]
    if akin:
        raise InputError(
            f"has blades that differ: at {REFERENCE}R its {len(akin[0].pieces)} blades are up to {akin[0].misfit:.3f}R"
            f" apart in chord, pitch, rake or spacing; allowed: {ALIKE}R, or a file of one blade"
        )
    if possible and not any(len(one.pieces) > 1 and one.bladed for one in tried) and _blade_on(possible[0]):
        raise InputError(
            "holds a blade on a foot, but the foot's top does not show where the shaft is; state geometry.shaft_point,"
            " a point on the shaft that is off the spindle axis"
        )
    raise InputError(_why_not(tried, hints.shaft_axis))


def _blade_on(foot: Foot) -> bool:
    """Whether the foot's body is asymmetric, which a shaft or a hub is not."""
    surface = foot.surface
    centroid = surface.part(surface.bodies == surface.bodies[foot.underside[0]]).principal_axes()[0]
    return bool(np.linalg.norm(np.cross(centroid - foot.centre, foot.axis)) > MEETS * foot.radius)


def _twists(cutter: Cutter) -> bool:
    """Whether the pitch angle falls outward. About a line across the true shaft, it would rise."""
    inner, outer = (pieces_at(cutter, r) for r in TWIST)
    return bool(inner and outer) and abs(inner[0].angle) > abs(outer[0].angle)


def _stands_on(cutter: Cutter, root: float) -> bool:
    """Whether a cylinder holds a whole root section. One that only touches the blade somewhere does not."""
    inner, outer = (pieces_at(cutter, root + step) for step in ROOT_CUTS)
    return (
        bool(inner and outer) and inner[0].closed and ROOT_CHORDS[0] < inner[0].chord / outer[0].chord < ROOT_CHORDS[1]
    )


def _candidates(surface: Surface, possible: list[Foot], hints: Hints) -> Iterator[tuple[str, Array, Array, float]]:
    """For each candidate shaft: its evidence, a point on it, its direction, and the radius of any root cylinder."""
    centroid, principal = surface.principal_axes()
    stated = np.eye(3)["xyz".index(hints.shaft_axis)] if hints.shaft_axis else None
    through = np.array(hints.shaft_point) if hints.shaft_point else None
    for foot in possible[:MOST_FEET]:
        for basis, point, direction in _below(foot, through):
            if stated is None or abs(direction @ stated) > PARALLEL:
                yield basis, point, direction, 0
    if stated is not None:
        yield "stated", np.zeros(3) if through is None else through, stated, 0
    for direction in principal[::-1] if stated is None else [stated]:
        yield "symmetry", centroid, direction, 0
    seen: list[Array] = []
    for one in rounds(surface):
        direction = one.direction * np.sign(one.direction[np.abs(one.direction).argmax()])
        line = np.r_[direction, np.cross(one.point - centroid, direction) / surface.extent]
        fresh = len(seen) < MOST_ROUNDS and all(np.abs(line - other).max() > SAME_LINE for other in seen)
        if fresh and (stated is None or direction @ stated > PARALLEL):
            seen.append(line)
            yield "round", one.point, direction, one.radius * one.root


def _below(foot: Foot, through: Array | None) -> Iterator[tuple[str, Array, Array]]:
    """The shaft crosses the spindle axis squarely, at the centre of the foot's top or level with a stated point."""
    top, aside = foot.top, np.zeros(3)
    if through is not None:
        point = foot.centre + (through - foot.centre) @ foot.axis * foot.axis
        aside = through - point
    elif top:
        point = foot.centre - top.depth * foot.axis
    else:
        return
    if top and top.direction is not None:
        yield "foot", point, top.direction
    elif np.linalg.norm(aside) > 10 * MEETS * foot.radius:
        yield "foot", point, aside / np.linalg.norm(aside)
    elif np.abs(foot.axis).max() > PARALLEL:  # a blade that is drawn along one of the file's axes has its shaft so too
        yield from (("foot and axes", point, one) for one in np.delete(np.eye(3), np.abs(foot.axis).argmax(), axis=0))


def _why_not(tried: list[Shaft], axis: str | None) -> str:
    for shaft in tried:
        if any(one.outline.ring for one in shaft.pieces) and _has_blades_inside(shaft.cutter):
            return "has blades that are joined by a ring or duct; allowed: free blades"
    for shaft in tried:
        sure = shaft.basis != "symmetry" or len(shaft.pieces) > 2
        if sure and shaft.pieces and all(not one.outline.ring and _helical(one) for one in shaft.pieces):
            return (
                f"gives no thickness at {REFERENCE}R: it has one side of a blade only, or a hole, or is cut short;"
                " allowed: both the back and the face. If it has both, state geometry.shaft_axis and shaft_point"
            )
    if any(one.basis == "round" and all(p.outline.ring for p in one.pieces) for one in tried):
        return f"holds no propeller: there is no blade at {REFERENCE}R, only a round body such as a hub or shaft"
    if axis:
        return f"holds no propeller about geometry.shaft_axis = {axis!r}: there is no blade at {REFERENCE}R"
    if _is_sheet(tried):
        return "gives no thickness: it is a single sheet, such as one side of a blade; allowed: both back and face"
    return (
        "holds no propeller whose shaft can be found: it has neither equal blades round an axis, nor a blade on a"
        " cylindrical root or a hub. State geometry.shaft_axis, and geometry.shaft_point unless that is the origin"
    )


def _has_blades_inside(cutter: Cutter) -> bool:
    return any(sum(one.closed and _helical(one) for one in pieces_at(cutter, r)) > 1 for r in (0.5, REFERENCE))


def _is_sheet(tried: list[Shaft]) -> bool:
    pieces = [one for shaft in tried for one in shaft.pieces]
    return sum(one.thickness < NO_THICKNESS * one.chord for one in pieces) > len(pieces) / 2
