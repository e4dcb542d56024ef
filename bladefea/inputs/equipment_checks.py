"""Checks between the keys of the hub and the other equipment. See `cross_checks` for `values` and `given`."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from bladefea.inputs.answers import answer_problems
from bladefea.inputs.equipment import THRUSTER_KINDS
from bladefea.inputs.keys import shown
from bladefea.inputs.misfits import Twinned, misfits
from bladefea.inputs.problems import impossible

Values = Mapping[str, Any]

_MECHANISM = "servo", "cylinder", "cylinder_bolts", "crank_pin", "guide_block", "wall", "rod"
_PARTS = "carrier", "bolts", *_MECHANISM[1:]
_BOLT_KEYS, _PIN_KEYS = ("count", "diameter", "yield_strength"), ("diameter", "height", "yield_strength")
_HULL_KEYS = tuple(f"ship.{key}" for key in ("displacement", "stem_angle", "vertical_force", "bow_force"))
_RUDDER_KEYS = "chord", "height", "waterline"

# One value that either of two keys may state.
SAME = {
    **{f"hub.bolts.{key}": f"blade_bolts.{key}" for key in (*_BOLT_KEYS, "pitch_circle", "tightening")},
    **{f"hub.crank_pin.{key}": f"actuating_pin.{key}" for key in _PIN_KEYS},
    "hub.crank_radius": "actuating_pin.arm",
}
# A dimension that a part takes from its neighbour, unless it has its own.
BORROWED = {
    "hub.guide_block.diameter": ("hub.crank_pin.diameter",),
    "hub.guide_block.height": ("hub.crank_pin.height",),
    "hub.wall.height": ("hub.crank_pin.height", "hub.guide_block.height"),
    "hub.wall.breadth": ("hub.guide_block.breadth",),
    "hub.wall.diameter": ("hub.crank_pin.diameter", "hub.guide_block.diameter"),
}
# A table or key, and the keys that it cannot do without.
_NEEDS = {
    "hub.bolts": tuple(f"hub.bolts.{key}" for key in _BOLT_KEYS),
    "hub.crank_pin": tuple(f"hub.crank_pin.{key}" for key in _PIN_KEYS),
    "hub.guide_block": ("hub.guide_block.diameter", "hub.guide_block.height"),
    "hub.wall": ("hub.wall.height", "hub.wall.breadth"),
    "hub.cylinder": ("hub.servo.area",),
    "hub.rod.fit_pressure": ("hub.rod.fit_length",),
    "hub.crosshead": ("hub.rod.fit_length",),
    **dict.fromkeys(("hub.rod_thread", "hub.rod_bolts", "hub.rod_weld"), ("hub.rod.diameter",)),
    "thruster.withstands_resonance": ("thruster.natural_frequencies",),
    "material.charpy_temperature": ("material.charpy_energy",),
    **dict.fromkeys((*_HULL_KEYS, "ship.points", "ship.astern"), _HULL_KEYS),
}
# The first is less than the factor times the second.
_LESS = (
    ("hub.carrier.bore", 1, "hub.carrier.diameter"),
    ("hub.carrier.breadth", 0.5, "hub.carrier.diameter"),
    ("hub.cylinder.thickness", 0.5, "hub.cylinder.diameter"),
    ("hub.cylinder.height", 1, "hub.cylinder.diameter"),
    ("hub.cylinder_bolts.prestress", 1, "hub.cylinder_bolts.yield_strength"),
    ("hub.bolts.prestress", 1, "hub.bolts.yield_strength"),
    ("hub.bolts.diameter", 0.5, "hub.bolts.pitch_circle"),
    ("hub.crank_pin.diameter", 2, "hub.crank_radius"),
    ("hub.crank_pin.fillet", 1, "hub.crank_pin.height"),
    ("hub.rod.bore", 1, "hub.rod.diameter"),
    ("hub.rod.diameter", 1, "hub.rod.shoulder"),
    *((f"hub.{part}.mean_stress", 1, f"hub.{part}.tensile_strength") for part in _PARTS),
)


def equipment_problems(values: Values, given: set[str]) -> Iterator[str]:
    yield from impossible(misfits(with_twins(values)))
    yield from answer_problems(values, given)
    if "hub" in given:
        yield from _hub(values, given)
    lacking = {key: name for name, keys in _NEEDS.items() if name in given for key in keys}
    yield from (_missing(key, name) for key, name in lacking.items() if not given.intersection(sources(key)))
    for table in ("appendages", "part_materials"):
        names = Counter(row.name for row in values.get(table, ()))
        yield from (f"{table} has the name {shown(name)} twice; allowed: once" for name in names if names[name] > 1)
    for row, appendage in enumerate(values.get("appendages", ()), 1):
        yield from _appendage(f"appendages[{row}]", appendage, values, given)
    for row, part in enumerate(values.get("part_materials", ()), 1):
        yield from _part_material(f"part_materials[{row}]", part)
    length = values.get("ship.length", math.inf)
    for x, _ in values.get("ship.points", ()):
        if not -0.1 * length <= x <= 1.1 * length:
            yield f"ship.points has x = {x:g}, which is off the ship; allowed: {-0.1 * length:g} to {1.1 * length:g} m"


def with_twins(values: Values) -> Twinned:
    """Each value with the key that states it, listed also under any other key that could state it."""
    twins = SAME | {other: own for own, other in SAME.items()}
    stated = {key: (key, value) for key, value in values.items()}
    return {twins[key]: stated[key] for key in twins if key in stated} | stated


def sources(key: str) -> tuple[str, ...]:
    """The keys that may state this one's value, the nearest first."""
    keys = key, *BORROWED.get(key, ())
    return tuple(name for own in keys for name in (own, SAME.get(own)) if name)


def _missing(key: str, name: str) -> str:
    others = " or ".join(sources(key)[1:])
    return f"{key} is missing; {name} needs it" + (f", or {others}" if others else "")


def _hub(values: Values, given: set[str]) -> Iterator[str]:
    def found(key: str) -> tuple[str, Any]:
        return next(((name, values[name]) for name in sources(key) if name in values), (key, None))

    for own, other in SAME.items():
        if own in values and other in values and values[own] != values[other]:
            yield (
                f"{own} = {shown(values[own])} differs from {other} = {shown(values[other])}, which describes the same"
                " part; allowed: one of the two keys, or equal values"
            )
    for small, factor, large in _LESS:
        (small, first), (large, second) = found(small), found(large)
        if first and second and first >= factor * second:
            limit = "that" if factor == 1 else f"{factor} times that"
            yield f"{small} = {first:g} is too large for {large} = {second:g}; allowed: less than {limit}"
    for part in _PARTS:
        (name, proof), tensile = found(f"hub.{part}.yield_strength"), f"hub.{part}.tensile_strength"
        if proof and proof > values.get(tensile, proof):
            yield f"{name} = {proof:g} is too large for {tensile} = {values[tensile]:g}; allowed: at most that"
        if part.endswith("bolts") and values.get(f"hub.{part}.family") == "nodular_iron":
            yield _no_iron(f"hub.{part}")
    if values.get("hub.friction") == "bearings" and "hub.carrier" not in given:
        yield "the table [hub.carrier] is missing; hub.friction = 'bearings' needs its bore"
    if mechanism := next((f"[hub.{part}]" for part in _MECHANISM if f"hub.{part}" in given), None):
        if values.get("propeller.pitch_control") == "fixed":
            yield f"{mechanism} is part of a pitch mechanism; allowed: with propeller.pitch_control = 'controllable'"
        elif not given.intersection(sources("hub.crank_radius")):
            yield _missing("hub.crank_radius", mechanism)


def _no_iron(name: str) -> str:
    return f"{name}.family = 'nodular_iron' is forbidden for bolts by the rules; allowed: any other family"


def _appendage(name: str, appendage: Any, values: Values, given: set[str]) -> Iterator[str]:
    stated = [key for key in _RUDDER_KEYS if getattr(appendage, key) is not None]
    if appendage.radius and appendage.kind not in THRUSTER_KINDS:
        yield f"{name}.radius is for a part of a thruster; allowed: with kind {', '.join(THRUSTER_KINDS)}"
    stated = [key for key in stated if not (key == "height" and appendage.kind in THRUSTER_KINDS)]
    if stated and (appendage.kind != "rudder" or appendage.area):
        yield f"{name}.{stated[0]} is for a rudder below its ice horn; allowed: with kind = 'rudder' and no area"
    elif appendage.kind != "rudder" and not appendage.area:
        yield f"{name}.area is missing; kind = {appendage.kind!r} needs it"
    elif not appendage.area:
        needed = [f"{name}.{key}" for key in _RUDDER_KEYS if key not in stated] + sorted({"ship.length"} - given)
        yield from (f"{key} is missing; a rudder with no area needs it" for key in needed)
        if not needed and appendage.waterline <= (least := 0.01 * values.get("ship.length", 0)):
            yield f"{name}.waterline = {appendage.waterline:g} is too low; allowed: over 0.01 ship.length, {least:g} m"


def _part_material(name: str, part: Any) -> Iterator[str]:
    if part.bolt and part.family == "nodular_iron":
        yield _no_iron(name)
    if part.exposure == "cold_air" and part.design_temperature is None:
        yield f"{name}.design_temperature is missing; exposure = 'cold_air' needs it"
    if part.charpy_temperature is not None and part.charpy_energy is None:
        yield f"{name}.charpy_energy is missing; {name}.charpy_temperature needs it"
