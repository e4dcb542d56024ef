"""Follows one blade from cut to cut: in to the hub, and out to the tip."""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Array
from bladefea.blade.shape import SHORTEST_TIP
from bladefea.cad.cuts import Cutter, Outline
from bladefea.cad.profile import Profile, profile_of
from bladefea.cad.shaft import CRUMB, REFERENCE, STUBBY, Shaft
from bladefea.errors import InputError

CUTS, ROOT_CUTS = 90, 40  # over the whole blade, and as many more where a fillet may be
FILLET_CUTS = 50
ROOT_ZONE = 0.25  # r/R
LAST_CUT = 0.9994  # r/R
STEP = 0.02  # r/R between the cuts on the way in to the hub
ON_HUB = 0.02  # the share of an outline that may lie along the hub, as a stray facet does
CLEAR = 2e-4  # r/R outside the hub, at which a cut is clear of the hub's facets
GRAZING = 0.005  # r/R from the root or the tip, within which a cut may fall apart
WIDEST_HUB = 0.5  # r/R


@dataclass(frozen=True, eq=False)
class Root:
    free: float  # r/R of the innermost cut that is free of the hub and the root's cap
    hub: float | None  # r/R of the hub at its widest under the root, if the file has one
    taper: float = 0.0  # by how much it is narrower elsewhere under the root


def nearest(outlines: list[Outline], to: Outline) -> Outline | None:
    """The piece of a cut that continues an outline of a nearby cut."""
    whole = [one.near(to.centre[0]) for one in outlines if one.lengths.sum() > CRUMB * outlines[0].lengths.sum()]
    return min(whole, key=lambda one: np.linalg.norm((one.centre - to.centre) * [to.r, 1]), default=None)


def _section(cutter: Cutter, r: float, beside: Profile) -> Profile | None:
    """The blade's section at r/R, if the cut has a whole one."""
    outline = nearest(cutter.cut(r), beside.outline)
    if outline is None or outline.ring or (r < REFERENCE and outline.mean(outline.on_hub) > ON_HUB):
        return None
    if np.linalg.norm((outline.centre - beside.outline.centre) * [r, 1]) > beside.chord / 2:
        return None  # another blade's
    # Where a section is hardly longer than it is thick, its own nose-tail line means little.
    profile = Profile(outline, beside.angle)
    profile = profile_of(outline) if profile.thickness < STUBBY * profile.chord else profile
    return profile if profile.closed else None


def find_root(shaft: Shaft) -> Root:
    """Go inward until the cut joins a ring, opens, ends, or meets facets that lie along the cylinder."""
    cutter, last = shaft.cutter, shaft.pieces[0]
    foot = shaft.foot
    least = max(2 * STEP, foot.top.radius / cutter.radius + STEP if foot and foot.top else 0)
    while last.outline.r > least and (inner := _section(cutter, last.outline.r - STEP, last)):
        last = inner
    inside = last.outline.r - STEP
    for _ in range(9):
        r = (inside + last.outline.r) / 2
        inside, last = (inside, inner) if (inner := _section(cutter, r, last)) else (r, last)
    free, x = last.outline.r, last.outline.ends[..., 1]
    rings = np.array([cutter.ring_radius(at) for at in np.linspace(x.min(), x.max(), 9)])
    hub = float(rings.max())
    if foot:  # a flat top is no hub, but the blade begins where it is free of it
        hub = max(hub, foot.top.radius / cutter.radius if foot.top else free - CLEAR)
    resumes = any(_section(cutter, free - gap, last) for gap in (STEP, 2 * STEP, 4 * STEP) if free - gap > hub)
    if resumes or free > WIDEST_HUB + 5 * STEP > hub:
        raise InputError(_hole(free))
    if max(free, hub) > WIDEST_HUB + 5e-4:
        raise InputError(f"has a hub of {max(free, hub):.3f} D; allowed: at most {WIDEST_HUB} D")
    if hub < free - STEP:
        return Root(free, None)
    return Root(max(free, hub + CLEAR), hub, hub - float(rings[rings > 0].min(initial=hub)))


def _hole(r: float) -> str:
    return (
        f"gives no whole section at {r:.3f}R: the blade has a hole or a missing face there, or is joined to something,"
        " or the file is cut short; allowed: a free blade with both back and face"
    )


def cut_radii(free: float) -> Array:
    """Radii that are evenly spaced in √(1 − r/R), which suits a round tip, and closer at the root."""
    whole = 1 - np.linspace(np.sqrt(1 - free), np.sqrt(1 - LAST_CUT), CUTS) ** 2
    root = free + ROOT_ZONE * np.linspace(0, 1, ROOT_CUTS) ** 2
    return np.r_[root + 1e-4, whole[whole > root[-1] + 0.002]]


def fillet_radii(radii: Array, end: float) -> Array:
    """Further radii between these, so that a fillet up to r/R = `end` has about FILLET_CUTS, and some past its end."""
    inner = radii[: int(np.searchsorted(radii, end + (end - radii[0]))) + 1]
    parts = np.maximum(np.round(FILLET_CUTS * np.diff(inner) / (end - radii[0])), 1).astype(int)
    return np.delete(np.interp(np.arange(parts.sum()), np.r_[0, parts.cumsum()], inner), parts.cumsum() - parts)


def follow(shaft: Shaft, radii: Array) -> list[Profile]:
    """The sections at rising radii. They may stop short near the tip, where a cut falls apart."""
    sides: list[list[Profile]] = []
    for way in (radii[radii < REFERENCE][::-1], radii[radii >= REFERENCE]):
        found = [shaft.pieces[0]]
        for r in way:
            if section := _section(shaft.cutter, float(r), found[-1]):
                found.append(section)
            elif r > SHORTEST_TIP + GRAZING:
                break
            elif r > radii[0] + GRAZING:  # further in, the cut may graze the hub's facets
                raise InputError(_hole(r))
        sides.append(found[1:])
    sections = sides[0][::-1] + sides[1]
    if sum(one.hollow for one in sections) > len(sections) / 10:
        raise InputError("has a hollow blade, or several blades in one place; allowed: solid blades")
    return sections
