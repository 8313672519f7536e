"""Many threads at once, and `jobs=` where there are threads or workers already."""

import multiprocessing
import os
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

from l16chem.base.parallel import map_chunks
from l16chem.base.threads import load_once

HERE = Path(__file__).parent


def python(folder, *arguments):
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_calls_from_a_cold_start_agree_and_change_no_setting(tmp_path):
    untouched = python(
        HERE, "-B", "-c", "import runpy; print(runpy.run_path('threaded.py')['settings']())"
    )
    assert python(tmp_path, HERE / "threaded.py") == untouched


def test_a_table_is_loaded_once_however_many_ask():
    @load_once
    def load():
        time.sleep(0.05)
        return object()

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(lambda _: load(), range(4)))) == 1


def process_ids(chunk):
    return [os.getpid()]


def workers_and_self():
    return set(map_chunks(process_ids, range(2000), jobs=2)), os.getpid()


def test_jobs_inside_a_worker_run_in_that_process():
    with multiprocessing.Pool(1) as pool, ProcessPoolExecutor(1) as executor:
        for used, own in (pool.apply(workers_and_self), executor.submit(workers_and_self).result()):
            assert used == {own}


def test_jobs_beside_other_threads_give_the_same_results():
    with ThreadPoolExecutor(1) as pool:
        found = pool.submit(lambda: list(map_chunks(sorted, range(2000), jobs=2))).result()
    assert found == list(range(2000))
