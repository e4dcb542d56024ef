"""What a rule set requires, as data: its clauses, and the topics of each clause's demands.

A component makes demands on a topic. A demand counts if a clause of the rule set names its topic, and is advice
otherwise. A topic with no demand is "outside the program", so it can never pass by default.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Condition:
    """A clause applies where a flag of the case has this value."""

    key: str
    value: bool
    otherwise: str


@dataclass(frozen=True)
class Requirement:
    clause: str
    title: str
    topics: tuple[str, ...]  # none, for a clause that makes no demand
    condition: Condition | None = None


_OPEN = Condition("propeller.ducted", False, "The propeller is ducted.")
_DUCTED = Condition("propeller.ducted", True, "The propeller is open.")
_ICEBREAKER = Condition("ice.icebreaker", True, "The ship is not an icebreaker.")

_BY_DUCT = {
    "backward": "Backward blade force",
    "forward": "Forward blade force",
    "patches": "Loaded areas",
    "torque": "Ice torque",
}
# A subject of one topic, which has its name.
_TOPICS = _BY_DUCT | {
    "ice_class": "Design ice of the class",
    "spindle_torque": "Spindle torque",
    "spectrum": "Load spectrum",
    "cycles": "Number of ice loads",
    "failure_force": "Blade failure load",
    "failure_torque": "Spindle torque at blade failure",
    "ice_thrust": "Ice thrust",
    "design_thrust": "Design thrust",
    "time_series": "Ice torque excitation in the time domain",
    "fourier_terms": "Ice torque excitation in the frequency domain",
    "design_torque": "Design torque along the shaft line",
    "static": "Static strength of the blade",
    "waiver": "Waiver of the blade's fatigue check",
    "equivalent_stress": "Equivalent fatigue stress",
    "fatigue": "Fatigue of the blade",
    "edges": "Thickness of edges and tip",
    "local_ice": "Local ice pressure on edges and tip",
    "in_sea_water": "Materials in sea water",
    "at_sea_temperature": "Materials at sea temperature",
    "in_cold_air": "Materials in cold air",
    "blade_bolts": "Blade bolts",
    "hub_loads": "Loads in the hub",
    "servo": "Servo pressure",
    "propeller_keyless": "Propeller on a keyless cone",
    "propeller_key": "Propeller on a key",
    "shaft_at_failure": "Propeller shaft at blade failure",
    "keyless": "Keyless couplings",
    "key": "Keys",
    "spline": "Splines",
    "gears": "Gear transmissions",
    "crankshafts": "Crankshafts",
    "thrust_bearing": "Thrust bearing",
    "seals": "Seals",
    "pod_loads": "Ice loads on a pod or thruster",
    "thruster_strength": "Strength of the thruster's body",
    "thruster_vibration": "Vibration of the thruster's body",
    "appendages": "Ice loads on rudders, nozzles and brackets",
    "accelerations": "Accelerations for the fastening of machinery",
    "actuator": "Rudder actuator",
    "relief": "Torque relief",
    "drawings": "Drawings and particulars to be submitted",
    "system_design": "System design",
    "engines": "Propulsion engines",
    "starting_air": "Starting air",
    "emergency_power": "Emergency power",
    "auxiliaries": "Auxiliary systems",
    "sea_chests": "Sea chests and cooling water",
    "ballast_tanks": "Ballast tanks",
    "ventilation": "Ventilation",
    "rudder_stops": "Rudder stops and ice knife",
}
_HUB_STATIC = "blade_bolts fitted_pins carrier mechanism servo hub_body"
_HUB_FATIGUE = "carrier_fatigue mechanism_fatigue"
_SHAFT_FATIGUE = "shaft_fatigue intermediate_fatigue"
_LINE_STRENGTH = (
    f"propeller_keyless propeller_key propeller_joint flange_bolts shaft_at_failure shaft_torsion intermediate_torsion"
    f" {_SHAFT_FATIGUE} keyless key flange_joint spline gears clutch coupling bearings thrust_bearing seals"
)
# A subject of several topics, of another's, or of none.
_HEADINGS = {
    "application": ("Application", ""),
    "definitions": ("Definitions", ""),
    "scope": ("Scope of the design ice loads", ""),
    "alternative": ("Alternative design", ""),
    "materials": ("Materials", "in_sea_water at_sea_temperature in_cold_air"),
    "vibration": ("Torsional vibration calculation", "design_torque"),
    "pyramid": (
        "Design principle: the blade fails first",
        f"{_HUB_STATIC} flange_bolts shaft_at_failure thrust_bearing",
    ),
    "miner": ("Fatigue by Miner's sum", f"fatigue {_HUB_FATIGUE} {_SHAFT_FATIGUE}"),
    "root": ("Blade stresses by finite elements, and at the root", "static"),
    "hub": ("Hub, bolts and pitch mechanism", f"{_HUB_STATIC} {_HUB_FATIGUE}"),
    "hub_static": ("Static strength of hub, bolts and pitch mechanism", _HUB_STATIC),
    "hub_fatigue": ("Fatigue of hub and pitch mechanism", _HUB_FATIGUE),
    "mechanism": ("Pitch mechanism", "fitted_pins mechanism mechanism_fatigue"),
    "line": (
        "Components of the propulsion line",
        f"{_LINE_STRENGTH} propeller_flange flange clutch_friction clutch_emergency coupling_fatigue crankshafts"
        " bearing_life",
    ),
    "line_strength": ("Strength of the propulsion line", _LINE_STRENGTH),
    "propeller_flange": ("Propeller on a flange", "propeller_flange propeller_joint flange_bolts"),
    "shaft_torsion": ("Shafts under the peak torque", "shaft_torsion intermediate_torsion"),
    "shaft_fatigue": ("Fatigue of the shafts", _SHAFT_FATIGUE),
    "shaft_strength": ("Fatigue strength of the shafts", _SHAFT_FATIGUE),
    "intermediate_shafts": ("Intermediate shafts", "intermediate_torsion intermediate_fatigue"),
    "flange": ("Flanges, pins and fitted bolts", "flange flange_joint"),
    "clutch": ("Clutches", "clutch clutch_friction clutch_emergency"),
    "bearings": ("Stern bearings, and the life of rolling bearings", "bearings bearing_life"),
    "coupling": ("Flexible couplings", "coupling coupling_fatigue"),
    "azimuthing": ("Azimuthing main propulsors", "thruster_loads thruster_strength"),
    "block_impact": ("Impact of an ice block on the thruster", "pod_loads"),
    "ridge": ("Thruster in an ice ridge", "pod_loads"),
}
SUBJECTS: dict[str, tuple[str, tuple[str, ...], Condition | None]] = {
    **{name: (title, (name,), None) for name, title in _TOPICS.items()},
    **{name: (title, tuple(topics.split()), None) for name, (title, topics) in _HEADINGS.items()},
    **{f"{name}_open": (f"{title}, open propeller", (name,), _OPEN) for name, title in _BY_DUCT.items()},
    **{f"{name}_ducted": (f"{title}, ducted propeller", (name,), _DUCTED) for name, title in _BY_DUCT.items()},
    "fast_relief": ("Fast torque relief", ("fast_relief",), _ICEBREAKER),
}
TOPICS = frozenset(topic for _, topics, _ in SUBJECTS.values() for topic in topics)
# Whose work a topic is, where no component answers it.
WHOSE = {
    **dict.fromkeys(("drawings", "system_design"), "the designer"),
    **dict.fromkeys(("engines", "crankshafts"), "the engine's maker"),
    "seals": "the seals' maker",
    **dict.fromkeys(("starting_air", "emergency_power", "auxiliaries", "sea_chests"), "the yard"),
    **dict.fromkeys(("ballast_tanks", "ventilation", "rudder_stops"), "the yard"),
}


def chapter(citation: str, clauses: str) -> tuple[Requirement, ...]:
    """Parse entries "number|subject" between semicolons. Each number is put into `citation`, as in "UR I3 {}"."""
    entries = (entry.strip().split("|") for entry in clauses.split(";"))
    return tuple(Requirement(citation.format(number), *SUBJECTS[subject]) for number, subject in entries)
