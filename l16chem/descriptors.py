"""Abraham's solute descriptors, with their errors."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real

from .errors import L16Error
from .structure import Structure

NAMES = ("E", "S", "A", "B", "V", "L")


@dataclass(frozen=True)
class Descriptors:
    """Excess molar refraction E, dipolarity S, hydrogen-bond acidity A and basicity B, McGowan
    volume V (cm³/mol / 100) and L = log L16, each with a standard deviation.

    Give the six values yourself to compute properties from measured descriptors.
    """

    E: float
    S: float
    A: float
    B: float
    V: float
    L: float
    E_sd: float = 0.0
    S_sd: float = 0.0
    A_sd: float = 0.0
    B_sd: float = 0.0
    V_sd: float = 0.0
    L_sd: float = 0.0
    method: str = "given"
    in_domain: bool = True
    warnings: tuple[str, ...] = ()
    _structure: Structure | None = field(default=None, repr=False, compare=False)
    # Between the errors of two descriptors, keyed by their names.
    _correlation: Mapping[tuple[str, str], float] = field(
        default_factory=dict, repr=False, compare=False
    )

    def __post_init__(self) -> None:
        for name in NAMES:
            for key in (name, f"{name}_sd"):
                value = getattr(self, key)
                if not isinstance(value, float | Real) or not math.isfinite(value):
                    raise L16Error(f"{key} must be a finite number, not {value!r}")
                if key != name and value < 0:
                    raise L16Error(f"{key} cannot be negative: {value}")
        if self.V <= 0:
            raise L16Error(f"V must be positive, not {self.V}")
        if self.A < 0 or self.B < 0:
            raise L16Error(f"A and B cannot be negative: A = {self.A}, B = {self.B}")

    @property
    def sd(self) -> dict[str, float]:
        """The standard deviations by descriptor name."""
        return {name: getattr(self, f"{name}_sd") for name in NAMES}


def propagated_variance(descriptors: Descriptors, slopes: Mapping[str, float]) -> float:
    """The variance that the descriptors' errors give a quantity with these partial derivatives."""
    errors = {name: slope * getattr(descriptors, f"{name}_sd") for name, slope in slopes.items()}
    variance = sum(error * error for error in errors.values())
    for (first, second), r in descriptors._correlation.items():
        variance += 2 * r * errors.get(first, 0.0) * errors.get(second, 0.0)
    return max(variance, 0.0)
