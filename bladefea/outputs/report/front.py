"""What the first two pages say: the particulars, each component's least margin, and what is open."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from bladefea.assessment.checks.verdict import severity
from bladefea.assessment.verdict.governing import MATERIALS, component, governing_check
from bladefea.inputs.case import Case
from bladefea.inputs.geometry.source import SourcedSections
from bladefea.outputs.report.text import trimmed
from bladefea.outputs.report.wording import gist, meanings
from bladefea.results.compliance import Scope
from bladefea.results.records import Check
from bladefea.results.result import Result
from bladefea.results.shaft_line import LineResult
from bladefea.rules.hardware import PART_KINDS

COUNTING = "pass", "fail", "inconclusive"


@dataclass(frozen=True)
class OpenItem:
    text: str
    notes: tuple[int, ...]  # their numbers in the appendix


def particulars(result: Result) -> dict[str, str]:
    case, marks = result.case, result.geometry
    propeller, metal = case.propeller, case.material
    kind = f"{'Ducted' if propeller.ducted else 'Open'}, {propeller.pitch_control} pitch, {propeller.blades} blades"
    speed = f"{trimmed(propeller.rpm)} rpm"
    power = f"{trimmed(case.shaft_line.power)} kW at {speed}" if case.shaft_line else f"{speed}; power not stated"
    mass = marks.mass
    return {
        "Propeller": f"{kind}, {propeller.hand}-handed; {propeller.position} propeller",
        "Size": f"Diameter {trimmed(1000 * propeller.diameter)} mm, hub {trimmed(1000 * propeller.hub_diameter)} mm,"
        f" expanded area ratio {marks.area_ratio:.3f}",
        "Drive": power + f"; {case.machinery.drive}" * bool(case.machinery.drive),
        "Metal": f"{metal.family if metal.grade == 'other' else metal.grade}; proof strength"
        f" {trimmed(metal.yield_strength)} MPa, tensile strength {trimmed(metal.tensile_strength)} MPa",
        "Blade": f"From {source(case)}" + (f"; mass {mass:.0f} kg" if mass else ""),
    }


def source(case: Case) -> str:
    sections = case.geometry.sections
    if isinstance(sections, SourcedSections):
        return sections.source.file or sections.source.format
    return f"the {case.geometry.series} series" if case.geometry.series else "sections built in code"


def scope(result: Result | LineResult) -> Scope | None:
    """The verdict's scope, with "the rest of the hub" for an undescribed hub of which some parts were judged."""
    if result.scope is None:
        return None
    partly = {PART_KINDS[part].within for part in result.scope.judged if part in PART_KINDS}
    missing = tuple(f"the rest of the {part}" if part in partly else part for part in result.scope.not_described)
    return replace(result.scope, not_described=missing)


def by_component(checks: Mapping[str, Check]) -> dict[str, dict[str, Check]]:
    """The checks that were made, from the blade inward."""
    found: dict[str, dict[str, Check]] = {}
    for name, check in checks.items():
        if check.status != "not checked":
            found.setdefault(component(check.part), {})[name] = check
    return dict(sorted(found.items(), key=lambda pair: pair[0] == MATERIALS))


def numbers(checks: Mapping[str, Check]) -> dict[str, int]:
    """The number of each check in the report."""
    return {name: n for n, name in enumerate((name for own in by_component(checks).values() for name in own), 1)}


def least_margins(checks: Mapping[str, Check]) -> dict[str, str]:
    """For each component, the name of its worst check among those that decide the verdict."""
    counting = {
        part: [name for name, check in own.items() if check.status in COUNTING]
        for part, own in by_component(checks).items()
    }
    return {part: max(own, key=lambda name: severity(checks[name])) for part, own in counting.items() if own}


def governing(checks: Mapping[str, Check]) -> Check | None:
    """The governing check, if it decides the verdict."""
    name = governing_check(checks)
    return checks[name] if name and checks[name].status in COUNTING else None


def notes(result: Result | LineResult) -> dict[str, int]:
    """The texts of the doubts and warnings, with their numbers in the appendix."""
    doubts = (one.text for one in result.findings if one.kind == "doubt")
    unexplained = result.reasons if result.verdict != "fail" else ()
    return {text: n for n, text in enumerate(dict.fromkeys([*doubts, *unexplained, *result.warnings]), 1)}


def open_items(result: Result | LineResult, kind: str) -> list[OpenItem]:
    """The doubts or the warnings, in a surveyor's words. Items with the same wording are joined."""
    numbered, found = notes(result), dict[str, list[int]]()
    for text, full in _gists(result, kind):
        found.setdefault(text, []).extend([numbered[full]] if full in numbered else [])
    return [OpenItem(text, tuple(dict.fromkeys(own))) for text, own in found.items()]


def _gists(result: Result | LineResult, kind: str) -> Iterator[tuple[str, str]]:
    own = [one for one in result.findings if one.kind == kind]
    of_checks = {one.text for one in own if one.code.startswith(("check.", "unmet."))}
    for check in result.checks.values():
        if kind == "doubt" and check.status == "inconclusive" and (not check.doubt or check.doubt in of_checks):
            yield f"{check.title}: {undecided(check)}", check.doubt
        elif kind == "warning" and check.status in ("advice", "waived") and check.passed is False:
            why = "the rule waives it" if check.waived else "this rule set does not require it"
            yield f"{check.title}: not met, but {why}.", ""
    yield from ((gist(one), one.text) for one in own if one.text not in of_checks)


def undecided(check: Check) -> str:
    if check.needs:
        return f"it cannot be decided until this is stated: {meanings(check.needs)}."
    return "it cannot be decided from this analysis." if check.doubt else "it is too close to its limit to decide."
