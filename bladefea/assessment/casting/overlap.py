"""Compares the solid model with the layered one, on a band of the blade where both are accurate."""

from collections.abc import Iterable

import numpy as np
from scipy.interpolate import LinearNDInterpolator

from bladefea.casting.blade import CastBlade
from bladefea.casting.solve import Solution
from bladefea.fe.adaptive.solve import Solution as Layered
from bladefea.results.casting import Overlap

AGREEMENT = 0.03  # if the two models differ by more, the solid cannot give a pass
CHORD = 0.1, 0.9  # x/c; nearer the edges, the solid's mesh has one coarse layer


def overlap(model: CastBlade, solid: Solution, layered: Layered, names: Iterable[str]) -> Overlap:
    """For each load case, the ratio of the two models' r.m.s. von Mises stresses over back and face."""
    skin, mesh, (inner, outer), names = solid.mesh.skin, layered.mesh, model.overlap, list(names)
    points, areas = skin.at_points(solid.mesh.points), np.linalg.norm(skin.areas, axis=2)
    (r, x), facing = model.place(points), model.facing(points, skin.areas / areas[..., None])
    own = skin.at_points(np.column_stack([solid.von_mises[name] for name in names]))
    theirs = np.column_stack([layered.responses[name].von_mises for name in names])
    squares = np.zeros((2, len(names)))
    for depth in (1, -1):
        at, nodes = (
            (r > inner) & (r < outer) & (x > CHORD[0]) & (x < CHORD[1]) & (depth * facing > 0),
            mesh.depth == depth,
        )
        there = LinearNDInterpolator(np.column_stack([mesh.r, mesh.x])[nodes], theirs[nodes])(r[at], x[at])
        squares += areas[at] @ np.array([own[at], there]) ** 2
    differences = dict(zip(names, (np.sqrt(squares[0] / squares[1]) - 1).tolist(), strict=True))
    return Overlap(inner=inner, outer=outer, differences=differences, worst=max(map(abs, differences.values())))
