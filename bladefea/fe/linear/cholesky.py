"""Sparse Cholesky factorisation with supports."""

import os
from collections.abc import Callable
from functools import partial
from importlib.metadata import PackageNotFoundError
from typing import Protocol

import numpy as np

from bladefea._types import Array, Indices, Mask
from bladefea.errors import InputError
from bladefea.fe.linear import pardiso
from bladefea.fe.linear.multifrontal import Multifrontal
from bladefea.fe.linear.stiffness import Symmetric


class Backend(Protocol):
    name: str

    def factorise(self, blocks: Array) -> None: ...

    def solve(self, loads: Array, rough: bool) -> Array: ...


def choose_backend(order: list[Indices] | None = None) -> tuple[Callable[[Symmetric], Backend], tuple[str, ...]]:
    """The solver, and any warning about the choice. PARDISO and CHOLMOD find an order for themselves."""
    wanted = os.environ.get("BLADEFEA_SOLVER", "").lower()
    if wanted not in ("", "pardiso", "cholmod"):
        raise InputError(f"the environment variable BLADEFEA_SOLVER is {wanted!r}; allowed: pardiso, cholmod")
    if order and not wanted:
        return partial(Multifrontal, groups=order), ()
    warnings: tuple[str, ...] = ()
    if wanted != "cholmod":
        try:
            pardiso.library()
            return pardiso.Pardiso, ()
        except (PackageNotFoundError, OSError) as error:
            if wanted or isinstance(error, OSError):
                warnings = (f"MKL cannot be loaded ({error}), so the slower CHOLMOD was used in place of PARDISO.",)
    from bladefea.fe.linear.cholmod import Cholmod

    return Cholmod, warnings


class Cholesky:
    """Solves K u = f with u = 0 where `fixed` (nodes, 3) is set. `order` is that of dissection.py, if known."""

    def __init__(self, matrix: Symmetric, fixed: Mask, order: list[Indices] | None = None) -> None:
        backend, self.warnings = choose_backend(order)
        self._backend = backend(matrix)
        self.name = self._backend.name
        self._fixed = fixed
        held, rows = fixed.sum(axis=1) > 0, matrix.rows
        self._touched = np.flatnonzero(held[rows] | held[matrix.columns])
        self._rows, self._columns = rows[self._touched], matrix.columns[self._touched]
        self._left_out = bool(order and self.name == Multifrontal.name and not fixed[np.concatenate(order)].any())
        self.factorise(matrix)

    def factorise(self, matrix: Symmetric) -> None:
        """Take new values in the same pattern. Raises ArithmeticError if they are not positive definite."""
        self._supports = original = matrix.blocks[self._touched]
        if self._left_out:  # the order holds no support, which spares a copy of the matrix
            return self._backend.factorise(matrix.blocks)
        cut = self._fixed[self._rows][:, :, None] | self._fixed[self._columns][:, None, :]
        cut &= ~((self._rows == self._columns)[:, None, None] & np.eye(3, dtype=bool))
        blocks = matrix.blocks.copy()
        blocks[self._touched] = np.where(cut, 0, original)
        self._backend.factorise(blocks)

    def solve(self, loads: Array, rough: bool = False) -> Array:
        """Both are (loads, nodes, 3). A `rough` answer may have fewer digits, as suits a small correction."""
        return self._backend.solve((loads * ~self._fixed).reshape(len(loads), -1), rough).reshape(loads.shape)

    def reactions(self, displacement: Array, load: Array) -> Array:
        """K u − f at the supports, for one load."""
        forces = -load
        np.add.at(forces, self._rows, np.einsum("bij,bj->bi", self._supports, displacement[self._columns]))
        off = self._rows != self._columns
        np.add.at(
            forces, self._columns[off], np.einsum("bij,bi->bj", self._supports[off], displacement[self._rows[off]])
        )
        return forces * self._fixed
