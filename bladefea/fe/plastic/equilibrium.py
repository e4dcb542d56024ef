"""Equilibrium under a load of unknown size, whose own displacement (load · u) is held.

Newton's method on the consistent tangent. A factorisation costs as much as many iterations, so it is kept for several,
and BFGS updates correct it meanwhile. Past a limit point the tangent is not positive definite; a small share of the
elastic stiffness is then added to it, which changes the iterations but not the solution.
"""

from dataclasses import replace

import numpy as np

from bladefea._types import Array, Mask
from bladefea.fe.linear.factor import Factor
from bladefea.fe.plastic.body import Body, State
from bladefea.fe.plastic.material import History

TOLERANCE = 1e-4  # of the norm of the unbalanced nodal forces, over the sum of the applied ones
MOST_ITERATIONS = 60
FACTOR_LIFE = 10  # iterations for which a factorisation is kept
SHIFTS = (0.0, 1e-4, 1e-3, 4e-3, 0.016, 0.06, 0.25, 1.0)  # shares of the elastic stiffness

Update = tuple[Array, Array]  # a move, and the change in the nodal forces that it made


class Equilibrium:
    def __init__(self, body: Body, fixed: Mask, load: Array) -> None:
        self._body, self._free, self._load = body, ~fixed, load * ~fixed
        self._elastic = body.tangent(body.at_rest)
        self._factor = Factor(self._elastic, fixed)
        self._shift = 0
        self._response = self.elastic_response = self._solve(self._load)

    def size(self, state: State) -> float:
        """The factor on the load that balances the state best: both do the same work on the load's own mode."""
        return _dot(self._response, state.forces) / _dot(self._response, self._load)

    def find(self, guess: Array, before: History) -> tuple[State, int] | None:
        """The equilibrium at which load · u is that of `guess`, and the iterations it took; None if none is found."""
        state = self._body.deform(guess, before)
        updates: list[Update] = []
        for iteration in range(MOST_ITERATIONS):
            size = self.size(state)
            unbalanced = (size * self._load - state.forces) * self._free
            error = np.linalg.norm(unbalanced)
            if state.points.inverted or not np.isfinite(error):
                return None
            if error <= TOLERANCE * abs(size) * np.linalg.norm(self._load, axis=1).sum():
                return state, iteration
            if iteration % FACTOR_LIFE == 0:
                if not self._factorise(state):
                    return None
                updates.clear()
            moved = self._search(state, self._direction(unbalanced, updates), before)
            update = moved.displacement - state.displacement, moved.forces - state.forces
            if _dot(*update) > 0:
                updates.append(update)
            state = moved
        return None

    def _solve(self, forces: Array) -> Array:
        return self._factor.solve(forces[None])[0]

    def _factorise(self, state: State) -> bool:
        """Factorise with the least shift that works, starting one below the last shift used."""
        tangent = self._body.tangent(state)
        for shift in range(max(self._shift - 1, 0), len(SHIFTS)):
            try:
                self._factor.factorise(replace(tangent, blocks=tangent.blocks + SHIFTS[shift] * self._elastic.blocks))
            except ArithmeticError:
                continue
            self._shift, self._response = shift, self._solve(self._load)
            return True
        return False

    def _direction(self, unbalanced: Array, updates: list[Update]) -> Array:
        """The two-loop recursion of BFGS, among the moves on which the load does no work."""
        weights = []
        for move, change in reversed(updates):
            weights.append(_dot(move, unbalanced) / _dot(move, change))
            unbalanced = unbalanced - weights[-1] * change
        direction = self._solve(unbalanced)
        direction -= _dot(self._load, direction) / _dot(self._load, self._response) * self._response
        for (move, change), weight in zip(updates, reversed(weights), strict=True):
            direction += (weight - _dot(change, direction) / _dot(move, change)) * move
        return direction

    def _search(self, state: State, direction: Array, before: History) -> State:
        """Go along `direction`, but not far beyond the least energy."""
        downhill, length = -_dot(direction, state.forces), 1.0
        for _ in range(6):
            moved = self._body.deform(state.displacement + length * direction, before)
            uphill = _dot(direction, moved.forces)
            if uphill <= 0.6 * abs(downhill):
                break
            length *= max(downhill / (downhill + uphill), 0.2)
        return moved


def _dot(a: Array, b: Array) -> float:
    return float(np.einsum("ni,ni->", a, b))
