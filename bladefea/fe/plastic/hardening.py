"""The flow curve of a metal."""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Array

PROOF_STRAIN = 0.002
_SEGMENTS = 12
_FAR = 1e3  # a plastic strain that is never reached


@dataclass(frozen=True)
class Hardening:
    """True stress (MPa) against true plastic strain: straight between the points, and level after the last."""

    strains: tuple[float, ...]  # rising from 0
    stresses: tuple[float, ...]  # never falling

    def flow(self, trial: Array, before: Array, stiffness: float) -> tuple[Array, Array]:
        """The plastic strain Δ ≥ 0 at which trial − stiffness × Δ is on the curve at before + Δ, and the slope there.

        Both sides are piecewise linear in Δ, so the answer is exact without iteration.
        """
        strains, stresses = np.r_[self.strains, _FAR], np.r_[self.stresses, self.stresses[-1]]
        after = np.interp(trial + stiffness * before, stresses + stiffness * strains, strains)
        slopes = np.diff(stresses) / np.diff(strains)
        return np.maximum(after - before, 0), slopes[np.searchsorted(strains[1:-1], after)]


def from_tensile_test(proof: float, ultimate: float, elongation: float, youngs_modulus: float) -> Hardening:
    """A power law in nominal stress and plastic strain, from the 0.2 % proof strength to the tensile strength.

    `elongation` is the permanent nominal strain at the tensile strength. The first segment is extrapolated back to
    zero.
    """
    permanent = np.geomspace(PROOF_STRAIN, elongation, _SEGMENTS + 1)
    unloaded = np.geomspace(proof, ultimate, _SEGMENTS + 1) * (1 + permanent)  # over the area after unloading
    strains, stresses = np.log1p(permanent), unloaded * (1 + unloaded / youngs_modulus)
    slope = (stresses[1] - stresses[0]) / (strains[1] - strains[0])
    first = max(stresses[0] - slope * strains[0], stresses[0] / 2)
    return Hardening((0.0, *strains.tolist()), (float(first), *stresses.tolist()))
