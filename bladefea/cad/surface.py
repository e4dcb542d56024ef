"""Facets joined at their shared corners: which are neighbours, where the creases are, and how coarse they are."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from bladefea._types import Array, Indices, Mask
from bladefea.errors import InputError

CREASE = np.radians(40)  # the angle between neighbouring facets; a smaller one is taken for a smooth surface
GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly over 0 to 1, and coincide with no pattern
COPLANAR = 2e-3  # radians between neighbouring facets of one flat, whose coordinates are rounded
FLAT = 1e-5  # of the extent: how far a flat's points may lie off its plane
NO_AREA = 1e-15  # of the extent squared, which is round-off
WELD_BITS = 21  # corners that agree to this many bits of the surface's extent are merged


def groups(count: int, pairs: Indices) -> Indices:
    """A label for each of `count` things, shared by those that the (n, 2) pairs link."""
    links = coo_array((np.ones(len(pairs), bool), tuple(pairs.T.astype(np.int32))), shape=(count, count))
    return connected_components(links, directed=False)[1]


class Surface:
    """A surface of facets. It may be open or in loose pieces, and its facets may face either way."""

    def __init__(self, corners: Array, solids: Indices | None = None) -> None:
        """`solids` numbers each facet's solid from 0, where the file has solids; -1 is none."""
        flat = corners.reshape(-1, 3)
        low = flat.min(axis=0)
        self.extent = float((flat.max(axis=0) - low).max())
        key = np.zeros(len(flat), np.int64)
        for column, start in zip(flat.T, low, strict=True):
            key = key << WELD_BITS | ((column - start) * ((2**WELD_BITS - 1) / (self.extent or 1))).astype(np.int64)
        _, first, triangles = np.unique(key, return_index=True, return_inverse=True)
        self.points, triangles = flat[first], triangles.reshape(-1, 3)
        a, b, c = (self.points[corner] for corner in triangles.T)
        normals = np.cross(b - a, c - a)
        doubled = np.linalg.norm(normals, axis=1)
        real = doubled > NO_AREA * self.extent**2
        if not real.any():
            raise InputError("holds no facets with any area")
        self.triangles, self.areas, self.normals = (
            triangles[real],
            doubled[real] / 2,
            normals[real] / doubled[real, None],
        )
        self.solids = np.full(real.sum(), -1) if solids is None else solids[real]

        starts, ends = self.triangles.ravel(), self.triangles[:, [1, 2, 0]].ravel()
        edge = np.minimum(starts, ends) * len(self.points) + np.maximum(starts, ends)
        order = np.lexsort([np.repeat(self.solids, 3), edge])  # where solids touch, each keeps its own neighbours
        twin = np.flatnonzero(np.diff(edge[order]) == 0)
        one, other = order[twin], order[twin + 1]
        alone = np.ones(len(edge), bool)
        alone[one] = alone[other] = False
        self._open = np.column_stack([starts[alone], ends[alone]])
        self._shared, self._neighbours = np.column_stack([starts[one], ends[one]]), np.column_stack([one, other]) // 3
        cosine = np.einsum("ij,ij->i", self.normals[one // 3], self.normals[other // 3])
        self._turn = np.arccos(np.clip(np.where(starts[one] == starts[other], -cosine, cosine), -1, 1))

    @cached_property
    def sag(self) -> Array:
        """How far each facet may lie off the smooth surface that it represents.

        A chord of length h that turns by α to the next lies h α / 8 off its arc. The narrower of two facets gives h, so
        that a flat beside a rounded edge counts as flat.
        """
        across = 2 * self.areas[self._neighbours].min(axis=1) / self._lengths(self._shared)
        sag = np.zeros(len(self.triangles))
        for facets in self._neighbours.T:
            np.maximum.at(sag, facets, np.where(self._turn < CREASE, across * self._turn / 8, 0))
        return sag

    def part(self, facets: Mask) -> "Surface":
        return self if facets.all() else Surface(self.points[self.triangles[facets]], self.solids[facets])

    @cached_property
    def bodies(self) -> Indices:
        """A label for each facet: that of its solid, or else that of the facets to which it is connected."""
        joined = groups(len(self.points), np.vstack([self.triangles[:, :2], self.triangles[:, 1:]]))
        labels = np.where(self.solids < 0, joined[self.triangles[:, 0]], -1 - self.solids)
        return np.unique(labels, return_inverse=True)[1]

    @cached_property
    def flat_patches(self) -> Indices:
        """A label for each facet, shared by neighbours in one plane."""
        coplanar = np.minimum(self._turn, np.pi - self._turn) < COPLANAR
        alike = np.diff(self.solids[self._neighbours])[:, 0] == 0
        return groups(len(self.triangles), self._neighbours[coplanar & alike])

    def flats(self, most: int) -> Iterator[Indices]:
        """The facets of the largest flat faces."""
        for label in np.argsort(-np.bincount(self.flat_patches, self.areas))[:most]:
            facets = np.flatnonzero(self.flat_patches == label)
            heights = self.points[self.triangles[facets]] @ self.normals[facets[self.areas[facets].argmax()]]
            if np.ptp(heights) < FLAT * self.extent:
                yield facets

    def borders(self, facets: Indices) -> Iterator[Array]:
        """The points of each loop that bounds these facets."""
        sides = np.sort(self.triangles[facets][:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
        edges, count = np.unique(sides, axis=0, return_counts=True)
        loop = groups(len(self.points), edges := edges[count == 1])[edges[:, 0]]
        return (self.points[np.unique(edges[loop == label])] for label in np.unique(loop))

    def principal_axes(self) -> tuple[Array, Array]:
        """The centroid of the area, and its three principal axes in rows."""
        share, corners = self.areas / self.areas.sum(), [self.points[corner] for corner in self.triangles.T]
        centroid = share @ sum(corners) / 3
        arms = [corner - centroid for corner in corners]
        moment = sum((arm.T * share) @ arm for arm in (*arms, arms[0] + arms[1] + arms[2]))  # exact for triangles
        return centroid, np.linalg.eigh(moment)[1].T

    def patches(self, most: int) -> Iterator[Array]:
        """The points of nearly flat patches beside the creases, such as a root's cap or a strip of a hub.

        A patch is bounded by the normal that it starts from, since slivers can bridge any crease.
        """
        creased = self._turn >= CREASE
        seeds = self._neighbours[creased].ravel()
        reach = np.cumsum(np.repeat(self._lengths(self._shared[creased]), 2))
        pairs, taken = self._neighbours[~creased], np.zeros(len(self.triangles), bool)
        for seed in seeds[np.searchsorted(reach, reach[-1:] * (np.arange(most) * GOLDEN % 1))] if len(seeds) else ():
            if not taken[seed]:
                like = np.abs(self.normals @ self.normals[seed]) > np.cos(CREASE / 2)
                label = groups(len(like), pairs[like[pairs[:, 0]] & like[pairs[:, 1]]])
                taken |= (patch := label == label[seed])
                yield self.points[np.unique(self.triangles[patch])]

    def rims(self, most: int) -> Iterator[Array]:
        """The points of the longest creases, and of the longest open borders."""
        for edges in (self._shared[self._turn >= CREASE], self._open):
            line = groups(len(self.points), edges)[edges[:, 0]]
            lengths = np.bincount(line, self._lengths(edges))
            for label in np.argsort(-lengths)[: min(most, np.count_nonzero(lengths))]:
                yield self.points[np.unique(edges[line == label])]

    def _lengths(self, edges: Indices) -> Array:
        return np.linalg.norm(self.points[edges[:, 0]] - self.points[edges[:, 1]], axis=1)
