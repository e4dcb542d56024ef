"""The root's own errors and allowances. Each verdict is taken on one mesh, with the strengths set for a margin."""

import pytest

import bladefea
from tests.assessment.samples import case, coarse, thin_root

FILLET = {"fillet": {"radius": 0.12}, "ice.class": "PC6"}
BOLTS = {"count": 8, "diameter": 0.085, "pitch_circle": 0.7, "yield_strength": 700, "tightening": "torque"}


def root_with_room(room, values=None):
    """The safety factor goes as σ_ref2, and so as both strengths together."""
    values = FILLET | (values or {})
    root = coarse(values).checks["root"]
    scale = room * root.required / root.safety_factor
    strengths = {"material.yield_strength": 245 * scale, "material.tensile_strength": 590 * scale}
    return coarse(values | strengths | {"confirmed": list(strengths)})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("room", "status"), [(0.9, "fail"), (0.98, "inconclusive"), (1.02, "inconclusive"), (1.1, "pass")]
)
def test_a_stress_in_the_fillet_must_clear_the_models_error(room, status):
    root = root_with_room(room).checks["root"]
    assert (root.status, root.model_error) == (status, 0.04)


def test_a_fillet_beyond_half_the_radius_moves_the_section_for_the_failure_load():
    """A compound fillet that leaves the blade 0.5 m above a hub of 0.6 m ends at 1.1 m, which is 0.55R."""
    result = bladefea.rule_loads(case({"fillet.radius": [0.7, 0.08], "fillet.height": 0.5}))
    assert any("0.550R" in text and "F_ex" in text for text in result.assumptions)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "room", "status"),
    [
        ({"foot.diameter": 1.19, "blade_bolts": BOLTS}, 1.4, "inconclusive"),
        ({"foot.diameter": 1.19, "blade_bolts": BOLTS}, 1.9, "pass"),
        ({"foot.diameter": 1.19}, 1.4, "inconclusive"),
        ({"foot.diameter": 1.19, "foot.recess_diameter": 0}, 1.1, "pass"),
        ({"foot.diameter": 0.8, "foot.recess_diameter": 0}, 1.1, "inconclusive"),
        ({"foot.diameter": 1.19, "fillet": None}, 1.9, "inconclusive"),
        ({"foot.diameter": 1.19, "fillet": None}, 2.4, "pass"),
        ({"foot.diameter": 1.19, "fillet": {"radius": 0.3}}, 1.9, "inconclusive"),
    ],
    ids=[
        "recesses",
        "room for them",
        "bolts not described",
        "no recesses",
        "overhang",
        "bare root",
        "bare root with room",
        "large fillet",
    ],
)
def test_a_pass_needs_room_for_what_the_foot_could_add(values, room, status):
    """The reference casting with recesses has 1.4 to 1.5 times the stress of its table.

    In scripts/check_foot_allowance.py, recesses that cut the blade's side give 1.92 times a bare root's stress.
    """
    root = root_with_room(room, values).checks["root"]
    assert root.status == status and ("STEP" in root.doubt) == (status == "inconclusive")


def test_bolts_outside_their_foot_are_refused():
    with pytest.raises(bladefea.InputError, match=r"pitch_circle = 0\.7 is too large for foot\.diameter"):
        case({"foot.diameter": 0.6, "blade_bolts": BOLTS})


def lines(result, symbol):
    return [step for step in result.working if step.symbol == symbol]


def test_the_working_shows_a_peak_once_where_it_is_both_the_blades_and_the_roots():
    result = coarse(FILLET | thin_root(0.6))
    static, fatigue = result.checks["static"], result.checks["fatigue"]
    (stress,) = (step for step in lines(result, "σ_st") if not step.formula)
    (amplitude,) = lines(result, "σ_A")
    assert (stress.value, amplitude.value) == pytest.approx((static.value, fatigue.amplitude))
    assert stress.title.endswith(f"{static.location}, which is also the root's peak")
    assert amplitude.title.endswith(f"{fatigue.location}, which is also the root's peak")
    assert amplitude.formula and len(lines(result, "σ_fat")) == 1


def test_the_working_shows_a_root_with_a_peak_of_its_own():
    result = coarse()
    blade, root = lines(result, "σ_A")
    assert blade.formula and blade.value == pytest.approx(result.checks["fatigue"].amplitude)
    assert root.title.startswith("Root") and len(lines(result, "σ_fat")) == 2
