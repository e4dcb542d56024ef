"""The unit of length in which a STEP or IGES file's author sees it. OpenCASCADE converts the shape itself to mm."""

import math
import re
from collections import Counter

UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}  # in m

_PREFIXES = {b"$": 1.0, b".CENTI.": 0.01, b".MILLI.": 0.001}
_IGES_FLAGS = {b"1": "in", b"2": "mm", b"4": "ft", b"6": "m", b"10": "cm"}  # the global section's 14th value
# the global section's 15th value
_IGES_NAMES = {b"IN": "in", b"INCH": "in", b"MM": "mm", b"FT": "ft", b"M": "m", b"CM": "cm"}
_STRING = rb"'(?:[^']|'')*'"


def step_unit(data: bytes) -> str:
    """The unit of the outermost assembly's context (ISO 10303-41). A unit is recognised by its size, not its name."""
    found = re.finditer(rb"#(\d+)\s*=\s*(?!CARTESIAN_POINT|DIRECTION|B_SPLINE)((?:[^;']+|%b)*+);" % _STRING, data)
    entities = {one[1]: re.sub(_STRING, b"", one[2]) for one in found if b"UNIT" in one[2] or b"REPRES" in one[2]}

    def named(text: bytes, after: bytes) -> list[bytes]:
        inside = re.search(after + rb"\s*\(([^)]*)", text)
        return re.findall(rb"#(\d+)", inside[1]) if inside else []

    def metres(number: bytes, depth: int = 0) -> float:
        text = entities.get(number, b"")
        if metric := re.search(rb"SI_UNIT\s*\((?:\s*\*\s*,)?\s*(\S+?)\s*,\s*\.METRE\.", text):
            return _PREFIXES.get(metric[1], math.nan)
        measure = entities.get(next(iter(named(text, rb"CONVERSION_BASED_UNIT")), b""), b"")
        factor = re.search(rb"LENGTH_MEASURE\s*\(\s*([\d.]+(?:E[-+]?\d+)?)\s*\)\s*,\s*#(\d+)", measure)
        return float(factor[1]) * metres(factor[2], depth + 1) if factor and depth < len(UNITS) else math.nan

    placed = (named(text, rb"REPRESENTATION_RELATIONSHIP") for text in entities.values() if b"TRANSFORMATION" in text)
    pairs = [pair for pair in placed if len(pair) == 2]
    shapes = [number for number, text in entities.items() if re.match(rb"\w*SHAPE_REPRESENTATION\s*\(", text)]
    outermost = {whole for _, whole in pairs} - {part for part, _ in pairs}
    contexts = (re.findall(rb"#(\d+)", entities.get(shape, b""))[-1:] for shape in sorted(outermost) or shapes)
    sizes = [
        metres(unit)
        for context in contexts
        for unit in named(entities.get(b"".join(context), b""), rb"GLOBAL_UNIT_ASSIGNED_CONTEXT")
    ]
    names = Counter(name for size in sizes for name, known in UNITS.items() if math.isclose(size, known, rel_tol=1e-4))
    return max(names, key=names.__getitem__, default="mm")


def iges_unit(global_section: bytes) -> str:
    text, values = global_section, list[bytes]()
    while len(values) < 15:
        counted = re.match(rb"\s*(\d+)H", text)  # a string, which may hold commas
        start, end = (counted.end(), counted.end() + int(counted[1])) if counted else (0, 0)
        rest, _, after = text[end:].partition(b",")
        values.append((text[start:end] + rest).strip())
        text = after
    flag, name = values[13] or b"1", values[14].upper()
    return _IGES_NAMES.get(name, "mm") if flag == b"3" else _IGES_FLAGS.get(flag, "mm")
