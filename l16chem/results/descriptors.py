"""Abraham's solute descriptors, with their errors."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ..chem.structure import Structure
from ..errors import L16Error, check_number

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
            check_number(name, getattr(self, name), above=0 if name == "V" else -math.inf)
        for name in ("A", "B", *(f"{name}_sd" for name in NAMES)):
            if check_number(name, getattr(self, name)) < 0:
                raise L16Error(f"{name} cannot be negative: {getattr(self, name)}")

    @property
    def sd(self) -> dict[str, float]:
        """The standard deviations by descriptor name."""
        return {name: getattr(self, f"{name}_sd") for name in NAMES}


Values = Mapping[str, float]
Equation = Callable[[Values], float]


def values_of(descriptors: Descriptors) -> dict[str, float]:
    return {name: getattr(descriptors, name) for name in NAMES}


def propagated_variance(equation: Equation, descriptors: Descriptors) -> float:
    """The variance that the descriptors' correlated errors give an equation.

    The steps are one sd wide, since sqrt(A·B) has no derivative where A is 0.
    """
    values = values_of(descriptors)
    errors = {}
    for name, sd in descriptors.sd.items():
        if sd:
            high = values[name] + sd
            low = max(values[name] - sd, 0 if name in "ABV" else -math.inf)
            rise = equation({**values, name: high}) - equation({**values, name: low})
            errors[name] = sd * rise / (high - low)
    variance = sum(error * error for error in errors.values())
    for (first, second), r in descriptors._correlation.items():
        variance += 2 * r * errors.get(first, 0.0) * errors.get(second, 0.0)
    return max(variance, 0.0)
