"""Figures as addresses that hold their own picture. All are drawn once the page is known, on two cores if allowed."""

import base64
import struct
import zlib
from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import Any

import numpy as np
from markupsafe import Markup
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from bladefea.outputs.figures import left_out
from bladefea.outputs.notices import notify
from bladefea.outputs.second_core import results_of

DPI = 150
_PLACE = Markup("<bladefea-picture>")  # a user's text is escaped, so it cannot hold this
_APOLOGY = (
    "data:image/svg+xml;base64,"
    + base64.b64encode(
        b'<svg xmlns="http://www.w3.org/2000/svg" width="900" height="60"><text x="450" y="36" text-anchor="middle"'
        b' font-family="sans-serif" font-size="16">This figure could not be drawn.</text></svg>'
    ).decode()
)
Drawing = tuple[str, Callable[[], Figure]]  # a figure's name, and the call that builds it


class Deferred:
    """A module as the templates see it: a function that is annotated to give a Figure gives a `Drawing`."""

    def __init__(self, module: ModuleType) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._module, name)
        if getattr(found, "__annotations__", {}).get("return") not in (Figure, "Figure"):
            return found
        return lambda *args, **options: (name, partial(found, *args, **options))


class Pictures:
    def __init__(self) -> None:
        self._drawings: list[Drawing] = []

    def reserve(self, drawing: Drawing) -> Markup:
        """A mark for the page, which `fill` replaces."""
        self._drawings.append(drawing)
        return _PLACE

    def fill(self, page: bytes) -> list[bytes]:
        """The page in parts."""
        parts = page.split(_PLACE.encode())
        for i, (address, fault) in enumerate(results_of([partial(drawn, *drawing) for drawing in self._drawings])):
            parts[i] += address.encode()
            if fault:
                notify(fault)
        return parts


def drawn(name: str, build: Callable[[], Figure]) -> tuple[str, str | None]:
    """The picture's address, and what went wrong, if anything."""
    try:
        figure = build()
        figure.set_dpi(DPI)
        canvas: Any = FigureCanvasAgg(figure)  # it has no annotations
        canvas.draw()
        picture = _png(Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba()).convert("RGB"))
    except Exception as error:
        return _APOLOGY, left_out(f"The report's figure {name}", error)
    return "data:image/png;base64," + base64.b64encode(picture).decode(), None


def _png(image: Image.Image) -> bytes:
    """With unfiltered rows. Pillow tries five filters on each, which takes most of its time and saves nothing here."""
    rows = np.pad(np.asarray(image).reshape(image.height, -1), ((0, 0), (1, 0)))
    chunks = (
        b"IHDR" + struct.pack(">2I5B", *image.size, 8, 2, 0, 0, 0),  # 8 bits each of red, green and blue
        b"pHYs" + struct.pack(">2IB", *[round(DPI / 0.0254)] * 2, 1),
        b"IDAT" + zlib.compress(rows.data, 1),
        b"IEND",
    )
    framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
