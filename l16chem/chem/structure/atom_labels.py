"""Text that stands in an atom's place: aliases, CXSMILES labels and one-atom superatoms."""

from __future__ import annotations

import re
from functools import cache

from rdkit import Chem

from ...base.tables import SMARTS, read_tsv
from ...errors import Notice, StructureError
from .sanity import name_atoms, shorten

PROPERTIES = ("molFileAlias", "atomLabel", "dummyLabel")

_STYLE = re.compile(r"</?su[bp]>|\\[SsNn]|\^|_p$")  # subscripts; _p marks a pseudo-atom
_OWN_FORMULA = re.compile(
    r"\d*(?P<before>H\d?)??(?P<symbol>[A-Z][a-z]?)(?P<after>H\d?)?(?P<charge>\d?[+-])?"
)
_LOCANT = re.compile(r"(?P<symbol>[A-Z][a-z]?)?[-(:_]?(\d+[a-z]?|[α-ω])['′\"]*\)?")


def expand_labels(mol: Chem.RWMol) -> list[int]:
    """Put in the groups that labels stand for. Returns, for each added atom, its label's atom."""
    labels = _labels(mol)
    locants = [(atom, label) for atom, label in labels if _is_locant(atom, label)]
    # At the end of a chain, N3 and C12 may be an azide and a dodecyl, unless numbering is in use.
    numbered = any(atom.GetDegree() != 1 or label[1:] == "1" for atom, label in locants)
    groups: dict[int, str] = {}
    for atom, label in labels:
        if _is_locant(atom, label):
            if numbered or not label[0].isupper() or atom.GetSymbol() not in "CN":
                continue
        elif _restates(atom, label):
            continue
        elif _can_stand_for(atom, label):
            group = _abbreviations()[label]
            if groups.setdefault(atom.GetIdx(), group) == group:
                continue
        place = name_atoms(mol, [atom.GetIdx()])
        raise StructureError(
            Notice(
                "label",
                "{place} is labelled {label}, an alias or abbreviation that cannot be "
                "expanded there; draw the group in full",
                place=place if atom.GetAtomicNum() else f"the wildcard at {place}",
                label=shorten(label),
            ),
            (atom.GetIdx(),),
        )
    for atom, _ in labels:
        for name in PROPERTIES[:2]:
            atom.ClearProp(name)
    return [origin for index, group in groups.items() for origin in _attach(mol, index, group)]


def _labels(mol: Chem.Mol) -> list[tuple[Chem.Atom, str]]:
    atoms = list(map(mol.GetAtomWithIdx, range(mol.GetNumAtoms())))
    found = []
    for atom in atoms:
        given = {name: atom.GetProp(name) for name in PROPERTIES if atom.HasProp(name)}
        if len(given) > 1 and given.get("dummyLabel") == "R":  # which gives way to an alias
            del given["dummyLabel"]
        found += [(atom, label) for label in given.values()]
    for group in Chem.GetMolSubstanceGroups(mol):
        if group.GetProp("TYPE") == "SUP" and group.HasProp("LABEL"):
            members, label = [atoms[i] for i in group.GetAtoms()], group.GetProp("LABEL")
            if len(members) == 1:
                found.append((members[0], label))
            else:
                _check_superatom(mol, members, label)
    cleaned = [(atom, _STYLE.sub("", label).strip()) for atom, label in found]
    return [(atom, label) for atom, label in cleaned if label not in ("", "*")]


def _check_superatom(mol: Chem.Mol, members: list[Chem.Atom], label: str) -> None:
    """The atoms behind a superatom are the molecule, unless its label plainly says otherwise."""
    drawn = sorted(atom.GetAtomicNum() for atom in members if atom.GetAtomicNum() != 1)
    if smiles := _abbreviations().get(label):
        meant = sorted(atom.GetAtomicNum() for atom in Chem.MolFromSmiles(smiles).GetAtoms())
        if drawn == meant:
            return
    elif members:
        return
    atoms = [atom.GetIdx() for atom in members]
    place = name_atoms(mol, atoms) if atoms else "no atoms"
    raise StructureError(
        Notice(
            "label",
            "the abbreviation {label} is drawn as {place}",
            label=shorten(label),
            place=place,
        ),
        atoms,
    )


def _is_locant(atom: Chem.Atom, label: str) -> bool:
    """A number for the atom, such as 7, 4a or C12."""
    locant = _LOCANT.fullmatch(label)
    return bool(locant and atom.GetAtomicNum() and locant["symbol"] in (None, atom.GetSymbol()))


def _restates(atom: Chem.Atom, label: str) -> bool:
    """Does the label only say what is drawn, as OH does on a hydroxyl?"""
    if atom.GetAtomicNum() == 1:
        return label in ("H", "D", "T", "H+")
    formula = _OWN_FORMULA.fullmatch(label)
    if not formula or formula["symbol"] != atom.GetSymbol() or not atom.GetAtomicNum():
        return False
    charge = formula["charge"]
    if charge and int(charge[-1] + (charge[:-1] or "1")) != atom.GetFormalCharge():
        return False
    hydrogens = formula["before"] or formula["after"]
    return not hydrogens or int(hydrogens[1:] or 1) == atom.GetTotalNumHs(includeNeighbors=True)


def _can_stand_for(atom: Chem.Atom, label: str) -> bool:
    """A label sits on a carbon, a dummy atom or its own first atom, at the end of a single bond."""
    if label not in _abbreviations() or atom.HasProp("_MolFileRLabel"):
        return False
    first = Chem.MolFromSmiles(_abbreviations()[label]).GetAtomWithIdx(0)
    return (
        [bond.GetBondType() for bond in atom.GetBonds()] == [Chem.BondType.SINGLE]
        and atom.GetAtomicNum() in (0, 6, first.GetAtomicNum())
        and atom.GetFormalCharge() in (0, first.GetFormalCharge())
    )


def _attach(mol: Chem.RWMol, index: int, smiles: str) -> list[int]:
    group = Chem.MolFromSmiles(f"*{smiles}", sanitize=False)
    mol.ReplaceAtom(index, group.GetAtomWithIdx(1))
    places = [-1, index, *map(mol.AddAtom, list(group.GetAtoms())[2:])]
    for bond in list(group.GetBonds())[1:]:
        ends = places[bond.GetBeginAtomIdx()], places[bond.GetEndAtomIdx()]
        mol.AddBond(*ends, bond.GetBondType())
    mol.RemoveAllConformers()  # which have no place for the new atoms
    return [index] * (len(places) - 2)


@cache
def _abbreviations() -> dict[str, str]:
    rows = read_tsv(SMARTS / "abbreviations.tsv", ("labels", "smiles")).rows
    return {label: row["smiles"] for row in rows for label in row["labels"].split()}
