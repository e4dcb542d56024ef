"""Files that hold lines of numbers in a fixed order."""

import re

from bladefea.errors import InputError
from bladefea.inputs.keys import shown
from bladefea.inputs.numerals import read_number

Line = tuple[int, str]  # its number in the file, and its text


def words(text: str) -> list[str]:
    """A line's values. Commas separate them, unless they are decimal commas."""
    text = text.strip(" \t;,")
    decimal_commas = "." not in text and re.search(r"\d[\s;]+[-+,\d]", text)
    return re.split(r"[\s;]+" if decimal_commas else r"[\s;,]+", text)


def numbers(line: Line, names: str) -> list[float]:
    """The values of a line, which must be those named. A remark may follow after ! or #."""
    number, text = line
    found = words(re.split("[!#]", text)[0])
    if len(found) != len(names.split()):
        raise InputError(f"line {number}: {shown(text.strip())} has {len(found)} values; allowed: {names}")
    values = []
    for name, word in zip(names.split(), found, strict=True):
        try:
            values.append(read_number(word, "," if "," in word else "."))
        except ValueError as error:
            raise InputError(f"line {number}: {name} = {shown(word)} {error}; allowed: a finite number") from None
    return values


def positive(line: Line, name: str, value: float) -> float:
    if value <= 0:
        raise InputError(f"line {line[0]}: {name} = {value:g} is out of range; allowed: above 0")
    return value


def whole(line: Line, name: str, value: float) -> int:
    if value != int(value) or value < 1:
        raise InputError(f"line {line[0]}: {name} = {value:g} is not a count; allowed: a whole number above 0")
    return int(value)
