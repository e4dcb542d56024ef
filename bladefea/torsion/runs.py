"""Runs in the time domain: their results, and the halving of their step until their peaks converge."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bladefea._types import Array
from bladefea.torsion.plant import Line, Load, Plant

TOLERANCE = 0.002  # of a peak, on what the last halving of the step moved it or its amplitude
STEPS_PER_BLADE, STEPS_PER_HARMONIC = 60, 6  # in a period of each, for the first step
STEPS_PER_BOUNCE = 12  # the same, of two masses on the steepest part of a curve
MOST_HALVINGS = 5


@dataclass(frozen=True)
class Start:
    """The runs from one speed: one for each case of the load and each crank offset."""

    speed: float
    steps: int  # in the time of one turn at that speed
    cranks: tuple[float, ...] = ()  # the crank offsets to run, where a search has found the worst already

    @property
    def step(self) -> float:
        return 2 * np.pi / (self.steps * self.speed)

    def halved(self) -> "Start":
        return replace(self, steps=2 * self.steps)


@dataclass(frozen=True, eq=False)
class Extremes:
    """The extremes of the runs from one start, at the worst crank offset."""

    start: Start
    peak: Array  # (cases, springs): max |Q|
    amplitude: Array  # (cases, springs): (max − min)/2
    lowest_speed: Array  # (cases,): 0 is a stall
    worst_cranks: tuple[float, ...]  # the offsets at which any of these is reached
    change: float = 0.0  # the most that the last halving moved a peak or its amplitude, over that peak

    @classmethod
    def of(cls, start: Start, cranks: Array, highest: Array, lowest: Array, lowest_speed: Array) -> "Extremes":
        """Build them from the bounds of the torques, (cases, offsets, springs), and of the speed, (cases, offsets)."""
        peak, amplitude = np.maximum(highest, -lowest), (highest - lowest) / 2
        worst = np.concatenate([one.argmax(axis=1).ravel() for one in (peak, amplitude, -lowest_speed)])
        kept = tuple(np.unique(cranks.ravel()[worst]).tolist())
        return cls(start, peak.max(axis=1), amplitude.max(axis=1), lowest_speed.min(axis=1), kept)

    def finer(self) -> Start:
        """The start with half the step. It keeps only the worst offsets, which a smaller step hardly changes."""
        return replace(self.start.halved(), cranks=self.worst_cranks)

    def against(self, coarser: "Extremes", springs: int) -> "Extremes":
        """Add the change from a coarser run. Only the springs count, since a mesh's torque follows from theirs."""
        moved = np.maximum(np.abs(self.peak - coarser.peak), np.abs(self.amplitude - coarser.amplitude))
        return replace(self, change=float((moved[:, :springs] / self.peak[:, :springs]).max()))


def crest(samples: Array) -> Array:
    """The greatest value along the last axis, found between the samples by a parabola through three of them."""
    top = samples.argmax(axis=-1)[..., None]
    middle = np.clip(top, 1, samples.shape[-1] - 2)
    left, centre, right, sampled = (np.take_along_axis(samples, at, -1) for at in (middle - 1, middle, middle + 1, top))
    slope, bend = (right - left) / 2, 2 * centre - left - right
    inside = np.abs(slope) < bend
    return np.where(inside, centre + slope**2 / np.where(inside, 2 * bend, 1), sampled)[..., 0]


Method = Callable[[Plant, Load, Sequence[Start]], list[Extremes]]


def settled(method: Method, plant: Plant, load: Load, speeds: Sequence[float]) -> list[Extremes]:
    """The runs from each speed, with the step halved until no peak changes by the tolerance, or to the finest step."""
    steps = max(STEPS_PER_BLADE * plant.blades, round(STEPS_PER_HARMONIC * plant.drive.orders.max(initial=0)))
    bounces, springs = STEPS_PER_BOUNCE * _bouncing(plant.line), len(plant.line.springs)
    first = [Start(speed, max(steps, round(bounces / speed))) for speed in speeds]
    if plant.drive.harmonics:
        both = method(plant, load, first)
        both += method(plant, load, [extremes.finer() for extremes in both])
    else:
        both = method(plant, load, first + [start.halved() for start in first])
    found = [fine.against(coarse, springs) for coarse, fine in zip(both[: len(first)], both[len(first) :], strict=True)]
    for _ in range(MOST_HALVINGS - 1):
        moving = [i for i, extremes in enumerate(found) if not extremes.change <= TOLERANCE]
        for i, finer in zip(moving, method(plant, load, [found[i].finer() for i in moving]), strict=True):
            found[i] = finer.against(found[i], springs)
    return found


def _bouncing(line: Line) -> float:
    """A bound on the circular frequency that a curve can add, which the step must follow since it is not linear."""
    mobilities = np.abs(line.twists) @ (1 / np.array(line.inertias))
    return max((float(np.sqrt(np.ptp(curve.slopes) * mobilities[i])) for i, curve in line.curves.items()), default=0)
