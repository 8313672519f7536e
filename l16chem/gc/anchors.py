"""Correct a run by peaks whose times are known.

The errors of log k and of the hold-up time are jointly normal, and are conditioned on the anchors'
times by Gauss-Newton steps in ln t. An anchor that is better explained as a slip is set aside.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from .elution import Peaks
from .peak_errors import PeakErrors

MOST_ANCHORS = 500
_MINUTES_SD, _RELATIVE_SD = 0.003, 0.0005  # the repeatability of a measured time
_SLIP = 4.0  # −ln of the density of a wrong ln t: one anchor in 50, spread over a factor of e
_STEPS, _SETTLED = 10, 0.001
_FINAL_STEPS = 3  # converge on one choice of anchors
_LARGEST_HOLD_UP = 3  # change of ln t_M


class Leeway(NamedTuple):
    """How far a real column and flow are from the stated ones. The figures are assumed."""

    film_sd: float  # in log k, on top of the scatter between columns
    hold_up_sd: float  # in ln t_M
    cost: float  # −ln of the odds


AS_STATED, MISSTATED = Leeway(0.01, 0.03, 0), Leeway(0.3, 0.2, 3)


@dataclass(frozen=True, eq=False)
class Anchoring:
    """What the anchors say about every row."""

    kept: Bools  # of the anchors
    shifts: Floats  # in log k
    hold_up_factor: float
    leeway: Leeway
    # The covariances of each row's log k, and of ln t_M, with the anchors' whitened times.
    log_k_links: Floats
    hold_up_links: Floats

    def time_errors(self, errors: PeakErrors, peaks: Peaks) -> PeakErrors:
        known = peaks.per_log_k[:, None] * self.log_k_links
        known += np.outer(peaks.per_hold_up, self.hold_up_links)
        film = self.leeway.film_sd * peaks.per_log_k
        hold_up = self.leeway.hold_up_sd * peaks.per_hold_up
        in_time = errors.scaled(peaks.per_log_k).with_causes(film).with_causes(hold_up)
        return replace(in_time, known=known)


def unanchored(size: int) -> Anchoring:
    return Anchoring(
        np.zeros(0, dtype=bool), np.zeros(size), 1, AS_STATED, np.zeros((size, 0)), np.zeros(0)
    )


def anchor(
    errors: PeakErrors, rows: Ints, minutes: Floats, run: Callable[[Floats, float], Peaks]
) -> Anchoring:
    """`run` elutes the anchors, which are the `rows`, with shifts in log k and a factor on t_M."""
    everyone = np.arange(len(errors.own))
    own = errors.own_between(everyone[:, None], rows)
    shared = errors.shared @ errors.shared[rows].T
    noise = np.diag((_MINUTES_SD / minutes) ** 2 + _RELATIVE_SD**2)

    def fit(leeway: Leeway) -> tuple[float, Anchoring]:
        prior, hold_up_variance = own + shared + leeway.film_sd**2, leeway.hold_up_sd**2
        shifts, hold_up = np.zeros(len(everyone)), 0.0
        for step in range(_STEPS):
            peaks = run(shifts[rows], math.exp(hold_up))
            per_log_k, per_hold_up = peaks.per_log_k / peaks.time, peaks.per_hold_up / peaks.time
            surprise = np.log(minutes / peaks.time) + per_log_k * shifts[rows]
            surprise += per_hold_up * hold_up
            covariance = np.outer(per_log_k, per_log_k) * prior[rows] + noise
            covariance += hold_up_variance * np.outer(per_hold_up, per_hold_up)
            if step < _STEPS - _FINAL_STEPS:
                kept = _without_slips(surprise, covariance)
            factor = np.linalg.cholesky(covariance[np.ix_(kept, kept)])
            whiten = np.linalg.inv(factor)
            scores = whiten @ surprise[kept]
            links = (prior * per_log_k)[:, kept] @ whiten.T
            hold_up_links = hold_up_variance * per_hold_up[kept] @ whiten.T
            moved = abs(links @ scores - shifts).max() + abs(hold_up_links @ scores - hold_up)
            shifts = links @ scores
            hold_up = float(np.clip(hold_up_links @ scores, -_LARGEST_HOLD_UP, _LARGEST_HOLD_UP))
            if moved < _SETTLED:
                break
        cost = scores @ scores / 2 + np.log(np.diag(factor) * math.sqrt(2 * math.pi)).sum()
        cost += _SLIP * (~kept).sum() + leeway.cost
        return cost, Anchoring(kept, shifts, math.exp(hold_up), leeway, links, hold_up_links)

    (cost, usual), (other_cost, other) = fit(AS_STATED), fit(MISSTATED)
    # One anchor alone cannot tell a wrong method from a wrong time.
    return other if other_cost < cost and other.kept.sum() > 1 else usual


def _without_slips(surprise: Floats, covariance: Floats) -> Bools:
    """Drop the anchor that the others predict worst, for as long as a slip explains it better."""
    kept = np.ones(len(surprise), dtype=bool)
    precision = np.linalg.inv(covariance)
    while kept.any():
        diagonal = np.diag(precision)[kept]
        costs = ((precision @ surprise)[kept] ** 2 / diagonal + np.log(2 * math.pi / diagonal)) / 2
        if costs.max() < _SLIP:
            break
        worst = np.flatnonzero(kept)[costs.argmax()]
        kept[worst] = False
        precision -= np.outer(precision[worst], precision[worst] / precision[worst, worst])
    return kept
