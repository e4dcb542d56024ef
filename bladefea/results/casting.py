"""The solid model's part of a result. Points are in the blade's axes in m, and in the CAD file's own."""

from collections.abc import Mapping
from dataclasses import dataclass

from bladefea.results.records import Location


@dataclass(frozen=True, kw_only=True)
class CastPeak:
    """A load case's greatest stress in the judged region."""

    max_von_mises: float
    error: float  # relative
    point: tuple[float, ...]
    file_point: tuple[float, ...]
    location: Location


@dataclass(frozen=True, kw_only=True)
class CastMesh:
    """The last mesh."""

    dofs: int
    nodes: int
    elements: int
    steps: tuple[int, ...]  # the unknowns of each mesh
    converged: bool


@dataclass(frozen=True, kw_only=True)
class Overlap:
    """The solid model's stress divided by the layered model's, minus 1, as a root mean square over a band."""

    inner: float  # r/R
    outer: float
    differences: Mapping[str, float]  # by load case
    worst: float  # the size of the greatest


@dataclass(frozen=True, kw_only=True)
class Corner:
    """A sharp inner corner, at its most stressed point."""

    point: tuple[float, ...]
    file_point: tuple[float, ...]
    turn: float  # degrees between the two faces' normals
    least_radius: float | None  # with which it is estimated to pass; None at a bolt's seat, which is not judged


@dataclass(frozen=True, kw_only=True)
class Casting:
    """The stresses of the CAD solid under the load cases."""

    load_cases: Mapping[str, CastPeak]
    support: str  # where it is held
    judged_to: float  # r/R
    mesh: CastMesh
    overlap: Overlap
    corner_zone: float  # the distance from a corner within which the stress is estimated, and not taken from the mesh
    corner_radius: float  # that the corners are taken to have
    corners: tuple[Corner, ...]
