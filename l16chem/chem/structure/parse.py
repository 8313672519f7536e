"""Read a SMILES, an InChI or a mol block, or say exactly what is wrong with it."""

from __future__ import annotations

import re

from rdkit import Chem

from ...errors import Notice, StructureError
from .drawing import read_drawing
from .inchi import parse_inchi
from .molblock import is_block, read_block
from .sanity import MAX_RINGS, check_size, shorten

MAX_TEXT = 200_000

_PLAIN = re.compile(r"[!-=?-{]+")  # printable ASCII with no space, ">" or "|"
_CXSMILES = re.compile(r"(\S+)[ \t]+(\|[^|\n]*\|)")
_ATOM = re.compile(r"\[[^\]]*\]|Cl|Br|[BCNOPSFIbcnops*]")
_HYDROGEN = re.compile(r"\[\d*H(?![a-z])")
_RING_CLOSURE = re.compile(r"%\(\d+\)|%\d\d|\d")
_ODD_BOND = re.compile(r"[~$]|:(?!\d+\])")
_MARKUSH = re.compile(r"[|,](RG:|LOG=|m:\d)")
_KEEP_HYDROGENS = Chem.SmilesParserParams()
_KEEP_HYDROGENS.removeHs = False


def parse_text(text: str) -> Chem.Mol:
    """A sanitised molecule, numbered as RDKit's reader of that notation numbers it."""
    if "\n" in text and is_block(text):
        return read_drawing(read_block(text))[0]
    text = text.strip()
    if len(text) > MAX_TEXT:
        raise StructureError(
            Notice(
                "too_large",
                "the structure has {count:,} characters; the limit is {limit:,}",
                count=len(text),
                limit=MAX_TEXT,
            )
        )
    if text.startswith("InChI="):
        return parse_inchi(text)
    plain = _PLAIN.fullmatch(text)
    smiles = text if plain else _check_spelling(text)
    if len(smiles) > 2 * MAX_RINGS:
        atoms = sum(not _HYDROGEN.match(atom) for atom in _ATOM.findall(smiles))
        check_size(atoms, len(_RING_CLOSURE.findall(_ATOM.sub(" ", smiles))) // 2)
    if plain and not _ODD_BOND.search(text):
        mol = Chem.MolFromSmiles(text) if "[H" in text else _parse_plain(text)
        if mol is not None:
            return mol
    if _MARKUSH.search(text, len(smiles)):
        raise StructureError(
            Notice("query", "the structure has R-groups or a bond with several possible ends")
        )
    drawn = Chem.MolFromSmiles(text, _KEEP_HYDROGENS)  # which may bear labels
    if drawn is None and (drawn := Chem.MolFromSmiles(text, False)) is None:
        raise _diagnose(text)
    mol = read_drawing(drawn)[0]
    return Chem.RemoveHs(mol) if "[H" in smiles else mol


def _parse_plain(smiles: str) -> Chem.Mol | None:
    """A SMILES with no hydrogen atom to remove. This is a fifth quicker than RDKit's default."""
    mol = Chem.MolFromSmiles(smiles, False)
    if mol is None or Chem.SanitizeMol(mol, catchErrors=True):
        return None
    if "/" in smiles or "\\" in smiles:
        Chem.SetBondStereoFromDirections(mol)
    return mol


def _check_spelling(text: str) -> str:
    """Catch what RDKit would skip in silence. Returns the SMILES without its CX extension."""
    if not text:
        raise StructureError(Notice("missing", "the structure is empty"))
    extended = _CXSMILES.fullmatch(text)
    smiles = extended[1] if extended else text
    for place, letter in enumerate(smiles, 1):
        if letter.isspace():
            raise _not_smiles(text, f"a space at character {place}")
        if not "!" <= letter <= "~":
            raise _not_smiles(
                text, f"character {place} (U+{ord(letter):04X}) is not printable ASCII"
            )
    if ">" in smiles.replace("->", ""):
        raise StructureError(
            Notice("reaction", "{text} is a reaction, not a molecule", text=shorten(text))
        )
    if extended and not extended[2].isprintable():
        raise StructureError(
            Notice("unreadable", "{text} has an unreadable CXSMILES extension", text=shorten(text))
        )
    return smiles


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
    return _not_smiles(text, cause)


def _not_smiles(text: str, cause: str) -> StructureError:
    return StructureError(
        Notice("unreadable", "{text} is not a SMILES: {cause}", text=shorten(text), cause=cause)
    )
