"""A failing blade's load forward of the aft bearing. Units: m, kN, kNm, MPa."""

from collections.abc import Sequence

import numpy as np

from bladefea.rules.working import formula

SHARES = 1.0, 0.25, 0.0  # of the moment, at the first three bearings


def moment_share(x: float, bearings: Sequence[float]) -> float:
    """The fraction of the moment at x (UR I3 6.5.2.1). It is linear between bearings, and 0 forward of the last."""
    return float(np.interp(x, bearings, SHARES[: len(bearings)], right=0))


@formula("M", "kNm", "6.5.2.1", "Bending moment from the failing blade, whose load acts at 0.8R")
def moment(m: float, F_ex: float, D: float) -> float:
    return m * 0.4 * D * F_ex


@formula("σ_shaft", "MPa", "6.5.2.1", "Stress in the shaft under bending, axial load and torsion")
def shaft_stress(M: float, F_a: float, Q: float, d: float, d_i: float) -> float:
    return (
        np.sqrt((M + F_a * (d**2 + d_i**2) / (8 * d)) ** 2 + 0.75 * Q**2) / (np.pi * (d**4 - d_i**4) / (32 * d)) / 1000
    )


@formula("d_b", "m", "6.5.4.3", "Least diameter of the bolts, as for the propeller's flange but under the local loads")
def bolt(M: float, F_a: float, PCD: float, alpha: float, sigma_02: float, z_b: int) -> float:
    return 41 * np.sqrt((2 * M / PCD + F_a) * alpha / (sigma_02 * z_b)) / 1000


@formula("M_2", "kNm", "6.5.8", "Moment at the second bearing, by the equation of three moments; it opposes M")
def second_moment(M: float, L_1: float, L_2: float) -> float:
    """This assumes a uniform shaft on rigid supports. With equal spans it gives the 25 % of 6.5.2.1."""
    return M * L_1 / (2 * (L_1 + L_2))


@formula("R_1", "kN", "6.5.8", "Reaction of the aft bearing")
def aft_reaction(M: float, M_2: float, L_1: float) -> float:
    return (M + M_2) / L_1


@formula("R_2", "kN", "6.5.8", "Reaction of the second bearing")
def second_reaction(R_1: float, M_2: float, L_2: float) -> float:
    return R_1 + M_2 / L_2
