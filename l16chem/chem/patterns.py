"""The one matching engine: SMARTS rules from a table, and their occurrences in a molecule."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import Any

from rdkit import Chem

from ..base.tables import PathLike, Row, read_tsv
from ..base.threads import quiet_rdkit
from .graph import Graph, atoms_matching
from .substructure import Atoms, Search

FORMAT = 1  # of a pattern file
_STEREO = re.compile(r"(\[|\)[;&,])[^\[\]()]*@|[/\\]")  # @ in an atom, not in a bond

__all__ = [
    "Atoms",
    "Pattern",
    "Rule",
    "compile_cell",
    "compile_smarts",
    "load_rules",
    "react",
    "read_rule",
]


@dataclass(frozen=True, eq=False)
class Pattern:
    """A compiled SMARTS. It owns its mapped atoms, in map order, or all if it has no maps.

    Several patterns on one molecule are quicker with its `Graph` in place of the Mol.
    """

    query: Chem.Mol
    owned: Atoms
    stereo: bool

    @cached_property
    def search(self) -> Search:
        return Search(self.query)

    @cached_property
    def _lone_atom(self) -> Chem.Atom | None:
        """The pattern's only atom, if it can be judged without its neighbours."""
        atom = self.query.GetAtomWithIdx(0)
        return atom if self.query.GetNumAtoms() == 1 and "$" not in atom.GetSmarts() else None

    def __reduce__(self) -> tuple[type[Pattern], tuple[Chem.Mol, Atoms, bool]]:
        return Pattern, (self.query, self.owned, self.stereo)

    def matches(self, mol: Chem.Mol | Graph) -> list[Atoms]:
        """Every way to lay the whole pattern on the molecule."""
        if not isinstance(mol, Graph):
            if self._lone_atom and not self.stereo:
                return [(atom.GetIdx(),) for atom in atoms_matching(mol, self._lone_atom)]
            if not all(mol.GetAtomsMatchingQuery(q.atom) for q in self.search.atom_queries):
                return []
            mol = Graph(mol)
        found = self.search.run(mol)
        if found and self.stereo:
            return sorted(_stereo_matches(self.query, mol.mol))
        found.sort()
        return found

    def find(self, mol: Chem.Mol | Graph) -> list[Atoms]:
        """One tuple for each distinct set of owned atoms."""
        matches = self.matches(mol)
        if not matches or len(matches[0]) == 1:
            return matches
        if len(self.owned) == 1:
            return [(i,) for i in dict.fromkeys([match[self.owned[0]] for match in matches])]
        found: dict[frozenset[int], Atoms] = {}
        for atoms in map(itemgetter(*self.owned), matches):
            found.setdefault(frozenset(atoms), atoms)
        return list(found.values())

    def occurs_in(self, mol: Chem.Mol | Graph) -> bool:
        if self._lone_atom and not self.stereo and not isinstance(mol, Graph):
            return bool(mol.GetAtomsMatchingQuery(self._lone_atom))
        return bool(self.matches(mol))


def _stereo_matches(query: Chem.Mol, mol: Chem.Mol) -> tuple[Atoms, ...]:
    """Only RDKit's own search knows stereochemistry. One that Ctrl-C cut short does not repeat."""
    parameters = Chem.SubstructMatchParameters()
    parameters.maxMatches = parameters.maxRecursiveMatches = 2**31 - 1
    parameters.uniquify = False
    parameters.useChirality = True
    found: tuple[Atoms, ...] = mol.GetSubstructMatches(query, parameters)
    if found != mol.GetSubstructMatches(query, parameters):
        raise KeyboardInterrupt
    return found


def react(reaction: Any, mol: Chem.Mol) -> tuple[tuple[Chem.Mol, ...], ...]:
    """The products of a reaction at each site. A search that Ctrl-C cut short does not repeat."""
    products: tuple[tuple[Chem.Mol, ...], ...] = reaction.RunReactants((mol,))
    if len(products) != len(reaction.RunReactants((mol,))):
        raise KeyboardInterrupt
    return products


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
    with quiet_rdkit:
        query = Chem.MolFromSmarts(smarts)
    if query is None:
        raise ValueError(f"RDKit cannot read the SMARTS {smarts!r}")
    mapped = sorted((a.GetAtomMapNum(), a.GetIdx()) for a in query.GetAtoms() if a.GetAtomMapNum())
    owned = tuple(i for _, i in mapped) or tuple(range(query.GetNumAtoms()))
    return Pattern(query, owned, stereo=bool(_STEREO.search(smarts)))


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
