"""A field on the mesh's skin, as something that matplotlib can draw."""

import numpy as np
import pyvista
from matplotlib.collections import TriMesh
from matplotlib.tri import Triangulation

from bladefea._types import Array, Indices
from bladefea.outputs.report.drawing import Scale


def painted(points: Array, triangles: Indices, values: Array, scale: Scale, lit: bool = False) -> TriMesh:
    """`points` are (right, up, towards the eye), and `values` are at them. A triangle that lacks one is grey.

    matplotlib blends the colours of a triangle's corners. So the triangles are first cut along the scale's limit,
    where the red must begin.
    """
    known = np.isfinite(values[triangles]).all(axis=1)
    parts = [(points[triangles[~known]], np.full(triangles[~known].shape, np.nan))]
    if scale.limit is not None and scale.exceeded and known.any():
        skin = pyvista.PolyData.from_regular_faces(points, triangles[known])
        skin.point_data["value"] = np.nan_to_num(values)
        for below, bounds in ((True, (None, scale.limit * (1 - 1e-9))), (False, (scale.limit, None))):
            part = skin.clip_scalar(scalars="value", invert=below, value=scale.limit).triangulate()
            if part.n_cells:
                parts.append((part.points[part.regular_faces], np.clip(part["value"], *bounds)[part.regular_faces]))
    else:
        parts.append((points[triangles[known]], values[triangles[known]]))
    corners, at_corners = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    colours = scale.colours(at_corners) / 255
    if lit:
        colours[..., :3] *= brightness(corners)[:, None, None]
    order = corners[..., 2].mean(axis=1).argsort(kind="stable")  # the farthest first
    right, up, _ = corners.reshape(-1, 3).T
    pieces = Triangulation(right, up, np.arange(len(right)).reshape(-1, 3)[order])
    return TriMesh(pieces, facecolors=colours.reshape(-1, 4))


def normals(corners: Array) -> Array:
    """The unit normals of triangles whose corners are given as (triangles, 3, 3)."""
    found = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    return found / np.maximum(np.linalg.norm(found, axis=1, keepdims=True), 1e-300)


def brightness(corners: Array) -> Array:
    """The brightness of each triangle under a light from the viewer's upper left."""
    return 0.62 + 0.38 * np.clip(normals(corners) @ [-0.3, 0.3, 0.9], 0, 1)
