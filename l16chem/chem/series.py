"""Homologous series: which a molecule belongs to, and which molecules belong to one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

from ..base.tables import SMARTS, Row
from ..base.threads import quiet_rdkit
from ..errors import L16Error, suggest
from .atoms import CARBON
from .patterns import Atoms, Pattern, compile_smarts, load_rules
from .structure import Structure
from .structure.sanity import MAX_HEAVY_ATOMS

_CHAIN_CARBON = compile_smarts("[CX4;H2,H3;!R]")
_METHYLENE = compile_smarts("[CX4H2]")


@dataclass(frozen=True)
class Membership:
    """A molecule's place in a series. Only a monomethylalkane has a `methyl_position`."""

    series: str
    name: str
    carbons: int
    methylenes: int
    methyl_position: int | None = None


@dataclass(frozen=True, eq=False)
class Series:
    id: str
    pattern: Pattern
    row: Row

    @property
    def core_carbons(self) -> int:
        return sum(atom.GetAtomicNum() == 6 for atom in self.pattern.query.GetAtoms())

    def carbon_range(self, column: str) -> range:
        low, _, high = self.row[column].partition("-")
        if not (low.isdigit() and high.isdigit()):
            raise self.row.error(f"{column} must read like 4-16, not {self.row[column]!r}")
        return range(int(low), int(high) + 1)


@cache
def all_series() -> dict[str, Series]:
    series = {}
    for rule in load_rules(SMARTS / "series.tsv", ("name",)):
        assert rule.pattern
        bearers = len(rule.pattern.owned)
        if (bearers, rule.row["chains"]) not in ((1, ""), (2, "equal"), (2, "free")):
            raise rule.row.error("map one atom, or map two and set chains to equal or free")
        series[rule.id] = Series(rule.id, rule.pattern, rule.row)
    return series


def memberships(structure: Structure) -> tuple[Membership, ...]:
    mol = structure.mol
    candidates = _by_outline().get(_outline(mol), ())
    chain = {i for (i,) in _CHAIN_CARBON.find(mol)} if candidates else set()
    found = []
    for series in candidates:
        lengths = _chain_lengths(mol, chain, series)
        if lengths is not None:
            counts = len(CARBON.find(mol)), len(_METHYLENE.find(mol))
            position = min(lengths) + 2 if series.row["chains"] == "free" else None
            found.append(Membership(series.id, series.row["name"], *counts, position))
    return tuple(found)


def series_members(series: str, min_carbons: int = 1, max_carbons: int = 20) -> list[str]:
    """The SMILES of a series' members, by carbon count, both ends of the range included."""
    chosen = series_named(series)
    if chosen is None:
        hint = suggest(series, all_series(), "`l16chem series` lists them")
        raise L16Error(f"there is no series {series!r}; {hint}")
    if not 0 < min_carbons <= max_carbons <= MAX_HEAVY_ATOMS:
        raise L16Error(
            f"the carbon range must rise within 1 to {MAX_HEAVY_ATOMS}, "
            f"not run from {min_carbons} to {max_carbons}"
        )
    return [
        _build(chosen, lengths)
        for carbons in range(max(min_carbons, chosen.core_carbons), max_carbons + 1)
        for lengths in _ways_to_add(carbons - chosen.core_carbons, chosen.row["chains"])
    ]


def series_named(name: str) -> Series | None:
    """By id or by full name, in any case."""
    known = all_series().values()
    return next((s for s in known if name.casefold() in (s.id, s.row["name"].casefold())), None)


def _outline(mol: Chem.Mol) -> tuple[int, int]:
    """What all members of a series share: the heteroatoms, and the bonds beyond one per atom."""
    return rdMolDescriptors.CalcNumHeteroatoms(mol), mol.GetNumBonds() - mol.GetNumAtoms()


@cache
def _by_outline() -> dict[tuple[int, int], list[Series]]:
    found: dict[tuple[int, int], list[Series]] = {}
    for series in all_series().values():
        core = series.pattern.query
        outline = core.GetNumAtoms() - series.core_carbons, core.GetNumBonds() - core.GetNumAtoms()
        found.setdefault(outline, []).append(series)
    return found


def _chain_lengths(mol: Chem.Mol, chain: set[int], series: Series) -> Atoms | None:
    """The chains on the mapped atoms, if they and the core are the whole molecule."""
    core = series.pattern.query
    extra = mol.GetNumAtoms() - core.GetNumAtoms()
    if not 0 <= extra <= len(chain) or mol.GetNumBonds() != core.GetNumBonds() + extra:
        return None
    for match in series.pattern.matches(mol):
        bearers = [match[i] for i in series.pattern.owned]
        lengths = tuple(_walk(mol, start, chain.difference(match)) for start in bearers)
        if sum(lengths) == extra and (series.row["chains"] != "equal" or len(set(lengths)) == 1):
            return lengths
    return None


def _walk(mol: Chem.Mol, atom: int, unvisited: set[int]) -> int:
    length = 0
    while onward := unvisited.intersection(
        n.GetIdx() for n in mol.GetAtomWithIdx(atom).GetNeighbors()
    ):
        atom = onward.pop()
        unvisited.remove(atom)
        length += 1
    return length


def _ways_to_add(carbons: int, chains: str) -> Iterator[Atoms]:
    if not chains:
        yield (carbons,)
    for shorter in range(carbons // 2 + 1):
        if chains == "free" or (chains == "equal" and 2 * shorter == carbons):
            yield shorter, carbons - shorter


def _build(series: Series, lengths: Atoms) -> str:
    with quiet_rdkit:
        core = Chem.MolFromSmiles(series.row["smarts"], sanitize=False)
    if core is None:
        raise series.row.error("to list members, the SMARTS must also be a SMILES")
    mol = Chem.RWMol(core)
    for end, length in zip(series.pattern.owned, lengths):
        bearer = mol.GetAtomWithIdx(end)
        bearer.SetAtomMapNum(0)
        bearer.SetNumExplicitHs(0)
        bearer.SetNoImplicit(False)
        for _ in range(length):
            previous, end = end, mol.AddAtom(Chem.Atom(6))
            mol.AddBond(previous, end, Chem.BondType.SINGLE)
    Chem.SanitizeMol(mol)
    return str(Chem.MolToSmiles(mol))
