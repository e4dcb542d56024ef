"""The IST standard propeller format (PROPGEOM): a radial table with total rake, then offsets over the chord."""

import re

import numpy as np

from bladefea.blade.angles import skew_induced_rake
from bladefea.blade.sections import Section, Sections
from bladefea.errors import InputError
from bladefea.inputs.geometry.checks import check_counts, checked_sections
from bladefea.inputs.geometry.lines import Line, numbers, positive, whole, words
from bladefea.inputs.geometry.source import Source, SourcedSections
from bladefea.inputs.geometry.typed import Typed
from bladefea.inputs.numerals import is_number
from bladefea.inputs.problems import gathered, refuse

# Offsets are fractions of the chord, so a tip with thickness but no chord is written with this c/D.
TOKEN_CHORD = 1e-9
COLUMNS = (
    Typed("total rake", "rake/D"),
    Typed("thickness", "t/c", "c"),
    Typed("offsets", "ordinates/c", "c"),
    Typed("camber", "f/c", "c"),
)


def is_ist(lines: list[Line]) -> bool:
    return any(text.strip(' \t";,').upper().startswith("PROPGEOM") for _, text in lines[:20])


def read_ist(lines: list[Line]) -> Sections:
    filled = [line for line in lines if line[1].strip(" \t;,")[:1] not in ("", "#", "!")]
    # The name and the comment may be empty, so the counts are sought: two values, under a line of four.
    widths = [sum(map(is_number, words(re.split("[!#]", text)[0]))) for _, text in filled[:8]]
    counts = next((i for i in range(2, len(widths)) if widths[i - 1 : i + 1] == [4, 2]), 0)
    if not counts:
        raise InputError(
            "the IST header is incomplete; allowed: PROPGEOM, a name, a comment, a line of diameter, hub diameter,"
            " blades and area ratio, and a line with the numbers of radii and of stations"
        )
    header = filled[counts - 1]
    diameter, hub, blades, area_ratio = numbers(header, "diameter hub_diameter blades area_ratio")
    radii, stations = map(int, numbers(filled[counts], "radii stations"))
    check_counts(radii, stations)
    body = filled[counts + 1 :]
    if len(body) != radii * (1 + stations):
        raise InputError(
            f"line {filled[counts][0]}: {radii} radii of {stations} stations need {radii * (1 + stations)} more"
            f" lines, and there are {len(body)}"
        )
    problems: list[str] = []
    values = []
    for i, line in enumerate(body):
        with gathered(problems):
            values.append(numbers(line, "r/R c/D P/D rake/D skew t/c f/c" if i < radii else "x/c back/c face/c"))
    refuse(problems)
    rows, warnings = [], []
    for i, line in enumerate(body[:radii]):
        radius, chord, pitch, rake, skew, thickness, _ = values[i]
        x, back, face = np.array(values[radii + i * stations : radii + (i + 1) * stations]).T
        if chord > 0 and abs((back - face).max() - thickness) > 0.03 * thickness:
            warnings.append(
                f"Line {line[0]} of the IST file has t/c = {thickness:g}, but its offsets give"
                f" {(back - face).max():.4g}. The offsets are used."
            )
        ordinates = tuple(x), tuple(back * chord), tuple(face * chord)
        rake -= skew_induced_rake(skew, pitch)
        rows.append(Section(radius, 0 if chord == TOKEN_CHORD else chord, pitch, skew, rake, *ordinates))
    source = Source(
        format="IST file",
        hub=hub / positive(header, "diameter", diameter),
        blades=whole(header, "blades", blades),
        area_ratio=area_ratio,
        warnings=tuple(warnings),
        diameter=diameter,
        columns=COLUMNS,
    )
    return checked_sections(SourcedSections(tuple(rows), source), [f"line {number}" for number, _ in body[:radii]])
