"""Least squares that refuses, by name, what the data cannot resolve."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from ..errors import L16Error

# Descriptors have two or three decimals, so a dependence this close is an exact one, rounded.
_COLLINEAR = 1e-3


@dataclass(frozen=True)
class Fit:
    values: Floats
    unscaled_covariance: Floats
    residuals: Floats

    @property
    def sd(self) -> float:
        freedom = len(self.residuals) - len(self.values)
        return float(np.sqrt(self.residuals @ self.residuals / freedom)) if freedom else 0.0


def least_squares(
    design: Floats, target: Floats, names: Sequence[str], spare_rows: int, advice: str
) -> Fit:
    """`spare_rows` is how many more measurements than unknowns there must be."""
    if len(target) < len(names) + spare_rows:
        raise L16Error(
            f"{len(target)} measurements cannot resolve {', '.join(names)}: "
            f"it takes at least {len(names) + spare_rows}; {advice}"
        )
    if max(np.abs(design).max(), np.abs(target).max()) > 1e12:
        raise L16Error("a value is too large to fit")
    lengths = np.linalg.norm(design, axis=0)
    absent = np.abs(design).max(axis=0) < 0.02
    if absent.any():
        raise L16Error(
            f"cannot resolve {_list(names, absent)}: no measurement depends on it; {advice}"
        )
    left, singular, right = np.linalg.svd(design / lengths, full_matrices=False)
    if (weak := singular < _COLLINEAR * singular[0]).any():
        tangled = np.linalg.norm(right[weak], axis=0) > 0.1
        raise L16Error(f"cannot tell apart {_list(names, tangled)}: they are collinear; {advice}")
    solve = right.T / singular / lengths[:, None]
    values = solve @ (left.T @ target)
    return Fit(values, solve @ solve.T, target - design @ values)


def _list(names: Sequence[str], chosen: Floats) -> str:
    return ", ".join(name for name, is_chosen in zip(names, chosen) if is_chosen)
