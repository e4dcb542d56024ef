"""STL and OBJ files as the corners of their facets, (facets, 3, 3).

meshio and VTK read a file that is cut short as a smaller surface, or they print messages. These readers say what is
wrong.
"""

import math
import re
from collections.abc import Iterator

import numpy as np

from bladefea._types import Array
from bladefea.errors import InputError

MAX_FACETS = 5_000_000
CHUNK = 1 << 23  # bytes of text that are parsed at once

_STL_HEADER = 84
_STL_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def check_count(facets: int) -> None:
    if facets > MAX_FACETS:
        raise InputError(f"has {facets:,} facets; allowed: up to {MAX_FACETS:,}")


def binary_stl_size(head: bytes) -> int:
    """The size in bytes that a binary STL file with this header must have."""
    return _STL_HEADER + _STL_FACET.itemsize * int.from_bytes(head[_STL_HEADER - 4 : _STL_HEADER], "little")


def read_binary_stl(data: bytes) -> Array:
    size = binary_stl_size(data)
    if len(data) < size:
        raise InputError(f"is cut short: its header states {size:,} bytes, and it has {len(data):,}")
    count = (size - _STL_HEADER) // _STL_FACET.itemsize
    check_count(count)
    with np.errstate(invalid="ignore"):
        return np.frombuffer(data, _STL_FACET, count, _STL_HEADER)["corners"].astype(float)


def read_text_stl(data: bytes) -> Array:
    if b"endsolid" not in data[-1000:].lower().rpartition(b"endfacet")[2]:
        raise InputError("is cut short: it does not end with 'endsolid'")
    vertex = re.compile(rb"vertex[ \t]+(\S+[ \t]+\S+[ \t]+\S+)\s+(?=vertex|endloop)")
    points, facets = [], 0
    for chunk in _chunks(data, re.compile(rb"(?i)endfacet")):
        text = chunk.lower()
        points.append(_numbers(vertex.findall(text)))
        facets += text.count(b"endloop")
    corners = np.concatenate(points)
    if len(corners) != 9 * facets:
        raise InputError("is damaged: not every facet has three vertices of three numbers each")
    check_count(facets)
    return corners.reshape(-1, 3, 3)


def read_obj(data: bytes) -> Array:
    """A negative index counts back from the latest vertex."""
    points: list[Array] = []
    polygons: list[list[int]] = []
    triangles, count = [np.zeros(0, int)], 0
    for chunk in _chunks(re.sub(rb"\\\r?\n", b" ", data), re.compile(rb"[\r\n]")):
        vertices: list[bytes] = []
        fans: list[int] = []
        for line in re.sub(rb"#[^\r\n]*|/\S*", b"", chunk).splitlines():
            kind, *words = line.split() or [b""]
            if kind in (b"v", b"f") and len(words) < 3:
                raise InputError(f"is cut short or damaged at {_quoted(line)}; allowed: three numbers or more")
            if kind == b"v":
                vertices += words[:3]
                count += 1
            elif kind == b"f":
                try:
                    first, *rest = [i - 1 if i >= 0 else count + i for i in map(int, words)]
                except ValueError:
                    raise InputError(f"is damaged at {_quoted(line)}; allowed: numbers of vertices") from None
                if len(rest) > 3:
                    polygons.append([first, *rest])
                    continue
                for i in range(1, len(rest)):
                    fans += first, rest[i - 1], rest[i]
        if fans and not 0 <= min(fans) <= max(fans) < 3 * MAX_FACETS:
            raise InputError("is damaged: a face names a vertex that cannot exist")
        points.append(_numbers(vertices))
        triangles.append(np.array(fans, int))
    indices = np.concatenate(triangles)
    if (
        not (len(indices) or polygons)
        or indices.max(initial=0) >= count
        or any(not 0 <= i < count for one in polygons for i in one)
    ):
        raise InputError(f"is cut short, or holds no facets: it has {count:,} vertices, and no faces that fit them")
    check_count(len(indices) // 3 + sum(len(one) - 2 for one in polygons))
    every = np.concatenate(points).reshape(-1, 3)
    strips = [corner for one in polygons for triangle in _strip(every[one]) for corner in (one[i] for i in triangle)]
    return every[np.r_[indices, np.array(strips, int)].reshape(-1, 3)]


def _strip(points: Array) -> Iterator[tuple[int, int, int]]:
    """A polygon's triangles, from one end to the other by the shorter diagonals. A fan would leave a curved face."""
    start = int(np.linalg.norm(points - points.mean(axis=0), axis=1).argmax()) - len(points)
    places, left, right = points.tolist() * 2, start + 1, start + len(points) - 1
    yield right % len(points), start, left
    while right - left > 1:
        if math.dist(places[left + 1], places[right]) < math.dist(places[left], places[right - 1]):
            yield right, left, (left := left + 1)
        else:
            yield right, left, (right := right - 1)


def _chunks(data: bytes, border: re.Pattern[bytes]) -> Iterator[bytes]:
    start = 0
    while start < len(data):
        found = border.search(data, start + CHUNK)
        end = found.end() if found else len(data)
        yield data[start:end]
        start = end


def _numbers(texts: list[bytes]) -> Array:
    """Neither format uses commas, so a comma is read as a decimal mark."""
    try:
        return np.array(b" ".join(texts).replace(b",", b".").split(), dtype=float)
    except ValueError as error:
        raise InputError(f"is damaged: a coordinate is not a number ({str(error)[:80]})") from None


def _quoted(line: bytes) -> str:
    return repr(line[:60].decode("latin-1"))
