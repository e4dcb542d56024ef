"""The static check, and the results of its load cases."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from bladefea._types import Array
from bladefea.assessment.checks.verdict import stress_check
from bladefea.assessment.job import Job
from bladefea.assessment.loads.blade import root_region
from bladefea.assessment.root_error import within_model_error
from bladefea.fe.adaptive.solve import Solution
from bladefea.results.records import Check, LoadCase, Peak, Vector
from bladefea.rules import strength
from bladefea.rules.working import Sheet


def load_cases(job: Job, solution: Solution, peaks: Mapping[str, Peak]) -> dict[str, LoadCase]:
    cases = {}
    for name, load in job.rule_loads.load_cases.items():
        response = solution.responses[name]
        cases[name] = LoadCase(
            **vars(load),
            max_displacement=load.force * float(np.linalg.norm(response.displacement, axis=1).max()),
            max_von_mises=peaks[name].stress,
            location=peaks[name].location,
            error=peaks[name].error,
            applied=_vector(load.force * response.acting[0]),
            reaction=_vector(load.force * response.reacting[0]),
            imbalance=response.imbalance,
        )
    return cases


def _vector(values: Array) -> Vector:
    x, y, z = values.tolist()
    return x, y, z


def static_check(job: Job, peaks: Mapping[str, Peak], sheet: Sheet) -> Check:
    cases = {name: peaks[name] for name in job.rule_loads.load_cases}
    name = max(cases, key=lambda name: cases[name].stress)
    peak = cases[name]
    if peak.error is not None:  # the error bar of a lesser case may reach further
        reach = max(other.stress * (1 + (other.error or 0)) for other in cases.values())
        peak = replace(peak, error=reach / peak.stress - 1)
    check = von_mises_check("Static strength", job, peak, name, sheet)
    return replace(check, root_estimate=_root_estimate(job, sheet))


def von_mises_check(title: str, job: Job, peak: Peak, load_case: str, sheet: Sheet) -> Check:
    sheet.take("σ_st", "MPa", "6.3.2", f"{title}: von Mises stress of case {load_case} at {peak.location}", peak.stress)
    factor = sheet.work(strength.static_safety, job.basis.sigma_ref2, peak.stress)
    check = stress_check(title, sheet.rules.cite("6.3.2"), peak.stress, factor, sheet.rules.static_factor, peak.error)
    return within_model_error(replace(check, load_case=load_case, location=peak.location), job.basis.blade)


def beam_stresses(job: Job, r: Array) -> Array:
    """The root stress by the rule's beam formula, at r/R."""
    blade = job.basis.blade
    return strength.root_stress(r * blade.radius, blade.radius, _greater_force(job), blade.chord(r), blade.thickness(r))


def _greater_force(job: Job) -> float:
    return max(job.rule_loads.loads.F_b, job.rule_loads.loads.F_f)


def _root_estimate(job: Job, sheet: Sheet) -> float:
    blade, radii = job.basis.blade, root_region(job.basis)
    r = radii[beam_stresses(job, radii).argmax()]
    return sheet.work(
        strength.root_stress, r * blade.radius, blade.radius, _greater_force(job), blade.chord(r), blade.thickness(r)
    )


def formula_route(checks: Mapping[str, Check], sheet: Sheet) -> list[str]:
    """A further reason, where the static stress fails near the root although the beam formula is met."""
    static = checks["static"]
    assert static.root_estimate and static.limit
    near_root = [
        check
        for check in (static, checks["root"])
        if check.status == "fail" and not check.amplitude and check.location and check.location.r < strength.ROOT_REGION
    ]
    if not (near_root and sheet.rules.root_by_formula and static.root_estimate <= static.limit):
        return []
    return [
        f"The rule's beam formula gives only {static.root_estimate:.4g} MPa. Inside {strength.ROOT_REGION}R the class"
        f" society may accept a root by that formula, though finite elements show more ({sheet.rules.cite('6.3.1')})."
    ]
