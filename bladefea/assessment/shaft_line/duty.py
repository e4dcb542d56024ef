"""The shaft line's parts as they are judged, and the loads that they must carry."""

from collections.abc import Mapping
from dataclasses import dataclass

from bladefea._types import Array
from bladefea.assessment.hardware import Hardware
from bladefea.assessment.verdict.demands import Given
from bladefea.results.shaft_line import SpringTorque
from bladefea.rules.working import Sheet

FITS = "keyless", "key", "flange", "pins", "fitted_bolts"  # the kinds that may hold the propeller


@dataclass(frozen=True, kw_only=True)
class LinePiece:
    label: str  # as the case names it
    name: str  # of its first check
    table: str  # that holds its keys
    kind: str
    spring: str
    at_propeller: bool
    forward: bool = False  # whether it bears a failing blade's load, between the aft bearing and the first gear

    @property
    def part(self) -> str:
        """The kind of part, as a verdict's scope names it."""
        if self.kind == "shaft":
            return "propeller shaft" if self.at_propeller else "intermediate shaft"
        return "propeller fitting" if self.at_propeller and self.kind in FITS else self.kind.replace("_", " ")


@dataclass(frozen=True, eq=False)
class Vibration:
    """The amplitude of the engines' steady vibration in each spring, at its own speed, for each propeller rpm."""

    rpm: Array
    torques: Mapping[str, Array]


@dataclass(frozen=True, kw_only=True)
class Duty:
    given: Given
    pieces: Mapping[str, LinePiece]  # by label
    springs: Mapping[str, SpringTorque]
    nominal: Mapping[str, float]  # each spring's torque in open water
    blades: int
    cycles: float  # N_ice
    vibration: Vibration | None  # None where the case has no harmonics

    def hardware(self, sheet: Sheet) -> Hardware:
        return Hardware(self.given.basis.case, sheet.rules)


def cited(clause: str, sheet: Sheet) -> str:
    """Cite UR I3's formula, after the rule set's own clause for the safety factor if it has one."""
    return ", ".join(filter(None, (sheet.rules.clauses.get("6.5 factor"), sheet.rules.cite(clause))))
