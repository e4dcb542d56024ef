"""Converts the case to and from TOML and plain dictionaries."""

import json
import os
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from bladefea._types import Progress
from bladefea.blade.sections import Sections
from bladefea.errors import InputError
from bladefea.inputs.case import Case
from bladefea.inputs.conditions import Mapped, pressures_to_plain
from bladefea.inputs.geometry_keys import sections_to_dict
from bladefea.inputs.keys import file_path, plain, shown
from bladefea.inputs.pressure_file import Cloud
from bladefea.inputs.problems import tolerated
from bladefea.inputs.text import as_path, ascii_forms, decode, read_bytes
from bladefea.inputs.validation import checked_fields, stated

GivenCase = Case | str | os.PathLike[str] | Mapping[str, Any]

_WINDOWS_PATH = re.compile(
    r'^([ \t]*+(?:sections|form|pressures|masses|springs)[ \t]*=[ \t]*)"([^"\n\\]*\\[^"\n]*+)"',
    re.IGNORECASE | re.MULTILINE,
)
_BARE_VALUE = re.compile(r"""(\s*[\w.-]+\s*=)([^"'\[{#]+)(#.*)?""")
# tomllib's time and memory grow with the square of a key's parts. No key of a case has more than four.
_LONG_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){20}""")
_LONG_WORD = re.compile(r"(?<!\w)\w{1000}")  # as a number, it would be too long even to quote
_MOST = {"characters": 1_000_000, "lines": 50_000, "keys and tables": 10_000}  # ample for sections that are inline


def as_case(given: GivenCase, progress: Progress | None = None) -> Case:
    """Turn a Case, a path or a dict of tables into a Case."""
    check_progress(progress)
    if isinstance(given, Case):
        return given
    if isinstance(given, str | os.PathLike):
        return load_case(given, progress=progress)
    if isinstance(given, Mapping):
        return case_from_dict(given, progress)
    raise InputError(f"{shown(given)} is not a case; allowed: a Case, the path of a case file, or a dict of its tables")


def check_progress(progress: object) -> None:
    if progress is not None and not callable(progress):
        raise InputError(f"progress = {shown(progress)} is not a function; allowed: a function, or None")


def load_case(path: str | os.PathLike[str], *, progress: Progress | None = None) -> Case:
    """Read a case file and the geometry files that it names. InputError lists every error in them.

    `progress` is called with a line of text at each stage of reading a CAD file.
    """
    check_progress(progress)
    file = as_path(path, "the case file")
    try:
        text, code_page = decode(read_bytes(file))
        tables = _parse(text, file.parent)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    found = checked_fields(Case, tables, file.parent, str(file), progress)
    found["_files"] |= {os.path.realpath(file)}
    warnings = []
    if code_page and not found["name"].isascii():
        warnings.append(
            f"The case file is not UTF-8, and was read as {code_page}. Check that the case's name is shown correctly."
        )
    return Case(**found, _warnings=tuple(warnings))


def _parse(text: str, folder: Path) -> dict[str, Any]:
    _check_size(ascii_forms(text))
    text = _WINDOWS_PATH.sub(partial(_forward_slashes, folder), text)
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            return tomllib.loads("\n".join(map(_mended, text.split("\n"))))
    except (ValueError, RecursionError) as error:
        at = re.search(r"at line (\d+)", str(error))
        line = f": {shown(text.split(chr(10))[int(at[1]) - 1].strip())}" if at else ""
        raise InputError(
            f"is not valid TOML: {error}{line}; allowed: [table], key = value, and comments after #"
        ) from None


def _check_size(text: str) -> None:
    counts = (
        len(text),
        text.count("\n"),
        len(re.findall(r"(?<!=)=(?!=)|^[ \t]*+\[++[ \t]*+[^\d\s.+-]", text, re.MULTILINE)),
    )
    for count, (things, most) in zip(counts, _MOST.items(), strict=True):
        if count > most:
            raise InputError(f"has {count:,} {things}; allowed: up to {most:,}")
    for pattern, fault in (
        (_LONG_KEY, "a key of over 20 dotted parts; allowed: a key such as hub.bolts.count"),
        (_LONG_WORD, "a word or number of 1,000 characters or more; allowed: a shorter one"),
    ):
        if found := pattern.search(text):
            raise InputError(f"line {text.count(chr(10), 0, found.start()) + 1} has {fault}")


def _forward_slashes(folder: Path, match: re.Match[str]) -> str:
    r"""In "blades\table.csv", TOML would take \t for a tab. \u and four digits stay an escape if that names a file."""
    if re.search(r"\\u[0-9a-fA-F]{4}", match[2]):
        with suppress(ValueError):
            if os.path.isfile(file_path(folder, tomllib.loads(f'name = "{match[2]}"')["name"])):
                return match[0]
    return re.sub(r"\\\\?", "/", match[0])


def _mended(line: str) -> str:
    """If TOML refuses a line, put its bare value (4,5 or False or PC5) in quotes, so that its key can check it."""
    try:
        tomllib.loads(line)
    except tomllib.TOMLDecodeError:
        line = ascii_forms(line)
        if (bare := _BARE_VALUE.fullmatch(line)) and bare[2].strip():
            return f"{bare[1]} {_toml(bare[2].strip())}"
    return line


def case_to_dict(case: Case) -> dict[str, Any]:
    """What the case states, under the case file's names and with the sections inline. It is strict JSON."""
    return _plain_data({name: table for name, table in stated(case).items() if table})


def _plain_data(value: Any) -> Any:
    if isinstance(value, Sections):
        return sections_to_dict(value)
    if isinstance(value, Cloud | Mapped):
        return _plain_data(pressures_to_plain(value))
    if isinstance(value, dict):
        return {name: _plain_data(item) for name, item in value.items()}
    return [_plain_data(item) for item in value] if isinstance(value, tuple | list) else value


def case_from_dict(tables: Mapping[str, Any], progress: Progress | None = None) -> Case:
    """The case that nested tables describe. Paths in them are relative to the working folder."""
    if not isinstance(tables, Mapping):
        raise InputError(f"{shown(tables)} is not a case; allowed: a dictionary of the case file's tables")
    return Case(**checked_fields(Case, tables, Path(), progress=progress))


def stored_case(tables: Mapping[str, Any]) -> Case:
    """The case in a result's input. If it has hardware that cannot exist, it still opens but cannot pass."""
    with tolerated() as problems:
        case = case_from_dict(tables)
        return replace(case, _impossible=tuple(dict.fromkeys(problems))) if problems else case


def with_values(case: Case, values: Mapping[str, Any]) -> Case:
    """The case with some keys changed, as in {"propeller.rpm": 160}. None takes a key back to its default."""
    tables = stated(case)
    for dotted, value in values.items():
        *path, name = dotted.split(".")
        table = tables
        for part in path:
            own = _own_name(table, part)
            if not isinstance(inner := table.get(own, {}), dict):
                raise InputError(f"{dotted} is not a known key; allowed: table.key, as in propeller.rpm")
            table[own] = dict(inner)  # a copy, since it may be the caller's
            table = table[own]
        table[_own_name(table, name)] = value
    found = checked_fields(Case, tables, Path())
    found["_files"] |= case._files
    return Case(**found, _warnings=case._warnings)


def _own_name(table: Mapping[str, Any], name: str) -> str:
    return next((known for known in table if plain(known) == plain(name)), name)


def case_toml(case: Case, sections_file_name: str, form: str | None = None) -> str:
    """The case as a case file, whose sections, if it has any, are to be saved under the given name."""
    tables = stated(case)
    if "sections" in tables["geometry"]:
        tables["geometry"]["sections"] = sections_file_name
    if form:
        tables["geometry"]["form"] = form
    return "\n".join(_toml_lines({name: table for name, table in tables.items() if table}, "")) + "\n"


def _toml_lines(table: Mapping[str, Any], prefix: str) -> list[str]:
    keys, inner = [], []
    for name, value in table.items():
        if isinstance(value, dict):
            inner += ["", f"[{prefix}{name}]", *_toml_lines(value, f"{prefix}{name}.")]
        elif isinstance(value, list) and value:
            for row in value:
                inner += ["", f"[[{prefix}{name}]]", *_toml_lines(row, f"{prefix}{name}.")]
        else:
            keys.append(f"{name} = {_toml(value)}")
    return keys + inner


def _toml(value: object) -> str:
    """A value in TOML. JSON's strings, numbers, booleans and arrays are valid TOML, except one control character."""
    value = pressures_to_plain(value) if isinstance(value, Cloud | Mapped) else value
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name} = {_toml(item)}" for name, item in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
