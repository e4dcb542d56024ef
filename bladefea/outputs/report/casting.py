"""The stress in the casting's root, seen from the side of its peak and from the other."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bladefea.fe.mesh.plain import Mesh
from bladefea.outputs.report.drawing import BAR, WIDTH, Frame, Scale
from bladefea.outputs.report.painting import normals, painted
from bladefea.outputs.report.surface import QUARTERS
from bladefea.results.result import Result

SHOWN_PAST = 0.04  # r/R beyond the judged region
RISE = 0.6  # of the eye over the foot, per distance
CLOSE_UP = 0.07  # half the width of the close view, over the propeller's radius


def governing(result: Result) -> str:
    assert result.casting
    cases = result.casting.load_cases
    return max(cases, key=lambda name: cases[name].max_von_mises)


def root(result: Result, whole: bool = True) -> Figure:
    """Unless it is `whole`, the figure has only the side of the peak, and fits on the first page."""
    fields, casting, name = result._cast_fields, result.casting, governing(result)
    assert fields and casting
    peak, blade = casting.load_cases[name], result._blade
    facets = Mesh(fields.points, fields.cells, np.zeros(len(fields.points), bool)).skin()[:, QUARTERS].reshape(-1, 3)
    facets = facets[fields.data["r/R"][facets].min(axis=1) < casting.judged_to + SHOWN_PAST]
    values = np.where(fields.data["judged"], fields.data[f"case{name}_von_mises"], np.nan)
    scale = Scale("von Mises stress (MPa)", peak.max_von_mises, result.checks["static"].limit)
    angle, off = float(blade.pitch_angle(blade.fillet_end)), np.linalg.norm(fields.points - peak.point, axis=1)
    back = np.array([np.cos(angle), blade.mirror * np.sin(angle), 0])
    side = np.sign(back @ (peak.point - blade.point(blade.fillet_end, 0.5, 0)))
    near, close, far = (
        ("From the side of the peak", side, np.inf),
        ("Close to the peak", side, CLOSE_UP * blade.radius),
        ("From the other side", -side, np.inf),
    )
    figure, split = Figure(figsize=(WIDTH, BAR + (6.6 if whole else 3.0))), WIDTH / 2 - 0.5
    boxes = {close: (0.1, BAR, split - 0.1, 2.5), far if whole else near: (split + 0.2, BAR, WIDTH - split - 0.3, 2.5)}
    if whole:
        boxes[near] = 0.1, BAR + 2.9, WIDTH - 0.2, 3.4
    for (title, sign, reach), box in boxes.items():
        eye = (sign * back + [0, 0, RISE]) / np.hypot(1, RISE)
        right = np.cross([0, 0, 1], sign * back)
        points = fields.points @ np.array([right, np.cross(eye, right), eye]).T
        shown = facets[np.linalg.norm((points - points[off.argmin()])[facets, :2], axis=2).max(axis=1) < reach]
        frame = Frame(figure, box, points[np.unique(shown), :2])
        frame.title(title)
        frame.add(painted(points, shown[normals(points[shown])[:, 2] > 0], values, scale, lit=True))
        if sign == side:
            frame.add(Line2D(*points[[off.argmin()], :2].T, marker="o", ms=16, mfc="none", mec="k", mew=1.5))
    scale.draw(figure, WIDTH / 2)
    return figure
