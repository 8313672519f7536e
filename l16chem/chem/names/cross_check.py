"""One structure from a name and the CAS number, or the second name, that stands beside it."""

from __future__ import annotations

from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

from ...errors import Notice, StructureError
from .cas import written_cas
from .doubts import may_leave_isomer_open
from .found import Found, candidates_of, constitution, read_smiles
from .nomenclature import key

# Doubts about what a text means, which the other cell settles by giving the same compound.
_SETTLED = ("synonym", "doubtful_name", "ester_or_anion", "ignored_text")
# A text that is refused like this still says something about the compound.
_TELLING = ("mixture", "invalid_cas", "derivative")


def reconcile(
    name: str,
    by_name: Found | StructureError,
    number: str,
    by_number: Found | StructureError,
    trust_number: bool = False,
) -> Found:
    """If they disagree the name counts, since it labels the result, unless it is in doubt."""
    if isinstance(by_name, StructureError):
        if isinstance(by_number, StructureError):
            raise _neither(by_name, by_number)
        return _one_alone(number, by_number, name, by_name)
    if isinstance(by_number, StructureError):
        return _one_alone(name, by_name, number, by_number)
    if by_name.is_same_compound(by_number) and not _differ_in_geometry(by_name, by_number):
        smiles = max(by_number.smiles, by_name.smiles, key=_stereo_marks)
        warnings = dict.fromkeys((*by_name.warnings, *by_number.warnings))
        return Found(smiles, tuple(w for w in warnings if w.kind not in _SETTLED))
    is_doubtful = any(warning.kind in _SETTLED for warning in by_name.warnings)
    used, found = (number, by_number) if trust_number or is_doubtful else (name, by_name)
    notice = Notice(
        "disagreement",
        "{name!r} is {by_name}, but {number!r} is {by_number}: the two disagree, "
        "and {used!r} was used",
        name=name,
        by_name=by_name.smiles,
        number=number,
        by_number=by_number.smiles,
        used=used,
    )
    return found.warned(notice)


def _one_alone(used: str, found: Found, other: str, refusal: StructureError) -> Found:
    candidates = candidates_of(refusal)
    if constitution(found.smiles) in candidates:
        # The other cell settles an ambiguity, unless it is that of a mixture's number.
        number = written_cas(key(other))
        is_telling = bool(number and may_leave_isomer_open(number))
    elif refusal.kind == "ambiguous_name" and candidates:
        is_telling = _formula(found.smiles) not in map(_formula, candidates)
    else:
        is_telling = refusal.kind in _TELLING
    if not is_telling:
        return found
    template = "{used!r} was used, but {other!r} does not agree with it: {cause}"
    notice = Notice("disagreement", template, used=used, other=other, cause=refusal.message)
    return found.warned(notice)


def _neither(by_name: StructureError, by_number: StructureError) -> StructureError:
    kind = by_number.kind if by_name.kind == "unknown_name" else by_name.kind
    causes = {"by_name": by_name.message, "by_number": by_number.message}
    return StructureError(Notice(kind, "{by_name}, and {by_number}", **causes))


def _differ_in_geometry(first: Found, second: Found) -> bool:
    """Stereocentres are left out: the tables often lack them, or have the mirror image."""
    one, other = (Chem.CanonSmiles(found.smiles.replace("@", "")) for found in (first, second))
    bare = [smiles.replace("/", "").replace("\\", "") for smiles in (one, other)]
    is_comparable = bare[0] == bare[1] and _stereo_marks(one) == _stereo_marks(other)
    return is_comparable and one != other


def _stereo_marks(smiles: str) -> tuple[int, bool]:
    return smiles.count("/") + smiles.count("\\"), "@" in smiles


def _formula(smiles: str) -> str:
    mol = read_smiles(smiles)
    return str(rdMolDescriptors.CalcMolFormula(mol)) if mol else ""
