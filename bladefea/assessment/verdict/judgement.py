"""The single list of demands, from which every statement of a result is derived."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from bladefea.assessment.checks.verdict import put_in_doubt, severity
from bladefea.assessment.verdict.demands import Component, Demand, Given
from bladefea.assessment.verdict.matrix import clauses
from bladefea.assessment.verdict.scope import scope
from bladefea.findings import Finding, assumption, doubt, texts, warning
from bladefea.inputs.case import Case
from bladefea.results.records import Check, Verdict
from bladefea.rules.sets import UR_I3, RuleSet
from bladefea.rules.working import Sheet, Step


@dataclass(frozen=True, kw_only=True)
class Judgement:
    case: Case
    rules: RuleSet
    made: tuple[Demand, ...]  # as the components made them
    noted: tuple[Finding, ...]
    working: tuple[Step, ...]
    records: Mapping[str, Any]

    def amended(self, change: Callable[[Demand, Check], Check]) -> "Judgement":
        """A copy in which each check that decides the verdict has been passed through `change`."""
        made = (
            replace(one, check=change(one, one.check)) if _counts(one.check) and one.check else one for one in self.made
        )
        return replace(self, made=tuple(made))

    def noting(self, *findings: Finding) -> "Judgement":
        return replace(self, noted=(*self.noted, *findings))

    @cached_property
    def demands(self) -> tuple[Demand, ...]:
        """The demands, with `not_fitted` applied and each pass made inconclusive by any doubt that affects it."""
        owned = {table for demand in self.made for table in demand.tables}
        doubts = [(one, {_table(key) for key in one.keys}) for one in self.noted if one.kind == "doubt"]

        def settled(demand: Demand) -> Demand:
            if demand.unchecked and demand.part in (self.case.not_fitted or ()):
                return replace(demand, unchecked="not applicable", note="The ship has no such part.", needs=())
            bearing = [one for one, tables in doubts if not tables or tables - owned or tables & set(demand.tables)]
            if bearing and demand.check and demand.check.status == "pass":
                return replace(demand, check=put_in_doubt(demand.check, bearing[0].text, *bearing[0].keys))
            return demand

        return tuple(map(settled, self.made))

    @cached_property
    def checks(self) -> dict[str, Check]:
        found: dict[str, Check] = {}
        for demand in self.demands:
            if demand.check:
                check = replace(demand.check, part=demand.part)
                found[demand.name] = max(found.get(demand.name, check), check, key=severity)
        return found

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        known = {finding.text for finding in self.noted}
        undecided = (_undecided(name, check) for name, check in self.checks.items() if check.status == "inconclusive")
        found = *(one for one in undecided if one.text not in known), *self.noted, *self._unmet()
        return tuple(dict.fromkeys([*found, *borrowed(self.rules, self.working)]))

    @property
    def verdict(self) -> Verdict:
        """One certain failure gives "fail", whatever else is in doubt."""
        if any(check.status == "fail" for check in self.checks.values()):
            return "fail"
        return "inconclusive" if texts(self.findings, "doubt") else "pass"

    @property
    def reasons(self) -> tuple[str, ...]:
        failures = tuple(failure_text(name, check) for name, check in self.checks.items() if check.status == "fail")
        return failures or texts(self.findings, "doubt")

    def statements(self) -> dict[str, Any]:
        """The statements of the judgement, by their keys in a result."""
        return {
            "verdict": self.verdict,
            "reasons": self.reasons,
            "scope": scope(self.rules, self.demands),
            "findings": self.findings,
            "warnings": texts(self.findings, "warning"),
            "assumptions": texts(self.findings, "assumption"),
            "checks": self.checks,
            "clauses": clauses(self.rules, self.case, self.demands),
            "working": self.working,
        }

    def _unmet(self) -> Iterator[Finding]:
        for name, check in self.checks.items():
            if check.status in ("advice", "waived") and check.passed is False:
                why = "The rule waives" if check.waived else "This rule set does not require"
                factors = f"{check.safety_factor:.2f} against {check.required:g} ({check.clause})"
                yield warning(f"unmet.{check.status}", f"{why} the check {name}, but its factor is only {factors}.")


def judgement(components: Iterable[Component], given: Given, sheet: Sheet) -> Judgement:
    """Judge each component. A check that the rule set does not require becomes advice."""
    made: list[Demand] = []
    records: dict[str, Any] = {}
    for component in components:
        judged = component.judge(replace(given, taken=frozenset(one.name for one in made)), sheet)
        records |= judged.records
        for demand in judged.demands:
            if demand.check and _counts(demand.check) and demand.topic and not sheet.rules.asks(demand.topic):
                demand = replace(demand, check=replace(demand.check, status="advice", doubt="", needs=()))
            made.append(replace(demand, tables=component.tables))
    return Judgement(
        case=given.basis.case,
        rules=sheet.rules,
        made=tuple(made),
        noted=tuple(sheet.findings),
        working=tuple(sheet.steps),
        records=records,
    )


def borrowed(rules: RuleSet, working: Iterable[Step]) -> Iterator[Finding]:
    """Yield an assumption that lists the values taken from UR I3 because the rule set has none."""
    if rules.clauses and (taken := dict.fromkeys(step.symbol for step in working if step.clause.startswith(UR_I3))):
        text = f"These values are taken from UR I3 Rev.2, because this rule set does not give them: {', '.join(taken)}."
        yield assumption("rules.borrowed", text, "ice.rules")


def failure_text(name: str, check: Check) -> str:
    place = f" at {check.location}" if check.location else ""
    return (
        f"{name} fails{place}: {check.value:.4g} {check.unit} against a limit of {check.limit:.4g} {check.unit}"
        f" ({check.clause}).{'' if check.value else ' ' + check.note}"
    )


def _counts(check: Check | None) -> bool:
    return check is not None and check.status in ("pass", "fail", "inconclusive")


def _table(key: str) -> str:
    return key.partition(".")[0].partition("[")[0]


def _undecided(name: str, check: Check) -> Finding:
    if check.doubt:
        return doubt("check.needs_input" if check.needs else "check.undecided", check.doubt, *check.needs)
    return doubt(
        "check.too_close",
        f"{name} is too close to its limit to decide: its safety factor of {check.safety_factor:.3f} ±"
        f" {check.error:.2%} may be above or below the required {check.required:g}.",
    )
