"""What a heading says: the quantity, its unit, whether it is a logarithm, its temperature."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate
from typing import Literal

from .predicted import OWN_ENDING
from .units import Unit, Units, find_unit
from .words import plain_typography, split_words, take_temperature

_LONGEST = 120  # characters; more is a sentence
_LONGEST_RUN = 4  # words of a heading that together may name a quantity
_LOGARITHM = re.compile("log10|log|lg|ln")
_SD = re.compile("sd|std|stdev|stddev|standarddeviation|sem?|err(or)?|unc(ertainty)?|±")
_UNIT = re.compile(r"units?\d?|uom")
_PREDICTED = re.compile(r"pred|calc|comput|est(d|imate.?)?$|model|fitted|resid|qsar|.*win$")
_NO_UNIT = ("", "dimensionless", "unitless", "units")


@dataclass(frozen=True)
class Quantity:
    """What a column may hold. The regular expressions are over a heading's words, joined.

    A heading of `loose` spelling is used with a warning, and only if there is no other. One that
    `hints` at the quantity is pointed out, and not used. In them `log` stands for any logarithm.
    """

    name: str
    label: str
    headings: str
    loose: str = ""
    hints: str = ""
    units: Units = ()
    limits: tuple[float, float] = (-math.inf, math.inf)
    log_base: float | None = None  # if it is kept as a logarithm
    tolerance: float = 0.1  # by which two sound measurements may differ
    needs_unit: bool = False  # no unit is so usual that a bare number can be taken to have it
    any_remark: bool = False  # its heading may go on in any words, as `log k on DB-5` does
    only_heading: str = ""  # the user has said which column it is

    @property
    def unit(self) -> str:
        return ("log " * bool(self.log_base) + self.units[0].symbol) if self.units else ""


@dataclass(frozen=True)
class Scale:
    """How a number is written. None is what has not been said."""

    unit: Unit | None = None
    log_base: float | None = None
    celsius: float | None = None


@dataclass(frozen=True)
class ParsedHeading:
    """A heading that was understood, or that is only `near` to one of the quantity's."""

    quantity: Quantity
    role: Literal["value", "sd", "unit", "near"] = "value"
    scale: Scale = Scale()
    is_loose: bool = False


@lru_cache(maxsize=4096)
def read_heading(text: str, quantities: tuple[Quantity, ...]) -> ParsedHeading | None:
    """The first of the quantities that the heading fits best."""
    text = plain_typography(text)
    if len(text) > _LONGEST:
        return None
    for quantity in quantities:
        if quantity.only_heading and _is_same(text, quantity.only_heading):
            return ParsedHeading(quantity, scale=_own_scale(quantity))
    quantities = tuple(quantity for quantity in quantities if not quantity.only_heading)
    # A quantity's own name is ours to define, unit and all.
    for quantity in quantities:
        if text.removesuffix(OWN_ENDING) == quantity.name:
            return ParsedHeading(quantity, scale=_own_scale(quantity))
    rest, celsius = take_temperature(text)
    words = split_words(rest)
    role, named = _take_role(words)
    is_letter = len("".join(named)) == 1
    if is_letter and not _is_bare_letter(text):
        return None
    for is_loose in (False, True):
        for quantity in quantities:
            if scale := _fit(named, quantity, is_loose):
                is_small = quantity.name.isupper() and text[0].islower() and is_letter
                return ParsedHeading(
                    quantity, role, replace(scale, celsius=celsius), is_loose or is_small
                )
    runs = [run for run in _runs(words) if len(run) > 1 and role == "value"]
    near = (quantity for quantity in quantities if _is_near(runs, quantity))
    return next((ParsedHeading(quantity, "near") for quantity in near), None)


def is_sd_heading(text: str) -> bool:
    return bool(re.fullmatch("sd|stdev|stddev|standarddeviation|±", "".join(split_words(text))))


def is_unit_heading(text: str) -> bool:
    return bool(_UNIT.fullmatch("".join(split_words(text))))


def read_unit(words: str, quantity: Quantity) -> Scale | None:
    """From joined words such as `logmgl`; None if they are no unit of this quantity."""
    log_base, words = _take_logarithm(words, quantity)
    if unit := find_unit(words, quantity.units):
        return Scale(unit, log_base)
    return Scale(None, log_base) if words in _NO_UNIT else None


def _own_scale(quantity: Quantity) -> Scale:
    return Scale(quantity.units[0] if quantity.needs_unit else None, quantity.log_base)


def _is_same(heading: str, wanted: str) -> bool:
    def key(text: str) -> str:
        return re.sub(r"(?<=.)[\s_.()'′-]", "", text.removesuffix(OWN_ENDING).casefold())

    return key(heading) == key(plain_typography(wanted))


def _take_role(words: list[str]) -> tuple[Literal["value", "sd", "unit"], list[str]]:
    if len(words) > 1 and words[-1] in ("value", "values"):
        words = words[:-1]
    for place in range(len(words)):
        for end in (place + 2, place + 1):
            part, rest = "".join(words[place:end]), words[:place] + words[end:]
            is_spelt_out = end > place + 1 and len(words[place]) == 1  # an e.s.d. is not E's sd
            if rest and _SD.fullmatch(part) and not is_spelt_out:
                return "sd", rest
    if len(words) > 1 and _UNIT.fullmatch(words[-1]) and words[-2] != "log":
        return "unit", words[:-1]
    return "value", words


def _is_bare_letter(text: str) -> bool:
    """[S], (s), S*, A- and "per L" are other things than S, A and L."""
    if re.search(r"[(\[]\s*\w\s*[)\]]|\b(in|per)\b", text):
        return False
    return text[0].isalpha() and (len(text) == 1 or len(re.findall(r"[^\W_]", text)) > 1)


def _fit(words: list[str], quantity: Quantity, is_loose: bool) -> Scale | None:
    pattern = quantity.loose if is_loose else quantity.headings
    joined, ends = "".join(words), set(accumulate(map(len, words)))
    # Most headings fail here, which spares them the search for where the name ends.
    log_base, bare = _take_logarithm(joined, quantity)
    if not pattern or not re.match(pattern, "log" + bare if log_base else joined):
        return None
    if any(map(_PREDICTED.match, words)):
        return None
    for cut in range(len(joined), 0, -1):
        name, rest = joined[:cut], joined[cut:]
        log_base, bare = _take_logarithm(name, quantity)
        if not re.fullmatch(pattern, "log" + bare if log_base else name):
            continue
        if name == quantity.name:
            log_base = quantity.log_base
        is_plural = rest == "s" and cut not in ends  # times are not time in s
        scale = None if is_plural else read_unit(rest, quantity)
        if scale and (scale.unit or len(name) > 1 or not quantity.needs_unit):  # H is also hydrogen
            return Scale(scale.unit, log_base or scale.log_base)
        if (is_plural and len(name) > 3) or (quantity.any_remark and cut in ends and len(name) > 1):
            return Scale(None, log_base)
    return None


def _take_logarithm(words: str, quantity: Quantity) -> tuple[float | None, str]:
    found = _LOGARITHM.match(words) if quantity.log_base else None
    if not found:
        return None, words
    return math.e if found[0] == "ln" else 10, words[found.end() :]


def _is_near(runs: list[str], quantity: Quantity) -> bool:
    pattern = "|".join(filter(None, (quantity.headings, quantity.loose, quantity.hints)))
    return any(map(re.compile(pattern).fullmatch, runs))


def _runs(words: list[str]) -> Iterator[str]:
    for start in range(len(words)):
        yield from accumulate(words[start : start + _LONGEST_RUN])
