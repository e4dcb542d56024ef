"""Sections that a form generates, and the form's own table."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from bladefea.blade.forms import FORMS, Form, greatest_camber, greatest_thickness
from bladefea.blade.sections import Section, Sections
from bladefea.errors import InputError
from bladefea.inputs.geometry.cells import Cells
from bladefea.inputs.geometry.checks import check_counts, checked_sections, station_problems
from bladefea.inputs.geometry.grid import Table
from bladefea.inputs.geometry.radial import Radial
from bladefea.inputs.geometry.typed import Typed
from bladefea.inputs.keys import plain, shown
from bladefea.inputs.problems import refuse

_SPELLINGS = {
    "naca66": "NACA 66 mod,NACA 66 modified,NACA 66 DTMB mod,NACA 66 DTMB modified,NACA 66 DTRC modified",
    "naca16": "NACA 16 series",
    "naca65a": "NACA 65A010",
}


def built_in_form(name: str) -> Form | None:
    """The form of that name, as in "NACA 66 (mod), a = 0.8"."""
    known = {plain(word): key for key, words in _SPELLINGS.items() for word in (key, *words.split(","))}
    return FORMS.get(known.get(plain(name).removesuffix("a08"), ""))


def is_form(table: Table) -> bool:
    return table.has("station", "thickness") and not table.has("radius")


def read_form(table: Table) -> Form:
    cells = Cells(table)
    columns = [*cells.columns("station"), *cells.columns("thickness"), *cells.columns("camber")]
    if [column.unit or "c" for _, column in columns] != ["c", "tmax", "fmax"]:
        headings = ", ".join(column.heading for column in table.columns)
        raise InputError(f"{table.label}: the form's headings are {shown(headings)}; allowed: x/c, t/tmax, f/fmax")
    points = [[cells.number(label, row[i], column) for i, column in columns] for label, row in table.rows]
    cells.finish()
    return _checked_form(points, [label for label, _ in table.rows])


def _checked_form(points: list[list[float]], labels: list[str]) -> Form:
    """Check and build a section form. A coarse table may miss its peak of 1 by a little."""
    check_counts(3, len(points))
    problems = [
        f"{label}: t/tmax = {thickness:g} or f/fmax = {camber:g} is out of range; allowed: 0 to 1, and -1 to 1"
        for label, (_, thickness, camber) in zip(labels, points, strict=True)
        if not (0 <= thickness <= 1.02 and abs(camber) <= 1.02)
    ]
    form = Form(*zip(*(points if points[0][0] < points[-1][0] else points[::-1]), strict=True))
    problems += station_problems(form.stations)
    for name, peak in (("t/tmax", max(form.thickness)), ("f/fmax", max(form.camber) if any(form.camber) else 1)):
        if peak < 0.97:
            problems.append(f"{name} reaches only {peak:g}; allowed: a greatest value of 1")
    refuse(problems)
    return form


def formed_rows(rows: Sequence[Radial], form: Form) -> tuple[Section, ...]:
    check_counts(len(rows), len(form.stations))
    if not any(form.camber) and any(row.camber for row in rows):
        raise InputError("the sections have camber, but the form's f/fmax is 0 throughout; allowed: a peak of 1")
    return tuple(row.section(form.stations, *form.ordinates(row.thickness or 0, row.camber)) for row in rows)


def through_form(columns: Sequence[Typed], form: Form) -> list[Typed]:
    """The columns, rescaled for a form whose peaks differ a little from 1."""
    unit = Section(1, 1, 1, 0, 0, form.stations, *form.ordinates(1, 1))
    peaks = {"thickness": greatest_thickness(unit), "camber": greatest_camber(unit) or 1}
    return [replace(column, scale=column.scale * peaks.get(column.name, 1)) for column in columns]


def radial_sections(
    *,
    radius: ArrayLike,
    chord: ArrayLike,
    pitch: ArrayLike,
    thickness: ArrayLike,
    form: str | ArrayLike,
    skew: ArrayLike = 0,
    rake: ArrayLike = 0,
    camber: ArrayLike = 0,
) -> Sections:
    """Sections from the columns r/R, c/D, P/D, t/D, skew in degrees, the generator line's rake/D, and f/c.

    A single number holds at every radius. `form` is a built-in name, or rows of (x/c, t/tmax, f/fmax).
    """
    try:
        columns = np.broadcast_arrays(radius, chord, pitch, skew, rake, thickness, camber)
        table = np.array(columns, dtype=float).reshape(7, len(columns[0])).T.tolist()
        points = [] if isinstance(form, str) else [[x, t, f] for x, t, f in np.array(form, dtype=float).tolist()]
    except (TypeError, ValueError):
        raise InputError("the columns must be numbers of one length, and the form's rows three numbers") from None
    if not isinstance(form, str):
        shape = _checked_form(points, [f"row {i + 1} of the form" for i in range(len(points))])
    elif found := built_in_form(form):
        shape = found
    else:
        raise InputError(f"form = {shown(form)} is not known; allowed: {', '.join(FORMS)}, or rows of three numbers")
    rows = [Radial("", r, c, p, angle, aft, t, f * c) for r, c, p, angle, aft, t, f in table]
    return checked_sections(Sections(formed_rows(rows, shape)))
