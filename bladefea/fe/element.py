"""scikit-fem's quadratic elements and quadrature, evaluated for all cells at once."""

from dataclasses import dataclass

import numpy as np
from skfem import Basis, ElementTetP2, ElementTriP2, MeshTet1
from skfem.models.poisson import mass
from skfem.quadrature import get_quadrature

from bladefea._types import Array, Indices


def shapes(element: ElementTetP2 | ElementTriP2, at: Array) -> tuple[Array, Array]:
    """Values (points, nodes) and gradients (points, nodes, axes) of the shape functions."""
    values, gradients = zip(*(element.lbasis(at, i) for i in range(len(element.doflocs))), strict=True)
    return np.array(values).T, np.array(gradients).transpose(2, 0, 1)


# Four points, as in Abaqus and CalculiX: exact for the stiffness of a straight-sided cell.
_POINTS, _WEIGHTS = get_quadrature(ElementTetP2.refdom, 2)
VALUES, _GRADIENTS = shapes(ElementTetP2(), _POINTS)
# Takes a linear field from the four points to the ten nodes.
TO_NODES = np.c_[np.ones(10), ElementTetP2.doflocs] @ np.linalg.inv(np.c_[np.ones(4), _POINTS.T])
EXACT_POINTS, EXACT_WEIGHTS = get_quadrature(ElementTetP2.refdom, 5)  # 14 points, all with positive weights
_REFERENCE = Basis(MeshTet1.init_refdom(), ElementTetP2())
_OWN = _REFERENCE.element_dofs[:, 0]
MASS = 6 * mass.assemble(_REFERENCE).toarray()[_OWN][:, _OWN]  # the mass matrix of a cell of unit volume
_FACE_CENTRES = np.vstack([np.full(3, 1 / 3), (1 - np.eye(3)) / 3])
_, _PROBES = shapes(ElementTetP2(), np.vstack([ElementTetP2.doflocs, _FACE_CENTRES, _POINTS.T]).T)
_, _TRIANGLE_PROBES = shapes(ElementTriP2(), ElementTriP2.doflocs.T)


def _jacobians(points: Array, cells: Indices, gradients: Array) -> Array:
    """∂x_i/∂ξ_j as (j, i, points, cells)."""
    local = points.T.take(cells.T, axis=1)
    return gradients.transpose(2, 0, 1)[:, None] @ (local - local[:, :1])


def _cross(a: Array, b: Array) -> Array:
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


def _evenness(determinants: Array) -> Array:
    return determinants.min(axis=0) / np.abs(determinants).max(axis=0)


def quality(points: Array, cells: Indices, probes: Array = _PROBES) -> Array:
    """Each cell's least Jacobian over its greatest, at 18 points: 1 if it is straight, ≤ 0 if it is inverted."""
    a, b, c = _jacobians(points, cells, probes)
    return _evenness((a * _cross(b, c)).sum(axis=0))


def triangle_quality(points: Array, triangles: Indices) -> Array:
    """As `quality`, for 6-node triangles in a plane."""
    a, b = _jacobians(points, triangles, _TRIANGLE_PROBES)
    return _evenness(a[0] * b[1] - a[1] * b[0])


@dataclass(frozen=True, eq=False)
class Mapped:
    """The shape functions on a mesh, at the quadrature points."""

    cells: Indices
    nodes: int
    reference: Array  # (points, nodes, 3): their gradients in the reference cell
    inverse: Array  # (3, 3, points, cells): ∂ξ_j/∂x_i as (j, i), 1/m
    volumes: Array  # (cells, points), m³

    @property
    def gradients(self) -> Array:
        """(cells, points, nodes, 3), 1/m"""
        return (np.ascontiguousarray(self.inverse.T) @ self.reference.swapaxes(1, 2)).swapaxes(2, 3)


def mapped(points: Array, cells: Indices, gradients: Array = _GRADIENTS, weights: Array = _WEIGHTS) -> Mapped:
    a, b, c = _jacobians(points, cells, gradients)
    cofactors = np.array([_cross(b, c), _cross(c, a), _cross(a, b)])
    determinant = (a * cofactors[0]).sum(axis=0)
    return Mapped(cells, len(points), gradients, cofactors / determinant, determinant.T * weights)


@dataclass(frozen=True, eq=False)
class Surface:
    """Quadrature on 6-node triangles in space.

    scikit-fem's FacetBasis finds a facet's points in its cell by Newton's method, which fails on a blade's thin cells.
    """

    facets: Indices
    at: Array  # (2, points) in the reference triangle
    values: Array  # (points, 6) shape functions
    areas: Array  # (facets, points, 3) outward normal times area, m²

    def at_points(self, nodal: Array) -> Array:
        return np.einsum("qa,fa...->fq...", self.values, nodal[self.facets])

    def to_nodes(self, forces: Array, nodes: int) -> Array:
        """Consistent nodal forces, from forces (facets, points, 3) at the quadrature points."""
        total = np.zeros((nodes, 3))
        np.add.at(total, self.facets, self.values.T @ forces)
        return total


def facet_normals(points: Array, facets: Indices) -> Array:
    """(facets, 6, 3): each facet's unit normal at each of its nodes."""
    normals = _cross(*_jacobians(points, facets, _TRIANGLE_PROBES)).T
    return normals / np.linalg.norm(normals, axis=2, keepdims=True)


def surface(points: Array, facets: Indices, order: int = 4) -> Surface:
    """Order 4 integrates a uniform pressure on a curved facet exactly."""
    at, weights = get_quadrature(ElementTriP2.refdom, order)
    values, gradients = shapes(ElementTriP2(), at)
    return Surface(facets, at, values, _cross(*_jacobians(points, facets, gradients)).T * weights[:, None])
