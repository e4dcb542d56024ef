"""The pyramid of strength: the load at which each part fails, divided by the load at which the blade fails."""

from collections.abc import Iterator, Sequence

from bladefea.assessment.verdict.demands import Demand
from bladefea.findings import Finding, warning
from bladefea.results.equipment import Link
from bladefea.results.records import FailureLoad, Loads
from bladefea.rules.hardware import PART_KINDS

BLADE_FAILURE, PEAK_TORQUE = "blade failure", "peak torque"
COLLAPSE = 1.3  # about the plastic collapse load over the formula's F_ex


def pyramid(demands: Sequence[Demand]) -> tuple[Link, ...]:
    """The parts from the blade inward, followed by the parts that are sized by the peak torque."""
    links = [_link(demand, demand.part.capitalize(), BLADE_FAILURE) for demand in _behind_the_blade(demands)]
    links += [
        _link(one, one.check.title.rpartition(": ")[0] or one.name, PEAK_TORQUE)
        for one in demands
        if one.check and one.load == "peak torque" and _ratio(one)
    ]
    return (Link(check="blade", title="Blade", load=BLADE_FAILURE, ratio=1.0, advice=False), *links) if links else ()


def _ratio(demand: Demand) -> float:
    return (demand.check and demand.check.load_factor) or 0.0


def _link(demand: Demand, title: str, load: str) -> Link:
    advice = demand.check is not None and demand.check.status == "advice"
    return Link(check=demand.name, title=title, load=load, ratio=_ratio(demand), advice=advice)


def _behind_the_blade(demands: Sequence[Demand]) -> list[Demand]:
    """The weakest demand of each part that the blade failure loads."""
    loaded = [demand for demand in demands if demand.load in ("failure force", "failure torque") and _ratio(demand)]
    return [min(own, key=_ratio) for part in PART_KINDS if (own := [one for one in loaded if one.part == part])]


def before_collapse(demands: Sequence[Demand], loads: Loads, failure: FailureLoad) -> Iterator[Finding]:
    """Warn of the parts that would yield before the blade reaches its plastic collapse load."""
    if failure.collapse_force and failure.force >= failure.collapse_force:
        return
    growth = failure.collapse_force / loads.F_ex if failure.collapse_force else COLLAPSE
    sized = {"failure force": failure.force / loads.F_ex, "failure torque": failure.spindle_torque / loads.Q_sex}
    close = ", ".join(one.name for one in _behind_the_blade(demands) if 1 <= _ratio(one) < growth / sized[one.load])
    if not close:
        return
    if failure.collapse_force:
        text = (
            f"The plastic collapse load is {growth:.2f} times the formula's F_ex, and {close} would yield at a lower"
            ' load. To size the parts by the collapse load, state failure.method = "greatest".'
        )
    else:
        text = (
            f"A blade's plastic collapse load is about {COLLAPSE} times the formula's F_ex, and {close} would yield at"
            " a lower load. To size the parts by the collapse load, run assess --plastic with failure.method ="
            ' "greatest".'
        )
    yield warning("pyramid.collapse", text, "failure.method")
