"""The demands on the blade: the loads that the rules set, and its strength under them."""

from collections.abc import Iterator
from dataclasses import replace

from bladefea.assessment.checks.conditions import condition_checks, condition_stresses
from bladefea.assessment.checks.edge_thickness import thickness_checks
from bladefea.assessment.checks.fatigue import fatigue_check
from bladefea.assessment.checks.root import root_checks
from bladefea.assessment.checks.static import load_cases, static_check
from bladefea.assessment.fields import nodal_fields
from bladefea.assessment.job import Job
from bladefea.assessment.notes import labelled
from bladefea.assessment.peaks import mesh_summary, peaks_of
from bladefea.assessment.root_error import shows_fillet, within_model_error
from bladefea.assessment.stresses import design_stresses, governing_node, quantities
from bladefea.assessment.verdict import demands
from bladefea.assessment.verdict.demands import Component, Demand, Given, Judged, checked, load_given
from bladefea.fe.adaptive.refine import Analysis
from bladefea.results.records import Check, FatigueDetail, LocalIce
from bladefea.rules.working import Sheet


def blade(job: Job, analysis: Analysis, local_ice: tuple[LocalIce, ...] | None) -> Component:
    """`local_ice` is None unless advice on the edges was asked for."""

    def judge(given: Given, sheet: Sheet) -> Judged:
        stresses, peaks = design_stresses(job, analysis.solution), peaks_of(analysis.steps[-1])
        watched = quantities(job, stresses)
        nodes = {name: governing_node(quantity) for name, quantity in watched.items()}
        found, fatigue = [checked("static", "blade", "static", static_check(job, peaks, sheet))], None
        if job.fatigue:
            check, fatigue = fatigue_check(job.fatigue, stresses, peaks["fatigue"], nodes["fatigue"], sheet)
            found += _fatigue(within_model_error(check, job.basis.blade), fatigue, given)
        else:
            lacking = demands.not_modelled("fatigue", "This rule set has no fatigue formula.")
            found.append(demands.listed(lacking, "fatigue", "Fatigue", ""))
        with labelled(sheet, "Root"):
            at_root = root_checks(job, stresses, peaks, nodes, sheet)
        found += [checked(topic, "blade", "root", check) for topic, check in at_root.items()]
        found += condition_checks(job, peaks)
        records = {
            "conditions": condition_stresses(job, analysis.solution, peaks),
            "load_cases": load_cases(job, analysis.solution, peaks),
            "fatigue": fatigue,
            "local_ice": local_ice or (),
            "mesh": mesh_summary(analysis, [demand.check for demand in found if demand.check]),
            "_fields": nodal_fields(job, stresses, watched),
        }
        return Judged((*found, *_edges(given, local_ice, sheet), *_loads(given)), records)

    return Component(("mesh", "fatigue", "conditions"), judge)


def _fatigue(check: Check, detail: FatigueDetail, given: Given) -> Iterator[Demand]:
    yield checked("fatigue", "blade", "fatigue", check)
    waiver = demands.not_applicable("waiver", "Its condition is not met, so fatigue is checked.")
    yield replace(waiver, unchecked="pass", note="It is met.") if check.waived else waiver
    yield load_given("equivalent_stress", f"σ_fat = {check.value:.1f} MPa, with ρ = {detail.rho:.4f}")
    yield load_given("spectrum", f"Weibull, shape {detail.spectrum.shape:g}")
    yield load_given("cycles", f"N_ice = {given.loads.loads.N_ice:.4g}")


def _edges(given: Given, local_ice: tuple[LocalIce, ...] | None, sheet: Sheet) -> Iterator[Demand]:
    if sheet.rules.asks("edges") or local_ice is not None:
        yield from (checked("edges", "blade", *named) for named in thickness_checks(given.basis, sheet).items())
    if local_ice:
        yield load_given("local_ice", "Its stresses are advice.")
    else:
        yield demands.not_modelled("local_ice", "The guideline sets no limit for it.")
    if not shows_fillet(given.basis.blade):
        yield demands.undescribed("", "root fillet", "fillet")


def _loads(given: Given) -> Iterator[Demand]:
    loads, failure = given.loads.loads, given.failure
    notes = {
        "ice_class": f"H_ice = {given.basis.ice.thickness:g} m",
        "backward": f"F_b = {loads.F_b:.1f} kN",
        "forward": f"F_f = {loads.F_f:.1f} kN",
        "patches": f"Load cases {', '.join(given.loads.load_cases)}",
        "torque": f"Q_max = {loads.Q_max:.1f} kNm",
        "spindle_torque": f"Q_smax = {loads.Q_smax:.1f} kNm",
        "failure_force": f"F_ex = {failure.force:.1f} kN",
        "failure_torque": f"Q_sex = {failure.torque:.1f} kNm",
        "ice_thrust": f"T_f = {loads.T_f:.1f} kN, T_b = {loads.T_b:.1f} kN",
    }
    yield from (load_given(topic, note) for topic, note in notes.items())
    if loads.T_r is None:
        yield demands.undescribed(
            "design_thrust", "", "bollard.thrust", note="The nominal thrust may be stated instead."
        )
    else:
        yield load_given("design_thrust", f"T_r = {loads.T_r:.1f} kN")
    for topic in ("time_series", "fourier_terms"):
        untabled = demands.not_modelled(topic, "The rule's tables are for 3 to 6 blades.")
        yield load_given(topic, "Four cases") if given.loads.excitation else untabled
