"""The design tools that write files."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from bladefea._types import Progress
from bladefea.assessment.basis import CaseOrPath
from bladefea.design.grid import Vary
from bladefea.design.journal import JOURNAL
from bladefea.design.size import Sized
from bladefea.design.size import size as find_size
from bladefea.design.sweep import Count, Sweep
from bladefea.design.sweep import sweep as run_sweep
from bladefea.inputs.case_file import as_case
from bladefea.inputs.text import as_path
from bladefea.outputs.lock import reserved
from bladefea.outputs.sweep_files import RECORD, prepare_sweep_folder, write_sweep
from bladefea.results.plain import NOT_STORED, recast


@dataclass(frozen=True, kw_only=True)
class Sizing(Sized):
    """A blade before and after sizing. If none passes, `after` is the nearest that was tried, and `case` is None."""

    _inputs: frozenset[str] = field(default=frozenset(), compare=False, repr=False, metadata=NOT_STORED)

    def write(self, folder: str | os.PathLike[str]) -> tuple[Path, ...]:
        """Write the sized case and its sections, all or none, without replacing a user's file. Returns the paths."""
        from bladefea.outputs.size_files import write_sizing

        return write_sizing(self, as_path(folder, "the folder"), self._inputs)


def size(
    case: CaseOrPath,
    *,
    margin: float | None = None,
    min_edge: float | None = None,
    min_tip: float | None = None,
    max_thickness: float | None = None,
    progress: Progress | None = None,
) -> Sizing:
    """Find the lightest smooth thickness that passes and never increases outward. Nothing is printed or written.

    `margin` is the least margin of every check on the blade, as a fraction. The others are thicknesses in m. Each that
    is left out is listed in the result as an assumption.
    """
    case = as_case(case, progress)
    found = find_size(
        case, margin=margin, min_edge=min_edge, min_tip=min_tip, max_thickness=max_thickness, progress=progress
    )
    return replace(recast(found, Sizing), _inputs=case._files)


def sweep(
    cases: CaseOrPath | Iterable[CaseOrPath],
    vary: Vary | None = None,
    *,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Count | None = None,
) -> Sweep:
    """Assess each case with each combination of the values in `vary`, as in {"propeller.rpm": [140, 160]}.

    With `out`, the table and the plot are written there, and a sweep that was stopped resumes from there. The work
    is done by `workers` local processes, one for each core by default, or by the Dask cluster whose `scheduler` has
    that address. `progress` is called with the number of designs done and their total. Nothing is printed.
    """
    if out is None:
        return run_sweep(cases, vary, None, workers, scheduler, progress, lambda files: None)
    folder, inputs = as_path(out, "out"), set[str]()

    def prepare(files: set[str]) -> None:
        inputs.update(files)
        prepare_sweep_folder(folder, inputs)

    with reserved(folder, RECORD, [JOURNAL]):
        result = run_sweep(cases, vary, folder, workers, scheduler, progress, prepare)
        write_sweep(result, folder, inputs)
    return result
