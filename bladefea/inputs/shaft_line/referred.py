"""Converts masses and springs that are referred to one speed back to their own speeds."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from bladefea.errors import InputError
from bladefea.inputs.shaft_line.checks import unknown_names
from bladefea.inputs.shaft_line.records import LineMass, LineSpring, ShaftLine
from bladefea.inputs.shaft_line.tree import Place, at_one_speed, places

SAME_SPEED = 0.02  # relative; a table's speed is often rounded


def to_own_speeds(values: dict[str, Any]) -> None:
    """Replace the line's rows in `values`. A line that is not a tree is left for its checks to refuse."""
    line, rpm, at = values.get("shaft_line"), values.get("propeller.rpm"), None
    if line and rpm and not any(unknown_names(line)):
        with suppress(InputError):
            at = places(line)
    if not line or not rpm or not at:
        return

    def own(row: LineMass | LineSpring, mass: str, *keys: str) -> Any:
        if row.referred_to is None:
            return row
        factor = (_ratio(row.referred_to, line, at, rpm) / at[mass].ratio) ** 2  # which keeps the energy
        stated = {key: value for key in keys if (value := getattr(row, key)) is not None}
        changed: dict[str, Any] = {key: float(f"{value * factor:.12g}") for key, value in stated.items()}
        return replace(row, referred_to=None, **changed)

    masses = tuple(own(mass, mass.name, "inertia", "damping") for mass in line.masses)
    springs = tuple(own(spring, spring.between[0], "stiffness", "damping") for spring in line.springs)
    values["shaft_line.masses"], values["shaft_line.springs"] = masses, springs
    values["shaft_line"] = replace(line, masses=masses, springs=springs)


def _ratio(speed: str, line: ShaftLine, at: Mapping[str, Place], rpm: float) -> float:
    if speed == "engine" and not at_one_speed(line, at):
        raise InputError(
            "shaft_line has values that are referred to engine speed, but its engines differ in speed; allowed: a"
            " speed in rpm, as in 'referred to 750 rpm'"
        )
    if speed in ("propeller", "engine"):
        return at[line.propeller if speed == "propeller" else line.engines[0]].ratio
    stated, ratios = float(speed.removesuffix(" rpm")) / rpm, sorted({place.ratio for place in at.values()})
    nearest = min(ratios, key=lambda ratio: abs(ratio - stated))
    if not math.isclose(nearest, stated, rel_tol=SAME_SPEED):
        speeds = ", ".join(dict.fromkeys(f"{ratio * rpm:.5g}" for ratio in ratios))
        raise InputError(
            f"shaft_line has values that are referred to {speed}, at which no mass turns; allowed: {speeds} rpm, as"
            " propeller.rpm and shaft_line.gears give, or 'referred to engine speed'"
        )
    return nearest
