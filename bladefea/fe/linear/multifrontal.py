"""Cholesky's factorisation by the multifrontal method (Duff and Reid, 1983; Liu, 1992), all of it in dense BLAS.

Each group of nodes is eliminated in a dense matrix, its front. What is left of that, the update, goes to a later front.
A large factor is computed in double precision and kept in single, to halve its memory. Refinement restores the digits.
"""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from bladefea._types import Array, Indices
from bladefea.fe.linear.stiffness import Symmetric
from bladefea.native.blas import Integer, dgemm, dpotrf, dsyrk, dtrsm, strsm
from bladefea.native.threads import borrowed, children_first

AT_ONCE = 96  # rows that LAPACK eliminates; matrix products are quicker for the rest
STRIP = 80  # nodes whose rows of the factor are stored together; a whole front's would hold a large triangle of zeros
LARGE = 24e6  # entries of a factor; below this, single precision saves under 100 MB, which is not worth the refinement
# The last step of refinement, over the displacement. After SETTLED, stresses are PARDISO's within 1e-4 of the peak.
SETTLED, ROUGH, MOST_STEPS = 1e-5, 1e-3, 6

Run = tuple[int, int, int]  # adjoining rows of an update: the first, its place in the later front, and how many
Strip = tuple[NDArray[np.floating], slice, Indices]  # rows of the factor, their nodes, and those of the further columns


@dataclass(frozen=True, eq=False)
class Front:
    """Nodes are numbered in the order of elimination."""

    pivots: slice
    border: Indices  # the later nodes that its update couples
    blocks: Indices  # the matrix's blocks in the pivots' rows
    places: tuple[Indices, Indices]  # and their rows and columns in the front
    children: dict[int, list[Run]]  # the fronts whose updates it takes


class Multifrontal:
    name = "multifrontal"

    def __init__(self, matrix: Symmetric, groups: Sequence[Indices]) -> None:
        """Any order of the `groups` gives the right answer. A node in none of them stays at rest."""
        self._matrix, self._order, rank = matrix, np.concatenate(groups), np.full(len(matrix.starts) - 1, -1)
        rank[self._order] = np.arange(len(self._order))
        ends = rank[np.array([matrix.rows, matrix.columns])]
        kept, self._turned = np.flatnonzero(ends.min(axis=0) >= 0), ends[0] > ends[1]
        upper = csr_array((kept, (ends.min(axis=0)[kept], ends.max(axis=0)[kept])))
        self._fronts = list(_fronts(upper, np.cumsum([0, *map(len, groups)]).tolist()))
        self._factor: dict[int, list[Strip]] = {}
        pivots, borders = 3 * np.array([*map(len, groups)]), 3 * np.array([len(one.border) for one in self._fronts])
        self._single = bool(pivots @ (pivots / 2 + borders) > LARGE)  # until a refinement fails to settle

    def factorise(self, blocks: Array) -> None:
        self._matrix, updates = replace(self._matrix, blocks=blocks), dict[int, Array]()

        def eliminate(number: int) -> None:
            front = self._fronts[number]
            pivots, border = front.pivots.stop - front.pivots.start, len(front.border)
            rows, update, own = np.zeros((pivots, 3, pivots + border, 3)), np.zeros((3 * border,) * 2), front.blocks
            turned = self._turned[own, None, None]
            rows[front.places[0], :, front.places[1]] = np.where(turned, blocks[own].swapaxes(1, 2), blocks[own])
            rows = rows.reshape(3 * pivots, -1)
            for child, runs in front.children.items():
                _extend_add(rows, update, updates.pop(child), runs)
            _eliminate(rows, update)
            self._factor[number], updates[number] = list(_strips(front, rows, self._single)), update

        children_first(eliminate, [front.children for front in self._fronts])

    def solve(self, loads: Array, rough: bool) -> Array:
        """One step is always needed: rounding spares no rigid motion, so it strains small cells that move far."""
        loads = loads.reshape(len(loads), -1, 3)
        found = self._substitute(loads)
        if not self._single:
            return found
        for _ in range(MOST_STEPS):
            found += (step := self._substitute(loads - self._matrix.times(found)))
            change = (np.abs(step).max(axis=(1, 2)) / (np.abs(found).max(axis=(1, 2)) + 1e-300)).max()
            if change < (ROUGH if rough else SETTLED):
                return found
        self._single = False
        self.factorise(self._matrix.blocks)
        return self._substitute(loads)

    def _substitute(self, loads: Array) -> Array:
        precision, trsm = ("f4", strsm) if self._single else ("f8", dtrsm)
        count = len(loads) + -len(loads) % 4  # the BLAS takes eight columns in two thirds of the time of seven
        x = np.zeros((len(self._order), 3, count), precision)
        x[..., : len(loads)] = loads.transpose(1, 2, 0)[self._order]
        strips = (strip for number in range(len(self._fronts)) for strip in self._factor[number])
        steps = [(rows, x[pivots].reshape(-1, count), border) for rows, pivots, border in strips]
        with borrowed():
            for rows, own, border in steps:
                if own.any():
                    trsm(b"R", b"L", b"T", b"N", count, len(rows), 1.0, rows, own)
                    x[border] = x.take(border, axis=0) - (own.T @ rows[:, len(rows) :]).T.reshape(-1, 3, count)
            for rows, own, border in reversed(steps):
                own -= rows[:, len(rows) :] @ x.take(border, axis=0).reshape(-1, count)
                trsm(b"R", b"L", b"N", b"N", count, len(rows), 1.0, rows, own)
        found = np.zeros_like(loads)
        found[:, self._order] = x.transpose(2, 0, 1)[: len(loads)]
        return found


def _fronts(upper: csr_array, starts: list[int]) -> Iterator[Front]:
    """`upper` holds the number of each block. A front's update goes to the front of its border's first node."""
    rows, borders = upper.tocoo().row, [dict[int, Indices]() for _ in starts[1:]]
    for number, taken in enumerate(borders):
        start, stop = starts[number : number + 2]
        own = slice(upper.indptr[start], upper.indptr[stop])
        nodes = np.sort(np.concatenate([upper.indices[own], *taken.values()]))
        nodes, children = nodes[np.r_[True, nodes[1:] > nodes[:-1]]], {}
        for child, border in taken.items():
            at = np.searchsorted(nodes, border)
            first = np.flatnonzero((np.diff(at, prepend=-2) > 1) | (at == stop - start))
            children[child] = (3 * np.array([first, at[first], np.diff(first, append=len(at))])).T.tolist()
        if len(border := nodes[stop - start :]):
            borders[bisect(starts, border[0]) - 1][number] = border
        places = rows[own] - start, np.searchsorted(nodes, upper.indices[own])
        yield Front(slice(start, stop), border, upper.data[own], places, children)


def _extend_add(rows: Array, update: Array, child: Array, runs: list[Run]) -> None:
    """Add the upper triangle of a child's update to a front: to the pivots' `rows`, and to its own `update`."""
    with np.errstate():
        np.setbufsize(16)  # for this block only; numpy would copy the short rows, and take three times as long
        for i, (first, place, count) in enumerate(runs):
            target, skipped = (rows, 0) if place < len(rows) else (update, len(rows))
            target, source = target[place - skipped :][:count], child[first : first + count]
            for start, at, width in runs[i:]:
                part = target[:, at - skipped : at - skipped + width]
                part += source[:, start : start + width]


def _eliminate(rows: Array, update: Array) -> None:
    """In place: `rows` [A B] become [U U⁻ᵀB], where A = UᵀU, and `update` loses Bᵀ A⁻¹ B."""
    (pivots, width), failed = rows.shape, Integer()
    if pivots > AT_ONCE:
        half = pivots // 2
        _eliminate(rows[:half], rows[half:, half:])
        _eliminate(rows[half:, half:], update[:0])
    else:
        dpotrf(b"L", pivots, rows, failed)
        if failed.value:
            raise ArithmeticError("the matrix is not positive definite")
        dtrsm(b"R", b"L", b"T", b"N", width - pivots, pivots, 1.0, rows, rows[:, pivots:])
    if high := len(update):  # it may be only the first rows of one
        beside, wider = rows[:, pivots:], update.shape[1] - high
        dsyrk(b"L", b"N", high, pivots, -1.0, beside, 1.0, update)
        if wider:
            dgemm(b"N", b"T", wider, high, pivots, -1.0, beside[:, high:], beside, 1.0, update[:, high:])


def _strips(front: Front, rows: Array, single: bool) -> Iterator[Strip]:
    for i, start in enumerate(range(front.pivots.start, front.pivots.stop, STRIP)):
        stop, skipped = min(start + STRIP, front.pivots.stop), 3 * STRIP * i
        further = np.concatenate([np.arange(stop, front.pivots.stop), front.border])
        strip = rows[skipped : skipped + 3 * STRIP, skipped:]
        yield strip.astype(np.float32 if single else np.float64), slice(start, stop), further
