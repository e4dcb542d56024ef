"""Finds which way is forward.

Half a turn about the spindle axis swaps back with face and nose with tail, so four features of the shape vote.
"""

from collections.abc import Sequence

import numpy as np

from bladefea.cad.profile import STATIONS, Profile

CAMBER, SKEW = "the convex side", "the skew"
# Each feature of the shape, and the least size at which it has a vote.
_LEAST = {CAMBER: 0.002, "the blunter edge": 0.08, "the thickest point": 0.02, SKEW: np.radians(3)}


def votes(sections: Sequence[Profile]) -> dict[str, int]:
    """1 where a feature shows that forward is towards greater x, and −1 otherwise. The sections are right-handed."""
    middle = [one for one in sections if 0.5 <= one.outline.r <= 0.9]
    camber, bluntness, thickest = np.median([_signs(one) for one in middle], axis=0)
    outer = max((one for one in sections if one.outline.r <= 0.96), key=lambda one: one.outline.r)
    sizes = camber, bluntness, thickest, outer.middle[0] - middle[0].middle[0]
    return {
        name: int(np.sign(size)) for (name, least), size in zip(_LEAST.items(), sizes, strict=True) if abs(size) > least
    }


def _signs(section: Profile) -> tuple[float, float, float]:
    thickness, middle = section.shape
    form = thickness / section.thickness
    nose, tail = np.interp([0.05, 0.95], STATIONS, form)
    crest = np.maximum(form - 0.9, 0) * np.gradient(STATIONS)
    camber = np.interp([0.1, 0.5, 0.9], STATIONS, middle) @ [-0.5, 1, -0.5] / section.chord  # clear of blunt edges
    return float(camber), nose - tail, 0.5 - float(crest @ STATIONS / crest.sum())


def elected(cast: dict[str, int]) -> int | None:
    """The camber decides, or else two other features.

    Only the skew may disagree, since a blade can have forward skew.
    """
    own = [vote for name, vote in cast.items() if name != SKEW]
    if not own or len(set(own)) > 1:
        return None
    support = sum(cast.values()) * own[0]
    return own[0] if support >= (1 if CAMBER in cast else 2) else None
