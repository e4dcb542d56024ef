"""The plan of the first mesh, and of each finer one."""

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from bladefea._types import Array
from bladefea.blade.shape import Blade
from bladefea.fe.adaptive.mark import Marks
from bladefea.fe.adaptive.solve import Model
from bladefea.fe.linear.loads import EdgePressure, Pressure, Spot
from bladefea.fe.mesh.borders import Layout, lay_out
from bladefea.fe.mesh.mesher import Plan, first_sizes
from bladefea.fe.mesh.outline import SizeField
from bladefea.fe.mesh.plane import stretch
from bladefea.fe.mesh.solid import Solid

LAYERS, MOST_LAYERS = 3, 25
NESTING = 1.9  # of the layers of a refined mesh; thicker ones inside the root pollute the peak in its fillet
EVERYWHERE = 0.7  # the strongest ratio by which the whole blade is refined in one step, which doubles its unknowns
IN_FILLET = 1.4  # a first mesh's element there, over its usual size
SLENDER, FINEST_FIRST = 1.6, 0.6  # a first mesh's element over the section's thickness, and over its usual size


def layout_of(model: Model) -> Layout:
    return lay_out(model.blade, [load.patch for _, load in model.loads if isinstance(load, Pressure)], model.radii)


def first_plan(model: Model, size: float, layers: int | None = None) -> Plan:
    spots = [(load.r, load.x, load.radius * 1.5) for _, load in model.loads if isinstance(load, Spot)]
    spots += [(load.r, load.x, load.area**0.5 / 4) for _, load in model.loads if isinstance(load, EdgePressure)]
    sizes = first_sizes(model.blade, size) + SizeField(*np.array(spots).reshape(-1, 3).T)
    return Plan(sizes, layers or LAYERS, max(layers or 0, MOST_LAYERS))


def for_refinement(blade: Blade, plan: Plan) -> Plan:
    """The plan of a mesh that only has to find the peaks: finer where the blade is thin, and coarser in the fillet."""
    asked = plan.sizes
    thin = np.clip(SLENDER * blade.thickness(asked.r) * stretch(blade, asked.r), FINEST_FIRST * asked.size, asked.size)
    in_fillet = (asked.r > blade.hub) & (asked.r < blade.fillet_reach)
    return replace(plan, sizes=replace(asked, size=np.where(in_fillet, IN_FILLET * thin, thin)))


def refine(blade: Blade, plan: Plan, mesh: Solid, marks: Marks) -> Plan:
    """`mesh` is that of the `plan`. A layer's thickness goes as the logarithm of the nesting.

    The buried cells that pollute shrink in the blade's surface too, so the layers take half of their step.
    """
    asked = plan.sizes
    largest = np.clip(marks.largest * stretch(blade, asked.r), EVERYWHERE * asked.size, asked.size)
    nesting = min(plan.nesting ** (marks.inner**0.5), NESTING)
    finer = finer_sizes(replace(mesh, size=_sizes_asked(mesh, asked)), marks.nodes)
    return replace(plan, sizes=replace(asked, size=largest) + finer, nesting=nesting)


def _sizes_asked(mesh: Solid, asked: SizeField) -> Array:
    """The mesh's sizes, or less at a node for which less was asked. The mesher may round a mild step away."""
    sizes, nodes = mesh.size.copy(), KDTree(np.column_stack([mesh.r, mesh.x]))
    same = nodes.sparse_distance_matrix(KDTree(np.column_stack([asked.r, asked.x])), 1e-9, output_type="ndarray")
    np.minimum.at(sizes, same["i"], asked.size[same["j"]])
    return sizes


def finer_sizes(mesh: Solid, ratios: Array) -> SizeField:
    """Sizes smaller than this mesh's by a ratio at each node. The layers follow them on that node's side."""
    _, node = np.unique(mesh.column, return_index=True)
    ratio = np.ones((len(node), 3))
    np.minimum.at(ratio, (mesh.column, 1 + np.sign(mesh.depth).astype(int)), ratios)
    column, side = np.nonzero(ratio < 1)
    return SizeField(mesh.r[node[column]], mesh.x[node[column]], mesh.size[node[column]] * ratio[ratio < 1], side - 1)
