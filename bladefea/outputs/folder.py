"""Writes a result as a folder of files, and reads it back."""

import json
import math
import os
import re
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from bladefea.errors import InputError
from bladefea.outputs.excitation import write_excitation
from bladefea.outputs.figures import save_drawn
from bladefea.outputs.lock import reserved
from bladefea.outputs.plastic_files import write_plastic_files
from bladefea.outputs.staging import staged
from bladefea.outputs.vtk import read_vtu, write_vtu
from bladefea.results.plain import arguments
from bladefea.results.result import SCHEMA_VERSION, Fields, Result

RESULT, FIELDS, EXCITATION, REPORT, DECK = "result.json", "blade.vtu", "excitation.csv", "report.html", "blade.inp"
CAST_FIELDS, CAST_DECK = "casting.vtu", "casting.inp"


def result_folder(folder: Path, report: bool, inp: bool, inputs: Collection[str]) -> AbstractContextManager[None]:
    return reserved(folder, RESULT, [RESULT, FIELDS, EXCITATION, *[REPORT] * report, *[DECK] * inp], inputs)


def write_result(result: Result, folder: Path, report: bool, inp: bool, inputs: Collection[str]) -> tuple[Path, ...]:
    with staged(folder, RESULT, inputs=inputs) as work:
        (work / RESULT).write_text(json.dumps(result.to_dict(), indent=1, allow_nan=False) + "\n", encoding="ascii")
        write_vtu(result.fields, work / FIELDS, result.name)
        if result._cast_fields:
            write_vtu(result._cast_fields, work / CAST_FIELDS, result.name)
        if result.excitation:
            write_excitation(result.excitation, work / EXCITATION)
        if result.collapse:
            write_plastic_files(work.folder, result.name, result.collapse, inp)
        if inp:
            _write_deck(result, work / DECK)
        if report:
            save_drawn(lambda file: _write_report(result, file, work.notices), work, REPORT)
        return tuple(folder / path.name for path in sorted(work.folder.iterdir()))


def _write_report(result: Result, file: BinaryIO, notices: list[str]) -> None:
    from bladefea.outputs.report import write_report

    write_report(result, file, notices)


def _write_deck(result: Result, path: Path) -> None:
    from bladefea.outputs.deck import write_cast_deck, write_deck

    if result._solution is None:
        raise InputError("a stored result cannot give a deck; assess result.case again")
    forces = {name: case.force for name, case in result.load_cases.items()}
    title, density = f"bladefea {result.version}: {result.name}", result.input["material"]["density"]
    write_deck(path, title, result._solution, forces, result.conditions.items(), density)
    if result._cast_solution:
        write_cast_deck(path.with_name(CAST_DECK), title, result._cast_solution, forces)


def _record_file(path: str | os.PathLike[str]) -> Path:
    return Path(path) / RESULT if Path(path).is_dir() else Path(path)


def read_record(path: str | os.PathLike[str]) -> Result:
    """A stored result without its fields, from its folder or its result.json."""
    file = _record_file(path)
    try:
        data = json.loads(file.read_bytes())
        if isinstance(data, dict) and data.get("schema_version", SCHEMA_VERSION) != SCHEMA_VERSION:
            raise ValueError(f"its schema_version is {data['schema_version']!r:.60}; allowed: {SCHEMA_VERSION}")
        result = Result(**arguments(Result, data))
        if lost := {"static", "fatigue", "root"} - result.checks.keys():
            raise ValueError(f"it lacks the check {min(lost)!r}")
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(f"{file} cannot be read as a result: {error}") from None
    return result


def read_result(path: str | os.PathLike[str]) -> Result:
    """A stored result, with the fields of blade.vtu and casting.vtu if those files are beside it."""
    file, result = _record_file(path), read_record(path)
    kept = re.search(r"\.kept-\d+$", file.stem)  # a result that was moved aside, together with its fields

    def beside(name: str, belongs: Callable[[Fields, Result], bool]) -> Fields | None:
        vtu = file.with_name(name).with_stem(Path(name).stem + (kept[0] if kept else ""))
        fields = read_vtu(vtu) if vtu.exists() else None
        if fields and not belongs(fields, result):
            raise InputError(f"{vtu} is from another run than {file}")
        return fields

    cast_fields = beside(CAST_FIELDS, _belongs_to_casting) if result.casting else None
    return replace(result, _fields=beside(FIELDS, _belongs), _cast_fields=cast_fields)


def _belongs_to_casting(fields: Fields, result: Result) -> bool:
    assert result.casting
    return len(fields.points) == result.casting.mesh.nodes and all(
        math.isclose(
            (fields.data.get(f"case{name}_von_mises", 0) * fields.data["judged"]).max(),
            peak.max_von_mises,
            rel_tol=1e-5,
        )
        for name, peak in result.casting.load_cases.items()
    )


def _belongs(fields: Fields, result: Result) -> bool:
    static, utilisation = result.checks["static"], fields.data.get("static_utilisation")
    if utilisation is None or len(utilisation) != result.mesh.nodes:
        return False
    return math.isclose(utilisation.max() * (static.safety_factor or 0), static.required or 0, rel_tol=1e-5)
