"""The loads on the thruster, the appendages, the hull's fastenings and the steering gear."""

from collections.abc import Iterator, Mapping

from bladefea.assessment.equipment.appendages import appendage_loads, thruster_loads
from bladefea.assessment.equipment.ship import accelerations, steering_loads
from bladefea.assessment.equipment.vibration import body_vibration
from bladefea.assessment.verdict.demands import (
    Component,
    Demand,
    Given,
    Judged,
    load_given,
    not_applicable,
    not_modelled,
    undescribed,
)
from bladefea.inputs.case import Case
from bladefea.inputs.equipment import THRUSTER_KINDS
from bladefea.results.equipment import Accelerations, AppendageLoad, SteeringLoads, ThrusterLoads
from bladefea.rules.working import Sheet

UNCHECKED = "The yard or the maker must check the structure that carries this load."
_THRUSTER_TOPICS = "thruster_loads", "pod_loads", "thruster_strength", "thruster_vibration"


def _judge(given: Given, sheet: Sheet) -> Judged:
    basis = given.basis
    parts = appendage_loads(basis, sheet)
    unit = thruster_loads(basis, given.failure.force, parts, sheet)
    hull, steering = accelerations(basis, sheet), steering_loads(basis, sheet)
    fixed = {name: part for name, part in parts.items() if part.kind not in THRUSTER_KINDS}
    on_unit = {name: part for name, part in parts.items() if name not in fixed}
    found = *_thruster(given, unit, on_unit, sheet), *_fixed(fixed), _hull(hull), *_steering(basis.case, steering)
    return Judged(found, {"thruster": unit, "appendages": parts, "accelerations": hull, "steering": steering})


EQUIPMENT = Component(("thruster", "appendages", "ship", "steering"), _judge)


def _thruster(
    given: Given, unit: ThrusterLoads | None, parts: Mapping[str, AppendageLoad], sheet: Sheet
) -> Iterator[Demand]:
    if not (unit or parts):
        for topic in _THRUSTER_TOPICS:
            if given.basis.case.propeller.azimuthing is False:
                yield not_applicable(topic, "The propeller is not on an azimuthing unit.")
            else:
                yield undescribed(
                    topic, "thruster", "thruster", note="This applies only if the propeller is on an azimuthing unit."
                )
        return
    if unit:
        yield load_given("thruster_loads", f"Moment {unit.moment:.1f} kNm at blade failure.")
    else:
        yield undescribed("thruster_loads", "", "thruster")
    yield load_given("pod_loads", f"On {', '.join(parts)}.") if parts else undescribed("pod_loads", "", "appendages")
    yield not_modelled("thruster_strength", "The maker must check the thruster's structure.", "thruster")
    yield body_vibration(given, sheet)


def _fixed(parts: Mapping[str, AppendageLoad]) -> Iterator[Demand]:
    if not parts:
        yield undescribed("appendages", "appendages", "appendages")
        return
    if any(part.force is None for part in parts.values()):
        yield not_modelled(
            "appendages", "Not all of these loads are available for this class. The class society sets them."
        )
    else:
        yield load_given("appendages", f"On {', '.join(parts)}. {UNCHECKED}")
    yield not_modelled("", "", "appendages")


def _hull(found: Accelerations | None) -> Demand:
    return load_given("accelerations", UNCHECKED) if found else undescribed("accelerations", "", "ship")


def _steering(case: Case, loads: SteeringLoads | None) -> Iterator[Demand]:
    if case.steering is None:
        yield from (undescribed(topic, "steering gear", "steering") for topic in ("actuator", "relief", "fast_relief"))
        return
    yield not_modelled("", "", "steering gear")
    if loads:
        yield load_given("actuator", f"Holding torque {loads.holding_torque:.1f} kNm. {UNCHECKED}")
        yield load_given("relief", f"{loads.relief_rate:g} °/s")
        if loads.fast_relief_rate:
            yield load_given("fast_relief", f"{loads.fast_relief_rate:g} °/s")
