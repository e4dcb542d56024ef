"""The demands on the casting: the blade's own static and fatigue strength, in its foot or hub."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from bladefea.assessment.casting.analysis import Cast, cycles, judged_conditions, pairs, watch
from bladefea.assessment.casting.corners import LEAST_RADIUS, corners
from bladefea.assessment.casting.overlap import AGREEMENT, overlap
from bladefea.assessment.checks.conditions import condition_check
from bladefea.assessment.checks.fatigue import point_check
from bladefea.assessment.checks.mesh import fails_on_any_mesh
from bladefea.assessment.checks.verdict import put_in_doubt, stress_check
from bladefea.assessment.conditions import CONDITION
from bladefea.assessment.job import Job
from bladefea.assessment.verdict.demands import Component, Demand, Given, Judged, checked, not_modelled
from bladefea.casting.blade import CastBlade
from bladefea.casting.refine import Analysis, Estimate, estimate
from bladefea.casting.solve import Solution
from bladefea.fe.adaptive.solve import Solution as Layered
from bladefea.fe.tensors import principal
from bladefea.inputs.cad_case import findings_of
from bladefea.results.casting import Casting, CastMesh, CastPeak
from bladefea.results.records import Check, Location, Peak
from bladefea.results.result import Fields
from bladefea.rules import strength
from bladefea.rules.working import Sheet

STATIC, FATIGUE = "Static strength of the casting", "Fatigue of the casting"


def casting(job: Job, cast: Cast | None, layered: Layered) -> Component:
    def judge(given: Given, sheet: Sheet) -> Judged:
        if cast is None:
            return Judged(tuple(_unsolved(job, sheet)))
        part = "foot" if cast.model.cad.foot else "boss"
        if cast.analysis is None:
            why = (
                f"The solid in {cast.model.cad.name} could not be analysed: {cast.failure}. Export it again. With"
                " mesh.casting = false, the blade alone is judged."
            )
            check = Check(title=STATIC, clause=sheet.rules.cite("6.3.2"), status="inconclusive", doubt=why)
            return Judged((checked("static", part, "casting", check),))
        model, analysis = cast.model, cast.analysis
        found = estimate(analysis, watch(job, model))
        record = _record(job, model, analysis, found, layered)
        _note(record, part, sheet)
        checks = {"static": _static(job, record, sheet)}
        if "fatigue" in found:
            checks["fatigue"] = _fatigue(job, model, analysis.solution, found["fatigue"], sheet)
        demands = [
            checked(topic, part, "casting", _proven(one, job, record, analysis)) for topic, one in checks.items()
        ]
        for name, running in judged_conditions(job).items():
            peak = found[CONDITION + name].peak
            check = condition_check(running, peak.stress, peak.error, _location(model, analysis.solution, peak.node))
            check = replace(check, note="In the casting.")
            demands.append(checked("", part, CONDITION + name, _proven(check, job, record, analysis)))
        fields = _fields(job, model, analysis.solution)
        return Judged(tuple(demands), {"casting": record, "_cast_fields": fields, "_cast_solution": analysis.solution})

    return Component(("mesh", "fatigue"), judge)


def _unsolved(job: Job, sheet: Sheet) -> Iterator[Demand]:
    cad = findings_of(job.basis.case)
    if cad and cad.foot:
        why = "that needs mesh.casting, and a STEP or IGES solid of the same blade that is judged"
        sheet.assume("casting.not_solved", f"The foot in {cad.name} is not judged, since {why}.", "geometry.sections")
        yield not_modelled("", "Its solid is not analysed.", "foot")


def _location(model: CastBlade, solution: Solution, node: int) -> Location:
    point = solution.mesh.points[node]
    r, x = model.place(point)
    return Location(float(r), float(np.clip(x, 0, 1)), model.side(point))


def _record(job: Job, model: CastBlade, analysis: Analysis, found: Mapping[str, Estimate], layered: Layered) -> Casting:
    solution, mesh = analysis.solution, analysis.solution.mesh
    peaks = {name: found[name].peak for name in job.rule_loads.load_cases}
    return Casting(
        load_cases={
            name: CastPeak(
                max_von_mises=peak.stress,
                error=peak.error,
                point=tuple(mesh.points[peak.node].tolist()),
                file_point=tuple(model.in_file(mesh.points[peak.node]).tolist()),
                location=_location(model, solution, peak.node),
            )
            for name, peak in peaks.items()
        },
        support=model.support(mesh).name,
        judged_to=model.outermost,
        mesh=CastMesh(
            dofs=analysis.dofs[-1],
            nodes=len(mesh.points),
            elements=len(mesh.cells),
            steps=analysis.dofs,
            converged=analysis.reason is None,
        ),
        overlap=overlap(model, solution, layered, peaks),
        corner_zone=model.corner_zone,
        corner_radius=job.basis.case.geometry.corner_radius or LEAST_RADIUS * model.blade.radius,
        corners=corners(model, solution, found.values()),
    )


def _note(record: Casting, part: str, sheet: Sheet) -> None:
    bolts = " Prestress, and contact under the bolts' heads, are not modelled." * (part == "foot")
    text = f"The solid model is held at {record.support}, and judged out to {record.judged_to:.3f}R.{bolts}"
    sheet.assume("casting.support", text, "geometry.support_point")
    if record.corners:
        text = (
            f"The solid has {len(record.corners)} sharp inner corners, where no stress is finite. Within up to"
            f" {1000 * record.corner_zone:.3g} mm of one, the stress is estimated for a radius of"
            f" {1000 * record.corner_radius:.3g} mm."
        )
        seats = " The corners at the bolts' seats are not judged." * any(c.least_radius is None for c in record.corners)
        sheet.assume("casting.corners", text + seats, "geometry.corner_radius")


def _static(job: Job, record: Casting, sheet: Sheet) -> Check:
    name, peak = max(record.load_cases.items(), key=lambda named: named[1].max_von_mises)
    stress = peak.max_von_mises
    reach = max(other.max_von_mises * (1 + other.error) for other in record.load_cases.values())
    sheet.take("σ_st", "MPa", "6.3.2", f"{STATIC}: von Mises stress of case {name} at {peak.location}", stress)
    factor = sheet.work(strength.static_safety, job.basis.sigma_ref2, stress)
    check = stress_check(
        STATIC, sheet.rules.cite("6.3.2"), stress, factor, sheet.rules.static_factor, reach / stress - 1
    )
    return replace(check, load_case=name, location=peak.location)


def _fatigue(job: Job, model: CastBlade, solution: Solution, found: Estimate, sheet: Sheet) -> Check:
    assert job.fatigue
    (cycle, pair), own = cycles(job, model, solution.mesh, solution.stresses), found.peak
    place = _location(model, solution, own.node)
    peak = Peak(stress=own.stress, utilisation=own.utilisation, error=own.error, location=place)
    return point_check(FATIGUE, job.fatigue, cycle, peak, own.node, pairs(job)[pair[own.node]], sheet)


def _proven(check: Check, job: Job, record: Casting, analysis: Analysis) -> Check:
    """A pass needs a mesh that converged, two models that agree, and no corner that could govern."""
    worst, failed = record.overlap.worst, check.status == "fail"
    if not worst <= AGREEMENT:
        return put_in_doubt(
            check,
            f"The solid model and the layered one differ by {worst:.1%} between {record.overlap.inner:.2f}R and"
            f" {record.overlap.outer:.2f}R, where {AGREEMENT:.0%} is allowed, so one of them has the wrong shape."
            " See the fit that `bladefea geometry --out` draws.",
        )
    sharp = [one for one in record.corners if (one.least_radius or 0) > record.corner_radius]
    if sharp and not failed:
        place = ", ".join(f"{value:z.5g}" for value in sharp[0].file_point)
        return put_in_doubt(
            check,
            f"A sharp inner corner of the casting could govern, at ({place}) in the CAD file. Draw its radius in the"
            " solid; or state geometry.corner_radius, the least radius of the corners that are drawn sharp. By a"
            f" cautious estimate, {sharp[0].least_radius:.2g} m is enough.",
            "geometry.corner_radius",
        )
    if analysis.reason and not fails_on_any_mesh(check):
        return put_in_doubt(check, f"The mesh of the casting did not converge: {analysis.reason}.")
    return check


def _fields(job: Job, model: CastBlade, solution: Solution) -> Fields:
    """The solid's nodal fields, with the same names as those of the layered mesh."""
    mesh, cases, values = solution.mesh, job.rule_loads.load_cases, {}
    used = {name: one.stress * one.weight for name, one in watch(job, model)(mesh, solution.stresses).items()}
    values["static_utilisation"] = np.max([used[name] for name in cases], axis=0) * solution.judged
    if "fatigue" in used:
        values["fatigue_utilisation"] = used["fatigue"] * solution.judged
    for name, load in cases.items():
        greatest, _, least = load.force * principal(solution.stresses[name]).T
        values |= {
            f"case{name}_von_mises": load.force * solution.von_mises[name],
            f"case{name}_max_principal": greatest,
            f"case{name}_min_principal": least,
            f"case{name}_stress": load.force * solution.stresses[name],
            f"case{name}_displacement": load.force * solution.displacements[name],
        }
    data = {name: array.astype(np.float32) for name, array in (values | {"r/R": model.radii(mesh.points)}).items()}
    flags = {"judged": solution.judged.astype(np.uint8), "held": solution.setup.held.astype(np.uint8)}
    return Fields(mesh.points, mesh.cells, {**data, **flags})
