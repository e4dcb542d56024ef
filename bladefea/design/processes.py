"""Local worker processes, each on one thread.

They are loky's: those of `multiprocessing` would run the caller's script again in each worker.
"""

import multiprocessing
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

import psutil
from loky import BrokenProcessPool, ProcessPoolExecutor

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_SETTINGS = _ONE_THREAD | {
    "PYTHONSAFEPATH": "1",  # no file of the working folder is taken for a module
    "LOKY_MAX_MEMORY_LEAK_SIZE": "1e15",  # a finer mesh after a coarser one is no leak
}


class Processes:
    """A pool of workers. If one dies, every running task fails, and the next task starts a new pool."""

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._pool = self._new_pool()

    def capacity(self) -> int:
        return self._workers

    def submit(self, task: Callable[[], Any]) -> Future[Any]:
        if multiprocessing.current_process().daemon:  # itself a pool's worker, which may start no processes
            future = Future[Any]()
            future.set_result(task())
            return future
        with suppress(BrokenProcessPool):
            return self._pool.submit(task)
        self.close()
        self._pool = self._new_pool()
        return self._pool.submit(task)

    def close(self) -> None:
        self._pool.shutdown(kill_workers=True)

    def _new_pool(self) -> Any:
        return ProcessPoolExecutor(self._workers, initializer=_start_worker, initargs=(os.getpid(),), env=_SETTINGS)


def _start_worker(parent: int) -> None:
    """Silence the worker's output, and make it end with its parent, even if the parent is killed."""
    with open(os.devnull, "wb") as nowhere:
        for stream in (1, 2):
            os.dup2(nowhere.fileno(), stream)
    threading.Thread(target=_end_after, args=(parent,), daemon=True).start()


def _end_after(parent: int) -> None:
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    os._exit(0)
