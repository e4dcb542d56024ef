"""The report's pictures, read back by Pillow. The expected colours follow from the drawn function itself."""

import base64
import io

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from bladefea.outputs.report.drawing import Frame, Scale
from bladefea.outputs.report.pictures import DPI, drawn
from bladefea.outputs.report.shading import Shaded

SQUARE = np.array([[(0, 0), (1, 0), (1, 1)], [(0, 0), (0, 1), (1, 1)]], dtype=float)
SCALE = Scale("stress", peak=3.0, limit=1.0)


def picture(corners, values):
    """Of one inch square, with its rows from the bottom up."""

    def build():
        figure = Figure(figsize=(1, 1))
        Frame(figure, (0, 0, 1, 1), SQUARE.reshape(-1, 2), margin=0).add(Shaded(corners, values, SCALE.colours))
        return figure

    address, fault = drawn("square", build)
    assert fault is None
    image = Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2])))
    assert image.info["dpi"] == pytest.approx((DPI, DPI), abs=0.1)
    return np.asarray(image)[::-1]


def test_each_pixel_has_the_colour_of_its_own_value_so_red_begins_at_the_limit():
    x, y = np.meshgrid(*[(np.arange(DPI) + 0.5) / DPI] * 2)
    found, values = picture(SQUARE, SQUARE @ [2, 1]), 2 * x + y
    assert np.abs(found - SCALE.colours(values)[..., :3].astype(int)).max() <= 4  # one step of the colour map
    assert ((found[..., 0] > 200) & (found[..., 1] < 100))[(values > 1) & (values < 1.5)].all()


def test_a_later_triangle_hides_an_earlier_one_and_is_grey_without_values():
    found = picture(np.vstack([SQUARE, SQUARE[:1]]), np.repeat([[0.0], [0.0], [np.nan]], 3, axis=1))
    assert found[10, -10].tolist() == [0xD4] * 3
    assert found[-10, 10].tolist() == SCALE.colours(0)[:3].tolist()
