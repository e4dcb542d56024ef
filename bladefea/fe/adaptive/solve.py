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
from bladefea.fe.mesh.solid import Place, Solid
from bladefea.fe.stress.knife_ends import End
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
class Response:
    """To a unit load. Moments are about the origin, so z is the spindle torque."""

    displacement: Array  # (nodes, 3) m
    stress: Array  # (nodes, 6) MPa, in the order of tensors.py
    recovery_error: Array  # (nodes,) MPa: how far its von Mises stress may be off, by its residuals
    correction: Array  # (nodes, 3) m: the dual-weighted estimate of what the displacement lacks
    cusp: Place | None  # a loaded edge where the stress has no bound
    ends: tuple[End, ...]  # of loaded knife edges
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


def solve(model: Model, mesh: Solid) -> Solution:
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
    corrections = factor.solve(np.array([recovery.error_load(recovery(u)) for u in displacements]))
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
        nodal = at_nodes(recovery(displacements[i]), displacements[i], load)
        responses[name] = Response(
            displacement=displacements[i],
            stress=nodal.stress,
            recovery_error=nodal.error,
            correction=corrections[i],
            cusp=nodal.cusp,
            ends=nodal.ends,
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
