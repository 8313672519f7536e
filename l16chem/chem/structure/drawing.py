"""What a Mol says beyond its atoms and bonds: honour it, or refuse it by name."""

from __future__ import annotations

import re
from collections.abc import Sequence

from rdkit import Chem
from rdkit.Chem import rdqueries

from ...errors import Notice, StructureError
from ..graph import AROMATIC_BOND, LARGEST_MATRIX, ORDERS, atoms_matching, bond_orders
from . import atom_labels
from .brackets import check_brackets, stated_hydrogens
from .sanity import check_size, name_atoms, sanitize_drawn

_FRAGMENTARY = {
    "molAttchpt": "an attachment point",
    "_MolFileRLabel": "an R-group",
    "molClass": "a template, such as an amino acid,",
}
# In RDKit's description of a query, the lines that a mol block's hydrogen count gives rise to.
_STATED = re.compile(
    r"AtomAnd|Atom(?:AtomicNum|Isotope|Mass) \d+ = val|AtomFormalCharge (?P<charge>-?\d+) = val"
    r"|less_AtomImplicitHCount (?P<count>\d+) <=|AtomImplicitHCount (?P<none>0) = val"
)
_AROMATIC = Chem.AtomFromSmarts("a")
_IMINE = Chem.AtomFromSmarts("[NX2]")
_MARKED = rdqueries.HasPropQueryAtom("_ZBO_H")
for _name in (*atom_labels.PROPERTIES, *_FRAGMENTARY):
    _MARKED.ExpandQuery(rdqueries.HasPropQueryAtom(_name), Chem.CompositeQueryType.COMPOSITE_OR)


def read_drawing(drawn: Chem.Mol) -> tuple[Chem.Mol, Sequence[int], bool]:
    """A sanitised copy, with RDKit's default aromaticity, each atom's index in `drawn`, and
    whether the drawing is plain: only atoms and the four usual kinds of bond."""
    size = drawn.GetNumAtoms()
    if not size:
        raise StructureError(Notice("missing", "the structure is empty: it has no atoms"))
    check_size(drawn.GetNumHeavyAtoms(), drawn.GetNumBonds() - size + 1)
    atoms: Sequence[int] = range(size)
    mol = Chem.Mol(drawn, True)
    is_odd = (
        _says_more(drawn) or Chem.SanitizeMol(mol, Chem.SANITIZE_ALL, True) or _has_odd_bonds(mol)
    )
    if is_odd:
        mol, added = _honour(drawn)
        atoms = [*atoms, *added]
    for atom in atoms_matching(mol, _IMINE):
        _check_aromatic_nitrogen(mol, atom)
    if not drawn.HasProp("_StereochemDone"):  # E/Z may so far be only in the bonds' directions
        Chem.SetBondStereoFromDirections(mol)
    return mol, atoms, not is_odd


def _says_more(mol: Chem.Mol) -> bool:
    return bool(
        mol.HasQuery()
        or mol.HasProp("_molLinkNodes")
        or Chem.GetMolSubstanceGroups(mol)
        or mol.GetAtomsMatchingQuery(_MARKED)
    )


def _has_odd_bonds(mol: Chem.Mol) -> bool:
    """Might a bond be other than single, double, triple, or aromatic between aromatic atoms?"""
    if mol.GetNumAtoms() > LARGEST_MATRIX:
        return True
    orders = bond_orders(mol)
    starts, others = orders.nonzero()
    found = orders[starts, others].tolist()
    if len(found) != 2 * mol.GetNumBonds() or max(found, default=0) > 3:
        return True
    ends = len({atom for atom, order in zip(starts.tolist(), found) if order == AROMATIC_BOND})
    return ends > 0 and ends != len(mol.GetAtomsMatchingQuery(_AROMATIC))


def _honour(drawn: Chem.Mol) -> tuple[Chem.Mol, list[int]]:
    mol = Chem.RWMol(drawn)
    counts = {**stated_hydrogens(mol), **_take_hydrogen_counts(mol)}
    _check_bonds(mol)
    _place_hydrogens(mol, counts)
    check_brackets(mol)
    added = atom_labels.expand_labels(mol)
    Chem.ClearMolSubstanceGroups(mol)
    for name, what in _FRAGMENTARY.items():
        if found := _indices(mol, rdqueries.HasPropQueryAtom(name)):
            raise StructureError(
                Notice(
                    "query",
                    "the structure has {what} at {place}",
                    what=what,
                    place=name_atoms(mol, found),
                ),
                found,
            )
    if mol.HasQuery():
        found = [atom.GetIdx() for atom in mol.GetAtoms() if atom.HasQuery()]
        place = f"a wildcard at {name_atoms(mol, found)}" if found else "a condition on a bond"
        raise StructureError(
            Notice("query", "the structure is a query, with {what}", what=place), found
        )
    return sanitize_drawn(mol), added


def _indices(mol: Chem.Mol, query: Chem.Atom) -> list[int]:
    return [atom.GetIdx() for atom in atoms_matching(mol, query)]


def _take_hydrogen_counts(mol: Chem.RWMol) -> dict[int, int]:
    """Make plain atoms of those that are queries only because their hydrogens are counted."""
    counts = {}
    for index in range(mol.GetNumAtoms()):
        atom = mol.GetAtomWithIdx(index)
        if atom.HasProp("_ZBO_H"):
            counts[index] = atom.GetNumExplicitHs()
            atom.ClearProp("_ZBO_H")
        if not atom.HasQuery():
            continue
        lines = [_STATED.fullmatch(line.strip()) for line in atom.DescribeQuery().splitlines()]
        stated = {k: int(v) for line in lines if line for k, v in line.groupdict().items() if v}
        if all(lines) and ("count" in stated or "none" in stated):
            plain = Chem.Atom(atom.GetAtomicNum())
            plain.SetFormalCharge(atom.GetFormalCharge() or stated.get("charge", 0))
            plain.SetChiralTag(atom.GetChiralTag())
            plain.SetIsAromatic(atom.GetIsAromatic())
            mol.ReplaceAtom(index, plain, preserveProps=True)
            counts[index] = stated.get("count", 0)
    return counts


def _place_hydrogens(mol: Chem.RWMol, counts: dict[int, int]) -> None:
    """A count settles the NH of an aromatic ring. Elsewhere it must agree with the valence."""
    mol.UpdatePropertyCache(strict=False)
    for index, count in counts.items():
        atom = mol.GetAtomWithIdx(index)
        drawn = atom.GetTotalNumHs(includeNeighbors=True) - atom.GetTotalNumHs()
        in_ring = any(bond.GetBondType() == Chem.BondType.AROMATIC for bond in atom.GetBonds())
        if in_ring and atom.GetAtomicNum() != 6 and count > drawn:
            atom.SetNumExplicitHs(count - drawn)
            atom.UpdatePropertyCache(strict=False)
        # Programs differ on whether the hydrogens that are drawn as atoms count.
        if atom.GetTotalNumHs() not in (count, count - drawn):
            raise StructureError(
                Notice(
                    "query",
                    "the hydrogen count of {place} is {count}, but its bonds leave room for "
                    "{room}: the structure is a query or a radical",
                    place=name_atoms(mol, [index]),
                    count=count,
                    room=atom.GetTotalNumHs(),
                ),
                (index,),
            )


def _check_bonds(mol: Chem.RWMol) -> None:
    Chem.FastFindRings(mol)
    for bond in map(mol.GetBondWithIdx, range(mol.GetNumBonds())):
        kind, ends = bond.GetBondType(), (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx())
        if bond.HasProp("_MolFileBondEndPts"):
            fault = "has several possible ends"
        elif bond.HasQuery():
            continue
        elif kind not in ORDERS and kind != Chem.BondType.DATIVE:
            fault = "has no usual order"
        elif kind == Chem.BondType.AROMATIC and not bond.IsInRing() and not _joins_rings(bond):
            fault = "is aromatic, but outside a ring; draw single and double bonds"
        else:
            continue
        raise StructureError(
            Notice(
                "drawing", "the bond of {place} {fault}", place=name_atoms(mol, ends), fault=fault
            ),
            ends,
        )


def _joins_rings(bond: Chem.Bond) -> bool:
    """As in a biphenyl, where RDKit reads the bond as single."""
    return bool(bond.GetBeginAtom().GetIsAromatic() and bond.GetEndAtom().GetIsAromatic())


def _check_aromatic_nitrogen(mol: Chem.Mol, atom: Chem.Atom) -> None:
    """A ring that lacks two NH still has a Kekulé form, but that of a quinone imine."""
    name = "_MolFileBondType"
    kinds = [bond.GetProp(name) for bond in atom.GetBonds() if bond.HasProp(name)]
    if kinds == ["4", "4"] and not atom.GetFormalCharge():
        raise StructureError(
            Notice(
                "valence",
                "{place} is drawn aromatic, but is not: is a hydrogen missing on N? Draw "
                "single and double bonds",
                place=name_atoms(mol, [atom.GetIdx()]),
            ),
            (atom.GetIdx(),),
        )
