"""One linear analysis of a solid: every load on one mesh, and the cubic submodel round its peaks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from bladefea._types import KN_PER_MPA_M2, Array, Indices, Mask
from bladefea.casting.corners import Corners, corners_of, hollows
from bladefea.casting.mesh import Body, FreeMesh, Sizes
from bladefea.errors import AnalysisError
from bladefea.fe.adaptive.band import enriched
from bladefea.fe.linear.stiffness import Elastic
from bladefea.fe.linear.submodel import Submodel, two_rings
from bladefea.fe.mesh.plain import Mesh
from bladefea.fe.stress.elasticity import Elasticity
from bladefea.fe.stress.recovery import Recovery
from bladefea.fe.tensors import von_mises

WORST_IMBALANCE = 1e-4  # of the reactions; round-off leaves less than 1e-6

Stresses = Mapping[str, Array]  # (nodes, 6) MPa, by the load's name


@dataclass(frozen=True, eq=False)
class Setup:
    """A model on one mesh."""

    held: Mask  # as `Mesh.clamped`
    judged: Mask
    pressures: Mapping[str, Array]  # (facets,) MPa. Only these loads get an error bar.
    forces: Mapping[str, Array]  # (nodes, 3) kN, of any other loads


class Model(Protocol):
    @property
    def body(self) -> Body: ...
    @property
    def material(self) -> Elastic: ...
    @property
    def first_sizes(self) -> Sizes: ...
    @property
    def corner_zone(self) -> float:
        """The distance from a sharp inner corner, within which stresses are not judged."""

    def wanted(self, points: Array, cells: Indices, /) -> Mask: ...
    def setup(self, mesh: FreeMesh, /) -> Setup: ...


@dataclass(frozen=True, eq=False)
class Solution:
    model: Model
    mesh: FreeMesh
    setup: Setup
    corners: Corners
    judged: Mask  # as the setup has it, but for the zones round the corners
    displacements: Mapping[str, Array]
    corrections: Array  # (pressures, nodes, 3): the dual-weighted estimate of what each displacement lacks
    stresses: Stresses
    scatter: Mapping[str, Array]  # of the cells' own von Mises stresses about the node's
    recovery: Recovery
    sources: Array  # (cells,) each one's share in the pollution of the pressures' peaks

    @property
    def plain(self) -> Mesh:
        return Mesh(self.mesh.points, self.mesh.cells, self.setup.held)

    @cached_property
    def hollows(self) -> Array:
        return hollows(self.mesh)

    @cached_property
    def von_mises(self) -> dict[str, Array]:
        return {name: von_mises(stress) for name, stress in self.stresses.items()}


@dataclass(frozen=True, eq=False)
class Enriched:
    """The stresses of a cubic submodel, which reaches two rings of cells beyond `nodes`."""

    cubic: Stresses  # with the mesh's own displacement on the cut
    corrected: Stresses  # with the dual-weighted correction added to that
    scatter: Mapping[str, Array]
    nodes: Mask


def solve(model: Model, mesh: FreeMesh, setup: Setup) -> Solution:
    skin, count = mesh.skin, len(mesh.points)
    loads = {name: skin.to_nodes(_pushes(mesh, pressure), count) for name, pressure in setup.pressures.items()}
    loads |= {name: forces / KN_PER_MPA_M2 for name, forces in setup.forces.items()}
    forces = np.array([*loads.values()])
    elasticity = Elasticity(Mesh(mesh.points, mesh.cells, setup.held), model.material)
    moved = elasticity.displacements(forces)
    missing = np.linalg.norm((elasticity.reactions(moved, forces) + forces).sum(axis=1), axis=1)
    if not (imbalance := (missing / np.linalg.norm(forces, axis=2).sum(axis=1)).max()) <= WORST_IMBALANCE:
        raise AnalysisError(f"the reactions of the solid differ from a load by {imbalance:.1e} of it")
    corrections, recovery = elasticity.corrections(moved[: len(setup.pressures)]), elasticity.recovery
    stresses, scatter, sources = {}, {}, np.zeros(len(mesh.cells))
    corners = corners_of(mesh)
    judged = setup.judged & ~corners.within(model.corner_zone)
    for name, recovered in zip(loads, map(recovery, moved), strict=True):
        stresses[name], scatter[name] = recovered.at_nodes, recovery.scatter(recovered)
        if name in setup.pressures:
            peak = int((von_mises(recovered.at_nodes) * judged).argmax())
            own = recovery.error_sources(recovered, peak, elasticity.displacements)
            own[two_rings(mesh.cells, np.arange(count) == peak)] = 0  # theirs is the local error
            sources = np.maximum(sources, own / own.sum())
    displacements = dict(zip(loads, moved, strict=True))
    return Solution(
        model, mesh, setup, corners, judged, displacements, corrections, stresses, scatter, recovery, sources
    )


def _pushes(mesh: FreeMesh, pressure: Array) -> Array:
    """The forces in MN at the skin's quadrature points."""
    return -pressure[:, None, None] * mesh.skin.areas


def enrich(solution: Solution, nodes: Mask) -> Enriched:
    mesh, pressures = solution.mesh, solution.setup.pressures
    submodel = Submodel(solution.plain, two_rings(mesh.cells, nodes), solution.model.material)
    forces = np.array([submodel.forces(mesh.skin, _pushes(mesh, pressure)) for pressure in pressures.values()])
    moved = np.array([solution.displacements[name] for name in pressures])
    cubic, corrected, scatter = dict(solution.stresses), dict(solution.stresses), dict(solution.scatter)
    found = enriched(submodel, solution.recovery, moved, solution.corrections, forces)
    for name, ((_, first), (_, second)) in zip(pressures, found, strict=True):
        cubic[name], corrected[name], scatter[name] = first.at_nodes, second.at_nodes, solution.recovery.scatter(second)
    return Enriched(cubic, corrected, scatter, nodes)


@dataclass(frozen=True, eq=False)
class Quantity:
    """A nodal stress whose greatest utilisation is to converge."""

    stress: Array  # (nodes,) MPa, ≥ 0
    weight: Array | float  # utilisation per MPa; a utilisation of 1 is the limit
    loads: tuple[str, ...]  # that make it


Watch = Callable[[FreeMesh, Stresses], Mapping[str, Quantity]]
