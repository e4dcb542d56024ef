"""A table's blade, exported in a seeded pose and read back, must be the table's blade.

The table never passes through the reader, so it is the reference. Peaks are to agree within 2 % and F_ex within 1 %;
stress goes as 1/t², so the shape is held to half a per cent.
"""

import json
import re
import shutil
from dataclasses import replace

import numpy as np
import pytest

import bladefea
from bladefea.cad.export import step_file
from bladefea.cli import main
from bladefea.inputs.cad_case import findings_of
from bladefea.inputs.resolve import resolve
from bladefea.native.gmsh_session import own_model
from scripts.cad_files import corners, write_facets, write_posed
from scripts.cad_round_trip import round_trip
from scripts.random_blades import random_case
from tests.assessment.samples import CASES, case
from tests.cad.samples import FILLET, blade, case_file, one_blade, told

COARSE = "[mesh]\nrefine = false\nsize = 0.16\n"


@pytest.mark.parametrize(
    ("suffix", "seed", "blades", "values"),
    [
        pytest.param("step", 1, 1, {}, marks=pytest.mark.slow),
        pytest.param("stl", 2, 4, {"propeller.hand": "left"}, marks=pytest.mark.slow),
        ("stl", 3, 1, FILLET),
        pytest.param("iges", 4, 4, FILLET, marks=pytest.mark.slow),
        pytest.param("obj", 5, 1, {}, marks=pytest.mark.slow),
    ],
)
def test_the_shape_comes_back(tmp_path, suffix, seed, blades, values):
    given = blade(values)
    read = bladefea.load_case(case_file(write_posed(given, tmp_path / f"blade.{suffix}", seed, blades), hand=None))
    found, r = resolve(read).blade, np.linspace(0.32, 0.95, 22)
    assert found.hand == given.hand
    assert found.chord(r) == pytest.approx(given.along(r, 1) - given.along(r, 0), rel=0.005)
    thickest = np.subtract(*given.ordinates(r[:, None], np.linspace(0, 1, 101))).max(axis=1)
    assert found.thickness(r) == pytest.approx(thickest, rel=0.005)
    r = r[r > given.fillet_reach]  # a fillet moves the nose and the tail, and so the line between them
    assert found.pitch(r) == pytest.approx(given.pitch(r), rel=0.005)
    assert np.degrees(found.skew(r) - given.skew(r)) == pytest.approx(0, abs=0.1)
    # On a side that tapers, over a hub that curves away, the ball touches a little below its own radius.
    assert given.fillet_end - 0.01 <= found.fillet_end <= given.fillet_reach + 0.003
    assert findings_of(read).fit.deviation < 0.01
    assert bladefea.rule_loads(read).loads.F_ex == pytest.approx(bladefea.rule_loads(case(values)).loads.F_ex, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "suffix"),
    [
        (CASES / "open-cp.toml", "step"),
        (CASES / "baltic-ferry.toml", "stl"),
        pytest.param(4001, "stl", marks=pytest.mark.long),
        pytest.param(4004, "stl", marks=pytest.mark.long),
    ],
    ids=["bare", "filleted", "unequal fillets", "a knife edge at a square tip"],
)
def test_the_peaks_come_back(name, suffix):
    assert round_trip(str(name), suffix, solve=True, filleted=True)


@pytest.mark.slow
def test_the_facets_of_a_step_file_do_not_narrow_a_knife_edge(tmp_path):
    """Its stress goes as 1/angle². On this file the last facet is 5 % narrower than the edge."""
    table = random_case(4023, filleted=True)
    given = resolve(table).blade
    file = write_posed(given, tmp_path / "blade.step", 4023, table.propeller.blades)
    found = resolve(replace(table, geometry=bladefea.Geometry(sections=file), fillet=None)).blade
    r = np.array([0.6, 0.75, 0.9])
    assert np.subtract(*found.ordinates(r, 0.999)) == pytest.approx(np.subtract(*given.ordinates(r, 0.999)), rel=0.01)


@pytest.mark.long
def test_size_leaves_room_for_the_doubt_beside_a_knife_edge(tmp_path):
    table = replace(random_case(4002), mesh=bladefea.Mesh(refine=False))
    file = write_posed(resolve(table).blade, tmp_path / "blade.stl", 4002, 1)
    sized = bladefea.size(replace(table, geometry=bladefea.Geometry(sections=file)))
    assert sized.passed, sized.reasons
    assert sized.after.margins["static"] > 0.06


@pytest.mark.slow
def test_a_result_shows_the_fit_and_is_repeated_without_the_file(tmp_path, capsys):
    (source := tmp_path / "source").mkdir()
    file = case_file(write_facets(1000 * one_blade(), source / "blade.stl"), more=COARSE)
    assert main(["assess", str(file), "--out", str(tmp_path / "out")]) == 3  # one mesh proves no pass
    shutil.rmtree(source)
    stored = json.loads((tmp_path / "out/result.json").read_text())
    assert 0 < stored["geometry"]["cad_deviation"] < 0.01
    assert "deviation" in (tmp_path / "out/report.html").read_text()
    again = bladefea.assess(bladefea.load_result(tmp_path / "out").case)
    assert again.geometry.cad_deviation == stored["geometry"]["cad_deviation"]
    assert told(again.assumptions, "shaft runs along x")
    assert main(["verify", str(tmp_path / "out")]) == 0


@pytest.mark.slow
def test_geometry_writes_a_table_and_a_step_file_that_read_back(tmp_path, capsys):
    file = case_file(write_facets(corners(blade(FILLET), 101), tmp_path / "blade.stl"))
    assert main(["geometry", str(file), "--out", str(tmp_path / "out")]) == 0
    assert "needs fillet.end = 0.3" in capsys.readouterr().out
    assert (tmp_path / "out/deviation.png").stat().st_size > 10_000
    first, r = resolve(bladefea.load_case(file)).blade, np.linspace(0.31, 0.95, 22)
    for name, tolerance in (("blade.csv", 1e-3), ("blade.step", 0.005)):
        back = resolve(bladefea.load_case(case_file(tmp_path / "out" / name))).blade
        assert back.thickness(r) == pytest.approx(first.thickness(r), rel=tolerance), name


@pytest.mark.slow
def test_a_blade_on_its_hub_is_one_solid_whose_faces_hold_the_fillet_and_the_hub(tmp_path):
    """To 0.2 % of the fillet's radius, which is far finer than a casting."""
    given = blade(FILLET)
    r, x = np.meshgrid(np.linspace(given.hub + 0.002, given.fillet_reach, 3), [0.002, 0.4, 0.99])
    on_hub = [[0, given.hub_diameter / 2, 0], [0, 0, given.hub_diameter / 4]]
    points = 1000 * np.vstack([given.point(r, x, 1).reshape(-1, 3), given.point(r, x, -1).reshape(-1, 3), on_hub])
    (tmp_path / "whole.step").write_bytes(step_file(given, on_hub=True))
    with own_model({}) as gmsh:
        assert len(gmsh.model.occ.importShapes(str(tmp_path / "whole.step"))) == 1
        gmsh.model.occ.synchronize()
        nearest = [gmsh.model.getClosestPoint(*face, points.ravel())[0] for face in gmsh.model.getEntities(2)]
    assert np.linalg.norm(np.reshape(nearest, (-1, *points.shape)) - points, axis=2).min(axis=0).max() < 0.24


def test_an_exported_step_file_has_its_header_in_order_and_states_a_fine_accuracy():
    """ISO 10303-21 fixes the order. Files from CAD systems state 1e-5 to 0.005 mm, for parts a tenth of this size."""
    text = step_file(blade()).decode()
    assert text.index("FILE_DESCRIPTION") < text.index("FILE_NAME") < text.index("FILE_SCHEMA")
    assert 0 < float(re.search(r"UNCERTAINTY_MEASURE_WITH_UNIT\(LENGTH_MEASURE\((.*?)\)", text)[1]) < 0.02
