"""The rows of those tables that need more than the result's own records."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from bladefea._types import Array
from bladefea.assessment.conditions import AT_ROOT, CONDITION
from bladefea.blade.shape import Blade
from bladefea.inputs.case import Case
from bladefea.inputs.keys import Key, Number, Rows
from bladefea.inputs.validation import entries, tables_of
from bladefea.outputs.geometry_summary import camber_ratio, shown_radii
from bladefea.outputs.report.text import trimmed
from bladefea.results.compliance import unchecked as unchecked
from bladefea.results.records import Check
from bladefea.results.result import Result
from bladefea.results.shaft_line import LineResult
from bladefea.rules.working import Step

STATIONS = (0, 0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975, 1)  # x/c
_PEAKS = {
    "fatigue": "Fatigue amplitude",
    "root_static": "Root, von Mises",
    "root_fatigue": "Root, amplitude",
    "hinge": "Hinge, per 1000 kN",
}


@dataclass(frozen=True)
class Input:
    key: str
    meaning: str
    value: str
    unit: str


def inputs(result: Result | LineResult) -> dict[str, list[Input]]:
    """Every value of the resolved case, by its table in the case file. An array of tables has a line per row."""
    tables = {}
    for dotted, entry, record in tables_of(Case):
        table: Any = result.input
        for part in dotted.split("."):
            table = table.get(part) if isinstance(table, Mapping) else None
        if table and entry.kind is record:
            keys = {
                key: inner.kind for key, inner in entries(record).items() if not isinstance(inner.kind, type | Rows)
            }
            tables[dotted] = [_input(key, keys[key], value) for key, value in table.items() if key in keys]
        elif table:
            tables[dotted] = [_row(number, row, record) for number, row in enumerate(table, 1)]
    return tables


def _row(number: int, row: Mapping[str, Any], record: type) -> Input:
    cells = [_input(key, entries(record)[key].kind, value) for key, value in row.items() if key != "name"]
    return Input(row.get("name", str(number)), "; ".join(f"{c.key} {c.value} {c.unit}".strip() for c in cells), "", "")


def _input(name: str, key: Key | type, value: Any) -> Input:
    meaning, unit = key.doc if isinstance(key, Key) else "", key.unit if isinstance(key, Number) else ""
    return Input(name, meaning, f"{len(value['rows'])} radii" if name == "sections" else _written(value), unit)


def _written(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_written, value))}]"
    if isinstance(value, Mapping) and "loading" in value:
        return str(value["file"])
    if value is None:
        return "not stated"
    if isinstance(value, bool):
        return str(value).lower()
    return trimmed(value, 7) if isinstance(value, float) else str(value)


def sections(blade: Blade) -> Array:
    """r/R, chord, pitch, skew, rake, thickness and camber ratio, in mm and degrees, at the radii of a drawing."""
    r = np.array(shown_radii(blade))
    camber = [camber_ratio(blade, at) for at in r]
    chord, pitch, rake, thickness = (
        1000 * length(r) for length in (blade.chord, blade.pitch, blade.rake, blade.thickness)
    )
    return np.column_stack([r, chord, pitch, np.degrees(blade.skew(r)), rake, thickness, camber])


def offsets(blade: Blade) -> dict[float, dict[str, Array]]:
    """The ordinates in mm at `STATIONS`, by r/R and side."""
    ordinates = {r: blade.drawn_ordinates(r, STATIONS) for r in shown_radii(blade)}
    return {r: {"back": 1000 * back, "face": 1000 * face} for r, (back, face) in ordinates.items()}


def against(check: Check) -> tuple[float | None, str, float | None, str]:
    """A check's value, the sign that the rule requires, the limit, and their unit. Sizes are in mm."""
    if check.value is None or check.limit is None or check.margin is None:
        return check.value, "", check.limit, check.unit
    value, limit = (check.limit, check.value) if check.value_is_needed else (check.value, check.limit)
    sign = "=" if value == limit else "≥" if (value > limit) == (check.margin > 0) else "≤"
    return (1000 * value, sign, 1000 * limit, "mm") if check.unit == "m" else (value, sign, limit, check.unit)


def spans(names: Iterable[str], numbers: Mapping[str, int]) -> str:
    """The numbers of the named checks, as in "1, 4–7"."""
    ordered = sorted(numbers[name] for name in names if name in numbers)
    runs = ([n for _, n in run] for _, run in groupby(enumerate(ordered), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)


def lines(result: Result | LineResult, *symbols: str) -> list[tuple[int, Step]]:
    """Each step of the calculation once, with its line number; or only the steps that give these symbols."""
    numbered = enumerate(dict.fromkeys(result.working), 1)
    return [(line, step) for line, step in numbered if step.symbol in symbols or not symbols]


def peak_title(name: str) -> str:
    if name.startswith((CONDITION, AT_ROOT)):
        return f"{'Root' if name.startswith(AT_ROOT) else 'Open water'}, {name.partition('.')[2]}"
    return _PEAKS.get(name, f"Case {name}, von Mises")
