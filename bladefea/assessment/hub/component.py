"""The demands on the hub, the blade's bolts and pins, and the pitch mechanism."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from bladefea.assessment.behind_blade import at_failure, diameter
from bladefea.assessment.hardware import Hardware, Part, stated
from bladefea.assessment.hub import fatigue, joints, static
from bladefea.assessment.hub.loads import IceOnBlade, Transmission
from bladefea.assessment.limits import Limit, judge, least_size
from bladefea.assessment.notes import labelled
from bladefea.assessment.verdict import demands
from bladefea.assessment.verdict.demands import Component, Demand, Given, Judged, Load
from bladefea.results.equipment import HubLoads
from bladefea.rules.hardware import PART_KINDS
from bladefea.rules.working import Scratch, Sheet

PartLimits = Callable[[Part, Transmission, Sheet], Iterable[Limit]]
FIXED = "The pitch is fixed."


@dataclass(frozen=True)
class Piece:
    part: str
    topic: str
    title: str
    limits: PartLimits
    load: Load = "failure torque"


# From the blade inward. A name is that of the check, less "hub.", and starts with that of the table.
PIECES = {
    "bolts": Piece("blade bolts", "blade_bolts", "Blade bolts, with prestress", static.bolts, "failure force"),
    "carrier": Piece("blade carrier", "carrier", "Blade carrier", static.carrier, "failure force"),
    "carrier.bore": Piece(
        "blade carrier", "carrier", "Bore of the blade carrier", static.carrier_bore, "failure force"
    ),
    "crank_pin": Piece("crank pin", "mechanism", "Crank pin", static.crank_pin),
    "guide_block": Piece("guide block", "mechanism", "Guide block", static.guide_block),
    "wall": Piece("slot wall", "mechanism", "Slot wall", static.wall),
    "rod": Piece("push-pull rod", "mechanism", "Push-pull rod", static.rod),
    "rod_thread": Piece("rod thread", "mechanism", "Thread of the rod", static.rod_thread),
    "rod_bolts": Piece("rod bolts", "mechanism", "Bolts of the rod", static.rod_bolts),
    "rod_weld": Piece("rod weld", "mechanism", "Weld of the rod", static.rod_weld),
    "crosshead": Piece("crosshead fit", "mechanism", "Crosshead, under its shrink fit", static.crosshead),
    "cylinder_bolts": Piece("cylinder bolts", "servo", "Bolts of the servo cylinder", static.cylinder_bolts),
    "cylinder": Piece("servo cylinder", "servo", "Servo cylinder", static.cylinder),
}


@dataclass(frozen=True)
class Joint:
    """A part for which UR I3 gives a least diameter. Its check has the same name as its table."""

    part: str
    topic: str
    title: str
    clause: str
    limits: Callable[[Given, Hardware, Sheet], Iterable[Limit]]
    load: Load = "failure torque"
    piece: str = ""  # that sizes it under DNV's guideline


JOINTS = {
    "blade_bolts": Joint(
        "blade bolts", "blade_bolts", "Blade bolts", "6.4.2", joints.blade_bolts, "failure force", "bolts"
    ),
    "fitted_pins": Joint("fitted pins", "fitted_pins", "Fitted pins", "6.4.3", joints.fitted_pins),
    "actuating_pin": Joint("crank pin", "mechanism", "Actuating pin", "6.4.3", joints.actuating_pin, piece="crank_pin"),
}


def hub_loads(given: Given, sheet: Sheet) -> HubLoads | None:
    """The loads on the hub; None if the case has no [hub]."""
    return _Hub(given, sheet).listed_loads() if given.basis.case.hub else None


def _judge(given: Given, sheet: Sheet) -> Judged:
    hub, case = _Hub(given, sheet), given.basis.case
    loads = None
    if case.hub or (sheet.rules.hub.by_guideline and (case.blade_bolts or case.actuating_pin)):
        loads = hub.listed_loads()
    found = *hub.joints(), *hub.pieces(), *hub.notches(), *hub.whole(loads)
    return Judged(found, {"hub": loads if case.hub else None})


HUB = Component(("hub", *JOINTS), _judge)


class _Hub:
    def __init__(self, given: Given, sheet: Sheet) -> None:
        self._given, self._sheet, self._case, self._ice = given, sheet, given.basis.case, IceOnBlade.of(given)
        self._fixed = self._case.propeller.pitch_control == "fixed"
        self._listed = Transmission(given, self._ice, Hardware(self._case, sheet.rules), sheet)

    def listed_loads(self) -> HubLoads:
        loads = self._listed.loads
        self._listed.hardware.note_unstated(self._sheet)
        return loads

    def joints(self) -> Iterator[Demand]:
        for name, joint in JOINTS.items():
            if not self._describes(joint.part):
                lacking = demands.undescribed(joint.topic, joint.part, name)
                if self._fixed and joint.load == "failure torque":
                    lacking = demands.not_applicable(joint.topic, FIXED)
                yield demands.listed(lacking, name, joint.title, self._sheet.rules.cite(joint.clause))
                continue
            # No diameter of UR I3's grows faster than the square root of its load. The guideline's pin may keep pace.
            limits, power = partial(joint.limits, self._given), 1 / 2
            if joint.piece and self._sheet.rules.hub.by_guideline:
                limits, power = partial(self._least_diameter, joint.piece), 1
            yield at_failure(
                joint.topic, joint.part, name, joint.title, limits, joint.load, self._given, self._sheet, power
            )

    def pieces(self) -> Iterator[Demand]:
        for name, piece in PIECES.items():
            if self._case.hub and self._describes(piece.part) and (name != "crosshead" or self._case.hub.crosshead):
                limits = partial(self._limits, name.partition(".")[0], piece.limits)
                with labelled(self._sheet, piece.title):
                    about = piece.topic, piece.part, f"hub.{name}", piece.title
                    demand = at_failure(*about, limits, piece.load, self._given, self._sheet)
                yield demand
            elif name != "bolts":  # for which UR I3's formula is enough
                yield self._lacking(piece.topic, piece.part, name.partition(".")[0])

    def notches(self) -> Iterator[Demand]:
        model, sheet = self._given.fatigue, self._sheet
        for table, own in fatigue.LIMITS.items():
            piece, name = PIECES[table], f"hub.{table}.fatigue"
            topic, title = f"{piece.topic}_fatigue", f"{piece.title}, fatigue"
            if not (self._case.hub and self._describes(piece.part)):
                yield self._lacking(topic, piece.part, table)
            elif model is None:
                lacking = demands.not_modelled(topic, "This rule set gives no number of ice impacts.")
                yield demands.listed(lacking, name, title, fatigue.CLAUSE)
            else:
                _ = self._listed.moment_amplitude if table == "carrier" else self._listed.pin_amplitudes  # its working
                limits = partial(self._limits, table, partial(own, model))
                with labelled(sheet, title):
                    check = judge(name, title, limits, self._listed.hardware, sheet)
                yield demands.checked(topic, piece.part, name, replace(check, amplitude=check.value))

    def whole(self, loads: HubLoads | None) -> Iterator[Demand]:
        if not (self._case.hub and loads):
            yield from (demands.undescribed(topic, "hub", "hub") for topic in ("hub_loads", "hub_body"))
            return
        yield demands.load_given("hub_loads", f"Moment {loads.moment:.1f} kNm at blade failure.")
        yield demands.not_modelled(
            "hub_body", "The maker must check the hub's body and the fatigue of the bolts.", "hub"
        )
        if loads.servo_pressure:
            yield demands.load_given("servo", f"Design pressure {loads.servo_pressure:.2f} MPa.")

    def _describes(self, part: str) -> bool:
        return any(stated(self._case, table) for table in PART_KINDS[part].described_by)

    def _lacking(self, topic: str, part: str, table: str) -> Demand:
        if self._fixed:
            return demands.not_applicable(topic, FIXED)
        if (whole := PART_KINDS[part].within) != "hub" and not self._describes(whole):
            part, table = whole, "rod"
        return demands.undescribed(topic, part, f"hub.{table}" if self._case.hub else "hub")

    def _path(self, hardware: Hardware) -> Transmission:
        """The loads for one trial. Their steps are not recorded, because the sheet already has them."""
        return Transmission(self._given, self._ice, hardware, Scratch(self._sheet.rules))

    def _limits(self, table: str, limits: PartLimits, hardware: Hardware, sheet: Sheet) -> Iterable[Limit]:
        return limits(Part(hardware, f"hub.{table}"), self._path(hardware), sheet)

    def _least_diameter(self, table: str, hardware: Hardware, sheet: Sheet) -> Iterable[Limit]:
        """The diameter at which the part just meets all the guideline's limits."""
        piece, path, scratch = PIECES[table], self._path(hardware), Scratch(sheet.rules)
        part = Part(hardware, f"hub.{table}")
        own = list(piece.limits(part, path, scratch if self._case.hub else sheet))

        def excess(size: float) -> float:
            return 1 - min(one.margin for one in piece.limits(Part(hardware, part.table, diameter=size), path, scratch))

        clause = min(own, key=lambda limit: limit.margin).clause
        title = f"{piece.title}. Least diameter that meets all these limits (fair reading)"
        least = sheet.take("d_least", "m", clause, title, least_size(excess, 1e-6))
        yield diameter(clause, part.diameter, least, min(limit.reserve for limit in own if limit.reserve), sheet)
