"""How bands move down a GC column, whatever gives their retention factors.

A band's progress z is the share of the hold-up time that lies behind it. It grows at the rate
1 / (t_M (1 + k)), and the peak elutes when it reaches 1. The oven's last temperature is held for
as long as that takes.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Floats
from .gc_method import GcMethod

LN10 = np.log(10)
_OUTLET = np.ones(1)
_LARGEST_LOG_K = 30  # far beyond any that elutes, and short of an overflow


@dataclass(frozen=True, eq=False)
class Migration:
    """Arrays have a row for each band, and a column for each of the oven's steps."""

    method: GcMethod
    k: Floats
    speed: Floats  # of z, per minute
    progress: Floats

    def at(self, places: Floats, values: Floats) -> Floats:
        """What one value per step is as each band reaches each z: bands × places."""
        rows, last = np.arange(len(self.k))[:, None], self.k.shape[1] - 1
        before = np.column_stack([(self.progress < z).sum(axis=1) - 1 for z in places])
        after = np.minimum(before + 1, last)
        start, end = self.progress[rows, before], self.progress[rows, after]
        part = (places - start) / np.where(before < last, end - start, 1)
        values = np.broadcast_to(values, self.k.shape)
        return values[rows, before] + part * (values[rows, after] - values[rows, before])

    @cached_property
    def time(self) -> Floats:
        """In minutes."""
        overtime = np.maximum(1 - self.progress[:, -1], 0) / self.speed[:, -1]
        return self.at(_OUTLET, self.method.oven.minutes_by_step).ravel() + overtime

    @cached_property
    def per_hold_up(self) -> Floats:
        """The delay per unit of ln t_M: what the whole column takes at the pace of elution."""
        return 1 / self.at(_OUTLET, self.speed).ravel()

    @cached_property
    def shares(self) -> Floats:
        """The share of its way that a band makes around each step."""
        reached = np.minimum(self.progress, 1)
        return np.diff((reached[:, 1:] + reached[:, :-1]) / 2, axis=1, prepend=0, append=1)

    @cached_property
    def kelvin(self) -> Floats:
        """The mean along the way, at which an error in log k counts."""
        return self.shares @ self.method.oven.kelvin_by_step

    @cached_property
    def delays(self) -> Floats:
        """The minutes that the peak is delayed per unit of log k at each step."""
        return LN10 * self.per_hold_up[:, None] * self.shares * self.k / (1 + self.k)

    @cached_property
    def per_log_k(self) -> Floats:
        return self.delays.sum(axis=1)


def migrate(method: GcMethod, log_k: Floats, hold_up_factor: float = 1.0) -> Migration:
    """`log_k` has a row for each band, at the temperatures of `oven.kelvin_by_step`."""
    minutes, kelvin = method.oven.minutes_by_step, method.oven.kelvin_by_step
    k = np.exp(LN10 * np.clip(log_k, -_LARGEST_LOG_K, _LARGEST_LOG_K))
    speed = 60 / (hold_up_factor * method.hold_up(kelvin)) / (1 + k)
    gains = (speed[:, 1:] + speed[:, :-1]) * (np.diff(minutes) / 2)
    if method.outlet and not method.pressure:
        gains += _drift(_running_sum(gains), (method.outlet * 1e3 / method.inlet(kelvin)) ** 2)
    return Migration(method, k, speed, _running_sum(gains))


def _running_sum(gains: Floats) -> Floats:
    sums = np.zeros((len(gains), gains.shape[1] + 1))
    np.cumsum(gains, axis=1, out=sums[:, 1:])
    return sums


def _drift(progress: Floats, ratio: Floats) -> Floats:
    """What z gains at a fixed place as `ratio`, (outlet / inlet)², changes from step to step."""
    before, after = ratio[:-1], ratio[1:]
    z = np.minimum((progress[:, 1:] + progress[:, :-1]) / 2, 1)
    place = (1 - np.cbrt(1 - z * (1 - before**1.5)) ** 2) / (1 - before)
    return (1 - np.maximum(1 - place * (1 - after), 0) ** 1.5) / (1 - after**1.5) - z
