"""What a sum of fragments misses: a group adds less to a large, polar molecule than to a small one.

Each bend is a product of two factors, which are bounded or grow no faster than the sums do.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats


class Bend(NamedTuple):
    id: str
    label: str


BENDS = (Bend("none", "none"),)
HEADER = ""


def bend_terms(sums: Floats, columns: tuple[str, ...], error_terms: Floats) -> Floats:
    return np.zeros((len(sums), 1))
