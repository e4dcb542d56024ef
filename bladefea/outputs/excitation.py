"""The ice torque excitation as time series, for a torsional vibration program."""

from pathlib import Path

import numpy as np

from bladefea.results.records import Excitation
from bladefea.rules.excitation import sequence


def write_excitation(excitation: Excitation, path: Path) -> None:
    """Write a row per degree of rotation. With no ramp, the last impacts continue into one more revolution."""
    revolutions = excitation.revolutions + (0 if excitation.ramped else 1)
    angle = np.arange(round(360 * revolutions) + 1.0)
    torques = [
        excitation.torque * sequence(angle, case.impact, excitation.blades, excitation.revolutions, excitation.ramped)
        for case in excitation.cases.values()
    ]
    header = ",".join(["angle_deg", "time_s", *(f"case_{name}_kNm" for name in excitation.cases)])
    table = np.column_stack([angle, angle / (6 * excitation.rpm), *torques])
    with path.open("w", encoding="ascii") as file:
        np.savetxt(file, table, fmt="%.7g", delimiter=",", header=header, comments="")
