"""Everything that is decided before the line is run: its model, modes, starting speeds and excitation."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bladefea._types import Array
from bladefea.assessment.basis import Basis
from bladefea.assessment.loads.blade import ice_cycles
from bladefea.assessment.notes import assumed
from bladefea.assessment.shaft_line.model import RPM, plants_of
from bladefea.errors import InputError
from bladefea.inputs.shaft_line.checks import SPEEDS
from bladefea.inputs.shaft_line.records import ShaftLine
from bladefea.inputs.shaft_line.tree import Place, places
from bladefea.results.loads import RuleLoads
from bladefea.results.records import Loads
from bladefea.results.shaft_line import Resonance
from bladefea.rules import excitation, shaft_loads
from bladefea.rules.shaft_line import torque
from bladefea.rules.working import Sheet
from bladefea.torsion.plant import Plant

CASES = ("1", "2", "3", "4")
ICE_MULTIPLES = 1, 2, 3, 4  # of the blade order: as far as the second Fourier term of two blocks
SAME_START = 0.005  # relative


@dataclass(frozen=True)
class Milling:
    """The ice torque in the time domain. Classes and blades with the same ice torque share their runs."""

    torque: float  # Q_max
    blades: int
    revolutions: float
    ramped: bool
    impacts: tuple[excitation.Impact, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan:
    stated: ShaftLine
    at: Mapping[str, Place]
    plants: tuple[Plant, ...]  # with the generators idle, and then running
    loads: Loads
    milling: Milling
    terms: tuple[excitation.Terms, ...]  # of each case, for the frequency domain
    cycles: float  # N_ice
    method: str
    nominal_rpm: float
    nominal_torque: float
    greatest_torque: float  # Q_emax
    frequencies: Array
    shapes: Array  # (modes, bodies)
    orders: tuple[float, ...]
    resonances: tuple[Resonance, ...]
    higher_resonances: tuple[Resonance, ...]
    estimate_allowed: bool
    start_rpm: tuple[float, ...]

    @property
    def plant(self) -> Plant:
        return self.plants[0]

    def steady_torques(self, driven: float) -> Array:
        """The greatest steady torque at each gauge, while the drive gives this torque."""
        return np.asarray(np.abs([plant.steady_torques(driven) for plant in self.plants]).max(axis=0))


def plan_line(basis: Basis, rule_loads: RuleLoads, sheet: Sheet) -> Plan | None:
    """Plan the runs, without running any; None if the case has no [shaft_line]."""
    case, loads = basis.case, rule_loads.loads
    if (stated := case.shaft_line) is None:
        return None
    at, nominal, blades = places(stated), case.propeller.rpm, case.propeller.blades
    nominal_torque = sheet.work(torque.nominal_torque, stated.power, nominal)
    plant, *_ = plants = plants_of(case, at, nominal_torque, loads.bollard_rpm, sheet)
    greatest = plant.drive.greatest_torque(loads.bollard_rpm * RPM)
    sheet.take("Q_emax", "kNm", "5.6.4", "The drive's greatest torque up to the bollard speed", greatest)
    frequencies, shapes = plant.line.modes()
    milling, terms = _excitation(basis, rule_loads, sheet)
    of_engines = {round(one.order, 9) for one in plant.drive.harmonics if one.amplitude}
    orders = sorted({*(float(blades * multiple) for multiple in ICE_MULTIPLES), *of_engines})
    resonances = tuple(
        Resonance(mode=mode, order=order, rpm=60 * frequency / order)
        for mode, frequency in enumerate(frequencies.tolist(), 1)
        for order in orders
        if 60 * frequency / order <= (1 + torque.BAND) * nominal
    )
    of_blades = (60 * frequencies / blades).tolist()
    method = assumed(sheet, "shaft_line.method", stated.method, "drop")
    if method not in sheet.rules.line.methods:
        allowed = " or ".join(f'"{one}"' for one in sheet.rules.line.methods)
        text = f'This rule set does not allow shaft_line.method = "{method}". Choose {allowed}.'
        sheet.doubt("line.method", text, "shaft_line.method")
    elif method != "drop" and (curved := [part.name for part in stated.parts or () if part.twist_curve]):
        text = f'shaft_line.method = "{method}" cannot follow the twist_curve of {curved[0]}. Choose "drop".'
        sheet.doubt("line.method", text, "shaft_line.method")
    asked = [one.rpm for one in resonances if one.order in (blades, *of_engines)]
    second = [one.rpm for one in resonances if one.order == 2 * blades]
    return Plan(
        stated=stated,
        at=at,
        plants=plants,
        loads=loads,
        milling=milling,
        terms=terms,
        cycles=loads.N_ice or ice_cycles(basis, sheet),
        method=method,
        nominal_rpm=nominal,
        nominal_torque=nominal_torque,
        greatest_torque=greatest,
        frequencies=frequencies,
        shapes=shapes,
        orders=tuple(orders),
        resonances=tuple(one for one in resonances if one.rpm in (*asked, *second)),
        higher_resonances=tuple(one for one in resonances if one.rpm not in (*asked, *second)),
        estimate_allowed=_estimate_allowed(basis, stated, of_blades, loads.bollard_rpm, sheet),
        start_rpm=_starts(
            stated, asked, second, torque.top_speed(of_blades, nominal), loads.bollard_rpm, nominal, sheet
        ),
    )


def _excitation(basis: Basis, rule_loads: RuleLoads, sheet: Sheet) -> tuple[Milling, tuple[excitation.Terms, ...]]:
    blades, given = basis.case.propeller.blades, rule_loads.excitation
    impacts = tuple(case.impact for case in given.cases.values()) if given else excitation.impacts(blades)
    if given is None:
        sheet.doubt(
            "line.excitation",
            f"The rule gives no excitation for {blades} blades, so its pattern is extended to that number. Agree this"
            " excitation with the class society.",
            "shaft_line",
        )
    terms = sheet.rules.milling.terms.get(blades)
    if terms is None:
        terms = tuple(excitation.transform(impact, blades) for impact in impacts)
        sheet.assume(
            "line.fourier_terms",
            "The rule has no Fourier terms here, so the frequency domain uses a Fourier transform of the time series.",
        )
    revolutions = shaft_loads.milling_revolutions(basis.ice.thickness)
    return Milling(rule_loads.loads.Q_max, blades, revolutions, sheet.rules.milling.ramped, impacts), terms


def _estimate_allowed(basis: Basis, stated: ShaftLine, of_blades: list[float], bollard: float, sheet: Sheet) -> bool:
    nominal, chosen = basis.case.propeller.rpm, stated.method == "estimate"
    near = torque.in_band(of_blades, bollard, nominal)
    if near and chosen:
        raise InputError(
            f'shaft_line.method = "estimate" is not allowed, since a resonance of blade order lies at {near[0]:.1f}'
            f" rpm, within {torque.BAND * nominal:g} rpm of the bollard speed, {bollard:g} rpm"
            f" ({sheet.rules.cite('5.6.4')}); allowed: drop, fixed, frequency"
        )
    if not near and sheet.rules.line.clear_working_range:
        near = torque.in_working_range(of_blades, stated.min_rpm or torque.LOWEST_SPEED * nominal, nominal)
        if near and chosen:
            sheet.doubt(
                "line.method",
                f"For a Baltic class the estimate needs a working range free of resonances of blade order, and one lies"
                f" at {near[0]:.1f} rpm (FSICR 6.5.3.3): choose another shaft_line.method.",
                "shaft_line.method",
            )
    return not near


def _starts(
    stated: ShaftLine, asked: list[float], second: list[float], top: float, bollard: float, nominal: float, sheet: Sheet
) -> tuple[float, ...]:
    """The starting speeds. The rule requires one just above each resonance in `asked` that the line can run at."""
    clause = sheet.rules.cite("5.6.3.1")
    lowest = stated.min_rpm or max(SPEEDS[0] * nominal, min([torque.LOWEST_SPEED * nominal, bollard, *asked]))
    if skipped := ", ".join(f"{rpm:.1f}" for rpm in asked if rpm < lowest):
        text = f"The resonances at {skipped} rpm lie below the lowest speed, {lowest:.4g} rpm, so no run starts there."
        sheet.assume("line.skipped_resonances", text, "shaft_line.min_rpm")
    swept = torque.starting_speeds([*asked, *second], bollard, nominal, lowest, max(top, bollard))
    if not swept:
        raise InputError(f"shaft_line.min_rpm = {lowest:g} leaves no starting speed; allowed: at most {top:g} rpm")
    starts = tuple(dict.fromkeys(stated.start_rpm or swept))
    spans = [(rpm, rpm) for rpm in (nominal, bollard)]
    spans += [(rpm, torque.OVERSPEED**2 * rpm) for rpm in asked if lowest <= rpm <= top]
    missed = [
        low
        for low, high in spans
        if not any(low * (1 - SAME_START) <= rpm <= high * (1 + SAME_START) for rpm in starts)
    ]
    key = "shaft_line.start_rpm" if stated.start_rpm else "shaft_line.min_rpm"
    if missed:
        speeds = ", ".join(f"{rpm:.1f}" for rpm in sorted(set(missed)))
        text = (
            f"{key} leaves out starting speeds that the rule requires, at or just above {speeds} rpm. The rule"
            f" requires the nominal speed, the bollard speed and each resonance ({clause}). Leave that key out."
        )
        sheet.doubt("line.starts", text, key)
    elif stated.start_rpm:
        text = (
            f"{key} has the starting speeds that the rule requires ({clause}), but a greater peak may lie between them."
        )
        sheet.warn("line.starts", text, key)
    else:
        sheet.assume(
            "line.starts",
            f"The shaft line is run from {len(swept)} starting speeds, from {lowest:.4g} to {top:g} rpm: every"
            f" {torque.SPEED_STEP:.1%} of the nominal speed, the bollard speed, each resonance, and 5 % above each"
            " resonance.",
            key,
        )
    return starts
