"""Read a SMILES, an InChI or a caller's Mol, or say exactly what is wrong with it."""

from __future__ import annotations

import re

from rdkit import Chem

from ...errors import StructureError
from .inchi import parse_inchi
from .molblock import is_block, parse_block
from .sanity import MAX_RINGS, check_size, name_atoms, sanitize_drawn, shorten

MAX_TEXT = 200_000

_PLAIN = re.compile(r"[!-=?-{]+")  # printable ASCII with no space, ">" or "|"
_CXSMILES = re.compile(r"(\S+)[ \t]+(\|[^|\n]*\|)")
_ATOM = re.compile(r"\[[^\]]*\]|Cl|Br|[BCNOPSFIbcnops*]")
_HYDROGEN = re.compile(r"\[\d*H(?![a-z])")
_RING_CLOSURE = re.compile(r"%\(\d+\)|%\d\d|\d")
_ODD_BOND = Chem.MolFromSmarts("*!-&!=&!#&!:*")
_REPEATING = {"SRU", "MON", "MER", "COP", "CRO", "GRA", "MOD", "ANY", "GEN"}


def parse_text(text: str) -> Chem.Mol:
    """A sanitised molecule, numbered as `Chem.MolFromSmiles` or `MolFromInchi` numbers it."""
    if "\n" in text and is_block(text):
        return copy_mol(parse_block(text))
    text = text.strip()
    if len(text) > MAX_TEXT:
        raise StructureError(
            f"the structure has {len(text):,} characters; the limit is {MAX_TEXT:,}"
        )
    if text.startswith("InChI="):
        return parse_inchi(text)
    plain = _PLAIN.fullmatch(text)
    smiles = text if plain else _check_spelling(text)
    if len(smiles) > 2 * MAX_RINGS:
        atoms = sum(not _HYDROGEN.match(atom) for atom in _ATOM.findall(smiles))
        check_size(atoms, len(_RING_CLOSURE.findall(_ATOM.sub(" ", smiles))) // 2)
    if plain and "/" not in text and "\\" not in text and "[H" not in text:
        # With no hydrogen atom to remove and no E/Z to assign, this is a fifth quicker.
        mol = Chem.MolFromSmiles(text, sanitize=False)
        if mol is not None and Chem.SanitizeMol(mol, catchErrors=True):
            mol = None
    else:
        mol = Chem.MolFromSmiles(text)
    if mol is None:
        mol = Chem.MolFromSmiles(text, sanitize=False)
        if mol is None:
            raise _diagnose(text)
        mol = sanitize_drawn(mol)
    if not plain or "~" in text or "$" in text:
        _check_definite(mol)
    return mol


def copy_mol(mol: Chem.Mol) -> Chem.Mol:
    """A sanitised copy, with RDKit's default aromaticity whatever the caller had set."""
    if not mol.GetNumAtoms():
        raise StructureError("the structure is empty: it has no atoms")
    rings = mol.GetNumBonds() - mol.GetNumAtoms() + 1
    check_size(mol.GetNumHeavyAtoms(), rings)
    _check_definite(mol)
    copy = sanitize_drawn(Chem.Mol(mol, quickCopy=True))
    if not mol.HasProp("_StereochemDone"):  # E/Z may so far be only in the bonds' directions
        Chem.SetBondStereoFromDirections(copy)
    return copy


def _check_spelling(text: str) -> str:
    """Catch what RDKit would skip in silence. Returns the SMILES without its CX extension."""
    if not text:
        raise StructureError("the structure is empty")
    extended = _CXSMILES.fullmatch(text)
    smiles = extended[1] if extended else text
    for place, letter in enumerate(smiles, 1):
        if letter.isspace():
            raise StructureError(f"{shorten(text)} is not a SMILES: a space at character {place}")
        if not "!" <= letter <= "~":
            raise StructureError(
                f"{shorten(text)} is not a SMILES: character {place} (U+{ord(letter):04X}) "
                "is not printable ASCII"
            )
    if ">" in smiles.replace("->", ""):
        raise StructureError(f"{shorten(text)} is a reaction, not a molecule")
    if extended and not extended[2].isprintable():
        raise StructureError(f"{shorten(text)} has an unreadable CXSMILES extension")
    return smiles


def _check_definite(mol: Chem.Mol) -> None:
    """Refuse drawings that stand for many molecules."""
    groups = Chem.GetMolSubstanceGroups(mol)
    if any(group.GetProp("TYPE") in _REPEATING for group in groups) or mol.HasProp("_molLinkNodes"):
        raise StructureError("the structure is a polymer or has a repeating unit")
    if mol.HasQuery():
        atoms = tuple(atom.GetIdx() for atom in mol.GetAtoms() if atom.HasQuery())
        place = f" at {name_atoms(mol, atoms)}" if atoms else ""
        raise StructureError(f"the structure is a query, with a wildcard{place}", atoms)
    for atoms in mol.GetSubstructMatches(_ODD_BOND):
        if mol.GetBondBetweenAtoms(*atoms).GetBondType() != Chem.BondType.DATIVE:
            raise StructureError(f"the bond of {name_atoms(mol, atoms)} has no usual order", atoms)


def _diagnose(text: str) -> StructureError:
    bare = _ATOM.sub(" ", text.split()[0])
    closures = _RING_CLOSURE.findall(bare)
    unclosed = sorted({label for label in closures if closures.count(label) % 2})
    if re.fullmatch(r"\d{2,7}-\d\d-\d", text):
        cause = "it looks like a CAS number, and l16chem needs a structure"
    elif re.fullmatch(r"(InChIKey=)?[A-Z]{14}-[A-Z]{10}-[A-Z]", text):
        cause = "it looks like an InChIKey, which does not hold the structure"
    elif "[" in bare or "]" in bare or bare.count("(") != bare.count(")"):
        cause = "its brackets do not pair up"
    elif letter := re.search("[A-Za-z]", bare):
        cause = f"{letter[0]!r} is not an atom (names are not looked up)"
    elif unclosed:
        cause = f"ring {unclosed[0]} is never closed"
    else:
        cause = "RDKit cannot read its syntax"
    return StructureError(f"{shorten(text)} is not a SMILES: {cause}")
