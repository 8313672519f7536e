"""Look a name up without what was written around it, and say what that leaves out."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from rdkit import Chem

from ...errors import L16Error, Notice, StructureError
from . import as_written, doubts
from .cas import written_cas
from .compounds import tables_folder
from .cross_check import reconcile
from .exact import find_exactly
from .found import Found, ambiguous, not_one_compound, read_smiles, unknown
from .geometry import canonical, follow_geometry
from .nomenclature import key, stated_geometry
from .user_table import Names, NameTable

_MOST_RESPELLINGS = 5  # of one name, one after another
_ISOTOPE = re.compile(r"\[\d")  # in a SMILES
_NOT_FOUND = ("unknown_name", "loose_name", "misdrawn")

Finder = Callable[[str], Found]


def find_as_written(text: str, names: Names, respellings: int = _MOST_RESPELLINGS) -> Found:
    """The text as it stands comes first, since many a name has brackets or a prefix of its own."""
    if isinstance(names, NameTable) and (smiles := names.smiles(text)):
        return Found(smiles)
    if not respellings:
        return _in_our_sources(text)
    again = partial(find_as_written, names=names, respellings=respellings - 1)
    if found := _without_isotopes(text, again):
        return found
    first = outcome(_in_our_sources, text)
    if isinstance(first, Found):
        # The tables have many a decorated name among their synonyms.
        if any(warning.kind == "synonym" for warning in first.warnings):
            with suppress(StructureError):
                found = _respelt(text, again)
                if found and not found.warnings and found.is_same_compound(first):
                    return found
        return first
    if first.kind not in _NOT_FOUND:
        raise first
    try:
        found = _respelt(text, again)
    except StructureError as error:
        raise (first if _is_not_found(error) else error) from None
    if found is None:
        raise first
    return found


def outcome(find: Finder, text: str) -> Found | StructureError:
    try:
        return find(text)
    except StructureError as error:
        return error


def _is_not_found(outcome: Found | StructureError) -> bool:
    return isinstance(outcome, StructureError) and outcome.kind in (*_NOT_FOUND, "not_a_name")


def _in_our_sources(text: str) -> Found:
    try:
        tables_folder()
    except L16Error as error:
        template = "{name!r} is not in your table of names, and {cause}"
        raise StructureError(
            Notice("unknown_name", template, name=text, cause=str(error))
        ) from None
    found = find_exactly(text)
    return found.warned(_unlabelled(text)) if _ISOTOPE.search(found.smiles) else found


def _respelt(text: str, find: Finder) -> Found | None:
    """By the first respelling that applies; `find` goes on to the others."""
    for respell in (as_written.tidied, as_written.uninverted):
        if (other := respell(text)) != text:
            return find(other) if other else None
    if parts := as_written.split_aside(text):
        return _without_aside(text, *parts, find)
    if (other := as_written.joined(text)) != text:
        with suppress(StructureError):
            return find(other)
    greek, stereo = as_written.with_greek(text), as_written.split_stereo(text)
    if greek != text and stereo:
        return _delta_or_dextro(text, greek, stereo[0], find)
    if greek != text:
        return find(greek)
    return _without_stereo(text, *stereo, find) if stereo else None


def _without_isotopes(text: str, find: Finder) -> Found | None:
    if not (parts := as_written.split_isotopes(text)):
        return None
    name, label = parts
    found = outcome(find, name)
    if isinstance(found, StructureError):
        if found.kind == "ambiguous_name":
            raise found
        return None
    # D4 is also short for a siloxane.
    abbreviated = outcome(find, label)
    if isinstance(abbreviated, Found) and abbreviated.is_same_compound(found):
        return found
    return found.warned(_unlabelled(text))


def _unlabelled(name: str) -> Notice:
    template = "{name!r} is predicted as the unlabelled compound; isotope effects are not modelled"
    return Notice("isotope", template, name=name)


def _without_aside(text: str, name: str, aside: str, find: Finder) -> Found:
    if as_written.is_remark(aside):
        return find(name)
    if doubts.names_no_compound(aside):
        raise not_one_compound(text)
    found, other = outcome(find, name), outcome(find, aside)
    if as_written.is_derivative(aside) and isinstance(found, Found):
        if isinstance(other, Found) and other.is_same_compound(found):
            return found
        template = "{text!r} seems to be a derivative of {name}; give the derivative's structure"
        raise StructureError(Notice("derivative", template, text=text, name=name))
    # An abbreviation has other meanings in other trades, and the name beside it says which.
    if isinstance(found, Found) and as_written.abbreviates(aside, name):
        is_rival = isinstance(other, Found) and re.search(r"\d", aside)
        if not is_rival:
            return found
    is_number = bool(written_cas(key(aside)))
    if isinstance(found, Found) and _is_not_found(other) and not is_number:
        if as_written.is_part_of_name(aside):
            raise unknown(f"the name {text!r}")
        template = "{text!r} was read as {name}, without {aside!r}"
        return found.warned(Notice("ignored_text", template, text=text, name=name, aside=aside))
    # What follows an unknown name may be its solvent or its parent, unless it is a CAS number.
    if isinstance(found, StructureError) and found.kind == "unknown_name":
        if not isinstance(other, Found):
            raise unknown(f"the name {text!r}")
        if not is_number:
            template = "{text!r} was read as {aside}, since {name!r} is not known"
            return other.warned(Notice("ignored_text", template, text=text, name=name, aside=aside))
    return reconcile(
        name, found, aside, other, trust_number=doubts.is_abbreviation(name) and aside.islower()
    )


def _delta_or_dextro(text: str, delta: str, bare: str, find: Finder) -> Found:
    """The d of d-limonene is a rotation, and that of d-cadinene a Greek letter."""
    first = outcome(find, delta)
    if isinstance(first, StructureError):
        return _without_stereo(text, bare, "d-", find)
    second = outcome(find, bare)
    if isinstance(second, Found) and not second.is_same_compound(first):
        raise ambiguous(repr(text), ((delta, first.smiles), (bare, second.smiles)))
    return first


def _without_stereo(text: str, name: str, prefix: str, find: Finder) -> Found:
    found = find(name)
    mol = read_smiles(found.smiles.replace("@", ""))  # the prefix may mean other stereocentres
    marks = stated_geometry(prefix)
    is_drawn = follow_geometry(mol, marks)
    if is_drawn is False:
        Chem.RemoveStereochemistry(mol)
    found = Found(canonical(mol), found.warnings)
    if as_written.tells_enantiomers_only(
        as_written.without_geometry(prefix) if is_drawn else prefix
    ):
        return found
    template = "{text!r} was read as {name}; its stereochemistry is not drawn"
    return found.warned(Notice("stereochemistry", template, text=text, name=name))
