"""The least thicknesses of the edges and the tip that Corr.1 asks for, measured on the blade's sections."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bladefea._types import Array
from bladefea.assessment.basis import Basis
from bladefea.assessment.checks.verdict import size_check
from bladefea.assessment.notes import labelled
from bladefea.blade.shape import Blade
from bladefea.results.records import Check, Location
from bladefea.rules import strength
from bladefea.rules.sets import EDGE_CLAUSE
from bladefea.rules.working import Sheet

TITLES = {"tip_edge": f"edge outside {strength.TIP_REGION}R"}


def thickness_checks(basis: Basis, sheet: Sheet) -> dict[str, Check]:
    """The thickness checks, each at the place where its margin is smallest."""
    blade = basis.blade
    places = {"leading_edge": _weakest(blade, leading=True), "tip": _tip(blade)}
    if basis.reversible and not basis.case.propeller.ducted:
        places["trailing_edge"] = _weakest(blade, leading=False)
    factors = {name: strength.EDGE_FACTORS[name] for name in places}
    if rounds := [found for name in places if name != "tip" for found in _round_the_tip(blade, name, places["tip"].x)]:
        _, places["tip_edge"], factors["tip_edge"] = min(rounds, key=lambda found: found[0])
    checks = {}
    for name, place in places.items():
        edge = TITLES.get(name, name.replace("_", " "))
        with labelled(sheet, edge[0].upper() + edge[1:]):
            distance = sheet.work(strength.edge_distance, float(blade.chord(min(place.r, _region(blade)))))
            least = sheet.work(strength.edge_thickness, factors[name], distance, basis.ice.strength, basis.sigma_ref1)
        actual = float(_thickness(blade, place.r, place.x))
        check = size_check(f"Thickness of the {edge}", EDGE_CLAUSE, actual, least)
        checks[name] = replace(check, location=place, note=f"Measured {1000 * distance:.1f} mm from the edge.")
    return checks


def _region(blade: Blade) -> float:
    """r/R at which the tip's region starts. On a cropped blade it moves in with the tip."""
    return strength.TIP_REGION * blade.span


def _thickness(blade: Blade, r: float | Array, x: float | Array) -> Array:
    return np.subtract(*blade.drawn_ordinates(r, x))


def _weakest(blade: Blade, leading: bool) -> Location:
    """The required thickness is proportional to the distance from the edge, so the sharpest place governs."""
    r = np.linspace(blade.hub, _region(blade), 401)
    distance = strength.edge_distance(blade.chord(r))
    x = distance / blade.chord(r) if leading else 1 - distance / blade.chord(r)
    at = (_thickness(blade, r, x) / distance).argmin()
    return Location(float(r[at]), float(x[at]), "back")


def _tip(blade: Blade) -> Location:
    """The thickest point of the section that lies the rule's distance inside the tip."""
    distance = strength.edge_distance(float(blade.chord(_region(blade))))
    r, x = min(max(blade.span - distance / blade.radius, _region(blade)), blade.tip), np.linspace(0, 1, 201)
    return Location(float(r), float(x[_thickness(blade, r, x).argmax()]), "back")


def _round_the_tip(blade: Blade, edge: str, tip_x: float) -> list[tuple[float, Location, float]]:
    """The thickness over S, the place and S, along an edge from 0.975R round to the tip's thickest point.

    S runs evenly along the outline from its value at the edge to its value at the tip. The thickness is measured square
    to the outline.
    """
    if blade.tip <= _region(blade):
        return []
    distance = strength.edge_distance(float(blade.chord(_region(blade))))
    up = blade.tip - (blade.tip - _region(blade)) * np.linspace(1, 0, 120) ** 2
    start = 0.0 if edge == "leading_edge" else 1.0
    r, x = np.r_[up, np.full(120, blade.tip)], np.r_[np.full(120, start), np.linspace(start, tip_x, 121)[1:]]
    outline = _expanded(blade, r, x)
    along = np.r_[0, np.cumsum(np.abs(np.diff(outline)))]
    first, last = strength.EDGE_FACTORS[edge], strength.EDGE_FACTORS["tip"]
    factor = first + (last - first) * along / along[-1]
    tangent = np.gradient(outline)
    inside = outline + (1j if start else -1j) * distance * tangent / np.abs(tangent)
    r = inside.imag / blade.radius
    x = (inside.real - _expanded(blade, r, np.zeros_like(r)).real) / blade.chord(np.minimum(r, blade.tip))
    clear = np.abs(inside[:, None] - outline).min(axis=1) > 0.99 * distance  # of the outline's other parts
    return [
        (float(_thickness(blade, r[i], x[i]) / factor[i]), Location(float(r[i]), float(x[i]), "back"), float(factor[i]))
        for i in np.flatnonzero(clear & (x > 0) & (x < 1) & (r < blade.tip))
    ]


def _expanded(blade: Blade, r: Array, x: Array) -> NDArray[Any]:
    """Places near the tip as complex numbers: the distance along the chord, plus i times the radius."""
    on_blade = np.minimum(r, blade.tip)
    shift = (blade.skew(on_blade) - blade.skew(_region(blade))) * blade.helix_radius(on_blade)
    return shift + (x - 0.5) * blade.chord(on_blade) + 1j * r * blade.radius
