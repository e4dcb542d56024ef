"""Triangles that are coloured pixel by pixel.

matplotlib's Gouraud shading blends the corners' colours, which frays the border of the red. It is also slower.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.artist import Artist

from bladefea._types import Array, Indices


class Shaded(Artist):
    """Triangles in their order, with `values` at their corners (triangles, 3), and `colours` for any values."""

    def __init__(
        self, corners: Array, values: Array, colours: Callable[[Array], Array], brightness: Array | None = None
    ) -> None:
        super().__init__()
        self._corners, self._values, self._colours, self._brightness = corners, values, colours, brightness

    def draw(self, renderer: Any) -> None:
        across, up = self.get_transform().transform(self._corners.reshape(-1, 2)).T.reshape(2, -1, 3)
        triangle, column, row, values = _pixels(across - 0.5, up - 0.5, self._values)
        colours = self._colours(values)
        if self._brightness is not None:
            colours[:, :3] = colours[:, :3] * self._brightness[triangle, None]
        left, bottom = column.min(), row.min()
        image = np.zeros((np.ptp(row) + 1, np.ptp(column) + 1, 1), dtype=np.uint32)
        image[row - bottom, column - left] = colours.view(np.uint32)
        renderer.draw_image(renderer.new_gc(), left, bottom, image.view(np.uint8))


def _pixels(x: Array, y: Array, values: Array) -> tuple[Indices, Indices, Indices, Array]:
    """Each point of whole x and y within each triangle: the triangle, x, y and the value there."""
    corners = np.take_along_axis(np.array([x, y, values]), y.argsort(axis=1)[None], axis=2)
    triangle, row = _between(corners[1, :, 0], corners[1, :, 2])
    low, middle, high = corners[:, triangle].transpose(2, 0, 1)
    sides = (low, high), np.where(row < middle[1], [low, middle], [middle, high])
    one, other = (start + (end - start) * ((row - start[1]) / (end[1] - start[1])) for start, end in sides)
    line, column = _between(np.minimum(one[0], other[0]), np.maximum(one[0], other[0]))
    slope = (other[2] - one[2])[line] / (other[0] - one[0])[line]
    return triangle[line], column, row[line], one[2, line] + slope * (column - one[0, line])


def _between(low: Array, high: Array) -> tuple[Indices, Indices]:
    """The whole numbers from each `low` up to its `high`: which pair each belongs to, and the number."""
    first = np.ceil(low).astype(int)
    counts = np.ceil(high).astype(int) - first
    pair = np.repeat(np.arange(len(low)), counts)
    return pair, (first - np.cumsum(counts) + counts)[pair] + np.arange(len(pair))
