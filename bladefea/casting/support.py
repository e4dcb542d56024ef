"""Where a casting is held: on a foot's underside, since the rule keeps that joint shut, or in a hub's bore."""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Array, Mask
from bladefea.casting.mesh import FreeMesh
from bladefea.errors import AnalysisError

INWARD = 0.95  # the cosine between a bore's normal and the direction to the shaft; a cone of 1 in 10 has 0.999
FLAT = 0.9999  # the cosine between the normals of one flat face
ON_IT = 1e-3  # of the hub's radius, within which a point lies on the held surface
NEAR = 0.05  # of the hub's radius, by which a stated point may miss the mesh's nearest node, beyond that element's size
LEAST_BORE = 0.5  # of a whole turn that a bore goes round the shaft, as one of two half faces does


@dataclass(frozen=True, eq=False)
class Support:
    name: str
    nodes: Mask
    clear: Mask  # the nodes far enough from it to be judged
    at_seats: Mask  # those no higher than the bolts' seats, where the bolts' heads press


def support(mesh: FreeMesh, hub: float, point: Array | None, clear: float = 0.0, seats: bool = False) -> Support:
    """`point` lies on the face that is held. Stresses are judged from `clear` above a flat one, where `seats` may lie.

    In a hub, whose radius is `hub`, they are judged from half-way to its surface.
    """
    points, r = mesh.points, np.hypot(mesh.points[:, 1], mesh.points[:, 2])
    middles, none = points[mesh.facets[:, 3:]], np.zeros(len(points), bool)
    inward = -(mesh.normals * middles)[..., 1:].sum(axis=2) > INWARD * r[mesh.facets[:, 3:]]
    face = (
        _bore(mesh, inward.all(axis=1) & (r[mesh.facets] < hub).all(axis=1)) if point is None else _at(mesh, point, hub)
    )
    if face is None:
        return Support("the hub inside half its radius, since it has no bore", r <= hub / 2, r >= 0.75 * hub, none)
    own, normals = np.unique(mesh.facets[face]), mesh.normals[face].reshape(-1, 3)
    if (normals @ normals[0]).min() > FLAT:
        height = (points[own[0]] - points) @ normals[0]
        on = mesh.normals[:, 0] @ normals[0] > FLAT
        clear = clear or NEAR * hub  # of a face that the case names, nothing is known
        name = "the underside of the foot" if normals[0, 2] < -INWARD else "a flat face"
    else:
        slope, radius = np.polyfit(points[own, 0], r[own], 1)
        height, on = r - radius - slope * points[:, 0], inward.all(axis=1)
        if np.abs(height[own]).max() > NEAR * hub:
            raise AnalysisError("the face that is to be held is neither flat nor a bore; state geometry.support_point")
        clear, name = (hub - radius) / 2, "the bore of the hub"
    held = face | (on & (np.abs(height[mesh.facets[:, :3]]) < ON_IT * hub).all(axis=1))
    nodes = np.isin(np.arange(len(points)), mesh.facets[held])
    return Support(name, nodes, height >= clear - ON_IT * hub, height <= clear + ON_IT * hub if seats else none)


def _bore(mesh: FreeMesh, inward: Mask) -> Mask | None:
    """The facets of the largest face that points to the shaft everywhere, if it and similar faces surround it."""
    areas = np.bincount(mesh.faces, np.linalg.norm(mesh.skin.areas, axis=2).sum(axis=1))
    areas[mesh.faces[~inward]] = 0
    corners = mesh.points[mesh.facets[(areas > 0)[mesh.faces]]]
    sectors = np.unique(np.round(np.arctan2(corners[..., 1], corners[..., 2]) * 4 / np.pi) % 8)
    return mesh.faces == areas.argmax() if len(sectors) > 8 * LEAST_BORE else None


def _at(mesh: FreeMesh, point: Array, hub: float) -> Mask:
    """The facets of the face on which a point lies."""
    places = mesh.skin.at_points(mesh.points)
    normals = mesh.skin.areas / np.linalg.norm(mesh.skin.areas, axis=2, keepdims=True)
    off = np.abs(((point - places) * normals).sum(axis=2))
    beside = np.linalg.norm(point - places, axis=2) < mesh.size[mesh.facets].max(axis=1, keepdims=True) / 2
    facet = np.where(beside, off, np.inf).min(axis=1).argmin()
    if not (beside & (off < NEAR * hub)).any():
        raise AnalysisError("geometry.support_point lies on no face of the solid")
    return mesh.faces == mesh.faces[facet]
