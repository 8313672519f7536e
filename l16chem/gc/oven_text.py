"""An oven programme, as chromatographers write it: 40 (1) > 10/min > 300 (3)."""

from __future__ import annotations

import math
import re
from numbers import Real

from ..errors import L16Error, Notice
from ..phases.gc_method import USUAL_OVEN, Oven
from .oven_sentence import oven_fault, sentence_as_programme

MOST_RAMPS, _LONGEST = 50, 5000  # and characters
_FASTEST = 10_000  # °C/min
_ARROW = re.compile(r"->|[>→]")
_LIMITS = (-100, 500)  # °C, beyond any instrument's
_NUMBER = r"([-+]?(?:\d+\.?\d*|\.\d+))"
_DEGREES = r"\s*(?:[°º]\s*C?|℃|C)?\s*"
_STAGE = re.compile(rf"{_NUMBER}{_DEGREES}(?:\(\s*{_NUMBER}\s*(?:min)?\s*\))?", re.IGNORECASE)
_RATE = re.compile(rf"{_NUMBER}(?:{_DEGREES}|\s*K\s*)/\s*min", re.IGNORECASE)


def parse_oven(programme: str | float) -> Oven:
    """A sentence, or temperatures in °C with holds in minutes and between them rates in °C/min."""
    if isinstance(programme, bool) or not isinstance(programme, str | Real):
        template = "the oven programme is text such as {usual!r}, not {given!r}"
        raise L16Error(
            Notice("bad_method", template, field="oven", usual=USUAL_OVEN, given=programme)
        )
    text = programme.strip() if isinstance(programme, str) else f"{programme:.10g}"
    if len(text) > _LONGEST:
        raise _too_long()
    parts = _ARROW.split(text)
    if len(parts) > 1:
        is_sentence = bool(re.search("[a-z]{2}", text.casefold().replace("min", "")))
        is_sentence |= any("/" in part and not _RATE.fullmatch(part.strip()) for part in parts)
    else:
        is_sentence = bool(re.search("[a-zA-Z]", text)) and not _STAGE.fullmatch(text)
    return _short_form(sentence_as_programme(text) if is_sentence else text)


def _short_form(text: str) -> Oven:
    first, *rest = parts = [part.strip() for part in _ARROW.split(text)]
    if len(rest) > 2 * MOST_RAMPS:
        raise _too_long()
    start, hold = _stage(first)
    knots = [(0.0, start), (hold, start)]
    for place in range(0, len(rest), 2):
        rate = _rate(rest[place])
        if place + 1 == len(rest):
            raise oven_fault(rest[place], "needs a temperature after it")
        target, hold = _stage(rest[place + 1])
        now, last = knots[-1]
        if target == last:
            raise oven_fault(rest[place + 1], "is the temperature that the ramp starts from")
        reached = now + abs(target - last) / rate
        knots += [(reached, target), (reached + hold, target)]
    if not knots[-1][0] and "(" in first:
        raise oven_fault(first, "ends the run as it starts; give a longer hold, or none")
    if not math.isfinite(knots[-1][0]):
        raise oven_fault(text, "never ends")
    minutes, celsius = zip(*dict.fromkeys(knots))
    return Oven(" > ".join(" ".join(part.split()) for part in parts), minutes, celsius)


def _stage(text: str) -> tuple[float, float]:
    if not (found := _STAGE.fullmatch(text)):
        raise oven_fault(text, f"is not a temperature with its hold, as in {USUAL_OVEN!r}")
    celsius, hold = float(found[1]), float(found[2] or 0)
    if not _LIMITS[0] <= celsius <= _LIMITS[1]:
        raise oven_fault(text, f"is not between {_LIMITS[0]} and {_LIMITS[1]} °C")
    if hold < 0:
        raise oven_fault(text, "has a negative hold")
    return celsius, hold


def _rate(text: str) -> float:
    if not (found := _RATE.fullmatch(text)):
        raise oven_fault(text, f"is not a rate, as in {USUAL_OVEN!r}")
    if not 0 < float(found[1]) <= _FASTEST:
        raise oven_fault(
            text, f"must be a rate above 0 and up to {_FASTEST} °C/min, also for cooling"
        )
    return float(found[1])


def _too_long() -> L16Error:
    template = "an oven programme has a limit of {ramps} ramps and {characters} characters"
    return L16Error(Notice("limit", template, field="oven", ramps=MOST_RAMPS, characters=_LONGEST))
