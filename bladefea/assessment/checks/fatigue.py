"""The fatigue check, worked at its governing point."""

from dataclasses import replace

import numpy as np

from bladefea.assessment.checks.verdict import stress_check, waive
from bladefea.assessment.fatigue_model import FatigueModel
from bladefea.assessment.stresses import Cycle, Stresses
from bladefea.fe.tensors import as_matrix
from bladefea.results.records import Check, Curve, FatigueDetail, Peak
from bladefea.rules import fatigue, miner
from bladefea.rules.working import Sheet

LARGE_ANGLE = 30.0  # degrees between the two cases' principal directions


def fatigue_check(
    model: FatigueModel, stresses: Stresses, peak: Peak, node: int, sheet: Sheet
) -> tuple[Check, FatigueDetail]:
    cycle, pair = stresses.cycle, governing_pair(stresses, node)
    backward, forward = (stresses.principal[name][node, ::2] for name in pair)
    amplitude = sheet.work(fatigue.amplitude, *forward, *backward)
    step = sheet.steps[-1]
    sheet.steps[-1] = replace(step, title=f"{step.title}: {_cases_and_place(peak, pair)}")
    check = _amplitude_check("Fatigue", model, cycle, peak, node, pair, sheet)
    sigma_fl, rho = (float(value) for value in model.evaluate(amplitude, cycle.thickness[node], cycle.mean[node]))
    fractions, ratios = np.linspace(0, 1, 51), np.array([100, 1, 0.5])
    detail = FatigueDetail(
        method=model.method,
        spectrum=model.spectrum,
        slopes=model.slopes,
        pair=pair,
        sigma_exp=model.sigma_exp,
        sigma_fl=sigma_fl,
        rho=rho,
        mean_stress=None if model.mean else float(cycle.mean[node]),
        angle=_angle(stresses, node, pair),
        damage=float(model.damage(np.array([amplitude]), sigma_fl)[0]),
        load_curve=Curve(
            cycles=tuple(model.spectrum.exceeding(fractions).tolist()),
            amplitudes=tuple((amplitude * fractions).tolist()),
        ),
        design_curve=Curve(
            cycles=tuple(miner.life(ratios, model.slopes).tolist()),
            amplitudes=tuple((sigma_fl / fatigue.REQUIRED * ratios).tolist()),
        ),
    )
    if detail.angle > LARGE_ANGLE:
        sheet.warn(
            "fatigue.not_in_line",
            f"Where fatigue governs, the principal stresses of cases {pair[0]} and {pair[1]} lie {detail.angle:.0f}°"
            " apart. Their range is taken as if they were in line, which errs on the safe side.",
        )
    return check, detail


def point_check(
    title: str, model: FatigueModel, cycle: Cycle, peak: Peak, node: int, pair: tuple[str, str], sheet: Sheet
) -> Check:
    """The fatigue check of a peak whose amplitude is not yet in the working."""
    sheet.take("σ_A", "MPa", "6.3.3.2", f"{title}: amplitude of {_cases_and_place(peak, pair)}", peak.stress)
    return _amplitude_check(title, model, cycle, peak, node, pair, sheet)


def _cases_and_place(peak: Peak, pair: tuple[str, str]) -> str:
    return f"case {' with '.join(pair)} at {peak.location}"


def _amplitude_check(
    title: str, model: FatigueModel, cycle: Cycle, peak: Peak, node: int, pair: tuple[str, str], sheet: Sheet
) -> Check:
    sigma_fl, rho = model.evaluate(peak.stress, cycle.thickness[node], cycle.mean[node], sheet.work)
    stress = sheet.work(fatigue.equivalent_stress, rho, peak.stress)
    factor = sheet.work(fatigue.fatigue_safety, sigma_fl, stress)
    check = stress_check(title, sheet.rules.cite("6.3.3.3"), stress, factor, fatigue.REQUIRED, peak.error)
    check = replace(check, load_case="+".join(pair), location=peak.location, amplitude=peak.stress)
    return waive(check) if model.waived else check


def governing_pair(stresses: Stresses, node: int) -> tuple[str, str]:
    return max(stresses.amplitudes, key=lambda pair: stresses.amplitudes[pair][node])


def _angle(stresses: Stresses, node: int, pair: tuple[str, str]) -> float:
    """The angle between σ1 of one case and σ3 of the other, in the order that gives the amplitude."""
    pulled, pushed = max(
        pair, pair[::-1], key=lambda way: stresses.principal[way[0]][node, 0] - stresses.principal[way[1]][node, 2]
    )
    first, second = (
        np.linalg.eigh(as_matrix(stresses.solution.responses[name].stress[node])).eigenvectors[:, column]
        for name, column in ((pulled, 2), (pushed, 0))
    )
    return float(np.degrees(np.arccos(min(abs(first @ second), 1))))
