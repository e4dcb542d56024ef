"""The equipment's loads and the pyramid of strength as tables of text, for the terminal and the report alike."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from bladefea.inputs.equipment import THRUSTER_KINDS
from bladefea.outputs.terminal import one_line
from bladefea.results.equipment import AppendageLoad, HubLoads, Link
from bladefea.results.loads import RuleLoads

if TYPE_CHECKING:
    from bladefea.results.result import Result

Row = tuple[str, ...]


@dataclass(frozen=True)
class Table:
    header: Row
    rows: list[Row]
    alignment: str  # < or > for each column


def tables(result: "Result | RuleLoads") -> dict[str, Table]:
    """The tables by the result's keys. Equipment that the case does not describe has no table."""
    clauses = {step.symbol: step.clause for step in reversed(result.working)}  # of each symbol's first step
    found = {
        "hub": Table(("Hub", "Blade failure", "Ice, factored", "", "Clause"), [*_hub(result.hub, clauses)], "<>><<"),
        "thruster": Table(("Thruster", "Value", "", "Clause"), [*_thruster(result)], "<><<"),
        "appendages": Table(
            ("Appendage", "Kind", "Direction", "Force kN", "Clause", "Remark"),
            [_appendage(name, load) for name, load in result.appendages.items()],
            "<<<><<",
        ),
        "accelerations": Table(
            ("Acceleration, m/s2", "Along", "Vertical", "Across", "Clause"),
            [*_accelerations(result)],
            "<>>><",
        ),
        "steering": Table(("Steering gear", "Value", "", "Clause"), [*_steering(result, clauses)], "<><<"),
    }
    return {name: table for name, table in found.items() if table.rows}


def pyramid(links: tuple[Link, ...]) -> Table:
    rows = [(link.title, link.check, f"{link.ratio:.2f}", link.load, _standing(link, links)) for link in links]
    return Table(("Pyramid of strength", "Check", "Fails at", "times", ""), list(rows), "<<><<")


def weakest(links: tuple[Link, ...]) -> Link | None:
    """The weakest of the parts that the blade failure loads."""
    behind = [link for link in links[1:] if link.load == links[0].load]
    return min(behind, key=lambda link: link.ratio, default=None)


def _standing(link: Link, links: tuple[Link, ...]) -> str:
    remarks = {
        "weakest part": link is weakest(links),
        "too weak": link.ratio < 1,
        "advice": link.advice,
    }
    return ", ".join(remark for remark, holds in remarks.items() if holds)


def _figure(value: float | None, decimals: int = 1) -> str:
    return "-" if value is None else f"{value:.{decimals}f}"


def _advice(advice: bool) -> str:
    return "; advice" if advice else ""


def _hub(hub: HubLoads | None, clauses: dict[str, str]) -> Iterator[Row]:
    if hub is None:
        return
    friction = "a third" if hub.friction == "third" else "the bearings' friction"
    yield "Safety factor on the load", "1.0", _figure(hub.ice_factor), "", clauses["S_hub"]
    yield "Moment in the bolts' plane", _figure(hub.moment), _figure(hub.ice_moment), "kNm", clauses["M_bolt"]
    torques = _figure(hub.net_torque), _figure(hub.ice_net_torque)
    yield f"Spindle torque, minus {friction}", *torques, "kNm", clauses["Q_net"]
    if hub.pin_force:
        forces = _figure(hub.pin_force), _figure(hub.ice_pin_force)
        yield f"Force on the crank pin, at {hub.angle:.1f} degrees", *forces, "kN", clauses["F_pin"]
    if hub.servo_pressure:
        yield "Design pressure of the servo", *[_figure(hub.servo_pressure, 2)] * 2, "MPa", clauses["p_servo"]


def _thruster(result: "Result | RuleLoads") -> Iterator[Row]:
    if (unit := result.thruster) is None:
        return
    yield "Moment at the steering bearing, at blade failure", _figure(unit.moment), "kNm", unit.clause
    yield "Steering torque, at blade failure", _figure(unit.steering_torque), "kNm", unit.clause
    for direction, total in (("along", unit.total_along), ("across", unit.total_across)):
        if total:
            part = next(load for load in result.appendages.values() if load.kind in THRUSTER_KINDS)
            source = part.clause + _advice(part.advice)
            yield f"Ice force on the whole unit, {direction}", _figure(total), "kN", source


def _appendage(name: str, load: AppendageLoad) -> Row:
    forces = {"block": load.impact_force, "ridge": load.ridge_force, "thrust bearing": load.bearing_force}
    remarks = [f"{what} {force:.0f} kN" for what, force in forces.items() if force]
    if load.force is None:
        remarks.append("no value for this class")
    elif load.advice:
        remarks.append("advice" + ", on the stated area" * (load.reading == "doubtful"))
    return one_line(name), load.kind, load.direction or "", _figure(load.force), load.clause, "; ".join(remarks)


def _accelerations(result: "Result | RuleLoads") -> Iterator[Row]:
    if found := result.accelerations:
        for (x, height), *values in zip(found.points, found.along, found.vertical, found.across, strict=True):
            figures = (_figure(value, 3) for value in values)
            yield f"At x = {x:g} m, H = {height:g} m", *figures, found.clause + _advice(found.advice)


def _steering(result: "Result | RuleLoads", clauses: dict[str, str]) -> Iterator[Row]:
    if gear := result.steering:
        for title, value, unit, symbol in (
            ("Holding torque", gear.holding_torque, "kNm", "Q_hold"),
            ("Design pressure", gear.design_pressure, "MPa", "p_gear"),
            ("Turning speed for the torque relief", gear.relief_rate, "deg/s", "ω_relief"),
            ("Turning speed for the fast relief", gear.fast_relief_rate, "deg/s", "ω_fast"),
            ("Greatest pressure at that speed", gear.fast_relief_pressure, "MPa", "p_fast"),
        ):
            if value:
                yield title, _figure(value), unit, clauses[symbol] + _advice(gear.advice)
