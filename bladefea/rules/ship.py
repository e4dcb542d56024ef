"""Accelerations of the hull, the steering gear, and the demands on materials. Units: m, t, kN, kNm, MPa, degrees."""

from dataclasses import dataclass

import numpy as np

from bladefea.rules.working import formula

# F_X at the aft perpendicular, amidships, and at the forward perpendicular.
VERTICAL = 0.4, 0.2, 1.3
ACROSS = 0.5, 0.25, 1.5

LEAST_ENERGY = 20.0  # J
SEA_TEST_TEMPERATURE = -10.0  # °C
AIR_TEST_MARGIN = 10.0  # °C below the design temperature


@dataclass(frozen=True)
class Gear:
    holding_factor: float
    relief_rate: float  # °/s
    fast_relief_rate: float  # of an icebreaker


GEARS = (  # UR I3 13
    dict.fromkeys(("PC1", "PC2"), Gear(5, 10, 40))
    | dict.fromkeys(("PC3", "PC4", "PC5"), Gear(3, 7.5, 20))
    | dict.fromkeys(("PC6", "PC7"), Gear(1.5, 6, 15))
)


@formula("a_l", "m/s²", "8.2", "Acceleration along the ship")
def along(F_IB: float, Delta: float, gamma: float, H: float, L: float) -> float:
    """The angle of friction is 10°. H is a distance, above the waterline or below it."""
    return F_IB / Delta * (1.1 * np.tan(np.radians(gamma + 10)) + 7 * abs(H) / L)


@formula("F_X", "", "8.3/8.4", "Factor for the position along the hull")
def place_factor(F_mid: float, F_end: float, x: float, L: float) -> float:
    return F_mid + (F_end - F_mid) * abs(2 * x / L - 1)


@formula("a_v", "m/s²", "8.3", "Vertical acceleration")
def vertical(F_X: float, F_IB: float, Delta: float) -> float:
    return 2.5 * F_X * F_IB / Delta


@formula("a_t", "m/s²", "8.4", "Acceleration across the ship")
def across(F_X: float, F_i: float, Delta: float) -> float:
    return 3 * F_X * F_i / Delta


@formula("Q_hold", "kNm", "13.2.1", "Holding torque of the rudder's actuator")
def holding_torque(k: float, Q_ow: float) -> float:
    return k * Q_ow


@formula("p_gear", "MPa", "13.2.2", "Design pressure of the rudder's actuator")
def design_pressure(p_hold: float) -> float:
    return 1.25 * p_hold


@formula("p_fast", "MPa", "13.4", "Greatest pressure while the fast relief acts")
def fast_relief_pressure(p_set: float) -> float:
    return 1.15 * p_set
