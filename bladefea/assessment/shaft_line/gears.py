"""The load spectrum at each gear mesh, and the safety factors that the gear's maker has calculated for it."""

from collections.abc import Iterator, Sequence

from bladefea.assessment.checks.verdict import put_in_doubt
from bladefea.assessment.hardware import Hardware
from bladefea.assessment.limits import Limit, judge
from bladefea.assessment.shaft_line.plan import Plan
from bladefea.assessment.shaft_line.response import mesh_torques, rounded
from bladefea.assessment.verdict import demands
from bladefea.assessment.verdict.demands import Demand, Given
from bladefea.results.shaft_line import MeshTorque
from bladefea.rules.shaft_line import spectrum
from bladefea.rules.shaft_line.parts import GEAR_SAFETY
from bladefea.rules.working import Sheet
from bladefea.torsion.runs import TOLERANCE

TOPIC = "gears"
_AGAINST = {"root": "tooth root", "pitting": "pitting", "scuffing": "scuffing"}


def meshes(plan: Plan, sheet: Sheet) -> Iterator[MeshTorque]:
    gears, blades = plan.stated.gears or (), plan.milling.blades
    shares, cycles = spectrum.blocks(blades * plan.cycles)
    nominal = plan.steady_torques(plan.nominal_torque)[len(plan.stated.springs) :]

    def on_a_tooth(mass: str) -> tuple[float, ...]:
        count = sum(mass in gear.between for gear in gears)
        return rounded(spectrum.tooth_cycles(cycles, blades, plan.at[mass].ratio, count))

    for gear, torque, steady in zip(gears, mesh_torques(plan, sheet), nominal.tolist(), strict=True):
        wheel, pinion = sorted(gear.between, key=lambda name: plan.at[name].ratio)
        yield MeshTorque(
            wheel=wheel,
            pinion=pinion,
            wheel_rpm=plan.nominal_rpm * torque.ratio,
            pinion_rpm=plan.nominal_rpm * plan.at[pinion].ratio,
            nominal=steady / torque.ratio,
            mean=torque.mean,
            Q_peak=torque.Q_peak,
            Q_Amax=torque.Q_Amax,
            amplitudes=rounded(torque.Q_Amax * shares),
            cycles=rounded(cycles),
            wheel_cycles=on_a_tooth(wheel),
            pinion_cycles=on_a_tooth(pinion),
        )


def gear_demands(plan: Plan, torques: Sequence[MeshTorque], given: Given, sheet: Sheet) -> Iterator[Demand]:
    """Check the maker's factors. They are in doubt if the peak torque exceeds the one that they were found for."""
    hardware, clause = Hardware(given.basis.case, sheet.rules), sheet.rules.cite("6.5.4.5")
    for row, (gear, mesh) in enumerate(zip(plan.stated.gears or (), torques, strict=True), 1):
        for what, required in GEAR_SAFETY.items():
            key, name = f"shaft_line.gears[{row}].{what}_safety", f"shaft_line.gears.{row}.{what}"
            if (stated := hardware(key)) is None:
                note = "The gear's maker must calculate its safety factors for the spectrum of each gear mesh."
                yield demands.undescribed(TOPIC, "gear's rating", key, note=note)
                continue
            note = f"The maker gives this factor, for a spectrum with a peak of {gear.rated_peak:g} kNm."
            limit = Limit(what, clause, stated, required, "", least=True, required=required, note=note)
            title = f"Gear mesh of {' and '.join(gear.between)}: {_AGAINST[what]}"
            check = judge(name, title, lambda *_, one=limit: [one], hardware, sheet)
            if mesh.Q_peak > (1 + TOLERANCE) * (gear.rated_peak or 0) and check.status == "pass":
                rated = f"shaft_line.gears[{row}].rated_peak"
                text = (
                    f"The gear mesh of {mesh.wheel} and {mesh.pinion} has a peak torque of {mesh.Q_peak:.4g} kNm,"
                    f" above {rated}. Its maker must calculate the safety factors again."
                )
                check = put_in_doubt(check, text, rated)
            yield demands.checked(TOPIC, "gear", name, check)
    if plan.stated.gears:
        yield demands.load_given(TOPIC, "The peak torque and the spectrum of each gear mesh are given.")
        note = "The gear's maker must check subsurface fatigue of the flanks, and bending of the gear's shafts."
        yield demands.not_modelled(TOPIC, note)
