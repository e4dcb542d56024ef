"""The task of a worker: assess some cases that share a blade. It reads and writes no file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from bladefea._version import __version__
from bladefea.assessment.job import Job, prepare
from bladefea.design.outcome import Outcome
from bladefea.design.sharing import SharedSolves
from bladefea.errors import AnalysisError, InputError
from bladefea.inputs.case import Case


@dataclass(frozen=True)
class NoVerdict:
    """Why a design has no verdict."""

    status: Literal["bad input", "error"]
    message: str

    @staticmethod
    def of(error: Exception) -> "NoVerdict":
        if isinstance(error, InputError):
            return NoVerdict("bad input", str(error))
        return NoVerdict(
            "error", str(error) if isinstance(error, AnalysisError) else f"{type(error).__name__}: {error}"
        )


def assess_batch(cases: Sequence[Case], version: str) -> list[Outcome | NoVerdict]:
    """Assess the cases. `version` is that of the calling program, which a cluster's worker may not have."""
    if version != __version__:
        return [NoVerdict("error", f"the worker runs bladefea {__version__}, not {version}")] * len(cases)
    jobs = [_prepared(case) for case in cases]
    shared = SharedSolves([job for job in jobs if isinstance(job, Job)])
    return [_assessed(shared, job) if isinstance(job, Job) else job for job in jobs]


def _prepared(case: Case) -> Job | NoVerdict:
    try:
        return prepare(case)
    except Exception as error:
        return NoVerdict.of(error)


def _assessed(shared: SharedSolves, job: Job) -> Outcome | NoVerdict:
    try:
        return shared.outcome(job)
    except Exception as error:
        return NoVerdict.of(error)
