"""Expected values were worked from the printed rules, in awk or in place.

They are for open-cp, which has EAR/Z = 0.125, n = 2.5/s and d = 0.3 D.
"""

from dataclasses import replace

import pytest

from tests.assessment.samples import loads, worked

DUCTED, FIXED, CORR_1 = {"propeller.ducted": True}, {"propeller.pitch_control": "fixed"}, {"ice.rules": "corr1"}
PC7, IA = {"ice.class": "PC7"}, {"ice.class": "IA"}


def sized(diameter):
    return {"propeller.diameter": diameter, "propeller.hub_diameter": 0.3 * diameter, "bollard.pitch": 0.7 * diameter}


@pytest.mark.parametrize(
    ("values", "name", "expected"),
    [
        (sized(2.24), "F_b", 266.721),  # the limit is 2.2432 m
        (sized(2.25), "F_b", 269.714),
        (sized(0.85) | {"ice.class": "IC"}, "F_b", 17.7185),  # at its limit: the lower branch, for a Baltic class
        (sized(5.99) | DUCTED | PC7, "F_b", 1214.53),
        (sized(6) | DUCTED | PC7, "F_b", 1217.02),
        (sized(6) | DUCTED | IA, "F_b", 1220.01),
        (sized(6.01) | DUCTED | IA, "F_b", 1219.66),
        (FIXED, "F_b", 640.160),
        ({"ice.icebreaker": True}, "F_b", 1.1 * 717.29),
        ({"ice.icebreaker": True} | CORR_1, "F_b", 717.29),
        (sized(5.7), "F_f", 1015.31),  # the limit is 5.714 m
        (sized(5.75), "F_f", 1026.79),
        (sized(5.75) | DUCTED | {"ice.icebreaker": True}, "F_f", 1026.79),
        ({}, "N_ice", 0.7 * 11e6 * 2.5),
        (FIXED | {"propeller.position": "wing"}, "N_ice", 2 * 0.7 * 11e6 * 2.5),
        ({"propeller.position": "pulling", "ice.icebreaker": True}, "N_ice", 9 * 0.7 * 11e6 * 2.5),
        ({"propeller.immersion": None}, "N_ice", 1.8 * 11e6 * 2.5),
        ({"propeller.azimuthing": True}, "N_ice", 0.7 * 11e6 * 2.5),
        ({"propeller.azimuthing": True} | IA, "N_ice", 1.2 * 0.6 * 6e6 * 2.5),
        ({"ice.class": "IB"}, "N_ice", 0.54 * 3.4e6 * 2.5),
        ({"ice.class": "IC"}, "N_ice", 0.5 * 2.1e6 * 2.5),
        (sized(3.59), "Q_max", 653.026),
        (sized(3.6), "Q_max", 655.713),
        (sized(2.69) | PC7, "Q_max", 193.957),
        (sized(2.7) | PC7, "Q_max", 195.329),
        (sized(2.7) | IA, "Q_max", 196.252),
        (sized(3.59) | DUCTED, "Q_max", 462.005),
        (sized(4) | DUCTED | PC7, "Q_max", 311.295),
        ({}, "Q_max", 804.656),
        (FIXED | {"machinery.drive": "diesel"}, "Q_max", 828.697),
        (FIXED | {"bollard.rpm": 127.5}, "Q_max", 828.697),
        ({}, "T_f", 550),
        ({}, "T_b", 1.1 * 717.29),
        ({"bollard.thrust": 600}, "T_r", 600 + 1210),
        ({"bollard.thrust": 100, "ice.class": "PC1"}, "T_r", 1.65 * 717.29 * 1.2 / 1.1 * 27 * 4 / (23 * 2**1.4)),
        ({"machinery.nominal_thrust": 400}, "T_r", 500 + 1210),
        ({"machinery.nominal_thrust": 400} | DUCTED, "T_r", 440 + 1210),
        ({"machinery.nominal_thrust": 400, "machinery.drive": "turbine"} | FIXED, "T_r", 400 + 1210),
        ({"machinery.nominal_thrust": 400, "machinery.drive": "diesel"} | FIXED, "T_r", 340 + 1210),
        ({"machinery.nominal_thrust": 400, "machinery.drive": "diesel"} | FIXED | DUCTED, "T_r", 300 + 1210),
    ],
)
def test_load(values, name, expected):
    assert getattr(loads(values).loads, name) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (sized(3.61), 659.157),
        (sized(3.62), 666.059),
        (sized(2.7) | DUCTED | PC7, 160.864),
        (sized(2.71) | DUCTED | PC7, 161.797),
    ],
)
def test_the_earlier_ice_torque(values, expected):
    """The section form's stations miss the greatest thickness by a few parts in 10,000."""
    assert loads(values | CORR_1).loads.Q_max == pytest.approx(expected, rel=3e-4)


def test_loads_that_need_the_blades_shape():
    """From the reference model of open-cp, which integrates the patches on its own mesh."""
    found = loads()
    assert [found.loads.F_ex, found.loads.Q_sex, found.loads.Q_smax] == pytest.approx(
        [3689.1, 1312.3, 253.57], rel=2e-3
    )
    assert found.loads.Q_samax == pytest.approx((194.5 + 140.86) / 2, rel=2e-3)
    assert [case.force for case in found.load_cases.values()] == pytest.approx(
        [717.29, 358.65, 500, 250, 430.37], rel=1e-4
    )


def test_the_earlier_spindle_arm_is_two_thirds_of_the_longer_part():
    """Today's arm is 0.8 C_spex = 0.49 of the same trailing part."""
    assert loads(CORR_1).loads.Q_sex == pytest.approx(1312.3 * (2 / 3) / 0.49, rel=2e-3)


def test_the_failure_load_starts_where_the_fillet_ends():
    """At 0.4R the table has c/D = 0.304066 and t/D = 0.05204; the form's stations miss a trace of that."""
    step = worked(loads({"fillet.end": 0.4}), "F_ex")
    at_fillet, at_half = 300 * 1.216264 * 0.20816**2 * 383 / 1.6, 300 * 1.278984 * 0.177108**2 * 383 / 1.2
    assert step.value == pytest.approx(min(at_fillet, at_half), rel=1e-3)


@pytest.mark.parametrize(("polar", "baltic"), [("PC6", "IA Super"), ("PC7", "IA")])
def test_the_lightest_polar_classes_load_a_blade_as_the_highest_baltic_ones(polar, baltic):
    first, second = loads(FIXED | {"ice.class": polar}), loads(FIXED | {"ice.class": baltic})
    assert (replace(first.loads, Q_max=0), first.load_cases) == (replace(second.loads, Q_max=0), second.load_cases)
    assert second.loads.Q_max == pytest.approx(first.loads.Q_max * 20.7 / (1.9 * 10.9))  # as FSICR 6.5.3.1 rounds it


def test_ib_and_ic_are_designed_as_ia_where_the_propeller_is_shallow():
    assert loads({"ice.class": "IC", "ice.shallow_in_ballast": True}).loads == loads(IA).loads
    assert loads({"ice.class": "IC"}).loads.F_b < loads(IA).loads.F_b


@pytest.mark.parametrize(
    ("values", "names"),
    [
        ({}, "12345"),
        ({"propeller.reversible": None}, "12345"),
        ({"propeller.reversible": False}, "1234"),
        ({"propeller.reversible": None} | FIXED, "12345"),
        (DUCTED, "135"),
        (IA, "1234"),
        (IA | FIXED | {"propeller.reversible": False}, "12345"),
    ],
)
def test_the_load_cases_that_apply(values, names):
    assert "".join(loads(values).load_cases) == names


def test_what_a_rule_set_does_not_give_is_left_empty_or_named_as_borrowed():
    assert loads(CORR_1).loads.N_ice is None
    assert loads().loads.T_r is None
    assert any("taken from UR I3" in text and "F_b" in text for text in loads({"ice.rules": "dnv"}).assumptions)
    assert all(step.clause.startswith("ClassNK") for step in loads({"ice.rules": "classnk"}).working)


def test_beyond_six_blades_there_is_no_excitation():
    found = loads({"propeller.blades": 7})
    assert found.excitation is None
    assert any("no ice torque excitation" in text for text in found.warnings)
    assert loads({"propeller.blades": 7} | CORR_1).excitation.cases["1"].tabulated is None


def test_tabulated_terms_that_differ_from_the_time_series_are_marked():
    excitation = loads().excitation
    assert excitation.revolutions == 4
    assert [case.differs for case in excitation.cases.values()] == [True, False, True, True]
