"""The measurements of partitioning, as arrays."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from statistics import median

import numpy as np

from l16chem.base.arrays import Floats
from l16chem.fitting.folds import fold_of
from l16chem.phases.equation import with_intercept
from l16chem.results.descriptors import NAMES
from l16chem.results.solutes import stack

from ..literature import FOLDS, Literature, Row, Sample, key_of
from ..model.partitioning import solvent_smiles


@dataclass(frozen=True)
class Measurements:
    """One row each. An x is (1, E, S, A, B, V, L)."""

    value: Floats
    literature: Floats  # x from the literature, or NaN
    unseen: Floats  # x from a model that never saw the solute
    errors: Floats  # the covariance of its six descriptors
    shipped: Floats  # x as a user gets it
    fold: Floats
    solute: np.ndarray  # its key
    solutes: np.ndarray  # its `Descriptors` from a model that never saw it, or None

    def __len__(self) -> int:
        return len(self.value)

    def __getitem__(self, rows: np.ndarray) -> Measurements:
        return Measurements(*(getattr(self, f.name)[rows] for f in fields(self)))

    @property
    def is_described(self) -> np.ndarray:
        return np.isfinite(self.literature[:, 1])

    @property
    def is_predicted(self) -> np.ndarray:
        return np.isfinite(self.unseen[:, 1])

    @property
    def best(self) -> Floats:
        return np.where(self.is_described[:, None], self.literature, self.shipped)

    def descriptor_variance(self, constants: Floats) -> Floats:
        return self.errors @ constants[1:] @ constants[1:]


def join(parts: Iterable[Measurements]) -> Measurements:
    return Measurements(*map(np.concatenate, zip(*(vars(part).values() for part in parts))))


class Tables:
    """Reads the tables, and describes each molecule once."""

    def __init__(self, literature: Literature) -> None:
        self.literature = literature
        rows = literature.rows("solutes_more") + literature.rows("solutes")
        self._by_id = {row["id"]: row for row in rows}
        self._by_key = {key_of(row["smiles"]): row for row in rows}
        self._samples: dict[str, Sample | None] = {}

    def samples(self, smiles: Sequence[str]) -> list[Sample | None]:
        new = [{"smiles": text} for text in dict.fromkeys(smiles) if text not in self._samples]
        self._samples |= dict.fromkeys(row["smiles"] for row in new)
        if new:
            self._samples |= {s.row["smiles"]: s for s in self.literature.samples(new, False)}
        return [self._samples[text] for text in smiles]

    def measurements(self, points: Sequence[tuple[Row, float]]) -> Measurements:
        """Rows have a `smiles`, and those of the solute tables their descriptors too."""
        keys = [key_of(row["smiles"]) for row, _ in points]
        rows = [r if "L" in r else self._by_key.get(key, {}) for (r, _), key in zip(points, keys)]
        given = np.array([[float(row.get(name, "nan")) for name in NAMES] for row in rows])
        samples = self.samples([row["smiles"] for row, _ in points])
        found = [i for i, sample in enumerate(samples) if sample]
        unseen, shipped = np.full((2, len(points), 6), np.nan)
        errors = np.zeros((len(points), 6, 6))
        solutes = stack([s.descriptors for s in samples if s])
        unseen[found], errors[found] = solutes.values, solutes.covariance
        shipped[found] = stack([s.shipped for s in samples if s]).values
        table = Measurements(
            np.array([value for _, value in points]),
            *(with_intercept(given), with_intercept(unseen), errors, with_intercept(shipped)),
            np.array([s.fold if s else fold_of(key, FOLDS) for s, key in zip(samples, keys)]),
            np.array(keys),
            np.array([s and s.descriptors for s in samples], dtype=object),
        )
        return table[table.is_described | table.is_predicted]

    def column(self, name: str, column: str, sign: int = 1) -> Measurements:
        rows = self.literature.rows(name)
        table = self.measurements([(row, sign * float(row[column])) for row in rows])
        return table[table.is_predicted]

    def solvents(self, start: str) -> dict[str, Measurements]:
        """log K from air or from water, by the solvent's SMILES, for the described solutes."""
        points = defaultdict(list)
        for row in _partitions(self.literature):
            if row["from_phase"] == start:
                points[key_of(solvent_smiles(row))].append(
                    (self._by_id[row["solute_id"]], float(row["log_k"]))
                )
        for row in self.literature.rows("partitions_more") if start == "air" else ():
            if not row["outlier"]:
                points[key_of(row["solvent_smiles"])].append((row, float(row["log_k"])))
        self.samples([row["smiles"] for found in points.values() for row, _ in found])
        tables = {key: self.measurements(found) for key, found in points.items()}
        return {k: t[t.is_described] for k, t in tables.items() if t.is_described.any()}

    def water(self) -> Measurements:
        """log K from air into water."""
        found = _water(self.literature).items()
        derived = self.measurements([(self._by_id[solute], value) for solute, value in found])
        return join([derived, self.column("log_kaw", "log_kaw", sign=-1)])


def _partitions(literature: Literature) -> list[Row]:
    return [row for row in literature.rows("partitions") if not row["outlier"]]


def _water(literature: Literature) -> dict[str, float]:
    """The log K of water is what separates a solute's values from air and from water."""
    pairs: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for row in _partitions(literature):
        pairs[row["solute_id"], row["to_phase"]][row["from_phase"]] = float(row["log_k"])
    differences = defaultdict(list)
    for (solute, _), both in pairs.items():
        if len(both) == 2:
            differences[solute].append(both["air"] - both["water"])
    return {solute: median(values) for solute, values in differences.items()}
