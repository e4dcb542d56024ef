"""A blade that has lost metal: its tip is cropped, its edges are ground back, or it has worn thin."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from bladefea._types import Array
from bladefea.blade.angles import skew_angle
from bladefea.blade.edges import with_shape
from bladefea.blade.forms import greatest_thickness
from bladefea.blade.interpolation import STATIONS, Curve, resampled
from bladefea.blade.sections import Section, Sections
from bladefea.blade.shape import Blade
from bladefea.blade.tip import NARROW

RUN_OUT = 4.0  # the run-out along the radius, over the length that is ground off, where a list does not end at 0
Points = tuple[tuple[float, float], ...]  # r/R, and the length (m) ground off along the chord


@dataclass(frozen=True)
class Cuts:
    crop: float = 1.0  # r/R
    leading: Points = ()
    trailing: Points = ()
    thickness_loss: float = 0.0  # m


def run_out(points: Points, radius: float) -> Points:
    """The points, extended so that they start and end with a length of 0. `radius` is the propeller's."""
    (first, at_first), (last, at_last) = points[0], points[-1]
    before, after = (first - RUN_OUT * at_first / radius, 0.0), (last + RUN_OUT * at_last / radius, 0.0)
    return (*[before] * (at_first > 0), *points, *[after] * (at_last > 0))


def _ground_off(points: Points, radius: float) -> Curve:
    """The curve of the length ground off.

    It passes through the points with no overshoot, and is tangent to the edge.
    """
    from scipy.interpolate import PchipInterpolator

    r, length = np.transpose(run_out(points, radius) if points else [(0.5, 0)])
    return PchipInterpolator(np.r_[-10, r, 10], np.r_[0, length, 0])


def _worn(row: Section, loss: float) -> Section:
    """Each side loses half of the lost thickness. Where that leaves nothing of an edge, the chord is shorter."""
    most = greatest_thickness(row)
    if most <= loss:
        return with_shape(replace(row, chord=0.0), STATIONS, 0 * STATIONS, 0 * STATIONS)
    thickness = most * resampled(row, STATIONS)[0]
    crest = int(thickness.argmax())
    nose = float(np.interp(loss, np.maximum.accumulate(thickness[: crest + 1]), STATIONS[: crest + 1]))
    tail = float(np.interp(loss, np.maximum.accumulate(thickness[crest:][::-1]), STATIONS[crest:][::-1]))
    thickness, middle = most * resampled(row, nose + (tail - nose) * STATIONS)
    lost = np.interp(
        STATIONS, [0, 0.25, 0.75, 1], [thickness[0] if nose else loss, loss, loss, thickness[-1] if tail < 1 else loss]
    )
    skew = row.skew + skew_angle(row.chord * (nose + tail - 1) / 2, row.radius, row.pitch)
    shorter = replace(row, chord=row.chord * (tail - nose), skew=skew)
    return with_shape(shorter, STATIONS, middle, np.maximum(thickness - lost, 0))


class RepairedBlade(Blade):
    """x/c runs over the chord that is left. A ground edge and a cropped tip are square."""

    def __init__(self, approved: Blade, cuts: Cuts) -> None:
        self._approved, self.cuts = approved, cuts
        sections, chamfer = approved.sections, approved.chamfer
        if loss := cuts.thickness_loss:
            sections = Sections(tuple(_worn(row, loss / approved.diameter) for row in sections.rows))
            chamfer = chamfer and replace(chamfer, land=max(chamfer.land - loss, 0))
        size = approved.diameter, approved.hub_diameter, approved.hand, approved.fillet
        self._whole = Blade(sections, *size, chamfer)
        self._ahead, self._behind = (_ground_off(points, approved.radius) for points in (cuts.leading, cuts.trailing))
        super().__init__(sections, *size, chamfer)
        if self.tip < self._whole.tip:
            self._last, self.span = self.tip, min(cuts.crop, self.tip + 1 - self._whole.tip)

    def _find_tip(self) -> float:
        """Where the grinding closes the outline, the blade ends as a round tip does."""
        whole = self._whole
        r = np.linspace(whole.hub, min(whole.tip, self.cuts.crop), 4001)
        narrow = np.minimum(np.maximum(3 * whole.thickness(r), NARROW * self.diameter), whole.chord(whole.tip))
        closed = self.chord(r) < (1 - 1e-6) * np.minimum(narrow, whole.chord(r))
        return float(r[closed.argmax() if closed.any() else -1])

    @property
    def approved(self) -> Blade:
        return self._approved

    @property
    def key(self) -> tuple[object, ...]:
        return self._approved, self.cuts

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._approved.warnings

    def _features(self) -> list[float]:
        edges = [run_out(points, self.radius) for points in (self.cuts.leading, self.cuts.trailing) if points]
        spans = [np.linspace(inner[0], outer[0], 5) for points in edges for inner, outer in pairwise(points)]
        return [*super()._features(), *np.ravel(spans).tolist()]

    def ground_off(self, r: ArrayLike) -> tuple[Array, Array]:
        """The lengths that are ground off the leading and the trailing edge, in m."""
        return self._ahead(np.asarray(r, dtype=float)), self._behind(np.asarray(r, dtype=float))

    def chord(self, r: ArrayLike) -> Array:
        return np.maximum(self._whole.chord(r) - np.add(*self.ground_off(r)), 0)

    def skew(self, r: ArrayLike) -> Array:
        return self._whole.skew(r) + np.subtract(*self.ground_off(r)) / 2 / self.helix_radius(r)

    def drawn_ordinates(self, r: ArrayLike, x: ArrayLike) -> tuple[Array, Array]:
        ahead, behind = np.array(self.ground_off(r)) / np.maximum(self._whole.chord(r), 1e-12)
        return self._whole.drawn_ordinates(r, ahead + np.asarray(x) * (1 - ahead - behind))

    def shoulder(self, r: ArrayLike) -> Array:
        """Where the edge is ground back through the chamfer, the line continues at half its length from the edge."""
        assert self.chamfer
        left = 1 - np.tanh(2 * self.ground_off(r)[1] / self.chamfer.length) / 2
        return 1 - left * (1 - self.chamfer.shoulder(self.chord(r)))

    def station(self, r: ArrayLike, x: ArrayLike) -> Array:
        approved = self._approved
        along = (approved.skew(r) - self.skew(r)) * self.helix_radius(r) + (np.asarray(x) - 0.5) * approved.chord(r)
        return 0.5 + along / self.chord(r)
