"""Blades of the Wageningen B and Kaplan Ka series.

B: Oosterveld and van Oossanen, Further computer-analyzed data of the Wageningen B-screw series, 1975.
Ka: Oosterveld, Wake adapted ducted propellers, 1970.

Both give ordinates from the face pitch line, over a position P that runs from +1 at the leading edge through 0 at the
greatest thickness to −1 at the trailing edge.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from bladefea._types import Array
from bladefea.blade import series_tables as tables
from bladefea.blade.angles import skew_angle
from bladefea.blade.sections import Section, Sections


@dataclass(frozen=True, kw_only=True)
class SeriesBlade:
    """The designer's choices. Lengths are fractions of D."""

    blades: int
    area_ratio: float
    pitch: float
    hub: float  # r/R
    thickness_factor: float
    leading_edge: float  # thickness
    trailing_edge: float

    @property
    def radii(self) -> list[float]:
        return [self.hub, *(r for r in tables.RADII if r > self.hub + 0.02)]

    def edges(self, position: Array) -> Array:
        return np.where(position > 0, self.leading_edge, self.trailing_edge)

    def thickness(self, nominal: float) -> float:
        """No section is thinner than its edges."""
        return max(nominal * self.thickness_factor, self.leading_edge, self.trailing_edge)


def wageningen_b(blade: SeriesBlade) -> Sections:
    outline = np.array(tables.B_OUTLINE_3 if blade.blades == 3 else tables.B_OUTLINE)
    # The published tip has no chord to place it by, so the mid-chord line is carried on as a parabola.
    shifts = outline[:, 0] * (0.5 - outline[:, 1])
    shifts[-1] = 3 * shifts[-2] - 3 * shifts[-3] + shifts[-4]
    position, scale = np.array(tables.B_POSITIONS), blade.area_ratio / blade.blades
    edges = blade.edges(position)
    rows = []
    for r in blade.radii:
        chord, _, thickest = _at(r, outline)
        v1, v2 = (_at(r, table, (0.15, *tables.RADII)) / 1e4 for table in (tables.B_V1, tables.B_V2))
        spare = blade.thickness(0.065 - 0.062 * r - (0.005 - 0.005 * r) * blade.blades) - edges
        pitch = blade.pitch * (_at(r, tables.B_PITCH_4) if blade.blades == 4 else 1)
        skew, rake = skew_angle(scale * _at(r, shifts), r, pitch), r / 2 * math.tan(math.radians(15))
        shape = _shape(position, thickest, (v1 + v2) * spare + edges, v1 * spare)
        rows.append(Section(r, float(chord * scale), float(pitch), skew, rake, *shape))
    return Sections(tuple(rows))


def kaplan_ka(blade: SeriesBlade) -> Sections:
    position, chord_06 = np.array(tables.KA_POSITIONS), 1.969 * blade.area_ratio / blade.blades
    rows = []
    for r in blade.radii:
        tail, nose, nominal, thickest = _at(r, tables.KA_OUTLINE) / 100
        thickness = blade.thickness(nominal)
        face = np.maximum(_at(r, tables.KA_FACE), 0) / 100 * thickness
        back = face + np.maximum(_at(r, tables.KA_THICKNESS) / 100 * thickness, blade.edges(position))
        chord, skew = float((tail + nose) * chord_06), skew_angle((tail - nose) / 2 * chord_06, r, blade.pitch)
        rows.append(Section(r, chord, blade.pitch, skew, 0.0, *_shape(position, thickest, back, face)))
    return Sections(tuple(rows))


SERIES = {"wageningen-b": wageningen_b, "kaplan-ka": kaplan_ka}


def _at(r: float, table: Any, radii: tuple[float, ...] = tables.RADII) -> Any:
    """A table's row at r/R: interpolated linearly, and extrapolated inward from the first two rows."""
    i = min(max(int(np.searchsorted(radii, r)), 1), len(radii) - 1)
    weight = (r - radii[i - 1]) / (radii[i] - radii[i - 1])
    return (1 - weight) * np.array(table[i - 1]) + weight * np.array(table[i])


def _shape(position: Array, thickest: float, back: Array, face: Array) -> tuple[tuple[float, ...], ...]:
    """Stations, back and face, from the leading edge. The tables run from the trailing edge."""
    stations = np.interp(position, (-1, 0, 1), (1, thickest, 0))
    return tuple(tuple(values[::-1].tolist()) for values in (stations, back, face))
