"""The keys of [shaft_line], its spreadsheets, and the errors for bad input."""

import math

import openpyxl
import pytest

import bladefea
from bladefea import InputError, LineMass, LineSpring
from bladefea.inputs.shaft_line.headings import read_heading
from bladefea.inputs.shaft_line.sheets import MassRows, SpringRows
from tests.assessment.samples import case
from tests.shaft_line.samples import line_case, rows

MASSES, SPRINGS = MassRows("", LineMass, 2, 50), SpringRows("", LineSpring, 1, 49)


def more(table, row):
    return {key: [*stated, row] for key, stated in rows(table).items()}


def scaled(factor):
    return {
        key: [row | {"stiffness": row["stiffness"] * factor} for row in all] for key, all in rows("springs").items()
    }


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (lambda: more("springs", {"name": "x", "between": ["engine", "generator"], "stiffness": 50}), "has a loop"),
        (lambda: more("masses", {"name": "pump", "inertia": 1}), "loose mass.*'pump'"),
        (lambda: more("masses", {"name": "engine", "inertia": 1}), "'engine' 2 times"),
        (lambda: {"shaft_line.engines": ["engin"]}, r"'engin', which is not a mass \(did you mean engine"),
        (
            lambda: {"shaft_line.engines": ["engine", "generator"], "shaft_line.harmonics": [[3, 9, 0]]},
            "engines differ in speed",
        ),
        (lambda: rows("parts", sleeve={"spring": "tail"}), "'sleeve': spring names 'tail'"),
        (lambda: rows("parts", hub_flange={"shaft": "sleeve"}), "not a part of kind shaft"),
        (lambda: rows("parts", sleeve={"pressure": None}), "'sleeve': pressure is missing"),
        (lambda: rows("parts", sleeve={"bore": 0.1}), "bore has no use in the kind keyless"),
        (lambda: rows("parts", tail_shaft={"bore": 0.56}), "bore = 0.56 is too large"),
        (lambda: rows("parts", tail_shaft={"diameter": 560}), "is it in mm"),
        (lambda: rows("masses", flywheel={"inertia": 0}), "'flywheel' has inertia = 0"),
        (lambda: rows("masses", propeller={"inertia": 7.6}), "is it in t m²"),
        (lambda: rows("springs", line_shaft={"stiffness": 52}), "'line shaft'.*is it in MNm/rad"),
        (lambda: rows("springs", generator_coupling={"stiffness": 0.07}), "is it in MNm/rad"),
        (lambda: rows("springs", line_shaft={"stiffness": 52e6}), "'line shaft'.*is it in Nm/rad"),
        (lambda: scaled(1000) | {"shaft_line.parts": None}, "twists the whole line.*Nm/rad"),
        (lambda: rows("springs", crankshaft={"damping": 1}), "both damping and magnifier"),
        (lambda: {"machinery.drive": None}, "machinery.drive is missing"),
        (lambda: {"machinery.drive": "electric", "shaft_line.torque_curve": None}, "an electric drive needs it"),
        (lambda: {"shaft_line.torque_curve": [[1, 1], [0.5, 1]]}, "do not rise"),
        (lambda: {"shaft_line.harmonics": [[6, 70]]}, "not a list of 3 numbers"),
        (lambda: {"shaft_line.start_rpm": [150, 750]}, "750 rpm; allowed: 15 to 180"),
        (lambda: {"shaft_line.springs": "nowhere.csv"}, "nowhere.csv.*cannot be read"),
    ],
)
def test_bad_input(values, message):
    with pytest.raises(InputError, match=message):
        line_case(values())


def test_a_diesel_with_no_flexible_coupling_needs_its_harmonics():
    with pytest.raises(InputError, match="harmonics is missing"):
        case({"shaft_line.harmonics": None}, "two-stroke")
    assert line_case({"shaft_line.parts": None}).shaft_line.harmonics is None  # its twist and magnifier show it


@pytest.mark.parametrize(
    "changes",
    [{"crankshaft": {"magnifier": 30}}, {"line_shaft": {"stiffness": 2500, "magnifier": 25}}],
    ids=["a damped crankshaft", "a long steel shaft"],
)
def test_what_is_no_flexible_coupling(changes):
    with pytest.raises(InputError, match="harmonics is missing"):
        case({"shaft_line.harmonics": None} | rows("springs", "two-stroke", **changes), "two-stroke")


def test_a_geared_mass_may_have_no_inertia():
    assert line_case(rows("masses", pinion={"inertia": 0})).shaft_line.masses[3].inertia == 0


def test_a_lowest_speed_above_the_nominal_one_is_refused():
    with pytest.raises(InputError, match="leaves no starting speed"):
        bladefea.shaft_line(case({"shaft_line.min_rpm": 170}, "shaft-line"))


@pytest.mark.parametrize(
    ("heading", "quantity", "factor"),
    [
        ("inertia [kg m²]", "inertia", 1),
        ("Mass moment of inertia J (kg·m^2)", "inertia", 1),
        ("J_kgm2", "inertia", 1),
        ("Inertia, t m2", "inertia", 1e3),
        ("inertia [Nms²]", "inertia", 1),
        ("inertia [10³ kg m²]", "inertia", 1e3),
        ("inertia [100 kg m²]", "inertia", None),
        ("inertia [1000 kg m²]", "inertia", None),
        ("inertia [kg cm²]", "inertia", None),
        ("inertia [lb in²]", "inertia", None),
        ("inertia", "inertia", None),
        ("Torsional stiffness [MNm/rad]", "stiffness", 1e3),
        ("stiffness k [Nm/rad]", "stiffness", 1e-3),
        ("k (kN·m/rad)", "stiffness", 1),
        ("stiffness_MNm_per_rad", "stiffness", 1e3),
        ("stiffness [10^6 Nm/rad]", "stiffness", 1e3),
        ("stiffness [Nm/deg]", "stiffness", 0.18 / math.pi),
        ("stiffness [Nmm/rad]", "stiffness", None),
        ("flexibility [rad/MNm]", "flexibility", 1e-3),
        ("flexibility [µrad/kNm]", "flexibility", 1e-6),
        ("Flexibility (nrad/Nm)", "flexibility", 1e-6),
        ("flexibility [10⁻⁹ rad/Nm]", "flexibility", 1e-6),
        ("compliance x1E-09 rad/(N m)", "flexibility", 1e-6),
        ("damping [Nms/rad]", "damping", 1e-3),
        ("relative damping [kNm s/rad]", "relative damping", 1),
        ("absolute damping [Nms/rad]", "absolute damping", 1e-3),
        ("Mass 1", "from", 1),
        ("magnifier [-]", "magnifier", 1),
    ],
)
def test_headings(heading, quantity, factor):
    found = read_heading(heading)
    assert (found.quantity, found.factor) == (quantity, pytest.approx(factor))


def loaded(kind, tmp_path, text):
    (tmp_path / "table.csv").write_text(text, encoding="utf-8")
    found = kind.load(tmp_path / "table.csv", tmp_path, dict.fromkeys(("masses", "springs"), "table.csv"))
    return [{k: v for k, v in row.items() if v is not None} for row in found.values()]


def test_a_table_with_a_title_a_row_of_units_and_decimal_commas(tmp_path):
    text = "Engine 6L32; mass-elastic data\n\nNo.;Name;Inertia;Remark\n;;[t m²];\n1;propeller;7,6;wet\n2;engine;0,43;\n"
    expected = [{"name": "propeller", "inertia": 7600}, {"name": "engine", "inertia": 430}]
    assert loaded(MASSES, tmp_path, text + ";Total;8,03;\nAll at own speed\n") == expected


def test_flexibility_in_place_of_stiffness(tmp_path):
    text = "name,between,flexibility [nrad/Nm],damping [Nms/rad]\nshaft,a - b,12.5,\ncoupling,b - c,2000,300\n"
    assert loaded(SPRINGS, tmp_path, text) == [
        {"name": "shaft", "between": ["a", "b"], "stiffness": 80_000},
        {"name": "coupling", "between": ["b", "c"], "stiffness": 500, "damping": 0.3},
    ]


@pytest.mark.parametrize("springs", [("8", "", "2", ""), ("", "8", "", "2")], ids=["to the next", "to the last"])
def test_one_table_for_a_chain(tmp_path, springs):
    text = "mass,inertia [kg m2],stiffness [MNm/rad]\n" + "".join(map("{},1,{}\n".format, "abcd", springs))
    assert [row["name"] for row in loaded(MASSES, tmp_path, text)] == list("abcd")
    assert loaded(SPRINGS, tmp_path, text) == [
        {"name": "a-b", "between": ["a", "b"], "stiffness": 8000},
        {"name": "c-d", "between": ["c", "d"], "stiffness": 2000},
    ]


def test_one_workbook_for_both(tmp_path):
    book, line = openpyxl.Workbook(), case(name="shaft-line").shaft_line
    masses, springs = book.active, book.create_sheet()
    masses.append(["Name", "Inertia (kg m²)"])
    springs.append(["Name", "From", "To", "Flexibility (rad/MNm)", "Magnifier"])
    for mass in line.masses:
        masses.append([mass.name, mass.inertia])
    for spring in line.springs:
        springs.append([spring.name, *spring.between, 1000 / spring.stiffness, spring.magnifier])
    book.save(file := str(tmp_path / "line.xlsx"))
    assert case({"shaft_line.masses": file, "shaft_line.springs": file}, "shaft-line").shaft_line == line


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        (MASSES, "name,inertia\na,1\n", "line 1: the heading 'inertia' has no unit"),
        (MASSES, "name,inertia [kg m2]\na,1,5\n", "line 2: there are 3 cells"),
        (MASSES, "name;inertia [kg m2]\na;7,600\n", "line 2.*ambiguous"),
        (MASSES, "name,inertia [kg m2]\na,#REF!\n", "line 2.*is not a number"),
        (MASSES, "name,inertia [kg m2],ratio\na,1,5\n", "shaft_line.gears"),
        (MASSES, "name,weight [kg]\na,1\n", "has no table with a column of inertia"),
        (SPRINGS, "name,from,to,flexibility [rad/Nm]\ns,a,b,0\n", "line 2: the flexibility is not above 0"),
        (SPRINGS, "name,from,to,k [Nm/rad],flexibility [rad/Nm]\ns,a,b,2,2\n", "disagree"),
        (SPRINGS, "name,J [kg m2],k [Nm/rad]\na,1,2\nb,1,2\n", "which masses each spring joins"),
    ],
)
def test_bad_tables(tmp_path, kind, text, message):
    with pytest.raises(InputError, match=message):
        loaded(kind, tmp_path, text)
