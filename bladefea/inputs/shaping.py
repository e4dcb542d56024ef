"""Turns a case's sections into the blade's: checked for typing errors, faired, thickened, and given their edges."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from bladefea.blade.forms import thickened
from bladefea.blade.sections import Sections
from bladefea.findings import Finding
from bladefea.inputs.cad_file import cad_source
from bladefea.inputs.case import Case
from bladefea.inputs.drawing import drawn
from bladefea.inputs.geometry.checks import checked_sections
from bladefea.inputs.geometry.mistyped import Mended, mend
from bladefea.inputs.geometry.rounding import Faired, fair, stress_doubt
from bladefea.inputs.geometry.source import Source, SourcedSections
from bladefea.inputs.problems import gathered, refuse


@dataclass(frozen=True, kw_only=True)
class Shaped:
    sections: Sections
    faired: Mapping[str, Faired]
    rounding: tuple[float, ...]  # at each radius, the relative doubt that it leaves in a stress
    warnings: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()
    typos: tuple[str, ...] = ()  # cells that are probably mistyped, and are not said to be meant
    mended: Sections | None = None  # the given sections with those cells on their curves


def shaped(case: Case, given: Sections, source: Source) -> Shaped:
    if case.geometry.series:  # which has no cells, and has its thickness factor already
        return Shaped(sections=Sections(given.rows), faired={}, rounding=(0.0,) * len(given.rows))
    end = (case.fillet and case.fillet.end) or 0.0
    meant = case.geometry.fair is False
    mended = Mended((), given.rows) if cad_source(given) else mend(given.rows, source.columns, source.labels, end)
    typos = mended.typos
    rows, faired = fair(given.rows, source.columns)
    remark = (
        "It is used as typed, because geometry.fair is false."
        if meant
        else "If it is correct, set geometry.fair = false."
    )
    warnings = [f"{typo} {remark}" for typo in typos]
    sections, findings = _drawn(Sections(given.rows if meant else rows), case, source)
    return Shaped(
        sections=sections,
        findings=tuple(findings),
        faired={} if meant else faired,
        rounding=stress_doubt(given.rows, source.columns),
        warnings=(*warnings, *(_ripples(given, faired) if meant else ())),
        typos=() if meant else typos,
        mended=SourcedSections(mended.rows, source) if typos and not meant else None,
    )


def _drawn(sections: Sections, case: Case, source: Source) -> tuple[Sections, list[Finding]]:
    factor, problems = case.geometry.thickness_factor, list[str]()
    rows, findings = drawn(case, (sections if factor is None else thickened(sections, factor)).rows, source)
    sections = Sections(rows)
    if factor is not None:
        with gathered(problems, f"with geometry.thickness_factor = {factor:g}"):
            sections = checked_sections(sections)
    refuse(problems)
    return sections, findings


def _ripples(given: Sections, faired: Mapping[str, Faired]) -> Iterator[str]:
    """Warn of ripples in a table that is not faired. With few radii, they are too long and shallow to matter."""
    if faired and len(given.rows) > 15:
        yield (
            f"geometry.fair is false, so the rounding of {', '.join(move.heading for move in faired.values())} stays"
            " in the blade as ripples. They can raise the stress at an edge by more than the estimated error."
        )
