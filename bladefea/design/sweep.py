"""Assesses many designs into one table."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal

from loky import cpu_count

from bladefea._version import __version__
from bladefea.assessment.basis import CaseOrPath
from bladefea.design.batch import NoVerdict, assess_batch
from bladefea.design.cluster import Cluster
from bladefea.design.grid import Design, Vary, designs_of
from bladefea.design.journal import add_to_journal, key_of, read_journal
from bladefea.design.outcome import Outcome
from bladefea.design.processes import Processes
from bladefea.errors import InputError
from bladefea.inputs.case import Case
from bladefea.inputs.case_file import check_progress
from bladefea.inputs.resolve import resolve
from bladefea.results.plain import to_plain
from bladefea.results.records import Verdict

BATCH = 40  # the most designs that share a solve, and so the most that a worker can lose when the sweep stops

Count = Callable[[int, int], None]


@dataclass(frozen=True, kw_only=True)
class Row:
    """One design: its outcome, or else its error."""

    case: str  # the case file's path, or the name of a case that was built in code
    values: Mapping[str, Any]  # of the varied keys
    status: Verdict | Literal["bad input", "error"]
    error: str | None
    outcome: Outcome | None


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """A row per design, in the order given."""

    version: str = __version__
    rows: tuple[Row, ...]
    reused: int  # how many outcomes came from an earlier run
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """What sweep.json holds."""
        return to_plain(self)


def sweep(
    cases: CaseOrPath | Iterable[CaseOrPath],
    vary: Vary | None,
    folder: Path | None,
    workers: int | None,
    scheduler: str | None,
    progress: Count | None,
    before: Callable[[set[str]], None],
) -> Sweep:
    """The implementation of `bladefea.sweep`. The journal is kept in `folder`. `before` first gets the input files."""
    _check_workers(workers, scheduler)
    check_progress(progress)
    designs = designs_of(cases, {} if vary is None else vary)
    run = _Run(designs, folder, progress or (lambda done, total: None))
    before(run.files.union(*{design.files for design in designs}))
    reused = sum(isinstance(answer, Outcome) for answer in run.answers.values())
    if run.waiting:
        with closing(
            Cluster(scheduler) if scheduler else Processes(min(workers or cpu_count(), len(run.waiting)))
        ) as pool:
            run.finish(pool)
    rows = tuple(_row(design, run.answers[design]) for design in designs)
    return Sweep(rows=rows, reused=reused, warnings=_warnings(designs[0].values))


def _check_workers(workers: int | None, scheduler: str | None) -> None:
    if workers is not None and (type(workers) is not int or workers < 1):
        raise InputError(f"workers = {workers!r} is out of range; allowed: a whole number, 1 or more")
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
        raise InputError(f"scheduler = {scheduler!r} is not an address; allowed: an address such as tcp://host:8786")
    if workers and scheduler:
        raise InputError("both workers and scheduler are given; allowed: one, since a cluster has its own workers")


def _warnings(values: Mapping[str, Any]) -> tuple[str, ...]:
    if "material.grade" in values and not {"material.yield_strength", "material.tensile_strength"} <= set(values):
        return (
            "material.grade is varied, but its yield and tensile strengths are not both varied with it. They stay as"
            " the case states them.",
        )
    return ()


def _row(design: Design, answer: Outcome | NoVerdict) -> Row:
    values = design.plain_values()
    if isinstance(answer, NoVerdict):
        return Row(case=design.source, values=values, status=answer.status, error=answer.message, outcome=None)
    return Row(case=design.source, values=values, status=answer.verdict, error=None, outcome=answer)


class _Run:
    """Sorts the designs into those that have an answer, and batches of those that share a blade."""

    def __init__(self, designs: list[Design], folder: Path | None, progress: Count) -> None:
        self.answers: dict[Design, Outcome | NoVerdict] = {}
        self.files: set[str] = set()  # that the cases were read from
        self._folder, self._progress, self._total = folder, progress, len(designs)
        earlier = read_journal(folder) if folder else {}
        groups: dict[tuple[object, ...], list[Design]] = {}
        for design in designs:
            try:
                self.files |= (case := design.case())._files
                resolved = resolve(case)
                if (key := key_of(resolved)) in earlier:
                    self.answers[design] = earlier[key]
                else:
                    elastic = resolved.youngs_modulus, resolved.poisson_ratio
                    groups.setdefault((resolved.geometry_digest, *elastic, resolved.case.mesh), []).append(design)
            except Exception as error:
                self.answers[design] = NoVerdict.of(error)
        self.waiting = deque(group[i : i + BATCH] for group in groups.values() for i in range(0, len(group), BATCH))
        self._suspects: list[Design] = []  # each was a task by itself when its worker died
        progress(len(self.answers), self._total)

    def finish(self, pool: Processes | Cluster) -> None:
        """Run all the batches. A design is blamed for a worker's death only if no other design was running.

        Dask fails every task that a dead worker held, even one that had not begun, and any worker may be killed for the
        memory that another takes.
        """
        self._work_off(pool, last_try=False)
        self.waiting += ([design] for design in self._suspects)
        self._work_off(pool, last_try=True)

    def _work_off(self, pool: Processes | Cluster, last_try: bool) -> None:
        running: dict[Future[Any], dict[Design, str]] = {}
        while self.waiting or running:
            capacity = pool.capacity()  # on a last try too, since this is where a lost scheduler shows
            while self.waiting and len(running) < (1 if last_try else capacity):
                keys, cases = self._build(self.waiting.popleft())
                running[pool.submit(partial(assess_batch, cases, __version__))] = keys
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                self._collect(future, running.pop(future), last_try)
            self._progress(len(self.answers), self._total)

    def _build(self, batch: list[Design]) -> tuple[dict[Design, str], list[Case]]:
        """Build a batch's cases and keys. Each key comes from the case that is sent, since a file may have changed."""
        keys, cases = {}, []
        for design in batch:
            try:
                case = design.case()
                keys[design] = key_of(resolve(case))
                cases.append(case)
            except Exception as error:
                self.answers[design] = NoVerdict.of(error)
        return keys, cases

    def _collect(self, future: Future[Any], keys: dict[Design, str], last_try: bool) -> None:
        """Collect a task's outcomes.

        If its worker died, each design is retried alone, so only the faulty one is lost.
        """
        try:
            answers = dict(zip(keys, future.result(), strict=True))
        except Exception as error:
            if last_try:
                self.answers |= dict.fromkeys(keys, NoVerdict.of(error))
            elif len(keys) == 1:
                self._suspects += keys
            else:
                self.waiting += ([design] for design in keys)
            return
        self.answers |= answers
        if self._folder:
            add_to_journal(self._folder, {keys[d]: found for d, found in answers.items() if isinstance(found, Outcome)})
