"""One analysis for many jobs. Stress is linear in the load, so class, speed and strength need no new solve."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from bladefea._types import Progress
from bladefea.assessment.casting.analysis import Cast, analyse_casting
from bladefea.assessment.job import Job
from bladefea.assessment.pipeline import analyse, judge
from bladefea.design.outcome import Outcome, outcome_of
from bladefea.errors import AnalysisError, InputError
from bladefea.fe.adaptive.refine import Analysis, Settings
from bladefea.fe.adaptive.solve import Model
from bladefea.results.result import Result


class SharedSolves:
    """Judges several jobs. Each reuses the meshes of the jobs before it, and refines them if necessary."""

    def __init__(self, jobs: Sequence[Job], progress: Progress | None = None) -> None:
        self._jobs, self._progress = jobs, progress
        self._analyses: dict[tuple[Model, Settings], Analysis] = {}
        self._cast: Cast | None = None

    def outcome(self, job: Job) -> Outcome:
        """Judge a job. Shared meshes count against the limits on refinement, so an undecided job is run again alone."""
        wide = replace(job, model=self._widest_model(job))
        key = wide.model, wide.settings
        if key in self._analyses or wide.model != job.model:
            with suppress(AnalysisError, InputError):
                self._analyses[key] = analyse(wide, self._analyses.get(key), self._progress)
                shared = self._judged(job, self._analyses[key])
                if not (self._analyses[key].reason or any(one.code == "check.too_close" for one in shared.findings)):
                    return outcome_of(shared)
        alone = analyse(job, progress=self._progress)
        self._analyses.setdefault((job.model, job.settings), alone)
        return outcome_of(self._judged(job, alone))

    def _judged(self, job: Job, analysis: Analysis) -> Result:
        self._cast = analyse_casting(job, self._cast, self._progress)
        return judge(job, analysis, time.perf_counter(), analyse_other=self._of_other, cast=self._cast)

    def _of_other(self, job: Job) -> Analysis:
        """Analyse a related blade, which the jobs also share: before its repair, or with mistyped cells corrected."""
        key = job.model, job.settings
        self._analyses[key] = analyse(job, self._analyses.get(key))
        return self._analyses[key]

    def _widest_model(self, job: Job) -> Model:
        """The model that has this job's loads and the most others: a Baltic class may lack a polar class's case 5.

        Further patches change the mesh, so they are added only where the mesh's error is estimated.
        """
        if not job.settings.refine:
            return job.model
        fitting = (
            other.model
            for other in self._jobs
            if set(other.model.loads) >= set(job.model.loads)
            and replace(other.model, loads=job.model.loads) == job.model
        )
        return max(fitting, key=lambda model: len(model.loads), default=job.model)
