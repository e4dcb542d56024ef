"""Completes a tip that a table leaves out, or to which it gives no thickness."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bladefea.blade.forms import greatest_thickness
from bladefea.blade.sections import Section

SHORT = 5e-4  # r/R by which a table may miss the tip
NARROW = 0.02  # c/D, at which a tip counts as closed
KNIFE = 0.0005  # the least t/D of a tip with a chord, unless a tenth of the section before it is less


def is_knife(rows: Sequence[Section]) -> bool:
    """Whether the tip has a chord but almost no thickness, so that there is nothing to mesh."""
    return rows[-1].chord > NARROW and greatest_thickness(rows[-1]) < _least(rows)


def _least(rows: Sequence[Section]) -> float:
    return min(KNIFE, 0.1 * greatest_thickness(rows[-2]))


def blunted(rows: Sequence[Section]) -> Sequence[Section]:
    """A knife tip takes the shape of the section before it, at the least thickness.

    That hides no peak: under pressure, a wedge is stressed as much at that section as anywhere outside it.
    """
    if not is_knife(rows):
        return rows
    before = rows[-2]
    back, face = np.multiply([before.back, before.face], _least(rows) / greatest_thickness(before)).tolist()
    return (*rows[:-1], replace(rows[-1], stations=before.stations, back=tuple(back), face=tuple(face)))


def stops_short(rows: Sequence[Section]) -> bool:
    """Whether the sections end short of the tip. A closed tip is complete at any radius."""
    return rows[-1].radius < 1 - SHORT and rows[-1].chord > 0 and greatest_thickness(rows[-1]) >= _least(rows)


def to_the_tip(rows: Sequence[Section]) -> Sequence[Section]:
    """The sections, with one more at r/R = 1 if they stop short of it.

    Without it the tip's load would act further in, and stresses would be too low. The square of the chord goes on in a
    straight line, which holds for a round tip and for a square one. Thickness goes on likewise, but does not grow, and
    keeps at least a quarter of its last value. The last section's shape is kept.
    """
    if not stops_short(rows):
        return rows
    last = rows[-1]
    gap = 1 - last.radius
    inner = next((row for row in reversed(rows) if last.radius - row.radius > 0.9 * gap), rows[0])

    def carried(before: float, value: float) -> float:
        return value + (value - before) * gap / (last.radius - inner.radius)

    thickness = greatest_thickness(last)
    factor = float(np.clip(carried(greatest_thickness(inner), thickness) / thickness, 0.25, 1))
    tip = replace(
        last,
        radius=1.0,
        chord=max(carried(inner.chord**2, last.chord**2), 0) ** 0.5,
        pitch=max(carried(inner.pitch, last.pitch), last.pitch / 2),
        skew=carried(inner.skew, last.skew),
        rake=carried(inner.rake, last.rake),
    )
    middle, half = np.add(last.back, last.face) / 2, np.subtract(last.back, last.face) / 2
    back, face = (tuple((middle * tip.chord / last.chord + side * factor * half).tolist()) for side in (1, -1))
    return (*rows, replace(tip, back=back, face=face))
