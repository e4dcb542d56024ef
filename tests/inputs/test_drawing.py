"""A drawing's figures shape the sections. The expected values are the drawing's own, and a circle's ordinates."""

import re

import numpy as np
import pytest

import bladefea
from bladefea import InputError
from bladefea.inputs.case_file import case_from_dict, case_to_dict, with_values
from bladefea.inputs.resolve import resolve
from tests.inputs.drawing import TABLE, TOP, TYPED, drawing, thickness, with_table

HALF_DIGIT = 0.6  # mm, by which fairing may move a cell


def circle(radius, distance):
    return 2 * np.sqrt(distance * (2 * radius - distance))


def codes(case, kind="doubt"):
    return [finding.code for finding in resolve(case).findings if finding.kind == kind]


@pytest.mark.parametrize("form", ["naca66", "naca16", "naca65a", TOP / "geometry" / "open-cp-form.csv"])
def test_each_section_meets_its_figures_and_is_convex(tmp_path, form):
    found = resolve(with_table(tmp_path, TABLE, {"geometry.form": form, "geometry.fair": False}))
    assert not found.doubts and not found.warnings
    for i, r in enumerate(TYPED["r/R"][:-1]):
        radius, distance = TYPED["LE radius [mm]"][i], np.linspace(0, TYPED["Chord [mm]"][i], 2001)
        near = radius * np.array([0.02, 0.05])
        assert thickness(found.blade, r, near) == pytest.approx(circle(radius, near), rel=5e-3)
        if r > 0.65:  # where the flanks are nearly parallel, the circle is whole
            assert thickness(found.blade, r, radius) == pytest.approx(TYPED["LE thickness [mm]"][i], rel=0.06)
        assert thickness(found.blade, r, -0.0) == pytest.approx(TYPED["TE thickness [mm]"][i], rel=1e-3)
        along = thickness(found.blade, r, distance)
        assert along.max() == pytest.approx(TYPED["Max thickness [mm]"][i], rel=1e-3)
        assert distance[along.argmax()] == pytest.approx(
            TYPED["Pos. of max thickness [mm]"][i], abs=0.005 * distance[-1]
        )
        assert np.diff(along[::100], 2).max() < 1e-3 * along.max()


def test_on_the_way_to_a_closed_tip_the_edges_stay_near_the_drawn_ones():
    """The last section has no chord to bend, and the docs state how far the edges stray for that."""
    blade = resolve(drawing()).blade
    r = np.linspace(0.975, blade.tip, 30)
    assert thickness(blade, r, 5.0) == pytest.approx(circle(24, 5), rel=0.1)
    assert 0.92 * 35 < thickness(blade, r, -0.0).min() < thickness(blade, r, -0.0).max() < 35 + HALF_DIGIT


@pytest.mark.parametrize("case", ["open-cp", "ducted-fp", "dtmb4119"])
@pytest.mark.parametrize("share", [0.0005, 0.004])
def test_the_keys_set_the_edges_of_any_blade(case, share):
    given = bladefea.load_case(TOP / "cases" / f"{case}.toml")
    edge = share * given.propeller.diameter
    keys = {"geometry.leading_edge_thickness": edge, "geometry.trailing_edge_thickness": edge / 2}
    before, after = resolve(given).blade, resolve(with_values(given, keys)).blade
    for r in (0.5, 0.7, 0.9):
        # A nose that is sharper than its form's leaves the circle at once, so it is tried close to its end.
        assert thickness(after, r, 25 * edge) == pytest.approx(circle(500 * edge, 25 * edge), rel=0.1)
        assert thickness(after, r, -0.0) == pytest.approx(500 * edge, rel=0.01)
        assert after.thickness(r) == pytest.approx(before.thickness(r))


def test_the_thickness_factor_and_a_stored_case_keep_the_figures():
    case = drawing({"geometry.thickness_factor": 1.3})
    blade = resolve(case_from_dict(case_to_dict(case))).blade
    assert blade == resolve(case).blade
    assert 1000 * blade.thickness(0.7) == pytest.approx(1.3 * 169, abs=1.3 * HALF_DIGIT)
    assert thickness(blade, 0.7, [10.0, -0.0]) == pytest.approx([circle(30, 10), 41], abs=HALF_DIGIT)


@pytest.mark.parametrize(
    "headings",
    [
        "x_tmax [mm],Camber [mm],r_LE [mm],t_LE [mm],t_TE [mm]",
        "Position of max. thickness from LE (mm),Camber [mm],Nose radius mm,Leading edge thickness mm,Thk. at TE [mm]",
        "LE to max thickness [mm],Camber [mm],Leading-edge radius [mm],LE thk [mm],Trailing edge thickness [mm]",
    ],
)
def test_usual_headings(tmp_path, headings):
    assert resolve(with_table(tmp_path, re.sub("Pos. of max.*", headings, TABLE))).blade == resolve(drawing()).blade


def test_an_empty_cell_is_taken_from_its_neighbours(tmp_path):
    blade = resolve(with_table(tmp_path, TABLE.replace(",30,60,41", ",-,,").replace("0,24,48,35", "0,,,"))).blade
    assert thickness(blade, 0.7, [10.0, -0.0]) == pytest.approx([circle(31, 10), 42], abs=HALF_DIGIT)


def test_a_radius_and_a_thickness_that_disagree_are_asked_about(tmp_path):
    swapped = TABLE.replace("LE thickness [mm],TE thickness [mm]", "TE thickness [mm],LE thickness [mm]")
    case = with_table(tmp_path, swapped)
    assert codes(case) == ["geometry.contradiction"]
    assert thickness(resolve(case).blade, 0.7, 10.0) == pytest.approx(circle(41 / 2, 10), abs=HALF_DIGIT)
    ignoring = {"geometry.ignore_columns": ["LE thickness"]}
    for answered in (with_values(case, ignoring), with_table(tmp_path, swapped, ignoring)):
        assert not codes(answered)
        assert thickness(resolve(answered).blade, 0.7, 10.0) == pytest.approx(circle(30, 10), abs=HALF_DIGIT)


def test_a_mistyped_edge_is_found(tmp_path):
    [slip] = resolve(with_table(tmp_path, TABLE.replace("70,47", "70,74"))).typos
    assert "TE thickness [mm] is 74" in slip and "47 is expected" in slip


@pytest.mark.parametrize(
    ("old", "new", "values", "message"),
    [
        (",25,50,", ",50,50,", {}, r"line 9 \(r/R = 0.9\): the section cannot hold a nose radius"),
        (",50,35", ",50,135", {}, "cannot hold a trailing edge thickness"),
        (",887,", ",1887,", {}, "place of greatest thickness, x/c = 0.93"),
        ("1005,1010", "1005,1100", {}, "add up to c/D"),
        ("", "", {"geometry.trailing_edge_thickness": 0.03}, "and so is the table's column 'TE thickness"),
    ],
)
def test_refused(tmp_path, old, new, values, message):
    with pytest.raises(InputError, match=message):
        resolve(with_table(tmp_path, TABLE.replace(old, new), values))


def with_offsets(folder, table=TABLE):
    """The drawing's sections at a drawing's few stations."""
    blade, x = resolve(drawing()).blade, np.array([0, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100])
    lines = ["r/R,side [mm]," + ",".join(f"{one}%" for one in x)]
    for r in TYPED["r/R"][:-1]:
        for side, ordinates in zip(("back", "face"), blade.ordinates(r, x / 100), strict=True):
            lines.append(f"{r},{side}," + ",".join(f"{1000 * y:.1f}" for y in ordinates))
    return with_table(folder, "\n".join([table, *lines]), {"geometry.form": None})


def test_offsets_stay_as_typed_and_take_the_nose_that_they_cannot_show(tmp_path):
    found, bent = resolve(with_offsets(tmp_path)), resolve(drawing()).blade
    assert not found.doubts
    distance = np.array([4, 12, 0.05 * 2015, 0.1 * 2015, -0.0])
    assert thickness(found.blade, 0.7, distance) == pytest.approx(thickness(bent, 0.7, distance), abs=HALF_DIGIT)


def test_offsets_that_contradict_a_column_are_asked_about(tmp_path):
    [text] = resolve(with_offsets(tmp_path, TABLE.replace(",35\n", ",22\n"))).doubts
    assert "'TE thickness [mm]' gives a trailing edge 22" in text


def test_between_the_sections_of_a_thin_blade_no_groove_runs_along_an_edge(tmp_path):
    """Each section grows from its edges to its crest, so the metal between two sections must too."""
    rows = [line.split(",") for line in TABLE.splitlines()]
    for row, greatest in zip(rows[2:], [186, 173, 149, 121, 82, 59, 55, 53, 53, 53], strict=True):
        row[7] = str(greatest)
    blade = resolve(with_table(tmp_path, "\n".join(map(",".join, rows)))).blade
    for r in (0.55, 0.65, 0.75, 0.83, 0.87):
        for way in (1, -1):
            along = thickness(blade, r, way * np.linspace(0.5, 300, 600))
            assert (np.maximum.accumulate(along) - along).max() < 0.01  # mm
