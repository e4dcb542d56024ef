"""The demands of the peak torque on the shaft line's parts. Lengths in m, torques in kNm, stresses in MPa.

The rule gives diameters in mm; here they are divided by 1000.
"""

import numpy as np

from bladefea.rules.working import formula

REPEATED_CYCLES, VIBRATORY_CYCLES = 5e4, 1e6
WHEEL_SHARE = 0.8  # of its yield strength, for the hub of a gear wheel [6.5.4.5]
GEAR_SAFETY = {"root": 1.5, "pitting": 1.2, "scuffing": 1.2}  # [6.5.4.5]


@formula("d_req", "m", "6.5.2.2", "Least diameter of the shaft under the peak torque")
def shaft(C: float, S: float, Q_peak: float, alpha_t: float, sigma_02: float, d_i: float, d: float) -> float:
    """With a bore d_i, the least diameter is the d that this returns unchanged."""
    return C * np.cbrt(Q_peak * max(S, alpha_t) / (sigma_02 * (1 - d_i**4 / d**4))) / 1000


@formula("p_req", "MPa", "6.5.1.1", "Surface pressure that the fit needs at 0 °C")
def keyless(S: float, Q_peak: float, μ: float, D_s: float, L: float) -> float:
    return 2 * S * Q_peak / (np.pi * μ * D_s**2 * L * 1000)


@formula("d_pin", "m", "6.5.1.3", "Least diameter of the pins or fitted bolts")
def pin(S: float, Q_peak: float, PCD: float, z: int, sigma_02: float) -> float:
    return 66 * np.sqrt(S * Q_peak / (PCD * z * sigma_02)) / 1000


@formula("t_req", "m", "6.5.1.3", "Least thickness of the propeller's flange")
def propeller_flange(d_req: float, d_p: float) -> float:
    return 0.25 * max(d_req, d_p)


@formula("r_req", "m", "6.5.1.3", "Least fillet radius of the propeller's flange")
def propeller_fillet(d_req: float, d_p: float) -> float:
    return 0.1 * max(d_req, d_p)


@formula("t_req", "m", "6.5.4.3", "Least thickness of the flange")
def flange(d_req: float) -> float:
    return 0.2 * d_req


@formula("r_req", "m", "6.5.4.3", "Least fillet radius of the flange")
def fillet(d: float) -> float:
    return 0.08 * d


@formula("T_req", "kNm", "6.5.4.4", "Torque for which the spline must be rated")
def spline(S: float, Q_peak: float) -> float:
    return S * Q_peak


@formula("T_req", "kNm", "6.5.5", "Static friction torque that the clutch needs")
def clutch(S: float, Q_peak: float) -> float:
    return S * Q_peak


@formula("T_Kmax", "kNm", "6.5.6", "Torque that the coupling must carry once, below its twist limit")
def coupling(S: float, Q_peak: float) -> float:
    """The rule's Q_peak/0.8 is an S of 1.25."""
    return S * Q_peak


@formula("w", "", "6.5.6", "Fraction of the greatest torque that N cycles exceed")
def exceeded_share(N: float, Z: int, N_ice: float) -> float:
    return 1 - np.log10(N) / np.log10(Z * N_ice)


@formula("T_Kmax1", "kNm", "6.5.6", "Torque that the coupling must carry 50,000 times")
def repeated_torque(Q_peak: float, w: float) -> float:
    return 1.5 * Q_peak * w


@formula("T_KV", "kNm", "6.5.6", "Vibratory torque that the coupling must carry a million times")
def vibratory_torque(Q_peak: float, w: float) -> float:
    return 1.5 * Q_peak * w


@formula("ΔT", "kNm", "6.5.6", "Torque range that the coupling must carry 50,000 times")
def torque_range(Q_Amax: float, w: float) -> float:
    return 1.5 * Q_Amax * w


@formula("σ_hub", "MPa", "6.5.1.1", "Equivalent stress at the bore of a hub under a shrink fit, by Lamé")
def hub_stress(p: float, D_s: float, D_o: float) -> float:
    """The von Mises stress of −p radially and p (D_o² + D_s²)/(D_o² − D_s²) around the bore, with no axial stress."""
    return p * np.sqrt(3 * D_o**4 + D_s**4) / (D_o**2 - D_s**2)


@formula("σ_allowed", "MPa", "6.5.1.1", "Allowed stress in the hub")
def hub_limit(k: float, sigma_02: float) -> float:
    return k * sigma_02


@formula("T_dyn", "kNm", "6.5.5", "Dynamic friction torque that the clutch needs")
def dynamic_friction(T_static: float) -> float:
    return 2 * T_static / 3
