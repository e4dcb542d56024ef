"""The anti-singing edge: a flat that is ground along the trailing edge, and that leaves a thin land."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bladefea._types import Array

OFF_THE_BACK = {"back": 1.0, "face": 0.0, "both": 0.5}  # the share of the removed metal that is taken from the back
LONGEST = 0.5  # of the chord; limits the flat where a round tip is too narrow for it


@dataclass(frozen=True)
class Chamfer:
    """The chamfer has its full size from r/R = `start` outward, and runs out smoothly between there and `inner`.

    Lengths are in m.
    """

    inner: float
    start: float
    length: float
    land: float
    side: str

    def shoulder(self, chord: Array) -> Array:
        """x/c at which the flat begins."""
        return 1 - self.length / np.maximum(chord, self.length / LONGEST)

    def cut(self, r: Array, x: Array, chord: Array, uncut: Callable[[Array, Array], tuple[Array, Array]]) -> Array:
        """The back and the face with the chamfer, given a function for those without it at any r/R and x/c."""
        back, face = uncut(r, x)
        shoulder = self.shoulder(chord)
        behind = (x - shoulder) / (1 - shoulder)
        flat = (1 - behind) * np.subtract(*uncut(r, shoulder)) + behind * self.land
        share = np.clip((r - self.inner) / (self.start - self.inner), 0, 1)
        removed = np.maximum(back - face - flat, 0) * (behind > 0) * share**2 * (3 - 2 * share)
        return np.array([back - OFF_THE_BACK[self.side] * removed, face + (1 - OFF_THE_BACK[self.side]) * removed])
