"""The demands of a failing blade on the two aft bearings, and on the shafts and flange bolts forward of them."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from bladefea.assessment.behind_blade import at_failure, failure_loads, tightening_factor
from bladefea.assessment.hardware import Hardware, Part
from bladefea.assessment.limits import Limit
from bladefea.assessment.shaft_line.duty import Duty, LinePiece
from bladefea.assessment.verdict import demands
from bladefea.assessment.verdict.demands import Demand, Given
from bladefea.inputs.shaft_line.records import ShaftLine
from bladefea.rules.parts import failure_shaft_torque
from bladefea.rules.shaft_line import bending
from bladefea.rules.strength import FAILURE_RADIUS
from bladefea.rules.working import Scratch, Sheet

KEY, PART, SUFFIX = "shaft_line.aft_bearings", "aft bearings", ".failure"
BOLTS = "fitted_bolts", "clamping_bolts"
TITLES = "Aft bearing", "Second bearing"


def _line(given: Given) -> ShaftLine:
    assert given.basis.case.shaft_line
    return given.basis.case.shaft_line


def _reactions(given: Given, hardware: Hardware, sheet: Sheet) -> tuple[float, float]:
    first, *second = (forward.position - aft.position for aft, forward in pairwise(_line(given).aft_bearings or ()))
    moment = sheet.work(bending.moment, 1, failure_loads(given, hardware).force, given.basis.blade.diameter)
    held = sheet.work(bending.second_moment, moment, first, *second) if second else 0.0
    aft = sheet.work(bending.aft_reaction, moment, held, first)
    return aft, sheet.work(bending.second_reaction, aft, held, *second) if second else aft


def aft_bearings(given: Given, sheet: Sheet) -> tuple[tuple[float, ...], list[Demand]]:
    """The reactions of the two aft bearings, and the demands on them."""
    if not (bearings := _line(given).aft_bearings):
        return (), [demands.undescribed("bearings", PART, KEY)]
    reactions, found = _reactions(given, Hardware(given.basis.case, sheet.rules), sheet), []

    def limits(row: int, hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
        has, needs = bearings[row].capacity or 0, _reactions(given, hardware, Scratch(sheet.rules))[row]
        yield Limit("capacity", sheet.rules.cite("6.5.8"), has, needs, "kN", True, has / needs)

    for row, title in enumerate(TITLES):
        name, key = f"{KEY}.{row + 1}", f"{KEY}[{row + 1}].capacity"
        if bearings[row].capacity:
            found.append(at_failure("bearings", PART, name, title, partial(limits, row), "failure force", given, sheet))
        else:
            note = f"The bearing's capacity is not stated. It must carry {reactions[row]:.0f} kN."
            absent = demands.undescribed("bearings", PART, key, note=note)
            found.append(demands.listed(absent, name, title, sheet.rules.cite("6.5.8")))
    return reactions, found


def under_failure(piece: LinePiece, duty: Duty, sheet: Sheet) -> Demand:
    """The demand at blade failure on a shaft or on bolts between the aft bearing and the first gear."""
    shaft, given = piece.kind == "shaft", duty.given
    topic = "shaft_at_failure" if shaft else "flange_joint"
    if not _line(given).aft_bearings:
        note = "Forward of the aft bearing, the load from a failing blade depends on the positions of the bearings."
        return demands.undescribed(topic, PART, KEY, note=note)
    name = piece.name + SUFFIX * (piece.kind != "clamping_bolts")
    title = f"{piece.label}: {piece.kind.replace('_', ' ')}, when a blade fails"
    limits = partial(_shaft if shaft else _bolts, piece, given)
    return at_failure(topic, piece.part, name, title, limits, "failure force", given, sheet, 1 if shaft else 1 / 2)


def _loads(part: Part, given: Given, hardware: Hardware, sheet: Sheet) -> tuple[float, float]:
    """The moment and the axial force at a part."""
    line, force = _line(given), failure_loads(given, hardware).force
    share = bending.moment_share(part.position, [bearing.position for bearing in line.aft_bearings or ()])
    sheet.take("m", "", "6.5.2.1", f"Fraction of the aft bearing's moment, at {part.position:g} m", share)
    ahead = line.thrust_position is not None and part.position > line.thrust_position
    return sheet.work(bending.moment, share, force, given.basis.blade.diameter), 0 if ahead else force


def _shaft(piece: LinePiece, given: Given, hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
    """A shaft's stress at blade failure.

    UR I3 uses only bending for a propeller shaft, and adds the axial load for other shafts. The Baltic rules add the
    axial load and torsion for all.
    """
    part, blade, combined, torque = (
        Part(hardware, piece.table),
        given.basis.blade,
        sheet.rules.line.combined_stress,
        0.0,
    )
    moment, axial = _loads(part, given, hardware, sheet)
    if combined:
        angle = float(np.degrees(blade.pitch_angle(FAILURE_RADIUS)))
        torque = sheet.work(failure_shaft_torque, failure_loads(given, hardware).force, blade.diameter, angle)
    axial *= combined or not piece.at_propeller
    stress = sheet.work(bending.shaft_stress, moment, axial, torque, part.diameter, part.bore)
    reserve = part.yield_strength / stress if stress else None
    yield Limit("stress", sheet.rules.cite("6.5.2.1"), stress, part.yield_strength, reserve=reserve)


def _bolts(piece: LinePiece, given: Given, hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
    part = Part(hardware, piece.table)
    joint = part.pitch_circle, tightening_factor(part.tightening, piece.table, sheet), part.yield_strength, part.count
    moment, axial = _loads(part, given, hardware, sheet)
    least = sheet.work(bending.bolt, moment, axial, *joint)
    reserve = (part.diameter / least) ** 2 if least else None
    yield Limit("diameter", sheet.rules.cite("6.5.4.3"), part.diameter, least, "m", True, reserve)
