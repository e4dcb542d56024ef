"""Compares a repaired blade with the approved blade, which the propeller's other blades still match."""

import math
from dataclasses import replace

import numpy as np

from bladefea.assessment.basis import Basis
from bladefea.assessment.checks.verdict import severity
from bladefea.assessment.verdict.judgement import Judgement
from bladefea.blade.properties import mass_properties
from bladefea.results.repair import Margins, RepairEffects

WHOLE_BLADE = "whole_blade"


def beside_approved(found: Judgement, approved: Judgement, basis: Basis) -> Judgement:
    """Add the approved blade's worst check and the repair's effects. A shorter blade may be the stronger one."""
    before, after = (
        {name: check.margin for name, check in each.checks.items() if check.safety_factor is not None}
        for each in (approved, found)
    )
    checked = ((one, one.check) for one in approved.made if one.check and one.part == "blade")
    worst, check = max(checked, key=lambda pair: severity(pair[1]))
    whole = replace(worst, name=WHOLE_BLADE, check=replace(check, title=f"The unrepaired blades. {check.title}"))
    masses = [mass_properties(blade, basis.density) for blade in (basis.blade.approved, basis.blade)]
    moment = np.subtract(*(one.mass * np.array(one.centre[1:]) for one in masses))
    rpm = basis.case.propeller.rpm
    effects = RepairEffects(
        margins={name: Margins(before=before.get(name), after=after.get(name)) for name in before | after},
        mass_before=masses[0].mass,
        mass_lost=masses[0].mass - masses[1].mass,
        unbalance_force=math.hypot(*moment) * (2 * math.pi * rpm / 60) ** 2 / 1000,
        rpm=rpm,
    )
    return replace(found, made=(*found.made, whole), records={**found.records, "repair": effects})
