"""The static limits of each hub part, under the greater of the blade failure load and the factored ice load."""

from collections.abc import Iterator
from dataclasses import dataclass

from bladefea.assessment.hardware import Part, stated
from bladefea.assessment.hub.joints import blade_tightening
from bladefea.assessment.hub.loads import Transmission
from bladefea.assessment.limits import Limit, least_size
from bladefea.assessment.notes import assumed, labelled
from bladefea.rules import guideline
from bladefea.rules.hub import stresses as rule
from bladefea.rules.hub.loads import servo_pressure
from bladefea.rules.working import Sheet


def _limit(
    what: str, place: str, value: float, limit: float, reserve: float | None, unit: str = "MPa", least: bool = False
) -> Limit:
    """Build a limit. `reserve` is the part's failure load over the blade's; None if blade failure is not its load."""
    return Limit(what, guideline.clause(f"Sec.3 [{place}]"), value, limit, unit, least, reserve)


@dataclass(frozen=True)
class Load:
    """One kind of load, at blade failure and in ice."""

    failure: float
    ice: float

    @property
    def design(self) -> float:
        return max(self.failure, self.ice)

    def stress(self, what: str, place: str, stress: float, limit: float) -> Limit:
        """The limit for a stress that is proportional to the design load."""
        return _limit(what, place, stress, limit, self.reserve(limit / stress))

    def reserve(self, factor: float) -> float:
        """Convert a factor on the design load to a factor on the load at blade failure."""
        return factor * self.design / self.failure


def _moment(at: Transmission) -> Load:
    return Load(at.at_root.moment, at.at_root.ice_moment)


def _pin(at: Transmission) -> Load:
    assert at.loads.pin_force and at.loads.ice_pin_force  # a Case with a mechanism has a crank
    return Load(at.loads.pin_force, at.loads.ice_pin_force)


def carrier(part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    sizes = (
        sheet.work(rule.carrier_pressure, _moment(at).design, part.breadth, part.diameter),
        part.breadth,
        part.thickness,
    )
    bending, shear = sheet.work(rule.carrier_bending, *sizes), sheet.work(rule.carrier_shear, *sizes)
    stress = sheet.work(rule.equivalent, rule.CARRIER_BETA, bending, shear)
    yield _moment(at).stress("equivalent stress", "5.2.2", stress, part.yield_strength)


def carrier_bore(part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    load = Load(at.at_root.force, at.at_root.ice_force)
    pressure = sheet.work(rule.bore_pressure, load.design, part.thickness, part.bore)
    yield load.stress("pressure", "3.5", pressure, part.yield_strength)


def cylinder(part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    servo = Part(at.hardware, "hub.servo")
    relieved, failure = servo.relief_at_actuator, servo_pressure(_pin(at).failure, servo.area)
    pressure = max(at.loads.servo_pressure or 0, servo_pressure(_pin(at).ice, servo.area), 0 if relieved else failure)
    sizes = pressure, part.diameter, part.yield_strength
    if part.height is None:
        actual = shape = 1.0
    else:

        def excess(t: float) -> float:
            return rule.cylinder_thickness(rule.dished_end(part.height, part.diameter, t), *sizes) - t

        least = least_size(excess, 1e-5 * part.diameter)
        shape = sheet.work(rule.dished_end, part.height, part.diameter, least)
        actual = rule.dished_end(part.height, part.diameter, part.thickness)
    reserve = part.thickness / rule.cylinder_thickness(actual, *sizes) * pressure / failure
    least = sheet.work(rule.cylinder_thickness, shape, *sizes)
    yield _limit("thickness", "5.3.2", part.thickness, least, None if relieved else reserve, "m", least=True)


def cylinder_bolts(part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    factors = [] if stated(at.hardware.case, "hub.cylinder_bolts.bolt_factor") else _clamped_factors(at)
    factors = factors or ([part.bolt_factor] if part.bolt_factor else list(rule.CYLINDER_BOLT_FACTORS.values()))
    load = sheet.work(rule.cylinder_bolt_load, _pin(at).design, part.count, part.diameter)
    stress = sheet.work(rule.cylinder_bolt_stress, part.prestress, max(factors), load)
    yield _limit(
        "stress", "5.3.3", stress, part.yield_strength, _pin(at).reserve(_yield_load(part, max(factors)) / load)
    )
    with labelled(sheet, "In ice"):
        in_ice = sheet.work(rule.cylinder_bolt_load, _pin(at).ice, part.count, part.diameter)
        needed = sheet.work(rule.least_prestress, min(factors), in_ice)
    yield _limit("prestress against opening in ice", "5.3.4", part.prestress, needed, None, least=True)


def _clamped_factors(at: Transmission) -> list[float]:
    """The bolt factors k for the metals of hub and cylinder. If they differ, each limit uses the worse one."""
    families = [stated(at.hardware.case, f"hub.{name}.family") for name in ("cylinder", "carrier")]
    return [rule.CYLINDER_BOLT_FACTORS["bronze" if one == "bronze" else "steel"] for one in families if one]


def _yield_load(bolts: Part, factor: float) -> float:
    """The external stress at which the bolts yield, whether the joint opens first or not."""
    return min(bolts.yield_strength, (bolts.yield_strength - bolts.prestress) / factor)


def bolts(part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    case, moment = at.hardware.case, _moment(at)
    if seat := stated(case, "hub.carrier.diameter"):
        support = sheet.work(rule.support_factor, part.pitch_circle, seat)
    else:
        support = 1.0
        text = "With no [hub.carrier], the blade bolts take the whole bending moment."
        sheet.assume("hub.no_carrier", text, "hub.carrier")
    modulus = sheet.work(rule.bolt_modulus, part.count, part.diameter, part.pitch_circle)
    load = sheet.work(rule.blade_bolt_load, moment.design, support, modulus)
    if part.prestress is None:
        stress = sheet.work(rule.tightened_bolt_stress, blade_tightening(at.hardware, sheet), load)
        yield moment.stress("stress with the tightening factor", "5.4.2", stress, part.yield_strength)
        return
    factor = part.bolt_factor or rule.BLADE_BOLT_FACTORS[at.given.basis.family]
    stress = sheet.work(rule.blade_bolt_stress, part.prestress, factor, load, part.yield_strength)
    yield _limit("stress", "5.4.2", stress, part.yield_strength, moment.reserve(_yield_load(part, factor) / load))
    with labelled(sheet, "In ice"):
        in_ice = sheet.work(rule.blade_bolt_load, moment.ice, support, modulus)
        needed = sheet.work(rule.least_prestress, factor, in_ice)
    yield _limit("prestress against opening in ice", "5.4.3", part.prestress, needed, None, least=True)


def crank_pin(part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    force, height, diameter = _pin(at).design, part.height, part.diameter
    bending, shear = sheet.work(rule.pin_bending, force, height, diameter), sheet.work(rule.pin_shear, force, diameter)
    stress = sheet.work(rule.equivalent, sheet.work(rule.pin_beta, diameter, height), bending, shear)
    yield _pin(at).stress("equivalent stress", "5.5.2", stress, part.yield_strength)
    pressure = sheet.work(rule.contact_pressure, force, height, diameter)
    yield _pin(at).stress("contact pressure", "5.5.2", pressure, part.yield_strength)


def guide_block(part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    pressure = sheet.work(rule.block_pressure, _pin(at).design, part.height, part.diameter)
    yield _pin(at).stress("pressure", "5.6.2", pressure, part.yield_strength)


def wall(part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    force, sizes = _pin(at).design, (part.thickness, part.breadth)
    bending, shear = (
        sheet.work(rule.wall_bending, force, part.height, *sizes),
        sheet.work(rule.wall_shear, force, *sizes),
    )
    stress = sheet.work(rule.equivalent, sheet.work(rule.wall_beta, part.thickness, part.height), bending, shear)
    yield _pin(at).stress("equivalent stress", "5.7.2", stress, part.yield_strength)
    pressure = sheet.work(rule.contact_pressure, force, part.height, part.breadth)
    yield _pin(at).stress("contact pressure", "5.7.2", pressure, part.yield_strength)


def rod(part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    force, bore = _pin(at).design, part.bore
    yield _pin(at).stress(
        "stress", "5.8.2", sheet.work(rule.rod_stress, force, part.diameter, bore), part.yield_strength
    )
    longest = sheet.work(rule.rod_span, rule.ROD_MODULUS, part.diameter, bore, force)
    if part.span:
        spare = (longest / part.span) ** 2
        yield _limit("force against buckling", "5.8.2", force, spare * force, _pin(at).reserve(spare), "kN")
    if part.fit_length:
        needed = sheet.work(rule.fit_pressure, force, part.diameter, part.fit_length)
        if part.fit_pressure:
            reserve = _pin(at).reserve(part.fit_pressure / needed)
            yield _limit("pressure of the shrink fit", "5.8.2", part.fit_pressure, needed, reserve, least=True)


def rod_thread(part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    load, proof = _pin(at), part.yield_strength
    stress = sheet.work(rule.rod_stress, load.design, part.diameter, at.hardware("hub.rod.bore"))
    yield load.stress("stress", "5.8.2", stress, proof)
    sheared = sheet.work(
        rule.thread_limit, sheet.work(rule.thread_share, part.diameter), proof, part.length, part.diameter
    )
    yield load.stress("stress against stripping", "5.8.2", stress, sheared)
    if part.sleeve_diameter:
        with labelled(sheet, "Sleeve"):
            stress = sheet.work(rule.rod_stress, load.design, part.sleeve_diameter, part.diameter)
        yield load.stress("stress in the sleeve", "5.8.2", stress, proof)


def rod_bolts(part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    factor = assumed(sheet, f"{part.table}.bolt_factor", part.bolt_factor, rule.ROD_BOLT_FACTOR)
    load = sheet.work(rule.rod_bolt_load, _pin(at).design, part.count, part.diameter)
    stress = sheet.work(rule.rod_bolt_stress, part.prestress, factor, load)
    yield _limit("stress", "5.8.2", stress, part.yield_strength, _pin(at).reserve(_yield_load(part, factor) / load))


def rod_weld(part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    stress = sheet.work(rule.rod_stress, _pin(at).design, part.diameter, at.hardware("hub.rod.bore"))
    yield _pin(at).stress("stress", "5.8.2", stress, at.hardware("hub.rod.yield_strength"))


def crosshead(part: Part, at: Transmission, sheet: Sheet) -> Iterator[Limit]:
    stress = sheet.work(rule.crosshead_stress, part.greatest_pressure, part.bore, part.width)
    yield _limit("stress from the fit", "5.8.2", stress, sheet.work(rule.crosshead_limit, part.yield_strength), None)
