"""Error bars of equations, fitted on residuals and scored on folds that did not set them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from l16chem.base.arrays import Floats
from l16chem.fitting import validation
from l16chem.fitting.variance import fit_variance
from l16chem.phases.equation import Equation
from l16chem.results.prediction import Z95

from .measured_k import Measurements

_LEAST = 0.2  # of a term's weight, so that it always widens the bar


def score(errors: Iterable[float], sds: Iterable[float]) -> dict[str, float]:
    return validation.score(list(errors), list(sds))


@dataclass(frozen=True)
class Residuals:
    """Errors out of fold, with the terms whose weighted sum is to be their variance."""

    error: Floats
    terms: Floats
    fold: Floats

    def weights(self) -> Floats:
        return fit_variance(self.terms, self.error)

    def score(self) -> dict[str, float]:
        return score(self.error, self.sds())

    def sds(self) -> Floats:
        return self._out_of_fold(fit_variance)

    def _out_of_fold(self, fit: Callable[[Floats, Floats], Floats]) -> Floats:
        variance = np.empty(len(self.error))
        for held in (self.fold == fold for fold in set(self.fold)):
            variance[held] = self.terms[held] @ fit(self.terms[~held], self.error[~held])
        return np.sqrt(variance)


class Widened(Residuals):
    """The terms are a variance that is already calibrated, and one that is to widen it."""

    def weights(self) -> Floats:
        return _fit_last(self.terms, self.error)

    def sds(self) -> Floats:
        return self._out_of_fold(_fit_last)


def _fit_last(terms: Floats, errors: Floats) -> Floats:
    """The weight of the second term with which the interval holds 95 %."""
    needed = ((errors / Z95) ** 2 - terms[:, 0]) / np.maximum(terms[:, 1], 1e-9)
    return np.array([1, float(f"{max(np.quantile(needed, 0.95), _LEAST):.3g}")])


def pooled(parts: Iterable[Residuals]) -> Residuals:
    found = list(parts)
    return type(found[0])(*map(np.concatenate, zip(*(vars(part).values() for part in found))))


def from_literature(equation: Equation, table: Measurements) -> Widened:
    """The scatter is the term that widens."""
    table = table[table.is_described]
    x = table.literature
    terms = np.column_stack([variance(equation, x, 0), ((x @ equation.scatter) * x).sum(axis=1)])
    return Widened(x @ equation.constants - table.value, terms, table.fold)


def from_structures(equation: Equation, table: Measurements, weight: float = 1) -> Widened:
    """With the scatter at this weight, the descriptors' variance is the term that widens."""
    table = table[table.is_predicted]
    x, constants = table.unseen, equation.constants
    terms = np.column_stack([variance(equation, x, weight), table.descriptor_variance(constants)])
    return Widened(x @ constants - table.value, terms, table.fold)


def variance(equation: Equation, x: Floats, weight: float) -> Floats:
    return replace(equation, scatter=weight * equation.scatter).variance(x)


def own_terms(x: Floats, covariance: Floats, sd: float) -> Floats:
    """The constants' error, the fit's SD, and S, A, B and L, with which scatter grows."""
    shared = ((x @ covariance) * x).sum(axis=1)
    return np.column_stack([shared, np.full(len(x), sd**2), x[:, [2, 3, 4, 6]] ** 2])


def with_weights(equation: Equation, sd: float, weights: Floats) -> Equation:
    """The equation with the error bar that these weights of `own_terms` give it."""
    scatter = np.diag([weights[1] * sd**2, 0, *weights[2:5], 0, weights[5]])
    return Equation(equation.constants, weights[0] * equation.covariance, scatter)
