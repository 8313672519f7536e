"""The molecule of a mol block, with those of its fields that RDKit passes over in silence."""

from __future__ import annotations

import re

from rdkit import Chem

from ...base.threads import quiet_rdkit
from ...errors import Notice, StructureError
from .drawing import read_drawing
from .sanity import MAX_RINGS, check_size, sanitize_drawn, shorten

COUNTS = re.compile(r"[ \d]{2}\d[ \d]{2}\d[ \d]{0,36}V[23]000\s*")
_STRIPPED_COUNTS = re.compile(r"\d{1,2} [ \d]{1,39}V[23]000\s*")
_V3000_COUNTS = re.compile(r"M  V30 COUNTS +(\d{1,9}) +(\d{1,9})")
_V2000_COUNTS = re.compile(r"\n.*\n\n(  \d| \d\d|\d{3})(  \d| \d\d|\d{3})")
_V3000_HYDROGEN = re.compile(r"^M  V30 +\d+ +[HDT] ", re.MULTILINE)
_V2000_ATOM = r"\n(?:[ \d-]{5}\.\d{4}){3} "
_SYMBOLS = re.compile(rf"{_V2000_ATOM}(\S{{1,3}})|\nM  V30 +\d+ +([A-Za-z]\S*) +[\d.-]+ ")
_OLD_RADICAL = re.compile(rf"{_V2000_ATOM}.{{5}}  4")
_NO_HYDROGEN = re.compile(rf"({_V2000_ATOM}.{{11}})  0(.{{6}}  1)")
_GROUP = re.compile(r"\nG  ([ \d]{3}).*\n(.*)")
# Most blocks say nothing but elements, charges, bond orders and stereochemistry.
_ORDINARY = re.compile(
    r"[^\r\n]*\r?\n(?P<program>[ -~]*)\r?\n[^\r\n]*\r?\n(?P<table>[ \d]{6,39}V2000 *\r?\n"
    r"(?:[ \d.-]{31}(?:[CNOSPFIH]  |Cl |Br ) 0  [035]  [0-3](?:  0)*\r?\n)+"
    r"(?:[ \d]{6}  [123]  [01346](?:  0)*\r?\n)*(?:M  CHG[ \d-]*\r?\n)*M  END)\s*",
    re.ASCII,
)
_REFUSED = {
    "\nM  LOG": "R-group logic",
    "\nM  AAL": "an R-group",
    "\nM  V30 BEGIN RGROUP": "R-group definitions",
    "\nM  V30 BEGIN TEMPLATE": "templates, such as amino acids",
    " ENDPTS=": "a bond with several possible ends",
}


def is_block(text: str) -> bool:
    """Is the text meant as a mol block, whole or not?"""
    return "M  END" in text or ("\n" in text and ("V2000" in text or "V3000" in text))


def parse_block(block: str) -> Chem.Mol:
    """The molecule of a mol block. Its atoms come first, in order, then those of abbreviations.

    A polymer, a query or the like comes back as it is drawn, for `standardize` to refuse.
    """
    with quiet_rdkit:
        if (mol := parse_ordinary_block(block)) is not None:
            return mol
        drawn = read_block(block)
        try:
            return read_drawing(drawn)[0]
        except StructureError as error:
            refusal = error
        for atom in drawn.GetAtoms():
            if atom.HasProp("molFileAlias"):  # so that a CXSMILES of it keeps the label
                atom.SetProp("atomLabel", atom.GetProp("molFileAlias"))
        try:
            return sanitize_drawn(drawn)
        except StructureError:
            raise refusal from None


def parse_ordinary_block(block: str) -> Chem.Mol | None:
    """The quick way, for a sound V2000 block of common atoms with nothing to honour or refuse."""
    found = _ORDINARY.fullmatch(block)
    mol = found and Chem.MolFromMolBlock(
        f"\n{found['program']}\n\n{found['table']}\n", False, False
    )
    if not mol or mol.GetNumBonds() - mol.GetNumAtoms() >= MAX_RINGS:
        return None
    if Chem.SanitizeMol(mol, catchErrors=True):
        return None
    Chem.SetBondStereoFromDirections(mol)
    return mol


def read_block(block: str) -> Chem.Mol:
    """The drawing in a mol block, not yet sanitised."""
    if block[:100].lstrip().startswith(("$RXN", "$MDL")):
        if "$RXN" in block:
            raise StructureError(Notice("reaction", "the record is a reaction, not a molecule"))
        raise StructureError(Notice("query", "the record has R-group definitions"))
    lines = block.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    if _STRIPPED_COUNTS.fullmatch(lines[0]):  # a cell that was trimmed has lost its first spaces
        lines[0] = " " * (3 - len(lines[0].split()[0])) + lines[0]
    # Stray blank lines and lost titles shift the header, so find the counts line itself.
    start = next((i for i, line in enumerate(lines) if COUNTS.fullmatch(line)), 3)
    dimensions = lines[start - 2] if 2 <= start <= len(lines) else ""
    text = "\n".join(["", dimensions, "", *lines[start:], ""]).encode("ascii", "replace").decode()
    text, end, rest = text.partition("\nM  END")
    if re.search(r"\$\$\$\$.*M  END", rest, re.DOTALL):
        raise StructureError(
            Notice(
                "several_records", "the text holds several records; give one molecule, or a file"
            )
        )
    _check_table(text)
    mol = Chem.MolFromMolBlock(
        _NO_HYDROGEN.sub(r"\1  1\2", text) + end + "\n", sanitize=False, removeHs=False
    )
    if mol is None:
        raise _unreadable(text)
    for first, label in _GROUP.findall(text):
        _label_group(mol, first, label)
    return mol


def _check_table(text: str) -> None:
    if counts := _V3000_COUNTS.search(text):
        atoms, bonds = int(counts[1]), int(counts[2])
        check_size(atoms - len(_V3000_HYDROGEN.findall(text)), bonds - atoms + 1)
    elif counts := _V2000_COUNTS.match(text):  # which stop at 999 atoms
        check_size(0, int(counts[2]) - int(counts[1]) + 1)
    for mark, what in _REFUSED.items():
        if mark in text:
            raise StructureError(
                Notice("query", "the record has {what}, and is not one molecule", what=what)
            )
    # Either kind of line supersedes the charge column.
    if "\nM  CHG" not in text and "\nM  RAD" not in text and _OLD_RADICAL.search(text):
        raise StructureError(
            Notice("radical", "the structure is a radical, by the charge column of its atom table")
        )


def _label_group(mol: Chem.Mol, first: str, label: str) -> None:
    """An old group abbreviation hides atoms that are all drawn, unless it hides just one."""
    if not first.strip().isdecimal() or not 0 < int(first) <= mol.GetNumAtoms():
        raise StructureError(
            Notice("label", "the abbreviation {label} belongs to no atom", label=shorten(label))
        )
    atom = mol.GetAtomWithIdx(int(first) - 1)
    if atom.GetDegree() == 1:
        atom.SetProp("molFileAlias", label)


def _unreadable(text: str) -> StructureError:
    table = Chem.GetPeriodicTable()
    known = {table.GetElementSymbol(number) for number in range(1, 119)} | {"D", "T"}
    for symbol in map("".join, _SYMBOLS.findall(text)):
        if symbol.capitalize() not in known:
            return StructureError(
                Notice(
                    "label",
                    "the atom table has {label} in place of an element; draw it in full",
                    label=shorten(symbol),
                )
            )
    return StructureError(
        Notice("unreadable", "RDKit cannot read the record's atom and bond tables")
    )
