"""Compares the model with new cuts of the file, and the file's blades with each other."""

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import median_filter

from bladefea._types import Array
from bladefea.blade.shape import Blade
from bladefea.cad.findings import Fit, Numbers, Overlay
from bladefea.cad.profile import BODY, STATIONS, Profile
from bladefea.cad.shaft import Shaft, pieces_at
from bladefea.errors import InputError

LAST = 0.95  # r/R
CUTS = 40
PLACES = np.linspace(0.05, 0.95, 19)  # x/c
# the facets' sag over the thickness; the thickness is uncertain by twice that, and the stress by four times
COARSEST = 0.012
UNLIKE = 0.02  # the greatest relative difference between the thicknesses, or the chords, of two blades
FINE = np.linspace(0.005, 0.995, 199)  # x/c at which grooves and chamfers are sought, on every cut
LAST_THIN = 0.99  # r/R; further out, a cut grazes the tip
SLIDE = 0.003  # of the chord, by which an edge may be misplaced, where the thickness changes fast
FITTED = 0.01  # of the greatest thickness; the allowance for the deviation already covers this much
THINNER = 1.05  # the model's thickness over the file's, from which a place is listed
NOTCH = 3.0  # the stress concentration of a round groove
NARROW = 9, 21  # cuts and stations; a groove is less than half as wide
PATCH = 0.02  # in r/R and x/c; within this distance only the worst place is listed
SHOWN = (0.5, 0.7, 0.9)  # r/R of the overlays, in addition to those at the root and at the worst deviation


def proof_radii(first: float) -> Array:
    """The radii of the new cuts: between those of the faired cuts, and closer at the root, where a fillet may be."""
    return first + 3e-4 + (LAST - first - 3e-4) * np.linspace(0, 1, CUTS) ** 1.5


def relative_sag(cuts: Sequence[Profile]) -> float:
    """Refuses facets that are too coarse to give a thickness."""
    sag = float(np.median([cut.noise / cut.thickness for cut in cuts]))
    if sag > COARSEST:
        raise InputError(
            f"is too coarse to give a thickness: its facets lie about {sag:.1%} of the thickness off the surface that"
            f" they represent; allowed: {COARSEST:.1%}. Export it as STEP or IGES, or to a tolerance of 0.00005 D"
        )
    return sag


def check_alike(shaft: Shaft, radii: Array) -> None:
    """Refuse blades that differ, since only one of them is modelled."""
    for r in radii if len(shaft.pieces) > 1 else ():
        pieces = pieces_at(shaft.cutter, float(r))
        blades = [piece for piece in pieces if not piece.outline.ring]
        if len(blades) != len(shaft.pieces) or not all(blade.closed for blade in blades):
            raise InputError(
                f"has blades that differ, or is cut short: {sum(blade.closed for blade in blades)} whole sections at"
                f" {r:.3f}R, and {len(shaft.pieces)} at 0.7R; allowed: equal blades, or a file of one blade"
            )
        first, noise = blades[0], max(blade.noise for blade in blades)
        forms = [Profile(blade.outline, first.angle).shape[0][BODY] for blade in blades]
        for name, spread, size in (
            ("thickness", np.median(np.sort(np.ptp(forms, axis=0))[-12:]), first.thickness),
            ("chord", np.ptp([blade.chord for blade in blades]), first.chord),
        ):
            if spread > UNLIKE * size + 8 * noise:
                raise InputError(
                    f"has blades that differ: at {r:.3f}R, by {spread / size:.1%} in {name};"
                    f" allowed: {UNLIKE:.0%}, or a file of one blade"
                )


def measure(
    blade: Blade, cuts: Sequence[Profile], faired: Sequence[Profile], spindle: tuple[float, float], sag: float
) -> Fit:
    """The blade has R = 1, and its spindle axis lies at θ and x of `spindle` among the cuts.

    It was made from the `faired` ones.
    """
    radii = np.array([cut.outline.r for cut in cuts])
    rows = []
    for cut in cuts:
        _, back, face, model_back, model_face = _ordinates(blade, cut, spindle, PLACES)
        rows.append((model_back - model_face - back + face) / cut.thickness)
    shown = {0, int(np.abs(rows).max(axis=1).argmax()), *(int(np.abs(radii - r).argmin()) for r in SHOWN)}
    overlays = []
    for i in sorted(shown):
        curves = (_numbers(curve / 2, 6) for curve in _ordinates(blade, cuts[i], spindle, STATIONS[1::2]))
        names = "along", "file_back", "file_face", "model_back", "model_face"
        overlays.append(Overlay(radius=round(float(radii[i]), 4), **dict(zip(names, curves, strict=True))))
    return Fit(
        radii=_numbers(radii, 4),
        stations=_numbers(PLACES, 2),
        deviations=tuple(_numbers(row, 5) for row in rows),
        overlays=tuple(overlays),
        sag=round(sag, 5),
        thin=_thin_places(blade, sorted([*cuts, *faired], key=lambda cut: cut.outline.r), spindle),
    )


def _thin_places(blade: Blade, cuts: Sequence[Profile], spindle: tuple[float, float]) -> tuple[Numbers, ...]:
    """Thin places that the fairing smoothed away, such as a groove or an anti-singing edge.

    Bending stress is proportional to 1/t².
    """
    cuts, rows = [cut for cut in cuts if cut.outline.r <= min(LAST_THIN, blade.tip)], []
    for cut in cuts:
        _, back, face, model_back, model_face = _ordinates(blade, cut, spindle, FINE)
        model = model_back - model_face
        slack = FITTED * cut.thickness + 4 * cut.noise + SLIDE * np.abs(np.gradient(model, FINE))
        rows.append(np.maximum(model / (back - face + slack), 1))
    ratios = np.array(rows)
    narrow = median_filter(ratios, NARROW, mode="nearest") - 1 < (ratios - 1) / 2
    found: dict[tuple[int, int], Numbers] = {}
    for i, j in zip(*np.nonzero(ratios > THINNER), strict=True):
        r, x, inside = cuts[i].outline.r, FINE[j], PLACES[0] <= FINE[j] <= PLACES[-1]
        place = _numbers(np.array([r, x, ratios[i, j] ** 2 * (NOTCH if narrow[i, j] and inside else 1)]), 3)
        key = round(r / PATCH), round(x / PATCH)
        found[key] = max(found.get(key, place), place, key=lambda one: one[2])
    return tuple(found.values())


def _ordinates(blade: Blade, cut: Profile, spindle: tuple[float, float], x: Array) -> tuple[Array, ...]:
    """At the model's x/c: the distance from its mid-chord, and the back and face of the file and of the model."""
    r = cut.outline.r
    cut, skew = Profile(cut.outline, float(blade.pitch_angle(r))), float(blade.skew(r))
    axial = spindle[1] - float(blade.rake(r) + blade.pitch(r) * skew / (2 * np.pi))
    s, h = cut.along(np.array([r * (spindle[0] + skew), axial]))
    along = (x - 0.5) * blade.chord(r)
    thickness, middle = cut.envelope((s + along - cut.nose) / cut.chord)
    return along, middle - h + thickness / 2, middle - h - thickness / 2, *blade.drawn_ordinates(r, x)


def _numbers(values: Array, digits: int) -> Numbers:
    return tuple((values.round(digits) + 0).tolist())
