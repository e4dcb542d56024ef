"""The ice torque on the shaft while the propeller mills ice (UR I3 5.6.3). Angles in degrees, torques over Q_max."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from bladefea._types import Array


@dataclass(frozen=True)
class Impact:
    """One excitation case: a half sine on each blade in turn."""

    height: float  # C_q
    duration: float  # α_i
    second_block: float | None = None  # the phase of a second ice block


@dataclass(frozen=True)
class Terms:
    """C_q0 + C_q1 sin(Z E_0 φ + α_1) + C_q2 sin(2 Z E_0 φ + α_2)."""

    C_q0: float
    C_q1: float
    alpha_1: float
    C_q2: float
    alpha_2: float
    E_0: int

    def distance(self, other: "Terms") -> float:
        """The greatest difference between corresponding terms, including their phases."""
        return float(np.abs(self._phasors() - other._phasors()).max())

    def _phasors(self) -> Array:
        return np.array([self.C_q0, self.C_q1, self.C_q2]) * np.exp(1j * np.radians([0, self.alpha_1, self.alpha_2]))


@dataclass(frozen=True)
class Milling:
    """A rule set's four excitation cases, by the number of blades; the key None stands for any number."""

    impacts: Mapping[int | None, tuple[Impact, ...]]
    terms: Mapping[int, tuple[Terms, ...]]
    ramped: bool


def impacts(blades: int) -> tuple[Impact, ...]:
    """The table of 5.6.3.1, which covers 3 to 6 blades."""
    long = min(90, 360 / blades)
    return Impact(0.75, long), Impact(1.0, 135), Impact(0.5, long / 2, 180 / blades), Impact(0.5, long / 2)


def _terms(first_of_3: float, third_of_4: float, first_of_6: float) -> dict[int, tuple[Terms, ...]]:
    """The table of 5.6.3.2. The texts differ in three values of C_q1."""
    one_block, two_blocks = Terms(0.45, 0.36, -90, 0.06, -90, 1), Terms(0.3, 0.25, -90, 0.048, -90, 2)
    short = Terms(0.2, 0.25, 0, 0.05, -90, 1)
    return {
        3: (
            Terms(0.375, first_of_3, -90, 0, 0, 1),
            Terms(0.7, 0.33, -90, 0.05, -45, 1),
            Terms(0.25, 0.25, -90, 0, 0, 2),
            short,
        ),
        4: (one_block, Terms(0.9375, 0, -90, 0.0625, -90, 1), Terms(0.25, third_of_4, -90, 0, 0, 2), short),
        5: (one_block, Terms(1.19, 0.17, -90, 0.02, -90, 1), two_blocks, short),
        6: (Terms(0.45, first_of_6, -90, 0.05, -90, 1), Terms(1.435, 0.1, -90, 0, 0, 1), two_blocks, short),
    }


REV_2 = Milling(
    {blades: impacts(blades) for blades in (3, 4, 5, 6)},
    _terms(0.375, 0.251, 0.375),
    ramped=True,
)
CLASSNK = replace(REV_2, terms=_terms(0.36, 0.25, 0.36))
CORR_1 = Milling({None: (Impact(0.5, 45), Impact(0.75, 90), Impact(1.0, 135), Impact(0.5, 45, 45))}, {}, ramped=False)


def sequence(angle: Array, impact: Impact, blades: int, revolutions: float, ramped: bool) -> Array:
    """The torque through one milling sequence. Ramps take the first and the last of its revolutions."""
    starts = 360 / blades * np.arange(np.ceil(blades * revolutions - 1e-9))
    if impact.second_block is not None:
        starts = np.append(starts, starts + impact.second_block)
    phase = (angle[:, None] - starts) / impact.duration
    torque = impact.height * np.where((phase > 0) & (phase < 1), np.sin(np.pi * phase), 0).sum(axis=1)
    return torque * np.clip(np.minimum(angle / 360, revolutions - angle / 360), 0, 1) if ramped else torque


def transform(impact: Impact, blades: int) -> Terms:
    """The Fourier terms of the sequence between its ramps, from one revolution of it."""
    angle = np.linspace(360, 720, 7200, endpoint=False)
    spectrum = np.fft.rfft(sequence(angle, impact, blades, 3, ramped=False)) / len(angle)
    blocks = 2 if impact.second_block == 180 / blades else 1
    harmonics = np.round(2j * spectrum[[blades * blocks, 2 * blades * blocks]], 5) + 0  # as sines; no signed zero
    (first, second), (phase_1, phase_2) = np.abs(harmonics).tolist(), np.angle(harmonics, deg=True).tolist()
    return Terms(float(spectrum[0].real), first, phase_1, second, phase_2, blocks)
