"""The one matching engine: SMARTS rules from a table, and their occurrences in a molecule."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from operator import itemgetter

from rdkit import Chem, rdBase

from ..base.tables import PathLike, Row, read_tsv

FORMAT = 1  # of a pattern file

Atoms = tuple[int, ...]


def _uncapped(stereo: bool) -> Chem.SubstructMatchParameters:
    """RDKit stops at 1,000 matches by default, also inside recursive SMARTS."""
    parameters = Chem.SubstructMatchParameters()
    parameters.maxMatches = parameters.maxRecursiveMatches = 2**31 - 1
    parameters.uniquify = False
    parameters.useChirality = stereo
    return parameters


_PARAMETERS = _uncapped(stereo=False), _uncapped(stereo=True)


@dataclass(frozen=True, eq=False)
class Pattern:
    """A compiled SMARTS. It owns its mapped atoms, in map order, or all if it has no maps."""

    query: Chem.Mol
    owned: Atoms
    stereo: bool

    def matches(self, mol: Chem.Mol) -> tuple[Atoms, ...]:
        """Every way to lay the whole pattern on the molecule."""
        found: tuple[Atoms, ...] = mol.GetSubstructMatches(self.query, _PARAMETERS[self.stereo])
        return found

    def find(self, mol: Chem.Mol) -> list[Atoms]:
        """One tuple for each distinct set of owned atoms."""
        matches = self.matches(mol)
        if not matches:
            return []
        if len(self.owned) == 1:
            return [(i,) for i in dict.fromkeys([match[self.owned[0]] for match in matches])]
        found: dict[frozenset[int], Atoms] = {}
        for atoms in map(itemgetter(*self.owned), matches):
            found.setdefault(frozenset(atoms), atoms)
        return list(found.values())

    def occurs_in(self, mol: Chem.Mol) -> bool:
        return bool(mol.HasSubstructMatch(self.query, _PARAMETERS[self.stereo]))


@dataclass(frozen=True, eq=False)
class Rule:
    """A row of a pattern file. `pattern` is None where `counter` names a counter in code."""

    id: str
    pattern: Pattern | None
    counter: str
    row: Row


def compile_smarts(smarts: str) -> Pattern:
    """Compile a SMARTS, or raise ValueError."""
    # RDKit reads what follows a space as a name, and drops what follows a non-ASCII letter.
    if len(smarts.split()) != 1 or not smarts.isascii():
        raise ValueError(f"the SMARTS {smarts!r} is empty, or holds a space or a non-ASCII letter")
    with rdBase.BlockLogs():
        query = Chem.MolFromSmarts(smarts)
    if query is None:
        raise ValueError(f"RDKit cannot read the SMARTS {smarts!r}")
    mapped = sorted((a.GetAtomMapNum(), a.GetIdx()) for a in query.GetAtoms() if a.GetAtomMapNum())
    owned = tuple(i for _, i in mapped) or tuple(range(query.GetNumAtoms()))
    return Pattern(query, owned, stereo=bool(re.search(r"@[^\[]*\]|[/\\]", smarts)))


def compile_cell(row: Row, column: str) -> Pattern:
    try:
        return compile_smarts(row[column])
    except ValueError as error:
        raise row.error(str(error)) from None


def read_rule(row: Row, counters: Collection[str] = ()) -> Rule:
    """Compile one row. A `smarts` cell of the form `count:NAME` names one of `counters`."""
    smarts = row["smarts"]
    if not row["id"]:
        raise row.error("the rule has no id")
    if smarts.startswith("count:"):
        counter = smarts.removeprefix("count:")
        if counter not in counters:
            raise row.error(f"there is no counter named {counter!r}")
        return Rule(row["id"], None, counter, row)
    return Rule(row["id"], compile_cell(row, "smarts"), "", row)


def load_rules(
    path: PathLike, required: Sequence[str] = (), counters: Collection[str] = ()
) -> tuple[Rule, ...]:
    """Read a pattern file. Bad SMARTS or a repeated id names the file and the line."""
    rules: dict[str, Rule] = {}
    for row in read_tsv(path, ("id", "smarts", *required), FORMAT).rows:
        rule = read_rule(row, counters)
        if rule.id in rules:
            raise row.error(f"the id {rule.id} repeats line {rules[rule.id].row.line}")
        rules[rule.id] = rule
    return tuple(rules.values())
