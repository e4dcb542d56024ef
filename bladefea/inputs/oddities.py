"""Values that are possible but far outside those of real ships. Each raises a doubt until it is confirmed."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from bladefea.findings import Finding, assumption, doubt, warning
from bladefea.inputs.answers import meaning, rows_named
from bladefea.inputs.case import Case
from bladefea.inputs.keys import Key
from bladefea.inputs.validation import entries

Range = tuple[float, float]


@dataclass(frozen=True)
class Oddity:
    code: str
    key: str  # a stated one, which confirms it
    text: str
    row: str = ""  # the name of the key's row, which confirms it alone
    harmless: bool = False  # it cannot turn a fail into a pass


def outside(code: str, key: str, what: str, value: float, usual: Range, advice: str, row: str = "") -> Iterator[Oddity]:
    low, high = usual
    if not low <= value <= high:
        span = f"up to {high:g}" if low == 0 else f"{low:g} or more" if high == math.inf else f"{low:g} to {high:g}"
        yield Oddity(code, key, f"{what} is {value:.3g}, outside the usual {span}. {advice}", row)


def stated_values(record: Any, prefix: str = "") -> dict[str, Any]:
    """What a case states, by dotted name."""
    found: dict[str, Any] = {}
    for name, entry in entries(record.__class__).items():
        if (value := getattr(record, entry.field)) is not None:
            found |= {prefix + name: value} if isinstance(entry.kind, Key) else stated_values(value, f"{prefix}{name}.")
    return found


def doubts(case: Case, oddities: Iterable[Oddity]) -> Iterator[Finding]:
    """A finding for each unusual value: an assumption if it is confirmed, a warning if harmless, or else a doubt."""
    values = stated_values(case)
    answers = [found for word in case.confirmed or () if (found := meaning(word, values))]
    for oddity in oddities:
        if any(key == oddity.key and _covers(steps, oddity, values) for key, steps in answers):
            yield assumption("confirmed", f"{oddity.text} It is accepted, because it is confirmed.", oddity.key)
        elif oddity.harmless:
            yield warning(oddity.code, oddity.text, oddity.key)
        else:
            answer = f'If it is correct, list it at the top of the case file: confirmed = ["{oddity.key}"].'
            yield doubt(oddity.code, f"{oddity.text} {answer}", oddity.key)


def _covers(steps: tuple[str, ...], oddity: Oddity, values: Mapping[str, Any]) -> bool:
    rows = values[oddity.key]
    return not steps or not oddity.row or any(rows[number - 1].name == oddity.row for number in rows_named(steps, rows))
