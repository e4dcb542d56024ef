"""The factor by which a blade's thickness must change, along the radius, to just meet each requirement."""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Array
from bladefea.assessment.checks.edge_thickness import thickness_checks
from bladefea.assessment.checks.root import formula_utilisation
from bladefea.assessment.conditions import CONDITION
from bladefea.assessment.foot import foot_allowance
from bladefea.assessment.job import Job
from bladefea.assessment.root_error import FILLET_ALLOWANCE, model_error, shows_fillet
from bladefea.assessment.stresses import design_stresses, quantities
from bladefea.design.limits import Limits, edge_thicknesses
from bladefea.fe.adaptive.estimate import allowance
from bladefea.fe.adaptive.solve import Solution
from bladefea.rules import strength

BANDS = 60  # along the radius; the worst node of each band represents it


@dataclass(frozen=True, eq=False)
class Demand:
    name: str  # of the check or the limit
    r: Array  # r/R
    factor: Array


def stress_demands(job: Job, solution: Solution, margin: float) -> list[Demand]:
    """The factors that the stresses need, taking bending stress as proportional to 1/t²."""
    blade, demands, foot = job.basis.blade, [], foot_allowance(job).factor
    for name, quantity in quantities(job, design_stresses(job, solution)).items():
        if not quantity.decisive:
            continue
        r, used = _worst_in_bands(solution.mesh.r, quantity.stress * quantity.weight + allowance(solution, quantity))
        at_root, own = name.startswith("root_"), name.removeprefix("root_")
        check = own if own.startswith(CONDITION) else "root" if at_root else "static" if name.isdigit() else name
        if at_root and not blade.fillet:  # the stress is carried in to the hub as in a beam
            r = np.linspace(blade.judged, min(blade.hub, blade.judged), 5)
            beam = strength.root_stress(r * blade.radius, blade.radius, 1.0, blade.chord(r), blade.thickness(r))
            used = used.max() * beam / beam.max()
        if at_root:
            bare = FILLET_ALLOWANCE if name == "root_fatigue" and not shows_fillet(blade) else 1
            used = (1 + model_error(blade)) * max(foot, bare) * used
        demands.append(Demand(check, r, np.sqrt(used * (1 + margin))))
    if not shows_fillet(blade):
        r, used = formula_utilisation(job)
        demands.append(Demand("root", r, np.sqrt(used * (1 + margin))))
    return demands


def _worst_in_bands(r: Array, used: Array) -> tuple[Array, Array]:
    nodes = np.argsort(-used)[: np.count_nonzero(used)]
    _, first = np.unique((r[nodes] * BANDS).astype(int), return_index=True)
    return r[nodes[first]], used[nodes[first]]


def rule_edge_demands(job: Job, margin: float) -> list[Demand]:
    """The factors that the rule's least thicknesses need, if the rule set has any.

    An edge's least thickness is proportional to the distance at which it is measured.
    """
    if not job.sheet.rules.asks("edges"):
        return []
    r, distance, edges = edge_thicknesses(job.basis.blade)
    demands = []
    for name, check in thickness_checks(job.basis, job.sheet.fork()).items():
        assert check.safety_factor and check.location
        factor = (1 + margin) / check.safety_factor
        if name in edges:
            bluntness = edges[name] / distance
            demands.append(Demand(name, r, factor * bluntness.min() / bluntness))
        else:
            demands.append(Demand(name, np.array([check.location.r]), np.array([factor])))
    return demands


def limit_demands(job: Job, limits: Limits, tip: float, tip_thickness: float) -> list[Demand]:
    r, _, edges = edge_thicknesses(job.basis.blade)
    thinnest = np.min([edges[name] for name in limits.edges], axis=0, initial=np.inf) + 0 * r
    return [
        Demand("min_edge", r, limits.min_edge / thinnest),
        Demand("min_tip", np.array([tip]), np.array([limits.min_tip / tip_thickness])),
    ]
