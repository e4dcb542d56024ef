"""Interprets a radial table's headings together, and reports its unused columns."""

import re
from collections.abc import Collection
from dataclasses import replace
from difflib import get_close_matches

from bladefea.inputs.geometry.cells import UNITS, has_fit_unit
from bladefea.inputs.geometry.columns import QUANTITIES, Column, words_of
from bladefea.inputs.geometry.grid import Table, is_numeric
from bladefea.inputs.geometry.offsets import has_offsets
from bladefea.inputs.geometry.radial import OPTIONAL, RADIAL, RAKES, SKEWS
from bladefea.inputs.keys import plain, shown, suggestion
from bladefea.inputs.numerals import read_number

_GROUPS = {"skew": SKEWS, "rake": RAKES, "camber": ("camber",)}  # which are 0 if they have no column
# What a heading for each of those may resemble: words, and symbols that must match whole.
_LIKE = {
    "skew": ("skew sweep warp theta leading trailing rücklage ruecklage midchord", "le te cte xle xte s sk"),
    "rake": ("rake hang axial theta", "i z zr xr xg x0 xm zm zg e"),
    "camber": ("camber wölbung woelbung meanline", "f fm f0 fo fmax m yc h"),
}
_EDGE = r"\b(le|te|edges?|leading|trailing|nose|tail)\b"
_THICKEST = (
    r"\b[xb] ?t ?(max|m|0)?\b|\b(pos|position|place|location|loc|x|distance|dist)\b.*\b(t|tmax|t0|thk|thick\w*)\b"
)
_STRENGTH = re.compile(
    rf"\b[tre]_?[lt]e\b|fillet|thick|thk|dicke|{_THICKEST}|(?=.*{_EDGE}).*\b(t|r|rad|radius)\b"
    r"|\b(t|s|e)(max|min|0|m)\b|\b[xb] ?f ?(max|m|0)\b|\b(pos|position|place|location)\b.*camber|\br ?n\b"
    r"|chamfer|singing|bevel|wash|\bcup|allowance|wear|corrosion|erosion|undersize|tolerance|modulus|ordinate"
)
_ANGLE = re.compile(r"ang|theta|phi")
RADIANS = 1.6  # an angle's column that stays below this may be in either unit


def settled(table: Table, ignored: Collection[str], assumptions: list[str], problems: list[str]) -> Table:
    """Fill in the units that the numbers make clear, and drop a guessed column if a certain one has its quantity."""
    if not table.has("chord") and not table.has("pitch"):
        return table
    columns = list(table.columns)
    is_radial = not table.has("back") and not table.has("side")
    for i, column in enumerate(columns):
        if column.quantity == "station" and is_radial:  # x is a usual symbol for r/R, and x/c a place along the chord
            is_radius = not table.has("radius") and column.unit in ("", "R")
            columns[i] = replace(column, quantity="radius") if is_radius else Column(column.heading)
        elif column.quantity in OPTIONAL:
            columns[i] = _optional(table, i, is_named(column.heading, ignored))
    sure = {_group(column) for column in columns if has_fit_unit(column) and not column.guessed}
    for i, column in enumerate(columns):
        if column.quantity not in RADIAL:
            continue
        if _group(column) in sure and (column.guessed or not has_fit_unit(column)):
            columns[i] = Column(column.heading)
        elif not column.unit and not column.percent:
            columns[i] = _with_unit(table, i, column, assumptions, problems)
    return replace(table, columns=columns)


def _optional(table: Table, index: int, ignored: bool) -> Column:
    """An optional column, which is unused if it has no numbers or no unit. A position below 1 is taken as x/c."""
    column, size = table.columns[index], _size(table, index)
    if column.quantity == "thickest" and not column.unit and (column.percent or size < 1):
        column = replace(column, unit="c")
    has_numbers = any(is_numeric(cells[index]) for _, cells in table.rows)
    return column if has_fit_unit(column) and has_numbers and not ignored else Column(column.heading)


def _size(table: Table, index: int) -> float:
    texts = [cells[index] for _, cells in table.rows if is_numeric(cells[index])]
    return max((abs(read_number(text.rstrip("%°"), "," if "," in text else ".")) for text in texts), default=0)


def _group(column: Column) -> str:
    return next((name for name, group in _GROUPS.items() if column.quantity in group), column.quantity)


def _with_unit(table: Table, index: int, column: Column, assumptions: list[str], problems: list[str]) -> Column:
    texts = [cells[index] for _, cells in table.rows if is_numeric(cells[index])]
    size, heading = _size(table, index), shown(column.heading)
    if column.quantity == "radius" and 0.975 <= size <= 1:
        assumptions.append(f"The column {heading} ends at {size:g}, and is taken as r/R.")
        return replace(column, unit="R")
    if size == 0 and column.quantity in ("skew", *RAKES, "camber"):
        return replace(column, unit="D")
    is_angle = _ANGLE.search(" ".join(words_of(column.heading))) or any(text.endswith("°") for text in texts)
    if not is_angle or "deg" not in UNITS[column.quantity][0]:
        return column
    if size < RADIANS and not any(text.endswith("°") for text in texts):
        problems.append(
            f"{table.label}: the angles under {heading} stay below {RADIANS}, so their unit is not clear; allowed:"
            f" '{column.heading} [deg]' or '{column.heading} [rad]'"
        )
    assumptions.append(f"The column {heading} is taken to be in degrees.")
    return replace(column, unit="deg")


def is_named(heading: str, ignored: Collection[str]) -> bool:
    """Whether the user has named this heading, with its unit or without."""
    return bool({plain(heading), plain(re.sub(r"[\[(].*", "", heading))} & (set(map(plain, ignored)) - {""}))


def unused(table: Table, ignored: Collection[str], problems: list[str]) -> tuple[list[str], list[int]]:
    """The warnings about what is not read, and the indices of the unused columns that may affect strength.

    A column is an error if it looks like a missing skew, rake or camber, unless it is listed as ignored.
    """
    present = {_group(column) for column in table.columns} | ({"camber"} if has_offsets(table) else set())
    absent = [name for name in _GROUPS if name not in present and table.has("chord")]
    warnings, bearing = [], []
    for i, column in enumerate(table.columns):
        filled = [cells[i] for _, cells in table.rows if cells[i]]
        counter = not column.heading and i == 0
        if column.quantity or counter or not filled or (table.has("side") and is_numeric(column.heading)):
            continue
        words, heading, numeric = words_of(column.heading), shown(column.heading), any(map(is_numeric, filled))
        strength = numeric and _STRENGTH.search(" ".join(words))
        may_be = absent if numeric and not strength and not is_named(spare_name(table, i), ignored) else []
        if like := [name for name in may_be if _resembles(words, name)]:
            choices = "; or ".join(UNITS[name][1] for name in like)
            problems.append(
                f"{table.label}: the heading {heading} is not understood{suggestion(plain(column.heading), QUANTITIES)}"
                f" and may be the missing {' or '.join(like)}; allowed: {choices}; or"
                f" {spare_name(table, i)!r} in geometry.ignore_columns"
            )
        elif strength:
            bearing.append(i)
        else:
            hint = (
                f" If it is the {' or '.join(may_be)}, which is now taken as 0, give it that heading." if may_be else ""
            )
            warnings.append(f"The table's column {i + 1}, {heading}, is not used.{hint}")
    skipped = [f"In the table, {label} is not used: {shown(' '.join(cells))}." for label, cells in table.skipped]
    return warnings + skipped, bearing


def spare_name(table: Table, index: int) -> str:
    return table.columns[index].heading or f"column {index + 1}"


def _resembles(words: list[str], name: str) -> bool:
    """Whether a heading resembles this quantity. A column with no heading may be anything."""
    stems, symbols = (text.split() for text in _LIKE[name])
    if not words or words[0] in symbols:
        return True
    return any(stem in "".join(words) for stem in stems) or any(get_close_matches(w, stems, 1, 0.74) for w in words)
