"""Least squares that refuses, by name, what the data cannot resolve."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from ..errors import L16Error, Notice

# Descriptors have two or three decimals, so a dependence this close is an exact one, rounded.
_COLLINEAR = 1e-3
_LARGEST = 1e12  # squares of more lose the other values to rounding
_NEGLIGIBLE = 0.02  # a descriptor or constant that never exceeds this is zero, rounded
_INVOLVED = 0.1  # an unknown's share of a direction that the data cannot resolve


@dataclass(frozen=True)
class Fit:
    values: Floats
    unscaled_covariance: Floats
    residuals: Floats
    leverages: Floats

    @property
    def sd(self) -> float:
        freedom = len(self.residuals) - len(self.values)
        return float(np.sqrt(self.residuals @ self.residuals / freedom)) if freedom else 0.0


def least_squares(
    design: Floats, target: Floats, names: Sequence[str], spare_rows: int, advice: str
) -> Fit:
    """`spare_rows` is how many more measurements than unknowns there must be."""
    if len(target) < len(names) + spare_rows:
        template = "{n} measurements cannot resolve {names}: it takes at least {least}; {advice}"
        data = {"n": len(target), "names": ", ".join(names), "least": len(names) + spare_rows}
        raise L16Error(Notice("too_few", template, advice=advice, **data))
    if max(np.abs(design).max(), np.abs(target).max()) > _LARGEST:
        raise L16Error(Notice("impossible", "a value is too large to fit"))
    lengths = np.linalg.norm(design, axis=0)
    absent = np.abs(design).max(axis=0) < _NEGLIGIBLE
    if absent.any():
        template = "cannot resolve {names}: no measurement depends on it; {advice}"
        raise L16Error(Notice("unresolved", template, names=_list(names, absent), advice=advice))
    left, singular, right = np.linalg.svd(design / lengths, full_matrices=False)
    if (weak := singular < _COLLINEAR * singular[0]).any():
        tangled = np.linalg.norm(right[weak], axis=0) > _INVOLVED
        template = "cannot tell apart {names}: they are collinear; {advice}"
        raise L16Error(Notice("collinear", template, names=_list(names, tangled), advice=advice))
    solve = right.T / singular / lengths[:, None]
    values = solve @ (left.T @ target)
    return Fit(values, solve @ solve.T, target - design @ values, (left**2).sum(axis=1))


def _list(names: Sequence[str], chosen: Floats) -> str:
    return ", ".join(name for name, is_chosen in zip(names, chosen) if is_chosen)
