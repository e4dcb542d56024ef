"""What `bladefea loads` gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from bladefea.findings import Finding
from bladefea.results import equipment
from bladefea.results.conditions import ConditionLoad
from bladefea.results.plain import ADDED, NOT_STORED, to_plain
from bladefea.results.records import AppliedLoad, Excitation, Loads
from bladefea.rules.working import Step


@dataclass(frozen=True, kw_only=True)
class RuleLoads:
    """The rule's loads without an assessment. The keys are the same as in a full result."""

    name: str
    rules: str
    ice_class: str
    loads: Loads
    load_cases: Mapping[str, AppliedLoad]
    excitation: Excitation | None
    conditions: Mapping[str, ConditionLoad] = field(default_factory=dict, metadata=ADDED)
    hub: equipment.HubLoads | None = field(default=None, metadata=ADDED)
    thruster: equipment.ThrusterLoads | None = field(default=None, metadata=ADDED)
    appendages: Mapping[str, equipment.AppendageLoad] = field(default_factory=dict, metadata=ADDED)
    accelerations: equipment.Accelerations | None = field(default=None, metadata=ADDED)
    steering: equipment.SteeringLoads | None = field(default=None, metadata=ADDED)
    findings: tuple[Finding, ...] = ()
    warnings: tuple[str, ...] = ()  # and doubts, since there is no verdict for them to hold back
    assumptions: tuple[str, ...] = ()
    working: tuple[Step, ...] = ()
    # Those of a whole blade. A repaired blade's spindle torque stands in where it is greater.
    _on_the_hub: Mapping[str, AppliedLoad] = field(default_factory=dict, metadata=NOT_STORED)

    def to_dict(self) -> dict[str, Any]:
        """What `bladefea loads --json` prints."""
        return to_plain(self)
