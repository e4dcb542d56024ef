"""A module per command, each with `add_parser(subparsers)`, which sets `run`: from the arguments to the exit status.

Every module is imported for `--help`, so each imports what does the work inside `run`.
"""

import argparse
import errno
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO, TypeAlias

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

EXIT_STATUS = {"pass": 0, "fail": 1, "inconclusive": 3}


def say(text: str) -> None:
    """Print a result to standard output. A closed pipe, as after `head`, does not change the exit status."""
    _print(text, sys.stdout)


def tell(message: str) -> None:
    """Print progress or a remark to standard error. The run continues if nobody reads it."""
    with suppress(OSError):
        _print(message, sys.stderr)


def _print(text: str, stream: TextIO) -> None:
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # the second is a closed pipe on Windows
            raise
        with open(os.devnull, "wb") as nowhere:  # else Python's last flush would fail too, and exit 120
            os.dup2(nowhere.fileno(), stream.fileno())


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(f"warning: {warning}")
