"""Fit the weights of an error bar, and score the result on folds that did not set them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from l16chem.fitting.validation import score
from l16chem.fitting.variance import fit_variance


@dataclass(frozen=True)
class Residual:
    error: float
    terms: Mapping[str, float]
    fold: int
    in_domain: bool = True


@dataclass
class Results:
    """What a run has found so far."""

    weights: dict[str, dict[str, float]] = field(default_factory=dict)
    scores: dict[str, dict[str, float]] = field(default_factory=dict)

    def calibrate(
        self, quantity: str, residuals: Sequence[Residual], floor: float = 0.01
    ) -> list[float]:
        """Record the weights and the score. Returns each residual's out-of-fold sd."""
        names = list(residuals[0].terms)
        terms = np.array([[r.terms[name] for name in names] for r in residuals], dtype=float)
        errors, folds = np.array([(r.error, r.fold) for r in residuals]).T
        self.weights[quantity] = dict(zip(names, fit_variance(terms, errors, floor).tolist()))
        sds = np.empty(len(errors))
        for held_out in (folds == fold for fold in set(folds)):
            sds[held_out] = np.sqrt(
                terms[held_out] @ fit_variance(terms[~held_out], errors[~held_out], floor)
            )
        self.record(quantity, residuals, sds.tolist())
        return list(sds)

    def record(self, name: str, residuals: Sequence[Residual], sds: Sequence[float]) -> None:
        self.scores[name] = score([r.error for r in residuals], sds)
        inside = [(r.error, sd) for r, sd in zip(residuals, sds) if r.in_domain]
        if 0 < len(inside) < len(residuals):
            self.scores[f"{name}, in domain"] = score(*zip(*inside))
