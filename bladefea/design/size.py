"""Finds the lightest radial distribution of thickness that passes."""

from dataclasses import dataclass, field
from typing import Any

from bladefea._types import Progress
from bladefea._version import __version__
from bladefea.assessment.basis import CaseOrPath
from bladefea.assessment.checks.verdict import BLADE_CHECKS
from bladefea.assessment.job import prepare
from bladefea.design.limits import Limits, fill_limits
from bladefea.design.open_water import stress_factor
from bladefea.design.outcome import Outcome, outcome_of
from bladefea.design.redrawing import Redrawing
from bladefea.design.search import Search, Trial, assessed
from bladefea.design.thickness import Family
from bladefea.errors import InputError
from bladefea.inputs.case import Case
from bladefea.results.plain import NOT_STORED, to_plain
from bladefea.results.records import Verdict


@dataclass(frozen=True, kw_only=True)
class Sized:
    """A blade before and after sizing. If none passes, `after` is the nearest that was tried, and `case` is None."""

    version: str = __version__
    name: str
    verdict: Verdict
    reasons: tuple[str, ...]  # what prevents a pass
    limits: Limits
    limits_reached: tuple[str, ...]  # of min_edge and min_tip; a lower one may give a lighter blade
    assumptions: tuple[str, ...]  # of the sizing; the assessments have their own
    before: Outcome
    after: Outcome
    radii: tuple[float, ...]  # r/R of the sections
    thickness_before: tuple[float, ...]  # m, the greatest of each section, without an added fillet
    thickness_after: tuple[float, ...]
    open_water_factor: float | None  # on the peak stress in open water; None if a condition has a check
    solves: int
    case: Case | None = field(repr=False, metadata=NOT_STORED)
    _given: Case = field(repr=False, metadata=NOT_STORED)

    @property
    def passed(self) -> bool:
        return self.verdict == "pass"

    def to_dict(self) -> dict[str, Any]:
        """What size.json holds."""
        return to_plain(self)


def size(
    case: CaseOrPath,
    *,
    margin: float | None = None,
    min_edge: float | None = None,
    min_tip: float | None = None,
    max_thickness: float | None = None,
    progress: Progress | None = None,
) -> Sized:
    """The implementation of `bladefea.size`."""
    job, progress = prepare(case), progress or (lambda _: None)
    if job.approved:
        raise InputError("[repair] describes a blade that is cast already; allowed for sizing: a case without it")
    basis, family, drawing = job.basis, Family(job.basis.blade), Redrawing(job.basis)
    limits, assumptions = fill_limits(
        basis.blade,
        family,
        drawing.kept,
        margin=margin,
        min_edge=min_edge,
        min_tip=min_tip,
        max_thickness=max_thickness,
    )
    progress("assessing the given blade")
    given = assessed(job)
    search = Search(basis, family, drawing, limits, progress)
    found = search.run(given)
    verdict, reasons = (
        _with_parts(found, drawing) if search.met(found) else _unmet(found, search.obstacles(found), limits)
    )
    return Sized(
        name=basis.case.name,
        verdict=verdict,
        reasons=reasons,
        limits=limits,
        limits_reached=search.reached(found),
        assumptions=assumptions,
        before=outcome_of(given.result, search.checks),
        after=outcome_of(found.result, search.checks),
        radii=tuple(family.radii.tolist()),
        thickness_before=tuple(family.given.tolist()),
        thickness_after=tuple(found.thickness.tolist()),
        open_water_factor=stress_factor(given, found),
        solves=len(given.result.mesh.steps) + search.solves,
        case=found.job.basis.case if verdict == "pass" else None,
        _given=basis.case,
    )


def _with_parts(found: Trial, drawing: Redrawing) -> tuple[Verdict, tuple[str, ...]]:
    """The blade is strong enough, so only an edge as drawn, or a part behind the blade, can still fail."""
    result = found.result
    if result.passed:
        return "pass", ()
    if edges := [name for name, check in result.checks.items() if name in drawing.fixed and check.status == "fail"]:
        why = f"The drawing fixes the edges, so sizing cannot make {', '.join(edges)} pass. Draw the edges thicker."
        return "fail", (why, *result.reasons)
    parts = [
        name for name, check in result.checks.items() if name not in BLADE_CHECKS and check.status == result.verdict
    ]
    if not any(result.checks[name].load_factor for name in parts):  # the blade's failure is not the cause
        return result.verdict, result.reasons
    why = (
        f"The blade is held back by {', '.join(parts)}: the lightest blade that is strong enough has F_ex ="
        f" {result.failure.force:.0f} kN, and a thicker one has a greater F_ex. Strengthen the part, or ask for"
        " less margin."
    )
    return result.verdict, (why, *result.reasons)


def _unmet(found: Trial, obstacles: dict[str, float], limits: Limits) -> tuple[Verdict, tuple[str, ...]]:
    result = found.result
    if found.job.basis.refine and not result.mesh.converged:
        return "inconclusive", ("The mesh of the sized blade did not converge.", *result.reasons)
    if not obstacles:
        return "inconclusive", ("The search did not converge on a blade that has the required margin.", *result.reasons)
    return "fail", tuple(
        f"{name} prevents it: at r/R {r:.3f} it needs more than max_thickness = {limits.max_thickness:.4g} m allows."
        for name, r in obstacles.items()
    )
