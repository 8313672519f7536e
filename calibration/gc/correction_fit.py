"""The corrections to L, by Bayesian ridge regression on what the equations leave over.

Each kind of feature acts on all phases alike, in proportion to their polarity, and on each alone.
The variance of every such part is the one under which the training data are most probable.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from l16chem.base.arrays import Floats, Ints
from l16chem.phases.retention_corrections import FRAGMENTS, Corrections, FeatureTable

from .measured_retention import PHASES, Retention
from .phase_equations import student
from .phase_tables import environments

_POLARITY = np.array([0, 0.07, 0.45, 1])
_SCOPES = np.array(
    [np.ones((len(PHASES),) * 2), np.outer(_POLARITY, _POLARITY), np.eye(len(PHASES))]
)
_FIRST_VARIANCES = np.array([3e-3, 3e-3, 1e-4])  # of each part in L, by scope
_FIRST_NOISE, _EXACT = 0.07, 0.005  # in L; the second is for the n-alkanes
_ROUNDS, _DAMPING = 7, 0.8


@dataclass(frozen=True, eq=False)
class Misfits:
    """What the equations leave over, in L. Every field has a row per measurement."""

    value: Floats
    compound: Ints
    phase: Ints
    grade: Ints  # measurements of one grade are equally precise; below 0 they are exact
    shared: Floats  # × measurements: the covariance that comes from their columns


@dataclass(frozen=True, eq=False)
class _Block:
    """Features of one kind that share a variance."""

    kind: str
    ids: Ints
    power: float
    matrix: Any  # compounds × ids, of the counts to that power
    gram: Floats


def fit_corrections(
    retention: Retention, residuals: Misfits, l_variance: Floats
) -> tuple[list[Corrections], Floats]:
    """The corrections by phase, and the effect of each measurement's column."""
    blocks = _blocks(retention)
    # What nothing else explains of a molecule, in part as large as its L is uncertain.
    # It keeps the features from absorbing that, and is not shipped.
    same = (retention.keys[:, None] == retention.keys) & ~retention.is_alkane
    own = [same.astype(np.float32), (same * l_variance).astype(np.float32)]
    variances, dual = _maximise_evidence([*(block.gram for block in blocks), *own], residuals)

    by_compound, on_phase = np.zeros((2, len(retention.compounds), len(PHASES)))
    np.add.at(by_compound, (residuals.compound, residuals.phase), dual)
    on_phase[residuals.compound, residuals.phase] = 1
    by_kind: dict[str, list[tuple[Any, ...]]] = {}
    for block, parts in zip(blocks, variances):
        values = block.matrix.T @ by_compound @ np.tensordot(parts, _SCOPES, 1)
        present = (block.matrix != 0).T.astype(int)
        solutes, powers = present @ on_phase.any(axis=1), np.full(len(block.ids), block.power)
        columns = block.ids, values, powers, solutes, present @ on_phase
        by_kind.setdefault(block.kind, []).append(tuple(x[solutes > 0] for x in columns))
    corrections = [
        Corrections({kind: _table(parts, phase) for kind, parts in by_kind.items()})
        for phase in range(len(PHASES))
    ]
    return corrections, residuals.shared @ dual


def _table(parts: list[tuple[Any, ...]], phase: int) -> FeatureTable:
    ids, values, powers, solutes, here = map(np.concatenate, zip(*parts))
    order = np.argsort(ids)
    return FeatureTable(
        *(x[order] for x in (ids, values[:, phase], powers, solutes, here[:, phase]))
    )


@lru_cache(maxsize=1)
def _blocks(retention: Retention) -> list[_Block]:
    """Fragments are told apart by reach. A repeat of a large feature adds less than the first."""
    radii = {
        id_: radius
        for structure in retention.compounds
        for id_, _, radius in environments(structure.mol, FRAGMENTS)
    }
    blocks = []
    for kind, (rows, ids, counts) in retention.features.items():
        reach = np.array([radii[id_] if kind == "fragment" else 0 for id_ in ids.tolist()])
        for radius in np.unique(reach):
            power = 0.5 if kind == "pair" or radius == 2 else 1
            cells = reach == radius
            distinct, columns = np.unique(ids[cells], return_inverse=True)
            values = np.sign(counts[cells]) * abs(counts[cells]) ** power
            shape = len(retention.compounds), len(distinct)
            matrix = sparse.csr_matrix((values, (rows[cells], columns)), shape=shape)
            gram = (matrix @ matrix.T).toarray().astype(np.float32)
            blocks.append(_Block(kind, distinct, power, matrix, gram))
    return blocks


def _maximise_evidence(grams: list[Floats], residuals: Misfits) -> tuple[Floats, Floats]:
    """The variances by gram and scope, and the dual solution, by MacKay's damped updates."""
    compound, phase, is_free = residuals.compound, residuals.phase, residuals.grade >= 0
    size, grade = len(grams[0]), np.maximum(residuals.grade, 0)
    flat = np.array([gram.ravel() for gram in grams], dtype=np.float64)
    scopes = [scope[np.ix_(phase, phase)] for scope in _SCOPES]
    gather = sparse.csr_matrix(
        (np.ones(len(phase)), (compound, np.arange(len(phase)))), (size, len(phase))
    )
    variances = np.outer([1 / np.diag(gram)[compound].mean() for gram in grams], _FIRST_VARIANCES)
    typical = np.full(grade.max() + 1, _FIRST_NOISE**2)
    noise = np.where(is_free, typical[grade], _EXACT**2)
    for _ in range(_ROUNDS):
        used, covariance = variances, residuals.shared + np.diag(noise)
        for signal, scope in zip(used.T @ flat, scopes):
            covariance += signal.reshape(size, size)[compound][:, compound] * scope
        inverse = _inverse(covariance)
        dual = inverse @ residuals.value
        wanted, given = (
            np.column_stack(
                [flat @ (gather @ (gather @ (scope * m)).T).ravel() for scope in scopes]
            )
            for m in (np.outer(dual, dual), inverse)
        )
        variances = used * (np.maximum(wanted, 1e-12) / np.maximum(given, 1e-12)) ** _DAMPING
        leverage = noise * np.diag(inverse)
        sums = (np.bincount(grade, is_free * x) + 1 for x in (noise * dual**2, leverage))
        typical *= np.divide(*sums) ** _DAMPING
        squares = (noise * dual) ** 2 + noise * (1 - leverage)
        noise = np.where(is_free, student(typical[grade], squares, degrees=2), _EXACT**2)
    return used, dual


def _inverse(covariance: Floats) -> Floats:
    factor, fault = lapack.dpotrf(covariance, lower=True)
    if fault:
        raise np.linalg.LinAlgError("the covariance is not positive definite")
    lower: Floats = lapack.dpotri(factor, lower=True)[0]
    return lower + np.tril(lower, -1).T
