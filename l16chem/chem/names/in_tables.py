"""Find the one compound of the tables that a name or a CAS number stands for."""

from __future__ import annotations

import re

from ...errors import Notice, StructureError
from . import doubts
from .compounds import Compound, compound_tables
from .found import Found, ambiguous, constitution, not_one_compound, too_loose, unknown
from .listed_structure import draw, is_free_acid, is_radical
from .nomenclature import is_ester_name, key, plain, states_stereo

# Tried before an unknown name, only to list what it may mean.
_LOCANTS: tuple[str, ...] = ("1", "2", "3", "4", "o", "m", "p", "alpha", "beta", "gamma", "delta")
_LOCANTS += ("1,1", "1,2", "1,3", "1,4", "2,3", "2,4", "2,5", "2,6")
_LOCANTS += ("1,1,1", "1,1,2", "1,2,3", "1,2,4", "1,3,5", "1,1,1,2", "1,1,2,2")


def by_number(number: str) -> Found:
    tables = compound_tables()
    listing = tables.listing(number)
    namesakes = _called(tables.handbook.get(number, ""))
    # Among its synonyms a compound also has the numbers of its polymers, salts and mixtures.
    owners = [c for c in listing if c.cas == number] or [c for c in listing if c in namesakes]
    if not owners:
        raise _unknown(f"the CAS number {number}", listing)
    compound = _the_one(number, owners + namesakes)
    name = tables.handbook.get(number) or doubts.telling_name(compound)
    if doubts.names_no_compound(name) or doubts.numbers_no_compound(number):
        template = "{number} is {name}, which is not one compound"
        raise StructureError(Notice("mixture", template, number=number, name=name))
    if not _is_exact(name, compound):
        _the_one(f"{number} ({name})", [compound, *doubts.isomers_meant(name, compound)])
    found = Found(draw(compound, name, keep_stereo=compound.cas == number))
    return _if_isomer_mixture(number, compound, found) if compound.cas == number else found


def by_name(name: str) -> Found:
    listing, main = _listing(name), _called(name)
    meant = main or [c for c in listing if not doubts.lacks_named_element(name, c)]
    if not meant:
        isomers = [c for locant in _LOCANTS for c in _listing(f"{locant}-{name}")]
        if len({constitution(c.smiles) for c in isomers}) > 1:
            raise ambiguous(repr(name), _candidates(isomers))
        raise _unknown(f"the name {name!r}", listing or isomers)
    if doubts.names_no_compound(name) or all(doubts.numbers_no_compound(c.cas) for c in meant):
        raise not_one_compound(name)
    compound = meant[0]
    generic = [] if _is_exact(name, compound) else doubts.isomers_meant(name, compound)
    _the_one(repr(name), [*meant, *generic, *doubts.primed_isomers(name, compound)])
    if doubts.is_abbreviation(name) and key(name) not in _formal_names(compound):
        raise _unknown(f"the abbreviation or formula {name!r}", listing)
    notes = _weigh(name, compound, is_main=bool(main))
    # "2-Butene" is also a synonym of trans-2-butene, but does not say so much. Far down the
    # synonyms of one stereoisomer stand the names of the others.
    narrower = not main and states_stereo(compound.main_names[0]) and not states_stereo(name)
    remote = bool(notes) and key(name) not in map(key, compound.names)
    several = len({c.inchi_key for c in meant}) > 1
    return Found(draw(compound, name, keep_stereo=not (narrower or remote or several)), notes)


def rests_on_handbook(name: str) -> bool:
    """Whether the handbook alone has this name with its locants. It misprints one in a thousand."""
    return bool(re.search(r"\d", name)) and any(
        key(name) == key(compound.handbook)
        and not doubts.is_spelling_of(
            name, (compound.title, compound.systematic, *compound.synonyms)
        )
        for compound in _called(name)
    )


def _if_isomer_mixture(text: str, compound: Compound, found: Found) -> Found:
    if not doubts.may_be_isomer_mixture(compound):
        return found
    template = "{text!r} may stand for a mixture of isomers; {smiles} was taken for it"
    return found.warned(Notice("mixture", template, text=text, smiles=found.smiles))


def _weigh(name: str, compound: Compound, is_main: bool) -> tuple[Notice, ...]:
    """The warning that a synonym deserves, or an error if it is not to be used at all."""
    if is_main or doubts.is_spelling_of(name, (*compound.main_names, *compound.witnessed)):
        return ()
    leading = key(name) in map(key, compound.names)
    trade_name = not leading and not re.search(r"[\d,]-|[a-z] [a-z]|yl", name.lower())
    inorganic = not re.match("C(?![a-z])", compound.formula)  # H2S is listed as "sulfur"
    if trade_name or inorganic or doubts.omits_locants(name, compound):
        raise _unknown(f"the name {name!r}", [compound])
    template = "{name!r} is only listed as a synonym of {compound}; check the structure"
    return (Notice("synonym", template, name=name, compound=compound.label),)


def _listing(name: str) -> list[Compound]:
    """Radicals are left out, since they are listed under the names of their parents."""
    listing = [c for c in compound_tables().listing(name) if not is_radical(c)]
    if not is_ester_name(name):
        return listing
    # Here spaces matter: methyl phenylacetate, methylphenyl acetate, methylphenylacetate.
    esters = [c for c in listing if not is_free_acid(c.smiles)]
    return [c for c in esters if plain(name) in map(plain, c.names)] or esters


def _called(name: str) -> list[Compound]:
    """The compounds that have this among their main names."""
    return [c for c in _listing(name) if key(name) in map(key, c.main_names)]


def _the_one(shown: str, found: list[Compound]) -> Compound:
    first, *others = found
    rivals = [
        other
        for other in others
        if constitution(other.smiles) != constitution(first.smiles) and not is_radical(other)
    ]
    if rivals:
        raise ambiguous(shown, _candidates([first, *rivals]))
    if doubts.is_misnumbered(first):
        raise ambiguous(shown, ((first.handbook, ""), (first.title, first.smiles)))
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


def _unknown(what: str, listing: list[Compound]) -> StructureError:
    return too_loose(what, _candidates(listing)) if listing else unknown(what)


def _candidates(compounds: list[Compound]) -> list[tuple[str, str]]:
    return [(compound.label, compound.smiles) for compound in compounds]
