"""Formulas from DNV's guideline, of which one scanned copy was read. Each is marked with how certain it is."""

from collections.abc import Callable
from typing import Literal

from bladefea.rules.working import F, formula

# Sure: several prints agree, or mechanics gives it. Fair: one legible print. Doubtful: it rests on a lost figure.
Reading = Literal["sure", "fair", "doubtful"]
FAIR = " (fair reading)"  # ends the title of such a formula


def clause(place: str) -> str:
    return f"DNVGL-CG-0041 {place}"


def sure(symbol: str, unit: str, place: str, title: str) -> Callable[[F], F]:
    return formula(symbol, unit, clause(place), title)


def fair(symbol: str, unit: str, place: str, title: str) -> Callable[[F], F]:
    return formula(symbol, unit, clause(place), title + FAIR)
