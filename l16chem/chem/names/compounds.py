"""The compounds of the `chemicals` package, and how far each of their names can be trusted.

Its tables are read as files: its own search guesses, and keeps one compound for each name.
"""

from __future__ import annotations

import threading
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from ...errors import L16Error, missing_extra
from .nomenclature import key, letters

# PubChem puts the most used synonyms first. Far down a list stand trade names, products that
# contain the compound and the names of other compounds.
LEADING_SYNONYMS = 6
_TABLES = (
    "chemical identifiers pubchem small.tsv",
    "chemical identifiers example user db.tsv",
    "chemical identifiers pubchem large.tsv",
    "Inorganic db.tsv",
)
_HANDBOOK = "Misc/Physical Constants of Organic Compounds.csv"
# Tables of properties that give a name beside each CAS number, and owe nothing to PubChem.
_WITNESSES = (
    "Critical Properties/Yaws Collection.tsv",
    "Heat Capacity/CRC Standard Thermodynamic Properties of Chemical Substances.tsv",
    "Heat Capacity/TRC Thermodynamics of Organic Compounds in the Gas State.tsv",
    "Vapor Pressure/Landolt_antoine_V20.tsv",
)
_loading = threading.Lock()


@dataclass(frozen=True)
class Compound:
    cas: str
    formula: str
    smiles: str
    inchi_key: str
    systematic: str
    title: str
    synonyms: tuple[str, ...]
    handbook: str  # what the CRC Handbook calls this CAS number, if it has it
    witnessed: tuple[str, ...]  # what the other tables call it

    @property
    def main_names(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.handbook, self.title, self.systematic)))

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.main_names, *self.synonyms[:LEADING_SYNONYMS])

    @property
    def label(self) -> str:
        name = self.handbook or (self.systematic if self.title == self.cas else self.title)
        return f"{name} ({self.cas})"


class CompoundTables:
    """Lines stay text until they are asked for, which keeps loading quick."""

    def __init__(self, folder: Path) -> None:
        self.handbook = _names_by_number(folder / _HANDBOOK)
        self._witnesses = [_names_by_number(folder / name) for name in _WITNESSES]
        self._by_formula: dict[str, list[str]] = defaultdict(list)
        self._by_key: dict[str, tuple[str, ...]] = {}
        well_known = set(self.handbook).union(*self._witnesses)
        for line in (line for name in _TABLES for line in _lines(folder / "Identifiers" / name)):
            _, cas, formula, _, smiles, _, _, *names = line.split("\t", 9 + LEADING_SYNONYMS)
            if not smiles:
                continue
            if cas not in well_known:
                del names[2 + LEADING_SYNONYMS :]
            self._by_formula[formula].append(line)
            here = (line,)
            for name in {cas, *key("\t".join((*names, self.handbook.get(cas, cas)))).split("\t")}:
                self._by_key[name] = self._by_key.get(name, ()) + here

    def listing(self, text: str) -> list[Compound]:
        """The compounds that list this name or CAS number, rightly or not."""
        return list(map(self._compound, self._by_key.get(key(text), ()))) if text else []

    def isomers(self, formula: str, word: bytes) -> list[Compound]:
        """Those with this formula that have the word in a name."""
        return [
            self._compound(line)
            for line in self._by_formula[formula]
            if word in letters(line + self.handbook.get(line.split("\t", 2)[1], ""))
        ]

    def _compound(self, line: str) -> Compound:
        _, cas, formula, _, smiles, _, inchi, systematic, title, *rest = line.split("\t")
        witnessed = tuple(table[cas] for table in self._witnesses if cas in table)
        handbook = self.handbook.get(cas, "")
        return Compound(
            cas, formula, smiles, inchi, systematic, title, tuple(rest), handbook, witnessed
        )


def compound_tables() -> CompoundTables:
    with _loading:  # or each thread of a cold start would read its own 140 MB
        return _read_tables(tables_folder())


@cache
def tables_folder() -> Path:
    spec = find_spec("chemicals")
    if spec is None or spec.origin is None:
        raise L16Error(missing_extra("chemicals", "names"))
    return Path(spec.origin).parent


@cache
def _read_tables(folder: Path) -> CompoundTables:
    try:
        return CompoundTables(folder)
    except (OSError, ValueError, IndexError) as error:
        raise L16Error(
            f"cannot read the tables of names in {folder} ({error}); "
            "chemicals 1.3 to 1.5 are known to work"
        ) from error


def _names_by_number(path: Path) -> dict[str, str]:
    return {cells[0]: cells[1].strip() for cells in (line.split("\t", 2) for line in _lines(path))}


def _lines(path: Path) -> list[str]:
    with path.open(encoding="utf-8") as file:
        return [line.rstrip("\n") for line in file if line.strip()]
