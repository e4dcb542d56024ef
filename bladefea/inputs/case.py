"""The case: a frozen record per table of the case file. None means "not stated".

Each field's annotation holds its meaning, unit and range, and what it means to leave it out.
Reading, checking, the JSON Schema and the key reference in the docs all come from these.
"""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated as A

from bladefea.blade.sections import Sections
from bladefea.inputs import equipment, spellings
from bladefea.inputs.absent import ByRule, Derived, Describes, Needed, Task, Usual
from bladefea.inputs.conditions import CONDITIONS, Condition
from bladefea.inputs.cross_checks import AREA_RATIOS
from bladefea.inputs.finishing import AntiSinging, Repair
from bladefea.inputs.geometry_keys import FormKey, SectionsKey
from bladefea.inputs.hub import Hub
from bladefea.inputs.keys import Arcs, Choice, Count, Curve, Flag, Key, Number, Point, Words, shown
from bladefea.inputs.project import Project
from bladefea.inputs.shaft_line import records as line
from bladefea.inputs.validation import checked_fields, stated

_YIELD = Number("Yield or 0.2 % proof strength", "MPa", 50, 2000)
_PART_DIAMETER = Number("Diameter", "m", 0.002, 2)
_PITCH_CIRCLE = Number("Diameter of the pitch circle", "m", 0.02, 5)
_FROM_CAD = Derived("the CAD file")
_OWN_EDGE = Derived("the sections; 0.002 D for a series")
_BY_FAMILY = Derived("the family")
_ONE_FILLET = Needed("unless the fillet is given another way")
_Radii = float | tuple[float, float] | None


@dataclass(frozen=True, kw_only=True)
class Ice:
    """The ice class and the rule set."""

    ice_class: A[str, Choice("The ship's ice class", spellings.ICE_CLASSES, file_name="class")]
    icebreaker: A[bool | None, Flag("The ship has the notation Icebreaker"), Task("false")] = None
    rules: A[
        str | None,
        Choice("The rule set; use iacs for the Korean and Croatian registers", spellings.RULES),
        Task("iacs for a polar class, and fsicr for a Baltic one"),
    ] = None
    shallow_in_ballast: A[
        bool | None, Flag("IB and IC: in ballast, the propeller's top lies within the ice"), Derived("the immersion")
    ] = None


@dataclass(frozen=True, kw_only=True)
class Propeller:
    """The propeller's main particulars."""

    diameter: A[float, Number("Diameter D; the sections are scaled to it", "m", 0.1, 15)]
    hub_diameter: A[float, Number("Hub diameter, at most 0.5 D", "m", 0.01, 7.5)]
    blades: A[int, Count("Number of blades", "", 2, 9)]
    rpm: A[float, Number("Nominal speed at MCR", "rpm", 20, 5000)]
    pitch_control: A[str, Choice("Fixed or controllable pitch", spellings.PITCH_CONTROLS)]
    ducted: A[bool, Flag("The propeller works in a nozzle")]
    position: A[
        str,
        Choice(
            "The propeller's position; under ClassNK and the Baltic rules, pulling also covers bow and stern-first use",
            spellings.POSITIONS,
        ),
    ]
    area_ratio: A[
        float | None, Number("Expanded area ratio; a series blade needs it", "", *AREA_RATIOS), Derived("the sections")
    ] = None
    reversible: A[
        bool | None,
        Flag("The shaft can turn astern", may_stay_open=True),
        Task("true, but false for a controllable pitch in a Baltic class"),
    ] = None
    immersion: A[
        float | None,
        Number("Depth of the shaft at the lower ice waterline", "m", 0, 40, may_stay_open=True),
        ByRule("half the diameter"),
    ] = None
    hand: A[
        str | None,
        Choice("The hand; a right-handed propeller turns clockwise seen from behind", spellings.HANDS),
        Derived("the geometry file, or else right"),
    ] = None
    azimuthing: A[
        bool | None,
        Flag("Baltic rules: the propeller is on an azimuthing unit"),
        Derived("whether the case has a thruster"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Geometry:
    """The blade's shape: sections, or a series. In a Case, files have been read and the form has been applied."""

    sections: A[
        Sections | str | Path | None, SectionsKey("The blade's sections"), Needed("unless a series is stated")
    ] = None
    form: A[
        str | Path | None,
        FormKey("The section form or the offsets, where the sections have none"),
        Needed("where the sections have no offsets"),
    ] = None
    series: A[
        str | None,
        Choice("A standard series, in place of sections", spellings.SERIES),
        Needed("unless sections are stated"),
    ] = None
    pitch_ratio: A[float | None, Number("Series: nominal face pitch P/D", "", 0.3, 2.5), Needed("for a series")] = None
    leading_edge_thickness: A[
        float | None, Number("Thickness of the leading edge: its nose's diameter", "m", 0, 0.2), _OWN_EDGE
    ] = None
    trailing_edge_thickness: A[
        float | None, Number("Thickness of the trailing edge, at the chord's end", "m", 0, 0.2), _OWN_EDGE
    ] = None
    thickness_factor: A[float | None, Number("Factor on the thickness of every section", "", 0.2, 5), Task("1")] = None
    fair: A[
        bool | None,
        Flag("Smooth (fair) a table within its rounding; false uses every cell as it is typed"),
        Task("true"),
    ] = None
    ignore_columns: A[
        tuple[str, ...] | None,
        Words("The headings of unused columns in the table that may be ignored", Key("")),
        Task("An unused column that may affect strength makes a pass inconclusive"),
    ] = None
    shaft_axis: A[str | None, Choice("CAD: the axis along which the shaft runs", spellings.AXES), _FROM_CAD] = None
    units: A[str | None, Choice("CAD: the unit of length in an STL or OBJ file", spellings.LENGTH_UNITS), _FROM_CAD] = (
        None
    )
    forward: A[
        str | None, Choice("CAD: the direction in which the ship goes ahead", spellings.DIRECTIONS), _FROM_CAD
    ] = None
    spindle_point: A[
        tuple[float, ...] | None, Point("CAD: a point on a blade's spindle axis, off the shaft"), _FROM_CAD
    ] = None
    shaft_point: A[tuple[float, ...] | None, Point("CAD: any point on the shaft"), _FROM_CAD] = None
    support_point: A[
        tuple[float, ...] | None, Point("CAD: a point on the face at which the solid is held"), _FROM_CAD
    ] = None
    corner_radius: A[
        float | None,
        Number("CAD: the least radius of the inner corners that are drawn sharp", "m", 0.0005, 1),
        Task("0.0005 D"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Fillet:
    """The root fillet: one radius, a radius for each side, or the end of a fillet that the sections include."""

    radius: A[_Radii, Arcs("Radius all round the root", "m", 0.001, 5), _ONE_FILLET] = None
    face_radius: A[_Radii, Arcs("Radius on the face", "m", 0, 5), _ONE_FILLET] = None
    back_radius: A[_Radii, Arcs("Radius on the back", "m", 0, 5), _ONE_FILLET] = None
    height: A[
        float | None,
        Number("Height above the hub at which a compound fillet leaves the blade", "m", 0.001, 3),
        Needed("for a compound fillet"),
    ] = None
    end: A[float | None, Number("r/R at which a fillet that the sections include ends", "", 0.05, 0.7), _ONE_FILLET] = (
        None
    )


@dataclass(frozen=True, kw_only=True)
class Foot:
    """The round flange by which a blade is bolted on. The bolts' circle is that of `[blade_bolts]`."""

    diameter: A[float, Number("Outer diameter", "m", 0.02, 6)]
    recess_diameter: A[
        float | None,
        Number("Diameter of the recess for a bolt's head; 0 if there are none", "m", 0, 1),
        Derived("the bolts, as 2.5 times their diameter"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Material:
    """The blade's material, with the strengths that the drawing states."""

    grade: A[str, Choice('The rule\'s grade; "other" needs family and fatigue.strength', spellings.GRADES)]
    yield_strength: A[float, _YIELD]
    tensile_strength: A[float, Number("Tensile strength", "MPa", 100, 2500)]
    greatest_yield_strength: A[
        float | None,
        Number("Greatest or measured proof strength, for F_ex", "MPa", 50, 2000),
        Usual((1.0, 1.25), of="yield_strength", shown=1.0, only_if="greatest_strengths"),
    ] = None
    greatest_tensile_strength: A[
        float | None,
        Number("Greatest or measured tensile strength, for F_ex", "MPa", 100, 2500),
        Usual((1.0, 1.25), of="tensile_strength", shown=1.0, only_if="greatest_strengths"),
    ] = None
    youngs_modulus: A[float | None, Number("Young's modulus", "MPa", 30_000, 500_000), _BY_FAMILY] = None
    poisson_ratio: A[float | None, Number("Poisson's ratio", "", 0, 0.45), _BY_FAMILY] = None
    family: A[
        str | None, Choice("The family of a grade outside the rule's table", spellings.FAMILIES), Derived("the grade")
    ] = None
    density: A[float | None, Number("Density, for mass and centrifugal load", "kg/m³", 1000, 12_000), _BY_FAMILY] = None
    galvanic_protection: A[bool | None, Flag("12Cr1Ni: the blade has galvanic protection"), ByRule("false")] = None
    elongation: A[
        float | None, Number("Elongation at the tensile strength, for plastic collapse", "%", 1, 80), ByRule("15 %")
    ] = None
    curve: A[
        tuple[tuple[float, float], ...] | None,
        Curve("True stress against plastic strain"),
        Derived("the strengths and the elongation"),
    ] = None
    fracture_elongation: A[float | None, equipment.ELONGATION, Describes("the blade's elongation")] = None
    charpy_energy: A[float | None, equipment.CHARPY_ENERGY, Describes("the blade's impact energy")] = None
    charpy_temperature: A[float | None, equipment.CHARPY_TEMPERATURE, equipment.WITH_CHARPY] = None


@dataclass(frozen=True, kw_only=True)
class Fatigue:
    """Departures from the rule's default fatigue method and values."""

    method: A[
        str | None,
        Choice("How the equivalent stress is found", spellings.FATIGUE_METHODS),
        ByRule("the regression, within its range"),
    ] = None
    blocks: A[
        int | None,
        Count("Number of blocks for Miner's sum, instead of the closed form", "", 10, 10_000),
        Task("The closed form"),
    ] = None
    slope: A[float | None, Number("Slope m of a one-slope S-N curve", "", 3, 15), ByRule("two slopes")] = None
    strength: A[
        float | None, Number("Tested mean fatigue strength σ_exp at 1e8 cycles", "MPa", 10, 600), ByRule("by the grade")
    ] = None
    gamma_scatter: A[
        float | None, Number("Tested reduction factor for scatter, γε1", "", 0.1, 1), ByRule("0.85 or 0.67")
    ] = None
    gamma_size: A[
        float | None, Number("Tested reduction factor for size, γε2", "", 0.1, 1), ByRule("by the thickness")
    ] = None
    gamma_variable: A[
        float | None, Number("Tested reduction factor for variable amplitude, γv", "", 0.1, 1), ByRule("0.75")
    ] = None
    gamma_mean: A[
        float | None,
        Number("Tested reduction factor for mean stress, γm", "", 0.1, 1),
        ByRule("0.75, or by the bollard condition"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Bollard:
    """The bollard condition, for the whole propeller."""

    thrust: A[float | None, Number("Bollard thrust", "kN", 0.1, 15_000), ByRule("from the nominal thrust")] = None
    torque: A[
        float | None,
        Number("Bollard torque; with the thrust it gives the mean stress", "kNm", 0.1, 15_000),
        ByRule("by the drive, and γm = 0.75"),
    ] = None
    rpm: A[float | None, Number("Speed in the bollard condition", "rpm", 10, 5000), ByRule("by the drive")] = None
    pitch: A[
        float | None, Number("Pitch at 0.7R in the bollard condition", "m", 0.02, 25), ByRule("by the pitch control")
    ] = None


@dataclass(frozen=True, kw_only=True)
class Machinery:
    """What drives the propeller."""

    drive: A[
        str | None,
        Choice("The prime mover", spellings.DRIVES),
        Needed("for a shaft line. Without one it is electric, which gives the greater loads."),
    ] = None
    nominal_thrust: A[
        float | None,
        Number("Thrust at MCR, free running", "kN", 0.1, 15_000),
        Needed("for the thrust bearing, unless the bollard thrust is stated"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Failure:
    """The blade failure load."""

    method: A[
        str | None,
        Choice("The method for the F_ex that sizes the parts behind the blade", spellings.FAILURE_METHODS),
        ByRule("formula"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Bolts:
    """A ring of bolts, to be checked against the blade's loads."""

    count: A[int, Count("Number of bolts", "", 2, 100)]
    diameter: A[float, Number("Effective diameter in way of the thread", "m", 0.002, 0.5)]
    pitch_circle: A[float, _PITCH_CIRCLE]
    yield_strength: A[float, _YIELD]
    tightening: A[str, Choice("The tightening method", spellings.TIGHTENINGS)]


@dataclass(frozen=True, kw_only=True)
class FittedPins:
    """The pins that carry the spindle torque from the blade to its carrier."""

    count: A[int, Count("Number of pins", "", 1, 100)]
    diameter: A[float, _PART_DIAMETER]
    pitch_circle: A[float, _PITCH_CIRCLE]
    yield_strength: A[float, _YIELD]


@dataclass(frozen=True, kw_only=True)
class ActuatingPin:
    """The pin that turns a controllable-pitch blade."""

    diameter: A[float, _PART_DIAMETER]
    height: A[float, Number("Height", "m", 0.002, 1)]
    arm: A[float, Number("Distance from the spindle axis", "m", 0.005, 2)]
    yield_strength: A[float, _YIELD]


@dataclass(frozen=True, kw_only=True)
class Shaft:
    """The propeller shaft at the aft bearing."""

    diameter: A[float, _PART_DIAMETER]
    yield_strength: A[float, _YIELD]
    bore: A[float | None, Number("Diameter of the bore", "m", 0, 2), line.USUAL_BORE] = None
    tensile_strength: A[
        float | None,
        Number("Tensile strength, for fatigue", "MPa", 100, 2500),
        Usual((1.1, 2.2), of="yield_strength", shown=1.1),
    ] = None
    stress_concentration: A[
        float | None, Number("Stress concentration in torsion, α_t", "", 1, 10), line.USUAL_NOTCH
    ] = None
    size_factor: A[
        float | None, Number("Factor K on the fatigue strength, for size", "", 0.1, 1), line.USUAL_SIZE_FACTOR
    ] = None


@dataclass(frozen=True, kw_only=True)
class Mesh:
    """The finite-element mesh."""

    size: A[
        float | None, Number("Element size on the blade's surface", "m", 0.0005, 3), Derived("the blade's size")
    ] = None
    layers: A[int | None, Count("Elements through the thickness", "", 3, 16), Task("3")] = None
    refine: A[bool | None, Flag("Refine until the governing stresses are within the tolerance"), Task("true")] = None
    tolerance: A[
        float | None, Number("Relative error allowed in the governing stresses", "", 1e-5, 0.2), Task("0.01")
    ] = None
    max_dofs: A[int | None, Count("Greatest number of unknowns in a mesh", "", 1000, 1_500_000), Task("500,000")] = None
    casting: A[bool | None, Flag("Solve a CAD solid that has a foot or a hub"), Task("true")] = None


@dataclass(frozen=True, kw_only=True, repr=False)
class Case:
    """Everything that an assessment needs. Building one checks it, and raises InputError with every error."""

    name: A[str, Key("The case's title")]
    not_fitted: A[
        tuple[str, ...] | None,
        Words("The kinds of part that the ship does not have", Choice("", spellings.NOT_FITTED)),
        Task("The ship may have any part"),
    ] = None
    confirmed: A[
        tuple[str, ...] | None,
        Words("The keys whose unusual values are correct", Key("")),
        Task("No value is confirmed"),
    ] = None
    ice: Ice
    propeller: Propeller
    geometry: Geometry
    material: Material
    mesh: Mesh = field(default_factory=Mesh)
    fatigue: Fatigue = field(default_factory=Fatigue)
    bollard: Bollard = field(default_factory=Bollard)
    machinery: Machinery = field(default_factory=Machinery)
    failure: Failure = field(default_factory=Failure)
    fillet: Fillet | None = None
    foot: Foot | None = None
    anti_singing: AntiSinging | None = None
    repair: Repair | None = None
    conditions: A[tuple[Condition, ...] | None, CONDITIONS, Describes("the blade's strength in open water")] = None
    blade_bolts: Bolts | None = None
    fitted_pins: FittedPins | None = None
    actuating_pin: ActuatingPin | None = None
    flange_bolts: Bolts | None = None
    shaft: Shaft | None = None
    shaft_line: line.ShaftLine | None = None
    hub: Hub | None = None
    thruster: equipment.Thruster | None = None
    appendages: A[tuple[equipment.Appendage, ...] | None, equipment.APPENDAGES, Describes("the appendages")] = None
    ship: equipment.Ship | None = None
    steering: equipment.Steering | None = None
    part_materials: A[
        tuple[equipment.PartMaterial, ...] | None, equipment.PART_MATERIALS, Describes("the metals of other parts")
    ] = None
    project: Project | None = None
    _warnings: tuple[str, ...] = field(default=(), compare=False, repr=False)  # from reading the case file
    _impossible: tuple[str, ...] = field(default=(), compare=False, repr=False)  # in a stored result's input
    _files: frozenset[str] = field(default=frozenset(), compare=False, repr=False)  # that it was read from

    def __repr__(self) -> str:
        tables = {name: _brief(table) for name, table in stated(self).items() if table}
        return f"<Case {tables.pop('name')}: {'; '.join(f'[{name}] {keys}' for name, keys in tables.items())}>"

    def __post_init__(self) -> None:
        values = checked_fields(Case, stated(self), Path())
        for name, value in (values | {"_files": values["_files"] | self._files}).items():
            object.__setattr__(self, name, value)


def _brief(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} = {_brief(item)}" for key, item in value.items())
    if isinstance(value, Sections):
        return f"{len(value.rows)} radii"
    return f"{len(value)} rows" if isinstance(value, list) else shown(value)
