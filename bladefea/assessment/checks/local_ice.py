"""Advice: stresses under local ice pressure on the edges and the tip (DNVGL-CG-0041 Sec.2 [2.6]).

It has an analysis of its own, so that it can change nothing in the verdict.
"""

from dataclasses import replace

import numpy as np

from bladefea._types import Array, Progress, Side
from bladefea.assessment.job import Job
from bladefea.assessment.peaks import peaks_of
from bladefea.errors import AnalysisError, InputError
from bladefea.fe.adaptive.refine import Quantity, converge
from bladefea.fe.adaptive.solve import Solution
from bladefea.fe.linear.loads import EdgePressure
from bladefea.fe.tensors import von_mises
from bladefea.results.records import LocalIce
from bladefea.rules import strength
from bladefea.rules.working import Sheet

AREAS = (500e-6, 3700e-6)  # m²; the larger area is the largest in the guideline's example
SMALL_PROPELLER = 1.25  # m: below this diameter the areas shrink with the blade
RADII = (0.6, 0.75, 0.9)
TOLERANCE = 0.05  # these stresses have no limit, and the guideline's pressure is far less certain than this
NEGLIGIBLE = 0.01  # of the yield strength, with which these stresses are compared


def local_ice(job: Job, sheet: Sheet, progress: Progress | None) -> tuple[LocalIce, ...]:
    """For each edge, the worst result of all loaded areas and all places along it."""
    basis = job.basis
    if basis.ice.pressure is None:
        sheet.warn(
            "local_ice.not_given", "Local ice pressure is not given: DNV's guideline has no value for a Baltic class."
        )
        return ()
    ship = strength.ICEBREAKER_PRESSURE if basis.icebreaker else 1.0
    areas = [area * min(1, basis.blade.diameter / SMALL_PROPELLER) ** 2 for area in AREAS]
    pressures = {area: sheet.work(strength.local_pressure, basis.ice.pressure, area, ship) for area in areas}
    edges = {
        edge: {
            f"{edge}, {r:.3f}R, {area:.2g} m²": EdgePressure(r, x, side, area) for r, x, side in at for area in areas
        }
        for edge, at in _places(job).items()
    }

    def stresses(solution: Solution, edge: str) -> Array:
        responses = solution.responses
        return np.array(
            [pressures[load.area] * von_mises(responses[name].stress) for name, load in edges[edge].items()]
        )

    def watch(solution: Solution) -> dict[str, Quantity]:
        weight = solution.mesh.judged / basis.case.material.yield_strength
        return {
            edge: Quantity(
                stresses(solution, edge).max(axis=0), weight, {n: pressures[p.area] for n, p in loads.items()}
            )
            for edge, loads in edges.items()
        }

    model = replace(job.model, loads=tuple(item for loads in edges.values() for item in loads.items()), radii=())
    settings = replace(job.settings, tolerance=TOLERANCE, negligible=NEGLIGIBLE, tolerance_name="their tolerance")
    try:
        analysis = converge(model, watch, settings, progress=progress)
    except (AnalysisError, InputError) as error:
        sheet.warn("local_ice.not_given", f"Local ice pressure is not given, since its analysis failed: {error}")
        return ()
    if analysis.reason:
        sheet.warn(
            "local_ice.unconverged", f"The stresses under local ice pressure did not converge. {analysis.reason}"
        )
    found, solution = [], analysis.solution
    for edge, peak in peaks_of(analysis.steps[-1]).items():
        worst = stresses(solution, edge)[:, solution.mesh.judged].max(axis=1).argmax()
        area = list(edges[edge].values())[worst].area
        found.append(
            LocalIce(
                edge=edge,
                area=area,
                pressure=pressures[area],
                max_von_mises=peak.stress,
                yield_strength=basis.case.material.yield_strength,
                location=peak.location,
                error=peak.error,
            )
        )
    return tuple(found)


def _places(job: Job) -> dict[str, list[tuple[float, float, Side]]]:
    """r/R, x/c and the loaded side, which is that of load cases 1, 2 and 5."""
    places: dict[str, list[tuple[float, float, Side]]] = {
        "leading edge": [(r * job.basis.blade.span, 0.0, "back") for r in RADII],
        "tip": [(job.basis.blade.tip, 0.5, "back")],
    }
    if job.basis.reversible:
        places["trailing edge"] = [(r * job.basis.blade.span, 1.0, "face") for r in RADII]
    return places
