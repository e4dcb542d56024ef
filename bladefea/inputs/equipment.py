"""The tables of the thruster, the appendages, the ship, its steering gear, and the tests of its parts' metals."""

from dataclasses import dataclass
from typing import Annotated as A
from typing import Any

from bladefea.inputs.absent import ByRule, Derived, Describes, Needed, Task
from bladefea.inputs.hub import METALS
from bladefea.inputs.keys import Choice, Flag, Key, Number, Rows
from bladefea.inputs.shaft_line.lists import Numbers

THRUSTER_KINDS = {"strut": "", "pod": "body", "hub": "", "thruster_nozzle": ""}
KINDS = THRUSTER_KINDS | {"rudder": "", "other": "bracket,shaft bracket,shaft,ice horn,fixed nozzle"}
DIRECTIONS = {"along": "axial,longitudinal", "across": "transverse,transversal,lateral"}
EXPOSURES = {"sea_water": "sea", "sea_temperature": "sea water temperature", "cold_air": "air"}

ELONGATION = Number("Elongation at fracture, on five diameters", "%", 1, 100)
CHARPY_ENERGY = Number("Mean energy of three Charpy V tests", "J", 1, 500)
CHARPY_TEMPERATURE = Number("Temperature of the Charpy V tests", "°C", -200, 50)
WITH_CHARPY = Needed("with the energy")
_FREQUENCY = Number("Frequency", "Hz", 0.5, 100)
_BY_CLASS = ByRule("by the class")
_FOR_RUDDER = Needed("for a rudder with no area")
_FOR_HULL = Needed("for the accelerations")


@dataclass(frozen=True)
class Places(Key):
    """A list of positions on the ship."""

    @property
    def allowed(self) -> str:
        return "1 to 100 pairs of [x forward of the aft perpendicular, H above the waterline], in m"

    @property
    def schema(self) -> dict[str, Any]:
        pair = {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2}
        return {"type": "array", "items": pair, "minItems": 1, "maxItems": 100}

    def read(self, value: object) -> tuple[tuple[float, float], ...]:
        pairs = value if isinstance(value, list | tuple) else ()
        if not 1 <= len(pairs) <= 100 or not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs):
            raise ValueError("is not a list of pairs")
        return tuple((Number("", "m", -50, 550).read(x), Number("", "m", -40, 100).read(h)) for x, h in pairs)


@dataclass(frozen=True, kw_only=True)
class Thruster:
    """The pod or thruster that carries the propeller."""

    bearing_height: A[float, Number("Height of the steering bearing above the propeller's shaft", "m", 0.05, 20)]
    overhang: A[
        float | None,
        Number("Distance along the shaft from the steering axis to the propeller", "m", 0, 20),
        Task("0.4 D or less, so that it adds nothing to the steering torque"),
    ] = None
    under_bottom: A[
        bool | None, Flag("The unit is under the ship's bottom"), Task("false, which gives the greater loads")
    ] = None
    front: A[bool | None, Flag("The unit is at the end of the ship that goes first into the ice"), Task("false")] = None
    pulling: A[bool | None, Flag("The propeller is ahead of the pod"), Derived("propeller.position")] = None
    impact_speed: A[
        float | None, Number("Baltic classes: speed at which a block strikes along the unit", "m/s", 0.1, 15), _BY_CLASS
    ] = None
    ridge_speed: A[
        float | None,
        Number("Baltic classes: speed at which a ridge is entered along the unit", "m/s", 0.1, 15),
        _BY_CLASS,
    ] = None
    natural_frequencies: A[
        tuple[float, ...] | None,
        Numbers("The body's lowest natural frequencies along and across, in water and as installed", _FREQUENCY, 1, 20),
        Describes("the body's vibration"),
    ] = None
    withstands_resonance: A[
        bool | None,
        Flag("The maker has shown that the body withstands a resonance of blade order above half power"),
        Needed("where there is such a resonance"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Appendage:
    """A part that the ice presses on, in one direction."""

    name: A[str, Key("The appendage's name in the result")]
    kind: A[str, Choice("A part of a thruster; a rudder; or a fixed nozzle, bracket or shaft", KINDS)]
    direction: A[
        str | None,
        Choice("Direction of the load: along the propeller's shaft or across it", DIRECTIONS),
        Task("along, which gives the greater load"),
    ] = None
    area: A[
        float | None,
        Number("Projected area of a thruster's part; for other parts, the area of the ice patch", "m²", 0.001, 500),
        Needed("except for a rudder below its ice horn"),
    ] = None
    radius: A[
        float | None,
        Number("Baltic classes: radius of the part that a block strikes", "m", 0.01, 20),
        Derived("the area"),
    ] = None
    chord: A[float | None, Number("Rudder: chord", "m", 0.1, 20), _FOR_RUDDER] = None
    height: A[
        float | None,
        Number("Rudder: height of the load above its foot. A thruster's part: its own height", "m", 0, 30),
        Needed("for a rudder with no area. Without it, a ridge loads all of a thruster's part."),
    ] = None
    waterline: A[
        float | None, Number("Rudder: height of the ballast waterline above its foot", "m", 0.1, 40), _FOR_RUDDER
    ] = None


@dataclass(frozen=True, kw_only=True)
class Ship:
    """The hull. A rudder's load needs only its length."""

    length: A[float, Number("Length between perpendiculars", "m", 5, 500)]
    displacement: A[float | None, Number("Displacement at the upper ice waterline", "t", 10, 1_000_000), _FOR_HULL] = (
        None
    )
    stem_angle: A[float | None, Number("Angle γ of the stem to the waterline", "°", 5, 79), _FOR_HULL] = None
    vertical_force: A[float | None, Number("Vertical impact force F_IB of UR I2", "kN", 1, 2_000_000), _FOR_HULL] = None
    bow_force: A[
        float | None, Number("Force F_i of an oblique impact on the bow, of UR I2", "kN", 1, 2_000_000), _FOR_HULL
    ] = None
    astern: A[bool | None, Flag("The ship breaks ice astern"), Task("false")] = None
    points: A[
        tuple[tuple[float, float], ...] | None,
        Places("The positions where machinery is fastened"),
        Task("Stern, midships and bow, at the waterline"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Steering:
    """The steering gear."""

    open_water_torque: A[float, Number("Torque in open water, at 18 knots at most", "kNm", 0.1, 50_000)]
    working_pressure: A[
        float | None, Number("Pressure at the holding torque", "MPa", 0.1, 100), Describes("the actuator's pressures")
    ] = None
    relief_pressure: A[
        float | None, Number("Setting of the safety valves", "MPa", 0.1, 125), Derived("the design pressure")
    ] = None


@dataclass(frozen=True, kw_only=True)
class PartMaterial:
    """The tests of the metal of a part other than the blade."""

    name: A[str, Key("The part's name in the checks")]
    family: A[str, Choice("The kind of metal", METALS)]
    exposure: A[str, Choice("What the part is exposed to", EXPOSURES)]
    design_temperature: A[
        float | None, Number("In cold air: the lowest design temperature", "°C", -80, 10), Needed("in cold air")
    ] = None
    hardened: A[
        bool | None,
        Flag("The surface is hardened, as on a bearing or a gear"),
        Task("false, so the part needs its test"),
    ] = None
    bolt: A[bool | None, Flag("The part is a bolt"), Task("false")] = None
    fracture_elongation: A[float | None, ELONGATION, Needed("in sea water")] = None
    charpy_energy: A[
        float | None, CHARPY_ENERGY, Needed("except for bronze, austenitic steel and hardened surfaces")
    ] = None
    charpy_temperature: A[float | None, CHARPY_TEMPERATURE, WITH_CHARPY] = None


APPENDAGES = Rows("The parts that the ice presses on", Appendage, 1, 100)
PART_MATERIALS = Rows("The tests of other parts' metals", PartMaterial, 1, 100)
