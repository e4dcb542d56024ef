"""The loads of the open-water conditions. They need no mesh."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from bladefea._types import KN_PER_MPA_M2
from bladefea.assessment.basis import Basis
from bladefea.errors import InputError
from bladefea.fe.linear.loads import Load, Spin, Water
from bladefea.flow.loading import Loading, Skin, drawn
from bladefea.flow.propeller import open_water
from bladefea.inputs.conditions import SEA_WATER, Condition, Mapped
from bladefea.inputs.keys import shown
from bladefea.inputs.oddities import Oddity, doubts
from bladefea.results.conditions import ConditionLoad, PressureFile
from bladefea.rules.working import Sheet

CONDITION, AT_ROOT = "condition.", "root_condition."  # before its name: a check or a peak, and the peak at the root
SCALES = 0.8, 1.25  # of the pressure to a stated thrust; the flow solution's own error lies within these
APART = 1.5, 0.03  # a file's K_T may differ from the flow solution's by this factor, or by this much
LOADED = 0.01, 10.0  # the difference between face and back, as a root mean square, over ρn²D²; about 0.3 is usual
FASTEST = 1.3  # times the nominal speed
# With c/D, P/D and P/D − J at 0.7R all over these, the flow solution's thrust is more than 12 % under the B series'.
READS_LOW = 0.45, 1.15, 0.5
AT_REST = 0.05  # J up to which a condition counts as bollard


@dataclass(frozen=True, kw_only=True)
class Steady:
    """The water's load and the centrifugal force on one blade, as loads of the model with their factors."""

    name: str  # of the water's load
    loading: Loading
    turn: float
    rpm: float
    density: float  # of the blade

    @property
    def loads(self) -> dict[str, Load]:
        return {self.name: Water(self.loading), f"spin at {self.turn}": Spin(self.turn)}

    @property
    def factors(self) -> dict[str, float]:
        return dict(zip(self.loads, (1.0, self.density * (2 * math.pi * self.rpm / 60) ** 2), strict=True))


@dataclass(frozen=True, kw_only=True)
class Running(Steady):
    """An open-water condition of the case, with its loads."""

    stated: Condition
    record: ConditionLoad


def work_conditions(basis: Basis, bollard_rpm: float, sheet: Sheet) -> dict[str, Running]:
    found: dict[str, Running] = {}
    for number, row in enumerate(basis.case.conditions or (), 1):
        rpm = row.rpm or (bollard_rpm if row.is_bollard else basis.case.propeller.rpm)
        field = "condition_" + re.sub(r"\W", "_", row.name, flags=re.ASCII)
        field += f"_{number}" * any(other.record.field == field for other in found.values())
        try:
            found[row.name] = running = _running(basis, row, rpm, field)
        except InputError as error:
            raise InputError(f"conditions[{number}], {shown(row.name)}: {error}") from None
        sheet.note(*doubts(basis.case, _oddities(basis, running, bollard_rpm)))
        _note_defaults(running, sheet)
    return found


def records(conditions: Mapping[str, Running]) -> dict[str, ConditionLoad]:
    return {name: running.record for name, running in conditions.items()}


def _running(basis: Basis, row: Condition, rpm: float, field: str) -> Running:
    blade, blades, skin = drawn(basis.blade), basis.case.propeller.blades, Skin(drawn(basis.blade))
    density, speed, tip_speed = row.water_density or SEA_WATER, row.speed or 0.0, rpm / 60 * blade.diameter
    head = density * tip_speed**2 / 1e6  # ρn²D², MPa
    if isinstance(row.pressures, Mapped):
        loading, source = row.pressures.loading, row.pressures
        file = PressureFile(name=source.file, read_as=source.read_as, **vars(source.fit))
        _check_size(skin, source, head, scaled=row.thrust is not None)
    else:
        loading, file = _own_flow(basis, row, rpm).scaled(head), None
    own = blades * skin.resultants(loading, row.turn).thrust
    if row.thrust and row.thrust * own <= 0:
        raise InputError(
            f"thrust = {row.thrust:g} kN, but the pressure gives {own:.4g} kN; allowed: a thrust of the same sign,"
            " which is positive forward"
        )
    scale = row.thrust / own if row.thrust else 1.0
    found = skin.resultants(loading := loading.scaled(scale), row.turn)
    force = KN_PER_MPA_M2 * head * blade.diameter**2
    record = ConditionLoad(
        rpm=rpm,
        speed=speed,
        pitch_change=row.pitch_change or 0.0,
        J=speed / tip_speed,
        thrust=blades * found.thrust,
        torque=blades * found.torque,
        K_T=blades * found.thrust / force,
        K_Q=blades * found.torque / force / blade.diameter,
        spindle_torque=found.spindle_torque,
        thrust_centre=found.centre,
        scale=scale,
        file=file,
        field=field,
    )
    return Running(
        name=CONDITION + row.name,
        loading=loading,
        turn=row.turn,
        rpm=rpm,
        density=basis.density,
        stated=row,
        record=record,
    )


def _own_flow(basis: Basis, row: Condition, rpm: float) -> Loading:
    advance = (row.speed or 0.0) / (rpm / 60 * basis.blade.diameter)
    flow = open_water(drawn(basis.blade), basis.case.propeller.blades, row.turn, advance)
    if fault := "the flow is reversed" if rpm < 0 else flow.fault:
        raise InputError(
            f"at rpm = {rpm:g}, speed = {row.speed or 0:g} m/s and pitch_change = {row.pitch_change or 0:g}° (J ="
            f" {advance:.3g}), {fault}. The flow solution is not valid there; allowed: a blade that drives the ship"
            " ahead without stalling, or a file of pressures"
        )
    return flow.loading


def _check_size(skin: Skin, source: Mapped, head: float, scaled: bool) -> None:
    back, face = source.loading.pressure
    jump = float(np.sqrt(np.average((face - back) ** 2, weights=skin.areas[0])))
    if jump < 1e-9 or not (scaled or LOADED[0] <= jump / head <= LOADED[1]):
        raise InputError(
            f"with {source.read_as}, the pressures of {source.file} differ between face and back by {jump:.3g} MPa,"
            f" which is {jump / head:.3g} ρn²D². Are they in another unit, or for another speed? Allowed:"
            f" {LOADED[0]:g} to {LOADED[1]:g} ρn²D²; see pressure_unit"
        )


def _oddities(basis: Basis, running: Running, bollard_rpm: float) -> Iterator[Oddity]:
    row, record, case = running.stated, running.record, basis.case

    def odd(code: str, text: str) -> Oddity:
        return Oddity(f"condition.{code}", "conditions", f"In the condition {shown(row.name)}, {text}", row.name)

    if not SCALES[0] <= record.scale <= SCALES[1]:
        yield odd(
            "scale",
            f"the pressure gives a thrust of {record.thrust / record.scale:.4g} kN, and is scaled by"
            f" {record.scale:.3g} to the stated {record.thrust:.4g} kN. Check the units, the speeds and the blade's"
            " size.",
        )
    own = _own_thrust(basis, running) if record.file and row.thrust is None and row.speed is not None else None
    if own and not own / APART[0] - APART[1] <= record.K_T <= own * APART[0] + APART[1]:
        yield odd(
            "other_thrust",
            f"the file gives K_T = {record.K_T:.3f} and the flow solution {own:.3f}. Check the file's unit and the"
            " speeds, or state the thrust.",
        )
    blade = basis.blade.approved
    pitch = 0.7 * math.pi * math.tan(float(blade.pitch_angle(0.7)) + row.turn)
    wide = np.greater([float(blade.chord(0.7)) / blade.diameter, pitch, pitch - record.J], READS_LOW).all()
    if wide and not record.file and row.thrust is None and (row.allowable_stress or row.is_bollard):
        yield odd(
            "reads_low",
            "the blade is wide, of high pitch and heavily loaded. The flow solution may then be up to 20 % too low."
            " State the thrust, or give a file of pressures.",
        )
    if abs(record.rpm) > FASTEST * case.propeller.rpm:
        yield odd("rpm", f"the shaft turns at {record.rpm:g} rpm, far above the nominal {case.propeller.rpm:g} rpm.")
    if row.is_bollard and not case.fatigue.gamma_mean:
        known = None if case.propeller.ducted else case.bollard.thrust
        if record.thrust < SCALES[0] * (known or 0):
            yield odd("light_bollard", f"the thrust is {record.thrust:.4g} kN, but bollard.thrust is {known:g} kN.")
        elif abs(record.J) > AT_REST or record.rpm < SCALES[0] * bollard_rpm:
            yield odd(
                "light_bollard",
                f"the propeller advances at {record.speed:g} m/s and turns at {record.rpm:g} rpm. For the mean stress"
                f" it must have no speed of advance, and turn at the bollard speed of {bollard_rpm:g} rpm.",
            )


def _own_thrust(basis: Basis, running: Running) -> float | None:
    """K_T by the flow solution; None where that solution is not valid."""
    if basis.case.propeller.ducted or running.record.rpm < 0:
        return None
    flow = open_water(drawn(basis.blade), basis.case.propeller.blades, running.stated.turn, running.record.J)
    return None if flow.fault else flow.thrust


def _note_defaults(running: Running, sheet: Sheet) -> None:
    row, record = running.stated, running.record
    taken = {
        f"{record.rpm:g} rpm": row.rpm,
        "no speed of advance": row.speed,
        f"water of {SEA_WATER:g} kg/m³": row.water_density,
    }
    defaults = [text for text, stated in taken.items() if stated is None]
    if record.file:
        source = f"the pressure is {record.file.read_as} from {record.file.name}, with no friction"
    else:
        source = (
            "the pressure is computed by a vortex lattice in uniform inflow, with no wake of the hull and no cavitation"
        )
    rest = f" It is taken at {', with '.join(defaults)}." if defaults else ""
    sheet.assume("condition.pressure", f"In the condition {shown(row.name)}, {source}.{rest}", "conditions")
