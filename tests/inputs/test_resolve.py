"""Defaults, warnings and the blade that a case gives."""

import pytest

from bladefea import InputError, load_case
from bladefea.inputs.case_file import case_from_dict, with_values
from bladefea.inputs.resolve import resolve
from tests.inputs.samples import CASE, RADIAL, ist, pff, write_case

NO_FORM = CASE.replace('form = "form.csv"', "")
SERIES = {"geometry.sections": None, "geometry.series": "Ka", "geometry.pitch_ratio": 1, "propeller.area_ratio": 0.6}


@pytest.fixture
def resolved(tmp_path):
    return lambda values=(), *files: resolve(with_values(load_case(write_case(tmp_path, *files)), dict(values)))


def test_every_default_is_listed(resolved):
    found = resolved({}, CASE, RADIAL.replace("1.105", "0.89"))
    defaults = {
        "ice.rules": "iacs",
        "ice.icebreaker": False,
        "propeller.hand": "right",
        "propeller.area_ratio": found.blade.area_ratio(4),
        "propeller.reversible": True,
        "propeller.immersion": 2.0,
        "material.youngs_modulus": 120_000,
        "material.poisson_ratio": 0.33,
        "material.density": 7600,
        "mesh.refine": True,
        "mesh.tolerance": 0.01,
        "mesh.max_dofs": 500_000,
    }
    assert {key: getattr(found, key.split(".")[1]) for key in defaults} == defaults
    assert sorted(text.split()[0] for text in found.assumptions) == sorted(defaults)
    assert not found.warnings


def test_defaults_follow_the_case(resolved):
    found = resolved({"ice.class": "IA", "propeller.pitch_control": "fixed", "material.grade": "13Cr4Ni"})
    assert (found.rules, found.reversible, found.youngs_modulus, found.poisson_ratio) == ("fsicr", True, 200_000, 0.3)


def test_the_recorded_input_repeats_the_run(resolved):
    first = resolved(
        {"geometry.thickness_factor": 1.2, "fillet.radius": 0.1, "propeller.reversible": False}, NO_FORM, ist()
    )
    again = resolve(case_from_dict(first.to_dict()))
    assert (again.blade, again.to_dict()) == (first.blade, first.to_dict())
    assert not any("not stated" in text for text in again.assumptions)


def test_the_digest_follows_the_shape_alone(resolved):
    digest = resolved().geometry_digest
    assert resolved({"propeller.rpm": 160}, CASE, RADIAL.replace(",", ";")).geometry_digest == digest
    for values in ({"geometry.thickness_factor": 1.001}, {"propeller.hand": "left"}, {"fillet.radius": 0.1}):
        assert resolved(values).geometry_digest != digest


def test_thickness_factor_and_fillet_reach_the_blade(resolved):
    blade = resolved({"geometry.thickness_factor": 1.5, "fillet.face_radius": 0.2, "fillet.back_radius": 0.1}).blade
    assert blade.thickness(0.7) == pytest.approx(1.5 * 0.03 * 4)
    assert (blade.fillet.face, blade.fillet.back) == (0.2, 0.1)


@pytest.mark.parametrize(
    ("values", "files", "warning"),
    [
        ({"propeller.area_ratio": 0.47}, (), "The ice loads use the stated value, which makes them lower"),
        ({"propeller.area_ratio": 0.4}, (), "The ice loads use the sections' value"),
        ({"propeller.hub_diameter": 1.0}, (), "continued to the hub"),
        ({"propeller.hub_diameter": 1.3}, (NO_FORM, ist()), "file has a hub of 0.300 D"),
        ({}, (NO_FORM, ist().replace("4 0.5", "4 0.7")), "header gives an area ratio of 0.7"),
        ({"propeller.hand": "left"}, (NO_FORM, pff()), "file is right-handed"),
        ({}, (CASE, RADIAL.replace("0.044", "0.0044")), "t/D is 0.0044, far from"),
        (SERIES | {"geometry.leading_edge_thickness": 0.03}, (), "From 0.9R the series is thinner than its edges"),
    ],
    ids=range(8),
)
def test_warning(resolved, values, files, warning):
    assert warning in " ".join(resolved(values, *files).warnings)


@pytest.mark.parametrize(
    ("values", "files", "key"),
    [
        ({"propeller.blades": 5}, (NO_FORM, ist()), "propeller.blades"),
        ({"propeller.hub_diameter": 1.5}, (NO_FORM, ist()), "propeller.hub_diameter"),
        ({}, (CASE, RADIAL.replace("0.018", "-0.018").replace("0.023", "-0.023")), "geometry.sections"),
    ],
    ids=range(3),
)
def test_a_file_of_another_propeller_is_doubted_until_confirmed(resolved, values, files, key):
    assert (key,) in [finding.keys for finding in resolved(values, *files).findings if finding.kind == "doubt"]
    assert not resolved(values | {"confirmed": [key]}, *files).doubts


def test_sections_with_an_impossible_area_ratio_are_refused(resolved):
    with pytest.raises(InputError, match="give an area ratio of 2"):
        resolved({"propeller.blades": 9}, CASE, RADIAL.replace("0.32", "0.9").replace("0.31", "0.9"))


def test_the_hand_comes_from_a_file_that_states_it(resolved):
    assert resolved({}, NO_FORM, pff(rotation=-1)).blade.hand == "left"


def test_a_series_blade_follows_the_area_ratio(resolved):
    small, large = (resolved(SERIES | {"propeller.area_ratio": ratio}).blade for ratio in (0.5, 0.75))
    assert large.chord(0.6) == pytest.approx(1.5 * small.chord(0.6))
