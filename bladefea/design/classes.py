"""One blade against every ice class."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from bladefea._types import Progress
from bladefea._version import __version__
from bladefea.assessment.basis import CaseOrPath
from bladefea.assessment.job import prepare
from bladefea.design.outcome import Outcome
from bladefea.design.sharing import SharedSolves
from bladefea.errors import InputError
from bladefea.inputs.case import Case
from bladefea.inputs.case_file import as_case, with_values
from bladefea.results.plain import to_plain
from bladefea.rules.classes import BALTIC, POLAR


@dataclass(frozen=True, kw_only=True)
class Classes:
    """A blade's outcome in each class. A class is met only if its whole verdict is a pass."""

    version: str = __version__
    name: str
    ice_class: str  # the case's own
    highest: str | None  # that is met, in the family of the case's own class
    highest_other: str | None  # in the other family: Baltic for a polar case, and polar for a Baltic one
    outcomes: Mapping[str, Outcome]  # by class: the case's own family first, and in each the strongest first

    def to_dict(self) -> dict[str, Any]:
        """What `bladefea classes --json` prints."""
        return to_plain(self)


def classes(case: CaseOrPath, *, progress: Progress | None = None) -> Classes:
    """Judge a blade against every polar and Baltic class, from one analysis. Nothing is printed or written."""
    given = prepare(as_case(case, progress)).basis.case
    stated = given.ice.ice_class
    own, other = (POLAR, BALTIC) if stated in POLAR else (BALTIC, POLAR)
    jobs = {name: prepare(_in_class(given, name)) for name in own | other}
    shared = SharedSolves(list(jobs.values()), progress)
    # The stated class goes first, so that it gets the very meshes that `assess` gives it.
    found = {name: shared.outcome(jobs[name]) for name in sorted(jobs, key=lambda name: name != stated)}
    highest, highest_other = (
        next((name for name in family if found[name].verdict == "pass"), None) for family in (own, other)
    )
    return Classes(
        name=given.name,
        ice_class=stated,
        highest=highest,
        highest_other=highest_other,
        outcomes={name: found[name] for name in jobs},
    )


def _in_class(case: Case, name: str) -> Case:
    """The case in another class. If the stated rule set does not cover that class, the class's default set is used."""
    try:
        return with_values(case, {"ice.class": name})
    except InputError:
        return with_values(case, {"ice.class": name, "ice.rules": None})
