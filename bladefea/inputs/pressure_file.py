"""A designer's pressures: a table of points, or a surface in a format that PyVista or meshio reads."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from bladefea._types import Array
from bladefea.errors import InputError
from bladefea.inputs.keys import plain, shown
from bladefea.inputs.numerals import is_number
from bladefea.inputs.text import ascii_forms, decode

MOST_BYTES, MOST_POINTS, FEWEST_POINTS = 500_000_000, 5_000_000, 200
LENGTHS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3}
KINEMATIC = "m²/s²"  # pressure over density, as OpenFOAM writes it
PRESSURES = {"Pa": 1e-6, "kPa": 1e-3, "MPa": 1.0, "bar": 0.1, "psi": 0.00689476, KINEMATIC: 1e-6}  # to MPa
_SAME = {"nm2": "Pa", "knm2": "kPa", "nmm2": "MPa", "pascal": "Pa"}
_TABLES = ".csv", ".txt", ".tsv", ".xyz", ""
_HEADING = re.compile(rf"(.*?)(?:[\[(](.*)[\])]|[ _/,]+(?:in )?({'|'.join([*LENGTHS, *PRESSURES])}))?\s*", re.I)
_AXIS = re.compile(r"(?:points?|position|centroid|coord(?:inate)?s?)?([xyz])(?:coord(?:inate)?)?|points([012])")
_PRESSURE = re.compile(r".*pressure.*|c?p(?:\d+|s|n|stat(?:ic)?|mean|rgh|abs|total)?")
_NOT_STATIC = re.compile(r"total|dynamic|coeff|gradient|^cp")
_HEADER_LINES = 60


@dataclass(frozen=True, eq=False, repr=False)
class Cloud:
    """What a file of pressures holds."""

    file: str
    points: Array  # (points, 3), m
    pressure: Array  # MPa
    read_as: str  # which values were taken, and in what unit

    def __repr__(self) -> str:
        return f"<{len(self.points):,} pressures from {self.file}>"


@dataclass(frozen=True, kw_only=True)
class Stated:
    """What the case says of the file."""

    name: str | None
    pressure_unit: str | None
    length_unit: str | None
    density: float


def read_cloud(path: Path, stated: Stated) -> Cloud:
    """Read a file of pressures. The caller adds the file's name to any InputError."""
    if not path.is_file():
        raise InputError("there is no such file; allowed: a path from the case file's folder")
    if path.stat().st_size > MOST_BYTES:
        raise InputError(f"is too large; allowed: up to {MOST_BYTES // 10**6} MB, of one blade's surface")
    is_table = path.suffix.lower() in _TABLES
    points, pressure, heading = (_table if is_table else _surface)(path, stated)
    if not FEWEST_POINTS <= len(points) <= MOST_POINTS:
        raise InputError(f"has {len(points):,} points; allowed: {FEWEST_POINTS} to {MOST_POINTS:,}")
    if len(bad := np.flatnonzero(~np.isfinite(np.c_[points, pressure]).all(axis=1))):
        raise InputError(f"its point {bad[0] + 1} has a value that is not a number; allowed: finite numbers")
    unit = _unit(heading, PRESSURES, stated.pressure_unit, "pressure_unit", None if is_table else "Pa")
    factor = PRESSURES[unit] * (stated.density if unit == KINEMATIC else 1)
    return Cloud(str(path.absolute()), points, factor * pressure, f"{_parts(heading)[0]!r} in {unit}")


def _parts(heading: str) -> tuple[str, str]:
    """A heading's name and its unit."""
    found = _HEADING.fullmatch(" ".join(heading.split()))
    assert found
    return found[1].strip(), (found[2] or found[3] or "").strip()


def _unit(heading: str, known: Mapping[str, float], stated: str | None, key: str, usual: str | None = None) -> str:
    typed, allowed = _parts(heading)[1], ", ".join(known)
    unit = next((one for one in known if one == _SAME.get(plain(typed)) or plain(one) == plain(typed)), None)
    if typed and not unit:
        raise InputError(f"the heading {shown(heading)} has a unit that does not fit; allowed: {allowed}")
    if unit and stated not in (None, unit):
        raise InputError(f"the heading {shown(heading)} disagrees with {key} = {stated!r}; allowed: the same unit")
    if not (unit := unit or stated or usual):
        raise InputError(
            f"the heading {shown(heading)} has no unit; allowed: one in brackets, or the key {key}: {allowed}"
        )
    return unit


def _the_pressure(headings: Sequence[str], stated: str | None) -> int:
    names, listed = [plain(_parts(heading)[0]) for heading in headings], ", ".join(map(shown, headings[:20])) or "none"
    if stated:
        found = [i for i, heading in enumerate(headings) if plain(stated) in (plain(heading), names[i])]
    else:
        found = [i for i, name in enumerate(names) if _PRESSURE.fullmatch(name)]
    if len(found) > 1:
        several = ", ".join(shown(headings[i]) for i in found)
        raise InputError(f"has several pressures: {several}; allowed: one, or the key pressure_name to choose one")
    if not found or (not stated and _NOT_STATIC.search(names[found[0]])):
        raise InputError(
            f"has no {f'pressure named {stated!r}' if stated else 'static pressure'} among its values ({listed});"
            " allowed: one named 'pressure' or 'p', or by the key pressure_name"
        )
    return found[0]


def _surface(path: Path, stated: Stated) -> tuple[Array, Array, str]:
    """Read a surface file. If both the points and the cells have the pressure, the cells' values are used."""
    if path.suffix.lower() in (".pkl", ".pickle"):
        raise InputError("is a pickle, which could run a program; allowed: a VTK file, or CSV")
    import pyvista

    try:
        mesh: Any = pyvista.read(path)
        mesh = mesh.combine() if isinstance(mesh, pyvista.MultiBlock) else mesh
        if not mesh.n_points:
            raise ValueError("no points were found")
        places = {name: on for on in (mesh.point_data, mesh.cell_data) for name in on if on[name].size == len(on[name])}
    except Exception as error:  # the readers pass on whatever their parsers raise
        raise InputError(
            f"cannot be read ({str(error)[:120]}); allowed: a surface that PyVista or meshio reads, or CSV"
        ) from None
    name = list(places)[_the_pressure(list(places), stated.name)]
    points = mesh.cell_centers().points if name in mesh.cell_data else mesh.points
    scale = LENGTHS[stated.length_unit or "m"]
    return scale * np.array(points, dtype=float), np.array(places[name][name], dtype=float).ravel(), name


def _table(path: Path, stated: Stated) -> tuple[Array, Array, str]:
    lines = decode(path.read_bytes())[0].split("\n")
    start, mark, headings, axes = _header(lines[:_HEADER_LINES])
    columns = [*axes, _the_pressure(headings, stated.name)]
    scales = [LENGTHS[_unit(headings[i], LENGTHS, stated.length_unit, "length_unit")] for i in axes]
    body = ascii_forms(text) if not (text := "\n".join(lines[start + 1 :])).isascii() else text
    body = re.sub(r'(?m)^(?:[,;" \t]+|# .*)$', "", body if mark == "," else body.replace(",", "."))
    if not (first := next(filter(None, (line.strip(',;" \t') for line in lines[start + 1 :])), "")):
        raise InputError("has no rows under its header; allowed: a row for each point")
    if mark == "," and len(_cells(first, mark)) > len(headings):
        raise InputError(f"its row {shown(first)} has more cells than headings; allowed: a decimal point, not a comma")
    try:
        values = np.loadtxt(io.StringIO(body), comments=None, delimiter=mark, usecols=columns, quotechar='"', ndmin=2)
    except ValueError as error:
        fault = _bad_line(lines, start, mark, columns) or error
        raise InputError(f"{fault}; allowed: a number under each heading") from None
    return values[:, :3] * scales, values[:, 3], headings[columns[3]]


def _cells(line: str, mark: str | None) -> list[str]:
    """Split a line into cells. With spaces as the separator, a unit in brackets stays with its name."""
    cells = line.split(mark) if mark else re.findall(r'"[^"]*"|[^\s\[(]+(?:\s*[\[(][^\])]*[\])])?', line)
    return [cell.strip().strip('"') for cell in cells]


def _header(lines: Sequence[str]) -> tuple[int, str | None, list[str], list[int]]:
    """The header's line, the separator, the headings, and the columns of x, y and z."""
    for number, line in enumerate(lines):
        for mark in (";", "\t", ",", None):
            headings = _cells(ascii_forms(line).lstrip("#"), mark)
            found = [_AXIS.fullmatch(plain(_parts(heading)[0])) for heading in headings]
            names = [one and (one[1] or "xyz"[int(one[2])]) for one in found]
            if all(names.count(axis) == 1 for axis in "xyz"):
                return number, mark, headings, [names.index(axis) for axis in "xyz"]
    raise InputError("has no header with x, y and z; allowed: a line such as 'x [m], y [m], z [m], pressure [kPa]'")


def _bad_line(lines: Sequence[str], start: int, mark: str | None, columns: Sequence[int]) -> str | None:
    for number, line in enumerate(lines[start + 1 :], start + 2):
        cells = _cells(line, mark)
        if any(cells) and line[:2] != "# " and not all(i < len(cells) and is_number(cells[i]) for i in columns):
            return f"line {number} is {shown(line)}"
    return None
