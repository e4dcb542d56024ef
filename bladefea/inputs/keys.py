"""The kinds of key in a case. Each reads a value, says what it allows, and gives its JSON Schema."""

import math
import numbers
import os
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np

from bladefea._types import Array
from bladefea.inputs.numerals import read_number

# The units that are typed by mistake, each with its factor to the right one.
WRONG_UNITS: dict[str, dict[str, float]] = {
    "m": {"mm": 1e-3},
    "MPa": {"Pa": 1e-6, "kPa": 1e-3, "GPa": 1e3},
    "kN": {"N": 1e-3},
    "kNm": {"Nm": 1e-3},
    "rpm": {"rev/s": 60},
    "kg/m³": {"t/m³": 1e3},
    "%": {"fractions of 1": 100},
}
MOST_WORDS = 200


def plain(text: str) -> str:
    """A word without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def marked(text: str) -> str:
    """Like `plain`, but keeping each mark that may have a meaning: a star, and any sign before or after the word."""
    text = re.sub("[∗★☆✱⁎⋆]", "*", unicodedata.normalize("NFKC", text).casefold()).replace("−", "-")
    text = re.sub(r"""[\s_()\[\]{}"“”\u200b\ufeff]""", "", text).rstrip(".,;")
    text = re.sub(r"^['‘](.*)['’]$", r"\1", text)
    return re.sub(r"(?<=[\w*])[^\w*]+(?=\w)", "", text)


def suggestion(word: str, known: Mapping[str, str]) -> str:
    """A "did you mean" question for the closest known spelling; empty if none is close."""
    close = get_close_matches(word[:100], list(known), n=1, cutoff=0.7)
    return f" (did you mean {known[close[0]]}?)" if close else ""


def file_path(folder: Path, name: str) -> Path:
    """The path of a named file. A path written on Windows works on every system."""
    return folder / os.path.expanduser(name.strip().replace("\\", "/"))


def shown(value: object) -> str:
    """A value as a message quotes it."""
    text = str(value).lower() if isinstance(value, bool) else repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else text[:57] + "..."


@dataclass(frozen=True)
class Key:
    """A key whose value is text. `read` raises ValueError with what is wrong."""

    doc: str
    file_name: str = field(default="", kw_only=True)  # where the file's name differs from the field's
    may_stay_open: bool = field(default=False, kw_only=True)  # a result's input may hold null, and not a default

    @property
    def allowed(self) -> str:
        return "text"

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "string", "minLength": 1}

    def read(self, value: object) -> Any:
        if not isinstance(value, str):
            raise ValueError("is not text in quotes")
        if not value.strip():
            raise ValueError("is empty")
        return value


@dataclass(frozen=True)
class Number(Key):
    unit: str
    low: float
    high: float

    @property
    def allowed(self) -> str:
        return f"{self.low:,.10g} to {self.high:,.10g} {self.unit}".strip()

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "number", "minimum": self.low, "maximum": self.high}

    def read(self, value: object) -> float:
        if isinstance(value, str):
            value = read_number(value.strip().removesuffix(self.unit))
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise ValueError("is not a number")
        number = math.inf
        with suppress(OverflowError):
            number = float(value)
        if not math.isfinite(number):
            raise ValueError("is not a finite number")
        if self.low <= number <= self.high:
            return number
        units = [u for u, factor in WRONG_UNITS.get(self.unit, {}).items() if self.low <= number * factor <= self.high]
        raise ValueError("is out of range" + (f" (is it in {units[0]}?)" if units else ""))


@dataclass(frozen=True)
class Count(Number):
    @property
    def schema(self) -> dict[str, Any]:
        return super().schema | {"type": "integer"}

    def read(self, value: object) -> int:
        number = super().read(value)
        if number != math.floor(number):
            raise ValueError("is not a whole number")
        return int(number)


@dataclass(frozen=True)
class Arcs(Number):
    """One radius, or the two of a compound fillet."""

    @property
    def allowed(self) -> str:
        return f"{super().allowed}, or [large, small]"

    @property
    def schema(self) -> dict[str, Any]:
        one = super().schema
        return {"anyOf": [one, {"type": "array", "items": one, "minItems": 2, "maxItems": 2}]}

    def read(self, value: object) -> Any:
        if not isinstance(value, list | tuple):
            return super().read(value)
        if len(value) != 2:
            raise ValueError("is not a pair of radii")
        large, small = (read_item(Number(self.doc, self.unit, self.low, self.high), item) for item in value)
        if not large > small > 0:
            raise ValueError("is not a large radius and then a smaller one, above 0")
        return large, small


@dataclass(frozen=True)
class Flag(Key):
    @property
    def allowed(self) -> str:
        return "true, false"

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "boolean"}

    def read(self, value: object) -> bool:
        word = str(value).strip().lower() if isinstance(value, str | int | np.bool_) else ""
        if word not in ("true", "yes", "1", "false", "no", "0"):
            raise ValueError("is neither true nor false")
        return word in ("true", "yes", "1")


@dataclass(frozen=True)
class Choice(Key):
    choices: Mapping[str, str] = field(hash=False)  # each with its other usual spellings, between commas

    @property
    def allowed(self) -> str:
        return ", ".join(self.choices)

    @property
    def schema(self) -> dict[str, Any]:
        return {"enum": list(self.choices)}

    def read(self, value: object) -> str:
        known = {marked(word): name for name, more in self.choices.items() for word in (name, *more.split(",")) if word}
        word = marked(value) if isinstance(value, str) else ""
        if word not in known and plain(word) in known:
            raise ValueError("has a sign or symbol that is not understood and may change its meaning")
        if word not in known:
            raise ValueError("is not known" + suggestion(word, known))
        return known[word]


@dataclass(frozen=True)
class Words(Key):
    """A list of texts or choices. A single item needs no brackets."""

    item: Key

    @property
    def allowed(self) -> str:
        return f"a list of {self.item.allowed}"

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "array", "items": self.item.schema, "maxItems": MOST_WORDS}

    def read(self, value: object) -> tuple[str, ...]:
        words = [value] if isinstance(value, str) else value
        if not isinstance(words, list | tuple) or len(words) > MOST_WORDS:
            raise ValueError(f"is not a list of up to {MOST_WORDS} items in square brackets")
        return tuple(dict.fromkeys(read_item(self.item, word) for word in words))


def read_item(key: Key, item: object) -> Any:
    try:
        return key.read(item)
    except ValueError as error:
        raise ValueError(f"holds {shown(item)}, which {error}") from None


@dataclass(frozen=True)
class Curve(Key):
    @property
    def allowed(self) -> str:
        return "2 to 200 pairs of [plastic strain, MPa]; strain rises from 0 to at most 2, and stress never falls"

    @property
    def schema(self) -> dict[str, Any]:
        pair = {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2}
        return {"type": "array", "items": pair, "minItems": 2, "maxItems": 200}

    def read(self, value: object) -> tuple[tuple[float, float], ...]:
        points: Array = np.empty(0)
        with suppress(TypeError, ValueError, OverflowError):
            points = np.array(value, dtype=float)
        if points.ndim != 2 or points.shape[1] != 2 or not 2 <= len(points) <= 200 or not np.isfinite(points).all():
            raise ValueError("is not a list of pairs of numbers")
        strain, stress = points.T
        if strain[0] != 0 or strain[-1] > 2 or (np.diff(strain) <= 0).any():
            raise ValueError("has strains that do not rise from 0 to at most 2")
        if (np.diff(stress) < 0).any():
            raise ValueError("has a stress that falls")
        if stress[0] < 50 or stress[-1] > 5000:
            raise ValueError("has stresses outside 50 to 5,000 MPa")
        return tuple((float(a), float(b)) for a, b in points)


@dataclass(frozen=True)
class Point(Key):
    @property
    def allowed(self) -> str:
        return "three coordinates, as in [0, 0, 1.5]"

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "array", "items": {"type": "number"}, "minItems": 3, "maxItems": 3}

    def read(self, value: object) -> tuple[float, ...]:
        if not isinstance(value, list | tuple | np.ndarray) or len(value) != 3:
            raise ValueError("is not three numbers")
        return tuple(Number(self.doc, "", -1e9, 1e9).read(item) for item in value)


@dataclass(frozen=True)
class Rows(Key):
    """An array of tables, each a `record`. The case holds them as a tuple."""

    record: type
    least: int
    most: int

    @property
    def allowed(self) -> str:
        return f"{self.least} to {self.most} tables"

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "array", "minItems": self.least, "maxItems": self.most}

    def load(self, file: Path, folder: Path, table: Mapping[str, Any]) -> Mapping[str, Mapping[str, Any]]:
        """The rows in a file, each by its place there, given the case's folder and the table that names the file.

        A kind of rows that may come from a file overrides this.
        """
        raise ValueError("is not a list of tables")
