"""The check that governs a design."""

from collections.abc import Mapping

from bladefea.assessment.checks.verdict import severity
from bladefea.results.records import Check
from bladefea.rules.hardware import PART_KINDS

MATERIALS = "materials"


def component(part: str) -> str:
    """The component to which a kind of part belongs, such as "hub" for "crank pin"."""
    kind = PART_KINDS.get(part)
    return component(kind.within) if kind and kind.within else part or "all parts"


def governing_check(checks: Mapping[str, Check]) -> str | None:
    """The name of the strength check that is worst for the verdict.

    A material test never governs, because no change of the design alters its margin.
    """
    strengths = (
        name for name, check in checks.items() if check.margin is not None and component(check.part) != MATERIALS
    )
    return max(strengths, key=lambda name: severity(checks[name]), default=None)
