"""Steady torque that the case does not state: that of a generator, or of an engine above an equal share."""

from dataclasses import replace

from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.shaft_line.plan import Plan
from bladefea.assessment.verdict.demands import Demand
from bladefea.inputs.case import Case
from bladefea.inputs.shaft_line.tree import at_one_speed, drive_share
from bladefea.results.shaft_line import SpringTorque

GENERATORS, POWERS = "shaft_line.generators", "shaft_line.engine_powers"
GREATEST_GENERATOR = 0.2  # of the engines' power: the greatest usual one
_WITH_PEAK = ".repeated", ".vibratory"  # checks that go with Q_peak, but stand in no pyramid


def open_shares(case: Case, plan: Plan) -> dict[str, tuple[str, float]]:
    """For each such spring, the key that is not stated and the extra fraction of the drive's torque it may carry."""
    line, found = plan.stated, {}
    for spring in line.springs:
        share = drive_share(line, plan.at, spring)
        if share == 0 and line.generators is None and "generator" not in (case.not_fitted or ()):
            found[spring.name] = GENERATORS, GREATEST_GENERATOR
        elif 0 < share < 1 and line.engine_powers is None and not at_one_speed(line, plan.at):
            found[spring.name] = POWERS, 1 - share
    return found


def with_open_share(demand: Demand, spring: SpringTorque, key: str, share: float, plan: Plan) -> Demand:
    """Put a pass in doubt unless the part can carry this extra fraction of the drive's torque."""
    check = demand.check
    if not check or check.status != "pass" or demand.load != "peak torque":
        return demand
    factor = check.safety_factor if demand.name.endswith(_WITH_PEAK) else check.load_factor
    if not factor or (spare := (factor - 1) * spring.Q_peak * spring.ratio / plan.greatest_torque) >= share:
        return demand
    power = f"{spare * plan.stated.power:.0f} kW"
    bound = (
        f"takes at most about {power}" if key == GENERATORS else f"gives at most about {power} more than an equal share"
    )
    text = f"{demand.name} passes if its branch {bound}. State {key}{', or [] for none' * (key == GENERATORS)}."
    return replace(demand, check=put_in_doubt(check, text, key))
