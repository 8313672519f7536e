"""A predicted quantity, and the error bar that all of them share."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..models.error_bars import calibrated_variance
from .descriptors import Descriptors, Equation, propagated_variance, values_of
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


def evaluate(
    quantity: str,
    equation: Equation,
    descriptors: Descriptors,
    unit: str,
    source: str,
    doubts: Sequence[str] = (),
    notes: Sequence[str] = (),
    own_error: Mapping[str, float] | None = None,
) -> Property:
    """Apply an equation. Its `own_error` terms grow with the solute's size unless given."""
    terms = {
        **(own_error or {"constant": 1, "L²": descriptors.L**2}),
        "descriptors": propagated_variance(equation, descriptors),
    }
    return Property(
        equation(values_of(descriptors)),
        math.sqrt(calibrated_variance(quantity, terms)),
        unit,
        source,
        descriptors.in_domain and not doubts,
        (*descriptors.warnings, *doubts, *notes),
        terms,
    )
