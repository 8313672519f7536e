"""How far OPSIN's reading of a name can be trusted.

OPSIN follows the rules of nomenclature, and people often do not. A reading is dropped if it is no
ordinary molecule, and warned of if the name leaves out a bracket or a prime that would settle it.
"""

from __future__ import annotations

import re

from rdkit import Chem

from ...errors import Notice
from ..patterns import compile_smarts
from .found import Found, read_smiles
from .nomenclature import in_plain_characters, plain
from .opsin import parse_name

# What OPSIN makes of a name that is wrongly spaced or numbered.
_IMPLAUSIBLE = [
    compile_smarts(smarts)
    for smarts in ("[#6;+]", "[S;X3,X4;!$(S~[O,N,F,Cl]);+0]", "[Cl,Br;X2]", "[N;+;!H0][O-]")
]
_PARTLY_ESTERIFIED = compile_smarts("[O,S;-;$(*[C,S,P,Si,B]);!$(*[+])]")
_SALT = re.compile(r"hydro(?:chlor|brom|iod)ide|hydrate|salt|ium\b")

_GROUP = r"(?:chloro|bromo|fluoro|iodo|nitroso|oxy|thio|amino|yl)"
_ALKYL = r"(?:di|tri|iso|n-)?(?:meth|eth|prop|but|pent|hex|hept|oct|all|vin|phen|benz)yl"
_CENTRE = r"amine|silane|phosphine|arsine|germane|stannane|borane|amide|urea|sulfone"
_OPEN_TO_DOUBT = [
    re.compile(pattern)
    for pattern in (
        # Is the first group on the second, or on the parent? "dichloromethylsilane"
        rf"(?:^|(?<!,)n-)[a-z]+(?<!per){_GROUP}[- ]?{_ALKYL}(?:{_ALKYL})*"
        rf"[- ]?(?:{_CENTRE}|benzene)",
        rf"yl-n-{_ALKYL}",  # n- for N-
        r"^[a-z-]+yl(?:acet|acryl|propion|butyr)amide",  # on nitrogen or on carbon
        r"^[^']*\d[^']*(?:phenone|anilide)[^']*$",  # a prime may be missing
        r"^[^ ]+yl [^ ]+ acid$",  # an ester, misnamed
        r"yl thio[a-z]+ate$|thiodi|thioperoxy|ylthio(?:phen|acet)",  # which oxygen is sulfur
    )
]
# Where the group of an alcohol, thiol or ketone has no locant, OPSIN takes the first carbon.
LACKS_LOCANT = re.compile(r"(?<!-)(?:prop|but|pent|hex|hept|oct|non|dec)an(?:ol|ethiol|one)$")


def parse_systematic(name: str) -> Found | None:
    """None if OPSIN has no reading of the name, or several. It may raise OpsinUnavailableError."""
    parsed = parse_name(in_plain_characters(name))
    mol = parsed and not parsed.is_ambiguous and read_smiles(parsed.smiles)
    if not mol or not _is_plausible(mol, plain(name)):
        return None
    smiles = Chem.MolToSmiles(mol)
    if not any(pattern.search(plain(name)) for pattern in _OPEN_TO_DOUBT):
        return Found(smiles)
    template = "{name!r} can be read in several ways, and was parsed as {smiles}; check it"
    return Found(smiles, (Notice("doubtful_name", template, name=name, smiles=smiles),))


def _is_plausible(mol: Chem.Mol, name: str) -> bool:
    if mol.GetNumAtoms() == 1 or any(atom.GetNumRadicalElectrons() for atom in mol.GetAtoms()):
        return False
    if len(Chem.GetMolFrags(mol)) > 1:
        return bool(_SALT.search(name))
    # "Methyl glutarate" may be the diester. The name of a bare anion is one word.
    if " " in name and _PARTLY_ESTERIFIED.occurs_in(mol):
        return False
    return not any(pattern.occurs_in(mol) for pattern in _IMPLAUSIBLE)
