"""How bands move down the column and spread, whatever gives their retention factors.

A band's progress z is the share of the hold-up time that lies behind it. It grows at the rate
1 / (t_M (1 + k)), and the peak elutes when it reaches 1.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import TypeAlias

import numpy as np

from ..base.arrays import Floats
from ..base.constants import ZERO_CELSIUS
from .method import ATMOSPHERE, Method

# log k of the solutes in a slice, at temperatures in K: the same for all, or a row for each.
LogK: TypeAlias = "Callable[[slice, Floats], Floats]"

_CHUNK = 500  # solutes; bounds the memory
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
_PLACES, _SHARES = (_NODES + 1) / 2, _WEIGHTS / 2  # for integrals over z
_SLOWER_IN_FILM = 10_000  # diffusion, against that in the gas: a rough convention


@dataclass(frozen=True, eq=False)
class Peaks:
    """Times are in minutes, and go on beyond the run's end as if its last temperature were held."""

    time: Floats
    sigma: Floats
    kelvin: Floats  # the mean along the way, at which an error in log k counts
    per_log_k: Floats  # the delay per unit of log k
    per_hold_up: Floats  # and per unit of ln t_M


def elute(
    method: Method, log_k: LogK, mass: Floats, volume: Floats, hold_up_factor: float = 1.0
) -> Peaks:
    """`mass` and Fuller's diffusion `volume` set the widths."""
    chunks = [slice(start, start + _CHUNK) for start in range(0, max(len(mass), 1), _CHUNK)]
    parts = [
        _elute(method, log_k, rows, mass[rows], volume[rows], hold_up_factor) for rows in chunks
    ]
    return Peaks(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(Peaks)))


def _elute(
    method: Method, log_k: LogK, rows: slice, mass: Floats, volume: Floats, hold_up_factor: float
) -> Peaks:
    def retention(kelvin: Floats) -> tuple[Floats, Floats]:
        """k, and the minutes that the whole column would take at that pace."""
        k = 10 ** np.clip(log_k(rows, kelvin), -30, 30)
        return k, hold_up_factor * method.hold_up(kelvin) / 60 * (1 + k)

    minutes = method.oven.steps()
    kelvin = method.oven.at(minutes) + ZERO_CELSIUS
    speed = 1 / retention(kelvin)[1]
    gains = (speed[:, 1:] + speed[:, :-1]) / 2 * np.diff(minutes)
    if method.flow and method.outlet:
        gains += _drift(_running_sum(gains), (method.outlet * 1e3 / method.inlet(kelvin)) ** 2)
    times = _times_at(np.append(_PLACES, 1), minutes, _running_sum(gains), speed[:, -1])

    kelvin = method.oven.at(times) + ZERO_CELSIUS
    k, pace = retention(kelvin)
    k, kelvin, pace = k[:, :-1], kelvin[:, :-1], pace[:, -1]
    spread = _spreading(method, kelvin, k, mass[:, None], volume[:, None]) @ _SHARES
    in_film = k / (1 + k) @ _SHARES
    return Peaks(
        times[:, -1], np.sqrt(spread) * pace, kelvin @ _SHARES, np.log(10) * in_film * pace, pace
    )


def _running_sum(gains: Floats) -> Floats:
    return np.pad(gains.cumsum(axis=1), ((0, 0), (1, 0)))


def _drift(progress: Floats, ratio: Floats) -> Floats:
    """What z gains at a fixed place as `ratio`, (outlet / inlet)², changes from step to step."""
    before, after = ratio[:-1], ratio[1:]
    z = np.minimum((progress[:, 1:] + progress[:, :-1]) / 2, 1)
    place = (1 - np.cbrt(1 - z * (1 - before**1.5)) ** 2) / (1 - before)
    return (1 - np.maximum(1 - place * (1 - after), 0) ** 1.5) / (1 - after**1.5) - z


def _times_at(places: Floats, minutes: Floats, progress: Floats, last_speed: Floats) -> Floats:
    within = np.array([np.interp(places, z, minutes) for z in progress]).reshape(-1, len(places))
    return within + np.maximum(places - progress[:, -1:], 0) / last_speed[:, None]


def _spreading(method: Method, kelvin: Floats, k: Floats, mass: Floats, volume: Floats) -> Floats:
    """The variance that z gains per unit of z, from Golay's plate height."""
    inlet, outlet = method.inlet(kelvin), method.outlet * 1e3
    pressure = np.cbrt(inlet**3 - _PLACES * (inlet**3 - outlet**3))
    diameter, film = method.diameter * 1e-3, method.film * 1e-6
    friction = 64 * method.gas.viscosity(kelvin) * method.length
    velocity = diameter**2 * (inlet**2 - outlet**2) / (friction * pressure)
    diffusivity = method.gas.diffusivity(kelvin, mass, volume) * ATMOSPHERE * 1e3 / pressure
    in_gas = (1 + 6 * k + 11 * k**2) * diameter**2 / 96
    in_film = 2 / 3 * k * film**2 * _SLOWER_IN_FILM
    seconds = 2 * diffusivity / velocity**2 + (in_gas + in_film) / ((1 + k) ** 2 * diffusivity)
    return seconds / method.hold_up(kelvin)
