"""A sized blade as a case file, its sections, a record and a picture."""

import json
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from bladefea.blade.sections import Sections
from bladefea.design.size import Sized
from bladefea.errors import AnalysisError, InputError
from bladefea.inputs.case import Case
from bladefea.inputs.case_file import case_toml, load_case
from bladefea.inputs.geometry.source import SourcedSections
from bladefea.inputs.resolve import resolve
from bladefea.outputs.figures import save_figure
from bladefea.outputs.geometry_files import write_offsets
from bladefea.outputs.lock import reserved
from bladefea.outputs.ownership import digest
from bladefea.outputs.staging import Stage, staged

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CASE, SECTIONS, FORM, RECORD, PICTURE = NAMES = "case.toml", "sections.csv", "form.csv", "size.json", "size.png"


@contextmanager
def sizing_folder(folder: Path, given: Case, inputs: Collection[str]) -> Iterator[None]:
    with reserved(folder, CASE, NAMES, inputs):
        _check_earlier(folder, given)
        yield


def _check_earlier(folder: Path, given: Case) -> None:
    """Only what an earlier sizing wrote may be replaced, and only if it is unchanged and is not the input now."""
    taken = [name for name in (CASE, SECTIONS, FORM) if os.path.lexists(folder / name)]
    if not taken:
        return
    with suppress(OSError, ValueError, KeyError, TypeError):
        untouched = json.loads((folder / RECORD).read_bytes())["files"] == _digests(folder)
        if untouched and _rows(load_case(folder / CASE)) != _rows(given):
            return
    names = " and ".join(str(folder / name) for name in taken)
    raise InputError(f"{names} would be overwritten, so nothing was written; choose another folder")


def _digests(folder: Path) -> dict[str, str | None]:
    return {name: digest(folder / name) for name in (CASE, SECTIONS, FORM) if (folder / name).exists()}


def _rows(case: Case) -> object:
    return getattr(case.geometry.sections, "rows", None)


def write_sizing(sizing: Sized, folder: Path, inputs: Collection[str]) -> tuple[Path, ...]:
    if sizing.case is None:
        raise InputError(f"there is no sized blade to write. {' '.join(sizing.reasons)}")
    blade = resolve(sizing.case).blade
    with sizing_folder(folder, sizing._given, inputs), staged(folder, CASE, inputs=inputs) as work:
        form = _write_sections(sizing.case, work)
        (work / CASE).write_text(case_toml(sizing.case, SECTIONS, form), encoding="utf-8")
        if resolve(load_case(work / CASE)).blade != blade:
            raise AnalysisError("the sized blade does not read back as it was assessed")
        record = sizing.to_dict() | {"files": _digests(work.folder)}
        (work / RECORD).write_text(json.dumps(record, indent=1, allow_nan=False) + "\n", encoding="ascii")
        save_figure(lambda: _picture(sizing), work, PICTURE)
        return tuple(folder / name for name in NAMES if (work / name).exists())


def _write_sections(case: Case, work: Stage) -> str | None:
    """Write the sections in the layout of the user's table, if they came from one. Returns their form."""
    sections = case.geometry.sections
    assert isinstance(sections, Sections)
    if not (files := isinstance(sections, SourcedSections) and sections.source.files):
        write_offsets(sections, work / SECTIONS)
        return None
    (work / SECTIONS).write_bytes(files.table)
    if not isinstance(files.form, bytes):
        return files.form
    (work / FORM).write_bytes(files.form)
    return FORM


def _picture(sizing: Sized) -> "Figure":
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    for word, outcome, thickness, colour in (
        ("before", sizing.before, sizing.thickness_before, "0.5"),
        ("after", sizing.after, sizing.thickness_after, "#2166ac"),
    ):
        label = f"{word}: {outcome.mass:,.0f} kg, F_ex {outcome.F_ex:,.0f} kN, margin {outcome.margin:+.1%}"
        axes.plot(sizing.radii, thickness, "o-", color=colour, markersize=3, label=label)
    axes.set(xlabel="r/R", ylabel="greatest thickness (m)", ylim=(0, None))
    axes.set_title(" ".join(sizing.name.split())[:80], parse_math=False)
    axes.grid(alpha=0.3)
    axes.legend(loc="lower left")
    return figure
