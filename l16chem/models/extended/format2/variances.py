"""The words and the error terms of a format 2 file."""

from __future__ import annotations

import numpy as np

from ....base.arrays import Bools, Floats, Ints
from ..composition import SIZE_TERMS
from .adjustment import HEADER as _ADJUSTMENT

STATES = ("unlisted", "unseen", "rare")  # of a fragment: no row, no compound, or some
ERROR_TERMS = (*SIZE_TERMS, *(f"{state} fragments" for state in STATES), "S * S")
HEADER = f"""
`boiling_point` adds up to (T / 400 K)^2.5. Vapour pressure and solubility are those of the liquid.
`compounds` is the number of training compounds with the fragment, and `n_...` that for a property.
Rows of the family `variance` weigh the terms of the error bar; `correlation` relates the errors.
{_ADJUSTMENT}
"""


def novelty(support: Ints, is_listed: Bools) -> tuple[Floats, Floats]:
    """As in format 3, but with a term for each kind of support and each of STATES."""
    state = is_listed[:, None] * (1 + (support > 0))
    terms = np.eye(len(STATES))[state] * np.maximum(support, 1)[..., None] ** -1.5
    return terms.reshape(len(support), -1), np.zeros((len(support), 1))


def variance_weights(stored: Floats, descriptors: tuple[str, ...]) -> Floats:
    """The rows of `variance`, in the order of the terms that the fragments are added up to."""
    sizes, states, square = np.split(stored, [len(SIZE_TERMS), -1])
    support = np.maximum(np.arange(stored.shape[1]) - len(descriptors) + 1, 0)
    by_support = [states * (support == place) for place in range(support.max() + 1)]
    squares = [square * (name == "S") for name in "SA" if name in descriptors]
    return np.vstack([sizes, *by_support, 0 * square, *squares])
