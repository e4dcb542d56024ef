"""How well the model fits a CAD file: as text, and as a map with the outlines of both."""

from typing import TYPE_CHECKING

import numpy as np

from bladefea._types import Array
from bladefea.blade.shape import Blade
from bladefea.cad.findings import Findings, Fit
from bladefea.inputs.cad_case import NOTICEABLE, deviation_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_FILE, _MODEL = "0.72", "#b2182b"
_SHADES = " .:+#"  # up to the shares of NOTICEABLE in _STEPS, and beyond
_STEPS = (0.2, 0.5, 1, 3)


def fit_text(cad: Findings) -> str:
    return (
        f"At worst the model is {deviation_text(cad.fit)}, as a percentage of that section's greatest thickness."
        f" Together with the error of the file's facets, this makes each stress uncertain by {cad.fit.spread:.1%}."
    )


def fit_summary(cad: Findings) -> str:
    """The fit as text, with a map drawn in characters and the tip at the top."""
    fit = cad.fit
    bands = np.array_split(np.arange(len(fit.radii)), 10)
    lines = []
    for band in bands[::-1]:
        sizes = np.abs(fit.deviations)[band].max(axis=0)
        shades = "".join(2 * _SHADES[i] for i in np.searchsorted(_STEPS, sizes / NOTICEABLE))
        lines.append(f"{fit.radii[band[0]]:.3f} to {fit.radii[band[-1]]:.3f}R  |{shades}|  {sizes.max():.2%}")
    key = ", ".join(f"{shade} over {step * NOTICEABLE:.1%}" for shade, step in zip(_SHADES[1:], _STEPS, strict=True))
    heading = f"Deviation from {cad.name}, from leading to trailing edge ({key}):"
    return "\n".join([heading, *lines, fit_text(cad)])


def fit_figure(cad: Findings, blade: Blade) -> "Figure":
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 4.8), layout="constrained")
    left, right = figure.subplots(1, 2)
    _map(left, cad.fit, blade)
    _outlines(right, cad.fit, blade.diameter)
    return figure


def _map(axes: "Axes", fit: Fit, blade: Blade) -> None:
    def along(r: Array, x: Array) -> Array:
        return (x - 0.5) * blade.chord(r) + blade.skew(r) * blade.helix_radius(r)

    r, x = np.meshgrid(fit.radii, fit.stations, indexing="ij")
    most = 100 * max(fit.deviation, NOTICEABLE)
    values = 100 * np.array(fit.deviations)
    shading = axes.pcolormesh(
        along(r, x), r * blade.radius, values, shading="gouraud", cmap="RdBu_r", vmin=-most, vmax=most
    )
    axes.figure.colorbar(shading, label="model minus file, % of the section's thickness")
    span = blade.tip - (blade.tip - blade.hub) * np.linspace(1, 0, 100) ** 2
    edge, side = np.r_[span, span[::-1], span[0]], np.repeat([0, 1, 0], [100, 100, 1])
    axes.plot(along(edge, side), edge * blade.radius, color="black", linewidth=0.8)
    value, at, station = fit.worst
    place = along(np.array(at), np.array(station)), at * blade.radius
    axes.plot(*place, "o", color="black", fillstyle="none", label=f"greatest: {value:+.2%}")
    axes.legend(loc="upper left", fontsize="small")
    axes.set(title="Deviation in thickness", xlabel="along the helix, from the leading side (m)", ylabel="r (m)")
    axes.set_aspect("equal", adjustable="datalim")


def _outlines(axes: "Axes", fit: Fit, diameter: float) -> None:
    level = 0.0
    for one in fit.overlays:
        along = diameter * np.r_[one.along, one.along[::-1], one.along[0]]
        level -= diameter * min(one.file_face)
        for label, back, face, colour, width in (
            ("file", one.file_back, one.file_face, _FILE, 3),
            ("model", one.model_back, one.model_face, _MODEL, 0.8),
        ):
            heights = level + diameter * np.r_[back, face[::-1], back[0]]
            axes.plot(along, heights, color=colour, linewidth=width, label=label if one is fit.overlays[0] else None)
        axes.annotate(f"{one.radius:.3f}R", (along.max(), level), (6, 0), textcoords="offset points", va="center")
        level += diameter * (max(one.file_back) + 0.025)
    axes.legend(loc="upper center", ncols=2, fontsize="small")
    axes.set(title="Sections, back upward", xlabel="along the chord (m)", yticks=[])
    axes.update_datalim([(1.45 * diameter * max(one.along[-1] for one in fit.overlays), 1.1 * level)])  # for the labels
    axes.margins(0.05)
    axes.set_aspect("equal", adjustable="datalim")
