"""`size`. A sized blade is judged by `assess` on the files that were written."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

import bladefea
from bladefea.assessment.basis import begin
from bladefea.blade.forms import greatest_thickness
from bladefea.blade.properties import volume
from bladefea.cli import main
from bladefea.design.limits import fill_limits
from bladefea.design.redrawing import Redrawing
from bladefea.design.thickness import Family
from bladefea.inputs.case_file import with_values
from bladefea.inputs.geometry.source import Source, SourcedSections
from bladefea.inputs.resolve import resolve
from scripts.random_blades import random_case
from tests.assessment.samples import reshaped
from tests.design.samples import CASES, coarse, coarse_file, open_cp


def thickness_of(case):
    return case.propeller.diameter * np.array([greatest_thickness(row) for row in case.geometry.sections.rows])


def least_margin(result):
    return min(check.margin for check in result.checks.values() if check.status == "pass")


@pytest.fixture(scope="module")
def weak():
    return bladefea.size(coarse({"ice.class": "PC1"}))


def test_the_fit_finds_a_straight_taper_that_is_just_enough():
    family = Family(resolve(coarse()).blade)
    line = 0.3 - 0.25 * family.radii  # a cubic spline holds it exactly, and it has no curvature to pay for
    assert family.lightest(family.radii, line, 0.5) == pytest.approx(line, rel=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_any_fit_is_thick_enough_and_never_rises_outward(seed):
    blade = resolve(random_case(seed)).blade
    family = Family(blade)
    least = family.given * np.random.default_rng(seed).uniform(0.3, 1.5, len(family.given))
    thickness = family.lightest(family.radii, least, 4 * family.given.max())
    built = thickness_of(Redrawing(begin(random_case(seed))[0]).case(thickness))
    assert built == pytest.approx(thickness, rel=1e-9)
    assert (built >= least * (1 - 1e-5)).all()
    assert (np.diff(built) <= 0).all()


def test_a_fillet_that_the_sections_include_adds_what_it_did():
    family = Family(resolve(coarse({"fillet.end": 0.4})).blade)
    thickness = family.lightest(np.array([0.5]), np.array([0.1]), 0.5)
    inside = family.radii <= 0.4
    assert np.ptp((thickness - family.given)[inside]) < 1e-6


def test_the_flare_of_an_included_fillet_does_not_use_up_the_greatest_thickness():
    """Where the fillet ends, the blade may be half the root's chord thick, as with an added fillet."""
    blade = resolve(coarse(reshaped(thickness=lambda r: 1.6 if r < 0.31 else 1) | {"fillet.end": 0.4})).blade
    family = Family(blade)
    limits, _ = fill_limits(blade, family, margin=None, min_edge=None, min_tip=None, max_thickness=None)
    expected = min(blade.chord(blade.hub) / 2, 0.25 * blade.diameter - family.flare)
    assert family.flare > 0.6 * 0.24 and family.thickest(0.4, limits.max_thickness) == pytest.approx(expected)


@pytest.mark.slow
def test_a_weak_blade_is_sized_to_pass_with_little_to_spare(weak, tmp_path):
    assert (weak.before.verdict, weak.verdict) == ("fail", "pass")
    weak.write(tmp_path)
    result = bladefea.assess(tmp_path / "case.toml")
    assert result.passed
    assert 0.02 <= least_margin(result) < 0.05
    assert least_margin(result) == pytest.approx(weak.after.margin)
    assert (np.diff(thickness_of(result.case)) <= 0).all()
    assert [text.split()[0] for text in weak.assumptions] == ["margin", "min_edge", "min_tip", "max_thickness"]


@pytest.mark.slow
def test_an_over_built_blade_is_thinned_as_far_as_the_limits_allow(capfd):
    case = coarse({"geometry.thickness_factor": 1.5})
    rows = SourcedSections(case.geometry.sections.rows, Source(hand="left"))
    case = with_values(case, {"geometry.sections": rows, "propeller.hand": None})
    sizing = bladefea.size(case, margin=0.2, min_edge=0.012, min_tip=0.05)
    assert capfd.readouterr() == ("", "")
    assert sizing.after.mass < 0.7 * sizing.before.mass
    assert sizing.after.F_ex < sizing.before.F_ex
    assert 0.2 <= least_margin(bladefea.assess(sizing.case)) < 0.25
    blade = resolve(sizing.case).blade
    r = np.linspace(0.3, 0.975, 50)
    x = np.minimum(0.025, 0.045 / blade.chord(r))  # where Corr.1 measures
    assert 0.012 <= np.subtract(*blade.ordinates(r, 1 - x)).min() < 0.0122
    assert thickness_of(sizing.case)[-1] >= 0.05
    assert "min_edge" in sizing.limits_reached
    assert blade.hand == "left"


def test_a_root_with_no_fillet_is_not_thinned_below_the_beam_formula(weak):
    static = bladefea.assess(weak.case).checks["static"]
    assert 0.85 < static.root_estimate / static.limit < 1 / 1.02


@pytest.mark.slow
def test_a_series_blade_becomes_sections(tmp_path):
    series = bladefea.Geometry(series="wageningen-b", pitch_ratio=0.9)
    sizing = bladefea.size(replace(coarse(), geometry=series))
    sizing.write(tmp_path)
    assert 0.02 <= least_margin(bladefea.assess(tmp_path / "case.toml")) < 0.05


@pytest.mark.slow
def test_the_edges_that_corr_1_asks_for_are_met():
    sizing = bladefea.size(coarse({"ice.rules": "corr1"}))
    assert sizing.before.margins["trailing_edge"] < 0
    assert 0.02 <= least_margin(bladefea.assess(sizing.case)) < 0.05


@pytest.mark.slow
def test_a_weak_part_is_named(tmp_path):
    sizing = bladefea.size(coarse({"shaft.diameter": 0.2, "shaft.yield_strength": 300}))
    assert (sizing.verdict, sizing.case) == ("fail", None)
    assert "shaft" in sizing.reasons[0]
    assert sizing.after.margins["static"] >= 0.02
    with pytest.raises(bladefea.InputError, match="no sized blade"):
        sizing.write(tmp_path)


@pytest.mark.slow
def test_the_check_that_the_greatest_thickness_prevents_is_named(tmp_path, capsys):
    case = coarse_file(tmp_path, "PC1")
    assert main(["size", str(case), "--out", str(tmp_path / "out"), "--max-thickness", "0.15"]) == 1
    assert "root prevents it" in capsys.readouterr().out
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"margin": 5}, "margin = 5 is out of range"),
        ({"margin": float("nan")}, "finite"),
        ({"min_tip": 40}, "in mm"),
        ({"min_edge": -0.01}, "min_edge"),
        ({"min_tip": 0.2, "max_thickness": 0.1}, "min_tip"),
    ],
)
def test_a_bad_limit_is_refused_before_any_solve(limits, message, solves):
    with pytest.raises(bladefea.InputError, match=message):
        bladefea.size(coarse(), **limits)
    assert not solves


def test_the_users_own_files_are_never_overwritten(weak, tmp_path, solves):
    own = coarse_file(tmp_path / "own")
    text = own.read_text()
    assert main(["size", str(own), "--out", str(own.parent)]) == 2
    assert own.read_text() == text

    out = tmp_path / "out"
    weak.write(out)
    weak.write(out)  # its own earlier files, unchanged
    elsewhere = tmp_path / "elsewhere.toml"
    elsewhere.write_text((out / "case.toml").read_text().replace("sections.csv", "out/sections.csv"))
    for case in (out / "case.toml", elsewhere):
        assert main(["size", str(case), "--out", str(out)]) == 2
    with (out / "case.toml").open("a") as file:
        file.write("# my note\n")
    with pytest.raises(bladefea.InputError, match="overwritten"):
        weak.write(out)
    assert not solves


@pytest.mark.long
def test_a_peak_that_hardly_answers_to_the_thickness_is_sized_in_few_meshes_and_by_an_ordinary_assessment():
    sizing = bladefea.size(random_case(3011, filleted=True))
    result = bladefea.assess(sizing.case)
    assert result.passed
    assert 0.02 <= least_margin(result) < 0.05
    assert least_margin(result) == pytest.approx(sizing.after.margin)
    assert sizing.solves <= 10 * 2  # the meshes of ten assessments of the given blade


@pytest.mark.long
def test_open_cp_at_pc1_is_lighter_than_uniform_thickening(tmp_path):
    assert main(["size", str(CASES / "open-cp-pc1.toml"), "--out", str(tmp_path / "out")]) == 0
    shutil.move(tmp_path / "out", tmp_path / "moved")
    result = bladefea.assess(tmp_path / "moved" / "case.toml")
    assert result.passed
    assert 0.02 <= least_margin(result) < 0.05
    assert json.loads((tmp_path / "moved" / "size.json").read_text())["solves"] <= 36

    uniform = open_cp({"ice.class": "PC1", "geometry.thickness_factor": 1.05})
    assert bladefea.assess(uniform).verdict == "fail"  # so one that passes is heavier still
    assert volume(resolve(result.case).blade) < volume(resolve(uniform).blade)
