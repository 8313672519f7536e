"""Fit the bends, on the sums of compounds that were left out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..base.arrays import Floats
from ..models.extended.bends import BENDS
from ..models.extended.columns import FITTED_DESCRIPTORS
from .observations import Observations
from .priors import loadings

_PRIOR_SD = 0.2  # of a bend's value, in the unit of its column's residual
# A misfit counts in full up to this many sd: a bend is for the few compounds that sums fail on.
# An emphasised row speaks for ordinary compounds only.
_TRUSTED, _TRUSTED_IF_EMPHASISED = 15, 2.5
_EVENING = 0.75  # the power by which a row's variance is drawn toward its table's
_INDIRECT = 0.3  # the weight of a table whose rows are no measurement of a property by itself


def fit_bends(
    terms: Floats, rows: Observations, misfit: Floats, variance: Floats, columns: Sequence[str]
) -> Floats:
    """BENDS × columns. `terms` has a row per compound, and `variance` is that of each misfit."""
    count, width = len(terms), len(columns)
    variance = _as_weighed(rows, misfit, variance)
    weights, pull = rows.precision(variance, count), rows.information(misfit / variance, count)
    normal = np.empty((len(BENDS), width, len(BENDS), width))
    for i, j in zip(*np.triu_indices(width)):
        normal[:, i, :, j] = normal[:, j, :, i] = (terms.T * weights[:, i, j]) @ terms
    of_properties = loadings(columns)[:, ~np.isin(columns, FITTED_DESCRIPTORS)]
    root = np.kron(np.eye(len(BENDS)), _PRIOR_SD * of_properties)
    system = root.T @ normal.reshape(len(root), -1) @ root + np.eye(root.shape[1])
    values = root @ np.linalg.solve(system, root.T @ (terms.T @ pull).ravel())
    return np.asarray(values.reshape(len(BENDS), width))


def _as_weighed(rows: Observations, misfit: Floats, variance: Floats) -> Floats:
    tables, table = np.unique(rows.table, return_inverse=True)
    usual = np.array([np.median(variance[rows.table == each]) for each in tables])[table]
    evened = variance * (usual / variance) ** _EVENING + rows.doubt**2
    trusted = np.where(rows.emphasis > 1, _TRUSTED_IF_EMPHASISED, _TRUSTED)
    muted = np.maximum(evened / rows.emphasis, (misfit / trusted) ** 2)
    # A compound's rows in one table err together, and count as one.
    together = np.unique(rows.compound * len(tables) + table, return_inverse=True)[1]
    size = np.bincount(together)[together]
    share = np.where(rows.is_quoted, np.minimum(rows.share * size, 1), _INDIRECT)
    return np.asarray(muted * size / share)
