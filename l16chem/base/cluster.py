"""Chunks on a Dask cluster, whose scheduler need not have l16chem."""

from __future__ import annotations

import pickle
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from ..errors import L16Error, Notice, import_extra
from .workers import Submit

_CONNECT_SECONDS, _FIRST_WORKER_SECONDS = 10, 60


@contextmanager
def cluster(work: Callable[[Any], Any], address: str) -> Iterator[tuple[Submit, int]]:
    distributed = import_extra("distributed", "dask")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise _failure("cannot reach the Dask scheduler at {address}", address, error) from None

    def submit(chunk: Any) -> Callable[[], Any]:
        # The scheduler unpickles each task, so it is shown only bytes and the standard library.
        task = pickle.dumps(_Call(pickle.dumps, _Call(work, chunk)))
        future = client.submit(pickle.loads, task, key=f"l16chem-{uuid.uuid4().hex}")

        def result() -> Any:
            try:
                return pickle.loads(future.result())
            except ImportError as error:
                what = "the workers of the Dask cluster at {address} need this release of l16chem"
                raise _failure(what, address, error) from None

        return result

    with client:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
            yield submit, sum(client.nthreads().values())
        except (distributed.KilledWorker, CancelledError, TimeoutError) as error:
            raise _failure("the Dask cluster at {address} failed", address, error) from None


def _failure(what: str, address: str, error: BaseException) -> L16Error:
    return L16Error(Notice("cluster", what + ": {cause}", address=address, cause=str(error)))


class _Call:
    """Unpickles as the result of the call."""

    def __init__(self, function: Callable[[Any], Any], argument: Any) -> None:
        self.function, self.argument = function, argument

    def __reduce__(self) -> tuple[Any, ...]:
        return self.function, (self.argument,)
