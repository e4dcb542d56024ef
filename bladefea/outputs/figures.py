"""Draws figures in matplotlib's default style, whatever the user's is. A failed figure never loses a result."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, BinaryIO

from bladefea._quiet import silenced
from bladefea.outputs.staging import Stage

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@contextmanager
def own_style() -> Iterator[None]:
    """Apply the default style. Build and draw a figure inside it, because matplotlib reads its settings both times."""
    import matplotlib

    defaults: Any = {key: value for key, value in matplotlib.rcParamsDefault.items() if not key.startswith("backend")}
    defaults["text.hinting"] = "no_hinting"  # it takes a third of the time of text, and gains nothing at these sizes
    # A name may be in a script that the font lacks. The settings are global too, and `silenced` lets one thread in.
    with silenced("Glyph .* missing"), matplotlib.rc_context(defaults):
        yield


def left_out(what: str, error: Exception) -> str:
    return f"{what} could not be drawn, and is left out: {type(error).__name__}: {str(error)[:200]}"


def save_drawn(draw: Callable[[BinaryIO], object], stage: Stage, name: str) -> None:
    """Write the page or picture that `draw` gives; if it fails, add a notice.

    `draw` should import matplotlib itself, because that import may fail too.
    """
    try:
        draw(buffer := io.BytesIO())
    except Exception as error:
        stage.notices.append(left_out(name, error))
    else:
        (stage / name).write_bytes(buffer.getvalue())  # a full disk is still an error


def save_figure(build: Callable[[], "Figure"], stage: Stage, name: str) -> None:
    """Write a figure as a PNG file; if it cannot be drawn, add a notice."""

    def draw(file: BinaryIO) -> None:
        with own_style():
            build().savefig(file, format="png", dpi=110)

    save_drawn(draw, stage, name)
