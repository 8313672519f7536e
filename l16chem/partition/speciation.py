"""The forms of an acid or a base in water at a pH, and what they do to a partition coefficient.

    D = K · (f + f_ion · K_ion / K),    1 / f = (1 + 10^(pH − pKa,acid)) · (1 + 10^(pKa,base − pH))

f is the share of the neutral molecule. Only the strongest acid and the strongest base count.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats
from ..errors import L16Error, Notice, check_number
from ..models.pka import Dissociation
from ..results.prediction import Z95

DEFAULT_PH = 7.4  # of log D
TWOFOLD = float(np.log10(2))


def check_ph(ph: object) -> float | None:
    if ph is None:
        return None
    if not 0 <= (number := check_number("ph", ph)) <= 14:
        raise L16Error(Notice("ph", "the pH must be from 0 to 14, not {ph:g}", ph=number))
    return number


class Forms(NamedTuple):
    """The shares in water, which add up to 1."""

    neutral: Floats
    anion: Floats
    cation: Floats
    zwitterion: Floats


@dataclass(frozen=True)
class IonUptake:
    """How a phase takes up charged forms from water, as log K_ion − log K.

    Where that is not known, `at_most` is how high it might be.
    """

    ion: float = -np.inf
    zwitterion: float = -np.inf
    sd: float = 0.0
    at_most: float = -np.inf


AIR = IonUptake()
OCTANOL = IonUptake(ion=-3.3, zwitterion=-2.3, sd=0.5)
# An ion enters a dry solvent only with a counter-ion, and is taken to stay in the water.
SOLVENT = IonUptake(at_most=OCTANOL.ion)
# Soil, membranes and proteins have charges of their own, and may hold an ion as well as its parent.
SORBENT = IonUptake(OCTANOL.ion, OCTANOL.zwitterion, at_most=0.0)


class Shift(NamedTuple):
    """What ionisation adds to a logarithm."""

    value: Floats
    sd: Floats
    sd_from_pka: Floats
    is_unknown: Bools  # the ions might more than double the coefficient


def forms_at(ph: float, acid: Floats, base: Floats) -> Forms:
    """A pKa is NaN where there is no such group."""
    anion, cation = np.fmax(10 ** (ph - acid), 0), np.fmax(10 ** (base - ph), 0)
    neutral = 1 / ((1 + anion) * (1 + cation))
    return Forms(neutral, neutral * anion, neutral * cation, neutral * anion * cation)


def with_pka_error(
    quantity: Callable[[Forms], Floats], found: Dissociation, ph: float
) -> tuple[Floats, Floats]:
    """A quantity and its sd. A slope would miss the bend near the pKa, so the interval is made
    to reach the quantity's value at either end of each pKa's own."""
    of_acid, of_base = Z95 * np.array([[0, -1, 1, 0, 0], [0, 0, 0, -1, 1]])[..., None]
    acid, base = found.acid.pka + of_acid * found.acid.sd, found.base.pka + of_base * found.base.sd
    values = quantity(forms_at(ph, acid, base))
    by_acid, by_base = abs(values[1:] - values[0]).reshape(2, 2, -1).max(axis=1)
    return values[0], np.hypot(by_acid, by_base) / Z95


def log_d_shift(found: Dissociation, phase: IonUptake, ph: float) -> Shift:
    """log D − log K, from water into a phase."""

    def shift(forms: Forms, more: float = 0.0, least: float = -np.inf) -> Floats:
        ion, zwitterion = (10 ** max(x + more, least) for x in (phase.ion, phase.zwitterion))
        charged = (forms.anion + forms.cation) * ion + forms.zwitterion * zwitterion
        return np.log10(forms.neutral + charged)

    value, from_pka = with_pka_error(shift, found, ph)
    highest = shift(forms_at(ph, found.acid.pka, found.base.pka), Z95 * phase.sd, phase.at_most)
    is_unknown = (highest - value > TWOFOLD) & np.isfinite(phase.at_most)
    return Shift(value, np.hypot(from_pka, (highest - value) / Z95), from_pka, is_unknown)
