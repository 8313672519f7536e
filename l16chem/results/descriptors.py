"""Abraham's solute descriptors, with their errors."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..chem.structure import Structure
from ..errors import L16Error, check_number

NAMES = ("E", "S", "A", "B", "V", "L")


class Fitted(NamedTuple):
    """The properties that a structure's fragments give directly."""

    names: tuple[str, ...]
    values: Sequence[float]
    sds: Sequence[float]
    strange: int  # a bit for each property whose training compounds lack one of the atoms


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
    _fitted: Fitted | None = field(default=None, repr=False, compare=False)
    # The six values, if they are those that go with `_fitted`, and none is the user's own.
    _predicted: tuple[float, ...] = field(default=(), repr=False, compare=False)
    _melting_point: tuple[float, float] | None = field(
        default=None, repr=False, compare=False
    )  # measured, and its sd

    def __post_init__(self) -> None:
        numbers = self._numbers
        are_finite = set(map(type, numbers)) == {float} and math.isfinite(sum(numbers))
        if are_finite and self.V > 0 and min(self.A, self.B, *numbers[6:]) >= 0:
            return  # the usual case, and a batch has many
        for name in NAMES:
            check_number(name, getattr(self, name), above=0 if name == "V" else -math.inf)
        for name in ("A", "B", *(f"{name}_sd" for name in NAMES)):
            if check_number(name, getattr(self, name)) < 0:
                raise L16Error(f"{name} cannot be negative: {getattr(self, name)}")

    @property
    def _numbers(self) -> tuple[float, ...]:
        values = self.E, self.S, self.A, self.B, self.V, self.L
        return (*values, self.E_sd, self.S_sd, self.A_sd, self.B_sd, self.V_sd, self.L_sd)

    @property
    def sd(self) -> dict[str, float]:
        """The standard deviations by descriptor name."""
        return {name: getattr(self, f"{name}_sd") for name in NAMES}


Values = Mapping[str, float]


def values_of(descriptors: Descriptors) -> dict[str, float]:
    return {name: getattr(descriptors, name) for name in NAMES}
