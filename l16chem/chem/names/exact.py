"""A name or a CAS number, taken as it stands, in each source in turn."""

from __future__ import annotations

import re
from contextlib import suppress

from ...errors import Notice, StructureError
from . import doubts
from .cas import read_cas, recover_cas, refuse_number
from .found import Found, candidates_of, constitution, not_one_compound, read_smiles
from .in_tables import by_name, by_number, rests_on_handbook
from .listed_structure import is_free_acid
from .nomenclature import acid_and_ester, key, plain
from .opsin import OpsinUnavailableError
from .own_list import from_own_list
from .systematic import LACKS_LOCANT, parse_systematic

_LOOKS_SYSTEMATIC = re.compile(r"\d['-]|yl|oxy|chloro|bromo|fluoro|an(?:e|ol|al|oic)\b")
# A locant, or the form of an ester or a halide, where a bare alkyl is the straight chain.
_SPECIFIC = re.compile(r"\d|\b[a-z]\b| ester$|^[a-z]{3,5}yl [a-z]+$")


def find_exactly(text: str) -> Found:
    if number := read_cas(key(text)):
        return from_own_list(number) or by_number(number)
    if number := recover_cas(text):
        return _from_date(text, number)
    refuse_number(text)
    if found := from_own_list(text):
        return found
    if text.isascii() and " " not in text and read_smiles(text):
        template = "{name!r} reads as a SMILES, so it is not looked up as a name"
        raise StructureError(Notice("not_a_name", template, name=text))
    if readings := acid_and_ester(text):
        return _anion_or_ester(text, *readings)
    return _by_name(text)


def _from_date(text: str, number: str) -> Found:
    template = "the date {text} was read as the CAS number {number}"
    try:
        return find_exactly(number).warned(Notice("date", template, text=text, number=number))
    except StructureError as error:
        template += ", but {cause}"
        notice = Notice("date", template, text=text, number=number, cause=error.message)
        raise StructureError(notice) from None


def _anion_or_ester(name: str, acid: str, ester: str) -> Found:
    """By the rules, one word is an anion. But if nobody knows its acid, a space has been lost."""
    with suppress(StructureError):
        found = from_own_list(acid) or by_name(acid)
        if not found.warnings and is_free_acid(found.smiles):
            template = "{name!r} was read as the anion of {acid}; the ester is written {ester!r}"
            return found.warned(
                Notice("ester_or_anion", template, name=name, acid=acid, ester=ester)
            )
    with suppress(StructureError):
        template = "{name!r} was read as the ester {ester}; as one word it may be an acid's anion"
        found = from_own_list(ester) or _by_name(ester)
        return found.warned(Notice("ester_or_anion", template, name=name, ester=ester))
    template = "{name!r} may be an ester or an acid's anion; check the structure"
    return _by_name(name).warned(Notice("ester_or_anion", template, name=name))


def _by_name(name: str) -> Found:
    """The tables come first: where OPSIN disagrees with them, they are nearly always right."""
    try:
        listed = by_name(name)
    except StructureError as refusal:
        return _parsed_instead(name, refusal)
    is_synonym = any(warning.kind == "synonym" for warning in listed.warnings)
    parsed = None
    if is_synonym or rests_on_handbook(name):
        with suppress(OpsinUnavailableError):
            parsed = parse_systematic(name)
    if parsed and parsed.is_same_compound(listed):
        return Found(parsed.smiles) if is_synonym else listed
    if parsed and not parsed.warnings and not is_synonym:
        template = "{name!r} is listed as {listed}, but reads as {parsed}; check the structure"
        notice = Notice(
            "doubtful_name", template, name=name, listed=listed.smiles, parsed=parsed.smiles
        )
        return listed.warned(notice)
    return listed


def _parsed_instead(name: str, refusal: StructureError) -> Found:
    if refusal.kind == "mixture":
        raise refusal
    try:
        parsed = parse_systematic(name)
    except OpsinUnavailableError as cause:
        if refusal.kind != "unknown_name" or not _LOOKS_SYSTEMATIC.search(plain(name)):
            raise refusal from None
        template = "no structure is known for the name {name!r}, and it was not parsed: {cause}"
        raise StructureError(
            Notice("unknown_name", template, name=name, cause=str(cause))
        ) from None
    if parsed is None:
        raise refusal
    if doubts.names_no_compound(name):
        raise not_one_compound(name)
    if candidates := candidates_of(refusal):
        is_settled = not parsed.warnings and not LACKS_LOCANT.search(plain(name))
        # Of a name without locants that fits several compounds, the rules know only one.
        is_generic = refusal.kind == "ambiguous_name" and not _SPECIFIC.search(plain(name))
        if constitution(parsed.smiles) not in candidates or not is_settled or is_generic:
            raise refusal
    return parsed
