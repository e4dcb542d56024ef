"""Fits, gears, bearings, generators and couplings with a curve. Expected values are worked here, another way."""

import csv
import math

import numpy as np
import pytest
from scipy.integrate import quad

from bladefea import InputError, shaft_line
from bladefea.cli import main
from bladefea.inputs.resolve import resolve
from scripts.shaft_plants import planned
from tests.assessment.samples import CASES, case, coarse
from tests.shaft_line.samples import judged, line_case, rows

BEARINGS = {"shaft_line.aft_bearings": [{"position": 1, "capacity": 3000}, {"position": 4}, {"position": 10}]}
SLEEVE = {"outer_diameter": 0.72, "yield_strength": 600, "greatest_pressure": 120, "allowed_share": 0.7}
ROLLING = {"name": "ahead", "spring": "main coupling", "rating": 9000, "load": 30, "thrust_factor": 0.9}
ROLLING |= {"torque_factor": 2, "rollers": True, "life_factor": 0.8}
GEARS = [{"between": ["gear wheel", "pinion"], "ratio": 5}, {"between": ["pinion", "generator pinion"], "ratio": 2}]


def row(result, clause):
    return next(one for one in result.clauses if one.clause == f"UR I3 {clause}")


def parts(**changes):
    return rows("parts", **changes)


def generator(power):
    return {"shaft_line.generators": [{"mass": "generator", "power": power}]}


def von_mises(pressure, bore, outer):
    hoop = pressure * (outer**2 + bore**2) / (outer**2 - bore**2)
    return math.sqrt(hoop**2 + hoop * pressure + pressure**2)


@pytest.mark.parametrize(
    ("keys", "limit", "status"),
    [
        ({}, 420, "pass"),
        ({"yield_strength": 500}, 350, "fail"),
        ({"yield_strength": 500, "allowed_share": None}, 350, "inconclusive"),
        ({"yield_strength": 500, "allowed_share": None, "gear_wheel": True}, 400, "pass"),
        ({"yield_strength": 470, "allowed_share": 0.9, "gear_wheel": True}, 376, "fail"),
        ({"yield_strength": 470, "allowed_share": 0.9, "spring": "line shaft"}, 423, "inconclusive"),
    ],
)
def test_the_hub_of_a_shrink_fit(keys, limit, status):
    check = judged(parts(sleeve=SLEEVE | keys)).checks["sleeve.hub"]
    assert (check.value, check.limit) == pytest.approx((von_mises(120, 0.48, 0.72), limit))
    assert check.status == status


@pytest.mark.slow
def test_a_propeller_that_is_cast_in_one_is_the_hub_of_its_cone():
    given = case(rows("parts", "two-stroke", propeller_cone={"pressure": 260}), "two-stroke")
    result = shaft_line(given)
    assert result.checks["propeller_cone.hub"].value == pytest.approx(
        von_mises(260, 0.42, given.propeller.hub_diameter)
    )
    assert result.verdict == row(result, "6.5.1.1").status == "fail"


def test_what_is_not_described_is_named_and_is_no_pass():
    result = judged()
    assert result.passed and "aft bearings" in result.scope.not_described
    for clause, key in {
        "6.5.2.1": "aft_bearings",
        "6.5.4.1": "parts[4].outer_diameter",
        "6.5.4.3": "aft_bearings",
        "6.5.4.5": "gears[2].pitting_safety",
        "6.5.5": "parts[7].dynamic_torque",
        "6.5.8": "rolling_bearings",
    }.items():
        assert row(result, clause).status == "input missing" and f"shaft_line.{key}" in row(result, clause).needs


@pytest.mark.slow
def test_the_complete_example_lacks_nothing_and_says_whose_work_the_rest_is():
    result = coarse(name="complete")
    assert result.passed and not result.scope.not_described
    assert "input missing" not in {one.status for one in result.clauses}
    for one in result.clauses:
        assert one.status != "outside the program" or any(who in one.note for who in ("maker", "yard", "designer"))


@pytest.mark.parametrize(
    ("has", "ice_class", "status"), [(214, "PC5", "pass"), (213, "PC5", "fail"), (213, "IA", "advice")]
)
def test_a_clutch_needs_two_thirds_of_its_static_friction(has, ice_class, status):
    result = judged(parts(main_clutch={"dynamic_torque": has}) | {"ice.class": ice_class})
    assert result.checks["main_clutch.dynamic"].status == status


def test_the_spectrum_of_a_mesh():
    result = judged({"shaft_line.method": "frequency"})
    (main_mesh, branch), springs = result.shaft_line.gears, result.shaft_line.springs
    life, nominal = 4 * result.loads.N_ice, 6000 / (150 * math.pi / 30)
    assert (main_mesh.wheel, main_mesh.pinion_rpm, branch.wheel_rpm) == ("gear wheel", 750, 750)
    assert (main_mesh.nominal, main_mesh.mean, branch.mean) == pytest.approx((nominal, nominal, 0))
    # The generator's pinion weighs little, so its mesh bears little more than its coupling.
    assert 1 > branch.Q_peak / (2 * springs["generator coupling"].Q_peak) > 0.95
    exceeding = np.cumsum(main_mesh.cycles)  # UR I3 6.5: Q_A(N) = Q_Amax (1 − log N/log(Z N_ice))
    below = main_mesh.Q_Amax * (1 - np.log(exceeding) / math.log(life))
    assert below == pytest.approx([*main_mesh.amplitudes[1:], 0], abs=1e-3)
    assert sum(main_mesh.wheel_cycles) == pytest.approx(life / 4)
    assert sum(branch.pinion_cycles) == pytest.approx(life / 4 * 10)
    thrust = result.shaft_line.thrust_spectrum
    assert (thrust.forward[0], thrust.backward[0]) == pytest.approx((result.loads.T_r, 1.5 * result.loads.T_b))
    assert thrust.forward[5] == pytest.approx(1.25 * 580 + 1.1 * result.loads.T_f)


def test_the_spectra_as_a_table(tmp_path, capsys):
    assert main(["shaft", str(CASES / "shaft-line.toml"), "--csv", str(tmp_path / "gears.csv")]) == 0
    with (tmp_path / "gears.csv").open(encoding="utf-8-sig", newline="") as file:
        table = list(csv.DictReader(file))
    assert len(table) == 40 and table[0]["load"] == "torque on gear wheel from pinion"
    assert f"a peak torque of {float(table[0]['peak']):.1f} kNm" in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize(("key", "least"), [("root", 1.5), ("pitting", 1.2), ("scuffing", 1.2)])
def test_the_makers_safety_factors(key, least):
    for stated, rated, verdict in ((least, 120, "pass"), (least - 0.01, 120, "fail"), (least, 100, "inconclusive")):
        result = judged({"shaft_line.gears": [GEARS[0], GEARS[1] | {f"{key}_safety": stated, "rated_peak": rated}]})
        assert result.verdict == verdict
        assert result.checks[f"shaft_line.gears.2.{key}"].safety_factor == pytest.approx(stated)


def test_the_life_of_a_rolling_bearing():
    """The damage of ISO 281, summed over 40,000 h on the smooth spectrum. Blocks count at their top, so give less."""
    result = judged({"shaft_line.rolling_bearings": [ROLLING]})
    loads, spring = result.loads, result.shaft_line.springs["main coupling"]
    log, turns = math.log(4 * loads.N_ice), 40_000 * 60 * 150

    def load(share):
        torque = spring.mean + (spring.Q_peak - spring.mean) * share
        return 30 + 0.9 * (1.25 * 580 + 2.2 * loads.T_f * share) + 2 * torque

    in_ice = quad(lambda share: load(share) ** (10 / 3) * log * math.exp(-log * share), 0, 1)[0]
    damage = loads.N_ice * in_ice + (turns - loads.N_ice) * (30 + 0.9 * 580 + 2 * spring.mean) ** (10 / 3)
    hours = 40_000 * 0.8 * 1e6 * 9000 ** (10 / 3) / (5 * damage)
    assert 0.99 * hours < result.checks["ahead"].value < hours
    weak = judged({"shaft_line.rolling_bearings": [ROLLING | {"rating": 6000}]})
    assert (result.verdict, weak.verdict, row(weak, "6.5.8").status) == ("pass", "fail", "fail")


def test_the_aft_bearings_reactions_are_those_of_a_beam():
    """By the slopes at the three supports, with the stiffness matrix of each span."""
    result = judged(BEARINGS)
    moment = 0.4 * 4 * result.loads.F_ex
    slopes = np.linalg.solve([[4 / 3, 2 / 3, 0], [2 / 3, 4 / 3 + 4 / 6, 2 / 6], [0, 2 / 6, 4 / 6]], [moment, 0, 0])
    shears = 6 * (slopes[0] + slopes[1]) / 3**2, 6 * (slopes[1] + slopes[2]) / 6**2
    assert result.shaft_line.aft_bearings == pytest.approx((shears[0], shears[0] - shears[1]))
    assert result.checks["shaft_line.aft_bearings.1"].safety_factor == pytest.approx(3000 / shears[0])
    assert "shaft_line.aft_bearings[2].capacity" in row(result, "6.5.8").needs
    two = judged({"shaft_line.aft_bearings": [{"position": 1, "capacity": 1900}, {"position": 4}]})
    assert two.shaft_line.aft_bearings == pytest.approx((moment / 3,) * 2) and two.verdict == "fail"


@pytest.mark.parametrize(
    ("position", "share", "status"),
    [(0.5, 1, "fail"), (2.5, 0.625, "fail"), (4, 0.25, "pass"), (7, 0.125, "pass"), (11, 0, "pass")],
)
def test_shafts_and_bolts_ahead_of_the_aft_bearing(position, share, status):
    placed = {"position": position}
    result = judged(BEARINGS | parts(line_shaft=placed, gear_bolts=placed | {"tightening": "angle"}))
    force, shaft, bolts = result.loads.F_ex, result.checks["line_shaft.failure"], result.checks["gear_bolts.failure"]
    modulus, area = math.pi * (0.42**4 - 0.15**4) / 32 / 0.42, math.pi * (0.42**2 - 0.15**2) / 4
    assert shaft.value == pytest.approx((share * 1.6 * force / modulus + force / area) / 1000)
    assert 1000 * bolts.limit == pytest.approx(41 * math.sqrt(force * (0.8 * share * 4 / 0.68 + 1) * 1.2 / 640 / 12))
    assert shaft.status == bolts.status == status


def test_a_part_with_no_position_is_asked_for_it_and_one_past_the_thrust_bearing_bears_nothing():
    result = judged(BEARINGS | parts(gear_bolts={"position": 12}) | {"shaft_line.thrust_position": 11})
    assert result.checks["line_shaft.failure"].needs == ("shaft_line.parts[5].position",)
    assert (result.verdict, result.checks["gear_bolts.failure"].limit) == ("inconclusive", 0)


def test_the_bolts_beside_pins():
    pinned = BEARINGS | parts(line_shaft={"position": 5}, gear_bolts={"kind": "pins"})
    assert "clamping bolts" in judged(pinned).scope.not_described
    bolts = {"name": "bolts", "kind": "clamping_bolts", "spring": "line shaft", "position": 5, "count": 6}
    pinned["shaft_line.parts"].append(bolts | {"diameter": 0.04, "pitch_circle": 0.68, "yield_strength": 640})
    assert [reason.split()[0] for reason in judged(pinned).reasons] == ["bolts"]


def test_a_generators_steady_torque_reaches_its_branch_and_lightens_nothing():
    idle, running = (judged(values).shaft_line for values in ({}, generator(2400)))
    assert running.springs["generator coupling"].mean == pytest.approx(2400 / (1500 * math.pi / 30))
    assert running.gears[1].nominal == pytest.approx(2400 / (750 * math.pi / 30))
    assert running.springs["generator coupling"].Q_peak > idle.springs["generator coupling"].Q_peak
    assert all(running.springs[name].Q_peak >= spring.Q_peak for name, spring in idle.springs.items())


def test_a_part_that_a_usual_generator_would_overload_asks_for_it():
    peak = judged().shaft_line.springs["generator coupling"].Q_peak
    tight = parts(generator_spline={"max_torque": 1.5 * peak + 1})
    assert judged(tight).checks["generator_spline"].needs == ("shaft_line.generators",)
    assert judged(tight | {"shaft_line.generators": []}).passed
    assert judged(tight | {"not_fitted": ["shaft generator"]}).passed
    assert judged(tight | generator(2400)).verdict == "fail"


def steam_plant(**keys):
    """Gunter and Chen, Introduction to Dynamics of Rotor-Bearing Systems, example 8.1, as openTorsion's example of it
    lists the figures, in lb in s² and lb in/rad. The power and the propeller are this test's own.
    """
    inertias = {"propeller": 2.454e6, "wheel": 0.826e6, "low gear": 1.283e4, "low": 1.509e4, "high gear": 2.723e4}
    inertias |= {"high": 261.2} | dict.fromkeys(("low 1", "low 2", "high 1", "high 2"), 0)
    springs = {("propeller", "wheel"): 826e6, ("low 1", "low gear"): 203.94e6, ("low 2", "low"): 30.51e6}
    springs |= {("high 1", "high gear"): 24.17e6, ("high 2", "high"): 14.26e6}
    gears = {("wheel", "low 1"): 9.4094, ("wheel", "high 1"): 9.4094}
    gears |= {("low gear", "low 2"): 40.0424 / 9.4094, ("high gear", "high 2"): 78.2365 / 9.4094}
    line = {
        "power": 22_000,
        "propeller": "propeller",
        "engines": ["low", "high"],
        "masses": [{"name": name, "inertia": 0.11298 * one} for name, one in inertias.items()],
        "springs": [{"name": ends[1], "between": ends, "stiffness": 0.11298e-3 * one} for ends, one in springs.items()],
        "gears": [{"between": ends, "ratio": ratio} for ends, ratio in gears.items()],
    }
    size = {"propeller.diameter": 8, "propeller.hub_diameter": 2.4, "propeller.rpm": 85, "bollard": None}
    return case({"shaft_line": line | keys, "machinery": {"drive": "turbine"}} | size)


def test_two_turbines_of_different_speeds():
    plan = planned(steam_plant(engine_powers=[13_200, 8800]))
    assert 60 * plan.frequencies[:3] == pytest.approx([177.7, 220.2, 1282.6], abs=0.05)  # as they are printed
    assert plan.steady_torques(1)[:5] == pytest.approx([1, 0.6, 0.6, 0.4, 0.4])


def test_engines_of_different_speeds_are_asked_for_their_powers_where_it_matters():
    twins = {"shaft_line.engines": ["engine", "generator"], "machinery.drive": "turbine"}
    peak = judged(twins).shaft_line.springs["generator coupling"].Q_peak
    tight = twins | parts(generator_spline={"max_torque": 1.5 * peak + 1})
    assert judged(tight).checks["generator_spline"].needs == ("shaft_line.engine_powers",)
    statuses = [
        judged(tight | {"shaft_line.engine_powers": powers}).checks["generator_spline"].status
        for powers in ([3000, 3000], [1000, 5000])
    ]
    assert statuses == ["pass", "fail"]


def test_a_straight_curve_changes_nothing():
    springs = (
        judged(parts(main_coupling=keys)).shaft_line.springs for keys in ({}, {"twist_curve": [[0, 0], [0.2, 110]]})
    )
    linear, curved = ([spring.Q_peak for spring in one.values()] for one in springs)
    assert curved == pytest.approx(linear, rel=1e-4)


@pytest.mark.slow
def test_a_limiter_must_stay_clear_and_raises_the_peak_when_it_is_met():
    peak = judged().shaft_line.springs["main coupling"].Q_peak
    clear, near, met = (
        judged(parts(main_coupling={"limit_twist": share * peak / 550, "limit_stiffness": 11_000}))
        for share in (1.26, 1.24, 0.8)
    )
    assert [one.checks["main_coupling"].status for one in (clear, near, met)] == ["pass", "fail", "fail"]
    assert met.shaft_line.springs["main coupling"].Q_peak > 1.2 * peak


def test_a_linear_method_cannot_pass_a_coupling_that_stiffens():
    curved = parts(main_coupling={"twist_curve": [[0.2, 110], [0.4, 240]]}) | {"shaft_line.method": "estimate"}
    assert "twist_curve" in judged(curved).reasons[0]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (lambda: parts(sleeve={"outer_diameter": 0.7}), "yield_strength is missing; outer_diameter needs it"),
        (lambda: parts(sleeve=SLEEVE | {"outer_diameter": 0.4}), "diameter = 0.48 is too large for outer_diameter"),
        (lambda: parts(sleeve=SLEEVE | {"greatest_pressure": 100}), "pressure = 110 is too large"),
        (lambda: parts(sleeve=SLEEVE | {"allowed_share": 70}), "allowed_share = 70 is out of range"),
        (lambda: parts(flywheel_bolts={"position": 9}), "no use behind a gear"),
        (lambda: parts(main_coupling={"twist_curve": [[0.2, 110], [0.3, 100]]}), "does not rise"),
        (lambda: parts(main_coupling={"twist_curve": [[0.2, 0.11]]}), "slopes of 0.55"),
        (lambda: parts(main_coupling={"limit_twist": 0.5}), "need each other"),
        (lambda: parts(main_coupling={"limit_twist": 0.5, "limit_stiffness": 11}), "over 550 and up to 55000"),
        (lambda: {"shaft_line.aft_bearings": [{"position": 4}, {"position": 1}]}, "do not rise"),
        (lambda: {"shaft_line.rolling_bearings": [ROLLING | {"spring": "main"}]}, "which is not a spring"),
        (lambda: {"shaft_line.rolling_bearings": [ROLLING | {"name": "sleeve"}]}, "the name 'sleeve' 2 times"),
        (lambda: {"shaft_line.rolling_bearings": [ROLLING], "machinery.nominal_thrust": None}, "carries the thrust"),
        (lambda: {"shaft_line.gears": [GEARS[0] | {"root_safety": 2}, GEARS[1]]}, "rated_peak is missing"),
        (lambda: generator(6000), "take 6000 kW"),
        (lambda: generator(900) | {"not_fitted": ["generator"]}, "shaft_line.generators describes it"),
        (lambda: {"shaft_line.engine_powers": [3000, 3000]}, "one for each of engine"),
        (lambda: {"shaft_line.engine_powers": [6]}, "add up to 6 kW"),
    ],
)
def test_bad_input(values, message):
    with pytest.raises(InputError, match=message):
        line_case(values())


@pytest.mark.parametrize(
    ("values", "key"),
    [
        (lambda: generator(0.9), "generators"),
        (lambda: {"shaft_line.rolling_bearings": [ROLLING | {"rating": 90_000}]}, "rolling_bearings"),
        (lambda: {"shaft_line.aft_bearings": [{"position": 1, "capacity": 90_000}, {"position": 4}]}, "aft_bearings"),
        (lambda: parts(main_clutch={"dynamic_torque": 2400}), "parts"),
    ],
)
def test_a_slipped_unit_is_doubted(values, key):
    doubts = [one.keys for one in resolve(line_case(values())).findings if one.kind == "doubt"]
    assert doubts == [(f"shaft_line.{key}",)]
