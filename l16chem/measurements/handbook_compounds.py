"""Which of the handbook's compounds a structure is, with its stereochemistry."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto

from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula, CalcNumBridgeheadAtoms

from ..base.threads import quiet_rdkit
from ..chem.names.compounds import compound_tables
from ..chem.names.doubts import numbers_no_compound
from ..chem.patterns import compile_smarts
from ..chem.structure import Structure, standardize
from ..errors import L16Error

_SKELETON = 14  # the letters of an InChIKey that know nothing of stereochemistry
_FUSED = compile_smarts("[X4;x3,x4]")


class Likeness(Enum):
    SAME = auto()  # or its mirror image, which has the same properties
    RACEMATE = auto()  # one is an enantiomer and the other the racemate, which melts differently
    STEREOISOMER = auto()  # or one of the two leaves open which isomer it is


@dataclass(frozen=True)
class ListedCompound:
    cas: str
    label: str
    likeness: Likeness


def find_compounds(structure: Structure) -> list[ListedCompound]:
    """Those with the same atoms and bonds. Salts, labelled compounds and polymers are others."""
    found = {}
    with quiet_rdkit:
        skeleton = Chem.MolToInchiKey(structure.mol)[:_SKELETON]
        for record in compound_tables().isomers(CalcMolFormula(structure.mol), b""):
            if record.inchi_key[:_SKELETON] != skeleton or numbers_no_compound(record.cas):
                continue
            listed = _unlabelled(record.smiles)
            if listed and listed.key == structure.key:
                found[record.cas] = ListedCompound(
                    record.cas, record.label, _compare(structure, listed)
                )
    return list(found.values())


def leaves_isomers_open(structure: Structure) -> bool:
    """Whether it stands for more than one compound and its mirror image."""
    mol = Chem.MolFromSmiles(structure.smiles)
    elements = list(Chem.FindPotentialStereo(mol))
    if all(element.specified == Chem.StereoSpecified.Specified for element in elements):
        return False
    if any(element.type != Chem.StereoType.Atom_Tetrahedral for element in elements):
        return True
    centres = {(element.centeredOn,) for element in elements}
    # Bridgeheads, as in camphor or adamantane, cannot be inverted one without the others.
    is_bridged = len(centres) == CalcNumBridgeheadAtoms(mol)
    return len(centres) > 1 and not (is_bridged and centres == set(_FUSED.find(mol)))


def _unlabelled(smiles: str) -> Structure | None:
    try:
        listed = standardize(smiles, strict=True)
    except L16Error:
        return None
    return None if any(atom.GetIsotope() for atom in listed.source.GetAtoms()) else listed


def _compare(structure: Structure, listed: Structure) -> Likeness:
    if listed.smiles in (structure.smiles, _mirrored(structure.smiles)):
        return Likeness.SAME
    for plain, handed in ((structure, listed), (listed, structure)):
        if _without_hands(handed.smiles) == plain.smiles and not leaves_isomers_open(plain):
            is_chiral = _mirrored(handed.smiles) != handed.smiles
            return Likeness.RACEMATE if is_chiral else Likeness.SAME
    return Likeness.STEREOISOMER


def _mirrored(smiles: str) -> str:
    mol = Chem.MolFromSmiles(smiles)
    for atom in mol.GetAtoms():
        atom.InvertChirality()
    return str(Chem.CanonSmiles(Chem.MolToSmiles(mol)))


def _without_hands(smiles: str) -> str:
    return str(Chem.CanonSmiles(smiles.replace("@", "")))
