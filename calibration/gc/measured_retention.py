"""Measured retention: curves of log k over temperature, and programmed indices."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from l16chem.base.arrays import Bools, Floats, Ints
from l16chem.base.constants import ZERO_CELSIUS, R
from l16chem.chem.structure import Structure, standardize
from l16chem.phases.retention_corrections import Features, count_features
from l16chem.phases.stationary import FILM_RATIO

from ..literature import Literature, Row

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
ESSENTIAL_OILS = "essential-oil article"
_AGREEMENT = {"wax": 30}  # by which two articles may differ and still confirm each other
_USUAL_AGREEMENT = 10
_STRAY, _MOST_STRAYS = 2.5, 0.1  # times that difference, and the share of an article's values
_LADDER = (6, 8, 10, 13, 16, 20, 24, 30, 36, 44)  # n-alkanes, whose index is known on every phase
_ARACHIDONIC_ACID = "CCCCCC=CCC=CCC=CCC=CCCCC(=O)O"


@dataclass(frozen=True, eq=False)
class Curves:
    """One row per solute and column."""

    compound: Ints
    phase: Ints  # places in PHASES
    column: Any  # one column in one laboratory
    scaled: Bools  # whether its film is known
    kelvin: Floats  # curves × points
    log_k: Floats  # for FILM_RATIO

    def __len__(self) -> int:
        return len(self.compound)

    def __getitem__(self, rows: Bools) -> Curves:
        return Curves(*(field[rows] for field in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Retention:
    """`indices` has a row per compound, phase and source, with the median of its values.

    One of an essential oil `is_confirmed` if two `articles` agree on it. It `is_doubtful` if its
    articles disagree, or if its only one often disagrees with others.
    """

    compounds: Sequence[Structure]
    folds: Ints  # of the compounds
    places: dict[str, int]  # among the compounds, by the SMILES of a table
    curves: Curves
    indices: pd.DataFrame

    @cached_property
    def keys(self) -> Any:
        """The same for stereoisomers."""
        return np.array([structure.key for structure in self.compounds], dtype=object)

    @cached_property
    def is_alkane(self) -> Bools:
        return np.array([set(key) == {"C"} for key in self.keys])

    @cached_property
    def features(self) -> dict[str, Features]:
        return count_features(self.compounds)


def load_retention(literature: Literature) -> Retention:
    curves, indices = _curve_rows(literature), literature.rows("retention_indices")
    ladder = [
        {"smiles": "C" * n, "phase": phase, "index": str(100 * n), "source": "", "reference": ""}
        for n in _LADDER
        for phase in PHASES
    ]
    found = literature.neutral([*curves, *indices, *ladder, *literature.rows("gc_run_peaks")])
    canonical = {row["smiles"]: structure.smiles for row, structure in found}
    order = {smiles: place for place, smiles in enumerate(sorted(set(canonical.values())))}
    places = {given: order[smiles] for given, smiles in canonical.items()}
    indices = [row for row in indices if set(canonical.get(row["smiles"], "C")) != {"C"}]
    compounds = [standardize(smiles) for smiles in order]
    return Retention(
        compounds,
        np.array(list(map(literature.fold, compounds))),
        places,
        _curves([row for row in curves if row["smiles"] in places], places, _narrowing(literature)),
        _medians([*indices, *ladder], places),
    )


def _medians(rows: Sequence[Row], places: dict[str, int]) -> pd.DataFrame:
    table = pd.DataFrame(rows).rename(columns={"index": "value"}).astype({"value": float})
    table["compound"] = table["smiles"].map(places)
    table["limit"] = table["phase"].map(_AGREEMENT).fillna(_USUAL_AGREEMENT)
    table["phase"] = table["phase"].map(list(PHASES).index)
    group = ["compound", "phase", "source"]
    off = (table["value"] - table.groupby(group)["value"].transform("median")).abs()
    table["agreeing"] = table["reference"].where(off <= table["limit"] / 2)
    # An article that often contradicts the others has probably misidentified more of its peaks.
    is_shared = table.groupby(group)["reference"].transform("nunique") > 2
    strays = (off > _STRAY * table["limit"]).where(is_shared).astype(float)
    table["is_careful"] = strays.groupby(table["reference"]).transform("mean") <= _MOST_STRAYS
    medians = table.groupby(group, as_index=False).agg(
        value=("value", "median"),
        articles=("agreeing", "nunique"),
        is_careful=("is_careful", "any"),
    )
    is_oil = medians["source"] == ESSENTIAL_OILS
    is_confirmed = is_oil & (medians["articles"] > 1)
    is_doubtful = is_oil & ~is_confirmed & ~(medians.pop("is_careful") & (medians["articles"] > 0))
    return medians.assign(is_confirmed=is_confirmed, is_doubtful=is_doubtful)


def _curve_rows(literature: Literature) -> list[Row]:
    # The Stabilwax rows of the collection were fitted with a wrong diameter, and are replaced.
    rows = [row for row in literature.rows("gc_retention") if row["phase"] != "Stabilwax"]
    rows += literature.rows("gc_stabilwax_refit")
    return [_mended(row) for row in rows if _is_usable(row)]


def _curves(
    rows: Sequence[Row], places: dict[str, int], narrowing: dict[tuple[str, str], float]
) -> Curves:
    # The RPE rows were fitted with a free diameter, and t_M and the film ratio go with d⁻² and d⁻¹.
    bore = [narrowing.get((r["phase"], r["cas"]), 1) if r["source"] == "RPE" else 1 for r in rows]
    names = ("Tchar_degC", "thetachar_degC", "DeltaCp_J_mol_K", "phi0")
    celsius, theta, joules, film = (np.array([[float(row[x])] for row in rows]) for x in names)
    middle, capacity = celsius + ZERO_CELSIUS, joules / R
    ratio = 1 + theta / middle * _LN_K
    ln_k = (capacity + middle / theta) * (ratio - 1) - capacity * np.log(ratio)
    return Curves(
        np.array([places[row["smiles"]] for row in rows]),
        np.array([PHASE_OF[row["phase"]] for row in rows]),
        np.array([_column(row) for row in rows]),
        np.array([not row["source"].startswith(_UNSCALED) for row in rows]),
        middle / ratio,
        ln_k / np.log(10) + np.log10(FILM_RATIO / film / np.array(bore)[:, None] ** 3),
    )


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
