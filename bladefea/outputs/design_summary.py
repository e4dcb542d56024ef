"""The results of `classes`, `size` and `sweep` as text for a terminal."""

from collections import Counter

import numpy as np

from bladefea.design.classes import Classes
from bladefea.design.outcome import Outcome
from bladefea.design.size import Sized
from bladefea.design.sweep import Sweep
from bladefea.outputs.sweep_files import labels
from bladefea.outputs.terminal import one_line, paragraphs, table, wrapped
from bladefea.rules.classes import POLAR

MOST_RADII = 14
_MARGINS = ("Static", "Fatigue", "Root", "Governs", "Margin")
_KEY = "Margin = safety factor / required safety factor - 1."


def classes_summary(found: Classes) -> str:
    rows = [
        (name, _status(outcome.verdict), f"{outcome.F_b:.0f}", f"{outcome.F_f:.0f}", *_margins(outcome))
        for name, outcome in found.outcomes.items()
    ]
    sets: dict[str, list[str]] = {}
    for name, outcome in found.outcomes.items():
        sets.setdefault(outcome.rules, []).append(name)
    own, other = ("polar", "Baltic") if found.ice_class in POLAR else ("Baltic", "polar")
    stated = found.outcomes[found.ice_class]
    return paragraphs(
        one_line(found.name),
        table(("Class", "Result", "F_b kN", "F_f kN", *_MARGINS), rows, "<<>>>>><>"),
        wrapped(dict.fromkeys(text for outcome in found.outcomes.values() for text in _failed_metals(outcome))),
        wrapped([_KEY, *(f"{names[0]} to {names[-1]} are judged by {rules}." for rules, names in sets.items())]),
        wrapped(
            [
                f"Highest {own} class met: {found.highest or 'none'}",
                f"Highest {other} class met: {found.highest_other or 'none'}",
                f"The case's own class, {found.ice_class}: {stated.verdict.upper()} {stated.scope}",
            ]
        ),
    )


def size_summary(sizing: Sized) -> str:
    shown = np.abs(np.subtract.outer(np.linspace(sizing.radii[0], 1, MOST_RADII), sizing.radii)).argmin(axis=1)
    thickness = [
        (f"{sizing.radii[i]:.3f}", f"{sizing.thickness_before[i]:.4f}", f"{sizing.thickness_after[i]:.4f}")
        for i in np.unique(shown)
    ]
    after = "After" if sizing.passed else "Nearest"
    rows = [
        (word, _status(outcome.verdict), f"{outcome.mass:.1f}", f"{outcome.F_ex:.0f}", *_margins(outcome))
        for word, outcome in (("Before", sizing.before), (after, sizing.after))
    ]
    mass, force = sizing.after.mass / sizing.before.mass - 1, sizing.after.F_ex / sizing.before.F_ex - 1
    notes = [
        _KEY,
        f"The mass of a blade changes by {mass:+.1%}, and F_ex, which sizes the bolts and the shaft, by {force:+.1%}.",
        *(f"The blade is at the limit {name}; a lower limit may make it lighter." for name in sizing.limits_reached),
        f"{sizing.solves} meshes were solved.",
    ]
    return paragraphs(
        f"{one_line(sizing.name)}\n{sizing.before.ice_class} under {sizing.before.rules}",
        wrapped(_open_water(sizing.open_water_factor)),
        table(("r/R", "Thickness before m", f"{after} m"), thickness, "<>>"),
        table(("", "Result", "Mass kg", "F_ex kN", *_MARGINS), rows, "<<>>>>><>"),
        wrapped(notes),
        wrapped(["Assumptions:", *(f"- {text}" for text in sizing.assumptions)]) if sizing.assumptions else "",
        wrapped([f"Verdict: {sizing.verdict.upper()} {sizing.after.scope}", *sizing.reasons]),
    )


def _open_water(factor: float | None) -> list[str]:
    if factor is None:
        return []
    return [
        f"Open-water strength was not judged. The new thickness {'raises' if factor > 1 else 'changes'} the peak stress"
        f" in open water by a factor of {factor:.2f}. To judge it, state a condition with an allowable_stress."
    ]


def sweep_summary(sweep: Sweep) -> str:
    rows = [
        (str(number), label, _status(row.status), *(_margins(row.outcome) if row.outcome else [""] * len(_MARGINS)))
        for number, (label, row) in enumerate(zip(labels(sweep), sweep.rows, strict=True), start=1)
    ]
    errors = [f"Design {n}: {one_line(row.error)}" for n, row in enumerate(sweep.rows, start=1) if row.error]
    errors += [
        f"Design {n}: {text}"
        for n, row in enumerate(sweep.rows, start=1)
        if row.outcome
        for text in _failed_metals(row.outcome)
    ]
    counts = ", ".join(f"{count} {status}" for status, count in Counter(row.status for row in sweep.rows).items())
    return paragraphs(
        table(("", "Design", "Result", *_MARGINS), rows, "><<>>><>"),
        wrapped(errors),
        wrapped([_KEY, f"{len(rows)} designs, {sweep.reused} of them from an earlier run: {counts}."]),
    )


def _failed_metals(outcome: Outcome) -> tuple[str, ...]:
    """The reasons for a failure that the governing margin does not show."""
    return outcome.reasons if outcome.verdict == "fail" and outcome.margin >= 0 else ()


def _status(status: str) -> str:
    return status if status == "pass" else status.upper()


def _margins(outcome: Outcome) -> tuple[str, ...]:
    def cell(name: str) -> str:
        if name not in outcome.margins:
            return "-"
        return "waived, " * (name in outcome.waived) + f"{outcome.margins[name]:+.1%}"

    return cell("static"), cell("fatigue"), cell("root"), outcome.governing, f"{outcome.margin:+.1%}"
