"""What a sum of fragments misses of a property, as two small steps after it."""

from __future__ import annotations

from itertools import combinations_with_replacement

import numpy as np

from ....base.arrays import Floats
from ..columns import FITTED_DESCRIPTORS

# The usual value and spread of E, S, A, B and L.
_USUAL = np.array([[0.8, 1.0, 0.2, 0.6, 6.0], [0.7, 0.7, 0.35, 0.55, 3.3]])
_FACTORS = ("1", "own", *FITTED_DESCRIPTORS)
_PAIRS = list(combinations_with_replacement(range(len(_FACTORS)), 2))
_FIRST, _SECOND = np.array(_PAIRS).T
# The rows of a model's file. A product has no space, and starts with a letter, for spreadsheets.
ADJUSTMENT = (
    *("mean", "spread", "typical", "pull"),
    *(f"z({_FACTORS[i]})*z({_FACTORS[j]})" for i, j in _PAIRS),
)
HEADER = """\
Rows of the family `adjustment` act on a property in its own unit. It is first moved by
pull * sd^2 / (sd^2 + spread^2) of the way to its typical value, and then each product is added.
There z(1) = 1, and z(x) = 2 tanh(u / 2), where u is (value - mean) / spread for `own`, and else
{}.""".format(", ".join(f"({n} - {c:g}) / {s:g}" for n, c, s in zip(FITTED_DESCRIPTORS, *_USUAL)))


def adjust(values: Floats, sds: Floats, descriptors: Floats, constants: Floats) -> Floats:
    """`values` and `sds` are molecules × properties, and `constants` ADJUSTMENT × properties."""
    mean, spread, typical, pull = constants[:4]
    values = temper(values, sds, spread, typical, pull)
    terms = products((values - mean) / spread, descriptors)
    return values + (terms * constants[4:].T).sum(axis=-1)


def temper(value: Floats, sd: Floats, spread: Floats, typical: Floats, pull: Floats) -> Floats:
    """An uncertain sum overshoots more often than not, so it is drawn toward a typical value."""
    return value + pull * sd**2 / (sd**2 + spread**2) * (typical - value)


def products(own: Floats, descriptors: Floats) -> Floats:
    """Molecules × properties × products. Each factor is bounded, so that none can run away.

    They let a group's effect depend on the rest of the molecule: an acid group does more for the
    solubility of a large dye than for that of a small alcohol.
    """
    factors = np.empty((*own.shape, len(_FACTORS)))
    factors[..., 1] = own
    factors[..., 2:] = ((descriptors - _USUAL[0]) / _USUAL[1])[:, None]
    factors[..., 1:] = 2 * np.tanh(factors[..., 1:] / 2)
    factors[..., 0] = 1
    return factors[..., _FIRST] * factors[..., _SECOND]
