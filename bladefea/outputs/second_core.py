"""Work on a second core. That takes a fork, so only the command line, which owns its process, allows it.

Whatever a copy of the process does not deliver, for any reason, the process does itself.
"""

import multiprocessing
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from multiprocessing.connection import Connection
from typing import TypeVar

from bladefea.native.process import give_back
from bladefea.outputs.notices import Notice

T = TypeVar("T")
_ALLOWED = ContextVar("second core", default=False)
_WAITING: ContextVar[Connection | None] = ContextVar("waiting copy", default=None)


@contextmanager
def allowed(prepare: Callable[[], object]) -> Iterator[None]:
    """During the block, a copy calls `prepare` and then waits for the task of `begun`."""

    def work(pipe: Connection) -> None:
        warnings.simplefilter("error", Notice)  # the user must hear of it, so it is left to the process itself
        prepare()
        pipe.send(pipe.recv()())

    with ExitStack() as stack:
        if sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1:
            stack.callback(_ALLOWED.reset, _ALLOWED.set(True))
            with suppress(OSError):
                stack.callback(_WAITING.reset, _WAITING.set(stack.enter_context(_copy(work))))
        yield


def begun(task: Callable[[], T]) -> Callable[[], T]:
    """A call that gives the task's result. The waiting copy, if there is one, starts on it now; the task is pickled."""

    def result(pipe: Connection) -> T:
        with suppress(Exception):
            return pipe.recv()
        return task()

    if pipe := _WAITING.get():
        with suppress(Exception):
            pipe.send(task)
            give_back()  # the copy needs memory now
            return partial(result, pipe)
    return task


def results_of(tasks: Sequence[Callable[[], T]]) -> list[T]:
    """Each task's result. Where that is allowed, a new copy does every other one."""

    def share(first: int) -> dict[int, T]:
        return {i: tasks[i]() for i in range(first, len(tasks), 2)}

    done: dict[int, T] = {}
    if _ALLOWED.get():
        with suppress(OSError, EOFError), _copy(lambda pipe: pipe.send(share(1))) as pipe:
            done |= share(0)
            done |= pipe.recv()
    return [done[i] if i in done else task() for i, task in enumerate(tasks)]


@contextmanager
def _copy(work: Callable[[Connection], None]) -> Iterator[Connection]:
    """Each has its own end of a pipe. The copy ends with the block, or on finding the other end closed."""

    def run() -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        ours.close()
        with suppress(Exception):
            work(theirs)

    ours, theirs = multiprocessing.Pipe()
    copy = multiprocessing.get_context("fork").Process(target=run)
    with ours:
        with theirs:
            copy.start()
        try:
            yield ours
        finally:
            copy.kill()
            copy.join()
