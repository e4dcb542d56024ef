"""The case's JSON Schema and its key reference, both from the records.

`python -m bladefea.inputs.reference` writes them into a checkout.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bladefea.inputs.case import Case
from bladefea.inputs.keys import Key, Rows
from bladefea.inputs.validation import entries, tables_of

REFERENCE_HEADING = "## Every key\n"


def case_schema() -> dict[str, Any]:
    """The case's JSON Schema. It has the standard spellings and each key's range, but not the checks between keys."""
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "bladefea case"}
    return head | _table_schema(Case) | {"description": "A case file, or the input that result.json records."}


def _table_schema(record: type) -> dict[str, Any]:
    found = entries(record)
    return {
        "description": record.__doc__,
        "type": "object",
        "properties": {name: _schema(entry.kind) for name, entry in found.items()},
        "required": [name for name, entry in found.items() if entry.required],
        "additionalProperties": False,
    }


def _schema(kind: Key | type) -> dict[str, Any]:
    if not isinstance(kind, Key):
        return _table_schema(kind)
    if isinstance(kind, Rows):
        rows = {**kind.schema, "items": _table_schema(kind.record)}
        from_file = type(kind).load is not Rows.load
        return {"description": kind.doc} | ({"oneOf": [rows, Key("").schema]} if from_file else rows)
    unit = getattr(kind, "unit", "")
    schema = {"description": f"{kind.doc} ({unit})" if unit else kind.doc, **kind.schema}
    return schema | {"type": [schema["type"], "null"]} if kind.may_stay_open else schema


def key_reference() -> str:
    """The key reference in Markdown, with a table of keys for each table of the case."""
    seen: dict[str, str] = {}
    parts = [REFERENCE_HEADING, "Keys in bold are required in their table.\n", *_keys("", Case, seen)]
    for name, entry, record in tables_of(Case):
        heading = f"`[[{name}]]`" if isinstance(entry.kind, Rows) else f"`[{name}]`"
        parts += [f"### {heading}{'' if entry.required else ', optional'}\n", f"{record.__doc__}\n"]
        parts += _keys(heading, record, seen)
    return "\n".join(parts)


def _keys(table: str, record: type, seen: dict[str, str]) -> Iterator[str]:
    """The rows of one table. A row that an earlier table has is only named; `seen` records each row's table."""
    rows, shared = "", defaultdict[str, list[str]](list)
    for name, entry in entries(record).items():
        if isinstance(entry.kind, Key):
            key = f"**`{name}`**" if entry.required else f"`{name}`"
            row = f"| {key} | {entry.kind.doc} | {entry.kind.allowed} | {'' if entry.required else entry.absent} |\n"
            if seen.setdefault(row, table) == table:
                rows += row
            else:
                shared[seen[row]].append(key)
    if rows:
        yield f"| Key | Meaning | Allowed | If left out |\n|---|---|---|---|\n{rows}"
    if shared:
        named = "; ".join(f"{', '.join(keys)} as in {other}" for other, keys in shared.items())
        yield f"It {'also ' * bool(rows)}takes {named}.\n"


if __name__ == "__main__":
    package = Path(__file__).parents[1]
    schema = json.dumps(case_schema(), indent=2, ensure_ascii=False) + "\n"
    (package / "schemas" / "case.schema.json").write_text(schema, encoding="utf-8")
    page = package.parent / "docs" / "case-file.md"
    page.write_text(page.read_text(encoding="utf-8").split(REFERENCE_HEADING)[0] + key_reference(), encoding="utf-8")
