"""Assess a stored result's input again, with the same options, and compare."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from bladefea._types import Progress
from bladefea.assessment.pipeline import assess
from bladefea.assessment.repeat.figures import change, estimated_errors, figures, fits, wording
from bladefea.errors import InputError
from bladefea.inputs.case import Case
from bladefea.inputs.case_file import with_values
from bladefea.inputs.geometry.source import SourcedSections
from bladefea.results.plain import arguments, to_plain
from bladefea.results.records import Verdict
from bladefea.results.result import Result

_WORTH_LISTING = "checks.*.status load_cases.*.force loads.*"  # of the figures that the stored version did not have


@dataclass(frozen=True, kw_only=True)
class Difference:
    key: str  # dotted, in result.json
    stored: Any  # None, like `repeated`, where that result has no such figure
    repeated: Any
    change: float | None = None  # relative to the repeat; None for a word
    bar: float = 0.0  # the repeat's estimated error. The stored one may have been edited.


@dataclass(frozen=True, kw_only=True)
class Verification:
    name: str
    stands: bool  # the verdict is the same; and if the version is too, so is all else
    stored_version: str
    version: str
    stored_verdict: Verdict
    verdict: Verdict
    reasons: tuple[str, ...]  # why the repeat is not a pass
    warnings: tuple[str, ...]  # of the repeat
    options: tuple[str, ...]  # of `assess`
    compared: int
    differences: tuple[Difference, ...]


def verify(stored: Result, progress: Progress | None = None) -> Verification:
    options = _options(stored)
    again = assess(_as_stated(stored), **options, progress=progress)
    own_version = stored.version == again.version
    expected = again.checks if own_version else {name for clause in stored.clauses for name in clause.checks}
    if lost := [name for name in again.checks if name in expected and name not in stored.checks]:
        raise InputError(f"the result is incomplete: it lacks the check {lost[0]!r}")
    old = figures(stored, own_version)
    differences = [*_differences(old, again, own_version), *(_lost_remarks(stored, again) if own_version else ())]
    # IB and IC may be designed as IA, so a verdict is for either of the two.
    same_task = stored.rules == again.rules and stored.ice_class in (again.ice_class, stored.case.ice.ice_class)
    return Verification(
        name=stored.name,
        stands=again.verdict == stored.verdict and same_task and not (own_version and differences),
        stored_version=stored.version,
        version=again.version,
        stored_verdict=stored.verdict,
        verdict=again.verdict,
        reasons=again.reasons,
        warnings=again.warnings,
        options=tuple(name for name, used in options.items() if used),
        compared=len(old),
        differences=tuple(differences),
    )


def _options(stored: Result) -> dict[str, bool]:
    """The options of `assess` that gave a stored result, as its contents and its findings show."""
    tip, codes = stored.checks.get("tip"), {finding.code for finding in stored.findings}
    return {
        "edges": bool(stored.local_ice or (tip and tip.status == "advice")) or "local_ice.not_given" in codes,
        "plastic": bool(stored.collapse) or "collapse.no_force" in codes,
        "spindle_sweep": bool(stored.collapse and stored.collapse.sweep),
    }


def _as_stated(stored: Result) -> Case:
    """The case as the user stated it. The defaults that the result filled in are removed, so current ones apply."""
    tables = stored.input
    _check_source(stored.case)
    held = {
        f"{name}.{key}"
        for name, table in tables.items()
        if isinstance(table, dict)
        for key, value in table.items()
        if not isinstance(value, list | dict)  # a default within a row is not filled in
    }
    defaults = (key for one in stored.findings if one.code == "default" for key in one.keys)
    return with_values(stored.case, dict.fromkeys(key for key in defaults if key in held))


def _check_source(case: Case) -> None:
    """Check the types in a stored geometry file's header, which no key of the case checks."""
    if isinstance(sections := case.geometry.sections, SourcedSections):
        try:
            arguments(type(sections.source), to_plain(sections.source), "input.geometry.sections.source.")
        except ValueError as error:
            raise InputError(str(error)) from None


def _differences(old: dict[str, Any], again: Result, own_version: bool) -> Iterator[Difference]:
    new = figures(again, own_version)
    errors = estimated_errors(again, new)
    for key in old | new:
        before, after, bar = old.get(key), new.get(key), errors.get(key, 0.0)
        moved = change(before, after)
        if before == after or (moved is not None and abs(moved) <= bar):
            continue
        if own_version or key in old or (after != "not checked" and fits(key, _WORTH_LISTING)):
            yield Difference(key=key, stored=before, repeated=after, change=moved, bar=bar)


def _lost_remarks(stored: Result, again: Result) -> Iterator[Difference]:
    """Yield the warnings and assumptions that the stored result lacks. It may have more, from reading its files."""
    for key in ("warnings", "assumptions"):
        known = set(map(wording, getattr(stored, key)))
        for text in getattr(again, key):
            if wording(text) not in known:
                yield Difference(key=key, stored=None, repeated=text)
