"""The quick way for most SMILES: one piece, common atoms, and at most some protons to undo."""

from __future__ import annotations

import re

from rdkit import Chem
from rdkit.Chem import rdqueries

from .sanity import MAX_RINGS

RADICAL = rdqueries.NumRadicalElectronsGreaterQueryAtom(0)

_NEUTRAL = {
    "[O-]": "[OH]",
    "[N-]": "[NH]",
    "[n-]": "[nH]",
    "[NH+]": "[N]",
    "[NH2+]": "[NH]",
    "[NH3+]": "[NH2]",
    "[nH+]": "[n]",
}
_ION = "|".join(map(re.escape, _NEUTRAL))
# The usual spellings of a nitro group, which stays as it is, but not of the nitrate ion.
_NITRO = r"(?<=[^\]])\[N\+\]\(=O\)\[O-\](?![^)])|^O=\[N\+\]\(\[O-\]\)(?=[Cc])"
_BARE = r"[BCNOPSFcnopslr0-9()=#/\\%-]*"
_ORDINARY = re.compile(rf"{_BARE}(?:(?:\[C@@?H?\]|\[nH\]|{_NITRO}|{_ION}){_BARE})*")
_CHARGED = re.compile(f"{_NITRO}|{_ION}")
_ATOM = re.compile("[BCNOPSFcnops]")
# Without RDKit's clean-up, N(=O)=O and the like fail here and go the long way.
_STEPS = (
    Chem.SANITIZE_ALL
    ^ Chem.SANITIZE_CLEANUP
    ^ Chem.SANITIZE_CLEANUP_ORGANOMETALLICS
    ^ Chem.SANITIZE_CLEANUPATROPISOMERS
)


def read_ordinary(smiles: str) -> tuple[Chem.Mol, list[int]] | None:
    """The neutral molecule and the atoms that were charged, or None if it takes more than that."""
    if not 0 < len(smiles) <= 2 * MAX_RINGS or not _ORDINARY.fullmatch(smiles):
        return None
    charged, neutral = [], smiles
    if "-]" in smiles or "+]" in smiles:
        ions = (ion for ion in _CHARGED.finditer(smiles) if ion[0] in _NEUTRAL)
        charged = [len(_ATOM.findall(smiles, 0, ion.start())) for ion in ions]
        neutral = _CHARGED.sub(lambda ion: _NEUTRAL.get(ion[0], ion[0]), smiles)
    mol = Chem.MolFromSmiles(neutral, False)
    if mol is None or Chem.SanitizeMol(mol, _STEPS, True):
        return None
    if "[" in smiles and mol.GetAtomsMatchingQuery(RADICAL):
        return None
    if "/" in smiles or "\\" in smiles:
        Chem.SetBondStereoFromDirections(mol)
    return mol, charged
