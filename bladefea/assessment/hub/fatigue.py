"""Miner's sum at the notch of a hub part, for the blade's load spectrum."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from bladefea.assessment.fatigue_model import FatigueModel
from bladefea.assessment.hardware import Part, stated
from bladefea.assessment.hub.loads import Transmission
from bladefea.assessment.limits import Limit
from bladefea.assessment.notes import assumed, labelled
from bladefea.rules import guideline
from bladefea.rules.hub import fatigue as rule
from bladefea.rules.hub import stresses
from bladefea.rules.miner import TWO_SLOPES, Spectrum
from bladefea.rules.working import Sheet

CLAUSE = guideline.clause("Sec.3 [4.3], [6.2]")
BLOCKS = 1000  # so many that more would change no factor by over 0.1 %
SHOWN_CYCLES = 1e6  # the point of the S-N curve whose working is shown
_CYCLES = np.logspace(0, 20, 2001)


@dataclass(frozen=True)
class Notch:
    """A notch and its nominal stresses, which have no safety factor."""

    concentration: float
    amplitude: float
    greatest: float  # under the greatest ice load
    thickness: float
    radius: float | None  # None for a hole, to which the metal is taken as fully sensitive
    one_way: bool = False  # so that the amplitude adds to the mean
    axial: bool = False
    blades: int = 1  # whose impacts it feels
    wet: bool = False


def carrier(part: Part, at: Transmission, sheet: Sheet) -> Notch:
    def stress(moment: float) -> float:
        pressure = sheet.work(stresses.carrier_pressure, moment, part.breadth, part.diameter)
        return sheet.work(stresses.carrier_bending, pressure, part.breadth, part.thickness)

    shape = *rule.NOTCHES["groove" if part.groove else "shoulder"], part.fillet, part.thickness, part.breadth
    concentration = sheet.work(rule.concentration, stresses.CARRIER_BETA, sheet.work(rule.beam_notch, *shape))
    nominal = _nominal(stress, at.moment_amplitude, at.greatest_moment(), sheet)
    return Notch(concentration, *nominal, part.thickness, part.fillet, wet=part.wet)


def crank_pin(part: Part, at: Transmission, sheet: Sheet) -> Notch:
    alpha = sheet.work(rule.beam_notch, *rule.NOTCHES["pin"], part.fillet, part.diameter, part.height)
    concentration = sheet.work(rule.concentration, stresses.pin_beta(part.diameter, part.height), alpha)
    nominal = _nominal(
        lambda F: sheet.work(stresses.pin_bending, F, part.height, part.diameter),
        at.pin_amplitudes[0],
        at.greatest_pin_force(),
        sheet,
    )
    return Notch(concentration, *nominal, part.diameter, part.fillet)


def wall(part: Part, at: Transmission, sheet: Sheet) -> Notch:
    alpha = sheet.work(rule.beam_notch, *rule.NOTCHES["shoulder"], part.fillet, part.thickness, part.height)
    concentration = sheet.work(rule.concentration, stresses.wall_beta(part.thickness, part.height), alpha)
    sizes = part.height, part.thickness, part.diameter
    nominal = _nominal(
        lambda F: sheet.work(stresses.wall_bending, F, *sizes), at.pin_amplitudes[1], at.greatest_pin_force(), sheet
    )
    return Notch(concentration, *nominal, part.thickness, part.fillet, one_way=True)


def rod(part: Part, at: Transmission, sheet: Sheet) -> Notch:
    shouldered = (part.shoulder or 0) > part.diameter
    concentration = sheet.work(rule.shoulder_notch, part.shoulder, part.diameter, part.fillet) if shouldered else 1
    if part.hole and concentration < rule.HOLE:
        title = "Stress concentration at a radial hole (fair reading)"
        concentration = sheet.take("K_t", "", guideline.clause("Sec.3 [5.8.3]"), title, rule.HOLE)
    sizes = part.diameter, part.bore
    nominal = _nominal(
        lambda F: sheet.work(stresses.rod_stress, F, *sizes), at.pin_amplitudes[0], at.greatest_pin_force(), sheet
    )
    radius = part.fillet if shouldered else stated(at.hardware.case, "hub.rod.fillet")
    return Notch(
        concentration, *nominal, part.diameter, radius, axial=True, blades=at.given.basis.case.propeller.blades
    )


def _nominal(stress: Callable[[float], float], amplitude: float, greatest: float, sheet: Sheet) -> tuple[float, float]:
    with labelled(sheet, "Amplitude"):
        swing = stress(amplitude)
    with labelled(sheet, "Greatest ice load, with no safety factor"):
        return swing, stress(greatest)


NotchOf = Callable[[Part, Transmission, Sheet], Notch]
NOTCHES: dict[str, NotchOf] = {"carrier": carrier, "crank_pin": crank_pin, "wall": wall, "rod": rod}


def limits(notch_of: NotchOf, model: FatigueModel, part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    """The fatigue limit of a notch.

    The allowed amplitude brings Miner's sum to 1, and is at most the yield strength.
    """
    notch, may_waive = notch_of(part, at, sheet), sheet.rules.hub.waiver
    sheet.take("N", "", CLAUSE, "Cycles at the point of the S-N curve that is calculated below", SHOWN_CYCLES)
    strength(SHOWN_CYCLES, part, notch, model, sheet.work)
    curve = strength(_CYCLES, part, notch, model, lambda formula, *numbers: formula(*numbers))
    spectrum = replace(model.spectrum, cycles=model.spectrum.cycles * notch.blades)
    damage = _miner_sum(curve, spectrum)
    endured = sheet.take("σ_allowed", "MPa", CLAUSE, "Amplitude at which Miner's sum is 1", _endured(curve, damage))
    allowed = sheet.work(rule.allowed_amplitude, endured, part.yield_strength)
    local = sheet.work(rule.local_stress, notch.concentration, notch.greatest)
    bound = sheet.work(rule.waiver_stress, part.yield_strength, part.tensile_strength)
    note = (
        f"The value is the greatest nominal amplitude. K_t is {notch.concentration:.3f}. Miner's sum for"
        f" {spectrum.cycles:.3g} cycles is {damage(rule.REQUIRED * notch.amplitude):.2g}. The notch stress in ice is"
        f" {local:.0f} MPa{f'; below {bound:.0f} MPa the check is waived' * may_waive}."
    )
    waived = may_waive and local < bound
    yield Limit("amplitude", CLAUSE, notch.amplitude, allowed, required=rule.REQUIRED, waived=waived, note=note)


def weld_limits(model: FatigueModel, part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    """The fatigue limit of a weld.

    The weld's curve includes the notch, whose stress is unknown, so it is never waived.
    """
    rod, blades = Part(at.hardware, "hub.rod"), at.given.basis.case.propeller.blades
    height, slope = rule.WELDS[assumed(sheet, f"{part.table}.kind", part.kind, "other")]
    amplitude = sheet.work(stresses.rod_stress, at.pin_amplitudes[0], part.diameter, rod.bore)
    work: Callable[..., float] = sheet.work
    work(rule.weld_strength, rod.tensile_strength, height, slope, SHOWN_CYCLES)
    curve = rule.weld_strength(rod.tensile_strength, height, slope, _CYCLES)
    damage = _miner_sum(curve, replace(model.spectrum, cycles=model.spectrum.cycles * blades))
    endured = sheet.take("σ_allowed", "MPa", CLAUSE, "Amplitude at which Miner's sum is 1", _endured(curve, damage))
    allowed = sheet.work(rule.allowed_amplitude, endured, rod.yield_strength)
    yield Limit("amplitude", CLAUSE, amplitude, allowed, required=rule.REQUIRED)


def strength(cycles: Any, part: Part, notch: Notch, model: FatigueModel, work: Callable[..., Any]) -> Any:
    """The fatigue strength at an array of cycles. With a sheet's `work`, it takes one number and records the steps."""
    family, tensile, proof = rule.FAMILIES[part.family], part.tensile_strength, part.yield_strength
    mean, high = part.mean_stress + notch.amplitude * notch.one_way, family.share * tensile
    plain = work(rule.unnotched, tensile, high, work(rule.slope, tensile, high), family.knee, cycles)
    decades = work(rule.decades, cycles)
    full = work(rule.full_sensitivity, proof, notch.radius) if notch.radius else 1.0
    notched = work(rule.sensitivity, full, cycles, work(rule.insensitive_cycles, proof)), notch.concentration
    factors = (
        work(rule.mean_factor, mean, tensile),
        work(rule.size_factor, decades, notch.thickness) if family.cast else 1,
        work(rule.axial_factor, decades) if notch.axial else 1,
        work(rule.roughness_effect, decades, tensile, part.roughness),
    )
    dry = work(rule.strength, plain, *factors, *notched)
    if not notch.wet:
        return dry
    in_sea, _ = model.evaluate(notch.amplitude, notch.thickness, mean)
    return np.minimum(dry, work(rule.wet_strength, in_sea, cycles, *TWO_SLOPES, *notched))


LIMITS = {table: partial(limits, notch) for table, notch in NOTCHES.items()} | {"rod_weld": partial(weld_limits)}


def _miner_sum(curve: Any, spectrum: Spectrum) -> Callable[[float], float]:
    """Miner's sum as a function of the greatest amplitude.

    Each block counts at its highest amplitude. A block above the curve breaks the part in half a cycle.
    """
    edges = np.linspace(1, 0, (spectrum.blocks or BLOCKS) + 1)
    counts = np.diff(spectrum.exceeding(edges[1:]), prepend=0)
    blocks, strengths, lives = -np.log(edges[:-1]), -np.log(curve), np.log(_CYCLES)

    def damage(amplitude: float) -> float:
        return float(counts @ np.exp(-np.interp(blocks - np.log(amplitude), strengths, lives, left=np.log(0.5))))

    return damage


def _endured(curve: Any, damage: Callable[[float], float]) -> float:
    from scipy.optimize import brentq

    return brentq(lambda amplitude: np.log(damage(amplitude)), curve[-1], 2 * curve[0], rtol=1e-12)
