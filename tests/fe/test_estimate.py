"""The error bar and its parts."""

from dataclasses import replace

import numpy as np
import pytest

from bladefea.assessment.job import prepare
from bladefea.assessment.stresses import design_stresses, quantities
from bladefea.fe.adaptive.band import between
from bladefea.fe.adaptive.estimate import estimate
from bladefea.fe.adaptive.mark import Marks, mark
from bladefea.fe.adaptive.plans import first_plan, layout_of, refine
from bladefea.fe.adaptive.solve import solve
from bladefea.fe.element import surface
from bladefea.fe.linear.stiffness import Elastic
from bladefea.fe.linear.submodel import Submodel
from bladefea.fe.mesh.mesher import Plan, build, first_sizes
from bladefea.fe.mesh.outline import SizeField
from bladefea.fe.mesh.plain import Mesh
from bladefea.fe.tensors import as_matrix
from scripts import validate
from scripts.blocks import block
from scripts.random_blades import random_case
from tests.fe.shapes import PATCHES, example, model_of, solved, watch, wedge


def test_the_bar_holds_exact_peaks_and_is_not_far_wider_than_the_error():
    """A bar that could be any width would prove nothing, hence the factor of 3."""
    for row in validate.error_bar(counts=(3, 6)):
        assert abs(row.error) <= row.tolerance <= 3 * abs(row.error), row


def test_the_submodel_is_exact_for_a_cubic_displacement():
    """u = ∇φ is in equilibrium if φ is harmonic, and its stress is 2G ∇∇φ. Here φ = x³y − xy³, and G = 1/2."""
    cube = block((3, 3, 3), lambda *unit: list(unit))
    x, y, z = cube.points.T

    def stress(at):
        x, y, z = np.moveaxis(at, -1, 0)
        return np.stack([6 * x * y, -6 * x * y, 0 * z, 3 * x**2 - 3 * y**2, 0 * z, 0 * z], axis=-1)

    sides = [cube.face(axis, at) for axis in range(3) for at in (0, 1)]
    on = surface(cube.points, np.vstack([side.facets for side in sides]), order=6)
    forces = np.einsum("fqij,fqj->fqi", as_matrix(stress(on.at_points(cube.points))), on.areas)
    fixed = np.repeat((cube.unit[:, :1] == 0) & (cube.unit[:, 1:2] == 0), 3, axis=1)  # an edge where u = 0
    fixed[:, 2] = True
    given = np.zeros((1, len(z), 3))
    fixed[(x == 1) & (y == 0), 1] = given[0, (x == 1) & (y == 0), 1] = 1  # and one that keeps the cube from turning
    every = np.full(len(cube.cells), True)
    submodel = Submodel(Mesh(cube.points, cube.cells, fixed), every, Elastic(1.3, 0.3))
    _, found = submodel.solve(given, submodel.forces(on, forces))
    assert found[0] == pytest.approx(stress(cube.points[cube.cells]), abs=1e-8)


@pytest.mark.slow
def test_a_spike_on_a_round_edge_is_within_its_bar():
    """With elements of 2.5 mm, the edge peaks at 269 MPa (a regression value). With 12 mm, it has false peaks."""
    job = prepare(random_case(255))
    blade, r = job.model.blade, np.linspace(0.9, 0.96, 200)
    plan = Plan(first_sizes(blade, 0.25) + SizeField(r, 0 * r, np.full_like(r, 0.012)), 3, 3)
    solution = solve(job.model, build(blade, layout_of(job.model), plan))

    def outer(solution):
        return {
            "3": replace(quantities(job, design_stresses(job, solution))["3"], weight=1.0 * (solution.mesh.r > 0.9))
        }

    peak = estimate(solution, outer)[0]["3"].peak
    assert peak.place.side == "leading edge" and peak.stress > 1.01 * 269
    assert peak.stress * (1 - peak.error) < 269


def test_a_crest_between_two_nodes_is_within_the_margin_for_it():
    """A parabola, with its vertex anywhere. The margin is exact where that lies midway between two nodes."""
    cube = block((4, 1, 1), lambda *unit: list(unit))
    for vertex in (0.3, 0.3125, 0.35, 0.44):
        values = 1 - (cube.points[:, 0] - vertex) ** 2
        reach = (values + between(cube.cells, values)).max()
        assert 1 - 1e-12 <= reach <= 1 + (1 / 16) ** 2 + 1e-12
    assert not between(cube.cells, cube.points[:, 0] ** 2).any()


def test_strong_pollution_is_traced_to_its_cells_and_more_of_it_to_more_cells():
    solution = solved(model_of(example(), {"2": PATCHES["2"]}), 0.16)
    found = estimate(solution, watch)[0]["2"]
    quiet = replace(found, pollution=0.0, indicator=0 * found.indicator)
    plain, some, more = (mark(solution, {"2": replace(quiet, pollution=p)}, {"2": 1.0}) for p in (0, 0.3, 3))
    assert (plain.nodes == 1).all() and plain.inner == 1
    assert 0 < (some.nodes < 1).mean() < (more.nodes < 1).mean() and (some.nodes < 1).mean() < 0.5


def test_an_edge_takes_a_size_that_is_asked_for_at_one_point_of_it():
    """Or the refinement of a notch there would stall. The mesher meets a size within a factor of two."""
    model, r = model_of(wedge(1), {"2": PATCHES["2"]}), np.array([0.7512])
    plan = first_plan(model, 0.05)
    mesh = build(model.blade, layout_of(model), replace(plan, sizes=plan.sizes + SizeField(r, 0 * r + 1, 0 * r + 1e-4)))
    assert np.diff(np.unique(mesh.r[mesh.x == 1])).min() * model.blade.radius < 1e-4  # corner to middle


def test_a_step_that_the_mesher_rounds_away_is_followed_by_a_stronger_one():
    """Or the same mesh would be solved again and again."""
    model = model_of(example(), {"2": PATCHES["2"]})
    plan = first_plan(model, 0.2)
    mesh = build(model.blade, layout_of(model), plan)
    marks = Marks(np.where(np.arange(len(mesh.r)) == mesh.r.argmax(), 0.75, 1), largest=1.0, inner=1.0)
    once = refine(model.blade, plan, mesh, marks)
    assert refine(model.blade, once, mesh, marks).sizes.size[-1] == pytest.approx(0.75 * once.sizes.size[-1])
