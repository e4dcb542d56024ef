"""Refine the mesh until the peaks that matter no longer depend on it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from bladefea._types import Progress
from bladefea.errors import InputError
from bladefea.fe.adaptive.enrich import Enriched
from bladefea.fe.adaptive.estimate import Estimate, Peak, Quantity, Watch, estimate
from bladefea.fe.adaptive.mark import mark
from bladefea.fe.adaptive.plans import first_plan, for_refinement, layout_of, refine
from bladefea.fe.adaptive.solve import Model, Solution, solve
from bladefea.fe.mesh.mesher import Plan, build
from bladefea.fe.mesh.plane import blade_size
from bladefea.fe.stress.elasticity import Elasticity

__all__ = ["Analysis", "Quantity", "Settings", "Step", "converge"]

ACROSS, ACROSS_ALONE = 10, 13  # elements across the blade's size in the first mesh, and in a mesh that is not refined
# The error bar is an estimate and not a bound. So near a limit, the mesh is refined until the margin is this many
# error bars, or the error is this share of the tolerance. The last share applies where the error bar spans the limit.
CLEARANCE, CLOSE_CALL, CLOSEST_CALL = 2, 0.5, 0.25


@dataclass(frozen=True)
class Settings:
    size: float | None = None  # m, of the first mesh; chosen from the blade if None
    layers: int | None = None  # fewest elements through the thickness; 3 if None
    refine: bool = True
    tolerance: float = 0.01
    max_dofs: int = 500_000
    most_meshes: int = 12
    negligible: float = 0.0  # an error in utilisation that is small enough, however low the stress
    tolerance_name: str = "mesh.tolerance"  # in messages

    def allowed(self, found: Estimate) -> float:
        return max(self.tolerance, self.negligible / found.peak.utilisation, found.allowance)


class Step(NamedTuple):
    """One mesh of the refinement, with its results."""

    plan: Plan
    solution: Solution
    enriched: Enriched | None
    peaks: Mapping[str, Peak]

    @property
    def dofs(self) -> int:
        return self.solution.mesh.dofs

    @property
    def layers(self) -> tuple[int, int]:
        return self.solution.mesh.layers


@dataclass(frozen=True, eq=False)
class Analysis:
    steps: tuple[Step, ...]  # coarse to fine; the last holds the final errors
    converged: bool  # every quantity is within the tolerance
    # Each peak that is not, with the reason, the worst first. With no refinement, only a cusp is a reason.
    unconverged: Mapping[str, str]
    size: float  # m, of the first mesh's elements

    @property
    def solution(self) -> Solution:
        return self.steps[-1].solution

    @property
    def reason(self) -> str | None:
        """Why the analysis has not converged."""
        return next(iter(self.unconverged.values()), None)


def converge(
    model: Model, watch: Watch, settings: Settings, start: Analysis | None = None, progress: Progress | None = None
) -> Analysis:
    """`start` is an analysis of the same model and settings, whose meshes are evaluated again before any is added."""
    size = settings.size or blade_size(model.blade) / (ACROSS if settings.refine else ACROSS_ALONE)
    layout, plan = layout_of(model), first_plan(model, size, settings.layers)
    plan = for_refinement(model.blade, plan) if settings.refine and not settings.size else plan
    known, steps, limit = list(start.steps if start else ()), list[Step](), f"after {settings.most_meshes} meshes"
    while len(steps) < settings.most_meshes:
        elasticity = None  # the last mesh's factor is most of the memory
        if known:
            plan, solution, enriched, _ = known.pop(0)
        else:
            mesh = build(model.blade, layout, plan)
            if mesh.dofs > settings.max_dofs:
                limit = _too_large(mesh.dofs, settings, first=not steps)
                break
            if progress:
                progress(f"mesh {len(steps) + 1}: {mesh.dofs:,} unknowns")
            elasticity = Elasticity(mesh, model.material)
            solution, enriched = solve(model, mesh, settings.refine, elasticity), None
        estimates, enriched = estimate(solution, watch, settings.refine, enriched)
        steps.append(Step(plan, solution, enriched, {name: found.peak for name, found in estimates.items()}))
        goals = _goals(estimates, settings, first=len(steps) == 1)
        if known:
            continue
        if not (goals and settings.refine) or (len(steps) > 1 and _cusps(estimates, solution)):
            break
        # The first mesh's submodel is too coarse to rule a node out, so its marks come from the recovery error.
        guide = estimates if len(steps) > 1 else estimate(solution, watch, bars=False)[0]
        plan = refine(model.blade, plan, solution.mesh, mark(solution, guide, goals, elasticity))
    unconverged = _cusps(estimates, steps[-1].solution)
    if settings.refine and len(steps) == 1:
        unconverged = (
            dict.fromkeys(estimates, f"One mesh is not enough for a reliable error estimate, {limit}.") | unconverged
        )
    for name, reason in _shortfalls(estimates, settings, limit) if settings.refine else ():
        unconverged.setdefault(name, reason)
    return Analysis(tuple(steps), settings.refine and not unconverged, unconverged, size)


def _goals(estimates: Mapping[str, Estimate], settings: Settings, first: bool) -> dict[str, float]:
    """The target error of each quantity that has not reached it. The `first` mesh's estimate alone is not trusted."""
    goals = {}
    for name, found in estimates.items():
        goal, margin = settings.allowed(found), abs(1 / found.peak.utilisation - 1)
        if name in _in_question(estimates):
            near = min(max(margin / CLEARANCE, CLOSE_CALL * goal), max(margin, CLOSEST_CALL * goal))
            goal = max(min(goal, near), found.allowance)
        if first or found.excess.max() > goal:
            goals[name] = goal
    return goals


def _in_question(estimates: Mapping[str, Estimate]) -> dict[str, tuple[float, float]]:
    """The utilisation and the error of each peak that may decide the verdict.

    There are none once a peak has certainly failed.
    """
    peaks = {name: found.peak for name, found in estimates.items() if found.quantity.decisive}
    bars = {name: (peak.utilisation, peak.error) for name, peak in peaks.items() if peak.error is not None}
    return {} if any(used * (1 - CLEARANCE * error) > 1 for used, error in bars.values()) else bars


def _too_large(dofs: int, settings: Settings, first: bool) -> str:
    if first:
        raise InputError(
            f"the first mesh has {dofs:,} unknowns; allowed: mesh.max_dofs = {settings.max_dofs:,}."
            " Raise that or mesh.size, or lower mesh.layers"
        )
    return f"and the next mesh has {dofs:,} unknowns, more than mesh.max_dofs = {settings.max_dofs:,}"


def _cusps(estimates: Mapping[str, Estimate], solution: Solution) -> dict[str, str]:
    """The peaks that have no bound, since one of their loads presses on a cusp where they are judged."""
    reasons = {}
    for name, found in estimates.items():
        for load in found.quantity.loads:
            cusp = solution.responses[load].cusp
            if len(nodes := cusp[found.quantity.weight[cusp] > 0]):
                place = solution.mesh.place(nodes[len(nodes) // 2])
                edge = place.side if place.side.endswith("edge") else "tip"
                reasons[name] = (
                    f"The {edge} near r/R {place.r:.3f} ends in a cusp, with neither thickness nor a wedge angle, so"
                    f" its stress under load {load} has no bound. Give the edge its real thickness."
                )
    return reasons


def _shortfalls(estimates: Mapping[str, Estimate], settings: Settings, limit: str) -> Iterator[tuple[str, str]]:
    """The peaks whose error is over the tolerance, the worst first; and those that a knife edge leaves undecided."""
    for name, found in sorted(estimates.items(), key=lambda one: -(one[1].peak.error or 0) / settings.allowed(one[1])):
        if (found.peak.error or 0) > (tolerance := settings.allowed(found)):
            how = f"is known only to {found.peak.error:.1%}, not to {settings.tolerance_name} = {tolerance:.2%}"
            yield name, f"{_which(name)} ({found.peak.place}) {how}, {limit}."
    bars = _in_question(estimates)
    if not any(used * (1 - error) > 1 for used, error in bars.values()):
        for name, (used, _) in bars.items():
            if (found := estimates[name]).end and used * (1 + found.allowance) > 1:
                how = f"is known only to {found.allowance:.1%} where a loaded knife edge ends ({found.end})"
                yield name, f"{_which(name)} {how}, and may be over its limit. Give the edge its real thickness."


def _which(name: str) -> str:
    return f"The peak stress of {'load case ' * name.isdigit()}{name}"
