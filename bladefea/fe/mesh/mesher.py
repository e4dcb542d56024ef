"""A valid mesh of a blade: triangulate, extrude, check every Jacobian, and refine where one is poor."""

from dataclasses import dataclass

import numpy as np

from bladefea._types import Indices
from bladefea.blade.shape import Blade
from bladefea.errors import AnalysisError
from bladefea.fe.element import quality, triangle_quality
from bladefea.fe.mesh.borders import Layout
from bladefea.fe.mesh.extrude import extrude, layers_for
from bladefea.fe.mesh.outline import Outline, SizeField, mesh_outline
from bladefea.fe.mesh.plane import fillet_sizes, graded, stretch, to_plane
from bladefea.fe.mesh.solid import Solid

LEAST_TRIANGLE_QUALITY = 0.5
LEAST_QUALITY = 0.1
ATTEMPTS = 12
OUTERMOST_LAYER = 0.75  # the outermost layer's thickness, over the element size along the radius
IN_FILLET = 6  # elements of a first mesh to a fillet's radius, and to its chord


@dataclass(frozen=True, eq=False)
class Plan:
    """How fine a mesh is to be."""

    sizes: SizeField
    layers: int  # everywhere
    most_layers: int  # where the blade is thick against its elements
    nesting: float = 2.3  # see `extrude`; more gives a fillet's peak too low


def first_sizes(blade: Blade, size: float) -> SizeField:
    """`size` (m) everywhere, and less at the root."""
    r, x = (v.ravel() for v in np.meshgrid(np.linspace(blade.root, blade.tip, 25), np.linspace(0, 1, 13)))
    levels, fine = np.array([blade.judged]), blade.thickness([blade.hub]) / 3
    if blade.fillet:
        levels, fine = fillet_sizes(blade, IN_FILLET)
    level, along = (v.ravel() for v in np.meshgrid(levels, np.linspace(0, 1, 81)))
    return SizeField(r, x, np.full_like(r, size)) + SizeField(level, along, np.tile(fine, 81))


def build(blade: Blade, layout: Layout, plan: Plan) -> Solid:
    sizes = plan.sizes
    for _ in range(ATTEMPTS):
        outline = mesh_outline(blade, layout, sizes)
        poor = triangle_quality(to_plane(blade, outline.r, outline.x), outline.triangles) < LEAST_TRIANGLE_QUALITY
        poor |= (np.abs(outline.x - 0.5) > 0.5)[outline.triangles].any(axis=1)
        if poor.any():
            nodes = np.unique(outline.triangles[poor, :3])
            finer = SizeField(outline.r[nodes], outline.x[nodes], 0.6 * outline.size[nodes])
        else:
            solid = extrude(blade, outline, _layers(blade, outline, plan), plan.layers, plan.nesting)
            poor = ~(quality(solid.points, solid.cells) >= LEAST_QUALITY)
            if not poor.any():
                return solid
            nodes = np.unique(solid.cells[poor, :4])
            finer = SizeField(solid.r[nodes], solid.x[nodes], 0.6 * solid.size[nodes])
        sizes += finer
    raise AnalysisError(
        f"the blade cannot be meshed with valid elements near r/R {finer.r[0]:.4f}, x/c {finer.x[0]:.3f}:"
        " look for a kink in the outline or a step in the sections there"
    )


def _layers(blade: Blade, outline: Outline, plan: Plan) -> Indices:
    """The layers of face and back. They follow the requested sizes, not the smaller ones that a narrow strip forces."""
    r, x = outline.r[: outline.corners], outline.x[: outline.corners]
    asked = SizeField(r, x, np.full_like(r, blade.diameter)) + plan.sizes
    scale = blade.helix_radius(asked.r)
    points, sizes = to_plane(blade, asked.r, asked.x), np.where(asked.side == [[1], [-1]], blade.diameter, asked.size)
    size = np.array([(field.sizes * scale)[: len(r)] for field in graded(points, *sizes / scale)])
    back, face = blade.ordinates(r, x)
    layers = layers_for(back - face, OUTERMOST_LAYER * size / stretch(blade, r), plan.nesting)
    return np.clip(layers, plan.layers, plan.most_layers)
