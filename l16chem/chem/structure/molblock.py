"""The molecule of a mol block."""

from __future__ import annotations

import re

from rdkit import Chem, rdBase

from ...errors import StructureError
from .sanity import check_size, sanitize_drawn

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
COUNTS = re.compile(r"[ \d]{2}\d[ \d]{2}\d[ \d]{0,36}V[23]000\s*")
_V3000_COUNTS = re.compile(r"M  V30 COUNTS +(\d{1,9}) +(\d{1,9})")
_V2000_COUNTS = re.compile(r"\n.*\n\n(  \d| \d\d|\d{3})(  \d| \d\d|\d{3})")
_V3000_HYDROGEN = re.compile(r"^M  V30 +\d+ +[HDT] ", re.MULTILINE)


def is_block(text: str) -> bool:
    """Is the text meant as a mol block, whole or not?"""
    return "M  END" in text or ("\n" in text and ("V2000" in text or "V3000" in text))


def parse_block(block: str) -> Chem.Mol:
    """The molecule of a mol block, with its atoms in the block's order."""
    lines = [line.rstrip("\r\n") for line in _LINE.findall(block)]
    # Stray blank lines and lost titles shift the header, so find the counts line itself.
    start = next((i for i, line in enumerate(lines) if COUNTS.fullmatch(line)), 3)
    dimensions = lines[start - 2] if 2 <= start <= len(lines) else ""
    text = "\n".join(["", dimensions, "", *lines[start:], ""]).encode("ascii", "replace").decode()
    _check_counts(text)
    with rdBase.BlockLogs():
        mol = Chem.MolFromMolBlock(text, removeHs=False)
        if mol is None:
            mol = Chem.MolFromMolBlock(text, sanitize=False, removeHs=False)
            if mol is None:
                raise StructureError("RDKit cannot read the record's atom and bond tables")
            mol = sanitize_drawn(mol)
    return mol


def _check_counts(text: str) -> None:
    if counts := _V3000_COUNTS.search(text):
        atoms, bonds = int(counts[1]), int(counts[2])
        check_size(atoms - len(_V3000_HYDROGEN.findall(text)), bonds - atoms + 1)
    elif counts := _V2000_COUNTS.match(text):  # which stop at 999 atoms
        check_size(0, int(counts[2]) - int(counts[1]) + 1)
