"""gmsh's free 10-node tetrahedra in a CAD solid."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from bladefea._types import Array, Indices, Mask
from bladefea.cad import kernel
from bladefea.errors import AnalysisError
from bladefea.fe.element import Surface, quality, surface
from bladefea.fe.mesh.plain import EDGES, FACES

# A mesh can fail where two facets of a thin edge cross. Each try has a factor on the sizes, and gmsh's number for a
# way to mesh the faces: Frontal-Delaunay, Delaunay, or MeshAdapt, which is slow but copes with bad faces.
TRIES = (1.0, 6), (0.85, 5), (0.7, 6), (0.9, 1)
MOST_HANGS = 2  # how many tries may hang; each costs minutes
STEPS_PER_OCTAVE = 4
LEAST_QUALITY = 0.1  # of a curved cell; see `quality`
HALVINGS = 4  # of a side's bulge, before it is made straight


@dataclass(frozen=True, eq=False)
class Body:
    """A solid, and its position in the model."""

    shape: bytes  # OpenCASCADE's BREP text
    origin: Array  # of the model, in the shape's coordinates
    axes: Array  # (3, 3): the model's in rows, which may be a mirror image
    scale: float  # m per unit of the shape

    def placed(self, points: Array) -> Array:
        return (points - self.origin) @ self.axes.T * self.scale

    def drawn(self, points: Array) -> Array:
        """Convert points from the model's axes to those of the CAD file."""
        return points / self.scale @ self.axes + self.origin


@dataclass(frozen=True, eq=False)
class Sizes:
    """The element size in m: that of each seed near it, growing with the distance up to the largest."""

    seeds: Array
    sizes: Array
    largest: float
    growth: float

    def at(self, points: Array) -> Array:
        """The size as it is given to gmsh: a seed's size holds out to that same distance from it."""
        found = np.full(len(points), self.largest)
        for size in np.unique(self.steps):
            distance = KDTree(self.seeds[self.steps == size]).query(points)[0]
            found = np.minimum(found, size + self.growth * np.maximum(distance - size, 0))
        return found

    @cached_property
    def steps(self) -> Array:
        """The sizes, rounded so that the seeds fall into few groups."""
        return 2 ** (np.round(STEPS_PER_OCTAVE * np.log2(self.sizes)) / STEPS_PER_OCTAVE)


@dataclass(frozen=True, eq=False)
class FreeMesh:
    points: Array  # (nodes, 3), m
    cells: Indices  # (cells, 10)
    owners: Indices  # (facets, 2): for each facet of the solid's skin, its cell and its place among that cell's faces
    faces: Indices  # (facets,) the number of its CAD face
    normals: Array  # (facets, 3, 3): the face's own outward normal, at the middle of each side
    dents: Array  # (nodes,) how far a side's middle had to be left outside the true surface, over the side's length

    @cached_property
    def facets(self) -> Indices:
        """(facets, 6), with outward normals."""
        return self.cells[self.owners[:, :1], FACES[self.owners[:, 1]]]

    @cached_property
    def skin(self) -> Surface:
        return surface(self.points, self.facets)

    @cached_property
    def size(self) -> Array:
        """(nodes,) the mean length of the edges of the cells at each node."""
        lengths = np.linalg.norm(np.diff(self.points[self.cells[:, EDGES]], axis=2), axis=3).mean(axis=(1, 2))
        return np.bincount(self.cells.ravel(), np.repeat(lengths, 10)) / np.bincount(self.cells.ravel())


Wanted = Callable[[Array, Indices], Mask]  # which of the 4-node cells are kept


def free_mesh(body: Body, sizes: Sizes, wanted: Wanted | None = None) -> FreeMesh:
    """gmsh runs in a process of its own, with a time limit. Raises AnalysisError if every try fails."""
    failures, hangs = [], 0
    for factor, algorithm in TRIES:
        to_shape = factor / body.scale
        given = {"seeds": body.drawn(sizes.seeds), "sizes": sizes.steps * to_shape, "largest": sizes.largest * to_shape}
        try:
            made = kernel.run("tetrahedra", given | {"growth": sizes.growth, "algorithm": algorithm}, body.shape)
            return _second_order(body, made, wanted)
        except kernel.KernelError as error:
            failures.append(str(error))
            if (hangs := hangs + isinstance(error, kernel.KernelTimeoutError)) == MOST_HANGS:
                break
    raise AnalysisError(f"gmsh could not mesh the solid in {len(failures)} tries: {'; '.join(dict.fromkeys(failures))}")


def _keys(corners: Indices, count: int) -> Indices:
    return np.sort(corners, axis=-1) @ count ** np.arange(corners.shape[-1])


def _among(keys: Indices, wanted: Indices) -> tuple[Indices, Mask]:
    """The index of each wanted key, and whether it was found."""
    order = np.argsort(keys)
    place = order[np.minimum(np.searchsorted(keys, wanted, sorter=order), len(keys) - 1)]
    return place, keys[place] == wanted


def _second_order(body: Body, made: dict[str, Array], wanted: Wanted | None) -> FreeMesh:
    corners, count = body.placed(made["points"]), len(made["points"])
    cells, triangles = made["cells"].astype(int), made["triangles"].astype(int)
    cells = cells[wanted(corners, cells)] if wanted else cells
    a, b, c = (corners[cells[:, i]] - corners[cells[:, 0]] for i in (1, 2, 3))
    cells = np.where((np.cross(a, b) * c).sum(axis=1)[:, None] < 0, cells[:, [1, 0, 2, 3]], cells)
    edges, middles = np.unique(_keys(cells[:, EDGES], count), return_inverse=True)
    cells = np.hstack([cells, count + middles.reshape(-1, 6)])
    ends = corners[np.array(np.divmod(edges, count))]
    straight = np.vstack([corners, ends.mean(axis=0)])

    true = straight.copy()
    sides = np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2)
    for pairs, on in ((sides, made["middles"]), (made["lines"].astype(int), made["line_middles"])):
        edge, found = _among(edges, _keys(pairs, count))
        true[count + edge[found]] = body.placed(on[found])
    points = _untangled(straight, true, cells)
    bulges = (points - true) / np.r_[np.ones(count), np.linalg.norm(ends[0] - ends[1], axis=1)][:, None]

    place, kept = _among(_keys(cells[:, FACES[:, :3]], count).ravel(), _keys(triangles, count))
    owners, faces = np.column_stack(np.divmod(place[kept], 4)), made["faces"][kept].astype(int)
    facets = cells[owners[:, :1], FACES[owners[:, 1]]]
    own_middles = count + _among(edges, _keys(sides[kept], count))[0]
    order = (facets[:, 3:, None] == own_middles[:, None]).argmax(axis=2)
    normals = np.take_along_axis(made["normals"][kept], order[..., None], axis=1) @ body.axes.T
    a, b, c = corners[facets[:, :3].T]
    normals *= np.sign(np.bincount(faces, (np.cross(b - a, c - a) * normals.sum(axis=1)).sum(axis=1)))[
        faces, None, None
    ]
    dents = np.zeros(len(points))
    np.maximum.at(dents, facets[:, 3:], (bulges[facets[:, 3:]] * normals).sum(axis=2))
    used, cells = np.unique(cells, return_inverse=True)
    return FreeMesh(points[used], cells.reshape(-1, 10), owners, faces, normals, dents[used])


def _untangled(straight: Array, true: Array, cells: Indices) -> Array:
    """The true positions, except for mid-side nodes that would turn a cell inside out, as at a thin edge."""
    share, curved = np.ones((len(true), 1)), cells[(true != straight).any(axis=1)[cells].any(axis=1)]
    while True:
        points = straight + share * (true - straight)
        poor = np.unique(curved[~(quality(points, curved) > LEAST_QUALITY)])
        if not share[poor].any():
            return points
        share[poor] = np.where(share[poor] > 0.5**HALVINGS, share[poor] / 2, 0)
