"""A case with its defaults filled in and its blade built."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass, replace
from typing import Any, TypeVar

from bladefea.blade.fillet import RootFillet
from bladefea.blade.forms import greatest_thickness
from bladefea.blade.sections import Sections
from bladefea.blade.series import SERIES, SeriesBlade
from bladefea.blade.shape import Blade
from bladefea.errors import InputError
from bladefea.findings import Finding, assumption, doubt, texts, warning
from bladefea.inputs.cad_case import cad_remarks, unread_columns
from bladefea.inputs.case import Case, Fillet
from bladefea.inputs.case_file import case_to_dict
from bladefea.inputs.conditions import on_blade
from bladefea.inputs.cross_checks import AREA_RATIOS, DEFAULT_MAX_DOFS
from bladefea.inputs.finished import chamfered, repaired
from bladefea.inputs.geometry.checks import checked_sections
from bladefea.inputs.geometry.rounding import Faired
from bladefea.inputs.geometry.source import Source, SourcedSections
from bladefea.inputs.oddities import Oddity, doubts
from bladefea.inputs.shaping import shaped
from bladefea.inputs.unusual import SECTIONS, other_diameter, unusual_columns
from bladefea.inputs.unusual_line import unusual_line
from bladefea.inputs.unusual_plant import unusual_plant
from bladefea.rules.classes import BALTIC
from bladefea.rules.materials import GRADES
from bladefea.rules.sets import default_rules

T = TypeVar("T")

# Young's modulus in MPa, Poisson's ratio, and density in kg/m³.
FAMILY_DEFAULTS = {"bronze": (120_000.0, 0.33, 7600.0), "steel": (200_000.0, 0.30, 7800.0)}
AREA_RATIO_TOLERANCE = 0.03  # relative; a ratio rounded to two figures is well within it
LEAST_AREA_RATIO = 0.9  # of the sections'; a stated one below this is an error
HUB_TOLERANCE, OTHER_HUB = 0.005, 0.03  # r/R: from one a warning, and from the other a doubt
SERIES_EDGE = 0.002  # thickness over D, where none is stated
POOR_FIT_DOFS = 150_000, " unknowns, since no pass can rest on this fit to the CAD file"

_FILLED = {
    "ice": ("rules", "icebreaker"),
    "propeller": ("area_ratio", "reversible", "immersion", "hand"),
    "material": ("family", "youngs_modulus", "poisson_ratio", "density"),
    "mesh": ("refine", "tolerance", "max_dofs"),
}


@dataclass(frozen=True, kw_only=True)
class Resolved:
    case: Case
    blade: Blade  # after any repair
    geometry_format: str
    faired: Mapping[str, Faired]
    rounding: tuple[float, ...]  # at each radius of the table, the relative doubt that it leaves in a stress
    typos: tuple[str, ...]  # cells that are probably mistyped
    mended: Sections | None  # the case's sections with those cells on their curves
    rules: str
    icebreaker: bool
    area_ratio: float
    reversible: bool
    immersion: float
    hand: str
    family: str
    youngs_modulus: float
    poisson_ratio: float
    density: float
    refine: bool
    tolerance: float
    max_dofs: int
    findings: tuple[Finding, ...]

    @property
    def assumptions(self) -> tuple[str, ...]:
        return texts(self.findings, "assumption")

    @property
    def warnings(self) -> tuple[str, ...]:
        return texts(self.findings, "warning")

    @property
    def doubts(self) -> tuple[str, ...]:
        return texts(self.findings, "doubt")

    @property
    def geometry_digest(self) -> str:
        """SHA-256 of the numbers that define the blade, whatever file they came from."""
        blade = self.blade.approved
        rows = [{k: v for k, v in vars(row).items() if v is not None} for row in blade.sections.rows]
        shape = [rows, blade.diameter, blade.hub_diameter, blade.hand, blade.fillet and astuple(blade.fillet)]
        shape += [astuple(table) for table in (blade.chamfer, self.case.repair) if table]
        return hashlib.sha256(json.dumps(shape).encode()).hexdigest()

    def to_dict(self) -> dict[str, Any]:
        """The whole input with these defaults filled in; `case_from_dict` takes it."""
        tables = case_to_dict(self.case)
        for table, names in _FILLED.items():
            tables.setdefault(table, {}).update({name: getattr(self, name) for name in names})
        if self.faired:
            tables["geometry"]["fair"] = True
        tables["propeller"] |= dict.fromkeys(left_open(self.case))
        return tables


class _Defaults:
    """Gives a key's stated value, or else its default, and lists each default that was used."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.used: list[Finding] = []

    def __call__(self, dotted: str, default: T, remark: str = "") -> T:
        table, name = dotted.split(".")
        if (value := getattr(getattr(self.case, table), name)) is not None:
            return value
        text = json.dumps(default) if isinstance(default, str | bool) else f"{default:,.6g}"
        self.used.append(assumption("default", f"{dotted} is not stated and is taken as {text}{remark}.", dotted))
        return default


def resolve(case: Case) -> Resolved:
    cad = cad_remarks(case)
    case = cad.case
    propeller, take = case.propeller, _Defaults(case)
    given = case.geometry.sections if isinstance(case.geometry.sections, Sections) else _series(case, take)
    source = given.source if isinstance(given, SourcedSections) else Source()
    shape = shaped(case, given, source)
    if shape.faired:
        take("geometry.fair", True, ", so the table is faired within its rounding")
    scaled, resized = other_diameter(case, source)
    hand = take("propeller.hand", source.hand or "right", ", from the geometry file" if source.hand else "")
    blade = Blade(shape.sections, propeller.diameter, propeller.hub_diameter, hand, _fillet(case.fillet))
    blade, chamfer_notes = chamfered(blade, case.anti_singing)
    cut, repair_notes = repaired(blade, case.repair)
    if case.conditions:
        case = replace(case, conditions=on_blade(case.conditions, blade, propeller.blades))
    measured = blade.area_ratio(propeller.blades)
    if propeller.area_ratio is None and not AREA_RATIOS[0] <= measured <= AREA_RATIOS[1]:
        raise InputError(
            f"geometry.sections give an area ratio of {measured:.3g}; allowed: {AREA_RATIOS[0]} to {AREA_RATIOS[1]}"
        )
    family = case.material.family or GRADES[case.material.grade].family
    modulus, poisson, density = FAMILY_DEFAULTS[family]
    oddities = [
        *unusual_plant(case, blade, density),
        *unusual_line(case, blade, case.material.density or density),
        *(() if case.geometry.series else unusual_columns(case, (shape.mended or given).rows, source)),
        *resized,
        *cad.oddities,
        *_other_propeller(case, source),
    ]
    return Resolved(
        case=case,
        blade=cut,
        geometry_format=source.format,
        faired=shape.faired,
        rounding=shape.rounding,
        typos=shape.typos,
        mended=shape.mended,
        hand=hand,
        family=family,
        rules=take("ice.rules", default_rules(case.ice.ice_class)),
        icebreaker=take("ice.icebreaker", False),
        area_ratio=_area_ratio(take("propeller.area_ratio", measured, ", from the sections"), measured),
        reversible=take("propeller.reversible", *_reversible(case)),
        immersion=take("propeller.immersion", propeller.diameter / 2, " m, half the diameter"),
        youngs_modulus=take("material.youngs_modulus", modulus, f" MPa, as usual for {family}"),
        poisson_ratio=take("material.poisson_ratio", poisson, f", as usual for {family}"),
        density=take("material.density", density, f" kg/m³, as usual for {family}"),
        refine=take("mesh.refine", True),
        tolerance=take("mesh.tolerance", 0.01),
        max_dofs=take("mesh.max_dofs", *(POOR_FIT_DOFS if cad.doubts else (DEFAULT_MAX_DOFS, " unknowns"))),
        findings=(
            *(assumption("geometry.reading", text, SECTIONS) for text in (*source.assumptions, *cad.assumptions)),
            *(assumption("geometry.scaled", text, "propeller.diameter") for text in scaled),
            *take.used,
            *(warning("case.encoding", text, "name") for text in case._warnings),
            *(warning("geometry.reading", text, SECTIONS) for text in (*source.warnings, *cad.warnings)),
            *(doubt("geometry.poor_fit", text, SECTIONS) for text in cad.doubts),
            *(warning("geometry.table", text, SECTIONS) for text in shape.warnings),
            *shape.findings,
            *chamfer_notes,
            *repair_notes,
            *doubts(case, dict.fromkeys(oddities)),
            *_unread(case, source),
            *(doubt("impossible", f"This stored input would be refused: {text}.") for text in case._impossible),
            *(warning("geometry.shape", text, SECTIONS) for text in blade.warnings),
            *(warning("geometry.disagrees", text, SECTIONS) for text in _disagreements(case, source, measured)),
        ),
    )


def left_open(case: Case) -> list[str]:
    """The propeller's keys whose default is not to be stored, since stating it would change the result."""
    propeller = case.propeller
    unknown = {
        "reversible": propeller.reversible is None and propeller.pitch_control == "controllable",
        "immersion": propeller.immersion is None and case.ice.shallow_in_ballast is False,
    }
    return [name for name, is_open in unknown.items() if is_open]


def _reversible(case: Case) -> tuple[bool, str]:
    if case.propeller.pitch_control == "fixed":
        return True, ", since the pitch is fixed"
    if case.ice.ice_class in BALTIC:
        return False, ", since the pitch is controllable"
    return True, ", which is the safe side; a check that fails only for this reason is inconclusive"


def _area_ratio(stated: float, measured: float) -> float:
    return measured if stated < LEAST_AREA_RATIO * measured else stated


def _series(case: Case, take: _Defaults) -> Sections:
    geometry, propeller = case.geometry, case.propeller
    assert geometry.series and geometry.pitch_ratio and propeller.area_ratio  # a Case is checked for these
    edge, remark = SERIES_EDGE * propeller.diameter, f" m, which is {SERIES_EDGE} D"
    blade = SeriesBlade(
        blades=propeller.blades,
        area_ratio=propeller.area_ratio,
        pitch=geometry.pitch_ratio,
        hub=propeller.hub_diameter / propeller.diameter,
        thickness_factor=take("geometry.thickness_factor", 1.0, ", the series' own thickness"),
        leading_edge=take("geometry.leading_edge_thickness", edge, remark) / propeller.diameter,
        trailing_edge=take("geometry.trailing_edge_thickness", edge, remark) / propeller.diameter,
    )
    rows = checked_sections(SERIES[geometry.series](blade)).rows
    blunt = [row.radius for row in rows if greatest_thickness(row) <= max(blade.leading_edge, blade.trailing_edge)]
    notes = [f"From {r:g}R the series is thinner than its edges, and is made as thick as they are." for r in blunt[:1]]
    return SourcedSections(rows, Source(format=f"{geometry.series} series", warnings=tuple(notes)))


def _fillet(fillet: Fillet | None) -> RootFillet | None:
    if fillet is None:
        return None
    sides = (fillet.radius or own or 0.0 for own in (fillet.face_radius, fillet.back_radius))
    (large_face, face), (large_back, back) = (arcs if isinstance(arcs, tuple) else (0.0, arcs) for arcs in sides)
    return RootFillet(face, back, fillet.end, large_face, large_back, fillet.height or 0.0)


def _unread(case: Case, source: Source) -> Iterator[Finding]:
    asked = unread_columns(case, source)
    if ignored := [repr(heading) for heading in source.unread if heading not in asked]:
        text = f"The table's {', '.join(ignored)} is not used, as geometry.ignore_columns says."
        yield assumption("geometry.ignored_column", text, "geometry.ignore_columns")
    if asked:
        text = (
            f"The table's column {', '.join(map(repr, asked))} is not used, though it may affect strength. Give it a"
            " heading with its edge and unit, as in 'TE thickness [mm]', or give offsets that include its values. If"
            " the model is no stronger than the drawing, state geometry.ignore_columns ="
            f" {json.dumps(asked, ensure_ascii=False)}."
        )
        yield doubt("geometry.unread_column", text, "geometry.ignore_columns")


def _other_propeller(case: Case, source: Source) -> Iterator[Oddity]:
    """Report a file whose hub or number of blades differs from the case's. The ice loads depend on both."""
    hub, blades = case.propeller.hub_diameter / case.propeller.diameter, case.propeller.blades
    if source.hub and abs(source.hub - hub) > OTHER_HUB:
        text = f"The geometry file has a hub of {source.hub:.3f} D, but propeller.hub_diameter, {hub:.3f} D, is used."
        yield Oddity("geometry.other_hub", "propeller.hub_diameter", text)
    if source.blades and source.blades != blades:
        text = f"The geometry file has {source.blades} blades, but propeller.blades, {blades}, is used."
        yield Oddity("geometry.other_blades", "propeller.blades", text)


def _disagreements(case: Case, source: Source, area_ratio: float) -> Iterator[str]:
    """The warnings where the case, the sections and their file's header disagree. The case's values are used."""
    propeller = case.propeller
    hub = propeller.hub_diameter / propeller.diameter
    if propeller.area_ratio and abs(propeller.area_ratio / area_ratio - 1) > AREA_RATIO_TOLERANCE:
        lower = ", which makes them lower than the sections would" if propeller.area_ratio < area_ratio else ""
        stated = _area_ratio(propeller.area_ratio, area_ratio) == propeller.area_ratio
        used = f"the stated value{lower}" if stated else "the sections' value, which is the safe side"
        yield (
            f"propeller.area_ratio is {propeller.area_ratio:g}, but the sections give an area ratio of"
            f" {area_ratio:.3f}. The ice loads use {used}."
        )
    if source.area_ratio and source.blades:
        own = area_ratio * source.blades / propeller.blades
        if abs(source.area_ratio / own - 1) > AREA_RATIO_TOLERANCE:
            yield (
                f"The geometry file's header gives an area ratio of {source.area_ratio:g}, but its chords give"
                f" {own:.3f}. The header's value is not used."
            )
    if source.hub and HUB_TOLERANCE < abs(source.hub - hub) <= OTHER_HUB:
        yield f"The geometry file has a hub of {source.hub:.3f} D, but propeller.hub_diameter, {hub:.3f} D, is used."
    if source.hand and propeller.hand and source.hand != propeller.hand:
        yield f"The geometry file is {source.hand}-handed, but propeller.hand, {propeller.hand}, is used."
