"""Sections from tables: a radial table, with a section form or with offsets."""

from collections.abc import Collection
from dataclasses import replace

from bladefea.blade.forms import FORMS, Form
from bladefea.errors import InputError
from bladefea.inputs.geometry.cells import Cells, stated_diameter
from bladefea.inputs.geometry.checks import check_counts, checked_sections
from bladefea.inputs.geometry.columns import METRES
from bladefea.inputs.geometry.formed import formed_rows, is_form, read_form, through_form
from bladefea.inputs.geometry.grid import Table
from bladefea.inputs.geometry.headings import settled, spare_name, unused
from bladefea.inputs.geometry.offsets import has_offsets, offset_rows, radial_part, typed_offsets
from bladefea.inputs.geometry.radial import (
    conventions,
    read_radial,
    require,
    table_diameter,
    typed_columns,
)
from bladefea.inputs.geometry.source import Source, SourcedSections
from bladefea.inputs.problems import gathered, refuse


def table_sections(
    tables: list[Table], form: Form | None, diameter: float | None, ignored: Collection[str] = ()
) -> SourcedSections:
    """The sections that the tables describe together. `diameter` is the case's, in m."""
    problems: list[str] = []
    taken: list[str] = []
    tables = [settled(table, ignored, taken, problems) for table in tables]
    radial, offsets, form = _sorted(tables, form)
    spare = [(table, *unused(table, ignored, problems)) for table in tables]
    with gathered(problems):
        shape = ("station", "back", "face") if radial.has("back") or radial.has("face") else ("thickness",)
        require(radial, "radius", "chord", "pitch", *(() if offsets else shape))
        Cells(radial)
    refuse(problems)
    cells = Cells(radial)
    radii = radial_part(cells) if has_offsets(radial) else radial.rows
    check_counts(len(radii), 3)
    diameter, assumptions = table_diameter(radial, diameter)
    rows = []
    for row in radii:
        known = len(cells.problems)
        found = read_radial(cells, row, diameter)
        if len(cells.problems) == known:  # the rows that could be read are checked on, to list every error at once
            rows.append(found)
    if len(rows) < 3:
        cells.finish()
    with gathered(cells.problems):
        if offsets:
            shapes, remarks = offset_rows(rows, offsets, diameter, complete=not cells.problems)
        elif form:
            shapes, remarks = formed_rows(rows, form), []
        else:
            raise InputError(
                f"there are no offsets, so geometry.form is needed; allowed: {', '.join(FORMS)}, or a file"
            )
        sections = checked_sections(SourcedSections(shapes, Source()), [row.label for row in rows])
    cells.finish()
    assumptions += taken + conventions(radial, rows, bool(offsets)) + remarks
    name = "table of offsets" if offsets else "radial table with a section form"
    columns = typed_columns(cells, diameter)
    columns = through_form(columns, form) if form else [*columns, typed_offsets(offsets[0], diameter)]
    warnings = [warning for _, texts, _ in spare for warning in texts]
    unread = [spare_name(table, i) for table, _, bearing in spare for i in bearing]
    source = replace(
        sections.source,
        format=name,
        assumptions=tuple(assumptions),
        warnings=tuple(warnings),
        unread=tuple(dict.fromkeys(unread)),
        diameter=diameter if stated_diameter(radial) or any(c.unit in METRES for c in radial.columns) else None,
        columns=tuple(columns),
    )
    return SourcedSections(sections.rows, source)


def _sorted(tables: list[Table], form: Form | None) -> tuple[Table, list[Table], Form | None]:
    """The radial table, the tables of offsets (it may be one itself), and the form."""
    if not tables:
        raise InputError(
            "no table was found; allowed: a header such as 'r/R, c/D, P/D, skew_deg, rake/D, t/D, f/c' with rows of"
            " numbers under it, or an IST, PFF or OpenProp file"
        )
    forms = [table for table in tables if is_form(table)]
    offsets = [table for table in tables if has_offsets(table)]
    radial = [table for table in tables if table.has("chord") or table not in forms + offsets] or tables[:1]
    if len(radial) > 1:
        raise InputError(
            f"there are radial tables at {radial[0].label} and at {radial[1].label}; allowed: one, and beside it"
            " offsets (r/R, x/c, back, face) or a form (x/c, t/tmax, f/fmax)"
        )
    if len(forms) + bool(form) + bool(offsets) > 1:
        raise InputError(
            f"{(offsets or forms)[0].label} gives the sections' shape, and so does geometry.form or another table;"
            " allowed: offsets, or one section form"
        )
    return radial[0], offsets, read_form(forms[0]) if forms else form
