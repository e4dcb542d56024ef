import ctypes
import gc

import numpy as np
import psutil
import pytest
import skfem
from scipy.sparse import triu
from scipy.spatial import KDTree
from skfem.models.elasticity import linear_elasticity

import bladefea
from bladefea.blade.patches import Patch
from bladefea.fe.adaptive.solve import solve
from bladefea.fe.element import mapped
from bladefea.fe.linear import cholesky, pardiso
from bladefea.fe.linear.loads import EdgePressure, Spin, Spot, Thrust, Torque
from bladefea.fe.linear.stiffness import Symmetric, stiffness
from bladefea.fe.tensors import as_matrix, principal, von_mises
from bladefea.inputs.case_file import with_values
from scripts import validate
from tests.fe.shapes import BRONZE, CASES, example, mesh_of, model_of, plate, solved

try:
    SOLVERS = ["cholmod", pardiso.library() and "pardiso"]
except ImportError:  # MKL is for x86-64 only
    SOLVERS = ["cholmod"]


def test_batched_stiffness_is_scikit_fems_stock_form():
    mesh = mesh_of(model_of(example()), 0.3)
    used, cells = np.unique(mesh.cells[::7], return_inverse=True)
    points, cells = mesh.points[used], cells.reshape(-1, 10)
    theirs = skfem.MeshTet2(np.ascontiguousarray(points.T), np.ascontiguousarray(cells.T))
    basis = skfem.Basis(theirs, skfem.ElementVector(skfem.ElementTetP2()), intorder=2)
    stock = linear_elasticity(BRONZE.lame, BRONZE.shear_modulus).assemble(basis)
    order = (3 * KDTree(theirs.doflocs.T).query(points)[1][:, None] + np.arange(3)).ravel()
    ours = stiffness(mapped(points, cells), BRONZE).upper()
    assert abs(triu(ours) - triu(stock[order][:, order])).max() < 1e-10 * abs(stock).max()


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("problem", [validate.patch_test, validate.twisted_beam, lambda: validate.le10([(12, 12, 6)])])
def test_benchmarks_with_each_solver(monkeypatch, solver, problem):
    monkeypatch.setenv("BLADEFEA_SOLVER", solver)
    rows = list(problem())
    assert rows and all(row.passed for row in rows), rows


@pytest.mark.parametrize("solver", SOLVERS)
def test_an_indefinite_matrix_is_refused(monkeypatch, solver):
    monkeypatch.setenv("BLADEFEA_SOLVER", solver)
    mesh = mesh_of(model_of(example()), 0.3)
    matrix = stiffness(mapped(mesh.points, mesh.cells), BRONZE)
    factor = cholesky.Cholesky(matrix, mesh.fixed)
    with pytest.raises(ArithmeticError):
        factor.factorise(Symmetric(matrix.starts, matrix.columns, -matrix.blocks))


def test_where_mkl_cannot_be_loaded_cholmod_gives_the_same_with_a_warning(monkeypatch):
    model = model_of(example())
    usual = solved(model, 0.2)
    monkeypatch.setenv("BLADEFEA_SOLVER", "pardiso")
    monkeypatch.setattr(pardiso, "library", lambda: ctypes.CDLL("libmkl_rt_that_is_missing.so"))
    other = solve(model, usual.mesh)
    assert other.solver == "CHOLMOD" and "MKL cannot be loaded" in other.warnings[0]
    assert other.responses["2"].von_mises == pytest.approx(usual.responses["2"].von_mises, abs=1e-7)


def test_a_left_handed_blade_has_its_twins_stresses():
    right, left = (solved(model_of(example(hand=hand)), 0.2) for hand in ("right", "left"))
    assert left.mesh.points == pytest.approx(right.mesh.points * [1, -1, 1])
    for name, response in right.responses.items():
        assert left.responses[name].stress == pytest.approx(response.stress * [1, 1, 1, -1, -1, 1], abs=1e-7)


def test_pressure_gives_the_unit_force_and_the_reactions_balance_it():
    blade = example()
    solution = solved(model_of(blade), 0.2)
    for name, sign in (("1", -1), ("2", -1), ("5", 1)):
        response = solution.responses[name]
        assert response.acting[0] @ blade.normal == pytest.approx(sign)
        assert response.reacting == pytest.approx(-response.acting, abs=1e-7)
        assert sign * response.displacement[solution.mesh.r == blade.tip, 0].min() > 0  # case 1 bends the blade aft


def test_reactions_that_do_not_balance_stop_the_run(monkeypatch):
    model, true_solve = model_of(example()), cholesky.Cholesky.solve
    monkeypatch.setattr(cholesky.Cholesky, "solve", lambda *args, **options: 0.99 * true_solve(*args, **options))
    with pytest.raises(bladefea.AnalysisError, match="reactions differ"):
        solve(model, mesh_of(model, 0.3))


def test_a_narrow_blade_is_a_cantilever():
    """6M/(c t²) at 0.6R. 2 % allows for the mesh, and for the sections being arcs."""
    solution = solved(
        model_of(plate(lambda x: 0.01, chord=0.03), {"tip": Patch("face", 0.9), "": Patch("face", 0.6)}), 0.015
    )
    mesh = solution.mesh
    at = (mesh.r == 0.6) & (mesh.depth == -1)
    assert solution.responses["tip"].stress[at, 2].mean() == pytest.approx(6 * 0.35e-3 / (0.06 * 0.02**2), rel=0.02)


@pytest.mark.parametrize("hand", ["right", "left"])
def test_the_other_unit_loads(hand):
    blade = plate(lambda x: 0.02, hand=hand)
    mesh = mesh_of(model_of(blade), 0.04)

    def resultants(load):
        forces = load.apply(blade, mesh).forces
        return forces.sum(axis=0), np.cross(mesh.points, forces).sum(axis=0)

    for x in (0.4, 0.0):  # on the edge too, where half the bell is missing
        force, moment = resultants(Spot(0.8, x, "back", 0.06))
        assert force == pytest.approx(-blade.normal)
        assert moment == pytest.approx(np.cross(blade.point(0.8, x, 1), force))
    assert resultants(EdgePressure(0.8, 0, "face", 0.004))[0][0] == pytest.approx(4, rel=1e-4)
    assert resultants(Thrust())[0] == pytest.approx([1, 0, 0])
    # Seen from behind, a right-handed propeller turns clockwise: positively about x.
    assert resultants(Torque())[1][0] == pytest.approx(-1 if hand == "right" else 1)
    r = np.linspace(0.3, 1, 999)
    pull = np.trapezoid(0.04 * r**2 * 2 * np.sin(0.2 / r), r)  # ∫ z dV over arcs 0.4 m long
    assert resultants(Spin())[0][2] == pytest.approx(pull / 1000, rel=1e-4)


def test_invariants_against_lapack():
    stress = np.vstack([np.random.default_rng(0).normal(size=(99, 6)), np.zeros(6), [1, 1, 1, 0, 0, 0], np.eye(6)])
    values = np.linalg.eigvalsh(as_matrix(stress))[:, ::-1]
    assert principal(stress) == pytest.approx(values, abs=1e-7)  # a double root keeps half the digits
    assert von_mises(stress) == pytest.approx(np.sqrt(((values - np.roll(values, 1, axis=1)) ** 2).sum(axis=1) / 2))


@pytest.mark.slow
def test_a_hundred_runs_in_one_process_stay_right_and_leak_nothing():
    """A leaked factor or gmsh session would hold 5 MB or more for each run."""
    good = with_values(bladefea.load_case(CASES / "open-cp.toml"), {"mesh.refine": False, "mesh.size": 0.3})
    bad = with_values(good, {"mesh.max_dofs": 10_000, "mesh.layers": 8})
    factors, memory = [], []
    for run in range(100):
        if run % 4 == 3:
            with pytest.raises(bladefea.InputError, match="first mesh"):
                bladefea.assess(bad)
        else:
            factors.append(bladefea.assess(good).checks["static"].safety_factor)
        gc.collect()
        memory.append(psutil.Process().memory_info().rss)
    assert factors == pytest.approx([factors[0]] * 75, rel=1e-8)
    assert np.median(memory[-10:]) - np.median(memory[10:20]) < 50e6
