"""The figures of the shaft line. They are drawn from its stored record alone."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bladefea.outputs.report.charts import chart, legend
from bladefea.outputs.report.drawing import BLUE, BRONZE, GUIDE, INK, UNJUDGED, WIDTH, inset
from bladefea.outputs.report.text import trimmed
from bladefea.results.shaft_line import LineResponse, MassMotion
from bladefea.rules.shaft_line.torque import BAND

MOST_MODES, MOST_SPRINGS = 4, 4  # that are drawn
IN_A_ROW = 8  # masses whose names fit side by side
METHODS = {"drop": "Speed dropping", "fixed": "Fixed speed", "frequency": "Frequency domain"}
_COLOURS = (BLUE, "#c2571a", "#2f7d4f", "#7b4397")
_PLAIN: dict[str, Any] = {"parse_math": False}  # for the user's names, which may hold a $


def _layout(masses: Mapping[str, MassMotion]) -> dict[str, tuple[int, int]]:
    """Each mass's column and row. The path to the first engine is the first row, and each branch has its own row."""
    main, name = set(), next((name for name, mass in masses.items() if mass.engine), None)
    while name:
        main.add(name)
        name = masses[name].parent
    places: dict[str, tuple[int, int]] = {}

    def place(name: str, column: int, row: int) -> None:
        places[name] = column, row
        children = sorted((one for one in masses if masses[one].parent == name), key=lambda one: one not in main)
        for i, child in enumerate(children):
            place(child, column + 1, 1 + max(used for _, used in places.values()) if i else row)

    place(next(iter(masses)), 0, 0)
    return places


def _short(name: str, letters: int = 20) -> str:
    name = " ".join(name.split())
    return name if len(name) <= letters else name[: letters - 1] + "…"


def sketch(line: LineResponse) -> Figure:
    places = _layout(line.masses)
    columns, rows = (1 + max(values) for values in zip(*places.values(), strict=True))
    crowded = columns > IN_A_ROW
    pitch = min(1.75 if crowded else 1.3, 10 / rows)  # inches to a row
    figure = Figure(figsize=(WIDTH, pitch * rows + 0.1))
    axes = inset(figure, (0, 0, WIDTH, pitch * rows + 0.1))
    axes.set(xlim=(-0.6, columns - 0.4), ylim=(rows - (0.25 if crowded else 0.4), -0.35))
    axes.set_axis_off()
    referred = {name: mass.inertia * mass.ratio**2 for name, mass in line.masses.items()}
    for name, mass in line.masses.items():
        (x, y), half = places[name], 0.06 + 0.16 * (referred[name] / max(referred.values())) ** 0.25
        colour = BRONZE if mass.parent is None else BLUE if mass.engine else UNJUDGED
        width = min(0.022 * columns, 0.4)
        axes.bar(x, 2 * half, width, y - half, color=colour, edgecolor=INK, linewidth=0.8, zorder=3)
        if crowded:
            axes.text(x, y + 0.25, _short(name, 14), rotation=90, ha="center", va="top", size=7, **_PLAIN)
        else:
            label = f"{_short(name)}\n{trimmed(mass.inertia, 4)} kg m²"
            axes.text(x, y + 0.27, label, ha="center", va="top", size=8.5, **_PLAIN)
        if mass.parent is not None:
            _link(axes, line, mass, places[mass.parent], (x, y), crowded)
    return figure


def _link(
    axes: Axes, line: LineResponse, mass: MassMotion, start: tuple[int, int], end: tuple[int, int], crowded: bool
) -> None:
    """A zigzag for a spring and a dashed line for a gear, after a bend if the mass begins a branch."""
    (x, above), (_, y) = start, end
    bend = 0.0 if above == y else 0.3
    if mass.spring is None:
        assert mass.parent is not None
        label = f"gear\n× {trimmed(mass.ratio / line.masses[mass.parent].ratio, 4)}"
        across, up = [x + 1.0], [float(y)]
    else:
        label = f"{_short(mass.spring)}\n{trimmed(line.springs[mass.spring].stiffness, 4)} kNm/rad"
        across = [*(x + np.linspace(0.35, 0.65, 8) + bend / 2), x + 1]
        up = [*(y + 0.04 * np.array([0, 1, -1, 1, -1, 1, -1, 0])), y]
    bent = [x, x + 1.4 * bend, x + 1.4 * bend], [above, above + 0.8 * bend, y]
    axes.plot([*bent[0], *across], [*bent[1], *up], color=INK, linewidth=1, linestyle="-" if mass.spring else "--")
    if not crowded:
        box = {"color": "white", "pad": 0.5}
        axes.text(x + 0.5, y - 0.09, label, ha="center", va="bottom", size=7.5, color=GUIDE, bbox=box, **_PLAIN)


def campbell(line: LineResponse, bollard_rpm: float) -> Figure:
    figure, axes = chart("propeller speed (rpm)", "frequency (Hz)", 3.4)
    fastest = (1 + BAND) * line.nominal_rpm
    top = 1.12 * max(line.frequencies[0], line.orders[-1] * fastest / 60)
    band = BAND * line.nominal_rpm
    axes.axvspan(min(line.start_rpm), max(line.start_rpm), color="0.94", label="Starting speeds", zorder=0)
    axes.axvspan(bollard_rpm - band, bollard_rpm + band, color=BRONZE, alpha=0.35, linewidth=0, label="Bollard ± 20 %")
    axes.axvline(line.nominal_rpm, color=INK, linestyle=":", linewidth=1, label="Nominal speed")
    for i, frequency in enumerate(one for one in line.frequencies if one < top):
        axes.axhline(frequency, color=INK, linewidth=1, label="" if i else "Natural frequencies")
    labelled = -top
    for i, order in enumerate(line.orders):
        end = order * fastest / 60
        axes.plot(
            [0, fastest],
            [0, end],
            color=BLUE,
            linewidth=1,
            label="" if i else "Orders, per revolution\nof the propeller",
        )
        if end - labelled > 0.05 * top:
            axes.text(0.99 * fastest, labelled := end, f"{order:.4g}", color=BLUE, size=8, ha="right", va="bottom")
    crossings = (
        [one.rpm for one in line.all_resonances],
        [line.frequencies[one.mode - 1] for one in line.all_resonances],
    )
    axes.plot(*crossings, "o", color=_COLOURS[1], markersize=5, label="Resonances")
    axes.set(xlim=(0, fastest), ylim=(0, top))
    legend(axes)
    return figure


def mode_shapes(line: LineResponse) -> Figure:
    """The lowest modes, one above the other, with the masses in the order of the sketch's rows."""
    places = _layout(line.masses)
    order = {name: i for i, name in enumerate(sorted(places, key=lambda name: places[name][::-1]))}
    count, crowded = min(MOST_MODES, len(line.frequencies)), len(order) > IN_A_ROW
    foot = 1.0 if crowded else 0.35
    figure, panels = _panels(count, 0.8, foot)
    for mode, axes in enumerate(panels):
        angles = {name: mass.mode_shapes[mode] for name, mass in line.masses.items()}
        for name, mass in line.masses.items():
            if mass.parent is not None:
                ends = [order[mass.parent], order[name]], [angles[mass.parent], angles[name]]
                axes.plot(*ends, "o-" if mass.spring else "o--", color=BLUE, linewidth=1, markersize=3)
        axes.axhline(0, color=GUIDE, linewidth=0.6)
        axes.set(ylim=(-1.15, 1.15), yticks=[-1, 0, 1])
        _beside(axes, f"Mode {mode + 1}\n{trimmed(line.frequencies[mode], 4)} Hz")
    labels = [_short(name, 14) for name in order]
    panels[-1].set_xticks(range(len(order)), labels, rotation=90 * crowded, size=7 if crowded else 8.5, **_PLAIN)
    return figure


def drawn_springs(line: LineResponse) -> list[str]:
    """The governing spring, those with parts, and then those with most torque, in the case's order."""
    checked = {part.spring for part in line.parts.values()}

    def rank(name: str) -> tuple[bool, bool, float]:
        return name == line.history.spring, name in checked, line.springs[name].Q_peak * line.springs[name].ratio

    chosen = sorted(line.springs, key=rank)[-MOST_SPRINGS:]
    return [name for name in line.springs if name in chosen]


def peaks(line: LineResponse) -> Figure:
    """Each method's greatest peak over the four cases, against the starting speed."""
    names, rising = drawn_springs(line), np.argsort(line.start_rpm)
    figure, panels = _panels(len(names), 1.45 if len(names) > 1 else 2.2, 0.55)
    for axes, name in zip(panels, names, strict=True):
        spring = line.springs[name]
        for (method, label), colour in zip(METHODS.items(), _COLOURS, strict=False):
            worst = np.max([torques.peak for torques in getattr(spring, method).values()], axis=0)
            width = 1.8 if method == line.method else 1
            axes.plot(np.take(line.start_rpm, rising), worst[rising], ".-", color=colour, lw=width, ms=3, label=label)
        axes.axhline(spring.estimate, color=INK, linestyle="--", linewidth=1, label="The rule's estimate")
        axes.plot(spring.rpm, spring.Q_peak, "o", color=INK, markerfacecolor="none", ms=9, label="Design torque")
        axes.set_ylim(0, 1.15 * axes.get_ylim()[1])
        axes.text(0.01, 0.97, _short(name, 60), transform=axes.transAxes, va="top", weight="bold", **_PLAIN)
    legend(panels[0])
    panels[-1].set_xlabel("starting speed of the propeller (rpm)")
    figure.supylabel("peak torque (kNm)", size=10)
    return figure


def history(line: LineResponse) -> Figure:
    run = line.history
    figure, panels = _panels(3, 1.15, 0.55)
    series: Sequence[tuple[str, Sequence[float]]] = (
        (f"Torque in\n{_short(run.spring)}\n(kNm)", run.torque),
        ("Ice torque on the\npropeller (kNm)", run.ice_torque),
        ("Speed (rpm)", run.rpm),
    )
    for axes, (label, values), colour in zip(panels, series, (BLUE, GUIDE, INK), strict=True):
        axes.plot(run.time, values, color=colour, linewidth=0.9)
        _beside(axes, label)
    at = int(np.abs(run.torque).argmax())
    panels[0].plot(run.time[at], run.torque[at], "o", color=INK, markerfacecolor="none", markersize=9, clip_on=False)
    panels[-1].set(xlabel="time (s)", xlim=(0, run.time[-1]), ylim=(0, 1.1 * max(run.rpm)))
    return figure


def _panels(count: int, height: float, foot: float) -> tuple[Figure, list[Axes]]:
    """Gridded axes, one above the other and each `height` inches high, that share the horizontal axis."""
    whole = count * (height + 0.12) + foot
    figure = Figure(figsize=(WIDTH, whole))
    figure.subplots_adjust(0.85 / WIDTH, foot / whole, 6.9 / WIDTH, 1 - 0.1 / whole, hspace=0.12 / height)
    panels = list(figure.subplots(count, sharex=True, squeeze=False)[:, 0])
    for axes in panels:
        axes.grid(color="0.9")
        axes.spines[["top", "right"]].set_visible(False)
    return figure, panels


def _beside(axes: Axes, text: str) -> None:
    axes.text(1.02, 0.5, text, transform=axes.transAxes, va="center", **_PLAIN)
