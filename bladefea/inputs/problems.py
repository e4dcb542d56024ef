"""Collects the errors in an input, so that they can all be corrected at once."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from bladefea.errors import InputError

MOST_LISTED = 25
_TOLERATED: ContextVar[list[str] | None] = ContextVar("tolerated", default=None)


class Problems(InputError):
    """One or more errors in one place, such as a file."""

    def __init__(self, problems: list[str], place: str = "") -> None:
        super().__init__(problems, place)
        self.problems, self.prefix = list(dict.fromkeys(problems)), f"{place}: " if place else ""

    def __str__(self) -> str:
        if len(self.problems) == 1:
            return self.prefix + self.problems[0]
        more = [f"and {len(self.problems) - MOST_LISTED} more"] if len(self.problems) > MOST_LISTED else []
        return "\n  - ".join([f"{self.prefix}{len(self.problems)} errors", *self.problems[:MOST_LISTED], *more])


@contextmanager
def gathered(problems: list[str], place: object = "") -> Iterator[None]:
    """Add the errors that the block raises to the list, each with its place, and continue."""
    try:
        yield
    except InputError as error:
        found = [error.prefix + problem for problem in error.problems] if isinstance(error, Problems) else [str(error)]
        problems += [f"{place}: {problem}" if place else problem for problem in found]


def refuse(problems: list[str], place: object = "") -> None:
    if problems:
        raise Problems(problems, str(place))


def impossible(problems: Iterable[str]) -> list[str]:
    """The errors of hardware that cannot exist but can be computed. Inside `tolerated` they are set aside."""
    if (aside := _TOLERATED.get()) is None:
        return list(problems)
    aside += problems
    return []


@contextmanager
def tolerated() -> Iterator[list[str]]:
    """Yield a list that collects the `impossible` errors in the block, so that a stored result's case still opens."""
    token = _TOLERATED.set(aside := list[str]())
    try:
        yield aside
    finally:
        _TOLERATED.reset(token)
