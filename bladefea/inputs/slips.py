"""Collects the errors in an input, so that they can all be corrected at once."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from bladefea.errors import InputError

MOST_LISTED = 25
_TOLERATED: ContextVar[list[str] | None] = ContextVar("tolerated", default=None)


class Slips(InputError):
    """One or more errors in one place, such as a file."""

    def __init__(self, slips: list[str], place: str = "") -> None:
        super().__init__(slips, place)
        self.slips, self.prefix = list(dict.fromkeys(slips)), f"{place}: " if place else ""

    def __str__(self) -> str:
        if len(self.slips) == 1:
            return self.prefix + self.slips[0]
        more = [f"and {len(self.slips) - MOST_LISTED} more"] if len(self.slips) > MOST_LISTED else []
        return "\n  - ".join([f"{self.prefix}{len(self.slips)} errors", *self.slips[:MOST_LISTED], *more])


@contextmanager
def gathered(slips: list[str], place: object = "") -> Iterator[None]:
    """Add the errors that the block raises to the list, each with its place, and continue."""
    try:
        yield
    except InputError as error:
        found = [error.prefix + slip for slip in error.slips] if isinstance(error, Slips) else [str(error)]
        slips += [f"{place}: {slip}" if place else slip for slip in found]


def refuse(slips: list[str], place: object = "") -> None:
    if slips:
        raise Slips(slips, str(place))


def impossible(slips: Iterable[str]) -> list[str]:
    """The errors of hardware that cannot exist but can be computed. Inside `tolerated` they are set aside."""
    if (aside := _TOLERATED.get()) is None:
        return list(slips)
    aside += slips
    return []


@contextmanager
def tolerated() -> Iterator[list[str]]:
    """Yield a list that collects the `impossible` errors in the block, so that a stored result's case still opens."""
    token = _TOLERATED.set(aside := list[str]())
    try:
        yield aside
    finally:
        _TOLERATED.reset(token)
