"""The output of a component: a demand for each requirement of the rules, whether or not it could be checked."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from bladefea.assessment.basis import Basis
from bladefea.assessment.fatigue_model import FatigueModel
from bladefea.results.compliance import ClauseStatus
from bladefea.results.loads import RuleLoads
from bladefea.results.records import Check, FailureLoad
from bladefea.rules.hardware import PART_KINDS
from bladefea.rules.requirements import TOPICS
from bladefea.rules.working import Sheet

Load = Literal["", "failure force", "failure torque", "peak torque"]


@dataclass(frozen=True, kw_only=True)
class Demand:
    """A check, or the reason why there is none."""

    topic: str  # by which a rule set's clauses name it; empty if no rule set does
    part: str = ""  # its kind, for the scope
    name: str = ""  # among the result's checks; of several with one name, the worst is shown
    check: Check | None = None
    unchecked: ClauseStatus | None = None  # its status, where no check was made
    note: str = ""
    needs: tuple[str, ...] = ()
    load: Load = ""  # that sizes the part, for the pyramid
    tables: tuple[str, ...] = ()  # those of its component

    def __post_init__(self) -> None:
        if (self.topic and self.topic not in TOPICS) or (self.part and self.part not in PART_KINDS):
            raise LookupError(f"no rule set knows the topic {self.topic!r}, or the part {self.part!r}")


def checked(topic: str, part: str, name: str, check: Check, load: Load = "") -> Demand:
    return Demand(topic=topic, part=part, name=name, check=check, load=load)


def undescribed(topic: str, part: str, *needs: str, note: str = "") -> Demand:
    """A demand on a part that the case does not describe. The verdict's scope names that part as left out."""
    return Demand(topic=topic, part=part, unchecked="input missing", needs=needs, note=note)


def not_modelled(topic: str, note: str, part: str = "") -> Demand:
    return Demand(topic=topic, part=part, unchecked="outside the program", note=note)


def not_applicable(topic: str, why: str) -> Demand:
    return Demand(topic=topic, unchecked="not applicable", note=why)


def load_given(topic: str, note: str) -> Demand:
    return Demand(topic=topic, unchecked="load given", note=note)


def listed(demand: Demand, name: str, title: str, clause: str) -> Demand:
    """Give an unchecked demand an entry among the result's checks, with the status "not checked"."""
    note = demand.note or f"This check needs {' and '.join(demand.needs)}."
    check = Check(title=title, clause=clause, status="not checked", note=note, needs=demand.needs)
    return replace(demand, name=name, check=check)


@dataclass(frozen=True, kw_only=True)
class BladeFailure:
    """The loads at which the blade fails, each with the estimate that gave it."""

    force: float
    torque: float
    method: str = "formula"
    torque_method: str = "formula"
    hinge_error: float | None = None  # relative

    @classmethod
    def of(cls, failure: FailureLoad) -> "BladeFailure":
        return cls(
            force=failure.force,
            torque=failure.spindle_torque,
            method=failure.method,
            torque_method=failure.torque_method,
            hinge_error=failure.hinge_error,
        )


@dataclass(frozen=True, kw_only=True)
class Given:
    """The input that every component may use."""

    basis: Basis
    loads: RuleLoads
    failure: BladeFailure
    fatigue: FatigueModel | None = None
    taken: frozenset[str] = frozenset()  # the names of the checks so far


@dataclass(frozen=True)
class Judged:
    demands: tuple[Demand, ...]
    records: Mapping[str, Any] = field(default_factory=dict)  # by their keys in the result


@dataclass(frozen=True)
class Component:
    """A part of the ship that is judged. Its steps and its findings are recorded on the sheet."""

    tables: tuple[str, ...]  # of the case, on which it alone rests: a doubt about them holds back no other component
    judge: Callable[[Given, Sheet], Judged]
