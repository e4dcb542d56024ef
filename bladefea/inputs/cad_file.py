"""Reads a CAD file as sections, which keep what was found in the file."""

import math
import os
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from bladefea._types import Progress
from bladefea.blade.sections import Section
from bladefea.blade.shape import SHORTEST_TIP
from bladefea.cad.files import read_facets
from bladefea.cad.findings import Findings, Hints
from bladefea.cad.units import UNITS
from bladefea.inputs.geometry.checks import checked_sections
from bladefea.inputs.geometry.source import Source, SourcedSections

FILES_KEPT = 32  # whose sections are remembered, so that a sweep reads each once


@dataclass(frozen=True, kw_only=True)
class CadSource(Source):
    cad: Findings
    path: str | None = field(default=None, compare=False)  # it is not stored


def cad_source(sections: object) -> CadSource | None:
    source = sections.source if isinstance(sections, SourcedSections) else None
    return source if isinstance(source, CadSource) else None


def fitting_unit(size: float, diameter: float) -> str:
    """The unit in which a file's `size` comes nearest to the diameter in m."""
    return min(("m", "cm", "mm", "in"), key=lambda unit: abs(math.log(size * UNITS[unit] / diameter)))


def read_cad(
    path: Path,
    kind: str,
    hints: Hints,
    diameter: float | None,
    units: str | None = None,
    progress: Progress | None = None,
) -> SourcedSections:
    """The sections of a CAD file. The caller adds the file's name to any InputError."""
    state, whole = path.stat(), os.path.abspath(path)
    if not (kept := _kept(whole, hints, state.st_ino, state.st_size, state.st_mtime_ns)):
        kept.append(_read(whole, kind, hints, progress or (lambda stage: None)))
    return _with_cut_off_tip(kept[0], diameter, units) if diameter else kept[0]


@lru_cache(FILES_KEPT)
def _kept(*file_and_hints: object) -> list[SourcedSections]:
    """The cache entry for a file's sections, which is empty until they are read."""
    return []


def _read(path: str, kind: str, hints: Hints, progress: Progress) -> SourcedSections:
    from bladefea.cad.reading import read_blade

    file = Path(path)
    progress(f"{file.name}: reading {file.stat().st_size / 1e6:.1f} MB of {kind}")
    found = read_blade(read_facets(file, kind), file.name, hints, progress)
    source = CadSource(
        format=f"{kind} CAD file",
        hub=found.rows[0].radius,
        blades=found.blades if found.blades > 1 else None,
        hand=found.hand,
        assumptions=found.assumptions,
        warnings=found.warnings,
        cad=found.findings,
        path=path,
    )
    return SourcedSections(checked_sections(SourcedSections(found.rows, source)).rows, source)


def _with_cut_off_tip(sections: SourcedSections, diameter: float, units: str | None) -> SourcedSections:
    """Keep a blade at its size if it matches the case except for a small cut-off piece of a round tip."""
    source, (before, last) = cad_source(sections), sections.rows[-2:]
    assert source
    cad = source.cad
    share = cad.diameter * UNITS[cad.units or units or fitting_unit(cad.diameter, diameter)] / diameter
    narrowing = (before.chord - last.chord) / (last.radius - before.radius)
    if not (SHORTEST_TIP <= share < 0.9995 and 0 < narrowing * (1 - share) < 1.2 * last.chord):
        return sections
    if last.chord > 0.4 * max(row.chord for row in sections.rows):
        return sections
    fit = replace(
        cad.fit,
        radii=tuple(share * r for r in cad.fit.radii),
        overlays=tuple(replace(one, radius=share * one.radius) for one in cad.fit.overlays),
    )
    cad = replace(cad, diameter=cad.diameter / share, fillet_end=cad.fillet_end and share * cad.fillet_end, fit=fit)
    note = (
        f"The CAD file's blade ends at {share:.4f} of propeller.diameter, in a narrow tip that seems to be cut off."
        " It is kept at its size."
    )
    rows = tuple(_shrunk(row, share) for row in sections.rows)
    return SourcedSections(rows, replace(source, hub=rows[0].radius, cad=cad, warnings=(*source.warnings, note)))


def _shrunk(row: Section, share: float) -> Section:
    back, face = (tuple(share * value for value in side) for side in (row.back, row.face))
    lengths = {name: share * getattr(row, name) for name in ("radius", "chord", "pitch", "rake")}
    return replace(row, back=back, face=face, **lengths)
