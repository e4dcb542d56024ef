"""Threads for the analysis. They are borrowed from the BLAS, so whatever limits its threads limits these."""

import mmap
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from typing import TypeVar

import scipy.linalg  # noqa: F401  only a BLAS that is loaded can be limited
from threadpoolctl import ThreadpoolController

from bladefea.native import process

T = TypeVar("T")
U = TypeVar("U")
MOST = 4  # the last fronts of a factorisation come one after another, so more would only take memory
_ROOM = 2**27  # bytes of address space for a thread and its BLAS buffers
_POOLS, _LIMITING = ThreadpoolController().select(user_api="blas"), threading.Lock()
_BORROWED = ContextVar("borrowed threads", default=False)


@contextmanager
def borrowed() -> Iterator[int]:
    """During the block the BLAS keeps to one thread, and the caller may run as many as the BLAS would have.

    OpenBLAS ends the process if it has no room for a thread's buffer, so that raises MemoryError beforehand.
    """
    if not _BORROWED.get():
        with _LIMITING:
            count = min(process.threads or max((pool["num_threads"] for pool in _POOLS.info()), default=1), MOST)
            try:
                mmap.mmap(-1, count * _ROOM).close()
            except OSError as error:
                raise MemoryError from error
            if count > 1:
                token = _BORROWED.set(True)
                try:
                    with _POOLS.limit(limits=1):
                        yield count
                finally:
                    _BORROWED.reset(token)
                return
    yield 1


def both(first: Callable[[], T], second: Callable[[], U]) -> tuple[T, U]:
    """The results of two calls, made side by side. That gains only where they spend their time on large arrays."""
    with borrowed() as count, ThreadPoolExecutor(1) as pool:
        if count == 1:
            return first(), second()
        other = pool.submit(copy_context().run, second)
        return first(), other.result()
