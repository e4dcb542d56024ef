"""Shared code for terminal text: the heading, tables and paragraphs."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from bladefea.results.loads import RuleLoads
from bladefea.results.records import Check
from bladefea.results.shaft_line import LineResult

if TYPE_CHECKING:
    from bladefea.results.result import Result

WIDTH = 110


def one_line(text: str) -> str:
    """A user's text, with nothing in it that a terminal or a file's format would act on."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def heading(result: "Result | RuleLoads | LineResult") -> str:
    return f"{one_line(result.name)}\n{result.ice_class} under {result.rules}"


def verdict(result: "Result | LineResult") -> str:
    """The verdict with its scope, and the reasons if it is not a pass."""
    return wrapped([f"Verdict: {result.verdict.upper()} {result.scope or ''}".strip(), *result.reasons])


def check_table(checks: Mapping[str, Check]) -> str:
    """A table of the checks that were made."""
    rows = [_check_row(name, check) for name, check in checks.items() if check.safety_factor is not None]
    return table(("Check", "Result", "Factor", "Needs", "Value", "Limit", "", "Case", "Clause"), rows, "<<>>>><<<")


def _check_row(name: str, check: Check) -> tuple[str, ...]:
    status = check.status if check.status in ("pass", "waived", "advice") else check.status.upper()
    if status in ("waived", "advice") and not check.passed:
        status += ", not met"
    digits = 4 if check.unit == "m" else 1
    close = 4 if f"{check.safety_factor:.2f}" == f"{check.required:.2f}" else 2
    factors = f"{check.safety_factor:.{close}f}", f"{check.required:.2f}"
    values = f"{check.value:.{digits}f}", f"{check.limit:.{digits}f}"
    return name, status, *factors, *values, check.unit, check.load_case or "", check.clause


def table(header: Sequence[str], rows: Sequence[Sequence[str]], alignment: str) -> str:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    return "\n".join(
        "  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, alignment, widths, strict=True)).rstrip()
        for row in (header, *rows)
    )


def wrapped(lines: Iterable[str]) -> str:
    return "\n".join(textwrap.fill(line, WIDTH, subsequent_indent="  ") for line in lines)


def paragraphs(*texts: str) -> str:
    return "\n\n".join(text for text in texts if text)
