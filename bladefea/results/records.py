"""The frozen parts of a result. They are what result.json holds, under the same names. Units: m, kN, kNm, MPa."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from bladefea.blade.patches import Patch
from bladefea.inputs.geometry.rounding import Faired
from bladefea.results.plain import ADDED
from bladefea.rules.excitation import Impact, Terms
from bladefea.rules.miner import Spectrum

Verdict = Literal["pass", "fail", "inconclusive"]
Status = Literal["pass", "fail", "inconclusive", "waived", "advice", "not checked"]
Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Location:
    """A place on the blade."""

    r: float = field(metadata={"key": "r/R"})
    x: float = field(metadata={"key": "x/c"})
    side: str  # "back", "face", "leading edge", "trailing edge" or "inside"

    def __str__(self) -> str:
        return f"r/R {self.r:.3f}, x/c {self.x:.3f}, {self.side}"


@dataclass(frozen=True, kw_only=True)
class Loads:
    """The rule's loads, by its formulas."""

    F_b: float
    F_f: float
    N_ice: float | None  # None where the rule set has no fatigue
    Q_smax: float
    Q_samax: float
    F_ex: float
    Q_sex: float
    T_f: float
    T_b: float
    T_r_backward: float
    T_r_forward: float | None  # None, like T_r, where the case gives no thrust
    T_r: float | None
    Q_max: float
    bollard_rpm: float  # at which Q_max holds


@dataclass(frozen=True, kw_only=True)
class AppliedLoad:
    """The load of one load case on the blade."""

    patch: Patch
    force: float  # along the blade's normal n
    resultant: float  # the size of the whole force
    pressure: float
    spindle_torque: float  # its size
    area: float | None = field(default=None, metadata=ADDED)  # m², of the patch's curved surface


@dataclass(frozen=True, kw_only=True)
class LoadCase(AppliedLoad):
    """A load case and the blade's response to it."""

    max_displacement: float
    max_von_mises: float
    location: Location
    error: float | None  # of max_von_mises, relative
    applied: Vector  # the sum of the forces on the mesh
    reaction: Vector  # the sum of the forces at the clamp
    imbalance: float  # of force or moment, whichever is worse, relative to the load


@dataclass(frozen=True, kw_only=True)
class Check:
    """One requirement. `passed` is None if it was not checked, or if the limit lies within its estimated error."""

    title: str
    clause: str
    status: Status  # only "fail" and "inconclusive" count against the verdict
    passed: bool | None = None
    safety_factor: float | None = None
    required: float | None = None
    value: float | None = None  # a stress, which may not exceed `limit`; or a size, which must reach it
    limit: float | None = None
    unit: str = ""
    meshed: bool = False  # whether it rests on the finite-element mesh
    error: float | None = None  # of the safety factor, relative, from the mesh
    load_case: str | None = None
    location: Location | None = None
    amplitude: float | None = None  # fatigue only
    waived: bool = False
    root_estimate: float | None = None  # static only: the rule's beam estimate of the root stress
    note: str = ""
    doubt: str = field(default="", metadata=ADDED)  # why it is inconclusive, where that is not its estimated error
    needs: tuple[str, ...] = field(default=(), metadata=ADDED)  # the keys that would settle it, or let it be made
    load_factor: float | None = field(default=None, metadata=ADDED)  # a part fails at this many times its load
    model_error: float | None = field(default=None, metadata=ADDED)  # as `error`, from the model of fillet and hub
    part: str = field(default="", metadata=ADDED)  # its kind, as a scope names it
    value_is_needed: bool = field(default=False, metadata=ADDED)  # so that `limit` is what the part has

    @property
    def margin(self) -> float | None:
        """The safety factor divided by the required one, minus 1."""
        return self.safety_factor / self.required - 1 if self.safety_factor is not None and self.required else None

    @property
    def bar(self) -> float:
        """The total estimated error: that of the mesh plus that of the model."""
        return (self.error or 0) + (self.model_error or 0)


@dataclass(frozen=True, kw_only=True)
class Curve:
    """Stress amplitude against cycles."""

    cycles: tuple[float, ...]
    amplitudes: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class FatigueDetail:
    """The fatigue check at its governing point."""

    method: Literal["regression", "one slope", "miner"]
    spectrum: Spectrum
    slopes: tuple[float, float]  # above and below the knee
    pair: tuple[str, str]  # the backward and the forward load case
    sigma_exp: float
    sigma_fl: float
    rho: float
    mean_stress: float | None  # None where the case gives no load at bollard
    angle: float  # degrees between the two principal stresses that make the range
    damage: float  # Miner's sum on the design curve
    load_curve: Curve  # the cycles that exceed each amplitude
    design_curve: Curve  # the S-N curve with its knee at σ_fl/1.5


@dataclass(frozen=True, kw_only=True)
class FailureLoad:
    """The load that breaks the blade, by each method, and the one that sizes the parts behind it."""

    method: str  # which estimate `force` is
    force: float
    torque_method: str
    spindle_torque: float
    hinge_force: float
    hinge_torque: float
    hinge_location: Location
    hinge_error: float | None
    collapse_force: float | None = None
    radii: tuple[float, ...]  # r/R
    forces: tuple[float, ...]  # the formula's F_ex at `radii`


@dataclass(frozen=True, kw_only=True)
class ExcitationCase:
    """One case of the ice torque. Terms are fractions of Q_max."""

    impact: Impact
    tabulated: Terms | None  # None where the rule set has no table
    transformed: Terms  # from the time series
    difference: float | None  # the greatest between like terms
    differs: bool


@dataclass(frozen=True, kw_only=True)
class Excitation:
    """The ice torque on the shaft while the propeller mills ice."""

    clause: str
    terms_clause: str | None  # of the tabulated terms
    torque: float  # Q_max
    rpm: float  # at which Q_max holds
    blades: int
    revolutions: float
    ramped: bool
    cases: Mapping[str, ExcitationCase]


@dataclass(frozen=True, kw_only=True)
class LocalIce:
    """Advice: the stress under ice pressure on a small area of an edge or the tip."""

    edge: str
    area: float  # m²
    pressure: float
    max_von_mises: float
    yield_strength: float
    location: Location
    error: float | None


@dataclass(frozen=True, kw_only=True)
class BladeMarks:
    """The blade that was analysed. Positions along the radius are r/R."""

    digest: str  # SHA-256 of the numbers that define the blade
    area_ratio: float  # from the sections
    hub: float
    root: float  # clamped
    judged: float  # stresses are judged from here outward
    fillet_end: float
    tip: float
    mass: float | None = field(default=None, metadata=ADDED)  # kg, of one blade outside the hub
    cad_deviation: float | None = field(default=None, metadata=ADDED)  # from a CAD file's thickness, as a fraction
    faired: Mapping[str, Faired] = field(default_factory=dict, metadata=ADDED)  # the columns that moved


@dataclass(frozen=True, kw_only=True)
class Peak:
    """A stress that the refinement follows, at the place where its utilisation is greatest."""

    stress: float
    utilisation: float
    error: float | None  # relative; None where it is not estimated
    location: Location


@dataclass(frozen=True, kw_only=True)
class MeshStep:
    """One mesh of the refinement."""

    dofs: int
    peaks: Mapping[str, Peak]  # by load case; and "fatigue", "root_static", "root_fatigue", "hinge" (per 1000 kN)


@dataclass(frozen=True, kw_only=True)
class MeshSummary:
    """The last mesh, and the refinement steps that led to it."""

    dofs: int
    nodes: int
    elements: int
    layers: int  # the fewest elements through the thickness
    most_layers: int
    solver: str
    converged: bool
    error: float | None  # the greatest of the static, fatigue and root checks' errors, relative
    steps: tuple[MeshStep, ...]


@dataclass(frozen=True, kw_only=True)
class Timings:
    """Times in seconds: on the last mesh, and for the whole assessment."""

    assemble: float
    solve: float
    stress: float
    total: float
