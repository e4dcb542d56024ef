"""Access to the keys that describe the hardware: the stated value, or a trial value if the key is left out."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from bladefea.inputs.absent import Usual
from bladefea.inputs.case import Case
from bladefea.inputs.equipment_checks import sources
from bladefea.inputs.keys import Number, Rows, shown
from bladefea.inputs.validation import Entry, entries
from bladefea.rules.working import Sheet


@cache
def entry(key: str) -> Entry:
    """The declaration of a dotted key. Rows are numbered from 1, as in `shaft_line.parts[2].bore`."""
    *tables, name = (part.partition("[")[0] for part in key.split("."))
    record: Any = Case
    for table in tables:
        kind = entries(record)[table].kind
        record = kind.record if isinstance(kind, Rows) else kind
    return entries(record)[name]


def stated(case: Case, key: str) -> Any:
    """A key's value, from whichever table states it; None if no table does."""
    for source in sources(key):
        found: Any = case
        for part in source.split("."):
            name, _, row = part.partition("[")
            found = getattr(found, name, None)
            found = found[int(row[:-1]) - 1] if row else found
        if found is not None:
            return found
    return None


def with_unit(key: str, value: Any) -> str:
    kind = entry(key).kind
    return f"{value:.3g} {kind.unit}".replace(" °", "°").strip() if isinstance(kind, Number) else shown(value)


class Hardware:
    """Gives the value of a key, and records each key that was read but is not stated.

    With no `trial`, such a key has the value that the result reports. With a `trial`, it has the trial's value, or else
    its first usual value.
    """

    def __init__(self, case: Case, rules: object, trial: Mapping[str, Any] | None = None) -> None:
        self.case, self._rules, self._trial = case, rules, trial
        self.unstated: dict[str, Any] = {}  # in the order of asking, with the values that were given

    def trying(self, trial: Mapping[str, Any] | None) -> "Hardware":
        return Hardware(self.case, self._rules, trial)

    def __call__(self, key: str) -> Any:
        value, usual = stated(self.case, key), entry(key).absent
        if value is not None or not isinstance(usual, Usual):
            return value
        if usual.only_if and not getattr(self._rules, usual.only_if):
            return None
        if self._trial is not None:
            value = self._trial.get(key, self.usual(key)[0])
        elif usual.shown is not None:
            value = self._scaled(key, usual, usual.shown)
        return self.unstated.setdefault(key, value)

    def usual(self, key: str) -> tuple[Any, ...]:
        usual = entry(key).absent
        assert isinstance(usual, Usual)
        return tuple(self._scaled(key, usual, value) for value in usual.values)

    def _scaled(self, key: str, usual: Usual, value: Any) -> Any:
        base = usual.of if "." in usual.of else f"{key.rpartition('.')[0]}.{usual.of}"
        return value * stated(self.case, base) if usual.of else value

    def note_unstated(self, sheet: Sheet) -> None:
        for key, value in self.unstated.items():
            values = [with_unit(key, one) for one in self.usual(key)]
            tried = (
                f"with values from {values[0]} to {values[1]}"
                if isinstance(self.usual(key)[0], float)
                else "with each possible value"
            )
            figures = "" if value is None else f" and is taken as {with_unit(key, value)} in the reported numbers"
            sheet.assume("usual_values", f"{key} is not stated{figures}. The checks are tried {tried}.", key)


class Part:
    """The keys of one table as attributes. The values in `fixed` override them."""

    def __init__(self, hardware: Hardware, table: str, **fixed: Any) -> None:
        vars(self).update(fixed, hardware=hardware, table=table)

    def __getattr__(self, name: str) -> Any:
        return self.hardware(f"{self.table}.{name}")
