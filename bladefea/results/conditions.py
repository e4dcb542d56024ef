"""The records of the open-water conditions."""

from dataclasses import dataclass

from bladefea.results.records import Location


@dataclass(frozen=True, kw_only=True)
class PressureFile:
    """The designer's file, and how it fits the blade."""

    name: str
    read_as: str  # which of its values, in what unit
    points: int  # that lie on the blade
    distance: float  # of those from its surface, as a root mean square
    gap: float  # the greatest distance from a place on the blade to a point of the same side


@dataclass(frozen=True, kw_only=True)
class ConditionLoad:
    """The hydrodynamic load on the propeller in one condition."""

    rpm: float
    speed: float  # of advance, m/s
    pitch_change: float  # degrees
    J: float
    thrust: float  # of all the blades, forward
    torque: float  # of all the blades, against the rotation ahead
    K_T: float
    K_Q: float
    spindle_torque: float  # of the water on one blade, towards a greater pitch
    thrust_centre: float  # r/R
    scale: float  # on the pressure, to meet a stated thrust
    file: PressureFile | None  # None where the pressure is the flow solution's
    field: str  # how the names of its fields in blade.vtu begin


@dataclass(frozen=True, kw_only=True)
class ConditionStress(ConditionLoad):
    """A condition's load, with the blade's response to it and to the centrifugal force."""

    max_von_mises: float
    error: float | None  # of max_von_mises, relative
    location: Location
    max_displacement: float
