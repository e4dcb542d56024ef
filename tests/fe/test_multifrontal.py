"""The multifrontal solver and its order of elimination. The answers are checked against LAPACK and CHOLMOD."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from bladefea.assessment.job import prepare
from bladefea.assessment.stresses import design_stresses, quantities
from bladefea.fe.adaptive.enrich import enrich
from bladefea.fe.adaptive.estimate import estimate
from bladefea.fe.adaptive.plans import first_plan, layout_of
from bladefea.fe.adaptive.solve import solve
from bladefea.fe.element import mapped
from bladefea.fe.linear import multifrontal
from bladefea.fe.linear.cholesky import Cholesky
from bladefea.fe.linear.dissection import dissect, order_of
from bladefea.fe.linear.stiffness import stiffness
from bladefea.fe.mesh.mesher import build
from bladefea.fe.mesh.plane import blade_size
from bladefea.fe.stress.nodal import nodal_stresses
from bladefea.native import process
from scripts.blocks import block
from scripts.random_blades import random_case
from tests.fe.shapes import BRONZE, example, mesh_of, model_of


@pytest.fixture(autouse=True)
def three_threads_and_single_precision(monkeypatch):
    monkeypatch.setattr(multifrontal, "LARGE", 0)
    monkeypatch.delenv("BLADEFEA_SOLVER", raising=False)
    monkeypatch.setattr(process, "threads", 3)


@pytest.fixture(scope="module")
def blade():
    mesh = mesh_of(model_of(example()), 0.2)
    order = order_of(mesh)
    loads = np.random.default_rng(0).normal(size=(2, *mesh.points.shape))
    return mesh, stiffness(mapped(mesh.points, mesh.cells), BRONZE), order, loads


@pytest.mark.parametrize("groups", [1, 2, 7, 60, 175])
@pytest.mark.parametrize("count", [1, 4])
@pytest.mark.parametrize("large", [0, np.inf], ids=["single", "double"])
def test_any_order_gives_the_dense_answer(monkeypatch, groups, count, large):
    """Some nodes are held in one direction only, and one load is nil. Refinement should leave under 1e-9 on a cube."""
    monkeypatch.setattr(multifrontal, "LARGE", large)
    cube, random = block((2, 2, 3), lambda *unit: list(unit)), np.random.default_rng(groups)
    matrix, fixed = stiffness(mapped(cube.points, cube.cells), BRONZE), cube.unit == 0
    order = np.array_split(random.permutation(len(fixed)), groups)
    loads = random.normal(size=(count, *fixed.shape))
    loads[1:2] = 0
    upper, free = np.triu(matrix.upper().toarray()), ~fixed.ravel()
    exact = np.zeros((count, fixed.size))
    exact[:, free] = np.linalg.solve((upper + np.triu(upper, 1).T)[free][:, free], loads[:, ~fixed].T).T
    factor = Cholesky(matrix, fixed, order)
    assert factor.name == "multifrontal"
    assert np.abs(factor.solve(loads).reshape(count, -1) - exact).max() < 1e-9 * np.abs(exact).max()
    assert np.abs(factor.solve(loads, rough=True).reshape(count, -1) - exact).max() < 1e-4 * np.abs(exact).max()


@pytest.mark.parametrize("seed", [3001, 3013])
def test_a_filleted_blades_stresses_are_cholmods(monkeypatch, seed):
    """The mesh's own and both enriched ones, at every node. 1e-5 of the peak is a thousandth of the usual error bar."""
    model = prepare(random_case(seed, filleted=True)).model
    mesh = build(model.blade, layout_of(model), first_plan(model, blade_size(model.blade) / 8))

    def stresses(name):
        solution = solve(model, mesh)
        assert solution.solver == name
        peaks = [one.von_mises > 0.9 * one.von_mises.max() for one in solution.responses.values()]
        enriched = enrich(solution, np.any(peaks, axis=0))
        return [
            one.stress for each in (solution, enriched.cubic, enriched.corrected) for one in each.responses.values()
        ]

    ours = stresses("multifrontal")
    monkeypatch.setenv("BLADEFEA_SOLVER", "cholmod")
    for found, expected in zip(ours, stresses("CHOLMOD"), strict=True):
        assert np.abs(found - expected).max() < 1e-5 * np.abs(expected).max()


def test_the_dissection_orders_each_free_node_once_and_its_cuts_are_short(blade):
    """No cut need be longer than a straight one through the middle, whose nodes belong to cells on both sides."""
    mesh, _, order, _ = blade
    assert np.array_equal(np.sort(np.concatenate(order)), np.flatnonzero(~mesh.clamped))
    assert np.bincount(np.unique(dissect(mesh), return_inverse=True)[1]).max() <= 80
    r = mesh.r[mesh.cells].mean(axis=1)
    straight = np.intersect1d(mesh.cells[r < np.median(r)], mesh.cells[r >= np.median(r)])
    assert max(map(len, order)) <= len(straight)


def test_cells_that_share_no_side_are_dissected_too(blade):
    mesh, chosen = blade[0], np.zeros(len(blade[0].cells), dtype=bool)
    chosen[mesh.back_faces[::40, 0]] = True
    assert len(set(dissect(mesh, chosen, smallest=1))) == chosen.sum() > 2


def test_the_number_of_threads_changes_no_bit(monkeypatch, blade):
    mesh, matrix, order, loads = blade
    several = Cholesky(matrix, mesh.fixed, order).solve(loads)
    monkeypatch.setattr(process, "threads", 1)
    with threadpool_limits(1):
        assert np.array_equal(Cholesky(matrix, mesh.fixed, order).solve(loads), several)


def test_the_number_of_threads_changes_no_peak_and_no_error_bar(monkeypatch):
    """The blade has a knife edge, so that its fits are made beside the second solution."""
    job = prepare(random_case(3001, filleted=True))
    mesh = build(job.model.blade, layout_of(job.model), first_plan(job.model, blade_size(job.model.blade) / 8))

    def peaks():
        nodal_stresses.cache_clear()
        found, _ = estimate(solve(job.model, mesh), lambda one: quantities(job, design_stresses(job, one)))
        assert any(one.ends for one in found.values())
        return [(name, one.peak) for name, one in found.items()]

    with threadpool_limits(1):
        several = peaks()
        monkeypatch.setattr(process, "threads", 1)
        assert peaks() == several


def test_where_no_thread_can_be_started_the_caller_does_it_all(monkeypatch, blade):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    mesh, matrix, order, loads = blade
    usual = Cholesky(matrix, mesh.fixed, order).solve(loads)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert np.array_equal(Cholesky(matrix, mesh.fixed, order).solve(loads), usual)


def test_callers_in_several_threads_get_the_blas_back_as_it_was(monkeypatch, blade):
    mesh, matrix, order, loads = blade
    monkeypatch.setattr(process, "threads", None)
    with threadpool_limits(2), ThreadPoolExecutor(3) as pool:
        before = threadpool_info()
        first, *others = pool.map(lambda _: Cholesky(matrix, mesh.fixed, order).solve(loads), range(3))
        assert threadpool_info() == before
    assert all(np.array_equal(first, other) for other in others)


@pytest.mark.parametrize("group", [0, 9, -1])
def test_a_negative_pivot_in_any_front_is_refused_and_leaves_no_thread(blade, group):
    mesh, matrix, order, _ = blade
    blocks, threads = matrix.blocks.copy(), threading.active_count()
    blocks[matrix.starts[order[group][-1]]] *= -1
    with pytest.raises(ArithmeticError):
        Cholesky(replace(matrix, blocks=blocks), mesh.fixed, order)
    assert threading.active_count() == threads


@pytest.mark.parametrize("spoilt", [1.01, 3.0])
def test_a_poor_factor_in_single_precision_is_refined_or_replaced(monkeypatch, blade, spoilt):
    """With the first, each step leaves a fiftieth of the error. With the second, refinement would take a hundred."""
    mesh, matrix, order, loads = blade
    right, strips = Cholesky(matrix, mesh.fixed).solve(loads), multifrontal._strips
    monkeypatch.setattr(
        multifrontal, "_strips", lambda front, rows, single: strips(front, rows * spoilt**single, single)
    )
    found = Cholesky(matrix, mesh.fixed, order).solve(loads)
    assert np.abs(found - right).max() < 1e-6 * np.abs(right).max()
