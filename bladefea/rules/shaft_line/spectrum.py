"""The line's spectrum in load blocks, and what it does to gears and rolling bearings. Forces in kN, speeds in rpm."""

from typing import Any

import numpy as np

from bladefea._types import Array
from bladefea.rules.miner import Spectrum
from bladefea.rules.working import formula

BLOCKS = 10  # the least that UR I3 6.5 allows
LIFE = 40_000  # hours [6.5.8]
EXPONENTS = {False: 3.0, True: 10 / 3}  # of ISO 281, for balls and for rollers


def blocks(cycles: float, count: int = BLOCKS) -> tuple[Array, Array]:
    """Each block's fraction of the greatest amplitude, and its cycles, down to the next block (UR I3 6.5)."""
    edges = np.arange(count, -1, -1) / count
    return edges[:-1], np.diff(Spectrum(cycles, 1).exceeding(edges[1:]), prepend=0)


def tooth_cycles(cycles: Array, blades: int, ratio: float, meshes: int) -> Array:
    """A tooth is loaded once per revolution for each mesh of its wheel (UR I3 6.5.4.5).

    One ice cycle lasts 1/Z of a propeller revolution.
    """
    return cycles * meshes * ratio / blades


@formula("u", "", "6.5.8", "Fraction of the bearing's revolutions in ice, with all the ice within the required life")
def share_in_ice(N_ice: float, n_n: float) -> float:
    return min(1, N_ice / (60 * n_n * 40000))


@formula("P_water", "kN", "6.5.8", "Equivalent load of the rolling bearing in open water")
def bearing_load(P_0: float, Y: float, T: Any, k: float, Q: Any) -> Any:
    return P_0 + Y * T + k * Q


def mean_load(loads: Array, cycles: Array, p: float) -> float:
    """The steady load that does a rolling bearing the same damage as these blocks."""
    return float(np.average(loads**p, weights=cycles) ** (1 / p))


@formula("P", "kN", "6.5.8", "Equivalent load of the rolling bearing, in open water and ice together")
def equivalent_load(P_water: float, P_ice: float, u: float, p: float) -> float:
    return ((1 - u) * P_water**p + u * P_ice**p) ** (1 / p)


@formula("L_10a", "h", "6.5.8", "Life of the rolling bearing by ISO 281")
def life(a: float, C: float, P: float, p: float, n: float) -> float:
    return a * (C / P) ** p * 1000000.0 / (60 * n)
