"""The analysis of a job's solid model, and the stresses that its refinement watches."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from bladefea._types import Progress
from bladefea.assessment.conditions import CONDITION, Running
from bladefea.assessment.job import Job
from bladefea.assessment.stresses import Cycle
from bladefea.casting.blade import CastBlade
from bladefea.casting.mesh import FreeMesh
from bladefea.casting.refine import Analysis, converge
from bladefea.casting.solve import Quantity, Stresses, Watch
from bladefea.errors import AnalysisError
from bladefea.fe.tensors import principal, von_mises
from bladefea.inputs.cad_case import findings_of
from bladefea.rules import fatigue
from bladefea.rules.blade_loads import PAIRS


@dataclass(frozen=True, eq=False)
class Cast:
    """The analysis of a solid, or the reason why it failed."""

    model: CastBlade
    analysis: Analysis | None = None
    failure: str = ""


def analyse_casting(job: Job, start: Cast | None = None, progress: Progress | None = None) -> Cast | None:
    """Returns None if the case has no solid to solve. `start` is reused if it has the same model."""
    basis, cad = job.basis, findings_of(job.basis.case)
    if not (cad and job.cast_to):
        return None
    in_water = (load for running in judged_conditions(job).values() for load in running.factors)
    wanted = {*job.rule_loads.load_cases, *job.bollard, *in_water}
    loads = tuple(named for named in job.model.loads if named[0] in wanted)
    model = CastBlade(cad, basis.blade, job.model.material, loads, job.cast_to, basis.case.geometry.support_point)
    if start and not start.model.serves(model):
        start = None
    if start and start.failure:
        return start
    model, known = (start.model, start.analysis) if start else (model, None)
    try:
        return Cast(model, converge(model, watch(job, model), basis.tolerance, basis.max_dofs, known, progress))
    except AnalysisError as error:
        return Cast(model, failure=str(error))


def judged_conditions(job: Job) -> dict[str, Running]:
    return {name: running for name, running in job.conditions.items() if running.stated.allowable_stress}


def watch(job: Job, model: CastBlade) -> Watch:
    """The quantities to converge: each load case, each checked condition, and "fatigue" unless it is waived."""
    return partial(_quantities, job, model)


def _quantities(job: Job, model: CastBlade, mesh: FreeMesh, stresses: Stresses) -> dict[str, Quantity]:
    static = job.sheet.rules.static_factor / job.basis.sigma_ref2
    found = {
        name: Quantity(load.force * von_mises(stresses[name]), static, (name,))
        for name, load in job.rule_loads.load_cases.items()
    }
    for name, running in judged_conditions(job).items():
        stress = von_mises(np.sum([factor * stresses[load] for load, factor in running.factors.items()], axis=0))
        found[CONDITION + name] = Quantity(stress, 1 / (running.stated.allowable_stress or 1), tuple(running.factors))
    if job.fatigue and not job.fatigue.waived:
        cycle, _ = cycles(job, model, mesh, stresses)
        sigma_fl, rho = job.fatigue.evaluate(cycle.amplitude, cycle.thickness, cycle.mean)
        loads = tuple(name for pair in pairs(job) for name in pair)
        found["fatigue"] = Quantity(cycle.amplitude, fatigue.REQUIRED * rho / sigma_fl, loads)
    return found


def pairs(job: Job) -> list[tuple[str, str]]:
    return [pair for pair in PAIRS if pair[0] in job.rule_loads.load_cases]


def cycles(job: Job, model: CastBlade, mesh: FreeMesh, stresses: Stresses) -> tuple[Cycle, np.ndarray]:
    """The fatigue cycle at each node, and the index in `pairs` of its governing pair.

    The foot is taken to be as thick as the root.
    """
    cases, blade = job.rule_loads.load_cases, model.blade
    ends = {name: cases[name].force * principal(stresses[name]).T[::2] for pair in pairs(job) for name in pair}
    amplitudes = np.array([fatigue.amplitude(*ends[forward], *ends[backward]) for backward, forward in pairs(job)])
    mean = np.zeros(len(mesh.points))
    if job.bollard:
        mean = principal(np.sum([factor * stresses[name] for name, factor in job.bollard.items()], axis=0))[:, 0]
    thickness = blade.thickness(np.clip(model.radii(mesh.points), blade.hub, model.outermost))
    return Cycle(amplitudes.max(axis=0), thickness, mean), amplitudes.argmax(axis=0)
