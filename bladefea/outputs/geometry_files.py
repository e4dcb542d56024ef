"""The blade as a table of offsets, an IST file and an STL surface."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from bladefea._types import Array, Indices
from bladefea.blade.angles import skew_induced_rake
from bladefea.blade.forms import greatest_camber, greatest_thickness
from bladefea.blade.sections import Section, Sections
from bladefea.blade.shape import Blade
from bladefea.inputs.geometry.ist import TOKEN_CHORD
from bladefea.outputs.terminal import one_line

_MARK = "Written by bladefea"
ROUND_THE_TIP = 0.95, 0.975, 0.99, 0.995, 0.998  # r/R
_NEAR_EDGE = np.array([0, 0.1, 0.25, 0.5, 1, 1.5, 2.5, 3.5, 5, 7.5])
DRAWN_STATIONS = (np.r_[_NEAR_EDGE, 10:95:5, 100 - _NEAR_EDGE[::-1]] / 100).round(5)


def write_offsets(sections: Sections, path: Path) -> None:
    """Write a CSV table that reads back as the same sections, to the last digit."""
    lines = ["r/R,c/D,P/D,skew_deg,rake/D,x/c,back/D,face/D"]
    for row in sections.rows:
        radial = (row.radius, row.chord, row.pitch, row.skew, row.rake)
        for offset in zip(row.stations, row.back, row.face, strict=True):
            lines.append(",".join(repr(float(value)) for value in (*radial, *offset)))
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def write_drawn_offsets(blade: Blade, path: Path) -> None:
    """Write the offsets in mm, as for a drawing: after any grinding, and with no added fillet."""
    last = blade.tip if blade.span < 1 else blade.sections.rows[-1].radius
    inner = [row.radius for row in blade.sections.rows if blade.hub + 0.005 < row.radius < last - 0.001]
    inner += [r for r in ROUND_THE_TIP if max(inner, default=0) + 0.002 < r < last - 0.001]
    lines = ["r/R,r [mm],chord [mm],pitch [mm],LE to generator [mm],generator rake [mm],x/c,back [mm],face [mm]"]
    for r in blade.with_features(np.array([blade.hub, *inner, last])).tolist():
        x = np.unique(np.r_[DRAWN_STATIONS, [blade.shoulder(r).round(5)] if blade.chamfer else []])
        radial = r * blade.radius, blade.chord(r), blade.pitch(r), blade.chord_parts(r)[0], blade.rake(r)
        for station, *ordinates in zip(x, *blade.drawn_ordinates(r, x), strict=True):
            lines.append(f"{r:.5f},{_millimetres(radial)},{station:g},{_millimetres(ordinates)}")
    path.write_text("\n".join(lines) + "\n", encoding="ascii")


def _millimetres(lengths: Iterable[Array | float]) -> str:
    return ",".join(f"{1000 * length:z.2f}" for length in lengths)


def write_ist(blade: Blade, blades: int, name: str, path: Path) -> None:
    """Write the sections, with no added fillet. The format has no field for the hand, so the comment states it."""
    rows = _on_common_stations(blade)
    radial: list[tuple[float, ...]] = []
    offsets: list[tuple[float, ...]] = []
    for row in rows:
        chord = row.chord or (TOKEN_CHORD if greatest_thickness(row) else 0.0)
        shape, scale = (row, chord) if chord else (rows[-2], rows[-2].chord)  # a closed tip repeats its neighbour
        rake = row.rake + skew_induced_rake(row.skew, row.pitch)
        ratios = greatest_thickness(shape) / scale, greatest_camber(shape) / scale
        radial.append((row.radius, chord, row.pitch, rake, row.skew, *ratios))
        offsets += zip(shape.stations, np.divide(shape.back, scale), np.divide(shape.face, scale), strict=True)
    lines = [
        "PROPGEOM",
        one_line(name),
        f"{_MARK}: {blade.hand}-handed, total rake",
        f"{blade.diameter!r} {blade.hub_diameter!r} {blades} {blade.area_ratio(blades):.4f}",
        f"{len(rows)} {len(rows[0].stations)}",
        *(" ".join(f"{value:#.12g}" for value in values) for values in (*radial, *offsets)),
    ]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def is_foreign_ist(path: Path) -> bool:
    """Whether another program wrote the file, which may then be the input itself."""
    return path.is_file() and _MARK.encode() not in path.read_bytes()


def _on_common_stations(blade: Blade) -> tuple[Section, ...]:
    """IST has one number of stations for all radii, so the sections with fewer are interpolated."""
    rows = blade.sections.rows
    if len({len(row.stations) for row in rows}) == 1:
        return rows
    bare = Blade(blade.sections, blade.diameter, rows[0].radius * blade.diameter)
    x = _spacing(max(101, *(len(row.stations) for row in rows)))
    shapes = [np.array(bare.ordinates(row.radius, x)) / blade.diameter for row in rows]
    return tuple(
        Section(row.radius, row.chord, row.pitch, row.skew, row.rake, tuple(x), tuple(back), tuple(face))
        for row, (back, face) in zip(rows, shapes, strict=True)
    )


def _spacing(count: int) -> Array:
    """Stations from 0 to 1, closest together at both ends."""
    return (1 - np.cos(np.linspace(0, np.pi, count))) / 2


def write_stl(blade: Blade, path: Path) -> None:
    """One blade from the hub to the model's tip, in m: a closed surface whose normals point outward."""
    import meshio

    points, triangles = facets(blade)
    meshio.write_points_cells(path, points, [("triangle", triangles)], file_format="stl", binary=True)


def facets(blade: Blade, count: int = 161) -> tuple[Array, Indices]:
    """Points and triangles, with `count` stations and as many radii, and more across a fillet."""
    x, start = _spacing(count), blade.fillet_reach
    r = blade.with_features(start + (blade.tip - start) * x)
    if start > blade.hub:
        r = np.r_[blade.hub + (start - blade.hub) * np.linspace(0, 1, count // 4)[:-1] ** 1.3, r]
    points = np.stack([blade.point(r[:, None], x, depth) for depth in (1, -1)])
    back, face = np.arange(points.size // 3).reshape(points.shape[:3])
    # At a sharp edge the two sides share their points.
    sharp = np.linalg.norm(points[0] - points[1], axis=-1) < 1e-6 * blade.diameter
    sharp[:, 1:-1] = False
    face = np.where(sharp, back, face)
    rings = np.hstack([back, face[:, ::-1], back[:, :1]])
    sheets = (rings, np.stack([face[0], back[0]]), np.stack([back[-1], face[-1]]))
    triangles = np.concatenate([_triangles(sheet) for sheet in sheets])
    triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
    points = points.reshape(-1, 3)
    return points, triangles if np.linalg.det(points[triangles]).sum() > 0 else triangles[:, ::-1]


def _triangles(grid: Indices) -> Indices:
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    # The diagonals alternate. All one way, they would swell a twisted blade by 0.3 %.
    even = (np.indices(a.shape).sum(axis=0) % 2 == 0)[..., None]
    return np.where(even, np.stack([a, b, c, a, c, d], axis=-1), np.stack([a, b, d, b, c, d], axis=-1)).reshape(-1, 3)
