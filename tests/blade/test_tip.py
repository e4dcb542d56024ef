"""Tips that a table leaves out, or gives no thickness."""

import json
from dataclasses import replace

import numpy as np
import pytest

import bladefea
from bladefea.blade.patches import Patch, resultant
from bladefea.blade.sections import Section, Sections
from bladefea.blade.shape import Blade
from tests.fe.shapes import CASES, example
from tests.inputs.drawn import DRAWN, case_of, columns, table


def cut_short(blade, last=0.975):
    stations, size = blade.sections.rows[0].stations, blade.diameter
    chord, pitch, rake = (float(length(last)) / size for length in (blade.chord, blade.pitch, blade.rake))
    back, face = (tuple(side / size) for side in blade.ordinates(last, stations))
    end = Section(last, chord, pitch, float(np.degrees(blade.skew(last))), rake, stations, back, face)
    return Sections((*(row for row in blade.sections.rows if row.radius < last - 1e-6), end))


@pytest.mark.parametrize("name", ["open-cp", "ducted-fp", "dtmb4119"])
def test_the_tips_load_acts_where_it_does_on_the_whole_blade(name):
    """The pressure is the force over the area outside 0.9R, an eighth or more of which lies outside 0.975R."""
    whole = example(name)
    short = Blade(cut_short(whole), whole.diameter, whole.hub_diameter)
    found, expected = (resultant(blade, Patch("back", 0.9)).pressure for blade in (short, whole))
    assert found == pytest.approx(expected, rel=0.025)
    assert "continued to it" in short.warnings[0]


@pytest.mark.slow
def test_a_table_that_stops_short_does_not_read_low():
    """Against the whole table. Each peak is refined to 1 %, so 2 % in all. With no tip, case 2 reads 9 % low."""
    whole = bladefea.load_case(CASES / "open-cp.toml")
    short = replace(whole, geometry=bladefea.Geometry(sections=cut_short(example())))
    found, expected = (bladefea.assess(case).load_cases["2"].max_von_mises for case in (short, whole))
    assert found == pytest.approx(expected, rel=0.02)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_thickness_and_camber_swapped_so_that_the_tip_has_no_thickness(tmp_path):
    values = columns(8)
    values |= {"t/D": values["f/c"] * np.sqrt(1 - values["r/R"]), "f/c": values["t/D"]}
    result = bladefea.assess(case_of(tmp_path, table(DRAWN, values), {"mesh.size": 0.25, "mesh.refine": False}))
    assert result.verdict == "fail" and "almost no thickness" in " ".join(result.warnings)
    assert "NaN" not in json.dumps(result.to_dict())


def test_sections_are_shown_in_short():
    assert (
        repr(bladefea.load_case(CASES / "open-cp.toml").geometry.sections) == "<Sections: 34 radii from 0.3R to 1.0R>"
    )
