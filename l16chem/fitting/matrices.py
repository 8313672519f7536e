"""Functions of symmetric matrices."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats


def matrix_power(matrix: Floats, power: float) -> Floats:
    """Of one positive semi-definite matrix, or of a stack of them."""
    values, vectors = np.linalg.eigh(matrix)
    scaled = vectors * np.maximum(values, 0)[..., None, :] ** power
    return np.asarray(scaled @ vectors.swapaxes(-1, -2))
