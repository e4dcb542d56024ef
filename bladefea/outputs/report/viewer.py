"""The data of the 3-D view, which plotly.js draws in the browser (templates/viewer.js)."""

import base64
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from markupsafe import Markup
from matplotlib.colors import to_hex
from numpy.typing import ArrayLike

from bladefea._types import Array
from bladefea.outputs.report.drawing import UNJUDGED, Scale
from bladefea.outputs.report.maps import fatigue_scale, von_mises_scale
from bladefea.outputs.report.surface import Surface
from bladefea.outputs.report.views import eye_on
from bladefea.results.result import Result


@cache
def library() -> Markup:
    from plotly.offline import get_plotlyjs

    return Markup(get_plotlyjs())


def scene(result: Result, surface: Surface) -> dict[str, Any]:
    """The skin's nodes and triangles, and the fields to choose from, the governing load case first."""
    static, nodes = result.checks["static"], np.unique(surface.facets)
    names = sorted(result.load_cases, key=lambda name: name != static.load_case)
    scale, judged = von_mises_scale(result), surface.judged(surface.facets)
    choices = {f"case{name}_von_mises": replace(scale, label=f"case {name}, {scale.label}") for name in names}
    if result.fatigue:
        choices["fatigue_utilisation"] = fatigue_scale(surface)
    return {
        "points": [_packed(axis) for axis in surface.fields.points[nodes].T],
        "places": [_packed(surface.values(name)[nodes]) for name in ("r/R", "x/c")],
        "judged": [_packed(corner) for corner in nodes.searchsorted(judged).T],
        "unjudged": [_packed(corner) for corner in nodes.searchsorted(surface.unjudged(surface.facets)).T],
        "grey": UNJUDGED,
        "eye": eye_on(surface, -1 if static.location and static.location.side == "face" else 1).tolist(),
        "fields": [_field(surface.values(name)[nodes], scale) for name, scale in choices.items()],
    }


def _packed(numbers: ArrayLike) -> str:
    """Encode as single-precision floats in base64. Decimal digits would take twenty times as long to write."""
    return base64.b64encode(np.asarray(numbers, dtype="<f4").tobytes()).decode()


def _field(values: Array, scale: Scale) -> dict[str, Any]:
    """One field of the view. The colour scale has two stops at its middle, because it may jump there."""
    stops = np.r_[np.linspace(0, 0.4999, 9), np.linspace(0.5, 1, 9)]
    return {
        "label": scale.label,
        "values": _packed(values),
        "shares": _packed(scale.shares(values)),
        "colours": [(stop, to_hex(scale.colour_map(stop))) for stop in stops.tolist()],
        "ticks": scale.ticks(),
    }
