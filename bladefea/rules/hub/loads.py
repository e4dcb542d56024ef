"""From the blade's loads to those on the hub, the crank pin and the servo. Angles in degrees."""

import numpy as np

from bladefea.rules.guideline import fair, sure
from bladefea.rules.working import formula

FRICTION = 0.10  # μ of a lubricated bearing
# The share of the design pitch at which the crank stands, by where its pin is fixed.
STATIC_PITCH = {"disc": 0.7, "crosshead": 0.0}
FATIGUE_PITCH = {"disc": 0.6, "crosshead": 0.4}


@formula("M_bolt", "kNm", "6.4.2", "Bending moment in the bolts' plane")
def moment(S: float, F: float, r: float, r_b: float) -> float:
    return S * F * (r - r_b)


@formula("Q_net", "kNm", "6.4.3", "Spindle torque, minus a third for friction")
def net_torque(S: float, Q: float) -> float:
    return 2 / 3 * S * Q


@fair("Q_fr", "kNm", "Sec.3 [3.3]", "Friction torque in the blade's bearings")
def friction_torque(mu: float, M: float, S: float, F: float, D_i: float) -> float:
    """The guideline's copy has 4/π twice in the second term, which would overstate the friction."""
    return mu * (4 * M + 2 * S * F * D_i) / np.pi


@fair("Q_net", "kNm", "Sec.3 [3.3]", "Spindle torque, minus the bearings' friction")
def net_torque_in_bearings(S: float, Q: float, Q_fr: float) -> float:
    """The guideline has no lower bound. One is added, so that no mechanism is sized for zero load."""
    return max(S * Q - Q_fr, 0.1 * S * Q)


@sure("φ", "°", "Sec.3 [4.1], [4.2]", "Angle of the crank, at a fraction of the pitch at 0.7R")
def crank_angle(share: float, P_07: float, D: float) -> float:
    return np.degrees(np.arctan(share * P_07 / (0.7 * np.pi * D)))


@sure("F_pin", "kN", "Sec.3 [3.2]", "Force on a crank pin in the disc")
def pin_force_in_disc(Q_net: float, R: float, phi: float) -> float:
    return Q_net / (R * np.cos(np.radians(phi)))


@sure("F_pin", "kN", "Sec.3 [3.2]", "Force on a crank pin in the crosshead")
def pin_force_in_crosshead(Q_net: float, R: float, phi: float) -> float:
    return Q_net * np.cos(np.radians(phi)) / R


PIN_FORCE = {"disc": pin_force_in_disc, "crosshead": pin_force_in_crosshead}


@fair("M_A", "kNm", "Sec.3 [5.1.2]", "Amplitude of the moment")
def moment_amplitude(M_b: float, M_f: float) -> float:
    return (M_b + M_f) / 2


@fair("F_A", "kN", "Sec.3 [5.1.2]", "Amplitude of the pin's force")
def force_amplitude(F_b: float, F_f: float) -> float:
    return (F_b + F_f) / 2


@fair("F_A1", "kN", "Sec.3 [5.1.2]", "Amplitude of the pin's force on a wall, which is loaded one way")
def one_way_amplitude(F_b: float, F_f: float) -> float:
    return max(F_b, F_f) / 2


@formula("p_servo", "MPa", "6.4.4", "Pressure in the servo")
def servo_pressure(F_pin: float, A: float) -> float:
    """A pin in the crosshead adds a factor cos φ, which is 1 in the static position."""
    return F_pin / A / 1000


@formula("p_design", "MPa", "6.4.4", "Design pressure of the servo")
def design_pressure(p_servo: float, p_relief: float) -> float:
    return max(p_servo, p_relief)
