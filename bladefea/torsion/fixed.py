"""The linear runs: the load and the harmonics follow the starting speed, and the water acts as a damper.

The exact step is applied to a whole run at once, as the convolution of the load with the response to one sample.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft

from bladefea._types import Array
from bladefea.torsion.crank import crank_angles
from bladefea.torsion.motion import balance, engine_response, motion
from bladefea.torsion.plant import Load, Plant
from bladefea.torsion.runs import Extremes, Start, crest


def extremes(plant: Plant, load: Load, starts: Sequence[Start]) -> list[Extremes]:
    clocks = {steps: _Clock(plant, load, steps) for steps in {start.steps for start in starts}}
    found = []
    for start in starts:
        cranks = crank_angles(plant, load, start)
        runs = clocks[start.steps].runs(start, cranks)
        highest, lowest = np.stack([(crest(run), -crest(-run)) for run in runs], axis=2)
        found.append(Extremes.of(start, cranks, highest, lowest, np.full(highest.shape[:2], start.speed)))
    return found


def history(plant: Plant, load: Load, start: Start, spring: int) -> Array:
    """A spring's torque, the speed and the angle, (3, steps), under the load's first case at the worst crank offset."""
    runs = (clock := _Clock(plant, load, start.steps)).runs(start, crank_angles(plant, load, start))
    worst = max((run[0, spring] for run in runs), key=lambda torque: np.abs(torque).max())
    return np.array([worst, np.full_like(worst, start.speed), clock.angles])


class _Clock:
    """The data shared by all starts that have the same number of steps per revolution."""

    def __init__(self, plant: Plant, load: Load, steps: int) -> None:
        self.plant = plant
        self.angles: Array = np.arange(round(steps * load.end / math.tau) + 1.0) * (math.tau / steps)
        self.length = next_fast_len(2 * len(self.angles), real=True)
        self.spectra = rfft(-load.at(self.angles), self.length)[:, None]
        self.turning = np.exp(1j * np.outer(plant.drive.orders, self.angles))

    def runs(self, start: Start, cranks: Array) -> Iterator[Array]:
        """The torques, (cases, springs, steps), for each crank offset."""
        plant, count, springs = self.plant, len(self.angles), self.plant.line.gauges
        pulse = rfft(_pulse_response(plant, start, count)[:springs], self.length)
        loaded = irfft(self.spectra * pulse, self.length)[..., :count] + balance(plant, start.speed)[:springs, None]
        if not plant.drive.harmonics:
            yield loaded
            return
        response = engine_response(plant, start.speed)[:springs]
        for phasors in plant.drive.phasors(cranks.ravel()).T:
            yield loaded + (response * phasors @ self.turning).imag


def _pulse_response(plant: Plant, start: Start, count: int) -> Array:
    """(states, count): the state at each step, after a torque on the propeller that is 1 at step 0 and else 0."""
    power, earlier, now, later = motion(plant, start.speed, water_as_damper=True).step(start.step)
    second = power @ later[:, :1] + now[:, :1]
    states = power @ second + earlier[:, :1]
    while (known := states.shape[1]) < count - 2:
        states, power = np.hstack([states, power @ states[:, : count - 2 - known]]), power @ power
    return np.hstack([later[:, :1], second, states])
