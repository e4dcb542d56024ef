"""The hub of open-cp. Expected values are those of tests/rules/test_equipment_formulas.py, or are worked here."""

import copy
import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

import bladefea
from bladefea.assessment.hub.component import HUB as HUB_COMPONENT
from tests.assessment.samples import case, loads, without_mesh

FIGURES = 1e-3  # the values were worked to four figures, from the blade's loads rounded to four
NOTCH = {"fillet": 0.008, "roughness": 1.6, "mean_stress": 50}
FORGED = {"family": "forged", "yield_strength": 600, "tensile_strength": 800}
HUB = {
    "bolt_radius": 0.6,
    "pin_in": "disc",
    "crank_radius": 0.3,
    "stop_angle": 16,
    "servo": {"area": 0.25, "relief_pressure": 8, "relief_at_actuator": True},
    "carrier": {"diameter": 0.9, "bore": 0.84, "breadth": 0.06, "thickness": 0.11, "family": "bronze"}
    | {"yield_strength": 245, "tensile_strength": 590, **NOTCH},
    "cylinder": {"diameter": 0.6, "thickness": 0.02, "height": 0.12, "yield_strength": 300},
    "cylinder_bolts": {"count": 16, "diameter": 0.03, "prestress": 400, "bolt_factor": 0.25, "yield_strength": 640},
    "bolts": {"count": 8, "diameter": 0.08, "pitch_circle": 0.7, "prestress": 450, "yield_strength": 640},
    "crank_pin": {"diameter": 0.16, "height": 0.1, **NOTCH, **FORGED},
    "guide_block": {"breadth": 0.22, "yield_strength": 300},
    "wall": {"thickness": 0.09, **NOTCH, **FORGED},
    "rod": {"diameter": 0.14, "bore": 0.05, "span": 1.5, **NOTCH, **FORGED},
}
TWO_MN = {"crank_radius": 874.7 / 2000 / math.cos(math.radians(16))}


def hub(changes=None):
    """With keys changed, by their names after "hub."; None takes one out."""
    table = copy.deepcopy(HUB)
    for dotted, value in (changes or {}).items():
        *part, key = dotted.split(".")
        (table[part[0]] if part else table)[key] = value
    return {"hub": table}


def judged(changes=None, values=None):
    """The hub's loads and checks, and the whole judgement, with no solve."""
    found = without_mesh(HUB_COMPONENT, case(hub(changes) | (values or {})))
    return found.records["hub"], found.checks, found


def step(sheet, part, symbol):
    return next(step.value for step in sheet.working if step.title.startswith(part) and step.symbol == symbol)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, {"moment": 3689, "net_torque": 874.7, "pin_force": 3033, "servo_pressure": 8}),
        ({"friction": "bearings"}, {"net_torque": 645.0, "pin_force": 2237}),
        ({"friction": "bearings", "pin_in": "crosshead"}, {"pin_force": 645.0 / 0.3, "angle": 0}),
        ({"servo.relief_pressure": 1}, {"servo_pressure": 2.346}),
        ({"servo.relief_at_actuator": False}, {"servo_pressure": 12.13}),
        ({"servo.relief_at_actuator": None}, {"servo_pressure": 12.13}),
        ({}, {"ice_factor": 1.5, "ice_net_torque": 253.6, "ice_pin_force": 253.6 / 0.3 / 0.9613}),
    ],
)
def test_loads_with_no_mesh(changes, expected):
    found = vars(loads(hub(changes)).hub)
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=FIGURES)


@pytest.mark.parametrize(
    ("changes", "rules", "angle"),
    [
        ({}, "iacs", 30),
        ({"servo.relief_pressure": 13}, "iacs", 16.32),
        ({"servo.relief_at_actuator": False}, "iacs", 16.32),
        ({"servo.relief_at_actuator": False}, "dnv", 30),
        ({"servo.relief_at_actuator": None}, "iacs", 30),
        ({"servo": None, "cylinder": None}, "iacs", 30),
        ({"stop_angle": 10, "servo.relief_pressure": 13}, "iacs", 10),
    ],
)
def test_the_crank_goes_to_its_stop_unless_the_servo_holds_it(changes, rules, angle):
    """P/D is 0.92 at 0.7R, and 70 % of that is 16.32°."""
    found = loads(hub({"stop_angle": 30} | changes) | {"ice.rules": rules}).hub
    assert found.angle == pytest.approx(angle, abs=0.05)
    assert found.pin_force == pytest.approx(found.net_torque / 0.3 / math.cos(math.radians(angle)), rel=FIGURES)


def test_each_parts_worked_value():
    _, checks, sheet = judged(TWO_MN)
    values = {"carrier": 138.0, "carrier.bore": 50.83, "cylinder_bolts": 444.2, "bolts": 543.0, "crank_pin": 375.1}
    values |= {"guide_block": 125, "wall": 320.6, "rod": 148.9}
    assert {name: checks[f"hub.{name}"].value for name in values} == pytest.approx(values, rel=FIGURES)
    assert checks["hub.cylinder"].limit == pytest.approx(0.01079, rel=FIGURES)
    assert judged({"cylinder.height": None})[1]["hub.cylinder"].limit == pytest.approx(0.008)
    assert step(sheet, "Push-pull rod", "L") == pytest.approx(4.332, rel=FIGURES)
    assert step(sheet, "Crank pin, fatigue", "σ_N") == pytest.approx(119.0, rel=FIGURES)
    notches = [step(sheet, f"{part}, fatigue", "α") for part in ("Crank pin", "Slot wall", "Blade carrier")]
    assert notches == pytest.approx([3.546, 2.151, 2.791], rel=FIGURES)


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"rod.span": 4.4}, "hub.rod"),
        ({"rod.fit_length": 0.25, "rod.fit_pressure": 150}, "hub.rod"),
        ({"cylinder_bolts.prestress": 30}, "hub.cylinder_bolts"),
        ({"bolts.prestress": 50}, "hub.bolts"),
        ({"crank_pin.height": 0.04}, "hub.crank_pin"),
        ({"wall.height": 0.03}, "hub.wall"),
    ],
)
def test_every_demand_on_a_part_can_fail_it(changes, name):
    meant = {"confirmed": ["hub.crank_radius"]}
    assert judged(TWO_MN, meant)[1][name].passed
    assert judged(TWO_MN | changes, meant)[1][name].passed is False


def test_the_ice_load_governs_where_it_is_the_greater():
    found, checks, _ = judged({}, {"ice.class": "PC1", "geometry.thickness_factor": 0.4})
    assert found.ice_pin_force > found.pin_force
    block = checks["hub.guide_block"]
    assert block.value == pytest.approx(found.ice_pin_force / 16)
    assert block.load_factor == pytest.approx(300 / (found.pin_force / 16))


@pytest.mark.parametrize(("rules", "ice_class", "factor"), [("iacs", "PC5", 1.5), ("fsicr", "IA", 1.3)])
def test_every_part_counts_with_the_rule_sets_own_factor(rules, ice_class, factor):
    found, checks, _ = judged({"wall.thickness": 0.04}, {"ice.rules": rules, "ice.class": ice_class})
    assert (found.ice_factor, checks["hub.wall"].status) == (factor, "fail")
    assert "advice" not in {check.status for check in checks.values()}


def test_a_narrow_pass_asks_for_the_stop_and_says_where_it_turns():
    """The block's pressure is F/(H d), with F = Q_net/(R cos φ)."""
    found, checks, _ = judged({"stop_angle": None, "guide_block.yield_strength": 200})
    turning = math.degrees(math.acos(found.net_torque / 0.3 / (0.1 * 0.16 * 200_000)))
    assert (checks["hub.guide_block"].status, checks["hub.rod"].status) == ("inconclusive", "pass")
    assert checks["hub.guide_block"].needs == ("hub.stop_angle",)
    assert f"hub.stop_angle at most {turning:.3g}°" in checks["hub.guide_block"].doubt


def test_what_fails_for_every_usual_value_fails():
    """Euler's length of this rod is under the shortest usual span, and its stress is within its yield."""
    rod = {
        "rod.span": None,
        "rod.diameter": 0.05,
        "rod.bore": 0,
        "rod.yield_strength": 1900,
        "rod.tensile_strength": 2000,
    }
    check = judged(rod)[1]["hub.rod"]
    assert (check.status, check.unit) == ("fail", "kN")
    assert check.limit == pytest.approx(math.pi**3 * 205e6 * 0.05**4 / 64 / 0.5**2)


@pytest.mark.parametrize("rules", ["iacs", "dnv"])
def test_a_part_is_the_same_in_whichever_table_it_is_described(rules):
    bolts = {"count": 8, "diameter": 0.08, "pitch_circle": 0.7, "yield_strength": 640, "tightening": "angle"}
    pin = {"diameter": 0.16, "height": 0.1, "arm": 0.3, "yield_strength": 600}
    rest = {"bolts": {"prestress": 450}, "crank_pin": NOTCH | FORGED, "crank_radius": None}
    split = judged(rest, {"blade_bolts": bolts, "actuating_pin": pin, "ice.rules": rules})[1]
    assert split == judged({"bolts.tightening": "angle"}, {"ice.rules": rules})[1]
    assert {split[name].status for name in ("blade_bolts", "actuating_pin")} == {"pass"}


def test_what_lacks_a_key_is_tried_over_its_usual_values():
    _, checks, found = judged({"bolts.pitch_circle": None, "wall.fillet": None})
    assert [checks[name].status for name in ("blade_bolts", "hub.wall.fatigue")] == ["inconclusive", "pass"]
    tried = {key for one in found.findings if one.code == "usual_values" for key in one.keys}
    assert {"hub.bolts.pitch_circle", "hub.wall.fillet"} <= tried
    assert judged({}, {"ice.rules": "corr1"})[1]["hub.rod.fatigue"].status == "not checked"


def test_the_pins_fatigue_against_an_integral_of_the_printed_formulas():
    """The program counts a thousand blocks at their tops, which is 0.1 % on the safe side."""
    rule, check = loads(), judged()[1]["hub.crank_pin.fatigue"]
    force = 2 / 3 * rule.loads.Q_samax / 0.3 / math.cos(math.atan(0.6 * 0.92 / (0.7 * math.pi)))
    assert check.amplitude == pytest.approx(16 * force * 0.1 / (math.pi * 0.16**3) / 1000, rel=FIGURES)

    def strength(log):
        plain = min(800, 400 * 10 ** ((7 - log) / (13.288 if log < 7 else 50)))
        q = 0.8707 * (np.clip(log, 2.338, 7) - 2.338) / (7 - 2.338)
        return plain * 0.9375 / (1 + np.clip(log - 3, 0, 4) * 0.06025 + q * 3.752)

    def damage(amplitude):
        cycles = rule.loads.N_ice

        def at(log_count):  # of the cycles above a stress
            stress = amplitude * (1 - log_count / math.log(cycles)) ** (1 / 0.75)
            return 0 if stress < strength(30) else 10 ** -brentq(lambda log: strength(log) - stress, 0, 30)

        return at(0) + quad(lambda log: math.exp(log) * at(log), 0, math.log(cycles), limit=200, epsrel=1e-4)[0]

    endured = brentq(lambda amplitude: damage(amplitude) - 1, 100, 740, rtol=1e-5)
    assert check.safety_factor == pytest.approx(endured / check.amplitude, rel=3e-3)


def test_the_wall_is_loaded_one_way_and_the_rod_by_every_blade():
    rule, (_, checks, sheet) = loads(), judged()
    force = 2 / 3 * max(rule.load_cases[name].spindle_torque for name in "1234") / 0.3 / math.cos(math.radians(14.09))
    amplitude = 2.1 * force / 2 * 0.1 / (0.09**2 * 0.16) / 1000
    assert checks["hub.wall.fatigue"].amplitude == pytest.approx(amplitude, rel=FIGURES)
    assert step(sheet, "Slot wall, fatigue", "K_mean") == pytest.approx(1 - (50 + amplitude) / 800, rel=FIGURES)
    assert f"{4 * rule.loads.N_ice:.3g} cycles" in checks["hub.rod.fatigue"].note
    assert (step(sheet, "Push-pull rod, f", "K_t"), step(sheet, "Push-pull rod, f", "K_l")) == (3, 0.88)


def test_fatigue_is_waived_below_yield_and_can_fail_above_it():
    harsh = {"crank_pin.fillet": 0.0003, "crank_pin.family": "nodular_iron", "crank_pin.diameter": 0.11}
    mild, sharp = (judged(changes, {"ice.rules": "dnv"})[1]["hub.crank_pin.fatigue"] for changes in ({}, harsh))
    assert (mild.status, sharp.waived) == ("waived", False)
    assert judged(harsh, {"ice.rules": "dnv", "ice.class": "PC1"})[1]["hub.crank_pin.fatigue"].status == "fail"


@pytest.mark.parametrize("change", [{"carrier.wet": True}, {"carrier.groove": True}, {"carrier.roughness": None}])
def test_sea_water_a_groove_and_an_unknown_finish_cost_fatigue_strength(change):
    worse, plain = (step(judged(changes)[2], "Blade carrier, fatigue", "σ_allowed") for changes in (change, {}))
    assert worse < plain


@pytest.mark.parametrize("seed", range(6))
def test_a_higher_class_weaker_metal_or_a_smaller_part_never_raises_a_factor(seed):
    rng = np.random.default_rng(seed)
    sizes = ["carrier.thickness", "cylinder.thickness", "cylinder_bolts.diameter", "bolts.diameter"]
    sizes += ["crank_pin.diameter", "guide_block.breadth", "wall.thickness", "rod.diameter", "servo.area"]
    metals = [
        f"{part}.{key}" for part, keys in HUB.items() if isinstance(keys, dict) for key in keys if "strength" in key
    ]

    def scaled(keys, low, high, start):
        factor = rng.uniform(low, high)
        return {key: start.get(key, HUB[key.split(".")[0]][key.split(".")[1]]) * factor for key in keys}

    start = {"friction": ("third", "bearings")[seed % 2], "pin_in": ("disc", "crosshead")[seed % 3 == 0]}
    for key in sizes:
        start |= scaled([key], 0.7, 1.3, {})
    start |= scaled(metals, 0.95, 1.2, {})
    grade, rules = int(rng.integers(2, 8)), {"ice.rules": str(rng.choice(["iacs", "dnv", "classnk"]))}
    before = judged(start, rules | {"ice.class": f"PC{grade}"})[1]
    for changes, number in (
        (scaled(sizes, 0.7, 0.99, start), grade),
        (scaled(metals, 0.8, 0.99, start), grade),
        ({}, grade - 1),
    ):
        after = judged(start | changes, rules | {"ice.class": f"PC{number}"})[1]
        factors = {name: (after[name].safety_factor, check.safety_factor) for name, check in before.items()}
        assert not {name for name, (new, old) in factors.items() if old and new > old * (1 + 1e-9)}


@pytest.mark.parametrize(
    ("changes", "values", "words"),
    [
        ({"carrier.thickness": None}, {}, "hub.carrier.thickness is missing"),
        ({"rod.yield_strength": None}, {}, "hub.rod.yield_strength is missing"),
        ({"crank_pin.height": None}, {}, "hub.crank_pin.height is missing; .* or actuating_pin.height"),
        ({"guide_block": None}, {}, "hub.wall.breadth is missing"),
        ({"servo": None}, {}, "hub.servo.area is missing; hub.cylinder needs it"),
        ({"crank_radius": None}, {}, "hub.crank_radius is missing"),
        ({"carrier": None, "friction": "bearings"}, {}, r"\[hub.carrier\] is missing"),
        ({"rod.bore": 0.14}, {}, "hub.rod.bore = 0.14 is too large for hub.rod.diameter"),
        ({"carrier.bore": 0.95}, {}, "hub.carrier.bore = 0.95 is too large"),
        ({"bolt_radius": 1.3}, {}, "hub.bolt_radius = 1.3 is too large"),
        ({"bolts.prestress": 700}, {}, "hub.bolts.prestress = 700 is too large"),
        ({"wall.yield_strength": 900}, {}, "too large for hub.wall.tensile_strength"),
        ({"bolts.family": "nodular iron"}, {}, "forbidden for bolts"),
        ({"rod.diameter": 140}, {}, "is it in mm"),
        ({}, {"propeller.pitch_control": "fixed"}, "pitch_control = 'controllable'"),
        ({}, {"actuating_pin": {"diameter": 0.2, "height": 0.1, "arm": 0.3, "yield_strength": 600}}, "differs from"),
    ],
)
def test_bad_input(changes, values, words):
    with pytest.raises(bladefea.InputError, match=words):
        case(hub(changes) | values)


THREAD = {"diameter": 0.15, "length": 0.12, "yield_strength": 500}


@pytest.mark.parametrize(
    ("table", "keys", "value", "limit", "status"),
    [
        # 2 MN on π/4 (150² − 50²) mm² is 127.3 MPa. ρ = 0.8255, so the threads allow 0.8255 × 288.7 × 120/117.8.
        ("rod_thread", THREAD, 127.3, 242.7, "pass"),
        ("rod_thread", THREAD | {"length": 0.06}, 127.3, 121.4, "fail"),
        ("rod_thread", THREAD | {"sleeve_diameter": 0.165}, 538.9, 500, "fail"),
        # 2 MN on 8 × 706.9 mm² is 353.7 MPa. With little prestress the joint opens, and the bolts bear it all.
        ("rod_bolts", {"count": 8, "diameter": 0.03, "prestress": 500, "yield_strength": 640}, 588.4, 640, "pass"),
        ("rod_bolts", {"count": 8, "diameter": 0.03, "prestress": 560, "yield_strength": 640}, 648.4, 640, "fail"),
        ("rod_bolts", {"count": 8, "diameter": 0.03, "prestress": 100, "yield_strength": 340}, 353.7, 340, "fail"),
        ("rod_weld", {"diameter": 0.08}, 652.9, 600, "fail"),
        # The hoop stress is 200 × 5/3 and the radial one −200, which make 466.7 MPa.
        (
            "crosshead",
            {"bore": 0.15, "width": 0.3, "yield_strength": 700, "greatest_pressure": 200},
            466.7,
            490,
            "pass",
        ),
        (
            "crosshead",
            {"bore": 0.15, "width": 0.3, "yield_strength": 650, "greatest_pressure": 200},
            466.7,
            455,
            "fail",
        ),
    ],
)
def test_the_joints_of_the_rod(table, keys, value, limit, status):
    changes = TWO_MN | {table: keys, "rod.fit_length": 0.3, "rod.fit_pressure": 150}
    check = judged(changes, {"confirmed": ["hub.crank_radius"]})[1][f"hub.{table}"]
    assert (check.value, check.limit) == pytest.approx((value, limit), rel=FIGURES)
    assert check.status == status


@pytest.mark.parametrize(
    ("kind", "height", "slope"),
    [("ground_butt", 8100, 0.29), ("butt", 10500, 0.33), ("ground_transverse", 8500, 0.33), (None, 5300, 0.33)],
)
def test_the_fatigue_of_a_weld(kind, height, slope):
    """On one straight curve, Miner's sum over the Weibull spectrum is a gamma function."""
    check = judged({"rod_weld": {"diameter": 0.14, "kind": kind}})[1]["hub.rod_weld.fatigue"]
    cycles, power = 4 * loads().loads.N_ice, 1 / slope
    endured = height * (cycles * math.gamma(1 + power / 0.75) / math.log(cycles) ** (power / 0.75)) ** -slope
    assert check.safety_factor * check.value == pytest.approx(min(endured, 1.5 * 600), rel=0.02)  # the blocks' tops
    assert judged({"rod_weld": {"diameter": 0.053, "kind": kind}})[1]["hub.rod_weld.fatigue"].status == "fail"


def test_a_rod_is_asked_for_its_joints_until_they_are_described_or_denied():
    joints = {"rod thread", "rod bolts", "rod weld", "crosshead fit"}
    assert joints <= set(judged()[2].statements()["scope"].not_described)
    assert not joints & set(judged(values={"not_fitted": list(joints)})[2].statements()["scope"].not_described)


def test_bolts_that_hold_with_a_usual_prestress_do_not_fail_for_want_of_it():
    """With no prestress, the figures take 1.6 times the outer load, which these bolts cannot bear."""
    thin = {"bolts.diameter": 0.066}
    assert judged(thin)[1]["hub.bolts"].status == "pass"
    assert judged(thin | {"bolts.prestress": None})[1]["hub.bolts"].status == "inconclusive"
