"""The limit at the end of a loaded knife edge."""

from dataclasses import replace

import numpy as np
import pytest

from bladefea.assessment.job import prepare
from bladefea.blade.patches import Patch
from bladefea.fe.adaptive import plans
from bladefea.fe.adaptive.solve import Model, solve
from bladefea.fe.element import mapped
from bladefea.fe.linear.loads import EdgePressure
from bladefea.fe.mesh.mesher import build
from bladefea.fe.stress import knife
from bladefea.fe.stress.cone import cone_stress
from bladefea.fe.stress.knife_ends import limit_at
from bladefea.fe.stress.recovery import Recovery
from bladefea.fe.tensors import von_mises
from scripts.random_blades import random_case
from tests.fe.shapes import BRONZE, model_of, plate, solved, wedge

EDGE = {"edge": Patch("face", 0.6, 0.8, 1)}


@pytest.mark.parametrize("angle", [0.02, 0.1, 0.5])
def test_a_cone_that_is_loaded_all_along_is_levys_wedge(angle):
    """Lévy's closed form (Timoshenko and Goodier), in plane strain. The last 0.6° are bare, which the 0.5 % allows."""
    angles, stress = cone_stress(np.diag([1, 1, np.tan(angle / 2)]), np.pi - 0.01, False, BRONZE)
    radial, nu = np.array([angle, -np.tan(angle)]) / (np.tan(angle) - angle), BRONZE.poisson_ratio
    normal = np.array([-1, 0])
    exact = von_mises(np.c_[radial, normal, nu * (radial + normal), np.zeros((2, 3))])
    found = stress[0, np.abs(angles - np.pi / 2).argmin()]
    assert von_mises(found) == pytest.approx(exact, rel=0.005)
    assert np.sign(found[:, 1]).tolist() == [1, -1]  # the side under pressure is in tension


def graded(model, r, chords, size=0.03):
    """The solution with elements of this share of the chord at the end on this radius, and that end."""

    def end_of(solution):
        return min(solution.responses["edge"].ends, key=lambda end: abs(solution.mesh.r[end.node] - r))

    coarse, plan = solved(model, size), plans.first_plan(model, size)
    ratio = chords * model.blade.chord(r) / coarse.mesh.size[end_of(coarse).node]
    plan = replace(plan, sizes=plan.sizes + plans.graded_to_end(model.blade, coarse.mesh, end_of(coarse), ratio))
    solution = solve(model, build(model.blade, plans.layout_of(model), plan))
    return solution, end_of(solution)


def oblique(hand):
    """Skewed, pitched and raked, so that no corner is square."""
    radii = 0.5, 0.7, 0.9, 1
    blade = plate(lambda x: 0.006 * np.minimum((1 - x) / 0.3, 1), 0.1, 0.8, 30, 0.1, 0.5, radii, hand=hand)
    return model_of(blade, EDGE)


def limit_and_finer(model, r, monkeypatch):
    """The limit's peak; and a far finer solution without it, with each node's distance from the end, in chords."""
    solution, end = graded(model, r, 1e-3)
    stress = solution.responses["edge"].von_mises
    assert stress[end.inner].max() > 1.02 * stress[end.along]  # so the edge's own stress would not pass
    monkeypatch.setattr(knife, "limit_at", lambda *_: None)
    for name, count in {"FAN": 8, "FAN_ON_EDGE": 16, "FAN_ON_TIP": 50}.items():
        monkeypatch.setattr(plans, name, count)
    fine, fine_end = graded(model, r, 1e-4)
    distances = np.linalg.norm(fine.mesh.points - fine.mesh.points[fine_end.node], axis=1) / model.blade.chord(r)
    return stress[end.inner].max(), fine, distances


@pytest.mark.slow
def test_the_limit_at_a_patchs_border_is_what_a_far_finer_mesh_finds(monkeypatch):
    """That mesh's fits flatten a ridge by some 0.5 %, and the limit is good to 0.3 %."""
    limit, fine, distances = limit_and_finer(oblique("right"), 0.6, monkeypatch)
    assert limit == pytest.approx(fine.responses["edge"].von_mises[distances < 0.004].max(), rel=0.008)


@pytest.mark.slow
def test_an_ends_rise_holds_a_strain_that_still_grows_towards_the_border():
    """On this thin, skewed blade that strain gives half the peak. Finer elements than the last change it by 0.2 %."""
    model = model_of(prepare(random_case(8025)).model.blade, {"edge": Patch("back", 0.9, 0, 1)})
    meshes = (graded(model, 0.9, chords, size=0.4) for chords in (6e-4, 2e-4, 6e-5))
    *coarser, (finest, _) = ((one.responses["edge"].von_mises[end.inner].max(), end.rise) for one, end in meshes)
    for peak, rise in coarser:
        assert 0.4 * rise < finest / peak - 1 < rise


@pytest.mark.slow
def test_the_limit_at_the_tips_corner_is_what_a_far_finer_mesh_finds(monkeypatch):
    """Against the plain stress along the tip, since the fits overshoot by 1 % there. The limit is good to 0.3 %."""
    limit, fine, distances = limit_and_finer(oblique("left"), 1, monkeypatch)
    mesh = fine.mesh
    plain = Recovery(mapped(mesh.points, mesh.cells), BRONZE)(fine.responses["edge"].displacement).at_nodes
    ridge = (mesh.r == 1) & (mesh.depth == 1) & (distances > 0.005) & (distances < 0.01)
    assert limit == pytest.approx(von_mises(plain[ridge]).mean(), rel=0.003)


@pytest.mark.slow
def test_an_end_that_is_no_cone_has_no_limit_and_may_hide_more():
    """A disc of pressure has no straight border on a mesh line, and a cusp has no wedge angle."""
    patch, cusp = (solved(model_of(wedge(power), EDGE), 0.02).responses["edge"].ends for power in (1, 2))
    disc = solved(Model(wedge(1), BRONZE, (("edge", EdgePressure(0.8, 1, "face", 0.004)),)), 0.02)
    assert [bool(end.limit) for end in patch] == [True, True]
    assert [bool(end.limit) for end in (*cusp, *disc.responses["edge"].ends)] == [False] * 4
    assert min(end.hidden for end in cusp) > max(end.hidden for end in patch)


def test_a_sharp_leading_edge_has_the_limit_of_its_mirror_image():
    """The flat blade's pitch of 0.001 D is all that is not symmetric."""
    ahead = plate(lambda x: 0.006 * np.minimum(x / 0.3, 1), chord=0.1, hub=0.5, radii=(0.5, 0.7, 0.9, 1))
    for r in (0.6, 1.0):
        leading, trailing = limit_at(ahead, BRONZE, r, 0.0), limit_at(wedge(1), BRONZE, r, 1.0)
        assert von_mises(leading.stress) == pytest.approx(von_mises(trailing.stress), rel=0.005, abs=1)
        assert leading.lengths * [1, -1] == pytest.approx(trailing.lengths, abs=1e-3)
