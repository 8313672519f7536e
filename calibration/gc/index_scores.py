"""The accuracy of indices that were left out: by class, among isomers, and as probabilities."""

from __future__ import annotations

from itertools import combinations, pairwise
from typing import Any

import numpy as np
import pandas as pd
from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

from l16chem.gc.candidates import INDEX_SD, probabilities
from l16chem.results.prediction import Z95

from .measured_retention import ESSENTIAL_OILS, PHASES, Retention

# A compound belongs to the first class that it matches.
CLASSES = {
    "TMS derivatives": "[Si]",
    "chlorinated and brominated": "[Cl,Br]",
    "other N, S and F compounds": "[#7,#16,F]",
    "other aromatics": "a",
    "esters and acids": "C(=O)O",
    "alcohols": "[OH]",
    "aldehydes, ketones and ethers": "O",
    "hydrocarbons": "C",
}
_FIVE_PHENYL = list(PHASES).index("5-phenyl")
_APART = 10  # isomers closer than this have no sure order
_BINS = (0, 0.05, 0.2, 0.4, 0.6, 0.8, 1)


def with_classes(table: pd.DataFrame, retention: Retention) -> pd.DataFrame:
    patterns = {name: Chem.MolFromSmarts(smarts) for name, smarts in CLASSES.items()}
    mols = [structure.mol for structure in retention.compounds]
    classes = [next((x for x in CLASSES if m.HasSubstructMatch(patterns[x])), "") for m in mols]
    each = {"kind": classes, "formula": list(map(rdMolDescriptors.CalcMolFormula, mols))}
    each["key"] = retention.keys
    return table.assign(**{name: np.array(x)[table["compound"]] for name, x in each.items()})


def accuracy(table: pd.DataFrame) -> dict[str, float]:
    return {
        "compounds": table["key"].nunique(),
        "median": table["error"].abs().median(),
        "mean": table["error"].abs().mean(),
        "bias": table["error"].median(),
        "uncorrected": table["plain_error"].abs().median(),
        "median_sd": table["sd"].median(),
        "interval_holds": (table["error"].abs() <= Z95 * table["sd"]).mean(),
    }


def index_groups(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    usual = table[table["phase"] == _FIVE_PHENYL]
    oils = usual[usual["source"] == ESSENTIAL_OILS]
    groups = {phase: table[table["phase"] == place] for place, phase in enumerate(PHASES)}
    groups |= {"5-phenyl, oils": oils, "5-phenyl, oils, confirmed": oils[oils["is_confirmed"]]}
    groups["5-phenyl, oils, doubtful"] = oils[oils["is_doubtful"]]
    groups["5-phenyl, TMS derivatives"] = usual[usual["kind"] == "TMS derivatives"]
    groups["5-phenyl, drugs"] = usual[usual["source"] == "cargla"]
    return groups | {
        kind: table[(table["kind"] == kind) & ~table["is_doubtful"]] for kind in CLASSES
    }


def isomer_groups(table: pd.DataFrame) -> list[pd.DataFrame]:
    """On 5-phenyl, by formula, with one row for each constitution: its best attested."""
    usual = table[(table["phase"] == _FIVE_PHENYL) & ~table["is_doubtful"]].sort_values(
        "articles", kind="stable"
    )
    distinct = usual.drop_duplicates("key", keep="last")
    return [group for _, group in distinct.groupby("formula") if len(group) > 1]


def isomers_in_order(groups: list[pd.DataFrame]) -> tuple[int, float]:
    right = [
        (measured - other) * (measured + error - other - other_error) > 0
        for group in groups
        for (measured, error), (other, other_error) in combinations(
            zip(group["value"], group["error"]), 2
        )
        if abs(measured - other) >= _APART
    ]
    return len(right), float(np.mean(right))


def rank_isomers(groups: list[pd.DataFrame]) -> tuple[dict[str, float], list[tuple[Any, ...]]]:
    """Each isomer's measured index is a peak, and all isomers are its candidates."""
    stated, is_true, ranks, chance = [], [], [], []
    for group in groups:
        predicted = (group["value"] + group["error"]).to_numpy()
        sd = np.hypot(group["sd"].to_numpy(), INDEX_SD)
        for true, observed in enumerate(group["value"]):
            shares = probabilities(predicted - observed, sd)
            stated += shares.tolist()
            is_true += [place == true for place in range(len(group))]
            ranks.append((shares >= shares[true]).sum())
            chance.append(1 / len(group))
    sizes = np.divide(1, chance)
    summary: dict[str, Any] = {"peaks": len(ranks), "median_candidates": float(np.median(sizes))}
    summary |= {"first": np.mean(np.equal(ranks, 1)), "by_chance": np.mean(chance)}
    summary["first_of_two"] = np.mean(np.equal(ranks, 1)[sizes == 2])
    table = pd.DataFrame({"stated": stated, "true": is_true})
    bins = {
        high: table[table["stated"].between(low, high, "right")] for low, high in pairwise(_BINS)
    }
    return summary, [(f"up to {x}", len(rows), *rows.mean()) for x, rows in bins.items()]
