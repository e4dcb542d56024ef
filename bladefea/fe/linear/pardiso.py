"""MKL's PARDISO, called directly: its Python wrappers offer neither the block format nor a factor that is freed."""

import ctypes
import weakref

import numpy as np

from bladefea._types import Array
from bladefea.errors import AnalysisError
from bladefea.fe.linear.stiffness import Symmetric
from bladefea.native.mkl import integer
from bladefea.native.mkl import library as library

_POSITIVE_DEFINITE = 2
_ANALYSE, _FACTORISE, _SOLVE, _RELEASE = 11, 22, 33, -1
_SETTINGS = {  # positions in iparm, from 0
    0: 1,  # no defaults
    1: 3,  # nested dissection, in parallel
    23: 1,  # two-level factorisation
    34: 1,  # indices from 0
    36: 3,  # 3 × 3 blocks
}


class _Handle:
    def __init__(self, matrix: Symmetric) -> None:
        self.internal, self.settings = np.zeros(64, np.int64), np.zeros(64, integer())
        self.settings[list(_SETTINGS)] = list(_SETTINGS.values())
        self.starts, self.columns = matrix.starts.astype(integer()), matrix.columns.astype(integer())
        self.blocks = np.ascontiguousarray(matrix.blocks)

    def call(self, phase: int, loads: Array | None = None) -> Array:
        loads = np.zeros((1, 1)) if loads is None else loads
        whole = ctypes.c_int32 if integer() is np.int32 else ctypes.c_int64
        answer, error = np.zeros_like(loads), whole()
        matrix = (self.blocks, self.starts, self.columns, np.zeros(len(self.starts), integer()))
        arguments = (self.internal, 1, 1, _POSITIVE_DEFINITE, phase, len(self.starts) - 1, *matrix)
        library().pardiso(
            *(
                ctypes.byref(whole(value)) if isinstance(value, int) else ctypes.c_void_p(value.ctypes.data)
                for value in (*arguments, len(loads), self.settings, 0, loads, answer)
            ),
            ctypes.byref(error),
        )
        if error.value in (-1, -4) and phase == _FACTORISE:
            raise ArithmeticError("the matrix is not positive definite")
        if error.value:
            raise AnalysisError("PARDISO ran out of memory" if error.value == -2 else f"PARDISO error {error.value}")
        return answer


class Pardiso:
    name = "PARDISO"

    def __init__(self, matrix: Symmetric) -> None:
        self._handle = _Handle(matrix)
        weakref.finalize(self, self._handle.call, _RELEASE)
        self._handle.call(_ANALYSE)

    def factorise(self, blocks: Array) -> None:
        self._handle.blocks = np.ascontiguousarray(blocks)
        self._handle.call(_FACTORISE)

    def solve(self, loads: Array, rough: bool) -> Array:
        return self._handle.call(_SOLVE, np.ascontiguousarray(loads))
