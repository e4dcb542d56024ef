"""IST, PFF and OpenProp files."""

import numpy as np
import pytest

from bladefea import InputError
from bladefea.blade.forms import greatest_thickness
from bladefea.inputs.geometry.reading import read_sections
from tests.inputs.samples import FORM_TABLE, ROWS, SHARED, assert_is_sample, ist, needs_shared, openprop, pff

FILES = {"IST": (ist(), None), "PFF": (pff(), None), "OpenProp": (openprop(), FORM_TABLE)}
SAVED = {
    "clean": lambda text: text,
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "decimal commas": lambda text: text.replace(".", ","),
    "empty lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "capitals": str.upper,
    "a title": lambda text: "Hull 12, port side\n" + text,
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("name", FILES)
def test_format_is_known_by_its_content(read, name, saved):
    text, form = FILES[name]
    sections = read(SAVED[saved](text), form)
    assert_is_sample(sections)
    source = sections.source
    assert (source.format, source.hub, source.blades, source.warnings) == (f"{name} file", pytest.approx(0.3), 4, ())


@pytest.mark.parametrize(
    "ordinates", [lambda b, f: (f, b), lambda b, f: (-b, -f), lambda b, f: (-f, -b), lambda b, f: (b, -f)]
)
def test_pff_order_and_sign_follow_from_thickness_and_camber(read, ordinates):
    assert_is_sample(read(pff(ordinates), None))


def test_pff_hand(read):
    assert [read(pff(rotation=rotation), None).source.hand for rotation in (1, -1)] == ["right", "left"]


@pytest.mark.parametrize(
    ("text", "form", "message"),
    [
        (ist().rsplit("\n", 2)[0], None, "line 5: 5 radii of 6 stations need 35 more lines, and there are 34"),
        (ist().replace("5 6\n", "999999999 6\n"), None, "radii; allowed: 3 to 500"),
        (ist().replace("0.32", "nan"), None, "line 7: c/D = 'nan' is not a number"),
        (ist().replace("0.25 0.075", "0 0.075"), None, "line 4: diameter = 0"),
        (ist(), FORM_TABLE, "has its own offsets"),
        (pff(lambda b, f: (b / 2, f / 2)), None, "no order and sign of Y-SS and Y-PS reproduces"),
        (pff().replace("4 0 5 6", "4 0 6 6"), None, "No.Radii = 6"),
        (pff().replace("0.5  1000", "0.5  1100"), None, "r = 1100 does not fit r/R = 0.5"),
        (openprop("NACA 0012"), None, "'NACA 0012' is not known"),
        (openprop().replace("1.105", "0.9"), None, "P/D = 0.9 and pitch = .* disagree"),
    ],
    ids=lambda value: value[:30] if value else None,
)
def test_refused(read, text, form, message):
    with pytest.raises(InputError, match=message):
        read(text, form)


def test_ist_thickness_that_disagrees_with_its_offsets_is_a_warning(read):
    assert "Line 7" in read(ist().replace("0.1375", "0.2"), None).source.warnings[0]


def test_openprop_named_forms(read):
    root = read(openprop("elliptical"), None).rows[0]
    x, (_, chord, _, _, _, thickness, camber) = np.array(root.stations), ROWS[0]
    assert np.subtract(root.back, root.face) == pytest.approx(thickness * 2 * np.sqrt(x - x**2))
    assert np.add(root.back, root.face) / 2 == pytest.approx(camber * chord * 4 * (x - x**2))


@needs_shared
def test_real_ist_file_agrees_with_the_published_table_and_the_built_in_form():
    """The file prints six decimals of the chord, and its mean line comes from a table of four."""
    real = read_sections(SHARED / "data/formats/P4119.DAT")
    made = read_sections(SHARED / "data/propellers/dtmb4119_radial.csv", "NACA 66 (mod), a=0.8")
    assert len(real.rows) == 15
    for a, b in zip(real.rows, made.rows, strict=True):
        assert (a.radius, a.chord, a.pitch) == (b.radius, b.chord, b.pitch)
        assert a.back + a.face == pytest.approx(b.back + b.face, abs=2e-5)


@needs_shared
def test_real_openprop_file_with_an_absurd_tip():
    sections = read_sections(SHARED / "data/formats/DefaultPropeller_Geometry.txt")
    assert (len(sections.rows), sections.source.blades) == (21, 2)
    assert greatest_thickness(sections.rows[0]) == pytest.approx(0.0485 * 0.7406)
    assert greatest_thickness(sections.rows[-1]) == pytest.approx(0.0037 * 0.4155)
    assert "almost no chord" in sections.source.warnings[0]


def test_pff_values_are_found_by_their_captions(read):
    """Another order, other names, and only some of the values."""
    text = pff().replace("CS / Y-SS / Y-PS", "Station / Dist.SucS / Dist.PressS /")
    text = text.replace("No.Blades / Material / No.Radii / No.CordPart / Dir.of.Rot. / iProfil\n4 0 5 6 1 0", "{}")
    sections = read(text.format("Orientation/ No. Radii / No.Blades/\n-1 5 4"), None)
    assert_is_sample(sections)
    assert (sections.source.blades, sections.source.hand) == (4, "left")
    with pytest.raises(InputError, match="no caption has DistLeaEdge"):
        read(pff().replace("DistLeaEdge", "Skew"), None)


@needs_shared
def test_real_pff_file_gives_the_published_particulars():
    """SVA's VP1304. Its area ratio of 0.779 is the trapezoidal sum of its chords."""
    sections = read_sections(SHARED / "data/formats/pptc_retyped.pff")
    r, chord, pitch = np.array([(row.radius, row.chord, row.pitch) for row in sections.rows]).T
    assert (sections.source.blades, sections.source.hand, pitch[r == 0.7]) == (5, "right", pytest.approx(1.635))
    assert 5 * np.trapezoid(chord, r) * 2 / np.pi == pytest.approx(0.779, abs=5e-4)
    assert sections.rows[-1].skew - min(row.skew for row in sections.rows) == pytest.approx(18.8, abs=0.3)
