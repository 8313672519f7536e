"""The corrections to L, by Bayesian ridge regression on what the equations leave over.

Each kind of feature acts on all phases alike, in proportion to their polarity, and on each alone.
The variance of every such part is the one under which the training curves are most probable.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from l16chem.gc.analytes import Analytes
from l16chem.gc.corrections import KINDS, Corrections, Term, count_groups, shape

from l16chem.base.arrays import Bools, Floats

from .data import PHASES, Curves
from .equation import Equations, student

_POLARITY = np.array([-0.3, -0.2, 0.4, 1])
_SCOPES = (np.ones((4, 4)), np.outer(_POLARITY, _POLARITY), np.eye(4))
_ROUNDS = 12


@dataclass(frozen=True, eq=False)
class Corrected:
    corrections: list[Corrections]  # by phase
    column_effect: Floats  # by curve, in log k


def fit_corrections(curves: Curves, analytes: Analytes, equations: Equations) -> Corrected:
    _, first, solute = np.unique(curves.key, return_index=True, return_inverse=True)
    mols = [sample.structure.mol for sample in curves.samples[first]]
    found = {
        "group": _matrix([count_groups(mol) for mol in mols]),
        "fragment": _matrix([each.GetNonzeroElements() for each in analytes.fingerprints[first]]),
    }
    groups, fragments = (counts for _, counts in found.values())
    molecules = np.eye(len(mols))
    # The features of each kind, and the scale on which they are comparable.
    kinds: list[tuple[Floats, Any]] = [
        (analytes.design[first], np.array([1, 1, 1, 1, 1, 1, 0.3])),
        (np.array([shape(mol) for mol in mols]), np.array([1, 1, 0.5, 0.25])),
        (groups, 1),
        (np.sqrt(fragments), 1),
        # What nothing else explains of a molecule, in part as large as its L is uncertain.
        # It keeps the fragments from absorbing that, and is not shipped.
        (molecules, 1),
        (molecules, np.sqrt(analytes.covariance[first, -1, -1] @ molecules)),
    ]
    grams = np.array([x * scale**2 @ x.T for x, scale in kinds])
    columns = equations.column_covariance / np.outer(equations.per_l, equations.per_l)
    target = equations.residual / equations.per_l
    variances, inverse = _maximise_evidence(grams, solute, curves, columns, target)

    dual = inverse @ target
    by_solute, on_phase = np.zeros((2, len(mols), len(PHASES)))
    np.add.at(by_solute, (solute, curves.phase), dual)
    on_phase[solute, curves.phase] = 1
    of_design, of_shape, of_group, of_fragment, *_ = (
        (x * scale**2).T @ by_solute @ np.tensordot(parts, _SCOPES, 1)
        for (x, scale), parts in zip(kinds, variances)
    )
    values = dict(zip(KINDS, (of_group, of_fragment)))
    corrections = [
        Corrections(
            np.append(of_design[:, p], of_shape[:, p]),
            {kind: _terms(*found[kind], values[kind][:, p], on_phase[:, p] > 0) for kind in KINDS},
        )
        for p in range(len(PHASES))
    ]
    per_l = equations.per_l
    return Corrected(corrections, columns @ dual * per_l)


def _matrix(found: Sequence[Mapping[int, int]]) -> tuple[list[int], Floats]:
    ids = sorted(set().union(*found))
    return ids, np.array([[each.get(id_, 0) for id_ in ids] for each in found], dtype=float)


def _terms(ids: list[int], counts: Floats, values: Floats, here: Bools) -> dict[int, Term]:
    solutes = [np.count_nonzero(rows, axis=0).tolist() for rows in (counts, counts[here])]
    return dict(zip(ids, map(Term, values.tolist(), *solutes)))


def _maximise_evidence(
    grams: Floats, solute: Floats, curves: Curves, fixed: Floats, target: Floats
) -> tuple[Floats, Floats]:
    """The variances by kind and scope, and the inverse covariance, by MacKay's damped updates."""
    pairs = np.ix_(solute, solute)
    kernels = np.array([gram[pairs] for gram in grams])
    scopes = np.array([scope[np.ix_(curves.phase, curves.phase)] for scope in _SCOPES])
    sizes = np.outer(np.einsum("kii->k", kernels), np.einsum("sii->s", scopes)) / len(target) ** 2
    variances = 0.003 / sizes
    source = curves.scaled.astype(int)
    typical = np.array([0.05, 0.03]) ** 2
    noise = typical[source]
    for _ in range(_ROUNDS):
        used = variances
        signal = (np.tensordot(used.T, kernels, 1) * scopes).sum(axis=0)
        inverse = np.linalg.inv(signal + fixed + np.diag(noise))
        dual = inverse @ target
        flat = kernels.reshape(len(kernels), -1)
        wanted, given = (
            flat @ (scopes * m).reshape(len(scopes), -1).T for m in (np.outer(dual, dual), inverse)
        )
        variances = used * (np.maximum(wanted, 1e-12) / given) ** 0.6
        leverage = noise * np.diag(inverse)
        typical *= (np.bincount(source, noise * dual**2) / np.bincount(source, leverage)) ** 0.6
        noise = student(typical[source], (noise * dual) ** 2 + noise * (1 - leverage))
    return used, inverse
