"""The sparse solver: rslab's supernodal LDLᵀ factorisation, in a nested dissection order that it finds for any mesh."""

import os

import numpy as np
import rslab

from bladefea._types import Array, Mask
from bladefea.fe.linear.stiffness import Symmetric

SOLVER = f"rslab {rslab.__version__}"

# Users and clusters limit a numerical program's threads by this variable, which rslab does not read.
if (_threads := os.environ.get("OMP_NUM_THREADS", "")).isdecimal():
    rslab.set_threads(int(_threads))


class Factor:
    """Solves K u = f, with u = 0 where `fixed` (nodes, 3) is set."""

    def __init__(self, matrix: Symmetric, fixed: Mask) -> None:
        self._free = np.flatnonzero(~fixed)
        lower = matrix.lower(self._free)
        self._pattern = rslab.analyze(lower, path="ldlt", ordering="metis")
        # rslab ends the process where it runs out of memory. To ask for as much beforehand raises MemoryError.
        np.empty(self._pattern.memory_plan()["peak_bytes"], dtype=np.uint8)
        values = lower.data
        del lower
        self._factorise(values)

    def factorise(self, matrix: Symmetric) -> None:
        """Factorise new values that have the same sparsity pattern."""
        self._factorise(matrix.lower(self._free).data)

    def _factorise(self, values: Array) -> None:
        """Raises ArithmeticError, and keeps the last factor, if the matrix is not positive definite."""
        try:
            factor = self._pattern.factor(values)
        except RuntimeError as error:
            raise ArithmeticError("the matrix is singular") from error
        if factor.inertia[0] < factor.n:
            raise ArithmeticError("the matrix is not positive definite")
        self._factor = factor

    def solve(self, loads: Array) -> Array:
        """The forces and the displacements are both (loads, nodes, 3)."""
        found = np.zeros((len(loads), loads[0].size))
        found[:, self._free] = self._factor.solve_many(loads.reshape(found.shape).T[self._free]).T
        return found.reshape(loads.shape)
