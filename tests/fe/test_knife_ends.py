"""The end of a loaded knife edge."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from bladefea.assessment.job import prepare
from bladefea.assessment.pipeline import analyse
from bladefea.blade.patches import Patch
from bladefea.fe.adaptive.refine import Settings, converge
from scripts.random_blades import random_case
from tests.fe.shapes import model_of, watch, wedge

MODEL, SETTINGS = model_of(wedge(1), {"edge": Patch("face", 0.6, 0.8, 1)}), Settings(size=0.05)


def at_the_tip(solution, **more):
    (found,) = watch(solution, **more).values()
    return {"edge": replace(found, weight=found.weight * (solution.mesh.r > 0.97) * (solution.mesh.x == 1))}


@pytest.fixture(scope="module")
def analysis():
    return converge(MODEL, at_the_tip, SETTINGS)


def test_the_bar_holds_the_stress_at_a_square_corner_with_no_mesh_to_resolve_it(analysis):
    """Lévy's wedge of α = 0.2 has the von Mises stress 3p/α² √(1 − ν + ν²), within 2 %.

    A scaled-boundary solution of the corner's cone (Song and Wolf, 1997) has 1.08 times that.
    """
    peak, pressure = analysis.steps[-1].peaks["edge"], analysis.solution.responses["edge"].applied.pressure
    exact = 1.08 * 3 * pressure / 0.2**2 * np.sqrt(1 - 0.33 + 0.33**2)
    assert analysis.converged and len(analysis.steps) == 2 and (peak.place.r, peak.place.x) == (1, 1)
    assert abs(exact / peak.stress - 1) < peak.error < 0.2


@pytest.mark.parametrize(("utilisation", "asks"), [(0.8, False), (0.95, True), (1.05, True), (1.3, False)])
def test_the_edges_thickness_is_asked_for_only_where_its_end_could_decide(analysis, utilisation, asks):
    weighted = partial(at_the_tip, weight=utilisation / analysis.steps[-1].peaks["edge"].stress, decisive=True)
    again = converge(MODEL, weighted, SETTINGS, start=analysis)
    assert len(again.steps) == 2 and again.converged != asks
    assert not asks or "Give the edge its real thickness" in again.reason


@pytest.mark.slow
def test_the_bar_holds_the_stress_at_an_acute_corner():
    """Meshes that fanned out from the corner, from 1/6,000 of the chord, gave 5153 MPa.

    The error is the allowance of 15 %, and what the coarse cells at the corner add to it.
    """
    peak = analyse(prepare(random_case(5))).steps[-1].peaks["5"]
    assert abs(5153 / peak.stress - 1) < peak.error < 0.25
