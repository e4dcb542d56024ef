"""From a case to its verdict: `prepare` the rule's values, `analyse` the blade, and `judge` its stresses."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from bladefea._types import Progress
from bladefea.assessment.basis import CaseOrPath
from bladefea.assessment.casting.analysis import Cast, analyse_casting
from bladefea.assessment.casting.component import casting
from bladefea.assessment.checks.area_ratio import within_area_ratio
from bladefea.assessment.checks.astern import asking_if_it_reverses, job_ahead
from bladefea.assessment.checks.cad_fit import within_cad_fit
from bladefea.assessment.checks.component import blade
from bladefea.assessment.checks.local_ice import local_ice
from bladefea.assessment.checks.mesh import on_its_mesh
from bladefea.assessment.checks.static import formula_route
from bladefea.assessment.checks.table import with_mistyped_cells, within_rounding
from bladefea.assessment.collapse import collapse
from bladefea.assessment.equipment.component import EQUIPMENT
from bladefea.assessment.failure import failure_load
from bladefea.assessment.hub.component import HUB
from bladefea.assessment.job import Job, prepare
from bladefea.assessment.materials import MATERIALS
from bladefea.assessment.peaks import peaks_of
from bladefea.assessment.readings import readings
from bladefea.assessment.repair import beside_approved
from bladefea.assessment.shaft_line.component import SHAFT_LINE
from bladefea.assessment.stresses import design_stresses, quantities
from bladefea.assessment.verdict.demands import BladeFailure, Given
from bladefea.assessment.verdict.judgement import Judgement, judgement
from bladefea.assessment.verdict.pyramid import before_collapse, pyramid
from bladefea.blade.properties import volume
from bladefea.fe.adaptive.refine import Analysis, converge
from bladefea.inputs.cad_case import findings_of
from bladefea.results.collapse import Collapse
from bladefea.results.records import BladeMarks, LocalIce, Timings
from bladefea.results.result import Result

# These are judged after the blade. The shaft line is last, since its parts need names that no other check has.
COMPONENTS = HUB, EQUIPMENT, MATERIALS, SHAFT_LINE


def assess(
    case: CaseOrPath,
    *,
    edges: bool = False,
    plastic: bool = False,
    spindle_sweep: bool = False,
    progress: Progress | None = None,
) -> Result:
    """The implementation of `bladefea.assess`."""
    started = time.perf_counter()
    plastic = plastic or spindle_sweep
    job = prepare(case, plastic)
    if progress and job.basis.typos:  # a notch in the blade may take long to resolve
        progress(" ".join(job.basis.typos))
    analysis = analyse(job, progress=progress)
    advice = None
    if edges:
        if progress:
            progress("local ice pressure on the edges")
        advice = local_ice(job, job.sheet, progress)
    collapsed = collapse(job.basis.approved, job.sheet, spindle_sweep, progress) if plastic else None
    cast = analyse_casting(job, progress=progress)
    return judge(job, analysis, started, advice, collapsed, partial(analyse, progress=progress), cast)


def analyse(job: Job, start: Analysis | None = None, progress: Progress | None = None) -> Analysis:
    """Refine until this job's stresses converge. `start` is the analysis of a job with the same model and settings."""
    found = converge(job.model, lambda on: quantities(job, design_stresses(job, on)), job.settings, start, progress)
    # A stress that is only advice keeps its error bar, but holds back no pass.
    advice = {running.name for running in job.conditions.values() if not running.stated.allowable_stress}
    unconverged = {name: why for name, why in found.unconverged.items() if name not in advice}
    return replace(found, unconverged=unconverged, converged=job.settings.refine and not unconverged)


def judge(
    job: Job,
    analysis: Analysis,
    started: float,
    advice: tuple[LocalIce, ...] | None = None,
    collapsed: Collapse | None = None,
    analyse_other: Callable[[Job], Analysis] = analyse,
    cast: Cast | None = None,
) -> Result:
    """`analysis` must come from `analyse` for this job. `started` is `time.perf_counter()` when the work began.

    `analyse_other` is for the same blade before its repair, or with its suspect cells corrected. `cast` must come from
    `analyse_casting`, which is called if there is none.
    """
    found = _judgement(job, analysis, analyse_other, advice, collapsed, cast)
    found = with_mistyped_cells(found, job, lambda other: _judgement(other, analyse_other(other), analyse_other))
    loads, statements = job.rule_loads, found.statements()
    if found.verdict == "fail":
        statements["reasons"] += tuple(formula_route(found.checks, job.sheet))
    result = Result(
        name=loads.name,
        rules=loads.rules,
        ice_class=loads.ice_class,
        loads=loads.loads,
        excitation=loads.excitation,
        collapse=collapsed,
        pyramid=pyramid(found.demands),
        geometry=_marks(job),
        input=job.basis.to_dict(),
        timings=Timings(**analysis.solution.timings, total=time.perf_counter() - started),
        _solution=analysis.solution,
        **statements,
        **found.records,
    )
    return replace(result, readings=readings(result, found.rules))


def _judgement(
    job: Job,
    analysis: Analysis,
    analyse_other: Callable[[Job], Analysis],
    advice: tuple[LocalIce, ...] | None = None,
    collapsed: Collapse | None = None,
    cast: Cast | None = None,
) -> Judgement:
    """Collect each component's demands, and then apply the doubts about the blade itself."""
    basis, loads, sheet = job.basis, job.rule_loads, job.sheet.fork()
    whole = analyse_other(job.approved) if job.approved else analysis
    failure = failure_load(basis, loads.loads, peaks_of(whole.steps[-1])["hinge"], collapsed, sheet)
    given = Given(basis=basis, loads=loads, failure=BladeFailure.of(failure), fatigue=job.fatigue)
    cast = cast or analyse_casting(job)
    found = judgement((blade(job, analysis, advice), casting(job, cast, analysis.solution), *COMPONENTS), given, sheet)
    found = replace(found, records={**found.records, "failure": failure})
    found = found.noting(*before_collapse(found.made, loads.loads, failure))
    found = within_rounding(within_area_ratio(within_cad_fit(found, basis.blade), basis), job)
    found = on_its_mesh(found, basis.case.mesh, analysis)
    if job.approved:
        found = beside_approved(found, _judgement(job.approved, whole, analyse_other, None, collapsed), basis)
    ahead = job_ahead(job, found, plastic=collapsed is not None)
    if ahead and _judgement(ahead, analyse(ahead, analysis), analyse_other, advice, collapsed, cast).verdict != "fail":
        return asking_if_it_reverses(found)
    return found


def _marks(job: Job) -> BladeMarks:
    blade, cad = job.basis.blade, findings_of(job.basis.case)
    return BladeMarks(
        digest=job.basis.geometry_digest,
        area_ratio=blade.approved.area_ratio(job.basis.case.propeller.blades),
        hub=blade.hub,
        root=blade.root,
        judged=blade.judged,
        fillet_end=blade.fillet_end,
        tip=blade.tip,
        mass=job.basis.density * volume(blade),
        cad_deviation=cad.fit.deviation if cad else None,
        faired=job.basis.faired,
    )
