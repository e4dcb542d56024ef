"""The torque in each spring by the four methods, at the spring's own speed, and the findings of the runs."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from bladefea._types import Array
from bladefea.assessment.shaft_line.duty import Vibration
from bladefea.assessment.shaft_line.methods import Envelope, history, in_frequency, in_time
from bladefea.assessment.shaft_line.model import KG_PER_TONNE, RPM
from bladefea.assessment.shaft_line.plan import CASES, Plan
from bladefea.inputs.shaft_line.tree import spring_ratio
from bladefea.results.shaft_line import History, MassMotion, SpringTorque, Stall, Torques
from bladefea.rules.shaft_line import torque
from bladefea.rules.working import Sheet
from bladefea.torsion.motion import engine_vibration
from bladefea.torsion.runs import TOLERANCE, Extremes

ROUND_RESONANCE = np.array([-0.02, -0.006, -0.002, 0, 0.002, 0.006, 0.02])  # damping shifts a peak by less


def runs(plan: Plan, method: str) -> list[tuple[Extremes, ...]]:
    """The runs of each model, from each starting speed."""
    return [in_time(method, plant, plan.milling, plan.start_rpm) for plant in plan.plants]


def _gauge_torques(plan: Plan, ratios: Mapping[int, float], sheet: Sheet) -> list[SpringTorque]:
    """The torques at these gauges. `ratios` gives each gauge's speed over the propeller's."""
    envelopes = {method: Envelope.enclosing(list(map(Envelope.of, runs(plan, method)))) for method in ("fixed", "drop")}
    envelopes["frequency"] = Envelope.enclosing([in_frequency(plan, plant) for plant in plan.plants])
    vibration = _engine_vibration(plan, plan.loads.bollard_rpm)
    return [_gauge(plan, i, ratio, envelopes, vibration[i], Sheet(sheet.rules)) for i, ratio in ratios.items()]


def _engine_vibration(plan: Plan, rpm: float) -> Array:
    return np.asarray(np.max([engine_vibration(plant, rpm * RPM) for plant in plan.plants], axis=0))


def mesh_torques(plan: Plan, sheet: Sheet) -> list[SpringTorque]:
    """The torque of each gear mesh, at the speed of its slower wheel."""
    gears = enumerate(plan.stated.gears or (), len(plan.stated.springs))
    return _gauge_torques(plan, {i: min(plan.at[name].ratio for name in gear.between) for i, gear in gears}, sheet)


def rounded(values: Array, digits: int = 7) -> tuple[float, ...]:
    """Round to significant digits, which halves the size of a stored result."""
    return tuple(float(f"{value:.{digits}g}") for value in values.tolist())


def spring_torques(plan: Plan, sheet: Sheet) -> dict[str, SpringTorque]:
    stated = plan.stated.springs
    found = _gauge_torques(plan, {i: spring_ratio(spring, plan.at) for i, spring in enumerate(stated)}, sheet)
    springs = {one.name: replace(own, stiffness=one.stiffness) for one, own in zip(stated, found, strict=True)}
    sheet.assume(
        "line.frequency_domain",
        "In the frequency domain, a spring's peak torque includes the fraction I/I_t of the mean ice torque. In the"
        " rule's estimate, the amplitude is the peak minus Q_emax, and Q_vib is included if harmonics are stated.",
    )
    excess = {name: spring.greatest("drop") / spring.Q_peak for name, spring in springs.items()}
    if exceeded := [name for name in excess if excess[name] > 1]:
        worst = max(exceeded, key=excess.__getitem__)
        sheet.warn(
            "line.drop_exceeds",
            f'The parts are sized by the method "{plan.method}", but "drop", which lets the speed fall, exceeds it in'
            f" {', '.join(exceeded)}: in {worst}, {springs[worst].greatest('drop'):.4g} kNm against"
            f" {springs[worst].Q_peak:.4g} kNm.",
            "shaft_line.method",
        )
    return springs


def _gauge(
    plan: Plan, index: int, ratio: float, envelopes: Mapping[str, Envelope], vibration: float, sheet: Sheet
) -> SpringTorque:
    line, mean = plan.plant.line, float(plan.steady_torques(plan.greatest_torque)[index] / ratio)
    whole = sum(line.inertias) * KG_PER_TONNE / ratio**2
    beyond = line.inertia_shares[index] * whole
    estimate = sheet.work(torque.estimate, mean, vibration / ratio, plan.milling.torque / ratio, beyond, whole)
    by = {
        method: {
            case: Torques(
                peak=rounded(found.peak[:, i, index] / ratio), amplitude=rounded(found.amplitude[:, i, index] / ratio)
            )
            for i, case in enumerate(CASES)
        }
        for method, found in envelopes.items()
    }
    peak, amplitude, case, rpm = estimate, estimate - mean, None, plan.loads.bollard_rpm
    if chosen := by.get(plan.method):
        case = max(CASES, key=lambda case: max(chosen[case].peak))
        peak, amplitude = max(chosen[case].peak), max(max(torques.amplitude) for torques in chosen.values())
        rpm = plan.start_rpm[chosen[case].peak.index(peak)]
    return SpringTorque(
        ratio=ratio,
        stiffness=math.inf,
        mean=mean,
        estimate=estimate,
        Q_peak=peak,
        case=case,
        rpm=rpm,
        Q_Amax=amplitude,
        working=tuple(sheet.steps),
        **by,
    )


def masses(plan: Plan) -> dict[str, MassMotion]:
    inertias = {mass.name: mass.inertia for mass in plan.stated.masses}
    return {
        name: MassMotion(
            inertia=inertias[name],
            ratio=place.ratio,
            parent=place.parent,
            spring=place.path[-1].name if place.parent and plan.at[place.parent].body != place.body else None,
            engine=name in plan.stated.engines,
            mode_shapes=rounded(plan.shapes[:, place.body]),
        )
        for name, place in plan.at.items()
    }


def lowest_speeds(plan: Plan, sheet: Sheet) -> tuple[dict[str, tuple[float, ...]], tuple[Stall, ...]]:
    """The lowest speed of each run of "drop", by case, and the stalls among them."""
    speeds = np.min([[run.lowest_speed for run in own] for own in runs(plan, "drop")], axis=0) / RPM
    lowest = {case: rounded(speeds[:, i]) for i, case in enumerate(CASES)}
    stalled = {
        case: sorted(rpm for rpm, least in zip(plan.start_rpm, along, strict=True) if least <= 0)
        for case, along in lowest.items()
    }
    stalls = tuple(Stall(case=case, start_rpm=tuple(starts)) for case, starts in stalled.items() if starts)
    if stalls:
        named = ", ".join(f"{one.case} (from starting speeds up to {one.start_rpm[-1]:g} rpm)" for one in stalls)
        text = f"The shaft line stalls in excitation case{'s' * (len(stalls) > 1)} {named}"
        sheet.warn(
            "line.stall",
            f"{text}: the drive may be too weak for this ice. The torques up to the stall are counted.",
            "shaft_line.power",
        )
    if stalls and plan.method == "fixed":
        text = (
            f"The shaft line stalls, so the excitation must follow its speed ({sheet.rules.cite('5.6.3.1')})."
            ' shaft_line.method = "fixed" does not do that. Choose "drop".'
        )
        sheet.doubt("line.method", text, "shaft_line.method")
    return lowest, stalls


def step_errors(plan: Plan, sheet: Sheet) -> dict[str, float]:
    """For each method, the greatest change of a peak in the last halving of the time step."""
    errors = {method: max(run.change for own in runs(plan, method) for run in own) for method in ("drop", "fixed")}
    for method, error in errors.items():
        if error > TOLERANCE:
            text = (
                f'At the finest time step, the last halving still changed a peak of the method "{method}" by'
                f" {error:.1%}."
            )
            sheet.warn("line.time_step", text)
    return errors


def vibration(plan: Plan) -> Vibration | None:
    """The engines' steady vibration up to the nominal speed.

    It is found at even steps, at the ends of each barred range, and closely around each resonance.
    """
    if not plan.plant.drive.harmonics:
        return None
    nominal, orders = plan.nominal_rpm, plan.plant.drive.orders
    resonances = np.outer(60 * plan.frequencies, 1 / orders).ravel()
    near = np.outer(resonances[resonances < torque.OVERSPEED * nominal], 1 + ROUND_RESONANCE)
    ends = [plan.stated.min_rpm or nominal, *np.ravel(plan.stated.barred_range or ())]
    rpm = np.unique(np.r_[nominal * np.linspace(0.1, 1, 91), near.ravel(), ends])
    rpm = rpm[(rpm >= 0.1 * nominal) & (rpm <= nominal)]
    torques = np.array([_engine_vibration(plan, speed) for speed in rpm]).T[: len(plan.stated.springs)]
    springs = zip(plan.stated.springs, torques, strict=True)
    return Vibration(rpm, {spring.name: own / spring_ratio(spring, plan.at) for spring, own in springs})


def peak_history(plan: Plan, spring: str) -> History:
    """The run that gives a spring its peak: by "fixed" if that is the method, else by "drop"."""
    method = "fixed" if plan.method == "fixed" else "drop"
    index = [one.name for one in plan.stated.springs].index(spring)
    found = runs(plan, method)
    peaks = np.array([Envelope.of(own).peak[..., index] for own in found])
    plant, start, case = map(int, np.unravel_index(peaks.argmax(), peaks.shape))
    time, carried, ice, speed = history(
        method, plan.plants[plant], plan.milling, found[plant][start].start, case, index
    )
    return History(
        method=method,
        spring=spring,
        case=CASES[case],
        start_rpm=plan.start_rpm[start],
        time=rounded(time),
        torque=rounded(carried / spring_ratio(plan.stated.springs[index], plan.at), 5),
        ice_torque=rounded(ice, 5),
        rpm=rounded(speed / RPM, 5),
    )
