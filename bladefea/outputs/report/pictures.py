"""Figures as addresses that hold their own picture. Each is compressed in a thread while the next is drawn."""

import base64
import io
from concurrent.futures import Executor, Future
from typing import Any

import numpy as np
from markupsafe import Markup
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave
from numpy.typing import NDArray

DPI = 150
_PLACE = Markup("<bladefea-picture>")  # a user's text is escaped, so it cannot hold this


class Pictures:
    def __init__(self, pool: Executor) -> None:
        self._pool = pool
        self._addresses: list[Future[str]] = []

    def reserve(self, figure: Figure) -> Markup:
        """A mark for the page, which `fill` replaces."""
        figure.set_dpi(DPI)
        canvas: Any = FigureCanvasAgg(figure)  # it has no annotations
        canvas.draw()
        self._addresses.append(self._pool.submit(_address, np.array(canvas.buffer_rgba())))
        return _PLACE

    def fill(self, page: str) -> str:
        first, *parts = page.split(_PLACE)
        return first + "".join(address.result() + part for address, part in zip(self._addresses, parts, strict=True))


def _address(pixels: NDArray[np.uint8]) -> str:
    picture = io.BytesIO()
    options: Any = {"metadata": {"Software": None}, "pil_kwargs": {"compress_level": 3}}
    imsave(picture, pixels, format="png", origin="upper", dpi=DPI, **options)
    return "data:image/png;base64," + base64.b64encode(picture.getvalue()).decode()
