"""Fits a section to the sizes on its drawing: its edges, and the place of its greatest thickness.

From each edge to the crest, the thickness is t_e + (t_max − t_e) f, as in the Wageningen B series. f is the section's
own curve, from 0 to 1. A round edge is a circle, and t_e is then the least at which the flanks touch that circle.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bladefea._types import Array
from bladefea.blade.forms import greatest_thickness
from bladefea.blade.interpolation import STATIONS, resampled
from bladefea.blade.sections import FIGURES, Section

SAME_PLACE = 0.005  # of the chord
ROUND = 0.1  # of an edge's thickness: a tail that closes in a larger circle than this stays round
NARROW = 3.0  # the chord that a closed tip is taken to have, over its thickness
ARC = 1 - np.cos(np.radians([15, 30, 45, 60]))  # distances from an edge, over its radius


@dataclass(frozen=True)
class Edge:
    """A round edge's thickness is the diameter of its circle. Any other edge's is measured at the chord's end."""

    thickness: float
    is_round: bool


def stated_edges(row: Section) -> tuple[Edge | None, Edge | None]:
    """The edges that a section states. Where a radius and a thickness disagree, the thinner edge is used."""

    def edge(radius: float | None, thickness: float | None, is_round: bool) -> Edge | None:
        stated = [value for value in (radius and 2 * radius, thickness) if value is not None]
        return Edge(min(stated), is_round or radius is not None) if stated else None

    return edge(row.nose_radius, row.leading_thickness, True), edge(row.tail_radius, row.trailing_thickness, False)


def measured_edges(chord: float, thickness: Array) -> tuple[Edge, Edge]:
    """The edges of a section whose thickness is given at STATIONS.

    The circle of a closed edge is the largest that fits in it.
    """

    def edge(values: Array) -> Edge:
        if values[0] > 1e-4 * values.max():
            return Edge(float(values[0]), False)
        distance = chord * STATIONS[1:]
        return Edge(float((distance + values[1:] ** 2 / (4 * distance)).min()), True)

    return edge(thickness), edge(thickness[::-1])


def own_edges(row: Section) -> tuple[Edge, Edge]:
    """The edges that a section's ordinates show."""
    most = greatest_thickness(row)
    if not most:
        return Edge(0.0, False), Edge(0.0, False)
    return measured_edges(row.chord or NARROW * most, most * resampled(row, STATIONS)[0])


def crest(row: Section) -> float:
    """The x/c of the greatest thickness. If the section is parallel there, it is the middle of that stretch."""
    thickness = np.subtract(row.back, row.face)
    places = np.array(row.stations)[thickness >= (1 - 1e-9) * thickness.max()]
    return float(places[0] + places[-1]) / 2


def bent(rows: Sequence[Section]) -> Iterator[Section]:
    """The sections fitted to their stated sizes, which are then removed from them.

    A narrow tip is bent as if it had a quarter of the chord before it, which keeps the edges' shape on the way there.
    """
    for before, row in zip((rows[0], *rows), rows, strict=False):
        if row.chord < before.chord / 4:
            place = before.thickest and before.thickest / 4
            yield replace(_bent(replace(row, chord=before.chord / 4, thickest=place)), chord=row.chord)
        else:
            yield _bent(row)


def _bent(row: Section) -> Section:
    bare, most, edges = without_figures(row), greatest_thickness(row), stated_edges(row)
    given = np.clip(crest(row), 0.05, 0.95)
    place = np.clip(row.thickest / row.chord, 0.05, 0.95) if row.thickest else given
    if not most or (not any(edges) and abs(place - given) < SAME_PLACE):
        return bare
    # The chord is stretched by the one projective map that holds its ends and moves the crest.
    stretch = place * (1 - given) / (given * (1 - place))
    thickness = resampled(row, STATIONS / (STATIONS + stretch * (1 - STATIONS)))[0]
    thickness = _with_edges(row.chord, most * thickness / thickness.max(), place, edges)
    return with_shape(bare, STATIONS, most * resampled(row, STATIONS)[1], thickness)


def keeping_edges(row: Section, factor: float) -> Array:
    """The factor on the thickness at each station that is `factor` at the crest, and leaves both edges as they are."""
    most = greatest_thickness(row)
    if not most:
        return np.ones(len(row.stations))
    chord, given = row.chord or NARROW * most, most * resampled(row, STATIONS)[0]
    edges, place = measured_edges(chord, given), float(np.clip(crest(row), 0.05, 0.95))
    new, old = (_with_edges(chord, each * given, place, edges) for each in (factor, 1))
    ratios = np.interp(row.stations, STATIONS[old > 0], new[old > 0] / old[old > 0])
    return ratios * factor * most / (ratios * np.subtract(row.back, row.face)).max()


def _with_edges(chord: float, thickness: Array, place: float, edges: Sequence[Edge | None]) -> Array:
    """A thickness at STATIONS, whose crest is at x/c = `place`."""
    most = thickness.max()
    shape, reach = thickness / most, chord / most
    for edge, way, length in zip(edges, (1, -1), (place, 1 - place), strict=True):
        if edge:
            flank, scaled = shape[::way][length > STATIONS], replace(edge, thickness=min(edge.thickness / most, 1))
            shape[::way][: len(flank)] = _flank(reach * STATIONS[: len(flank)], flank, reach * length, scaled)
    return most * shape / shape.max()


def _flank(distance: Array, thickness: Array, length: float, edge: Edge) -> Array:
    """The thickness from an edge to the crest, `length` away. All lengths are over the greatest thickness."""
    ahead = (1 - distance / length) ** 2
    rise = (thickness - thickness[0]) / (1 - thickness[0]) if thickness[0] < 0.99 else 1 - ahead
    own = rise[1] ** 2 / (4 * distance[1])  # the diameter of the curve's own end
    if not edge.is_round and (thickness[0] > ROUND * edge.thickness or own < ROUND * edge.thickness):
        return edge.thickness + (1 - edge.thickness) * rise
    if own > edge.thickness:
        rise *= np.sqrt(1 - (1 - edge.thickness / own) * ahead * own / (distance + own))
    circle = 2 * np.sqrt(np.maximum(distance * (edge.thickness - distance), 0))
    needed = (circle - rise) / np.maximum(1 - rise, 1e-9)
    touch = int(needed.argmax())
    flank = np.r_[circle[:touch], (needed[touch] + (1 - needed[touch]) * rise)[touch:]]
    # The curvature jumps where the circle ends, and a spline through these points would ring there and leave a groove.
    # So they are taken as the control points of a cubic B-spline, which cannot ring.
    flank[1:-1] += np.diff(flank, 2) / 6
    return flank


def with_arcs(row: Section) -> Section:
    """Add points on a round edge's circle, where the stations of the offsets are too far apart to show it."""
    x, middle = np.array(row.stations), np.add(row.back, row.face) / 2
    stations, thickness = x, np.subtract(row.back, row.face)
    for edge, end, next_to_it in zip(stated_edges(row), (0, -1), (1, -2), strict=True):
        if edge and edge.is_round and edge.thickness and row.chord:
            distance = ARC * edge.thickness / 2
            across = 2 * np.sqrt(distance * (edge.thickness - distance))
            fits = (2 * distance < row.chord * abs(x[next_to_it] - x[end])) & (across < thickness[next_to_it])
            if fits.sum() > 1:
                thickness[end] = 0
                stations = np.r_[stations, np.abs(x[end] - distance[fits] / row.chord)]
                order = np.argsort(stations)
                stations, thickness = stations[order], np.r_[thickness, across[fits]][order]
    return row if stations is x else with_shape(row, stations, np.interp(stations, x, middle), thickness)


def without_figures(row: Section) -> Section:
    return row.with_figures(dict.fromkeys(FIGURES))


def rescaled(row: Section, factors: Array) -> Section:
    """The section with its thickness at each station multiplied by a factor, about the mean line."""
    middle, thickness = np.add(row.back, row.face) / 2, np.subtract(row.back, row.face)
    return with_shape(row, np.array(row.stations), middle, factors * thickness)


def with_shape(row: Section, stations: Array, middle: Array, thickness: Array) -> Section:
    x, back, face = (tuple(values.tolist()) for values in (stations, middle + thickness / 2, middle - thickness / 2))
    return replace(row, stations=x, back=back, face=face)
