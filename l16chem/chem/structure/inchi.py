"""The molecule of an InChI, if the InChI is whole."""

from __future__ import annotations

import re
from collections import Counter

from rdkit import Chem

from ...errors import Notice, StructureError
from .sanity import check_size, shorten

_ELEMENT = re.compile(r"([A-Z][a-z]?)(\d{0,9})")
_COMPONENT = re.compile(r"(\d{0,9})([A-Z][^.]*)")
_PROTONS = re.compile(r"/p([+-]\d{1,9})")


def parse_inchi(text: str) -> Chem.Mol:
    formula = text.split("/")[1] if "/" in text else ""
    stated: Counter[str] = Counter()
    for copies, component in _COMPONENT.findall(formula):
        for symbol, count in _ELEMENT.findall(component):
            stated[symbol] += int(copies or 1) * int(count or 1)
    check_size(stated.total() - stated["H"], 0)
    if re.search(r"/z\d", text):
        raise StructureError(Notice("polymer", "the structure is a polymer, not one molecule"))
    mol = Chem.MolFromInchi(text) if re.fullmatch(r"[!-~]+", text) else None
    if mol is None or not mol.GetNumAtoms():
        raise StructureError(
            Notice("unreadable", "{text} is not a valid InChI", text=shorten(text))
        )
    if protons := _PROTONS.search(text.partition("/r")[0]):
        stated["H"] += int(protons[1])
    # The reader fills whatever the layers leave open with bonds or hydrogens of its own.
    if count_elements(mol) != stated:
        raise StructureError(
            Notice(
                "unreadable",
                "{text} is cut short or damaged: its atoms do not match its formula {formula}",
                text=shorten(text),
                formula=formula,
            )
        )
    return mol


def count_elements(mol: Chem.Mol) -> Counter[str]:
    atoms = list(map(mol.GetAtomWithIdx, range(mol.GetNumAtoms())))
    counts = Counter(atom.GetSymbol() for atom in atoms)
    counts["H"] += sum(atom.GetTotalNumHs() for atom in atoms)
    return counts
