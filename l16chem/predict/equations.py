"""Apply an equation to descriptors, with its calibrated error bar."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from ..models.error_bars import calibrated_variance
from ..results.descriptors import Descriptors, Equation, propagated_variance, values_of
from ..results.property import Property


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
