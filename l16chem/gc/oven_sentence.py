"""An oven programme in a paper's words: 40 °C for 2 min, then 5 °C/min to 250 °C.

Every word must be known and every number must find its place, so that nothing is guessed.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..base.constants import ZERO_CELSIUS
from ..errors import L16Error, Notice

_NUMBER = r"(?:\d+(?:\.\d+|,\d\d?(?!\d))?|\.\d+)"
_DEGREES = r"(?:(?:°|o(?=\s?c\b)|deg(?:rees?)?\.?)\s?(?:celsius|c)?|c|k)(?![a-z])"
_TIME = r"(?:min(?:ute)?s?|sec(?:ond)?s?|s|h(?:ou)?rs?|h)(?![a-z])"
_PER_TIME = rf"(?:(?:/|per|every|each)\s?{_TIME}|[·.*×]?\s?{_TIME}\s?\^?\s?-\s?1(?![\d.,]\d|\d))"
_SIGNED = rf"(?:(?:^|(?<=at\s)|(?<=to\s)|(?<=from\s)|(?<=of\s))-)?{_NUMBER}"
_TOKENS = {
    "label": r"(?:ramp|rate|step|level|segment)\s?#?\d\s?:",
    "total": rf"total(?:\s(?:run|analysis|time|of|was|is))*[\s:=]*{_NUMBER}\s?{_TIME}",
    "rate": rf"{_NUMBER}\s?(?:{_DEGREES})?\s?{_PER_TIME}",
    "span": rf"(?:in|over|within)\s{_NUMBER}\s?{_TIME}",
    "hold": rf"{_NUMBER}[\s-]?{_TIME}|\({_NUMBER}\)",
    "celsius": rf"{_SIGNED}\s?{_DEGREES}"
    rf"|(?:^|(?<=to\s)|(?<=from\s)){_SIGNED}|{_SIGNED}(?=\s?(?:-|to\b|\(\d))",
    "word": r"[a-z]+|[^\s,;:.()\[\]@=>→/-]+",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _TOKENS.items()))
_WORDS = re.compile(
    "a|an|the|and|then|next|finally|first(ly)?|subsequently|after(wards?)?|thereafter|before|of|at"
    "|to|from|for|with|by|up|down|until|on|it|its|was|were|is|be(ing)?|which|where|this|that|there"
    "|as|follow(s|ed)|further|again|additional|another|last(ly)?|second|third|period|value|end"
    "|gc|oven|column|temp(erature)?s?|program(me|med|ming|ed)?|gradient|linear(ly)?|gradually"
    "|initial(ly)?|final|start(s|ed|ing)?|begin(ning)?|began|set|isotherm(al|ally|ic)?|constant"
    "|hold(s|ing)?|held|kept|keep(ing)?|maintain(ed|ing)?|remain(ed|ing)?|stay(ed)?|time|rates?"
    "|ramp(s|ed|ing)?|rais(e|ed|ing)|ris(e|ing)|rose|increas(e|es|ed|ing)|heat(ed|ing)?|elevated"
    "|reach(ed|ing)?|cool(ed|ing)?|decreas(e|ed|ing)|lowered|used|using"
)
_HELD_AT = re.compile(r"((isotherm\w*|hold|period|time) )*at( \w+ \w+ temperature of| \w+)?")
_SPELT = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_MINUTES = {"m": 1, "s": 1 / 60, "h": 60}  # by the first letter of a unit
_ROUNDED = 0.5  # minutes by which a stated total may differ


class _Token(NamedTuple):
    kind: str
    text: str
    value: float  # in °C and minutes


@dataclass
class _Stage:
    celsius: float
    hold: float | None = None


def oven_fault(part: str, cause: str, **data: object) -> L16Error:
    template = "in the oven programme, {part!r} " + cause
    return L16Error(Notice("bad_method", template, field="oven", part=part, **data))


def sentence_as_programme(sentence: str) -> str:
    """The same programme in the short form, 40 (2) > 5/min > 250."""
    tokens = list(_tokens(sentence))
    stages, ramps = _stages_and_ramps(tokens)
    if not stages:
        raise oven_fault(sentence, "has no temperature")
    if len(ramps) < len(stages) - 1:
        raise oven_fault(f"{stages[-1].celsius:g} °C", "has no rate that leads to it")
    if len(ramps) >= len(stages):
        raise oven_fault(ramps[-1].text, "needs a temperature to start from and one to reach")
    parts, minutes = [_written(stages[0])], sum(stage.hold or 0 for stage in stages)
    for start, end, ramp in zip(stages, stages[1:], ramps):
        if not ramp.value:
            raise oven_fault(ramp.text, "must be above 0")
        rise = abs(end.celsius - start.celsius)
        rate = ramp.value if ramp.kind == "rate" else rise / ramp.value
        parts += [f"{_plain(rate)}/min", _written(end)]
        minutes += rise / rate
    for total in tokens:
        if total.kind == "total" and abs(total.value - minutes) > _ROUNDED:
            raise oven_fault(
                total.text, "does not agree with its {minutes:.4g} min", minutes=minutes
            )
    return " > ".join(parts)


def _stages_and_ramps(tokens: list[_Token]) -> tuple[list[_Stage], list[_Token]]:
    """A rate may stand before or after its temperature; the first goes with the first ramp."""
    stages: list[_Stage] = []
    ramps: list[_Token] = []
    for token in _holds_last(tokens):
        if token.kind == "celsius" and not (stages and stages[-1].celsius == token.value):
            if len(ramps) < len(stages) - 1:
                raise oven_fault(f"{stages[-1].celsius:g} °C", "has no rate that leads to it")
            stages.append(_Stage(token.value))
        elif token.kind in ("rate", "span"):
            if len(ramps) >= max(len(stages), 1):
                raise oven_fault(token.text, "is a second rate for one ramp")
            ramps.append(token)
        elif token.kind == "hold":
            if len(ramps) >= len(stages):
                raise oven_fault(token.text, "does not say at which temperature it is held")
            if stages[-1].hold is not None:
                raise oven_fault(token.text, "is a second hold at one temperature")
            stages[-1].hold = token.value
    return stages, ramps


def _holds_last(tokens: list[_Token]) -> list[_Token]:
    """Without the words, and with "2 min at 40 °C" turned round."""
    numbers: list[_Token] = []
    words: list[str] = []
    for token in tokens:
        if token.kind == "word":
            words.append(token.text)
            continue
        if (token.kind, *words[-1:]) in (("celsius", "by"), ("hold", "until"), ("hold", "at")):
            raise oven_fault(
                f"{words[-1]} {token.text}", "is unclear; give what is reached and held"
            )
        follows_hold = token.kind == "celsius" and bool(numbers) and numbers[-1].kind == "hold"
        is_turned = follows_hold and bool(_HELD_AT.fullmatch(" ".join(words)))
        numbers.insert(len(numbers) - is_turned, token)
        words = []
    return numbers


def _tokens(sentence: str) -> Iterator[_Token]:
    text = unicodedata.normalize("NFKC", re.sub("[º˚◦⁰]", "°", sentence)).casefold()
    text = re.sub("[−–—‐‑]", "-", " ".join(text.split()))
    for number, word in enumerate(_SPELT, 1):
        text = re.sub(rf"\b{word}\b", str(number), text)
    for found in _TOKEN.finditer(text):
        kind, part = found.lastgroup or "", found[0]
        if kind == "word" and not _WORDS.fullmatch(part):
            cause = "needs its unit" if re.match(r"\d", part) else "is not understood"
            example = "40 °C for 2 min, then 5 °C/min to 250 °C"
            raise oven_fault(part, cause + "; write it as in {example!r}", example=example)
        if kind != "label":
            yield _Token(kind, part, 0 if kind == "word" else _value(kind, part))


def _value(kind: str, text: str) -> float:
    value = float(re.findall(f"-?{_NUMBER}", text)[0].replace(",", "."))
    if kind == "celsius":
        return value - ZERO_CELSIUS * text.endswith("k")
    units = re.findall(rf"(?<![a-bd-z]){_TIME}", text)
    minutes = _MINUTES[units[-1][0]] if units else 1
    return value / minutes if kind == "rate" else value * minutes


def _written(stage: _Stage) -> str:
    return _plain(stage.celsius) + (f" ({_plain(stage.hold)})" if stage.hold else "")


def _plain(number: float) -> str:
    return f"{number:.6f}".rstrip("0").rstrip(".")
