"""From a file's facets to the sections of its blade: find the shaft, cut, fair, and check the fit."""

from dataclasses import dataclass, replace

import numpy as np

from bladefea._types import Array, Progress
from bladefea.blade.sections import Section, Sections
from bladefea.blade.shape import Blade
from bladefea.cad import forward, proof
from bladefea.cad.bodies import propeller_among
from bladefea.cad.cast import cast_solid, foot_sizes
from bladefea.cad.fairing import fair_sections
from bladefea.cad.files import Facets
from bladefea.cad.fillet import ends_by_side, fillet_ends, foot
from bladefea.cad.findings import Findings, Hints
from bladefea.cad.profile import Profile
from bladefea.cad.shaft import Shaft, find_shaft
from bladefea.cad.stack import Root, cut_radii, fillet_radii, find_root, follow
from bladefea.cad.surface import Surface
from bladefea.errors import InputError

DEEPEST_POINT = 0.1  # of the hub's radius; a spindle point further in shows no direction, or is in other units
ACROSS = 0.2  # the cosine between the shaft and geometry.forward, below which that key is refused
ON_THE_HUB = 3e-4  # r/R within which the first cut stands on the hub
CURVED = 0.002  # r/R; a hub that narrows by more under the root is reported as curved
_SHOWN_BY = {
    "symmetry": "as the symmetry of the blades shows",
    "round": "which is the axis of the hub or of the root's cylinder",
    "foot": "as the blade's foot shows",
    "foot and axes": "as the blade's foot and twist show, if it runs along one of the file's axes",
    "stated": "as geometry.shaft_axis states",
}


@dataclass(frozen=True, kw_only=True)
class Reading:
    rows: tuple[Section, ...]
    blades: int  # in the file
    hand: str
    findings: Findings
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]


def read_blade(facets: Facets, name: str, hints: Hints, progress: Progress) -> Reading:
    """The caller adds the file's name to any InputError."""
    progress(f"{name}: finding the shaft among {len(facets.corners):,} facets")
    surface = Surface(facets.corners, facets.solids)
    try:
        return _read(surface, facets, name, hints, progress)
    except InputError:
        own = propeller_among(surface, hints)
        if own is None or own.all():
            raise
    found = _read(surface.part(own), facets, name, hints, progress)
    others = len(np.unique(surface.bodies[~own]))
    note = f"The CAD file holds {others} other {'body' if others == 1 else 'bodies'} outside the propeller."
    return replace(found, assumptions=(*found.assumptions, f"{note} Only the propeller is used."))


def _read(surface: Surface, facets: Facets, name: str, hints: Hints, progress: Progress) -> Reading:
    shaft = find_shaft(surface, hints)
    proof.relative_sag(shaft.pieces)
    root = find_root(shaft)
    progress(f"{name}: cutting sections")
    proof.check_alike(shaft, np.r_[np.linspace(root.free + 0.01, proof.LAST, 20), 0.975])
    mirror = np.sign(shaft.pieces[0].angle)
    cuts = _turned(follow(shaft, cut_radii(root.free)), mirror, 1)
    sag = proof.relative_sag(cuts)
    ahead, forward_note, warnings = _forward(shaft.cutter.direction, forward.votes(cuts), hints.forward)
    cuts = _turned(cuts, ahead, ahead)

    progress(f"{name}: fairing the sections, and measuring them against the file")
    r, thickness = np.array([(cut.outline.r, cut.thickness) for cut in cuts]).T
    first = foot(r, thickness)
    hub = root.hub if root.hub and (first or root.free < root.hub + ON_THE_HUB) else root.free
    ends = fillet_ends(r[first:], thickness[first:], hub)
    if ends and thickness[first] <= np.interp(ends[-1], r, thickness):  # a fillet thickens towards the hub
        ends = ()
    if ends:  # its stress hangs on its curvature, so cut it closely
        more = _turned(follow(shaft, fillet_radii(r[first:], ends[-1])), mirror * ahead, ahead)
        cuts = sorted(cuts + more, key=lambda cut: cut.outline.r)
        r, thickness, camber = np.array([(cut.outline.r, cut.thickness, cut.camber) for cut in cuts]).T
        ends = ends_by_side(r[first:], thickness[first:], camber[first:], hub)
    spindle = _spindle(shaft, hints, mirror * ahead, ahead, cuts[0])
    rows, spindle = fair_sections(cuts[first:], round(hub, 4), ends, spindle)
    end = round(ends[-1], 4) if ends else None
    blade = Blade(Sections(rows), 2, 2 * rows[0].radius)
    others = _turned(follow(shaft, proof.proof_radii(r[first])), mirror * ahead, ahead)
    findings = Findings(
        name=name,
        digest=facets.digest,
        hints=hints,
        diameter=2 * shaft.cutter.radius,
        units=facets.units,
        shaft_basis=shaft.basis,
        fillet_end=end,
        fit=proof.measure(blade, others, cuts[first:], spindle, sag),
        foot=foot_sizes(shaft, hub),
        solid=cast_solid(shaft, facets.shapes, cuts[0], (mirror * ahead, ahead), spindle),
    )
    hand = "right" if mirror > 0 else "left"
    notes = [*_shaft_notes(shaft, hand), *forward_note, _hub_note(root, rows[0].radius)]
    if first:
        notes.append(
            f"Inside {r[first]:.3f}R the fillet's thin toe is cut off along a tangent, as an added"
            " fillet's is. The deviation is measured from there outward."
        )
    if hints.spindle_point is None:
        where = "taken as the axis of the foot" if shaft.foot else "put through the root's mid-chord"
        notes.append(f"geometry.spindle_point is not stated, so the spindle axis is {where}.")
    return Reading(
        rows=rows,
        blades=len(shaft.pieces),
        hand=hand,
        findings=findings,
        assumptions=tuple(notes),
        warnings=tuple(warnings),
    )


def _turned(cuts: list[Profile], arc: float, x: float) -> list[Profile]:
    """The cuts, with θ and x multiplied by ±1."""
    return [replace(cut, outline=cut.outline.scaled(arc, x), angle=cut.angle * arc * x) for cut in cuts]


def _named(direction: Array) -> str:
    nearest = int(np.abs(direction).argmax())
    if abs(direction[nearest]) > 1 - 1e-6:
        return "+-"[int(direction[nearest] < 0)] + "xyz"[nearest]
    return "({:z.4f}, {:z.4f}, {:z.4f})".format(*direction)


def _forward(shaft: Array, cast: dict[str, int], stated: str | None) -> tuple[int, list[str], list[str]]:
    """1 if the shaft's direction is forward and −1 if it is aft, with any assumption and warning."""
    elected = forward.elected(cast)
    if stated:
        along = shaft["xyz".index(stated[1])] * (1 if stated[0] == "+" else -1)
        if abs(along) < ACROSS:
            raise InputError(
                f"has its shaft along {_named(shaft)}, across geometry.forward = {stated!r}; allowed: {_choices(shaft)}"
            )
        ahead = int(np.sign(along))
        doubt = f"geometry.forward = {stated!r} is used, but by the blade's shape forward is {_named(-ahead * shaft)}."
        return ahead, [], [doubt] * (elected == -ahead)
    if elected is None:
        said = "; ".join(f"{name} says {_named(vote * shaft)}" for name, vote in cast.items()) or "no sign shows it"
        raise InputError(
            f"does not show clearly which side is the back, and so which way is forward ({said});"
            f" state geometry.forward = {_choices(shaft)}"
        )
    signs = ", ".join(name for name, vote in cast.items() if vote == elected)
    way = _named(elected * shaft)
    return (
        elected,
        [f"geometry.forward is not stated and is taken as {way}, where the back faces, judging by: {signs}."],
        [],
    )


def _choices(shaft: Array) -> str:
    axis = "xyz"[np.abs(shaft).argmax()]
    return f'"+{axis}" or "-{axis}"'


def _spindle(shaft: Shaft, hints: Hints, arc: float, axial: float, root: Profile) -> tuple[float, float] | None:
    """θ and x of the spindle axis among the turned cuts, if it is known. A stated point may be on any of the blades."""
    if hints.spindle_point is None:
        if shaft.foot is None:
            return None
        _, theta, x = shaft.cutter.place(shaft.foot.centre + shaft.cutter.radius * shaft.foot.axis)
        return float(root.middle[0] + (arc * theta - root.middle[0] + np.pi) % (2 * np.pi) - np.pi), float(axial * x)
    r, theta, x = shaft.cutter.place(np.array(hints.spindle_point))
    (own_theta, own_x), spacing = root.middle, 2 * np.pi / len(shaft.pieces)
    off = (arc * theta - own_theta + spacing / 2) % spacing - spacing / 2
    if r < DEEPEST_POINT * root.outline.r or np.hypot(off * root.outline.r, axial * x - own_x) > root.chord / 2:
        raise InputError(
            f"has no spindle axis through geometry.spindle_point = {list(hints.spindle_point)}; allowed: a point well"
            " off the shaft, in the file's axes and units, whose radial line passes through a blade's root"
        )
    return float(own_theta + off), float(axial * x)


def _shaft_notes(shaft: Shaft, hand: str) -> list[str]:
    cutter, count = shaft.cutter, len(shaft.pieces)
    point = cutter.point - cutter.direction * (cutter.point @ cutter.direction)
    digits = max(0, 3 - int(np.floor(np.log10(cutter.radius))))
    direction = cutter.direction * np.sign(cutter.direction[np.abs(cutter.direction).argmax()])
    return [
        f"In the CAD file the shaft runs along {_named(direction).lstrip('+')} through"
        f" ({', '.join(f'{value:z.{digits}f}' for value in point)}), {_SHOWN_BY[shaft.basis]}.",
        f"The CAD file holds {f'{count} equal blades' if count > 1 else 'one blade'}, {hand}-handed by its helix.",
    ]


def _hub_note(root: Root, hub: float) -> str:
    if root.hub is None:
        return f"The CAD file shows no hub under the root, and its blade begins at {hub:.3f}R."
    curved = " at its widest under the root; the blade inside that radius is left out" if root.taper > CURVED else ""
    return f"The CAD file's hub is {hub:.3f} D{curved}."
