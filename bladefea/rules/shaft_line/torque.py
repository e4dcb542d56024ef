"""The design torque along the shaft line, and the speeds at which it is sought. Torques in kNm, speeds in rpm."""

from collections.abc import Iterable

import numpy as np

from bladefea.rules.working import formula

DIESEL_CURVE = ((0.85, 0.75), (1.0, 1.0))  # Q/Q_n against n/n_n with a fixed pitch, by the tables of 5.6.1 and 5.6.4
MAGNIFIER = 180  # of a steel shaft, DNVGL-CG-0041 Sec.4 [2.1]
BAND = 0.2  # of the nominal speed, round a resonance that forbids the estimate or widens the speed range
OVERSPEED = 1.05  # of the nominal speed, and of a resonance for the start "just above" it
SPEED_STEP, LOWEST_SPEED = 0.025, 0.4  # of the nominal speed
IDLE_SPEED = 0.2  # of the nominal speed: no diesel runs steadily below it
LAST_BARRED = 0.8  # of the nominal speed: a range above it is the service range, and cannot be barred


@formula("Q_n", "kNm", "5.6.4", "Nominal torque at the propeller's speed")
def nominal_torque(P: float, n_n: float) -> float:
    return P / (2 * np.pi * n_n / 60)


@formula("Q_r", "kNm", "5.6.4", "The rule's estimate of the peak torque")
def estimate(Q_emax: float, Q_vib: float, Q_max: float, I_e: float, I_t: float) -> float:
    return Q_emax + Q_vib + Q_max * I_e / I_t


@formula("T_bearing", "kN", "6.5.8", "Design load of the thrust bearing")
def thrust_bearing(T_r: float, F_ex: float) -> float:
    return max(T_r, F_ex)


@formula("T_bearing", "kN", "6.5.8", "Design load of the thrust bearing, with the ice on a pulling propeller's hub")
def thrust_with_hub(T_bearing: float, S: float, F_hub: float) -> float:
    return max(T_bearing, S * F_hub)


def in_band(blade_resonances: Iterable[float], bollard: float, nominal: float) -> list[float]:
    """The resonances of blade order that forbid the estimate [5.6.4]."""
    return [rpm for rpm in blade_resonances if abs(rpm - bollard) <= BAND * nominal]


def in_working_range(blade_resonances: Iterable[float], lowest: float, nominal: float) -> list[float]:
    """The further resonances that forbid the estimate under the Finnish-Swedish rules [6.5.3.3]."""
    return [rpm for rpm in blade_resonances if min(lowest, (1 - BAND) * nominal) <= rpm <= (1 + BAND) * nominal]


def top_speed(blade_resonances: Iterable[float], nominal: float) -> float:
    """The highest starting speed [5.6.3]."""
    return nominal * (OVERSPEED if any(nominal < rpm <= (1 + BAND) * nominal for rpm in blade_resonances) else 1)


def starting_speeds(resonances: list[float], bollard: float, nominal: float, lowest: float, top: float) -> list[float]:
    """The nominal speed, the bollard speed and a speed just above each resonance, with even steps added."""
    steps = (nominal * SPEED_STEP * i for i in range(round(OVERSPEED / SPEED_STEP) + 1))
    speeds = {round(rpm, 2) for rpm in (*steps, bollard, *resonances, *(OVERSPEED * rpm for rpm in resonances))}
    return sorted(rpm for rpm in speeds if round(lowest, 2) <= rpm <= round(top, 2))
