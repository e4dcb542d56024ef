"""Fatigue strength and the equivalent stress. Stresses in MPa, lengths in m."""

import math
from typing import TypeVar

import numpy as np

from bladefea._types import Array
from bladefea.rules.working import formula

N = TypeVar("N", float, Array)

REQUIRED = 1.5
VARIABLE_AMPLITUDE = 0.75  # γv
MEAN_STRESS = 0.75  # γm, where the mean stress is not known
REGRESSION_RANGE = (5e6, 1e8)  # of N_ice

# Each by whether the propeller is ducted.
SHAPE = {False: 0.75, True: 1.0}  # k
WAIVER = {False: (0.00328, 1.0076, 2.101), True: (0.00223, 1.0071, 2.471)}  # B1 to B3
REGRESSION = {False: (0.000747, 0.0645, -0.0565, 2.22), True: (0.000534, 0.0533, -0.0459, 2.584)}  # C1 to C4


@formula("σ_waiver", "MPa", "6.3.3.1", "Least σ_exp at which fatigue need not be checked")
def waiver_strength(sigma_ref2: float, N_ice: float, B_1: float, B_2: float, B_3: float) -> float:
    return B_1 * sigma_ref2**B_2 * np.log10(N_ice) ** B_3


@formula("σ_exp", "MPa", "6.3.3.3 table", "Mean fatigue strength at 1e8 cycles, from that at 1e7")
def strength_at_knee(sigma_E7: float) -> float:
    return sigma_E7 * 0.1 ** (1 / 4.5)


@formula("σ_A", "MPa", "6.3.3.2", "Greatest stress amplitude, from principal stresses forward and backward")
def amplitude(sigma_1f: N, sigma_3f: N, sigma_1b: N, sigma_3b: N) -> N:
    return np.maximum(sigma_1f - sigma_3b, sigma_1b - sigma_3f) / 2


@formula("γ_ε2", "", "6.3.3.3 factors size", "Size factor")
def size_factor(a: float, t: N) -> N:
    """The factor is at most 1: a thin section is not taken to be stronger than the test piece."""
    return np.minimum(1, 1 - a * np.log(t / 0.025))


@formula("γ_m", "", "6.3.3.3 factors mean", "Mean stress factor")
def mean_factor(sigma_mean: N, sigma_u: float) -> N:
    """A compressive mean counts as 0. The lower bound keeps the result finite for a blade with no strength left."""
    return np.maximum(0.001, 1 - (1.4 * np.maximum(sigma_mean, 0) / sigma_u) ** 0.75)


@formula("σ_fl", "MPa", "6.3.3.3 factors", "Fatigue strength at 1e8 cycles")
def fatigue_strength(gamma_e1: float, gamma_e2: N, gamma_v: float, gamma_m: N, sigma_exp: float) -> N:
    return gamma_e1 * gamma_e2 * gamma_v * gamma_m * sigma_exp


@formula("ρ", "", "6.3.3.2", "Ratio of equivalent stress to amplitude, two slopes")
def rho_regression(sigma_A: N, sigma_fl: N, N_ice: float, C_1: float, C_2: float, C_3: float, C_4: float) -> N:
    return C_1 * sigma_A**C_2 * sigma_fl**C_3 * np.log10(N_ice) ** C_4


@formula("ρ", "", "6.3.3.2", "Ratio of equivalent stress to amplitude, one slope")
def rho_one_slope(m: float, k: float, N_ice: float) -> float:
    return (math.gamma(1 + m / k) * N_ice / 1e8) ** (1 / m) * np.log(N_ice) ** (-1 / k)


@formula("σ_fat", "MPa", "6.3.3.2", "Equivalent fatigue stress")
def equivalent_stress(rho: N, sigma_A: N) -> N:
    return rho * sigma_A


@formula("S", "", "6.3.3.3", "Fatigue safety factor")
def fatigue_safety(sigma_fl: float, sigma_fat: float) -> float:
    return sigma_fl / sigma_fat
