"""The rule's loads without a mesh. The blade failure load is taken from the formula."""

from dataclasses import replace

from bladefea.assessment.basis import CaseOrPath, begin
from bladefea.assessment.equipment.component import EQUIPMENT
from bladefea.assessment.hub.component import hub_loads
from bladefea.assessment.loads.blade import work_loads
from bladefea.assessment.verdict.demands import BladeFailure, Given
from bladefea.assessment.verdict.judgement import borrowed
from bladefea.findings import texts
from bladefea.results.loads import RuleLoads


def rule_loads(case: CaseOrPath) -> RuleLoads:
    """Calculate the rule's loads for a case or a case file. No mesh is needed."""
    basis, sheet = begin(case)
    loads, method = work_loads(basis, sheet), basis.case.failure.method
    if (basis.case.hub or basis.case.thruster) and method not in (None, "formula"):
        text = f'The loads at blade failure are by formula here; failure.method = "{method}" needs the command assess.'
        sheet.assume("failure.needs_mesh", text, "failure.method")
    given = Given(basis=basis, loads=loads, failure=BladeFailure(force=loads.loads.F_ex, torque=loads.loads.Q_sex))
    records = {"hub": hub_loads(given, sheet), **EQUIPMENT.judge(given, sheet).records}
    if basis.case.conditions:
        from bladefea.assessment import conditions  # which brings the finite elements' loads with it

        running = conditions.work_conditions(basis, loads.loads.bollard_rpm, sheet)
        loads = replace(loads, conditions=conditions.records(running))
    findings = *sheet.findings, *borrowed(sheet.rules, sheet.steps)
    return replace(
        loads,
        **records,
        findings=findings,
        warnings=(*texts(findings, "warning"), *texts(findings, "doubt")),
        assumptions=texts(findings, "assumption"),
        working=tuple(sheet.steps),
    )
