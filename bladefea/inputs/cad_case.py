"""Compares what was found in a CAD file with what the case states. The case is used, and differences are reported."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from bladefea.blade.sections import Sections
from bladefea.blade.shape import Blade
from bladefea.cad.findings import Findings, Fit
from bladefea.cad.units import UNITS
from bladefea.errors import InputError
from bladefea.inputs.cad_file import cad_source, fitting_unit
from bladefea.inputs.case import Case, Fillet
from bladefea.inputs.cross_checks import LAST_FILLET_END
from bladefea.inputs.geometry.headings import is_named
from bladefea.inputs.geometry.source import Source, SourcedSections
from bladefea.inputs.oddities import Oddity
from bladefea.inputs.unusual import SAME_DIAMETER

CAD_KEYS = ("shaft_axis", "units", "forward", "spindle_point", "shaft_point", "support_point", "corner_radius")
NOTICEABLE, DOUBTFUL = 0.01, 0.03  # deviations: from one a warning, and from the other no pass
PAST_THE_FILLET = 0.3  # root thicknesses
SAME_SIZE = 0.001  # relative
SAME_END = 0.01  # r/R, of a fillet
OTHER_HUB = 0.1  # r/R by which a lone blade's root may miss the case's hub, and still be trusted to show the shaft


@dataclass(frozen=True)
class CadRemarks:
    """The case with the file's fillet filled in, and the findings to report."""

    case: Case
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    oddities: tuple[Oddity, ...] = ()


def findings_of(case: Case) -> Findings | None:
    source = cad_source(case.geometry.sections)
    return source.cad if source else None


def solves_the_solid(case: Case) -> bool:
    """Whether the CAD solid is analysed. It is only if the blade being judged is the file's own, unchanged."""
    cad, fillet = findings_of(case), case.fillet
    altered = case.geometry.thickness_factor not in (None, 1) or bool(fillet and not fillet.end) or bool(case.repair)
    return bool(cad and cad.solid) and not altered and False not in (case.mesh.casting, case.mesh.refine)


def solid_reach(case: Case, blade: Blade) -> float:
    """The r/R out to which the solid is judged: beyond all that the sections cannot model. 0 if it is not analysed."""
    if not ((cad := findings_of(case)) and solves_the_solid(case)):
        return 0.0
    last = max(
        blade.sections.rows[0].radius, blade.fillet_end, cad.fillet_end or 0, (cad.foot and cad.foot.recess_reach) or 0
    )
    return max(
        last + PAST_THE_FILLET * blade.root_thickness / blade.radius, blade.judged, blade.fillet_reach + SAME_END
    )


def fit_of(case: Case) -> Fit | None:
    """The part of the fit that affects the verdict. If the solid is analysed, the fillet and recesses are left out."""
    if (cad := findings_of(case)) is None:
        return None
    reach = max(cad.fillet_end or 0, (cad.foot and cad.foot.recess_reach) or 0)
    return cad.fit.outside(reach) if solves_the_solid(case) else cad.fit


def deviation_text(fit: Fit) -> str:
    value, r, x = fit.worst
    return f"{abs(value):.2%} {'thicker' if value > 0 else 'thinner'} than the CAD file at r/R {r:.3f}, x/c {x:.2f}"


def cad_remarks(case: Case) -> CadRemarks:
    source = cad_source(case.geometry.sections)
    if source is None:
        keys = [f"geometry.{name}" for name in CAD_KEYS if getattr(case.geometry, name) is not None]
        unused = tuple(f"{key} is not used, since the blade does not come from a CAD file." for key in keys)
        return CadRemarks(case, warnings=unused)
    cad, hub = (
        replace(source.cad, fit=fit_of(case) or source.cad.fit),
        case.propeller.hub_diameter / case.propeller.diameter,
    )
    if cad.shaft_basis == "round" and not source.blades and source.hub and abs(source.hub - hub) > OTHER_HUB:
        raise InputError(
            f"the blade in {cad.name} stands on a cylinder of {source.hub:.3f} D, but propeller.hub_diameter is"
            f" {hub:.3f} D, so that cylinder's axis may not be the shaft's; correct the hub, or state"
            " geometry.shaft_axis"
        )
    fillet, fillet_notes, fillet_warnings = _fillet(case, cad, hub)
    size_notes, size_warnings, resized = _size(case, cad)
    doubt = (
        f"The model is {deviation_text(cad.fit)}. With a deviation above {DOUBTFUL:.0%}, no pass can be trusted. See"
        " the map that `bladefea geometry --out` draws. Export the file more finely, or check and assess the table"
        " that this command writes."
    )
    return CadRemarks(
        case if fillet == case.fillet else replace(case, fillet=fillet),
        (*size_notes, *fillet_notes),
        (*size_warnings, *fillet_warnings, *_warnings(case, cad)),
        (doubt,) * (cad.fit.deviation > DOUBTFUL),
        tuple(resized),
    )


def _size(case: Case, cad: Findings) -> tuple[list[str], list[str], list[Oddity]]:
    stated, diameter = case.geometry.units, case.propeller.diameter
    unit = cad.units or stated or fitting_unit(cad.diameter, diameter)
    scale, size = diameter / (cad.diameter * UNITS[unit]), f"{cad.diameter:.5g} {unit}"
    fits, warnings, resized = abs(scale - 1) <= SAME_SIZE, [], []
    if cad.units or stated:
        note = f"The CAD file is in {unit}, and its diameter is {size}."
    elif fits:
        note = f"geometry.units is not stated and is taken as {unit}, in which the CAD file's diameter fits: {size}."
    else:
        note, size = "geometry.units is not stated, and no unit fits the diameter.", f"{cad.diameter:.5g} of its units"
    if not fits:
        factor = f" by {scale:.5g}" if cad.units or stated else ""
        text = f"The CAD file's diameter is {size}. It is scaled{factor} to propeller.diameter, {diameter:g} m."
        if abs(scale - 1) <= SAME_DIAMETER:
            warnings.append(text)
        else:
            resized.append(Oddity("geometry.scaled", "propeller.diameter", text))
    if stated and stated != unit:
        warnings.append(f"geometry.units = {stated!r} is not used, since the CAD file says that it is in {unit}.")
    return [note], warnings, resized


def _fillet(case: Case, cad: Findings, hub: float) -> tuple[Fillet | None, list[str], list[str]]:
    """The case's fillet, with assumptions and warnings. A fillet in the file is marked, and never added again."""
    stated, end = case.fillet, cad.fillet_end
    if end is not None and end <= hub + 0.002:
        return stated, [], [f"The CAD file's root fillet ends at {end:.3f}R, within the case's hub, and is not judged."]
    if stated and stated.end:
        found = f"the CAD file's fillet ends at {end:.3f}R" if end else "no fillet was found in the CAD file"
        differs = end is None or abs(end - stated.end) > SAME_END
        return stated, [], [f"fillet.end = {stated.end:g} is used, but {found}."] * differs
    if end is None:
        return stated, ["No root fillet was found in the CAD file."], []
    if stated:
        raise InputError(
            f"[fillet] gives a radius, but {cad.name} has a fillet already, which ends at {end:.3f}R, and it would"
            " count twice; allowed: no [fillet] table, or fillet.end"
        )
    if end > LAST_FILLET_END:
        raise InputError(
            f"the root fillet in {cad.name} seems to end at {end:.3f}R; allowed: a fillet.end up to {LAST_FILLET_END}"
        )
    note = f"fillet.end is not stated and is taken as {end:.3f}, where the CAD file's root fillet runs out."
    return Fillet(end=end), [note], []


def _warnings(case: Case, cad: Findings) -> Iterator[str]:
    fit = cad.fit
    if fit.deviation > NOTICEABLE:
        yield (
            f"The model is {deviation_text(fit)}. Because of that deviation, stresses may be wrong by {fit.spread:.0%}."
        )
    if fit.sag > NOTICEABLE / 4:
        yield (
            f"The CAD file is coarse: its facets deviate from a smooth surface by about {fit.sag:.1%} of the thickness."
        )
    if case.propeller.pitch_control == "controllable" and cad.hints.spindle_point is None and not cad.foot:
        yield (
            "A CAD file does not show the spindle axis, and an error of 3° in it can change the spindle torques by 30"
            " %. State geometry.spindle_point."
        )


def unread_columns(case: Case, source: Source) -> tuple[str, ...]:
    """The unused columns that may affect strength, and that the case does not list as ignored."""
    return tuple(heading for heading in source.unread if not is_named(heading, case.geometry.ignore_columns or ()))


def carried_over(case: Case, sections: Sections) -> Sections:
    """Give derived sections the doubts that a CAD file or an unused column raised about the case's own."""
    given = case.geometry.sections
    if source := cad_source(given):
        return SourcedSections(sections.rows, replace(source, path=None, cad=replace(source.cad, solid=None)))
    unread = unread_columns(case, given.source) if isinstance(given, SourcedSections) else ()
    return SourcedSections(sections.rows, Source(unread=unread)) if unread else sections
