"""What it means to leave a key out. Each optional key declares one of these, beside its unit and range."""

from dataclasses import dataclass, field
from typing import Any

from bladefea.inputs.keys import shown


@dataclass(frozen=True)
class Absent:
    meaning: str

    def __str__(self) -> str:
        return self.meaning


class Task(Absent):
    """The key says what is to be judged, or how. Without it, a plain default applies."""


class ByRule(Absent):
    """Without the key, the rule's default applies."""

    def __str__(self) -> str:
        return f"Rule's default: {self.meaning}"


class Derived(Absent):
    """Without the key, its value follows from other keys."""

    def __str__(self) -> str:
        return f"From {self.meaning}"


class Needed(Absent):
    """The key is optional only because it does not always apply. Where it applies, there is no pass without it."""

    def __str__(self) -> str:
        return f"Needed {self.meaning}"


class Describes(Absent):
    """The key describes a part of its own. Without it, the verdict's scope leaves that part out."""

    def __str__(self) -> str:
        return f"Not judged: {self.meaning}"


@dataclass(frozen=True)
class Usual:
    """The key describes the hardware. Without it, each demand is tried over all the key's usual values.

    Two numbers are the ends of a range, along which each demand must be monotonic.
    """

    values: tuple[Any, ...]
    of: str = field(default="", kw_only=True)  # the key that they are multiples of; with no dot, in the same table
    shown: Any = field(default=None, kw_only=True)  # for the figures of a result; None leaves that to the formula
    only_if: str = field(default="", kw_only=True)  # the field of a rule set without which the rule has a default

    @property
    def is_range(self) -> bool:
        return isinstance(self.values[0], float)

    def __str__(self) -> str:
        words = [f"{value:g}" if self.is_range else shown(value).strip("'") for value in self.values]
        span = " to ".join(words) if self.is_range else " and ".join([", ".join(words[:-1]), words[-1]])
        where = "Where the rule set requires it, tried" if self.only_if else "Tried"
        return f"{where} {'from' if self.is_range else 'as'} {span}" + f" times `{self.of}`" * bool(self.of)


EITHER = False, True
