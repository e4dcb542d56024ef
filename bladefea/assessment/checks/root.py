"""The root check, which covers the band of the blade next to the hub."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from bladefea._types import Array
from bladefea.assessment.checks.fatigue import governing_pair, point_check
from bladefea.assessment.checks.static import beam_stresses, von_mises_check
from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.foot import foot_allowance, foot_assumption, on_its_foot
from bladefea.assessment.job import Job
from bladefea.assessment.root_error import FILLET_ALLOWANCE, LEAST_FILLET, shows_fillet, within_model_error
from bladefea.assessment.stresses import Stresses
from bladefea.results.records import Check, Peak
from bladefea.rules import strength
from bladefea.rules.working import Sheet

ASSUMED = (
    f"The root's fillet is not described on both sides. It is taken to have a radius of at least {LEAST_FILLET:g} times"
    " the root's thickness, and a pass holds only if it has."
)
ASK = "Describe the fillet on both sides, in [fillet]."


def root_checks(
    job: Job, stresses: Stresses, peaks: Mapping[str, Peak], nodes: Mapping[str, int], sheet: Sheet
) -> dict[str, Check]:
    """The root's static and fatigue checks, by topic. The note of each gives both safety factors."""
    blade, node = job.basis.blade, nodes["root_static"]
    load_case = max(stresses.von_mises, key=lambda name: stresses.von_mises[name][node])
    if not (blade.fillet or job.cast_to):
        sheet.work(strength.carried_stress, _beam_ratio(job, sheet), peaks["root_static"].stress / stresses.root_ratio)
    with _without_repeats(sheet):
        checks = {"static": von_mises_check("Static strength at the root", job, peaks["root_static"], load_case, sheet)}
    if job.fatigue:
        peak, node = peaks["root_fatigue"], nodes["root_fatigue"]
        pair = governing_pair(stresses, node)
        with _without_repeats(sheet):
            check = point_check("Fatigue at the root", job.fatigue, stresses.root_cycle, peak, node, pair, sheet)
        checks["fatigue"] = within_model_error(check, blade)
    if job.cast_to:
        where = f"At {job.cast_to:.3f}R, inside which the casting is judged."
    elif blade.fillet:
        where = f"From the hub to the fillet's end at {blade.fillet_reach:.3f}R."
    else:
        where = (
            f"Stresses at {blade.judged:.3f}R, extrapolated to the hub by a beam ratio of {stresses.root_ratio:.3f}."
        )
    factors = ", ".join(
        f"{name} {check.safety_factor:.2f}" + " (waived)" * check.waived for name, check in checks.items()
    )
    if not (shows_fillet(blade) or job.cast_to):
        sheet.assume("fillet.not_described", ASSUMED, "fillet")
        checks["static"] = _by_the_formula_too(checks["static"], job)
        if job.fatigue:
            checks["fatigue"] = _with_allowance(checks["fatigue"])
    foot = foot_allowance(job)
    if text := foot_assumption(job, foot):
        sheet.assume("foot.allowance", text, "foot")
    checks = {topic: on_its_foot(check, foot) for topic, check in checks.items()}
    return {topic: replace(check, note=f"{where} Safety factors: {factors}.") for topic, check in checks.items()}


@contextmanager
def _without_repeats(sheet: Sheet) -> Iterator[None]:
    """Drop a root check's lines if they only repeat the blade's. The blade's line then says that it is for both."""
    start = len(sheet.steps)
    yield
    lines = sheet.steps[start:]
    for first in range(start - len(lines) + 1):
        pairs = zip(sheet.steps[first:], lines, strict=False)
        if all(old.symbol == new.symbol and math.isclose(old.value, new.value) for old, new in pairs):
            step = sheet.steps[first]
            sheet.steps[first] = replace(step, title=f"{step.title}, which is also the root's peak")
            del sheet.steps[start:]
            return


def _beam_ratio(job: Job, sheet: Sheet) -> float:
    """Record how `Stresses.root_ratio` is calculated."""
    blade = job.basis.blade
    band = np.linspace(blade.judged, min(blade.hub, blade.judged), 21)
    places = band[beam_stresses(job, band).argmax()], blade.judged
    r, c, t, r_j, c_j, t_j = (
        float(v) for at in places for v in (at * blade.radius, blade.chord(at), blade.thickness(at))
    )
    return sheet.work(strength.beam_ratio, r, c, t, r_j, c_j, t_j, blade.radius)


def formula_utilisation(job: Job) -> tuple[Array, Array]:
    """r/R from the hub to 0.5R, and the beam formula's stress there over the allowed stress."""
    blade = job.basis.blade
    r = np.linspace(blade.hub, max(blade.hub, strength.ROOT_REGION), 101)
    return r, beam_stresses(job, r) * job.sheet.rules.static_factor / job.basis.sigma_ref2


def _by_the_formula_too(check: Check, job: Job) -> Check:
    """A root with no complete fillet must also meet the beam formula.

    The rule accepts either finite elements of the real shape, or its formula.
    """
    used = float(formula_utilisation(job)[1].max())
    if check.status != "pass" or used <= 1:
        return check
    assert check.limit
    return put_in_doubt(
        check,
        "root passes by finite elements, but the model has no complete fillet, and so lacks the stress in it. The"
        f" rule's beam formula gives {used * check.limit:.4g} MPa against a limit of {check.limit:.4g} MPa. {ASK}",
        "fillet",
    )


def _with_allowance(check: Check) -> Check:
    assert check.safety_factor and check.required
    if check.status != "pass" or check.safety_factor >= FILLET_ALLOWANCE * check.required:
        return check
    return put_in_doubt(
        check,
        f"root passes in fatigue with a factor of {check.safety_factor:.2f} against {check.required:g}, but the model"
        f" has no complete fillet. A fillet can raise the stress {FILLET_ALLOWANCE:g} times. {ASK}",
        "fillet",
    )
