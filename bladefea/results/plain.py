"""Converts frozen records to and from the plain values of JSON, by their type annotations."""

from collections.abc import Mapping
from dataclasses import Field, fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

NOT_STORED = {"key": None}  # the metadata of a field that JSON does not hold
ADDED = {"added": True}  # and of one that earlier releases did not store; it must have a default

R = TypeVar("R")
_LARGEST = 1e200
_hints = cache(get_type_hints)


def recast(record: Any, kind: type[R]) -> R:
    """A copy of the record as a subclass that adds methods."""
    return kind(**{field.name: getattr(record, field.name) for field in fields(record)})


def stored_fields(record: Any) -> dict[str, Field[Any]]:
    """The fields of a record by their keys in JSON."""
    return {key: field for field in fields(record) if (key := field.metadata.get("key", field.name))}


def to_plain(value: Any) -> Any:
    if is_dataclass(value):
        return {key: to_plain(getattr(value, field.name)) for key, field in stored_fields(value).items()}
    if isinstance(value, Mapping):
        return {key: to_plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [to_plain(item) for item in value]
    return value


def arguments(record: type, data: Any, place: str = "") -> dict[str, Any]:
    """The arguments that build `record` from its plain form. ValueError names a missing or wrong key."""
    hints, found = _hints(record), {}
    if not isinstance(data, dict):
        raise ValueError(f"{place.rstrip('.') or 'it'} = {data!r:.60} is not a table")
    for key, field in stored_fields(record).items():
        if key in data:
            found[field.name] = _from_plain(hints[field.name], data[key], place + key)
        elif not field.metadata.get("added"):
            raise ValueError(f"it lacks the key {place + key!r}")
    return found


def _from_plain(kind: Any, value: Any, key: str) -> Any:
    origin, inner = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        return None if value is None else _from_plain(next(one for one in inner if one is not NoneType), value, key)
    if isinstance(kind, type) and is_dataclass(kind):
        return kind(**arguments(kind, value, f"{key}."))
    if origin is Mapping and isinstance(value, dict):
        return {name: _from_plain(inner[1], item, f"{key}.{name}") for name, item in value.items()}
    if origin is tuple and isinstance(value, list):
        return tuple(_from_plain(inner[0], item, f"{key}.{place}") for place, item in enumerate(value, start=1))
    if kind in (float, int) and type(value) in (kind, int):
        if abs(value) < _LARGEST:  # which neither infinity nor NaN is
            return value
    elif kind is Any or (origin is Literal and value in inner) or type(value) is kind:
        return value
    allowed = ", ".join(map(str, inner)) if origin is Literal else getattr(kind, "__name__", kind)
    raise ValueError(f"{key} = {value!r:.60} is not valid; allowed: {allowed}")
