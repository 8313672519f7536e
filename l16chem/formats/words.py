"""Headings and units as plain words, whatever their case, punctuation and typography."""

from __future__ import annotations

import re
import unicodedata

from ..base.constants import ZERO_CELSIUS

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_TYPOGRAPHY = str.maketrans("−–—‐‑º˚µ∆’", "-----°°μΔ'")
_MARKS = re.compile(
    r"[\s_.,:=/()\[\]{}*·⋅^'′\"#-]+|(?=[°%±])|(?<=[%±])|(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)"
)
_TEMPERATURE = re.compile(
    r"(?:(?<![a-z])(?:at|t\s*=)[\s_]*|@\s*|(?<![\d.-]))"
    r"(?P<degrees>-?\d+(?:[.,]\d+)?)[\s_]*(?:°|o|deg(?:rees)?\.?)?[\s_]*(?P<scale>[ckf])(?![a-z])"
    r"|(?<![\d.])(?P<kelvin>29[38](?:\.\d+)?)(?![\d.])(?:[\s_]*k(?![a-z]))?"
    r"|(?:(?<![a-z])at[\s_]*|@\s*)(?P<celsius>\d\d?)(?![\d.])(?![\s_]*[a-z])",
    re.IGNORECASE,
)
_NORMAL_PRESSURE = re.compile(
    r"(?:\bat\s*|@\s*)?(?<![\d.-])(?:760\s*(?:mm\s*Hg|torr)|1\s*atm"
    r"|101\.3\d*\s*kPa|1013(?:\.\d+)?\s*(?:hPa|mbar))\b",
    re.IGNORECASE,
)
# These say where a number comes from, and change nothing in what it means.
_FILLERS = {
    *("measured", "meas", "exp", "expt", "exptl", "experimental", "obs", "observed"),
    *("lit", "literature", "mean", "average", "avg", "input", "in", "of", "per"),
}


def plain_typography(text: str) -> str:
    """With one kind of dash, degree and digit, and 10^-3 for a raised exponent."""
    if text.isascii():
        return text.strip()
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    return unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY)).strip()


def split_words(text: str) -> list[str]:
    """
    >>> split_words("Measured VP (mPa)"), split_words("-logS")
    (['vp', 'millipa'], ['minus', 'log', 's'])
    """
    # Only its case tells a millipascal from a megapascal.
    text = re.sub(r"(?<![A-Za-z])([mM])Pa", lambda m: "millipa" if m[1] == "m" else "megapa", text)
    text = re.sub(r"^-\s*(?=l)", "minus ", text.replace("+/-", "±"), flags=re.IGNORECASE)
    text = _NORMAL_PRESSURE.sub(" ", text)
    words = [word.casefold() for word in _MARKS.split(text) if word]
    return [word for word in words if word not in _FILLERS]


def take_temperature(text: str) -> tuple[str, float | None]:
    """The text without its temperature, and that in °C.

    >>> take_temperature("mg/L at 20 °C")
    ('mg/L  ', 20.0)
    """
    found = _TEMPERATURE.search(text)
    if not found:
        return text, None
    degrees = float((found["degrees"] or found["kelvin"] or found["celsius"]).replace(",", "."))
    scale = "k" if found["kelvin"] else (found["scale"] or "c").lower()
    celsius = {"c": degrees, "k": degrees - ZERO_CELSIUS, "f": (degrees - 32) / 1.8}[scale]
    return f"{text[: found.start()]} {text[found.end() :]}", celsius
