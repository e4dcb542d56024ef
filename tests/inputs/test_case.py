"""The case file, records built in Python, and the slips in either."""

import json
import pickle
import re
import tomllib
from dataclasses import replace
from pathlib import Path

import jsonschema
import numpy as np
import pytest

import bladefea
from bladefea import Case, Geometry, Ice, InputError, Material, Propeller, load_case
from bladefea.inputs.case_file import case_from_dict, case_to_dict, case_toml, with_values
from bladefea.inputs.reference import case_schema, key_reference
from bladefea.inputs.resolve import resolve
from bladefea.outputs.geometry_files import write_offsets
from tests.inputs.samples import CASE, RADIAL, write_case

SERIES = {"geometry.sections": None, "geometry.series": "B", "geometry.pitch_ratio": 0.9, "propeller.area_ratio": 0.6}
EXTRAS = {
    "name": 'A "name" with \\, 翼, \x7f and\na line end',
    "material.curve": [[0, 245], [0.16, 680]],
    "fillet.radius": 0.1,
    "shaft.diameter": 0.5,
    "shaft.yield_strength": 400,
}


@pytest.fixture
def case(tmp_path):
    return load_case(write_case(tmp_path))


@pytest.mark.parametrize(
    "content",
    [
        CASE.encode("utf-8-sig"),
        CASE.replace("\n", "\r\n").encode("utf-16"),
        ("# Größe\n" + CASE).encode("cp1252"),
        ("# プロペラ\n" + CASE.replace(" = 150", "\u3000＝\u3000１５０")).encode("cp932"),
        CASE.replace("1.2", "1,2  # m").replace("false", "False").replace('"PC5"', "PC5"),
        CASE.replace("1.2", '"1,2"').replace("false", '"no"').replace("4.0", "4.0 m").replace("= 4\n", "= 4.0\n"),
        CASE.replace("PC5", "pc 5").replace("centre", "Center").replace("CU3", "Ni-Al-Bronze"),
        CASE.replace("[propeller]", "[Propeller]").replace("rpm", "RPM").replace("hub_d", "hub-d"),
        CASE.replace('"controllable"', "“CPP”").replace('"form.csv"', r'".\form.csv"'),
    ],
    ids=range(9),
)
def test_saved_or_spelt_another_way(case, tmp_path, content):
    assert load_case(write_case(tmp_path, content)) == case


@pytest.mark.parametrize(("name", "encoding"), [("プロペラ翼", "cp932"), ("Jäänmurtaja Öö", "cp1252")])
def test_a_guessed_code_page_is_named(tmp_path, name, encoding):
    case = load_case(write_case(tmp_path, CASE.replace("Sample", name).encode(encoding)))
    assert case.name == name
    assert encoding in resolve(case).warnings[0]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"propeller.diameter": 4000}, "diameter = 4000 is out of range (is it in mm?); allowed: 0.1 to 15 m"),
        ({"material.yield_strength": 245e6}, "is it in Pa?"),
        ({"material.youngs_modulus": 120}, "is it in GPa?"),
        ({"material.youngs_modulus": "120,000"}, "may mean 120 or 120000"),
        ({"propeller.rpm": 2.5}, "is it in rev/s?"),
        ({"propeller.rpm": float("nan")}, "propeller.rpm = nan is not a finite number"),
        ({"propeller.rpm": 10**400}, "is not a finite number"),
        ({"propeller.rpm": True}, "propeller.rpm = true is not a number"),
        ({"propeller.blades": 4.5}, "not a whole number"),
        ({"propeller.ducted": "maybe"}, "neither true nor false"),
        ({"propeller.rpm": None}, "propeller.rpm is missing"),
        ({"propeller.diametre": 4}, "did you mean diameter?"),
        ({"propeller.hub": 1}, "did you mean hub_diameter?"),
        ({"ice.immersion": 4}, "it belongs in [propeller]"),
        ({"materal.grade": "CU3"}, "did you mean material?"),
        ({"ice.class": "PC8"}, "allowed: PC1, PC2"),
        ({"mesh": 3}, "mesh = 3 is not a table"),
        ({"material.yield_strength": 600}, "too large for material.tensile_strength = 590"),
        ({"propeller.hub_diameter": 4.5}, "hub_diameter = 4.5 is too large for propeller.diameter = 4"),
        ({"propeller.hub_diameter": 0.7}, "allowed: a gap of at most 0.1R"),
        ({"ice.rules": "fsicr"}, "does not cover ice.class = 'PC5'"),
        ({"ice.rules": "iacs", "ice.class": "1A Super"}, "allowed for that class: fsicr, dnv"),
        ({"material.grade": "other", "material.family": "steel"}, "fatigue.strength is missing"),
        ({"material.family": "steel"}, "does not fit material.grade = 'CU3'"),
        ({"material.curve": [[0, 245], [0.1, 200]]}, "has a stress that falls"),
        ({"fillet.radius": 0.1, "fillet.end": 0.4}, "[fillet] has radius and end"),
        ({"fillet.face_radius": 0.1}, "[fillet] has face_radius;"),
        ({"fillet.radius": 0.9}, "ends the fillet at 0.750R"),
        ({"fillet.radius": [0.6, 0.07]}, "fillet.height is missing"),
        ({"fillet.radius": [0.07, 0.6], "fillet.height": 0.3}, "a large radius and then a smaller one"),
        ({"fillet.radius": [0.6, 0.07], "fillet.height": 0.05}, "allowed: 0.07 to 0.6 m"),
        ({"fillet.radius": 0.1, "fillet.height": 0.1}, "only for a compound fillet"),
        ({"fillet.end": 0.25}, "between the hub at 0.300R"),
        ({"mesh.layers": 2}, "allowed: 3 to 16"),
        ({"mesh.max_dofs": 2_000_000}, "to 1,500,000"),
        ({"mesh.size": 0.005}, "more than mesh.max_dofs = 500,000"),
        ({"shaft.diameter": 0.5}, "shaft.yield_strength is missing"),
        ({"geometry.series": "Ka"}, "both of sections and series"),
        ({"geometry.pitch_ratio": 1}, "only for a series"),
        ({"geometry.form": "naca16"}, "have their offsets already"),
        ({"geometry.sections": "absent.csv"}, "geometry.sections = 'absent.csv': there is no file"),
        ({"geometry.sections": {"rows": [{"radius": 1}]}}, "is not rows of radius, chord"),
        (SERIES | {"propeller.area_ratio": None}, "a series blade needs it"),
        (SERIES | {"propeller.blades": 2}, "outside the series"),
    ],
)
def test_slip(case, values, message):
    with pytest.raises(InputError, match=re.escape(message)):
        with_values(case, values)


def test_slips_in_the_case_and_its_table_come_at_once(tmp_path):
    text = CASE.replace("rpm", "rmp").replace("245", "700").replace("PC5", "PC9")
    with pytest.raises(InputError) as error:
        load_case(write_case(tmp_path, text, RADIAL.replace("0.32", "nan")))
    for part in ("case.toml: 5 errors", "PC9", "rmp", "rpm is missing", "sections.csv: line 3", "yield_strength = 700"):
        assert part in str(error.value)
    assert str(pickle.loads(pickle.dumps(error.value))) == str(error.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CASE.replace("rpm =", "rpm"), "line 10.*'rpm 150'"),
        (CASE.replace("rpm = 150", "rpm = 150\nRPM = 160"), "propeller.rpm is given twice"),
        (CASE.replace("form.csv", "naca 67"), "allowed: naca66, naca16"),
    ],
    ids=range(3),
)
def test_file_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load_case(write_case(tmp_path, text))


def test_a_table_must_reach_the_tip(tmp_path):
    with pytest.raises(InputError, match=r"end at r/R = 0\.9;"):
        load_case(write_case(tmp_path, CASE, RADIAL.rsplit("\n", 2)[0]))


def test_records_built_in_python_are_checked_like_a_file(case, tmp_path):
    propeller = Propeller(
        diameter=4, hub_diameter=1.2, blades=np.int64(4), rpm=150, pitch_control="CP", ducted=False, position="center"
    )
    built = Case(
        name="Sample",
        ice=Ice(ice_class="PC 5"),
        propeller=propeller,
        geometry=Geometry(sections=tmp_path / "sections.csv", form=tmp_path / "form.csv"),
        material=Material(grade="cu3", yield_strength=245, tensile_strength=590),
    )
    assert (built, hash(built)) == (case, hash(case))
    with pytest.raises(InputError, match=r"(?s)ice\.class.*propeller\.diameter"):
        replace(case, ice=Ice(ice_class="PC0"), propeller=replace(propeller, diameter=4000))


@pytest.mark.parametrize("name", ["Korean Register", "KR", "CRS", "IACS"])
def test_registers_that_follow_iacs(case, name):
    assert with_values(case, {"ice.rules": name}).ice.rules == "iacs"


@pytest.mark.parametrize("values", [EXTRAS, SERIES])
def test_a_case_travels_without_its_files(case, tmp_path, values):
    case = with_values(case, values)
    (tmp_path / "sections.csv").unlink()
    assert pickle.loads(pickle.dumps(case)) == case
    assert case_from_dict(json.loads(json.dumps(case_to_dict(case), allow_nan=False))) == case


@pytest.mark.parametrize("values", [EXTRAS | {"geometry.thickness_factor": 1.1}, SERIES])
def test_a_saved_case_reads_back_as_the_same_case_and_blade(case, tmp_path, values):
    case = with_values(case, values)
    (tmp_path / "saved.toml").write_text(case_toml(case, "saved.csv"), encoding="utf-8")
    if case.geometry.sections:
        write_offsets(case.geometry.sections, tmp_path / "saved.csv")
    saved = load_case(tmp_path / "saved.toml")
    assert resolve(saved).geometry_digest == resolve(case).geometry_digest
    assert replace(saved, geometry=case.geometry) == case


def test_schema_takes_a_file_and_a_recorded_input_and_refuses_slips(case):
    validator = jsonschema.Draft202012Validator(case_schema())
    validator.check_schema(case_schema())
    validator.validate(tomllib.loads(CASE))
    validator.validate(resolve(with_values(case, EXTRAS)).to_dict())
    for old, new in (("4.0", "4000"), ("rpm", "rmp"), ("PC5", "PC9"), ("false", "0")):
        assert not validator.is_valid(tomllib.loads(CASE.replace(old, new)))


def test_shipped_schema_and_key_reference_are_current():
    """`python -m bladefea.inputs.reference` renews both."""
    shipped = Path(bladefea.__file__).parent / "schemas" / "case.schema.json"
    assert json.loads(shipped.read_text(encoding="utf-8")) == case_schema()
    assert (Path(__file__).parents[2] / "docs" / "case-file.md").read_text(encoding="utf-8").endswith(key_reference())


@pytest.mark.parametrize(
    ("typed", "file"),
    [(r".\tables\u4119.csv", "tables/u4119.csv"), (r"u2024\u4119.csv", "u2024/u4119.csv"), (r"\u00e4.csv", "ä.csv")],
)
def test_a_windows_path_that_looks_like_an_escape(tmp_path, typed, file):
    path = write_case(tmp_path, CASE.replace("sections.csv", typed))
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / "sections.csv").rename(tmp_path / file)
    assert load_case(path).geometry.sections.rows


def test_a_case_is_shown_in_a_few_lines(tmp_path):
    assert len(repr(load_case(write_case(tmp_path)))) < 700
