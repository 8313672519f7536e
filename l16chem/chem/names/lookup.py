"""Find the one structure that a name or a CAS number stands for, or say why there is none."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from rdkit import Chem

from ...base.tables import DATA, read_tsv
from ...errors import Notice, StructureError
from . import doubts
from .cas import read_cas, recover_cas, refuse_number
from .compounds import Compound, compound_tables
from .congeners import congener
from .listed_structure import constitution, draw, is_radical, read_smiles
from .nomenclature import key, states_stereo
from .user_table import Names, NameTable

_MOST_CANDIDATES = 8
# Tried before an unknown name, only to list what it may mean.
_LOCANTS: tuple[str, ...] = ("1", "2", "3", "4", "o", "m", "p", "alpha", "beta", "gamma", "delta")
_LOCANTS += ("1,1", "1,2", "1,3", "1,4", "2,3", "2,4", "2,5", "2,6")
_LOCANTS += ("1,1,1", "1,1,2", "1,2,3", "1,2,4", "1,3,5", "1,1,1,2", "1,1,2,2")


@dataclass(frozen=True)
class Found:
    """A structure, with what the user should be told about how it was found."""

    smiles: str
    warnings: tuple[str, ...] = ()


def find_structure(text: object) -> str:
    """The SMILES for a name or a CAS number, looked up offline. It needs the `names` extra.

    The match is exact but for case and spacing. A name that is unknown, ambiguous or doubtful is
    a `StructureError`, which lists the candidates. A SMILES is never read.
    """
    found = look_up(text)
    for warning in found.warnings:
        warnings.warn(warning, stacklevel=2)
    return found.smiles


def look_up_row(name: object, cas: object, names: Names = True) -> Found:
    """The structure of a row that has a cell for a name and one for a CAS number."""
    return look_up(name if cas is None or not str(cas).strip() else cas, names)


def look_up(value: object, names: Names = True) -> Found:
    """As `find_structure`, for any cell of a table, with the warnings returned."""
    if isinstance(names, NameTable) and (smiles := names.smiles(str(value))):
        return Found(smiles)
    compound_tables()  # without the extra every name fails alike, those of our own list too
    text = " ".join(str(value).split())
    if value is None or text in ("", "nan", "NaT", "<NA>"):
        raise StructureError(Notice("missing", "there is no name or CAS number"))
    if number := read_cas(key(text)):
        return _by_number(number)
    if number := recover_cas(text):
        note = Notice(
            "date", "the date {text} was read as the CAS number {number}", text=text, number=number
        )
        try:
            return Found(_by_number(number).smiles, (note,))
        except StructureError as error:
            raise StructureError(
                Notice("date", "{note}, but {cause}", note=note, cause=error.message)
            ) from None
    refuse_number(text)
    return _from_own_list(text) or _by_name(text)


def _from_own_list(text: str) -> Found | None:
    listed = _own_list().get(key(text), {})
    if len(listed) > 1:
        raise _ambiguous(repr(text), listed)
    smiles = next(iter(listed.values()), None) or congener(key(text))
    return Found(Chem.CanonSmiles(smiles)) if smiles else None


def _by_number(number: str) -> Found:
    if found := _from_own_list(number):
        return found
    listing = compound_tables().listing(number)
    namesakes = _called(compound_tables().handbook.get(number, ""))
    # Among its synonyms a compound also has the numbers of its polymers, salts and mixtures.
    owners = [r for r in listing if r.cas == number] or [r for r in listing if r in namesakes]
    if not owners:
        raise _unknown(f"the CAS number {number}", listing)
    compound = _the_one(number, owners + namesakes)
    name = compound_tables().handbook.get(number) or doubts.telling_name(compound)
    if doubts.names_no_compound(name) or doubts.numbers_no_compound(number):
        raise StructureError(
            Notice(
                "mixture", "{number} is {name}, which is not one compound", number=number, name=name
            )
        )
    if not _is_exact(name, compound):
        _the_one(f"{number} ({name})", [compound, *doubts.isomers_meant(name, compound)])
    return Found(draw(compound, name, keep_stereo=compound.cas == number))


def _by_name(name: str) -> Found:
    if name.isascii() and " " not in name and read_smiles(name):
        raise StructureError(
            Notice(
                "not_a_name",
                "{name!r} reads as a SMILES, so it is not looked up as a name",
                name=name,
            )
        )
    listing, main = _listing(name), _called(name)
    meant = main or [r for r in listing if not doubts.lacks_named_element(name, r)]
    if not meant:
        isomers = [r for locant in _LOCANTS for r in _listing(f"{locant}-{name}")]
        if len(set(map(constitution, isomers))) > 1:
            raise _ambiguous(repr(name), (r.label for r in isomers))
        raise _unknown(f"the name {name!r}", listing or isomers)
    if doubts.names_no_compound(name) or all(doubts.numbers_no_compound(r.cas) for r in meant):
        raise StructureError(
            Notice("mixture", "{name!r} names a mixture or a product, not one compound", name=name)
        )
    compound = meant[0]
    generic = [] if _is_exact(name, compound) else doubts.isomers_meant(name, compound)
    _the_one(repr(name), [*meant, *generic, *doubts.primed_isomers(name, compound)])
    if doubts.is_abbreviation(name) and key(name) not in _formal_names(compound):
        raise _unknown(f"the abbreviation or formula {name!r}", listing)
    notes = () if main else _weigh_synonym(name, compound)
    # "2-Butene" is also a synonym of trans-2-butene, but does not say so much.
    narrower = not main and states_stereo(compound.main_names[0]) and not states_stereo(name)
    several = len({r.inchi_key for r in meant}) > 1
    return Found(draw(compound, name, keep_stereo=not (narrower or several)), notes)


def _weigh_synonym(name: str, compound: Compound) -> tuple[str, ...]:
    """The warning that a synonym deserves, or an error if it is not to be used at all."""
    if doubts.is_confirmed(name, compound):
        return ()
    leading = key(name) in map(key, compound.names)
    trade_name = not leading and not re.search(r"[\d,]-|[a-z] [a-z]|yl", name.lower())
    inorganic = not re.match(
        "C(?![a-z])", compound.formula
    )  # hydrogen sulfide is listed as "sulfur"
    if trade_name or inorganic or doubts.omits_locants(name, compound):
        raise _unknown(f"the name {name!r}", [compound])
    template = "{name!r} is only listed as a synonym of {compound}; check the structure"
    return (Notice("synonym", template, name=name, compound=compound.label),)


def _listing(name: str) -> list[Compound]:
    """Radicals are left out, since they are listed under the names of their parents."""
    return [compound for compound in compound_tables().listing(name) if not is_radical(compound)]


def _called(name: str) -> list[Compound]:
    """The compounds that have this among their main names."""
    return [compound for compound in _listing(name) if key(name) in map(key, compound.main_names)]


def _the_one(shown: str, found: list[Compound]) -> Compound:
    first, *others = found
    rivals = [r for r in others if constitution(r) != constitution(first) and not is_radical(r)]
    if rivals:
        raise _ambiguous(shown, (compound.label for compound in (first, *rivals)))
    if doubts.is_misnumbered(first):
        raise _ambiguous(shown, (first.handbook, first.title))
    return first


def _formal_names(compound: Compound) -> tuple[str, str]:
    return key(compound.systematic), key(compound.handbook)


def _is_exact(name: str, compound: Compound) -> bool:
    """By the rules of nomenclature "butylamine" is the straight chain, and by custom "vanillin"
    is not o-vanillin."""
    customary = compound.handbook and key(name) == key(compound.title)
    return key(name) in _formal_names(compound) or bool(
        customary and not doubts.omits_locants(name, compound)
    )


def _ambiguous(text: str, labels: Iterable[str]) -> StructureError:
    return StructureError(
        Notice(
            "ambiguous_name",
            "{text} is ambiguous: {candidates}",
            text=text,
            candidates=_either(labels),
        )
    )


def _unknown(what: str, listing: list[Compound]) -> StructureError:
    if not listing:
        return StructureError(Notice("unknown_name", "no structure is known for {text}", text=what))
    candidates = _either(compound.label for compound in listing)
    return StructureError(
        Notice(
            "loose_name",
            "{text} is too loose to trust: {candidates}",
            text=what,
            candidates=candidates,
        )
    )


def _either(labels: Iterable[str]) -> str:
    unique = list(dict.fromkeys(labels))
    more = len(unique) - _MOST_CANDIDATES
    shown = unique[:_MOST_CANDIDATES] + [f"{more} more"] * (more > 0)
    return f"it may be {' or '.join(shown)}"


@cache
def _own_list() -> dict[str, dict[str, str]]:
    """For each name, the SMILES of what it may mean, by full name."""
    listed: dict[str, dict[str, str]] = {}
    for row in read_tsv(DATA / "names.tsv", ("name", "smiles", "synonyms")).rows:
        for name in filter(None, (row["name"], *row["synonyms"].split(";"))):
            listed.setdefault(key(name), {})[row["name"]] = row["smiles"]
    return listed
