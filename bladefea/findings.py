"""The remarks of a result. Programs read a finding's code and keys; its text is for people."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Kind = Literal["assumption", "warning", "doubt"]


@dataclass(frozen=True, kw_only=True)
class Finding:
    """An assumption fills a gap in the input. A doubt prevents a pass. A warning cannot change the verdict."""

    code: str
    kind: Kind
    keys: tuple[str, ...]  # of the case file, which it is about
    text: str


def assumption(code: str, text: str, *keys: str) -> Finding:
    return Finding(code=code, kind="assumption", keys=keys, text=text)


def warning(code: str, text: str, *keys: str) -> Finding:
    return Finding(code=code, kind="warning", keys=keys, text=text)


def doubt(code: str, text: str, *keys: str) -> Finding:
    """A finding that prevents a pass. Its text says what would resolve it."""
    return Finding(code=code, kind="doubt", keys=keys, text=text)


def texts(findings: Iterable[Finding], kind: Kind) -> tuple[str, ...]:
    return tuple(dict.fromkeys(finding.text for finding in findings if finding.kind == kind))
