"""The runs in which the speed drops: the load and the harmonics follow the masses' angles.

The linear part of the line takes the exact step. The torques on the propeller and the engines, and what a coupling's
curve adds, are read where a step with the torques carried on would end. All runs step together.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from bladefea._types import Array, Indices, Mask
from bladefea.torsion.crank import crank_angles
from bladefea.torsion.motion import ANGLE, SPEED, balance, engine_response, motion, watched
from bladefea.torsion.plant import Load, Plant
from bladefea.torsion.runs import Extremes, Start, crest

LONGEST = 10  # times its length at the starting speed; a run that has not ended by then has stalled
BLOCK = 32  # steps between two looks at which runs have ended
BATCH = 60_000  # numbers in the states of the runs that step together, so that they stay in the processor's cache
NEAR = 0.03  # of a torque's range: a block that comes so near a bound is searched between its steps
TURN = 2 * np.pi
POINTS_PER_HARMONIC = 256  # in the table of the engine's torque, which is then right to 1e-4


def extremes(plant: Plant, load: Load, starts: Sequence[Start]) -> list[Extremes]:
    angles = [crank_angles(plant, load, start) for start in starts]
    if not angles:
        return []
    counts, cranks = list(map(len, angles)), np.concatenate(angles)
    repeated = [start for start, count in zip(starts, counts, strict=True) for _ in range(count)]
    cases, offsets = len(load.torques), cranks.shape[1]
    shape = len(cranks), watched(plant), cases * offsets
    highest, lowest = np.full(shape, -np.inf), np.full(shape, np.inf)
    size = max(1, BATCH // (2 * shape[1] * shape[2]))
    for first in range(0, len(cranks), size):
        batch = slice(first, first + size)
        for rows, live, ended, states in _blocks(plant, load, repeated[batch], cranks[batch]):
            at, counted = first + rows, live[:, None]
            high, low = np.where(counted, states.max(axis=0), -np.inf), np.where(counted, states.min(axis=0), np.inf)
            most, least = np.maximum(highest[at], high), np.minimum(lowest[at], low)
            near, whole = NEAR * (most - least), (live & ~ended)[:, None]
            for sign, bound, reached in ((1, most, high), (-1, least, low)):
                close = np.nonzero((whole & (sign * (bound - reached) < near))[:, :SPEED])
                series = sign * np.moveaxis(states, 0, -1)[close]
                bound[close] = sign * np.maximum(sign * bound[close], crest(series))
            highest[at], lowest[at] = most, least
    most, least = (bound.swapaxes(1, 2).reshape(-1, cases, offsets, shape[1]) for bound in (highest, lowest))
    speeds = np.where(np.isclose(most[..., ANGLE], load.end, rtol=1e-9), least[..., SPEED], 0)
    by_start = (
        [np.concatenate(list(own), axis=1) for own in np.split(found, np.cumsum(counts)[:-1])]
        for found in (most[..., :SPEED], least[..., :SPEED], speeds)
    )
    return list(map(Extremes.of, starts, angles, *by_start))


def history(plant: Plant, load: Load, start: Start, spring: int) -> Array:
    """A spring's torque, the speed and the angle, (3, steps), under the load's first case at the worst crank offset."""
    cranks = crank_angles(plant, load, start).reshape(1, -1)
    kept = [
        np.where(live[0], states[:-1, 0, [spring, SPEED, ANGLE]], np.nan)
        for _, live, _, states in _blocks(plant, Load(load.torques[:1], load.end), [start], cranks)
    ]
    runs = np.concatenate(kept).T
    worst = runs[np.nanmax(np.abs(runs[:, 0]), axis=1).argmax()]
    return worst[:, ~np.isnan(worst[0])]


def _blocks(
    plant: Plant, load: Load, starts: Sequence[Start], cranks: Array
) -> Iterator[tuple[Indices, Mask, Mask, Array]]:
    """March each start at its row of crank angles, until every run has ended. For each block, yield four things.

    They are the starts that are still marching; which of their runs were going when the block began, and which of
    those ended in it, (starts, runs); and the watched states, (steps, starts, states, runs), held from a run's end.
    """
    parts = zip(*map(partial(_begin, plant, len(load.torques)), starts, cranks), strict=True)
    stepper, foresight, last, origins, slopes = map(np.array, parts)
    torques = _Torques(plant, load, [start.speed for start in starts], origins, cranks, slopes)
    known, taken = foresight.shape[2], stepper.shape[2]
    torques.put(last[:, known:])
    last[:, known - 2 * (taken - known) : known] = np.tile(last[:, known:taken], (2, 1))
    last[:, known:] = foresight @ last[:, :known]

    rows, live = np.arange(len(starts)), np.ones((len(starts), last.shape[2]), dtype=bool)
    blocks_left = np.array([LONGEST * start.steps * load.end / TURN / BLOCK for start in starts])
    room = np.empty((BLOCK + 1, *last.shape))
    while len(rows):
        block = room[:, : len(rows)]
        block[0] = last
        with np.errstate(all="ignore"):  # runs that have ended march on, unwatched
            for now, following in pairwise(block):
                torques.put(now[:, known:])
                np.matmul(stepper, now[:, :taken], out=following)
        last, states = block[-1].copy(), block[:, :, : watched(plant)]
        ended = _hold_at_end(states, live, load.end)
        yield rows, live, ended, states
        live, blocks_left = live & ~ended, blocks_left - 1
        if not (going := live.any(axis=1) & (blocks_left > 0)).all():
            rows, live, blocks_left, stepper, last = (one[going] for one in (rows, live, blocks_left, stepper, last))
            torques.keep(going)


def _begin(plant: Plant, cases: int, start: Start, cranks: Array) -> tuple[Array, ...]:
    """A run marches the column [x, last u, u, y]: its state, the torques, and what sets those of the next step.

    y holds the angles of the propeller and the engines, the twists on the curves, a row for each generator, the
    propeller's speed and the engines' lagged speeds. Returned are the matrix that steps [x, last u, u, next u] to the
    next column; the one that foresees y from what stands before it; the runs' first columns, with the present y; the
    angles from which the load and the harmonics count; and the slopes of the curves' linear parts.
    """
    equations = motion(plant, start.speed, water_as_damper=False)
    free, earlier, now, later = equations.step(start.step)
    states, inputs = now.shape
    unused = np.zeros((len(plant.generators), states))
    sensors = np.vstack([equations.angles, equations.twists, unused, equations.speeds[:1], equations.lagged])
    foresight = sensors @ np.hstack([free, earlier - later, now + 2 * later])
    shift = np.eye(2 * inputs, states + 3 * inputs, states + inputs)
    advance = np.vstack([np.hstack([free, earlier, now, later]), shift])

    steady = start.speed * equations.lagged.sum(axis=0)
    steady[: watched(plant)] = balance(plant, start.speed)
    twists = [curve.twist(steady[i]) for i, curve in plant.line.curves.items()]
    steady[states - len(twists) :] = equations.slopes * twists
    vibration = (engine_response(plant, start.speed) @ plant.drive.phasors(cranks)).imag
    x = np.tile(steady[:, None] + vibration, cases)
    first = np.vstack([x, np.zeros((2 * inputs, x.shape[1])), sensors @ x])
    return np.vstack([advance, foresight @ advance]), foresight, first, equations.angles @ steady, equations.slopes


def _hold_at_end(states: Array, live: Mask, end: float) -> Mask:
    """Find the runs that stall or reach the end angle within the block, and freeze their states at that moment."""
    margins = np.minimum(states[:, :, SPEED], end - states[:, :, ANGLE])
    ended = live & (margins <= 0).any(axis=0)
    for row, run in np.argwhere(ended):
        margin, own = margins[:, row, run], states[:, row, :, run]
        step = (margin <= 0).argmax()
        before, after = own[step - 1], own[step]
        stalled = after[SPEED] <= 0
        watch, level = (SPEED, 0) if stalled else (ANGLE, end)
        own[step:] = before + (after - before) * (level - before[watch]) / (after[watch] - before[watch])
    return ended


class _Table:
    """Values at equal steps of an angle, for many look-ups at once: faster than np.interp, which searches."""

    def __init__(self, values: Array, spacing: float) -> None:
        self.values, self.rises, self.scale = values, np.diff(values, append=values[-1]), 1 / spacing

    def __call__(self, angles: Array) -> Array:
        places = angles * self.scale
        cells = places.astype(np.intp)
        return self.values.take(cells, mode="clip") + (places - cells) * self.rises.take(cells, mode="clip")


class _Torques:
    """The input torques, for runs laid out as (starts, rows, cases × crank offsets)."""

    def __init__(
        self, plant: Plant, load: Load, speeds: list[float], origins: Array, cranks: Array, slopes: Array
    ) -> None:
        drive, self.engines = plant.drive, len(plant.drive.engines)
        self.curve = np.array(drive.speeds), np.array(drive.torques)
        self.shares, self.curves, self.slopes = drive.shares[1:, None], list(plant.line.curves.values()), slopes
        self.taken = np.array([plant.generating(drive.torque(speed)) for speed in speeds])[..., None]
        water = np.array([[plant.water_torque(speed)] for speed in speeds])
        self.steady = np.array([[plant.propelling(speed)] for speed in speeds]) - water
        self.water = water / np.square(speeds)[:, None]

        # The cases lie end to end in one table, with room between them for the propeller's swing about the mean angle.
        spacing, cases = load.angles[1], len(load.torques)
        room = round(TURN / spacing)
        padded = np.pad(-load.torques, ((0, 0), (room, room)))
        self.load = _Table(padded.ravel(), spacing)
        beginnings = spacing * (room + padded.shape[1] * np.arange(cases))
        self.load_shift = np.repeat(beginnings, cranks.shape[1]) - origins[:, :1]

        self.harmonics = None
        self.crank_shift = TURN + np.tile(cranks, cases)[:, None] - origins[:, 1:, None]
        if drive.harmonics:
            spacing = TURN / (POINTS_PER_HARMONIC * drive.orders.max())
            angles = np.arange(-TURN, load.end + cranks.max() + TURN, spacing)
            pulses = sum(one.amplitude * np.sin(one.order * angles + one.phase) for one in drive.harmonics)
            self.harmonics = _Table(np.asarray(pulses), spacing)

    def put(self, sensed: Array) -> None:
        """Write the torques over the angles that set them, which are the first rows of y."""
        loaded = 1 + self.engines
        inputs = loaded + len(self.curves) + self.taken.shape[1]
        speed = sensed[:, inputs]
        sensed[:, 0] = self.load(sensed[:, 0] + self.load_shift) - self.steady - self.water * speed * np.abs(speed)
        driving = np.interp(sensed[:, inputs + 1 :], *self.curve)
        if self.harmonics:
            driving += self.harmonics(sensed[:, 1:loaded] + self.crank_shift)
        np.multiply(driving, self.shares, out=sensed[:, 1:loaded])
        for i, curve in enumerate(self.curves):
            twist = sensed[:, loaded + i]
            twist[:] = curve.torque(twist) - self.slopes[:, i, None] * twist
        if self.taken.size:
            sensed[:, loaded + len(self.curves) : inputs] = self.taken

    def keep(self, rows: Mask) -> None:
        self.steady, self.water = self.steady[rows], self.water[rows]
        self.slopes, self.taken = self.slopes[rows], self.taken[rows]
        self.load_shift, self.crank_shift = self.load_shift[rows], self.crank_shift[rows]
