"""Finds a whole column that no real propeller has, or a file of another size.

The ranges enclose the Wageningen B and Ka series, DTMB 4119, the examples, and blades sized for each class.
"""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from bladefea.blade.sections import Section
from bladefea.inputs.cad_file import CadSource
from bladefea.inputs.case import Case
from bladefea.inputs.geometry.source import Source
from bladefea.inputs.geometry.typed import Quantities, Typed, by_name, quantities
from bladefea.inputs.oddities import Oddity, Range, outside

SECTIONS = "geometry.sections"
THICKNESS = (0.008, 0.040)  # t/D midway from root to tip
HEAVY_THICKNESS = (0.008, 0.050)  # the same for PC1, PC2 and icebreakers
ROOT_THICKNESS = 0.062  # t/D; with no more than this, a stout blade is by design, since an error thickens all of it
THICKNESS_RATIO = (0.01, 0.25)  # t/c at 0.7R
PITCH = (0.4, 2.0)  # P/D at 0.7R
CAMBER = 0.07  # f/c at 0.7R, or that of a flat face
LEAST_CAMBER = 0.002  # f/c; with less, a section is a plate
SKEW = 75.0  # degrees, from the foremost section to the aftmost
RAKE = 35.0  # degrees
TAPER, MORE_TAPER = 0.4, 0.75  # the thickness at 0.9R over the root's; and the share of it with the columns swapped
SAME_DIAMETER = 0.005  # relative
MODEL_SCALE = 4.0  # a table this many times smaller than the case is a model's


def other_diameter(case: Case, source: Source) -> tuple[list[str], list[Oddity]]:
    """An assumption if the table is at model scale, or an unusual value if it is for another propeller."""
    own, diameter = source.diameter, case.propeller.diameter
    if not own or abs(diameter / own - 1) <= SAME_DIAMETER:
        return [], []
    text = f"The geometry file has a diameter of {own:.4g} m, and is scaled to propeller.diameter, {diameter:g} m."
    if math.isclose(diameter, own / 2, rel_tol=SAME_DIAMETER):
        text += " That is the file's radius."
    odd = Oddity("geometry.scaled", "propeller.diameter", text)
    return ([text], []) if diameter > MODEL_SCALE * own else ([], [odd])


def unusual_columns(case: Case, rows: Sequence[Section], source: Source) -> Iterator[Oddity]:
    blade, columns = quantities(rows), by_name(source.columns)
    r = blade["radius"]

    def at(name: str, radius: float = 0.7) -> float:
        return float(np.interp(radius, r, blade[name]))

    def see(name: str) -> str:
        return (
            "Check the CAD file."
            if isinstance(source, CadSource)
            else f"Check the column {columns[name].heading} and its unit."
        )

    def held(name: str, what: str, value: float, usual: Range) -> Iterator[Oddity]:
        return outside(f"unusual.{name}", SECTIONS, what, value, usual, see(name))

    middle = (case.propeller.hub_diameter / case.propeller.diameter + 1) / 2
    usual = HEAVY_THICKNESS if case.ice.icebreaker or case.ice.ice_class in ("PC1", "PC2") else THICKNESS
    usual = usual if blade["thickness"][0] > ROOT_THICKNESS else (usual[0], ROOT_THICKNESS)
    if source.format != Source.format:  # in code, as in `size`, a thickness is chosen and has no unit to mistake
        yield from [
            *held("thickness", f"The thickness t/D at {middle:.2f}R", at("thickness", middle), usual),
            *held("thickness", "The ratio t/c at 0.7R", at("thickness") / at("chord"), THICKNESS_RATIO),
        ][:1]
        outer = blade["thickness"][r <= 0.9]
        if len(outer) and (grown := outer / np.minimum.accumulate(outer)).max() > 1.1:
            text = f"The blade grows {grown.max() - 1:.0%} thicker outward, to {r[grown.argmax()]:.3g}R."
            yield Oddity("unusual.thickness", SECTIONS, f"{text} {see('thickness')}")
    if {"thickness", "camber"} <= {column.name for column in source.columns}:
        yield from _swapped(blade, columns["thickness"], columns["camber"])
    yield from held("pitch", "The pitch P/D at 0.7R", at("pitch"), PITCH)
    cambers = (blade["camber"] / np.maximum(blade["chord"], 1e-9))[(r >= 0.5) & (r <= 0.95)]
    if len(cambers) and np.median(cambers) < -LEAST_CAMBER:
        text = "The sections are cambered towards the face. The back should be the convex side: check the signs."
        yield Oddity("unusual.camber", SECTIONS, text)
    elif at("camber") > 0.6 * at("thickness"):
        yield from held("camber", "The camber f/c at 0.7R", at("camber") / at("chord"), (0, CAMBER))
    yield from held("skew", "The skew's range in degrees", float(np.ptp(blade["skew"])), (0, SKEW))
    rake = math.degrees(math.atan2(at("rake", 0.9) - blade["rake"][0], (0.9 - r[0]) / 2))
    yield from held("rake", "The rake in degrees", rake, (-RAKE, RAKE))
    for text in _angles_as_lengths(blade, columns, source.diameter or case.propeller.diameter):
        yield Oddity("unusual.angle", SECTIONS, text)


def _swapped(blade: Quantities, thickness: Typed, camber: Typed) -> Iterator[Oddity]:
    """Find swapped thickness and camber columns: the blade hardly tapers, but would if they changed places."""
    r, other = blade["radius"], camber.numbers(blade)
    known = np.isfinite(other) & (r <= 0.96)
    if known.sum() < 3 or (other[known] <= 0).any():
        return
    own, swapped = (
        float(np.interp(0.9, r[known], values[known]) / values[known][0])
        for values in (blade["thickness"], thickness.meaning(other, blade))
    )
    if own > TAPER > swapped and swapped < MORE_TAPER * own:
        text = (
            f"At 0.9R the blade keeps {own:.0%} of its root's thickness, and the camber's numbers taper as a thickness"
            f" does. Are the columns {thickness.heading} and {camber.heading} swapped?"
        )
        yield Oddity("unusual.swapped", SECTIONS, text)


def _angles_as_lengths(blade: Quantities, columns: Mapping[str, Typed], diameter: float) -> Iterator[str]:
    """Find degrees under a heading in mm, which give almost no skew or rake."""
    skew, rake = (
        column.numbers(blade) if column.unit == "D" and math.isclose(column.scale * diameter, 1e-3, rel_tol=0.01) else 0
        for column in (columns["skew"], columns["rake"])
    )
    if columns["skew"].quantity == "skew" and 3 <= np.ptp(skew) <= SKEW and np.ptp(blade["skew"]) < 4:
        yield (
            f"The column {columns['skew'].heading} spans {np.ptp(skew):.3g} mm, a skew of only"
            f" {np.ptp(blade['skew']):.2g}°. If its numbers are degrees, use the heading 'skew [deg]'."
        )
    if np.ptp(rake) < 1e-6 and 1 <= (size := np.abs(rake).max()) <= RAKE:
        yield (
            f"The column {columns['rake'].heading} is {size:.3g} mm at every radius, which gives no rake. If its"
            " numbers are degrees, use the heading 'rake [deg]'."
        )
