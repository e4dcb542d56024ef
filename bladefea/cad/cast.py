"""What the solid model needs of a file: the blade's own solid, where it lies, and the sizes of its foot."""

import base64
import zlib
from collections.abc import Sequence

import numpy as np

from bladefea.cad.cuts import Cutter
from bladefea.cad.findings import CastSolid, FootSizes
from bladefea.cad.profile import Profile
from bladefea.cad.shaft import Shaft

LEAST_HUB = 0.7  # of the root's radius; a body that goes all round the shaft out to here is the hub


def foot_sizes(shaft: Shaft, hub: float) -> FootSizes | None:
    if (foot := shaft.foot) is None:
        return None
    cutter, surface = shaft.cutter, foot.surface
    recessed = surface.points[surface.triangles[foot.recessed]]
    return FootSizes(
        diameter=2 * foot.radius,
        height=min(
            float(hub * cutter.radius - (foot.centre - cutter.point) @ foot.axis), np.inf if foot.top else foot.flat_top
        ),
        seat=min((recess.seat for recess in foot.recesses), default=None),
        bolt_circle=foot.bolt_circle and 2 * foot.bolt_circle,
        recess_diameter=max((2 * recess.radius for recess in foot.recesses), default=None),
        recess_reach=float(cutter.place(recessed)[0].max()) if len(recessed) else None,
        underside=tuple(surface.points[surface.triangles[foot.underside[0]]].mean(axis=0).tolist()),
    )


def cast_solid(
    shaft: Shaft, shapes: Sequence[bytes], root: Profile, signs: tuple[float, float], spindle: tuple[float, float]
) -> CastSolid | None:
    """Returns None unless the blade is one solid with a foot or a hub. The cuts' θ and x are multiplied by `signs`."""
    cutter, (arc, axial), (theta, x) = shaft.cutter, signs, spindle
    if (number := cutter.surface.solids[shaft.pieces[0].outline.facet]) < 0:
        return None
    own = Cutter(cutter.surface.part(cutter.surface.solids == number), cutter.point, cutter.direction)
    ring = own.ring_radius(axial * x * cutter.radius / own.radius) * own.radius / cutter.radius
    if not shaft.foot and ring < LEAST_HUB * root.outline.r:
        return None
    turn = np.array([[1, 0, 0], [0, np.cos(theta), -np.sin(theta)], [0, np.sin(theta), np.cos(theta)]])
    return CastSolid(
        origin=tuple((cutter.point + axial * x * cutter.radius * cutter.direction).tolist()),
        axes=tuple(map(tuple, (turn @ np.diag([axial, arc, 1]) @ cutter.axes).tolist())),
        shape=base64.b64encode(zlib.compress(shapes[number])).decode(),
    )
