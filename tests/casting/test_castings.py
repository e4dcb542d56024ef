"""A blade with its foot or hub, from the file to the verdict."""

import json
import shutil
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import bladefea
from bladefea.cad import kernel
from bladefea.cli import main
from bladefea.fe.tensors import von_mises
from bladefea.inputs.cad_case import findings_of
from scripts import calculix
from scripts.cad_files import pose
from tests.cad.samples import blade, case_file
from tests.casting import samples
from tests.inputs.samples import SHARED

pytestmark = pytest.mark.slow
BOLTED = SHARED / "reference" / "castings" / "bolted"
QUICK = "[mesh]\ntolerance = 0.1\n"


@pytest.fixture(scope="module")
def on_foot(tmp_path_factory):
    path = samples.write(tmp_path_factory.mktemp("foot") / "blade.step", samples.foot, seed=3)
    return bladefea.load_case(case_file(path, more=QUICK))


@pytest.fixture(scope="module")
def assessed(on_foot):
    return bladefea.assess(on_foot)


def test_a_foot_in_any_pose_shows_the_shaft_the_spindle_axis_and_its_own_sizes(on_foot):
    cad, (turn, shift) = findings_of(on_foot), pose(3)
    assert cad.solid.origin == pytest.approx(1000 * shift, abs=0.5)
    assert np.array(cad.solid.axes) == pytest.approx(turn.as_matrix().T, abs=1e-3)
    sizes = cad.foot.diameter, cad.foot.bolt_circle, cad.foot.recess_diameter, cad.foot.seat
    drawn = 2 * samples.FOOT, 2 * samples.BOLT_CIRCLE, 2 * samples.RECESS, samples.SEAT - samples.UNDERSIDE
    assert sizes == pytest.approx(drawn, rel=1e-3)
    assert on_foot.geometry.sections.source.hub == pytest.approx(blade().hub, abs=1e-3)


@pytest.mark.parametrize(("top", "key"), [("sphere", ""), ("flat", "shaft_point = [0, 0, 2400]")])
def test_a_top_that_shows_less_takes_the_files_axes_or_a_point(tmp_path, top, key):
    path = samples.write(tmp_path / "blade.step", partial(samples.foot, top=top), shift=(3000, 0, 2400))
    if key:
        with pytest.raises(bladefea.InputError, match=r"geometry\.shaft_point"):
            bladefea.load_case(case_file(path))
    solid = findings_of(bladefea.load_case(case_file(path, key))).solid
    assert np.vstack([solid.origin, solid.axes]) == pytest.approx(np.vstack([[3000, 0, 2400], np.eye(3)]), abs=0.01)


def test_the_models_agree_and_a_root_with_no_fillet_asks_for_its_radius(assessed):
    assert assessed.casting.overlap.worst < 0.03 and "foot" in assessed.scope.judged
    check = assessed.checks["casting"]
    assert (assessed.verdict, check.needs) == ("inconclusive", ("geometry.corner_radius",))
    assert check.safety_factor > check.required and assessed.casting.corners[0].least_radius > 0.01


def test_a_stored_result_opens_with_its_fields_and_its_case_needs_no_file(assessed, tmp_path, monkeypatch):
    assessed.write(tmp_path)
    monkeypatch.setattr("bladefea.assessment.repeat.verify.assess", lambda *arguments, **options: assessed)
    assert main(["verify", str(tmp_path)]) == 0
    stored = bladefea.load_result(tmp_path)
    assert stored.casting == assessed.casting and findings_of(stored.case).solid == findings_of(assessed.case).solid
    assert (tmp_path / "casting.vtu").exists() and "A ring marks the peak" in (tmp_path / "report.html").read_text(
        "utf-8"
    )


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
def test_calculix_finds_the_same_peaks_on_the_deck(assessed, tmp_path):
    """Both average the same nodal stresses, so they differ by little more than the digits of its output."""
    assessed.write(tmp_path, report=False, inp=True)
    calculix.run(deck := tmp_path / "casting.inp")
    judged = assessed._cast_fields.data["judged"] > 0
    peaks = [von_mises(stress)[judged].max() for stress in calculix.results(deck, "STRESS")]
    assert peaks == pytest.approx([peak.max_von_mises for peak in assessed.casting.load_cases.values()], rel=0.005)


def test_a_solid_that_gmsh_cannot_mesh_gives_no_pass(on_foot, monkeypatch, tmp_path):
    def hang(*arguments):
        raise kernel.KernelTimeoutError("OpenCASCADE did not finish")

    monkeypatch.setattr(kernel, "run", hang)
    result = bladefea.assess(on_foot)
    assert result.verdict == "inconclusive" and "did not finish" in result.checks["casting"].doubt
    assert (tmp_path / "report.html") in result.write(tmp_path)


def test_a_blade_that_is_not_the_files_own_leaves_the_foot_unjudged(on_foot):
    result = bladefea.assess(replace(on_foot, geometry=replace(on_foot.geometry, thickness_factor=1.2)))
    assert result.casting is None and "foot" in result.scope.not_judged
    assert any(one.code == "foot.allowance" and "recesses" in one.text for one in result.findings)


def test_a_whole_propeller_of_the_other_hand_is_held_in_its_bore_and_bears_the_bollard_load(tmp_path):
    path = samples.write(tmp_path / "propeller.step", samples.propeller, seed=5)
    more = QUICK + "[bollard]\nthrust = 600\ntorque = 300\n[fatigue]\nslope = 8\n"
    result = bladefea.assess(bladefea.load_case(case_file(path, "corner_radius = 0.3", more, hand='"left"')))
    fields = result._cast_fields
    assert np.hypot(*fields.points[fields.data["held"] > 0, 1:].T) == pytest.approx(0.2, abs=1e-3)
    assert result.casting.overlap.worst < 0.03 and "boss" in result.scope.judged
    assert result.checks["casting"].status == "pass" and fields.data["fatigue_utilisation"].max() > 0


@pytest.mark.skipif(not BOLTED.exists(), reason="the reference casting is not at hand")
def test_a_recess_that_cuts_the_fillet_fails_the_blade():
    """The expected peaks are a separate solid model's, which is good to about 1 %."""
    case, ahead = (
        bladefea.load_case(BOLTED / "case.toml"),
        bladefea.Condition(name="ahead", speed=5, allowable_stress=99),
    )
    assert max(abs(row.rake) for row in case.geometry.sections.rows if row.radius < 0.4) < 5e-4  # drawn: to 2e-4
    result = bladefea.assess(replace(case, mesh=bladefea.Mesh(tolerance=0.02), conditions=(ahead,)))
    assert result.checks["condition.ahead"].value > 1.1 * result.conditions["ahead"].max_von_mises  # at a recess too
    assert (result.verdict, result.checks["static"].status, result.checks["casting"].status) == ("fail", "pass", "fail")
    for name, per_kn in json.loads((BOLTED / "expected.json").read_text())["von_mises_per_kN"].items():
        peak = result.casting.load_cases[name]
        assert per_kn * result.load_cases[name].force == pytest.approx(peak.max_von_mises, rel=peak.error + 0.01)
