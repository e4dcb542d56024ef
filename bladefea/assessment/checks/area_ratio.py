"""A design must not pass only because its stated area ratio differs from that of its sections."""

from bladefea.assessment.basis import Basis
from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.verdict.demands import Demand
from bladefea.assessment.verdict.judgement import Judgement
from bladefea.inputs.resolve import AREA_RATIO_TOLERANCE
from bladefea.results.records import Check
from bladefea.rules.strength import spindle_factor


def within_area_ratio(found: Judgement, basis: Basis) -> Judgement:
    """Put in doubt each pass that may depend on the stated area ratio.

    No ice force grows faster than the area ratio. Q_sex changes the other way, through C_spex.
    """
    blades, stated = basis.case.propeller.blades, basis.area_ratio
    measured = basis.blade.approved.area_ratio(blades)
    if abs(stated / measured - 1) <= AREA_RATIO_TOLERANCE:
        return found
    growth = measured / stated
    if growth < 1:
        growth = 1 if found.rules.spindle_arm else spindle_factor(measured, blades) / spindle_factor(stated, blades)

    def exposed(demand: Demand, check: Check) -> bool:
        in_hub = "hub" in demand.tables
        return (
            ((check.meshed and bool(demand.topic)) or in_hub) if stated < measured else demand.load == "failure torque"
        )

    def doubted(demand: Demand, check: Check) -> Check:
        if not (exposed(demand, check) and _within(check, growth)):
            return check
        text = (
            f"{demand.name} may pass only because propeller.area_ratio = {stated:g}. The sections give"
            f" {measured:.3f}, which raises a load by up to {growth - 1:.0%}. Correct it, or leave it out."
        )
        return put_in_doubt(check, text, "propeller.area_ratio")

    return found.amended(doubted)


def _within(check: Check, growth: float) -> bool:
    """The square of a diameter's safety factor changes by no more than its load does."""
    if check.status != "pass" or not (check.safety_factor and check.required):
        return False
    return (check.safety_factor / check.required) ** (2 if check.unit == "m" else 1) < growth
