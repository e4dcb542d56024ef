"""The loads on a thruster and its parts, and on rudders, nozzles and brackets."""

from collections.abc import Mapping

import numpy as np

from bladefea.assessment.basis import Basis
from bladefea.assessment.hardware import stated
from bladefea.assessment.notes import assumed, labelled
from bladefea.inputs.equipment import DIRECTIONS, THRUSTER_KINDS, Appendage
from bladefea.results.equipment import AppendageLoad, ThrusterLoads
from bladefea.rules import appendages as rule
from bladefea.rules import guideline, strength
from bladefea.rules.working import Sheet


def appendage_loads(basis: Basis, sheet: Sheet) -> dict[str, AppendageLoad]:
    loads, ice_class = {}, basis.design_class
    for part in basis.case.appendages or ():
        with labelled(sheet, part.name):
            of_kind = _fixed_part if part.kind not in THRUSTER_KINDS else _polar if basis.ice.pressure else _baltic
            loads[part.name] = of_kind(part, basis, sheet)
    fixed = ", ".join(name for name, load in loads.items() if load.kind not in THRUSTER_KINDS)
    if fixed and ice_class not in rule.PATCHES:
        sheet.warn(
            "appendages.not_given",
            f"No ice load is given for {fixed}: the program does not have the Baltic rules' load on these parts.",
            "appendages",
        )
    elif fixed and ice_class in ("PC6", "PC7"):
        sheet.warn(
            "appendages.not_given",
            f"Under {ice_class}, {fixed} must also meet a Baltic class's load, which is not given.",
            "appendages",
        )
    return loads


def hub_thrust(basis: Basis, sheet: Sheet) -> float | None:
    """The thrust bearing's load from ice on the hub: for a hub among the appendages, or for a pulling propeller."""
    case = basis.case
    hubs = [part for part in case.appendages or () if part.kind == "hub" and part.direction != "across"]
    said = stated(case, "thruster.pulling")
    if not hubs and (case.propeller.position == "pulling" if said is None else said):
        radius = case.propeller.hub_diameter / 2
        hubs = [Appendage(name="hub", kind="hub", direction="along", area=np.pi * radius**2, radius=radius)]
    with labelled(sheet, "Ice on the hub, for the thrust bearing"):
        loads = [(_polar if basis.ice.pressure else _baltic)(hub, basis, sheet) for hub in hubs]
    return max((load.bearing_force or load.force or 0 for load in loads), default=None)


def thruster_loads(
    basis: Basis, failure_force: float, parts: Mapping[str, AppendageLoad], sheet: Sheet
) -> ThrusterLoads | None:
    thruster, diameter = basis.case.thruster, basis.case.propeller.diameter
    if thruster is None:
        return None
    along, across = (_total(basis, direction, parts, sheet) for direction in DIRECTIONS)
    moment = sheet.work(rule.bearing_moment, failure_force, thruster.bearing_height, diameter)
    if thruster.overhang is None:
        text = (
            "thruster.overhang is not stated and is taken as 0.4 D or less. With more, the steering torque is greater."
        )
        sheet.assume("default", text, "thruster.overhang")
        torque = sheet.work(rule.steering_torque, failure_force, diameter)
    else:
        angle = float(np.degrees(basis.blade.pitch_angle(strength.FAILURE_RADIUS)))
        torque = sheet.work(rule.overhung_steering_torque, failure_force, diameter, thruster.overhang, angle)
    return ThrusterLoads(
        clause=sheet.rules.cite("6.6"), moment=moment, steering_torque=torque, total_along=along, total_across=across
    )


def _total(basis: Basis, direction: str, loads: Mapping[str, AppendageLoad], sheet: Sheet) -> float | None:
    """The ice force on the summed area of the thruster's parts, and at least the force on any one part."""
    rows = basis.case.appendages or ()
    parts = [part for part in rows if part.kind in THRUSTER_KINDS and loads[part.name].direction == direction]
    if not parts:
        return None
    greatest = max(loads[part.name].force or 0 for part in parts)
    with labelled(sheet, f"Whole thruster, {direction}"):
        blades = _blade_area(basis, sheet) if direction == "along" and _pulling(basis, sheet) else 0
        if not basis.ice.pressure:
            area = blades + sum(_ridge_area(part, basis, sheet) for part in parts)
            return max(greatest, _ridge_force(basis, direction, area, sheet))
        exposure = max((_exposure(part, direction, basis, sheet) for part in parts if part.kind != "hub"), default=1)
        return max(greatest, _pressed(basis, blades + sum(part.area or 0 for part in parts), exposure, sheet))


def _blade_area(basis: Basis, sheet: Sheet) -> float:
    blade = basis.blade.approved
    r = np.linspace(blade.hub, blade.tip, 201)
    area = np.trapezoid(blade.chord(r) * np.cos(blade.pitch_angle(r)), r * blade.radius) * basis.case.propeller.blades
    return sheet.take("A_P", "m²", guideline.clause("Sec.7 [1.1]"), "Projected area of the pulling blades", float(area))


def _direction(part: Appendage, sheet: Sheet) -> str:
    if part.direction is None:
        text = f'The direction of {part.name} is not stated and is taken as "along", which gives the greatest factors.'
        sheet.assume("default", text, "appendages")
    return part.direction or "along"


def _pulling(basis: Basis, sheet: Sheet) -> bool:
    said, usual = stated(basis.case, "thruster.pulling"), basis.case.propeller.position == "pulling"
    return assumed(sheet, "thruster.pulling", said, usual, ", by propeller.position")


def _exposure(part: Appendage, direction: str, basis: Basis, sheet: Sheet) -> float:
    """The factor C1. Only the hub of a pulling propeller meets the ice head-on."""
    if part.kind == "strut":
        exposed = assumed(sheet, "thruster.front", stated(basis.case, "thruster.front"), False)
    else:
        exposed = part.kind == "pod" and direction == "along" and not _pulling(basis, sheet)
    return rule.HUB_FACTOR if (part.kind, direction) == ("hub", "along") else rule.EXPOSED_FACTOR if exposed else 1


def _pressed(basis: Basis, area: float, exposure: float, sheet: Sheet) -> float:
    assert basis.ice.pressure
    under = assumed(sheet, "thruster.under_bottom", stated(basis.case, "thruster.under_bottom"), False)
    deep = under and basis.immersion > basis.ice.thickness + basis.case.propeller.diameter
    factors = exposure, rule.DEEP_FACTOR if deep else 1, strength.ICEBREAKER_PRESSURE if basis.icebreaker else 1
    effective = sheet.work(rule.effective_area, area, basis.ice.thickness)
    return sheet.work(rule.thruster_force, basis.ice.pressure, effective, *factors)


def _polar(part: Appendage, basis: Basis, sheet: Sheet) -> AppendageLoad:
    assert part.area
    direction = _direction(part, sheet)
    force = _pressed(basis, part.area, _exposure(part, direction, basis, sheet), sheet)
    return AppendageLoad(
        kind=part.kind,
        direction=direction,
        clause=guideline.clause("Sec.7 [1.2.1]"),
        reading="fair",
        advice=True,
        force=force,
        bearing_force=sheet.work(rule.bearing_force, force) if (part.kind, direction) == ("hub", "along") else None,
    )


def _baltic(part: Appendage, basis: Basis, sheet: Sheet) -> AppendageLoad:
    """The Baltic rules' load. A block strikes the hub and the pod's end cap on their full radius."""
    assert part.area
    ice, radius, direction = rule.BALTIC_ICE[basis.design_class], part.radius, _direction(part, sheet)
    if radius is None:
        radius = sheet.work(rule.equivalent_radius, part.area)
        text = (
            f"The radius of {part.name} is not stated and is taken as {radius:.4g} m, the radius of a sphere with the"
            " same projected area."
        )
        sheet.assume("default", text, "appendages")
    if (part.kind, direction) not in (("hub", "along"), ("pod", "along")):
        radius = sheet.work(rule.struck_radius, radius, ice.thickness)
    sheltered = basis.case.propeller.position == "centre" and not _goes_first(basis, sheet)
    speeds = ice.speeds.sheltered_impact if sheltered else ice.speeds.impact
    impact = sheet.work(
        rule.impact_force, ice.magnification, radius, ice.mass, _speed("impact", speeds, direction, basis, sheet)
    )
    ridge = _ridge_force(basis, direction, _ridge_area(part, basis, sheet), sheet)
    return AppendageLoad(
        kind=part.kind,
        direction=direction,
        clause="FSICR 6.6.5.2, 6.6.5.3",
        reading="sure",
        advice=False,
        force=max(impact, ridge),
        impact_force=impact,
        ridge_force=ridge,
    )


def _goes_first(basis: Basis, sheet: Sheet) -> bool:
    """Whether the thruster meets the ice before the hull does."""
    front = assumed(sheet, "thruster.front", stated(basis.case, "thruster.front"), False)
    return bool(front or stated(basis.case, "ship.astern"))


def _speed(kind: str, speeds: tuple[float, float], direction: str, basis: Basis, sheet: Sheet) -> float:
    """The speed in this direction. A stated speed is along the unit; the speed across keeps the tables' ratio."""
    key, (along, across) = f"thruster.{kind}_speed", speeds
    speed = assumed(sheet, key, stated(basis.case, key), float(along), " m/s along the unit, by the rules' tables")
    return speed if direction == "along" else speed * across / along


def _ridge_area(part: Appendage, basis: Basis, sheet: Sheet) -> float:
    assert part.area
    thickness = rule.BALTIC_ICE[basis.design_class].ridge
    return sheet.work(rule.ridge_area, part.area, part.height, thickness) if part.height else part.area


def _ridge_force(basis: Basis, direction: str, area: float, sheet: Sheet) -> float:
    ice = rule.BALTIC_ICE[basis.design_class]
    speeds = ice.speeds.ridge if _goes_first(basis, sheet) else ice.speeds.sheltered_ridge
    return sheet.work(rule.ridge_force, _speed("ridge", speeds, direction, basis, sheet), ice.ridge, area)


def _fixed_part(part: Appendage, basis: Basis, sheet: Sheet) -> AppendageLoad:
    """The load on a rudder, nozzle or bracket.

    The guideline's figures that define the patches were not available, so a force on a stated area is "doubtful".
    """
    force, ice_class = None, basis.design_class
    if ice_class in rule.PATCHES:
        mode, (crushing, height) = rule.AREA_MODE[basis.icebreaker], rule.PATCHES[ice_class]
        if part.area:
            force = sheet.work(rule.patch_force, mode, crushing, part.area)
        else:
            assert part.chord and part.height is not None and part.waterline and basis.case.ship
            sizes = part.chord, part.height, part.waterline, basis.case.ship.length
            force = sheet.work(rule.rudder_force, mode, crushing, height, *sizes)
    return AppendageLoad(
        kind=part.kind,
        direction=part.direction,
        clause=guideline.clause("Sec.8 [1.3]" if part.area else "Sec.8 [1.2]"),
        reading="doubtful" if part.area else "fair",
        advice=True,
        force=force,
    )
