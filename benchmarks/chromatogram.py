"""A programmed run against `predict_many` with all properties: python benchmarks/chromatogram.py"""

from __future__ import annotations

import csv
import os
import time
from collections.abc import Callable, Sequence
from functools import partial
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


def _timed(task: Callable[[], object]) -> float:
    start = time.process_time()
    task()
    return time.process_time() - start


if __name__ == "__main__":
    for title, anchored in (("a run of 200 solutes", False), ("the same with 4 anchors", True)):
        ratio, seconds = chromatogram_ratio(anchored=anchored)
        print(f"{title + ' / predict_many':<42}{ratio:6.2f} ×   {1000 * seconds:.0f} ms")
