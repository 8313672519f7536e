"""A predicted quantity with its error bar."""

from __future__ import annotations

from dataclasses import dataclass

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

    @property
    def interval(self) -> tuple[float, float]:
        return self.value - Z95 * self.sd, self.value + Z95 * self.sd

    def __float__(self) -> float:
        return self.value
