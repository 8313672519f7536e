"""The literature tables, and descriptors for their molecules from models that never saw them."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from l16chem.chem.atoms import CARBON
from l16chem.chem.structure import Structure, standardize
from l16chem.errors import L16Error
from l16chem.fitting.extended import fit_extended
from l16chem.fitting.variance import fold_of
from l16chem.models.extended import Model, load_model
from l16chem.models.retention_index import is_tabulated
from l16chem.predict.measured import Solute, collect
from l16chem.predict.measurements import read_solutes
from l16chem.predict.methods import Options, describe_each, predict_each
from l16chem.results.descriptors import Descriptors
from l16chem.results.prediction import Prediction

FOLDS = 5

Row = dict[str, str]


@dataclass(frozen=True)
class Sample:
    """A row of a property table, and its descriptors as predicted from the structure alone.

    `descriptors` come from a model that never saw the molecule, and `shipped` are what a user gets.
    """

    row: Row
    structure: Structure
    descriptors: Descriptors
    shipped: Descriptors

    @property
    def fold(self) -> int:
        return fold_of(self.structure.key, FOLDS)


@dataclass(frozen=True)
class Literature:
    folder: Path
    solutes: Sequence[Solute]
    refused: int
    models: Sequence[Model]  # each fitted without one fold

    def rows(self, name: str) -> list[Row]:
        with (self.folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def samples(self, rows: Sequence[Row], organic: bool = True) -> list[Sample]:
        """The neutral rows, whose structure needs no change and has descriptors."""
        pairs = [p for p in _neutral(rows) if not organic or CARBON.occurs_in(p[1].mol)]
        structures = [structure for _, structure in pairs]
        trained = {solute.structure.key for solute in self.solutes}
        shipped = _describe(structures, None)
        unseen = dict(shipped)
        for fold, model in enumerate(self.models):
            held_out = [
                s
                for s in structures
                if s.key in trained and fold_of(s.key, FOLDS) == fold and not is_tabulated(s)
            ]
            unseen |= _describe(held_out, model)
        return [Sample(row, s, d, k) for row, s in pairs if (d := unseen[s]) and (k := shipped[s])]


def _describe(
    structures: Sequence[Structure], model: Model | None
) -> dict[Structure, Descriptors | None]:
    options = Options(model=model)
    answered = [r for r in predict_each(structures, options) if isinstance(r, Prediction)]
    described = (d for d in describe_each(answered, options) if isinstance(d, Descriptors))
    found = {descriptors._structure: descriptors for descriptors in described}
    return {structure: found.get(structure) for structure in structures}


def load_literature(folder: Path, cache: Path | None) -> Literature:
    solutes, refused = read_solutes(folder / "solutes.csv")
    models = []
    for fold in range(FOLDS):
        stored = cache / f"fold{fold}.tsv" if cache else None
        if stored and stored.exists():
            models.append(load_model(stored))
            continue
        models.append(
            fit_extended(collect(s for s in solutes if fold_of(s.structure.key, FOLDS) != fold))
        )
        if stored:
            models[-1].save(stored)
    return Literature(folder, solutes, len(refused), models)


def _neutral(rows: Sequence[Row]) -> Iterator[tuple[Row, Structure]]:
    for row in rows:
        try:
            structure = standardize(row["smiles"], strict=True)
        except L16Error:
            continue
        yield row, structure
