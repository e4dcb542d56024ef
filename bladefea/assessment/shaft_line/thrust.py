"""The thrust bearing, which carries the response thrust, the blade failure load, and the ice on a pulling hub."""

from collections.abc import Iterator
from dataclasses import replace

from bladefea.assessment.behind_blade import at_failure, failure_loads
from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.equipment.appendages import hub_thrust
from bladefea.assessment.hardware import Hardware
from bladefea.assessment.limits import Limit
from bladefea.assessment.verdict import demands
from bladefea.assessment.verdict.demands import Demand, Given
from bladefea.rules import shaft_loads
from bladefea.rules.shaft_line import torque
from bladefea.rules.working import Sheet

NAME, PART, TITLE = "thrust_bearing", "thrust bearing", "Thrust bearing"
THRUSTS = "bollard.thrust", "machinery.nominal_thrust"


def thrust_bearing(given: Given, sheet: Sheet) -> tuple[float | None, Demand]:
    """The bearing's load, which is None if the case gives no thrust, and the demand on it."""
    line, loads, factors = given.basis.case.shaft_line, given.loads.loads, sheet.rules.line
    assert line
    capacity, clause = line.thrust_capacity, sheet.rules.cite("6.5.8")
    on_hub = line.hub_ice_thrust or hub_thrust(given.basis, sheet)
    agreed = bool(line.hub_ice_thrust) or factors.hub_ice_is_set

    def load(force: float, sheet: Sheet, with_hub: bool) -> float:
        found = sheet.work(torque.thrust_bearing, loads.T_r or loads.T_r_backward, force)
        return sheet.work(torque.thrust_with_hub, found, factors.hub_ice, on_hub) if on_hub and with_hub else found

    def limits(hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
        assert capacity
        force = failure_loads(given, hardware).force
        yield Limit("capacity", clause, capacity, load(force, sheet, agreed), "kN", True, capacity / force)

    whole = load(given.failure.force, sheet.fork() if capacity else sheet, with_hub=True)
    listed = None if loads.T_r is None else whole
    if capacity is None:
        note = (
            f"The thrust bearing must carry {whole:.0f} kN."
            if listed
            else "The bearing's load cannot be calculated without the propeller's thrust."
        )
        lacking = demands.undescribed(NAME, PART, "shaft_line.thrust_capacity", note=note)
        return listed, demands.listed(lacking, NAME, TITLE, clause)
    demand = at_failure(NAME, PART, NAME, TITLE, limits, "failure force", given, sheet)
    check = demand.check
    assert check
    if check.status == "pass" and capacity < whole:
        text = (
            f"{NAME} carries the rule's thrusts, but not the {whole:.0f} kN that DNV's guideline gives for ice on a"
            " pulling propeller's hub. This rule set leaves that load to the society. The bearing passes with at most"
            f" {capacity:g} kN. State shaft_line.hub_ice_thrust."
        )
        check = put_in_doubt(check, text, "shaft_line.hub_ice_thrust")
    elif check.status == "pass" and listed is None:
        most = capacity - shaft_loads.forward_response(0, loads.T_f)
        text = f"{NAME} passes with a bollard thrust of at most {most:.0f} kN. State {' or '.join(THRUSTS)}."
        check = put_in_doubt(check, text, *THRUSTS)
    return listed, replace(demand, check=check)
