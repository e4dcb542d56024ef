"""The loads that the blades pass to the shaft line: thrust, ice torque and its excitation."""

from bladefea.assessment.basis import Basis, below
from bladefea.inputs.case import Case
from bladefea.results.records import Excitation, ExcitationCase
from bladefea.rules import excitation, shaft_loads
from bladefea.rules.working import Sheet

NOTABLE = 0.02  # of Q_max: a tabulated Fourier term further than this from the time series' is reported


def response_thrusts(
    case: Case, forward: float, backward: float, sheet: Sheet
) -> tuple[float, float | None, float | None]:
    """T_r backward, T_r forward, and the greater of them. The last two are None if the case gives no thrust."""
    astern = sheet.work(shaft_loads.backward_response, backward)
    bollard = case.bollard.thrust or _bollard_thrust(case, sheet)
    if bollard is None:
        sheet.assume(
            "thrust.not_given",
            "The design thrust T_r is not given: it needs bollard.thrust or machinery.nominal_thrust.",
            "bollard.thrust",
            "machinery.nominal_thrust",
        )
        return astern, None, None
    ahead = sheet.work(shaft_loads.forward_response, bollard, forward)
    return astern, ahead, sheet.work(shaft_loads.design_thrust, ahead, astern)


def _bollard_thrust(case: Case, sheet: Sheet) -> float | None:
    if case.machinery.nominal_thrust is None:
        return None
    if case.propeller.pitch_control == "controllable":
        share = shaft_loads.CONTROLLABLE_THRUST[case.propeller.ducted]
    else:
        share = shaft_loads.DIESEL_THRUST[case.propeller.ducted] if case.machinery.drive == "diesel" else 1.0
    sheet.assume("default", f"bollard.thrust = {share} of the nominal thrust, by the rule's table.", "bollard.thrust")
    return sheet.work(shaft_loads.bollard_thrust, share, case.machinery.nominal_thrust)


def bollard_rpm(case: Case, sheet: Sheet) -> float:
    if case.bollard.rpm:
        return case.bollard.rpm
    if case.propeller.pitch_control == "fixed" and case.machinery.drive is None:
        sheet.assume(
            "default",
            "machinery.drive is not stated and is taken as electric, which gives the greater loads.",
            "machinery.drive",
        )
    slowed = case.propeller.pitch_control == "fixed" and case.machinery.drive == "diesel"
    rpm = case.propeller.rpm * (shaft_loads.DIESEL_SPEED if slowed else 1)
    sheet.assume("default", f"bollard.rpm = {rpm:g}, by the rule's table.", "bollard.rpm")
    return rpm


def _bollard_pitch(basis: Basis, sheet: Sheet) -> float:
    if basis.case.bollard.pitch:
        return basis.case.bollard.pitch
    pitch = float(basis.blade.pitch(0.7))
    if basis.case.propeller.pitch_control == "controllable":
        pitch *= shaft_loads.BOLLARD_PITCH
        sheet.assume(
            "default",
            f"bollard.pitch = {pitch:.4g} m, {shaft_loads.BOLLARD_PITCH} of the pitch at 0.7R.",
            "bollard.pitch",
        )
    return pitch


def ice_torque(basis: Basis, rpm: float, sheet: Sheet) -> float:
    """Q_max."""
    propeller, ice, rules = basis.case.propeller, basis.ice, sheet.rules
    sizes = propeller.hub_diameter, propeller.diameter, _bollard_pitch(basis, sheet)
    if rules.torque_by_thickness:
        ratio, small, large = shaft_loads.EARLIER_TORQUE[propeller.ducted]
        numbers = shaft_loads.EARLIER_STRENGTH[ice.heavy], *sizes, float(basis.blade.thickness(0.7)), rpm / 60
        if below(propeller.diameter, sheet.work(shaft_loads.torque_limit, ratio, ice.thickness), propeller.ducted):
            return sheet.work(shaft_loads.earlier_torque_small, small, *numbers)
        return sheet.work(shaft_loads.earlier_torque_large, large, *numbers, ice.thickness)
    factor = shaft_loads.TORQUE_FACTORS[propeller.ducted][ice.heavy]
    limit = sheet.work(shaft_loads.torque_limit, shaft_loads.TORQUE_LIMIT, ice.thickness)
    if below(propeller.diameter, limit, rules.lower_branch_at_limit):
        return sheet.work(shaft_loads.torque_small, factor, *sizes, rpm / 60)
    if rules.rounded_torque:
        factor = shaft_loads.ROUNDED_TORQUE[propeller.ducted]
        return sheet.work(shaft_loads.rounded_torque_large, factor, *sizes, rpm / 60, ice.thickness)
    return sheet.work(shaft_loads.torque_large, factor, *sizes, rpm / 60, ice.thickness)


def torque_excitation(basis: Basis, torque: float, rpm: float, sheet: Sheet) -> Excitation | None:
    blades, milling = basis.case.propeller.blades, sheet.rules.milling
    impacts = milling.impacts.get(blades) or milling.impacts.get(None)
    if impacts is None:
        sheet.warn(
            "excitation.not_given",
            f"The rule gives no ice torque excitation for {blades} blades, only for 3 to 6.",
            "propeller.blades",
        )
        return None
    terms = milling.terms.get(blades)
    return Excitation(
        clause=sheet.rules.cite("5.6.3.1"),
        terms_clause=sheet.rules.cite("5.6.3.2") if terms else None,
        torque=torque,
        rpm=rpm,
        blades=blades,
        revolutions=sheet.work(shaft_loads.milling_revolutions, basis.ice.thickness),
        ramped=milling.ramped,
        cases={str(i + 1): _case(impact, blades, terms[i] if terms else None) for i, impact in enumerate(impacts)},
    )


def _case(impact: excitation.Impact, blades: int, tabulated: excitation.Terms | None) -> ExcitationCase:
    transformed = excitation.transform(impact, blades)
    difference = tabulated.distance(transformed) if tabulated else None
    return ExcitationCase(
        impact=impact,
        tabulated=tabulated,
        transformed=transformed,
        difference=difference,
        differs=(difference or 0) > NOTABLE,
    )
