"""The corrections to L, by Bayesian ridge regression on what the equations leave over.

Each kind of feature acts on all phases alike, in proportion to their polarity, and on each alone.
The variance of every such part is the one under which the training curves are most probable.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdFingerprintGenerator

from l16chem.base.arrays import Floats
from l16chem.gc.analytes import Analytes
from l16chem.gc.corrections import FRAGMENTS, Corrections, Fragment, shape

from .data import PHASES, Curves
from .equation import Equations, student

_POLARITY = np.array([-0.3, -0.2, 0.4, 1])
_SCOPES = (np.ones((4, 4)), np.outer(_POLARITY, _POLARITY), np.eye(4))
_ATOMS = rdFingerprintGenerator.GetMorganGenerator(radius=0)
_ROUNDS = 15


def fit_corrections(
    curves: Curves, analytes: Analytes, equations: Equations
) -> tuple[list[Corrections], Floats]:
    """Those of each phase, and the effect of each curve's column."""
    _, first, solute = np.unique(curves.key, return_index=True, return_inverse=True)
    mols = [sample.structure.mol for sample in curves.samples[first]]
    found = [fingerprint.GetNonzeroElements() for fingerprint in analytes.fingerprints[first]]
    ids = sorted(set().union(*found))
    counts = np.array([[each.get(id_, 0) for id_ in ids] for each in found], dtype=float)
    atoms = set().union(*(_ATOMS.GetSparseCountFingerprint(m).GetNonzeroElements() for m in mols))
    # Each kind, and the scale on which its features are comparable.
    kinds = [
        (analytes.design[first], np.array([1, 1, 1, 1, 1, 1, 0.3])),
        (np.array([shape(mol) for mol in mols]), np.array([1, 1, 0.5, 0.25])),
        (counts, np.isin(ids, list(atoms)) * 1.0),
        (np.sqrt(counts), np.ones(len(ids))),
        (np.eye(len(mols)), np.ones(len(mols))),  # what no feature explains
    ]
    grams = np.array([x * scale**2 @ x.T for x, scale in kinds])
    columns = equations.column_covariance / np.outer(equations.per_l, equations.per_l)
    target = equations.residual / equations.per_l
    variances, dual = _maximise_evidence(grams, solute, curves, columns, target)

    by_solute = np.zeros((len(mols), len(PHASES)))
    np.add.at(by_solute, (solute, curves.phase), dual)
    linear, rings, each, root, _ = (
        (x * scale**2).T @ by_solute @ np.tensordot(parts, _SCOPES, 1)
        for (x, scale), parts in zip(kinds, variances)
    )
    on_phase = np.zeros_like(by_solute)
    on_phase[solute, curves.phase] = 1
    support, here = (counts > 0).sum(axis=0), ((counts > 0).T @ on_phase).astype(int)
    corrections = [
        Corrections(
            np.append(linear[:, p], rings[:, p]),
            dict(
                zip(
                    ids,
                    map(
                        Fragment,
                        *(x.tolist() for x in (each[:, p], root[:, p], support, here[:, p])),
                    ),
                )
            ),
        )
        for p in range(len(PHASES))
    ]
    return corrections, columns @ dual * equations.per_l


def _maximise_evidence(
    grams: Floats, solute: Floats, curves: Curves, fixed: Floats, target: Floats
) -> tuple[Floats, Floats]:
    """The variances by kind and scope, and the dual weights, by MacKay's damped updates."""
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
    return used, dual


def fragment_labels(mols: Sequence[Chem.Mol]) -> dict[int, str]:
    """Each fragment as a SMILES that starts at its central atom; for the reader only."""
    labels: dict[int, str] = {}
    for mol in mols:
        output = rdFingerprintGenerator.AdditionalOutput()
        output.AllocateBitInfoMap()
        FRAGMENTS.GetSparseCountFingerprint(mol, additionalOutput=output)
        for id_, ((atom, radius), *_) in output.GetBitInfoMap().items():
            bonds = [
                mol.GetBondWithIdx(i) for i in Chem.FindAtomEnvironmentOfRadiusN(mol, radius, atom)
            ]
            atoms = {atom, *(i for b in bonds for i in (b.GetBeginAtomIdx(), b.GetEndAtomIdx()))}
            text = Chem.MolFragmentToSmiles(
                mol,
                list(atoms),
                [b.GetIdx() for b in bonds] or None,
                isomericSmiles=False,
                rootedAtAtom=atom,
                allHsExplicit=True,
            )
            labels.setdefault(id_, text)
    return labels
