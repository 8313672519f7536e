"""A programmed run, and an index, against other properties: python benchmarks/chromatogram.py"""

from __future__ import annotations

import csv
import gzip
import os
import time
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

import l16chem

SHARED = Path(os.environ.get("L16CHEM_SHARED", "../shared"))
ANCHORS = {"C10": 7.0, "C14": 12.6, "C18": 17.3, "C22": 21.1}


def gc_solutes(count: int = 200) -> list[str]:
    """Different solutes, all of which have been run on a column."""
    with (SHARED / "data" / "gc_retention.csv").open(encoding="utf-8") as table:
        return list(dict.fromkeys(row["smiles"] for row in csv.DictReader(table)))[:count]


def chromatogram_ratio(
    smiles: Sequence[str] = (), repeats: int = 5, anchored: bool = False
) -> tuple[float, float]:
    """The ratio of the best times, and the seconds that the run takes."""
    smiles = smiles or gc_solutes()
    run = partial(l16chem.predict_chromatogram, smiles, anchors=ANCHORS if anchored else None)
    base = partial(l16chem.predict_many, smiles, properties="all")
    seconds, baseline = map(min, zip(*((_timed(run), _timed(base)) for _ in range(1 + repeats))))
    return seconds / baseline, seconds


def index_ratio(count: int = 2000, repeats: int = 3) -> float:
    """`predict_many` with an index, against the same with log Kow, on drug-like molecules."""
    with gzip.open(SHARED / "structures" / "bench_zinc_50k.smi.gz", "rt") as lines:
        smiles = [line.split()[0] for line in islice(lines, count)]
    tasks = [
        partial(l16chem.predict_many, smiles, properties=[x]) for x in ("ri_5_phenyl", "log_kow")
    ]
    seconds, baseline = map(min, zip(*(map(_timed, tasks) for _ in range(1 + repeats))))
    return float(seconds / baseline)


def _timed(task: Callable[[], object]) -> float:
    start = time.process_time()
    task()
    return time.process_time() - start


if __name__ == "__main__":
    for title, anchored in (("a run of 200 solutes", False), ("the same with 4 anchors", True)):
        ratio, seconds = chromatogram_ratio(anchored=anchored)
        print(f"{title + ' / predict_many':<42}{ratio:6.2f} ×   {1000 * seconds:.0f} ms")
    print(f"{'an index / log Kow':<42}{index_ratio():6.2f} ×")
