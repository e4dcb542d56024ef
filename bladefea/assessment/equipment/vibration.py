"""The thruster's body must have no resonance of blade order above half power, unless it is designed for one."""

from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.hardware import Hardware
from bladefea.assessment.limits import Limit, judge
from bladefea.assessment.verdict import demands
from bladefea.assessment.verdict.demands import Demand, Given
from bladefea.rules import appendages as rule
from bladefea.rules.working import Sheet

TOPIC, PART, NAME, CLAUSE = "thruster_vibration", "thruster's vibration", "thruster.vibration", "FSICR 6.6.5.5"
ANSWER = "thruster.withstands_resonance"


def body_vibration(given: Given, sheet: Sheet) -> Demand:
    case, unit, bollard = given.basis.case, given.basis.case.thruster, given.loads.loads.bollard_rpm
    if not (unit and unit.natural_frequencies):
        return demands.undescribed(TOPIC, PART, "thruster.natural_frequencies")
    low, high = sheet.work(rule.half_power_speed, min(bollard, case.propeller.rpm)), max(bollard, case.propeller.rpm)
    speeds = [sheet.work(rule.body_resonance, one, case.propeller.blades) for one in unit.natural_frequencies]
    note = f"The propeller absorbs more than half the power from {low:.4g} to {high:.4g} rpm."
    limits = [
        Limit("resonance at", CLAUSE, rpm, high if above else low, "rpm", least=above, note=note)
        for rpm in speeds
        for above in [rpm**2 > low * high]
    ]
    check = judge(
        NAME, "Thruster's body: resonance of blade order", lambda *_: limits, Hardware(case, sheet.rules), sheet
    )
    if check.status == "fail" and unit.withstands_resonance:
        note = f"The maker must show that the thruster's body withstands its resonance at {check.value:.4g} rpm."
        sheet.assume("thruster.resonance", f"{note} {ANSWER} says that this is done.", ANSWER)
        return demands.not_modelled(TOPIC, note, PART)
    if check.status == "fail" and unit.withstands_resonance is None:
        text = (
            f"The thruster's body resonates at {check.value:.4g} rpm. {note} The body must be designed for this"
            f" resonance. State {ANSWER}."
        )
        check = put_in_doubt(check, text, ANSWER)
    return demands.checked(TOPIC, PART, NAME, check)
