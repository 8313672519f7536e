"""Take a name apart from what people write around it. Nothing here looks a name up."""

from __future__ import annotations

import re

from .nomenclature import in_plain_characters

_GREEK_INITIALS = {"a": "alpha", "b": "beta", "g": "gamma", "d": "delta"}
_TIDYING = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"^[\s\"'*•·:;,-]+|[\s\"'*†‡§#:;,.]+$", ""),  # quotes, bullets and footnote marks
        (r"^\d{1,3}[.)] (?=\S)", ""),  # the number of a list's item
        (r"\.(alpha|beta|gamma|delta|epsilon|omega)\.", r"\1"),  # as NIST and CAS write them
        (r" ?- ?(?=\S)", "-"),
        (r"(?<=[\d']), (?=\d+'*[,-])", ","),
        (r"(?-i:\bn(?='?,[nN]\b)|(?<=\b[nN],)n\b|(?<=\b[nN]',)n\b)", "N"),
        (r"^(alpha|beta|gamma|delta|ortho|meta|para|[omp]|\d) (?=[a-z]{4})", r"\1-"),
        (r"^[(\[]([^()\[\]]+)[)\]]$", r"\1"),
    )
]
_JOINED = re.compile(r"^(iso|neo|allo|epi|nor)-(?=[a-z])", re.IGNORECASE)

_DESCRIPTOR = r"\d*[ab]?'*(?:rs|sr|[ezrs])\*?|[-+±]|\+/?-|d,?l|[dl]|cis|trans"
_WORD = r"cis|trans|endo|exo|meso|rac(?:emic)?|threo|erythro|syn|anti|all|(?:\d+-)?epi|d,?l|[dlez±]"
_STEREO = rf"\((?:{_DESCRIPTOR})(?:, ?(?:{_DESCRIPTOR}))*\)|(?:{_WORD})(?:,(?:{_WORD}))*(?=[- )]|$)"
_STEREO_PREFIX = re.compile(rf"((?:(?:{_STEREO})[- ]?)+)(.*[a-z]{{3}}.*)", re.IGNORECASE)
_MIRROR_IMAGE = re.compile(
    r"\((?:[-+±]|\+/?-|d,?l|[dl])\)|\b(?:d,?l|[dl]|rac|racemic)\b|±", re.IGNORECASE
)
_ONE_CENTRE = re.compile(r"\(\d*(?:rs|[rs])\)", re.IGNORECASE)
_CHAIN = re.compile(r"(?:but|pent|hex|hept|oct|non|[a-z]*dec)a?(?:di|tri)?en", re.IGNORECASE)

_PREFIX = rf"{_STEREO}|[omnp]|ortho|meta|para|alpha|beta|gamma|delta|tert|sec|[op],p'"
_PREFIX_BEHIND = re.compile(
    rf"(?P<name>.*[a-z]{{3}})(?:, ?(?P<comma>(?:{_PREFIX})-?|\S+-)"
    rf"| ?\((?P<bracket>(?:{_PREFIX})-?|\S+-|\d\S*(?:o|yl|oxy))\))",
    re.IGNORECASE,
)
_ASIDE = re.compile(
    r"(?P<name>.*?[^ ,-])(?<!bis)(?<!tris)(?<!kis)"
    r"(?: ?\((?P<round>(?:[^()]|\([^()]*\))+)\)| ?\[(?P<square>[^\[\]]+)\]"
    r"|,? (?P<bare>(?:cas\D{0,8})?\d{2,7}-\d\d-\d|[>≥]?\d+(?:\.\d+)? ?%|anhydrous))",
    re.IGNORECASE,
)
# A reference, an index, a purity, a source of the name or a role in the analysis.
_REMARK = re.compile(
    r"[>≥]?[\d.,]+ ?%?|(?:\dci[, ]*)+|(?:(?:iso|inn|ban|dcf|usan|ansi|bsi|usp|jan|cas)[:, ]*)+"
    r"|is|istd|i\.s\.|ss|surr\.?|surrogate|internal standard|std|standard|anhydrous",
    re.IGNORECASE,
)
_DERIVATIVE = re.compile(
    r"(?<![a-z])(?:t[bd]*ms|meox|tfa|hfb|pfb|dnph|me|fame|esters?|derivative)(?![a-z])",
    re.IGNORECASE,
)

_NUCLIDES = r"(?:(?:13c|14c|15n|18o|37cl)\d{0,2}|2h\d{1,2}|d\d{1,2})"
_LABEL = (
    rf"(?:(?:ring|u|methyl|(?<! )\d{{1,2}}'?(?:,\d{{1,2}}'?)*)-)?{_NUCLIDES}(?:[,-]? ?{_NUCLIDES})*"
)
_LABELLED = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?P<name>.*?[a-z\d)])[-_ ]+(?P<label>{_LABEL})",
        rf"(?P<name>.*?[a-z\d)])[- ]?[(\[](?P<label>{_LABEL})[)\]]",
        rf"(?P<label>{_LABEL}|[(\[]{_LABEL}[)\]]|(?:per)?deuterated)[- ](?P<name>.+)",
        rf"(?P<label>[(\[]{_LABEL}[)\]]|(?:per)?deutero)(?P<name>[a-z].+)",
        r"(?P<name>.*(?:form|ol|acid))-(?P<label>o?d)",
    )
]


def tidied(text: str) -> str:
    """Without stray punctuation and spaces."""
    text = in_plain_characters(re.sub("[®™]", "", text))
    for pattern, replacement in _TIDYING:
        text = pattern.sub(replacement, text)
    return text


def joined(text: str) -> str:
    """ "Isomenthone" for "iso-menthone"."""
    return _JOINED.sub(r"\1", text)


def with_greek(text: str) -> str:
    """ "alpha-Pinene" for "a-Pinene"."""
    initial, hyphen, rest = text.partition("-")
    letter = _GREEK_INITIALS.get(initial.lower()) if hyphen else None
    return f"{letter}-{rest}" if letter else text


def uninverted(text: str) -> str:
    """ "(E)-2-Hexenal" for "2-Hexenal, (E)-", and "o-Xylene" for "Xylene (o)"."""
    match = _PREFIX_BEHIND.fullmatch(text)
    if not match:
        return text
    prefix = (match["comma"] or match["bracket"]).removesuffix("-") or "-"
    if re.fullmatch(rf"(?:{_DESCRIPTOR})(?:,(?:{_DESCRIPTOR}))*", prefix, re.IGNORECASE):
        prefix = f"({prefix})"
    is_substituent = re.search("[a-z]{2}(?:o|yl|oxy)$", prefix.lower()) and prefix != "ortho"
    return f"{prefix}{'' if is_substituent and match['name'][0].isalpha() else '-'}{match['name']}"


def split_aside(text: str) -> tuple[str, str] | None:
    """The name, and what stands in brackets after it."""
    match = _ASIDE.fullmatch(text)
    return match and (match["name"], (match["round"] or match["square"] or match["bare"]).strip())


def is_remark(aside: str) -> bool:
    return bool(_REMARK.fullmatch(aside))


def is_derivative(aside: str) -> bool:
    return bool(_DERIVATIVE.search(aside))


def is_part_of_name(aside: str) -> bool:
    """Such as a substituent, without which the rest would be another compound."""
    return bool(re.search(r"\d'?-[a-z(\[]|(?:yl|oxy|[rmdn]o|ate|ide)\b", aside.lower()))


def abbreviates(aside: str, name: str) -> bool:
    """Whether it is made of the name's letters, in their order, as BPS is of bisphenol S."""
    letters = re.findall("[a-z]", aside.lower())
    remaining = iter(name.lower())
    is_initials = " " not in aside and 2 * sum(map(str.isupper, aside)) >= len(letters) > 1
    return is_initials and all(letter in remaining for letter in letters)


def split_isotopes(text: str) -> tuple[str, str] | None:
    """The name of the unlabelled compound, and the label."""
    matches = (pattern.fullmatch(in_plain_characters(text)) for pattern in _LABELLED)
    return next(((match["name"], match["label"]) for match in matches if match), None)


def split_stereo(text: str) -> tuple[str, str] | None:
    """The name without its stereo prefix, and the prefix."""
    match = _STEREO_PREFIX.fullmatch(text)
    if not match:
        return None
    prefix, name = match.groups()
    locants = re.findall(r"(\d+)[ez]", prefix.lower())
    if locants and _CHAIN.match(name) and not re.search(r"\d-(?:di|tri)?en", name):
        name = f"{','.join(locants)}-{name}"  # (2E)-hexenal is 2-hexenal
    return name, prefix


def without_geometry(prefix: str) -> str:
    return re.sub(r"\((?:\d*[ez],? ?)+\)|\b(?:cis|trans|all|[ez])\b,?|\(\)", "", prefix.lower())


def tells_enantiomers_only(prefix: str) -> bool:
    """Mirror images have the same properties, so such a prefix can go without a word."""
    return not _ONE_CENTRE.sub("", _MIRROR_IMAGE.sub("", prefix), count=1).strip("- ")
