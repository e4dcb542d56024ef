"""The stresses that are judged, at every node of a mesh. The refinement watches the same ones."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from bladefea._types import Array, Mask
from bladefea.assessment.conditions import AT_ROOT, CONDITION
from bladefea.assessment.failure import HINGE_LOADS
from bladefea.assessment.fatigue_model import FatigueModel
from bladefea.assessment.job import Job
from bladefea.assessment.loads.repaired import KEPT_PAIRS
from bladefea.blade.shape import Blade
from bladefea.fe.adaptive.refine import Quantity
from bladefea.fe.adaptive.solve import Solution
from bladefea.fe.tensors import principal, von_mises
from bladefea.rules import fatigue, strength
from bladefea.rules.blade_loads import PAIRS

ON_LINE = 1e-9  # r/R within which a node lies on a mesh line


@dataclass(frozen=True, eq=False)
class Cycle:
    """What the fatigue check needs at each node."""

    amplitude: Array
    thickness: Array  # the section's greatest
    mean: Array  # the bollard condition's greatest principal stress; zero where that is not known


@dataclass(frozen=True, eq=False)
class Stresses:
    """A solution under a job's design loads."""

    solution: Solution
    von_mises: Mapping[str, Array]  # by load case
    principal: Mapping[str, Array]  # by load case, for those that pair up
    amplitudes: Mapping[tuple[str, str], Array]  # by pair
    cycle: Cycle
    root_cycle: Cycle  # carried in to the hub; it has a meaning only on `root_nodes`
    judged: Mask
    root_nodes: Mask
    root_ratio: float


def design_stresses(job: Job, solution: Solution) -> Stresses:
    blade, mesh, responses = job.basis.blade, solution.mesh, solution.responses
    forces = {name: load.force for name, load in job.rule_loads.load_cases.items()}
    pairs = [pair for pair in (*PAIRS, *KEPT_PAIRS) if pair[0] in forces]
    principals = {name: forces[name] * principal(responses[name].stress) for pair in pairs for name in pair}
    amplitudes = {
        (backward, forward): fatigue.amplitude(*principals[forward].T[::2], *principals[backward].T[::2])
        for backward, forward in pairs
    }
    mean = principal(combined(solution, job.bollard))[:, 0] if job.bollard else np.zeros_like(mesh.r)
    cycle = Cycle(np.max(list(amplitudes.values()), axis=0), blade.thickness(mesh.r), mean)
    ratio, judged = 1.0 if job.cast_to else root_ratio(blade), mesh.judged & (mesh.r >= job.cast_to - ON_LINE)
    at_hub = Cycle(ratio * cycle.amplitude, np.full_like(mean, blade.thickness(blade.hub)), ratio * mean)
    return Stresses(
        solution,
        {name: force * responses[name].von_mises for name, force in forces.items()},
        principals,
        amplitudes,
        cycle,
        cycle if blade.fillet or job.cast_to else at_hub,
        judged,
        judged & (mesh.r <= max(blade.judged, blade.fillet_reach, job.cast_to) + ON_LINE),
        ratio,
    )


def combined(solution: Solution, factors: Mapping[str, float], what: str = "stress") -> Array:
    """The stress or the displacement under several unit loads, each multiplied by its factor."""
    return np.sum([factor * getattr(solution.responses[name], what) for name, factor in factors.items()], axis=0)


def root_ratio(blade: Blade) -> float:
    """The greatest beam stress between the judged radius and the hub, over that at the judged radius."""
    r = np.linspace(blade.judged, min(blade.hub, blade.judged), 21)
    beam = strength.root_stress(r * blade.radius, blade.radius, 1.0, blade.chord(r), blade.thickness(r))
    return float(beam.max() / beam[0])


def quantities(job: Job, stresses: Stresses) -> dict[str, Quantity]:
    """The quantities to converge: each load case, "root_static", "hinge", and any of fatigue and conditions."""
    blade, mesh, responses = job.basis.blade, stresses.solution.mesh, stresses.solution.responses
    forces = {name: load.force for name, load in job.rule_loads.load_cases.items()}
    static = job.sheet.rules.static_factor / job.basis.sigma_ref2
    found = {
        name: Quantity(stress, np.where(stresses.judged, static, 0.0), {name: forces[name]}, decisive=True)
        for name, stress in stresses.von_mises.items()
    }
    envelope = stresses.root_ratio * np.max(list(stresses.von_mises.values()), axis=0)
    carried = {name: stresses.root_ratio * force for name, force in forces.items()}
    found["root_static"] = Quantity(envelope, np.where(stresses.root_nodes, static, 0.0), carried, decisive=True)
    if job.fatigue:
        halves = {name: forces[name] / 2 for name in stresses.principal}
        found["fatigue"] = _fatigue(job.fatigue, stresses.cycle, stresses.judged, halves)
        at_root = _fatigue(job.fatigue, stresses.root_cycle, stresses.root_nodes, halves)
        found["root_fatigue"] = replace(at_root, loads={name: carried[name] / 2 for name in halves})
    found |= dict(_conditions(job, stresses, static))
    if job.approved:  # whose hinge it is that sizes the parts
        return found
    hinge = 1000 * np.max([responses[name].von_mises for name in HINGE_LOADS], axis=0)
    near_root = stresses.judged & (
        mesh.r <= max(strength.ROOT_REGION, blade.judged, blade.fillet_end, job.cast_to) + ON_LINE
    )
    found["hinge"] = Quantity(hinge, near_root / (1.5 * job.basis.sigma_ref1), dict.fromkeys(HINGE_LOADS, 1000.0))
    return found


def _conditions(job: Job, stresses: Stresses, static: float) -> Iterator[tuple[str, Quantity]]:
    ratio = stresses.root_ratio
    for name, running in job.conditions.items():
        stress, allowed = von_mises(combined(stresses.solution, running.factors)), running.stated.allowable_stress
        weight = np.full(len(stress), 1 / allowed if allowed else static)
        yield CONDITION + name, Quantity(stress, weight * stresses.judged, running.factors, decisive=bool(allowed))
        if allowed:
            carried = {load: ratio * factor for load, factor in running.factors.items()}
            yield AT_ROOT + name, Quantity(ratio * stress, weight * stresses.root_nodes, carried, decisive=True)


def _fatigue(model: FatigueModel, cycle: Cycle, where: Mask, loads: Mapping[str, float]) -> Quantity:
    sigma_fl, rho = model.evaluate(cycle.amplitude, cycle.thickness, cycle.mean)
    return Quantity(cycle.amplitude, fatigue.REQUIRED * rho / sigma_fl * where, loads, decisive=not model.waived)


def governing_node(quantity: Quantity) -> int:
    return int((quantity.stress * quantity.weight).argmax())
