"""A predicted quantity with its error bar."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from .prediction import Z95


@dataclass(frozen=True)
class Property:
    """A value whose `sd` includes both the equation's error and that of the descriptors."""

    value: float
    sd: float
    unit: str
    source: str
    in_domain: bool = True
    warnings: tuple[str, ...] = ()
    # What the variance is a weighted sum of, for calibrating the weights.
    _error_terms: Mapping[str, float] = field(default_factory=dict, repr=False, compare=False)

    @property
    def interval(self) -> tuple[float, float]:
        return self.value - Z95 * self.sd, self.value + Z95 * self.sd

    def __float__(self) -> float:
        return self.value
