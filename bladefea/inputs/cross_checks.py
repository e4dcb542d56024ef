"""Checks between keys. `values` holds the valid values by dotted name, and `given` the names of all that was stated."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from bladefea.blade.shape import SHORTEST_TIP, WIDEST_GAP
from bladefea.inputs.conditions import condition_problems
from bladefea.inputs.equipment_checks import equipment_problems
from bladefea.inputs.shaft_line.checks import shaft_line_checks
from bladefea.rules.materials import GRADES
from bladefea.rules.sets import RULE_SETS

Values = Mapping[str, Any]

AREA_RATIOS = (0.02, 1.6)
DEFAULT_MAX_DOFS = 500_000
LAST_FILLET_END = 0.7  # r/R; the rule takes the blade's pitch and chord there

# The first is at most the factor times the second.
_AT_MOST = (
    ("propeller.hub_diameter", 0.5, "propeller.diameter"),
    ("material.yield_strength", 1, "material.tensile_strength"),
    ("material.yield_strength", 1, "material.greatest_yield_strength"),
    ("material.tensile_strength", 1, "material.greatest_tensile_strength"),
    ("material.greatest_yield_strength", 1, "material.greatest_tensile_strength"),
    ("fatigue.strength", 1, "material.tensile_strength"),
    ("geometry.leading_edge_thickness", 0.02, "propeller.diameter"),
    ("geometry.trailing_edge_thickness", 0.02, "propeller.diameter"),
    ("bollard.pitch", 3, "propeller.diameter"),
    ("blade_bolts.diameter", 0.5, "blade_bolts.pitch_circle"),
    ("flange_bolts.diameter", 0.5, "flange_bolts.pitch_circle"),
    ("fitted_pins.diameter", 1, "fitted_pins.pitch_circle"),
    ("shaft.bore", 0.95, "shaft.diameter"),
)


def cross_checks(values: Values, given: set[str]) -> list[str]:
    return [
        *_bounds(values),
        *_rule_set(values),
        *_material(values, given),
        *_geometry(values, given),
        *_fillet(values, given),
        *_span(values),
        *_unknowns(values),
        *condition_problems(values),
        *shaft_line_checks(values, given),
        *equipment_problems(values, given),
    ]


def _bounds(values: Values) -> Iterator[str]:
    for small, factor, large in _AT_MOST:
        if small in values and large in values and values[small] > factor * values[large]:
            limit = "that" if factor == 1 else f"{factor} times that"
            yield f"{small} = {values[small]:g} is too large for {large} = {values[large]:g}; allowed: at most {limit}"


def _hub(values: Values) -> float | None:
    """The hub's r/R; None if an error in it has already been reported."""
    hub, diameter = values.get("propeller.hub_diameter"), values.get("propeller.diameter")
    return hub / diameter if hub and diameter and hub <= 0.5 * diameter else None


def _rule_set(values: Values) -> Iterator[str]:
    ice_class, rules = values.get("ice.class"), values.get("ice.rules")
    if ice_class and rules and ice_class not in RULE_SETS[rules].classes:
        allowed = ", ".join(name for name, known in RULE_SETS.items() if ice_class in known.classes)
        yield f"ice.rules = {rules!r} does not cover ice.class = {ice_class!r}; allowed for that class: {allowed}"


def _material(values: Values, given: set[str]) -> Iterator[str]:
    grade, family = values.get("material.grade"), values.get("material.family")
    greatest = [f"material.greatest_{kind}_strength" for kind in ("yield", "tensile")]
    for name, other in (greatest, greatest[::-1]):
        if other in given and name not in given:
            yield f"{name} is missing; {other} needs it"
    if grade == "other":
        for name in ("material.family", "fatigue.strength"):
            if name not in given:
                yield f"{name} is missing; material.grade = 'other' needs it"
    elif grade and family and family != GRADES[grade].family:
        yield f"material.family = {family!r} does not fit material.grade = {grade!r}; allowed: {GRADES[grade].family}"


def _geometry(values: Values, given: set[str]) -> Iterator[str]:
    if "geometry" in given and ("geometry.sections" in given) == ("geometry.series" in given):
        found = "both" if "geometry.series" in given else "neither"
        yield f"[geometry] has {found} of sections and series; allowed: one of them"
    elif {"geometry.sections", "geometry.pitch_ratio"} <= given:
        yield "geometry.pitch_ratio is only for a series; allowed: with geometry.series"
    elif "geometry.series" in given:
        yield from _series(values, given)


def _series(values: Values, given: set[str]) -> Iterator[str]:
    for name in ("geometry.pitch_ratio", "propeller.area_ratio"):
        if name not in given:
            yield f"{name} is missing; a series blade needs it"
    if "geometry.form" in given:
        yield "geometry.form is given, but a series has its own section form; allowed: with geometry.sections"
    if not 3 <= (blades := values.get("propeller.blades", 3)) <= 7:
        yield f"propeller.blades = {blades} is outside the series; allowed: 3 to 7"
    if (hub := _hub(values)) and hub < 0.15 - 1e-9:
        yield f"propeller.hub_diameter is {hub:.3g} D, too small for the series; allowed: 0.15 D or more"


def _fillet(values: Values, given: set[str]) -> Iterator[str]:
    names = [name for name in ("radius", "face_radius", "back_radius", "end") if f"fillet.{name}" in given]
    if "fillet" in given and names not in (["radius"], ["face_radius", "back_radius"], ["end"]):
        yield (
            f"[fillet] has {' and '.join(names) or 'no keys'}; allowed: radius alone, face_radius with back_radius,"
            " or end alone"
        )
    if values.get("fillet.face_radius") == values.get("fillet.back_radius") == 0:
        yield "fillet.face_radius and fillet.back_radius are both 0; allowed: one above 0, or no [fillet] table"
    if "fillet.end" in given and "geometry.series" in given:
        yield "fillet.end is for sections that include a fillet, and a series has none; allowed: fillet.radius"
    sizes = {name: values[name] for name in (f"fillet.{name}" for name in (*names, "height")) if name in values}
    compound, height = (
        {name: arcs for name, arcs in sizes.items() if isinstance(arcs, tuple)},
        sizes.get("fillet.height"),
    )
    if height and not compound and len(sizes) > len(names):
        yield "fillet.height is only for a compound fillet; allowed: with a radius given as [large, small]"
    for name, (large, small) in compound.items():
        if "fillet.height" not in given:
            yield f"fillet.height is missing; the two arcs of {name} need it"
        elif height and not small <= height <= large:
            yield f"fillet.height = {height:g} does not fit the arcs of {name}; allowed: {small:g} to {large:g} m"
    if (hub := _hub(values)) is None:
        return
    for name in sorted(sizes.keys() - compound.keys()):
        end = sizes[name] if name == "fillet.end" else hub + 2 * sizes[name] / values["propeller.diameter"]
        if end > LAST_FILLET_END or (name == "fillet.end" and end <= hub):
            yield (
                f"{name} = {sizes[name]:g} ends the fillet at {end:.3f}R; allowed: between the hub at {hub:.3f}R"
                f" and {LAST_FILLET_END}R"
            )


def _span(values: Values) -> Iterator[str]:
    if "geometry.sections" not in values:
        return
    rows, hub = values["geometry.sections"].rows, _hub(values)
    if rows[-1].radius < SHORTEST_TIP:
        yield (
            f"geometry.sections end at r/R = {rows[-1].radius:.4g}; allowed: a last radius of {SHORTEST_TIP} to 1."
            " For a cropped blade, give the whole blade's sections and repair.crop"
        )
    if hub and rows[0].radius - hub > WIDEST_GAP + 1e-9:
        yield (
            f"geometry.sections start at r/R = {rows[0].radius:.4g}, and propeller.hub_diameter ="
            f" {values['propeller.hub_diameter']:g} ends at {hub:.4g}; allowed: a gap of at most {WIDEST_GAP}R"
        )


def _unknowns(values: Values) -> Iterator[str]:
    """Refuse a mesh size that gives too many unknowns.

    A mesh has about 2.3 triangles per size² of outline, and 14 unknowns per triangle and layer.
    """
    size, diameter = values.get("mesh.size"), values.get("propeller.diameter")
    if not size or not diameter:
        return
    if "geometry.sections" in values:
        radius, chord = np.array([(row.radius, row.chord) for row in values["geometry.sections"].rows]).T
        area = float(np.trapezoid(chord, radius)) * diameter**2 / 2
    else:
        area = values.get("propeller.area_ratio", 0) * np.pi * diameter**2 / 4 / values.get("propeller.blades", 9)
    dofs = 14 * values.get("mesh.layers", 3) * 2.3 * area / size**2
    limit = values.get("mesh.max_dofs", DEFAULT_MAX_DOFS)
    if dofs > limit:
        yield (
            f"mesh.size = {size:g} gives about {dofs:,.0f} unknowns, more than mesh.max_dofs = {limit:,}; allowed: a"
            f" size of {1.005 * size * (dofs / limit) ** 0.5:.3g} m or more"
        )
