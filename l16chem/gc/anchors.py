"""Learn from peaks whose times are known.

The errors of log k and of the hold-up time are jointly normal, and are conditioned on the anchors'
times by Gauss-Newton steps in ln t. An anchor that is better explained as a slip is set aside.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from .migration import Peaks
from .uncertainty import Errors

HOLD_UP_SD = 0.03  # of ln t_M, from nominal length, bore and flow: assumed
_REPEATABILITY = 0.003, 0.0005  # of a measured time: minutes, and relative
_SLIP = 4.0  # −ln of the density of a wrong ln t: one anchor in 50, spread over a factor of e
# By how much the column may be further off than usual, and −ln of the odds of that.
_STRETCHES = {1.0: 0.0, 6.0: 3.0}
_STEPS, _SETTLED = 10, 0.001


@dataclass(frozen=True, eq=False)
class Lesson:
    """What the anchors teach about every row."""

    kept: Bools  # of the anchors
    shifts: Floats  # in log k
    hold_up_factor: float
    stretch: float
    # The covariances of each row's log k, and of ln t_M, with the anchors' whitened times.
    log_k_links: Floats
    hold_up_links: Floats

    def time_errors(self, errors: Errors, peaks: Peaks) -> Errors:
        known = peaks.per_log_k[:, None] * self.log_k_links
        known += np.outer(peaks.per_hold_up, self.hold_up_links)
        in_time = replace(errors, shared=errors.shared * self.stretch).scaled(peaks.per_log_k)
        hold_up = self.stretch * HOLD_UP_SD * peaks.per_hold_up
        return replace(in_time.with_causes(hold_up), known=known)


def alkane_named(name: str) -> str | None:
    """The SMILES for C12 or n-C12, which as a SMILES would be no molecule."""
    found = re.fullmatch(r"(?:n-?)?C([1-9]\d?)", name.strip())
    return "C" * int(found[1]) if found else None


def no_lesson(size: int) -> Lesson:
    return Lesson(np.zeros(0, dtype=bool), np.zeros(size), 1, 1, np.zeros((size, 0)), np.zeros(0))


def learn(
    errors: Errors, rows: Ints, minutes: Floats, run: Callable[[Floats, float], Peaks]
) -> Lesson:
    """`run` elutes the anchors, which are the `rows`, with shifts in log k and a factor on t_M."""
    everyone = np.arange(len(errors.own))
    own = np.outer(errors.own, errors.own[rows]) * errors.correlation(everyone[:, None], rows)
    shared = errors.shared @ errors.shared[rows].T
    noise = np.diag((_REPEATABILITY[0] / minutes) ** 2 + _REPEATABILITY[1] ** 2)

    def fit(stretch: float) -> tuple[float, Lesson]:
        prior, hold_up_variance = own + stretch**2 * shared, (stretch * HOLD_UP_SD) ** 2
        shifts, hold_up = np.zeros(len(everyone)), 0.0
        for step in range(_STEPS):
            peaks = run(shifts[rows], math.exp(hold_up))
            per_log_k, per_hold_up = peaks.per_log_k / peaks.time, peaks.per_hold_up / peaks.time
            surprise = np.log(minutes / peaks.time) + per_log_k * shifts[rows]
            surprise += per_hold_up * hold_up
            covariance = np.outer(per_log_k, per_log_k) * prior[rows] + noise
            covariance += hold_up_variance * np.outer(per_hold_up, per_hold_up)
            if step < _STEPS - 3:  # the last steps converge on one choice
                kept = _without_slips(surprise, covariance)
            factor = np.linalg.cholesky(covariance[np.ix_(kept, kept)])
            whiten = np.linalg.inv(factor)
            scores = whiten @ surprise[kept]
            links = (prior * per_log_k)[:, kept] @ whiten.T
            hold_up_links = hold_up_variance * per_hold_up[kept] @ whiten.T
            moved = abs(links @ scores - shifts).max() + abs(hold_up_links @ scores - hold_up)
            shifts, hold_up = links @ scores, float(np.clip(hold_up_links @ scores, -3, 3))
            if moved < _SETTLED:
                break
        cost = scores @ scores / 2 + np.log(np.diag(factor) * math.sqrt(2 * math.pi)).sum()
        cost += _SLIP * (~kept).sum() + _STRETCHES[stretch]
        return cost, Lesson(kept, shifts, math.exp(hold_up), stretch, links, hold_up_links)

    # One anchor alone cannot tell a wrong method from a wrong time.
    lessons = [fit(stretch) for stretch in _STRETCHES]
    credible = [pair for pair in lessons if pair[1].stretch == 1 or pair[1].kept.sum() > 1]
    return min(credible, key=lambda pair: pair[0])[1]


def _without_slips(surprise: Floats, covariance: Floats) -> Bools:
    """Drop the anchor that the others predict worst, for as long as a slip explains it better."""
    kept = np.ones(len(surprise), dtype=bool)
    while kept.any():
        precision = np.linalg.inv(covariance[np.ix_(kept, kept)])
        squares = (precision @ surprise[kept]) ** 2 / np.diag(precision)
        costs = (squares + np.log(2 * math.pi / np.diag(precision))) / 2
        if costs.max() < _SLIP:
            break
        kept[np.flatnonzero(kept)[costs.argmax()]] = False
    return kept
