"""Run a function over a stream in chunks: here, on worker processes, or on a Dask cluster."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import chain, islice
from numbers import Integral
from typing import Any, TypeVar

from ..errors import L16Error, Notice

A = TypeVar("A")
B = TypeVar("B")

CHUNK = 500
_CHUNK_BYTES = 8_000_000
_CHUNKS_PER_WORKER = 3  # in flight: enough to keep it busy, few enough to bound memory


def map_chunks(
    work: Callable[[list[A]], list[B]],
    items: Iterable[A],
    jobs: int = 1,
    scheduler: str | None = None,
    weigh: Callable[[A], int] | None = None,
    first_chunk: int = CHUNK,
    pack: Callable[[A], Any] | None = None,
    largest_chunk: int = CHUNK,
) -> Generator[B, None, None]:
    """The results in the order of `items`, which are read only a little ahead.

    Chunks double from `first_chunk`, so a small one gives the first result at once. `pack` gives
    what to pickle for an item that leaves this process.
    """
    workers = _count_workers(jobs)
    chunks = _chunks(items, weigh, min(first_chunk, largest_chunk), largest_chunk)
    return _map(work, chunks, workers, scheduler, pack)


def _map(
    work: Callable[[list[A]], list[B]],
    chunks: Iterator[list[A]],
    workers: int,
    scheduler: str | None,
    pack: Callable[[A], Any] | None,
) -> Generator[B, None, None]:
    if workers > 1 and not scheduler:
        # Starting processes is not worth it for one chunk.
        first = list(islice(chunks, workers))
        chunks, workers = chain(first, chunks), len(first)
    if workers <= 1 and not scheduler:
        for chunk in chunks:
            yield from work(chunk)
        return
    from .cluster import cluster  # these load multiprocessing, which one job does not wait for
    from .workers import processes

    with cluster(work, scheduler) if scheduler else processes(work, workers) as (submit, count):
        pending: deque[Callable[[], list[B]]] = deque()
        for chunk in chunks:
            pending.append(submit(list(map(pack, chunk)) if pack else chunk))
            if len(pending) >= count * _CHUNKS_PER_WORKER:
                yield from pending.popleft()()
        while pending:
            yield from pending.popleft()()


def _chunks(
    items: Iterable[A], weigh: Callable[[A], int] | None, size: int, largest: int
) -> Iterator[list[A]]:
    chunk: list[A] = []
    weight = 0
    for item in items:
        chunk.append(item)
        weight += weigh(item) if weigh else 0
        if len(chunk) == size or weight > _CHUNK_BYTES:
            yield chunk
            chunk, weight, size = [], 0, min(2 * size, largest)
    if chunk:
        yield chunk


def _count_workers(jobs: object) -> int:
    if not isinstance(jobs, Integral) or (int(jobs) < 1 and jobs != -1):
        template = "jobs must be 1 or more, or -1 for one per core, not {given!r}"
        raise L16Error(Notice("argument", template, given=jobs))
    if jobs == 1 or _is_worker():
        return 1
    if jobs != -1:
        return int(jobs)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _is_worker() -> bool:
    """A pool's worker may have no children, and its pool has shared out the cores already."""
    import multiprocessing

    return multiprocessing.parent_process() is not None
