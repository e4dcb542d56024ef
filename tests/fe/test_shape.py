"""The mesh must hold the shape before a peak is trusted."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import bladefea
from bladefea.assessment.job import prepare
from bladefea.assessment.pipeline import analyse
from bladefea.blade.sections import Sections
from bladefea.blade.shape import Blade
from bladefea.fe.adaptive.shape import TrueSurface
from bladefea.inputs.case_file import with_values
from scripts.featured_blades import featured_case
from tests.fe.shapes import PATCHES, mesh_of, model_of, plate

TIP = {"2": PATCHES["2"]}


def carved(depth, radii, hand="right"):
    """A flat blade, 0.04 m thick, from whose back `depth(r/R, x/c)` is taken, in m."""
    rows = plate(lambda x: 0.02, chord=0.1, radii=radii).sections.rows
    rows = [replace(row, back=tuple(row.back - depth(row.radius, np.array(row.stations)) / 2)) for row in rows]
    return Blade(Sections(tuple(rows)), 2.0, 0.6, hand)


def missed(blade, size):
    mesh = mesh_of(model_of(blade, TIP), size)
    return mesh, TrueSurface(blade).missed(mesh)


@pytest.mark.parametrize("hand", ["right", "left"])
def test_waves_that_the_mesh_cannot_hold_count_with_their_closed_form_and_vanish_once_it_can(hand):
    """A wave of amplitude a and length λ raises the stress by 4πa/λ (Gao, 1991), and a trough bends as 1/t².

    A polynomial through two or three waves leans towards some of them, so the figure may be up to half too high.
    """
    a, length = 2e-4, 0.04
    blade = carved(lambda r, x: a * np.cos(2 * np.pi * r / length) + 0 * x, np.linspace(0.3, 1, 176), hand)
    exact = (1 + 4 * np.pi * a / length) * (0.04 / (0.04 - a)) ** 2 - 1
    mesh, found = missed(blade, 0.1)
    assert exact < np.median(found[:, (mesh.r > 0.5) & (mesh.r < 0.85)]) < 1.5 * exact
    assert missed(blade, 0.008)[1][1].max() < 0.1 * exact


def test_a_groove_counts_wherever_it_lies_in_its_element_and_a_ridge_counts_for_less():
    """A bell of depth d and half-width w has the factor 1 + 4d/(√π w), by the same first-order theory."""
    d, w, peaks = 0.002, 0.006, []
    for at, sign in ((0.5, 1), (0.52, 1), (0.55, 1), (0.55, -1)):
        radii = np.r_[0.3, at + w * np.linspace(-3, 3, 13), 1]
        bell = carved(lambda r, x, at=at, sign=sign: sign * d * np.exp(-(((r - at) / w) ** 2)) + 0 * x, radii)
        mesh, found = missed(bell, 0.1)
        assert found[:, mesh.r > 0.8].max() < 1e-3
        peaks.append(found[0].max())
    assert min(peaks[:3]) > max(4 * d / np.pi**0.5 / w, peaks[3])


@pytest.mark.slow
def test_a_knuckle_in_a_knife_edge_is_not_passed_over():
    """Coarse meshes show it at 0.6 of the peak. With elements of 1/120 of the blade's size, it has 1,790 MPa."""
    job = prepare(with_values(featured_case(31001)[0], {"mesh.max_dofs": 200_000}))
    peak = analyse(job).steps[-1].peaks["5"]
    assert peak.stress * (1 + peak.error) > 1790


@pytest.mark.slow
def test_the_start_of_an_anti_singing_chamfer_is_found_at_the_defaults():
    """A mesh that misses it reads 385 MPa, and passes. Meshes that were forced to hold it give 410 ± 0.5 %."""
    result = bladefea.assess(Path(__file__).parent / "chamfer" / "case.toml")
    found = result.load_cases["5"]
    assert result.checks["static"].status == result.verdict == "fail"
    assert found.max_von_mises == pytest.approx(410, rel=found.error + 0.005)
    assert (found.location.r, found.location.x) == pytest.approx((0.5, 1), abs=0.01)
