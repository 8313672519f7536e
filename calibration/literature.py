"""The literature tables, and descriptors for their molecules from models that never saw them."""

from __future__ import annotations

import csv
import os
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from multiprocessing import get_context
from pathlib import Path

from l16chem.chem.atoms import has_carbon
from l16chem.chem.patterns import compile_smarts
from l16chem.chem.structure import Structure, standardize
from l16chem.errors import L16Error
from l16chem.fitting.folds import fold_of, scaffold_of
from l16chem.fitting.observations import Observation
from l16chem.fitting.own_model import is_defined_as_zero
from l16chem.fitting.state_fit import fit_state
from l16chem.measurements.measured import Solute
from l16chem.measurements.reader import read_solutes
from l16chem.models.extended import Model, load_model
from l16chem.predict.describe import describe_each
from l16chem.predict.methods import Options
from l16chem.results.descriptors import Descriptors

FOLDS = 5
# MassBank's four laboratories share their compounds, and so count as one.
INDEX_SOURCES = ("essential-oil article", "cargla", "MassBank")
_BIPHENYL = compile_smarts("c1ccccc1-c1ccccc1")

Row = dict[str, str]
IsOut = Callable[[Structure], bool]


@dataclass(frozen=True)
class Sample:
    """A row of a property table, and its descriptors as predicted from the structure alone.

    `descriptors` come from a model that never saw the molecule, and `shipped` are what a user gets.
    """

    row: Row
    structure: Structure
    descriptors: Descriptors
    shipped: Descriptors
    fold: int


@dataclass(frozen=True)
class Literature:
    folder: Path
    cache: Path | None = None  # for the models that leave something out
    _structures: dict[str, Structure | None] = field(default_factory=dict)
    _folds: dict[str, int] = field(default_factory=dict)

    @cached_property
    def _descriptor_rows(self) -> tuple[list[Solute], int]:
        tables = [
            read_solutes(self.folder / f"{n}.csv", say=lambda _: None)
            for n in ("solutes", "solutes_more")
        ]
        return [s for solutes, _ in tables for s in solutes], sum(len(r) for _, r in tables)

    @property
    def solutes(self) -> list[Solute]:
        """The rows of both tables of descriptors."""
        return self._descriptor_rows[0]

    @property
    def refused(self) -> int:
        return self._descriptor_rows[1]

    @cached_property
    def observations(self) -> list[Observation]:
        """Every measurement that the model is fitted on."""
        from .model.measurements import observations  # which reads the tables through this class

        return observations(self)

    def fold(self, structure: Structure) -> int:
        """The PCBs are one family, and the drug candidates come in series of analogues."""
        if structure.key not in self._folds:
            key = scaffold_of(structure) if structure.key in self._candidates else structure.key
            self._folds[structure.key] = 0 if is_pcb(structure) else fold_of(key, FOLDS)
        return self._folds[structure.key]

    @cached_property
    def _candidates(self) -> set[str]:
        return {structure.key for _, structure in self.neutral(self.rows("log_d"))}

    @property
    def folds(self) -> dict[str, IsOut]:
        return {f"fold{n}": partial(self.is_in_fold, n) for n in range(FOLDS)}

    @cached_property
    def models(self) -> list[Model]:
        """Each fitted without one fold, in every table at once."""
        return self.fit_without(self.folds)

    def is_in_fold(self, fold: int, structure: Structure) -> bool:
        return self.fold(structure) == fold

    def without_index_sources(self) -> list[Model]:
        """Each without the compounds of one of INDEX_SOURCES, but for the alkanes."""
        keys = defaultdict(set)
        for row, structure in self.neutral(self.rows("retention_indices")):
            if not is_defined_as_zero(structure, "S"):
                keys[index_source(row)].add(structure.key)
        return self.fit_without({f"without {s}": partial(has_key, keys[s]) for s in INDEX_SOURCES})

    def fit_without(self, left_out: Mapping[str, IsOut]) -> list[Model]:
        """A model for each name, fitted side by side or taken from the cache."""
        paths = {name: self.cache / f"{name}.tsv" for name in left_out} if self.cache else {}
        models = {name: load_model(path) for name, path in paths.items() if path.exists()}
        missing = [name for name in left_out if name not in models]
        kept = ([r for r in self.observations if not left_out[n](r.structure)] for n in missing)
        for name, model in zip(missing, _fit_each(kept)):
            models[name] = model
            if paths:
                model.save(paths[name])
        return [models[name] for name in left_out]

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
        shipped = describe_with(structures, None)
        unseen: dict[Structure, Descriptors | None] = {}
        for fold, model in enumerate(self.models):
            unseen |= describe_with([s for s in structures if self.fold(s) == fold], model)
        return [
            Sample(row, s, d, k, self.fold(s))
            for row, s in pairs
            if (d := unseen[s]) and (k := shipped[s])
        ]


def _fit_each(tables: Iterable[Sequence[Observation]]) -> list[Model]:
    """One process for each core does more than the threads of BLAS would."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        return list(pool.map(fit_state, tables))


def has_key(keys: Container[str], structure: Structure) -> bool:
    return structure.key in keys


@cache
def key_of(smiles: str) -> str:
    """The standardised SMILES, or the text itself for what l16chem refuses, such as argon."""
    try:
        return standardize(smiles, strict=True).key
    except ValueError:
        return smiles


def index_source(row: Row) -> str:
    return next(
        (name for name in INDEX_SOURCES if row["source"].startswith(name)), INDEX_SOURCES[0]
    )


def is_pcb(structure: Structure) -> bool:
    elements = [atom.GetSymbol() for atom in structure.mol.GetAtoms()]
    is_like = set(elements) == {"C", "Cl"} and elements.count("C") == 12
    return is_like and _BIPHENYL.occurs_in(structure.mol)


def describe_with(
    structures: Sequence[Structure], model: Model | None
) -> dict[Structure, Descriptors | None]:
    """As `auto` would, had it been shipped with this model."""
    results = describe_each(structures, Options(model=model, stands_in=bool(model)))
    return {s: d if isinstance(d, Descriptors) else None for s, (_, d) in zip(structures, results)}
