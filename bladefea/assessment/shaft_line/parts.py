"""The demands of the peak torque on each kind of part. A safety factor is the actual value over the required one."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from bladefea.assessment.behind_blade import at_failure, failure_loads
from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.hardware import Hardware, Part, stated
from bladefea.assessment.limits import Limit, Limits, judge, least_size
from bladefea.assessment.shaft_line import forward, rolling, shafts
from bladefea.assessment.shaft_line.duty import Duty, LinePiece, cited
from bladefea.assessment.verdict import demands
from bladefea.assessment.verdict.demands import Demand
from bladefea.inputs.shaft_line.curves import limit_torque
from bladefea.rules import parts as blade_failure
from bladefea.rules.shaft_line import parts
from bladefea.rules.working import Sheet


@dataclass(frozen=True)
class _PartCheck:
    piece: LinePiece
    duty: Duty
    sheet: Sheet  # the part's own

    @property
    def part(self) -> Part:
        return Part(self.duty.hardware(self.sheet), self.piece.table)

    def peak(self, spring: str = "") -> float:
        torque = self.duty.springs[spring or self.piece.spring].Q_peak
        return self.sheet.take("Q_peak", "kNm", "5.6.3", "Peak torque", torque)

    def demand(self, topic: str, title: str, limits: Limits, suffix: str = "") -> Demand:
        name, piece = self.piece.name + suffix, self.piece
        check = judge(name, f"{piece.label}: {title}", limits, self.duty.hardware(self.sheet), self.sheet)
        return demands.checked(topic, piece.part, name, check, "peak torque")

    def rating(self, topic: str, title: str, clause: str, has: float, needs: float, suffix: str = "") -> Demand:
        """The demand on a rated torque. With no `suffix`, the required torque is proportional to Q_peak."""
        limit = Limit(title, cited(clause, self.sheet), has, needs, "kNm", True, None if suffix else has / needs)
        return self.demand(topic, title, lambda *_: [limit], suffix)


def part_demands(piece: LinePiece, duty: Duty, sheet: Sheet) -> list[Demand]:
    """The demands on one part. Its steps are recorded on `sheet`, which belongs to that part."""
    found = list(_KINDS[piece.kind](_PartCheck(piece, duty, sheet)))
    return [*found, forward.under_failure(piece, duty, sheet)] if piece.forward else found


def _shaft(at: _PartCheck) -> Iterator[Demand]:
    piece, duty = at.piece, at.duty
    static, fatigue = (
        ("shaft_torsion", "shaft_fatigue") if piece.at_propeller else ("intermediate_torsion", "intermediate_fatigue")
    )
    yield at.demand(static, "shaft, under the peak torque", partial(shafts.torsion, piece.table, at.peak()))
    in_fatigue = at.demand(fatigue, "shaft, in fatigue", partial(shafts.ice_fatigue, piece, duty), ".fatigue")
    yield replace(in_fatigue, check=in_fatigue.check and replace(in_fatigue.check, amplitude=in_fatigue.check.value))
    if duty.vibration:
        name, title = f"{piece.name}.vibration", f"{piece.label}: shaft, under the engine's vibration"
        yield demands.checked(fatigue, piece.part, name, shafts.steady_running(name, title, piece, duty, at.sheet))


def _keyless(at: _PartCheck) -> Iterator[Demand]:
    part, factors = at.part, at.sheet.rules.line
    safety, topic, clause = (
        (factors.propeller_keyless, "propeller_keyless", "6.5.1.1")
        if at.piece.at_propeller
        else (factors.keyless, "keyless", "6.5.4.1")
    )
    needed = at.sheet.work(parts.keyless, safety, at.peak(), part.friction, part.diameter, part.length)
    clause, reserve = cited(clause, at.sheet), part.pressure / needed
    limit = Limit("pressure", clause, needed, part.pressure, reserve=reserve, value_is_needed=True)
    yield at.demand(topic, "keyless fit", lambda *_: [limit])
    yield _fit_hub(at, topic, clause)


def _fit_hub(at: _PartCheck, topic: str, clause: str) -> Demand:
    """The demand on the hub of a keyless fit. A monoblock propeller is itself that hub."""
    case, piece, part = at.duty.given.basis.case, at.piece, at.part
    assert case.shaft_line
    cast = piece.at_propeller and case.propeller.pitch_control == "fixed" and not stated(case, "blade_bolts.count")
    outer = part.outer_diameter or (case.propeller.hub_diameter if cast else None)
    proof = part.yield_strength or (case.material.yield_strength if cast else None)
    if not (outer and proof):
        keys = (f"{piece.table}.{key}" for key in ("outer_diameter", "yield_strength"))
        return demands.undescribed(
            topic, "hub of a keyless fit", *keys, note=f"The hub of {piece.label} is not described."
        )
    if not part.outer_diameter:
        text = f"The hub of {piece.label} is taken as a ring of propeller.hub_diameter."
        at.sheet.assume("default", text, f"{piece.table}.outer_diameter")
    ends = next(spring.between for spring in case.shaft_line.springs if spring.name == piece.spring)
    beside_gear = any(set(ends) & set(gear.between) for gear in case.shaft_line.gears or ()) and not piece.at_propeller

    def limits(hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
        fit, own = Part(hardware, piece.table), clause
        pressure = stated(case, f"{piece.table}.greatest_pressure") or fit.pressure
        stress = sheet.work(
            parts.hub_stress, pressure if piece.at_propeller else fit.greatest_pressure, fit.diameter, outer
        )
        if fit.gear_wheel if beside_gear else stated(case, f"{piece.table}.gear_wheel"):
            share, own = min(parts.WHEEL_SHARE, stated(case, f"{piece.table}.allowed_share") or 1), "6.5.4.5"
        else:
            share = fit.allowed_share
        yield Limit("stress", cited(own, sheet), stress, sheet.work(parts.hub_limit, share, proof))

    name = f"{piece.name}.hub"
    check = judge(name, f"{piece.label}: stress in the fit's hub", limits, at.duty.hardware(at.sheet), at.sheet)
    return demands.checked("gears" if stated(case, f"{piece.table}.gear_wheel") else topic, piece.part, name, check)


def _pins(at: _PartCheck) -> Iterator[Demand]:
    part, piece, factors, peak = at.part, at.piece, at.sheet.rules.line, at.peak()
    pins = piece.kind == "pins"
    safety = (factors.propeller_pins if piece.at_propeller else factors.pins) if pins else factors.fitted_bolts
    least = at.sheet.work(parts.pin, safety, peak, part.pitch_circle, part.count, part.yield_strength)
    clause, reserve = "6.5.1.3" if pins and piece.at_propeller else "6.5.4.3", (part.diameter / least) ** 2
    limit = Limit("diameter", cited(clause, at.sheet), part.diameter, least, "m", True, reserve)
    topic = "propeller_joint" if piece.at_propeller else "flange_joint"
    found = at.demand(topic, "pins" if pins else "fitted bolts", lambda *_: [limit])
    if (
        found.check
        and pins
        and piece.at_propeller
        and part.at_propeller is None
        and 1 <= reserve < factors.pins / safety
    ):
        key = f"{piece.table}.at_propeller"
        text = (
            f"{piece.name} passes with the factor for the propeller's own pins, but not with the factor for other"
            f" pins. State {key}."
        )
        found = replace(found, check=put_in_doubt(found.check, text, key))
    yield found


def _flange(at: _PartCheck) -> Iterator[Demand]:
    part, piece, duty = at.part, at.piece, at.duty
    own = duty.pieces[part.shaft]
    peak, clause = at.peak(own.spring), cited("6.5.1.3" if piece.at_propeller else "6.5.4.3", at.sheet)

    def limits(hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
        shaft = Part(hardware, own.table)
        [least] = (limit.limit for limit in shafts.torsion(own.table, peak, hardware, sheet))
        if piece.at_propeller:
            force = failure_loads(duty.given, hardware).force
            numbers = force, duty.given.basis.blade.diameter, shaft.yield_strength, shaft.bore
            bent = sheet.work(
                blade_failure.shaft, *numbers, least_size(lambda d: blade_failure.shaft(*numbers, d) - d, shaft.bore)
            )
            needs = sheet.work(parts.propeller_flange, least, bent), sheet.work(parts.propeller_fillet, least, bent)
        else:
            needs = sheet.work(parts.flange, least), sheet.work(parts.fillet, shaft.diameter)
        for what, has, needed in zip(("thickness", "fillet"), (part.thickness, part.fillet), needs, strict=True):
            yield Limit(what, clause, has, needed, "m", least=True)

    if piece.at_propeller:
        about = "propeller_flange", piece.part, piece.name, f"{piece.label}: flange"
        yield at_failure(*about, limits, "failure force", duty.given, at.sheet, 1 / 3)
    else:
        yield at.demand("flange", "flange", limits)
    note = "The designer must show that the bolt recesses are clear of the flange's fillet."
    yield demands.not_modelled("propeller_flange" if piece.at_propeller else "flange", note, piece.part)


def _key(at: _PartCheck) -> Iterator[Demand]:
    piece, sheet = at.piece, at.sheet
    topic, clause = ("propeller_key", "6.5.1.2") if piece.at_propeller else ("key", "6.5.4.2")
    if sheet.rules.line.keys_allowed:
        text = f"{piece.name} is a key, which this rule set allows; its strength is not checked."
        sheet.warn("line.key", text, piece.table)
        lacking = demands.not_modelled(topic, "This rule set allows a key, but gives no formula for it.", piece.part)
        yield demands.listed(lacking, piece.name, f"{piece.label}: key", sheet.rules.clauses.get("6.5 factor", ""))
        return
    note = "The rule forbids a key, so the key is taken to carry no torque."
    limit = Limit("torque", sheet.rules.cite(clause), 0.0, at.peak(), "kNm", least=True, note=note)
    yield at.demand(topic, "key", lambda *_: [limit])


def _spline(at: _PartCheck) -> Iterator[Demand]:
    needs = at.sheet.work(parts.spline, at.sheet.rules.line.spline, at.peak())
    yield at.rating("spline", "spline", "6.5.4.4", at.part.max_torque, needs)
    yield demands.not_modelled(
        "spline", "The designer must show that the spline carries no thrust or bending.", "spline"
    )


def _clutch(at: _PartCheck) -> Iterator[Demand]:
    needs = at.sheet.work(parts.clutch, at.sheet.rules.line.clutch, at.peak())
    yield at.rating("clutch", "clutch", "6.5.5", at.part.static_torque, needs)
    if has := at.part.dynamic_torque:
        needs = at.sheet.work(parts.dynamic_friction, at.part.static_torque)
        yield at.rating("clutch_friction", "clutch, dynamic friction", "6.5.5", has, needs, ".dynamic")
    else:
        yield demands.undescribed("clutch_friction", "clutch's dynamic friction", f"{at.piece.table}.dynamic_torque")
    yield demands.not_modelled("clutch_emergency", "The maker must show that the clutch can be used in an emergency.")


def _coupling(at: _PartCheck) -> Iterator[Demand]:
    part, sheet, duty, peak = at.part, at.sheet, at.duty, at.peak()
    amplitude = sheet.take("Q_Amax", "kNm", "5.6.3", "Greatest torque amplitude", duty.springs[at.piece.spring].Q_Amax)
    once = sheet.work(parts.coupling, sheet.rules.line.coupling, peak)
    greatest = part.max_torque
    if part.limit_twist:
        limited = limit_torque(stated(duty.given.basis.case, at.piece.table), duty.springs[at.piece.spring].stiffness)
        greatest = min(greatest, sheet.take("T_limit", "kNm", "6.5.6", "Torque at the twist limiter", limited))
    yield at.rating("coupling", "coupling, peak torque", "6.5.6", greatest, once)
    for suffix, title, has, formula, load, cycles in (
        (".repeated", "repeated torque", part.repeated_torque, parts.repeated_torque, peak, parts.REPEATED_CYCLES),
        (".vibratory", "vibratory torque", part.vibratory_torque, parts.vibratory_torque, peak, parts.VIBRATORY_CYCLES),
        (".range", "torque range", part.torque_range, parts.torque_range, amplitude, parts.REPEATED_CYCLES),
    ):
        if cycles < duty.blades * duty.cycles:
            needs = sheet.work(formula, load, sheet.work(parts.exceeded_share, cycles, duty.blades, duty.cycles))
            yield at.rating("coupling_fatigue", f"coupling, {title}", "6.5.6", has, needs, suffix)
        else:
            note = f"The ship's life has fewer than {cycles:,.0f} ice impacts, so the rule has no requirement here."
            names = at.piece.name + suffix, f"{at.piece.label}: coupling, {title}", sheet.rules.cite("6.5.6")
            yield demands.listed(demands.not_applicable("coupling_fatigue", note), *names)


_KINDS: Mapping[str, Callable[[_PartCheck], Iterator[Demand]]] = {
    "shaft": _shaft,
    "keyless": _keyless,
    "pins": _pins,
    "fitted_bolts": _pins,
    "clamping_bolts": lambda _: iter(()),
    "rolling_bearing": lambda at: iter([rolling.bearing_life(at.piece, at.duty, at.sheet)]),
    "flange": _flange,
    "key": _key,
    "spline": _spline,
    "clutch": _clutch,
    "coupling": _coupling,
}
