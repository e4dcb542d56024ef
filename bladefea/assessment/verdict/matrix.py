"""The compliance matrix: every clause of the rule set's machinery chapter, with the worst status of its demands."""

from collections.abc import Iterable, Sequence
from operator import attrgetter

from bladefea.assessment.verdict.demands import Demand, not_modelled
from bladefea.inputs.case import Case
from bladefea.results.compliance import Clause, ClauseStatus
from bladefea.rules.requirements import SUBJECTS, WHOSE, Requirement
from bladefea.rules.sets import RuleSet

WORST_FIRST: tuple[ClauseStatus, ...] = (
    "fail",
    "inconclusive",
    "input missing",
    "outside the program",
    "pass",
    "load given",
    "not applicable",
)


def clauses(rules: RuleSet, case: Case, demands: Sequence[Demand]) -> tuple[Clause, ...]:
    return tuple(_clause(requirement, case, demands) for requirement in rules.requirements)


def status(demand: Demand) -> ClauseStatus:
    if demand.unchecked or not demand.check:
        return demand.unchecked or "outside the program"
    own = demand.check.status
    if own == "pass" or own == "fail" or own == "inconclusive":
        return own
    return "not applicable" if own == "waived" else "outside the program"


def _clause(requirement: Requirement, case: Case, demands: Sequence[Demand]) -> Clause:
    def row(status: ClauseStatus, note: str, own: Sequence[Demand] = ()) -> Clause:
        return Clause(
            clause=requirement.clause,
            title=requirement.title,
            status=status,
            note=note,
            checks=_once(demand.name for demand in own if not demand.unchecked),
            needs=_once(key for demand in own for key in _needs(demand)),
        )

    condition = requirement.condition
    if condition and bool(attrgetter(condition.key)(case)) != condition.value:
        return row("not applicable", condition.otherwise)
    if not requirement.topics:
        return row("not applicable", "This clause has no requirement of its own.")
    own = [
        demand
        for topic in requirement.topics
        for demand in [demand for demand in demands if demand.topic == topic] or [_unanswered(topic)]
    ]
    worst = min(map(status, own), key=WORST_FIRST.index)
    always = ("outside the program", "load given")[: 2 if len(requirement.topics) == 1 else 1]
    told = (demand for demand in own if status(demand) in (worst, *always))
    return row(worst, " ".join(_once(map(_note, told))), own)


def _unanswered(topic: str) -> Demand:
    return not_modelled(topic, f"{SUBJECTS[topic][0]} must be documented by {WHOSE[topic]}." if topic in WHOSE else "")


def _needs(demand: Demand) -> tuple[str, ...]:
    return demand.check.needs if demand.check and not demand.unchecked else demand.needs


def _note(demand: Demand) -> str:
    return "The rule waives this check." if demand.check and demand.check.waived else demand.note


def _once(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(filter(None, dict.fromkeys(texts)))
