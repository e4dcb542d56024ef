"""Numbers and symbols as the report prints them. These are the templates' filters."""

import re
from collections.abc import Callable
from typing import Any

from markupsafe import Markup, escape

from bladefea.rules.guideline import FAIR

NONE = "–"
_TIMES = "\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}"
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_POWER = re.compile(r"\^(?:\(([^()]*)\)|([\w.]+))")
_INDEX = re.compile(r"(?<![\w.])([^\W\d_])_([^\W_]+(?:\.\d+)?(?:,[a-z]\b)?)(?!\w)")


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_RAISED)


def number(value: float | None, digits: int = 4) -> str:
    """Format to significant digits, with whole numbers in full. Very large and small numbers get a power of ten."""
    if value is None:
        return NONE
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if value and not -4 <= int(exponent) < 6:
        return f"{mantissa.replace('-', '−')}{_TIMES}{power_of_ten(int(exponent))}"
    return fixed(value, max(digits - 1 - int(exponent), 0) if value else 0)


def trimmed(value: float, digits: int = 5) -> str:
    """Format like `number`, without trailing zeros."""
    return re.sub(r"\.0+(?!\d)|(\.\d*[1-9])0+(?!\d)", r"\1", number(value, digits))


def fixed(value: float | None, decimals: int) -> str:
    return NONE if value is None else f"{value:z.{decimals}f}".replace("-", "−")


def percent(fraction: float | None) -> str:
    return NONE if fraction is None else f"{fixed(100 * fraction, 2)}\N{NO-BREAK SPACE}%"


def beside(value: float | None, other: float | None, digits: int = 4) -> str:
    """Format a value with enough digits to tell it apart from `other`."""
    while value != other and digits < 10 and number(value, digits) == number(other, digits):
        digits += 1
    return number(value, digits)


def symbols(formula: str) -> Markup:
    """Set x_a and x^a as subscript and superscript. Use it only for the program's own text, never a user's."""
    raised = _POWER.sub(r"<sup>\1\2</sup>", str(escape(formula)))
    return Markup(re.sub(r"-(?=\d)(?<![\w)]-)", "−", _INDEX.sub(r"\1<sub>\2</sub>", raised)))


def powers(text: Markup) -> Markup:
    """Write each number such as 1.9e+07 in a note with a power of ten."""
    return Markup(re.sub(r"(?<=\d)e([+-]\d\d+)\b", lambda found: _TIMES + power_of_ten(int(found[1])), text))


def signs(cell: str) -> str:
    """Replace the terminal's ASCII forms of units and of the minus sign."""
    return cell.replace("m/s2", "m/s²").replace("deg/s", "°/s").replace("= -", "= −")


def margin(fraction: float | None) -> str:
    """Format a margin in per cent, with enough decimals to show its sign."""
    if fraction is None:
        return NONE
    return f"{100 * fraction:+.{1 if abs(fraction) > 5e-4 else 3}f}\N{NO-BREAK SPACE}%".replace("-", "−")


def marked(title: str) -> str:
    return title.replace(FAIR, "\N{NO-BREAK SPACE}†")


def css_string(text: str) -> Markup:
    """Any text as a string of CSS, with every character escaped."""
    return Markup('"' + "".join(f"\\{ord(letter):06x}" for letter in text) + '"')


FILTERS: dict[str, Callable[..., Any]] = {
    function.__name__: function
    for function in (number, trimmed, fixed, percent, margin, beside, marked, symbols, powers, signs, css_string)
}
