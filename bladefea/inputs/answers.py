"""Checks the user's answers to a verdict, `not_fitted` and `confirmed`, against the rest of the case."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from bladefea.inputs.keys import plain, shown, suggestion
from bladefea.inputs.misfits import at_propeller
from bladefea.rules.hardware import PART_KINDS

Values = Mapping[str, Any]
_PARTS = "shaft_line.parts."
_AT_PROPELLER = "shaft", "keyless", "flange", "pins", "fitted_bolts"


def answer_problems(values: Values, given: set[str]) -> Iterator[str]:
    for kind in values.get("not_fitted", ()):
        if place := next(_describing(kind, values, given), None):
            yield f"not_fitted has {kind!r}, but {place} describes it; allowed: a kind that the case does not describe"
    keys = sorted({re.sub(r"\[.*", "", name) for name in given})
    keys = [key for key in keys if not any(other.startswith(f"{key}.") for other in keys)]
    for word in values.get("confirmed", ()):
        found, said = meaning(word, keys), f"confirmed has {shown(word)}, which"
        if not found:
            within = [key for key in keys if plain(word) in map(plain, key.split("."))]
            hint = f" (did you mean {' or '.join(within[:8])}?)" if within else ""
            hint = hint or suggestion(plain(word), {plain(one): key for key in keys for one in (key, _last(key))})
            yield f"{said} is not a key that this case states{hint}; allowed: a key with its table, as in propeller.rpm"
        elif found[1] and found[0] in values and not rows_named(found[1], values[found[0]]):
            yield f"{said} names nothing in {found[0]}; allowed: that key, or a row's name after it"


def _describing(kind: str, values: Values, given: set[str]) -> Iterator[str]:
    line: Any = values.get("shaft_line")
    for key in PART_KINDS[kind].described_by:
        if not key.startswith(_PARTS):
            yield from [key] * (key in given and values.get(key) != ())
            continue
        for part in (line and line.parts) or ():
            # What lies at the propeller is its shaft or its fitting, which are kinds of their own.
            if part.kind == key.removeprefix(_PARTS) and not (part.kind in _AT_PROPELLER and at_propeller(part, line)):
                yield f"the part {part.name!r} of shaft_line.parts"


def meaning(word: str, keys: Collection[str]) -> tuple[str, tuple[str, ...]] | None:
    """The key that a word of `confirmed` names, and what follows it. A unique key may be given without its table."""
    steps = [plain(step) for step in re.split(r"[.:\[\]]", word) if plain(step)]
    for end in range(len(steps), 0, -1):
        start = "".join(steps[:end])
        found = [key for key in keys if plain(key) == start] or [key for key in keys if plain(_last(key)) == start]
        if len(found) == 1 and (plain(found[0]) == start or start not in {plain(key.split(".")[0]) for key in keys}):
            return found[0], tuple(steps[end:])
    return None


def rows_named(steps: tuple[str, ...], rows: Any) -> set[int]:
    """Which of a key's rows are meant by what follows the key: a name or a number from 1, a field, or both."""
    found = set()
    for number, row in enumerate(rows if isinstance(rows, tuple) else (), 1):
        fields = {"", *map(plain, getattr(row, "__dict__", ()))}
        names = "", str(number), plain(getattr(row, "name", ""))
        if any("".join(steps) == name + field for name in names for field in fields):
            found.add(number)
    return found


def _last(key: str) -> str:
    return key.rpartition(".")[2]
