"""The figures of the conditions in open water."""

import numpy as np
from matplotlib.figure import Figure

from bladefea.flow.loading import drawn
from bladefea.flow.propeller import diagram
from bladefea.outputs.report.charts import chart, legend
from bladefea.outputs.report.drawing import BLUE, GUIDE, INK, Scale
from bladefea.outputs.report.maps import SIDES, Panel, panelled
from bladefea.outputs.report.surface import Surface
from bladefea.results.result import Result


def open_water(result: Result, surface: Surface) -> Figure:
    """The flow solution's curves for each pitch of the conditions, with a mark for each condition."""
    figure, axes = chart("advance ratio J", "coefficients and efficiency", 3.4)
    propeller, conditions = result.input["propeller"], result.conditions
    pitches = [] if propeller["ducted"] else sorted({one.pitch_change for one in conditions.values()}, key=abs)
    for change, line in zip(pitches, ("-", "--", "-."), strict=False):
        advance, thrust, torque = diagram(drawn(surface.blade), propeller["blades"], float(np.radians(change))).T
        curves = {
            "K_T": (thrust, BLUE),
            "10 K_Q": (10 * torque, INK),
            "η": (advance * thrust / torque / 2 / np.pi, GUIDE),
        }
        for name, (values, colour) in curves.items() if len(advance) else ():
            axes.plot(advance, values, line, color=colour, label=name + f", pitch {change:+g}°" * bool(change))
    for (name, one), marker in zip(conditions.items(), "osD^v<>ph*" * 2, strict=False):
        axes.plot([one.J] * 2, [one.K_T, 10 * one.K_Q], marker, color="#c2410c", mfc="none", label=f" {name[:24]}")
    axes.axhline(0, color=GUIDE, linewidth=0.6)
    legend(axes)
    for text in axes.get_legend().get_texts():  # type: ignore[union-attr]
        text.set_parse_math(False)
    return figure


def on_blade(result: Result, surface: Surface, name: str) -> Figure:
    """The pressure and the stress on both sides. The pressure's scale stops short of the narrow peak on the nose."""
    one, check = result.conditions[name], result.checks.get(f"condition.{name}")
    pressure, stress = f"{one.field}_pressure", f"{one.field}_von_mises"
    skin = surface.judged(surface.facets)
    behind_nose = skin[((surface.values("x/c") > 0.1) & (surface.values("r/R") < 0.9))[skin].all(axis=1)]
    signed = Scale("pressure minus its mean (MPa)", float(np.abs(surface.values(pressure)[behind_nose]).max()), None)
    plain = Scale("von Mises stress (MPa)", one.max_von_mises, (check and check.limit) or np.inf)
    panels = [Panel(f"Pressure, {side}", pressure, side, signed, least=side == "back") for side in SIDES]
    panels += [Panel(f"von Mises, {side}", stress, side, plain, one.location) for side in SIDES]
    return panelled(surface, panels, 4)
