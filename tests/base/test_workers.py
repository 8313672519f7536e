"""Worker processes."""

import itertools
import multiprocessing
import os
import signal
import time

import pytest

from l16chem import L16Error
from l16chem.base import parallel


def die(_):
    os._exit(1)


def test_a_dead_worker_is_an_error():
    with pytest.raises(L16Error, match="worker process died"):
        list(parallel.map_chunks(die, range(5000), jobs=2))


def test_only_a_bounded_amount_is_in_flight():
    drawn = itertools.count()
    results = parallel.map_chunks(sorted, drawn, jobs=2)
    assert next(results) == 0
    results.close()
    assert next(drawn) <= 8 * parallel.CHUNK


def divide(chunk):
    return [1 / x for x in chunk]


def test_a_workers_error_arrives_as_itself():
    with pytest.raises(ZeroDivisionError):
        list(parallel.map_chunks(divide, range(5000), jobs=2))


def stall(chunk):
    time.sleep(600 * bool(chunk[0]))
    return chunk


def test_workers_do_not_finish_what_is_no_longer_wanted():
    before = set(multiprocessing.active_children())
    results = parallel.map_chunks(stall, range(5000), jobs=2)
    assert next(results) == 0
    with pytest.raises(KeyboardInterrupt):
        results.throw(KeyboardInterrupt())
    assert set(multiprocessing.active_children()) <= before


def blocked_signals(_):
    return [signal.pthread_sigmask(signal.SIG_BLOCK, [])]


@pytest.mark.skipif(not hasattr(signal, "pthread_sigmask"), reason="it needs signal masks")
def test_ctrl_c_reaches_the_parent_but_no_worker():
    masks = list(parallel.map_chunks(blocked_signals, range(1000), jobs=2))
    assert [signal.SIGINT in mask for mask in masks + blocked_signals(0)] == [True, True, False]
