"""Fit the Gaussian process of `l16chem.phases.process`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from l16chem.base.arrays import Floats
from l16chem.phases.equation import FROM_AIR
from l16chem.phases.process import Prior, Process, evidence_covariance

# A first guess at how far the constants of log K differ between solvents, with c taken at a
# middling solute.
_SPREAD = np.diag([0.2, 0.2, 0.5, 1, 0.4, 0.07])
_SPREAD[0, 1:] = -_SPREAD.diagonal()[1:] * [0.3, 0.45, 0.05, 0.25, 3]
_REACHES, _OWN_SHARES = (1.2, 1.8, 2.7), (0.05, 0.15)


class WeightedPoints(NamedTuple):
    """Values at some x, each with its precision."""

    x: Floats
    value: Floats
    precision: Floats


def reduce(parts: Sequence[WeightedPoints]) -> Floats:
    """A liquid's evidence as six rows (root | target): target = root · constants + unit noise."""
    rows = [np.column_stack([x[:, FROM_AIR], y]) * np.sqrt(w)[:, None] for x, y, w in parts]
    return np.array(np.linalg.qr(np.vstack([*rows, np.zeros((7, 7))]), mode="r"))[:6]


def first_prior(features: Floats, evidence: Floats, size: float = 1) -> Prior:
    """From the first guess. `size` is that of the constants, relative to those of log K."""
    flat = evidence.reshape(-1, 7)
    shared = size**2 * _SPREAD @ _SPREAD.T
    mean = np.linalg.lstsq(flat[:, :6], flat[:, 6], rcond=None)[0]
    scale = 1.5 * features.std(axis=0)
    return Prior(features.mean(axis=0), scale, _REACHES[1], mean, shared, 0.04 * shared)


def condition(prior: Prior, features: Floats, evidence: Floats) -> Process:
    roots, targets = _split(prior, evidence)
    inverse = _invert(evidence_covariance(prior, features, roots))
    weights = np.einsum("nai,na->ni", roots, (inverse @ targets.ravel()).reshape(-1, 6))
    process = Process(prior, features, roots, weights)
    vars(process)["inverse"] = inverse
    return process


def leave_out(
    process: Process, evidence: Floats, place: int, features: Floats
) -> tuple[Floats, Floats]:
    """What the process would predict at these features without the evidence at `place`."""
    links, before = process.links(features)
    targets = _split(process.prior, evidence)[1].reshape(-1, 1)
    seen, own = (process.roots @ links).reshape(-1, 6), slice(6 * place, 6 * place + 6)
    inverse = process.inverse
    solved = inverse @ np.hstack([targets, seen])
    solved -= inverse[:, own] @ np.linalg.solve(inverse[own, own], solved[own])
    return process.prior.mean + seen.T @ solved[:, 0], before - seen.T @ solved[:, 1:]


def fit_prior(features: Floats, evidence: Floats, size: float = 1) -> Prior:
    """The constants covary as they do after a first pass. The reach, and the share of a liquid's
    own, are those with which each liquid is best predicted from the others."""
    first = first_prior(features, evidence, size)
    weights = condition(first, features, evidence).weights
    constants = first.similarity(features, features) @ weights @ first.shared + weights @ first.own
    shared = np.cov(constants.T)
    candidates = [
        replace(first, reach=reach, shared=shared, own=share * shared)
        for reach, share in product(_REACHES, _OWN_SHARES)
    ]
    return min(candidates, key=lambda prior: _error_left_out(prior, features, evidence))


def _error_left_out(prior: Prior, features: Floats, evidence: Floats) -> float:
    """The mean, over the liquids, of the root-mean-square error on each one's evidence."""
    roots, targets = _split(prior, evidence)
    inverse, each = _invert(evidence_covariance(prior, features, roots)), np.arange(len(roots))
    blocks = inverse.reshape(len(roots), 6, len(roots), 6)[each, :, each, :]
    misses = np.linalg.solve(blocks, (inverse @ targets.ravel()).reshape(-1, 6, 1))
    amount = np.abs(roots[:, 0, 0])  # the root of the total precision
    return float(np.mean(np.linalg.norm(misses, axis=(1, 2))[amount > 0] / amount[amount > 0]))


def _split(prior: Prior, evidence: Floats) -> tuple[Floats, Floats]:
    roots = evidence[:, :, :6]
    return roots, evidence[:, :, 6] - roots @ prior.mean


def _invert(covariance: Floats) -> Floats:
    lower = lapack.dpotri(lapack.dpotrf(covariance, lower=1)[0], lower=1)[0]
    return lower + np.tril(lower, -1).T
