"""The OpenCASCADE tasks, as a script that runs in its own process. kernel.py starts it.

    kernel_child.py SECONDS TASK

It works in its current folder: from given.npz, and for a CAD file from shape, to made.npz or error.txt.
"""

import faulthandler
import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

DEFLECTION = 1e-4  # of a facet from its face, over the shape's width
TURN = 0.4  # radians between neighbouring facets
SEAM = 1e-5  # of the width: the gap between loose faces that is sewn
HIDDEN = 255, 0, 0
NEWTON_STEPS = 4


def _width(gmsh: Any) -> float:
    """The second of the edges' principal extents, which neither a long shaft nor the pose changes."""
    points = []
    for _, curve in gmsh.model.getEntities(1):
        (start,), (end,) = gmsh.model.getParametrizationBounds(1, curve)
        points.append(gmsh.model.getValue(1, curve, np.linspace(start, end, 9)))
    cloud = np.concatenate(points).reshape(-1, 3)
    return float(np.median(np.ptp(cloud @ np.linalg.eigh(np.cov(cloud.T))[1], axis=0)))


def _load(gmsh: Any, kind: str) -> list[int]:
    """The faces that the file shows."""
    gmsh.clear()
    gmsh.model.occ.importShapes("shape", highestDimOnly=False, format=kind)
    gmsh.model.occ.synchronize()
    if kind == "iges":  # files.py has coloured the hidden ones
        for dim in (3, 2):
            shapes = gmsh.model.getEntities(dim)
            gmsh.model.occ.remove([one for one in shapes if gmsh.model.getColor(*one)[:3] == HIDDEN], recursive=True)
            gmsh.model.occ.synchronize()
    if not (faces := [face for _, face in gmsh.model.getEntities(2)]):
        raise ValueError("it holds no faces")
    return faces


def _sewn(gmsh: Any, width: float) -> bool:
    """Whether the loose faces can be sewn into solids, as those of an IGES file often can."""
    with suppress(Exception):
        gmsh.model.occ.healShapes(
            tolerance=SEAM * width, fixDegenerated=False, fixSmallEdges=False, fixSmallFaces=False
        )
        gmsh.model.occ.synchronize()
        borders = (
            gmsh.model.getBoundary(gmsh.model.getBoundary([one], oriented=False), oriented=False)
            for one in gmsh.model.getEntities(3)
        )
        gaps = [
            sum(gmsh.model.occ.getMass(*edge) for edge in edges if not _is_seam(gmsh, edge[1])) for edges in borders
        ]
        return bool(gaps) and max(gaps) < SEAM * width
    return False


def _is_seam(gmsh: Any, edge: int) -> bool:
    """Whether the edge's only face meets itself there."""
    face = gmsh.model.getAdjacencies(1, edge)[0][0]
    return [abs(one) for loop in gmsh.model.occ.getCurveLoops(face)[1] for one in loop].count(edge) > 1


def facets(gmsh: Any, given: Any) -> dict[str, Any]:
    """The corners of the facets in mm, each one's solid, the solids' shapes, and the faces that gave no facets."""
    faces, width = _load(gmsh, str(given["format"])), _width(gmsh)
    if not gmsh.model.getEntities(3):
        sewn = _sewn(gmsh, width)
        faces = [face for _, face in gmsh.model.getEntities(2)] if sewn else _load(gmsh, str(given["format"]))
    made, solid_of = {}, dict[int, int]()
    gmsh.option.setNumber("Geometry.OCCExportOnlyVisible", 1)
    for number, body in enumerate(gmsh.model.getEntities(3)):
        gmsh.model.setVisibility(gmsh.model.getEntities(), 0)
        gmsh.model.setVisibility([body], 1, recursive=True)
        gmsh.write("solid.brep")
        made[f"shape{number}"] = np.fromfile("solid.brep", np.uint8)
        solid_of |= {face: number for _, face in gmsh.model.getBoundary([body], oriented=False)}
    gmsh.model.setVisibility(gmsh.model.getEntities(), 1)
    gmsh.option.setNumber("Mesh.StlLinearDeflectionRelative", 0)
    gmsh.option.setNumber("Mesh.StlLinearDeflection", DEFLECTION * width)
    gmsh.option.setNumber("Mesh.StlAngularDeflection", TURN)
    gmsh.model.mesh.importStl()
    nodes = [gmsh.model.mesh.getElementsByType(2, face)[1] for face in faces]
    lost = [abs(gmsh.model.occ.getMass(2, face)) for face, own in zip(faces, nodes, strict=True) if not len(own)]
    return made | {
        "corners": _points(gmsh)[np.concatenate(nodes).astype(int)].reshape(-1, 3, 3),
        "solids": np.repeat([solid_of.get(face, -1) for face in faces], [len(own) // 3 for own in nodes]),
        "lost": np.array(lost) / width**2,
    }


def _points(gmsh: Any) -> Any:
    """The nodes' coordinates, indexed by their tags."""
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max(initial=0)) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    return points


def tetrahedra(gmsh: Any, given: Any) -> dict[str, Any]:
    """Straight cells, and on each face its triangles with the true middle of each side and the normal there.

    gmsh's own second order takes five times as long as the whole mesh.
    """
    gmsh.model.occ.importShapes("shape", format="brep")
    gmsh.model.occ.synchronize()
    _set_sizes(gmsh, given["seeds"], given["sizes"], float(given["largest"]), float(given["growth"]))
    options = {"MeshSizeExtendFromBoundary": 0, "MeshSizeFromPoints": 0, "LcIntegrationPrecision": 1e-4}
    for name, value in (options | {"Algorithm": int(given["algorithm"]), "MinimumCirclePoints": 10}).items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    try:
        gmsh.model.mesh.generate(3)
    except Exception as error:
        named = [int(tag) for tag in re.findall(r"surface (\d+)", str(error))]
        places = (", ".join(f"{x:.0f}" for x in gmsh.model.occ.getCenterOfMass(2, tag)) for tag in named[:1])
        raise ValueError(str(error) + "".join(f", whose middle is at ({place}) mm" for place in places)) from None
    points, cells = _points(gmsh), gmsh.model.mesh.getElementsByType(4)[1].astype(int).reshape(-1, 4)
    if not len(cells):
        raise ValueError("it gave no cells")
    faces = [face for _, face in gmsh.model.getEntities(2)]
    triangles = [gmsh.model.mesh.getElementsByType(2, face)[1].astype(int).reshape(-1, 3) for face in faces]
    middles, normals = [], []
    for face, own in zip(faces, triangles, strict=True):
        middle, at = _middles(gmsh, 2, face, points, np.stack([own, np.roll(own, -1, axis=1)], axis=2).reshape(-1, 2))
        middles.append(middle.reshape(-1, 3, 3))
        normals.append(np.reshape(gmsh.model.getNormal(face, at.ravel()), (-1, 3, 3)))
    curves = [curve for _, curve in gmsh.model.getEntities(1)]
    lines = [gmsh.model.mesh.getElementsByType(1, curve)[1].astype(int).reshape(-1, 2) for curve in curves]
    on_lines = [_middles(gmsh, 1, curve, points, own)[0] for curve, own in zip(curves, lines, strict=True)]
    found = {"triangles": triangles, "middles": middles, "normals": normals, "lines": lines, "line_middles": on_lines}
    numbers = np.repeat(np.arange(len(faces)), [len(own) for own in triangles])
    return {"points": points, "cells": cells, "faces": numbers} | {k: np.concatenate(v) for k, v in found.items()}


def _set_sizes(gmsh: Any, seeds: Any, sizes: Any, largest: float, growth: float) -> None:
    """Each seed has its size, which grows with the distance. Seeds of one size share a field."""
    field, fields = gmsh.model.mesh.field, []
    for size in np.unique(sizes[sizes < largest]):
        tags = [gmsh.model.addDiscreteEntity(0) for _ in range(np.count_nonzero(sizes == size))]
        for tag, seed in zip(tags, seeds[sizes == size], strict=True):
            gmsh.model.setCoordinates(tag, *seed)
        distance, ramp = field.add("Distance"), field.add("Threshold")
        field.setNumbers(distance, "PointsList", tags)
        ends = {"SizeMin": size, "DistMin": size, "SizeMax": largest, "DistMax": size + (largest - size) / growth}
        for name, value in {"InField": distance, **ends}.items():
            field.setNumber(ramp, name, value)
        fields.append(ramp)
    gmsh.option.setNumber("Mesh.MeshSizeMax", largest)
    if fields:
        field.setNumbers(least := field.add("Min"), "FieldsList", fields)
        field.setAsBackgroundMesh(least)


def _middles(gmsh: Any, dim: int, tag: int, points: Any, sides: Any) -> tuple[Any, Any]:
    """The points of a curve or face that lie nearest to the middles of these sides, and their parameters.

    Gauss-Newton steps start from each end too, since a side may end on a seam, where a node has two parameters.
    """
    if not len(sides):
        return np.zeros((0, 3)), np.zeros((0, dim))
    nodes, _, parameters = gmsh.model.mesh.getNodes(dim, tag, includeBoundary=True)
    known = np.zeros((len(points), dim))
    known[nodes] = parameters.reshape(-1, dim)
    at = np.concatenate([known[sides].mean(axis=1), *known[sides.T]])
    aim, bounds = np.tile(points[sides].mean(axis=1), (3, 1)), gmsh.model.getParametrizationBounds(dim, tag)
    for _ in range(NEWTON_STEPS):
        off = aim - np.reshape(gmsh.model.getValue(dim, tag, at.ravel()), (-1, 3))
        slopes = np.reshape(gmsh.model.getDerivative(dim, tag, at.ravel()), (-1, dim, 3))
        square = slopes @ slopes.transpose(0, 2, 1)
        square += (1e-12 * square.max(axis=(1, 2), keepdims=True) + 1e-300) * np.eye(dim)  # a pole has no inverse
        at = np.clip(at + np.linalg.solve(square, slopes @ off[..., None])[..., 0], *bounds)
    found = np.reshape(gmsh.model.getValue(dim, tag, at.ravel()), (-1, 3))
    best = np.linalg.norm(found - aim, axis=1).reshape(3, -1).argmin(axis=0) * len(sides) + np.arange(len(sides))
    return found[best], at[best]


def solid(gmsh: Any, given: Any) -> dict[str, Any]:
    """A STEP file of the solid that cubic B-spline surfaces, in mm, enclose; with a `hub`, bored to half its radius."""
    occ, faces = gmsh.model.occ, []
    for i in range(int(given["count"])):
        poles = given[f"poles{i}"]
        (u, times_u), (v, times_v) = (np.unique(given[f"{name}{i}"], return_counts=True) for name in "uv")
        tags = [occ.addPoint(*pole) for pole in poles.transpose(1, 0, 2).reshape(-1, 3)]
        faces.append(occ.addBSplineSurface(tags, len(poles), -1, 3, 3, [], u, v, times_u, times_v))
        occ.remove([(0, tag) for tag in tags])
    occ.healShapes(tolerance=float(given["tolerance"]), fixSmallFaces=False, makeSolids=False)
    occ.addVolume([occ.addSurfaceLoop([face for _, face in occ.getEntities(2)])])
    occ.remove(occ.getEntities(2), recursive=True)  # those that healing left over; the solid keeps its own
    if "hub" in given:
        occ.synchronize()
        gmsh.write("made.step")  # read anew, it loses the wide tolerances of healing, which a union cannot work with
        gmsh.clear()
        blade, (start, length, radius) = occ.importShapes("made.step"), given["hub"]
        hub, bore = (occ.addCylinder(start, 0, 0, length, 0, 0, size) for size in (radius, radius / 2))
        ring = occ.cut([(3, hub)], [(3, bore)])[0]
        occ.rotate(ring, 0, 0, 0, 1, 0, 0, np.pi)  # its seam, away from the blade
        occ.fuse(blade, ring)
    occ.synchronize()
    gmsh.write("made.step")
    step = _conforming(Path("made.step").read_bytes(), float(given["tolerance"]))
    return {"step": np.frombuffer(step, np.uint8), "solids": len(gmsh.model.getEntities(3))}


def _conforming(step: bytes, gaps: float) -> bytes:
    """The STEP text with its header in the order of ISO 10303-21, and with the true accuracy.

    Healing inflates the vertices' tolerance.
    """
    step = re.sub(rb"(?s)(FILE_NAME\(.*?\);\s*)(FILE_DESCRIPTION\(.*?\);\s*)", rb"\2\1", step, count=1)
    return re.sub(rb"(UNCERTAINTY_MEASURE_WITH_UNIT\(LENGTH_MEASURE\()[^)]*", rb"\g<1>%.2E" % gaps, step)


def main(seconds: str, task: str) -> None:
    faulthandler.dump_traceback_later(float(seconds), exit=True)  # even if the caller is gone by then
    try:
        import gmsh

        gmsh.initialize(readConfigFiles=False)  # a fresh session reads and writes mm
        np.savez(
            "made.npz", **{"facets": facets, "solid": solid, "tetrahedra": tetrahedra}[task](gmsh, np.load("given.npz"))
        )
    except Exception as error:  # gmsh raises nothing more specific
        name = "error.txt" if "gmsh" in sys.modules else "absent.txt"
        Path(name).write_text(str(error) or type(error).__name__, encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
