"""What a repair changes."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Margins:
    """A check's margin before and after the repair; None where the check was not made."""

    before: float | None
    after: float | None


@dataclass(frozen=True, kw_only=True)
class RepairEffects:
    margins: Mapping[str, Margins]  # of each check, by its name
    mass_before: float  # kg
    mass_lost: float  # kg
    unbalance_force: float  # kN, with one blade repaired and the others whole
    rpm: float  # at which it acts
