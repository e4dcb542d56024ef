"""The velocities that straight vortices and sources induce (Katz and Plotkin, Low-Speed Aerodynamics, ch. 10).

`lines` are polylines (..., nodes, 3) and `points` are (points, 3). A result is (3, points, ..., segments).
"""

import numpy as np

from bladefea._types import Array

ON_SEGMENT = 1e-10  # 1 + cos of the angle that a segment subtends, under which a point lies on it and feels nothing


def _arms(lines: Array, points: Array) -> tuple[Array, Array, Array, Array]:
    """The vectors from each segment's two ends to each point, and their lengths."""
    arms = points.T.reshape(3, -1, *[1] * (lines.ndim - 1)) - np.moveaxis(lines, -1, 0).copy()[:, None]
    lengths = np.sqrt(np.einsum("i...,i...->...", arms, arms))
    return arms[..., :-1], arms[..., 1:], lengths[..., :-1], lengths[..., 1:]


def _kernel(a: Array, b: Array, product: Array) -> Array:
    """1 / 4π(|a||b| + a·b)"""
    spread = product + np.einsum("i...,i...->...", a, b)
    return np.divide(1 / (4 * np.pi), spread, out=np.zeros_like(spread), where=spread > ON_SEGMENT * product)


def vortex_velocity(lines: Array, points: Array) -> Array:
    """The law of Biot and Savart, for a unit circulation."""
    a, b, to_a, to_b = _arms(lines, points)
    product = to_a * to_b
    across = np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])
    across *= _kernel(a, b, product) * (to_a + to_b) / product
    return across


def source_velocity(lines: Array, points: Array) -> Array:
    """The velocity of a unit outflow, spread evenly along the segment."""
    a, b, to_a, to_b = _arms(lines, points)
    return (a / to_a + b / to_b) * _kernel(a, b, to_a * to_b)
