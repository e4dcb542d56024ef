"""Miner's sum of the Weibull spectrum on an S-N curve (UR I3 5.3.8 and 6.2; DNVGL-CG-0041 App.A [4])."""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Array

KNEE_CYCLES = 1e8
TWO_SLOPES = (4.5, 10.0)


@dataclass(frozen=True)
class Spectrum:
    """The load cycles of a ship's life. Amplitudes are fractions of the greatest one."""

    cycles: float  # N_ice
    shape: float  # k
    blocks: int | None = None  # steps of equal height, each counted at its top; None for the smooth spectrum

    def exceeding(self, fraction: Array) -> Array:
        """The number of cycles whose amplitude is at least this fraction."""
        return self.cycles ** (1 - fraction**self.shape)

    def moment(self, slope: float, above: Array) -> Array:
        """The sum of amplitude^slope over the cycles whose amplitude is at least `above`."""
        if self.blocks is None:
            return self._smooth_moment(slope, above)
        tops = 1 - np.arange(self.blocks) / self.blocks
        counts = np.diff(self.exceeding(np.append(tops[1:], 0)), prepend=0)
        sums = np.append(0, np.cumsum(counts * tops**slope))
        return sums[np.searchsorted(-tops, -above, side="right")]

    def _smooth_moment(self, slope: float, above: Array) -> Array:
        from scipy.special import gamma, gammaincc

        order, log = 1 + slope / self.shape, np.log(self.cycles)
        share = gammaincc(order, log * np.minimum(above, 1) ** self.shape) - gammaincc(order, log)
        greatest_cycle = above <= 1
        return self.cycles * gamma(order) * log ** (1 - order) * share + greatest_cycle


def life(ratio: Array, slopes: tuple[float, float]) -> Array:
    """The cycles to failure at a constant amplitude of `ratio` times the stress at the curve's knee."""
    return KNEE_CYCLES * ratio ** -np.where(ratio >= 1, *slopes)


def damage(ratio: Array, spectrum: Spectrum, slopes: tuple[float, float]) -> Array:
    """Miner's sum where the greatest amplitude is `ratio` times the stress at the curve's knee."""
    steep, flat = slopes
    knee = 1 / np.maximum(ratio, 1e-12)
    below = spectrum.moment(flat, np.zeros(1)) - spectrum.moment(flat, knee)
    return (spectrum.moment(steep, knee) * ratio**steep + np.maximum(below, 0) * ratio**flat) / KNEE_CYCLES


def rho(spectrum: Spectrum, slopes: tuple[float, float]) -> float:
    """The stress at the knee of the curve on which Miner's sum is 1, divided by the greatest amplitude."""
    from scipy.optimize import brentq

    def log_damage(log_ratio: float) -> float:
        return np.log(damage(np.exp([log_ratio]), spectrum, slopes)[0])

    return float(np.exp(-brentq(log_damage, -10, 20, xtol=1e-12)))
