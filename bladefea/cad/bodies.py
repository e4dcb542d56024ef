"""Separates the propeller from other bodies in a file: a nozzle, a rudder, a strut, a second propeller."""

from contextlib import suppress

import numpy as np

from bladefea._types import Mask
from bladefea.cad.findings import Hints
from bladefea.cad.shaft import ALIKE, Shaft, find_shaft
from bladefea.cad.surface import Surface
from bladefea.errors import InputError

MOST_BODIES = 12  # this many of the largest bodies are searched for a blade


def propeller_among(surface: Surface, hints: Hints) -> Mask | None:
    """The facets of the bodies that lie within the sweep of a propeller; None if no body alone shows one."""
    areas = np.bincount(surface.bodies, surface.areas)
    if len(areas) == 1:
        return None
    taken, found = np.zeros(len(surface.bodies), bool), list[tuple[Shaft, Mask]]()
    for body in np.argsort(-areas)[:MOST_BODIES]:
        if not taken[own := surface.bodies == body].any():
            with suppress(InputError):
                shaft = find_shaft(surface.part(own), hints)
                found.append((shaft, within := _within(surface, shaft, own)))
                taken |= within
    if len(found) > 1 and hints.shaft_point is None:
        places = " and ".join("({:z.4g}, {:z.4g}, {:z.4g})".format(*shaft.cutter.point) for shaft, _ in found[:2])
        raise InputError(
            f"holds a second propeller: there are two, near {places}; allowed: one, or geometry.shaft_point at the"
            " hub of the one that is meant"
        )
    point = np.array(hints.shaft_point or (0, 0, 0))
    return min(found, key=lambda one: np.linalg.norm(one[0].cutter.point - point))[1] if found else None


def _within(surface: Surface, shaft: Shaft, own: Mask) -> Mask:
    """The bodies that reach no further from the shaft than this one, and lie beside it along the shaft."""
    r, _, x = (values[surface.triangles] for values in shaft.cutter.place(surface.points))
    beside = (x.max(axis=1) >= x[own].min()) & (x.min(axis=1) <= x[own].max())
    beyond = r.max(axis=1) > 1 + ALIKE
    return np.isin(surface.bodies, np.setdiff1d(surface.bodies[beside], surface.bodies[beyond]))
