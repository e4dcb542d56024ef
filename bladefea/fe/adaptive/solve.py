"""One linear analysis: every load on one mesh, with one factorisation."""

import time
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bladefea._types import KN_PER_MPA_M2, Array
from bladefea.blade.shape import Blade
from bladefea.errors import AnalysisError
from bladefea.fe.adaptive.shape import TrueSurface
from bladefea.fe.linear.loads import Applied, Load
from bladefea.fe.linear.stiffness import Elastic
from bladefea.fe.mesh.solid import Solid
from bladefea.fe.stress.elasticity import Elasticity
from bladefea.fe.stress.nodal import NodalStress, NodalStresses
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
    """The response to a unit load. Moments are about the origin, so z is the spindle torque."""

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
    nodal: NodalStresses  # which serves the enriched stresses too
    timings: Mapping[str, float]  # assemble, solve, stress; seconds
    missed: Array  # (2, nodes): the share of stress that the mesh's shape may hide, and the cubic submodel's


def solve(model: Model, mesh: Solid, bars: bool = True, elasticity: Elasticity | None = None) -> Solution:
    """With `bars` (error bars), each load on the surface gets the correction that its error bar needs.

    A caller that has more to solve on this mesh gives its own `elasticity`, which holds the factorisation.
    """
    elasticity = elasticity or Elasticity(mesh, model.material)
    applied = {name: load.apply(model.blade, mesh) for name, load in model.loads}
    forces = np.array([load.forces for load in applied.values()]) / KN_PER_MPA_M2
    displacements = elasticity.displacements(forces)
    solved = time.perf_counter()

    reactions = KN_PER_MPA_M2 * elasticity.reactions(displacements, forces)
    pressing = {name: u for name, u in zip(applied, displacements, strict=True) if bars and applied[name].tractions}
    corrections = dict(zip(pressing, elasticity.corrections([*pressing.values()]), strict=True)) if pressing else {}
    nodal = NodalStresses(model.blade, mesh, model.material, elasticity.elements, elasticity.recovery)
    started, assembled = elasticity.started, elasticity.assembled
    del elasticity  # the factor is most of the memory

    def response(name: str, u: Array, at_supports: Array) -> Response:
        load = applied[name]
        acting, reacting = _resultants(mesh.points, load.forces), _resultants(mesh.points, at_supports)
        missing = np.linalg.norm(acting + reacting, axis=1) / [1, model.blade.radius]
        if not (imbalance := float(missing.max() / np.linalg.norm(acting[0]))) <= WORST_IMBALANCE:
            raise AnalysisError(f"the reactions differ from load {name} by {imbalance:.1e} of it")
        stress = vars(nodal(nodal.recovery(u), u, load))
        return Response(**stress, displacement=u, applied=load, acting=acting, reacting=reacting, imbalance=imbalance)

    responses = dict(zip(applied, map(response, applied, displacements, reactions), strict=True))
    timings = {"assemble": assembled - started, "solve": solved - assembled, "stress": time.perf_counter() - solved}
    return Solution(model, mesh, responses, corrections, nodal, timings, TrueSurface(model.blade).missed(mesh))


def _resultants(points: Array, forces: Array) -> Array:
    """The force and the moment."""
    nodes = np.flatnonzero(forces.any(axis=1))
    return np.array([forces[nodes], np.cross(points[nodes], forces[nodes])]).sum(axis=1)
