"""Figures as data URLs."""

import base64
import io
from collections.abc import Callable
from typing import Any

from matplotlib.figure import Figure

from bladefea.outputs.figures import left_out

DPI = 150
_APOLOGY = (
    b'<svg xmlns="http://www.w3.org/2000/svg" width="900" height="60"><text x="450" y="36" text-anchor="middle"'
    b' font-family="sans-serif" font-size="16">This figure could not be drawn.</text></svg>'
)


def picture(notices: list[str], build: Callable[..., Figure], *arguments: Any) -> str:
    """The figure `build(*arguments)` as a data URL. If it fails, a notice is added and the page is still written."""
    try:
        build(*arguments).savefig(file := io.BytesIO(), format="png", dpi=DPI, metadata={"Software": None})
    except Exception as error:
        notices.append(left_out(f"The report's figure {build.__name__}", error))
        return "data:image/svg+xml;base64," + base64.b64encode(_APOLOGY).decode()
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
