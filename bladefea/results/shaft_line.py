"""The shaft line in ice. Each spring's torques are at its own speed; every rpm is the propeller's."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from bladefea._version import __version__
from bladefea.findings import Finding
from bladefea.results.compliance import Clause, Reading, Scope
from bladefea.results.plain import ADDED, to_plain
from bladefea.results.records import Check, Excitation, Loads
from bladefea.rules.working import Step


@dataclass(frozen=True, kw_only=True)
class Resonance:
    """A speed at which an order meets a natural frequency."""

    mode: int  # from 1
    order: float  # per turn of the propeller
    rpm: float


@dataclass(frozen=True, kw_only=True)
class Stall:
    """An excitation case, and the starting speeds from which it stalls the line."""

    case: str
    start_rpm: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class MassMotion:
    """A mass, its place in the line, and its angle in each mode."""

    inertia: float  # kg m², at its own speed
    ratio: float  # its speed over the propeller's
    parent: str | None  # its neighbour towards the propeller
    spring: str | None  # that joins it to its parent; None for a gear
    engine: bool
    mode_shapes: tuple[float, ...]  # its angle in each mode, at the propeller's speed; a mode's greatest is 1


@dataclass(frozen=True, kw_only=True)
class Torques:
    """One excitation case by one method, for each starting speed."""

    peak: tuple[float, ...]
    amplitude: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class SpringTorque:
    """A spring's torque by each method, and its design torques, which come from the chosen method."""

    ratio: float  # its speed over the propeller's
    stiffness: float
    mean: float  # its Q_emax
    estimate: float
    Q_peak: float
    case: str | None  # where Q_peak lies; None by the estimate
    rpm: float
    Q_Amax: float
    fixed: Mapping[str, Torques]
    drop: Mapping[str, Torques]
    frequency: Mapping[str, Torques]
    working: tuple[Step, ...]  # of the estimate

    def greatest(self, method: str) -> float:
        """The greatest peak by "drop", "fixed" or "frequency"."""
        return max(max(torques.peak) for torques in getattr(self, method).values())


@dataclass(frozen=True, kw_only=True)
class MeshTorque:
    """The loads for a gear's maker. Torques are on the wheel, the slower mass. Lists have an item per load block."""

    wheel: str
    pinion: str
    wheel_rpm: float  # at the nominal speed
    pinion_rpm: float
    nominal: float  # in open water
    mean: float  # in ice: its Q_emax
    Q_peak: float
    Q_Amax: float
    amplitudes: tuple[float, ...]  # about the mean
    cycles: tuple[float, ...]
    wheel_cycles: tuple[float, ...]  # of one tooth
    pinion_cycles: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class ThrustSpectrum:
    """The response thrust in each load block."""

    mean: float | None  # at bollard; None, like `forward`, where the case gives no thrust
    forward: tuple[float, ...] | None  # with the mean
    backward: tuple[float, ...]
    cycles: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class PartWorking:
    """How a part was checked."""

    kind: str
    spring: str
    checks: tuple[str, ...]  # their names among the result's checks
    working: tuple[Step, ...]


@dataclass(frozen=True, kw_only=True)
class History:
    """The run that gives one spring its peak, reduced to the turning points of the torque."""

    method: str
    spring: str
    case: str
    start_rpm: float
    time: tuple[float, ...]  # s
    torque: tuple[float, ...]
    ice_torque: tuple[float, ...]  # on the propeller
    rpm: tuple[float, ...]  # weighted by inertia


@dataclass(frozen=True, kw_only=True)
class LineResponse:
    """The shaft line's response to the ice torque."""

    method: str  # whose torques size the parts
    Q_n: float  # like Q_emax, at the propeller's speed
    Q_emax: float
    nominal_rpm: float
    thrust_bearing: float | None  # None where the case gives no thrust
    frequencies: tuple[float, ...]  # Hz, undamped, without the zero
    orders: tuple[float, ...]  # of the blades and the engines, per turn of the propeller
    resonances: tuple[Resonance, ...]  # of the orders Z and 2Z, and of the engines: those that set the starts
    estimate_allowed: bool
    start_rpm: tuple[float, ...]
    lowest_rpm: Mapping[str, tuple[float, ...]]  # by case, along start_rpm; 0 is a stall
    stalls: tuple[Stall, ...]
    step_error: float  # the most that the last halving of the time step moved any peak, relative
    masses: Mapping[str, MassMotion]  # each after its parent
    springs: Mapping[str, SpringTorque]
    parts: Mapping[str, PartWorking]
    checks: tuple[str, ...]  # the names of all the line's checks
    history: History
    gears: tuple[MeshTorque, ...] = field(default=(), metadata=ADDED)
    thrust_spectrum: ThrustSpectrum | None = field(default=None, metadata=ADDED)
    aft_bearings: tuple[float, ...] = field(default=(), metadata=ADDED)  # the first two's reactions at blade failure
    higher_resonances: tuple[Resonance, ...] = field(default=(), metadata=ADDED)  # of the ice's orders 3Z and 4Z

    @property
    def all_resonances(self) -> list[Resonance]:
        return sorted((*self.resonances, *self.higher_resonances), key=lambda one: (one.mode, one.order))


@dataclass(frozen=True, kw_only=True, repr=False)
class LineResult:
    """The shaft line judged alone. The keys are the same as in a full result."""

    version: str = __version__
    name: str
    rules: str
    ice_class: str
    verdict: Literal["pass", "fail", "inconclusive", "not checked"]  # the last where the case gives nothing to check
    reasons: tuple[str, ...]
    scope: Scope
    findings: tuple[Finding, ...]
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    checks: Mapping[str, Check]
    loads: Loads
    excitation: Excitation | None
    shaft_line: LineResponse
    working: tuple[Step, ...]
    input: Mapping[str, Any]  # the case's tables that bear on the line, with its spreadsheets inline
    clauses: tuple[Clause, ...]  # those that the line answers
    readings: tuple[Reading, ...]

    def __repr__(self) -> str:
        return f"<Shaft line of {self.name!r}: {self.verdict}>"

    @property
    def passed(self) -> bool:
        return self.verdict == "pass"

    def to_dict(self) -> dict[str, Any]:
        """What `bladefea shaft --json` prints."""
        return to_plain(self)
