"""What a verdict covers."""

from collections.abc import Sequence

from bladefea.assessment.verdict.demands import Demand
from bladefea.results.compliance import Scope
from bladefea.rules.hardware import PART_KINDS
from bladefea.rules.sets import RuleSet


def scope(rules: RuleSet, demands: Sequence[Demand]) -> Scope:
    """The parts that were judged, not described, or not judged. An undescribed component stands for all its parts."""
    advice = {one.part for one in demands if one.check and one.check.status == "advice"}
    judged = {one.part for one in demands if one.check and not one.unchecked and one.check.status != "advice"}
    asked = (one for one in demands if not one.topic or rules.asks(one.topic))
    lacking = {one.part for one in asked if one.unchecked == "input missing" and one.part}
    wholes = {PART_KINDS[part].within for part in judged} - lacking
    unjudged = (
        ({one.part for one in demands if one.unchecked == "outside the program"} | advice) - judged - wholes - lacking
    )
    return Scope(
        judged=tuple(part for part in PART_KINDS if part in judged | wholes),
        not_described=tuple(
            f"further {part}" if part in judged else part
            for part, kind in PART_KINDS.items()
            if part in lacking and kind.within not in lacking
        ),
        not_judged=tuple(part for part in PART_KINDS if part in unjudged),
    )
