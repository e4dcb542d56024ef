"""Stress-ratio resizing: steps on one coarse mesh, then on two meshes, then an ordinary assessment of the result.

Each radius is given its thickness times the square root of its utilisation, as if the blade were a beam. Near an edge
the stress can respond much more strongly, or hardly at all, so the later steps are more cautious.
"""

import time
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from bladefea._types import Array, Progress
from bladefea.assessment.basis import Basis
from bladefea.assessment.checks.cad_fit import stress_spread
from bladefea.assessment.checks.verdict import BLADE_CHECKS
from bladefea.assessment.conditions import CONDITION
from bladefea.assessment.job import Job, prepare
from bladefea.assessment.pipeline import analyse, judge
from bladefea.design.demand import Demand, limit_demands, rule_edge_demands, stress_demands
from bladefea.design.limits import Limits
from bladefea.design.redrawing import Redrawing
from bladefea.design.thickness import Family, thickness_of
from bladefea.fe.adaptive.refine import Analysis
from bladefea.fe.adaptive.solve import Solution
from bladefea.results.result import Result


class Caution(NamedTuple):
    thinning: float  # the share of it that is taken
    extra: float  # a factor on the thickness where the margin is missed


NONE, DAMPED = Caution(1, 1), Caution(0.5, 1)  # used on one mesh, before and after the volume starts to oscillate
COARSE_STEPS = 6
# The steps on two meshes. The later ones only thicken, since another failed trial costs more than a little metal.
FINE_STEPS = (DAMPED, Caution(0.5, 1.01), *[Caution(0, 1.02)] * 6)
SETTLED = 0.005  # the change of volume at which the search ends
AIM = 0.01  # added to the margin, since each new mesh changes the peak a little
SLACK = 1.002  # on the least thicknesses
THINNEST_STEP = 0.6  # the least factor on the thickness in one step


@dataclass(frozen=True, eq=False)
class Trial:
    thickness: Array
    job: Job
    analysis: Analysis
    result: Result


def assessed(job: Job, start: Analysis | None = None) -> Trial:
    started = time.perf_counter()
    analysis = analyse(job, start)
    return Trial(thickness_of(job.basis.blade), job, analysis, judge(job, analysis, started))


class Search:
    """`solves` counts the meshes that it has solved. `checks` are those that the thickness can change."""

    def __init__(self, basis: Basis, family: Family, drawing: Redrawing, limits: Limits, progress: Progress) -> None:
        self._basis, self._family, self._limits, self._progress = basis, family, limits, progress
        self._drawing, self.solves = drawing, 0
        self.checks = tuple(name for name in BLADE_CHECKS if name not in drawing.fixed)
        self.checks += tuple(CONDITION + row.name for row in basis.case.conditions or () if row.allowable_stress)

    def run(self, given: Trial) -> Trial:
        """Return a trial that is strong enough, or else the last one. Either has had an ordinary assessment."""
        thickness, up = self._roughly(self._next(given, NONE)), False
        for step, caution in enumerate(FINE_STEPS):
            trial = self._tried(thickness, up)
            lightest = not caution.thinning or self._settled(trial.thickness, self._next(trial, caution))
            if self.obstacles(trial) or (lightest and not self._short(trial)) or step == len(FINE_STEPS) - 1:
                trial = self._finished(trial)
                if self.met(trial) or self.obstacles(trial) or (trial.analysis.reason and not self._short(trial)):
                    break
            # What is still lacking may be less than the table's last digit, and must not be rounded away.
            thickness = self._next(trial, caution)
            up = any(demand.factor.max() > 1 for demand in self._limit_demands(trial.job, trial.thickness)) and step > 0
        return trial

    def met(self, trial: Trial) -> bool:
        """Whether the blade itself has its margin and keeps to the limits. The parts behind it may still fail."""
        result = trial.result
        checks = [c for name, c in result.checks.items() if name in self.checks and c.status not in _NOT_DECIDING]
        held = {
            key
            for one in result.findings
            if one.kind == "doubt" and not one.code.startswith("check.")
            for key in one.keys
        }  # no thickness settles these
        return (
            (result.mesh.converged or not self._basis.refine)
            and all(
                (check.status == "pass" or held.intersection(check.needs))
                and check.margin is not None
                and check.margin >= self._limits.margin
                for check in checks
            )
            and all(demand.factor.max() <= 1 for demand in self._limit_demands(trial.job, trial.thickness))
        )

    def obstacles(self, trial: Trial) -> dict[str, float]:
        """Each check or limit that needs more thickness where the blade is already at its greatest, with its r/R."""
        family, found = self._family, {}
        for demand in self._demands(trial.job, trial.analysis.solution, trial.thickness, self._limits.margin):
            room = family.thickest(demand.r, self._limits.max_thickness) / self._at(demand.r, trial.thickness)
            short = np.where(room < SLACK, demand.factor, 0)
            if short.max() > 1:
                found[demand.name] = float(demand.r[short.argmax()])
        return found

    def reached(self, trial: Trial) -> tuple[str, ...]:
        """The least thicknesses that the blade is within 1 % of."""
        return tuple(d.name for d in self._limit_demands(trial.job, trial.thickness) if d.factor.max() > 0.99)

    def _roughly(self, thickness: Array) -> Array:
        caution, growth = NONE, 0.0
        for _ in range(COARSE_STEPS):
            self._progress(f"trying {self._family.volume(thickness):.1%} of the given volume on one mesh")
            job = prepare(self._drawing.case(thickness))
            thickness = thickness_of(job.basis.blade)
            solution = analyse(replace(job, settings=replace(job.settings, refine=False))).solution
            self.solves += 1
            before, thickness = thickness, self._resized(job, solution, thickness, self._limits.margin, caution)
            if self._settled(before, thickness):
                break
            last, growth = growth, self._family.volume(thickness - before)
            caution = DAMPED if last < 0 < growth else caution
        return thickness

    def _tried(self, thickness: Array, up: bool) -> Trial:
        """Two meshes show how much thickness is lacking. More are costly, and would only narrow the error bar."""
        self._progress(f"assessing {self._family.volume(thickness):.1%} of the given volume")
        job = prepare(self._drawing.case(thickness, up))
        trial = assessed(replace(job, settings=replace(job.settings, most_meshes=2)))
        self.solves += len(trial.analysis.steps)
        return replace(trial, job=job)

    def _finished(self, tried: Trial) -> Trial:
        trial = assessed(tried.job, tried.analysis)
        self.solves += len(trial.analysis.steps) - len(tried.analysis.steps)
        return trial

    def _margin(self, trial: Trial) -> float:
        """A margin within the error bar, or within a CAD file's uncertainty, would be inconclusive."""
        spread = max(stress_spread(self._basis.case, trial.job.basis.blade, c) for c in trial.result.checks.values())
        bar = 1 + min(trial.result.mesh.error or 0, self._basis.tolerance)
        return max(self._limits.margin, bar * (1 + spread) - 1)

    def _short(self, trial: Trial) -> bool:
        demands = self._demands(trial.job, trial.analysis.solution, trial.thickness, self._margin(trial))
        return any(demand.factor.max() > 1 for demand in demands)

    def _next(self, trial: Trial, caution: Caution) -> Array:
        return self._resized(trial.job, trial.analysis.solution, trial.thickness, self._margin(trial), caution)

    def _resized(self, job: Job, solution: Solution, thickness: Array, margin: float, caution: Caution) -> Array:
        family = self._family
        demands = self._demands(job, solution, thickness, margin + AIM, SLACK)
        r = np.concatenate([family.radii, *(demand.r for demand in demands)])
        factor = np.concatenate([np.full(len(family.radii), THINNEST_STEP), *(demand.factor for demand in demands)])
        missed = factor**2 > 1 + AIM / (1 + margin)
        factor = np.select([factor < 1, missed], [factor**caution.thinning, factor * caution.extra], factor)
        least = np.maximum(factor * self._at(r, thickness), self._at(r, self._drawing.least))
        return family.lightest(r, least, self._limits.max_thickness)

    def _demands(self, job: Job, solution: Solution, thickness: Array, margin: float, slack: float = 1) -> list[Demand]:
        return [
            *stress_demands(job, solution, margin),
            *(demand for demand in rule_edge_demands(job, margin) if demand.name in self.checks),
            *(replace(demand, factor=slack * demand.factor) for demand in self._limit_demands(job, thickness)),
        ]

    def _limit_demands(self, job: Job, thickness: Array) -> list[Demand]:
        tip = self._family.tip
        return limit_demands(job, self._limits, self._family.radii[tip], thickness[tip])

    def _at(self, r: Array, thickness: Array) -> Array:
        return np.interp(r, self._family.radii, thickness)

    def _settled(self, before: Array, after: Array) -> bool:
        return self._family.volume(np.abs(after - before)) < SETTLED * self._family.volume(before)


_NOT_DECIDING = ("waived", "advice", "not checked")
