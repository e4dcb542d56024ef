"""Mesh lines in the hub. They run straight on under the blade, where its stress goes.

If they spread as the hub widens, the finest cells would lie in its shoulders, which carry almost no load.
"""

import numpy as np

from bladefea._types import Array
from bladefea.blade.shape import Blade

NECK = 0.2  # fillet radii above the hub, where the lines leave the fillet's curve
SPREAD = 0.25  # of a shoulder's width: how deep under the neck's surface the lines lie that spread over it


def depths_in_hub(blade: Blade, r: Array, x: Array, depth: Array) -> Array:
    wide, narrow = (np.subtract(*blade.ordinates(at, x)) + 1e-12 for at in (r, _at_neck(blade, r)))
    return _drawn_in(depth, narrow / wide)


def stations_in_hub(blade: Blade, r: Array, x: Array) -> Array:
    wide, narrow = (blade.along(at, 1) - blade.along(at, 0) for at in (r, _at_neck(blade, r)))
    return np.where(narrow < wide, (1 + _drawn_in(2 * x - 1, narrow / wide)) / 2, x)


def _at_neck(blade: Blade, r: Array) -> Array:
    return np.maximum(r, blade.hub + NECK * blade.fillet_radius / blade.radius)


def _drawn_in(place: Array, neck: Array) -> Array:
    """Places from −1 to 1 across the neck, as places across the hub, of which the neck is this share."""
    neck = np.minimum(neck, 1)
    shoulder, below = 1 - neck + 1e-12, (1 - np.abs(place)) * neck
    passed = np.expm1(-below / (SPREAD * shoulder)) / np.expm1(-neck / (SPREAD * shoulder))
    return np.where(neck < 1, np.sign(place) * (1 - below - shoulder * passed), place)
