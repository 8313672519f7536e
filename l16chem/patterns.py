"""The one matching engine: SMARTS rules from a table, and their occurrences in a molecule."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from rdkit import Chem, rdBase

from .tables import PathLike, Row, read_tsv

Atoms = tuple[int, ...]

_HYDROGENS = ("H0", "H1", "H2", "H3")

# RDKit stops at 1,000 matches by default, also inside recursive SMARTS.
_UNCAPPED = Chem.SubstructMatchParameters()
_UNCAPPED.maxMatches = _UNCAPPED.maxRecursiveMatches = 2**31 - 1
_UNCAPPED.uniquify = False
_UNCAPPED.useChirality = True  # it binds only a pattern that states some


@dataclass(frozen=True, eq=False)
class Pattern:
    """A compiled SMARTS. It owns its mapped atoms, in map order, or all if it has no maps."""

    query: Chem.Mol
    owned: Atoms

    @cached_property
    def screens(self) -> tuple[Pattern, ...]:
        """Single atoms that a molecule must have for this pattern to match, rarest first."""
        needed = {_screen(atom.GetSmarts()) for atom in self.query.GetAtoms()} - {""}
        return tuple(
            map(
                _compile_screen,
                sorted(needed, key=lambda s: (s[1:3] in ("C;", "C]", "c;", "c]", "a]", "#6"), s)),
            )
        )

    def matches(self, mol: Chem.Mol) -> tuple[Atoms, ...]:
        """Every way to lay the whole pattern on the molecule."""
        found: tuple[Atoms, ...] = mol.GetSubstructMatches(self.query, _UNCAPPED)
        return found

    def find(self, mol: Chem.Mol) -> list[Atoms]:
        """One tuple for each distinct set of owned atoms."""
        found: dict[frozenset[int], Atoms] = {}
        for match in self.matches(mol):
            atoms = tuple([match[i] for i in self.owned])
            found.setdefault(frozenset(atoms), atoms)
        return list(found.values())

    def occurs_in(self, mol: Chem.Mol) -> bool:
        return bool(mol.HasSubstructMatch(self.query, _UNCAPPED))


def screened_search(mol: Chem.Mol) -> Callable[[Pattern], list[Atoms]]:
    """`Pattern.find` for many patterns on one molecule, skipping those that it lacks atoms for."""
    present: dict[Pattern, bool] = {}

    def find(pattern: Pattern) -> list[Atoms]:
        for screen in pattern.screens:
            if screen not in present:
                present[screen] = mol.HasSubstructMatch(screen.query)
            if not present[screen]:
                return []
        return pattern.find(mol)

    return find


def _screen(atom: str) -> str:
    """The element and hydrogen count that an atom's SMARTS demands, if it plainly does."""
    first = re.split(r"[;:]", atom.strip("[]"))[0]
    # Only a leading run of AND-ed terms is binding, and only if no OR follows it.
    if "," in first or ("$" in first and "," in atom):
        return ""
    element, *terms = first.split("$")[0].split("&")
    if not re.fullmatch(r"#\d+|Cl|Br|[CNOSPFIcnosa]", element):
        return ""
    return f"[{';'.join([element, *(t for t in terms if t in _HYDROGENS)])}]"


@cache
def _compile_screen(smarts: str) -> Pattern:
    return compile_smarts(smarts)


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
    return Pattern(query, tuple(i for _, i in mapped) or tuple(range(query.GetNumAtoms())))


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
    for row in read_tsv(path, ("id", "smarts", *required)).rows:
        rule = read_rule(row, counters)
        if rule.id in rules:
            raise row.error(f"the id {rule.id} repeats line {rules[rule.id].row.line}")
        rules[rule.id] = rule
    return tuple(rules.values())
