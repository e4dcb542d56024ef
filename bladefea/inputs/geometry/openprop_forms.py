"""The thickness forms and mean lines that OpenProp offers, under each of its names and numbers for them."""

import re
from collections import Counter
from collections.abc import Mapping

import numpy as np

from bladefea._types import Array
from bladefea.blade.forms import FORMS, Form, mean_line
from bladefea.errors import InputError
from bladefea.inputs.geometry.formed import built_in_form
from bladefea.inputs.keys import plain, shown

_THICKNESSES = {
    "NACA 65A010": "1",
    "elliptical": "2,elliptic,ellipse",
    "parabolic": "3",
    "NACA 65A010 (modified)": "4,NACA 65A010 Epps modified,NACA 65A010 mod",
    "NACA 66 (DTRC modified)": "5",
    "NACA 00xx": "6",
}
_MEAN_LINES = {
    "NACA a=0.8 (modified)": "0,NACA a=0.8 mod",
    "NACA a=0.8": "1,NACA a=0.8 v1,NACA a=0.8 v2",
    "parabolic": "2",
    "flat": "flat plate",
}


def named_form(thickness_type: str, meanline_type: str, warnings: list[str]) -> Form:
    thickness_name = _name(thickness_type, _THICKNESSES, "thickness", warnings)
    camber_name = _name(meanline_type, _MEAN_LINES, "meanline", warnings)
    x, thickness = _thickness(thickness_name)
    a08 = mean_line(x)
    cambers = {
        "NACA a=0.8": a08,
        "NACA a=0.8 (modified)": np.where(x > 0.87, 3.687 * (1 - x), a08),  # with a straight run to the trailing edge
        "parabolic": 4 * x * (1 - x),
        "flat": 0 * x,
    }
    return Form(*(tuple(values.tolist()) for values in (x, thickness / thickness.max(), cambers[camber_name])))


def _name(text: str, known: Mapping[str, str], kind: str, warnings: list[str]) -> str:
    """The most frequent form that a file names.

    A file may list a name for each radius of its input, without those radii. A number is written as a character.
    """
    spellings = {plain(word): name for name, words in known.items() for word in (name, *words.split(","))}
    listed = [word.strip() for word in re.sub("[\1-\6]", lambda code: str(ord(code[0])), text).split(",")]
    names = Counter(spellings.get(plain(word), word) for word in listed if word)
    if kind == "thickness" and built_in_form(text):
        return text
    if not names or not set(names) <= set(known):
        raise InputError(
            f"the {kind} type {shown(text)} is not known; allowed: {', '.join(known)}; or give geometry.form"
        )
    name = names.most_common(1)[0][0]
    if len(names) > 1:
        warnings.append(
            f"The OpenProp file's {kind} type changes along the radius ({', '.join(names)}), and the file does not say"
            f" where. The most frequent, {name}, is used throughout. To model each section's own shape, give offsets."
        )
    return name


def _thickness(name: str) -> tuple[Array, Array]:
    """Stations, and the thickness at them to any scale."""
    if name == "NACA 65A010 (modified)":
        # Epps's form, from OpenProp: aft of 0.4 c the plain one is stretched, cut at 95.5 % and rounded off.
        x, thickness = np.array([FORMS["naca65a"].stations[:-2], FORMS["naca65a"].thickness[:-2]])
        tail = np.array([0.925, 0.9375, 0.945, 0.95, 0.9525, 0.955]), np.array([896, 750, 662, 604, 405, 21]) / 4995
        x = np.r_[x, tail[0]]
        return np.where(x > 0.41, x / 0.955, x), np.r_[thickness, tail[1]]
    if form := built_in_form(name):
        return np.array(form.stations), np.array(form.thickness)
    x = np.array(FORMS["naca66"].stations)
    four_digit = 0.2969 * np.sqrt(x) - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1015 * x**4
    return x, {"elliptical": np.sqrt(x * (1 - x)), "parabolic": x * (1 - x), "NACA 00xx": four_digit}[name]
