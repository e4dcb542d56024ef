"""The records of the hub, the thruster, the appendages, the ship's accelerations and its steering gear."""

from dataclasses import dataclass

from bladefea.rules.guideline import Reading


@dataclass(frozen=True, kw_only=True)
class HubLoads:
    """The loads on the hub at blade failure, and in ice. Those in ice include `ice_factor`."""

    force: float
    moment: float  # in the bolts' plane
    net_torque: float  # the spindle torque, less friction
    pin_force: float | None = None  # None, like the angle, where the case has no crank
    angle: float | None = None  # of the crank under the static loads, degrees
    servo_pressure: float | None = None  # the design pressure; None where the case has no servo
    friction: str
    ice_factor: float
    ice_force: float
    ice_moment: float
    ice_net_torque: float
    ice_pin_force: float | None = None


@dataclass(frozen=True, kw_only=True)
class ThrusterLoads:
    """The loads on the thruster at blade failure, and the ice force on the summed area of its parts."""

    clause: str
    moment: float  # at the steering bearing
    steering_torque: float
    total_along: float | None  # None where no part is loaded that way
    total_across: float | None


@dataclass(frozen=True, kw_only=True)
class AppendageLoad:
    """The design ice force on one part, in one direction."""

    kind: str
    direction: str | None
    clause: str
    reading: Reading
    advice: bool  # whether it is advice, and not a demand of the case's rule set
    force: float | None  # None where no text at hand gives one for the class
    impact_force: float | None = None  # Baltic classes: `force` is the greater of these two
    ridge_force: float | None = None
    bearing_force: float | None = None  # the least that a hub's force grows to in a spherical roller thrust bearing


@dataclass(frozen=True, kw_only=True)
class Accelerations:
    """Accelerations in m/s² at each of the points. Each acts alone."""

    clause: str
    advice: bool
    points: tuple[tuple[float, ...], ...]  # x forward of the aft perpendicular, and H above the waterline
    along: tuple[float, ...]
    vertical: tuple[float, ...]
    across: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class SteeringLoads:
    """The design loads of the steering gear. Rates are in degrees per second."""

    clause: str
    advice: bool
    holding_torque: float
    design_pressure: float | None  # None where the case states no pressure
    relief_rate: float
    fast_relief_rate: float | None  # None, like the next, unless the ship is an icebreaker
    fast_relief_pressure: float | None


@dataclass(frozen=True, kw_only=True)
class Link:
    """A part in the pyramid of strength."""

    check: str  # its name among the checks; "blade" for the blade
    title: str
    load: str  # "blade failure"; or "peak torque", for a part of the shaft line that the rule sizes by that
    ratio: float  # the load at which the part fails, over that load
    advice: bool
