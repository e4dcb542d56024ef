"""The tables of the hub and its pitch mechanism."""

from dataclasses import dataclass, field
from typing import Annotated as A

from bladefea.inputs import spellings
from bladefea.inputs.absent import EITHER, ByRule, Derived, Describes, Needed, Usual
from bladefea.inputs.keys import Choice, Count, Flag, Number

METALS = {
    "bronze": "copper alloy",
    "cast_steel": "cast",
    "forged": "forged steel,rolled,rolled steel",
    "nodular_iron": "nodular,nodular cast iron,ductile iron,iron",
    "steel": "",
    "austenitic": "austenitic steel",
}
PIN_PLACES = {"disc": "disk,crank disc,crank disk", "crosshead": ""}
WELDS = {"ground_butt": "", "butt": "butt weld", "ground_transverse": "", "other": "unspecified"}
FRICTIONS = {"third": "one third", "bearings": "bearing"}


def _length(doc: str, most: float = 2) -> Number:
    return Number(doc, "m", 0.002, most)


_PRESTRESS = Number("Prestress in the smallest section", "MPa", 1, 2000)
_BOLT_FACTOR = Number("Fraction k of an external load that the bolts carry", "", 0.05, 0.95)
_BOLT_COUNT = Count("Number of bolts", "", 2, 100)
_BOLT_DIAMETER = _length("Least diameter of a bolt", 0.5)
_YIELD = Number("Yield or 0.2 % proof strength", "MPa", 50, 2000)
_ELSEWHERE = Needed("unless the part's other table states it")
_FROM_PIN = Derived("the crank pin")


@dataclass(frozen=True, kw_only=True)
class Metal:
    yield_strength: A[float | None, _YIELD, _ELSEWHERE] = None
    tensile_strength: A[
        float | None, Number("Tensile strength", "MPa", 100, 2500), Usual((1.05, 2.6), of="yield_strength", shown=1.05)
    ] = None
    family: A[
        str | None,
        Choice("The kind of metal", METALS),
        Usual(("bronze", "nodular_iron", "cast_steel", "forged"), shown="bronze"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Notched(Metal):
    fillet: A[
        float | None, Number("Radius of the notch, for fatigue", "m", 0.0001, 0.5), Usual((0.001, 0.02), shown=0.001)
    ] = None
    roughness: A[
        float | None, Number("Roughness R_a in the notch", "µm", 0.16, 100), Usual((0.8, 12.5), shown=12.5)
    ] = None
    mean_stress: A[
        float | None,
        Number("Nominal stress from the hydrodynamic load in ice service", "MPa", 0, 2000),
        Usual((0.0, 0.3), of="yield_strength", shown=0.0),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Servo:
    """The hydraulic servo."""

    area: A[float, Number("Effective area of the piston", "m²", 0.0001, 10)]
    relief_pressure: A[float | None, Number("Setting of the relief valve", "MPa", 0.1, 100), Usual((2.0, 20.0))] = None
    relief_at_actuator: A[
        bool | None, Flag("A relief valve is on the actuator's side of the control valve"), Usual(EITHER)
    ] = None


@dataclass(frozen=True, kw_only=True)
class Carrier(Notched):
    """The collar of the hub in which a blade turns."""

    yield_strength: A[float, _YIELD] = field()
    diameter: A[float, _length("Effective diameter D_c of the bearing", 5)]
    bore: A[float, _length("Inner diameter D_i", 5)]
    breadth: A[float, _length("Radial breadth B of the bearing")]
    thickness: A[float, _length("Thickness T of the collar")]
    groove: A[bool | None, Flag("The notch is an O-ring's groove, not a shoulder"), Usual(EITHER, shown=False)] = None
    wet: A[bool | None, Flag("The notch lies in sea water"), Usual(EITHER, shown=False)] = None


@dataclass(frozen=True, kw_only=True)
class Cylinder(Metal):
    """The servo's cylinder."""

    yield_strength: A[float, _YIELD] = field()
    diameter: A[float, _length("Outer diameter", 5)]
    thickness: A[float, _length("Least thickness of the wall and the end", 1)]
    height: A[float | None, Number("Height of the dished end", "m", 0, 2.5), Usual((0.1, 0.5), of="diameter")] = None


@dataclass(frozen=True, kw_only=True)
class CylinderBolts(Metal):
    """The bolts that clamp the cylinder to the hub."""

    yield_strength: A[float, _YIELD] = field()
    count: A[int, _BOLT_COUNT]
    diameter: A[float, _BOLT_DIAMETER]
    prestress: A[float, _PRESTRESS]
    bolt_factor: A[float | None, _BOLT_FACTOR, Usual((0.25, 0.33))] = None


@dataclass(frozen=True, kw_only=True)
class BladeBolts(Metal):
    """The blade's bolts. Keys that `[blade_bolts]` states need not be repeated."""

    count: A[int | None, _BOLT_COUNT, _ELSEWHERE] = None
    diameter: A[float | None, _BOLT_DIAMETER, _ELSEWHERE] = None
    pitch_circle: A[
        float | None,
        Number("Diameter of the pitch circle", "m", 0.02, 5),
        Usual((0.35, 0.8), of="propeller.hub_diameter", shown=0.35),
    ] = None
    tightening: A[
        str | None,
        Choice("The tightening method", spellings.TIGHTENINGS),
        Usual(("torque", "stretched"), shown="torque"),
    ] = None
    prestress: A[float | None, _PRESTRESS, Usual((0.5, 0.7), of="yield_strength")] = None
    bolt_factor: A[float | None, _BOLT_FACTOR, Usual((0.25, 0.35))] = None


@dataclass(frozen=True, kw_only=True)
class CrankPin(Notched):
    """The pin that turns the blade. Keys that `[actuating_pin]` states need not be repeated."""

    diameter: A[float | None, _length("Diameter"), _ELSEWHERE] = None
    height: A[float | None, _length("Height", 1), _ELSEWHERE] = None


@dataclass(frozen=True, kw_only=True)
class GuideBlock(Metal):
    """The block on the crank pin that slides in the slot."""

    yield_strength: A[float, _YIELD] = field()
    breadth: A[float | None, _length("Breadth along the slot"), Needed("for the wall, unless that has its own")] = None
    diameter: A[float | None, _length("Diameter of its bore, if not the pin's"), _FROM_PIN] = None
    height: A[float | None, _length("Effective height, if not the pin's", 1), _FROM_PIN] = None


@dataclass(frozen=True, kw_only=True)
class Wall(Notched):
    """The wall of the guide block's slot."""

    yield_strength: A[float, _YIELD] = field()
    thickness: A[float, _length("Thickness", 1)]
    breadth: A[float | None, _length("Loaded breadth, if not the guide block's"), Derived("the guide block")] = None
    height: A[float | None, _length("Effective height, if not the pin's", 1), _FROM_PIN] = None
    diameter: A[
        float | None,
        _length("Diameter of the pin, where the case has no table for it"),
        Usual((0.5, 1.0), of="breadth", shown=0.5),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Rod(Notched):
    """The push-pull rod."""

    yield_strength: A[float, _YIELD] = field()
    diameter: A[float, _length("Least diameter")]
    bore: A[float | None, Number("Diameter of the bore", "m", 0, 2), Usual((0.0, 0.6), of="diameter", shown=0.0)] = None
    span: A[float | None, Number("Longest distance between supports", "m", 0.01, 50), Usual((0.5, 8.0))] = None
    shoulder: A[float | None, _length("Diameter of a shoulder"), Usual((1.0, 1.5), of="diameter")] = None
    hole: A[bool | None, Flag("The rod has a radial hole"), Usual(EITHER, shown=True)] = None
    fit_length: A[
        float | None, _length("Length of the crosshead's shrink fit"), Describes("the crosshead's shrink fit")
    ] = None
    fit_pressure: A[float | None, Number("Least pressure in that fit", "MPa", 1, 1000), Usual((20.0, 250.0))] = None


@dataclass(frozen=True, kw_only=True)
class RodThread:
    """A threaded joint of the push-pull rod."""

    diameter: A[float, _length("Diameter of the thread")]
    length: A[float, _length("Length of thread that is engaged")]
    yield_strength: A[float, Number("Yield strength of the weaker of rod and nut or sleeve", "MPa", 50, 2000)]
    sleeve_diameter: A[
        float | None, _length("Outer diameter of a sleeve that joins two rods"), Describes("a sleeve")
    ] = None


@dataclass(frozen=True, kw_only=True)
class RodBolts:
    """The bolts of a flange in the push-pull rod."""

    count: A[int, _BOLT_COUNT]
    diameter: A[float, _BOLT_DIAMETER]
    prestress: A[float, _PRESTRESS]
    yield_strength: A[float, _YIELD]
    bolt_factor: A[float | None, _BOLT_FACTOR, ByRule("0.25")] = None


@dataclass(frozen=True, kw_only=True)
class RodWeld:
    """A weld across the push-pull rod."""

    diameter: A[float, _length("Outer diameter of the rod at the weld")]
    kind: A[str | None, Choice("The kind of weld; a ground weld must also be tested", WELDS), ByRule("other")] = None


@dataclass(frozen=True, kw_only=True)
class Crosshead:
    """The crosshead, where it is shrunk on the rod."""

    bore: A[float, _length("Diameter of the fit")]
    width: A[float, _length("Width across the fit, without the walls of the slots", 5)]
    yield_strength: A[float, _YIELD]
    greatest_pressure: A[float, Number("Pressure in the fit at the greatest interference", "MPa", 1, 1000)]


@dataclass(frozen=True, kw_only=True)
class Hub:
    """The hub, and a pitch mechanism of the crosshead type."""

    bolt_radius: A[
        float,
        Number("Distance from the shaft's axis to the plane of the blade's bolts", "m", 0.005, 4),
        Usual((0.35, 0.5), of="propeller.hub_diameter", shown=0.5),
    ]
    pin_in: A[
        str | None,
        Choice("The part in which the crank pin is fixed", PIN_PLACES),
        Usual(tuple(PIN_PLACES), shown="disc"),
    ] = None
    crank_radius: A[
        float | None,
        Number("Distance from the spindle axis to the crank pin", "m", 0.005, 2),
        Needed("for a pitch mechanism, unless actuating_pin.arm is stated"),
    ] = None
    stop_angle: A[
        float | None, Number("Greatest angle of the crank, at its mechanical stop", "°", 0, 80), Usual((15.0, 45.0))
    ] = None
    friction: A[
        str | None,
        Choice("The friction torque; a third of the spindle torque, or calculated for the bearings", FRICTIONS),
        ByRule("third"),
    ] = None
    servo: Servo | None = None
    carrier: Carrier | None = None
    cylinder: Cylinder | None = None
    cylinder_bolts: CylinderBolts | None = None
    bolts: BladeBolts | None = None
    crank_pin: CrankPin | None = None
    guide_block: GuideBlock | None = None
    wall: Wall | None = None
    rod: Rod | None = None
    rod_thread: RodThread | None = None
    rod_bolts: RodBolts | None = None
    rod_weld: RodWeld | None = None
    crosshead: Crosshead | None = None
