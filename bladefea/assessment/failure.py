"""The blade failure load by the plastic hinge, and the choice of the estimate that sizes the parts behind the blade."""

import numpy as np

from bladefea.assessment.basis import Basis
from bladefea.assessment.loads.blade import failure_forces, root_region, spindle_torque_at_failure
from bladefea.blade.shape import Blade
from bladefea.errors import InputError
from bladefea.fe.linear.loads import Load, Spot
from bladefea.inputs.case import Case
from bladefea.results.collapse import Collapse
from bladefea.results.records import FailureLoad, Loads, Peak
from bladefea.rules import strength
from bladefea.rules.working import Sheet

HINGE_LOADS = ("hinge_backward", "hinge_forward")
SPOT_RADIUS = 0.025  # of D: small, yet so far from the root that its size does not matter there


def check_method(case: Case, plastic: bool) -> None:
    if case.failure.method == "collapse" and not plastic:
        raise InputError(
            "failure.method = 'collapse' needs the plastic analysis (assess --plastic);"
            " allowed without it: formula, hinge, greatest"
        )


def hinge_loads(blade: Blade, sheet: Sheet) -> dict[str, Load]:
    """A backward and a forward force at 0.8R on the spindle axis."""
    r = strength.FAILURE_RADIUS
    leading, trailing = blade.chord_parts(r)
    if min(leading, trailing) < 0:
        edge = "leading" if leading < 0 else "trailing"
        sheet.warn(
            "failure.off_axis",
            f"At {r}R the skew takes the blade {-min(leading, trailing):.3g} m off the spindle axis, so the plastic"
            f" hinge's force acts on the nearest part of the section, its {edge} edge.",
        )
    x, radius = float(np.clip(leading / (leading + trailing), 0, 1)), SPOT_RADIUS * blade.diameter
    backward, forward = HINGE_LOADS
    return {backward: Spot(r, x, "back", radius), forward: Spot(r, x, "face", radius)}


def failure_load(basis: Basis, loads: Loads, hinge: Peak, collapse: Collapse | None, sheet: Sheet) -> FailureLoad:
    """Choose the failure load that sizes the parts. `hinge` is the peak stress near the root under 1000 kN."""
    basis = basis.approved
    hinge_force = sheet.work(strength.hinge_force, basis.failure_strength, hinge.stress)
    hinge_torque = sheet.work(strength.hinge_torque, *basis.blade.chord_parts(strength.FAILURE_RADIUS), hinge_force)
    forces, torques = {"formula": loads.F_ex, "hinge": hinge_force}, {"formula": loads.Q_sex, "hinge": hinge_torque}
    if collapse:
        forces["collapse"], torques["collapse"] = _collapse_loads(basis, collapse, sheet)
    among = _estimates(basis.case.failure.method or "formula", list(forces), sheet)
    method, torque_method = (max(among, key=estimates.__getitem__) for estimates in (forces, torques))
    radii = root_region(basis)[::5]
    return FailureLoad(
        method=method,
        force=forces[method],
        torque_method=torque_method,
        spindle_torque=torques[torque_method],
        hinge_force=hinge_force,
        hinge_torque=hinge_torque,
        hinge_location=hinge.location,
        hinge_error=hinge.error,
        collapse_force=forces.get("collapse"),
        radii=tuple(radii.tolist()),
        forces=tuple(failure_forces(basis, radii).tolist()),
    )


def _estimates(wanted: str, known: list[str], sheet: Sheet) -> list[str]:
    """The methods to compare. The one with the greatest load sizes the parts."""
    if wanted == "greatest":
        return known
    if wanted in sheet.rules.failure_methods:
        return [wanted]
    sheet.warn(
        "failure.not_accepted",
        f'This rule set does not accept failure.method = "{wanted}", so that method sizes the parts only where it'
        " gives a greater load than the formula.",
        "failure.method",
    )
    return ["formula", wanted]


def _collapse_loads(basis: Basis, collapse: Collapse, sheet: Sheet) -> tuple[float, float]:
    """The collapse force and its spindle torque. With no sweep along the chord, the rule's formula gives the torque."""
    force = sheet.take("F_collapse", "kN", "5.4.1", "Failure load by plastic collapse", collapse.force)
    if collapse.spindle_torque is None:
        title, torque = "by the formula on the collapse load", spindle_torque_at_failure(basis, force, sheet.fork())
    else:
        title, torque = "by plastic collapse along the chord", collapse.spindle_torque
    return force, sheet.take("Q_collapse", "kNm", "5.4.2", f"Spindle torque {title}", torque)
