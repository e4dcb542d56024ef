"""The keys that name geometry files or hold sections, and the reading of those files into the case."""

import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any

from bladefea._types import Progress
from bladefea.blade.forms import FORMS
from bladefea.blade.sections import FIGURES, Section, Sections
from bladefea.cad.files import cad_format
from bladefea.cad.findings import Hints, findings_from
from bladefea.errors import InputError
from bladefea.inputs.cad_file import CadSource, cad_source, read_cad
from bladefea.inputs.geometry.checks import checked_sections
from bladefea.inputs.geometry.formed import built_in_form
from bladefea.inputs.geometry.reading import read_sections
from bladefea.inputs.geometry.source import Source, SourcedSections
from bladefea.inputs.keys import Key, file_path, shown
from bladefea.inputs.problems import gathered, refuse

_ORDINATES = ("stations", "back", "face")
_REQUIRED = [f.name for f in fields(Section) if f.name not in FIGURES]


@dataclass(frozen=True)
class FormKey(Key):
    @property
    def allowed(self) -> str:
        return f"{', '.join(FORMS)}, or a file"

    def read(self, value: object) -> Any:
        return super().read(os.fspath(value) if isinstance(value, os.PathLike) else value)


@dataclass(frozen=True)
class SectionsKey(FormKey):
    @property
    def allowed(self) -> str:
        return "a file: a CSV or xlsx table, IST, PFF, OpenProp, STEP, IGES, STL or OBJ"

    @property
    def schema(self) -> dict[str, Any]:
        number = {"type": "number"}
        row = {f.name: {"type": "array", "items": number} if f.name in _ORDINATES else number for f in fields(Section)}
        rows = {"type": "object", "properties": row, "required": _REQUIRED, "additionalProperties": False}
        inline = {"rows": {"type": "array", "items": rows}, "source": {"type": "object"}}
        table = {"type": "object", "properties": inline, "required": ["rows"], "additionalProperties": False}
        return {"oneOf": [super().schema, table]}

    def read(self, value: object) -> Any:
        if isinstance(value, Mapping):
            value = _sections_from_dict(value)
        return checked_sections(value) if isinstance(value, Sections) else super().read(value)


def sections_to_dict(sections: Sections) -> dict[str, Any]:
    def table(record: Any) -> dict[str, Any]:
        return {k: _listed(v) for k, v in asdict(record).items() if v is not None and k not in ("path", "files")}

    source = {"source": table(sections.source)} if isinstance(sections, SourcedSections) else {}
    return {"rows": [table(row) for row in sections.rows], **source}


def _listed(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _listed(item) for name, item in value.items()}
    return [_listed(item) for item in value] if isinstance(value, tuple) else value


def _sections_from_dict(table: Mapping[str, Any]) -> Sections:
    try:
        rows = tuple(Section(**row) for row in table["rows"])
        if set(table) == {"rows"}:
            return Sections(rows)
        source: dict[str, Any] = {k: tuple(v) if isinstance(v, list) else v for k, v in table["source"].items()}
        cad = source.pop("cad", None)
        origin = CadSource(cad=findings_from(cad), **source) if cad else Source(**source)
        return SourcedSections(**{**table, "rows": rows, "source": origin})
    except (TypeError, KeyError, AttributeError):
        raise ValueError(f"is not rows of {', '.join(_REQUIRED)}") from None


def load_geometry(values: dict[str, Any], given: set[str], folder: Path, progress: Progress | None) -> list[Path]:
    """Replace the names of the geometry files in `values` by the sections that they hold. Returns those files."""
    sections, form = values.pop("geometry.sections", None), values.pop("geometry.form", None)
    if sections is None or (form is None and "geometry.form" in given):
        return []
    hints = Hints(**{key.name: values.get(f"geometry.{key.name}") for key in fields(Hints)})
    if isinstance(sections, Sections):
        values["geometry.sections"] = sections = _with_hints(sections, hints, values)
        if form:
            raise InputError(
                f"geometry.form = {form!r} has no use, since these sections have their offsets already;"
                " allowed: a form together with the file of a radial table"
            )
        return []
    files = {"sections": file_path(folder, sections)}
    if form and not built_in_form(form):
        files["form"] = file_path(folder, form)
    allowed = {"sections": "a path from the case file's folder", "form": f"{', '.join(FORMS)}, or a file"}
    refuse(
        [
            f"geometry.{key} = {shown(name)}: there is no file {files[key]}; allowed: {allowed[key]}"
            for key, name in (("sections", sections), ("form", form))
            if key in files and not os.path.isfile(files[key])
        ]
    )
    cad = None if form else _from_cad(files["sections"], hints, values, progress)
    diameter, ignored = values.get("propeller.diameter"), values.get("geometry.ignore_columns", ())
    read = cad or read_sections(files["sections"], files.get("form", form), diameter, ignored)
    assert isinstance(read, SourcedSections)
    values["geometry.sections"] = replace(read, source=replace(read.source, file=files["sections"].name))
    return list(files.values())


def _from_cad(path: Path, hints: Hints, values: Mapping[str, Any], progress: Progress | None = None) -> Sections | None:
    """The sections of a CAD file; None if the file is not one."""
    problems: list[str] = []
    with gathered(problems, path):
        kind = cad_format(path)
        diameter, units = values.get("propeller.diameter"), values.get("geometry.units")
        sections = read_cad(path, kind, hints, diameter, units, progress) if kind else None
    refuse(problems)
    return sections


def _with_hints(sections: Sections, hints: Hints, values: Mapping[str, Any]) -> Sections:
    """Cut a CAD file again if a key has changed since its sections were cut."""
    source = cad_source(sections)
    changed = [k for k, v in vars(hints).items() if source and v is not None and v != getattr(source.cad.hints, k)]
    if not source or not changed:
        return sections
    if source.path and (again := _from_cad(Path(source.path), hints, values)):
        return again
    raise InputError(
        f"geometry.{changed[0]} differs from the value with which the sections were cut, and {source.cad.name} is not"
        " available; allowed: geometry.sections naming the CAD file again"
    )
