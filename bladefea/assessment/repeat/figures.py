"""The figures of a result that `verify` compares, and the estimated error of each."""

import re
from collections.abc import Iterator, Mapping
from fnmatch import translate
from functools import cache
from typing import Any

from bladefea.results.result import Result

LEAST_ERROR = 1e-3  # relative; what the report's four digits can show

# Never compared: the way to the result, places (a peak may have a twin), balances that are zero, and plots.
_NEVER = (
    "schema_version version timings input findings warnings assumptions geometry.digest geometry.faired"
    " mesh.dofs mesh.nodes mesh.elements mesh.*layers mesh.solver mesh.steps working.*.numbers"
    " *location *.load_case *.applied *.reaction *.imbalance *.pair *.angle *_curve *.difference"
    " failure.radii failure.forces shaft_line.step_error"
    " collapse.curves.*.deflections collapse.curves.*.forces collapse.curves.*.hinge_radius *.plastic_strain"
    " casting.mesh casting.corners casting.overlap *point"
    " collapse.sweep collapse.dofs collapse.mesh_change collapse.load_direction"
)
# Compared only within one version: the wording, and what follows from the other figures.
_OWN_VERSION = (
    "name reasons scope mesh working clauses readings *.title *clause *.note *.doubt *.needs *.unit *.passed *.waived"
    " *.meshed *error *.amplitude *.patch *.differs"
)
_SENTENCES = "reasons.* readings.* *.note *.doubt working.*.title"


def fits(key: str, patterns: str) -> bool:
    return bool(_compiled(patterns).match(key))


@cache
def _compiled(patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(map(translate, patterns.split())))


def figures(result: Result, own_version: bool) -> dict[str, Any]:
    """A result's figures by their dotted keys. Each is a number, a word, a sentence, or a list of numbers."""
    data = result.to_dict()
    data["local_ice"] = {edge.pop("edge").replace(" ", "_"): edge for edge in data["local_ice"]}
    found = _flat(data, "", _NEVER if own_version else f"{_NEVER} {_OWN_VERSION}")
    return {key: wording(value) if fits(key, _SENTENCES) else value for key, value in found}


def wording(text: object) -> str:
    """A sentence without its numbers, whose last digits may differ between two computers."""
    return re.sub(r"\d[\d.,]*\d|\d", "#", str(text))


def _flat(value: Any, key: str, skipped: str) -> Iterator[tuple[str, Any]]:
    if value in (None, [], "") or fits(key, skipped):
        return
    if isinstance(value, list) and not all(isinstance(item, int | float) for item in value):
        value = dict(enumerate(value, start=1))
    if isinstance(value, Mapping):
        for name, item in value.items():
            yield from _flat(item, f"{key}.{name}".removeprefix("."), skipped)
    else:
        yield key, value


def estimated_errors(result: Result, values: Mapping[str, Any]) -> dict[str, float]:
    """For each of the result's figures, the relative change that its own mesh's error could account for."""
    errors = dict.fromkeys(values, LEAST_ERROR)
    for patterns, error in _errors(result):
        errors |= {key: max(errors[key], error) for key in values if error and fits(key, patterns)}
    for key, value in values.items():
        if fits(key, "load_cases.*.spindle_torque conditions.*.spindle_torque") and value:  # it may lie near zero
            errors[key] *= max(1, result.loads.Q_smax / abs(value))
        elif fits(key, "repair.margins.*") and value:  # a ratio less 1
            errors[key] *= max(1, (1 + value) / abs(value))
        elif fits(key, "*error") and value:  # an estimate, which is itself known only roughly
            errors[key] = max(0.5, LEAST_ERROR / value)
    if result.fatigue:
        errors["fatigue.damage"] = (1 + errors["fatigue.damage"]) ** max(result.fatigue.slopes) - 1
    return errors


def _errors(result: Result) -> Iterator[tuple[str, float | None]]:
    failure, collapse = result.failure, result.collapse
    errors = {"hinge": failure.hinge_error, "collapse": abs(collapse.mesh_change) if collapse else None}
    yield "failure.hinge_* working.*.value", errors["hinge"]
    yield "collapse.*force collapse.spindle_torque failure.collapse_force working.*.value", errors["collapse"]
    yield "failure.force hub.* pyramid.* *.load_factor", errors.get(failure.method)
    yield "failure.spindle_torque hub.* pyramid.* *.load_factor", errors.get(failure.torque_method)
    yield "fatigue.sigma_fl fatigue.rho fatigue.mean_stress fatigue.damage", result.checks["fatigue"].error
    yield "working.*.value", result.mesh.error
    if result.repair:
        yield "repair.margins.*", max(check.error or 0 for check in result.checks.values())
    for name, case in result.load_cases.items():
        yield f"load_cases.{name}.max_*", case.error
    for name, peak in result.casting.load_cases.items() if result.casting else ():
        yield f"casting.load_cases.{name}.max_* working.*.value", peak.error
    for edge in result.local_ice:
        yield f"local_ice.{edge.edge.replace(' ', '_')}.max_*", edge.error
    for name, condition in result.conditions.items():
        yield f"conditions.{_any(name)}.max_*", condition.error
    for name, check in result.checks.items():
        yield (
            " ".join(f"checks.{_any(name)}.{key}" for key in ("value", "limit", "safety_factor", "amplitude")),
            check.error,
        )


def _any(name: str) -> str:
    """Turn a user's name into a pattern, in which a space or a bracket would otherwise have a special meaning."""
    return re.sub(r"\W", "?", name)


def change(stored: Any, repeated: Any) -> float | None:
    """The change relative to the repeated value; for lists, the greatest. None if the values cannot be compared."""
    before, after = (value if isinstance(value, list) else [value] for value in (stored, repeated))
    if len(before) != len(after) or not all(type(x) in (int, float) for x in (*before, *after)):
        return None
    size = max([1e-9, *map(abs, after)])
    return max(((b - a) / size for a, b in zip(before, after, strict=True)), key=abs, default=0.0)
