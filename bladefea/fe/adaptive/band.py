"""The band in which the exact stress lies, on any mesh.

Let σ be the mesh's stress and σ* an enriched one. If enrichment leaves at most a share β of the error (the saturation
assumption), the exact stress lies within β/(1 − β) |σ* − σ| of σ*. So the exact peak lies between the greatest of the
lower bounds and the greatest of the upper ones, and the error bar reaches from the mesh's peak to the further of those.
"""

from collections.abc import Iterator

import numpy as np

from bladefea._types import Array, Indices, Mask
from bladefea.fe.linear.submodel import Submodel
from bladefea.fe.mesh.plain import EDGES
from bladefea.fe.stress.recovery import Recovered, Recovery, averaging

LOCAL_LEFT = 0.5  # β/(1 − β) of the cubic submodel, for β = 1/3
POLLUTION_LEFT = 1.0  # β/(1 − β) of the dual-weighted correction, for β = 1/2


def enriched(
    submodel: Submodel, recovery: Recovery, displacements: Array, corrections: Array, forces: Array
) -> Iterator[list[tuple[Array, Recovered]]]:
    """Each load's displacement and stress with the submodel's values inserted: without and with the correction.

    The arrays are (loads, nodes, 3), and the `forces` are those on the submodel's nodes.
    """
    on_cut = np.stack([displacements, displacements + corrections], axis=1)
    for displacement, wholes, stresses in zip(displacements, *submodel.solve(on_cut, forces[:, None]), strict=True):
        in_cells = np.array([recovery.in_cells(displacement)] * 2)
        in_cells[..., submodel.chosen] = stresses.transpose(0, 3, 2, 1)
        yield [(whole, recovery.averaged(one)) for whole, one in zip(wholes, in_cells, strict=True)]


def left_over(cells: Indices, own: Array, cubic: Array, corrected: Array) -> Array:
    """(2, nodes): the local error and the pollution that may remain in a stress after both enrichments."""
    return np.array([LOCAL_LEFT * around(cells, cubic - own), POLLUTION_LEFT * around(cells, corrected - cubic)])


def between(cells: Indices, values: Array) -> Array:
    """How far a crest may rise between the nodes of a cell's edge: an eighth of their second difference."""
    lines = np.stack([cells[:, EDGES[:, 0]], cells[:, 4:], cells[:, EDGES[:, 1]]]).reshape(3, -1)
    first, middle, last = values[lines]
    bend, found = 2 * middle - first - last, np.zeros_like(values)
    crest = np.abs(first - last) < 2 * bend
    np.maximum.at(found, lines[:, crest].ravel(), np.tile(bend[crest] / 8, 3))
    return found


def bars(level: Array, left: Array, among: Mask) -> Array:
    """The error bar that each node alone would give the peak. Its stress, over the mesh's peak, is `level` ± `left`.

    Of the nodes `among` which the peak lies, the one with the highest lower bound also shows how low the peak may be.
    """
    found, surest = level + left - 1, np.where(among, level - left, -np.inf).argmax()
    found[surest] = abs(level[surest] - 1) + left[surest]
    return found


def around(cells: Indices, values: Array) -> Array:
    """The root mean square over the cells at each node: at the node itself, an error may happen to pass through 0."""
    return np.sqrt(averaging(cells, len(values)) @ np.repeat((values**2)[cells].mean(axis=1), 10))
