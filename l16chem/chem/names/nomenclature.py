"""What can be read from a name's spelling, without knowing its structure."""

from __future__ import annotations

import re
import unicodedata

# The same character as word processors and PDFs set it, and Greek as the lists spell it.
_TYPOGRAPHY = str.maketrans(
    {
        **dict.fromkeys("‐‑‒–—−", "-"),
        **dict.fromkeys("′’‘`´ʹ", "'"),
        **dict.fromkeys('″”"', "''"),
        **dict.fromkeys("\u00ad\u200b\ufeff", ""),
        **dict.fromkeys("αɑΑ", "alpha"),
        **dict.fromkeys("βßΒ", "beta"),
        **dict.fromkeys("γɣΓ", "gamma"),
        **dict.fromkeys("δΔ∆", "delta"),
        "ε": "epsilon",
        "ω": "omega",
    }
)
# A bracket that closes a group counts as a letter: (chloromethyl)benzene is no chlorotoluene.
_PIECE = re.compile(
    r"((?:\d+|(?:[omnp]|ortho|meta|para|alpha|beta|gamma)(?![a-z]))'*)|([a-z]+[)\]]?)"
)
_STEREO = re.compile(r"(?<![a-z])(?:cis|trans|endo|exo|meso|[dl](?=-)|[ezrs](?=[,)]))(?![a-z])")
_ROTATION = re.compile(r"\([-+]\)")
_GEOMETRY = re.compile(r"(?<![a-z])(?:cis|trans|[ez](?=[,)-]))(?![a-z])")
_ANION_OR_ESTER = re.compile(
    r"(?P<group>\S+(?<!acet)(?<!o)(?<!salic)(?<!acr)(?<!carbox)yl[)\]]?)-?(?P<acid>[a-z]{3,}ate)",
    re.IGNORECASE,
)
_NOT_LETTERS = bytes(code for code in range(128) if not chr(code).isalpha())
_INVERTED = re.compile(r"(.*?[a-z]),(.*)-")  # "phenol,4-nonyl-"


def plain(text: str) -> str:
    """The text in lower case and in plain characters."""
    return in_plain_characters(text).lower()


def in_plain_characters(text: str) -> str:
    return unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY))


def key(text: str) -> str:
    """What two spellings of one name share. Tabs stay, so that a table's line can be passed."""
    return (text.lower() if text.isascii() else plain(text)).replace(" ", "")


def list_key(text: str) -> str:
    """For our own list, which is small enough that a hyphen may stand for a space."""
    return re.sub(r"(?<=[a-z])-(?=[a-z\d])", "", key(text))


def is_ester_name(name: str) -> bool:
    return bool(re.fullmatch(r".*yl[)\]]? [^ ]+ate", plain(name)))


def acid_and_ester(name: str) -> tuple[str, str] | None:
    """For "phenylacetate": phenylacetic acid, whose anion it is, and phenyl acetate."""
    match = _ANION_OR_ESTER.fullmatch(in_plain_characters(name))
    if not match:
        return None
    return f"{match[0][:-3]}ic acid", f"{match['group']} {match['acid']}"


def stem_and_locants(name: str) -> tuple[str, list[tuple[int, str]]]:
    """The letters that isomers share, such as "xylene", and the marks that tell them apart,
    each with its place among the letters."""
    name = _STEREO.sub("", key(name))
    if inverted := _INVERTED.fullmatch(name):
        name = f"{inverted[2]}-{inverted[1]}"
    stem, locants = "", []
    for locant, text in _PIECE.findall(name):
        if locant:
            locants.append((len(stem), locant))
        stem += text.replace("]", ")")
    return stem, locants


def letters(text: str) -> bytes:
    """Only the letters, quickly enough for whole lines of a table."""
    return text.encode("ascii", "ignore").lower().translate(None, _NOT_LETTERS)


def states_stereo(name: str) -> bool:
    return bool(_STEREO.search(key(name)) or _ROTATION.search(name))


def stated_geometry(name: str) -> list[str]:
    """Each cis, trans, Z or E in the name, in lower case."""
    return _GEOMETRY.findall(plain(name))
