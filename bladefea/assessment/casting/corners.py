"""Finds whether a sharp inner corner of the solid could govern."""

from collections.abc import Iterable

import numpy as np

from bladefea.casting.blade import CastBlade
from bladefea.casting.corners import BLUNTING, singularity
from bladefea.casting.refine import Estimate
from bladefea.casting.solve import Solution
from bladefea.results.casting import Corner

LEAST_RADIUS = 0.001  # of the propeller's radius; assumed for a corner that is drawn sharp, unless the case states more


def corners(model: CastBlade, solution: Solution, estimates: Iterable[Estimate]) -> tuple[Corner, ...]:
    """The sharp corners in the judged region, the most critical first.

    The stress of each is read at the nearest judged nodes.
    """
    found, cells = solution.corners, solution.mesh.cells
    used = np.max([one.peak.utilisation * (one.level + one.error) for one in estimates], axis=0)
    beside = cells[found.within(model.corner_zone)[cells].any(axis=1) & solution.judged[cells].any(axis=1)]
    nearest = np.where(solution.judged, found.distance, np.inf)[beside].argmin(axis=1)
    nodes = np.unique(beside[np.arange(len(beside)), nearest])
    nodes = nodes[solution.setup.judged[found.nearest[nodes]]]
    if not len(nodes):
        return ()
    radii = BLUNTING * found.distance[nodes] * np.minimum(used[nodes], 1) ** (1 / singularity(found.turn[nodes]))
    order = np.argsort(-radii)
    at_seats = model.support(solution.mesh).at_seats
    listed = []
    for i in order[np.sort(np.unique(found.line[nodes[order]], return_index=True)[1])]:
        node = found.nearest[nodes[i]]
        listed.append(
            Corner(
                point=tuple(solution.mesh.points[node].tolist()),
                file_point=tuple(model.in_file(solution.mesh.points[node]).tolist()),
                turn=float(np.degrees(found.turn[nodes[i]])),
                least_radius=None if at_seats[node] else float(radii[i]),
            )
        )
    return tuple(listed)
