"""The bollard load, which gives the mean stress for fatigue in ice."""

import math
from collections.abc import Mapping

import numpy as np

from bladefea.assessment.basis import Basis
from bladefea.assessment.conditions import Running, Steady
from bladefea.flow.loading import COLUMNS, ROWS, Loading, Skin, drawn
from bladefea.flow.propeller import SHAPE_PANELS, open_water
from bladefea.rules.working import Sheet


def bollard_load(basis: Basis, conditions: Mapping[str, Running], rpm: float, sheet: Sheet) -> Steady:
    """The load of the condition named "bollard", or else of the stated bollard thrust and torque."""
    if named := next((running for running in conditions.values() if running.stated.is_bollard), None):
        sheet.assume("fatigue.mean_stress", "The mean stress is taken from the condition named bollard.", "conditions")
        return named
    stated, propeller, blade = basis.case.bollard, basis.case.propeller, drawn(basis.blade)
    assert stated.thrust and stated.torque
    turn = 0.0
    if stated.pitch and propeller.pitch_control == "controllable":
        turn = math.atan(stated.pitch / (0.7 * math.pi * blade.diameter)) - float(blade.pitch_angle(0.7))
    if turn and open_water(blade, propeller.blades, turn, 0.0, SHAPE_PANELS).fault:
        turn = 0.0
    flow, skin = open_water(blade, propeller.blades, turn, 0.0, SHAPE_PANELS).loading, Skin(blade)

    # Where the torque is not the flow's for this thrust, a drag that goes as the square of the radius makes it up.
    drag = Loading.of(np.zeros((2, ROWS, COLUMNS)), skin.r**2)
    each = [skin.resultants(loading, turn) for loading in (flow, drag)]
    forces = propeller.blades * np.array([[one.thrust for one in each], [one.torque for one in each]])
    scale, more = np.linalg.solve(forces, [stated.thrust, stated.torque])
    loading = Loading.of(scale * flow.pressure, scale * np.array(flow.shear) + more * np.array(drag.shear))
    sheet.assume(
        "fatigue.mean_stress",
        "For the mean stress, bollard thrust and torque are spread over the blades according to the computed flow at"
        f" bollard{', with no nozzle' * propeller.ducted}. The centrifugal load is at {rpm:g} rpm.",
        "bollard.thrust",
        "bollard.torque",
    )
    return Steady(name="bollard", loading=loading, turn=turn, rpm=rpm, density=basis.density)
