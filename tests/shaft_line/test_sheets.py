"""No column or word of a mass-elastic table is passed over: it is used, or asked about."""

from dataclasses import astuple

import pytest

from bladefea import InputError
from bladefea.inputs.case_file import case_from_dict, case_to_dict
from tests.assessment.samples import case
from tests.shaft_line.samples import judged, line_case, rows

# The example's line at the engine's speed, which is 5 times the propeller's and half the generator's.
MASSES = "propeller,304\ntail flange,22\ngear wheel,76\npinion,40\nflywheel,520\nengine,430\ngenerator pinion,12\n"
MASSES += "generator,260\n"
SPRINGS = """name,from,to,Stiffness referred to engine speed [MNm/rad],magnifier
tail shaft,propeller,tail flange,3.52,
line shaft,tail flange,gear wheel,2.08,
main coupling,pinion,flywheel,0.55,6
crankshaft,flywheel,engine,38,50
generator coupling,generator pinion,generator,0.28,7
"""


@pytest.fixture
def saved(tmp_path):
    def saved(text, *keys):
        (file := tmp_path / f"{keys[0]}.csv").write_text(text, encoding="utf-8")
        return {f"shaft_line.{key}": str(file) for key in keys}

    return saved


@pytest.fixture
def chain(saved):
    def chain(more="", first="", last="", inertia="Inertia [kgm2]", title="", keys=("masses", "springs"), **values):
        text = f"{title}\nName,{inertia},Stiffness [MNm/rad]{more}\npropeller,2000,7{first}\nengine,5700,{last}\n"
        values = {f"shaft_line.{key}": value for key, value in values.items()}
        return case(saved(text, *keys) | {"shaft_line.parts": None} | values, "two-stroke").shaft_line

    return chain


@pytest.mark.parametrize(
    "top",
    [
        "name,Inertia referred to engine speed [kg m²]",
        "name,Inertia [kg m²] (reduced to motor speed)",
        "name,J at engine speed [kg m²]",
        "name,Equivalent inertia at 750 rpm [kg m²]",
        "All values referred to engine speed (750 rpm)\nname,inertia [kg m²]",
        "# reduced to the crankshaft\nname,Reduced inertia [kg m²]",
    ],
)
def test_referred_figures_are_converted(saved, top):
    found = line_case(saved(f"{top}\n{MASSES}", "masses") | saved(SPRINGS, "springs"))
    assert found.shaft_line == line_case().shaft_line
    assert case_from_dict(case_to_dict(found)) == found


def test_a_row_may_be_referred_to_the_propeller():
    found = line_case(rows("masses", engine={"inertia": 430 * 25, "damping": 5, "referred_to": "propeller"}))
    assert astuple(found.shaft_line.masses[5]) == ("engine", 430, 0.2, None)


@pytest.mark.parametrize(
    ("top", "message"),
    [
        ("name,Reduced inertia [kg m²]", "to which speed"),
        ("Equivalent system\nname,inertia [kg m²]", "line 1.*to which speed"),
        ("name,Inertia referred to 1000 rpm [kg m²]", "at which no mass turns"),
        ("name,Inertia per cylinder [kg m²]", "the word 'per'"),
    ],
)
def test_an_unclear_speed_or_word_is_asked_about(saved, top, message):
    with pytest.raises(InputError, match=message):
        line_case(saved(f"{top}\n{MASSES}", "masses"))


@pytest.mark.parametrize("heading", ["Entrained water [kgm2]", "Added inertia [kg m2]", "J water [kgm2]"])
def test_water_is_added(chain, heading):
    assert chain(f",{heading}", ",300", inertia="Inertia in air [kgm2]").masses[0].inertia == 2300


def test_each_damping_goes_to_its_place(chain):
    line = chain(",Absolute damping [Nms/rad],Relative damping [Nms/rad]", ",30000,700", ",500,")
    assert [row.damping for row in (*line.masses, *line.springs)] == [30, 0.5, 0.7]


def test_a_masss_damping_reaches_the_torque():
    bare, damped = judged(), judged(rows("masses", propeller={"damping": 250}))
    assert damped.shaft_line.springs["tail shaft"].Q_peak < 0.95 * bare.shaft_line.springs["tail shaft"].Q_peak


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"more": ",Damping [Nms/rad]", "first": ",110000", "last": ",500"}, "where the damping acts"),
        ({"more": ",Shaft damping [Nms/rad]", "first": ",100", "last": ",500"}, "line 4.*but no spring"),
        ({"more": ",Relative damping k Nms/rad", "first": ",2.5"}, "no unit that is known"),
        ({"more": ",magnifier", "first": ",100", "last": ",50"}, "but no spring"),
        ({"more": ",Psi", "first": ",0.8"}, "'Psi' is not understood.*ignore_columns"),
        ({"more": ",", "first": ",300"}, "'column 4' has no heading"),
        ({"more": ",Entrained water [%]", "first": ",25"}, "no unit that is known"),
        ({"more": ",Water [kgm2]", "first": ",300", "inertia": "Total inertia [kgm2]"}, "may include the water"),
        ({"more": ",Remark", "first": ",in air"}, "leaves the propeller's water out"),
        ({"inertia": "Inertia without water [kgm2]"}, "leaves the propeller's water out"),
        ({"title": "All inertias as GD²"}, "four times"),
        ({"keys": ("masses",)}, "belongs to the springs"),
    ],
)
def test_what_would_be_lost_is_asked_about(chain, table, message):
    with pytest.raises(InputError, match=message):
        chain(**table)


def test_what_cannot_bear_or_is_named_is_passed_over(chain):
    clean = chain()
    assert chain(",Outer diameter [mm],Material,Remark", ",360,C45,total", inertia="Equivalent inertia [kgm2]") == clean
    named = chain(",Psi [-],", ",0.8,3", ignore_columns=["psi", "column 5"])
    assert (named.masses, named.springs) == (clean.masses, clean.springs)


def test_a_name_that_begins_with_a_number_sign_is_no_comment(saved):
    text = "Name,J [kgm2],k [MNm/rad]\npropeller,2300,7\n#1 cylinder,900,160\nengine,4200,\n"
    assert len(case(saved(text, "masses", "springs") | {"shaft_line.parts": None}, "two-stroke").shaft_line.masses) == 3


@pytest.mark.parametrize("separator", ["\t", " ,", ", ", ";"])
def test_long_headings_are_not_cut_into_words(saved, separator):
    text = "Name|Inertia [kgm2]|Absolute damping [Nms/rad]|Stiffness [MNm/rad]|Relative damping [k Nms/rad]\n"
    text += "propeller|2300|900|7|2.5\nengine|5700|0||\n"
    line = case(saved(text.replace("|", separator), "masses", "springs") | {"shaft_line.parts": None}, "two-stroke")
    assert (line.shaft_line.masses[0].damping, line.shaft_line.springs[0].damping) == (0.9, 2.5)
