"""What differs between two results: their inputs, the blade's shape, each margin and each clause."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from bladefea._types import Array
from bladefea.blade.shape import Blade
from bladefea.results.compliance import Scope
from bladefea.results.plain import to_plain
from bladefea.results.records import Check, Verdict
from bladefea.results.result import Result

SAME_MARGIN = 1e-4  # two runs of one case differ by less
SAME_SHAPE = 1e-3  # mm, or degrees
_STATIONS = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2  # x/c


@dataclass(frozen=True, kw_only=True)
class Revision:
    name: str
    drawing: str
    revision: str
    version: str  # of the program
    verdict: Verdict
    scope: Scope | None


@dataclass(frozen=True, kw_only=True)
class InputChange:
    key: str  # dotted; a row of a list of tables stands under its name
    first: Any  # None, like `second`, where that case does not have the key
    second: Any


@dataclass(frozen=True, kw_only=True)
class ShapeChange:
    """A quantity of the model, where it differs most."""

    quantity: str
    unit: str
    first: float
    second: float
    radius: float | None = None  # r/R


@dataclass(frozen=True, kw_only=True)
class MarginChange:
    """A check's margin in each result. Margin and status are None where a result lacks the check."""

    check: str
    title: str
    first: float | None
    second: float | None
    first_status: str | None
    second_status: str | None
    within_error: bool  # whether the two meshes' estimated errors could account for it


@dataclass(frozen=True, kw_only=True)
class ClauseChange:
    clause: str
    title: str
    first: str | None  # its status; None where that rule set has no such clause
    second: str | None


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The differences between two results. Each list holds only what differs."""

    first: Revision
    second: Revision
    inputs: tuple[InputChange, ...]
    shape: tuple[ShapeChange, ...]
    margins: tuple[MarginChange, ...]
    clauses: tuple[ClauseChange, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `bladefea compare --json` prints."""
        return to_plain(self)


def compare(first: Result, second: Result) -> Comparison:
    keys = [dict(_keys(result.input)) for result in (first, second)]
    rows = [{row.clause: row for row in result.clauses} for result in (first, second)]
    return Comparison(
        first=_revision(first),
        second=_revision(second),
        inputs=tuple(InputChange(key=key, first=a, second=b) for key, a, b in _paired(*keys) if a != b),
        shape=() if first.geometry.digest == second.geometry.digest else tuple(_shape(first, second)),
        margins=tuple(_margins(first.checks, second.checks)),
        clauses=tuple(
            ClauseChange(clause=clause, title=(b or a).title, first=a and a.status, second=b and b.status)
            for clause, a, b in _paired(*rows)
            if (a and a.status) != (b and b.status)
        ),
    )


def _revision(result: Result) -> Revision:
    project = result.input.get("project", {})
    return Revision(
        name=result.name,
        drawing=project.get("drawing", ""),
        revision=project.get("revision", ""),
        version=result.version,
        verdict=result.verdict,
        scope=result.scope,
    )


def _paired(first: Mapping[str, Any], second: Mapping[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    return ((name, first.get(name), second.get(name)) for name in {**first, **second})


def _keys(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Yield each dotted key with its value. The sections appear as their file's name; `shape` compares them."""
    for name, value in to_plain(table).items():
        if prefix + name == "geometry.sections":
            yield prefix + name, value.get("source", {}).get("file") or None
        elif isinstance(value, dict):
            yield from _keys(value, f"{prefix}{name}.")
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            for number, row in enumerate(value, 1):
                yield from _keys(row, f"{prefix}{name}[{row.get('name', number)}].")
        else:
            yield prefix + name, value


def _ordinates(blade: Blade, r: Array, x: Array | float) -> Array:
    """The ordinates of back and face in mm, as (radii, sides, stations)."""
    return 1000 * np.stack(blade.ordinates(r[:, None], np.atleast_1d(x)[None]), axis=1)


_ALONG_RADIUS: Mapping[tuple[str, str], Callable[[Blade, Array], Array]] = {
    ("chord", "mm"): lambda blade, r: 1000 * blade.chord(r),
    ("pitch", "mm"): lambda blade, r: 1000 * blade.pitch(r),
    ("skew", "degrees"): lambda blade, r: np.degrees(blade.skew(r)),
    ("rake", "mm"): lambda blade, r: 1000 * blade.rake(r),
    ("thickness", "mm"): lambda blade, r: 1000 * blade.thickness(r),
    ("thickness at x/c 0.025", "mm"): lambda blade, r: -np.diff(_ordinates(blade, r, 0.025), axis=1),
    ("thickness at x/c 0.975", "mm"): lambda blade, r: -np.diff(_ordinates(blade, r, 0.975), axis=1),
    ("ordinate of the back", "mm"): lambda blade, r: _ordinates(blade, r, _STATIONS)[:, 0],
    ("ordinate of the face", "mm"): lambda blade, r: _ordinates(blade, r, _STATIONS)[:, 1],
}
_MARKS = {
    "mass": ("mass", "kg"),
    "area_ratio": ("area ratio", ""),
    "hub": ("hub", "r/R"),
    "fillet_end": ("end of the fillet", "r/R"),
    "tip": ("tip", "r/R"),
}


def _shape(first: Result, second: Result) -> Iterator[ShapeChange]:
    """Yield the differences in shape, at equal r/R and over the radii that both blades have."""
    for mark, (quantity, unit) in _MARKS.items():
        a, b = (getattr(result.geometry, mark) for result in (first, second))
        if a and b and abs(b / a - 1) > SAME_MARGIN:
            yield ShapeChange(quantity=quantity, unit=unit, first=a, second=b)
    blades = first._blade, second._blade
    r = np.linspace(max(blade.hub for blade in blades), min(blade.tip for blade in blades), 281)
    for (quantity, unit), along in _ALONG_RADIUS.items():
        before, after = (along(blade, r) for blade in blades)
        at = np.unravel_index(np.abs(after - before).argmax(), before.shape)
        if abs(after[at] - before[at]) > SAME_SHAPE:
            values = {"first": float(before[at]), "second": float(after[at]), "radius": float(r[at[0]])}
            yield ShapeChange(quantity=quantity, unit=unit, **values)


def _margins(first: Mapping[str, Check], second: Mapping[str, Check]) -> Iterator[MarginChange]:
    for name, *checks in _paired(first, second):
        before, after = (check and check.margin for check in checks)
        was, now = (check and check.status for check in checks)
        change = np.inf if before is None or after is None else abs((1 + after) - (1 + before)) / (1 + before or 1)
        if was != now or (before != after and change > SAME_MARGIN):
            yield MarginChange(
                check=name,
                title=(checks[1] or checks[0]).title,
                first=before,
                second=after,
                first_status=was,
                second_status=now,
                within_error=bool(change <= sum(check.bar for check in checks if check)),
            )
