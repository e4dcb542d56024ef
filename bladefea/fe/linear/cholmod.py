"""SuiteSparse's CHOLMOD, as cvxopt bundles it for every common platform."""

from typing import Any

import cvxopt
import numpy as np
from cvxopt import cholmod

from bladefea._types import Array
from bladefea.fe.linear.stiffness import Symmetric


class Cholmod:
    name = "CHOLMOD"

    def __init__(self, matrix: Symmetric) -> None:
        numbered = Symmetric(
            matrix.starts, matrix.columns, np.arange(matrix.blocks.size, dtype=float).reshape(-1, 3, 3)
        )
        upper = numbered.upper().tocsr().tocoo()  # by rows, which is the lower triangle by columns
        kept = upper.col >= upper.row
        self._entries = upper.data[kept].astype(np.int64)
        rows, columns = (cvxopt.matrix(index[kept].astype(np.int64)) for index in (upper.col, upper.row))
        self._lower: Any = cvxopt.spmatrix(1.0, rows, columns, upper.shape)
        self._factor = cholmod.symbolic(self._lower)

    def factorise(self, blocks: Array) -> None:
        self._lower.V = cvxopt.matrix(blocks.ravel()[self._entries])
        cholmod.numeric(self._lower, self._factor)

    def solve(self, loads: Array, rough: bool) -> Array:
        answer = cvxopt.matrix(np.asfortranarray(loads.T))
        cholmod.solve(self._factor, answer)
        return np.array(answer).T
