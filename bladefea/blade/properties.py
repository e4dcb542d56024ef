"""Areas, section moduli and volume, from the expanded cylindrical sections."""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Array
from bladefea.blade.shape import Blade

# Stations at x/c = (1 − cos a)/2, so that round edges are smooth in a.
_ANGLES = (np.arange(200) + 0.5) * np.pi / 200
_STATIONS = (1 - np.cos(_ANGLES)) / 2
_WEIGHTS = np.sin(_ANGLES) / np.sin(_ANGLES).sum()


@dataclass(frozen=True)
class SectionProperties:
    """A section's properties with its fillet, about the centroidal axis that is parallel to the pitch line."""

    area: float  # m²
    second_moment: float  # m⁴
    back_modulus: float  # m³
    face_modulus: float  # m³


def _length(blade: Blade, r: Array | float) -> Array:
    return blade.along(r, 1) - blade.along(r, 0)


def section_properties(blade: Blade, r: float) -> SectionProperties:
    back, face = blade.ordinates(r, _STATIONS)
    area, first, second = (float(_length(blade, r) * _WEIGHTS @ (back**n - face**n)) / n for n in (1, 2, 3))
    centroid = first / area
    inertia = second - area * centroid**2
    return SectionProperties(
        area, inertia, inertia / float(back.max() - centroid), inertia / float(centroid - face.min())
    )


@dataclass(frozen=True)
class MassProperties:
    """The mass properties of one blade from the hub to the model's tip, with its fillet."""

    mass: float  # kg
    centre: tuple[float, float, float]  # of gravity, m
    about_shaft: float  # the moment of inertia, kg m²
    about_spindle: float


def volume(blade: Blade) -> float:
    """The volume of one blade from the hub to the model's tip, in m³."""
    return float(_cells(blade)[1].sum())


def _cells(blade: Blade) -> tuple[Array, Array]:
    """r/R, and the volume at each of those and _STATIONS. Wrapping a section on its cylinder keeps its area."""
    r = blade.hub + (blade.tip - blade.hub) * _STATIONS[:, None]
    thickness, span = np.subtract(*blade.ordinates(r, _STATIONS)), (blade.tip - blade.hub) * blade.radius
    return r, span * _length(blade, r) * thickness * np.outer(_WEIGHTS, _WEIGHTS)


def mass_properties(blade: Blade, density: float) -> MassProperties:
    """`density` is in kg/m³. Two Gauss points span the thickness."""
    r, volumes = _cells(blade)
    points = np.array([blade.point(r, _STATIONS, depth) for depth in (-(3**-0.5), 3**-0.5)])
    mass = density * float(volumes.sum())
    (x, y, z), squares = (np.einsum("rx,drxi->i", volumes / volumes.sum(), points**n) / 2 for n in (1, 2))
    inertias = mass * float(squares[1] + squares[2]), mass * float(squares[0] + squares[1])
    return MassProperties(mass, (float(x), float(y), float(z)), *inertias)
