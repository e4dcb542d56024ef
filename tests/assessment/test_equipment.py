"""Thrusters, appendages, ship, metals and pyramid. Worked values are from tests/rules/test_equipment_formulas.py."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

import bladefea
from bladefea.assessment.basis import begin
from bladefea.assessment.equipment.component import EQUIPMENT
from bladefea.assessment.materials import MATERIALS
from bladefea.assessment.shaft_line.component import SHAFT_LINE
from bladefea.assessment.verdict.pyramid import before_collapse
from bladefea.outputs.summary import loads_summary, summary
from tests.assessment.samples import CASES, COARSE, case, coarse, loads, without_mesh
from tests.assessment.test_hub import hub
from tests.assessment.test_parts_and_edges import TABLES, part

FIGURES = 1e-3  # the values were worked to four figures
SHIP = {"length": 100, "displacement": 10_000, "stem_angle": 30, "vertical_force": 10_000, "bow_force": 6000}
RUDDER = {"kind": "rudder", "chord": 3, "height": 2, "waterline": 6}
STEEL = {"material.grade": "13Cr4Ni"}
PULLING, ICEBREAKER = {"propeller.position": "pulling"}, {"ice.icebreaker": True}


def unit(**keys):
    return {"thruster": {"bearing_height": 3, **keys}}


def on(kind, direction, area):
    return {"kind": kind, "direction": direction, "area": area}


def rows(*parts):
    return {"appendages": [{"name": str(number), **keys} for number, keys in enumerate(parts)]}


@pytest.mark.parametrize(
    ("keys", "values", "force"),
    [
        (on("strut", "across", 12), {}, 4044),
        (on("thruster_nozzle", "along", 0.5), {}, 1159),
        (on("hub", "along", 1.131), PULLING, 4769),
        (on("hub", "across", 1.131), PULLING, 4769 / 2.2),
        (on("strut", "across", 12), unit(front=True), 4044 * 1.5),
        (on("pod", "along", 12), {}, 4044 * 1.5),
        (on("pod", None, 12), {}, 4044 * 1.5),
        (on("pod", "along", 12), PULLING, 4044),
        (on("pod", "along", 12), PULLING | unit(pulling=False), 4044 * 1.5),
        (on("pod", "across", 12), ICEBREAKER, 4044 * 1.25),
        (on("pod", "across", 12), unit(under_bottom=True), 4044),
        (on("pod", "across", 12), unit(under_bottom=True) | {"propeller.immersion": 6.1}, 4044 * 2 / 3),
        (RUDDER, {"ship": {"length": 100}}, 769.0),
        (RUDDER, {"ship": SHIP} | ICEBREAKER, 769.0 * 0.8 / 0.6),
        (on("other", None, 0.32), {}, 739.9),
        (on("rudder", None, 0.32), {}, 739.9),
    ],
)
def test_ice_force_of_a_polar_class(keys, values, force):
    load = loads(rows(keys) | values).appendages["0"]
    assert (load.force, load.advice) == (pytest.approx(force, rel=FIGURES), True)


def test_the_whole_unit():
    found = loads(unit() | rows(on("strut", "across", 4), on("pod", "across", 8), on("other", "across", 1))).thruster
    assert (found.moment, found.steering_torque, found.total_across) == pytest.approx((16_969, 5902, 4044), rel=FIGURES)
    assert found.total_along is None
    pulled = loads(unit() | PULLING | rows(on("pod", "along", 2)))
    blades = next(step.value for step in pulled.working if step.symbol == "A_P")
    assert blades == pytest.approx(0.5 * math.pi * 4 * math.cos(math.radians(26)), rel=0.02)  # the pitch angle at 0.6R
    assert pulled.thruster.total_along == pytest.approx(1200 * 2**0.8 * (2 + blades) ** 0.3)


def test_the_unit_and_the_hub_take_the_failure_load_that_the_case_chose():
    result = coarse(unit() | hub() | {"ice.rules": "dnv", "failure.method": "hinge"})
    force = result.failure.hinge_force
    assert (result.thruster.moment, result.hub.moment) == pytest.approx((4.6 * force, force))
    assert result.hub.net_torque == pytest.approx(2 / 3 * result.failure.hinge_torque)
    assert result.checks["hub.wall"].meshed


def test_a_baltic_thruster_takes_the_greater_of_block_and_ridge():
    """An aft unit of IA meets a ridge across at half the speed along."""
    parts = rows(on("pod", "along", 4) | {"radius": 0.6}, on("strut", "across", 40) | {"radius": 0.6}, RUDDER)
    values = parts | {"ice.class": "IA", "ship": {"length": 100}}
    pod, strut, rudder = loads(values | unit(ridge_speed=3)).appendages.values()
    across = 1198 * 10**0.74 * 0.5**0.66
    assert (pod.force, pod.ridge_force, strut.force) == pytest.approx((1645, 1198, across), rel=FIGURES)
    assert (pod.advice, rudder.force) == (False, None)
    tabled = loads(values | {"ice.class": "IC", "ice.shallow_in_ballast": True})  # and so designed as IA
    assert tabled.appendages["0"].ridge_force == pytest.approx(1198 * (2 / 3) ** 0.66, rel=FIGURES)


def test_a_ridge_loads_no_more_than_its_own_thickness():
    whole, tall = (loads(rows(on("strut", "across", 40) | more) | {"ice.class": "IA"}) for more in ({}, {"height": 10}))
    assert tall.appendages["0"].ridge_force == pytest.approx(whole.appendages["0"].ridge_force * 0.8**0.74)


def test_a_long_pod_adds_the_side_force_to_its_steering_torque():
    """Against the greatest moment about the vertical, over the blade's positions."""
    found, turn = loads(unit(overhang=3.2)), np.linspace(0, 2 * np.pi, 3601)
    pitch = float(begin(case())[0].blade.pitch_angle(0.8))
    torque = found.loads.F_ex * (np.cos(pitch) * 1.6 * np.sin(turn) + np.sin(pitch) * 3.2 * np.cos(turn))
    assert found.thruster.steering_torque == pytest.approx(torque.max(), rel=1e-5)


def test_the_light_polar_classes_are_told_of_the_baltic_load():
    assert any("Baltic" in text for text in loads(rows(on("other", None, 1)) | {"ice.class": "PC7"}).warnings)


@pytest.mark.parametrize(("astern", "vertical", "across"), [(None, 1.0, 0.9), (True, 3.25, 2.7)])
def test_accelerations(astern, vertical, across):
    found = loads({"ship": SHIP | {"astern": astern, "points": [[0, 5], [50, -5], [75, 0]]}}).accelerations
    assert found.along == pytest.approx((1.273, 1.273, 0.923), rel=FIGURES)
    assert (*found.vertical, *found.across) == pytest.approx((vertical, 0.5, 1.875, across, 0.45, 1.575))


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({}, (1200, 20, 7.5, None, None)),
        (ICEBREAKER, (1200, 20, 7.5, 20, 23)),
        (ICEBREAKER | {"ice.class": "PC2"}, (2000, 20, 10, 40, 23)),
        (ICEBREAKER | {"ice.class": "PC6"}, (600, 20, 6, 15, 23)),
    ],
)
def test_steering(values, expected):
    gear = loads({"steering": {"open_water_torque": 400, "working_pressure": 16}} | values).steering
    found = (
        gear.holding_torque,
        gear.design_pressure,
        gear.relief_rate,
        gear.fast_relief_rate,
        gear.fast_relief_pressure,
    )
    assert found == pytest.approx(expected)


def test_a_baltic_class_has_no_steering_factors():
    found = loads({"steering": {"open_water_torque": 400}, "ice.class": "IA"})
    assert found.steering is None and any("[steering]" in text for text in found.warnings)


def test_the_blades_metal():
    tests = {"material.fracture_elongation": 19, "material.charpy_energy": 27}
    checks = coarse(tests).checks
    assert (checks["elongation"].safety_factor, checks["charpy"].safety_factor) == pytest.approx((19 / 15, 1.35))
    assert coarse({"material.fracture_elongation": 14}).verdict == "fail"
    assert not {"elongation", "charpy"} & set(coarse({"material.elongation": 30}).checks)


@pytest.mark.parametrize(
    ("values", "energy", "temperature", "status"),
    [
        (STEEL, 20, -10, "pass"),
        (STEEL, 27, -40, "pass"),
        (STEEL, 19, -10, "fail"),
        (STEEL, 19, 0, "fail"),
        (STEEL, 27, 0, "inconclusive"),
        (STEEL, 27, None, "inconclusive"),
        (STEEL, 19, None, "fail"),
        (STEEL, None, None, "not checked"),
        ({}, 5, 0, "waived"),
        ({"material.grade": "19Cr10Ni"}, 5, -10, "waived"),
    ],
)
def test_the_blades_charpy_test(values, energy, temperature, status):
    tests = {"fracture_elongation": 19, "charpy_energy": energy, "charpy_temperature": temperature}
    found = case(values | {f"material.{key}": value for key, value in tests.items()})
    assert without_mesh(MATERIALS, found).checks["charpy"].status == status


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ({}, "fail"),
        ({"family": "nodular iron"}, "pass"),
        ({"hardened": True}, "waived"),
        ({"charpy_energy": None, "charpy_temperature": None}, "inconclusive"),
        ({"hardened": True, "exposure": "sea water"}, "fail"),
        ({"charpy_energy": 30, "exposure": "air", "design_temperature": -30}, "inconclusive"),
        ({"charpy_energy": 30, "exposure": "air", "design_temperature": -10}, "pass"),
    ],
)
def test_another_parts_charpy_test(keys, status):
    row = {"name": "a", "family": "forged", "exposure": "sea_temperature", "charpy_energy": 12}
    found = case({"part_materials": [row | {"charpy_temperature": -20} | keys]})
    assert without_mesh(MATERIALS, found).checks["charpy.a"].status == status


@pytest.mark.slow
@pytest.mark.parametrize("rules", ["iacs", "dnv"])
def test_a_part_just_yields_under_its_multiple_of_the_blades_failure_load(rules):
    """A blade of stronger metal has that multiple."""
    values = hub({"servo.relief_at_actuator": False, "bolts.prestress": 500}) | {"ice.rules": rules}
    values |= part("fitted_pins", 1.1) | part("flange_bolts", 1.2) | part("shaft", 1.1)
    result = coarse(values)
    assert [link.title for link in result.pyramid][::5] == ["Blade", "Guide block", "Flange bolts"]
    for link in result.pyramid[1:]:
        greatest = {"greatest_yield_strength": 245 * link.ratio, "greatest_tensile_strength": 590 * link.ratio}
        if link.ratio > 1:
            stronger = coarse(values | {f"material.{key}": min(2500, value) for key, value in greatest.items()})
            assert stronger.checks[link.check].safety_factor == pytest.approx(1), link


@pytest.mark.parametrize(("share", "advised"), [(0.99, False), (1.03, True), (1.2, False)])
def test_a_narrow_margin_advises_the_plastic_analysis(share, advised):
    warnings = coarse({name: part(name, share)[name] for name in TABLES}).warnings
    assert {any("--plastic" in text and name in text for text in warnings) for name in TABLES} == {advised}


@pytest.mark.slow
def test_size_is_held_back_by_a_part():
    held = bladefea.size(case(COARSE | hub({"rod.span": 12})))
    assert held.verdict == "fail" and "held back by hub.rod" in held.reasons[0]


@pytest.mark.parametrize(("sized", "collapse", "warned"), [(1, 1.3, True), (1, 1.1, False), (1.3, 1.3, False)])
def test_a_collapse_load_that_is_known_takes_the_place_of_the_advice(sized, collapse, warned):
    result, demands = coarse(), without_mesh(SHAFT_LINE, case(part("shaft", 1.05))).demands
    force = result.loads.F_ex
    found = before_collapse(
        demands, result.loads, replace(result.failure, force=sized * force, collapse_force=collapse * force)
    )
    assert ["--plastic" in one.text for one in found] == [False] * warned


def test_a_case_with_none_of_the_tables_has_none_of_the_results():
    found = coarse().to_dict()
    assert not any(found[key] for key in ("hub", "thruster", "appendages", "accelerations", "steering", "pyramid"))


@pytest.mark.slow
def test_the_other_classes_count_the_hub_and_the_metal():
    values = COARSE | hub({"rod.span": 6}) | unit() | rows(on("pod", "along", 3), RUDDER) | {"ship": SHIP}
    found = bladefea.classes(case(values))
    assert (found.highest, found.highest_other, found.outcomes["PC7"].governing) == (None, None, "hub.rod")


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"thruster": {"front": True}}, "thruster.bearing_height is missing"),
        (rows(on("pod", "along", None)), r"appendages\[1\].area is missing"),
        (rows(RUDDER), "ship.length is missing"),
        (rows(RUDDER | {"chord": None}) | {"ship": SHIP}, r"appendages\[1\].chord is missing"),
        (rows(RUDDER | {"waterline": 1}) | {"ship": SHIP}, "waterline = 1 is too low"),
        (rows(RUDDER | {"area": 1}) | {"ship": SHIP}, "and no area"),
        ({"appendages": [{"name": "a"} | on("pod", "along", 1)] * 2}, "the name 'a' twice"),
        ({"ship": SHIP | {"bow_force": None}}, "ship.bow_force is missing"),
        ({"ship": SHIP | {"points": [[150, 0]]}}, "off the ship"),
        ({"ship": SHIP | {"points": [0, 5]}}, "is not a list of pairs"),
        ({"material.charpy_temperature": -10}, "material.charpy_energy is missing"),
        ({"part_materials": [{"name": "a", "family": "steel", "exposure": "air"}]}, "design_temperature is missing"),
        ({"part_materials": [{"name": "a", "family": "iron", "exposure": "sea", "bolt": True}]}, "forbidden for bolts"),
    ],
)
def test_bad_input(values, words):
    with pytest.raises(bladefea.InputError, match=words):
        case(values)


def test_the_terminal_shows_every_load():
    text = loads_summary(bladefea.rule_loads(CASES / "azimuth-thruster.toml"))
    assert all(words in text for words in ("4769.", "advice", "on the stated area", "1.273", "1200.0"))
    text = summary(coarse(hub()))
    assert all(words in text for words in ("hub.wall", "Pyramid of strength", "weakest part", "874."))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("cp-hub", ["Design pressure of the servo", "pyramid of strength", "Slot wall, fatigue", "†"]),
        ("azimuth-thruster", ["strut, across", "Holding torque", "Charpy V energy of pod body", "stated area"]),
    ],
)
def test_each_example_passes_and_its_stored_result_gives_its_report(name, words, tmp_path):
    result = bladefea.assess(CASES / f"{name}.toml")
    assert (result.verdict, result.warnings) == ("pass", ())
    result.write(tmp_path / "first")
    stored = bladefea.load_result(tmp_path / "first")
    assert stored == result
    assert bladefea.rule_loads(stored.case).appendages == result.appendages
    assert json.loads((tmp_path / "first" / "result.json").read_text(encoding="utf-8"))["pyramid"][0]["ratio"] == 1
    stored.write(tmp_path / "again")
    page = (tmp_path / "again" / "report.html").read_text(encoding="utf-8")
    assert [text for text in words if text not in page] == []


@pytest.mark.parametrize(
    ("share", "withstands", "status", "verdict"),
    [
        (0.79, None, "pass", "pass"),
        (0.80, None, "inconclusive", "inconclusive"),
        (0.99, False, "fail", "fail"),
        (0.99, True, "outside the program", "pass"),
        (1.01, None, "pass", "pass"),
    ],
)
def test_a_baltic_thrusters_resonance_above_half_power(share, withstands, status, verdict):
    """Half the power is taken at 0.794 of the speed."""
    propeller = case(name="azimuth-thruster").propeller
    keys = {"thruster.natural_frequencies": [60, share * propeller.rpm * propeller.blades / 60]}
    keys |= {"thruster.withstands_resonance": withstands, "ice.class": "IA Super", "ice.rules": "fsicr"}
    found = without_mesh(EQUIPMENT, case(keys, "azimuth-thruster"))
    assert next(row.status for row in found.statements()["clauses"] if row.clause == "FSICR 6.6.5.5") == status
    assert found.verdict == verdict and "thruster" not in found.statements()["scope"].judged
