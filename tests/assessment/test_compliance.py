"""The compliance matrix and the readings. Clause numbers are those of the rule texts."""

import numpy as np
import pytest

from bladefea import InputError, load_case
from bladefea.assessment.basis import begin
from bladefea.inputs.case import Case
from bladefea.inputs.validation import entries, tables_of
from tests.assessment.samples import CASES, case, coarse, loads, thin_root, worked
from tests.shaft_line.samples import FEW_STARTS

SETS = [("iacs", "PC5"), ("classnk", "PC5"), ("corr1", "PC5"), ("dnv", "PC5"), ("dnv", "IA"), ("fsicr", "IA")]
WEAK_PARTS = {
    "blade_bolts": {"count": 8, "diameter": 0.03, "pitch_circle": 0.7, "yield_strength": 650, "tightening": "torque"},
    "flange_bolts": {"count": 8, "diameter": 0.03, "pitch_circle": 0.9, "yield_strength": 650, "tightening": "torque"},
    "fitted_pins": {"count": 2, "diameter": 0.03, "pitch_circle": 0.65, "yield_strength": 650},
    "shaft": {"diameter": 0.3, "yield_strength": 400},
    "material.fracture_elongation": 10,
}
KEYS = {name for name, *_ in tables_of(Case)} | {
    f"{name}.{key}" for name, _, record in tables_of(Case) for key in entries(record)
}


def matrix(result):
    return {clause.clause.removeprefix("UR I3 "): clause for clause in result.clauses}


def test_a_blade_alone():
    found = matrix(coarse())
    expected = {
        "5.3.1": "load given",
        "5.3.4": "not applicable",
        "5.5.2": "input missing",
        "6.3.2": "pass",
        "6.3.3.3": "not applicable",
        "6.4.2": "input missing",
        "6.5.2.2": "input missing",
        "7.2": "outside the program",
        "10": "outside the program",
        "11": "outside the program",
    }
    assert {clause: found[clause].status for clause in expected} == expected
    assert (found["6.4.2"].needs, found["6.5.2.2"].needs) == (("blade_bolts",), ("shaft_line",))
    assert {clause.split(".")[0] for clause in found} == set(map(str, range(1, 15)))


@pytest.mark.slow
def test_a_case_with_every_table_leaves_no_clause_for_want_of_input():
    result = coarse(FEW_STARTS, "complete")
    assert result.passed and result.scope.not_described == ()
    assert "input missing" not in {clause.status for clause in result.clauses}
    counted = {name for name, check in result.checks.items() if check.status == "pass"}
    assert counted <= {name for clause in result.clauses for name in clause.checks}


@pytest.mark.parametrize(("rules", "ice_class"), SETS)
def test_every_clause_is_explained_and_no_failure_is_left_out(rules, ice_class):
    result = coarse(WEAK_PARTS | {"ice.rules": rules, "ice.class": ice_class})
    assert len(matrix(result)) == len(result.clauses)
    failed = {name for name, check in result.checks.items() if check.status == "fail"}
    assert len(failed) >= 5
    assert failed <= {name for clause in result.clauses if clause.status == "fail" for name in clause.checks}
    for clause in result.clauses:
        assert clause.needs or clause.status != "input missing"
        assert not clause.needs or clause.status in ("input missing", "inconclusive", "fail")
        assert set(clause.needs) <= KEYS
        assert clause.note or clause.status not in ("not applicable", "load given")


@pytest.mark.parametrize("values", [thin_root(0.66), {"propeller.immersion": 1}], ids=["no fillet", "out of the water"])
def test_a_doubt_is_no_pass(values):
    assert matrix(coarse(values))["6.3.2"].status == "inconclusive"


def test_a_fixed_pitch_propeller_has_no_servo():
    found = matrix(coarse({"propeller.pitch_control": "fixed", "propeller.azimuthing": False}))
    assert {found[clause].status for clause in ("6.4.3", "6.4.4", "6.6")} == {"not applicable"}


def test_a_reading_is_listed_where_it_changes_a_number():
    """f is 0.25 with the − 1, so k_2 is 0.7; without it, 0.6 − 0.2 × 1.25. From f = 2.5 on, k_2 is 0.1 either way."""

    def readings(values):
        return {reading.item: reading for reading in coarse(values).readings}

    f = readings({})["Immersion function f"]
    assert (f.taken[-3:], f.otherwise[-4:]) == ("0.7", "0.35")
    assert "Factors in Q_s" not in readings({})
    assert "1.3 on Q_smax" in readings(WEAK_PARTS)["Factors in Q_s"].taken
    assert "Immersion function f" not in readings({"propeller.immersion": 12})


def test_the_working_of_the_root_gives_the_checked_stress():
    result = coarse()
    carried = next(step for step in result.working if "extrapolated to the hub" in step.title)
    assert carried.value == pytest.approx(result.checks["root"].value)
    assert worked(result, "K").value >= 1


def test_a_patch_has_about_the_area_of_its_expanded_outline():
    """Camber, thickness and twist add a few per cent to the flat outline."""
    blade, r = begin(case())[0].blade, np.linspace(0.9, 1, 2001)
    assert 1 < loads().load_cases["2"].area / (blade.radius * np.trapezoid(blade.chord(r), r)) < 1.08


def test_the_title_block_takes_numbers_and_dates_with_no_quotes(tmp_path):
    text = (CASES / "open-cp.toml").read_text().replace("../geometry", (CASES.parent / "geometry").as_posix())
    (tmp_path / "case.toml").write_text(text + "[project]\nyard_number = 512\ndate = 2026-03-01\nrevision = 'B'\n")
    project = load_case(tmp_path / "case.toml").project
    assert (project.yard_number, project.date, project.revision) == ("512", "2026-03-01", "B")
    with pytest.raises(InputError, match=r"project\.revision"):
        case({"project.revision": 1.10})
