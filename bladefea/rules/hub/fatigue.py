"""Notches, and the fatigue strength of a part at N cycles."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from bladefea._types import Array
from bladefea.rules.guideline import fair
from bladefea.rules.working import formula

V = TypeVar("V", float, Array)

REQUIRED = 1.5  # on the amplitude
HOLE = 3.0  # K_t of a rod with a radial hole
NOTCHES = {"pin": (0.17, 0.7), "shoulder": (0.23, 0.5), "groove": (0.22, 0.7)}  # c and e
WELDS = {  # A and B of Sec.3 Table 3
    "ground_butt": (8100, -0.29),
    "butt": (10500, -0.33),
    "ground_transverse": (8500, -0.33),
    "other": (5300, -0.33),
}


@dataclass(frozen=True)
class Family:
    share: float  # σ_7 over σ_u
    knee: float  # cycles
    cast: bool


_CAST_STEEL = Family(0.40, 1e8, True)
FAMILIES = {  # Sec.3 Table 2, which has no row for the last two
    "bronze": Family(0.30, 1e8, True),
    "cast_steel": _CAST_STEEL,
    "forged": Family(0.50, 1e7, False),
    "nodular_iron": Family(0.35, np.inf, True),
    "steel": _CAST_STEEL,
    "austenitic": _CAST_STEEL,
}


@fair("K_t", "", "Sec.3 [5.2.3], [5.5.3], [5.7.3]", "Total stress concentration")
def concentration(beta: float, alpha: float) -> float:
    return beta * alpha


@fair("α", "", "Sec.3 [5.2.3], [5.5.3], [5.7.3]", "Stress concentration of a short beam in bending")
def beam_notch(c: float, e: float, r: float, t: float, H: float) -> float:
    """For the wall, the guideline's copy omits the last minus sign."""
    return (1 + c * (r / t) ** -e) * (1 + 0.07 * (H / t) ** -1.85 * (r / t) ** (-0.12 - 0.38 * H / t))


@fair("K_t", "", "Sec.3 [5.8.3]", "Stress concentration at the shoulder")
def shoulder_notch(D: float, d: float, r: float) -> float:
    return max(1, (1.23 - 0.12 / np.sqrt(D / d - 1)) * (r / d) ** -0.25)


@formula("σ_bound", "MPa", "6.4.1", "Local stress below which fatigue need not be checked")
def waiver_stress(sigma_02: float, sigma_u: float) -> float:
    return min(sigma_02, 0.7 * sigma_u)


@formula("σ_limit", "MPa", "6.4.1", "Allowed amplitude: with the safety factor, and never above yield")
def allowed_amplitude(sigma_allowed: float, sigma_02: float) -> float:
    return min(sigma_allowed / 1.5, sigma_02)


@fair("σ_local", "MPa", "Sec.3 [4.3]", "Stress in the notch under the greatest ice load")
def local_stress(K_t: float, sigma: float) -> float:
    return K_t * sigma


@fair("m", "", "Sec.3 [6.2.3]", "Slope of the S-N curve")
def slope(sigma_u: float, sigma_7: float) -> float:
    return 4 / np.log10(sigma_u / sigma_7)


@fair("σ_0", "MPa", "Sec.3 [6.2.2]", "Fatigue strength with no notch")
def unnotched(sigma_u: float, sigma_7: float, m: float, N_k: float, N: V) -> V:
    return np.minimum(sigma_u, sigma_7 * (1e7 / np.minimum(N, N_k)) ** (1 / m) * np.maximum(N / N_k, 1) ** (-1 / 50))


@fair("L", "", "Sec.3 [6.2.4]", "Decades above 1000 cycles")
def decades(N: V) -> V:
    return np.minimum(np.maximum(np.log10(N / 1000), 0), 4)


@fair("f_R", "", "Sec.3 [6.2.4]", "Effect of the roughness, in µm")
def roughness_effect(L: V, sigma_u: float, R_a: float) -> V:
    """The guideline's copy gives R_a in mm."""
    return L * max(sigma_u - 200, 0) * (0.8 + np.log10(R_a)) / 10000


@fair("N_q", "", "Sec.3 [6.2.5]", "Cycles below which a notch has no effect")
def insensitive_cycles(sigma_y: float) -> float:
    return 22000 * np.exp(-max(sigma_y, 400) / 130)


@fair("q_7", "", "Sec.3 [6.2.5]", "Notch sensitivity at 1e7 cycles")
def full_sensitivity(sigma_y: float, r: float) -> float:
    return 1 / (1 + max(0.82 - max(sigma_y, 400) / 1500, 0) / np.sqrt(1000 * r))


@fair("q", "", "Sec.3 [6.2.5]", "Notch sensitivity")
def sensitivity(q_7: float, N: V, N_q: float) -> V:
    return q_7 * np.log10(np.minimum(np.maximum(N, N_q), 1e7) / N_q) / (7 - np.log10(N_q))


@fair("K_mean", "", "Sec.3 [6.2.6]", "Mean stress factor")
def mean_factor(sigma_mean: float, sigma_u: float) -> float:
    """The lower bound keeps the result finite for a part with no strength left."""
    return max(0.001, 1 - sigma_mean / sigma_u)


@fair("K_s", "", "Sec.3 [6.2.7]", "Size factor of a casting")
def size_factor(L: V, t: float) -> V:
    return 1 - 0.03 * L * np.log(max(t, 0.025) / 0.025)


@fair("K_l", "", "Sec.3 [6.2.9]", "Factor for an axial load")
def axial_factor(L: V) -> V:
    return 1 - 0.04 * L


@fair("σ_N", "MPa", "Sec.3 [6.2.1]", "Fatigue strength of the part")
def strength(sigma_0: V, K_mean: float, K_s: V, K_l: V, f_R: V, q: V, K_t: float) -> V:
    return sigma_0 * K_mean * K_s * K_l / (1 + f_R + q * (K_t - 1))


@fair("σ_wet", "MPa", "Sec.3 [6.2.2]", "Fatigue strength in sea water, on the blade's curve")
def wet_strength(sigma_fl: float, N: V, m_1: float, m_2: float, q: V, K_t: float) -> V:
    return sigma_fl * np.maximum((1e8 / N) ** (1 / m_1), (1e8 / N) ** (1 / m_2)) / (1 + q * (K_t - 1))


@fair("σ_N", "MPa", "Sec.3 [6.2.2], Table 3", "Fatigue strength of the weld")
def weld_strength(sigma_u: float, A: float, B: float, N: V) -> V:
    return np.minimum(sigma_u, A * N**B)
