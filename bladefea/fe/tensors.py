"""Invariants of stress tensors, which are stored as (..., 6) in VTK's order: xx, yy, zz, xy, yz, xz."""

import numpy as np

from bladefea._types import Array

ROW, COLUMN = np.array([0, 1, 2, 0, 1, 0]), np.array([0, 1, 2, 1, 2, 2])
ENTRIES = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])


def as_matrix(stress: Array) -> Array:
    return stress.take(ENTRIES, axis=-1)


def von_mises(stress: Array) -> Array:
    xx, yy, zz, xy, yz, xz = np.moveaxis(stress, -1, 0)
    return np.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * (xy**2 + yz**2 + xz**2))


def principal(stress: Array) -> Array:
    """σ1 ≥ σ2 ≥ σ3 as (..., 3), by the trigonometric solution of the cubic."""
    mean = stress[..., :3].mean(axis=-1)
    scale = von_mises(stress) / 3
    xx, yy, zz = np.moveaxis(stress[..., :3], -1, 0) - mean
    xy, yz, xz = np.moveaxis(stress[..., 3:], -1, 0)
    determinant = xx * yy * zz + 2 * xy * yz * xz - xx * yz**2 - yy * xz**2 - zz * xy**2
    angle = np.arccos(np.clip(determinant / (2 * scale * scale * scale + 1e-300), -1, 1)) / 3
    greatest, least = mean + 2 * scale * np.cos(angle), mean + 2 * scale * np.cos(angle + 2 * np.pi / 3)
    return np.stack([greatest, 3 * mean - greatest - least, least], axis=-1)
