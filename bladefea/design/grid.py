"""The designs of a sweep: each case with each combination of the varied values."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from bladefea.assessment.basis import CaseOrPath
from bladefea.errors import InputError
from bladefea.inputs.case import Case
from bladefea.inputs.case_file import as_case, with_values
from bladefea.inputs.keys import shown, suggestion
from bladefea.inputs.validation import entries, tables_of

MOST_DESIGNS = 100_000
MAIN_TABLES = ("ice", "propeller", "geometry", "material")

# The values of each key. A tuple of keys takes tuples of values, which change together.
Vary = Mapping[str, Iterable[Any]] | Mapping[str | tuple[str, ...], Iterable[Any]]


@dataclass(frozen=True, eq=False)
class Design:
    """One design. Its case is built only when needed, so that a large grid takes little memory."""

    source: str  # the case file's path, or the name of a case that was built in code
    base: Case | Exception  # why it could not be read, if it could not
    values: Mapping[str, Any]

    def case(self) -> Case:
        if isinstance(self.base, Exception):
            raise self.base.with_traceback(None)
        return with_values(self.base, self.values) if self.values else self.base

    @property
    def files(self) -> frozenset[str]:
        """The input files that are known even if the case is refused."""
        return self.base._files if isinstance(self.base, Case) else frozenset([self.source])

    def plain_values(self) -> dict[str, Any]:
        """The values as strict JSON."""
        return {key: _plain(value) for key, value in self.values.items()}


def designs_of(cases: CaseOrPath | Iterable[CaseOrPath], vary: Vary) -> list[Design]:
    """Every case with every combination of the values. The last key changes fastest."""
    given = list(cases) if isinstance(cases, Iterable) and not isinstance(cases, str | bytes | Mapping) else [cases]
    if not isinstance(vary, Mapping):
        raise InputError(f"vary = {shown(vary)} is not a dict; allowed: lists of values by key, as in {{'rpm': [140]}}")
    axes = [_axis(keys, values) for keys, values in vary.items()]
    keys = [key for axis in axes for key in axis[0]]
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise InputError(f"{twice[0]} is varied twice; allowed: once")
    if not 1 <= (count := len(given) * math.prod(map(len, axes))) <= MOST_DESIGNS:
        raise InputError(f"the sweep has {count:,} designs; allowed: 1 to {MOST_DESIGNS:,}")
    grid = [{key: value for part in parts for key, value in part.items()} for parts in product(*axes)]
    return [Design(source, base, values) for source, base in map(_read, given) for values in grid]


def _read(given: Any) -> tuple[str, Case | Exception]:
    if not isinstance(given, Mapping | str | os.PathLike):
        return (case := as_case(given)).name, case
    source = str(given.get("name", "") if isinstance(given, Mapping) else given)
    try:
        return source, as_case(given)
    except Exception as error:  # whatever it is, it is this design's row
        return source, error


def _axis(keys: str | tuple[str, ...], values: Iterable[Any]) -> list[dict[str, Any]]:
    names = [full_key(key) for key in (keys if isinstance(keys, tuple) else [keys])]
    title = " with ".join(names)
    if len(set(names)) < len(names):
        raise InputError(f"{title} names a key twice; allowed: once")
    if isinstance(values, str) or not isinstance(values, Iterable) or not (values := list(values)):
        raise InputError(f"{title} is varied over {shown(values)}; allowed: a list of one or more values")
    points = [(value,) for value in values] if isinstance(keys, str) else values
    for point in points:
        if isinstance(point, str) or not isinstance(point, Sequence) or len(point) != len(names):
            raise InputError(f"{title} is given {shown(point)}; allowed: {len(names)} values, one for each key")
    return [dict(zip(names, point, strict=True)) for point in points]


def full_key(key: str) -> str:
    """A key as table.key. A key with no table is sought in the main tables, and then in the only table that has it."""
    known = [
        f"{table}.{name}" for table, entry, record in tables_of(Case) if entry.kind is record
        for name, inner in entries(record).items() if not isinstance(inner.kind, type)
    ]  # fmt: skip
    found = [dotted for dotted in known if key in (dotted, dotted.partition(".")[2])]
    found = [dotted for dotted in found if dotted.partition(".")[0] in MAIN_TABLES] or found
    if len(found) > 1:
        raise InputError(f"{key} is a key of several tables; allowed: {', '.join(found)}")
    if not found:
        hint = suggestion(str(key), {word: dotted for dotted in known for word in (dotted, dotted.partition(".")[2])})
        raise InputError(f"{shown(key)} is not a known key{hint}; allowed: table.key, as in propeller.rpm")
    return found[0]


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    if value is None or isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return os.fspath(value) if isinstance(value, os.PathLike) else shown(value)
