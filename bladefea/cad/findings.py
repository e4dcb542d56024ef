"""What a CAD file was found to hold, and how well the sections fit it. A stored result keeps all of this."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

Numbers = tuple[float, ...]
ADDED = {"added": True}  # marks a field that earlier releases did not store


@dataclass(frozen=True, kw_only=True)
class Hints:
    """The keys of [geometry] that affect the sections which are read from a file."""

    shaft_axis: str | None = None
    forward: str | None = None
    spindle_point: Numbers | None = None
    shaft_point: Numbers | None = field(default=None, metadata=ADDED)


@dataclass(frozen=True, kw_only=True)
class Overlay:
    """One section of the file and of the model, at the same places along the model's pitch line. Lengths are over D."""

    radius: float  # r/R
    along: Numbers
    file_back: Numbers
    file_face: Numbers
    model_back: Numbers
    model_face: Numbers


@dataclass(frozen=True, kw_only=True)
class Fit:
    """The model's thickness minus the file's, over the section's greatest thickness, on cuts that were not faired."""

    radii: Numbers  # r/R
    stations: Numbers  # x/c
    deviations: tuple[Numbers, ...]  # a row for each radius
    overlays: tuple[Overlay, ...]
    sag: float  # of the facets off the surface that they stand for, over the thickness
    # Where the file is clearly thinner than the model, edges and tip included: r/R, x/c, and the factor on the stress.
    thin: tuple[Numbers, ...] = field(default=(), metadata=ADDED)

    @property
    def worst(self) -> tuple[float, float, float]:
        """The largest deviation, with its r/R and its x/c."""
        rows = zip(self.radii, self.deviations, strict=True)
        found = ((value, r, x) for r, row in rows for x, value in zip(self.stations, row, strict=True))
        return max(found, key=lambda one: abs(one[0]))

    def outside(self, radius: float) -> "Fit":
        first = sum(r < radius for r in self.radii)
        return replace(
            self,
            radii=self.radii[first:],
            deviations=self.deviations[first:],
            thin=tuple(one for one in self.thin if one[0] >= radius),
        )

    @property
    def deviation(self) -> float:
        return abs(self.worst[0])

    @property
    def spread(self) -> float:
        """How much the true stress may differ from the model's, since stress is proportional to 1/t²."""
        return (1 + self.deviation + self.sag) ** 2 - 1


@dataclass(frozen=True, kw_only=True)
class FootSizes:
    """The foot's sizes, in the file's units."""

    diameter: float
    height: float  # from the underside to its top
    seat: float | None  # the height of the lowest bolt's seat over the underside
    bolt_circle: float | None  # its diameter
    recess_diameter: float | None
    recess_reach: float | None  # r/R
    underside: Numbers  # a point on it


@dataclass(frozen=True, kw_only=True)
class CastSolid:
    """A blade that the file has as one solid with its foot or hub."""

    origin: Numbers  # where the spindle axis meets the shaft, in the file's units
    axes: tuple[Numbers, ...]  # the right-handed blade's x, y and z in the file
    shape: str = field(repr=False)  # OpenCASCADE's BREP text in mm, compressed by zlib, in base 64


@dataclass(frozen=True, kw_only=True)
class Findings:
    name: str  # of the file
    digest: str  # its SHA-256
    hints: Hints
    diameter: float  # in the file's units
    units: str | None  # the file's own
    shaft_basis: str  # see `Shaft.basis`
    fillet_end: float | None  # r/R
    fit: Fit
    foot: FootSizes | None = field(default=None, metadata=ADDED)
    solid: CastSolid | None = field(default=None, metadata=ADDED)


def findings_from(stored: Mapping[str, Any]) -> Findings:
    """Rebuild the findings from the output of `asdict`, after JSON has turned its tuples into lists."""
    fit = _frozen(stored["fit"]) | {"overlays": tuple(Overlay(**_frozen(one)) for one in stored["fit"]["overlays"])}
    kinds = {"hints": Hints, "foot": FootSizes, "solid": CastSolid}
    parts = {name: kind(**_frozen(stored[name])) for name, kind in kinds.items() if stored.get(name) is not None}
    return Findings(**_frozen(stored) | parts | {"fit": Fit(**fit)})


def _frozen(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _frozen(item) for name, item in value.items()}
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value
