"""Particulars and hardware that no real ship has.

Each range encloses real ships with a wide margin, and excludes the typing error that its advice names. The grounds:

- Ships have tip speeds of about 25 to 50 m/s, K_T of 0.1 to 0.7 and K_Q of 0.015 to 0.1. K_T/K_Q is about 7 D/P.
- The Wageningen B series has a hub of 0.167 D. The rule's own bollard values lie between 0.7 and 1 of the nominal ones.
- IACS UR W24 and W27 give the grades' least strengths. The rule's fatigue strengths are 0.2 to 0.3 of the tensile ones.
  A low strength of the blade lowers the load on the parts behind it; with no such part it is only a warning.
- A bolt's head or nut is 1.5 diameters wide. Beyond a pitch circle of d tan(180°/Z), the blades' flanges meet.
- A crank swings some 30°. The other proportions of the hub, the thruster and the ship are several times the examples'.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from bladefea.blade.shape import Blade
from bladefea.inputs.case import Case
from bladefea.inputs.equipment_checks import with_twins
from bladefea.inputs.misfits import HUB, RINGS, Twinned, spacing
from bladefea.inputs.oddities import Oddity, Range, outside, stated_values

WATER, GRAVITY = 1.025, 9.81  # t/m³, m/s²
ANY = math.inf
TIP_SPEED = 18, 60  # m/s
TORQUE_COEFFICIENT = 0.008, 0.15
THRUST_OVER_TORQUE = 2.5, 25  # T D/Q, which is K_T/K_Q
BOLT_SPACING = 1.5, ANY  # diameters; a head or a nut is that wide
PROOF_OVER_TENSILE = 0, 0.96
# The least proof and tensile strengths of each grade in MPa (IACS UR W24 and W27), and the usual range over them.
LEAST_STRENGTHS = {
    "CU1": (175, 440),
    "CU2": (175, 440),
    "CU3": (245, 590),
    "CU4": (275, 630),
    "12Cr1Ni": (440, 590),
    "13Cr4Ni": (550, 750),
    "13Cr6Ni": (550, 750),
    "16Cr5Ni": (540, 760),
    "19Cr10Ni": (180, 440),
}
STRENGTH_SHARES = (0.7, 1.5), (0.75, 1.3)
# In MPa, the greatest proof and tensile strengths of a kind of metal. Any other is held to the bolts of class 12.9.
STRONGEST = {"bronze": (500, 900), "nodular_iron": (700, 1000), "cast_steel": (900, 1200)}
STRONGEST_STEEL = 1150, 1400

_BEHIND_BLADE = *RINGS, "actuating_pin", "hub", "shaft", "shaft_line", "thruster", "steering"
_RADIUS, _TONNES = "Is it a diameter, where a radius is required?", "Is it in kN, and for the whole propeller?"
_UNIT = "Check the unit."


@dataclass(frozen=True)
class _Ratio:
    """The usual range of a key's value divided by another key's, or by one of `_scales`."""

    key: str
    over: str
    usual: Range
    advice: str = _UNIT


_RATIOS = (
    _Ratio(HUB, "propeller.diameter", (0.12, 0.5), "Is it the hub's radius?"),
    _Ratio("propeller.immersion", "propeller.diameter", (0, 5)),
    _Ratio(
        "fatigue.strength", "material.tensile_strength", (0, 0.35), "State the strength in sea water, at 1e8 cycles."
    ),
    _Ratio("bollard.rpm", "propeller.rpm", (0.5, 1.2), "State the propeller's speed."),
    _Ratio("bollard.pitch", "the blade's pitch at 0.7R", (0.4, 1.6), "State a length, and not P/D."),
    _Ratio("bollard.thrust", "ρ n² D⁴ at bollard (K_T)", (0.07, 1), _TONNES),
    _Ratio("bollard.torque", "ρ n² D⁵ at bollard (K_Q)", TORQUE_COEFFICIENT, "Is it in kNm, at the propeller?"),
    _Ratio("bollard.thrust", "bollard.torque/D (K_T/K_Q)", THRUST_OVER_TORQUE, "Are thrust and torque swapped?"),
    _Ratio("bollard.torque", "the nominal torque", (0.4, 2.5), "Check shaft_line.power too."),
    _Ratio("machinery.nominal_thrust", "ρ n² D⁴ (K_T)", (0.05, 0.8), _TONNES),
    _Ratio(
        "shaft_line.power", "2π ρ n³ D⁵ (K_Q)", TORQUE_COEFFICIENT, "State the power in kW, for this one propeller."
    ),
    _Ratio("shaft_line.thrust_capacity", "ρ n² D⁴ (K_T)", (0, 30), "Is it in kN?"),
    _Ratio("shaft_line.hub_ice_thrust", "ρ n² D⁴ (K_T)", (0.02, ANY), "Is it in kN?"),
    _Ratio("shaft.diameter", HUB, (0, 0.8)),
    _Ratio("hub.bolt_radius", HUB, (0.2, 0.5), "Measure it from the shaft's axis."),
    _Ratio("hub.crank_radius", HUB, (0, 0.35), _RADIUS),
    _Ratio("hub.cylinder.diameter", HUB, (0, 1.2)),
    _Ratio("hub.cylinder.thickness", "hub.cylinder.diameter", (0, 0.25)),
    _Ratio("hub.crank_pin.height", HUB, (0, 0.35)),
    _Ratio("hub.wall.thickness", HUB, (0, 0.35)),
    _Ratio("hub.stop_angle", "1°", (5, 80), "State it in degrees."),
    _Ratio("hub.servo.relief_pressure", "1 MPa", (0, 35), "Is it in bar?"),
    _Ratio("hub.carrier.fillet", "hub.carrier.thickness", (0, 0.5)),
    _Ratio("hub.crank_pin.fillet", "hub.crank_pin.diameter", (0, 0.25)),
    _Ratio("hub.wall.fillet", "hub.wall.thickness", (0, 0.5)),
    _Ratio("hub.rod.fillet", "hub.rod.diameter", (0, 0.5)),
    _Ratio("hub.rod.fit_length", "hub.rod.diameter", (0, 4)),
    _Ratio("hub.rod_thread.diameter", "hub.rod.diameter", (0, 2.5)),
    _Ratio("hub.rod_thread.length", "hub.rod_thread.diameter", (0, 4)),
    _Ratio("hub.rod_weld.diameter", "hub.rod.diameter", (0, 3)),
    _Ratio("hub.rod.span", "hub.rod.diameter", (2, ANY)),
    _Ratio("hub.servo.area", "the hub's section", (0.02, 1.5)),
    _Ratio("hub.servo.area", "the cylinder's section", (0, 1), "Only pistons in tandem have a greater area."),
    _Ratio("thruster.bearing_height", "propeller.diameter", (0.45, 4), "The blades must clear the hull."),
    _Ratio("ship.length", "propeller.diameter", (5, 120)),
    _Ratio("ship.displacement", "ρ L³", (0.0008, 0.08), "State it in tonnes, and not in kt."),
    _Ratio("ship.vertical_force", "the ship's weight", (0.002, 3), "State it in kN, and not in MN."),
    _Ratio("ship.bow_force", "the ship's weight", (0.002, 3), "State it in kN, and not in MN."),
    _Ratio("steering.open_water_torque", "ρ n² D⁵", (0.002, ANY), "Is it in kNm?"),
)


def unusual_plant(case: Case, blade: Blade, usual_density: float) -> Iterator[Oddity]:
    values, propeller = with_twins(stated_values(case)), case.propeller
    scales = _scales(case, blade)
    tip_speed, see = math.pi * propeller.diameter * propeller.rpm / 60, "Check propeller.rpm and propeller.diameter."
    yield from outside("unusual.tip_speed", "propeller.rpm", "The tip speed in m/s", tip_speed, TIP_SPEED, see)
    for ratio in _RATIOS:
        over, scale = values.get(ratio.over, (ratio.over, scales.get(ratio.over)))
        if ratio.key in values and scale:
            key, value = values[ratio.key]
            what = f"{key} = {value:g} divided by {over}" if scale != 1 else key
            yield from outside(f"unusual.{ratio.key}", key, what, value / scale, ratio.usual, ratio.advice)
    yield from _blade_metal(case, usual_density)
    yield from _metals(values)
    yield from _rings(values, case)
    yield from _appendages(case)


def _scales(case: Case, blade: Blade) -> dict[str, float | None]:
    diameter, n, ship, line = case.propeller.diameter, case.propeller.rpm / 60, case.ship, case.shaft_line
    cylinder = case.hub.cylinder if case.hub else None
    force, at_bollard = (WATER * turns**2 * diameter**4 for turns in (n, (case.bollard.rpm or 60 * n) / 60))
    return {
        "the blade's pitch at 0.7R": abs(float(blade.pitch(0.7))),
        "ρ n² D⁴ at bollard (K_T)": at_bollard,
        "ρ n² D⁵ at bollard (K_Q)": at_bollard * diameter,
        "bollard.torque/D (K_T/K_Q)": case.bollard.torque and case.bollard.torque / diameter,
        "the nominal torque": line.power / (math.tau * n) if line else None,
        "ρ n² D⁴ (K_T)": force,
        "ρ n² D⁵": force * diameter,
        "2π ρ n³ D⁵ (K_Q)": math.tau * n * force * diameter,
        "the hub's section": math.pi / 4 * case.propeller.hub_diameter**2,
        "the cylinder's section": math.pi / 4 * cylinder.diameter**2 if cylinder else None,
        "1°": 1,
        "1 MPa": 1,
        "ρ L³": WATER * ship.length**3 if ship else None,
        "the ship's weight": (ship.displacement or 0) * GRAVITY if ship else None,
    }


def _blade_metal(case: Case, usual_density: float) -> Iterator[Oddity]:
    """Find unusual blade strengths. A low one is safe for the blade, but lowers the load on the parts behind it."""
    material = case.material
    alone = not any(getattr(case, table) for table in _BEHIND_BLADE)
    strengths = {"yield": material.yield_strength, "tensile": material.tensile_strength}
    for kind, least, usual in zip(strengths, LEAST_STRENGTHS.get(material.grade, ()), STRENGTH_SHARES, strict=False):
        key = f"material.{kind}_strength"
        what = f"{key} = {strengths[kind]:g} divided by the {least} MPa that is specified for {material.grade}"
        for odd in outside(
            "unusual.strength", key, what, strengths[kind] / least, usual, "Check the strength and the grade."
        ):
            yield replace(odd, harmless=alone and strengths[kind] < least)
    if material.grade not in LEAST_STRENGTHS:
        stated = material.yield_strength, material.tensile_strength
        yield from unusual_metal(("material.yield_strength", "material.tensile_strength"), stated, material.family)
    elif material.density:
        what, share = (
            f"material.density divided by its family's {usual_density:g} kg/m³",
            material.density / usual_density,
        )
        yield from outside("unusual.density", "material.density", what, share, (0.8, 1.2), _UNIT)
    if material.curve:
        what, share = (
            "The first stress of material.curve divided by the yield strength",
            material.curve[0][1] / strengths["yield"],
        )
        yield from outside(
            "unusual.curve", "material.curve", what, share, (0.5, 1.6), "Is the curve for this metal, and in MPa?"
        )


def unusual_metal(
    keys: tuple[str, str], strengths: tuple[float | None, float | None], family: str | None = None, row: str = ""
) -> Iterator[Oddity]:
    """Find unusual strengths of a metal. `keys` and `strengths` are each a pair: yield, then tensile."""
    names = [
        f"{key}: {row!r}: {kind}_strength" if row else key for key, kind in zip(keys, ("yield", "tensile"), strict=True)
    ]
    for key, name, value, most in zip(
        keys, names, strengths, STRONGEST.get(family or "", STRONGEST_STEEL), strict=True
    ):
        what = f"{name} divided by the {most} MPa of the strongest {(family or 'steel').replace('_', ' ')}"
        yield from outside("unusual.strength", key, what, (value or 0) / most, (0, 1), "Is it in MPa?", row)
    if strengths[0] and strengths[1]:
        what, advice = f"{names[0]} divided by the tensile strength", "Is one strength typed for both?"
        yield from outside(
            "unusual.strength", keys[0], what, strengths[0] / strengths[1], PROOF_OVER_TENSILE, advice, row
        )


def _metals(values: Twinned) -> Iterator[Oddity]:
    for name in values:
        table, _, last = name.rpartition(".")
        if last == "yield_strength" and table != "material":
            (key, proof), family = values[name], values.get(f"{table}.family", ("", None))[1]
            other, tensile = values.get(f"{table}.tensile_strength", ("", None))
            yield from unusual_metal((key, other), (proof, tensile), family)


def _rings(values: Twinned, case: Case) -> Iterator[Oddity]:
    for ring in RINGS:
        if not all(f"{ring}.{key}" in values for key in ("count", "diameter", "pitch_circle")):
            continue
        (key, count), (_, diameter) = values[f"{ring}.count"], values[f"{ring}.diameter"]
        circle_key, circle = values[f"{ring}.pitch_circle"]
        what, advice = f"With {key} = {count}, the spacing divided by the diameter", "State the number on one flange."
        yield from outside("unusual.spacing", key, what, spacing(count, circle) / diameter, BOLT_SPACING, advice)
        if ring != "flange_bolts" and case.propeller.blades > 2:
            space = case.propeller.hub_diameter * math.tan(math.pi / case.propeller.blades)
            what = f"{circle_key} = {circle:g} divided by the space that each blade has on the hub"
            yield from outside(
                "unusual.pitch_circle", circle_key, what, circle / space, (0, 1), "The blades' flanges would overlap."
            )


def _appendages(case: Case) -> Iterator[Oddity]:
    diameter, hub = case.propeller.diameter, case.propeller.hub_diameter
    for part in case.appendages or ():
        if part.area and part.kind in ("hub", "pod", "strut", "thruster_nozzle"):
            name, scale, usual = (
                ("the hub's section", math.pi / 4 * hub**2, (0.4, ANY))
                if part.kind == "hub"
                else ("D²", diameter**2, (0.02, ANY))
            )
            what = f"appendages: {part.name!r}: area = {part.area:g} divided by {name}"
            yield from outside(
                "unusual.area", "appendages", what, part.area / scale, usual, "State it in m².", part.name
            )
