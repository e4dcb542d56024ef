"""If the case does not say whether the shaft reverses, a check that fails only astern is inconclusive."""

from dataclasses import replace

from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.job import Job, prepare
from bladefea.assessment.loads.repaired import KEPT
from bladefea.assessment.verdict.demands import Demand
from bladefea.assessment.verdict.judgement import Judgement, failure_text
from bladefea.inputs.case_file import with_values
from bladefea.inputs.resolve import left_open
from bladefea.results.records import Check

ASK = (
    "The design fails only with load case 5, which applies if the shaft turns astern. The case does not say whether it"
    " does. State propeller.reversible."
)


def job_ahead(job: Job, found: Judgement, plastic: bool) -> Job | None:
    """The same job for a propeller that never reverses; None if that could not remove the failure."""
    case = job.basis.case
    if found.verdict != "fail" or not job.basis.reversible or "reversible" not in left_open(case):
        return None
    if any(
        check.status == "fail" and check.load_case not in (None, "5", "5" + KEPT) for check in found.checks.values()
    ):
        return None
    return replace(prepare(with_values(case, {"propeller.reversible": False}), plastic), model=job.model)


def asking_if_it_reverses(found: Judgement) -> Judgement:
    """Ask for `propeller.reversible`, for a design that fails but does not fail under `job_ahead`."""

    def ask(demand: Demand, check: Check) -> Check:
        if check.status != "fail":
            return check
        return put_in_doubt(check, f"{failure_text(demand.name, check)} {ASK}", "propeller.reversible")

    return found.amended(ask)
