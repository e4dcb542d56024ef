"""The blade as it was read, as text."""

import numpy as np

from bladefea._types import Array
from bladefea.blade.edges import measured_edges
from bladefea.blade.interpolation import STATIONS
from bladefea.blade.properties import mass_properties, section_properties
from bladefea.blade.shape import Blade
from bladefea.inputs.resolve import Resolved

_HEADINGS = ("r/R", "Chord m", "Pitch m", "Skew °", "Rake m", "t m", "f/c", "Area m²", "W back m³", "W face m³")
_EDGES = ("r/R", "LE radius mm", "LE thickness mm", "TE radius mm", "TE thickness mm", "LE to t max mm")


def shown_radii(blade: Blade) -> list[float]:
    """The hub, and the usual radii of a drawing."""
    usual = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975)
    return [blade.hub, *(r for r in usual if blade.hub + 0.02 < r <= blade.tip)]


def camber_ratio(blade: Blade, r: float) -> float:
    """The mean line's greatest distance from the nose-tail line, over the chord, before anything is ground off."""
    blade, x = blade.approved, np.linspace(0, 1, 201)
    middle: Array = np.mean(blade.uncut(r, x), axis=0)
    camber = middle - middle[0] * (1 - x) - middle[-1] * x
    return float(camber[np.abs(camber).argmax()] / blade.chord(r))


def geometry_summary(resolved: Resolved) -> str:
    blade, blades = resolved.blade, resolved.case.propeller.blades
    rows, mass = blade.sections.rows, mass_properties(blade, resolved.density)
    fillet = f"; the fillet ends at {blade.fillet_end:.3f}R" if blade.fillet else ""
    facts = [
        resolved.case.name,
        f"Read as: {resolved.geometry_format}, {len(rows)} radii from {rows[0].radius:.4g}R to {rows[-1].radius:.4g}R",
        f"Diameter {blade.diameter:g} m, hub {blade.hub_diameter:g} m ({blade.hub:.3f} D), {blades} blades,"
        f" {blade.hand}-handed",
        f"Expanded area ratio {blade.approved.area_ratio(blades):.3f} by the sections; the loads use"
        f" {resolved.area_ratio:.3f}",
        f"One blade: volume {mass.mass / resolved.density:.4g} m³, mass {mass.mass:,.5g} kg at"
        f" {resolved.density:,g} kg/m³",
        "Centre of gravity: x {:z.4f} m, y {:z.4f} m, z {:z.4f} m".format(*mass.centre),
        f"Moment of inertia: {mass.about_shaft:,.5g} kg m² about the shaft, {mass.about_spindle:,.5g} kg m² about the"
        " spindle axis",
        f"Clamped at {blade.root:.3f}R, judged from {blade.judged:.3f}R, modelled to {blade.tip:.4f}R{fillet}",
    ]
    facts += [
        f"Faired: {move.heading} by up to {move.change:.2g}{f', at {move.radius:.3g}R' * (name != 'form')};"
        f" its last digit is {move.digit:g}"
        for name, move in resolved.faired.items()
    ]
    for headings, row, width in ((_HEADINGS, _row, 11), (_EDGES, _edges, 17)):
        table = [headings, *(row(blade, r) for r in shown_radii(blade))]
        facts += ["", *(r.rjust(5) + "".join(cell.rjust(width) for cell in cells) for r, *cells in table)]
    return "\n".join([*facts, "", *(f"Assumed: {text}" for text in resolved.assumptions)]).rstrip()


def _edges(blade: Blade, r: float) -> tuple[str, ...]:
    """A row of edge sizes, as measured on the model. A square edge has no radius."""
    chord, x = float(blade.chord(r)), np.linspace(0, 1, 2001)
    cells = [f"{r:.3f}"]
    for edge in measured_edges(chord, np.subtract(*blade.drawn_ordinates(r, STATIONS))):
        cells += [f"{500 * edge.thickness:.1f}" if edge.is_round else "-", f"{1000 * edge.thickness:.1f}"]
    return *cells, f"{1000 * chord * x[np.subtract(*blade.drawn_ordinates(r, x)).argmax()]:.0f}"


def _row(blade: Blade, r: float) -> tuple[str, ...]:
    section = section_properties(blade, r)
    return (
        f"{r:.3f}",
        f"{blade.chord(r):.4f}",
        f"{blade.pitch(r):.4f}",
        f"{np.degrees(blade.skew(r)):z.2f}",
        f"{blade.rake(r):z.4f}",
        f"{blade.thickness(r):.4f}",
        f"{camber_ratio(blade, r):z.4f}",
        *(f"{value:.3e}" for value in (section.area, section.back_modulus, section.face_modulus)),
    )
