"""Slips in a cell, a column or a particular; and sound tables, which draw no warning."""

import re
from pathlib import Path

import numpy as np
import pytest

import bladefea
from bladefea.cli import main
from bladefea.inputs.case_file import with_values
from bladefea.inputs.resolve import resolve
from scripts.drawn_blades import drawing
from tests.inputs.drawn import DRAWN, NACA, OFFSETS, case_of, columns, offsets, resolved, table
from tests.inputs.samples import write_case

MM = {"r/R": 2, "chord [mm]": 0, "pitch [mm]": 0, "LE [mm]": 0, "rake [mm]": 0, "t/c": 4, "f [mm]": 1}
COARSE = {"mesh.size": 0.25, "mesh.refine": False}


def changed(heading, change, count=15):
    values = columns(count)
    return values | {heading: change(values[heading].copy())}


def slipped(heading, row, more, count=15):
    return changed(heading, lambda values: values + more * (np.arange(count) == row), count)


@pytest.mark.parametrize("row", [0, 1, 7, 12])
@pytest.mark.parametrize(
    ("decimals", "heading", "more"),
    [
        *((DRAWN, *slip) for slip in (("c/D", 0.04), ("P/D", -0.09), ("skew_deg", 4), ("rake/D", 0.02))),
        *((DRAWN, *slip) for slip in (("t/D", 0.009), ("f/c", 0.02))),
        *((MM, *slip) for slip in (("chord [mm]", -180), ("LE [mm]", 150), ("t/c", 0.04))),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_cell_is_named_with_its_row_its_value_and_the_value_expected(tmp_path, decimals, heading, more, row):
    (slip,) = resolved(tmp_path, table(decimals, slipped(heading, row, more))).typos
    pattern = rf"In line {row + 2} .*, {re.escape(heading)} is (\S+), .*: (\S+) is expected"
    true = columns(15)[heading][row]
    assert [float(number) for number in re.match(pattern, slip).groups()] == pytest.approx(
        [true + more, true], abs=0.15 * abs(more)
    )


def test_two_slips_in_one_column(tmp_path):
    values = changed("t/D", lambda t: t * [{3: 1.3, 10: 0.6}.get(row, 1) for row in range(15)])
    assert [slip.split()[2] for slip in resolved(tmp_path, table(DRAWN, values)).typos] == ["5", "12"]


def test_an_ordinate(tmp_path):
    lines = offsets(0).split("\n")
    *radial, x, back, face = lines[200].split(",")
    lines[200] = ",".join([*radial, x, str(int(back) + 18), face])
    (slip,) = resolved(tmp_path, "\n".join(lines), case=OFFSETS).typos
    assert f"x/c = {x}, the back is {int(back) + 18}," in slip
    assert float(slip.split()[-3]) == pytest.approx(int(back), abs=1)


@pytest.mark.parametrize(
    ("decimals", "values", "keys", "warning"),
    [
        (DRAWN, changed("t/D", lambda t: np.r_[t[0], t[:-1]]), {}, "pasted one row down"),
        (DRAWN, changed("t/D", lambda t: 1.4 * t), {}, "thickness t/D at 0.65R is 0.044"),
        (DRAWN, changed("t/D", lambda _: columns(15)["t/c"].clip(0, 0.29)), {}, "Check the column t/D"),
        (DRAWN, changed("t/D", lambda t: t[::-1]), {}, "thicker outward"),
        (DRAWN, changed("P/D", lambda p: 3 * p), {}, "pitch P/D at 0.7R"),
        (DRAWN, changed("f/c", lambda f: 5 * f), {}, "camber f/c at 0.7R"),
        (
            {"r/R": 2, "c/D": 3, "P/D": 3, "t/D": 4, "skew [mm]": 1},
            changed("skew [mm]", lambda _: columns(15)["skew_deg"]),
            {},
            "use the heading 'skew [deg]'",
        ),
        (MM, changed("rake [mm]", lambda rake: 0 * rake + 15), {}, "use the heading 'rake [deg]'"),
        (DRAWN, None, {"material.yield_strength": 520}, "divided by the 245 MPa"),
        (DRAWN, None, {"propeller.rpm": 45}, "tip speed in m/s is 9.42"),
        (DRAWN, None, {"propeller.diameter": 2, "propeller.hub_diameter": 0.6}, "tip speed in m/s is 15.7"),
        (MM, None, {"propeller.diameter": 2, "propeller.hub_diameter": 0.6}, "That is the file's radius"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_no_real_propeller_has(tmp_path, decimals, values, keys, warning):
    found = resolved(tmp_path, table(decimals, values), keys)
    assert warning in " ".join(found.warnings + found.doubts)


def fillet(t):
    height = np.minimum(np.linspace(0, 0.7, len(t)) / 0.1, 1)
    return t + 0.03 * (1 - height) ** 2


@pytest.mark.parametrize(
    ("values", "keys"),
    [
        (changed("t/D", lambda t: t + 0.015 * np.maximum(1 - np.arange(15) / 5, 0)), {}),
        (changed("c/D", lambda c: np.minimum(c, 0.27)), {}),
        (changed("c/D", lambda c: np.r_[np.maximum(c[:-1], 0.25), 0]), {}),
        (changed("t/D", lambda t: np.maximum(t, 0.02)), {}),
        (changed("t/D", fillet, 36), {}),
        (changed("t/D", fillet, 71), {"fillet.end": 0.4}),
    ],
    ids=["knuckle", "cut chord", "abrupt tip", "least thickness", "unmarked fillet", "marked fillet"],
)
def test_real_features_are_no_slips(tmp_path, values, keys):
    assert resolved(tmp_path, table(DRAWN, values), keys).warnings == ()


@pytest.mark.parametrize("seed", range(6))
def test_random_blades_are_silent(seed):
    drawn = drawing(seed)
    assert resolve(drawn.case(drawn.rounded)).warnings == ()


@pytest.mark.parametrize("path", sorted(Path(__file__).parents[2].glob("cases/*.toml")), ids=lambda path: path.stem)
def test_the_examples_are_silent(path):
    findings = resolve(bladefea.load_case(path)).findings
    assert not [one for one in findings if one.kind != "assumption" and not one.code.startswith("repair")]


@pytest.mark.parametrize("series", ["B", "Ka"])
@pytest.mark.parametrize("blades", [3, 4, 7])
def test_the_series_are_silent_as_tables_too(tmp_path, series, blades):
    keys = {"geometry.sections": None, "geometry.series": series, "geometry.pitch_ratio": 1, "propeller.blades": blades}
    made = resolved(tmp_path, table(), keys | {"propeller.area_ratio": 0.7, "propeller.hub_diameter": 0.668})
    keys = {"geometry.sections": made.blade.sections, "geometry.series": None, "geometry.pitch_ratio": None}
    assert made.warnings == resolve(with_values(made.case, keys)).warnings == ()


@pytest.mark.parametrize("command", ["loads", "geometry"])
def test_the_commands_that_solve_nothing_show_it(tmp_path, capsys, command):
    assert main([command, str(write_case(tmp_path, NACA, table(DRAWN, slipped("t/D", 7, 0.009))))]) == 0
    assert "In line 9 (r/R = 0.65), t/D is 0.0406" in capsys.readouterr().err


def thinned(folder, factor, slip):
    """A blade on nine radii, whose thickness at 0.825R, where the stress peaks, is mistyped."""
    values = changed("t/D", lambda t: factor * t * np.where(np.arange(9) == 6, slip, 1), 9)
    return case_of(folder, table(DRAWN, values), COARSE)


@pytest.mark.slow
def test_a_pass_that_rests_on_a_slip_is_inconclusive(tmp_path, one_mesh_passes):
    case = thinned(tmp_path, 1.07, 1.3)
    assert bladefea.assess(thinned(tmp_path, 1.07, 1)).verdict == "fail"
    assert bladefea.assess(with_values(case, {"geometry.fair": False})).verdict == "pass"
    result = bladefea.assess(case)
    assert result.verdict == "inconclusive" and "it fails: " in result.reasons[0]


@pytest.mark.slow
def test_a_slip_that_does_not_decide_leaves_the_pass(tmp_path, one_mesh_passes):
    result = bladefea.assess(thinned(tmp_path, 1.25, 1.3))
    assert result.verdict == "pass" and "passes that way too" in result.warnings[-1]


@pytest.mark.slow
def test_the_design_tools_share_the_doubt(tmp_path):
    case = thinned(tmp_path, 1.07, 1.3)
    assert bladefea.classes(case).outcomes["PC5"].verdict == "inconclusive"
    assert bladefea.size(case).before.verdict == "inconclusive"
    rows = bladefea.sweep(case, {"propeller.rpm": [150]}, workers=1).rows
    assert [row.status for row in rows] == ["inconclusive"]
