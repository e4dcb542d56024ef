"""Ordinary inputs on which a careless reading of the rules gives the wrong verdict.

Loads were worked by hand from the rule texts. Safety factors are those of an audit of the rules on converged meshes;
they are held to 3 %, since these tests use one coarse mesh.
"""

import numpy as np
import pytest

from bladefea import InputError, Section, Sections
from bladefea.assessment.basis import begin
from bladefea.assessment.checks.edge_thickness import thickness_checks
from bladefea.assessment.root_error import shows_fillet
from bladefea.blade.forms import FORMS
from bladefea.inputs.case_file import case_from_dict
from tests.assessment.samples import case, coarse, loads, reshaped, thin_root, worked

THIN = "geometry.thickness_factor"
PARTS = {
    "blade_bolts": {"count": 8, "diameter": 0.07, "pitch_circle": 0.7, "yield_strength": 650, "tightening": "torque"},
    "fitted_pins": {"count": 2, "diameter": 0.055, "pitch_circle": 0.65, "yield_strength": 650},
    "shaft": {"diameter": 0.51, "yield_strength": 400},
}
STEEL = {"material.grade": "13Cr4Ni", "material.yield_strength": 550, "material.tensile_strength": 750}
BALTIC_FATIGUE = STEEL | {
    "ice.class": "IA Super",
    "propeller.ducted": True,
    "propeller.position": "wing",
    "propeller.immersion": 2.5,
    THIN: 0.48,
}


def about(value):
    return pytest.approx(value, rel=0.03)


@pytest.mark.parametrize(
    ("spelling", "meant"),
    [
        *(
            (word, "IA Super")
            for word in ("1A*", "Ice(1A*)", "ICE-1A*", "IA *", "1A★", "E4", "1AS FS(+)", "I AA", "B1*")
        ),
        *((word, "IA") for word in ("1A", "Ice(1A)", "Ice Class 1A FS", "E3", "I.A.", "B1")),
        ("ICE CLASS IB", "IB"),
        ("ICE-1C", "IC"),
        ("PC(5)", "PC5"),
        ("pc-3", "PC3"),
    ],
)
def test_the_societies_notations(spelling, meant):
    assert case({"ice.class": spelling}).ice.ice_class == meant


@pytest.mark.parametrize(
    ("key", "spelling"),
    [
        *(("ice.class", word) for word in ("IA+", "1B*", "1A**", "PC5+", "PC5*", "PC5?", ">PC5", "PC5-", "IA†", "1A1")),
        ("material.grade", "CU3*"),
        ("propeller.pitch_control", "!fixed"),
    ],
)
def test_a_mark_that_is_not_understood_is_refused(key, spelling):
    with pytest.raises(InputError, match=key):
        case({key: spelling})


@pytest.mark.parametrize(
    ("name", "immersion", "shallow", "as_ia"),
    [
        ("IC", 2.1, None, True),
        ("IC", 2.1, False, True),
        ("IC", None, None, True),
        ("IC", None, False, False),
        ("IC", 2.4, None, False),
        ("IB", 2.59, None, True),
        ("IB", 2.6, None, False),
    ],
)
def test_a_shallow_propeller_is_designed_as_ia(name, immersion, shallow, as_ia):
    stated = {"ice.class": name, "propeller.immersion": immersion, "ice.shallow_in_ballast": shallow}
    found = loads(stated)
    assert (found.loads.F_b == loads({"ice.class": "IA"}).loads.F_b) == as_ia
    assert any("designed as IA" in text for text in found.warnings) == as_ia
    stored = case_from_dict(begin(case(stated))[0].to_dict())
    assert begin(stored)[0].ice == begin(case(stated))[0].ice


def test_a_shallow_ic_blade_fails():
    result = coarse({"ice.class": "IC", "propeller.immersion": 2.1, THIN: 0.55})
    assert (result.loads.F_b, result.loads.F_f) == pytest.approx((436, 500), abs=0.5)
    assert (result.verdict, result.checks["static"].safety_factor) == ("fail", about(0.997))


@pytest.mark.parametrize("rules", ["iacs", "classnk"])
def test_the_hinge_never_lowers_the_failure_load_outside_dnv(rules):
    result = coarse(PARTS | {"failure.method": "hinge", "ice.rules": rules})
    assert (result.failure.force, result.failure.spindle_torque) == pytest.approx((3689, 1312), rel=2e-3)
    assert [result.checks[name].limit for name in PARTS] == pytest.approx([0.0738, 0.0673, 0.533], rel=2e-3)
    assert {result.checks[name].status for name in PARTS} == {"fail"}
    assert "does not accept failure.method" in " ".join(result.warnings)


def test_dnv_accepts_the_hinge_and_asks_for_the_greatest_strengths():
    stated = PARTS | {"failure.method": "hinge", "ice.rules": "dnv"}
    least = coarse(stated)
    assert least.failure.force == about(3103)
    assert least.verdict == "inconclusive" and "greatest_yield_strength" in least.reasons[0]
    most = coarse(stated | {"material.greatest_yield_strength": 300, "material.greatest_tensile_strength": 700})
    assert (most.failure.force / least.failure.force, most.loads.F_ex / least.loads.F_ex) == pytest.approx(
        [460 / 383] * 2
    )
    assert most.checks["static"] == least.checks["static"]
    assert not any("material.greatest_yield_strength" in one.keys for one in most.findings)


def test_a_tested_scatter_keeps_the_size_effect_under_the_baltic_rules():
    result = coarse(BALTIC_FATIGUE | {"fatigue.gamma_scatter": 0.85})
    assert (result.verdict, result.checks["fatigue"].safety_factor) == ("fail", about(1.45))
    assert (worked(result, "γ_ε2").value, worked(result, "γ_ε2").clause) == (about(0.924), "UR I3 6.3.3.3")
    assert coarse(BALTIC_FATIGUE).checks["fatigue"].safety_factor == about(1.23)
    sized = coarse(BALTIC_FATIGUE | {"fatigue.gamma_size": 0.924})
    assert sized.fatigue.sigma_fl == pytest.approx(0.85 * 0.924 * 0.75 * 0.75 * 156)


def test_the_mean_stress_formula_is_credited_to_ur_i3():
    result = coarse(BALTIC_FATIGUE | {"bollard.thrust": 500, "bollard.torque": 350})
    assert worked(result, "γ_m").clause == "UR I3 6.3.3.3"
    assert "γ_m" in result.assumptions[-1]


def test_the_baltic_one_slope_formula_keeps_to_its_range():
    stated = BALTIC_FATIGUE | {"fatigue.slope": 8}
    assert coarse(stated).fatigue.method == "one slope"
    deep = coarse(stated | {"propeller.immersion": 12})
    assert (deep.loads.N_ice, deep.fatigue.method) == (pytest.approx(4.5e6), "miner")


@pytest.mark.parametrize("ice_class", ["PC5", "IA"])
@pytest.mark.parametrize(("chord", "torque"), [(1, 893), (1.7, 2349)])
def test_dnv_has_its_own_spindle_arm(ice_class, chord, torque):
    found = loads(reshaped(chord) | {"ice.rules": "dnv", "ice.class": ice_class})
    assert found.loads.Q_sex == pytest.approx(torque, rel=2e-3)
    assert worked(found, "Q_sex").clause == "DNVGL-CG-0041 Sec.2 Table 1, [4.2]"


@pytest.mark.slow
def test_what_fails_only_astern_asks_whether_the_shaft_reverses():
    swept = reshaped(skew=lambda section: 2.5 * section.skew) | {"propeller.ducted": True, THIN: 0.8}
    verdicts = {stated: coarse(swept | {"propeller.reversible": stated}) for stated in (True, False, None)}
    assert [result.verdict for result in verdicts.values()] == ["fail", "pass", "inconclusive"]
    unknown = verdicts[None]
    assert "propeller.reversible" in " ".join(unknown.reasons)
    assert (unknown.checks["static"].status, unknown.checks["static"].load_case) == ("inconclusive", "5")
    assert unknown.case.propeller.reversible is None


def test_what_fails_ahead_too_is_a_failure():
    swept = reshaped(skew=lambda section: 2.5 * section.skew) | {
        "propeller.ducted": True,
        THIN: 0.8,
        "propeller.reversible": None,
    }
    assert (
        coarse(swept | {"ice.class": "PC1"} | {"material.yield_strength": 80, "material.tensile_strength": 160}).verdict
        == "fail"
    )
    assert coarse(swept | {"shaft": {"diameter": 0.2, "yield_strength": 400}}).verdict == "fail"


def test_an_area_ratio_far_below_the_sections_is_not_used():
    result = coarse({"propeller.area_ratio": 0.05, THIN: 0.7})
    assert (result.loads.F_b, result.loads.F_f) == pytest.approx((717, 500), rel=5e-3)
    assert (result.verdict, result.checks["static"].safety_factor) == ("fail", about(1.07))


@pytest.mark.parametrize(
    "values",
    [
        {"propeller.area_ratio": 0.455, "material.yield_strength": 145, "material.tensile_strength": 380},
        {"propeller.area_ratio": 0.8, "fitted_pins": PARTS["fitted_pins"]},  # C_spex is 0.34 for 0.61
    ],
)
def test_an_area_ratio_that_is_off_does_not_make_a_pass(values):
    result = coarse(values)
    assert result.verdict == "inconclusive"
    assert "propeller.area_ratio" in result.reasons[0]


def test_a_propeller_out_of_the_water_does_not_pass():
    result = coarse({"propeller.immersion": 0.5, "material.elongation": 3})
    assert (result.verdict, "out of the water" in result.reasons[0]) == ("inconclusive", True)
    assert {"propeller.not_submerged", "material.elongation"} <= {one.code for one in result.findings}


@pytest.mark.parametrize("rules", ["fsicr", "dnv"])
def test_the_baltic_loads_are_the_texts_own(rules):
    found = loads({"ice.class": "IA Super", "ice.rules": rules, "ice.icebreaker": True})
    assert (found.loads.F_b, found.loads.N_ice) == pytest.approx((541, 1.4625e7), rel=1e-3)
    clauses = {"H_ice": "6.3", "F_b": "6.5.1.1", "N_ice": "6.5.1.9", "F_ex": "6.5.4.1", "T_f": "6.5.2.1"}
    assert {symbol: worked(found, symbol).clause.removeprefix("FSICR ") for symbol in clauses} == clauses
    assert found.excitation.terms_clause == "FSICR 6.5.3.4.2"
    assert found.excitation.cases["3"].tabulated.C_q1 == 0.25
    for blades in (3, 6):
        excitation = loads({"ice.class": "IA", "ice.rules": rules, "propeller.blades": blades}).excitation
        assert excitation.cases["1"].tabulated.C_q1 == 0.36


def test_the_baltic_ice_torque_of_a_ducted_propeller():
    expected = 14.6 * 0.7 * 1.5**1.1 * 0.7**0.16 * 10**0.17 * 4**1.9
    assert loads({"ice.class": "IA", "propeller.ducted": True, "bollard.pitch": 2.8}).loads.Q_max == pytest.approx(
        expected
    )


def test_a_root_that_meets_the_beam_formula_is_told_so():
    extreme = reshaped(
        0.6, lambda section: 78 * (section.radius - 0.3) / 0.7, lambda r: np.interp(r, [0.3, 1], [1, 2.5])
    )
    result = coarse(extreme | {"ice.class": "IA", "propeller.ducted": True, "propeller.immersion": 9, THIN: 0.71})
    assert (result.verdict, result.checks["static"].root_estimate) == ("fail", about(260))
    assert "FSICR 6.6.2.1" in result.reasons[-1]


def test_a_bare_root_that_fails_by_the_formula_asks_for_its_fillet():
    result = coarse(thin_root(0.66))
    root = result.checks["root"]
    assert (root.value, result.checks["static"].root_estimate) == (about(265), pytest.approx(369, rel=5e-3))
    assert (result.verdict, root.status, root.passed) == ("inconclusive", "inconclusive", None)
    assert "[fillet]" in result.reasons[0]
    assert coarse(thin_root(0.76)).verdict == "pass"


def test_a_bare_root_needs_room_for_its_fillet_in_fatigue():
    result = coarse(BALTIC_FATIGUE | {THIN: 0.55})
    assert (result.checks["fatigue"].status, result.verdict) == ("pass", "inconclusive")
    assert "fatigue" in result.reasons[0] and "[fillet]" in result.reasons[0]


@pytest.mark.parametrize(
    ("values", "shown"),
    [
        ({"fillet.radius": 0.1}, True),
        ({"fillet.face_radius": 0.1, "fillet.back_radius": 0}, False),
        ({"fillet.end": 0.36}, False),
        (reshaped(thickness=lambda r: 1.5 if r < 0.31 else 1) | {"fillet.end": 0.36}, True),
    ],
)
def test_only_a_fillet_that_is_there_counts(values, shown):
    assert shows_fillet(begin(case(values))[0].blade) == shown


@pytest.mark.parametrize("sharpened", [False, True])
def test_the_earlier_rule_asks_for_thickness_outside_0975r(sharpened):
    """A square plate 80 mm thick needs up to 5 × 25 mm × 1.1 × √(48/383) = 48.7 mm, and 34.1 mm at 0.975R."""
    stations, lens = FORMS["naca16"].stations, np.array(FORMS["naca16"].thickness)

    def section(r):
        half = 0.01 * (lens if sharpened and r > 0.976 else np.ones_like(lens))
        return Section(r, 0.25, 0.8, 0, 0, stations, tuple(half), tuple(-half))

    plate = Sections(tuple(map(section, (0.3, 0.6, 0.9, 0.975, 0.98, 1))))
    checks = thickness_checks(*begin(case({"geometry.sections": plate, "ice.rules": "corr1"})))
    assert [check.passed for check in checks.values()] == [True, True, True, not sharpened]
    assert sharpened or checks["tip_edge"].limit == pytest.approx(0.0487, rel=1e-3)
