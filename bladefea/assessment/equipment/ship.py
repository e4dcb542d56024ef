"""The accelerations for which machinery is fastened, and the loads of the steering gear."""

from bladefea.assessment.basis import Basis
from bladefea.assessment.notes import assumed, labelled
from bladefea.results.equipment import Accelerations, SteeringLoads
from bladefea.rules import ship as rule
from bladefea.rules.classes import BALTIC
from bladefea.rules.working import Sheet


def accelerations(basis: Basis, sheet: Sheet) -> Accelerations | None:
    ship = basis.case.ship
    if not (ship and ship.displacement and ship.stem_angle and ship.vertical_force and ship.bow_force):
        return None
    length, astern = ship.length, assumed(sheet, "ship.astern", ship.astern, False)
    ends = (0.0, 0.0), (length / 2, 0.0), (length, 0.0)
    points = assumed(sheet, "ship.points", ship.points, ends, ": stern, midships and bow, at the waterline")

    def place(direction: str, factors: tuple[float, float, float], x: float) -> float:
        aft, middle, forward = factors
        with labelled(sheet, direction):
            return sheet.work(rule.place_factor, middle, forward if astern or x > length / 2 else aft, x, length)

    along, vertical, across = [], [], []
    for x, height in points:
        with labelled(sheet, f"At x = {x:g} m, H = {height:g} m"):
            along.append(
                sheet.work(rule.along, ship.vertical_force, ship.displacement, ship.stem_angle, height, length)
            )
            vertical.append(
                sheet.work(rule.vertical, place("Vertical", rule.VERTICAL, x), ship.vertical_force, ship.displacement)
            )
            across.append(sheet.work(rule.across, place("Across", rule.ACROSS, x), ship.bow_force, ship.displacement))
    return Accelerations(
        clause=sheet.rules.cite("8"),
        advice=basis.case.ice.ice_class in BALTIC,
        points=points,
        along=tuple(along),
        vertical=tuple(vertical),
        across=tuple(across),
    )


def steering_loads(basis: Basis, sheet: Sheet) -> SteeringLoads | None:
    steering, gear = basis.case.steering, rule.GEARS.get(basis.case.ice.ice_class)
    if steering is None:
        return None
    if gear is None:
        sheet.warn(
            "steering.not_given",
            "[steering] gives no loads, because the factors are known only for the polar classes.",
            "steering",
        )
        return None
    torque = sheet.work(rule.holding_torque, gear.holding_factor, steering.open_water_torque)
    pressure = sheet.work(rule.design_pressure, steering.working_pressure) if steering.working_pressure else None
    rate = sheet.take("ω_relief", "°/s", "13.3", "Turning speed that the torque relief must allow", gear.relief_rate)
    fast_rate = fast_pressure = None
    if basis.icebreaker:
        title = "Turning speed that an icebreaker's fast relief must allow"
        fast_rate = sheet.take("ω_fast", "°/s", "13.4", title, gear.fast_relief_rate)
        if setting := steering.relief_pressure or pressure:
            assumed(sheet, "steering.relief_pressure", steering.relief_pressure, setting, " MPa, the design pressure")
            fast_pressure = sheet.work(rule.fast_relief_pressure, setting)
    return SteeringLoads(
        clause=sheet.rules.cite("13"),
        advice=not sheet.rules.steering,
        holding_torque=torque,
        design_pressure=pressure,
        relief_rate=rate,
        fast_relief_rate=fast_rate,
        fast_relief_pressure=fast_pressure,
    )
