"""The workers of a Dask cluster. A task carries its cases with it, so they need no shared disk."""

import pickle
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from bladefea.errors import AnalysisError, InputError


class Cluster:
    """The scheduler itself gives a lost worker's tasks to another."""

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
        """Enough to keep every thread busy, and no more, so that the cases are not all in memory at once."""
        try:
            return 2 * max(sum(self._client.nthreads().values()), 1)
        except Exception as error:  # Dask has many ways to say that the scheduler is gone
            raise AnalysisError(f"the Dask scheduler no longer answers: {error}") from error

    def submit(self, task: Callable[[], Any]) -> Future[Any]:
        """The scheduler unpacks what it is sent. It gets bytes and a lambda, so that it needs no bladefea itself."""
        return self._executor.submit(lambda packed: pickle.loads(packed)(), pickle.dumps(task))

    def close(self) -> None:
        self._client.close()
