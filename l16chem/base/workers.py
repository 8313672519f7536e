"""Worker processes that end the moment that their results are no longer wanted.

The standard library's pool waits for the work that it has handed out, and can hang if that wait is
interrupted. Here each worker has a pipe of its own, so killing it harms nothing.
"""

from __future__ import annotations

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

from ..errors import L16Error, Notice

Submit = Callable[[Any], Callable[[], Any]]  # takes a chunk, and gives what waits for its result

_DIED = Notice(
    "worker_died",
    "a worker process died: it was killed, ran out of memory, or was started by a script "
    'with no `if __name__ == "__main__":` guard',
)
_CAN_BLOCK = hasattr(signal, "pthread_sigmask")


@contextmanager
def processes(work: Callable[[Any], Any], count: int) -> Iterator[tuple[Submit, int]]:
    workers: list[tuple[Any, Any]] = []
    idle: SimpleQueue[Any] = SimpleQueue()
    couriers = ThreadPoolExecutor(count)  # whose threads start only after the last fork

    def deliver(chunk: bytes) -> Any:
        pipe = idle.get()
        try:
            pipe.send_bytes(chunk)
            answer = pipe.recv_bytes()
        except (EOFError, OSError):
            raise L16Error(_DIED) from None
        finally:
            idle.put(pipe)
        result = pickle.loads(answer)
        if isinstance(result, _Failure):
            raise result.error from RuntimeError(result.trace)
        return result

    try:
        with _interrupts_blocked():
            for _ in range(count):
                workers.append(_start(work))
                idle.put(workers[-1][1])
        yield (lambda chunk: partial(_result, couriers.submit(deliver, pickle.dumps(chunk)))), count
    finally:
        for worker, _ in workers:
            worker.kill()
        couriers.shutdown(cancel_futures=True)
        for worker, pipe in workers:
            worker.join()
            pipe.close()


def _result(future: Future[Any]) -> Any:
    # In short waits, as on Windows, or once RDKit has handled signals, Ctrl-C wakes no long one.
    while not wait([future], timeout=0.1).done:
        pass
    return future.result()


def _start(work: Callable[[Any], Any]) -> tuple[Any, Any]:
    ours, theirs = multiprocessing.Pipe()
    with theirs:
        try:
            if _start_method() == "fork" and _has_threads():
                return _Interpreter(work, theirs), ours
            context: Any = multiprocessing.get_context(_start_method())
            worker = context.Process(target=_serve, args=(work, theirs), daemon=True)
            worker.start()
        except BrokenPipeError:
            raise L16Error(_DIED) from None
    return worker, ours


def _start_method() -> str:
    """Asking in the usual way would fix the method for the caller's whole program."""
    chosen = multiprocessing.get_start_method(allow_none=True)
    return chosen or multiprocessing.get_all_start_methods()[0]


def _has_threads() -> bool:
    """Apart from those that wait in the background of a notebook or a progress bar."""
    main = threading.main_thread()
    others = [thread for thread in threading.enumerate() if thread is not main]
    return threading.current_thread() is not main or not all(thread.daemon for thread in others)


class _Interpreter(subprocess.Popen[bytes]):
    """A worker started afresh, since a fork would inherit the locks that other threads hold.

    Unlike one that multiprocessing spawns, it does not run the caller's script again.
    """

    def __init__(self, work: Callable[[Any], Any], pipe: Any) -> None:
        number = pipe.fileno()
        code = (
            f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as w; w._work_on({number})"
        )
        command = [sys.executable, "-c", code, *map(str, sys.path)]
        super().__init__(command, stdin=subprocess.PIPE, pass_fds=[number])
        assert self.stdin
        pickle.dump(work, self.stdin)
        self.stdin.flush()

    def join(self) -> None:
        self.communicate()


def _work_on(descriptor: int) -> None:
    work = pickle.load(sys.stdin.buffer)
    _serve(work, Connection(descriptor), wait_for_parent=sys.stdin.buffer.read)


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """Workers inherit the block. A fork server would pass it on to other programs' workers too."""
    if not _CAN_BLOCK or _start_method() == "forkserver":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class _Failure:
    def __init__(self, error: BaseException) -> None:
        self.error, self.trace = error, f"in a worker:\n{traceback.format_exc()}"


def _serve(
    work: Callable[[Any], Any], pipe: Any, wait_for_parent: Callable[[], object] | None = None
) -> None:
    # Ctrl-C is the parent's to handle. RDKit would take it while matching, even if it is ignored.
    if _CAN_BLOCK:
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_die_with_parent, args=[wait_for_parent], daemon=True).start()
    try:
        while True:
            chunk = pipe.recv()
            try:
                result = work(chunk)
            except (Exception, KeyboardInterrupt) as error:
                result = _Failure(error)
            pipe.send(result)
    except (EOFError, OSError):
        os._exit(1)  # the parent is gone


def _die_with_parent(wait_for_parent: Callable[[], object] | None) -> None:
    parent: Any = multiprocessing.parent_process()
    (wait_for_parent or parent.join)()
    os._exit(1)
