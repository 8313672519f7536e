"""What the covariance of a molecule's state is a weighted sum of: its size, and its novelty."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from .composition import SIZE_TERMS

# The kinds of measurement whose compounds are counted for each fragment, and what each checks.
SUPPORTS = ("descriptors", "water", "vapour", "crystal")
SUPPORT_OF = {
    **dict.fromkeys(("log_kaw", "log_kow", "log_koc", "log_solubility"), "water"),
    **dict.fromkeys(("log_koa", "log_vapor_pressure", "boiling_point", "dhvap"), "vapour"),
    **dict.fromkeys(("melting_point", "dhsub"), "crystal"),
}
_SIZES = (
    *("1", "atoms", "atoms * atoms", "polar", "halogens", "polar * atoms"),
    *("polar * ring atoms", "donors * other polar", "fused * fused"),
)
SIZES = [SIZE_TERMS.index(name) for name in _SIZES]
SQUARED = ("S", "A")  # the descriptors whose squares are terms too
RARE_EVERYWHERE = "fragments rare everywhere"
NAMES = (
    *_SIZES,
    *(f"fragments rare in {name}" for name in SUPPORTS),
    RARE_EVERYWHERE,
    "repeats of rare fragments",
    "surplus halogens * heavy halogens",
    *(f"{name} * {name}" for name in SQUARED),
)
# A fragment is common if so many compounds with descriptors have it.
COMMON = 20
NO_LIMIT = 99


def novelty(support: Ints, is_listed: Bools) -> tuple[Floats, Floats]:
    """What a fragment adds to the terms, by its amount and by the square of that.

    `support` has its number of compounds for the first of SUPPORTS, or for all.
    """
    support = np.broadcast_to(support * is_listed[:, None], (len(support), len(SUPPORTS)))
    rarity = 1 / (1 + np.column_stack([support, support.max(axis=1)]))
    return rarity, rarity[:, :1]


def surplus_halogens(halogens: Floats, limit: Floats) -> Floats:
    """Contaminants are often a familiar skeleton with more Cl, Br or I than it has been seen with.

    `limit` is the most in any compound with a fragment, at its lowest over the common ones.
    """
    return np.maximum(halogens - limit, 0)
