"""The literature tables, and descriptors for their molecules from models that never saw them."""

from __future__ import annotations

import csv
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from l16chem.chem.atoms import has_carbon
from l16chem.chem.structure import Structure, standardize
from l16chem.errors import L16Error
from l16chem.fitting.extended import fit_extended
from l16chem.fitting.variance import fold_of
from l16chem.measurements.measured import Solute, collect
from l16chem.measurements.reader import read_solutes
from l16chem.models.extended import Model, load_model
from l16chem.models.extended.variables import PROPERTIES
from l16chem.predict.describe import describe_each
from l16chem.predict.methods import Options
from l16chem.results.descriptors import Descriptors

FOLDS = 5
# For each of the model's properties: its table, and the column there.
TABLES = {
    "boiling_point": ("boiling_point", "celsius"),
    "melting_point": ("melting_point", "celsius"),
    "dhvap": ("vaporization_enthalpy", "Hvap298_kJ_mol"),
    "dhsub": ("sublimation_enthalpy", "Hsub298_kJ_mol"),
    "log_vapor_pressure": ("vapor_pressure", "log_pa"),
    "log_solubility": ("water_solubility", "log_mol_per_l"),
    "log_kaw": ("log_kaw", "log_kaw"),
    "log_koa": ("log_koa", "logKoa"),
    "log_kow": ("log_kow", "logKow"),
    "log_koc": ("log_koc", "log_koc"),
}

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
    cache: Path | None = None  # for the models that leave something out
    _structures: dict[str, Structure | None] = field(default_factory=dict)

    @cached_property
    def _descriptor_rows(self) -> tuple[list[Solute], int]:
        tables = [read_solutes(self.folder / f"{n}.csv") for n in ("solutes", "solutes_more")]
        return [s for solutes, _ in tables for s in solutes], sum(len(r) for _, r in tables)

    @property
    def solutes(self) -> list[Solute]:
        """The rows of both tables of descriptors."""
        return self._descriptor_rows[0]

    @property
    def refused(self) -> int:
        return self._descriptor_rows[1]

    @cached_property
    def everything(self) -> list[Solute]:
        """Every row that the extended model is fitted on."""
        return self.solutes + [
            Solute(structure, {name: float(row[column])})
            for name, (table, column) in TABLES.items()
            for row, structure in self.neutral(self.rows(table))
        ]

    @cached_property
    def models(self) -> list[Model]:
        """Each fitted without one fold, in every table at once."""
        return [
            self.fit_without(f"fold{fold}", lambda s, fold=fold: fold_of(s.key, FOLDS) == fold)  # type: ignore[misc]
            for fold in range(FOLDS)
        ]

    def fit_without(self, name: str, is_out: Callable[[Structure], bool]) -> Model:
        stored = self.cache / f"{name}.tsv" if self.cache else None
        if stored and stored.exists():
            return load_model(stored)
        kept = collect(solute for solute in self.everything if not is_out(solute.structure))
        model = fit_extended(kept, PROPERTIES)
        if stored:
            model.save(stored)
        return model

    def rows(self, name: str) -> list[Row]:
        with (self.folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def neutral(self, rows: Sequence[Row]) -> Iterator[tuple[Row, Structure]]:
        """The rows whose structure needs no change."""
        for row in rows:
            if row["smiles"] not in self._structures:
                try:
                    self._structures[row["smiles"]] = standardize(row["smiles"], strict=True)
                except L16Error:
                    self._structures[row["smiles"]] = None
            if structure := self._structures[row["smiles"]]:
                yield row, structure

    def samples(self, rows: Sequence[Row], organic: bool = True) -> list[Sample]:
        """The neutral rows that have descriptors."""
        pairs = [p for p in self.neutral(rows) if not organic or has_carbon(p[1].mol)]
        structures = list(dict.fromkeys(structure for _, structure in pairs))
        shipped = _describe(structures, None)
        unseen: dict[Structure, Descriptors | None] = {}
        for fold, model in enumerate(self.models):
            unseen |= _describe([s for s in structures if fold_of(s.key, FOLDS) == fold], model)
        return [Sample(row, s, d, k) for row, s in pairs if (d := unseen[s]) and (k := shipped[s])]


def _describe(
    structures: Sequence[Structure], model: Model | None
) -> dict[Structure, Descriptors | None]:
    """As `auto` would, had it been shipped with this model."""
    results = describe_each(structures, Options(model=model, stands_in=bool(model)))
    return {s: d if isinstance(d, Descriptors) else None for s, (_, d) in zip(structures, results)}
