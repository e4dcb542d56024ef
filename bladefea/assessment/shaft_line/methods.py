"""The four methods, at the propeller's speed. Runs are cached, because `classes`, `sweep` and `size` repeat them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bladefea._types import Array
from bladefea.assessment.shaft_line.model import RPM
from bladefea.assessment.shaft_line.plan import Milling, Plan
from bladefea.errors import AnalysisError
from bladefea.rules.excitation import sequence
from bladefea.torsion import drop, fixed
from bladefea.torsion.motion import engine_vibration, propeller_response
from bladefea.torsion.plant import Load, Plant
from bladefea.torsion.runs import Extremes, Start, settled

KEPT = 32  # lines; `classes` has 11
POINTS_PER_DEGREE = 8  # in the table of the ice torque, which is then right to 2e-5 of an impact
HISTORY_SPANS = 500  # the history keeps the least and the greatest torque of each
_IN_TIME = {"drop": drop, "fixed": fixed}


@dataclass(frozen=True, eq=False)
class Envelope:
    """A method's peaks and amplitudes, as (starting speeds, cases, gauges)."""

    peak: Array
    amplitude: Array

    @classmethod
    def of(cls, runs: tuple[Extremes, ...]) -> "Envelope":
        return cls(np.array([run.peak for run in runs]), np.array([run.amplitude for run in runs]))

    @classmethod
    def enclosing(cls, envelopes: Sequence["Envelope"]) -> "Envelope":
        return cls(
            np.max([one.peak for one in envelopes], axis=0), np.max([one.amplitude for one in envelopes], axis=0)
        )


@lru_cache(1)
def ice_load(milling: Milling) -> Load:
    """The ice torque against the propeller's angle, until one revolution after the last impact."""
    end = 360 * milling.revolutions
    if not milling.ramped:
        last = 360 / milling.blades * (math.ceil(milling.blades * milling.revolutions - 1e-9) - 1)
        end = max(end, *(last + (impact.second_block or 0) + impact.duration for impact in milling.impacts))
    angles = np.arange(math.ceil(end + 360) * POINTS_PER_DEGREE + 1) / POINTS_PER_DEGREE
    shares = [sequence(angles, one, milling.blades, milling.revolutions, milling.ramped) for one in milling.impacts]
    return Load(milling.torque * np.array(shares), math.radians(angles[-1]))


@lru_cache(2 * KEPT)
def in_time(method: str, plant: Plant, milling: Milling, start_rpm: tuple[float, ...]) -> tuple[Extremes, ...]:
    """The runs of "drop" or "fixed" from each starting speed."""
    runs = settled(_IN_TIME[method].extremes, plant, ice_load(milling), [rpm * RPM for rpm in start_rpm])
    if not all(np.isfinite(run.peak).all() for run in runs):
        raise AnalysisError("the shaft line's motion grows without limit; check its inertias and its torque curve")
    return tuple(runs)


@lru_cache(KEPT)
def history(method: str, plant: Plant, milling: Milling, start: Start, case: int, spring: int) -> Array:
    """Rows of time, the spring's torque, the ice torque and the speed."""
    whole = ice_load(milling)
    load = Load(whole.torques[case : case + 1], whole.end)
    start = start.halved()  # so that a sample lies close to the peak
    torque, speed, angle = _IN_TIME[method].history(plant, load, start, spring)
    spans = np.array_split(np.arange(len(torque)), min(HISTORY_SPANS, len(torque)))
    turning = [span[[torque[span].argmin(), torque[span].argmax()]] for span in spans]
    kept = np.unique(np.concatenate([[0, len(torque) - 1], *turning]))
    return np.array([kept * start.step, torque[kept], load.at(angle[kept])[0], speed[kept]])


def in_frequency(plan: Plan, plant: Plant) -> Envelope:
    """The frequency domain (UR I3 5.6.3.2, 5.7).

    The mean ice torque slows the line as a whole, so each spring carries the fraction I/I_t of it.
    """
    ice = plan.milling.torque
    orders = tuple(multiple * plant.blades * terms.E_0 for terms in plan.terms for multiple in (1, 2))
    sizes = ice * np.array([(terms.C_q1, terms.C_q2) for terms in plan.terms])
    per_unit, of_engines = _steady(plant, orders, plan.start_rpm)
    amplitude = np.einsum("nsct,ct->ncs", per_unit.reshape(*per_unit.shape[:2], -1, 2), sizes) + of_engines[:, None]
    driving = np.array([plant.steady_torques(plant.drive.torque(rpm * RPM)) for rpm in plan.start_rpm])
    slowing = np.outer([ice * terms.C_q0 for terms in plan.terms], plant.line.inertia_shares)
    return Envelope(amplitude + np.maximum(driving[:, None] + slowing, -driving[:, None]), amplitude)


@lru_cache(KEPT)
def _steady(plant: Plant, orders: tuple[int, ...], start_rpm: tuple[float, ...]) -> tuple[Array, Array]:
    speeds = [rpm * RPM for rpm in start_rpm]
    per_unit = [propeller_response(plant, speed, np.array(orders, dtype=float)) for speed in speeds]
    return np.array(per_unit), np.array([engine_vibration(plant, speed) for speed in speeds])
