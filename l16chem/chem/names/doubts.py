"""The reasons not to believe that a compound's structure is what a name means."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from .compounds import Compound, compound_tables
from .nomenclature import key, letters, plain, stem_and_locants

_NOT_A_COMPOUND = re.compile(
    r"poly(?!thiazide|godial)"
    r"|(?<![a-z])(?:oils?|resins?|wax|rubber|gum|tar|mixed|mixtures?|isomers|isomeric"
    r"|unspecified|branched|technical|solution|petroleum|naphtha|spirits?|extract|derivs?"
    r"|derivatives|products?|chlorinated|ethoxylated|aroclor|benzine|formalin"
    r"|tween|triton|span|brij|tergitol|igepal|peg|c\d+-c?\d+)(?![a-z])"
    r"|(?:[ae]ne|ol|amine|acid|ester|ate|yl)s(?![a-z])"
    # In trade these are mixtures of branched chains.
    r"|iso-?(?:hept|oct|non|dec|undec|dodec|tridec)(?:yl|an)"
)
_SUBSTITUENT = re.compile(
    r"\(?(?:mono|di|tri|tetra|penta|hexa|hepta|octa|nona)?(?:chloro|bromo|fluoro|iodo|nitro|amino"
    r"|vinyl|hydroxy|(?:meth|eth|prop|but|pent|hex|hept|oct|non|dec|dodec|phen|tol)(?:yl|oxy))"
    r"(?!ene|paraben)[a-z]"
)
_ELEMENTS = {
    "Cl": "chlor",
    "Br": "brom",
    "F": "fluor(?!en|anth|esc)",
    "I": "iod[oi]",
    "S": "sul(?:f|ph)|thio|mercapt",
    "P": "phosph",
    "N": "nitr|amin[eo]|amid[eo]|cyan[oai]|ammoni|azo",
    "O": "hydroxy|oxy|oxo|acid|alcohol",
    "Si": "sil[aoy]",
    "Na": "sodium",
    "K": "potassium",
    "Ca": "calcium",
}
_UNSATURATED = re.compile(r"(?:but|pent|hex|hept|oct|non|dec)a?(?:di|tri)?en(?:e|al|ol)$")
_UNSTATED_ISOMERS = (range(1300, 1345), range(25_000, 32_000))
_ISOMER_MIXTURE = re.compile("mixture of isomers|mixed isomers|isomer mixture")
# Two sets of locants, of which one takes primes that people often leave out.
_PRIMED = re.compile("phenone|anilide")


def names_no_compound(name: str) -> bool:
    """Whether it is the name of a mixture, a polymer or a product."""
    return bool(_NOT_A_COMPOUND.search(plain(name)))


def numbers_no_compound(cas: str) -> bool:
    """CAS gave 8000 to 9099 to natural mixtures and polymers."""
    return 8000 <= int(cas.partition("-")[0]) < 9100


def may_leave_isomer_open(cas: str) -> bool:
    """CAS gave most of its numbers for "isomer not stated" from two ranges."""
    return any(int(cas.partition("-")[0]) in numbers for numbers in _UNSTATED_ISOMERS)


def may_be_isomer_mixture(compound: Compound) -> bool:
    """For such a number the tables draw one isomer, but keep a name that lacks the locants."""
    if not may_leave_isomer_open(compound.cas):
        return False
    names = (*compound.names, *compound.witnessed)
    bare = (name for name in names if omits_locants(name, compound))
    isomers = (other for name in bare for other in isomers_meant(name, compound))
    return any(other.cas != compound.cas for other in isomers) or any(
        _ISOMER_MIXTURE.search(name.lower()) for name in (*names, *compound.synonyms)
    )


def is_abbreviation(name: str) -> bool:
    """Initials, codes and formulas mean different things in different trades."""
    coded = re.fullmatch(r"[a-z]+[ -][a-z]{0,2}[ -]?\d+[a-z]?", name.lower())  # "Surfynol 104"
    return bool(coded) or not re.search("[a-z]{5}|[a-z]{4}[^a-z]+[a-z]{4}", key(name))


def telling_name(compound: Compound) -> str:
    """Its most used name that is no catalogue code."""
    names = (compound.handbook, compound.title, *compound.synonyms[:2])
    return next((name for name in names if not is_abbreviation(name)), compound.main_names[0])


def lacks_named_element(name: str, compound: Compound) -> bool:
    present = re.findall("[A-Z][a-z]?", compound.formula)
    return any(re.search(word, key(name)) for e, word in _ELEMENTS.items() if e not in present)


def isomers_meant(name: str, compound: Compound) -> list[Compound]:
    """The compounds whose names are this one with more locants: "o-xylene" for "xylene"."""
    locants = Counter(stem_and_locants(name)[1])
    return [other for theirs, other in _namesakes(name, compound) if Counter(theirs) > locants]


def primed_isomers(name: str, compound: Compound) -> list[Compound]:
    """Such as 2'-methoxyacetophenone for "2-methoxyacetophenone"."""
    if "'" in key(name) or not _PRIMED.search(key(name)):
        return []
    locants = stem_and_locants(name)[1]
    return [
        other
        for theirs, other in _namesakes(name, compound)
        if theirs != locants and [(i, mark.rstrip("'")) for i, mark in theirs] == locants
    ]


def omits_locants(name: str, compound: Compound) -> bool:
    """Such as "hexamethoxyflavone": it need not mean the one isomer that happens to be listed."""
    systematic = _SUBSTITUENT.match(name.lower()) or _UNSATURATED.search(key(name))
    return bool(
        systematic and not stem_and_locants(name)[1] and re.search(r"\d", compound.systematic)
    )


def is_spelling_of(name: str, others: Iterable[str]) -> bool:
    """Whether the name has the letters and the locants of one of the others."""

    def parts(name: str) -> tuple[str, list[str]]:
        stem, locants = stem_and_locants(name.lower().removeprefix("n-").replace("sulph", "sulf"))
        return stem, [mark for _, mark in locants]

    return parts(name) in map(parts, others)


def is_misnumbered(compound: Compound) -> bool:
    """Whether the handbook's name for the CAS number has nothing in common with the compound's."""
    theirs = letters(compound.handbook)
    ours = letters(" ".join((compound.title, compound.systematic, *compound.synonyms)))
    runs = [theirs[start : start + 5] for start in range(len(theirs) - 4)]
    titled = re.search("[a-z]{7}", key(compound.title))  # and not known by a catalogue code alone
    return bool(runs and titled) and not any(run in ours for run in runs)


def _namesakes(name: str, compound: Compound) -> Iterator[tuple[list[tuple[int, str]], Compound]]:
    """The locants of each isomer's name that differs from this one in locants alone."""
    stem = stem_and_locants(name)[0]
    word = max(re.findall("[a-z]+", key(name)), key=len, default="")
    for other in compound_tables().isomers(
        compound.formula, word.encode() if word in stem else b""
    ):
        for same, locants in map(stem_and_locants, other.names):
            if same == stem:
                yield locants, other
