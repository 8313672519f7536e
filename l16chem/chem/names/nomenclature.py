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
        "α": "alpha",
        "β": "beta",
        "γ": "gamma",
        "δ": "delta",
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
_GEOMETRY = re.compile(r"(?<![a-z])(?:cis|trans|[ez](?=[,)]))(?![a-z])")
_NOT_LETTERS = bytes(code for code in range(128) if not chr(code).isalpha())
_INVERTED = re.compile(r"(.*?[a-z]),(.*)-")  # "phenol,4-nonyl-"


def plain(text: str) -> str:
    """The text in lower case and in plain characters."""
    return unicodedata.normalize("NFKC", text.lower().translate(_TYPOGRAPHY))


def key(text: str) -> str:
    """What two spellings of one name share. Tabs stay, so that a table's line can be passed."""
    return (text.lower() if text.isascii() else plain(text)).replace(" ", "")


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


def stated_geometry(name: str) -> list[bool]:
    """For each cis, trans, Z or E in the name, whether it is cis or Z."""
    return [mark in ("cis", "z") for mark in _GEOMETRY.findall(key(name))]
