"""More accurate solutions on the same mesh, from which its error is estimated."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.sparse import csr_array

from bladefea._types import KN_PER_MPA_M2, Array, Mask
from bladefea.blade.shape import Blade
from bladefea.fe.adaptive.band import enriched
from bladefea.fe.adaptive.solve import Solution
from bladefea.fe.linear.submodel import Submodel, two_rings
from bladefea.fe.mesh.plane import from_plane
from bladefea.fe.mesh.solid import Solid


@dataclass(frozen=True, eq=False)
class Enriched:
    """The stresses of a cubic submodel, which reaches two rings of cells beyond `nodes`."""

    cubic: Solution  # with the mesh's own displacement on the cut
    corrected: Solution  # with the dual-weighted correction added to that
    nodes: Mask


def enrich(solution: Solution, nodes: Mask) -> Enriched:
    model, mesh, nodal = solution.model, solution.mesh, solution.nodal
    submodel = Submodel(mesh, two_rings(mesh.cells, nodes), model.material, partial(_on_blade, model.blade, mesh))
    own = {name: solution.responses[name] for name in solution.corrections}
    displacements = np.array([one.displacement for one in own.values()])
    forces = np.array([submodel.forces(*one.applied.tractions) for one in own.values() if one.applied.tractions])
    corrections = np.array([*solution.corrections.values()])
    found = enriched(submodel, nodal.recovery, displacements, corrections, forces / KN_PER_MPA_M2)
    cubic, corrected = dict(solution.responses), dict(solution.responses)
    for (name, one), both in zip(own.items(), found, strict=True):
        cubic[name], corrected[name] = (
            replace(one, **vars(nodal(stress, displacement, one.applied, one.stress))) for displacement, stress in both
        )
    return Enriched(replace(solution, responses=cubic), replace(solution, responses=corrected), nodes)


def _on_blade(blade: Blade, mesh: Solid, between: csr_array) -> Array:
    """The points of the true shape that correspond to these interpolations between the mesh's nodes."""
    r, x = from_plane(blade, between @ mesh.plane)
    edge = between @ mesh.x
    x = np.where(np.abs(edge - 0.5) > 0.5 - 1e-9, np.round(edge), np.clip(x, 0, 1))
    thickness = mesh.thickness + 1e-12
    return blade.point(r, x, np.clip(between @ (thickness * mesh.depth) / (between @ thickness), -1, 1))
