"""The parts of a shaft line that the rules have demands on, but that the case does not describe."""

from collections.abc import Collection, Iterator

from bladefea.assessment.shaft_line.duty import FITS, LinePiece
from bladefea.assessment.shaft_line.plan import Plan
from bladefea.assessment.verdict.demands import Demand, not_applicable, undescribed
from bladefea.inputs.case import Case
from bladefea.inputs.shaft_line.checks import is_flexible
from bladefea.inputs.shaft_line.tree import in_line

# The topics of each kind of part that a line may have, away from the propeller.
_OPTIONAL = {
    "intermediate shaft": ("intermediate_torsion", "intermediate_fatigue"),
    "keyless": ("keyless",),
    "key": ("key",),
    "spline": ("spline",),
    "clutch": ("clutch", "clutch_friction", "clutch_emergency"),
    "coupling": ("coupling", "coupling_fatigue"),
}
_BY_FIT = {"propeller_keyless": ("keyless",), "propeller_key": ("key",), "propeller_flange": FITS[2:]}


def lacking(case: Case, plan: Plan | None, pieces: Collection[LinePiece]) -> Iterator[Demand]:
    key = "shaft_line.parts" if plan else "shaft_line"
    described = {piece.part for piece in pieces}
    yield from _fitting(case, {piece.kind for piece in pieces if piece.part == "propeller fitting"}, key)
    if "propeller shaft" not in described:
        needs = "shaft" if plan else key
        yield from (
            undescribed(topic, "propeller shaft" * bool(plan), needs) for topic in ("shaft_torsion", "shaft_fatigue")
        )
    for part, topics in _OPTIONAL.items():
        springs = ", ".join(_bare_springs(case, plan, pieces, part)) if plan else ""
        if springs or part not in described:
            note = (
                f"No {part} is stated on {springs}."
                if springs
                else "Only the parts that the shaft line has need to be described."
            )
            yield from (undescribed(topic, part, key, note=note) for topic in topics)
    yield from _flanges(described, key)
    if plan:
        yield from _unclamped(plan, pieces)
    else:
        yield undescribed("bearings", "aft bearings", key)
    if plan and plan.stated.rolling_bearings == ():
        yield not_applicable("bearing_life", "The line has no rolling bearing.")
    elif "rolling bearing" not in described:
        needs = "shaft_line.rolling_bearings" if plan else key
        yield undescribed(
            "bearing_life",
            "rolling bearing",
            needs,
            note="Only the parts that the shaft line has need to be described.",
        )
    if not (plan and plan.stated.gears):
        yield undescribed(
            "gears",
            "gear",
            "shaft_line.gears" if plan else key,
            note="Only the parts that the shaft line has need to be described.",
        )
    if case.machinery.drive not in (None, "diesel"):
        yield not_applicable("crankshafts", "The drive has no crankshaft.")


def _fitting(case: Case, kinds: set[str], key: str) -> Iterator[Demand]:
    """The missing parts of the propeller's fitting: a cone, a key, or a flange with its bolts and pins."""
    ways = {topic for topic, own in _BY_FIT.items() if kinds.intersection(own)}
    ways |= {"propeller_flange"} if case.flange_bolts else set()
    for topic in (
        *(topic for topic in _BY_FIT if topic not in ways),
        *["propeller_joint"] * ("propeller_flange" not in ways),
    ):
        yield (
            not_applicable(topic, "The propeller is fitted another way.")
            if ways
            else undescribed(topic, "propeller fitting", key)
        )
    if "propeller_flange" in ways:
        if "flange" not in kinds:
            yield undescribed("propeller_flange", "propeller fitting", key, note="The flange is not described.")
        if not kinds & {"pins", "fitted_bolts"}:
            yield undescribed(
                "propeller_joint",
                "propeller fitting",
                key,
                note="No pins are described to carry the propeller's torque.",
            )


def _flanges(described: set[str], key: str) -> Iterator[Demand]:
    joined = described & {"pins", "fitted bolts"}
    if "flange" not in described:
        yield undescribed("flange", "flange", key, note="Only the parts that the shaft line has need to be described.")
    if not joined:
        yield undescribed("flange_joint", "fitted bolts" if "flange" in described else "flange", key)


def _unclamped(plan: Plan, pieces: Collection[LinePiece]) -> Iterator[Demand]:
    """The missing bolts of flanges with pins. Pins carry only torque, so such a flange must have bolts too."""
    bolted = {piece.spring for piece in pieces if piece.part in ("fitted bolts", "clamping bolts")}
    pinned = {piece.spring for piece in pieces if piece.part == "pins"} & in_line(plan.stated, plan.at)
    if springs := ", ".join(sorted(pinned - bolted)):
        yield undescribed(
            "flange_joint", "clamping bolts", "shaft_line.parts", note=f"No clamping bolts are stated on {springs}."
        )


def _bare_springs(case: Case, plan: Plan, pieces: Collection[LinePiece], part: str) -> Iterator[str]:
    """The springs that need this kind of part. Every spring is a shaft or a coupling, except a diesel's crankshaft."""
    line = plan.stated
    elastic = {piece.spring for piece in pieces if piece.kind in ("shaft", "coupling")}
    for spring in line.springs:
        if spring.name in elastic:
            continue
        crankshaft = case.machinery.drive == "diesel" and set(spring.between) & set(line.engines)
        if is_flexible(line, plan.at, spring, case.propeller.rpm, case.propeller.blades):
            yield from [spring.name] * (part == "coupling")
        elif not crankshaft and line.propeller not in spring.between:
            yield from [spring.name] * (part == "intermediate shaft")
