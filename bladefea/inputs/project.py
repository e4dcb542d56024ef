"""The table that fills the report's title block."""

import datetime
from dataclasses import dataclass
from typing import Annotated as A

from bladefea.inputs.absent import Task
from bladefea.inputs.keys import Key

LONGEST = 120  # characters, so that the title block stays on the first page
_BLANK = Task("Blank")


@dataclass(frozen=True)
class Label(Key):
    """Text that people also type with no quotes: a whole number, or a date."""

    @property
    def allowed(self) -> str:
        return f"text of up to {LONGEST} characters"

    def read(self, value: object) -> str:
        if isinstance(value, str) and len(value) > LONGEST:
            raise ValueError("is too long")
        if isinstance(value, str):
            return value  # it may be left blank, to be filled in by hand
        return super().read(str(value) if type(value) is int or isinstance(value, datetime.date) else value)

    @property
    def schema(self) -> dict[str, object]:
        return {"type": ["string", "integer"], "maxLength": LONGEST}


@dataclass(frozen=True, kw_only=True)
class Project:
    """The report's title block."""

    ship: A[str | None, Label("The ship's name"), _BLANK] = None
    yard_number: A[str | None, Label("The yard's number"), _BLANK] = None
    drawing: A[str | None, Label("The number of the propeller's drawing"), _BLANK] = None
    revision: A[str | None, Label("The revision of this calculation"), _BLANK] = None
    prepared_by: A[str | None, Label("The person who prepared the calculation"), _BLANK] = None
    date: A[str | None, Label("The date of the calculation"), _BLANK] = None
