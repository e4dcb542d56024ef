"""Builds the vibration model from [shaft_line], referred to the propeller's speed."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from bladefea.inputs.case import Case
from bladefea.inputs.shaft_line.checks import couplings
from bladefea.inputs.shaft_line.curves import twist_points
from bladefea.inputs.shaft_line.records import FLEXIBLE, LineGear, LineSpring, ShaftLine
from bladefea.inputs.shaft_line.tree import Place, at_one_speed, behind, gear_sides, spring_ratio
from bladefea.rules.shaft_line import torque
from bladefea.rules.working import Sheet
from bladefea.torsion.plant import Curve, Drive, Harmonic, Line, Mesh, Plant, Spring

RPM = math.pi / 30  # rad/s
KG_PER_TONNE = 1000
LAG = 0.2  # s

TorqueCurve = tuple[tuple[float, ...], ...]  # Q/Q_n against n/n_n


def plants_of(
    case: Case, at: Mapping[str, Place], nominal_torque: float, bollard_rpm: float, sheet: Sheet
) -> tuple[Plant, ...]:
    """The model with the generators idle and, if the line has any, a second model with them at full power."""
    assert case.shaft_line
    line, drive = (
        _line(case.shaft_line, at, sheet),
        _drive(case, case.shaft_line, at, nominal_torque, bollard_rpm, sheet),
    )
    sheet.assume(
        "line.balance",
        "Each run of the shaft line starts in balance. The water absorbs the bollard torque, which varies as the"
        " square of the speed. The rest of the drive's torque is a steady load on the propeller. Other absolute"
        " damping is as stated.",
    )
    bollard = bollard_rpm * RPM
    generators = case.shaft_line.generators or ()
    taken = tuple((at[one.mass].body, one.power / (case.propeller.rpm * RPM)) for one in generators)
    idle = Plant(line, drive, case.propeller.blades, drive.torque(bollard) / bollard**2)
    if not taken:
        return (idle,)
    sheet.assume(
        "line.generators",
        "The shaft line is run twice: with its generators idle, and with each at the torque of its stated power,"
        " which stays constant as the speed drops. The worse run counts.",
        "shaft_line.generators",
    )
    return idle, replace(idle, generators=taken)


def _line(stated: ShaftLine, at: Mapping[str, Place], sheet: Sheet) -> Line:
    bodies = [{name for name in at if at[name].body == body} for body in range(len(stated.springs) + 1)]
    inertias, dampings = zip(*(_lumped(stated, at, names) for names in bodies), strict=True)
    springs = []
    for spring in stated.springs:
        near, far = sorted(at[name].body for name in spring.between)  # a body is numbered after its parent
        squared = spring_ratio(spring, at) ** 2
        loss = 1 / (spring.magnifier or torque.MAGNIFIER) if spring.damping is None else 0.0
        damping, curve = (spring.damping or 0.0) * squared, _curve(stated, spring, spring_ratio(spring, at))
        springs.append(Spring(near, far, spring.stiffness * squared, damping, loss, curve))
    if undamped := [spring.name for spring in stated.springs if spring.damping is None and spring.magnifier is None]:
        sheet.assume(
            "default",
            f"shaft_line.springs: magnifier is taken as {torque.MAGNIFIER}, as for steel, where neither it nor damping"
            f" is stated: {', '.join(undamped)}.",
            "shaft_line.springs",
        )
    return Line(inertias, tuple(springs), dampings, tuple(_mesh(stated, at, gear) for gear in stated.gears or ()))


def _lumped(stated: ShaftLine, at: Mapping[str, Place], names: set[str]) -> tuple[float, float]:
    """The inertia and the damping of masses that turn as one."""
    own = [(mass, at[mass.name].ratio ** 2) for mass in stated.masses if mass.name in names]
    inertia = sum(mass.inertia * squared / KG_PER_TONNE for mass, squared in own)
    return inertia, sum((mass.damping or 0.0) * squared for mass, squared in own)


def _curve(stated: ShaftLine, spring: LineSpring, ratio: float) -> Curve | None:
    parts = (part for part in stated.parts or () if part.spring == spring.name)
    points = [point for part in parts for point in twist_points(part, spring.stiffness)]
    if not points:
        return None
    return Curve(tuple(twist / ratio for twist, _ in points), tuple(torque * ratio for _, torque in points))


def _mesh(stated: ShaftLine, at: Mapping[str, Place], gear: LineGear) -> Mesh:
    body = at[gear.between[0]].body
    far = {name for name in behind(gear_sides(gear, at)[1], at) if at[name].body == body}
    return Mesh(
        body,
        *_lumped(stated, at, far),
        springs=tuple(i for i, spring in enumerate(stated.springs) if far.intersection(spring.between)),
        engines=tuple(i for i, name in enumerate(stated.engines) if name in far),
        generators=tuple(i for i, generator in enumerate(stated.generators or ()) if generator.mass in far),
    )


def _drive(
    case: Case, stated: ShaftLine, at: Mapping[str, Place], nominal_torque: float, bollard_rpm: float, sheet: Sheet
) -> Drive:
    propeller, diesel = case.propeller, case.machinery.drive == "diesel"
    curve: TorqueCurve | None = stated.torque_curve
    if curve is None:
        curve = torque.DIESEL_CURVE if diesel and propeller.pitch_control == "fixed" else ((1.0, 1.0),)
        sheet.assume(
            "default",
            f"shaft_line.torque_curve is not stated and is taken as {[list(point) for point in curve]}, and constant"
            " beyond these points, by the rule's table of the engine's torque.",
            "shaft_line.torque_curve",
        )
    if case.bollard.torque:
        curve = _through_bollard(curve, bollard_rpm / propeller.rpm, case.bollard.torque / nominal_torque, sheet)
    if stated.lag is None:
        sheet.assume("default", f"shaft_line.lag is not stated and is taken as {LAG} s.", "shaft_line.lag")
    if stated.engine_powers is None and not at_one_speed(stated, at):
        text = "shaft_line.engine_powers is not stated, so the engines are taken as equal in power."
        sheet.assume("default", text, "shaft_line.engine_powers")
    ratio = at[stated.engines[0]].ratio
    harmonics = [
        Harmonic(order * ratio, size * ratio, math.radians(phase)) for order, size, phase in stated.harmonics or ()
    ]
    if diesel and not harmonics:
        flexible = dict.fromkeys(one.name for one in couplings(stated, at, propeller.rpm, propeller.blades) if one)
        sheet.assume(
            "line.no_harmonics",
            f"The engine's harmonics are not stated and are left out, since {', '.join(flexible)} is taken as a"
            " flexible coupling: either it is listed as one among the parts, or it twists like one and has a"
            f" magnifier of at most {FLEXIBLE}.",
            "shaft_line.harmonics",
        )
    return Drive(
        engines=tuple(at[name].body for name in stated.engines),
        speeds=tuple(share * propeller.rpm * RPM for share, _ in curve),
        torques=tuple(share * nominal_torque for _, share in curve),
        lag=stated.lag or LAG,
        harmonics=tuple(harmonics),
        powers=stated.engine_powers or (),
    )


def _through_bollard(curve: TorqueCurve, speed: float, share: float, sheet: Sheet) -> TorqueCurve:
    """Raise the torque curve to the stated bollard torque at the bollard speed, if it is lower there."""
    if share <= np.interp(speed, *np.transpose(curve)):
        return curve
    text = f"The drive's torque at the bollard speed is raised to bollard.torque, which is {share:.3g} Q_n."
    sheet.assume("line.bollard_torque", text, "bollard.torque", "shaft_line.torque_curve")
    others = (point for point in curve if not math.isclose(point[0], speed))
    return tuple(sorted([*others, (speed, share)]))
