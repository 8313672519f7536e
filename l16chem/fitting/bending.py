"""Fit the bends, on the sums of compounds that were left out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..base.arrays import Floats
from ..models.extended.bends import BENDS
from ..models.extended.columns import POLAR_DESCRIPTORS
from .observations import Observations
from .priors import loadings

_PRIOR_SD = 0.2  # of a bend's value, in the unit of its column's residual
# A misfit counts in full up to this many sd: a bend is for the few compounds that sums fail on.
_TRUSTED = 15
# For the same reason, a row's variance is drawn toward its table's, by this power.
_EVENING = 0.75
_INDIRECT = 0.3  # the weight of a table whose rows are no measurement of a property by itself


def fit_bends(
    terms: Floats, rows: Observations, misfit: Floats, variance: Floats, columns: Sequence[str]
) -> Floats:
    """BENDS × columns. `terms` has a row per compound, and `variance` is that of each misfit."""
    count, width = len(terms), len(columns)
    usual = np.array(
        [
            np.median(variance[rows.table == t]) if (rows.table == t).any() else 1
            for t in range(rows.table.max() + 1)
        ]
    )
    variance = variance * (usual[rows.table] / variance) ** _EVENING + rows.doubt**2
    variance = np.maximum(variance, (misfit / _TRUSTED) ** 2)
    # A compound's rows in one table err together.
    _, together, size = np.unique(
        rows.compound * len(usual) + rows.table, return_inverse=True, return_counts=True
    )
    variance = (
        variance
        * size[together]
        / np.where(rows.is_quoted, np.minimum(rows.share * size[together], 1), _INDIRECT)
    )
    weights, pull = rows.precision(variance, count), rows.information(misfit / variance, count)
    normal = np.empty((len(BENDS), width, len(BENDS), width))
    for i, j in zip(*np.triu_indices(width)):
        normal[:, i, :, j] = normal[:, j, :, i] = (terms.T * weights[:, i, j]) @ terms
    is_free = [
        name not in POLAR_DESCRIPTORS and (name != "L" or bend.acts_on_l)
        for bend in BENDS
        for name in columns
    ]
    root = np.kron(np.eye(len(BENDS)), _PRIOR_SD * loadings(columns))[:, is_free]
    system = root.T @ normal.reshape(len(root), -1) @ root + np.eye(root.shape[1])
    values = root @ np.linalg.solve(system, root.T @ (terms.T @ pull).ravel())
    return np.asarray(values.reshape(len(BENDS), width))
