"""Turns a part's inequalities into a check, over all the usual values of the keys that the case leaves out.

Each inequality is monotonic in each key, so its extremes lie at the corners of the ranges, and every corner is tried. A
check passes if every inequality holds at every corner. It fails if one inequality fails at every corner.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from bladefea.assessment.checks.verdict import put_in_doubt, waive
from bladefea.assessment.hardware import Hardware, with_unit
from bladefea.results.records import Check
from bladefea.rules.working import Scratch, Sheet

UNLOADED = 1e6  # the margin of a part that bears nothing, since JSON has no infinity
HALVINGS = 14  # of a range, which find the deciding value to its third digit


@dataclass(frozen=True)
class Limit:
    """One inequality: a value that may not exceed its limit or, with `least`, must reach it."""

    what: str
    clause: str
    value: float
    limit: float
    unit: str = "MPa"
    least: bool = False
    reserve: float | None = None  # the factor on the part's load that uses it up
    required: float = 1.0  # a safety factor that is within `limit`
    error: float | None = None  # relative, from the mesh
    waived: bool = False
    note: str = ""
    value_is_needed: bool = False  # so that `limit` is what the part has

    @property
    def margin(self) -> float:
        has, needs = (self.value, self.limit) if self.least else (self.limit, self.value)
        return has / needs if needs else UNLOADED

    @property
    def holds(self) -> bool:
        return self.waived or self.margin >= 1 + (self.error or 0)

    @property
    def fails(self) -> bool:
        return not self.waived and self.margin < 1 - (self.error or 0)

    def __str__(self) -> str:
        scale, unit = (1000, "mm") if self.unit == "m" else (1, self.unit)
        return f"{self.what} {scale * self.value:.4g} {'≥' if self.least else '≤'} {scale * self.limit:.4g} {unit}"


Limits = Callable[[Hardware, Sheet], Iterable[Limit]]


@dataclass(frozen=True)
class _Corner:
    values: Mapping[str, Any]
    limits: tuple[Limit, ...]

    @property
    def holds(self) -> bool:
        return all(limit.holds for limit in self.limits)

    @property
    def standing(self) -> tuple[bool, float]:
        return self.holds, min(limit.margin for limit in self.limits)


def judge(name: str, title: str, limits: Limits, hardware: Hardware, sheet: Sheet) -> Check:
    """Make the check, which reports the worst inequality. Its numbers use the `shown` value of each unstated key."""
    hardware = hardware.trying(None)
    shown = tuple(limits(hardware, sheet))
    hardware.note_unstated(sheet)
    if not hardware.unstated:
        return _check(title, shown)
    trials = _Trials(limits, hardware, Scratch(sheet.rules))
    corners = list(trials.corners({}))
    # A limit that needs an unstated key has no figure to show, unless it fails at best.
    certain = _failing_everywhere(corners, shown)
    check = _check(title, (*shown, *(one for one in certain if one.what not in {limit.what for limit in shown})))
    if certain:
        return check
    if check.status in ("pass", "waived") and all(corner.holds for corner in corners):
        always_waived = all(limit.waived for corner in corners for limit in corner.limits)
        return replace(check, status="pass", waived=False) if check.passed and not always_waived else check
    text, keys = trials.deciding_values(corners)
    doubt = f"{name} cannot be decided from what the case states. {text} State {', '.join(keys)}."
    return put_in_doubt(replace(check, waived=False), doubt, *keys)


def _check(title: str, limits: Sequence[Limit]) -> Check:
    worst = min(limits, key=lambda limit: limit.margin)
    passed = replace(worst, waived=False).holds or (False if replace(worst, waived=False).fails else None)
    asked = f"Required: {'; '.join(map(str, limits))}." if len(limits) > 1 else ""
    check = Check(
        title=title,
        clause=worst.clause,
        status="inconclusive" if passed is None else "pass" if passed else "fail",
        passed=passed,
        safety_factor=worst.margin * worst.required,
        required=worst.required,
        value=worst.value,
        limit=worst.limit,
        unit=worst.unit,
        error=worst.error,
        value_is_needed=worst.value_is_needed,
        load_factor=min((limit.reserve for limit in limits if limit.reserve), default=None),
        note=f"{asked} {worst.note}".strip(),
    )
    return waive(check) if worst.waived else check


def _failing_everywhere(corners: Sequence[_Corner], shown: Sequence[Limit]) -> list[Limit]:
    """The limits that fail at every corner, each at the corner where it is met best."""
    found = []
    for what in dict.fromkeys(limit.what for limit in corners[0].limits):
        own = [limit for corner in corners for limit in corner.limits if limit.what == what]
        if len(own) == len(corners) and all(one.fails for one in (*own, *(s for s in shown if s.what == what))):
            found.append(max(own, key=lambda limit: limit.margin))
    return found


@dataclass(frozen=True)
class _Trials:
    limits: Limits
    hardware: Hardware
    scratch: Sheet

    def corners(self, fixed: Mapping[str, Any]) -> Iterator[_Corner]:
        """Yield each corner once. Which keys are read may depend on the values of the keys read before."""
        hardware = self.hardware.trying(fixed)
        limits = tuple(self.limits(hardware, self.scratch))
        yield _Corner({**fixed, **hardware.unstated}, limits)
        for key, first in hardware.unstated.items():
            if key not in fixed:
                for other in hardware.usual(key)[1:]:
                    yield from self.corners({**fixed, key: other})
                fixed = {**fixed, key: first}

    def holds(self, values: Mapping[str, Any]) -> bool:
        return all(corner.holds for corner in self.corners(values))

    def deciding_values(self, corners: Sequence[_Corner]) -> tuple[str, list[str]]:
        """A sentence on the values that would decide the check, and the keys that it names."""
        worst, *_, best = ranked = sorted([*corners, corners[0]], key=lambda corner: corner.standing)
        if not worst.holds and (found := self._deciding_keys(worst, worst.values)):
            return f"It passes with {', or with '.join(found.values())}.", list(found)
        found = self._deciding_keys(best, best.values)
        for key, corner in _pivots(ranked).items():
            found |= {} if key in found else self._deciding_keys(corner, [key])
        if found:
            return f"It needs {'; '.join(found.values())}. Each of these bounds depends on the other keys.", list(found)
        keys = [key for key in best.values if best.values[key] != worst.values.get(key)] or list(best.values)
        at = ", ".join(f"{key} = {with_unit(key, best.values[key])}" for key in keys)
        return f"It comes closest to passing with {at}, where its factor is {best.standing[1]:.3g}.", keys

    def _deciding_keys(self, corner: _Corner, keys: Iterable[str]) -> dict[str, str]:
        """The keys that can each change this corner's outcome alone, with the values for which the check passes."""
        found = {}
        for key in keys:
            own, usual = corner.values[key], self.hardware.usual(key)
            good = [one for one in usual if (corner.holds if one == own else self.holds({**corner.values, key: one}))]
            if len(good) in (0, len(usual)):
                continue
            if isinstance(own, float):
                found[key] = self._bound(corner, key, good[0], next(one for one in usual if one not in good))
            else:
                found[key] = f"{key} = {' or '.join(with_unit(key, one) for one in good)}"
        return found

    def _bound(self, corner: _Corner, key: str, good: float, bad: float) -> str:
        bound = "at most" if good < bad else "at least"
        for _ in range(HALVINGS):
            middle = (good + bad) / 2
            good, bad = (middle, bad) if self.holds({**corner.values, key: middle}) else (good, middle)
        return f"{key} {bound} {with_unit(key, good)}"


def _pivots(ranked: Sequence[_Corner]) -> dict[str, _Corner]:
    """For each key, the best corner that passes while its neighbour along that key does not."""

    def sides(corner: _Corner) -> Iterator[tuple[str, frozenset[Any]]]:
        return ((key, frozenset(corner.values.items() - {(key, own)})) for key, own in corner.values.items())

    broken = {side for corner in ranked if not corner.holds for side in sides(corner)}
    return {side[0]: corner for corner in ranked if corner.holds for side in sides(corner) if side in broken}


def least_size(excess: Callable[[float], float], above: float) -> float:
    """The size at which `excess` is zero. `excess` must be positive just above `above`, and fall with the size."""
    from scipy.optimize import brentq

    return brentq(excess, above * (1 + 1e-14) + 1e-16, 1e6, xtol=1e-12, maxiter=500)
