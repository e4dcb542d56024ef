"""Better solutions on the same mesh, against which its error is measured."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.sparse import csr_array

from bladefea._types import KN_PER_MPA_M2, Array, Mask
from bladefea.blade.shape import Blade
from bladefea.fe.adaptive.solve import Solution
from bladefea.fe.linear.dissection import dissect
from bladefea.fe.linear.submodel import Submodel, two_rings
from bladefea.fe.mesh.plane import from_plane
from bladefea.fe.mesh.solid import Solid
from bladefea.fe.stress.nodal import nodal_stresses
from bladefea.native.threads import both


@dataclass(frozen=True, eq=False)
class Enriched:
    """The stresses of a cubic submodel, which reaches two rings of cells beyond `nodes`."""

    cubic: Solution  # with the mesh's own displacement on the cut
    corrected: Solution  # with the dual-weighted correction added to that
    nodes: Mask


def enrich(solution: Solution, nodes: Mask) -> Enriched:
    blade, material, mesh = solution.model.blade, solution.model.material, solution.mesh
    chosen = two_rings(mesh.cells, nodes)
    parts = dissect(mesh, chosen, smallest=24)
    submodel = Submodel(mesh.points, mesh.cells, chosen, mesh.fixed, material, partial(_on_blade, blade, mesh), parts)
    nodal = nodal_stresses(blade, mesh, material)

    own = {name: solution.responses[name] for name in solution.corrections}
    on_cut = np.array([[one.displacement, solution.corrections[name]] for name, one in own.items()]).cumsum(axis=1)
    forces = np.array([submodel.forces(*one.applied.tractions) for one in own.values() if one.applied.tractions])
    displacements, stresses = submodel.solve(on_cut, forces[:, None] / KN_PER_MPA_M2)

    def enriched(kind: int) -> Solution:
        responses = dict(solution.responses)
        for (name, one), displacement, within in zip(
            own.items(), displacements[:, kind], stresses[:, kind], strict=True
        ):
            in_cells = nodal.recovery.in_cells(one.displacement)
            in_cells[..., chosen] = within.T
            stress = nodal(nodal.recovery.averaged(in_cells), displacement, one.applied, one.stress)
            responses[name] = replace(one, **vars(stress))
        return replace(solution, responses=responses)

    return Enriched(*both(partial(enriched, 0), partial(enriched, 1)), nodes)


def _on_blade(blade: Blade, mesh: Solid, between: csr_array) -> Array:
    """The points of the true shape that correspond to these interpolations between the mesh's nodes."""
    r, x = from_plane(blade, between @ mesh.plane)
    edge = between @ mesh.x
    x = np.where(np.abs(edge - 0.5) > 0.5 - 1e-9, np.round(edge), np.clip(x, 0, 1))
    thickness = mesh.thickness + 1e-12
    return blade.point(r, x, np.clip(between @ (thickness * mesh.depth) / (between @ thickness), -1, 1))
