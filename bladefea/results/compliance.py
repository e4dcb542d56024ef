"""What a result means for each clause of its rule set."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from bladefea.rules.hardware import PART_KINDS

ClauseStatus = Literal[
    "pass", "fail", "inconclusive", "load given", "not applicable", "input missing", "outside the program"
]


@dataclass(frozen=True, kw_only=True)
class Clause:
    """A row of the compliance matrix."""

    clause: str
    title: str
    status: ClauseStatus
    note: str  # the load, or why the clause does not apply
    checks: tuple[str, ...]  # the names of those that were made for it
    needs: tuple[str, ...]  # the keys or tables of the case that are missing


@dataclass(frozen=True, kw_only=True)
class Reading:
    """A place where copies of the rule disagree, and that affects this case."""

    item: str
    taken: str
    otherwise: str


@dataclass(frozen=True, kw_only=True)
class Scope:
    """What a verdict covers, by kinds of part."""

    judged: tuple[str, ...]
    not_described: tuple[str, ...]  # that the rules have demands on, and the ship may have
    not_judged: tuple[str, ...]  # though they are described

    def __str__(self) -> str:
        """For example: "for the blade and blade bolts. Not described: hub." A component stands for its parts."""
        within = {name: kind.within for name, kind in PART_KINDS.items()}
        *others, last = [name for name in self.judged if within.get(name) not in self.judged] or ["no part"]
        covered = f"the {', '.join(others)} and {last}" if others else f"the {last}" if self.judged else last
        lists = {"Not described": self.not_described, "Described, but not judged": self.not_judged}
        return f"for {covered}." + "".join(f" {label}: {', '.join(names)}." for label, names in lists.items() if names)


def unchecked(clauses: Sequence[Clause]) -> str:
    """One sentence that counts the clauses that were not checked."""
    count = Counter[str](clause.status for clause in clauses)
    causes = {"input missing": "input is missing", "outside the program": "this calculation does not cover them"}
    why = ", and ".join(f"{count[status]} because {cause}" for status, cause in causes.items() if count[status])
    total = sum(count[status] for status in causes)
    return f"{total} of {len(clauses)} clauses were left unchecked" + (f": {why}." if why else ".")
