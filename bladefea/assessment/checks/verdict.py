"""Makes checks from values and their limits."""

from dataclasses import replace

from bladefea.results.records import Check, Status

# a thicker blade can make these pass
BLADE_CHECKS = "static", "fatigue", "root", "leading_edge", "trailing_edge", "tip", "tip_edge"


def stress_check(title: str, clause: str, stress: float, factor: float, required: float, error: float | None) -> Check:
    """The check of a stress with a relative `error`, whose safety `factor` must reach `required`."""
    check = _check(title, clause, factor, required, error)
    return replace(check, value=stress, limit=stress * factor / required, unit="MPa", meshed=True)


def size_check(title: str, clause: str, actual: float, least: float, unit: str = "m") -> Check:
    """The check of a size that must be at least `least`."""
    return replace(_check(title, clause, actual / least, 1.0, None), value=actual, limit=least, unit=unit)


def _check(title: str, clause: str, factor: float, required: float, error: float | None) -> Check:
    bar = required * (error or 0.0)
    passed = True if factor >= required + bar else False if factor < required - bar else None
    status: Status = "inconclusive" if passed is None else "pass" if passed else "fail"
    return Check(
        title=title, clause=clause, status=status, passed=passed, safety_factor=factor, required=required, error=error
    )


def waive(check: Check) -> Check:
    return replace(check, status="waived", waived=True)


def put_in_doubt(check: Check, doubt: str, *needs: str) -> Check:
    """Make a check inconclusive because an input is missing. `doubt` asks for it, and `needs` are its keys."""
    return replace(check, status="inconclusive", passed=None, doubt=doubt, needs=needs)


def severity(check: Check) -> tuple[int, float]:
    """Orders checks from the least to the most harmful for the verdict."""
    rank = {"pass": 1, "inconclusive": 2, "fail": 3}.get(check.status, 0)
    return rank, (check.required or 0) / (check.safety_factor or 1)
