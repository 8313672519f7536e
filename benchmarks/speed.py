"""Speed and memory, as ratios measured in one run: python benchmarks/speed.py"""

from __future__ import annotations

import compileall
import csv
import gzip
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from itertools import cycle, islice
from pathlib import Path

import click
from rdkit import Chem, rdBase
from rdkit.Chem import Crippen

import l16chem

SHARED = Path(os.environ.get("L16CHEM_SHARED", "../shared"))


def baseline(smiles: Sequence[str]) -> None:
    with rdBase.BlockLogs():
        for text in smiles:
            if mol := Chem.MolFromSmiles(text):
                Crippen.MolLogP(mol)


def best_times(tasks: Sequence[Callable[[], object]], repeats: int) -> list[float]:
    """The tasks take turns, so that a busy moment does not fall on one of them alone."""
    times = [[timed(task) for task in tasks] for _ in range(repeats)]
    return [min(column) for column in zip(*times)]


def timed(task: Callable[[], object]) -> float:
    start = time.perf_counter()
    task()
    return time.perf_counter() - start


def python(*arguments: str) -> None:
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)


def annotate(smiles: Sequence[str], records: int, folder: Path) -> tuple[float, int]:
    """The seconds and the peak memory of one `l16chem annotate`."""
    source = folder / "in.smi"
    source.write_text("".join(f"{text}\n" for text in islice(cycle(smiles), records)))
    command = [sys.executable, "-m", "l16chem", "annotate", "-q", source, "-o", folder / "out.csv"]
    # A child's peak starts at its parent's size, so a small process starts it and reports.
    watcher = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    start = time.perf_counter()
    peak = subprocess.check_output([sys.executable, "-c", watcher, *map(str, command)])
    return time.perf_counter() - start, int(peak)


def report(title: str, ratio: float, target: str, detail: str) -> None:
    click.echo(f"{title:<42}{ratio:6.2f} ×   target {target:<6}  {detail}")


@click.command()
@click.option("--limit", default=50_000, show_default=True, help="Molecules per set.")
@click.option("--repeats", default=3, show_default=True)
def main(limit: int, repeats: int) -> None:
    """The baseline is MolFromSmiles plus Crippen.MolLogP on the same SMILES."""
    with gzip.open(SHARED / "structures" / "bench_zinc_50k.smi.gz", "rt") as lines:
        zinc = [line.split()[0] for line in islice(lines, limit)]
    with (SHARED / "data" / "solutes.csv").open(encoding="utf-8") as table:
        solutes = [row["smiles"] for row in islice(csv.DictReader(table), limit)]

    for name, smiles in (("ZINC", zinc), ("solutes", solutes)):
        methods = {"auto": "≤ 1.5", "havelec": "≤ 2.5"}
        tasks = [partial(l16chem.predict_many, smiles, method) for method in methods]
        base, *times = best_times([partial(baseline, smiles), *tasks], repeats)
        for (method, target), seconds in zip(methods.items(), times):
            rate = f"{len(smiles) / seconds:,.0f} molecules/s"
            report(f"{method} on {name} / baseline", seconds / base, target, rate)

    one, two = best_times([partial(l16chem.predict_many, zinc, jobs=n) for n in (1, 2)], repeats)
    report("one job / two jobs", one / two, "≥ 1.7", f"{os.cpu_count()} cores")

    with tempfile.TemporaryDirectory() as folder:
        small, large = (annotate(zinc, n, Path(folder)) for n in (limit // 5, 2 * limit))
    sizes = f"{2 * limit:,} / {limit // 5:,} records"
    report("annotate, ten times the records: time", large[0] / small[0], "≤ 11", sizes)
    report("annotate, ten times the records: memory", large[1] / small[1], "≤ 1.2", sizes)

    compileall.compile_dir(Path(l16chem.__file__).parent, quiet=1)  # as pip does on installing
    starts = [("-c", "import rdkit.Chem, numpy"), ("-m", "l16chem", "predict", "CCCCO")]
    # Runs this short are noisy, so take the median of the ratios of neighbouring ones.
    pairs = [[timed(partial(python, *start)) for start in starts] for _ in range(5 * repeats)]
    ratio, seconds = (statistics.median(x) for x in zip(*((b / a, b) for a, b in pairs)))
    report("cold predict / importing RDKit and numpy", ratio, "≤ 2.5", f"{seconds:.2f} s")


if __name__ == "__main__":
    main()
