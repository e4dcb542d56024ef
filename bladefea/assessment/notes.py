"""Helpers that label a sheet's steps and record its assumptions."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

from bladefea.rules.working import Sheet

T = TypeVar("T")


@contextmanager
def labelled(sheet: Sheet, label: str) -> Iterator[None]:
    """Put `label` before the title of each step that is recorded in the block."""
    start = len(sheet.steps)
    yield
    sheet.steps[start:] = [replace(step, title=f"{label}. {step.title}") for step in sheet.steps[start:]]


def assumed(sheet: Sheet, key: str, stated: T | None, default: T, remark: str = "") -> T:
    """A key's stated value; or else its default, which is listed once among the assumptions."""
    if stated is not None:
        return stated
    value = f"{default:.4g}" if isinstance(default, float) else json.dumps(default)
    sheet.assume("default", f"{key} is not stated and is taken as {value}{remark}.", key)
    return default
