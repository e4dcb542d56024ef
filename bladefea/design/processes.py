"""Local worker processes, each on one thread. One that dies takes only its own task with it.

They are new interpreters, not those of `multiprocessing`: its pools break as a whole, and it would run the caller's
script again in each worker.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

from bladefea.errors import AnalysisError

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class Processes:
    """Takes up to `capacity()` tasks at a time. A process is started only when there is a task for it."""

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._threads = ThreadPoolExecutor(workers)  # each only waits for its process
        self._started: list[subprocess.Popen[bytes]] = []
        self._idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()

    def capacity(self) -> int:
        return self._workers

    def submit(self, task: Callable[[], Any]) -> Future[Any]:
        return self._threads.submit(self._ask, self._start() if self._idle.empty() else self._idle.get(), task)

    def close(self) -> None:
        for process in self._started:
            process.kill()
        self._threads.shutdown()
        for process in self._started:
            _release(process)

    def _start(self) -> subprocess.Popen[bytes]:
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        )
        self._started.append(process)
        return process

    def _ask(self, process: subprocess.Popen[bytes], task: Callable[[], Any]) -> Any:
        assert process.stdin and process.stdout
        try:
            pickle.dump(pickle.dumps(task), process.stdin)  # the worker imports nothing to receive it
            process.stdin.flush()
            answer = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            _release(process)
            how = f"signal {-process.returncode}" if process.returncode < 0 else f"status {process.returncode}"
            raise AnalysisError(f"its worker process ended with {how}") from None
        self._idle.put(process)
        return answer


def _release(process: subprocess.Popen[bytes]) -> None:
    """Close its pipes, and wait for it to end."""
    with suppress(OSError), process:
        pass
    process.wait()


def serve() -> None:
    """A worker's life: a task in, its answer out, until the pipe closes. What a library prints goes nowhere."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    tasks: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(tasks,), daemon=True).start()
    while True:
        pickle.dump(pickle.loads(tasks.get())(), answers)
        answers.flush()


def _listen(tasks: SimpleQueue[bytes]) -> None:
    """The pipe closes when the parent ends, however it ends. Then the worker does too, even in mid-task."""
    try:
        with open(0, "rb", closefd=False) as pipe:
            while True:
                tasks.put(pickle.load(pipe))
    finally:
        os._exit(0)
