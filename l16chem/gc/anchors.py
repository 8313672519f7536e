"""Learn from peaks whose times are known.

The errors of log k and of the hold-up time are jointly normal, and are conditioned on the anchors'
times by Gauss-Newton steps in ln t. An anchor that is better explained as a slip is set aside.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from .migration import Peaks
from .uncertainty import Errors

_REPEATABILITY = 0.003, 0.0005  # of a measured time: minutes, and relative
_SLIP = 4.0  # −ln of the density of a wrong ln t: one anchor in 50, spread over a factor of e
_STEPS, _SETTLED = 10, 0.001


class Trust(NamedTuple):
    """How far a real column and flow are from the stated ones. The figures are assumed."""

    film_sd: float  # in log k, on top of the scatter between columns
    hold_up_sd: float  # in ln t_M
    cost: float  # −ln of the odds


AS_STATED, MISSTATED = Trust(0.01, 0.03, 0), Trust(0.3, 0.2, 3)


@dataclass(frozen=True, eq=False)
class Lesson:
    """What the anchors teach about every row."""

    kept: Bools  # of the anchors
    shifts: Floats  # in log k
    hold_up_factor: float
    trust: Trust
    # The covariances of each row's log k, and of ln t_M, with the anchors' whitened times.
    log_k_links: Floats
    hold_up_links: Floats

    def time_errors(self, errors: Errors, peaks: Peaks) -> Errors:
        known = peaks.per_log_k[:, None] * self.log_k_links
        known += np.outer(peaks.per_hold_up, self.hold_up_links)
        film = self.trust.film_sd * peaks.per_log_k
        hold_up = self.trust.hold_up_sd * peaks.per_hold_up
        in_time = errors.scaled(peaks.per_log_k).with_causes(film).with_causes(hold_up)
        return replace(in_time, known=known)


def alkane_named(name: str) -> str | None:
    """The SMILES for C12 or n-C12, which as a SMILES would be no molecule."""
    found = re.fullmatch(r"(?:n-?)?C([1-9]\d?)", name.strip())
    return "C" * int(found[1]) if found else None


def no_lesson(size: int) -> Lesson:
    return Lesson(
        np.zeros(0, dtype=bool), np.zeros(size), 1, AS_STATED, np.zeros((size, 0)), np.zeros(0)
    )


def learn(
    errors: Errors, rows: Ints, minutes: Floats, run: Callable[[Floats, float], Peaks]
) -> Lesson:
    """`run` elutes the anchors, which are the `rows`, with shifts in log k and a factor on t_M."""
    everyone = np.arange(len(errors.own))
    own = errors.own_between(everyone[:, None], rows)
    shared = errors.shared @ errors.shared[rows].T
    noise = np.diag((_REPEATABILITY[0] / minutes) ** 2 + _REPEATABILITY[1] ** 2)

    def fit(trust: Trust) -> tuple[float, Lesson]:
        prior, hold_up_variance = own + shared + trust.film_sd**2, trust.hold_up_sd**2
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
        cost += _SLIP * (~kept).sum() + trust.cost
        return cost, Lesson(kept, shifts, math.exp(hold_up), trust, links, hold_up_links)

    (cost, usual), (other_cost, other) = fit(AS_STATED), fit(MISSTATED)
    # One anchor alone cannot tell a wrong method from a wrong time.
    return other if other_cost < cost and other.kept.sum() > 1 else usual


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
