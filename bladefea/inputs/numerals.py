"""Numbers as people type them: with a decimal point or comma, thousands marks, or a Fortran exponent."""

import math
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

_PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?", re.ASCII)
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([,' ]\d{3})+(\.\d*)?", re.ASCII),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([.' ]\d{3})+(,\d*)?", re.ASCII),
}


@lru_cache(maxsize=2**15)  # a reader asks several times about each cell
def _readings(text: str) -> Mapping[str, float]:
    """The value under each decimal mark with which the text makes sense."""
    text = text.strip().lower().replace("d", "e").replace("−", "-").replace("’", "'")
    found = {}
    for mark, other in (".,", ",."):
        digits = re.sub(f"[{other}' ]", "", text) if _GROUPED[mark].fullmatch(text) else text
        if other not in digits and _PLAIN.fullmatch(digits.replace(",", ".")):
            found[mark] = float(digits.replace(",", "."))
    return found


def is_number(text: str) -> bool:
    return bool(_readings(text))


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that a set of numbers shows; None if they show neither or both."""
    typed = (text for text in texts if "e" not in text)  # a workbook's true numbers come with an exponent
    marks = {next(iter(found)) for found in map(_readings, typed) if len(found) == 1}
    return marks.pop() if len(marks) == 1 else None


def read_number(text: str, mark: str | None = None) -> float:
    """The value of `text`. `mark` decides whether 1,234 is about one or a thousand. ValueError says what is wrong."""
    found = _readings(text)
    if not found:
        raise ValueError("is not a number" if text.strip() else "is empty")
    if mark not in found and len(set(found.values())) > 1:
        low, high = sorted(found.values())
        raise ValueError(f"is ambiguous: it may mean {low:g} or {high:g} (write {low:.4f} or {high:.0f})")
    value = found.get(mark or "", next(iter(found.values())))
    if not math.isfinite(value):
        raise ValueError("is not a finite number")
    return value
