"""One linear analysis: every load on one mesh, with one factorisation."""

import time
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bladefea._types import KN_PER_MPA_M2, Array
from bladefea.blade.shape import Blade
from bladefea.errors import AnalysisError
from bladefea.fe.linear.cholesky import Cholesky
from bladefea.fe.linear.dissection import order_of
from bladefea.fe.linear.loads import Applied, Load
from bladefea.fe.linear.stiffness import Elastic, stiffness
from bladefea.fe.mesh.solid import Solid
from bladefea.fe.stress.nodal import NodalStress, nodal_stresses
from bladefea.fe.tensors import von_mises
from bladefea.native.threads import both, each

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
    applied: Applied
    acting: Array  # (2, 3): the load's force in kN, and its moment in kNm
    reacting: Array  # the same of the reactions
    imbalance: float  # of force or moment, whichever is worse, relative to the load

    @cached_property
    def von_mises(self) -> Array:
        return von_mises(self.stress)


@dataclass(frozen=True, eq=False)
class Solution:
    model: Model
    mesh: Solid
    responses: Mapping[str, Response]  # by the load's name
    corrections: Mapping[str, Array]  # (nodes, 3) m: the dual-weighted estimate of what a displacement lacks
    solver: str
    timings: Mapping[str, float]  # assemble, solve, stress; seconds
    warnings: tuple[str, ...]


def solve(model: Model, mesh: Solid, bars: bool = True) -> Solution:
    """With `bars`, each load on the surface gets the correction that its error bar needs."""
    started = time.perf_counter()
    nodal = nodal_stresses(model.blade, mesh, model.material)
    matrix, meanwhile = both(
        lambda: stiffness(nodal.elements, model.material),
        lambda: (order_of(mesh), {name: load.apply(model.blade, mesh) for name, load in model.loads}),
    )
    order, applied = meanwhile
    forces = {name: load.forces / KN_PER_MPA_M2 for name, load in applied.items()}
    assembled = time.perf_counter()

    try:
        factor = Cholesky(matrix, mesh.fixed, order)
    except ArithmeticError as error:
        raise AnalysisError("the stiffness matrix is not positive definite: the blade is too thin somewhere") from error
    del matrix
    displacements = dict(zip(applied, factor.solve(np.array([*forces.values()])), strict=True))
    solved = time.perf_counter()

    def response(name: str) -> Response:
        load, u = applied[name], displacements[name]
        reactions = KN_PER_MPA_M2 * factor.reactions(u, forces[name])
        acting, reacting = _resultants(mesh.points, load.forces), _resultants(mesh.points, reactions)
        missing = np.linalg.norm(acting + reacting, axis=1) / [1, model.blade.radius]
        if not (imbalance := float(missing.max() / np.linalg.norm(acting[0]))) <= WORST_IMBALANCE:
            raise AnalysisError(f"the reactions differ from load {name} by {imbalance:.1e} of it")
        stress = vars(nodal(nodal.recovery(u), u, load))
        return Response(**stress, displacement=u, applied=load, acting=acting, reacting=reacting, imbalance=imbalance)

    pressing = [name for name, load in applied.items() if bars and load.tractions]
    # The cells' stresses are recovered here and again in `response`: keeping every load's would cost memory.
    lacking = each(lambda name: nodal.recovery.error_load(nodal.recovery(displacements[name])), pressing)
    responses, corrections = both(
        lambda: {name: response(name) for name in applied},
        lambda: dict(zip(pressing, factor.solve(np.array(lacking), rough=True), strict=True)) if pressing else {},
    )
    timings = {"assemble": assembled - started, "solve": solved - assembled, "stress": time.perf_counter() - solved}
    return Solution(model, mesh, responses, corrections, factor.name, timings, factor.warnings)


def _resultants(points: Array, forces: Array) -> Array:
    """The force and the moment."""
    nodes = np.flatnonzero(forces.any(axis=1))
    return np.array([forces[nodes], np.cross(points[nodes], forces[nodes])]).sum(axis=1)
