"""Fit the phases, and find their error bars from solutes that were left out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from l16chem.gc.analytes import Analytes
from l16chem.gc.phases import ERROR_TERMS, Phase, temperature_terms
from l16chem.gc.uncertainty import similarity

from l16chem.base.arrays import Bools, Floats
from l16chem.base.constants import ZERO_CELSIUS
from l16chem.fitting.variance import fit_variance
from l16chem.results.descriptors import NAMES

from .data import FOLDS, PHASES, Curves, as_analytes
from .equation import fit_equations
from .fragments import fit_corrections

_FLOOR = 0.003  # the precision of a measured log k


@dataclass(frozen=True, eq=False)
class Fit:
    phases: list[Phase]  # whose weights lack those of new solutes
    columns: dict[str, Floats]  # each one's offset and slope


@dataclass(frozen=True, eq=False)
class HeldOut:
    """Curves × points, each predicted by the fit that lacks its fold."""

    curves: Curves
    error: Floats  # of log k, as a user would meet it
    own_error: Floats  # without the effect of the column
    terms: Floats  # × the terms of a solute's variance


def fit_phases(curves: Curves) -> Fit:
    analytes = as_analytes(curves.samples, None, unseen=False)
    equations = fit_equations(curves, analytes.design)
    corrected = fit_corrections(curves, analytes, equations)
    effects = corrected.column_effect
    lines = temperature_terms(curves.kelvin).mean(axis=1)[:, :2]
    columns = {
        name: np.linalg.lstsq(
            lines[curves.column == name], effects[curves.column == name], rcond=None
        )[0]
        for name in np.unique(curves.column[curves.scaled])
    }
    scatter = np.mean(np.square(list(columns.values())), axis=0)
    phases = []
    for place, (id_, (name, _)) in enumerate(PHASES.items()):
        rows = curves.phase == place
        misfit = (equations.residual - equations.column_effect)[rows]
        # Methyl has few solutes, and leans on those of 5-phenyl, which is nearly the same.
        values = analytes.design[rows | (id_ == "methyl") & (curves.phase == 1), 1:]
        hottest = np.percentile(curves.kelvin[rows & curves.scaled], 99) - ZERO_CELSIUS
        phases.append(
            Phase(
                id_,
                name,
                equations.coefficients[place],
                equations.covariance[place],
                math.sqrt(np.mean(misfit**2)),
                len(set(curves.key[rows])),
                {x: (v.min(), v.max()) for x, v in zip(NAMES, values.T)},
                (30, int(round(hottest, -1))),
                sum(set(key) == {"C"} for key in set(curves.key[rows])),
                corrected.corrections[place],
                dict(zip(ERROR_TERMS["retention of a column"], scatter.tolist())),
            )
        )
    return Fit(phases, columns)


def _log_k(phase: Phase, analytes: Analytes, kelvin: Floats) -> Floats:
    return np.einsum("ni,nti->nt", analytes.design, phase.constants(kelvin))


def _terms(phase: Phase, analytes: Analytes, kelvin: Floats, names: Sequence[str]) -> Floats:
    by_point = [phase.error_terms(analytes, point) for point in kelvin.T]
    return np.transpose([[terms[name] for name in names] for terms in by_point], (2, 0, 1))


def hold_out(curves: Curves, fits: list[Fit]) -> HeldOut:
    """`fits` lack one fold each."""
    curves = curves[curves.scaled]
    error, effect = np.zeros((2, *curves.log_k.shape))
    terms = np.zeros((*error.shape, len(ERROR_TERMS["retention"])))
    for fold, place in product(range(FOLDS), range(len(PHASES))):
        rows, phase = (curves.fold == fold) & (curves.phase == place), fits[fold].phases[place]
        if not rows.any():
            continue
        kelvin = curves.kelvin[rows]
        analytes = as_analytes(curves.samples[rows], phase.corrections, unseen=True)
        error[rows] = _log_k(phase, analytes, kelvin) - curves.log_k[rows]
        lines = np.array([fits[fold].columns.get(name, (0, 0)) for name in curves.column[rows]])
        effect[rows] = np.einsum("ni,nti->nt", lines, temperature_terms(kelvin)[..., :2])
        terms[rows] = _terms(phase, analytes, kelvin, ERROR_TERMS["retention"])
    return HeldOut(curves, error, error + effect, terms)


def with_error_bars(fit: Fit, held_out: HeldOut, rows: Bools) -> list[Phase]:
    """The phases with the weights that these held-out curves give."""
    terms, errors = held_out.terms[rows], held_out.own_error[rows]
    variance = fit_variance(terms.reshape(errors.size, -1), errors.ravel(), _FLOOR)
    middle = errors.shape[1] // 2
    variances = terms[:, middle] @ variance
    correlation = _fit_correlation(held_out.curves[rows], errors[:, middle], variances)
    weights = dict(zip(ERROR_TERMS["retention"], variance.tolist()))
    weights |= zip(ERROR_TERMS["retention correlation"], correlation)
    return [replace(phase, weights={**phase.weights, **weights}) for phase in fit.phases]


def _fit_correlation(curves: Curves, errors: Floats, variances: Floats) -> tuple[float, float]:
    """By the likelihood of differences between solutes left out together, on one column."""
    together = (curves.fold[:, None] == curves.fold) & (curves.column[:, None] == curves.column)
    first, second = np.nonzero(np.triu(together & (curves.key[:, None] != curves.key)))
    alike = similarity(as_analytes(curves.samples, None, unseen=False), first, second)
    squares = (errors[first] - errors[second]) ** 2
    total = variances[first] + variances[second]
    smaller = np.minimum(variances[first], variances[second])

    def cost(weights: tuple[float, float]) -> float:
        variance = total - 2 * (weights[0] * alike + weights[1] * alike**2) * smaller
        # Student's t with 4 degrees of freedom, whose 95 % interval is that of the variance.
        return float(np.sum(np.log(variance) + 5 * np.log1p(squares / (2 * variance))))

    # Their sum stays below 1, since isomers with the same fragments still differ.
    return min(((a / 20, b / 20) for a in range(20) for b in range(20 - a)), key=cost)
