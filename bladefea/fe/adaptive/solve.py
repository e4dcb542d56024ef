"""One linear analysis: every load on one mesh, with one factorisation."""

import time
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bladefea._types import KN_PER_MPA_M2, Array, Mask
from bladefea.blade.shape import Blade
from bladefea.errors import AnalysisError
from bladefea.fe.element import mapped
from bladefea.fe.linear.cholesky import Cholesky
from bladefea.fe.linear.loads import Applied, Load
from bladefea.fe.linear.stiffness import Elastic, stiffness
from bladefea.fe.mesh.solid import Solid
from bladefea.fe.stress.knife import NodalStress
from bladefea.fe.stress.nodal import NodalStresses
from bladefea.fe.stress.recovery import Recovery
from bladefea.fe.tensors import von_mises

WORST_IMBALANCE = 1e-4  # of the reactions; round-off leaves less than 1e-6


@dataclass(frozen=True)
class Model:
    """What is analysed. Equal models have equal results, whatever the ice class or the strength of the material."""

    blade: Blade
    material: Elastic
    loads: tuple[tuple[str, Load], ...]  # by name
    radii: tuple[float, ...] = ()  # further r/R that are to be mesh lines, if they lie in the judged region


@dataclass(frozen=True, eq=False)
class Response(NodalStress):
    """To a unit load. Moments are about the origin, so z is the spindle torque."""

    displacement: Array  # (nodes, 3) m
    correction: Array | None  # (nodes, 3) m: the dual-weighted estimate of what the displacement lacks
    applied: Applied
    force: Array  # (3,) kN
    moment: Array  # (3,) kNm
    reaction_force: Array
    reaction_moment: Array
    imbalance: float  # of force or moment, whichever is worse, relative to the load

    @cached_property
    def von_mises(self) -> Array:
        return von_mises(self.stress)

    @property
    def loaded(self) -> Mask:
        return self.applied.loaded

    @property
    def pressure(self) -> float:
        return self.applied.pressure


@dataclass(frozen=True, eq=False)
class Solution:
    model: Model
    mesh: Solid
    responses: Mapping[str, Response]  # by the load's name
    solver: str
    timings: Mapping[str, float]  # assemble, solve, stress; seconds
    warnings: tuple[str, ...]


def solve(model: Model, mesh: Solid, bars: bool = True) -> Solution:
    """With `bars`, each load on the surface gets the correction that its error bar needs."""
    started = time.perf_counter()
    elements = mapped(mesh.points, mesh.cells)
    matrix = stiffness(elements, model.material)
    applied = [load.apply(model.blade, mesh) for _, load in model.loads]
    forces = np.array([load.forces for load in applied]) / KN_PER_MPA_M2
    assembled = time.perf_counter()

    try:
        factor = Cholesky(matrix, mesh.fixed)
    except ArithmeticError as error:
        raise AnalysisError("the stiffness matrix is not positive definite: the blade is too thin somewhere") from error
    del matrix
    displacements = factor.solve(forces)
    reactions = [KN_PER_MPA_M2 * factor.reactions(u, f) for u, f in zip(displacements, forces, strict=True)]
    solved = time.perf_counter()

    recovery = Recovery(elements, model.material)  # its stresses are not kept beside the factor, for memory's sake
    lacking = {
        i: recovery.error_load(recovery(displacements[i])) for i, load in enumerate(applied) if bars and load.tractions
    }
    corrections = dict(zip(lacking, factor.solve(np.array([*lacking.values()])), strict=True)) if lacking else {}
    solver, warnings = factor.name, factor.warnings
    del factor
    responses, at_nodes = {}, NodalStresses(model.blade, mesh, elements, model.material)
    for i, ((name, _), load) in enumerate(zip(model.loads, applied, strict=True)):
        force, moment = _resultants(mesh.points, load.forces)
        reaction_force, reaction_moment = _resultants(mesh.points, reactions[i])
        missing = np.linalg.norm([force + reaction_force, (moment + reaction_moment) / model.blade.radius], axis=1)
        imbalance = float(missing.max() / np.linalg.norm(force))
        if not imbalance <= WORST_IMBALANCE:
            raise AnalysisError(f"the reactions differ from load {name} by {imbalance:.1e} of it")
        responses[name] = Response(
            **vars(at_nodes(recovery(displacements[i]), displacements[i], load)),
            displacement=displacements[i],
            correction=corrections.get(i),
            applied=load,
            force=force,
            moment=moment,
            reaction_force=reaction_force,
            reaction_moment=reaction_moment,
            imbalance=imbalance,
        )
    timings = {"assemble": assembled - started, "solve": solved - assembled, "stress": time.perf_counter() - solved}
    return Solution(model, mesh, responses, solver, timings, warnings)


def _resultants(points: Array, forces: Array) -> tuple[Array, Array]:
    nodes = np.flatnonzero(forces.any(axis=1))
    return forces[nodes].sum(axis=0), np.cross(points[nodes], forces[nodes]).sum(axis=0)
