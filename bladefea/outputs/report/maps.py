"""Fields on the expanded outline, where no part of a blade can hide another and every radius is a level line."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.collections import LineCollection, TriMesh
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.tri import Triangulation

from bladefea._types import Array, Side
from bladefea.outputs.report.drawing import BAR, BLUE, BRONZE, GUIDE, INK, WIDTH, Frame, Scale
from bladefea.outputs.report.painting import painted
from bladefea.outputs.report.surface import Surface, expanded
from bladefea.outputs.report.text import number
from bladefea.results.records import Location
from bladefea.results.result import Result

Box = tuple[float, float, float, float]  # left, bottom, width and height, in inches
SIDES: tuple[Side, Side] = ("back", "face")
_TITLE = 0.42  # inches above each panel
_SPACING = (1 - np.cos(np.linspace(0, np.pi, 61))) / 2


@dataclass(frozen=True)
class Panel:
    title: str
    field: str
    side: Side
    scale: Scale
    peak: Location | None = None  # marked if it can be seen from this side
    least: bool = False  # whether the title gives the least value, not the greatest


def patches(result: Result, surface: Surface) -> Figure:
    """Draw the facets that each load case presses on in the model."""
    figure, grid = _grid(surface, len(result.load_cases), 4 if len(result.load_cases) == 4 else 3, below=0)
    for box, (name, case) in zip(grid, result.load_cases.items(), strict=True):
        side = case.patch.side
        (frame, points), facets = _outlined(figure, box, surface, side), surface.side(side)
        loaded = surface.values(f"case{name}_patch")[facets].all(axis=1)
        for part, colour in ((~loaded, BRONZE), (loaded, BLUE)):
            if part.any():
                colours = np.tile(to_rgba(colour), (len(points), 1))
                frame.add(TriMesh(Triangulation(points[:, 0], points[:, 1], facets[part]), facecolors=colours))
        frame.title(f"Case {name}, on the {side}\n{number(case.force)} kN, {number(case.pressure, 3)} MPa", pad=2)
    return figure


def von_mises(result: Result, surface: Surface, names: Sequence[str]) -> Figure:
    """Draw back and face for these load cases, on a scale that is common to all load cases."""
    scale, cases = von_mises_scale(result), result.load_cases
    panels = [
        Panel(f"Case {name}, {side}", f"case{name}_von_mises", side, scale, cases[name].location)
        for side in SIDES
        for name in names
    ]
    return panelled(surface, panels, len(names))


def von_mises_scale(result: Result) -> Scale:
    static = result.checks["static"]
    return Scale("von Mises stress (MPa)", static.value or 0, static.limit)


def six_panels(result: Result, surface: Surface, pair: tuple[str, str], place: Location) -> Figure:
    """Draw the stresses as in DNVGL-CG-0041 Sec.2 Figure 8. `pair` is the backward and the forward case."""
    side: Side = "face" if place.side == "face" else "back"
    judged = surface.judged(surface.side(side))
    extreme = max(
        np.abs(surface.values(f"case{name}_{end}_principal")[judged]).max() for name in pair for end in ("max", "min")
    )
    signed, plain = Scale("principal stress (MPa), tension positive", extreme, None), von_mises_scale(result)
    backward, forward = (f"case{name}" for name in pair)
    back_title, fore_title = f"backward (case {pair[0]})", f"forward (case {pair[1]})"
    panels = [
        Panel(f"σ₁, {fore_title}", f"{forward}_max_principal", side, signed, place),
        Panel(f"σ₁, {back_title}", f"{backward}_max_principal", side, signed, place),
        Panel(f"von Mises, {fore_title}", f"{forward}_von_mises", side, plain, place),
        Panel(f"σ₃, {fore_title}", f"{forward}_min_principal", side, signed, place, least=True),
        Panel(f"σ₃, {back_title}", f"{backward}_min_principal", side, signed, place, least=True),
        Panel(f"von Mises, {back_title}", f"{backward}_von_mises", side, plain, place),
    ]
    return panelled(surface, panels, 3)


def fatigue(result: Result, surface: Surface) -> Figure:
    return _both_sides(surface, "fatigue_utilisation", fatigue_scale(surface), result.checks["fatigue"].location)


def fatigue_scale(surface: Surface) -> Scale:
    return Scale("fatigue utilisation", surface.values("fatigue_utilisation").max(), 1)


def mean_stress(result: Result, surface: Surface) -> Figure:
    extreme = np.abs(surface.values("mean_stress")[surface.judged(surface.facets)]).max()
    scale = Scale("mean stress (MPa), tension positive", extreme, None)
    return _both_sides(surface, "mean_stress", scale, result.checks["fatigue"].location)


def _both_sides(surface: Surface, field: str, scale: Scale, place: Location | None) -> Figure:
    return panelled(surface, [Panel(side.capitalize(), field, side, scale, place) for side in SIDES], 2)


def panelled(surface: Surface, panels: Sequence[Panel], columns: int) -> Figure:
    figure, grid = _grid(surface, len(panels), columns, below=BAR)
    for box, panel in zip(grid, panels, strict=True):
        _paint(figure, box, surface, panel)
    scales = list(dict.fromkeys(panel.scale for panel in panels))
    for index, scale in enumerate(scales):
        scale.draw(figure, WIDTH * (index + 0.5) / len(scales))
    return figure


def _grid(surface: Surface, count: int, columns: int, below: float) -> tuple[Figure, list[Box]]:
    rows, width = -(-count // columns), WIDTH / columns
    height = min((width - 0.45) * np.ptp(surface.values("r/R")) / np.ptp(surface.along), 2.0)
    step = height + _TITLE + 0.2
    figure = Figure(figsize=(WIDTH, rows * step + below))
    corners = [(i % columns * width + 0.35, below + 0.15 + (rows - 1 - i // columns) * step) for i in range(count)]
    return figure, [(*corner, width - 0.45, height) for corner in corners]


def _paint(figure: Figure, box: Box, surface: Surface, panel: Panel) -> None:
    (frame, points), facets = _outlined(figure, box, surface, panel.side), surface.side(panel.side)
    frame.add(painted(np.pad(points, ((0, 0), (0, 1))), facets, surface.judged_values(panel.field), panel.scale))
    values = surface.values(panel.field)[surface.judged(facets)]
    word, extreme = ("least", values.min()) if panel.least else ("greatest", values.max())
    frame.title(f"{panel.title}\n{word} {number(extreme)}", pad=2)
    if (peak := panel.peak) and (peak.side == panel.side or peak.side not in SIDES):
        across = _facing(surface, panel.side) * expanded(surface.blade, peak.r, peak.x)
        for colour, width in (("white", 3.4), (INK, 1.3)):
            frame.add(Line2D([float(across)], [peak.r], marker="o", ms=11, mfc="none", mec=colour, mew=width, zorder=5))


def _facing(surface: Surface, side: Side) -> float:
    """Seen from ahead, the trailing edge of a right-handed blade is on the right."""
    return surface.blade.mirror * (1 if side == "back" else -1)


def _outlined(figure: Figure, box: Box, surface: Surface, side: Side) -> tuple[Frame, Array]:
    """Draw the outline and the radii as someone facing this side sees them. Returns the nodes' places too."""
    blade, facing = surface.blade, _facing(surface, side)
    points = np.column_stack([facing * surface.along, surface.values("r/R")])
    frame = Frame(figure, box, points)
    r = blade.root + (blade.tip - blade.root) * _SPACING
    outline = np.concatenate([expanded(blade, r, 0), expanded(blade, r[::-1], 1), expanded(blade, r[:1], 0)])
    frame.add(Line2D(facing * outline, [*r, *r[::-1], r[0]], color=INK, linewidth=0.7, zorder=4))
    levels, left = [level for level in (0.3, 0.5, 0.7, 0.9) if level > blade.root - 1e-6], frame.low[0]
    lines = [[(left, level), (points[:, 0].max(), level)] for level in levels]
    frame.add(LineCollection(lines, colors=GUIDE, linewidths=0.4, linestyles=":", zorder=3))
    for level in levels:
        frame.text(left, level, f"{level}R", size=8, color=GUIDE, ha="right", va="center")
    for label, x, outward in (("LE", 0, -facing), ("TE", 1, facing)):
        place, align = (facing * float(expanded(blade, blade.root, x)), blade.root), "left" if outward > 0 else "right"
        frame.text(*place, label, (2 * outward, -2), size=8, ha=align, va="top")
    return frame, points
