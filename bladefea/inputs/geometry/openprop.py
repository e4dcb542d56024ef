"""OpenProp's *_Geometry.txt, and MPVL's before it: named section forms, and the generator line's rake."""

import math
import re
from dataclasses import replace

from bladefea.blade.forms import Form
from bladefea.blade.sections import Sections
from bladefea.errors import InputError
from bladefea.inputs.geometry.checks import check_counts, checked_sections
from bladefea.inputs.geometry.formed import formed_rows, through_form
from bladefea.inputs.geometry.lines import Line, numbers, positive, whole, words
from bladefea.inputs.geometry.openprop_forms import named_form
from bladefea.inputs.geometry.radial import Radial
from bladefea.inputs.geometry.source import Source, SourcedSections
from bladefea.inputs.geometry.typed import Typed
from bladefea.inputs.keys import plain, shown
from bladefea.inputs.problems import gathered, refuse

COLUMNS = "r/R c/D t0/c f0/c P/D skew rake/D"  # in any order; newer files have the pitch angle too
NO_CHORD = 5e-4  # c/D, below which four decimals cannot carry the thickness as t/c


def is_openprop(lines: list[Line]) -> bool:
    return any(plain(text).startswith(("meanlinetype", "thicknesstype")) for _, text in lines[:100])


def read_openprop(lines: list[Line], form: Form | None) -> Sections:
    """Read an OpenProp file. `form`, if given, replaces the form that the file names."""
    start = next((i for i, (_, text) in enumerate(lines) if plain(text).startswith("rr") and "cd" in plain(text)), None)
    if start is None:
        raise InputError(f"the OpenProp table's header is missing; allowed: {COLUMNS}")
    headings = words(lines[start][1])
    names = [word.lower().replace("o/", "0/").replace("xs/d", "rake/d") for word in headings]
    needed = COLUMNS.lower().split()
    if any(names.count(name) != 1 for name in needed):
        raise InputError(f"line {lines[start][0]}: the headings are {shown(' '.join(headings))}; allowed: {COLUMNS}")
    body = [line for line in lines[start + 1 :] if sum(map(str.isdigit, line[1])) > 4 and line[1].lstrip()[0] != "#"]
    check_counts(len(body), 3)
    rows: list[Radial] = []
    spare = [heading for heading, name in zip(headings, names, strict=True) if name not in (*needed, "pitch")]
    warnings = [f"The table's column {shown(heading)} is not used." for heading in spare]
    problems: list[str] = []
    for line in body:
        with gathered(problems):
            rows.append(_radial(line, dict(zip(names, numbers(line, " ".join(names)), strict=True)), rows, warnings))
    refuse(problems)
    diameter, hub, blades = (
        _particular(lines, name) for name in ("propellerdiameter", "propellerhubdiameter", "numberofblades")
    )
    shape = form or named_form(_named(lines, "thicknesstype"), _named(lines, "meanlinetype"), warnings)
    source = Source(
        format="OpenProp file",
        hub=hub[1] / positive(diameter[0], "the diameter", diameter[1]) if hub and diameter else None,
        blades=whole(blades[0], "the number of blades", blades[1]) if blades else None,
        assumptions=("geometry.form is used in place of the forms that the OpenProp file names.",) if form else (),
        warnings=tuple(warnings),
        diameter=diameter[1] if diameter else None,
        columns=tuple(through_form([Typed("thickness", "t0/c", "c"), Typed("camber", "f0/c", "c")], shape)),
    )
    sections = SourcedSections(formed_rows(rows, shape), source)
    return checked_sections(sections, [row.label for row in rows])


def _radial(line: Line, value: dict[str, float], before: list[Radial], warnings: list[str]) -> Radial:
    radius, chord, pitch = value["r/r"], value["c/d"], value["p/d"]
    if "pitch" in value and abs(math.degrees(math.atan2(pitch, math.pi * radius)) - value["pitch"]) > 0.5:
        raise InputError(
            f"line {line[0]}: P/D = {pitch:g} and pitch = {value['pitch']:g}° disagree; allowed: a difference of up to"
            " 0.5°"
        )
    camber, thickness = value["f0/c"] * chord, value["t0/c"] * chord
    row = Radial(f"line {line[0]}", radius, chord, pitch, value["skew"], value["rake/d"], thickness, camber)
    if chord >= NO_CHORD or value["t0/c"] < 1 or len(before) < 2:
        return row
    thickness = before[-1].thickness or 0
    warnings.append(
        f"At r/R = {radius:g} the OpenProp file has almost no chord, so t/c = {value['t0/c']:.3g} does not give the"
        f" thickness. The thickness of the section before it, {thickness:.3g} D, is used."
    )
    return replace(row, thickness=thickness)


def _particular(lines: list[Line], name: str) -> tuple[Line, float] | None:
    for number, text in lines:
        label, _, value = text.partition("=")
        if plain(label) == name:
            return (number, text), numbers((number, value.strip().rstrip("mM").replace(",", ".")), name)[0]
    return None


def _named(lines: list[Line], kind: str) -> str:
    found = (re.split("[:=]", text, maxsplit=1)[-1].strip() for _, text in lines if plain(text).startswith(kind))
    return next(found, "")
