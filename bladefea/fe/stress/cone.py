"""The stress at the very end of a loaded knife edge, by the scaled boundary method (Song and Wolf, 1997).

From close by, the blade is a cone: X = ρ S, with S = cos θ · edge + sin θ · (inward + ζ · flare). Like a wedge it has
no scale, so under a uniform pressure its stress depends on the direction (θ, ζ) alone. The displacement is
ρ U + ln ρ · A X, where A X is a motion that needs no pressure: a rotation, or a pull along an edge that goes on.
Virtual work with displacements ρ⁻² W leaves a problem for U and A on the cone's section.
"""

import numpy as np
from scipy.interpolate import BSpline

from bladefea._types import Array
from bladefea.fe.linear.stiffness import Elastic, hooke
from bladefea.fe.tensors import as_matrix

DEGREE = 5  # of the splines in θ and ζ
SPANS = np.r_[0, np.geomspace(0.002, 0.4, 12), 0.5, 0.6, 0.7, 0.8, 0.9, 0.96, 0.99, 1]  # of the loaded angle
BESIDE = np.array([0, 0.02, 0.08, 0.2, 0.35, 0.5, 0.7, 0.85, 1])  # of the rest, on a log scale
SPOILT = 0.25  # of the loaded angle: as in a mesh, the first spans are wrong, and Lévy's stress holds there
# Radians: the least wedge angle and opening. The peak is good to about 0.3 %, but 1.4 % high where both are least.
THINNEST, SHARPEST = 0.01, 0.25


def cone_stress(axes: Array, opening: float, free: bool, material: Elastic) -> tuple[Array, Array]:
    """Angles θ, and the stress (pushed side, θ, side, 6) under 1 MPa, with no strain along the edge if that goes on.

    `axes` are edge, inward and flare. The pressure acts up to θ = `opening`, where the blade ends if it is `free`.
    The sides are ζ = −1 and 1.
    """
    breaks = opening * SPANS
    if not free:
        breaks = np.r_[breaks, [opening] * (DEGREE - 2), opening * (np.pi / opening) ** BESIDE]
    depths, weights = np.polynomial.legendre.leggauss(DEGREE + 1)
    starts, halves = np.unique(breaks)[:-1, None], np.diff(np.unique(breaks))[:, None] / 2
    angles, arcs = (starts + halves * (1 + depths)).ravel(), (halves * weights).ravel()
    pull = (1 + material.poisson_ratio) * np.outer(axes[0], axes[0]) - material.poisson_ratio * np.eye(3)
    motions = np.r_[np.cross(np.eye(3)[:, None], np.eye(3)), [pull]][: 4 - free]
    law = as_matrix(hooke(material)).reshape(3, 3, 3, 3)

    ray, slopes, volume, shapes = _section(axes, breaks, angles, depths)
    volume, moved = volume * np.kron(arcs, weights), np.einsum("mkl,ql->qmk", motions, ray)
    trial, outward = slopes.transpose(0, 2, 1) @ shapes, volume[:, None, None] * slopes[:, 0, :, None] * shapes[:, :1]
    test = volume[:, None, None] * trial - 3 * outward
    of_u = np.einsum("ijkl,jalb->aibk", law, np.tensordot(test, trial, (0, 0)), optimize=True)
    of_a = np.einsum("ijkl,qmk,ql,qja->aim", law, moved, slopes[:, 0], test, optimize=True)
    of_a -= np.einsum("ijkl,mkl,ja->aim", law, motions, outward.sum(axis=0))
    held = np.einsum("qmk,qa->mak", moved, volume[:, None] * shapes[:, 0]).reshape(len(motions), -1)  # no A X in U
    count = held.shape[1]
    system = np.block([[of_u.reshape(count, -1), of_a.reshape(count, -1)], [held, np.zeros((len(held),) * 2)]])

    ray, slopes, area, shapes = _section(axes, breaks, angles, np.array([-1.0, 1.0]))
    pushes = (area * np.kron(arcs * (angles < opening), [1, -1]))[:, None] * slopes[:, 2]
    forces = [np.r_[(shapes[side::2, 0].T @ pushes[side::2]).ravel(), [0] * len(motions)] for side in (0, 1)]
    u, a = np.split(np.linalg.solve(system, np.transpose(forces)), [count])
    gradients = np.einsum("qla,akp->pqkl", slopes.transpose(0, 2, 1) @ shapes, u.reshape(-1, 3, 2))
    gradients += np.einsum("mp,mkj,qj,ql->pqkl", a, motions, ray, slopes[:, 0])
    gradients -= (not free) * (axes[0] @ u[:3])[:, None, None, None] * pull
    sound = angles > SPOILT * opening
    return angles[sound], (gradients.reshape(2, -1, 2, 9) @ hooke(material))[:, sound]


def _section(axes: Array, breaks: Array, angles: Array, depths: Array) -> tuple[Array, Array, Array, Array]:
    """By angle and depth: S; the gradients of ρ, θ and ζ; the Jacobian; the splines and their slopes in θ and ζ."""
    around, across = (
        BSpline(np.pad(knots, DEGREE, "edge"), np.eye(len(knots) + DEGREE - 1), DEGREE) for knots in (breaks, [-1, 1])
    )
    names = np.arange(len(around.c) * len(across.c)).reshape(len(around.c), -1)
    edges = [0, -1] if np.isclose(breaks[-1], np.pi) else [0]
    names[edges] = names[edges, :1]  # an edge is one line, whatever the depth
    merged = 1.0 * (names.reshape(-1, 1) == np.unique(names))
    shapes = [np.kron(around(angles, i), across(depths, j)) @ merged for i, j in ((0, 0), (1, 0), (0, 1))]
    theta, zeta = (each.reshape(-1, 1) for each in np.meshgrid(angles, depths, indexing="ij"))
    cos, sin, flank = np.cos(theta), np.sin(theta), axes[1] + zeta * axes[2]
    frame = np.stack([cos * axes[0] + sin * flank, cos * flank - sin * axes[0], sin * axes[2]], axis=2)
    return frame[..., 0], np.linalg.inv(frame), np.abs(np.linalg.det(frame)), np.stack(shapes, axis=1)
