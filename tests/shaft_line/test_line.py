"""The line as a whole: its methods, starts and rule sets, its place in an assessment, and the command."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

import pytest

import bladefea
from bladefea import InputError
from bladefea.assessment.shaft_line.methods import in_time
from bladefea.cli import main
from bladefea.inputs.case_file import case_toml
from bladefea.results.plain import arguments
from bladefea.results.result import Result
from bladefea.torsion import runs
from scripts.shaft_plants import fifty_masses, planned
from tests.assessment.samples import CASES, COARSE, case, coarse
from tests.shaft_line.samples import FEW_STARTS, judged, line_case, rows

PLANTS = CASES.parent.parent / "shared" / "reference" / "plants"
TURBINE = {"machinery.drive": "turbine", "shaft_line.harmonics": None}


def resonant_at(rpm):
    """Two masses whose resonance of blade order lies at this speed, for the two-stroke example's 180 rpm."""
    stiffness = (4 * rpm * math.pi / 30) ** 2 / (1 / 2.3 + 1 / 5.0)
    return TURBINE | {
        "shaft_line.masses": [{"name": "propeller", "inertia": 2300}, {"name": "engine", "inertia": 5000}],
        "shaft_line.springs": [{"name": "shaft", "between": ["engine", "propeller"], "stiffness": stiffness}],
        "shaft_line.parts": None,
    }


def test_the_starting_speeds():
    steps = [72 + 4.5 * i for i in range(25)]
    plan = planned(case(resonant_at(100) | {"bollard.rpm": 170}, "two-stroke"))
    assert plan.start_rpm == pytest.approx(sorted([*steps, 100, 105, 170]))
    above = planned(case(resonant_at(185), "two-stroke"))  # and of twice blade order at 92.5 rpm
    assert above.start_rpm == pytest.approx(sorted([*steps, 184.5, 185, 189, 92.5, 97.125]), abs=0.0051)
    assert planned(case(resonant_at(217), "two-stroke")).start_rpm[-1] == 180


@pytest.mark.parametrize(("rpm", "allowed"), [(143, True), (145, False), (215, False), (217, True)])
def test_the_estimate_is_refused_near_a_resonance(rpm, allowed):
    assert planned(case(resonant_at(rpm), "two-stroke")).estimate_allowed == allowed
    if not allowed:
        with pytest.raises(InputError, match=f"estimate.*{rpm}.0 rpm"):
            judged(resonant_at(rpm) | {"shaft_line.method": "estimate"}, "two-stroke")


def test_a_baltic_class_wants_the_whole_range_free_for_the_estimate():
    result = judged({"shaft_line.method": "estimate", "ice.class": "IA"})
    assert not result.shaft_line.estimate_allowed
    assert result.verdict == "inconclusive" and "FSICR 6.5.3.3" in result.reasons[0]


def test_the_estimate_and_the_frequency_domain_by_hand():
    result = judged({"shaft_line.method": "estimate"})
    line, ice, driven = result.shaft_line, result.loads.Q_max, 6000 / (5 * math.pi)
    whole = 7600 + 550 + 1900 + 25 * (40 + 520 + 430) + 100 * (3 + 65)
    main, generator = line.springs["main coupling"], line.springs["generator coupling"]
    assert (main.ratio, main.mean, generator.ratio, generator.mean) == pytest.approx((5, driven / 5, 10, 0))
    assert main.Q_peak == pytest.approx((driven + ice * 25 * 950 / whole) / 5)
    assert (generator.Q_peak, generator.Q_Amax) == pytest.approx([ice * 6500 / whole / 10] * 2)
    first = main.frequency["1"]
    assert first.peak[0] - first.amplitude[0] == pytest.approx((driven + 0.45 * ice * 25 * 950 / whole) / 5, rel=1e-5)
    assert any('"drop"' in warning and "exceeds" in warning for warning in result.warnings)


def test_a_direct_two_stroke_has_its_harmonics_in_every_method():
    few = {"shaft_line.start_rpm": [153], "ice.class": "PC7"}
    result = judged(few, "two-stroke")
    silent = judged(few | {"shaft_line.harmonics": [[6, 0, 0]]}, "two-stroke")
    assert result.shaft_line.Q_emax == pytest.approx(0.75 * 3600 / (6 * math.pi))
    loud, quiet = result.shaft_line.springs["crankshaft"], silent.shaft_line.springs["crankshaft"]
    assert all(loud.greatest(method) > quiet.greatest(method) for method in ("drop", "fixed", "frequency"))
    added = loud.frequency["2"].amplitude[0] - quiet.frequency["2"].amplitude[0]  # 153 rpm is the bollard speed
    assert loud.estimate - quiet.estimate == pytest.approx(added, rel=1e-5)
    assert max(map(abs, result.shaft_line.history.torque)) == pytest.approx(
        result.shaft_line.springs[result.shaft_line.history.spring].Q_peak, rel=runs.TOLERANCE
    )


def test_harmonics_behind_a_gear_hold_at_engine_speed():
    plan = planned(line_case({"shaft_line.harmonics": [[3, 10, 90]]}))
    (harmonic,) = plan.plant.drive.harmonics
    assert (harmonic.order, harmonic.amplitude, harmonic.phase) == pytest.approx((15, 50, math.pi / 2))
    assert any(one.order == 15 and one.rpm == pytest.approx(4 * plan.frequencies[2]) for one in plan.resonances)


@pytest.mark.parametrize("method", ["fixed", "frequency"])
def test_the_chosen_method_sizes_the_parts(method):
    result = judged({"shaft_line.method": method})
    spring = result.shaft_line.springs["main coupling"]
    assert spring.Q_peak == spring.greatest(method) == max(getattr(spring, method)[spring.case].peak)
    assert result.checks["main_clutch"].limit == pytest.approx(1.3 * spring.Q_peak)


def test_each_rule_set_has_its_own_excitation():
    def first(values):
        result = judged({"propeller.blades": 3} | values)
        return result, result.shaft_line.springs["tail shaft"].frequency["1"].amplitude[0] / result.loads.Q_max

    (_, unified), (nk, japanese), (earlier, _) = (first({"ice.rules": name}) for name in ("iacs", "classnk", "corr1"))
    assert japanese / unified == pytest.approx(0.36 / 0.375, rel=1e-5)
    assert first({"ice.class": "IA"})[1] == pytest.approx(japanese, rel=1e-5)
    assert nk.checks["main_clutch"].clause == "ClassNK 4.5.5-7"
    assert planned(line_case({"ice.rules": "corr1"})).milling.impacts[0].duration == 45
    assert earlier.loads.N_ice is None and earlier.checks["tail_shaft.fatigue"].clause == "UR I3 6.5.2.3"


def test_a_number_of_blades_outside_the_rule_cannot_pass():
    result = judged({"propeller.blades": 7, "shaft_line.parts": None})
    assert result.verdict == "inconclusive" and "7 blades" in result.reasons[0]


def test_a_stall_is_a_warning_with_its_speed_and_case():
    result = judged()
    assert result.shaft_line.lowest_rpm["2"] == (0, 0, 0) and max(result.shaft_line.lowest_rpm["4"]) > 100
    assert "2" in {stall.case for stall in result.shaft_line.stalls}
    [stalls] = (one for one in result.findings if one.code == "line.stall")
    assert stalls.kind == "warning" and "2 (from starting speeds up to 150 rpm)" in stalls.text


def test_what_has_no_part_is_not_checked():
    bare = judged({"shaft_line.parts": None, "shaft_line.thrust_capacity": None})
    assert (bare.verdict, bare.passed) == ("not checked", False)
    partly = judged({"shaft_line.parts": rows("parts")["shaft_line.parts"][:-1]})
    assert partly.checks["shaft_line.springs"].status == "not checked"
    assert "generator coupling" in partly.checks["shaft_line.springs"].note


def test_runs_that_do_not_settle_put_a_close_check_in_doubt(monkeypatch):
    monkeypatch.setattr(runs, "STEPS_PER_BLADE", 6)
    monkeypatch.setattr(runs, "MOST_HALVINGS", 1)
    values = {"shaft_line.start_rpm": [149.01]}  # of its own, since runs are kept
    rough = judged(values)
    assert rough.shaft_line.step_error > runs.TOLERANCE and any("finest" in warning for warning in rough.warnings)
    close = rows("parts", main_clutch={"static_torque": 1.001 * rough.checks["main_clutch"].limit})
    assert judged(values | close).verdict == "inconclusive"


def test_the_line_decides_an_assessment_and_replaces_no_check():
    renamed = rows("parts", main_clutch={"name": "static", "static_torque": 100}, tail_shaft={"name": "shaft"})
    renamed["shaft_line.parts"][1]["shaft"] = "shaft"
    result = coarse(FEW_STARTS | renamed, "shaft-line")
    assert result.checks["static"].passed and result.checks["shaft"].clause == "UR I3 6.5.2.1"
    assert result.shaft_line.parts["shaft"].checks == ("shaft_line.shaft", "shaft_line.shaft.fatigue")
    assert result.verdict == "fail" and result.reasons[0].startswith("shaft_line.static fails")
    stored = Result(**arguments(Result, json.loads(json.dumps(result.to_dict()))))
    assert stored.shaft_line == result.shaft_line
    assert bladefea.shaft_line(stored.case).shaft_line.springs == result.shaft_line.springs  # it needs no file
    assert [link.load for link in result.pyramid if link.check == "hub_pins"] == ["peak torque"]


def test_a_case_with_no_line_is_refused():
    with pytest.raises(InputError, match=r"\[shaft_line\] is missing"):
        bladefea.shaft_line(CASES / "open-cp.toml")


def test_the_command_and_its_report(tmp_path, capsys):
    odd = rows("parts", main_clutch={"name": "<b>$clutch$", "static_torque": 100})
    text = case_toml(line_case(odd), str(CASES.parent / "geometry" / "open-cp.csv"))
    (tmp_path / "case.toml").write_text(text.replace("[geometry]", '[geometry]\nform = "naca66"'), encoding="utf-8")
    assert main(["shaft", str(tmp_path / "case.toml"), "--json", "--out", str(tmp_path / "out")]) == 1
    printed = capsys.readouterr()
    assert json.loads(printed.out) == json.loads((tmp_path / "out" / "shaft.json").read_text())
    assert {"loads", "shaft_line", "checks", "verdict"} <= json.loads(printed.out).keys()
    page = (tmp_path / "out" / "shaft.html").read_text(encoding="utf-8")
    assert page.count("data:image/png") == 6 and "could not be drawn" not in printed.err
    assert "&lt;b&gt;$clutch$" in page and "<b>$clutch$" not in page
    assert main(["shaft", str(tmp_path / "case.toml")]) == 1
    assert all(
        text in printed.out for printed in [capsys.readouterr()] for text in ("Verdict: FAIL", "$ fails: 100 kNm")
    )


@pytest.mark.slow
def test_the_report_of_an_assessment_holds_the_line(tmp_path):
    coarse(FEW_STARTS, "shaft-line").write(tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("Campbell diagram", "The governing time history", "generator_spline"))
    assert bladefea.load_result(tmp_path).shaft_line.springs["tail shaft"].Q_peak > 1000


@pytest.mark.slow
def test_classes_count_the_line_and_run_it_once_for_each_ice_torque():
    in_time.cache_clear()
    weak = rows("parts", generator_spline={"max_torque": 90})
    found = bladefea.classes(line_case(COARSE | weak))
    assert in_time.cache_info().misses == 2 * 11  # two methods; the Baltic Q_max is not that of PC6 or PC7
    alone, outcome = bladefea.shaft_line(line_case(weak | {"ice.class": "PC4"})).checks, found.outcomes["PC4"]
    least = min(check.margin for check in alone.values() if check.margin is not None)
    assert outcome.margins["static"] > 0 > outcome.margin == pytest.approx(least)
    assert (outcome.verdict, outcome.governing) == ("fail", "generator_spline") and found.highest != "PC4"


@pytest.mark.slow
@pytest.mark.parametrize("name", ["shaft-line", "two-stroke"])
def test_the_examples_pass(name):
    result = bladefea.shaft_line(CASES / f"{name}.toml")
    assert result.passed and result.shaft_line.step_error <= runs.TOLERANCE


@pytest.mark.slow
def test_fifty_masses_are_drawn_and_stored_in_less_than_a_megabyte(tmp_path):
    result = bladefea.shaft_line(fifty_masses())
    stored, report = result.write(tmp_path)
    assert stored.stat().st_size < 1e6 and report.read_text(encoding="utf-8").count("data:image/png") == 6


@pytest.mark.slow
@pytest.mark.skipif(not PLANTS.is_dir(), reason="the reference plants are not beside this checkout")
def test_no_figure_of_the_reference_plants_is_off(monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    run = subprocess.run([sys.executable, PLANTS / "compare"], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
