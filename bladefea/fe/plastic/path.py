"""Follow a body's path under a dead load, by steps in the load's own displacement, so that the load may fall."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from bladefea._types import KN_PER_MPA_M2, Array, Mask
from bladefea.errors import AnalysisError
from bladefea.fe.plastic.body import Body, State
from bladefea.fe.plastic.equilibrium import Equilibrium

FIRST_STEP, LONGEST_STEP, SHORTEST_STEP = 0.02, 0.08, 1e-4  # shares of the whole path
MOST_STEPS = 200  # failed ones included
EASY, HARD = 20, 40  # iterations up to which the next step is longer, and from which it is shorter
OVERSHOOT = 1.001  # the last step aims here, so that it does not end just short of 1


@dataclass(frozen=True, eq=False)
class Step:
    """An equilibrium on the path."""

    force: float  # the factor on the load
    travel: float  # load · displacement; in m, for a load of 1 kN
    displacement: Array  # (nodes, 3) m
    plastic_strain: Array  # (nodes,) equivalent
    von_mises: Array  # (nodes,) MPa


def follow(body: Body, fixed: Mask, load: Array, gauge: Callable[[Array], float]) -> Iterator[Step]:
    """From rest, until `gauge` of the displacement has grown from 0 to 1. `load` is (nodes, 3) in kN.

    Raises AnalysisError where the path cannot be followed so far.
    """
    equilibrium = Equilibrium(body, fixed, load)
    state, length = body.at_rest, FIRST_STEP
    trend = equilibrium.elastic_response
    yield _step(body, state, load, 0.0)
    for _ in range(MOST_STEPS):
        start = state.displacement
        move = length * trend / gauge(trend)
        now, then = gauge(start), gauge(start + move)
        if then > OVERSHOOT:
            move *= (OVERSHOOT - now) / (then - now)
        found = equilibrium.find(start + move, state.points.history)
        if found is None:
            length = gauge(move) / 3
            if length < SHORTEST_STEP:
                break
            continue
        state, iterations = found
        yield _step(body, state, load, KN_PER_MPA_M2 * equilibrium.size(state))
        if gauge(state.displacement) >= 1:
            return
        trend = state.displacement - start
        length = min(length * (1.5 if iterations <= EASY else 1 if iterations < HARD else 0.6), LONGEST_STEP)
    raise AnalysisError(f"no equilibrium was found beyond {gauge(state.displacement):.0%} of the way")


def _step(body: Body, state: State, load: Array, force: float) -> Step:
    strain, stress = (
        np.maximum(body.at_nodes(v), 0) for v in (state.points.history.equivalent, state.points.von_mises)
    )
    return Step(force, float((load * state.displacement).sum()), state.displacement, strain, stress)
