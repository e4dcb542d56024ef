"""The stiffness matrix, as the upper triangle of 3 × 3 blocks."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import bsr_array, csc_array, csr_array

from bladefea._types import Array, Indices
from bladefea.fe.element import Mapped
from bladefea.fe.tensors import COLUMN, ROW

_BATCH = 230_000  # entries of cell matrices that fit in the processor's cache


@dataclass(frozen=True)
class Elastic:
    youngs_modulus: float  # MPa
    poisson_ratio: float

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 + 2 * self.poisson_ratio)

    @property
    def lame(self) -> float:
        return 2 * self.shear_modulus * self.poisson_ratio / (1 - 2 * self.poisson_ratio)


def hooke(material: Elastic) -> Array:
    """(9, 6): from a displacement gradient to the stress."""
    unit = np.eye(9).reshape(9, 3, 3)
    volume, shear = np.outer(np.eye(3), ROW == COLUMN), unit[:, ROW, COLUMN] + unit[:, COLUMN, ROW]
    return material.lame * volume + material.shear_modulus * shear


@dataclass(frozen=True, eq=False)
class Symmetric:
    """A symmetric matrix in compressed block rows. Each row starts with its whole diagonal block."""

    starts: Indices
    columns: Indices
    blocks: Array  # (blocks, 3, 3)

    def upper(self) -> bsr_array:
        return bsr_array((self.blocks, self.columns, self.starts), shape=(3 * len(self.starts) - 3,) * 2)

    def lower(self, kept: Indices) -> csc_array:
        """The lower triangle of these rows and columns. Its pattern does not depend on the values."""
        upper = self.upper().tocsr()[kept][:, kept]
        rows = np.repeat(np.arange(len(kept), dtype=upper.indices.dtype), np.diff(upper.indptr))
        inside = upper.indices >= rows
        starts = np.r_[0, np.cumsum(np.add.reduceat(inside, upper.indptr[:-1], dtype=np.int64))]
        return csc_array((upper.data[inside], upper.indices[inside], starts), shape=upper.shape)

    def times(self, vectors: Array) -> Array:
        """The product with vectors. The vectors and the result are (any, nodes, 3)."""
        upper, columns = self.upper(), np.ascontiguousarray(vectors.reshape(len(vectors), -1).T)
        twice = self.blocks[self.starts[:-1]] @ columns.reshape(-1, 3, len(vectors))  # the diagonal blocks' part
        return np.asarray((upper @ columns + upper.T @ columns - twice.reshape(columns.shape)).T.reshape(vectors.shape))


class Pattern:
    """Sums cell matrices into a `Symmetric`. Each cell's nodes are taken in rising order, as `order` gives them."""

    def __init__(self, cells: Indices, nodes: int) -> None:
        self.order = np.argsort(cells, axis=1)
        rising = np.take_along_axis(cells, self.order, axis=1)
        row, column = np.triu_indices(cells.shape[1])
        # Where the entries of the upper blocks stand in a cell's matrix.
        self._upper = np.arange(9 * cells.shape[1] ** 2).reshape(2 * (cells.shape[1], 3))[row, :, column].ravel()
        keys = (rising[:, row] * nodes + rising[:, column]).ravel()
        by_key = np.argsort(keys, kind="stable")
        keys = keys[by_key]
        bounds = np.flatnonzero(np.r_[True, keys[1:] != keys[:-1], True])
        self._sum = csr_array((np.ones(len(keys)), by_key, bounds), shape=(len(bounds) - 1, len(keys)))
        rows, self._columns = np.divmod(keys[bounds[:-1]], nodes)
        self._starts = np.searchsorted(rows, np.arange(nodes + 1))

    def sum_products(self, left: Array, right: Array) -> Symmetric:
        """Assemble the cell matrices leftᵀ right; both are (cells, any, 3 × nodes of a cell)."""
        upper, count = np.empty((len(left), len(self._upper))), _BATCH // left.shape[2] ** 2
        for start in range(0, len(left), count):
            batch = slice(start, start + count)
            whole = left[batch].transpose(0, 2, 1) @ right[batch]
            np.take(whole.reshape(len(whole), -1), self._upper, axis=1, out=upper[batch], mode="clip")
        return Symmetric(self._starts, self._columns, (self._sum @ upper.reshape(-1, 9)).reshape(-1, 3, 3))


def stiffness(mesh: Mapped, material: Elastic) -> Symmetric:
    """The stiffness matrix in MPa·m.

    Block ab is λ M + μ Mᵀ + μ tr(M) I, where M = ∫ ∇φa ⊗ ∇φb is the same for every material.
    """
    pattern = Pattern(mesh.cells, mesh.nodes)
    cells, points, _ = np.indices((*mesh.volumes.shape, 1), sparse=True)[:3]
    gradients = mesh.gradients[cells, points, pattern.order[:, None]].reshape(*mesh.volumes.shape, -1)
    products = pattern.sum_products(gradients * mesh.volumes[..., None], gradients)
    identity, trace = np.eye(9), np.outer(np.eye(3), np.eye(3))
    transpose = identity.reshape(9, 3, 3).transpose(0, 2, 1).reshape(9, 9)
    law = material.lame * identity + material.shear_modulus * (transpose + trace)
    return Symmetric(products.starts, products.columns, (products.blocks.reshape(-1, 9) @ law).reshape(-1, 3, 3))
