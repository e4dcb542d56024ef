"""The blades that differ from a given one only in their radial thickness, and the lightest that is thick enough."""

import numpy as np

from bladefea._types import Array
from bladefea.blade.forms import greatest_thickness
from bladefea.blade.interpolation import closes
from bladefea.blade.sections import Section
from bladefea.blade.shape import SHORTEST_TIP, Blade
from bladefea.errors import AnalysisError

COEFFICIENTS = 8  # of the spline
SMOOTHING = 1e-4  # the penalty on a unit of mean square curvature, as a share of the volume
FALL = 1e-9  # a very slight taper, so that round-off cannot make a level stretch thicken outward


class Family:
    """The greatest thickness, in m at the given sections, follows a cubic spline whose coefficients never rise.

    A fillet that the sections include adds what it did before. A tip whose thickness closes keeps its proportions.
    """

    def __init__(self, blade: Blade) -> None:
        rows = blade.sections.rows
        self.radii = r = np.array([row.radius for row in rows])
        self.given = given = thickness_of(blade)
        self.tip = max(int(np.searchsorted(r[:-1], SHORTEST_TIP, "right")) - 1, 1) if closes(given) else len(r) - 1
        inner, outer = max(r[0], (blade.fillet and blade.fillet.end) or 0), r[self.tip]

        within = np.clip(r, inner, outer)
        at_ends = np.interp(within, r, given)
        self._fillet = np.maximum.accumulate(np.where(r < inner, given - at_ends, 0)[::-1])[::-1]
        self.flare = float(self._fillet[0])  # m, that an included fillet adds to the first section
        closing = np.minimum.accumulate(np.where(r > outer, given / at_ends, 1))
        count = int(np.clip(len(np.unique(within)), 4, COEFFICIENTS))
        proportions = closing * (1 - FALL * r)
        self._basis = proportions[:, None] * _splines((within - inner) / (outer - inner), count)
        self._bending = np.diff(_splines(np.linspace(0, 1, 41), count), 2, axis=0) * 40**2
        widths = np.diff(np.concatenate([r[:1], (r[1:] + r[:-1]) / 2, r[-1:]]))
        self._weights = widths * [_area_per_thickness(row) for row in rows]

    def volume(self, thickness: Array) -> float:
        """The volume over that of the given blade, by the trapezoidal rule."""
        return float(self._weights @ thickness / (self._weights @ self.given))

    def thickest(self, r: Array, ceiling: float) -> Array:
        """The most that the thickness can be at `r`, if it is nowhere over `ceiling`."""
        return np.interp(r, self.radii, self._fillet + self._within(ceiling) * self._basis.sum(axis=1))

    def _within(self, ceiling: float) -> float:
        """The part of `ceiling` that the fillet leaves for the section itself."""
        return max(ceiling - self.flare, ceiling / 10)

    def lightest(self, r: Array, least: Array, ceiling: float) -> Array:
        """The thickness of least volume that reaches `least` at `r`, as far as `ceiling` lets it."""
        from scipy.optimize import LinearConstraint, minimize

        least = np.minimum(least, self.thickest(r, ceiling))
        unit, count, ceiling = least.mean(), self._basis.shape[1], self._within(ceiling)
        least = least - np.interp(r, self.radii, self._fillet)
        at_r = np.column_stack([np.interp(r, self.radii, column) for column in self._basis.T])
        volume = self._weights @ self._basis / self._weights.sum()
        rough = SMOOTHING * self._bending.T @ self._bending / len(self._bending)
        found = minimize(
            lambda c: (volume @ c + c @ rough @ c, volume + 2 * rough @ c),
            np.full(count, ceiling / unit),
            jac=True,
            method="SLSQP",
            bounds=[(0, ceiling / unit)] * count,
            constraints=LinearConstraint(
                np.vstack([at_r, -np.diff(np.eye(count), axis=0)]),
                np.r_[least / unit * (1 - 1e-6), np.zeros(count - 1)],
            ),
            options={"ftol": 1e-9, "maxiter": 500},
        )
        if not found.success:
            raise AnalysisError(f"no smooth thickness could be fitted: {found.message}")
        return self._fillet + unit * self._basis @ np.minimum.accumulate(found.x)


def thickness_of(blade: Blade) -> Array:
    return blade.diameter * np.array([greatest_thickness(row) for row in blade.sections.rows])


def _splines(s: Array, count: int) -> Array:
    """The cubic B-splines on even knots from 0 to 1, a column each."""
    from scipy.interpolate import BSpline

    knots = np.concatenate([np.zeros(3), np.linspace(0, 1, count - 2), np.ones(3)])
    return BSpline.design_matrix(s, knots, 3).toarray()


def _area_per_thickness(row: Section) -> float:
    area = row.chord * float(np.trapezoid(np.subtract(row.back, row.face), row.stations))
    return area and area / greatest_thickness(row)
