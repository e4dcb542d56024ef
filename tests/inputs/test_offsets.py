"""Offsets in each layout give the sample blade."""

import pytest

from bladefea import InputError
from tests.inputs.samples import FORM, HEADER, RADIAL, ROWS, D, assert_is_sample, offsets, table

OUTLINE = table([row[:5] for row in (HEADER, *ROWS)])


def long(face_sign=1, rows=ROWS):
    body = [[r[0], x, back * D, face_sign * face * D] for r in rows for x, back, face in offsets(r)]
    return table([["r/R", "x/c", "back [mm]", "face [mm]"], *body])


def in_one_table(repeat):
    body = [
        [*(r[:5] if repeat or not x else [""] * 5), 100 * x, back / r[1], face / r[1]]
        for r in ROWS
        for x, back, face in offsets(r)
    ]
    return table([[*HEADER[:5], "x [%]", "back/c", "face/c"], *body])


def blocks():
    return "".join(
        f"\nr/R = {r[0]:.6f}\nx [mm],suction side [mm],pressure side [mm]\n"
        + table([x * r[1] * D, back * D, face * D] for x, back, face in offsets(r)[::-1])
        for r in ROWS
    )


def wide(heading="side [mm]", unit=""):
    rows = [[*HEADER[:5], heading, *(f"{100 * x:g}%" for x, _, _ in FORM)]]
    for r in ROWS:
        _, back, face = zip(*offsets(r), strict=True)
        rows += [[*r[:5], "Back" + unit, *(y * D for y in back)], [*[""] * 5, "Face" + unit, *(y * D for y in face)]]
    return table(rows)


LAYOUTS = {
    "radial values repeated": (in_one_table(True), None),
    "radial values once": (in_one_table(False), None),
    "two tables in a file": (OUTLINE + "\nOffsets\n" + long(), None),
    "two files": (OUTLINE, long()),
    "a table per radius": (OUTLINE + blocks(), None),
    "a column per station": (wide(), None),
    "the unit beside the side": (wide("side", " [mm]").replace(",", ";").replace(".", ","), None),
    "face positive away from the back": (RADIAL, long(-1)),
}
REFUSED = {
    "line 4: r/R = 0.7 has no offsets": (OUTLINE, long(rows=ROWS[:2] + ROWS[3:])),
    "form, line 14: offsets at r/R = 0.75": (OUTLINE, long().replace("\n0.7,", "\n0.75,")),
    "the face crosses the back": (
        OUTLINE,
        long().replace("back", "x").replace("face", "back").replace(",x ", ",face "),
    ),
    "their sign is not clear": (OUTLINE, long(-1).replace("-", "")),
    "the offsets give t/D = 0.044, and the thickness column 0.05": (RADIAL.replace("0.044", "0.05"), long()),
    "line 3: c/D differs from line 2": (in_one_table(True).replace("0.28,0.79,0,0,10", "0.29,0.79,0,0,10"), None),
    "there is no face column": (in_one_table(True).replace("face/c", "y/c"), None),
    "is not a side with its unit": (wide("side"), None),
    "the offsets have no radius": (OUTLINE + blocks().replace("r/R = 0.5", "next"), None),
    "and so does geometry.form": (wide(), table([["x/c", "t/tmax", "f/fmax"], *FORM])),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(read, name):
    sections = read(*LAYOUTS[name])
    assert_is_sample(sections)
    assert not sections.source.warnings


@pytest.mark.parametrize("message", REFUSED)
def test_refused(read, message):
    with pytest.raises(InputError, match=message):
        read(*REFUSED[message])


def test_a_closed_tip_needs_no_offsets(read):
    tip = read(RADIAL.replace("1,0.06", "1,0"), long(rows=ROWS[:-1])).rows[-1]
    assert (tip.chord, tip.back[3] - tip.face[3]) == (0, pytest.approx(0.011))
