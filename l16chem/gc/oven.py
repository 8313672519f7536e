"""An oven programme, as chromatographers write it: 40 (1) > 10/min > 300 (3)."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from itertools import pairwise
from numbers import Real

import numpy as np

from ..base.arrays import Floats
from ..errors import L16Error

USUAL_OVEN = "40 (1) > 10/min > 300 (3)"
_LIMITS = (-100, 500)  # °C, beyond any instrument's
_NUMBER = r"([-+]?(?:\d+\.?\d*|\.\d+))"
_DEGREES = r"\s*(?:[°º]\s*C?|℃|C)?\s*"
_STAGE = re.compile(rf"{_NUMBER}{_DEGREES}(?:\(\s*{_NUMBER}\s*(?:min)?\s*\))?", re.IGNORECASE)
_RATE = re.compile(rf"{_NUMBER}(?:{_DEGREES}|\s*K\s*)/\s*min", re.IGNORECASE)


@dataclass(frozen=True)
class Oven:
    """The temperature is linear in time between the knots, and stays at the last one."""

    text: str
    minutes: tuple[float, ...]
    celsius: tuple[float, ...]

    @property
    def end(self) -> float:
        """A bare temperature is held for as long as it takes."""
        return self.minutes[-1] or math.inf

    def at(self, minutes: Floats) -> Floats:
        return np.interp(minutes, self.minutes, self.celsius)

    def steps(self) -> Floats:
        """Times at most 1 °C apart."""
        stages = zip(pairwise(self.minutes), pairwise(self.celsius))
        parts = [np.linspace(*t, 2 + int(abs(high - low)))[1:] for t, (low, high) in stages]
        return np.concatenate([[0.0], *parts])


def parse_oven(programme: str | float) -> Oven:
    """Temperatures in °C, each with its hold in minutes, and between them rates in °C/min."""
    if isinstance(programme, bool) or not isinstance(programme, str | Real):
        raise L16Error(f"the oven programme is text such as {USUAL_OVEN!r}, not {programme!r}")
    text = programme if isinstance(programme, str) else f"{programme:.10g}"
    first, *rest = parts = [part.strip() for part in re.split(r"->|[>→]", text)]
    start, hold = _stage(first)
    knots = [(0.0, start), (hold, start)]
    for place in range(0, len(rest), 2):
        rate = _rate(rest[place])
        if place + 1 == len(rest):
            raise _fault(rest[place], "needs a temperature after it")
        target, hold = _stage(rest[place + 1])
        now, last = knots[-1]
        if target == last:
            raise _fault(rest[place + 1], "is the temperature that the ramp starts from")
        reached = now + abs(target - last) / rate
        knots += [(reached, target), (reached + hold, target)]
    if not knots[-1][0] and "(" in first:
        raise _fault(first, "ends the run as it starts; give a longer hold, or none")
    if not math.isfinite(knots[-1][0]):
        raise _fault(text, "never ends")
    minutes, celsius = zip(*dict.fromkeys(knots))
    return Oven(" > ".join(" ".join(part.split()) for part in parts), minutes, celsius)


def _stage(text: str) -> tuple[float, float]:
    if not (found := _STAGE.fullmatch(text)):
        raise _fault(text, f"is not a temperature with its hold, as in {USUAL_OVEN!r}")
    celsius, hold = float(found[1]), float(found[2] or 0)
    if not _LIMITS[0] <= celsius <= _LIMITS[1]:
        raise _fault(text, f"is not between {_LIMITS[0]} and {_LIMITS[1]} °C")
    if hold < 0:
        raise _fault(text, "has a negative hold")
    return celsius, hold


def _rate(text: str) -> float:
    if not (found := _RATE.fullmatch(text)):
        raise _fault(text, f"is not a rate, as in {USUAL_OVEN!r}")
    if not 0 < float(found[1]) <= 10_000:
        raise _fault(text, "must be a rate above 0 and up to 10000 °C/min, also for cooling")
    return float(found[1])


def _fault(part: str, cause: str) -> L16Error:
    return L16Error(f"in the oven programme, {part!r} {cause}")
