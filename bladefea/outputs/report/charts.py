"""The report's line charts."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from bladefea.outputs.report.drawing import BLUE, GUIDE, INK, WIDTH, inset
from bladefea.outputs.report.tables import peak_title
from bladefea.outputs.report.text import number, power_of_ten, trimmed
from bladefea.results.records import Excitation, FatigueDetail, MeshSummary
from bladefea.results.result import Result
from bladefea.rules.excitation import sequence

_NO_ESTIMATE: dict[str, Any] = {"marker": "o", "ls": "", "ms": 4, "color": GUIDE, "mfc": "white"}
_ESTIMATED: dict[str, Any] = {"marker": "o", "ls": "", "ms": 4, "color": BLUE}
_BAND: dict[str, Any] = {"color": BLUE, "alpha": 0.15, "linewidth": 0}


def chart(across: str, up: str, height: float = 3.0) -> tuple[Figure, Axes]:
    """Gridded axes, with room on their right for `legend`."""
    figure = Figure(figsize=(WIDTH, height))
    axes = inset(figure, (0.85, 0.55, 5.3, height - 0.7))
    axes.set(xlabel=across, ylabel=up)
    axes.grid(color="0.9")
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def legend(axes: Axes) -> None:
    axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False, borderaxespad=0)


def spectrum(fatigue: FatigueDetail) -> Figure:
    figure, axes = chart("cycles", "stress amplitude (MPa)", 3.4)
    load, design = fatigue.load_curve, fatigue.design_curve
    greatest, (knee_cycles, knee) = max(load.amplitudes), (design.cycles[1], design.amplitudes[1])
    axes.loglog(design.cycles, design.amplitudes, color=INK, label=f"Design S-N curve,\nknee at {number(knee)} MPa")
    label = f"Cycles above each amplitude;\nthe greatest is {number(greatest)} MPa"
    axes.plot(load.cycles[1:], load.amplitudes[1:], color=BLUE, linewidth=2, label=label)
    equivalent = fatigue.rho * greatest
    axes.plot(knee_cycles, equivalent, "o", color=BLUE, label=f"Equivalent stress, {number(equivalent)} MPa")
    axes.set(xlim=(1, 1e10), ylim=(min(equivalent, knee) / 3, 3 * max(greatest, knee)))
    _plain_ticks(axes.xaxis, (1,), lambda value: power_of_ten(round(math.log10(value))))
    _plain_ticks(axes.yaxis, (1, 2, 5), trimmed)
    legend(axes)
    return figure


def _plain_ticks(axis: Axis, steps: tuple[float, ...], label: Callable[[float], str]) -> None:
    """Label a logarithmic axis without mathtext, whose parser is shared by all threads."""
    axis.set_major_locator(LogLocator(subs=steps, numticks=20))
    axis.set_major_formatter(FuncFormatter(lambda value, _: label(value)))
    axis.set_minor_formatter(NullFormatter())


def failure_load(result: Result) -> Figure:
    figure, axes = chart("radius of the section, r/R", "blade failure load (kN)", 2.7)
    failure, least = result.failure, result.loads.F_ex
    axes.plot(failure.radii, failure.forces, color=INK, marker=".", label="The formula, at each section")
    axes.axhline(least, color=INK, linestyle=":", label=f"Least by the formula, {number(least)} kN")
    axes.axhline(
        failure.hinge_force, color=BLUE, linestyle="--", label=f"Plastic hinge, {number(failure.hinge_force)} kN"
    )
    axes.set_ylim(0, 1.1 * max(*failure.forces, failure.hinge_force))
    legend(axes)
    return figure


def excitation(excitation: Excitation) -> Figure:
    """Each case on axes of its own, one above the other."""
    figure = Figure(figsize=(WIDTH, 3.9))
    figure.subplots_adjust(left=0.095, right=0.92, bottom=0.13, top=0.98, hspace=0.25)
    turns = np.linspace(0, excitation.revolutions + (0 if excitation.ramped else 1), 2000)
    panels = figure.subplots(len(excitation.cases), sharex=True, sharey=True)
    for axes, (name, case) in zip(panels, excitation.cases.items(), strict=True):
        torque = sequence(360 * turns, case.impact, excitation.blades, excitation.revolutions, excitation.ramped)
        axes.plot(turns, excitation.torque * torque, color=BLUE, linewidth=1)
        axes.text(1.01, 0.5, f"Case {name}", transform=axes.transAxes, va="center")
        axes.grid(color="0.9")
        axes.spines[["top", "right"]].set_visible(False)
    panels[-1].set(xlabel="revolutions", xlim=(0, turns[-1]), ylim=(0, None))
    figure.supylabel("ice torque (kNm)", size=10)
    return figure


def convergence(mesh: MeshSummary) -> Figure:
    """Each stress peak on its own axes, with its estimated error on each mesh that has one."""
    last, columns, count = mesh.steps[-1].peaks, 3, len(mesh.steps)
    rows = math.ceil(len(last) / columns)
    figure = Figure(figsize=(WIDTH, 1.75 * rows + 0.6))
    for place, (name, final) in enumerate(last.items()):
        row, column = divmod(place, columns)
        axes = inset(figure, (0.8 + 2.85 * column, 0.85 + 1.75 * (rows - 1 - row), 2.2, 1.2))
        axes.set_title(peak_title(name), size=9, pad=3, parse_math=False)
        band = final.stress * (final.error or 0)
        axes.axhspan(final.stress - band, final.stress + band, **_BAND)
        for at, peak in enumerate((step.peaks[name] for step in mesh.steps), 1):
            if peak.error is None:
                axes.plot(at, peak.stress, **_NO_ESTIMATE)
            else:
                axes.errorbar(at, peak.stress, peak.stress * peak.error, capsize=3, **_ESTIMATED)
        axes.set_xticks(range(1, count + 1), [f"{'mesh ' * (count <= 4)}{at}" for at in range(1, count + 1)])
        low, high = axes.get_ylim()
        axes.set(xlim=(0.5, count + 0.5), ylim=(min(low, 0.97 * final.stress), max(high, 1.03 * final.stress)))
        axes.tick_params(labelsize=8)
        axes.ticklabel_format(axis="y", useOffset=False)
        axes.spines[["top", "right"]].set_visible(False)
    key = [
        Line2D([], [], label="Peak, with its estimated error", **_ESTIMATED),
        Patch(label="Error band of the last mesh", **_BAND),
    ]
    if any(peak.error is None for step in mesh.steps for peak in step.peaks.values()):
        key.append(Line2D([], [], label="Peak with no error estimate", **_NO_ESTIMATE))
    figure.legend(handles=key, loc="lower center", ncols=3, frameon=False, fontsize=9)
    figure.supylabel("peak stress (MPa)", size=10, x=0.005)
    return figure
