"""Speed and memory, as ratios measured in one run: python benchmarks/speed.py"""

from __future__ import annotations

import compileall
import gzip
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from pathlib import Path

import click
from chromatogram import SHARED, chromatogram_ratio
from files import Ratio, ratios, timed
from rdkit import Chem, rdBase
from rdkit.Chem import Crippen

import l16chem
from l16chem.properties.catalogue import RELEASED_PROPERTIES

Task = Callable[[Sequence[str]], object]
ROUND = 500  # molecules
PHASES = (
    *("toluene", "hexane", "benzene", "cyclohexane", "acetonitrile", "DMSO", "DMF", "NMP"),
    *("methanol", "ethanol", "acetone", "THF", "chloroform", "pyridine", "1-octanol", "water"),
    *("water/toluene", "water/storage lipid", "water/serum albumin", "water/muscle protein"),
)


def one_by_one(call: Callable[[str], object]) -> Task:
    def task(smiles: Sequence[str]) -> None:
        for text in smiles:
            with suppress(l16chem.L16Error):
                call(text)

    return task


def many(**keywords: object) -> Task:
    return partial(l16chem.predict_many, **keywords)  # type: ignore[arg-type]


BASELINE = one_by_one(lambda text: (mol := Chem.MolFromSmiles(text)) and Crippen.MolLogP(mol))
TASKS = {
    "predict_many": many(),
    "predict_many, the 13 properties of 1.0": many(properties=RELEASED_PROPERTIES),
    "predict_many, all properties": many(properties="all"),
    "predict_many, havelec": many(method="havelec"),
    "predict_smiles in a loop": one_by_one(lambda text: l16chem.predict_smiles(text).interval),
    "MolFromSmiles and mol_log_l16 in a loop": one_by_one(
        lambda text: l16chem.mol_log_l16(Chem.MolFromSmiles(text))
    ),
    "MolFromSmiles alone": one_by_one(Chem.MolFromSmiles),
    "predict_partition in a loop": one_by_one(
        partial(l16chem.predict_partition, solvent="toluene")
    ),
}


def against(
    base: Task, task: Task, rounds: Iterator[Sequence[str]], count: int
) -> tuple[float, str]:
    """The two take turns, so that a busy moment falls on both. The first round loads the tables."""
    seconds = [
        [timed(partial(run, smiles), time.process_time) for run in (base, task)]
        for smiles in islice(rounds, count + 1)
    ]
    theirs, ours = map(sum, zip(*seconds[1:]))
    return ours / theirs, f"{count * ROUND / ours:,.0f} molecules/s"


def calls(smiles: Sequence[str], count: int) -> Iterator[Ratio]:
    """No round has a molecule that an earlier one had."""
    rounds = (smiles[start : start + ROUND] for start in range(0, len(smiles), ROUND))
    for title, task in TASKS.items():
        yield Ratio(title, *against(BASELINE, task, rounds, count))
    one, twenty = many(phases=PHASES[:1]), many(phases=PHASES)
    yield Ratio("twenty phases / one", *against(one, twenty, rounds, count))
    ratio, seconds = chromatogram_ratio()
    yield Ratio("a run of 200 solutes / all their properties", ratio, f"{seconds:.2f} s")


def cold_start(repeats: int) -> Ratio:
    compileall.compile_dir(Path(l16chem.__file__).parent, quiet=1)  # as pip does on installing
    starts = [("-c", "import rdkit.Chem, numpy"), ("-m", "l16chem", "predict", "CCCCO")]
    runs = [partial(subprocess.check_output, [sys.executable, *start]) for start in starts]
    # Runs this short are noisy, so take the median of the ratios of neighbouring ones.
    pairs = [[timed(run, time.perf_counter) for run in runs] for _ in range(5 * repeats)]
    ratio, seconds = (statistics.median(x) for x in zip(*((b / a, b) for a, b in pairs)))
    return Ratio("cold predict / importing RDKit and numpy", ratio, f"{seconds:.2f} s")


@click.command()
@click.option("--rounds", default=10, type=click.IntRange(1, 10), help="Of 500 molecules each.")
@click.option("--records", default=50_000, show_default=True, help="For annotate.")
@click.option("--repeats", default=3, show_default=True)
def main(rounds: int, records: int, repeats: int) -> None:
    """Unless a line names another, the baseline is MolFromSmiles plus Crippen.MolLogP."""
    with gzip.open(SHARED / "structures" / "bench_zinc_50k.smi.gz", "rt") as lines:
        smiles = [line.split()[0] for line in lines]
    with rdBase.BlockLogs():
        measured = chain(
            [cold_start(repeats)], calls(smiles, rounds), ratios(smiles[:records], repeats)
        )
        for title, value, detail in measured:
            click.echo(f"{title:<45}{value:6.2f} ×   {detail}")


if __name__ == "__main__":
    main()
