"""`annotate` beside a plain RDKit script, as ratios in one run: python benchmarks/files.py"""

from __future__ import annotations

import csv
import gzip
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import click
from rdkit import Chem, rdBase
from rdkit.Chem import Crippen

import l16chem

SHARED = Path(os.environ.get("L16CHEM_SHARED", "../shared"))
# A child's peak starts at its parent's size, so a small process starts it and reports.
WATCHER = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
    "used = resource.getrusage(resource.RUSAGE_CHILDREN); "
    "print(used.ru_utime + used.ru_stime, used.ru_maxrss)"
)


class Ratio(NamedTuple):
    title: str
    value: float
    detail: str


def rdkit_sdf(source: Path, destination: Path) -> None:
    with rdBase.BlockLogs(), Chem.SDWriter(str(destination)) as writer:
        for mol in Chem.SDMolSupplier(str(source)):
            if mol is not None:
                mol.SetDoubleProp("logp", Crippen.MolLogP(mol))
                writer.write(mol)


def rdkit_csv(source: Path, destination: Path) -> None:
    with rdBase.BlockLogs(), source.open() as lines, destination.open("w", newline="") as out:
        rows, writer = csv.reader(lines), csv.writer(out)
        writer.writerow([*next(rows), "logp"])
        for row in rows:
            mol = Chem.MolFromSmiles(row[0])
            writer.writerow([*row, Crippen.MolLogP(mol) if mol else ""])


def write_csv(smiles: Sequence[str], path: Path) -> Path:
    path.write_text("smiles,id\n" + "".join(f"{text},{i}\n" for i, text in enumerate(smiles)))
    return path


def write_sdf(smiles: Sequence[str], path: Path) -> Path:
    with Chem.SDWriter(str(path)) as writer:
        for number, mol in enumerate(filter(None, map(Chem.MolFromSmiles, smiles))):
            mol.SetProp("_Name", f"compound {number}")
            mol.SetIntProp("id", number)
            writer.write(mol)
    return path


def timed(task: Callable[[], object], clock: Callable[[], float]) -> float:
    start = clock()
    task()
    return clock() - start


def against_rdkit(smiles: Sequence[str], folder: Path, repeats: int) -> Iterator[Ratio]:
    """In processor time. Each round takes molecules that neither side has seen."""
    for kind, write, script in (("sdf", write_sdf, rdkit_sdf), ("csv", write_csv, rdkit_csv)):
        out, rounds = folder / f"out.{kind}", []
        for start in range(repeats + 1):  # the first round loads the tables, and is not counted
            source = write(smiles[start :: repeats + 1], folder / f"in.{kind}")
            tasks = (partial(run, source, out) for run in (script, l16chem.annotate_file))
            rounds.append([timed(task, time.process_time) for task in tasks])
        theirs, ours = map(sum, zip(*rounds[1:]))
        rate = f"{len(smiles) * repeats / (repeats + 1) / ours:,.0f} records/s"
        yield Ratio(
            f"annotate {kind.upper()} to {kind.upper()} / RDKit script", ours / theirs, rate
        )


def two_jobs(smiles: Sequence[str], folder: Path, repeats: int) -> Ratio:
    """By the clock, so it needs two idle cores."""
    run = partial(l16chem.annotate_file, write_csv(smiles, folder / "in.csv"), folder / "out.csv")
    rounds = [
        [timed(partial(run, jobs=n), time.perf_counter) for n in (1, 2)] for _ in range(repeats)
    ]
    one, two = map(min, zip(*rounds))
    return Ratio("annotate, one job / two jobs", one / two, f"{os.cpu_count()} cores")


def ten_times(smiles: Sequence[str], folder: Path, records: int) -> Iterator[Ratio]:
    """Processor time and peak memory of the whole command."""

    def cost(count: int) -> list[float]:
        source = write_csv(list(islice(cycle(smiles), count)), folder / "in.csv")
        command = ["-m", "l16chem", "annotate", "-q", str(source), "-o", str(folder / "out.csv")]
        report = subprocess.check_output([sys.executable, "-c", WATCHER, sys.executable, *command])
        return list(map(float, report.split()))

    sizes = f"{10 * records:,} / {records:,} records"
    for name, small, large in zip(("time", "memory"), cost(records), cost(10 * records)):
        yield Ratio(f"annotate, ten times the records: {name}", large / small, sizes)


def ratios(smiles: Sequence[str], repeats: int = 3) -> Iterator[Ratio]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        yield from against_rdkit(smiles[: len(smiles) // 2], folder, repeats)
        yield two_jobs(smiles, folder, repeats)
        yield from ten_times(smiles, folder, len(smiles) // 5)


@click.command()
@click.option("--limit", default=50_000, show_default=True, help="Molecules to use.")
@click.option("--repeats", default=3, show_default=True)
def main(limit: int, repeats: int) -> None:
    """The RDKit script reads each record, adds Crippen.MolLogP and writes it."""
    with gzip.open(SHARED / "structures" / "bench_zinc_50k.smi.gz", "rt") as lines:
        smiles = [line.split()[0] for line in islice(lines, limit)]
    for title, value, detail in ratios(smiles, repeats):
        click.echo(f"{title:<42}{value:6.2f} ×   {detail}")


if __name__ == "__main__":
    main()
