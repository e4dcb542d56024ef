"""UR I3's least diameters of the blade's bolts and pins."""

from collections.abc import Iterator

from bladefea.assessment.behind_blade import diameter, failure_loads, tightening_factor
from bladefea.assessment.hardware import Hardware, Part
from bladefea.assessment.limits import Limit, least_size
from bladefea.assessment.verdict.demands import Given
from bladefea.rules import parts
from bladefea.rules.working import Sheet


def blade_tightening(hardware: Hardware, sheet: Sheet) -> float:
    """The blade bolts' tightening factor α, from whichever table describes them."""
    table = "blade_bolts" if hardware.case.blade_bolts else "hub.bolts"
    return tightening_factor(hardware("hub.bolts.tightening"), table, sheet)


def blade_bolts(given: Given, hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
    bolts, propeller = Part(hardware, "hub.bolts"), given.basis.case.propeller
    joint = blade_tightening(hardware, sheet), bolts.yield_strength, bolts.count, bolts.pitch_circle
    force = failure_loads(given, hardware).force
    least = sheet.work(parts.blade_bolt, force, propeller.diameter, propeller.hub_diameter, *joint)
    yield diameter("6.4.2", bolts.diameter, least, (bolts.diameter / least) ** 2, sheet)


def fitted_pins(given: Given, hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
    pins, (torque, over) = Part(hardware, "fitted_pins"), _spindle_torque(given, hardware, sheet)
    least = sheet.work(parts.fitted_pin, torque, pins.pitch_circle, pins.count, pins.yield_strength)
    yield diameter("6.4.3", pins.diameter, least, (pins.diameter / least) ** 2 * over, sheet)


def actuating_pin(given: Given, hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
    pin, (torque, over) = Part(hardware, "hub.crank_pin"), _spindle_torque(given, hardware, sheet)
    force, height, proof = (
        sheet.work(parts.pin_force, torque, hardware("hub.crank_radius")),
        pin.height,
        pin.yield_strength,
    )
    stress = sheet.work(parts.pin_stress, force, height, pin.diameter)
    least = least_size(lambda d: parts.pin_stress(force, height, d) - proof, 0)
    sheet.take("d_pin", "m", "6.4.3", "Diameter at which the actuating pin's stress reaches the yield strength", least)
    yield diameter("6.4.3", pin.diameter, least, proof / stress * over, sheet)


def _spindle_torque(given: Given, hardware: Hardware, sheet: Sheet) -> tuple[float, float]:
    """Q_s, and its ratio to the spindle torque at blade failure."""
    failure = failure_loads(given, hardware).torque
    torque = sheet.work(parts.design_spindle_torque, given.loads.loads.Q_smax, failure)
    return torque, torque / failure
