"""The record of a rule calculation: each value with its clause, formula, numbers and result.

A formula is a plain function that ends in one `return`, with the rule's symbols as arguments. Its printed form is read
from that line, so a report always shows what was computed.
"""

import ast
import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, ParamSpec, TypeVar

from bladefea.findings import Finding, assumption, doubt, warning
from bladefea.rules.sets import RuleSet

P = ParamSpec("P")
F = TypeVar("F", bound=Callable[..., Any])

_GREEK = {"sigma": "σ", "gamma_e": "γ_ε", "gamma": "γ", "rho": "ρ", "alpha": "α", "tau": "τ"}
_GREEK |= {"beta": "β", "phi": "φ", "mu": "μ", "Delta": "Δ"}
_SIGNS = {" ** ": "^", " * ": " · ", " - ": " − ", "np.pi": "π", "math.gamma": "Γ", "np.log(": "ln("}
_SIGNS |= {"np.minimum": "min", "np.maximum": "max", "np.": ""}
_HEADINGS: dict[Callable[..., Any], tuple[str, str, str, str]] = {}


@dataclass(frozen=True)
class Step:
    """One line of the calculation: `symbol = formula = numbers = value unit`. A table's value has no formula."""

    symbol: str
    title: str
    clause: str
    formula: str
    numbers: str
    value: float
    unit: str


def formula(symbol: str, unit: str, clause: str, title: str) -> Callable[[F], F]:
    """Name a formula's result, its unit and its clause (see `RuleSet.cite`). The function itself is unchanged."""

    def register(function: F) -> F:
        _HEADINGS[function] = symbol, unit, clause, title
        return function

    return register


class Sheet:
    """Evaluates formulas under one rule set, and records the steps and the findings."""

    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.steps: list[Step] = []
        self.findings: list[Finding] = []

    def fork(self) -> "Sheet":
        """A copy of this sheet, which can be continued without changing this one."""
        other = Sheet(self.rules)
        other.steps, other.findings = [*self.steps], [*self.findings]
        return other

    def note(self, *findings: Finding) -> None:
        """Record findings. A repeated finding is kept once."""
        self.findings = list(dict.fromkeys([*self.findings, *findings]))

    def assume(self, code: str, text: str, *keys: str) -> None:
        self.note(assumption(code, text, *keys))

    def warn(self, code: str, text: str, *keys: str) -> None:
        self.note(warning(code, text, *keys))

    def doubt(self, code: str, text: str, *keys: str) -> None:
        self.note(doubt(code, text, *keys))

    def work(self, function: Callable[P, Any], *args: P.args, **kwargs: P.kwargs) -> float:
        """Evaluate a formula on single numbers, and record the step."""
        symbol, unit, clause, title = _HEADINGS[function]
        value = float(function(*args, **kwargs))
        given = inspect.signature(function).bind(*args, **kwargs).arguments
        text = _printed(function, {name: _symbol(name) for name in given})
        numbers = _printed(function, {name: _number(float(number)) for name, number in given.items()})
        self.steps.append(Step(symbol, title, self.rules.cite(clause), text, numbers, value, unit))
        return value

    def take(self, symbol: str, unit: str, clause: str, title: str, value: float) -> float:
        """Record a value that comes from a table, the case or the model."""
        self.steps.append(Step(symbol, title, self.rules.cite(clause), "", "", float(value), unit))
        return float(value)


class Scratch(Sheet):
    """A sheet for trials, which evaluates formulas without recording them."""

    def work(self, function: Callable[P, Any], *args: P.args, **kwargs: P.kwargs) -> float:
        return float(function(*args, **kwargs))


@cache
def _expression(function: Callable[..., Any]) -> str:
    (result,) = (node for node in ast.walk(ast.parse(inspect.getsource(function))) if isinstance(node, ast.Return))
    return ast.unparse(result).removeprefix("return ")


def _printed(function: Callable[..., Any], names: dict[str, str]) -> str:
    text = re.sub(r"(?<![\w.])[A-Za-z]\w*", lambda word: names.get(word[0], word[0]), _expression(function))
    for code, sign in _SIGNS.items():
        text = text.replace(code, sign)
    return re.sub(r"\b10{5,}\.0\b", lambda power: _number(float(power[0])), text)


def _symbol(name: str) -> str:
    for spelt, letter in _GREEK.items():
        name = name.replace(spelt, letter)
    return re.sub(r"(?<=[_A-Z])0(\d)$", r"0.\1", name)  # c_07 is c_0.7


def _number(value: float) -> str:
    text = f"{value:.5g}".replace("e+0", "e")
    return f"({text})" if value < 0 else text
