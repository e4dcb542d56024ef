"""The values at the nodes that a result keeps, under the names that ParaView shows."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bladefea._types import Array
from bladefea.assessment.conditions import Running
from bladefea.assessment.job import Job
from bladefea.assessment.stresses import Stresses, combined
from bladefea.fe.adaptive.refine import Quantity
from bladefea.fe.adaptive.solve import Solution
from bladefea.fe.tensors import principal, von_mises
from bladefea.results.result import Fields


def nodal_fields(job: Job, stresses: Stresses, watched: Mapping[str, Quantity]) -> Fields:
    """The fields of blade.vtu, in single precision. Utilisation and damage are 0 where stresses are not judged."""
    mesh, cycle = stresses.solution.mesh, stresses.cycle
    used = {name: quantity.stress * quantity.weight for name, quantity in watched.items()}
    values = {"static_utilisation": np.max([used[name] for name in stresses.von_mises], axis=0)}
    if job.fatigue:
        sigma_fl, _ = job.fatigue.evaluate(cycle.amplitude, cycle.thickness, cycle.mean)
        values["fatigue_utilisation"] = used["fatigue"]
        values["fatigue_damage"] = np.minimum(job.fatigue.damage(cycle.amplitude * stresses.judged, sigma_fl), 1e30)
    values["stress_range"] = 2 * cycle.amplitude
    if job.bollard:
        values["mean_stress"] = cycle.mean
    for name in stresses.von_mises:
        values |= {f"case{name}_{what}": array for what, array in _load_case(job, stresses, name).items()}
    for running in job.conditions.values():
        values |= {
            f"{running.record.field}_{what}": one for what, one in _condition(running, stresses.solution).items()
        }
    data: dict[str, NDArray[Any]] = {name: array.astype(np.float32) for name, array in values.items()}
    data |= {"r/R": mesh.r, "x/c": mesh.x, "depth": mesh.depth, "judged": stresses.judged.astype(np.uint8)}
    return Fields(mesh.points, mesh.cells, data)


def _condition(running: Running, solution: Solution) -> dict[str, Array]:
    stress, (water, _) = combined(solution, running.factors), running.loads
    return {
        "von_mises": von_mises(stress),
        "max_principal": principal(stress)[:, 0],
        "stress": stress,
        "displacement": combined(solution, running.factors, "displacement"),
        "pressure": solution.responses[water].applied.on_surface,
    }


def _load_case(job: Job, stresses: Stresses, name: str) -> dict[str, Array]:
    response, force = stresses.solution.responses[name], job.rule_loads.load_cases[name].force
    stress = force * response.stress
    greatest, middle, least = (stresses.principal[name] if name in stresses.principal else principal(stress)).T
    return {
        "von_mises": stresses.von_mises[name],
        "max_principal": greatest,
        "mid_principal": middle,
        "min_principal": least,
        "stress": stress,
        "displacement": force * response.displacement,
        "patch": response.applied.loaded.astype(float),
    }
