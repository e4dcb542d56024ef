"""The case's open-water conditions, and the mapping of a file of pressures onto the blade."""

import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Annotated as A
from typing import Any

import numpy as np

from bladefea.blade.shape import Blade
from bladefea.flow.loading import COLUMNS, ROWS, Fit, Loading, drawn
from bladefea.inputs.absent import Derived, Describes, Needed, Task
from bladefea.inputs.keys import Choice, Key, Number, Rows, file_path, plain, shown
from bladefea.inputs.pressure_file import KINEMATIC, LENGTHS, PRESSURES, Cloud, Stated, read_cloud
from bladefea.inputs.problems import gathered, refuse

SEA_WATER = 1025.0  # kg/m³
BOLLARD = "bollard"  # the condition that gives the mean stress
LONGEST_NAME = 60
_FILE_KEYS = "pressure_name", "pressure_unit", "length_unit"


@dataclass(frozen=True, kw_only=True)
class Mapped:
    """A file's pressures on the blade. A result stores these, and so needs no file."""

    file: str  # its name
    read_as: str
    fit: Fit
    loading: Loading

    def __repr__(self) -> str:
        return f"<Pressures from {self.file}>"


@dataclass(frozen=True)
class PressuresKey(Key):
    @property
    def allowed(self) -> str:
        return "a file: CSV, or a surface that PyVista or meshio reads"

    @property
    def schema(self) -> dict[str, Any]:
        return {"oneOf": [super().schema, {"type": "object", "required": ["file", "read_as", "fit", "loading"]}]}

    def read(self, value: object) -> Any:
        if isinstance(value, Mapping):
            return _stored(value)
        if isinstance(value, Cloud | Mapped):
            return value
        return super().read(os.fspath(value) if isinstance(value, os.PathLike) else value)


@dataclass(frozen=True, kw_only=True)
class Condition:
    """A steady condition in open water. Its load is the water's pressure, with the centrifugal force."""

    name: A[str, Key("The condition's name; the one named bollard gives the mean stress for fatigue")]
    rpm: A[
        float | None,
        Number("Speed of rotation; negative astern", "rpm", -5000, 5000),
        Derived("the nominal speed, or for bollard the bollard speed"),
    ] = None
    speed: A[float | None, Number("Speed of advance", "m/s", -40, 40), Task("0, which gives the greatest load")] = None
    pitch_change: A[
        float | None,
        Number("Rotation of the blade about its spindle axis, positive towards a greater pitch", "°", -90, 90),
        Task("0"),
    ] = None
    pressures: A[
        Cloud | Mapped | str | Path | None, PressuresKey("The pressure on the blade"), Derived("the flow solution")
    ] = None
    pressure_name: A[
        str | None, Key("Which of the file's values is the pressure"), Needed("where the file has several")
    ] = None
    pressure_unit: A[
        str | None,
        Choice("The unit of the file's pressure", dict.fromkeys(PRESSURES, "") | {KINEMATIC: "kinematic"}),
        Derived("the heading; a surface with none is in Pa"),
    ] = None
    length_unit: A[
        str | None,
        Choice("The unit of the file's coordinates", dict.fromkeys(LENGTHS, "")),
        Derived("the headings; a surface is in m"),
    ] = None
    thrust: A[
        float | None,
        Number("Thrust of all the blades, to which the pressure is scaled", "kN", -15_000, 15_000),
        Derived("the pressure"),
    ] = None
    water_density: A[float | None, Number("Density of the water", "kg/m³", 950, 1100), Task("1025")] = None
    allowable_stress: A[
        float | None,
        Number("Greatest von Mises stress allowed, from the society's rule", "MPa", 1, 1000),
        Describes("the stress in this condition, which is then advice"),
    ] = None

    @property
    def is_bollard(self) -> bool:
        return plain(self.name) == BOLLARD

    @property
    def turn(self) -> float:
        return math.radians(self.pitch_change or 0)


CONDITIONS = Rows("Steady conditions in open water", Condition, 0, 20)


def _stored(table: Mapping[str, Any]) -> Mapped:
    try:
        grid = table["loading"]
        pressure, shear = np.array([grid["back"], grid["face"]], dtype=float), np.array(grid["shear"], dtype=float)
        if (pressure.shape, shear.shape) != ((2, ROWS, COLUMNS), (ROWS,)) or not np.isfinite(
            pressure + shear.sum()
        ).all():
            raise ValueError
        fit = Fit(**table["fit"])
        return Mapped(
            file=str(table["file"]), read_as=str(table["read_as"]), fit=fit, loading=Loading.of(pressure, shear)
        )
    except (KeyError, TypeError, ValueError):
        raise ValueError("is neither the name of a file nor the pressures that a result has stored") from None


def condition_problems(values: Mapping[str, Any]) -> Iterator[str]:
    rows: tuple[Condition, ...] = values.get("conditions", ())
    names = [plain(row.name) or row.name for row in rows]
    for number, row in enumerate(rows, 1):
        at = f"conditions[{number}]"
        if names.index(names[number - 1]) < number - 1:
            yield f"{at}.name = {shown(row.name)} is used twice; allowed: a name of its own for each condition"
        if len(row.name) > LONGEST_NAME or not row.name.isprintable():
            yield f"{at}.name = {shown(row.name)} is too long; allowed: one line of up to {LONGEST_NAME} characters"
        if row.rpm is not None and abs(row.rpm) < 10:
            yield f"{at}.rpm = {row.rpm:g} is out of range (is it in rev/s?); allowed: 10 rpm or more, either way"
        if row.thrust == 0:
            yield f"{at}.thrust = 0 would leave no load; allowed: another thrust, or no such key"
        if row.pitch_change and values.get("propeller.pitch_control") == "fixed":
            yield f"{at}.pitch_change = {row.pitch_change:g} is stated for a fixed pitch; allowed: a controllable one"
        if row.pressures is None:
            yield from (f"{at}.{key} has no use; allowed: with pressures" for key in _FILE_KEYS if getattr(row, key))
            if values.get("propeller.ducted"):
                yield f"{at}.pressures is missing; the flow solution has no nozzle, so a ducted propeller needs a file"


def load_pressures(values: dict[str, Any], folder: Path) -> list[Path]:
    """Replace the names of the files of pressures in `values` by what they hold. Returns those files."""
    rows: list[Condition] = list(values.get("conditions", ()))
    files, problems = [], list[str]()
    for i, row in enumerate(rows):
        if isinstance(row.pressures, str):
            files.append(path := file_path(folder, row.pressures))
            stated = Stated(
                name=row.pressure_name,
                pressure_unit=row.pressure_unit,
                length_unit=row.length_unit,
                density=row.water_density or SEA_WATER,
            )
            with gathered(problems, f"conditions[{i + 1}].pressures: {path}"):
                values["conditions"] = *rows[:i], replace(row, pressures=read_cloud(path, stated)), *rows[i + 1 :]
                rows = list(values["conditions"])
    refuse(problems)
    return files


def on_blade(rows: tuple[Condition, ...], blade: Blade, blades: int) -> tuple[Condition, ...]:
    """The conditions with each file's pressures mapped. The pressures stay the same if the blade is made thinner."""
    found, problems = list(rows), list[str]()
    for i, row in enumerate(rows):
        if isinstance(row.pressures, Cloud):
            with gathered(problems, f"conditions[{i + 1}].pressures: {row.pressures.file}"):
                found[i] = replace(row, pressures=_mapped(row.pressures, drawn(blade), blades, row.turn))
    refuse(problems)
    return tuple(found)


@lru_cache(maxsize=4)  # a sweep resolves many cases that share a file and a blade
def _mapped(cloud: Cloud, blade: Blade, blades: int, turn: float) -> Mapped:
    from bladefea.flow.mapping import map_pressures

    loading, fit = map_pressures(blade, blades, turn, cloud.points, cloud.pressure)
    rounded = Loading.of(np.round(loading.pressure, 8), np.round(loading.shear, 10))  # to keep result.json short
    return Mapped(file=Path(cloud.file).name, read_as=cloud.read_as, fit=fit, loading=rounded)


def pressures_to_plain(pressures: Cloud | Mapped) -> Any:
    return pressures.file if isinstance(pressures, Cloud) else asdict(pressures)
