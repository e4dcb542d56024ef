"""A picture of the blade: its outline from behind and from the side, its sections, and its radial curves."""

from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from bladefea._types import Array
from bladefea.blade.forms import thickened
from bladefea.blade.sections import Sections
from bladefea.blade.shape import Blade
from bladefea.inputs.geometry.source import SourcedSections
from bladefea.inputs.geometry.typed import NAMES, by_name, quantities
from bladefea.inputs.resolve import Resolved
from bladefea.outputs.geometry_summary import camber_ratio, shown_radii

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_X = (1 - np.cos(np.linspace(0, np.pi, 121))) / 2
_BLADE, _LEADING, _EXPECTED, _GUIDE = "#d9b36c", "#b2182b", "#2166ac", "0.45"


def geometry_figure(resolved: Resolved) -> "Figure":
    from matplotlib.figure import Figure

    blade, rows = resolved.blade, 4 if resolved.faired else 3
    figure = Figure(figsize=(14, 3 + 2.6 * rows), layout="constrained")
    figure.suptitle(" ".join(resolved.case.name.split())[:140], parse_math=False)
    top, edges, *lower = figure.subfigures(rows, squeeze=False, height_ratios=(1.7, 0.6, 1, 0.9)[:rows]).flat
    behind, side, sections = top.subplots(1, 3, width_ratios=(1.1, 0.9, 1.3))
    r = blade.hub + (blade.tip - blade.hub) * _X
    _view(behind, blade, r, 1)
    behind.invert_xaxis()
    behind.set(title=f"From behind ({blade.hand}-handed)", xlabel="y, to port (m)")
    behind.legend(loc="lower left", fontsize="small")
    _view(side, blade, r, 0)
    side.set(title="From starboard", xlabel="x, forward (m)")
    _sections(sections, blade, r)
    _edges(list(edges.subplots(1, 6)), blade)
    _curves(list(lower[0].subplots(1, 6, sharey=True)), resolved, r)
    if resolved.faired:
        _changes(list(lower[1].subplots(1, 6, sharey=True)), resolved)
    return figure


def _view(axes: "Axes", blade: Blade, r: Array, across: int) -> None:
    for radius in shown_radii(blade):
        ring = np.concatenate([blade.point(radius, _X, 1), blade.point(radius, _X[::-1], -1)])
        axes.fill(ring[:, across], ring[:, 2], facecolor=_BLADE, edgecolor=_GUIDE, linewidth=0.5, alpha=0.6)
    trailing = np.concatenate([blade.point(r, 1, 0), blade.point(blade.tip, _X[::-1], 0)])
    leading = blade.point(r, 0, 0)
    axes.plot(trailing[:, across], trailing[:, 2], color="black", label="trailing edge and tip")
    axes.plot(leading[:, across], leading[:, 2], color=_LEADING, label="leading edge")
    axes.plot([0, 0], [0, blade.radius], color=_GUIDE, linestyle="-.", linewidth=0.8, label="spindle axis")
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_ylabel("z (m)")


def _sections(axes: "Axes", blade: Blade, r: Array) -> None:
    ahead, behind = np.array([blade.chord_parts(radius) for radius in r]).T
    height = r * blade.radius
    axes.plot(-ahead, height, color=_LEADING)
    axes.plot([*behind, -ahead[-1]], [*height, height[-1]], color="black")
    if blade.approved is not blade:
        whole = blade.hub + (blade.approved.tip - blade.hub) * _X
        nose, tail = np.array([blade.approved.chord_parts(radius) for radius in whole]).T
        outline = np.r_[-nose, tail[::-1]], blade.radius * np.r_[whole, whole[::-1]]
        axes.plot(*outline, color=_GUIDE, linestyle="--", linewidth=0.8, label="before the repair")
        axes.legend(loc="lower left", fontsize="small")
    for radius in shown_radii(blade):
        nose, tail = blade.chord_parts(radius)
        back, face = np.array(blade.ordinates(radius, _X)) + radius * blade.radius
        along = blade.along(radius, _X) + (tail - nose) / 2
        axes.fill_between(along, face, back, facecolor=_BLADE, edgecolor=_GUIDE, alpha=0.7)
        place = (along[-1], radius * blade.radius)
        axes.annotate(f"{radius:.3g}R", place, xytext=(6, 0), textcoords="offset points", va="center", size="small")
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(title="Expanded outline and sections, back upward", xlabel="along the helix (m)", ylabel="r (m)")


def _edges(panels: list["Axes"], blade: Blade) -> None:
    """Draw the leading and trailing edges at three radii, over one section thickness or one chamfer length."""
    usual = shown_radii(blade)
    radii = [usual[i] for i in (1, len(usual) // 2, -2)]
    for axes, (end, r) in zip(panels, product((0, 1), radii), strict=True):
        chord = float(blade.chord(r))
        shown = max(float(blade.thickness(r)), 1.5 * blade.chamfer.length if blade.chamfer else 0)
        distance = min(shown, chord / 2) * np.linspace(0, 1, 200) ** 2
        back, face = 1000 * np.array(blade.drawn_ordinates(r, np.abs(end - distance / chord)))
        axes.fill_between(1000 * distance, face, back, facecolor=_BLADE, edgecolor="black", linewidth=0.8)
        axes.set_aspect("equal", adjustable="datalim")
        axes.xaxis.set_inverted(bool(end))
        axes.set(title=f"{('Leading', 'Trailing')[end]} edge at {r:.3g}R", xlabel="from the edge (mm)")
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("towards the back (mm)")


def _columns(sections: Sections, diameter: float) -> list[Array]:
    """The values that the radial curves show, at the sections."""
    _, chord, pitch, skew, rake, thickness, camber, *_ = quantities(sections.rows).values()
    ratio = camber / np.where(chord > 5e-4, chord, np.nan)
    return [chord * diameter, pitch * diameter, skew, rake * diameter, thickness * diameter, ratio]


def _curves(panels: list["Axes"], resolved: Resolved, r: Array) -> None:
    blade, case = resolved.blade, resolved.case
    typed = mended = blade.approved.sections
    if isinstance(case.geometry.sections, Sections):
        factor = case.geometry.thickness_factor or 1
        typed, mended = (thickened(each or case.geometry.sections, factor) for each in (None, resolved.mended))
    radii = np.array([row.radius for row in typed.rows])
    curves = {
        "chord (m)": blade.chord(r),
        "pitch (m)": blade.pitch(r),
        "skew (°)": np.degrees(blade.skew(r)),
        "generator line's rake, aft (m)": blade.rake(r),
        "thickness (m)": blade.thickness(r),
        "camber f/c": np.array([camber_ratio(blade, radius) for radius in r]),
    }
    points = zip(_columns(typed, blade.diameter), _columns(mended, blade.diameter), strict=True)
    for axes, (label, curve), (given, expected) in zip(panels, curves.items(), points, strict=True):
        axes.plot(curve.round(9), r, color="black", linewidth=1, label="model")
        axes.plot(given.round(9), radii, "o", color=_LEADING, markersize=3, label="typed")
        if (off := np.abs(expected - given) > 1e-9).any():
            axes.plot(expected[off], radii[off], "o", color=_EXPECTED, fillstyle="none", label="expected")
        if off.any() or axes is panels[0]:
            axes.legend(fontsize="small")
        axes.axvline(0, color=_GUIDE, linewidth=0.6)
        if np.abs(curve).max() < 1e-9:
            axes.set_xlim(-1, 1)
        axes.set_xlabel(label)
        axes.locator_params(axis="x", nbins=4)
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("r/R")


def _changes(panels: list["Axes"], resolved: Resolved) -> None:
    """Plot each typed number minus the faired one, in last digits. The radial curves are too coarse to show this."""
    given = resolved.case.geometry.sections
    assert isinstance(given, Sections)
    columns = by_name(given.source.columns if isinstance(given, SourcedSections) else ())
    factor = resolved.case.geometry.thickness_factor or 1
    typed, faired = quantities(given.rows), quantities(thickened(resolved.blade.approved.sections, 1 / factor).rows)
    for axes, name in zip(panels, NAMES[1:], strict=True):
        move = resolved.faired.get(name) or (name in NAMES[5:] and resolved.faired.get("offsets"))
        if move:
            change = (columns[name].numbers(typed) - columns[name].numbers(faired)) / move.digit
            axes.plot(change, typed["radius"], "o", color=_LEADING, markersize=3)
            axes.axvspan(-0.5, 0.5, color=_BLADE, alpha=0.3, linewidth=0)
        axes.axvline(0, color="black", linewidth=1)
        label = f"{columns[name].heading[:30]}\n(typed − faired) / {move.digit:g}" if move else "not moved"
        axes.set_xlabel(label, parse_math=False)
        axes.set_xlim(min(-1, axes.get_xlim()[0]), max(1, axes.get_xlim()[1]))
    panels[0].set_ylabel("r/R")
