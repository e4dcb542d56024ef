"""The checks that all sections pass, whatever their format."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

import numpy as np

from bladefea.blade.forms import greatest_camber, greatest_thickness
from bladefea.blade.sections import FIGURES, Section, Sections
from bladefea.blade.tip import NARROW
from bladefea.errors import InputError
from bladefea.inputs.geometry.source import SourcedSections
from bladefea.inputs.problems import refuse

MAX_RADII = 500
MAX_STATIONS = 1000
CLOSEST_RADII = 1e-6  # r/R
CREST = 0.1, 0.8  # x/c from the leading edge

S = TypeVar("S", bound=Sections)


def checked_sections(sections: S, labels: Sequence[str] = ()) -> S:
    """The sections from root to tip, in plain floats. `labels` say where each row stands in its file."""
    try:
        rows = [_floats(row) for row in sections.rows]
    except (TypeError, ValueError, AttributeError, OverflowError):
        raise InputError("a section holds something that is not a number; allowed: numbers and lists of them") from None
    check_counts(len(rows), max((len(row.stations) for row in rows), default=0))
    names = [f"{label} (r/R = {row.radius:.6g})" for label, row in zip(labels or _numbered(rows), rows, strict=True)]
    tip = max(row.radius for row in rows)
    problems = [
        f"{name}: {problem}"
        for name, row in zip(names, rows, strict=True)
        for problem in _problems(row, row.radius == tip)
    ]
    problems += _order(rows, names)
    refuse(problems)
    order = 1 if rows[0].radius < rows[-1].radius else -1
    if labels and isinstance(sections, SourcedSections):
        sections = replace(sections, source=replace(sections.source, labels=tuple(labels[::order])))
    return replace(sections, rows=tuple(_filled(rows[::order])))


def _filled(rows: list[Section]) -> list[Section]:
    """Interpolate an edge size that some rows lack. The position of greatest thickness is interpolated as x/c."""
    for name in FIGURES:
        units = [row.chord if name == "thickest" else 1 for row in rows]
        pairs = list(zip(rows, units, strict=True))
        if known := [(row.radius, v / unit) for row, unit in pairs if unit and (v := getattr(row, name)) is not None]:
            between = np.interp([row.radius for row in rows], *np.transpose(known)) * units
            rows = [
                replace(row, **{name: value}) if getattr(row, name) is None else row
                for row, value in zip(rows, between.tolist(), strict=True)
            ]
    return rows


def check_counts(radii: float, stations: float) -> None:
    if not 3 <= radii <= MAX_RADII:
        raise InputError(f"there are {radii:g} radii; allowed: 3 to {MAX_RADII}")
    if not 3 <= stations <= MAX_STATIONS:
        raise InputError(f"there are {stations:g} stations along the chord; allowed: 3 to {MAX_STATIONS}")


def _numbered(rows: Sequence[Section]) -> list[str]:
    return [f"row {number}" for number in range(1, len(rows) + 1)]


def _floats(row: Section) -> Section:
    """The section in plain floats. Adding 0 turns −0 into 0, so that equal blades have equal digests."""
    scalars = [float(value) + 0 for value in (row.radius, row.chord, row.pitch, row.skew, row.rake)]
    stations, back, face = (tuple(float(v) + 0 for v in values) for values in (row.stations, row.back, row.face))
    figures = {name: float(value) + 0 for name in FIGURES if (value := getattr(row, name)) is not None}
    return Section(scalars[0], scalars[1], scalars[2], scalars[3], scalars[4], stations, back, face, **figures)


def _order(rows: Sequence[Section], names: Sequence[str]) -> Iterator[str]:
    """Refuse radii that are out of order. They are more likely mistyped than misplaced, so rows are never sorted."""
    steps = np.diff([row.radius for row in rows])
    direction = 1 if (steps > 0).sum() >= (steps < 0).sum() else -1
    for step, (before, name) in zip(steps, pairwise(names), strict=True):
        if abs(step) < CLOSEST_RADII:
            yield f"{name}: the radius is repeated from {before}; allowed: each radius once"
        elif step * direction < 0:
            yield f"{name}: the radius is out of order after {before}; allowed: root to tip, or tip to root"


def _outside(name: str, value: float, low: float, high: float) -> Iterator[str]:
    if not low <= value <= high:
        yield f"{name} = {value:.6g} is out of range; allowed: {low:g} to {high:g}"


def _problems(row: Section, is_tip: bool) -> Iterator[str]:
    least = 0 if is_tip else 1e-4 if row.radius > 0.9 else 1e-3  # only the tip may close
    yield from _outside("r/R", row.radius, 0.02, 1)
    yield from _outside("c/D", row.chord, least, 2)
    yield from _outside("P/D", row.pitch, 0.01, 5)
    yield from _outside("skew in degrees", row.skew, -120, 120)
    yield from _outside("rake/D", row.rake, -0.5, 0.5)
    if not len(row.stations) == len(row.back) == len(row.face) >= 3:
        yield "the stations and ordinates differ in number; allowed: as many of each, and 3 or more"
    elif not np.isfinite([row.stations, row.back, row.face]).all():
        yield "an ordinate is NaN or infinite; allowed: finite numbers"
    else:
        yield from station_problems(row.stations)
        yield from _shape_problems(row, least / 10)
        yield from _figure_problems(row, is_tip)


def _figure_problems(row: Section, is_tip: bool) -> Iterator[str]:
    """Check the edge sizes against the section. A tip may close, and its edges with it."""
    thickness = greatest_thickness(row)
    for name in FIGURES[:4]:
        most = 0.15 if is_tip else min(thickness, row.chord / 2) / (2 if name.endswith("radius") else 1)
        if (value := getattr(row, name)) is not None and not 0 <= value <= most * (1 + 1e-9):
            yield (
                f"the section cannot hold a {name.replace('_thickness', ' edge thickness').replace('_', ' ')} of"
                f" {value:.4g} D, with t/D = {thickness:.4g} and c/D = {row.chord:.4g}; allowed: 0 to {most:.4g} D"
            )
    if row.thickest is not None and row.chord > NARROW:
        yield from _outside("the place of greatest thickness, x/c", row.thickest / row.chord, *CREST)


def station_problems(stations: Sequence[float]) -> Iterator[str]:
    if stations[0] != 0 or stations[-1] != 1:
        yield f"x/c runs from {stations[0]:.6g} to {stations[-1]:.6g}; allowed: from 0 (leading edge) to 1"
    for before, station in pairwise(stations):
        if station - before < 1e-9:
            yield f"x/c = {station:.6g} is repeated or out of order after {before:.6g}; allowed: each once, in order"
            return


def _shape_problems(row: Section, least: float) -> Iterator[str]:
    thickness = np.subtract(row.back, row.face)
    if thickness.min() < 0:
        yield (
            f"the face crosses the back at x/c = {row.stations[thickness.argmin()]:.4g}, where the thickness t/D ="
            f" {thickness.min():.4g}; allowed: 0 or more, with both ordinates positive towards the back"
        )
        return
    yield from _outside("the thickness t/D", thickness.max(), least, 0.3)
    if thickness.max() > 0 and thickness[1:-1].min() == 0:
        at = row.stations[1 + thickness[1:-1].argmin()]
        yield f"the face touches the back at x/c = {at:.4g}; allowed: a thickness of 0 only at the edges"
    if row.chord > 0.01:
        yield from _outside("the camber f/c", greatest_camber(row) / row.chord, -0.25, 0.25)
