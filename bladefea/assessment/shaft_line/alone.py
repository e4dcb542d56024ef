"""The shaft line judged alone. The blade is meshed only if the case takes its failure load from a mesh."""

from dataclasses import replace

from bladefea.assessment.basis import Basis, CaseOrPath, begin
from bladefea.assessment.loads.blade import work_loads
from bladefea.assessment.shaft_line.component import SHAFT_LINE
from bladefea.assessment.verdict.demands import BladeFailure, Component, Given, Judged, not_modelled
from bladefea.assessment.verdict.judgement import judgement
from bladefea.errors import InputError
from bladefea.findings import doubt, warning
from bladefea.results.records import Loads
from bladefea.results.shaft_line import LineResult
from bladefea.rules.working import Sheet

_TABLES = ("project", "ice", "propeller", "bollard", "not_fitted", "confirmed", *SHAFT_LINE.tables)


def _left_to_assess(given: Given, _: Sheet) -> Judged:
    case = given.basis.case
    hub = case.hub or case.blade_bolts or case.fitted_pins or case.actuating_pin
    return Judged(tuple(not_modelled("", "", part) for part in ("blade", "hub")[: 2 if hub else 1]))


def _blade_failure(basis: Basis, loads: Loads, sheet: Sheet) -> tuple[BladeFailure, str]:
    """The blade failure loads, and the reason why they cannot support a pass, if there is one."""
    method, formula = basis.case.failure.method, BladeFailure(force=loads.F_ex, torque=loads.Q_sex)
    if method in (None, "formula"):
        return formula, ""
    if method == "collapse":
        return (
            formula,
            'F_ex is taken from the formula here. failure.method = "collapse" needs `bladefea assess --plastic`.',
        )
    from bladefea.assessment.failure import failure_load  # late: the solver is slow to load
    from bladefea.assessment.job import prepare
    from bladefea.assessment.peaks import peaks_of
    from bladefea.assessment.pipeline import analyse

    analysis = analyse(prepare(replace(basis.case, repair=None)))
    failure = BladeFailure.of(failure_load(basis, loads, peaks_of(analysis.steps[-1])["hinge"], None, sheet))
    unproven = analysis.reason or ("mesh.refine is false." if failure.hinge_error is None else "")
    return failure, unproven and f"The plastic hinge's force is not proved. {unproven}"


def shaft_line(case: CaseOrPath) -> LineResult:
    """The implementation of `bladefea.shaft_line`."""
    basis, sheet = begin(case)
    if basis.case.shaft_line is None:
        raise InputError("the table [shaft_line] is missing; allowed: a case with it, as in docs/shaft-line.md")
    loads = work_loads(basis, sheet)
    failure, unproven = _blade_failure(basis, loads.loads, sheet)
    given = Given(basis=basis, loads=loads, failure=failure)
    found = judgement((SHAFT_LINE, Component((), _left_to_assess)), given, sheet)
    if unproven:
        kind = doubt if any(demand.load == "failure force" for demand in found.made) else warning
        found = found.noting(kind("failure.needs_mesh", unproven, "failure.method"))
    statements, topics = found.statements(), {demand.topic for demand in found.made}
    rows = zip(sheet.rules.requirements, statements["clauses"], strict=True)
    statements["clauses"] = tuple(row for requirement, row in rows if topics.issuperset(requirement.topics or ["none"]))
    if found.verdict == "pass" and not statements["scope"].judged:
        statements |= {
            "verdict": "not checked",
            "reasons": ("The torques are given, but no part was checked against them.",),
        }
    return LineResult(
        name=loads.name,
        rules=loads.rules,
        ice_class=loads.ice_class,
        loads=loads.loads,
        excitation=loads.excitation,
        input={name: table for name, table in basis.to_dict().items() if name in _TABLES},
        readings=(),
        **statements,
        **found.records,
    )
