"""Solve, estimate, mark, refine. The error bar is that of `fe/adaptive/band.py`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from bladefea._types import Array, Progress
from bladefea.casting.mesh import Sizes, free_mesh
from bladefea.casting.solve import Enriched, Model, Quantity, Solution, Watch, enrich, solve
from bladefea.errors import AnalysisError
from bladefea.fe.adaptive import band

MOST_MESHES = 12  # a peak that runs along a line, as in a stepped shaft, takes eight
CLOSE = 0.03  # a node could be the peak if its error brings it within this share of the peak
AIM = 0.6  # of the tolerance, so that the next mesh is likely to be the last
STEPS = 0.25, 0.8  # the least and the greatest factor on an element's size, from one mesh to the next
POLLUTED = 0.22  # of the tolerance; above this the pollution is traced to its cells. It counts twice in the error bar.
WORTH_IT = 0.85  # the factor on a polluting cell's size, below which it is refined
FIRST_POLLUTION = 0.5  # the share of its sources that the second mesh is to keep
WIDEST_TURN = np.radians(40)  # of one facet in a hollow; a mesh that is coarser there shows too little of its stress
NOTCH = 3.0  # the factor by which such a hollow may raise the stress, as a hole does
DENT = 4.0  # a dent of depth d and length h is a notch with Inglis's factor 1 + 2√(dκ), and κ is 4d/h² at least
UNSEEN = 1 / 16  # times a facet's turn squared: the error of its curvature, which the submodel shares
NARROWEST = 0.5  # of the tolerance, down to which an error bar that spans the limit is narrowed
# Beside a sharp inner corner the stress rises without bound, and its greatest judged value depends on where the
# nodes happen to lie. So out to this many of the corner's zones, the error need only leave the verdict clear:
BESIDE_CORNER = 3
CLEARANCE, CORNER_ERROR = 2, 0.2  # the margin is this many errors, and the error is at most this


@dataclass(frozen=True)
class Peak:
    node: int
    stress: float  # MPa
    utilisation: float
    error: float  # relative


@dataclass(frozen=True, eq=False)
class Estimate:
    """The arrays hold a share of the peak's utilisation for each node."""

    peak: Peak
    level: Array  # the best value known
    error: Array  # the mesh's own, round the node
    hidden: Array  # what its shape may hide
    excess: Array  # the error bar that the node alone would give
    pollution: float  # the part of the bar that the rest of the solid causes


@dataclass(frozen=True, eq=False)
class Analysis:
    solution: Solution
    enriched: Enriched | None  # of the nodes that could hold a peak, once they are few
    sizes: Sizes
    dofs: tuple[int, ...]  # of each mesh
    reason: str | None = None  # why it has not converged


def estimate(analysis: Analysis, watch: Watch) -> dict[str, Estimate]:
    solution, enriched = analysis.solution, analysis.enriched
    own = watch(solution.mesh, solution.stresses)
    if enriched is None:
        return {name: _estimate(solution, one, one, one, None) for name, one in own.items()}
    cubic, best = (watch(solution.mesh, stresses) for stresses in (enriched.cubic, enriched.corrected))
    return {name: _estimate(solution, one, cubic[name], best[name], enriched) for name, one in own.items()}


def _estimate(
    solution: Solution, own: Quantity, cubic: Quantity, best: Quantity, enriched: Enriched | None
) -> Estimate:
    """Outside the submodel, the scatter between the cells is taken as the error."""
    cells, used = solution.mesh.cells, own.stress * own.weight * solution.judged
    node = int(used.argmax())
    share = own.weight * solution.judged / used[node]

    def scatter(by_load: Mapping[str, Array]) -> Array:
        most, stress = (np.max([of[name] for name in own.loads], axis=0) for of in (by_load, solution.von_mises))
        return share * own.stress * most / (stress + 1e-30)

    level, rough = used / used[node], scatter(solution.scatter)
    error = np.maximum(rough, band.around(cells, rough) * solution.judged)
    hidden = level * (DENT * solution.mesh.dents + (NOTCH - 1) * (solution.hollows > WIDEST_TURN))
    excess, polluted = level + error + hidden - 1, 0.0
    if enriched and (near := enriched.nodes & solution.judged).any():
        local, pollution = share * band.left_over(cells, own.stress, cubic.stress, best.stress)
        crest, unseen = share * band.between(cells, best.stress), UNSEEN * level * solution.hollows**2
        left = (
            np.linalg.norm([np.maximum(local, scatter(enriched.scatter)), pollution, crest], axis=0) + unseen + hidden
        )
        level = np.where(near, best.stress * best.weight / used[node], level)
        excess = np.where(near, band.bars(level, left, near), excess)
        error = np.where(near, np.abs(level - used / used[node]) + left - hidden, error)
        polluted = float(pollution[excess.argmax()])
    peak = Peak(node, float(own.stress[node]), float(used[node]), float(excess.max()))
    return Estimate(peak, level, error, hidden, excess, polluted)


def converge(
    model: Model,
    watch: Watch,
    tolerance: float,
    max_dofs: int,
    start: Analysis | None = None,
    progress: Progress | None = None,
) -> Analysis:
    """`start` is an analysis of the same model. Raises AnalysisError if not even one mesh can be solved."""
    analysis = replace(start, reason=None) if start else _solved(model, model.first_sizes, (), max_dofs, progress)
    while True:
        found = estimate(analysis, watch)
        if len(analysis.dofs) > 1:  # the first mesh only finds the peaks
            nodes = np.any([one.excess > -CLOSE for one in found.values()], axis=0)
            if analysis.enriched is None or not analysis.enriched.nodes[nodes].all():
                known = analysis.enriched.nodes if analysis.enriched else False
                analysis = replace(analysis, enriched=enrich(analysis.solution, nodes | known))
                found = estimate(analysis, watch)
        aims = {name: _aims(analysis.solution, one.peak, tolerance) for name, one in found.items()}
        worst = max(one.peak.error for one in found.values())
        if progress and analysis.enriched:
            progress(f"casting, mesh {len(analysis.dofs)}: error {worst:.2%}")
        if analysis.enriched and all((found[name].excess <= aim).all() for name, aim in aims.items()):
            return analysis
        try:
            if len(analysis.dofs) >= MOST_MESHES:
                raise AnalysisError(f"{MOST_MESHES} meshes were not enough")
            analysis = _solved(model, _refined(analysis, found, aims), analysis.dofs, max_dofs, progress)
        except AnalysisError as error:
            within = ((found[name].excess <= np.maximum(aim, tolerance)).all() for name, aim in aims.items())
            if analysis.enriched and all(within):
                return analysis
            return replace(analysis, reason=f"its error is {worst:.1%}, and {error}")


def _aims(solution: Solution, peak: Peak, tolerance: float) -> Array:
    """The error that each node is allowed to contribute to the peak."""
    margin, beside = abs(1 / peak.utilisation - 1), solution.corners.within(BESIDE_CORNER * solution.model.corner_zone)
    aim = float(np.clip(margin, NARROWEST * tolerance, tolerance))
    return np.where(beside, max(aim, min(margin / CLEARANCE, CORNER_ERROR)), aim)


def _solved(model: Model, sizes: Sizes, before: tuple[int, ...], max_dofs: int, progress: Progress | None) -> Analysis:
    if progress:
        progress(f"casting, mesh {len(before) + 1}: meshing the solid")
    mesh = free_mesh(model.body, sizes, model.wanted)
    setup = model.setup(mesh)
    dofs = int((~np.broadcast_to(setup.held.reshape(len(mesh.points), -1), mesh.points.shape)).sum())
    if dofs > max_dofs:
        raise AnalysisError(f"a mesh of {dofs:,} unknowns is needed, which is over mesh.max_dofs")
    if progress:
        progress(f"casting, mesh {len(before) + 1}: {dofs:,} unknowns")
    return Analysis(solve(model, mesh, setup), None, sizes, (*before, dofs))


def _refined(analysis: Analysis, found: Mapping[str, Estimate], aims: Mapping[str, Array]) -> Sizes:
    """A stress's error falls as the square of the element size. A node below the peak may have a larger error."""
    solution, sizes = analysis.solution, analysis.sizes
    mesh, factor = solution.mesh, np.ones(len(solution.mesh.points))
    now = np.minimum(mesh.size, sizes.at(mesh.points))
    coarse = solution.hollows > WIDEST_TURN
    for name, one in found.items():
        aim = AIM * aims[name]
        if analysis.enriched and (one.excess <= aim).all():
            continue
        room = aim + np.maximum(one.level.max() - one.level, 0) / 2
        step = np.sqrt(room / (one.error + one.level * DENT * mesh.dents + 1e-30))
        step = np.where(coarse, np.minimum(step, AIM * WIDEST_TURN / np.maximum(solution.hollows, WIDEST_TURN)), step)
        marked = one.level + one.error + one.hidden > one.level.max() + aim
        factor = np.where(marked | (one.excess > aim), np.minimum(factor, np.clip(step, *STEPS)), factor)
    marked = factor < 1
    seeds, new = [sizes.seeds, mesh.points[marked]], [sizes.sizes, factor[marked] * now[marked]]
    polluted = max(one.pollution / (POLLUTED * aims[name][one.excess.argmax()]) for name, one in found.items())
    if polluted > 1 or not analysis.enriched:
        by_cell = _evened(solution.sources, 1 / polluted if analysis.enriched else FIRST_POLLUTION)
        cells = mesh.cells[by_cell < WORTH_IT]
        seeds.append(mesh.points[cells].mean(axis=1))
        new.append(by_cell[by_cell < WORTH_IT] * now[cells].mean(axis=1))
    return replace(sizes, seeds=np.vstack(seeds), sizes=np.concatenate(new))


def _evened(sources: Array, kept: float) -> Array:
    """The factors on the cells' sizes that leave this share of the pollution, with the fewest new cells.

    A cell's term is proportional to h⁴ times its volume, and the best mesh has them all equal.
    """
    each = (kept * sources.sum() / (sources ** (3 / 7)).sum()) ** (7 / 4)
    return np.clip((each / (sources + 1e-300)) ** (1 / 7), 2 * STEPS[0], 1)
