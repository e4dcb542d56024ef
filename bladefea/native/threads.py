"""Threads for the analysis. They are borrowed from the BLAS, so whatever limits its threads limits these."""

import mmap
import threading
from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, nullcontext, suppress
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
    with borrowed() as count, _begun(second) if count > 1 else nullcontext(second) as other:
        return first(), other()


def each(task: Callable[[T], U], items: Sequence[T]) -> list[U]:
    """The task's result for each item, found side by side."""
    results: dict[int, U] = {}
    children_first(lambda i: results.update({i: task(items[i])}), [()] * len(items))
    return [results[i] for i in range(len(items))]


def children_first(task: Callable[[int], None], children: Sequence[Collection[int]]) -> None:
    """Does the task for each node of a tree. A thread takes a leaf, and climbs while it is the last to arrive."""
    parents = {child: node for node, own in enumerate(children) for child in own}
    awaited, lock = [len(own) for own in children], threading.Lock()
    ready = deque(node for node, count in enumerate(awaited) if not count)

    def work() -> None:
        done = -1
        try:
            while True:
                with lock:
                    if done in parents:
                        awaited[parents[done]] -= 1
                        if not awaited[parents[done]]:
                            ready.appendleft(parents[done])
                    if not ready:
                        return
                    done = ready.popleft()
                task(done)
        finally:
            with lock:
                ready.clear()  # after an error or Ctrl-C, the others stop too

    with borrowed() as count, ExitStack() as stack:
        for finish in [work, *(stack.enter_context(_begun(work)) for _ in range(count - 1))]:
            finish()


@contextmanager
def _begun(task: Callable[[], T]) -> Iterator[Callable[[], T]]:
    """A call that gives the task's result: from a new thread, or where none can be started, from the caller's.

    An executor would refuse the task once the main thread has ended.
    """
    future = Future[T]()

    def run() -> None:
        try:
            future.set_result(task())
        except BaseException as error:
            future.set_exception(error)

    thread = threading.Thread(target=copy_context().run, args=(run,))
    with suppress(RuntimeError):
        thread.start()
    try:
        yield future.result if thread.ident else task
    finally:
        if thread.ident:
            thread.join()
