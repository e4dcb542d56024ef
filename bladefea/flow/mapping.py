"""From a cloud of points with pressures to the load on a blade.

On a thin blade the nearest point may lie on the other side, so each point is first given its side.
"""

from dataclasses import dataclass
from itertools import permutations, product

import numpy as np
from numpy.polynomial.polynomial import polyvander2d
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import KDTree

from bladefea._types import Array, Indices, Mask
from bladefea.blade.shape import Blade
from bladefea.errors import InputError
from bladefea.flow.loading import (
    COLUMNS,
    ROWS,
    Fit,
    Loading,
    Skin,
    about_shaft,
    about_spindle,
    along_at,
    centres,
    radius_at,
    span_at,
    station_at,
)

OFF_BLADE = 0.005  # of D, beside half the local thickness: a thicker or thinner blade has much the same pressure
STRAYS = 0.05  # the share of the points that may lie further off
ROOT_ZONE = 0.1  # r/R beyond the hub, in which a point off the blade is taken for the hub's or the fillet's
WIDEST_GAP = 0.04  # of D, from any place on the blade to a point
WIDEST_STEP = np.array([0.2, 0.12])  # the same in `span` and `along`, in which 0.12 is 3.5 % of the chord at an edge
SAMPLE = 10_000  # points that suffice to see how the cloud lies
AXES = "x forward along the shaft, z along the spindle axis of one blade, y to port, and the origin where they meet"


@dataclass(frozen=True, eq=False)
class _Placed:
    """Points by their place on the blade."""

    r: Array  # r/R, held within the blade
    x: Array  # x/c, likewise
    height: Array  # m over the mean surface, towards the back
    half: Array  # m: half the thickness there
    distance: Array  # m from the surface
    on_blade: Mask
    at_root: Mask


def map_pressures(blade: Blade, blades: int, turn: float, points: Array, pressure: Array) -> tuple[Loading, Fit]:
    """Map pressures onto the blade.

    `points` (m) may show the blade turned by `turn` or as drawn, and may include the hub and the other blades.
    """
    sample = points[_sample(len(points))]
    (strays, distance), turn = min((_strays(blade, blades, angle, sample), angle) for angle in {turn, 0.0})
    if strays > STRAYS:
        raise InputError(
            f"{strays:.0%} of its points lie off the blade, half of them by {distance:.3g} m or more"
            f"{_other_axes(blade, blades, turn, sample[_sample(len(sample), 300)])}; allowed: the surface of this"
            f" blade within about {OFF_BLADE * blade.diameter:.2g} m, with {AXES}"
        )
    placed = _place(blade, turn, points)
    side, skin = _sides(blade, placed), Skin(blade)
    grid = np.stack(np.meshgrid(centres(ROWS), centres(COLUMNS), indexing="ij"), axis=-1)
    values, gaps = [], []
    for name, mine in (("back", side > 0), ("face", side < 0)):
        cells, means = _by_cell(span_at(blade, placed.r[mine]), along_at(placed.x[mine]), pressure[mine])
        if len(cells) < ROWS:
            raise InputError(f"it has almost no points on the {name}; allowed: points all over the back and the face")
        steps, nearest = KDTree(cells / WIDEST_STEP).query(grid / WIDEST_STEP)
        gaps.append(_gap(skin, name, cells, steps))
        between = LinearNDInterpolator(cells, means)(grid)
        values.append(np.where(np.isnan(between), means[nearest], between))
    distances = placed.distance[side != 0]
    fit = Fit(points=len(distances), distance=float(np.sqrt(np.mean(distances**2))), gap=max(gaps))
    return skin.loading(np.array(values)), fit


def _sample(count: int, most: int = SAMPLE) -> Indices:
    return np.random.default_rng(0).permutation(count)[:most]


def _place(blade: Blade, turn: float, points: Array) -> _Placed:
    """The inverse of `Blade.place`."""
    axial, y, z = about_spindle(points * [1, blade.mirror, 1], -turn).T
    own = np.hypot(y, z) / blade.radius
    r = np.clip(own, blade.hub, blade.tip)
    angle, skew, chord = blade.pitch_angle(r), blade.skew(r), blade.chord(r)
    arc = r * blade.radius * ((np.arctan2(y, z) - skew + np.pi) % (2 * np.pi) - np.pi)
    ahead = axial + blade.rake(r) + r * blade.radius * skew * np.tan(angle)
    along, height = arc * np.cos(angle) - ahead * np.sin(angle), arc * np.sin(angle) + ahead * np.cos(angle)
    x = np.clip(along / chord + 0.5, 0, 1)
    back, face = blade.ordinates(r, x)
    height, half = height - (back + face) / 2, (back - face) / 2
    past_edge = np.maximum(abs(along) - chord / 2, 0)
    # Near a round tip the outline runs nearly along the chord, and is then closer along the radius.
    past_edge = np.minimum(
        past_edge, (blade.tip - r) * blade.radius + np.maximum(abs(along) - blade.chord(0.95) / 2, 0)
    )
    distance = np.sqrt((abs(height) - half) ** 2 + past_edge**2 + ((own - r) * blade.radius) ** 2)
    on_blade = (distance <= OFF_BLADE * blade.diameter + half) & (own > 1.001 * blade.hub)
    return _Placed(r, x, height, half, distance, on_blade, own < max(blade.hub + ROOT_ZONE, blade.fillet_end))


def _strays(blade: Blade, blades: int, turn: float, points: Array) -> tuple[float, float]:
    """The fraction of the points that lie on neither the hub nor a blade, and their median distance from this blade."""
    each = [_place(blade, turn, about_shaft(points, 2 * np.pi * k / blades)) for k in range(blades)]
    own, off = each[0], ~np.any([placed.on_blade for placed in each], axis=0)
    if not (own.on_blade & ~own.at_root).any():
        return 1.0, float(np.median(own.distance))
    off &= ~own.at_root
    return float(off.sum() / (~own.at_root).sum()), float(np.median(own.distance[off])) if off.any() else 0.0


def _other_axes(blade: Blade, blades: int, turn: float, points: Array) -> str:
    """A remark, if the points would fit in other axes or at another size."""
    for order, signs in product(permutations(range(3)), product((1, -1), repeat=3)):
        moved = points[:, order] * signs
        scale = blade.radius / (np.hypot(moved[:, 1], moved[:, 2]).max() or 1)
        if _strays(blade, blades, turn, scale * moved)[0] <= STRAYS:
            axes = ", ".join("−" * (sign < 0) + "xyz"[axis] for axis, sign in zip(order, signs, strict=True))
            changes = [f"with its {axes} taken as x, y, z"] * (axes != "x, y, z")
            changes += [f"at {scale:.2g} times its size (see length_unit)"] * bool(abs(scale - 1) > 0.005)
            return f". It would fit {' and '.join(changes)}" if changes else ""
    return ""


def _sides(blade: Blade, placed: _Placed) -> Array:
    """+1 on the back, −1 on the face, and 0 for a point that is not to be used.

    The file's blade may be bent or shifted by more than its thickness. So the heights are fitted as a smooth offset
    plus or minus the half thickness, by turns with the choice of each point's side.
    """
    inside = (placed.x > 0.05) & (placed.x < 0.95) & (placed.r < 0.98 * blade.tip) & ~placed.at_root
    chosen = np.flatnonzero(placed.on_blade & inside)
    chosen = chosen[_sample(len(chosen))]
    smooth = polyvander2d(placed.r[chosen], placed.x[chosen], (3, 2))
    height, half = placed.height[chosen], placed.half[chosen]

    def settled(offset: Array) -> tuple[float, Array]:
        for _ in range(8):
            basis = np.c_[smooth, np.sign(height - offset) * half] / half[:, None]
            found = np.linalg.lstsq(basis, height / half)[0]
            offset = smooth @ found[:-1]
        return float(np.sum((basis @ found - height / half) ** 2)), found

    starts = np.zeros_like(height), smooth @ np.linalg.lstsq(smooth, height)[0]
    _, found = min(map(settled, starts), key=lambda tried: tried[0])
    if found[-1] < 0.2 or len(set(np.sign(height - smooth @ found[:-1]))) < 2:
        raise InputError("its points lie on one surface; allowed: points all over the back and the face")
    offset = np.polynomial.polynomial.polyval2d(placed.r, placed.x, found[:-1].reshape(4, 3))
    above = placed.height - offset * ~placed.at_root
    between = inside & (abs(above) < 0.3 * min(found[-1], 1) * placed.half)
    return np.sign(above) * (placed.on_blade & ~between)


def _by_cell(span: Array, along: Array, pressure: Array) -> tuple[Array, Array]:
    """The mean place and pressure of the points in each cell that has any."""
    cell = np.minimum(span * ROWS, ROWS - 1).astype(int) * COLUMNS + np.minimum(along * COLUMNS, COLUMNS - 1).astype(
        int
    )
    counts = np.bincount(cell)
    means = [np.bincount(cell, values)[counts > 0] / counts[counts > 0] for values in (span, along, pressure)]
    return np.column_stack(means[:2]), means[2]


def _gap(skin: Skin, side: str, cells: Array, steps: Array) -> float:
    blade, depth = skin.blade, 1 if side == "back" else -1
    known = blade.point(radius_at(blade, cells[:, 0]), station_at(cells[:, 1]), depth)
    gaps = KDTree(known).query(skin.points[int(depth < 0)])[0]
    bare = (gaps > WIDEST_GAP * blade.diameter) | (steps > 1) & (skin.r[:, None] < 0.9 * blade.tip)
    if bare.any():
        row, column = np.unravel_index((gaps * bare).argmax(), gaps.shape)
        raise InputError(
            f"it covers only a part of the blade: on the {side} at r/R {skin.r[row]:.2f}, x/c"
            f" {skin.x_lines[column]:.2f}, the nearest point is {gaps[row, column]:.3g} m away; allowed: points all"
            f" over the back and the face, within {WIDEST_GAP * blade.diameter:.2g} m and closer towards the edges"
        )
    return float(gaps.max())
