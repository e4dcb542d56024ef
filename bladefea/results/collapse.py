"""The records of the plastic analysis."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bladefea._types import Side
from bladefea.fe.plastic.push import Push
from bladefea.results.plain import NOT_STORED

SIDES: dict[str, Side] = {"backward": "back", "forward": "face"}


@dataclass(frozen=True, kw_only=True)
class CollapseCurve:
    """The load and deflection of the blade, pushed in one direction."""

    force: float  # the greatest, up to the failed deflection
    deflections: tuple[float, ...]  # of the tip, at each step
    forces: tuple[float, ...]
    hinge_radius: float | None  # r/R; None if the blade stayed elastic
    plastic_strain: float  # the greatest, at the last step
    _push: Push | None = field(default=None, compare=False, repr=False, metadata=NOT_STORED)


@dataclass(frozen=True, kw_only=True)
class SweepPoint:
    """The greatest force and spindle torque with the load at one place on the chord."""

    direction: str
    x: float = field(metadata={"key": "x/c"})
    force: float
    spindle_torque: float


@dataclass(frozen=True, kw_only=True)
class Collapse:
    """The non-linear analysis."""

    force: float  # in the weaker direction
    direction: str  # which that is
    failed_deflection: float
    curves: Mapping[str, CollapseCurve]  # backward and forward
    spindle_torque: float | None  # the greatest of the sweep; None without one
    sweep: tuple[SweepPoint, ...]
    load_direction: tuple[float, ...]  # the unit vector of the forward load
    plastic_strains: tuple[float, ...]  # the flow curve that was used
    true_stresses: tuple[float, ...]
    dofs: int
    mesh_change: float  # of the force on a coarser mesh, relative
