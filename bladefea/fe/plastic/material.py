"""Von Mises plasticity with isotropic hardening, at finite strain. Tensors are (3, 3, points).

The strain is E = (C − I)(C + I)⁻¹ with C = FᵀF. Its principal values are the tanh of the logarithmic strains, so it
is the true strain to second order, and needs no eigenvectors. It splits into an elastic and a plastic part, which
leaves the radial return of small strains as it is.
"""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Array
from bladefea.fe.linear.stiffness import Elastic
from bladefea.fe.plastic.hardening import Hardening

IDENTITY = np.eye(3)[:, :, None]


@dataclass(frozen=True)
class Metal:
    elastic: Elastic
    hardening: Hardening


@dataclass(frozen=True, eq=False)
class History:
    """The plastic state that each point carries from one step to the next."""

    plastic: Array  # the plastic strain tensor
    equivalent: Array  # (points,) the accumulated plastic strain


def unstrained(points: int) -> History:
    return History(np.zeros((3, 3, points)), np.zeros(points))


class Stressed:
    """The points, taken in one step from the history `before` to the deformation gradient F."""

    def __init__(self, metal: Metal, before: History, gradient: Array) -> None:
        self._before, self._gradient = before, gradient
        self._shear = shear = metal.elastic.shear_modulus
        self._bulk = metal.elastic.lame + 2 * shear / 3
        self._metric = 2 * _inverse(_times(_transposed(gradient), gradient) + IDENTITY)  # M = I − E
        self._pulled = _times(gradient, self._metric)  # F M, so that dE = sym((F M)ᵀ dF M)

        elastic = IDENTITY - self._metric - before.plastic
        deviator = 2 * shear * _deviator(elastic)
        trial = np.sqrt(1.5 * _dot(deviator, deviator)) + 1e-30
        self._flow, self._slope = metal.hardening.flow(trial, before.equivalent, 3 * shear)
        self._direction = deviator / trial
        self._kept = 1 - 3 * shear * self._flow / trial
        self.von_mises = self._kept * trial
        stress = self._kept * deviator + self._bulk * np.trace(elastic) * IDENTITY  # T, which does work on E
        self._half = _times(stress, self._metric)
        self.piola = _times(self._pulled, self._half)  # P = F M T M

    @property
    def history(self) -> History:
        before = self._before
        return History(before.plastic + 1.5 * self._flow * self._direction, before.equivalent + self._flow)

    @property
    def inverted(self) -> bool:
        a, b, c = self._gradient
        return bool(((a * np.cross(b, c, axis=0)).sum(axis=0) <= 0).any())

    def tangent(self) -> Array:
        """The consistent tangent ∂P/∂F as (points, 9, 9): the exact derivative of the step above."""
        shear, metric = self._shear, self._metric
        along = 3 * shear * (self._kept - self._slope / (3 * shear + self._slope)) * (self._flow > 0)
        second_piola = _times(metric, self._half)
        columns = np.empty((3, 3, 3, 3, len(along)))
        for k, m in np.ndindex(3, 3):
            outer = self._pulled[k][:, None] * metric[m]
            strain = (outer + _transposed(outer)) / 2
            stress = 2 * shear * self._kept * _deviator(strain) + self._bulk * np.trace(strain) * IDENTITY
            stress -= along * _dot(self._direction, strain) * self._direction
            turned = _times(strain, self._half)
            columns[k, m] = _times(self._pulled, _times(stress, metric))
            columns[k, m] -= _times(self._gradient, turned + _transposed(turned))
            columns[k, m, k] += second_piola[m]
        return np.ascontiguousarray(columns.reshape(9, 9, -1).T)


def _times(a: Array, b: Array) -> Array:
    return np.einsum("ijp,jkp->ikp", a, b)


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("ijp,ijp->p", a, b)


def _transposed(a: Array) -> Array:
    return a.swapaxes(0, 1)


def _deviator(a: Array) -> Array:
    return a - np.trace(a) / 3 * IDENTITY


def _inverse(symmetric: Array) -> Array:
    (xx, xy, xz), (_, yy, yz), (_, _, zz) = symmetric
    a, b, c = yy * zz - yz * yz, xz * yz - xy * zz, xy * yz - xz * yy
    d, e, f = xx * zz - xz * xz, xy * xz - xx * yz, xx * yy - xy * xy
    return np.array([[a, b, c], [b, d, e], [c, e, f]]) / (xx * a + xy * b + xz * c)
