"""The summary of an assessment by which designs are compared."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from bladefea.assessment.verdict.governing import governing_check
from bladefea.results.compliance import Scope
from bladefea.results.plain import ADDED
from bladefea.results.records import Verdict
from bladefea.results.result import Result


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """A design's verdict and margins. A margin is the safety factor divided by the required one, minus 1."""

    ice_class: str
    rules: str
    verdict: Verdict
    reasons: tuple[str, ...]
    scope: Scope | None = field(default=None, metadata=ADDED)
    governing: str  # the strength check that is worst for the verdict
    margin: float  # of the governing check
    margins: Mapping[str, float]  # of every check that was worked, by its name
    waived: tuple[str, ...]  # the checks whose margins do not count
    mesh_error: float | None  # relative
    mass: float  # kg, of one blade outside the hub
    F_b: float
    F_f: float
    F_ex: float  # by the case's failure.method
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]


def outcome_of(result: Result, among: Collection[str] = ()) -> Outcome:
    """Summarise a result. If `among` names any checks, the governing check is one of them."""
    checks = result.checks
    margins = {name: check.margin for name, check in checks.items() if check.margin is not None}
    governing = governing_check({name: check for name, check in checks.items() if name in (among or checks)})
    assert governing is not None and result.geometry.mass is not None
    return Outcome(
        ice_class=result.ice_class,
        rules=result.rules,
        verdict=result.verdict,
        reasons=result.reasons,
        scope=result.scope,
        governing=governing,
        margin=margins[governing],
        margins=margins,
        waived=tuple(name for name in margins if checks[name].waived),
        mesh_error=result.mesh.error,
        mass=result.geometry.mass,
        F_b=result.loads.F_b,
        F_f=result.loads.F_f,
        F_ex=result.failure.force,
        warnings=result.warnings,
        assumptions=result.assumptions,
    )
