"""Static strength, the blade's failure load, and its edges. Lengths in m, forces in kN, stresses in MPa."""

from typing import TypeVar

import numpy as np

from bladefea._types import Array
from bladefea.rules.sets import EDGE_CLAUSE, HINGE_CLAUSE, LOCAL_ICE_CLAUSE
from bladefea.rules.working import formula

N = TypeVar("N", float, Array)

ROOT_REGION = 0.5  # r/R up to which the root estimate, F_ex and the hinge are sought
FAILURE_RADIUS = 0.8  # r/R at which the failure load acts
TIP_REGION = 0.975  # r/R beyond which the tip's thickness rule holds
EDGE_FACTORS = {"leading_edge": 3.5, "trailing_edge": 2.5, "tip": 5.0}  # S
ICEBREAKER_PRESSURE = 1.25  # C3 of the local ice pressure


@formula("σ_ref1", "MPa", "5.4.1", "Reference strength for failure")
def failure_strength(sigma_02: float, sigma_u: float) -> float:
    return 0.6 * sigma_02 + 0.4 * sigma_u


@formula("σ_ref1", "MPa", "5.4.1", "Reference strength for failure, from the greatest strengths")
def greatest_failure_strength(sigma_02: float, sigma_u: float) -> float:
    return 0.6 * sigma_02 + 0.4 * sigma_u


@formula("σ_ref2", "MPa", "6.3.2", "Reference strength for static loads")
def static_strength(sigma_ref1: float, sigma_u: float) -> float:
    return min(0.7 * sigma_u, sigma_ref1)


@formula("S", "", "6.3.2", "Static safety factor")
def static_safety(sigma_ref2: float, sigma_st: float) -> float:
    return sigma_ref2 / sigma_st


@formula("σ_st", "MPa", "6.3.1", "The rule's estimate of the root stress, where it is greatest")
def root_stress(r: N, R: float, F: float, c: N, t: N) -> N:
    return 1.6 * (0.75 - r / R) * R * F / (100 * c * t**2)


@formula(
    "K",
    "",
    "6.3.1",
    "Beam ratio: the greatest root estimate near the hub, divided by the estimate at the judged radius",
)
def beam_ratio(r: float, c: float, t: float, r_j: float, c_j: float, t_j: float, R: float) -> float:
    return (0.75 - r / R) / (c * t**2) / ((0.75 - r_j / R) / (c_j * t_j**2))


@formula(
    "σ_st", "MPa", "6.3.1", "Static strength at the root: the stress at the judged radius, extrapolated to the hub"
)
def carried_stress(K: float, sigma_j: float) -> float:
    return K * sigma_j


@formula("F_ex", "kN", "5.4.1", "Blade failure load, at the weakest section")
def failure_force(c: N, t: N, sigma_ref1: float, D: float, r: N) -> N:
    return 300 * c * t**2 * sigma_ref1 / (0.8 * D - 2 * r)


@formula("C_spex", "", "5.4.2", "Spindle arm and force reduction")
def spindle_factor(EAR: float, Z: int) -> float:
    return max(0.3, 0.7 * (1 - (4 * EAR / Z) ** 3))


@formula("Q_sex", "kNm", "5.4.2", "Spindle torque at blade failure")
def failure_torque(c_LE08: float, c_TE08: float, C_spex: float, F_ex: float) -> float:
    return max(c_LE08, 0.8 * c_TE08) * C_spex * F_ex


@formula("Q_sex", "kNm", "5.4.2", "Spindle torque at blade failure")
def failure_torque_by_arm(share: float, c_LE08: float, c_TE08: float, F_ex: float) -> float:
    return share * max(c_LE08, c_TE08) * F_ex


@formula("F_hinge", "kN", HINGE_CLAUSE, "Failure load by the plastic hinge, from the peak stress per 1000 kN")
def hinge_force(sigma_ref1: float, sigma_1000: float) -> float:
    return 1000 * 1.5 * sigma_ref1 / sigma_1000


@formula("Q_hinge", "kNm", "DNVGL-CG-0041 Sec.2 [4.2]", "Spindle torque of the hinge load")
def hinge_torque(c_LE08: float, c_TE08: float, F_hinge: float) -> float:
    return max(c_LE08, c_TE08) / 3 * F_hinge


@formula("x", "m", EDGE_CLAUSE, "Distance from the edge at which its thickness is measured")
def edge_distance(c: N) -> N:
    return np.minimum(0.025 * c, 0.045)


@formula("t_edge", "m", EDGE_CLAUSE, "Least thickness of an edge or the tip")
def edge_thickness(S: float, x: N, S_ice: float, sigma_ref1: float) -> N:
    return S * x * S_ice * np.sqrt(3 * 16 / sigma_ref1)


@formula("p", "MPa", LOCAL_ICE_CLAUSE, "Local ice pressure on an area A, in m²")
def local_pressure(p_0: float, A: float, C_3: float) -> float:
    """The guideline's force over the area, for A below 1 m², with C1 = C2 = 1 and C4 = 1.2."""
    return p_0**0.8 * A**0.85 * C_3 * 1.2 / A
