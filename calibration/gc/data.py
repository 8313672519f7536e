"""Measured retention over temperature, one curve per solute and column."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from l16chem.gc.analytes import Analytes, make_analytes
from l16chem.gc.corrections import Corrections
from l16chem.gc.phases import FILM_RATIO

from l16chem.base.arrays import Bools, Floats, Ints
from l16chem.base.constants import ZERO_CELSIUS, R
from l16chem.fitting.variance import fold_of
from l16chem.results.descriptors import Descriptors
from l16chem.results.solutes import stack

from ..literature import Literature, Row, Sample

FOLDS = 10  # each lies within one fold of the descriptors' models
# By id: the display name, and the columns whose data it pools.
PHASES = {
    "methyl": ("Dimethylpolysiloxane", "ZB1ms"),
    "5-phenyl": ("5 % phenyl", "DB5ms Rxi5SilMS Rxi5ms SLB5ms FS5ms Rtx5 HP-5ms PTE-5"),
    "50-phenyl": ("50 % phenyl", "Rxi17SilMS SPB50"),
    "wax": ("Polyethylene glycol", "Stabilwax Supelcowax SUPELCOWAX"),
}
PHASE_OF = {
    column: place
    for place, (_, columns) in enumerate(PHASES.values())
    for column in columns.split()
}
# This source's films do not agree with its retention (its wax is high by 0.95 in log k), so it
# tells how solutes differ, and nothing about a column.
_UNSCALED = "Ulrich"
_LN_K = np.array([-0.5, 0.5, 1.5, 2.5, 3.5])  # roughly; where a curve is read, and bands move
_ARACHIDONIC_ACID = "CCCCCC=CCC=CCC=CCC=CCCCC(=O)O"


@dataclass(frozen=True, eq=False)
class Curves:
    """Every field has one row per curve."""

    samples: Any
    key: Any  # the same for stereoisomers
    fold: Ints
    phase: Ints  # places in PHASES
    column: Any  # one column in one laboratory
    scaled: Bools  # whether its film is known
    kelvin: Floats  # curves × points
    log_k: Floats  # for FILM_RATIO

    def __len__(self) -> int:
        return len(self.key)

    def __getitem__(self, rows: Bools) -> Curves:
        return Curves(*(field[rows] for field in vars(self).values()))


def load_curves(literature: Literature) -> Curves:
    # The Stabilwax rows of the collection were fitted with a wrong diameter, and are replaced.
    rows = [row for row in literature.rows("gc_retention") if row["phase"] != "Stabilwax"]
    rows += literature.rows("gc_stabilwax_refit")
    narrowing = _narrowing(literature)
    samples = literature.samples([_mended(row) for row in rows if _is_usable(row)])
    # The RPE rows were fitted with a free diameter, and t_M and the film ratio go with d⁻² and d⁻¹.
    rows = [sample.row for sample in samples]
    bore = [narrowing.get((r["phase"], r["cas"]), 1) if r["source"] == "RPE" else 1 for r in rows]
    names = ("Tchar_degC", "thetachar_degC", "DeltaCp_J_mol_K", "phi0")
    numbers = np.array([[float(row[name]) for row in rows] for name in names])[:, :, None]
    middle, theta, capacity, film = (
        numbers[0] + ZERO_CELSIUS,
        numbers[1],
        numbers[2] / R,
        numbers[3],
    )
    ratio = 1 + theta / middle * _LN_K
    ln_k = (capacity + middle / theta) * (ratio - 1) - capacity * np.log(ratio)
    return Curves(
        np.array(samples, dtype=object),
        np.array([s.structure.key for s in samples]),
        np.array([fold_of(s.structure.key, FOLDS) for s in samples]),
        np.array([PHASE_OF[s.row["phase"]] for s in samples]),
        np.array([_column(s.row) for s in samples]),
        np.array([not s.row["source"].startswith(_UNSCALED) for s in samples]),
        middle / ratio,
        ln_k / np.log(10) + np.log10(FILM_RATIO / film / np.array(bore)[:, None] ** 3),
    )


def as_analytes(
    samples: Sequence[Sample], corrections: Corrections | None, unseen: bool
) -> Analytes:
    """With `unseen`, the descriptors come from a model that never saw the solute."""
    return analytes_of([s.descriptors if unseen else s.shipped for s in samples], corrections)


def analytes_of(descriptors: Sequence[Descriptors], corrections: Corrections | None) -> Analytes:
    return make_analytes(stack(descriptors), corrections)


def _narrowing(literature: Literature) -> dict[tuple[str, str], float]:
    """The fitted diameter over the true one, by column and CAS number."""
    runs = {run["run"]: run for run in literature.rows("gc_runs")}
    return {
        (run["phase"], peak["cas"]): float(run["fitted_diameter_mm"]) / float(run["diameter_mm"])
        for peak in literature.rows("gc_run_peaks")
        if (run := runs[peak["run"]])["fitted_diameter_mm"]
    }


def _is_usable(row: Row) -> bool:
    copied = (row["name"], row["phase"], row["source"]) == (
        "Isobornyl acetate",
        "Rxi17SilMS",
        "RPE",
    )
    return row["phase"] in PHASE_OF and not copied


def _mended(row: Row) -> Row:
    is_ester = row["smiles"] == _ARACHIDONIC_ACID and "methyl ester" in row["name"]
    return row | {"smiles": f"{_ARACHIDONIC_ACID}C"} if is_ester else row


def _column(row: Row) -> str:
    author = row["source"].rstrip("abcor").rstrip("0123456789")
    return f"{row['phase']} {author} {float(row['phi0']):.1g}"
