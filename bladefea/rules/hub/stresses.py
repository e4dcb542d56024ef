"""Nominal stresses in the hub's parts. Each must stay below the part's σ_0.2."""

import numpy as np

from bladefea.rules.guideline import fair, sure

CARRIER_BETA = 1.2
ROD_BOLT_FACTOR = 0.25
ROD_MODULUS = 205_000.0
# k, the share of an outer load that a prestressed bolt takes.
CYLINDER_BOLT_FACTORS = {"steel": 0.25, "bronze": 0.33}  # by the metal of hub and cylinder
BLADE_BOLT_FACTORS = {"steel": 0.25, "bronze": 0.30}  # by the blade's metal, on a crank disc of steel


@sure("σ_e", "MPa", "Sec.3 [5.2.2], [5.5.2], [5.7.2]", "Equivalent stress")
def equivalent(beta: float, sigma_b: float, tau: float) -> float:
    return np.sqrt((beta * sigma_b) ** 2 + 3 * tau**2)


@fair("p", "MPa", "Sec.3 [3.4]", "Greatest pressure on the bearing")
def carrier_pressure(M: float, B: float, D_c: float) -> float:
    return 4 * M / (np.pi * B * D_c**2) / 1000


@fair("σ_b", "MPa", "Sec.3 [5.2.2]", "Bending stress")
def carrier_bending(p: float, B: float, T: float) -> float:
    return 3 * p * B**2 / T**2


@fair("τ", "MPa", "Sec.3 [5.2.2]", "Shear stress")
def carrier_shear(p: float, B: float, T: float) -> float:
    return p * B / T


@sure("p", "MPa", "Sec.3 [3.5]", "Greatest pressure in the bore")
def bore_pressure(F: float, T: float, D_i: float) -> float:
    """The guideline's copy gives 1000 times this value."""
    return 4 * F / (np.pi * T * D_i) / 1000


@fair("K", "", "Sec.3 [5.3.2]", "Shape factor of the dished end")
def dished_end(H: float, D: float, t: float) -> float:
    return max(1, 0.2 * max(H / D, 0.1) ** (-1.13 - D / t / 1000))


@fair("t", "m", "Sec.3 [5.3.2]", "Least thickness")
def cylinder_thickness(K: float, p: float, D: float, sigma_02: float) -> float:
    """With a dished end, the least thickness is the t whose K returns it unchanged."""
    return K * p * D / (2 * sigma_02)


@sure("s", "MPa", "Sec.3 [5.3.3]", "External load divided by the bolts' area")
def cylinder_bolt_load(F: float, z: int, d: float) -> float:
    return 4 * F / (z * np.pi * d**2) / 1000


@sure("σ", "MPa", "Sec.3 [5.3.3]", "Stress, with prestress")
def cylinder_bolt_stress(sigma_pre: float, k: float, s: float) -> float:
    """Once the joint has opened, the bolts take the whole load."""
    return max(sigma_pre + k * s, s)


@sure("σ_pre", "MPa", "Sec.3 [5.3.4], [5.4.3]", "Least prestress that keeps the joint closed")
def least_prestress(k: float, s: float) -> float:
    return (1 - k) * s


@fair("W", "m³", "Sec.3 [5.4.2]", "Section modulus about the tangent of the bolts' circle")
def bolt_modulus(z: int, d: float, PCD: float) -> float:
    """For evenly spaced bolts, with one opposite the tangent, the distances give Σa² = 3 z PCD²/8 or more."""
    return (z * np.pi * d**4 / 64 + np.pi * d**2 / 4 * (3 * z * PCD**2 / 8)) / PCD


@fair("k_sup", "", "Sec.3 [5.4.2]", "Fraction of the moment that the bolts carry")
def support_factor(PCD: float, D_c: float) -> float:
    return 0.5 + PCD / (2 * D_c)


@fair("s", "MPa", "Sec.3 [5.4.2]", "External load on the farthest bolt, divided by its area")
def blade_bolt_load(M: float, k_sup: float, W: float) -> float:
    return M * k_sup / W / 1000


@fair("σ", "MPa", "Sec.3 [5.4.2]", "Stress, with prestress")
def blade_bolt_stress(sigma_pre: float, k: float, s: float, sigma_02: float) -> float:
    """A joint that opens before its bolts yield has no prestress left by then."""
    return s if sigma_pre / sigma_02 + k < 1 else max(sigma_pre + k * s, s)


@fair("σ", "MPa", "Sec.3 [5.4.2]", "Stress, with the tightening factor for a prestress that is not stated")
def tightened_bolt_stress(alpha: float, s: float) -> float:
    """This is the allowance that UR I3 6.4.2 makes on the same s."""
    return alpha * s


@fair("σ_b", "MPa", "Sec.3 [5.5.2]", "Bending stress")
def pin_bending(F: float, H: float, d: float) -> float:
    return 16 * F * H / (np.pi * d**3) / 1000


@fair("τ", "MPa", "Sec.3 [5.5.2]", "Shear stress")
def pin_shear(F: float, d: float) -> float:
    return 4 * F / (np.pi * d**2) / 1000


@fair("β", "", "Sec.3 [5.5.2]", "Factor for the pressure near the root")
def pin_beta(d: float, H: float) -> float:
    return 0.7 + 0.4 * d / H


@fair("p", "MPa", "Sec.3 [5.5.2], [5.7.2]", "Greatest pressure from the guide block")
def contact_pressure(F: float, H: float, b: float) -> float:
    return 2 * F / (H * b) / 1000


@sure("p", "MPa", "Sec.3 [5.6.2]", "Mean pressure from the pin")
def block_pressure(F: float, H: float, d: float) -> float:
    return F / (H * d) / 1000


@fair("σ_b", "MPa", "Sec.3 [5.7.2]", "Bending stress")
def wall_bending(F: float, H: float, t: float, b: float) -> float:
    return 2.1 * F * H / (t**2 * b) / 1000


@fair("τ", "MPa", "Sec.3 [5.7.2]", "Shear stress")
def wall_shear(F: float, t: float, b: float) -> float:
    return F / (t * b) / 1000


@fair("β", "", "Sec.3 [5.7.2]", "Factor for the pressure near the root")
def wall_beta(t: float, H: float) -> float:
    return 0.6 + 0.6 * t / H


@sure("σ", "MPa", "Sec.3 [5.8.2]", "Axial stress")
def rod_stress(F: float, d: float, d_i: float) -> float:
    return 4 * F / (np.pi * (d**2 - d_i**2)) / 1000


@sure("L", "m", "Sec.3 [5.8.2]", "Longest span that does not buckle")
def rod_span(E: float, d: float, d_i: float, F: float) -> float:
    """This is Euler's length. The guideline's copy calls it the least span."""
    return np.sqrt(np.pi**3 * 1000 * E * (d**4 - d_i**4) / (64 * F))


@sure("p_fit", "MPa", "Sec.3 [5.8.2]", "Least pressure in the crosshead's shrink fit")
def fit_pressure(F: float, d: float, l_fit: float) -> float:
    return 1.25 * F / (0.15 * np.pi * d * l_fit) / 1000


@fair("ρ", "", "Sec.3 [5.8.2]", "Fraction of the thread that carries load")
def thread_share(d: float) -> float:
    return 1 - 0.37 * (1000 * d) ** -0.15


@fair("σ_allowed", "MPa", "Sec.3 [5.8.2]", "Axial stress at which all threads yield in shear")
def thread_limit(rho: float, sigma_y: float, L: float, d: float) -> float:
    return rho * sigma_y / np.sqrt(3) * L / (np.pi / 4 * d)


@sure("σ", "MPa", "Sec.3 [5.8.2]", "External load divided by the bolts' area")
def rod_bolt_load(F: float, n: int, d: float) -> float:
    return 4 * F / (n * np.pi * d**2) / 1000


@sure("σ_bolt", "MPa", "Sec.3 [5.8.2]", "Stress in the bolts, which carry all the load once the joint opens")
def rod_bolt_stress(sigma_pre: float, k: float, sigma: float) -> float:
    return max(sigma_pre + k * sigma, sigma)


@fair("σ_allowed", "MPa", "Sec.3 [5.8.2]", "Allowed stress in the crosshead from its shrink fit")
def crosshead_limit(sigma_y: float) -> float:
    return 0.7 * sigma_y


@sure("σ", "MPa", "Sec.3 [5.8.2]", "Equivalent stress at the crosshead's bore, by Lamé")
def crosshead_stress(p: float, d: float, D: float) -> float:
    """The guideline limits the membrane stress, which is not greater than this."""
    return p * np.sqrt(3 * D**4 + d**4) / (D**2 - d**2)
