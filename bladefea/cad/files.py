"""Recognises a CAD file by its content, and turns it into facets."""

import codecs
import hashlib
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bladefea._types import Array, Indices
from bladefea.cad import facet_files
from bladefea.cad.units import UNITS, iges_unit, step_unit
from bladefea.errors import InputError

MAX_MB = {"STEP": 200, "IGES": 200, "STL": 500, "OBJ": 500}
HEAD = 1 << 16  # bytes from which a format is recognised
SLIVER = 1e-5  # a face's area over the shape's width squared, below which it needs no facets

_SUFFIXES = {".step": "STEP", ".stp": "STEP", ".iges": "IGES", ".igs": "IGES", ".stl": "STL", ".obj": "OBJ"}
_SIGNS = {
    "STEP": rb"\A\s*(/\*.*?\*/\s*)?ISO-10303-21\s*;",
    "IGES": rb"\A\s*?[^\r\n]{72}S[ 0]{6}1\s",
    "STL": rb"(?i)\A\s*solid\b[^\0]{0,300}?\bfacet\s+normal",
    "OBJ": rb"(?m)^[ \t]*v([ \t]+[-+.\d]\S*){3}",
}
_SHOWN, _HIDDEN = b"%8d" % 0, b"%8d" % 2  # IGES colours: none, and the red by which kernel_child.py knows a hidden face


@dataclass(frozen=True, eq=False)
class Facets:
    corners: Array  # (facets, 3, 3), in the file's own axes and units
    format: str
    units: str | None  # STL and OBJ have none
    digest: str  # SHA-256 of the file
    solids: Indices | None = None  # each facet's place among `shapes`; -1 for a loose face
    shapes: tuple[bytes, ...] = ()  # each solid as OpenCASCADE's BREP text, in mm


def cad_format(path: Path) -> str | None:
    """STEP, IGES, STL or OBJ; None for any other file. The suffix is used only for a file that is not text."""
    try:
        with path.open("rb") as file:
            raw, size = file.read(HEAD), path.stat().st_size
    except (OSError, ValueError):
        return None
    if size == facet_files.binary_stl_size(raw):
        return "STL"
    named = _SUFFIXES.get(path.suffix.lower())
    if raw.startswith((b"\x1f\x8b", b"PK\x03\x04")):
        if named or _SUFFIXES.get(Path(path.stem).suffix.lower()):
            raise InputError("is a compressed archive; allowed: the CAD file itself, so unpack it first")
        return None
    head = _plain(raw)
    return next((name for name, sign in _SIGNS.items() if re.search(sign, head, re.DOTALL)), named)


def read_facets(path: Path, kind: str) -> Facets:
    """The caller adds the file's name to any InputError."""
    try:
        if (size := path.stat().st_size) > MAX_MB[kind] * 1e6:
            raise InputError(f"is too large, at {size / 1e6:,.0f} MB; allowed for {kind}: up to {MAX_MB[kind]} MB")
        raw = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if not raw or raw.isspace():
        raise InputError("is empty")
    units, solids, shapes = None, None, list[bytes]()
    if kind == "STL" and (size == facet_files.binary_stl_size(raw) or b"\0" in _plain(raw[:1000])):
        corners = facet_files.read_binary_stl(raw)
    elif not re.search(_SIGNS[kind], (data := _plain(raw))[: 64 * HEAD], re.DOTALL):
        raise InputError(f"is cut short, or is no {kind} file: it lacks the header of that format")
    elif kind in ("STL", "OBJ"):
        corners = facet_files.read_text_stl(data) if kind == "STL" else facet_files.read_obj(data)
    else:
        data, units = _whole_step(data) if kind == "STEP" else _whole_iges(data)
        corners, solids, shapes = _tessellate(data, kind)
        corners *= UNITS["mm"] / UNITS[units]
    if not len(corners):
        raise InputError("holds no facets")
    if not np.abs(corners).max() < 1e12:
        raise InputError("is damaged: a coordinate is NaN, infinite or beyond 1e12")
    return Facets(corners, kind, units, hashlib.sha256(raw).hexdigest(), solids, tuple(shapes))


def _plain(data: bytes) -> bytes:
    """Convert text, as an editor may have saved it, to the bytes that the formats expect."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace").encode("ascii", "replace")
    return data.removeprefix(codecs.BOM_UTF8)


def _whole_step(data: bytes) -> tuple[bytes, str]:
    if b"END-ISO-10303-21" not in data[-HEAD:]:
        raise InputError("is cut short: it does not end with 'END-ISO-10303-21;'")
    return data, step_unit(data)


def _whole_iges(data: bytes) -> tuple[bytes, str]:
    """OpenCASCADE reads an incomplete IGES file with no error, so its lines are counted here."""
    lines = [line for line in data.splitlines() if len(line) > 72]
    end = re.match(rb"S([ \d]{6}\d)G([ \d]{6}\d)D([ \d]{6}\d)P([ \d]{6}\d)", lines[-1])
    if not end or len(lines) <= sum(map(int, end.groups())):
        raise InputError("is cut short: it lacks the terminating line, or some of the lines that are counted in it")
    # It reads hidden faces too, and gmsh passes on only their colour. A part of another entity may be flagged hidden.
    directory = [i for i, line in enumerate(lines) if line[72:73] == b"D"]
    for first, second in zip(directory[::2], directory[1::2], strict=False):
        status = lines[first][64:68].replace(b" ", b"0")
        lines[second] = lines[second][:16] + (_HIDDEN if status in (b"0100", b"0102") else _SHOWN) + lines[second][24:]
    return b"\n".join([*lines, b""]), iges_unit(b"".join(line[:72] for line in lines if line[72:73] == b"G"))


def _tessellate(data: bytes, kind: str) -> tuple[Array, Indices, list[bytes]]:
    from bladefea.cad import kernel

    try:
        made = kernel.run("facets", {"format": kind.lower()}, data)
    except kernel.KernelError as error:
        raise InputError(f"cannot be read as {kind}: {error}; export it again, or as a fine STL file") from None
    if lost := int((made["lost"] > SLIVER).sum()):
        raise InputError(f"is damaged: {lost} of its faces gave no facets; export it again, or as a fine STL file")
    facet_files.check_count(len(made["corners"]))
    return (
        made["corners"],
        made["solids"],
        [made[f"shape{i}"].tobytes() for i in range(made["solids"].max(initial=-1) + 1)],
    )
