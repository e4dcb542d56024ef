"""The stress in each condition in open water, against the stress that the user allows."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from bladefea.assessment.checks.verdict import stress_check
from bladefea.assessment.conditions import AT_ROOT, CONDITION, Running
from bladefea.assessment.foot import foot_allowance, on_its_foot
from bladefea.assessment.job import Job
from bladefea.assessment.root_error import within_model_error
from bladefea.assessment.stresses import combined
from bladefea.assessment.verdict.demands import Demand, checked
from bladefea.fe.adaptive.solve import Solution
from bladefea.results.conditions import ConditionStress
from bladefea.results.records import Check, Location, Peak

CLAUSE = "Stated by the designer"


def condition_stresses(job: Job, solution: Solution, peaks: Mapping[str, Peak]) -> dict[str, ConditionStress]:
    found = {}
    for name, running in job.conditions.items():
        peak, displacement = peaks[CONDITION + name], combined(solution, running.factors, "displacement")
        found[name] = ConditionStress(
            **vars(running.record),
            max_von_mises=peak.stress,
            error=peak.error,
            location=peak.location,
            max_displacement=float(np.linalg.norm(displacement, axis=1).max()),
        )
    return found


def condition_check(running: Running, stress: float, error: float | None, location: Location) -> Check:
    assert running.stated.allowable_stress
    title, factor = f"Open water: {running.stated.name}", running.stated.allowable_stress / stress
    return replace(stress_check(title, CLAUSE, stress, factor, 1.0, error), location=location)


def condition_checks(job: Job, peaks: Mapping[str, Peak]) -> Iterator[Demand]:
    """The checks of the conditions.

    They have no topic, since no rule set asks for them. With no fillet, the stress that is extrapolated to the hub
    counts too.
    """
    blade = job.basis.blade
    notes = {
        CONDITION: "",
        AT_ROOT: "" if blade.fillet else "The stress at the judged radius is extrapolated to the hub by beam theory.",
    }
    for name, running in job.conditions.items():
        for kind, note in notes.items():
            if running.stated.allowable_stress and (peak := peaks.get(kind + name)):
                check = condition_check(running, peak.stress, peak.error, peak.location)
                check = within_model_error(replace(check, note=note), blade)
                check = on_its_foot(check, foot_allowance(job)) if kind == AT_ROOT else check
                yield checked("", "blade", CONDITION + name, check)
