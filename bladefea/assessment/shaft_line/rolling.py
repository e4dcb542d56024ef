"""The thrust spectrum, and the life of a rolling bearing under the spectra of thrust and torque."""

from collections.abc import Iterator

import numpy as np

from bladefea._types import Array
from bladefea.assessment.hardware import Hardware, Part
from bladefea.assessment.limits import Limit, judge
from bladefea.assessment.shaft_line.duty import Duty, LinePiece
from bladefea.assessment.shaft_line.response import rounded
from bladefea.assessment.verdict import demands
from bladefea.assessment.verdict.demands import Demand
from bladefea.results.records import Loads
from bladefea.results.shaft_line import ThrustSpectrum
from bladefea.rules import shaft_loads
from bladefea.rules.shaft_line import spectrum
from bladefea.rules.working import Sheet

FINE_BLOCKS = 100  # for a life, so that counting each at its top costs under 2 % of it


def thrust_spectrum(duty: Duty) -> ThrustSpectrum:
    loads, (shares, cycles) = duty.given.loads.loads, spectrum.blocks(duty.blades * duty.cycles)
    mean = _bollard_thrust(loads)
    return ThrustSpectrum(
        mean=mean,
        forward=None if mean is None else rounded(_forward(loads, mean, shares)),
        backward=rounded(loads.T_r_backward * shares),
        cycles=rounded(cycles),
    )


def _bollard_thrust(loads: Loads) -> float | None:
    return loads.T_r_forward and loads.T_r_forward - shaft_loads.forward_response(0, loads.T_f)


def _forward(loads: Loads, mean: float, shares: Array) -> Array:
    return mean + shaft_loads.forward_response(0, loads.T_f) * shares


def bearing_life(piece: LinePiece, duty: Duty, sheet: Sheet) -> Demand:
    """The demand on a bearing's life, at nominal speed and power and with all the ice of the ship's life."""
    case, loads, spring = duty.given.basis.case, duty.given.loads.loads, duty.springs[piece.spring]
    shares, cycles = spectrum.blocks(duty.blades * duty.cycles, FINE_BLOCKS)
    bollard = _bollard_thrust(loads) or 0.0  # a bearing with a thrust_factor has one
    thrusts = np.maximum(_forward(loads, bollard, shares), loads.T_r_backward * shares)
    torques = spring.mean + max(spring.Q_Amax, spring.Q_peak - spring.mean) * shares

    def limits(hardware: Hardware, sheet: Sheet) -> Iterator[Limit]:
        bearing, rpm = Part(hardware, piece.table), case.propeller.rpm
        power, factors = spectrum.EXPONENTS[bearing.rollers], (bearing.thrust_factor, bearing.torque_factor)
        free = factors[0], case.machinery.nominal_thrust or bollard, factors[1], duty.nominal[piece.spring]
        in_water = sheet.work(spectrum.bearing_load, bearing.load, *free)
        blocks = spectrum.bearing_load(bearing.load, factors[0], thrusts, factors[1], torques)
        title = "Equivalent load under the spectra of thrust and torque"
        in_ice = sheet.take("P_ice", "kN", "6.5.8", title, spectrum.mean_load(blocks, cycles, power))
        share = sheet.work(spectrum.share_in_ice, duty.cycles, rpm)
        load = sheet.work(spectrum.equivalent_load, in_water, in_ice, share, power)
        hours = sheet.work(spectrum.life, bearing.life_factor, bearing.rating, load, power, rpm * spring.ratio)
        yield Limit("life", sheet.rules.cite("6.5.8"), hours, spectrum.LIFE, "h", least=True)

    check = judge(piece.name, f"{piece.label}: rolling bearing, life", limits, duty.hardware(sheet), sheet)
    return demands.checked("bearing_life", piece.part, piece.name, check)
