"""A quantity whose interval is not symmetric about its value."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from .prediction import Z95
from .property import Property


@dataclass(frozen=True)
class BoundedProperty(Property):
    """Go by its `interval`. The `sd` is that of a normal distribution with one as wide."""

    low: float = math.nan
    high: float = math.nan

    @property
    def interval(self) -> tuple[float, float]:
        return self.low, self.high


def transformed(result: Property, rising: Callable[[float], float], unit: str) -> BoundedProperty:
    """A rising function of a property, which carries the ends of its interval along."""
    value, low, high = (float(rising(x)) for x in (result.value, *result.interval))
    sd = (high - low) / (2 * Z95)
    return BoundedProperty(
        value, sd, unit, result.source, result.in_domain, result.warnings, low, high
    )
