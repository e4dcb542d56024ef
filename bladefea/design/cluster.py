"""The workers of a Dask cluster. A task carries its cases with it, so they need no shared disk."""

import pickle
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from bladefea.errors import AnalysisError, InputError


class Cluster:
    """A Dask cluster. Its scheduler gives the tasks of a lost worker to another worker."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError('a Dask cluster needs the extra "dask": pip install distributed') from None
        try:
            self._client = Client(address, set_as_default=False)
        except ValueError as error:
            raise InputError(
                f"{address!r} is not an address ({error}); allowed: an address such as tcp://host:8786"
            ) from None
        except OSError as error:
            raise AnalysisError(f"no Dask scheduler answers at {address}: {error}") from error
        self._executor = self._client.get_executor(pure=False)

    def capacity(self) -> int:
        """The number of tasks that keeps every thread busy, without holding all the cases in memory."""
        try:
            return 2 * max(sum(self._client.nthreads().values()), 1)
        except Exception as error:  # Dask has many ways to say that the scheduler is gone
            raise AnalysisError(f"the Dask scheduler no longer answers: {error}") from error

    def submit(self, task: Callable[[], Any]) -> Future[Any]:
        """Submit a task as bytes and a lambda, so that the scheduler, which unpacks it, does not need bladefea."""
        return self._executor.submit(lambda packed: pickle.loads(packed)(), pickle.dumps(task))

    def close(self) -> None:
        self._client.close()
