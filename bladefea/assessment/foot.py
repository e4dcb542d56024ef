"""How much a bolted foot could add to the root's stress.

Sections cannot show a foot, so this is estimated from a few of its sizes.
"""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Array
from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.job import Job
from bladefea.assessment.root_error import FILLET_ALLOWANCE, shows_fillet
from bladefea.blade.shape import Blade
from bladefea.inputs.cad_case import findings_of
from bladefea.inputs.case import Case
from bladefea.results.records import Check

# Factors for recesses that cut the fillet and the blade's side, from scripts/check_foot_allowance.py: on the stress in
# the fillet, and on that of a root whose fillet is not described. The second includes what the fillet adds.
RECESSES, RECESSES_AND_FILLET = 1.7, 2.0
# The first was measured on fillets up to this radius, in root thicknesses. A fillet's stress falls as about the fourth
# root of its radius, and a recess that cuts a larger fillet away cancels that gain.
MEASURED_FILLET = 0.5
WIDEST_RECESS = 2.5  # in bolt diameters; used if the recess's diameter is not stated


@dataclass(frozen=True)
class _Foot:
    """The foot's sizes, in m."""

    diameter: float
    free: float  # the distance from the spindle axis within which there is no recess


@dataclass(frozen=True)
class Allowance:
    factor: float = 1.0
    causes: str = ""


def _foot_of(case: Case) -> _Foot | None:
    """A foot covers at least its carrier's bearing. Bolts that are not described could be anywhere."""
    if (cad := findings_of(case)) and (drawn := cad.foot):
        scale = case.propeller.diameter / cad.diameter
        free = ((drawn.bolt_circle or 0) - drawn.recess_diameter) / 2 if drawn.recess_diameter else np.inf
        return _Foot(scale * drawn.diameter, scale * free)
    if case.foot:
        diameter, recess = case.foot.diameter, case.foot.recess_diameter
    elif case.hub and (carrier := case.hub.carrier):
        diameter, recess = carrier.diameter + carrier.breadth, None
    else:
        return None
    if recess == 0:
        return _Foot(diameter, np.inf)
    bolts = case.blade_bolts or (case.hub and case.hub.bolts)
    if not (bolts and bolts.pitch_circle and bolts.diameter):
        return _Foot(diameter, 0.0)
    return _Foot(diameter, (bolts.pitch_circle - (recess or WIDEST_RECESS * bolts.diameter)) / 2)


def foot_allowance(job: Job) -> Allowance:
    """The factor by which the foot could raise the root's stress. It is 1 where the solid itself is judged."""
    if job.cast_to or (foot := _foot_of(job.basis.case)) is None:
        return Allowance()
    blade, factors = job.basis.blade, {}
    neck = (blade.fillet and blade.fillet.end) or blade.hub
    root = _farthest(blade.wrapped(neck, np.array([-0.5, 0.5]) * blade.chord(neck), 0))
    # Only the length that stands on the foot carries the moment. The ends are thin and carry little, so the stress
    # grows more slowly than that length shrinks: the square root covers the runs of scripts/check_foot_allowance.py.
    if 2 * root > foot.diameter:
        factors[f"the root overhangs the foot by {root - foot.diameter / 2:.3g} m"] = (2 * root / foot.diameter) ** 0.5
    if foot.free < _toe(blade):
        factors["the bolts' recesses can reach the fillet"] = _for_recesses(blade)
    elif factors and not shows_fillet(blade):
        factors["the fillet is not described"] = FILLET_ALLOWANCE
    return Allowance(float(np.prod([*factors.values()])), " and ".join(factors))


def _for_recesses(blade: Blade) -> float:
    if not (blade.fillet and shows_fillet(blade)):
        return RECESSES_AND_FILLET
    radius = max(float(blade.fillet.arcs.max()), blade.fillet_radius) / blade.root_thickness
    return float(RECESSES * max(radius / MEASURED_FILLET, 1) ** 0.25)


def foot_assumption(job: Job, foot: Allowance) -> str:
    """The assumption that the root check makes about the foot, if the case shows that the blade has one."""
    if foot.causes:
        return f"The foot is not modelled. Since {foot.causes}, the root must bear {foot.factor:.2f} times its stress."
    case = job.basis.case
    if job.cast_to or _foot_of(case) or not (case.blade_bolts or (case.hub and case.hub.bolts)):
        return ""
    return (
        "The blade is bolted on, but its foot is not described. The whole root is taken to stand on the foot, and no"
        " recess for a bolt to reach the fillet."
    )


def on_its_foot(check: Check, foot: Allowance) -> Check:
    """Put a root check in doubt if the allowance for the foot could make it fail."""
    assert check.safety_factor and check.required
    room = check.safety_factor / check.required / (1 + check.bar)
    if check.status != "pass" or not foot.causes or room >= foot.factor:
        return check
    return put_in_doubt(
        check,
        f"{check.title} passes up to {room:.2f} times its stress. However, {foot.causes}, which can raise the stress"
        f" {foot.factor:.2f} times. Give the blade with its foot as a STEP or IGES solid, in geometry.sections.",
        "geometry.sections",
    )


def _farthest(points: Array) -> float:
    """The greatest distance of these points from the spindle axis."""
    return float(np.hypot(points[..., 0], points[..., 1]).max())


def _toe(blade: Blade) -> float:
    """The distance of the fillet's toe from the spindle axis. With no fillet described, a root thickness is added."""
    outline = blade.point(blade.hub, np.linspace(0, 1, 41), [[-1], [1]])
    return _farthest(outline) + (0 if blade.fillet else blade.root_thickness)
