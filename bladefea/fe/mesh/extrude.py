"""From triangles to tetrahedra.

Each corner of the outline carries a column of nodes from face to back: any number of layers, or none on an edge
with no thickness. A triangle starts on the face and climbs to the back, one corner and one layer at a time, and each
step sweeps a tetrahedron. All triangles take their steps in one common order, so neighbours match.
"""

import numpy as np
from scipy.special import roots_sh_legendre

from bladefea._types import Array, Indices
from bladefea.blade.shape import NO_THICKNESS, Blade
from bladefea.fe.mesh.hub import depths_in_hub
from bladefea.fe.mesh.outline import Outline
from bladefea.fe.mesh.plain import EDGES
from bladefea.fe.mesh.plane import to_plane
from bladefea.fe.mesh.solid import Solid

NO_TIP_THICKNESS = 1e-7  # on the tip, which must stay open right up to a knife edge
GRADING = 1.5  # each of the fewest layers is this much thicker than the one nearer the surface
_MIRRORED = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]
_FACE_WITHOUT = np.array([2, 3, 1])  # the face opposite each of the first three corners


def layers_for(thickness: Array, outermost: Array, nesting: float) -> Indices:
    """The odd number of layers that makes the outermost ones about this thick."""
    return 3 + 2 * np.floor(np.log(thickness / 2 / outermost + 1e-9) / np.log(nesting)).astype(int)


def extrude(blade: Blade, outline: Outline, layers: Indices, fewest: int, nesting: float) -> Solid:
    """`layers` (face and back, corners) are given at the outline's corners."""
    corners = outline.corners
    back, face = blade.ordinates(outline.r, outline.x)
    thickness = back - face
    share = np.where((outline.x == 0) | (outline.x == 1), NO_THICKNESS, NO_TIP_THICKNESS * (outline.r == blade.tip))
    thickness[(share > 0) & (thickness <= share * blade.thickness(outline.r))] = 0
    _fill_noses(blade, outline, thickness)
    # A parabola through three thicknesses dips below zero at a cusp, unless the middle has a quarter of the ends' sum.
    thickness[corners:] = np.maximum(thickness[corners:], 0.3 * thickness[outline.edges].sum(axis=1))
    layers, column, depth = _levels(np.where(thickness[:corners] > 0, layers, 0), fewest, nesting)
    first = np.cumsum(layers + 1) - layers - 1
    in_root = np.minimum(outline.r, blade.fillet_reach)[column]
    tetrahedra, climber, last = _climb(outline.triangles[:, :3], layers, first, depth, column, in_root)
    if blade.fillet:
        depth = depths_in_hub(blade, outline.r[column], outline.x[column], depth)

    count = len(column)
    keys, middle = np.unique(np.sort(tetrahedra[:, EDGES], axis=2) @ [count, 1], return_inverse=True)
    ends = np.stack(np.divmod(keys, count), axis=1)
    a, b = column[ends].T
    across = corners + np.searchsorted(outline.edges @ [corners, 1], a * corners + b)
    # Weighting by thickness keeps an edge straight where the thickness varies linearly, as it does towards an edge.
    weights = thickness[column[ends]] + 1e-300
    depth = np.r_[depth, (depth[ends] * weights).sum(axis=1) / weights.sum(axis=1)]
    column = np.r_[column, np.where(a == b, a, across)]
    cells = np.hstack([tetrahedra, count + middle.reshape(-1, 6)])

    r, x = outline.r[column], outline.x[column]
    points = blade.place(r, x, ((back + face) / 2)[column] + depth * thickness[column] / 2)
    top = _FACE_WITHOUT[climber[last]]
    if blade.mirror < 0:
        cells, top = cells[:, _MIRRORED], np.array([0, 3, 2, 1])[top]
    bottom = np.r_[0, last[:-1] + 1]
    return Solid(
        points=points,
        cells=cells,
        r=r,
        x=x,
        plane=to_plane(blade, outline.r, outline.x)[column],
        depth=depth,
        thickness=thickness[column],
        column=column,
        size=np.r_[outline.size, outline.size[outline.edges].mean(axis=1)][column],
        judged=r >= blade.judged,
        clamped=r == blade.root,
        back_faces=np.column_stack([last, top]),
        face_faces=np.column_stack([bottom, 0 * bottom]),
        layers=(int(layers[layers > 0].min()), int(layers.max())),
    )


def _levels(of_sides: Indices, fewest: int, nesting: float) -> tuple[Indices, Indices, Array]:
    """Each column's layers, and each level's column and depth. A side has its half of a column of that many layers.

    Beyond the `fewest`, layers come from splitting the outermost ones, each time `nesting` times nearer the surface. So
    neighbouring columns share their inner levels; staggered ones would join into needles with very obtuse angles.
    """
    of_face, of_back = of_sides
    layers = (of_face + 1) // 2 + of_back // 2
    column, level = np.nonzero(np.arange(layers.max() + 1) <= layers[:, None])
    on_face = 2 * level < of_face[column]
    own = np.where(on_face, of_face[column], of_back[column])
    from_middle, half = own / 2 - np.where(on_face, level, layers[column] - level), np.maximum(own, 1) / 2
    even = (GRADING ** (half - from_middle) - 1) / (GRADING**half - 1)
    nested = nesting**-from_middle * (from_middle < half)
    return layers, column, np.where(on_face, -1, np.sign(from_middle)) * (1 - np.where(own > fewest, nested, even))


def _fill_noses(blade: Blade, outline: Outline, thickness: Array) -> None:
    """Raises, in place, the middle of each side that leaves a closed edge, so that the parabola holds the true area.

    Through a round nose's own points it would lack 4 % of the first row, and an edge's peak could be over 1 % too low.
    """
    side = np.flatnonzero((thickness[outline.edges] == 0).sum(axis=1) == 1)
    ends = np.take_along_axis(outline.edges[side], thickness[outline.edges[side]].argsort(axis=1), axis=1)
    nodes, middle = np.column_stack([ends, outline.corners + side]), outline.corners + side
    root, weights = roots_sh_legendre(4)  # in the square root of the distance, where a nose is smooth
    s = root**2
    parabola = np.array([(1 - s) * (1 - 2 * s), s * (2 * s - 1), 4 * s * (1 - s)])
    r, x = np.clip(outline.r[nodes] @ parabola, blade.root, blade.tip), np.clip(outline.x[nodes] @ parabola, 0, 1)
    mean = np.subtract(*blade.ordinates(r.ravel(), x.ravel())).reshape(r.shape) @ (2 * root * weights)
    thickness[middle] = np.maximum(thickness[middle], (6 * mean - thickness[ends[:, 1]]) / 4)  # Simpson's rule


def _climb(
    triangles: Indices, layers: Indices, first: Indices, depth: Array, column: Indices, r: Array
) -> tuple[Indices, Indices, Indices]:
    """The tetrahedra, the corner of its triangle that each one lifts, and the last tetrahedron of each triangle.

    Of two equal steps, that with the lesser `r` is taken nearer the surface, for short diagonals where a root widens.
    """
    steps = layers[triangles].ravel()
    triangle, corner = np.divmod(np.repeat(np.arange(steps.size), steps), 3)
    lower = first[triangles[triangle, corner]] + np.arange(steps.sum()) - np.repeat(np.cumsum(steps) - steps, steps)
    middle = np.round(depth[lower] + depth[lower + 1], 9)
    order = np.lexsort((column[lower], -np.sign(middle) * r[lower], middle, triangle))
    corner, lower = corner[order], lower[order]

    last = np.cumsum(steps.reshape(-1, 3).sum(axis=1)) - 1
    lifts = np.eye(3, dtype=np.int64)[corner]
    climbed = np.cumsum(lifts, axis=0) - lifts
    climbed -= climbed[np.r_[0, last[:-1] + 1]][triangle]
    return np.column_stack([first[triangles[triangle]] + climbed, lower + 1]), corner, last
