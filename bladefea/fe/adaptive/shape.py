"""The stress that a mesh may miss because its skin does not lie on the true surface.

An error estimate sees only the shape that the mesh represents. So the true surface is sampled on lines along the radius
and along the chord, more closely than the table describes it. Within one element, the skin can follow such a line no
better than a polynomial does. What is left over may raise the stress in three ways:

- A hollow of depth d and curvature κ is a notch, with Inglis's factor 1 + 2√(dκ). For a wavy surface that is exact.
- Where the metal is thinner than the mesh, its bending stress is greater, as 1/t².
- Where the middle surface lies e off the mesh's, as at a knuckle, a radial pull bends it, by the factor 1 + 6e/t.
"""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Array, Indices
from bladefea.blade.shape import Blade
from bladefea.fe.mesh.solid import Solid

PARTS = 4  # samples from one row or station of the table to the next, at least
WIDEST, CLOSEST = 1 / 120, 1 / 960  # steps between samples, as shares of the whole line
NO_THICKNESS = 0.002  # of the section's greatest


@dataclass(frozen=True, eq=False)
class Lines:
    """Lines of the true surface that run one way. Their arrays are (sides, lines, samples, ...)."""

    points: Array
    normals: Array  # (2, ...): outward from the side; and on an edge, outward in the blade's own surface
    length: Array  # from the first sample
    bend: Array  # the second derivative of the points by that length
    thickness: Array
    taper: Array  # the slope of the thickness across the line; infinite where no pull runs along the line


class TrueSurface:
    """The judged part of a blade as drawn. An added fillet hides nothing, since the mesh follows its radius."""

    def __init__(self, blade: Blade) -> None:
        rows = blade.sections.rows
        radii = np.interp([row.radius for row in rows], [blade.judged, blade.tip], [0, 1])
        angles = np.arccos(1 - 2 * np.concatenate([row.stations for row in rows])) / np.pi
        self._r = r = blade.judged + (blade.tip - blade.judged) * _samples(radii)
        self._x = x = (1 - np.cos(np.pi * _samples(angles))) / 2
        (back, face), along_chord = blade.drawn_ordinates(r[:, None], x), (x - 0.5) * blade.chord(r)[:, None]
        points = np.array([blade.wrapped(r[:, None], along_chord, height) for height in (back, face)])
        outward, aft = np.gradient(points, axis=(1, 2))
        normals, middle = np.zeros((2, *points.shape)), aft.mean(axis=0)
        normals[0] = _unit(np.cross(aft, outward)) * blade.mirror * np.array([1, -1])[:, None, None, None]
        for edge, way in ((0, -1), (-1, 1)):
            along = _unit(outward[:, :, edge])
            normals[1, :, :, edge] = way * _unit(np.cross(along, np.cross(middle[:, edge], along)))
        thickness = np.broadcast_to(back - face + NO_THICKNESS * blade.thickness(r)[:, None], points.shape[:-1])
        taper = np.abs(np.gradient(thickness, axis=2) / np.gradient(along_chord, axis=1))
        radial = points.swapaxes(1, 2), normals.swapaxes(2, 3), thickness.swapaxes(1, 2), taper.swapaxes(1, 2)
        self._radial, self._chordwise = _lines(*radial), _lines(points, normals[:1], thickness, taper + np.inf)

    def missed(self, mesh: Solid) -> Array:
        """(2, nodes): the share by which the true stress may exceed that of quadratic cells, and of cubic ones."""
        facets = mesh.facets("back")
        rows, stations = _spans(self._r, mesh.r[facets]), _spans(self._x, mesh.x[facets])
        found = np.maximum(_missed(self._radial, stations, rows), _missed(self._chordwise, rows, stations))
        in_columns = np.zeros((mesh.column.max() + 1, 2))
        np.maximum.at(in_columns, mesh.column[facets], found.T[:, None])
        return in_columns[mesh.column].T


def _samples(knots: Array) -> Array:
    """Samples from 0 to 1, which include the knots."""
    knots = np.unique(np.round(np.r_[0, knots, 1] / CLOSEST)) * CLOSEST
    gaps = np.diff(knots)
    parts = np.maximum(np.ceil(gaps / WIDEST), np.minimum(PARTS, np.round(gaps / CLOSEST))).astype(int)
    return np.interp(np.arange(parts.sum() + 1), np.r_[0, parts.cumsum()], knots)


def _unit(vectors: Array) -> Array:
    return vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-300)


def _lines(points: Array, normals: Array, thickness: Array, taper: Array) -> Lines:
    steps = np.diff(points, axis=2)
    lengths = np.linalg.norm(steps, axis=-1, keepdims=True)
    bend = np.diff(steps / lengths, axis=2) * 2 / (lengths[:, :, 1:] + lengths[:, :, :-1])
    length = np.pad(lengths[..., 0].cumsum(axis=2), [(0, 0), (0, 0), (1, 0)])
    return Lines(points, normals, length, np.pad(bend, [(0, 0), (0, 0), (1, 1), (0, 0)]), thickness, taper)


def _spans(samples: Array, values: Array) -> Indices:
    """(2, triangles): the samples nearest to the least and the greatest of each triangle's values."""
    ends = np.array([values.min(axis=1), values.max(axis=1)])
    return np.rint(np.interp(ends, samples, np.arange(len(samples)))).astype(int)


def _ranges(spans: Indices) -> tuple[Indices, Indices, Indices]:
    """All the numbers in these spans, one span after another; the span of each; and where each span starts."""
    counts = spans[1] - spans[0] + 1
    starts, owner = np.cumsum(counts) - counts, np.repeat(np.arange(len(counts)), counts)
    return np.arange(counts.sum()) - starts[owner] + spans[0, owner], owner, starts


def _missed(lines: Lines, across: Indices, along: Indices) -> Array:
    """(2, triangles), from each piece of a line that crosses a triangle. One with too few samples hides nothing."""
    found, wide = np.zeros((2, along.shape[1])), np.flatnonzero(along[1] - along[0] >= PARTS)
    if not len(wide):
        return found
    line, triangle, first_piece = _ranges(across[:, wide])
    ends = along[:, wide[triangle]]
    sample, piece, starts = _ranges(ends)
    at, last = (slice(None), line[piece], sample), np.r_[starts[1:], len(piece)] - 1

    def greatest(values: Array) -> Array:
        return np.maximum.reduceat(values, starts, axis=-1)

    length, thickness, normals = lines.length[at], lines.thickness[at], lines.normals[:, *at]
    span = (length[:, last] - length[:, starts])[:, piece]
    s = (length - length[:, starts[piece]]) / span
    weights = np.gradient(lines.length, axis=2)[at]
    # The mesh has its nodes on an edge, and a nose is fuller than any polynomial. So there only a hollow counts.
    on_edge = ((ends[0] == 0) | (ends[1] == lines.length.shape[2] - 1))[piece]
    straight = np.where(on_edge, (1 - s) * thickness[:, starts[piece]] + s * thickness[:, last[piece]], np.inf)

    # A wave in a thin edge bends the thicker metal beside it too, for about a quarter of its length.
    bending = thickness + lines.taper[at] * span / 4

    # Least squares, by polynomials that are orthogonal on each piece (Stieltjes's recurrence).
    def mean(values: Array) -> Array:
        return np.add.reduceat(weights * values, starts, axis=-1).take(piece, axis=-1)

    left = np.concatenate([np.moveaxis(lines.points[at], -1, 0), thickness[None]])
    normals, true_bend = np.moveaxis(normals, -1, 1), np.moveaxis(lines.bend[at], -1, 0)
    bend, hollow = true_bend.copy(), (normals * true_bend).sum(axis=1)
    term, before, size_before = np.zeros((3, *s.shape)), np.zeros((3, *s.shape)), np.ones_like(s)
    term[0] = 1  # a polynomial, and its first and second derivatives
    for degree in range(4):
        size = mean(term[0] ** 2)
        share = mean(left * term[0]) / size
        left -= share * term[0]
        bend -= share[:3] * term[2] / span**2
        if degree >= 2:
            depth = greatest(np.abs((normals * left[:3]).sum(axis=1)))
            curvature = greatest(np.minimum(hollow, (normals * bend).sum(axis=1)).clip(0))
            # No hollow is deeper than its arc across the piece. Any more comes of a bulge, as at a nose.
            depth = np.minimum(depth, curvature * span[:, starts] ** 2 / 8)
            thinner = greatest(np.minimum(thickness - left[3], straight) / thickness).clip(1)
            eccentric = greatest(np.abs(np.subtract(*(normals[0] * left[:3]).sum(axis=0))) / 2 / bending)
            factor = (1 + 2 * np.sqrt(depth * curvature).max(axis=0) + 6 * eccentric) * thinner**2
            found[degree - 2, wide] = np.maximum.reduceat(factor.max(axis=0), first_piece) - 1
        after = (s - mean(s * term[0] ** 2) / size) * term - size / size_before * before
        after[1:] += np.array([1, 2])[:, None, None] * term[:2]
        term, before, size_before = after, term, size
    return found
