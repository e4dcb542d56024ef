"""The demands on the shaft line, from the propeller's bolts to the engines, and its record."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from bladefea.assessment.behind_blade import at_failure, diameter, failure_loads, tightening_factor
from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.hardware import Hardware, Part
from bladefea.assessment.limits import Limit
from bladefea.assessment.shaft_line import forward, gears, response, rolling, shafts, steady, thrust
from bladefea.assessment.shaft_line.duty import Duty, LinePiece
from bladefea.assessment.shaft_line.lacking import lacking
from bladefea.assessment.shaft_line.parts import part_demands
from bladefea.assessment.shaft_line.plan import Plan, plan_line
from bladefea.assessment.verdict import demands
from bladefea.assessment.verdict.demands import Component, Demand, Given, Judged
from bladefea.inputs.misfits import at_propeller
from bladefea.inputs.shaft_line.tree import in_line, spring_ratio
from bladefea.results.shaft_line import LineResponse, PartWorking, SpringTorque
from bladefea.rules import parts
from bladefea.rules.sets import UR_I3
from bladefea.rules.working import Sheet
from bladefea.torsion.runs import TOLERANCE

BARE_SPRINGS, AFT_SHAFT = "shaft_line.springs", "shaft.torque"
# Of a part's further checks.
SUFFIXES = {
    "shaft": (".fatigue", ".vibration", forward.SUFFIX),
    "coupling": (".repeated", ".vibratory", ".range"),
    "keyless": (".hub",),
    "clutch": (".dynamic",),
    "fitted_bolts": (forward.SUFFIX,),
}
RESERVED = "shaft", "flange_bolts", thrust.NAME, BARE_SPRINGS, *(AFT_SHAFT + one for one in ("", *SUFFIXES["shaft"]))


def _judge(given: Given, sheet: Sheet) -> Judged:
    case, plan = given.basis.case, plan_line(given.basis, given.loads, sheet)
    pieces = list(_pieces(plan, given, sheet)) if plan else []
    bent = *_flange_bolts(given, pieces, sheet), *_bending(given, pieces, sheet)
    if plan is None:
        absent = (demands.undescribed(topic, "shaft line", "shaft_line") for topic in ("design_torque", thrust.NAME))
        return Judged((*bent, *absent, *lacking(case, None, ())), {"shaft_line": None})
    if case.shaft:
        pieces += _aft_shafts(plan)[:1]
    line, own = _run(plan, pieces, given, sheet)
    torques = demands.load_given("design_torque", "The peak torque is given for each spring.")
    return Judged((*bent, *own, torques, *lacking(case, plan, pieces)), {"shaft_line": line})


SHAFT_LINE = Component(("shaft_line", "shaft", "flange_bolts", "machinery"), _judge)


def _pieces(plan: Plan, given: Given, sheet: Sheet) -> Iterator[LinePiece]:
    """Yield the shaft line's parts, each with a name that no other check has."""
    line, names, straight = plan.stated, {*given.taken, *RESERVED}, in_line(plan.stated, plan.at)

    def piece(label: str, table: str, kind: str, spring: str, held: bool = False) -> LinePiece:
        name, suffixes = label, ("", *SUFFIXES.get(kind, ()))
        while names.intersection(name + suffix for suffix in suffixes):
            name = f"shaft_line.{name}"
        if name != label:
            text = f"Another check has the same name as the part {label}, so the part's check is named {name}."
            sheet.warn("line.renamed", text, f"{table}.name")
        names.update(name + suffix for suffix in suffixes)
        return LinePiece(label=label, name=name, table=table, kind=kind, spring=spring, at_propeller=held)

    for row, part in enumerate(line.parts or (), 1):
        found = piece(part.name, f"shaft_line.parts[{row}]", part.kind, part.spring, at_propeller(part, line))
        if part.at_propeller is None and found.part.startswith("propeller"):
            text = f"{part.name} is taken to be at the propeller, since its spring ends there."
            sheet.assume("line.at_propeller", text, f"{found.table}.at_propeller")
        ahead = bool(line.aft_bearings and (part.position or 0) > line.aft_bearings[0].position)
        aft = found.part == "propeller fitting" or (found.part == "propeller shaft" and not given.basis.case.shaft)
        bent = part.kind in ("shaft", *forward.BOLTS) and part.spring in straight
        yield replace(found, forward=bent and (ahead or not aft))
    for row, bearing in enumerate(line.rolling_bearings or (), 1):
        yield piece(bearing.name, f"shaft_line.rolling_bearings[{row}]", "rolling_bearing", bearing.spring)


def _aft_shafts(plan: Plan) -> list[LinePiece]:
    """The table [shaft] as a part on each spring that ends at the propeller. The driving spring comes first."""
    line = plan.stated
    own = [spring for spring in line.springs if line.propeller in spring.between]
    own.sort(key=lambda spring: spring not in plan.at[line.engines[0]].path)
    piece = partial(LinePiece, label="Aft shaft", name=AFT_SHAFT, table="shaft", kind="shaft", at_propeller=True)
    return [piece(spring=spring.name) for spring in own]


def _flange_bolts(given: Given, pieces: Sequence[LinePiece], sheet: Sheet) -> Iterator[Demand]:
    name, title = "flange_bolts", "Flange bolts"

    def limits(hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
        ring, force = Part(hardware, name), failure_loads(given, hardware).force
        joint = ring.pitch_circle, tightening_factor(ring.tightening, name, sheet), ring.yield_strength, ring.count
        least = sheet.work(parts.flange_bolt, force, given.basis.blade.diameter, *joint)
        yield diameter("6.5.1.3", ring.diameter, least, (ring.diameter / least) ** 2, sheet)

    if given.basis.case.flange_bolts:
        yield at_failure(name, "flange bolts", name, title, limits, "failure force", given, sheet, 1 / 2)
        return
    fits = {piece.kind for piece in pieces if piece.part == "propeller fitting"}
    absent = demands.undescribed(name, "flange bolts", name)
    if fits and fits <= {"keyless", "key"}:
        absent = demands.not_applicable(name, "The propeller is fitted another way.")
    yield demands.listed(absent, name, title, sheet.rules.cite("6.5.1.3"))


def _bending(given: Given, pieces: Sequence[LinePiece], sheet: Sheet) -> Iterator[Demand]:
    """The bending demands at the aft bearing: on [shaft], or else on each shaft that is at the propeller."""
    case, title, rows = given.basis.case, "Propeller shaft at the aft bearing", []

    def bent(table: str, title: str) -> Demand:
        limits = partial(shafts.bending, table, given)
        return at_failure(
            "shaft_at_failure", "propeller shaft", "shaft", title, limits, "failure force", given, sheet, 1 / 2
        )

    if case.shaft:
        yield bent("shaft", title)
        return
    if case.shaft_line:
        rows = list(zip(pieces, case.shaft_line.parts or (), strict=False))
    flanged = {row.shaft for piece, row in rows if piece.kind == "flange" and piece.at_propeller}
    aft = [
        (piece, row)
        for piece, row in rows
        if (piece.part == "propeller shaft" and not piece.forward) or piece.label in flanged
    ]
    for piece, row in aft:
        demand, key = bent(piece.table, f"{title}: {piece.label}"), f"{piece.table}.at_propeller"
        if demand.check and demand.check.status == "fail" and not (row.at_propeller or piece.label in flanged):
            text = (
                f"{piece.label} lies on the spring that ends at the propeller. If it runs in the aft bearing, it bends"
                f" when a blade fails, and then needs a diameter of {demand.check.limit:.3g} m. State {key}, or the"
                " table [shaft]."
            )
            demand = replace(demand, check=put_in_doubt(demand.check, text, key, "shaft"))
        yield demand
    if not aft:
        absent = demands.undescribed("shaft_at_failure", "propeller shaft", "shaft")
        yield demands.listed(absent, "shaft", title, sheet.rules.cite("6.5.2.1"))


def _run(plan: Plan, pieces: Sequence[LinePiece], given: Given, sheet: Sheet) -> tuple[LineResponse, list[Demand]]:
    springs = response.spring_torques(plan, sheet)
    lowest, stalls = response.lowest_speeds(plan, sheet)
    nominal = zip(plan.stated.springs, plan.steady_torques(plan.nominal_torque), strict=False)
    duty = Duty(
        given=given,
        pieces={piece.label: piece for piece in pieces if piece.table != "shaft"},
        springs=springs,
        nominal={one.name: float(own / spring_ratio(one, plan.at)) for one, own in nominal},
        blades=plan.milling.blades,
        cycles=plan.cycles,
        vibration=response.vibration(plan),
    )
    working, found = _parts(plan, pieces, duty, sheet)
    step_errors = response.step_errors(plan, sheet)
    found = [_within_step_error(demand, step_errors.get(plan.method, 0)) for demand in found]
    shown = _governing_spring(working, found, springs)
    thrust_load, bearing = thrust.thrust_bearing(given, sheet)
    meshes = tuple(gears.meshes(plan, sheet))
    reactions, supports = forward.aft_bearings(given, sheet)
    found += [*gears.gear_demands(plan, meshes, given, sheet), *supports, bearing, *_bare_springs(plan, pieces, sheet)]
    line = LineResponse(
        method=plan.method,
        Q_n=plan.nominal_torque,
        Q_emax=plan.greatest_torque,
        nominal_rpm=plan.nominal_rpm,
        thrust_bearing=thrust_load,
        frequencies=tuple(plan.frequencies.tolist()),
        orders=plan.orders,
        resonances=plan.resonances,
        higher_resonances=plan.higher_resonances,
        estimate_allowed=plan.estimate_allowed,
        start_rpm=plan.start_rpm,
        lowest_rpm=lowest,
        stalls=stalls,
        step_error=max(step_errors.values()),
        masses=response.masses(plan),
        springs=springs,
        parts=working,
        checks=tuple(demand.name for demand in found if demand.check),
        history=response.peak_history(plan, shown),
        gears=meshes,
        thrust_spectrum=rolling.thrust_spectrum(duty),
        aft_bearings=reactions,
    )
    return line, found


def _parts(
    plan: Plan, pieces: Sequence[LinePiece], duty: Duty, sheet: Sheet
) -> tuple[dict[str, PartWorking], list[Demand]]:
    working, found, unstated = {}, list[Demand](), steady.open_shares(duty.given.basis.case, plan)
    if any(key == steady.GENERATORS for key, _ in unstated.values()):
        found.append(demands.undescribed("", "generator", steady.GENERATORS))
        text = (
            f"{steady.GENERATORS} is not stated, so the reported numbers have no steady torque in a branch with no"
            f" engine. The parts of such a branch are tried with up to {steady.GREATEST_GENERATOR:.0%} of the power."
        )
        sheet.assume("usual_values", text, steady.GENERATORS)
    for piece in pieces:
        own = Sheet(sheet.rules)
        made = part_demands(piece, duty, own)
        if piece.spring in unstated:
            made = [
                steady.with_open_share(one, duty.springs[piece.spring], *unstated[piece.spring], plan) for one in made
            ]
        names = tuple(demand.name for demand in made if demand.check)
        working[piece.label] = PartWorking(kind=piece.kind, spring=piece.spring, checks=names, working=tuple(own.steps))
        found += made
        sheet.note(*own.findings)
    if any(piece.kind == "shaft" for piece in pieces):
        sheet.assume(
            "line.shaft_fatigue",
            "A shaft's fatigue strength is taken as τ_F K (1 − √3 τ_m/σ_u)/α_t, because the rule has no formula for"
            " notch, size and mean stress. Miner's sum includes only the ice load, so the engine's vibration must"
            " cause no damage of its own.",
        )
    if sheet.rules.clauses and any(demand.check and UR_I3 in demand.check.clause for demand in found):
        text = (
            "The shaft line's parts are checked by the formulas of UR I3 Rev.2, under this rule set's own ice torque."
        )
        sheet.assume("rules.borrowed", text, "ice.rules")
    return working, found


def _within_step_error(demand: Demand, error: float) -> Demand:
    """Put a check in doubt if the runs did not converge and its margin is within their remaining error."""
    check = demand.check
    if error <= TOLERANCE or not (check and check.safety_factor and abs(check.safety_factor - 1) < error):
        return demand
    text = (
        f"{demand.name} is too close to its limit to decide: the last halving of the time step still changed a peak by"
        f" {error:.1%}."
    )
    return replace(demand, check=put_in_doubt(check, text))


def _bare_springs(plan: Plan, pieces: Sequence[LinePiece], sheet: Sheet) -> Iterator[Demand]:
    twisted = {piece.spring for piece in pieces if piece.kind not in ("rolling_bearing", "clamping_bolts")}
    if bare := [one.name for one in plan.stated.springs if one.name not in twisted]:
        note = f"No part is stated on {', '.join(bare)}, so nothing is checked against the torque there."
        sheet.warn("line.bare_springs", f"shaft_line.parts: {note[0].lower()}{note[1:]}", "shaft_line.parts")
        absent = demands.undescribed("", "", "shaft_line.parts", note=note)
        yield demands.listed(
            absent, BARE_SPRINGS, "Springs of the shaft line with no part", sheet.rules.cite("6.5 general")
        )


def _governing_spring(
    working: Mapping[str, PartWorking], found: Sequence[Demand], springs: Mapping[str, SpringTorque]
) -> str:
    """The spring of the part with the least safety factor; with no parts, the spring with the greatest torque."""
    factors = {one.name: one.check.safety_factor for one in found if one.check and one.check.safety_factor is not None}
    if worked := [(factors[name], part.spring) for part in working.values() for name in part.checks if name in factors]:
        return min(worked)[1]
    return max(springs, key=lambda name: springs[name].Q_peak * springs[name].ratio)
