"""The keys of [shaft_line]. In a Case, every value is given at the speed of its own mass or spring."""

from dataclasses import dataclass
from typing import Annotated as A

from bladefea.inputs import spellings
from bladefea.inputs.absent import EITHER, ByRule, Derived, Describes, Needed, Task, Usual
from bladefea.inputs.keys import Choice, Count, Flag, Key, Number, Rows
from bladefea.inputs.shaft_line.lists import Names, NumberRows, Numbers, Speed
from bladefea.inputs.shaft_line.sheets import IGNORED_COLUMNS, MassRows, SpringRows

METHODS = {"drop": "speed drop", "fixed": "fixed speed", "frequency": "frequency domain", "estimate": ""}
KINDS = {
    "shaft": "",
    "keyless": "shrink fit,keyless fit",
    "pins": "shear pins",
    "fitted_bolts": "",
    "clamping_bolts": "clearance bolts",
    "flange": "",
    "key": "",
    "spline": "splines",
    "clutch": "",
    "coupling": "flexible coupling,elastic coupling",
}
_RING = ("count", "diameter", "pitch_circle", "yield_strength")
# What each kind of part must state, and what it may.
KIND_KEYS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "shaft": (
        ("diameter", "yield_strength", "tensile_strength"),
        ("bore", "stress_concentration", "size_factor", "position"),
    ),
    "keyless": (
        ("diameter", "length", "friction", "pressure"),
        ("outer_diameter", "yield_strength", "greatest_pressure", "allowed_share", "gear_wheel"),
    ),
    "pins": (_RING, ()),
    "fitted_bolts": (_RING, ("position", "tightening")),
    "clamping_bolts": (_RING, ("position", "tightening")),
    "flange": (("shaft", "thickness", "fillet"), ()),
    "key": ((), ()),
    "spline": (("max_torque",), ()),
    "clutch": (("static_torque",), ("dynamic_torque",)),
    "coupling": (
        ("max_torque", "repeated_torque", "vibratory_torque", "torque_range"),
        ("twist_curve", "limit_twist", "limit_stiffness"),
    ),
}
FLEXIBLE = 30  # a flexible coupling's magnifier is at most this; steel has about 180

USUAL_BORE = Usual((0.0, 0.4), of="diameter", shown=0.0)
USUAL_NOTCH = Usual((1.0, 3.0), shown=1.0)  # from a plain shaft to a slot
USUAL_SIZE_FACTOR = Usual((0.6, 1.0), shown=1.0)

_BY_KIND = Needed("by its kind")
_NAME = Key("The name")
_BETWEEN = Names("The two masses that it joins", 2, 2)
_REFERRED_TO = Speed("The speed to which this row's values are referred")
_OWN_SPEED = Task("The row's own speed")
_RPM = Number("Speed", "rpm", 1, 6000)
_CURVE = Number("n/n_n", "", 0, 2), Number("Q/Q_n", "", 0, 5)
_TWIST = Number("rad", "", 0, 1.5), Number("kNm", "", 0, 100_000)
_RATED = Describes("the gear's rating")
_HARMONIC = Number("order", "", 0.25, 50), Number("kNm", "", 0, 50_000), Number("degrees", "", -720, 720)


def _torque(doc: str) -> Number:
    return Number(doc, "kNm", 0.001, 100_000)


def _position(doc: str) -> Number:
    return Number(f"{doc} forward of the propeller's plane", "m", 0, 200)


def _safety(against: str) -> Number:
    return Number(f"The maker's safety factor {against}", "", 0.1, 20)


@dataclass(frozen=True, kw_only=True)
class LineMass:
    """A mass of the shaft line."""

    name: A[str, _NAME]
    inertia: A[float, Number("Moment of inertia; for the propeller, including entrained water", "kg m²", 0, 1e7)]
    damping: A[
        float | None,
        Number("Absolute damping; for the propeller, including that of the water", "kNms/rad", 0, 1e6),
        Task("Only the water's damping, which gives the greater torques"),
    ] = None
    referred_to: A[str | None, _REFERRED_TO, _OWN_SPEED] = None


@dataclass(frozen=True, kw_only=True)
class LineSpring:
    """A shaft or a coupling between two masses of one speed."""

    name: A[str, _NAME]
    between: A[tuple[str, ...], _BETWEEN]
    stiffness: A[float, Number("Torsional stiffness", "kNm/rad", 0.001, 1e10)]
    damping: A[float | None, Number("Damping across the spring", "kNms/rad", 0, 1e6), Derived("the magnifier")] = None
    magnifier: A[
        float | None, Number("Dynamic magnifier M, in place of damping", "", 1, 10_000), ByRule("180, as for steel")
    ] = None
    referred_to: A[str | None, _REFERRED_TO, _OWN_SPEED] = None


@dataclass(frozen=True, kw_only=True)
class LineGear:
    """A rigid gear mesh."""

    between: A[tuple[str, ...], _BETWEEN]
    ratio: A[float, Number("The second mass's speed divided by the first's", "", 0.01, 100)]
    root_safety: A[float | None, _safety("of the tooth root, under this mesh's spectrum"), _RATED] = None
    pitting_safety: A[float | None, _safety("against pitting, under that spectrum"), _RATED] = None
    scuffing_safety: A[float | None, _safety("against scuffing, under its peak torque"), _RATED] = None
    rated_peak: A[
        float | None,
        _torque("The peak torque on the slower wheel for which the maker found these factors"),
        Needed("with any of the maker's factors"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class LineGenerator:
    """A shaft generator or a pump, which takes a steady torque."""

    mass: A[str, Key("The mass that takes the torque")]
    power: A[float, Number("The power taken at the nominal speed", "kW", 0.1, 100_000)]


@dataclass(frozen=True, kw_only=True)
class AftBearing:
    """A radial bearing of the propeller's shaft."""

    position: A[float, _position("Distance of the point of support")]
    capacity: A[
        float | None,
        Number(
            "The greatest radial load after which the ship can still run; for the first two bearings",
            "kN",
            0.1,
            100_000,
        ),
        Describes("that bearing"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class RollingBearing:
    """A rolling bearing. Its equivalent load is `load`, plus a factor times the thrust and another times the torque."""

    name: A[str, Key("The bearing's name, which also names its check")]
    spring: A[str, Key("The spring that gives the bearing's speed and torque")]
    rating: A[float, Number("Basic dynamic load rating C", "kN", 0.1, 100_000)]
    load: A[float, Number("Equivalent load from weight and preload", "kN", 0, 100_000)]
    thrust_factor: A[
        float, Number("Equivalent load divided by the propeller's thrust; 0 if the bearing carries none", "", 0, 10)
    ]
    torque_factor: A[float, Number("Equivalent load divided by the torque, as from a gear; or 0", "kN/kNm", 0, 1000)]
    rollers: A[bool | None, Flag("The bearing has rollers, not balls"), Usual(EITHER, shown=False)] = None
    life_factor: A[
        float | None,
        Number("The maker's factor on the life, for lubricant and cleanliness", "", 0.1, 50),
        Usual((0.3, 3.0), shown=1.0),
    ] = None


@dataclass(frozen=True, kw_only=True)
class LinePart:
    """A part that carries the torque of a spring. Its kind decides which keys it takes."""

    name: A[str, Key("The part's name, which also names its check")]
    kind: A[str, Choice("The kind of part", KINDS)]
    spring: A[str, Key("The spring whose torque the part carries")]
    at_propeller: A[
        bool | None,
        Flag("The part holds the propeller to the shaft"),
        Derived("whether its spring ends at the propeller"),
    ] = None
    diameter: A[
        float | None,
        Number("Diameter of a shaft, a pin or a bolt; of a keyless fit, at mid-length", "m", 0.002, 2),
        _BY_KIND,
    ] = None
    bore: A[float | None, Number("Shaft: diameter of the bore", "m", 0, 2), USUAL_BORE] = None
    yield_strength: A[
        float | None,
        Number("Shaft, pins, bolts, a keyless fit's hub: yield or 0.2 % proof strength", "MPa", 50, 2000),
        _BY_KIND,
    ] = None
    tensile_strength: A[float | None, Number("Shaft: tensile strength", "MPa", 100, 2500), _BY_KIND] = None
    stress_concentration: A[
        float | None, Number("Shaft: stress concentration in torsion, α_t", "", 1, 10), USUAL_NOTCH
    ] = None
    size_factor: A[
        float | None, Number("Shaft: factor K on the fatigue strength, for size", "", 0.1, 1), USUAL_SIZE_FACTOR
    ] = None
    length: A[float | None, Number("Keyless: effective length", "m", 0.005, 5), _BY_KIND] = None
    friction: A[
        float | None,
        Number(
            "Keyless: friction coefficient; 0.15 on steel, 0.13 on bronze, 0.04 more with glycerine", "", 0.01, 0.19
        ),
        _BY_KIND,
    ] = None
    pressure: A[float | None, Number("Keyless: surface pressure at 0 °C", "MPa", 1, 1000), _BY_KIND] = None
    greatest_pressure: A[
        float | None,
        Number(
            "Keyless: pressure at the greatest interference; for a propeller's cone, `pressure` is used", "MPa", 1, 1000
        ),
        Usual((1.0, 1.3), of="pressure", shown=1.0),
    ] = None
    outer_diameter: A[
        float | None,
        Number(
            "Keyless: outer diameter of the hub; for a monoblock propeller, propeller.hub_diameter is used",
            "m",
            0.003,
            5,
        ),
        Describes("the stress in the fit's hub"),
    ] = None
    allowed_share: A[
        float | None,
        Number("Keyless: the fraction of the yield strength that the society allows in the hub", "", 0.1, 1),
        Usual((0.7, 1.0), shown=0.7),
    ] = None
    gear_wheel: A[
        bool | None, Flag("Keyless: the hub is a gear wheel; needed only next to a gear"), Usual(EITHER, shown=False)
    ] = None
    position: A[float | None, _position("Shaft, bolts: distance of the aft end"), Usual((0.0, 200.0), shown=0.0)] = None
    tightening: A[
        str | None,
        Choice("Bolts: the tightening method", spellings.TIGHTENINGS),
        Usual(("torque", "stretched"), shown="torque"),
    ] = None
    count: A[int | None, Count("Pins, bolts: their number", "", 1, 100), _BY_KIND] = None
    pitch_circle: A[float | None, Number("Pins, bolts: diameter of the pitch circle", "m", 0.02, 5), _BY_KIND] = None
    shaft: A[str | None, Key("Flange: the name of the shaft that it belongs to"), _BY_KIND] = None
    thickness: A[float | None, Number("Flange: thickness", "m", 0.002, 1), _BY_KIND] = None
    fillet: A[float | None, Number("Flange: radius of the fillet", "m", 0, 1), _BY_KIND] = None
    max_torque: A[
        float | None, _torque("Spline: permitted torque. Coupling: for one cycle, or at its twist limit"), _BY_KIND
    ] = None
    static_torque: A[float | None, _torque("Clutch: static friction torque"), _BY_KIND] = None
    dynamic_torque: A[
        float | None, _torque("Clutch: dynamic friction torque"), Describes("the clutch's dynamic friction")
    ] = None
    repeated_torque: A[float | None, _torque("Coupling: T_Kmax1, for 50,000 cycles"), _BY_KIND] = None
    vibratory_torque: A[float | None, _torque("Coupling: T_KV, for a million cycles"), _BY_KIND] = None
    torque_range: A[float | None, _torque("Coupling: ΔT_max, for 50,000 cycles"), _BY_KIND] = None
    twist_curve: A[
        tuple[tuple[float, ...], ...] | None,
        NumberRows("Coupling: torque against twist, if it is not linear", _TWIST, 1, 50),
        Derived("its spring's stiffness"),
    ] = None
    limit_twist: A[
        float | None,
        Number("Coupling: the twist at which the limiter is reached", "rad", 0.001, 1.5),
        Task("No limiter is reached below max_torque"),
    ] = None
    limit_stiffness: A[
        float | None,
        Number("Coupling: stiffness beyond limit_twist", "kNm/rad", 0.001, 1e10),
        Needed("with limit_twist"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class ShaftLine:
    """The line from the propeller to the engines, as masses and springs, and the parts that carry its torque."""

    power: A[float, Number("Power at MCR, of all engines together", "kW", 1, 100_000)]
    propeller: A[str, Key("The mass that is the propeller")]
    engines: A[tuple[str, ...], Names("The masses that share the drive", 1, 49)]
    masses: A[tuple[LineMass, ...], MassRows("The masses, or a CSV or xlsx table of them", LineMass, 2, 50)]
    springs: A[tuple[LineSpring, ...], SpringRows("The springs, or a CSV or xlsx table of them", LineSpring, 1, 49)]
    ignore_columns: A[tuple[str, ...] | None, IGNORED_COLUMNS, Task("A column that is not understood is refused")] = (
        None
    )
    gears: A[tuple[LineGear, ...] | None, Rows("The gears", LineGear, 0, 48), Task("A direct drive")] = None
    engine_powers: A[
        tuple[float, ...] | None,
        Numbers("The power of each of `engines`", Number("Power", "kW", 0.1, 100_000), 1, 49),
        Needed("where engines differ in speed, and equal shares could hide a weak part"),
    ] = None
    generators: A[
        tuple[LineGenerator, ...] | None,
        Rows("The generators and pumps that the line drives; [] for none", LineGenerator, 0, 10),
        Needed("where one could overload a part of its branch"),
    ] = None
    aft_bearings: A[
        tuple[AftBearing, ...] | None,
        Rows("The first three radial bearings from aft, or both if there are two", AftBearing, 2, 3),
        Describes("those bearings, and the shafts and bolts ahead of the first when a blade fails"),
    ] = None
    rolling_bearings: A[
        tuple[RollingBearing, ...] | None,
        Rows("The rolling bearings", RollingBearing, 0, 50),
        Describes("the rolling bearings"),
    ] = None
    parts: A[
        tuple[LinePart, ...] | None, Rows("The parts to be checked", LinePart, 0, 200), Describes("the line's parts")
    ] = None
    torque_curve: A[
        tuple[tuple[float, ...], ...] | None,
        NumberRows("The drive's torque against speed; an electric drive needs it", _CURVE, 1, 100),
        ByRule("by the drive, and no less than the bollard torque"),
    ] = None
    lag: A[
        float | None,
        Number("Time lag of the speed at which the drive follows its torque curve", "s", 0.01, 5),
        Task("0.2 s"),
    ] = None
    harmonics: A[
        tuple[tuple[float, ...], ...] | None,
        NumberRows("The engines' harmonics together, at engine speed", _HARMONIC, 0, 48),
        Needed("for a diesel with no flexible coupling"),
    ] = None
    min_rpm: A[
        float | None,
        Number("The propeller's lowest starting speed", "rpm", 1, 6000),
        Task("0.4 of the nominal speed, or the lowest resonance"),
    ] = None
    barred_range: A[
        tuple[tuple[float, ...], ...] | None,
        NumberRows("The propeller's speeds at which the engine may not run steadily; [] for none", (_RPM, _RPM), 0, 10),
        Needed("where the engine's vibration is too great at a speed that could be barred"),
    ] = None
    start_rpm: A[
        tuple[float, ...] | None,
        Numbers("Starting speeds, instead of the automatic series", _RPM, 1, 200),
        Task("The automatic series"),
    ] = None
    method: A[str | None, Choice("Which method's torques size the parts", METHODS), Task("drop")] = None
    thrust_capacity: A[
        float | None,
        Number("The load that the thrust bearing and its housing can carry", "kN", 0.1, 100_000),
        Describes("the thrust bearing"),
    ] = None
    thrust_position: A[
        float | None,
        _position("Distance of the thrust bearing"),
        Task("Forward of all parts between the propeller and the first gear"),
    ] = None
    hub_ice_thrust: A[
        float | None,
        Number("Thrust from ice on a pulling propeller's hub, as agreed with the society", "kN", 0.1, 100_000),
        ByRule("as for the appendage of kind hub"),
    ] = None
