"""The Propeller Free Format (PFF), in mm: captions that start with *, each with its values under it."""

import re
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from bladefea._types import Array
from bladefea.blade.angles import skew_angle
from bladefea.blade.forms import greatest_camber, greatest_thickness
from bladefea.blade.sections import Section, Sections
from bladefea.errors import InputError
from bladefea.inputs.geometry.checks import check_counts, checked_sections
from bladefea.inputs.geometry.lines import Line, numbers, positive, whole
from bladefea.inputs.geometry.source import Source, SourcedSections
from bladefea.inputs.geometry.typed import Typed
from bladefea.inputs.keys import plain
from bladefea.inputs.problems import refuse

# The values that are read, each with the other names that writers give it.
_NEEDED = {
    "PropDiameter": "",
    "No.Radii": "",
    "r/R": "",
    "CordLength": "ChordLength",
    "Pitch": "",
    "DistLeaEdge": "",
    "MaxCamber": "",
    "MaxThick": "",
    "Rake": "",
    "CS": "Station",
    "Y-SS": "Dist.SucS",
    "Y-PS": "Dist.PressS",
}
_OPTIONAL = dict.fromkeys(("HubDiameter", "ExpArRatio", "No.Blades", "r", "Aufdick", "RueckLageF"), "")
_OPTIONAL |= {"Dir.of.Rot.": "Orientation"}
_NAMES = {plain(word): name for name, other in (_NEEDED | _OPTIONAL).items() for word in (name, other) if word}
_OFFSETS = ("CS", "Y-SS", "Y-PS")
_AT_A_RADIUS = ("r/R", "r", "CordLength", "Pitch", "DistLeaEdge", "MaxCamber", "MaxThick", "Rake", *_OFFSETS)
_COLUMNS = {
    "chord": "CordLength",
    "pitch": "Pitch",
    "leading edge": "DistLeaEdge",
    "rake": "Rake",
    "offsets": "Y-SS and Y-PS",
}
ROUNDING = 0.011  # mm
OVERHANG = 0.01  # of the chord, by which a cambered nose may stand ahead of its mean line's end

Values = dict[str, list[tuple[Line, list[float]]]]  # by name, for each caption that has it: its first line, its column


@dataclass(frozen=True)
class _Block:
    """One radius: its section with the two ordinate columns as typed, and the stated thickness and camber."""

    line: int
    section: Section
    thickness: float
    camber: float


def is_pff(lines: list[Line]) -> bool:
    return any(text.lstrip().startswith("*") and plain(text).startswith("propdiameter") for _, text in lines)


def read_pff(lines: list[Line]) -> Sections:
    found = _by_name(lines)
    refuse([f"no caption has {name}; allowed: {' '.join(_NEEDED)}" for name in _NEEDED if name not in found])
    head = {name: (each[0][0], each[0][1][0]) for name, each in found.items()}
    diameter, (counts, radii) = (
        positive(head["PropDiameter"][0], "PropDiameter", head["PropDiameter"][1]),
        head["No.Radii"],
    )
    check_counts(radii, max(len(column) for _, column in found["CS"]))
    given = [name for name in _AT_A_RADIUS if name in found]
    if there := [f"{len(found[name])} of {name}" for name in given if len(found[name]) != radii]:
        raise InputError(f"line {counts[0]}: No.Radii = {radii:g}, but there are {', '.join(there)}; allowed: as many")
    blocks = [_block({name: found[name][i] for name in given}, diameter) for i in range(int(radii))]
    extras = any(any(column) for name in ("Aufdick", "RueckLageF") for _, column in found.get(name, ()))
    stated = {name: value for name, (_, value) in head.items()}
    source = Source(
        format="PFF file",
        hub=stated.get("HubDiameter", 0) / diameter or None,
        blades=whole(head["No.Blades"][0], "No.Blades", stated["No.Blades"]) if "No.Blades" in head else None,
        area_ratio=stated.get("ExpArRatio"),
        hand=("right" if stated["Dir.of.Rot."] == 1 else "left") if "Dir.of.Rot." in head else None,
        warnings=("The PFF file's Aufdick and RueckLageF are not 0 throughout, and are not used.",) * extras,
        diameter=diameter / 1000,
        columns=tuple(Typed(quantity, heading, scale=1 / diameter) for quantity, heading in _COLUMNS.items()),
    )
    sections = SourcedSections(_reading(blocks, ROUNDING / diameter), source)
    return checked_sections(sections, [f"line {block.line}" for block in blocks])


def _by_name(lines: list[Line]) -> Values:
    """The values by name. Text before the first known caption, and other parts such as the boss, are skipped."""
    captions: list[tuple[Line, list[Line]]] = []
    for line in lines:
        if line[1].lstrip().startswith("*"):
            captions.append((line, []))
        elif captions and any(map(str.isdigit, line[1])) and line[1].lstrip()[0] not in "#!":
            captions[-1][1].append(line)
    found: Values = {}
    for (number, caption), under in captions:
        names = _names(caption)
        if "PropDiameter" not in (*found, *names) or not set(names) & set(_NAMES.values()):
            continue
        if not under or (len(under) > 1 and not set(names) & set(_OFFSETS)):
            raise InputError(f"line {number}: {' '.join(names)} has {len(under)} lines of values; allowed: one")
        # Some writers repeat a row to fill the block.
        rows = dict.fromkeys(tuple(numbers(line, " ".join(names))) for line in under)
        for name, column in zip(names, zip(*rows, strict=True), strict=True):
            found.setdefault(name, []).append((under[0], list(column)))
    return found


def _names(caption: str) -> list[str]:
    text = re.sub(r"(?i)\br/r\b", "rR", caption.strip().lstrip("*"))
    words = filter(plain, text.split("/") if "/" in text else text.split())
    return [_NAMES.get(plain(word), "".join(word.split())) for word in words]


def _block(found: dict[str, tuple[Line, list[float]]], diameter: float) -> _Block:
    (line, _), (radius,) = found["r/R"]
    chord, pitch, nose, camber, thickness, rake = (found[name][1][0] / diameter for name in _AT_A_RADIUS[2:8])
    if "r" in found and abs(2 * (r := found["r"][1][0]) / diameter - radius) > 0.005:
        raise InputError(f"line {line}: r = {r:g} does not fit r/R = {radius:g}; allowed: {radius * diameter / 2:g}")
    x, ss, ps = (np.array(found[name][1]) for name in _OFFSETS)
    if not len(x) == len(ss) == len(ps) >= 3:
        raise InputError(f"line {line}: r/R = {radius:g} has {len(x)} rows of offsets; allowed: 3 or more")
    if -OVERHANG < x[0] < 0:
        x, chord, nose = (x - x[0]) / (1 - x[0]), chord * (1 - x[0]), nose - chord * x[0]
    skew, shape = skew_angle(chord / 2 - nose, radius, pitch), map(tuple, (x, ss / diameter, ps / diameter))
    return _Block(line, Section(radius, chord, pitch, skew, rake, *shape), thickness, camber)


def _reading(blocks: list[_Block], rounding: float) -> tuple[Section, ...]:
    """The sections under the order and signs of the two columns that reproduce MaxThick and MaxCamber best."""
    readings = [
        tuple(_turned(block.section, swapped, back_sign, face_sign) for block in blocks)
        for swapped, back_sign, face_sign in product((False, True), (1, -1), (1, -1))
    ]
    misfits: Array = np.array(
        [[_misfit(*pair, rounding) for pair in zip(blocks, rows, strict=True)] for rows in readings]
    )
    best = int(misfits.sum(axis=1).argmin())
    if misfits[best].max() > 1:
        block = blocks[int(misfits[best].argmax())]
        raise InputError(
            f"line {block.line}: at r/R = {block.section.radius:g}, no order and sign of Y-SS and Y-PS reproduces"
            " MaxThick and MaxCamber; allowed: offsets that give both within 2 % of the thickness"
        )
    return readings[best]


def _turned(section: Section, swapped: bool, back_sign: int, face_sign: int) -> Section:
    back, face = (section.face, section.back) if swapped else (section.back, section.face)
    return replace(section, back=tuple(back_sign * y for y in back), face=tuple(face_sign * y for y in face))


def _misfit(block: _Block, section: Section, rounding: float) -> float:
    """A value above 1 means a wrong reading. Camber may be stated from the nose-tail line or the pitch line."""
    if not section.chord and not any(section.back + section.face):
        return 0.0
    middle = np.add(section.back, section.face) / 2
    camber = min(abs(value - block.camber) for value in (greatest_camber(section), middle[np.abs(middle).argmax()]))
    return max(camber, abs(greatest_thickness(section) - block.thickness)) / (0.02 * abs(block.thickness) + rounding)
