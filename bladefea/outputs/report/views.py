"""The blade in space, drawn without OpenGL: its facets are painted from the farthest to the nearest."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bladefea._types import Array, Indices
from bladefea.outputs.geometry_summary import shown_radii
from bladefea.outputs.report.drawing import BAR, BRONZE, GUIDE, INK, WIDTH, Frame, Scale, inset
from bladefea.outputs.report.painting import brightness, normals, painted
from bladefea.outputs.report.surface import Surface, expanded


def mesh(surface: Surface) -> Figure:
    """The element faces from behind and from the side, and the sections on the expanded outline."""
    figure = Figure(figsize=(WIDTH, 7.2))
    for title, eye, box in (
        ("From behind: the face", (-1, 0, 0), (0.1, 3.3, 4.9, 3.6)),
        ("From starboard; forward is to the right", (0, -1, 0), (5.2, 3.3, 3.7, 3.6)),
    ):
        points = _seen(surface, np.array(eye, dtype=float))
        frame = Frame(figure, box, points[:, :2])
        frame.title(title)
        faces = surface.faces[_in_sight(points[surface.faces[:, ::2]])]
        colours = brightness(points[faces[:, ::2]])[:, None] * to_rgb(BRONZE)
        outlines: Any = points[faces, :2]  # an array is quicker than the list that is annotated
        frame.add(PolyCollection(outlines, facecolors=colours, edgecolors=INK, linewidths=0.2))
    _sections(inset(figure, (0.6, 0.05, WIDTH - 1.2, 2.85)), surface)
    return figure


def still(surface: Surface, field: str, scale: Scale) -> Figure:
    """A field on the back and on the face, each seen a little from the side and from above. A ring marks its peak."""
    figure, values = Figure(figsize=(WIDTH, BAR + 3.4)), surface.judged_values(field)
    peak = np.nanargmax(values)
    for title, sign, left in (("Back", 1, 0.1), ("Face", -1, WIDTH / 2 + 0.1)):
        points = _seen(surface, eye_on(surface, sign))
        frame = Frame(figure, (left, BAR, WIDTH / 2 - 0.2, 3.1), points[:, :2])
        frame.title(title)
        facets = surface.facets[_in_sight(points[surface.facets])]
        frame.add(painted(points, facets, values, scale, lit=True))
        if surface.values("depth")[peak] != -sign:
            for colour, width in (("white", 3.5), (INK, 1.5)):
                frame.add(Line2D(*points[[peak], :2].T, marker="o", ms=14, mfc="none", mec=colour, mew=width))
    scale.draw(figure, WIDTH / 2)
    return figure


def eye_on(surface: Surface, sign: int) -> Array:
    """The direction from the blade to an eye that sees its back (+1) or its face (−1), and a little of its edge."""
    facets = surface.side("back")
    a, b, c = surface.fields.points[facets.T]
    back = np.cross(b - a, c - a).sum(axis=0)
    back /= np.linalg.norm(back)
    eye = sign * back + 0.3 * surface.blade.mirror * np.cross(back, [0, 0, 1]) + [0, 0, 0.25]
    return eye / np.linalg.norm(eye)


def _seen(surface: Surface, eye: Array) -> Array:
    """The nodes as (right, up, towards the eye), with the spindle axis upright."""
    right = np.cross([0, 0, 1], eye)
    right /= np.linalg.norm(right)
    return surface.fields.points @ np.array([right, np.cross(eye, right), eye]).T


def _in_sight(corners: Array) -> Indices:
    """The indices of the triangles that face the viewer, the farthest first."""
    turned = np.flatnonzero(normals(corners)[:, 2] > 0)
    return turned[corners[turned, :, 2].mean(axis=1).argsort()]


def _sections(axes: Axes, surface: Surface) -> None:
    blade, x = surface.blade, (1 - np.cos(np.linspace(0, np.pi, 81))) / 2
    r = blade.hub + (blade.tip - blade.hub) * x
    outline = np.concatenate([expanded(blade, r, 0), expanded(blade, r[::-1], 1)])
    axes.plot(outline, [*r, *r[::-1]], color=GUIDE, linewidth=0.7)
    axes.plot([0, 0], [blade.hub, 1], color=GUIDE, linewidth=0.7, linestyle="-.")
    for radius in shown_radii(blade)[:-1]:
        back, face = np.array(blade.ordinates(radius, x)) / blade.radius + radius
        along = expanded(blade, radius, x)
        axes.fill_between(along, face, back, facecolor=BRONZE, edgecolor=INK, linewidth=0.5, alpha=0.8)
        axes.text(along[-1] + 0.03, radius, f"{radius:.3g}R", size=8, color=GUIDE, va="center")
    axes.set_title("Sections on the expanded outline: leading edge to the left, back upward", size=10, y=1)
    axes.set_aspect("equal")
    axes.set_axis_off()
