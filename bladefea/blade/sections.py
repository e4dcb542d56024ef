"""A blade's cylindrical sections, free of scale: what every geometry reader produces."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any


@dataclass(frozen=True)
class Section:
    """One cylindrical section. Lengths are fractions of the propeller's diameter D.

    `back` and `face` are the ordinates at `stations`, from the pitch line and both positive towards the back, so
    that back − face is the thickness. They are fractions of D, not of the chord, since a closed tip has no chord.
    """

    radius: float  # r/R
    chord: float  # c/D
    pitch: float  # P/D
    skew: float  # of the mid-chord point, in degrees, positive against the rotation
    rake: float  # of the generator line, /D, positive aft
    stations: tuple[float, ...]  # x/c, rising from 0 (leading edge) to 1
    back: tuple[float, ...]
    face: tuple[float, ...]
    # A drawing's figures, to which the ordinates are still to be bent.
    _: KW_ONLY
    nose_radius: float | None = None
    leading_thickness: float | None = None  # twice the nose radius
    tail_radius: float | None = None
    trailing_thickness: float | None = None
    thickest: float | None = None  # from the leading edge to the greatest thickness

    def with_figures(self, figures: Mapping[str, Any]) -> "Section":
        return replace(self, **figures)


FIGURES = ("nose_radius", "leading_thickness", "tail_radius", "trailing_thickness", "thickest")


@dataclass(frozen=True, repr=False)
class Sections:
    """The sections from root to tip."""

    rows: tuple[Section, ...]

    def __repr__(self) -> str:
        """A short form, since the rows hold thousands of numbers."""
        span = f" from {self.rows[0].radius}R to {self.rows[-1].radius}R" if self.rows else ""
        return f"<Sections: {len(self.rows)} radii{span}>"
