"""Checks between the keys of [shaft_line], and between them and the rest of the case."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from itertools import pairwise
from typing import Any

from bladefea.errors import InputError
from bladefea.inputs.keys import plain, suggestion
from bladefea.inputs.problems import impossible
from bladefea.inputs.shaft_line.curves import curve_problems
from bladefea.inputs.shaft_line.records import FLEXIBLE, KIND_KEYS, LinePart, LineSpring, ShaftLine
from bladefea.inputs.shaft_line.sizes import nominal_twist, wrong_units
from bladefea.inputs.shaft_line.tree import Place, at_one_speed, behind, in_line, places, slowing_gears, spring_ratio

SPEEDS = (0.1, 1.2)  # of the nominal speed, for a start
HIGHEST_BARRED = 0.8  # of the nominal speed
COUPLING_TWIST = 0.03  # rad at the nominal torque; flexible couplings have 0.05 to 0.3
STEP_DOWN = 0.8  # a gear that slows a branch to less than this is unusual
_NO_HARMONICS = (
    "shaft_line.harmonics is missing; a diesel with no flexible coupling needs them; allowed: harmonics, or a part of"
    " kind coupling on a spring between each engine and the propeller"
)
_COMMON = ("name", "kind", "spring", "at_propeller")
# The first is at most the factor times the second.
_AT_MOST = (
    ("bore", 0.95, "diameter"),
    ("yield_strength", 1, "tensile_strength"),
    ("diameter", 1, "pitch_circle"),
    ("diameter", 0.99, "outer_diameter"),
    ("pressure", 1, "greatest_pressure"),
)
_THRUSTS = {"bollard.thrust", "machinery.nominal_thrust"}


def shaft_line_checks(values: Mapping[str, Any], given: set[str]) -> list[str]:
    problems = []
    if "shaft_line" in given and "machinery.drive" not in given:
        problems.append("machinery.drive is missing; [shaft_line] needs it")
    if (line := values.get("shaft_line")) is None:
        return problems
    drive, rpm = values.get("machinery.drive"), values.get("propeller.rpm")
    problems += [*_curve(line, drive), *(problem for part in line.parts or () for problem in _part(part))]
    if names := list(unknown_names(line)):
        return problems + names
    try:
        at = places(line)
    except InputError as error:
        return [*problems, str(error)]
    problems += [*_masses(line, at), *_powers(line), *_bearings(line, at, given), *curve_problems(line)]
    if rpm and not problems:
        units = list(wrong_units(line, at, rpm, values.get("propeller.diameter")))
        backwards = impossible(_backwards(line, at, rpm, bool(units)))
        problems += [*_speeds(line, rpm), *(backwards or units), *impossible(_barred(line, rpm))]
        blades = values.get("propeller.blades")
        if drive == "diesel" and blades and not problems and not line.harmonics:
            problems += impossible([_NO_HARMONICS] * (not all(couplings(line, at, rpm, blades))))
    return problems


def is_flexible(line: ShaftLine, at: Mapping[str, Place], spring: LineSpring, rpm: float, blades: int) -> bool:
    """Whether a spring is a flexible coupling: it is listed as one, or it both twists and damps like one.

    Neither sign is enough alone. A crankshaft may damp as much, and a long steel shaft may twist as far.
    """
    kinds = {part.kind for part in line.parts or () if part.spring == spring.name}
    if kinds & {"coupling", "shaft"}:
        return "coupling" in kinds
    loss = 1 / spring.magnifier if spring.magnifier else 0.0
    loss += (spring.damping or 0) * blades * rpm * math.pi / 30 / spring.stiffness
    return loss >= 1 / FLEXIBLE and nominal_twist(line, at, spring, rpm) >= COUPLING_TWIST


def couplings(line: ShaftLine, at: Mapping[str, Place], rpm: float, blades: int) -> list[LineSpring | None]:
    """For each engine, a flexible coupling between it and the propeller, or None."""
    flexible = [spring for spring in line.springs if is_flexible(line, at, spring, rpm, blades)]
    return [next((spring for spring in at[engine].path if spring in flexible), None) for engine in line.engines]


def _backwards(line: ShaftLine, at: Mapping[str, Place], rpm: float, figures_are_off: bool) -> Iterator[str]:
    """Refuse a gear typed backwards: it makes an engine slower than the propeller, or gives impossible twists."""
    slow = {name for name in line.engines if at[name].ratio < 1 - 1e-9}
    for number, near, far in slowing_gears(line, at, 1 if slow else STEP_DOWN):
        if figures_are_off or slow & behind(far, at):
            yield (
                f"shaft_line.gears[{number}], between {near!r} and {far!r}, seems to be typed backwards: it turns"
                f" {far!r} at {at[far].ratio * rpm:.4g} rpm, slower than {near!r} on the propeller's side; allowed:"
                f" the second mass's speed over the first's, as in between = [{near!r}, {far!r}] with ratio ="
                f" {at[near].ratio / at[far].ratio:.6g}"
            )


def _barred(line: ShaftLine, rpm: float) -> Iterator[str]:
    for low, high in line.barred_range or ():
        said = f"shaft_line.barred_range has [{low:g}, {high:g}]"
        if low >= high:
            yield f"{said}, in which the second speed is not higher; allowed: pairs of [lowest, highest] speed"
        elif high > round(HIGHEST_BARRED * rpm, 6):
            yield (
                f"{said}, which reaches too high; allowed: the propeller's speeds up to {HIGHEST_BARRED * rpm:g} rpm,"
                f" which is {HIGHEST_BARRED} of propeller.rpm"
            )


def unknown_names(line: ShaftLine) -> Iterator[str]:
    parts = line.parts or ()
    masses, springs = [mass.name for mass in line.masses], [spring.name for spring in line.springs]
    checked = [part.name for part in parts] + [bearing.name for bearing in line.rolling_bearings or ()]
    for table, names in (
        ("masses", masses),
        ("springs", springs),
        ("parts" + ", with rolling_bearings," * bool(line.rolling_bearings), checked),
        ("generators", [generator.mass for generator in line.generators or ()]),
    ):
        for name, count in Counter(names).items():
            if count > 1:
                yield f"shaft_line.{table} has the name {name!r} {count} times; allowed: each name once"
    yield from _known("shaft_line.propeller", [line.propeller], masses, "mass")
    yield from _known("shaft_line.engines", line.engines, masses, "mass")
    for spring in line.springs:
        yield from _known(f"shaft_line.springs: {spring.name!r}: between", spring.between, masses, "mass")
        if spring.damping is not None and spring.magnifier is not None:
            yield f"shaft_line.springs: {spring.name!r} has both damping and magnifier; allowed: one of them"
    for number, gear in enumerate(line.gears or (), 1):
        yield from _known(f"shaft_line.gears[{number}].between", gear.between, masses, "mass")
        if gear.rated_peak is None and (gear.root_safety or gear.pitting_safety or gear.scuffing_safety):
            yield (
                f"shaft_line.gears[{number}].rated_peak is missing; the maker's safety factors apply only up to that"
                " torque"
            )
    yield from _known("shaft_line.generators", [one.mass for one in line.generators or ()], masses, "mass")
    for bearing in line.rolling_bearings or ():
        yield from _known(f"shaft_line.rolling_bearings: {bearing.name!r}: spring", [bearing.spring], springs, "spring")
    shafts = [part.name for part in parts if part.kind == "shaft"]
    for part in parts:
        yield from _known(f"shaft_line.parts: {part.name!r}: spring", [part.spring], springs, "spring")
        if part.kind == "flange" and part.shaft:
            yield from _known(f"shaft_line.parts: {part.name!r}: shaft", [part.shaft], shafts, "part of kind shaft")


def _known(key: str, names: Iterable[str], known: list[str], what: str) -> Iterator[str]:
    for name in names:
        if name not in known:
            hint = suggestion(plain(name), {plain(one): one for one in known})
            yield f"{key} names {name!r}, which is not a {what}{hint}; allowed: {', '.join(known) or f'a {what}'}"


def _part(part: LinePart) -> Iterator[str]:
    needed, optional = KIND_KEYS[part.kind]
    place, takes = f"shaft_line.parts: {part.name!r}:", ", ".join((*needed, *optional)) or "no further key"
    for key in (field.name for field in fields(part) if field.name not in _COMMON):
        if getattr(part, key) is None and key in needed:
            yield f"{place} {key} is missing; the kind {part.kind} needs {', '.join(needed)}"
        elif getattr(part, key) is not None and key not in needed + optional:
            yield f"{place} {key} has no use in the kind {part.kind}; allowed: {takes}"
    for small, factor, large in _AT_MOST:
        one, other = getattr(part, small), getattr(part, large)
        if one and other and one > factor * other:
            yield f"{place} {small} = {one:g} is too large for {large} = {other:g}; allowed: at most {factor * other:g}"


def _masses(line: ShaftLine, at: Mapping[str, Place]) -> Iterator[str]:
    heavy = {at[mass.name].body for mass in line.masses if mass.inertia}
    for mass in line.masses:
        if at[mass.name].body not in heavy:
            yield (
                f"shaft_line.masses: {mass.name!r} has inertia = 0; allowed: 0 only if geared to a mass that has"
                " inertia"
            )
    if line.propeller in line.engines:
        yield f"shaft_line.engines names the propeller, {line.propeller!r}; allowed: other masses"
    if line.harmonics and not at_one_speed(line, at):
        yield (
            "shaft_line.harmonics apply at one engine speed, but the engines differ in speed; allowed: no harmonics,"
            " which a diesel with a flexible coupling does not need"
        )
    springs = {spring.name: spring for spring in line.springs}
    for part in line.parts or ():
        if part.at_propeller and not math.isclose(spring_ratio(springs[part.spring], at), 1):
            yield (
                f"shaft_line.parts: {part.name!r} is at_propeller, but its spring {part.spring!r} lies behind a gear;"
                " allowed: a spring at the propeller's speed"
            )


def _powers(line: ShaftLine) -> Iterator[str]:
    if (powers := line.engine_powers) and len(powers) != len(line.engines):
        yield f"shaft_line.engine_powers has {len(powers)} items; allowed: one for each of {', '.join(line.engines)}"
    elif powers and not math.isclose(sum(powers), line.power, rel_tol=0.01):
        yield f"shaft_line.engine_powers add up to {sum(powers):g} kW; allowed: shaft_line.power, {line.power:g} kW"
    if (taken := sum(generator.power for generator in line.generators or ())) >= line.power:
        yield f"shaft_line.generators take {taken:g} kW; allowed: less than shaft_line.power, {line.power:g} kW"
    if line.propeller in (generator.mass for generator in line.generators or ()):
        yield f"shaft_line.generators names the propeller, {line.propeller!r}; allowed: other masses"


def _bearings(line: ShaftLine, at: Mapping[str, Place], given: set[str]) -> Iterator[str]:
    bearings = line.aft_bearings or ()
    if any(aft.position >= forward.position for aft, forward in pairwise(bearings)):
        yield "shaft_line.aft_bearings has positions that do not rise; allowed: the bearings in order from aft"
    if len(bearings) == 3 and bearings[2].capacity:
        yield (
            "shaft_line.aft_bearings[3].capacity has no use; allowed: for the first two bearings, which the rule checks"
        )
    for bearing in line.rolling_bearings or ():
        place = f"shaft_line.rolling_bearings: {bearing.name!r}"
        if not (bearing.load or bearing.thrust_factor or bearing.torque_factor):
            yield f"{place} carries no load; allowed: a load, thrust_factor or torque_factor above 0"
        if bearing.thrust_factor and not given & _THRUSTS:
            yield f"{place} carries the thrust, which is not stated; allowed: with {' or '.join(sorted(_THRUSTS))}"
    straight = in_line(line, at)
    for part in line.parts or ():
        if part.spring not in straight and (part.position is not None or part.kind == "clamping_bolts"):
            what = "position has" if part.position is not None else "clamping bolts have"
            yield (
                f"shaft_line.parts: {part.name!r}: {what} no use behind a gear, which the blade's failure load does not"
                f" pass; allowed: on {', '.join(sorted(straight)) or 'a spring aft of the first gear'}"
            )


def _curve(line: ShaftLine, drive: str | None) -> Iterator[str]:
    if line.torque_curve is None:
        if drive == "electric":
            yield "shaft_line.torque_curve is missing; an electric drive needs it, with the motor's peak torque"
    elif any(before[0] >= after[0] for before, after in pairwise(line.torque_curve)):
        yield "shaft_line.torque_curve has speeds that do not rise; allowed: pairs [n/n_n, Q/Q_n] with n rising"


def _speeds(line: ShaftLine, rpm: float) -> Iterator[str]:
    low, high = (round(share * rpm, 2) for share in SPEEDS)
    for key, speeds in (("min_rpm", [line.min_rpm] if line.min_rpm else []), ("start_rpm", line.start_rpm or ())):
        for speed in speeds:
            if not low <= round(speed, 2) <= high:
                yield (
                    f"shaft_line.{key} has {speed:g} rpm; allowed: {low:g} to {high:g} rpm, which is {SPEEDS[0]} to"
                    f" {SPEEDS[1]} of propeller.rpm"
                )
