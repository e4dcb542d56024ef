"""Ice loads on thrusters, rudders, nozzles and brackets. Lengths in m, forces in kN, pressures in MPa."""

from dataclasses import dataclass

import numpy as np

from bladefea.rules.guideline import fair
from bladefea.rules.working import formula

HUB_FACTOR = 2.2  # C1 along the hub of a pulling propeller
EXPOSED_FACTOR = 1.5  # C1 on the strut of a front unit, and along a pushing pod
DEEP_FACTOR = 2 / 3  # C2
AREA_MODE = {False: 0.6, True: 0.8}  # k, by whether the ship is an icebreaker

# DNVGL-CG-0041 Sec.8 Table 1: the ice's strength σ_ice, and the patch's height h.
PATCHES = {
    "PC1": (10.0, 1.2),
    "PC2": (8.5, 0.8),
    "PC3": (7.3, 0.7),
    "PC4": (7.0, 0.6),
    "PC5": (5.6, 0.4),
    "PC6": (4.8, 0.28),
    "PC7": (4.2, 0.2),
}


@dataclass(frozen=True)
class BalticSpeeds:
    """Speeds in m/s, along the unit and across it (FSICR Tables 6-18, 6-19, 6-21 and 6-22)."""

    impact: tuple[float, float]
    sheltered_impact: tuple[float, float]  # on an aft unit on the centreline of a ship that goes bow first
    ridge: tuple[float, float]  # with the unit first
    sheltered_ridge: tuple[float, float]  # on an aft unit of a ship that goes bow first


@dataclass(frozen=True)
class BalticIce:
    mass: float  # of the block, kg
    thickness: float  # of the block, m
    magnification: float  # C_DMI
    ridge: float  # H_r
    speeds: BalticSpeeds = BalticSpeeds((5, 3), (5, 2), (4, 2), (2, 1))


BALTIC_ICE = {  # FSICR 6.6.5
    "IA Super": BalticIce(8670, 1.17, 1.3, 8, BalticSpeeds((6, 4), (6, 3), (6, 3), (4, 2))),
    "IA": BalticIce(5460, 1.0, 1.2, 8),
    "IB": BalticIce(2800, 0.8, 1.1, 6.5),
    "IC": BalticIce(1600, 0.67, 1.0, 5),
}


@formula("M_unit", "kNm", "6.6", "Moment at the steering bearing when a blade fails pointing down, by statics")
def bearing_moment(F_ex: float, a: float, D: float) -> float:
    return F_ex * (a + 0.4 * D)


@formula("Q_unit", "kNm", "6.6", "Steering torque when a blade fails pointing sideways, by statics")
def steering_torque(F_ex: float, D: float) -> float:
    return 0.4 * D * F_ex


@formula("Q_unit", "kNm", "6.6", "Steering torque at the blade's worst position, with F_ex normal to the 0.8R chord")
def overhung_steering_torque(F_ex: float, D: float, a: float, phi: float) -> float:
    """With θ from the top, the axial force has the arm 0.4 D sin θ, and the force in the disc has a cos θ."""
    return F_ex * max(0.4 * D, np.hypot(0.4 * D * np.cos(np.radians(phi)), a * np.sin(np.radians(phi))))


@fair("A_e", "m²", "Sec.7 [1.2.1]", "Effective area")
def effective_area(A: float, H_ice: float) -> float:
    return min(A, 2 * H_ice**2) * max(1, A / (2 * H_ice**2)) ** 0.3


@fair("F_ice", "kN", "Sec.7 [1.2.1]", "Ice force")
def thruster_force(p_0: float, A_e: float, C_1: float, C_2: float, C_3: float) -> float:
    """The exponent is 0.85 below 1 m², and 0.3 above. C4 is 1.2."""
    return 1000 * p_0**0.8 * min(A_e**0.85, A_e**0.3) * C_1 * C_2 * C_3 * 1.2


@fair("F_bearing", "kN", "Sec.7 [1.2.2]", "Least response in a spherical roller thrust bearing")
def bearing_force(F_ice: float) -> float:
    return 1.1 * F_ice


@fair("F_ice", "kN", "Sec.8 [1.2]", "Ice force below the ice horn")
def rudder_force(k: float, sigma_ice: float, h: float, l_R: float, z: float, z_w: float, L: float) -> float:
    return 140 * k * sigma_ice * (h * l_R) ** 0.85 * (1 + z / (z_w - 0.01 * L))


@fair("F_ice", "kN", "Sec.8 [1.3]", "Ice force")
def patch_force(k: float, sigma_ice: float, A: float) -> float:
    return 580 * k * sigma_ice * A**0.85


@formula("R_c", "m", "FSICR 6.6.5.2", "Radius of a sphere with the part's projected area")
def equivalent_radius(A: float) -> float:
    return np.sqrt(A / np.pi)


@formula("R_c", "m", "FSICR 6.6.5.2", "Radius that a block can strike, at most half the block's thickness")
def struck_radius(R: float, H_block: float) -> float:
    return min(R, H_block / 2)


@formula("A", "m²", "FSICR 6.6.5.3", "Area loaded by a ridge, with its height limited to the ridge's thickness")
def ridge_area(A: float, h: float, H_r: float) -> float:
    return A * min(1, H_r / h)


@formula("F_ti", "kN", "FSICR 6.6.5.2", "Impact of an ice block")
def impact_force(C_DMI: float, R_c: float, m: float, v: float) -> float:
    return 34.5 * C_DMI * R_c**0.5 * (m * v**2) ** 0.333


@formula("F_tr", "kN", "FSICR 6.6.5.3", "Force in a ridge")
def ridge_force(v: float, H_r: float, A: float) -> float:
    return 32 * v**0.66 * H_r**0.9 * A**0.74


@formula("n_half", "rpm", "FSICR 6.6.5.5", "Least speed at which the propeller absorbs half the power, as at bollard")
def half_power_speed(n_b: float) -> float:
    return n_b * 0.5 ** (1 / 3)


@formula("n_res", "rpm", "FSICR 6.6.5.5", "Speed at which the blades excite a mode of the body")
def body_resonance(f: float, Z: int) -> float:
    return 60 * f / Z
