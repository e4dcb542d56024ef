"""Silencing a library's warnings without leaving the caller's filters changed."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

_LOCK = threading.RLock()


@contextmanager
def silenced(message: str = "") -> Iterator[None]:
    """Ignore the warnings that start with `message`. Threads take turns, so as not to restore each other's filters."""
    with _LOCK, warnings.catch_warnings():
        warnings.filterwarnings("ignore", message)
        yield
