"""Patches of the blade's surface, and the resultant of a uniform pressure on one. No mesh is needed."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from bladefea._types import KN_PER_MPA_M2, Array, Side
from bladefea.blade.shape import Blade

NARROWEST = 0.02  # of the chord


@dataclass(frozen=True)
class Patch:
    """The part of one side from r/R = `inner` to the tip, between two chord fractions."""

    side: Side
    inner: float
    x_from: float = 0.0
    x_to: float = 1.0
    as_approved: bool = field(default=False, metadata={"added": True})  # they are of the chord before a repair

    def borders(self, blade: Blade, r: Array) -> tuple[Array, Array]:
        """The x/c of both borders on this blade. Where an edge is ground back through the patch, a strip is left."""
        if not self.as_approved:
            return self.x_from + 0 * r, self.x_to + 0 * r
        first, last = (blade.station(r, x) for x in (self.x_from, self.x_to))
        return np.clip(first, 0, 1 - NARROWEST), np.clip(last, NARROWEST, 1)


@dataclass(frozen=True)
class Resultant:
    """The resultant per kN of force along the blade's normal n."""

    pressure: float  # MPa
    force: float  # kN, the size of the whole resultant
    spindle_torque: float  # kNm about z; for a left-handed blade, that of its right-handed twin
    area: float  # m², of the patch's curved surface


@lru_cache(maxsize=8)  # the rule's loads and each mesh ask for the same ones
def resultant(blade: Blade, patch: Patch) -> Resultant:
    """Sum the pressure over flat facets, spaced closely at the edges and the tip."""
    spacing = (1 - np.cos(np.linspace(0, np.pi, 121))) / 2
    r = patch.inner + (blade.tip - patch.inner) * spacing
    first, last = patch.borders(blade, r[:, None])
    x = first + (last - first) * spacing
    depth = 1 if patch.side == "back" else -1
    p = blade.point(r[:, None], x, depth) * [1, blade.mirror, 1]
    a, b, c, d = p[:-1, :-1], p[:-1, 1:], p[1:, 1:], p[1:, :-1]
    pushes = -depth * np.cross(c - a, d - b) / 2
    force = pushes.sum(axis=(0, 1))
    torque = np.cross((a + b + c + d) / 4, pushes)[..., 2].sum()
    area = abs(force @ (blade.normal * [1, blade.mirror, 1]))
    per_force = float(1 / area / KN_PER_MPA_M2), float(np.linalg.norm(force) / area), float(torque / area)
    return Resultant(*per_force, float(np.linalg.norm(pushes, axis=-1).sum()))
