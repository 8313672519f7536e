"""Run a function over a stream in chunks: here, on worker processes, or on a Dask cluster."""

from __future__ import annotations

import os
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from numbers import Integral
from typing import Any, TypeVar

from ..errors import L16Error, import_extra

A = TypeVar("A")
B = TypeVar("B")

CHUNK = 500
_CHUNK_BYTES = 8_000_000
_CHUNKS_PER_WORKER = 3  # in flight: enough to keep it busy, few enough to bound memory
_CONNECT_SECONDS = 10

Submit = Callable[[Any], Any]  # takes a chunk, returns a future


def map_chunks(
    work: Callable[[list[A]], list[B]],
    items: Iterable[A],
    jobs: int = 1,
    scheduler: str | None = None,
    weigh: Callable[[A], int] | None = None,
    first_chunk: int = CHUNK,
) -> Generator[B, None, None]:
    """The results in the order of `items`, which are read only a little ahead.

    Chunks double from `first_chunk`, so a small one gives the first result at once.
    """
    workers = _count_workers(jobs)
    return _map(work, _chunks(items, weigh, first_chunk), workers, scheduler)


def _map(
    work: Callable[[list[A]], list[B]],
    chunks: Iterator[list[A]],
    workers: int,
    scheduler: str | None,
) -> Generator[B, None, None]:
    if workers > 1 and not scheduler:
        # Starting processes is not worth it for one chunk.
        first = list(islice(chunks, workers))
        chunks, workers = chain(first, chunks), len(first)
    if workers <= 1 and not scheduler:
        for chunk in chunks:
            yield from work(chunk)
        return
    with _cluster(work, scheduler) if scheduler else _processes(work, workers) as (submit, count):
        pending: deque[Any] = deque()
        for chunk in chunks:
            pending.append(submit(chunk))
            if len(pending) >= count * _CHUNKS_PER_WORKER:
                yield from pending.popleft().result()
        while pending:
            yield from pending.popleft().result()


def _chunks(items: Iterable[A], weigh: Callable[[A], int] | None, size: int) -> Iterator[list[A]]:
    chunk: list[A] = []
    weight = 0
    for item in items:
        chunk.append(item)
        weight += weigh(item) if weigh else 0
        if len(chunk) == size or weight > _CHUNK_BYTES:
            yield chunk
            chunk, weight, size = [], 0, min(2 * size, CHUNK)
    if chunk:
        yield chunk


def _count_workers(jobs: object) -> int:
    if not isinstance(jobs, Integral) or (int(jobs) < 1 and jobs != -1):
        raise L16Error(f"jobs must be 1 or more, or -1 for one per core, not {jobs!r}")
    if jobs != -1:
        return int(jobs)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _processes(work: Callable[[Any], Any], workers: int) -> Iterator[tuple[Submit, int]]:
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    pool = ProcessPoolExecutor(workers, initializer=_start_worker, initargs=(work,))
    try:
        yield (lambda chunk: pool.submit(_run_in_worker, chunk)), workers
    except BrokenProcessPool:
        raise L16Error(
            "a worker process died: it was killed, ran out of memory, or was started by a script "
            'with no `if __name__ == "__main__":` guard'
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


_work: Callable[[Any], Any]


def _start_worker(work: Callable[[Any], Any]) -> None:
    import multiprocessing
    import threading

    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def die_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=die_with_parent, daemon=True).start()


def _run_in_worker(chunk: Any) -> Any:
    return _work(chunk)


@contextmanager
def _cluster(work: Callable[[Any], Any], address: str) -> Iterator[tuple[Submit, int]]:
    from concurrent.futures import CancelledError

    distributed = import_extra("distributed", "dask")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise L16Error(f"cannot reach the Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=6 * _CONNECT_SECONDS)
            threads = sum(client.nthreads().values())
            yield (lambda chunk: client.submit(_call, work, _Opaque(chunk), pure=False)), threads
        except (distributed.KilledWorker, CancelledError, TimeoutError) as error:
            raise L16Error(f"the Dask cluster at {address} failed: {error}") from None


class _Opaque:
    """Keeps Dask from searching a chunk for tasks and keys of its own."""

    def __init__(self, chunk: Any) -> None:
        self.chunk = chunk


def _call(work: Callable[[Any], Any], wrapped: _Opaque) -> Any:
    return work(wrapped.chunk)
