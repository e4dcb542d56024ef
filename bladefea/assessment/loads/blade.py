"""The rule's loads for a case. They need no mesh."""

from collections.abc import Mapping

import numpy as np

from bladefea._types import Array
from bladefea.assessment.basis import Basis, below
from bladefea.assessment.loads import shaft
from bladefea.assessment.loads.repaired import after_repair, applied
from bladefea.assessment.notes import assumed
from bladefea.blade.patches import Patch
from bladefea.results.loads import RuleLoads
from bladefea.results.records import AppliedLoad, Loads
from bladefea.rules import blade_loads, shaft_loads, strength
from bladefea.rules.working import Sheet


def work_loads(basis: Basis, sheet: Sheet) -> RuleLoads:
    blade, basis = basis.blade, basis.approved
    backward, forward = _backward_force(basis, sheet), _forward_force(basis, sheet)
    cases, on_the_hub = after_repair(blade, _load_cases(basis, backward, forward, sheet), sheet)
    greatest, amplitude = _spindle_torques(basis, on_the_hub, backward, forward, sheet)
    cycles = ice_cycles(basis, sheet) if sheet.rules.fatigue else None
    failure_force = _failure_force(basis, sheet)
    failure_torque = spindle_torque_at_failure(basis, failure_force, sheet)
    thrust_forward = sheet.work(shaft_loads.forward_thrust, forward)
    thrust_backward = sheet.work(shaft_loads.backward_thrust, backward)
    astern, ahead, design = shaft.response_thrusts(basis.case, thrust_forward, thrust_backward, sheet)
    rpm = shaft.bollard_rpm(basis.case, sheet)
    torque = shaft.ice_torque(basis, rpm, sheet)
    excitation = shaft.torque_excitation(basis, torque, rpm, sheet)
    return RuleLoads(
        name=basis.case.name,
        rules=sheet.rules.title,
        ice_class=basis.case.ice.ice_class,
        loads=Loads(
            F_b=backward,
            F_f=forward,
            N_ice=cycles,
            Q_smax=greatest,
            Q_samax=amplitude,
            F_ex=failure_force,
            Q_sex=failure_torque,
            T_f=thrust_forward,
            T_b=thrust_backward,
            T_r_backward=astern,
            T_r_forward=ahead,
            T_r=design,
            Q_max=torque,
            bollard_rpm=rpm,
        ),
        load_cases=cases,
        excitation=excitation,
        _on_the_hub=on_the_hub,
    )


def _backward_force(basis: Basis, sheet: Sheet) -> float:
    propeller, ice = basis.case.propeller, basis.ice
    if propeller.pitch_control == "fixed":
        n = sheet.work(blade_loads.fixed_pitch_speed, propeller.rpm)
    else:
        n = sheet.work(blade_loads.nominal_speed, propeller.rpm)
    limit, small, large = blade_loads.BACKWARD[propeller.ducted]
    numbers = ice.strength, n, propeller.diameter, basis.area_ratio, propeller.blades
    if below(propeller.diameter, sheet.work(limit, ice.thickness), sheet.rules.lower_branch_at_limit):
        force = sheet.work(small, *numbers)
    else:
        force = sheet.work(large, *numbers, ice.thickness)
    if not basis.icebreaker:
        return force
    if sheet.rules.icebreaker_factors:
        return sheet.work(blade_loads.backward_icebreaker, force)
    sheet.warn(
        "unused", "This rule set has no factor for an icebreaker, so ice.icebreaker raises no load.", "ice.icebreaker"
    )
    return force


def _forward_force(basis: Basis, sheet: Sheet) -> float:
    """F_f. The two formulas agree at the limit diameter, so either may be used there."""
    propeller, thickness = basis.case.propeller, basis.ice.thickness
    numbers = basis.area_ratio, propeller.blades, propeller.diameter
    if propeller.diameter < sheet.work(
        blade_loads.forward_limit, thickness, propeller.hub_diameter, propeller.diameter
    ):
        return sheet.work(blade_loads.forward_small, *numbers)
    return sheet.work(blade_loads.forward_large, *numbers, thickness, propeller.hub_diameter)


def _load_cases(basis: Basis, backward: float, forward: float, sheet: Sheet) -> dict[str, AppliedLoad]:
    propeller = basis.case.propeller
    table = dict(blade_loads.DUCTED_CASES if propeller.ducted else blade_loads.OPEN_CASES)
    reverses = propeller.pitch_control == "fixed" if sheet.rules.case_5_for_fixed_pitch else basis.reversible
    if reverses != basis.reversible:
        sheet.warn(
            "unused",
            f"Load case 5 is {'applied' if reverses else 'left out'} whatever propeller.reversible says: for a Baltic"
            " class it applies only to fixed-pitch propellers.",
            "propeller.reversible",
        )
    if not reverses:
        del table["5"]
    forces = {"F_b": backward, "F_f": forward, "max(F_b, F_f)": max(backward, forward)}
    cases = {}
    for name, loading in table.items():
        title = f"Force of load case {name}: {loading.share:.0%} of {loading.force}, on the {loading.side}"
        clause = "5.3.6" if propeller.ducted else "5.3.3"
        force = sheet.take(f"F_{name}", "kN", clause, title, loading.share * forces[loading.force])
        patch = Patch(loading.side, loading.inner, loading.x_from, loading.x_to)
        cases[name] = applied(basis.blade, patch, force)
    return cases


def _spindle_torques(
    basis: Basis, cases: Mapping[str, AppliedLoad], backward: float, forward: float, sheet: Sheet
) -> tuple[float, float]:
    """Q_smax and Q_samax."""
    torques = {name: case.spindle_torque for name, case in cases.items()}
    each_way = [
        max(torques[name] for name in names if name in torques) for names in zip(*blade_loads.PAIRS, strict=True)
    ]
    chord = float(basis.blade.chord(0.7))
    greatest = sheet.work(blade_loads.spindle_torque, max(torques.values()), backward, forward, chord)
    return greatest, sheet.work(blade_loads.spindle_amplitude, *each_way)


def ice_cycles(basis: Basis, sheet: Sheet) -> float:
    propeller, ice = basis.case.propeller, basis.ice
    depth = sheet.work(blade_loads.immersion_function, basis.immersion, ice.thickness, propeller.diameter)
    position = propeller.position
    if position != "pulling" and basis.case.thruster and basis.case.thruster.pulling:
        text = f'thruster.pulling is true, so N_ice is calculated for a pulling propeller, and not for "{position}".'
        sheet.warn("propeller.pulls", text, "propeller.position", "thruster.pulling")
        position = "pulling"
    factors = blade_loads.LOCATION_FACTOR[position], sheet.work(blade_loads.immersion_factor, depth)
    cycles = sheet.work(blade_loads.cycles, *factors, ice.impacts, propeller.rpm / 60)
    if sheet.rules.azimuth_factor != 1 and _azimuthing(basis, sheet):
        cycles = sheet.work(blade_loads.cycles_azimuthing, sheet.rules.azimuth_factor, cycles)
    raised = basis.icebreaker and sheet.rules.icebreaker_factors
    return sheet.work(blade_loads.cycles_icebreaker, cycles) if raised else cycles


def _azimuthing(basis: Basis, sheet: Sheet) -> bool:
    """Whether the propeller is on an azimuthing unit. It always is if the case has a [thruster]."""
    stated, on_thruster = basis.case.propeller.azimuthing, basis.case.thruster is not None
    if on_thruster and stated is False:
        text = (
            "The case has a [thruster], so N_ice is calculated for an azimuthing unit, though propeller.azimuthing is"
            " false."
        )
        sheet.warn("propeller.azimuthing", text, "propeller.azimuthing", "thruster")
    return assumed(sheet, "propeller.azimuthing", stated, on_thruster) or on_thruster


def root_region(basis: Basis) -> Array:
    """r/R from the end of the fillet, or the hub, to 0.5R."""
    start = basis.blade.fillet_end
    return np.linspace(start, max(start, strength.ROOT_REGION), 101)


def failure_forces(basis: Basis, r: Array) -> Array:
    blade = basis.blade
    return strength.failure_force(
        blade.chord(r), blade.thickness(r), basis.failure_strength, blade.diameter, r * blade.radius
    )


def _failure_force(basis: Basis, sheet: Sheet) -> float:
    blade, radii = basis.blade, root_region(basis)
    r = float(radii[failure_forces(basis, radii).argmin()])
    if blade.fillet_end > strength.ROOT_REGION:
        text = (
            f"The fillet reaches beyond {strength.ROOT_REGION}R, so F_ex is calculated for the section at its end,"
            f" {r:.3f}R."
        )
        sheet.assume("failure.beyond_fillet", text, "fillet")
    chord, thickness = float(blade.chord(r)), float(blade.thickness(r))
    return sheet.work(
        strength.failure_force, chord, thickness, basis.failure_strength, blade.diameter, r * blade.radius
    )


def spindle_torque_at_failure(basis: Basis, force: float, sheet: Sheet) -> float:
    """Q_sex by the rule's formula, for a failure load."""
    parts = basis.blade.chord_parts(strength.FAILURE_RADIUS)
    if sheet.rules.spindle_arm:
        return sheet.work(strength.failure_torque_by_arm, sheet.rules.spindle_arm, *parts, force)
    factor = sheet.work(strength.spindle_factor, basis.area_ratio, basis.case.propeller.blades)
    return sheet.work(strength.failure_torque, *parts, factor, force)
