"""Masses, springs and parts that no real shaft line has.

Each range encloses real plants with a wide margin, and excludes the typing error that its advice names. The grounds:

- Hub and water bring a propeller's inertia to 1.1 to 1.4 times that of its blades in air. GD² is four times that.
- Diesels and motors hold a kinetic energy of about 0.1 to 1 s of their power.
- A spring's damping is 1/(2M) of the critical one: 0.003 for steel and about 0.1 for rubber. A branch may be a damper.
  The water gives a propeller about 0.05.
- Speeds rise away from the propeller. More cycles allow a coupling less torque, and a sliding clutch grips less.
- The ranges of the parts' ratings and proportions are several times the examples'.
"""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from bladefea.blade.shape import Blade
from bladefea.inputs.case import Case
from bladefea.inputs.misfits import at_propeller, spacing
from bladefea.inputs.oddities import Oddity, Range, outside
from bladefea.inputs.shaft_line.checks import STEP_DOWN, couplings
from bladefea.inputs.shaft_line.records import LinePart, ShaftLine
from bladefea.inputs.shaft_line.tree import Place, beyond, places, referred_inertias, slowing_gears, spring_ratio
from bladefea.inputs.unusual_plant import ANY, BOLT_SPACING, WATER, unusual_metal

OVER_BLADES = 0.5, 3  # the propeller's inertia, with its hub and water, over that of its blades in air
# Kinetic energy over power, in s: of the engine side, of the engines' own masses, and of all but the propeller.
LEAST_ENGINE_SIDE, LEAST_ENGINE, MOST_LINE = 0.015, 0.002, {"turbine": 60.0}
MOST_OTHER_LINE = 10.0
SPRING_DAMPING, STEEL_DAMPING, BRANCH_DAMPING, MASS_DAMPING = 0.4, 0.025, 3.0, 0.3  # of critical
ENGINE_RPM = {"diesel": 4000, "electric": 6000}
HARMONIC = 0.02, 5  # the greatest, over the engines' nominal torque
RATING = 0, 50  # over the nominal torque
COUPLING_TWIST = 0.005, ANY
BEARING_LOAD = 0, 30  # over ρ n² D⁴
KEYLESS_PRESSURE = 0, 350  # MPa
MASSES, SPRINGS, PARTS = (f"shaft_line.{key}" for key in ("masses", "springs", "parts"))
_RATINGS = "max_torque", "static_torque", "repeated_torque", "vibratory_torque", "torque_range"

Places = Mapping[str, Place]


def unusual_line(case: Case, blade: Blade, density: float) -> Iterator[Oddity]:
    if line := case.shaft_line:
        at = places(line)
        yield from _inertias(case, line, at, case.propeller.blades * blade_inertia(blade, density))
        yield from _dampings(line, at, case.propeller.blades * case.propeller.rpm * math.pi / 30)
        yield from _drive(case, line, at)
        yield from _bearings(case, line)
        for part in line.parts or ():
            yield from _part(case, line, at, part)


def blade_inertia(blade: Blade, density: float) -> float:
    """The inertia of one blade about the shaft, in kg m². Each section lies on a cylinder, so it has one radius."""
    r, x = np.linspace(blade.hub, 1, 41), (1 - np.cos(np.linspace(0, np.pi, 21))) / 2
    back, face = blade.ordinates(r[:, None], x)
    areas = blade.chord(r) * np.trapezoid(back - face, x)
    return float(density * blade.radius**3 * np.trapezoid(areas * r**2, r))


def _inertias(case: Case, line: ShaftLine, at: Places, blades: float) -> Iterator[Oddity]:
    inertias, speed = referred_inertias(line, at), case.propeller.rpm * math.pi / 30
    own = inertias[line.propeller]
    what = (
        f"{MASSES}: the inertia of {line.propeller!r}, {own:g} kg m², divided by the {blades:.4g} of its blades in air"
    )
    advice = "The inertia must include hub and water, at the propeller's own speed. GD² is four times the inertia."
    yield from outside("unusual.propeller_inertia", MASSES, what, own / blades, OVER_BLADES, advice, line.propeller)

    side: set[str] = set()
    for engine in (at[name] for name in line.engines):
        softest = min(engine.path, key=lambda spring: spring.stiffness * spring_ratio(spring, at) ** 2, default=None)
        side |= {one for one in (beyond(softest, at) if softest else ()) if math.isclose(at[one].ratio, engine.ratio)}
    bodies = {at[name].body for name in line.engines}
    groups: dict[str, tuple[set[str], Range]] = {
        "the engine side": (side | set(line.engines), (LEAST_ENGINE_SIDE, ANY)),
        "the engines' own masses": ({name for name in at if at[name].body in bodies}, (LEAST_ENGINE, ANY)),
        "all but the propeller": (
            at.keys() - {line.propeller},
            (0, MOST_LINE.get(case.machinery.drive or "", MOST_OTHER_LINE)),
        ),
    }
    found: list[Oddity] = []
    for name, (masses, usual) in groups.items():
        seconds = sum(inertias[mass] for mass in masses) * speed**2 / 2 / (1000 * line.power)
        what = f"{MASSES}: the kinetic energy of {name} divided by the power, in s,"
        found += outside(
            "unusual.engine_inertia", MASSES, what, seconds, usual, "Inertia is in kg m², at each mass's own speed."
        )
    yield from found[:1]


def _dampings(line: ShaftLine, at: Places, blade_frequency: float) -> Iterator[Oddity]:
    """Find unusual damping.

    A spring's critical damping is that of the two rigid halves that it joins. A mass's is taken at blade frequency.
    """
    inertias, advice = referred_inertias(line, at), "Damping is in kNms/rad, and a magnifier is 1/(2ζ)."
    steel = {part.spring for part in line.parts or () if part.kind == "shaft"}
    steel -= {part.spring for part in line.parts or () if part.kind == "coupling"}
    for spring in line.springs:
        far = sum(inertias[name] for name in beyond(spring, at))
        swinging = far * (1 - far / sum(inertias.values())) / spring_ratio(spring, at) ** 2 / 1000
        share = (spring.damping or 0) / (2 * math.sqrt(spring.stiffness * swinging))
        share += 0.5 / spring.magnifier if spring.magnifier else 0
        driving = beyond(spring, at) & set(line.engines)
        most = STEEL_DAMPING if spring.name in steel else SPRING_DAMPING if driving else BRANCH_DAMPING
        what = (
            f"{SPRINGS}: the damping of {'the steel shaft ' * (spring.name in steel)}{spring.name!r} divided by the"
            " critical damping"
        )
        yield from outside("unusual.damping", SPRINGS, what, share, (0, most), advice, spring.name)
    for mass in line.masses:
        body = sum(inertias[name] for name in at if at[name].body == at[mass.name].body) / 1000
        share = (mass.damping or 0) / (2 * body / at[mass.name].ratio ** 2 * blade_frequency * at[mass.name].ratio)
        what = f"{MASSES}: the damping of {mass.name!r} divided by the critical damping"
        yield from outside(
            "unusual.damping", MASSES, what, share, (0, MASS_DAMPING), "Damping is in kNms/rad.", mass.name
        )


def _drive(case: Case, line: ShaftLine, at: Places) -> Iterator[Oddity]:
    rpm, drive = case.propeller.rpm * max(at[name].ratio for name in line.engines), case.machinery.drive or ""
    for number, near, far in slowing_gears(line, at, STEP_DOWN):
        text = f"shaft_line.gears[{number}] turns {far!r} slower than {near!r}, which is on the propeller's side."
        yield Oddity(
            "unusual.gear", "shaft_line.gears", f"{text} Its ratio is the second mass's speed divided by the first's."
        )
    if line.gears:
        usual, advice = (0, ENGINE_RPM.get(drive, ANY)), "Check the gears' ratios."
        yield from outside("unusual.gear", "shaft_line.gears", "The engine's speed in rpm", rpm, usual, advice)
    for number, gear in enumerate(line.gears or (), 1):
        nominal = line.power / (case.propeller.rpm * min(at[name].ratio for name in gear.between) * math.pi / 30)
        what, share = (
            f"shaft_line.gears[{number}].rated_peak divided by the nominal torque",
            (gear.rated_peak or 0) / nominal,
        )
        yield from outside("unusual.rating", "shaft_line.gears", what, share, RATING, "Is it in kNm?")
    if line.torque_curve:
        key, advice = "shaft_line.torque_curve", "Its pairs are [n/n_n, Q/Q_n]."
        speeds, torques = np.array(line.torque_curve).T
        share = float(np.interp(1, speeds, torques))
        yield from outside("unusual.torque_curve", key, f"Q/Q_n of {key} at the nominal speed", share, (0.8, 3), advice)
    if line.harmonics:
        key, greatest = "shaft_line.harmonics", max(size for _, size, _ in line.harmonics)
        needed = drive == "diesel" and not all(couplings(line, at, case.propeller.rpm, case.propeller.blades))
        what, share = f"The greatest of {key} divided by the nominal torque", greatest * rpm * math.pi / 30 / line.power
        advice = "Each is [order, kNm, degrees], for all cylinders together."
        yield from outside("unusual.harmonics", key, what, share, (HARMONIC[0] * needed, HARMONIC[1]), advice)


def _bearings(case: Case, line: ShaftLine) -> Iterator[Oddity]:
    diameter = case.propeller.diameter
    force = WATER * (case.propeller.rpm / 60) ** 2 * diameter**4
    key, bearings = "shaft_line.aft_bearings", line.aft_bearings or ()
    for number, bearing in enumerate(bearings, 1):
        what, share = f"{key}[{number}].capacity divided by ρ n² D⁴", (bearing.capacity or 0) / force
        yield from outside("unusual.rating", key, what, share, BEARING_LOAD, "Is it in kN?")
    if bearings:
        what, advice = (
            f"The first position of {key} divided by the diameter",
            "The position is in m, from the propeller's plane.",
        )
        yield from outside("unusual.position", key, what, bearings[0].position / diameter, (0.05, 1.5), advice)
    key = "shaft_line.rolling_bearings"
    for one in line.rolling_bearings or ():
        what = f"{key}: {one.name!r}: rating divided by ρ n² D⁴"
        yield from outside("unusual.rating", key, what, one.rating / force, BEARING_LOAD, "Is it in kN?", one.name)
    for generator in line.generators or ():
        key, what = "shaft_line.generators", f"The power that {generator.mass!r} takes, divided by shaft_line.power,"
        yield from outside("unusual.generator", key, what, generator.power / line.power, (0.002, 1), "Is it in kW?")


def _part(case: Case, line: ShaftLine, at: Places, part: LinePart) -> Iterator[Oddity]:
    def held(code: str, what: str, value: float, usual: Range, advice: str = "Check the unit.") -> Iterator[Oddity]:
        return outside(f"unusual.{code}", PARTS, f"{PARTS}: {part.name!r}: {what}", value, usual, advice, part.name)

    spring = next(spring for spring in line.springs if spring.name == part.spring)
    ratio = spring_ratio(spring, at)
    nominal, hub = line.power / (case.propeller.rpm * ratio * math.pi / 30), case.propeller.hub_diameter
    yield from unusual_metal((PARTS, PARTS), (part.yield_strength, part.tensile_strength), row=part.name)
    for key in _RATINGS:
        yield from held(
            "rating",
            f"{key} divided by the nominal torque",
            (getattr(part, key) or 0) / nominal,
            RATING,
            "Is it in kNm?",
        )
    if part.vibratory_torque and part.repeated_torque:
        share = part.vibratory_torque / part.repeated_torque
        yield from held("rating", "vibratory_torque divided by repeated_torque", share, (0, 1), "Are the two swapped?")
    if part.kind == "coupling" and part.max_torque:
        twist, advice = part.max_torque / spring.stiffness, "Its spring's stiffness is in kNm/rad."
        yield from held("coupling", "its twist in rad at max_torque", twist, COUPLING_TWIST, advice)
    if part.dynamic_torque and part.static_torque:
        share = part.dynamic_torque / part.static_torque
        yield from held("rating", "dynamic_torque divided by static_torque", share, (0, 1), "Are the two swapped?")
    if part.outer_diameter and part.diameter:
        yield from held("size", "outer_diameter divided by diameter", part.outer_diameter / part.diameter, (0, 8))
    if part.count and part.diameter and part.pitch_circle:
        share = spacing(part.count, part.pitch_circle) / part.diameter
        yield from held("spacing", "the spacing divided by the diameter", share, BOLT_SPACING, "Check the count.")
        yield from held("size", "pitch_circle divided by the hub's diameter", part.pitch_circle / hub, (0, 2.5))
    elif part.diameter:
        most = 0.8 if at_propeller(part, line) else 1.2
        yield from held("size", "diameter divided by the hub's diameter", part.diameter / hub, (0, most))
    if part.length and part.diameter and part.pressure:
        yield from held("size", "length divided by diameter", part.length / part.diameter, (0, 4))
        yield from held("pressure", "pressure in MPa", part.pressure, KEYLESS_PRESSURE, "Is it in bar?")
    if shaft := next((one.diameter for one in line.parts or () if one.name == part.shaft), None):
        yield from held("size", "thickness divided by its shaft's diameter", (part.thickness or 0) / shaft, (0, 1))
        yield from held("size", "fillet divided by its shaft's diameter", (part.fillet or 0) / shaft, (0, 0.6))
