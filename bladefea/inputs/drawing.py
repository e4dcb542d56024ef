"""The drawing's edge sizes for each section, from the table's columns or the case's keys, and their consistency."""

from collections.abc import Iterator, Sequence

import numpy as np

from bladefea.blade.edges import NARROW, bent, own_edges, stated_edges, with_arcs, without_figures
from bladefea.blade.forms import greatest_thickness
from bladefea.blade.interpolation import resampled
from bladefea.blade.sections import FIGURES, Section
from bladefea.errors import InputError
from bladefea.findings import Finding, assumption, doubt, warning
from bladefea.inputs.case import Case
from bladefea.inputs.geometry.headings import is_named
from bladefea.inputs.geometry.source import Source
from bladefea.inputs.geometry.typed import by_name
from bladefea.inputs.unusual import SECTIONS

EDGE_KEYS = {"leading_thickness": "leading_edge_thickness", "trailing_thickness": "trailing_edge_thickness"}
EDGES = (("leading", "nose_radius", "leading_thickness"), ("trailing", "tail_radius", "trailing_thickness"))
MEANINGS = {
    "nose_radius": "the radius of the circle that rounds the leading edge",
    "leading_thickness": "the diameter of the circle that rounds the leading edge",
    "tail_radius": "the radius of the circle that rounds the trailing edge",
    "trailing_thickness": "the thickness at the end of the chord, before any rounding or chamfer",
    "thickest": "the distance from the leading edge to the greatest thickness",
}
SAME_EDGE = 0.1, 2e-4  # as a share of its thickness, and over D
SAME_CREST = 0.98  # of the greatest thickness, which the offsets must reach at its stated place


def drawn(case: Case, rows: Sequence[Section], source: Source) -> tuple[tuple[Section, ...], list[Finding]]:
    """Adjust a section form to the table's edge sizes. Offsets stay as typed, and are compared with those sizes."""
    columns, ignored = by_name(source.columns), case.geometry.ignore_columns or ()
    present = {name: columns[name].heading for name in FIGURES if getattr(rows[0], name) is not None}
    labels = {name: repr(heading) for name, heading in present.items() if not is_named(heading, ignored)}
    rows = [row.with_figures(dict.fromkeys(present.keys() - labels.keys())) for row in rows]
    keys = {name: f"geometry.{key}" for name, key in EDGE_KEYS.items() if getattr(case.geometry, key) is not None}
    for name in keys.keys() & labels.keys():
        raise InputError(f"{keys[name]} is stated, and so is the table's column {labels[name]}; allowed: one of them")
    keyed = [_with_keys(case, row) for row in rows]
    findings = [
        *(
            assumption("geometry.figure", f"{label} is taken as {MEANINGS[name]}.", keys.get(name, SECTIONS))
            for name, label in ({name: f"The column {label}" for name, label in labels.items()} | keys).items()
        ),
        *_contradictions(keyed, labels | keys, case.propeller.diameter),
        *_too_thin(keyed),
    ]
    if labels and any(column.quantity == "offsets" for column in source.columns):
        rows = [with_arcs(row) for row in rows]
        findings += _against_offsets(rows, labels, case.propeller.diameter)
        keyed = [_with_keys(case, without_figures(row)) for row in rows]
    return tuple(bent(keyed)), findings


def _with_keys(case: Case, row: Section) -> Section:
    """Apply the case's edge thicknesses. Within a fillet that the sections include, thicker edges are kept."""
    in_fillet = row.radius < ((case.fillet and case.fillet.end) or 0)
    for end, (name, key) in enumerate(EDGE_KEYS.items()):
        if (thickness := getattr(case.geometry, key)) is not None:
            least = own_edges(row)[end].thickness if in_fillet else 0
            row = row.with_figures({name: max(thickness / case.propeller.diameter, least)})
    return row


def _differ(one: float, other: float) -> bool:
    return abs(one - other) > SAME_EDGE[0] * max(one, other) + SAME_EDGE[1]


def _asked(text: str) -> Finding:
    answer = "Correct the table, or name the column that is wrong in geometry.ignore_columns."
    return doubt("geometry.contradiction", f"{text} {answer}", SECTIONS, "geometry.ignore_columns")


def _contradictions(rows: Sequence[Section], labels: dict[str, str], diameter: float) -> Iterator[Finding]:
    for edge, radius, thickness in EDGES:
        if radius in labels and thickness in labels:
            pairs = ((row.radius, getattr(row, radius), getattr(row, thickness)) for row in rows)
            for r, circle, across in [pair for pair in pairs if _differ(2 * pair[1], pair[2])][:1]:
                yield _asked(
                    f"At r/R = {r:.4g}, {labels[radius]} is {1000 * diameter * circle:.4g} mm and {labels[thickness]}"
                    f" is {1000 * diameter * across:.4g} mm. A round {edge} edge is taken to be twice its radius thick,"
                    " so they contradict each other. The thinner edge is modelled."
                )


def _too_thin(rows: Sequence[Section]) -> Iterator[Finding]:
    """Warn of sections that are thinner than their edges. The tip is left out, because it may close."""
    for row in rows[:-1]:
        if any(edge and edge.thickness > 1.02 * greatest_thickness(row) for edge in stated_edges(row)):
            text = f"From r/R = {row.radius:.4g} the sections are thinner than their edges, which are thinned to match."
            yield warning("geometry.thin_sections", text, SECTIONS)
            return


def _against_offsets(rows: Sequence[Section], labels: dict[str, str], diameter: float) -> Iterator[Finding]:
    found: dict[str, str] = {}
    for row in rows:
        if row.chord < NARROW * greatest_thickness(row) and row is rows[-1]:
            continue
        for (edge, *names), stated, own in zip(EDGES, stated_edges(row), own_edges(row), strict=True):
            if stated and _differ(stated.thickness, own.thickness):
                found.setdefault(
                    " and ".join(labels[name] for name in names if name in labels),
                    f"a {edge} edge {1000 * diameter * stated.thickness:.3g} mm thick at r/R = {row.radius:.4g},"
                    f" and the offsets one of {1000 * diameter * own.thickness:.3g} mm",
                )
        if row.thickest and resampled(row, np.array([row.thickest / row.chord]))[0, 0] < SAME_CREST:
            place = f"x/c = {row.thickest / row.chord:.2f} at r/R = {row.radius:.4g}"
            found.setdefault(labels["thickest"], f"{place}, where the offsets are not thickest")
    yield from (_asked(f"The table's {label} gives {text}. The offsets are modelled.") for label, text in found.items())
