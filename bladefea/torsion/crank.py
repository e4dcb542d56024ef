"""The crank angles at which a load may begin, spaced closely enough to include the worst one.

Harmonics of orders νⱼ and amplitudes aⱼ give a spring's torque a curvature of at most Σ aⱼ νⱼ² against the crank angle.
Angles that lie h apart therefore miss the peak by at most h²/8 · Σ aⱼ νⱼ², which sets h. The angles span the common
period of the harmonics, except those that together are too weak to change a peak.
"""

import math
from functools import lru_cache

import numpy as np

from bladefea._types import Array
from bladefea.torsion.motion import motion
from bladefea.torsion.plant import Load, Plant
from bladefea.torsion.runs import Start

MISSED = 0.005  # of a spring's peak, the most that may lie between two angles
ROW = 6  # angles that are run together
PASSED_SPEEDS = np.linspace(1, 0.3, 15)  # of the starting speed, through which a line may slow down
PASSING_DAMPING = 0.05  # of critical: a resonance that is only passed through has no time to build up
LONGEST_PERIOD = 100  # in periods of the lowest order, for orders that share none
SAME_PHASE = 0.005  # of a turn


def crank_angles(plant: Plant, load: Load, start: Start) -> Array:
    """The crank angles as (rows, angles): the start's own, or equal steps from 0. With no harmonics there is one."""
    if not plant.drive.harmonics:
        return np.zeros((1, 1))
    if start.cranks:
        return np.resize(start.cranks, (math.ceil(len(start.cranks) / ROW), ROW))
    swings, orders = _swings(plant, start.speed), plant.drive.orders
    ice = np.abs(load.torques).max() * plant.line.inertia_shares
    peaks = (np.abs(plant.steady_torques(plant.drive.torque(start.speed))) + ice)[: len(swings)] + swings.sum(axis=1)
    shares = swings / np.maximum(peaks, 1e-12)[:, None]
    weakest = np.argsort(shares.max(axis=0))
    matter = weakest[2 * shares[:, weakest].cumsum(axis=1).max(axis=0) > MISSED / 2]
    if not len(matter):
        matter = weakest[-1:]
    period, bend = _period(orders[matter]), (shares[:, matter] @ orders[matter] ** 2).max()
    rows = max(1, math.ceil(period * math.sqrt(bend / (8 * MISSED)) / ROW))
    return np.linspace(0, period, rows * ROW, endpoint=False).reshape(rows, ROW)


@lru_cache(maxsize=256)
def _swings(plant: Plant, speed: float) -> Array:
    """(springs, harmonics): the greatest torque of each harmonic, steadily at this speed or on the way down from it."""
    drive, equations = plant.drive, motion(plant, speed, water_as_damper=True)
    speeds = speed * np.append(1, PASSED_SPEEDS * (1 - 1j * PASSING_DAMPING))
    found = [np.abs(equations.steady(drive.orders * one, drive.shares)[: len(plant.line.springs)]) for one in speeds]
    return np.asarray(np.max(found, axis=0) * [harmonic.amplitude for harmonic in drive.harmonics])


def _period(orders: Array) -> float:
    """The least angle after which all these orders repeat, or come nearest to it."""
    periods = np.arange(1, LONGEST_PERIOD + 1) / orders.min()
    turns = np.outer(periods, orders)
    misfits = np.abs(turns - turns.round()).max(axis=1)
    return float(math.tau * periods[np.maximum(misfits, SAME_PHASE).argmin()])
