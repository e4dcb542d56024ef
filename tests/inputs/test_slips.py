"""Slips that would turn a fail into a pass. What cannot exist is refused; what no real plant has is doubted."""

import pytest

import bladefea
from bladefea import InputError
from bladefea.inputs.case_file import case_to_dict, stored_case, with_values
from bladefea.inputs.resolve import resolve
from tests.assessment.samples import CASES, case
from tests.shaft_line.samples import rows

GEOMETRY = CASES.parent / "geometry"
LINE, HUB, DIRECT, POD = "shaft-line", "cp-hub", "two-stroke", "azimuth-thruster"
ENGINE_SIDE = {"pinion": 0.04, "flywheel": 0.52, "engine": 0.43, "generator_pinion": 0.003, "generator": 0.065}


def changed(name, values):
    """A pair in place of the values is a table of the line, and the changes to its rows."""
    return case(rows(values[0], name, **values[1]) if isinstance(values, tuple) else values, name)


def gears(main, branch):
    pairs = (["gear wheel", "pinion"], main), (["pinion", "generator pinion"], branch)
    return {"shaft_line.gears": [{"between": between, "ratio": ratio} for between, ratio in pairs]}


def doubted(found):
    return [finding for finding in resolve(found).findings if finding.kind == "doubt"]


@pytest.mark.parametrize(
    "file", [*CASES.glob("*.toml"), *CASES.parent.glob("tests/released/cases/*.toml")], ids=lambda file: file.stem
)
def test_the_examples_are_not_doubted(file):
    assert not doubted(bladefea.load_case(file))


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        (LINE, gears(0.2, 2), r"^shaft_line.gears\[1\].*backwards.*ratio = 5$"),
        (LINE, ("parts", {"main_coupling": {"vibratory_torque": 60_000}}), "vibratory_torque = 60000 is too large"),
        (LINE, ("parts", {"main_coupling": {"torque_range": 1000}}), "torque_range = 1000 is too large"),
        (LINE, ("parts", {"gear_bolts": {"count": 48}}), "'gear_bolts': count = 48.*overlap"),
        (LINE, ("parts", {"hub_pins": {"pitch_circle": 1.7}}), "pitch_circle = 1.7 is too large"),
        (LINE, ("parts", {"tail_shaft": {"diameter": 1.3}}), "diameter = 1.3 is too large"),
        (LINE, ("parts", {"sleeve": {"pressure": 450}}), "yield_strength of 'tail_shaft'"),
        (DIRECT, ("parts", {"propeller_cone": {"pressure": 900}}), "pressure = 900 is too large"),
        (DIRECT, {"shaft_line.barred_range": [[90, 70]]}, "is not higher"),
        (DIRECT, {"shaft_line.barred_range": [[130, 145]]}, "up to 144 rpm"),
        (HUB, {"hub.bolts.count": 32}, "hub.bolts.count = 32.*overlap"),
        (HUB, {"fitted_pins.count": 40}, "fitted_pins.count = 40.*overlap"),
        (HUB, {"hub.bolt_radius": 1.04}, "hub.bolt_radius = 1.04 is too large"),
        (HUB, {"hub.carrier.diameter": 1.8}, "hub.carrier.diameter = 1.8 is too large"),
        (HUB, {"flange_bolts.pitch_circle": 1.8}, "flange_bolts.pitch_circle = 1.8 is too large"),
        (HUB, {"shaft.diameter": 1.24}, "shaft.diameter = 1.24 is too large"),
        (HUB, {"shaft.tensile_strength": 390}, "shaft.yield_strength = 400 is too large"),
        (HUB, {"fatigue.strength": 590}, "fatigue.strength = 590 is too large"),
        ("baltic-ferry", {"actuating_pin.arm": 1.0}, "actuating_pin.arm = 1 is too large"),
        (HUB, {"not_fitted": ["blade bolts"]}, "hub.bolts describes it"),
        (LINE, {"not_fitted": ["gear"]}, "shaft_line.gears describes it"),
        (LINE, {"not_fitted": ["intermediate shaft"]}, "'line_shaft' of shaft_line.parts describes it"),
        (LINE, {"confirmed": ["shaft_line.mases"]}, "did you mean shaft_line.masses"),
        (LINE, {"confirmed": ["shaft_line.masses.pump"]}, "names nothing in shaft_line.masses"),
        (LINE, {"confirmed": ["propeller"]}, "not a key that this case states"),
    ],
)
def test_what_cannot_exist_is_refused(name, values, message):
    with pytest.raises(InputError, match=message):
        changed(name, values)


def test_the_propellers_own_shaft_and_fitting_are_not_those_of_the_line():
    parts = [row for row in rows("parts")["shaft_line.parts"] if row["name"] in ("tail_shaft", "hub_pins")]
    assert case({"shaft_line.parts": parts, "not_fitted": ["intermediate shaft", "pins"]}, LINE).not_fitted


@pytest.mark.parametrize(
    ("name", "values", "key"),
    [
        (LINE, ("masses", {"propeller": {"inertia": 30_400}}), "shaft_line.masses"),
        (LINE, ("masses", {name: {"inertia": one} for name, one in ENGINE_SIDE.items()}), "shaft_line.masses"),
        (LINE, ("masses", {"engine": {"inertia": 430_000}}), "shaft_line.masses"),
        (LINE, ("masses", {"propeller": {"damping": 110_000}}), "shaft_line.masses"),
        (LINE, ("springs", {"main_coupling": {"magnifier": None, "damping": 1460}}), "shaft_line.springs"),
        (LINE, ("springs", {"line_shaft": {"magnifier": 6}}), "shaft_line.springs"),
        (LINE, ("parts", {"main_clutch": {"static_torque": 32_000}}), "shaft_line.parts"),
        (LINE, ("parts", {"line_shaft": {"yield_strength": 650}}), "shaft_line.parts"),
        (LINE, ("springs", {"main_coupling": {"stiffness": 550_000}}), "shaft_line.parts"),
        (HUB, {"hub.stop_angle": 0.49}, "hub.stop_angle"),
        (HUB, {"hub.servo.relief_pressure": 80}, "hub.servo.relief_pressure"),
        (HUB, {"hub.cylinder.thickness": 0.25}, "hub.cylinder.thickness"),
        (LINE, gears(5, 0.5), "shaft_line.gears"),
        (LINE, {"shaft_line.power": 600}, "shaft_line.power"),
        (LINE, {"shaft_line.thrust_capacity": 90_000}, "shaft_line.thrust_capacity"),
        (LINE, {"shaft_line.torque_curve": [[0.3, 0.3], [1, 0.5]]}, "shaft_line.torque_curve"),
        (DIRECT, {"shaft_line.harmonics": [[6, 0.07, 0]]}, "shaft_line.harmonics"),
        (DIRECT, {"machinery.nominal_thrust": 30}, "machinery.nominal_thrust"),
        (HUB, {"bollard.thrust": 70}, "bollard.thrust"),
        (HUB, {"bollard.thrust": 300, "bollard.torque": 700}, "bollard.thrust"),
        (HUB, {"bollard.pitch": 0.7}, "bollard.pitch"),
        (HUB, {"propeller.rpm": 75}, "propeller.rpm"),
        (HUB, {"fatigue.strength": 400}, "fatigue.strength"),
        (HUB, {"hub.servo.area": 0.6}, "hub.servo.area"),
        (HUB, {"material.yield_strength": 145}, "material.yield_strength"),
        (HUB, {"hub.bolts.count": 20}, "hub.bolts.count"),
        (HUB, {"hub.crank_radius": 0.5}, "hub.crank_radius"),
        (HUB, {"hub.carrier.yield_strength": 550}, "hub.carrier.yield_strength"),
        (POD, {"material.tensile_strength": 1100}, "material.tensile_strength"),
        (POD, {"ship.displacement": 10}, "ship.displacement"),
        (POD, {"ship.bow_force": 6}, "ship.bow_force"),
        (POD, {"thruster.bearing_height": 0.3}, "thruster.bearing_height"),
    ],
)
def test_what_no_real_plant_has_is_doubted_until_it_is_confirmed(name, values, key):
    found = changed(name, values)
    doubts = doubted(found)
    assert any(doubt.keys == (key,) and f'confirmed = ["{key}"]' in doubt.text for doubt in doubts)
    assert not doubted(with_values(found, {"confirmed": [doubt.keys[0] for doubt in doubts]}))


@pytest.mark.parametrize(
    ("word", "settled"),
    [
        ("masses", True),
        ("Shaft line.Masses", True),
        ("shaft_line.masses.propeller.inertia", True),
        ("shaft_line.masses[1].inertia", True),
        ("shaft_line.masses.engine", False),
        ("shaft_line.springs", False),
    ],
)
def test_a_confirmation_covers_only_what_it_names(word, settled):
    found = case(rows("masses", propeller={"inertia": 30_400}) | {"confirmed": [word]}, LINE)
    assert (not doubted(found)) == settled


def test_a_doubt_holds_back_a_pass():
    slip = rows("masses", propeller={"inertia": 30_400}) | {"shaft_line.method": "estimate"}
    assert bladefea.shaft_line(case(slip | {"confirmed": ["shaft_line.masses"]}, LINE)).verdict == "pass"
    assert bladefea.shaft_line(case(slip, LINE)).verdict == "inconclusive"


def test_a_stored_input_that_cannot_exist_opens_but_is_doubted():
    tables = case_to_dict(case(name=HUB))
    tables["hub"]["bolts"]["count"] = 32
    assert [doubt.code for doubt in doubted(stored_case(tables)) if "overlap" in doubt.text] == ["impossible"]


def with_table(tmp_path, name, edit, **values):
    head, *lines = (GEOMETRY / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    (file := tmp_path / "blade.csv").write_text("\n".join(edit(head, lines)), encoding="utf-8")
    return case({"geometry.sections": file, "geometry.form": "naca66"} | values, name)


def spare(heading, cell):
    return lambda head, lines: [f"{head},{heading}", *(f"{line},{cell}" for line in lines)]


@pytest.mark.parametrize(("heading", "cell"), [("Nose radius", 12), ("Edge thickness [mm]", 9)])
def test_a_spare_column_that_may_bear_on_strength_is_a_doubt(tmp_path, heading, cell):
    found = with_table(tmp_path, "open-cp", spare(heading, cell))
    assert [heading in doubt.text for doubt in doubted(found)] == [True]
    assert not doubted(with_values(found, {"geometry.ignore_columns": [heading]}))


def test_a_spare_column_that_adds_nothing_is_a_note(tmp_path):
    found = resolve(with_table(tmp_path, "open-cp", spare("CL", 0.2)))
    assert not found.doubts and "CL" in " ".join(found.warnings)


def test_a_column_like_a_missing_one_can_be_ignored(tmp_path):
    def renamed(head, lines):
        return [head.replace("rake/D", "raek/D"), *lines]

    assert with_table(tmp_path, "open-cp", renamed, **{"geometry.ignore_columns": ["raek/D"]})


@pytest.mark.parametrize("name", ["open-cp", "ducted-fp", "baltic-ferry", "cp-icebreaker"])
def test_thickness_and_camber_swapped(tmp_path, name):
    found = with_table(tmp_path, name, lambda head, lines: [head.replace("t/D,f/c", "f/c,t/D"), *lines])
    assert "unusual.swapped" in [doubt.code for doubt in doubted(found)]
