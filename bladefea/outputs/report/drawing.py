"""Shared drawing code. It uses neither pyplot nor mathtext, so it needs no display and is safe in threads."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, ListedColormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.image import BboxImage
from matplotlib.lines import Line2D
from matplotlib.markers import TICKDOWN, MarkerStyle
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox, offset_copy
from numpy.typing import ArrayLike

from bladefea._types import Array
from bladefea.outputs.report.text import trimmed

WIDTH = 9.0  # inches; printed 180 mm wide, 10-point text becomes 8-point
BAR = 0.8  # inches that a colour bar takes, with its labels
INK, GUIDE, UNJUDGED, BRONZE, BLUE = "#1b1f24", "#6b7280", "#d4d4d4", "#e3c48a", "#1f5a96"
_TICK = MarkerStyle(TICKDOWN)
_ALLOWED = colormaps["YlGnBu"](np.linspace(0, 1, 256))
_EXCESS = np.linspace(to_rgba("#ff5a46"), to_rgba("#70000a"), 256)


@dataclass(frozen=True)
class Scale:
    """Colours for the values up to `peak`. Values above `limit` are red, and then take half of the scale."""

    label: str
    peak: float
    limit: float | None  # None for a signed value, whose scale runs from −peak

    @property
    def exceeded(self) -> bool:
        return self.limit is not None and self.peak > self.limit

    @property
    def marks(self) -> Array:
        """Values at equal steps along the scale, which is linear between them."""
        if self.limit is None:
            return np.array([-self.peak, self.peak])
        return np.array([0, self.limit, self.peak] if self.exceeded else [0, self.peak])

    @property
    def colour_map(self) -> Colormap:
        if self.limit is None:
            return colormaps["PuOr_r"]
        return ListedColormap(np.vstack([_ALLOWED, _EXCESS]) if self.exceeded else _ALLOWED)

    def shares(self, values: ArrayLike) -> Array:
        """How far along the scale each value lies, from 0 to 1."""
        return np.interp(np.asarray(values, dtype=float), self.marks, np.linspace(0, 1, len(self.marks)))

    def colours(self, values: ArrayLike) -> Array:
        """The colours as RGBA, from 0 to 255. NaN is grey."""
        return np.asarray(self.colour_map.with_extremes(bad=UNJUDGED)(self.shares(values), bytes=True))

    def ticks(self) -> tuple[list[float], list[str]]:
        """Places along the scale, and their labels."""
        if self.exceeded:
            values = np.interp([0, 0.5, 1, 2], range(3), self.marks)
        else:
            values = np.asarray(MaxNLocator(6, steps=[1, 2, 5]).tick_values(*self.marks))
            values = values[np.abs(values) <= self.peak]
        return self.shares(values).tolist(), [trimmed(value, 4) for value in values]

    def draw(self, figure: Figure, middle: float) -> None:
        """A colour bar at the foot of the figure, centred `middle` inches from its left."""
        width, height = 3.6, 0.12
        frame = Frame(figure, (middle - width / 2, BAR - 0.22, width, height), np.array([(0, 0), (width, height)]), 0)
        bar = BboxImage(TransformedBbox(Bbox.from_bounds(0, 0, width, height), frame.transform))
        bar.set_data([self.colour_map(np.linspace(0, 1, 512))])
        figure.add_artist(bar)
        frame.add(Line2D([0, width, width, 0, 0], [0, 0, height, height, 0], color="black", linewidth=0.8))
        places, labels = self.ticks()
        frame.add(Line2D(width * np.array(places), [0] * len(places), ls="", marker=_TICK, ms=3.5, mew=0.8, c="k"))
        for place, label in zip(places, labels, strict=True):
            frame.text(width * place, 0, label, (0, -7), ha="center", va="top")
        title = f"{self.label}; red is above the limit" if self.exceeded else self.label
        frame.text(width / 2, 0, title, (0, -21), ha="center", va="top")


def inset(figure: Figure, box: Sequence[float]) -> Axes:
    """Axes in a box given in inches. Fixed positions avoid the layout engine, which would double the time."""
    left, bottom, width, height = np.asarray(box) / np.tile(figure.get_size_inches(), 2)
    return figure.add_axes((left, bottom, width, height))


class Frame:
    """Fits points into a box given in inches, at equal scales. It is much faster to set up than Axes."""

    def __init__(self, figure: Figure, box: Sequence[float], points: Array, margin: float = 0.03) -> None:
        self._figure, (corner, size) = figure, np.reshape(box, (2, 2))
        low, high = np.array([(axis.min(), axis.max()) for axis in points.T]).T
        spare = margin * (high - low).max()
        self.low, self.high = low - spare, high + spare
        fit = Affine2D().translate(*-(self.low + self.high) / 2).scale((size / (self.high - self.low)).min())
        self.transform = fit.translate(*corner + size / 2) + figure.dpi_scale_trans

    def add(self, artist: Artist) -> None:
        artist.set_transform(self.transform)
        self._figure.add_artist(artist)

    def text(self, x: float, y: float, text: str, offset: tuple[float, float] = (0, 0), **style: Any) -> None:
        """Add text at a point. `offset` is in typographic points."""
        moved = offset_copy(self.transform, self._figure, *offset, units="points")
        self._figure.text(x, y, text, transform=moved, **style)

    def title(self, text: str, pad: float = 6) -> None:
        self.text((self.low[0] + self.high[0]) / 2, self.high[1], text, (0, pad), size=10, ha="center")
