"""The peak of a stress on one mesh of a blade, and its error."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from bladefea._types import Array
from bladefea.fe.adaptive import band
from bladefea.fe.adaptive.enrich import Enriched, enrich
from bladefea.fe.adaptive.solve import Response, Solution
from bladefea.fe.mesh.plane import blade_size, stretch
from bladefea.fe.mesh.solid import Place

# Neither enrichment sees all the error of the coarsest cells. The margin for that is this factor times the square of
# the element size over the blade's size. It is 0.35 % on a usual mesh.
UNSEEN = 0.7  # the margin for the coarsest cells, as measured by scripts/check_blades.py
CLOSE = 0.015  # a node could be the peak if its errors bring it within this share of the peak


@dataclass(frozen=True, eq=False)
class Quantity:
    """A nodal stress whose greatest utilisation is to converge."""

    stress: Array  # (nodes,) MPa, ≥ 0
    weight: Array  # (nodes,) utilisation per MPa; 0 where it is not judged
    loads: Mapping[str, float]  # the unit loads that make it, each with its factor
    decisive: bool = False  # utilisation 1 is a limit that decides the verdict


Watch = Callable[[Solution], Mapping[str, Quantity]]


@dataclass(frozen=True)
class Peak:
    stress: float  # MPa
    utilisation: float
    error: float | None  # relative; None with no refinement
    place: Place


@dataclass(frozen=True, eq=False)
class Estimate:
    """The arrays hold a share of the peak's utilisation for each node."""

    peak: Peak
    quantity: Quantity
    level: Array  # the best value known
    indicator: Array  # the size of the error that arises around the node, from the cells or from their shape
    excess: Array  # the error bar that the node alone would give
    pollution: float = 0.0  # the part of the bar that the rest of the blade causes
    allowance: float = 0.0  # and the part that no mesh can lower, since it comes from the end of a knife edge
    end: Place | None = None  # that end


def estimate(
    solution: Solution, watch: Watch, bars: bool = True, known: Enriched | None = None
) -> tuple[dict[str, Estimate], Enriched | None]:
    """Without `bars` (error bars), the indicator is the recovery error.

    `known` is an enrichment to reuse if it suffices.
    """
    found = {name: _screened(solution, quantity) for name, quantity in watch(solution).items()}
    if not bars:
        return found, None
    nodes = np.any([rough.excess > -CLOSE for rough in found.values()], axis=0)
    if not (known and known.nodes[nodes].all()):
        known = enrich(solution, nodes)
    cubic, best = watch(known.cubic), watch(known.corrected)
    return {name: _bounded(rough, known.corrected, cubic[name], best[name]) for name, rough in found.items()}, known


def allowance(solution: Solution, quantity: Quantity) -> Array:
    """The allowance for the ends of loaded knife edges, as a utilisation at each node."""
    return quantity.weight * _in_proportion(solution, quantity, lambda one: one.von_mises * one.allowance)


def _screened(solution: Solution, quantity: Quantity) -> Estimate:
    used = quantity.stress * quantity.weight
    node, level = int(used.argmax()), used / used.max()
    peak = Peak(float(quantity.stress[node]), float(used[node]), None, solution.mesh.place(node))
    error = quantity.weight / used[node] * _in_proportion(solution, quantity, lambda one: one.recovery_error)
    indicator, (by_mesh, by_submodel) = band.around(solution.mesh.cells, error), level * solution.missed
    excess = level + np.maximum(error, indicator) + by_mesh + allowance(solution, quantity) / used[node] - 1
    return Estimate(peak, quantity, level, np.maximum(indicator, by_submodel), excess)


def _bounded(rough: Estimate, enriched: Solution, cubic: Quantity, best: Quantity) -> Estimate:
    mesh, own, used = enriched.mesh, rough.quantity, rough.peak.utilisation
    share, near = own.weight / used, rough.excess > -CLOSE
    level = np.where(near, best.stress * best.weight / used, rough.level)
    local, pollution = share * band.left_over(mesh.cells, own.stress, cubic.stress, best.stress)
    # The enriched stress has a recovery error too, which holds that of the fits at the edges.
    local = np.maximum(local, share * _in_proportion(enriched, best, lambda one: one.recovery_error))
    local = np.linalg.norm([local, level * enriched.missed[1], share * band.between(mesh.cells, best.stress)], axis=0)
    at_ends = allowance(enriched, best) / used
    # Pollution and what is unseen both come from the rest of the mesh, so they add up.
    left = np.hypot(local, pollution + _unseen(enriched)) + at_ends
    excess = np.where(near, band.bars(level, left, near), rough.excess)
    peak, worst = replace(rough.peak, error=float(excess.max())), int(excess.argmax())
    indicator = np.where(near, local / band.LOCAL_LEFT, rough.indicator)
    found = Estimate(peak, own, level, indicator, excess, pollution[worst])
    reach = np.where(at_ends > 0, excess, 0)
    return replace(found, allowance=reach.max(), end=mesh.place(int(reach.argmax()))) if reach.max() > 0 else found


def _unseen(solution: Solution) -> float:
    """The margin for the coarsest cells, from the mean square of the element size over the blade's area.

    A fillet's cells count by their width.
    """
    blade, mesh = solution.model.blade, solution.mesh
    size, ratio = mesh.size[mesh.depth == 1], stretch(blade, mesh.r[mesh.depth == 1])
    return float(UNSEEN * np.average((size / ratio) ** 2, weights=size**2 / ratio) / blade_size(blade) ** 2)


def _in_proportion(solution: Solution, quantity: Quantity, of: Callable[[Response], Array]) -> Array:
    """In MPa: the quantity times the ratio of `of` to the von Mises stress, for the loads that count at each node."""
    responses = [(factor, solution.responses[name]) for name, factor in quantity.loads.items()]
    part = np.max([factor * of(response) for factor, response in responses], axis=0)
    stress = np.max([factor * response.von_mises for factor, response in responses], axis=0)
    return np.asarray(quantity.stress * part / (stress + 1e-30))
