"""`bladefea verify`, on results of this version, as they were stored and edited, and on those of earlier releases."""

import copy
import json
from dataclasses import replace

import pytest

import bladefea
from bladefea.assessment.repeat import verify as repeat
from bladefea.cli import main
from bladefea.results.collapse import SweepPoint
from tests.released.test_promises import HERE, PLANK

GONE = object()


@pytest.fixture(scope="module")
def fresh():
    return bladefea.assess(PLANK)


@pytest.fixture
def verified(fresh, tmp_path, capsys, monkeypatch):
    """The status and the output for a result with some keys edited. To save time, its repeat is `fresh`."""

    def run(edits, *options, data=None):
        data = copy.deepcopy(data or fresh.to_dict())
        for dotted, value in edits.items():
            *path, name = (int(part) if part.isdigit() else part for part in dotted.split("/"))
            table = data
            for part in path:
                table = table[part]
            if value is GONE:
                del table[name]
            else:
                table[name] = value(table[name]) if callable(value) else value
        (tmp_path / "result.json").write_text(json.dumps(data))
        return main(["verify", str(tmp_path), *options]), "".join(capsys.readouterr())

    monkeypatch.setattr(repeat, "assess", lambda *args, **options: fresh)
    return run


def test_a_result_of_today_needs_only_its_json_and_differs_in_nothing(fresh, tmp_path, capsys):
    fresh.write(tmp_path, report=False)
    (tmp_path / "blade.vtu").write_text("damaged")
    before = sorted(tmp_path.iterdir())
    assert main(["verify", str(tmp_path)]) == 0
    assert "figures agree within their estimated errors.\n\nThe verdict stands" in capsys.readouterr().out
    assert sorted(tmp_path.iterdir()) == before


@pytest.mark.slow
@pytest.mark.parametrize("name", ["complete", "ferry", "series", "shallow", "short", "refined"])
def test_so_does_one_with_parts_advice_or_defaults(name, tmp_path):
    bladefea.assess(HERE / "cases" / f"{name}.toml", edges=name == "ferry").write(tmp_path, report=False)
    assert main(["verify", str(tmp_path)]) == 0


@pytest.mark.parametrize(("factor", "status"), [(0.995, 0), (0.98, 1)])
def test_a_figure_is_held_to_the_repeats_own_error_bar(verified, fresh, monkeypatch, factor, status):
    result = replace(fresh, checks={**fresh.checks, "static": replace(fresh.checks["static"], error=0.01)})
    monkeypatch.setattr(repeat, "assess", lambda *args, **options: result)
    assert verified({"checks/static/value": lambda value: factor * value}, data=result.to_dict())[0] == status


def test_a_stored_error_bar_excuses_nothing(verified):
    status, printed = verified({"checks/static/value": lambda value: 0.7 * value, "checks/static/error": 0.5}, "--json")
    found = {one["key"]: one for one in json.JSONDecoder().raw_decode(printed)[0]["differences"]}
    assert (status, found["checks.static.value"]["change"]) == (1, pytest.approx(0.3))
    assert found["checks.static.value"]["bar"] < 0.01


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("ice_class", "PC1"),
        ("rules", "dnv"),
        ("name", "Another blade"),
        ("verdict", "fail"),
        ("loads/F_b", 1.0),
        ("checks/static/required", 1.0),
        ("checks/static/passed", False),
        ("checks/static/clause", "UR I3 6.3.9"),
        ("checks/static/safety_factor", None),
        ("mesh/converged", True),
        ("clauses/0/status", "fail"),
        ("working/0/value", 9.0),
        ("assumptions", []),
    ],
)
def test_any_edit_of_a_result_of_this_version_exits_1(verified, key, value):
    status, printed = verified({key: value})
    assert status == 1 and "the file was edited" in printed and "does not stand" in printed
    assert key.replace("/0/", ".1.").replace("/", ".") in printed


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("checks/fatigue", GONE, "lacks the check 'fatigue'"),
        ("checks/static", GONE, "lacks the check 'static'"),
        ("checks/blade_bolts", GONE, "lacks the check 'blade_bolts'"),
        ("checks/static/status", GONE, "lacks the key 'checks.static.status'"),
        ("checks/static", 5, "checks.static = 5 is not a table"),
        ("loads/F_b", float("nan"), "loads.F_b = nan"),
        ("loads/F_b", 10**400, "loads.F_b = 1000"),
        ("loads/F_b", "1", "loads.F_b = '1'"),
        ("input/propeller", GONE, "[propeller] is missing"),
        ("input/geometry/sections/source/warnings", 5, "geometry.sections"),
        ("input/geometry/sections/source/hub", "x", "geometry.sections"),
    ],
    ids=lambda value: str(value)[:30] if isinstance(value, str) else "",
)
def test_a_malformed_result_exits_2(verified, key, value, message):
    status, printed = verified({key: value})
    assert status == 2 and message in printed


@pytest.mark.parametrize("text", [None, "", "[]", "5", "{}", "[" * 100_000], ids=range(6))
def test_what_is_no_result_exits_2(tmp_path, text):
    if text is not None:
        (tmp_path / "result.json").write_text(text)
    assert main(["verify", str(tmp_path)]) == 2


def test_for_another_version_the_verdict_decides_and_the_changelog_is_named(verified):
    older = {"version": "0.0.1", "loads/F_b": lambda force: 0.9 * force}
    status, printed = verified(older)
    assert status == 0 and "loads.F_b" in printed
    assert f"CHANGELOG.md lists what was corrected between 0.0.1 and {bladefea.__version__}" in printed
    assert [verified(older | edit)[0] for edit in ({"verdict": "fail"}, {"ice_class": "PC1"})] == [1, 1]


@pytest.mark.slow
def test_a_released_result_with_an_error_bar_still_stands(archive, capsys):
    assert main(["verify", str(archive / "refined")]) == 0
    assert f"Stored by bladefea {archive.name}; repeated by {bladefea.__version__}" in capsys.readouterr().out


@pytest.mark.slow
def test_a_released_pass_that_was_wrong_does_not_stand(archives, capsys):
    """Its class, IB, is designed as IA, since the propeller's top lies within the level ice."""
    assert main(["verify", str(archives / "0.1.0" / "shallow")]) == 1
    assert "PASS is now" in capsys.readouterr().out


def test_the_repeat_has_the_stored_results_options(archive, fresh, monkeypatch):
    asked = []

    def assess(case, progress, **options):
        asked.append({name for name, used in options.items() if used})
        return fresh

    monkeypatch.setattr(repeat, "assess", assess)
    plain, ferry, plastic = (bladefea.load_result(archive / name) for name in ("plank", "ferry", "plastic"))
    point = SweepPoint(direction="forward", x=0.5, force=1.0, spindle_torque=1.0)
    for result in (plain, ferry, plastic, replace(plastic, collapse=replace(plastic.collapse, sweep=(point,)))):
        repeat.verify(result)
    assert asked == [set(), {"edges"}, {"plastic"}, {"plastic", "spindle_sweep"}]
