"""The limits of a shaft: at blade failure, under the peak torque, and in fatigue from ice and from the engine."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby

import numpy as np

from bladefea._types import Mask
from bladefea.assessment.behind_blade import diameter, failure_loads
from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.hardware import Hardware, Part
from bladefea.assessment.limits import Limit, judge, least_size
from bladefea.assessment.shaft_line.duty import Duty, LinePiece, cited
from bladefea.assessment.verdict.demands import Given
from bladefea.results.records import Check
from bladefea.rules import parts as blade_failure
from bladefea.rules.shaft_line import fatigue, parts, torque
from bladefea.rules.strength import FAILURE_RADIUS
from bladefea.rules.working import Sheet


def bending(table: str, given: Given, hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
    """The limit at the aft bearing when a blade fails. The Baltic rules add the axial load and the torsion."""
    shaft, blade, force = Part(hardware, table), given.basis.blade, failure_loads(given, hardware).force
    bore, proof = shaft.bore, shaft.yield_strength
    if not sheet.rules.line.combined_stress:
        numbers = force, blade.diameter, proof, bore
        needed = partial(blade_failure.shaft, *numbers)
        least = sheet.work(blade_failure.shaft, *numbers, least_size(lambda d: needed(d) - d, bore))
        yield diameter("6.5.2.1", shaft.diameter, least, float(shaft.diameter / needed(shaft.diameter)) ** 3, sheet)
        return
    angle = float(np.degrees(blade.pitch_angle(FAILURE_RADIUS)))
    loads = force, blade.diameter, sheet.work(blade_failure.failure_shaft_torque, force, blade.diameter, angle)
    stress = sheet.work(blade_failure.shaft_stress, *loads, shaft.diameter, bore)
    least = least_size(lambda d: blade_failure.shaft_stress(*loads, d, bore) - proof, bore)
    clause = blade_failure.COMBINED_CLAUSE
    sheet.take("d_p", "m", clause, "Diameter at which the shaft's stress reaches the yield strength", least)
    yield diameter(clause, shaft.diameter, least, proof / stress, sheet)


def torsion(table: str, peak: float, hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
    shaft, factors = Part(hardware, table), sheet.rules.line
    numbers = factors.shaft_constant, factors.shaft, peak, shaft.stress_concentration, shaft.yield_strength, shaft.bore
    least = sheet.work(parts.shaft, *numbers, least_size(lambda d: parts.shaft(*numbers, d) - d, shaft.bore))
    reserve = float(shaft.diameter / parts.shaft(*numbers, shaft.diameter)) ** 3
    yield Limit("diameter", cited("6.5.2.2", sheet), shaft.diameter, least, "m", True, reserve)


def ice_fatigue(piece: LinePiece, duty: Duty, hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
    shaft, factors = Part(hardware, piece.table), sheet.rules.line
    greatest = sheet.take("Q_Amax", "kNm", "5.6.3", "Greatest torque amplitude", duty.springs[piece.spring].Q_Amax)
    cycles = sheet.work(fatigue.cycles, duty.blades, duty.cycles)
    amplitude = sheet.work(fatigue.stress_amplitude, greatest, shaft.diameter, shaft.bore)
    knee, smooth = _knee(shaft, duty.springs[piece.spring].mean, sheet)
    low = sheet.work(fatigue.low_cycle_limit, factors.low_cycle, shaft.yield_strength, shaft.tensile_strength)
    # A notch steepens the curve, which lifts its extension below 1e4 cycles. With few cycles that would be a gain.
    permitted = min(fatigue.permitted_amplitude(cycles, low, one) for one in (knee, smooth / factors.high_cycle))
    sheet.take("τ_perm", "MPa", "6.5.2.4", "Greatest amplitude of the spectrum whose Miner's sum is 1", permitted)
    yield Limit(
        "amplitude", cited("6.5.2.3", sheet), amplitude, permitted, note="Miner's sum includes only the ice load."
    )


def _knee(shaft: Part, mean_torque: float, sheet: Sheet) -> tuple[float, float]:
    """The permitted amplitude at 3 million cycles, and the strength of a smooth specimen."""
    mean = sheet.work(fatigue.mean_stress, mean_torque, shaft.diameter, shaft.bore)
    smooth = sheet.work(fatigue.specimen_strength, shaft.yield_strength)
    weakened = shaft.size_factor, mean, shaft.tensile_strength, shaft.stress_concentration
    high = sheet.work(fatigue.high_cycle_strength, smooth, *weakened)
    return sheet.work(fatigue.high_cycle_limit, sheet.rules.line.high_cycle, high), smooth


def steady_running(name: str, title: str, piece: LinePiece, duty: Duty, sheet: Sheet) -> Check:
    """Check the engine's vibration, which may last beyond 1e9 cycles at any speed that is not barred.

    If it fails only at speeds that could be barred, or that the engine may never hold, the check is inconclusive and
    asks for those speeds.
    """
    case = duty.given.basis.case
    line, nominal = case.shaft_line, case.propeller.rpm
    assert line and duty.vibration
    rpm, torques = duty.vibration.rpm, duty.vibration.torques[piece.spring]
    possible = rpm >= min(line.min_rpm or torque.IDLE_SPEED * nominal, nominal)
    for low, high in line.barred_range or ():
        possible &= (rpm <= low) | (rpm >= high)
    surely_from = torque.LAST_BARRED if line.barred_range is None else 0 if line.min_rpm else torque.LOWEST_SPEED

    def check(speeds: Mask, sheet: Sheet) -> Check:
        worst = np.where(speeds, torques, -1).argmax()
        limits = partial(_vibration, piece, duty, float(rpm[worst]), float(torques[worst]))
        return judge(name, title, limits, duty.hardware(sheet), sheet)

    found = check(possible, sheet)
    if found.status != "fail" or check(possible & (rpm >= surely_from * nominal), Sheet(sheet.rules)).status == "fail":
        return found
    assert found.safety_factor is not None
    over = possible & (torques >= torques[possible].max() * found.safety_factor)
    spans = [
        [speed for speed, _ in span]
        for too_great, span in groupby(zip(rpm, over, strict=True), lambda pair: pair[1])
        if too_great
    ]
    named = " and ".join(f"{np.floor(span[0]) - 1:g} to {np.ceil(span[-1]) + 1:g}" for span in spans)
    keys = ["shaft_line.barred_range", *["shaft_line.min_rpm"] * (line.min_rpm is None)]
    text = (
        f"{name} passes only if the engine never runs steadily at {named} rpm of the propeller, and the case does not"
        f" say whether it does. State {' or '.join(keys)}."
    )
    return put_in_doubt(found, text, *keys)


def _vibration(
    piece: LinePiece, duty: Duty, rpm: float, greatest: float, hardware: Hardware, sheet: Sheet
) -> Iterator[Limit]:
    shaft = Part(hardware, piece.table)
    sheet.take(
        "Q_vib", "kNm", "6.5.2.3", f"Greatest amplitude of the engine's steady torque, at {rpm:.1f} rpm", greatest
    )
    amplitude = sheet.work(fatigue.vibration_amplitude, greatest, shaft.diameter, shaft.bore)
    permitted = sheet.work(fatigue.lasting_limit, _knee(shaft, duty.springs[piece.spring].mean, sheet)[0])
    yield Limit(
        "amplitude", cited("6.5.2.3", sheet), amplitude, permitted, note=f"The amplitude is greatest at {rpm:.1f} rpm."
    )
