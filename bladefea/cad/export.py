"""A blade as a solid of B-spline faces, in a STEP file."""

from typing import Any

import numpy as np
from scipy.interpolate import make_interp_spline

from bladefea._types import Array
from bladefea.blade.shape import Blade
from bladefea.cad import kernel

RADII, FILLET_RADII, STATIONS, DEPTHS = 48, 20, 49, 7
HUB_ENDS = 0.5  # root thicknesses, by which the hub is longer than the fillet at each end
SEAM = 2e-6  # over D; edges that are closer than this are joined


def step_file(blade: Blade, on_hub: bool = False) -> bytes:
    """One blade from the hub's cylinder to the tip, in mm, with the fillet; or as one solid with a plain hub."""
    r = blade.with_features(_radii(blade))
    if on_hub:  # the faces run on into the hub, and so cross its surface cleanly
        r = np.r_[blade.hub - (r[1] - r[0]) * np.array([3.5, 2, 0.9]), r]
    x, depth = (1 - np.cos(np.linspace(0, np.pi, STATIONS))) / 2, np.linspace(-1, 1, DEPTHS)
    points = 1000 * blade.point(r[:, None, None], x[:, None], depth)
    seam = 1000 * SEAM * blade.diameter
    # Faces that meet share their parameters, and so their edges. Arc length keeps a round nose and tip regular.
    places = [_arc_length(points[:, :, [0, -1]], 0), _arc_length(points[:, :, [0, -1]], 1), (depth + 1) / 2]
    given: dict[str, Any] = {"count": 0, "tolerance": seam}
    if on_hub:
        along, spare = points[0, ..., 0], 1000 * HUB_ENDS * blade.root_thickness
        given["hub"] = along.min() - spare, np.ptp(along) + 2 * spare, 500 * blade.hub_diameter
    for axis, end in np.ndindex(3, 2):
        face = points.take(-end, axis)
        if axis != 1 or np.linalg.norm(face[:, 0] - face[:, -1], axis=1).max() > seam:  # a sharp edge has no face
            u, v = (place for other, place in enumerate(places) if other != axis)
            along = make_interp_spline(v, face, axis=1)
            both = make_interp_spline(u, along.c, axis=1)
            number = given["count"]
            given |= {"count": number + 1, f"poles{number}": both.c, f"u{number}": both.t, f"v{number}": along.t}
    made = kernel.run("solid", given)
    if made["solids"] != 1:
        raise kernel.KernelError("OpenCASCADE could not join its faces into one solid")
    return made["step"].tobytes()


def _radii(blade: Blade) -> Array:
    """A closed tip ends just short of its point, where the faces would have no normal."""
    last = min(blade.sections.rows[-1].radius, blade.tip if blade.span < 1 else 1)
    near = 1 - np.geomspace(1 - blade.tip + 1e-7, 1e-7, 200)
    whole = (
        (near <= last) & (blade.chord(near) > 2e-3 * blade.diameter) & (blade.thickness(near) > 2e-4 * blade.diameter)
    )
    tip = near[whole].max(initial=blade.tip)
    outer = 1 - np.linspace(np.sqrt(1 - blade.fillet_reach), np.sqrt(1 - tip), RADII) ** 2
    if blade.fillet_reach <= blade.hub:
        return outer
    # The steps are small across the fillet, and grow slowly from its end, so that the spline does not ring.
    inner = blade.hub + (blade.fillet_reach - blade.hub) * np.linspace(0, 1, FILLET_RADII + 1) ** 1.3
    return np.unique(
        np.r_[inner[:-1], blade.fillet_reach + (outer[1] - outer[0]) * np.array([0.15, 0.35, 0.63]), outer]
    )


def _arc_length(points: Array, axis: int) -> Array:
    """From 0 to 1 along one axis of a grid of points, as the mean over the other axes."""
    steps = np.linalg.norm(np.diff(np.moveaxis(points, axis, 0), axis=0), axis=-1)
    lengths = np.r_[0, steps.reshape(len(steps), -1).mean(axis=1).cumsum()]
    return lengths / lengths[-1]
