"""Shared code for the parts that are sized by the blade failure load."""

from dataclasses import replace

from bladefea.assessment.hardware import Hardware
from bladefea.assessment.limits import Limit, Limits, judge
from bladefea.assessment.notes import assumed
from bladefea.assessment.verdict.demands import BladeFailure, Demand, Given, Load, checked
from bladefea.rules import parts, strength
from bladefea.rules.working import Sheet


def failure_loads(given: Given, hardware: Hardware) -> BladeFailure:
    """The blade failure loads, scaled to the blade's greatest strength where the rule set requires that."""
    failure = given.failure
    proof, tensile = hardware("material.greatest_yield_strength"), hardware("material.greatest_tensile_strength")
    growth = strength.greatest_failure_strength(proof, tensile) / given.basis.failure_strength if proof else 1
    return replace(failure, force=growth * failure.force, torque=growth * failure.torque)


def at_failure(
    topic: str,
    part: str,
    name: str,
    title: str,
    limits: Limits,
    load: Load,
    given: Given,
    sheet: Sheet,
    power: float = 1,
) -> Demand:
    """The demand on a part under `load`. The part's safety factor varies at most as this `power` of the load."""
    failure = given.failure
    symbol, method = ("F_ex", failure.method) if load == "failure force" else ("Q_sex", failure.torque_method)
    error = power * failure.hinge_error if method == "hinge" and failure.hinge_error is not None else None

    def with_error(hardware: Hardware, sheet: Sheet) -> list[Limit]:
        return [replace(limit, error=error) for limit in limits(hardware, sheet)]

    assumed(sheet, "failure.method", given.basis.case.failure.method, "formula")
    check = judge(name, title, with_error, Hardware(given.basis.case, sheet.rules), sheet)
    note = f"{check.note} Sized with {symbol} by the {method}.".strip()
    return checked(topic, part, name, replace(check, meshed=method == "hinge", note=note), load)


def diameter(clause: str, actual: float, least: float, reserve: float, sheet: Sheet) -> Limit:
    return Limit("diameter", sheet.rules.cite(clause), actual, least, "m", least=True, reserve=reserve)


def tightening_factor(word: str, table: str, sheet: Sheet) -> float:
    """The tightening factor α. The method "other" also gives a warning."""
    if word == "other":
        sheet.warn(
            "bolts.tightening",
            f'{table}.tightening = "other" uses the most cautious factor, 1.6. For bolts that are stretched by'
            ' additional means, such as a hydraulic jack, state "stretched", which has the factor 1.1.',
            f"{table}.tightening",
        )
    return parts.TIGHTENING[word]
