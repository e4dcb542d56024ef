"""Hardware that cannot exist: parts that overlap or are larger than their holder, and values above their limit."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from bladefea.inputs.shaft_line.records import LinePart, ShaftLine

Twinned = Mapping[str, tuple[str, Any]]  # by each key, the key that states its value, and the value
HUB = "propeller.hub_diameter"
RINGS = "blade_bolts", "fitted_pins", "flange_bolts"

_WITHIN_HUB = {
    "carrier": ("diameter",),
    "crank_pin": ("diameter", "height"),
    "guide_block": ("breadth", "diameter", "height"),
    "wall": ("thickness", "breadth", "height", "diameter"),
    "rod": ("diameter", "shoulder"),
    "rod_thread": ("diameter", "sleeve_diameter"),
    "rod_weld": ("diameter",),
    "crosshead": ("width",),
}
# The first is less than the factor times the second.
_LESS = (
    *((f"hub.{part}.{key}", 1, HUB) for part, keys in _WITHIN_HUB.items() for key in keys),
    *((f"{ring}.pitch_circle", 1, HUB) for ring in RINGS),
    ("shaft.diameter", 1, HUB),
    ("foot.diameter", 1, HUB),
    ("blade_bolts.pitch_circle", 1, "foot.diameter"),
    ("foot.recess_diameter", 0.5, "foot.diameter"),
    ("hub.crank_radius", 0.5, HUB),
    ("hub.carrier.thickness", 0.5, HUB),
    ("hub.rod.diameter", 1, "hub.cylinder.diameter"),
    ("hub.rod.fit_pressure", 1, "hub.rod.yield_strength"),
    ("hub.rod.bore", 1, "hub.rod_thread.diameter"),
    ("hub.rod_thread.diameter", 1, "hub.rod_thread.sleeve_diameter"),
    ("hub.rod_bolts.prestress", 1, "hub.rod_bolts.yield_strength"),
    ("hub.rod.bore", 1, "hub.rod_weld.diameter"),
    ("hub.crosshead.bore", 1, "hub.crosshead.width"),
    ("hub.crosshead.greatest_pressure", 1, "hub.crosshead.yield_strength"),
    ("fatigue.strength", 1, "material.tensile_strength"),
)
_AT_MOST = (
    ("hub.bolt_radius", 0.5, HUB),
    ("shaft.yield_strength", 1, "shaft.tensile_strength"),
    ("hub.rod.diameter", 1, "hub.crosshead.bore"),
    ("hub.rod.fit_pressure", 1, "hub.crosshead.greatest_pressure"),
)
# A coupling's rating is at most this many times its greatest torque. A range may swing both ways.
_RATINGS = {"repeated_torque": 1, "vibratory_torque": 1, "torque_range": 2}
_FIT_HUB = "outer_diameter", "yield_strength", "greatest_pressure", "allowed_share"


def misfits(values: Twinned) -> Iterator[str]:
    for bounds, words in ((_LESS, "less than"), (_AT_MOST, "at most")):
        for small, factor, large in bounds:
            if small in values and large in values:
                first, limit = values[small][1], factor * values[large][1]
                if first > limit or (first == limit and bounds is _LESS):
                    yield _too_large(values[small], values[large], f"{words} {limit:g}")
    for ring in RINGS:
        if all(keys := [values.get(f"{ring}.{key}") for key in ("count", "diameter", "pitch_circle")]):
            yield from _overlap(*filter(None, keys))
    for bolts in ("hub.cylinder_bolts", "hub.rod_bolts"):
        if all(keys := [values.get(key) for key in (f"{bolts}.count", f"{bolts}.diameter", HUB)]):
            yield from _overlap(*filter(None, keys))
    if "shaft_line" in values:
        line = values["shaft_line"][1]
        for part in line.parts or ():
            yield from (f"shaft_line.parts: {part.name!r}: {problem}" for problem in _part(part, line, values))


def spacing(count: int, pitch_circle: float) -> float:
    """The distance between the centres of neighbouring bolts that are evenly spaced."""
    return pitch_circle * math.sin(math.pi / max(count, 2))


def at_propeller(part: LinePart, line: ShaftLine) -> bool:
    """Whether a part is at the propeller: as stated, or else if its spring ends at the propeller."""
    own = any(spring.name == part.spring and line.propeller in spring.between for spring in line.springs)
    return own if part.at_propeller is None else part.at_propeller


def _too_large(small: tuple[str, float], large: tuple[str, float], allowed: str) -> str:
    return f"{small[0]} = {small[1]:g} is too large for {large[0]} = {large[1]:g}; allowed: {allowed}"


def _overlap(count: tuple[str, int], diameter: tuple[str, float], circle: tuple[str, float]) -> Iterator[str]:
    if diameter[1] < circle[1] and diameter[1] >= spacing(count[1], circle[1]):  # a wider one has its own message
        most = math.ceil(math.pi / math.asin(diameter[1] / circle[1])) - 1
        yield (
            f"{count[0]} = {count[1]} with {diameter[0]} = {diameter[1]:g} do not fit on {circle[0]} = {circle[1]:g}:"
            f" they overlap; allowed: at most {most}, on one flange"
        )


def _part(part: LinePart, line: ShaftLine, values: Twinned) -> Iterator[str]:
    if part.count and part.diameter and part.pitch_circle:
        yield from _overlap(("count", part.count), ("diameter", part.diameter), ("pitch_circle", part.pitch_circle))
    for key, factor in _RATINGS.items():
        if part.max_torque and (getattr(part, key) or 0) > (most := factor * part.max_torque):
            yield _too_large((key, getattr(part, key)), ("max_torque", part.max_torque), f"at most {most:g} kNm")
    inboard = ", or at_propeller = false" * (part.at_propeller is None)
    for key in ("diameter", "pitch_circle") if at_propeller(part, line) and HUB in values else ():
        if (getattr(part, key) or 0) >= values[HUB][1]:
            yield _too_large((key, getattr(part, key)), values[HUB], f"less than that{inboard}")
    if part.kind == "keyless":
        yield from _fit_hub(part, at_propeller(part, line), values)
    for name, proof in _gripped(part, line, values):
        if part.pressure and part.pressure >= proof:
            yield _too_large(("pressure", part.pressure), (name, proof), "less than that, or the fit yields")


def _fit_hub(part: LinePart, holds_propeller: bool, values: Twinned) -> Iterator[str]:
    if holds_propeller and HUB in values and (part.outer_diameter or 0) > 1.5 * values[HUB][1]:
        yield _too_large(("outer_diameter", part.outer_diameter or 0), values[HUB], "at most 1.5 times that")
    if holds_propeller and part.gear_wheel:
        yield "gear_wheel = true, but the fit holds the propeller; allowed: with at_propeller = false"
    stated = [key for key in _FIT_HUB if getattr(part, key)]
    if stated and not (holds_propeller and is_monoblock(values)):
        yield from (f"{key} is missing; {stated[0]} needs it" for key in _FIT_HUB[:2] if key not in stated)


def _gripped(part: LinePart, line: ShaftLine, values: Twinned) -> Iterator[tuple[str, float]]:
    """The yield strengths of what a fit presses on, as far as the case shows them."""
    shafts = [one for one in line.parts or () if one.kind == "shaft" and one.spring == part.spring]
    if strengths := [(f"the yield_strength of {one.name!r}", one.yield_strength or math.inf) for one in shafts]:
        yield max(strengths, key=lambda pair: pair[1])
    if part.yield_strength:
        yield "yield_strength", part.yield_strength
    if at_propeller(part, line):
        keys = "shaft.yield_strength", *["material.yield_strength"] * is_monoblock(values)
        yield from (values[key] for key in keys if key in values)


def is_monoblock(values: Twinned) -> bool:
    """Whether the hub is cast with the blades, and is therefore of the same metal."""
    return values.get("propeller.pitch_control", ("", ""))[1] == "fixed" and "blade_bolts.count" not in values
