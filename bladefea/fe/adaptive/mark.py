"""Where the next mesh must be finer, and by how much.

There is one rule. Each part of the error is given a share of the goal, and the cells that cause it shrink by the ratio
that should bring it there in one step.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bladefea._types import Array
from bladefea.fe.adaptive.estimate import UNSEEN, Estimate
from bladefea.fe.adaptive.solve import Solution
from bladefea.fe.mesh.plane import blade_size
from bladefea.fe.stress.elasticity import Elasticity

LOCAL_SHARE, POLLUTION_SHARE, UNSEEN_SHARE = 0.25, 0.25, 0.35  # of the goal
RELIEF = 0.2  # a node's error may also include this share of its distance below the peak
# Refinement ratios, the new element size over the old. A milder step is lost in remeshing; a stronger one is a guess.
MILDEST, STRONGEST = 0.75, 0.3


@dataclass(frozen=True, eq=False)
class Marks:
    nodes: Array  # refinement ratios
    largest: float  # m: the greatest width of any element
    inner: float  # the ratio of the layers below the surface


def mark(
    solution: Solution,
    estimates: Mapping[str, Estimate],
    goals: Mapping[str, float],
    elasticity: Elasticity | None = None,
) -> Marks:
    """The error of a stress falls as the square of the element size.

    `elasticity` is that of the mesh, if the caller has it.
    """
    mesh = solution.mesh
    nodes = np.ones(len(mesh.points))
    for name, goal in goals.items():
        found = estimates[name]
        ratio = np.sqrt((LOCAL_SHARE * goal + RELIEF * np.maximum(1 - found.level, 0)) / (found.indicator + 1e-30))
        marked = (found.excess > goal) & (not _polluted(found, goal)) | (ratio < 1) & (found.excess > -2 * goal)
        nodes[marked] = np.minimum(nodes, np.clip(ratio, STRONGEST, MILDEST))[marked]
    cells, inner = nodes[mesh.cells].min(axis=1), 1.0
    if polluted := [(estimates[name], goal) for name, goal in goals.items() if _polluted(estimates[name], goal)]:
        elasticity = elasticity or Elasticity(mesh, solution.model.material)
        buried = (np.abs(mesh.depth[mesh.cells[:, :4]]) < 1).all(axis=1)
        for found, goal in polluted:
            ratios, errors = _against_pollution(solution, elasticity, found, POLLUTION_SHARE * goal)
            cells = np.minimum(cells, np.where(ratios <= max(MILDEST, ratios.min()), np.minimum(ratios, MILDEST), 1))
            inner = min(inner, float(np.average(np.where(buried, ratios, 1), weights=errors)))
    np.minimum.at(nodes, mesh.cells, cells[:, None])
    return Marks(nodes, blade_size(solution.model.blade) * (UNSEEN_SHARE * min(goals.values()) / UNSEEN) ** 0.5, inner)


def _polluted(found: Estimate, goal: float) -> bool:
    """Whether the rest of the blade needs finer cells for this peak."""
    return found.pollution > POLLUTION_SHARE * goal


def _against_pollution(
    solution: Solution, elasticity: Elasticity, found: Estimate, allowed: float
) -> tuple[Array, Array]:
    """The ratios that bring a peak's pollution down with the fewest new cells, and the cells' errors.

    A cell's dual-weighted error e is the product of two errors, so with the ratio s it becomes e s⁴. The number of
    cells is proportional to the sum of 1/s², which is least for s⁶ ∝ 1/e.
    """
    node, loads, recovery = int(found.excess.argmax()), found.quantity.loads, elasticity.recovery
    load = solution.responses[max(loads, key=lambda name: loads[name] * solution.responses[name].von_mises[node])]
    errors = recovery.error_sources(recovery(load.displacement), node, elasticity.displacements)
    roots = np.cbrt(errors) + 1e-30
    ratio = (allowed / found.pollution * errors.sum() / roots.sum()) ** (1 / 4) / np.sqrt(roots)
    return np.clip(ratio, STRONGEST, 1), errors + 1e-300
