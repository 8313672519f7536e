"""Abraham's equation for all phases at once, with random effects of columns and solutes.

A curve gives a level, which scatters with its solute, and a shape, which is known much better.
An index says that a solute's log k is that of an n-alkane, at the temperature of its elution.
The priors let phases with few data borrow from the others. Every scatter has Student's tails.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from l16chem.base.arrays import Floats, Ints
from l16chem.phases.analytes import CONSTANTS, Analytes, L, alkane_design
from l16chem.phases.indices import equation_indices
from l16chem.phases.stationary import temperature_terms

from .measured_retention import PHASES, Curves

_SHAPE = len(CONSTANTS), 3  # of the coefficients of a phase: constants × terms in temperature
_SIZE = math.prod(_SHAPE)
_PHENYL, _IS_WAX = np.array([0, 0.05, 0.5, 0]), np.array([0, 0, 0, 1.0])
_COLUMN_SD = np.array([0.04, 0.1])  # of offset and slope
_SOLUTE_SD, _CURVE_SD = 0.1, 0.02  # in L, and in log k
_INDEX_SD = 40  # about the equation, and wide because the solutes of an oil are much alike
_USUAL_L = (0.5, 1.1, 0.6)  # the coefficients of l to start from
_ROUNDS = 5


@dataclass(frozen=True, eq=False)
class Equations:
    coefficients: Floats  # phases × 7 × 3
    covariance: Floats  # phases × 21 × 21
    # By curve:
    residual: Floats  # of its level, with its column's effect still in it
    column_effect: Floats
    per_l: Floats  # the constant l at its temperatures
    column_covariance: Floats  # curves × curves, of those effects, before the data


def student(variance: Floats | float, square: Floats, degrees: float = 4) -> Floats:
    """The variance to give an observation with this squared error, under Student's t."""
    return (degrees * variance + square) / (degrees + 1)


def fit_equations(curves: Curves, indices: pd.DataFrame, compounds: Analytes) -> Equations:
    designs, is_alkane = compounds.design, compounds.is_alkane[curves.compound]
    design = designs[curves.compound]
    terms = temperature_terms(curves.kelvin)
    _, first, column = np.unique(curves.column, return_index=True, return_inverse=True)
    solute = np.unique(curves.compound, return_inverse=True)[1]
    products = (design[:, None, :, None] * terms[:, :, None, :]).reshape(*terms.shape[:2], _SIZE)
    x = np.dstack(
        [_by(curves.phase, products, len(PHASES)), _by(column, terms[..., :2], len(first))]
    )
    x_level, level = x.mean(axis=1), curves.log_k.mean(axis=1)
    x_shape, shape = x - x_level[:, None], curves.log_k - level[:, None]

    fixed = len(PHASES) * _SIZE
    usual = np.where(curves.scaled[first, None], _COLUMN_SD**2, 1).ravel()
    same = (solute[:, None] == solute) * (1 + 0.5 * (curves.phase[:, None] == curves.phase))
    per_l = terms.mean(axis=1) @ _USUAL_L
    of_column, of_solute = usual, np.full(len(curves), _SOLUTE_SD**2)
    of_level = of_shape = np.full(len(curves), _CURVE_SD**2)
    from_indices, pull = np.zeros((x.shape[2], x.shape[2])), np.zeros(x.shape[2])
    for _ in range(_ROUNDS):
        precision = np.diag(np.append(np.zeros(fixed), 1 / of_column)) + from_indices
        precision[:fixed, :fixed] += np.linalg.inv(_prior())
        spread = per_l * np.sqrt(of_solute) * ~is_alkane
        weighted = np.linalg.solve(same * np.outer(spread, spread) + np.diag(of_level), x_level)
        flat = x_shape.reshape(-1, x.shape[2])
        weighted_shape = flat / np.repeat(of_shape * x.shape[1], x.shape[1])[:, None]
        covariance = np.linalg.inv(precision + x_level.T @ weighted + flat.T @ weighted_shape)
        solution = covariance @ (level @ weighted + shape.ravel() @ weighted_shape + pull)

        coefficients = solution[:fixed].reshape(len(PHASES), *_SHAPE)
        from_indices[:fixed, :fixed], pull[:fixed] = _normal_equations(
            indices, designs, coefficients
        )
        per_l = (terms.mean(axis=1) * coefficients[curves.phase, L]).sum(axis=1)
        error, misshape = level - x_level @ solution, ((shape - x_shape @ solution) ** 2).mean(1)
        in_l = (np.bincount(solute, error / per_l) / np.bincount(solute))[solute] * ~is_alkane
        typical = np.array([np.median(misshape[column == c]) for c in range(len(first))])[column]
        of_shape = student(2 * typical + 0.01**2, misshape)
        of_solute = student(_SOLUTE_SD**2, in_l**2)
        of_level = student(_CURVE_SD**2, (error - in_l * per_l) ** 2)
        of_column = student(usual, solution[fixed:] ** 2)
    blocks = [covariance[i : i + _SIZE, i : i + _SIZE] for i in range(0, fixed, _SIZE)]
    effect = x_level[:, fixed:] @ solution[fixed:]
    between = x_level[:, fixed:] * of_column @ x_level[:, fixed:].T
    return Equations(coefficients, np.array(blocks), error + effect, effect, per_l, between)


def _normal_equations(
    indices: pd.DataFrame, designs: Floats, coefficients: Floats
) -> tuple[Floats, Floats]:
    """What the indices add to the precision and the right-hand side, about these coefficients."""
    slopes, surprise = np.zeros((len(indices), len(PHASES), _SIZE)), np.zeros(len(indices))
    for phase, own in enumerate(coefficients):
        rows = (indices["phase"] == phase).to_numpy()
        design = designs[indices["compound"][rows]]
        found = equation_indices(design, own)
        excess = found.per_log_k[:, None] * (design - alkane_design(found.value / 100))
        products = excess[:, :, None] * temperature_terms(found.kelvin)[:, None, :]
        slopes[rows, phase] = products.reshape(-1, _SIZE)
        surprise[rows] = indices["value"][rows] - found.value
    flat = slopes.reshape(len(indices), coefficients.size)
    weighted = flat.T / student(_INDEX_SD**2, surprise**2)
    return weighted @ flat, weighted @ (surprise + flat @ coefficients.ravel())


def _by(group: Ints, x: Floats, groups: int) -> Floats:
    """Each group gets its own copy of the columns."""
    return (np.eye(groups)[group][:, None, :, None] * x[:, :, None, :]).reshape(*x.shape[:2], -1)


def _prior() -> Floats:
    """A part common to all phases, one that grows with phenyl content, wax's, and a little more."""

    def part(phases: Floats, sds: tuple[float, ...], of_c: float = 1) -> Floats:
        # No phase here is a hydrogen-bond acid, so b is near 0.
        return np.kron(phases, np.diag(np.outer([of_c, 1, 1, 1, 0.1, 1, 1], sds).ravel() ** 2))

    return (
        part(np.ones((len(PHASES), len(PHASES))), (2, 3, 1))
        + part(np.outer(_PHENYL, _PHENYL) + np.diag(_IS_WAX), (1, 2, 0.5))
        + part(np.eye(len(PHASES)), (0.03, 0.1, 0.1), of_c=3)
    )
