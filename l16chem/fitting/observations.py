"""Measurements as the fit sees them: each is a weighted sum of one compound's state."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..chem.structure import Structure
from ..errors import import_extra
from ..models.extended.error_terms import SUPPORTS
from ..phases.fugacity import FITTED_MELTING_SD, LOG_ATMOSPHERE, fusion

_SMALLEST_A = 0.02  # of a compound that is taken for a donor


@dataclass(frozen=True)
class Observation:
    """`value` = Σ slope × variable of the state, give or take `noise`.

    The fit learns one factor on the noise of each `table`. `doubt` is a further sd, for what is
    known to be wrong with this value alone. It is not learned.
    """

    structure: Structure
    table: str
    slopes: Mapping[str, float]
    value: float
    noise: float
    doubt: float = 0.0
    share: float = 1.0  # of one independent measurement
    support: str = SUPPORTS[0]  # the count of compounds that it adds to, or none
    # The value is that of the substance as it is, and its melting point is not known.
    may_be_solid: bool = False
    may_be_gas: bool = False  # whose solubility is given at one atmosphere
    is_quoted: bool = True  # the error bars are to hold 95 % of its table
    emphasis: float = 1.0  # its weight in the fit of the bends


@dataclass(frozen=True, eq=False)
class Observations:
    """The same as arrays, with one row for each."""

    compound: Ints
    table: Ints
    slopes: Floats  # rows × variables
    value: Floats
    noise: Floats
    doubt: Floats
    share: Floats
    emphasis: Floats
    may_be_solid: Bools
    may_be_gas: Bools
    is_quoted: Bools

    def __len__(self) -> int:
        return len(self.value)

    def __getitem__(self, rows: Bools | Ints) -> Observations:
        return Observations(*(getattr(self, f.name)[rows] for f in fields(self)))

    def predicted(self, states: Floats) -> Floats:
        return np.einsum("nk,nk->n", self.slopes, states[self.compound])

    def near(self, states: Floats, columns: Sequence[str]) -> Observations:
        """The rows made linear about these states of the compounds."""
        state, slopes, value = states[self.compound].T, self.slopes.T.copy(), self.value.copy()
        if self.may_be_solid.any():
            place = columns.index("melting_point")
            melted = fusion(state[place], FITTED_MELTING_SD)
            slopes[place] -= melted.slope * self.may_be_solid
            value += (melted.drop - melted.slope * state[place]) * self.may_be_solid
        if self.may_be_gas.any():
            place = columns.index("log_vapor_pressure")
            is_gas = self.may_be_gas & (state[place] > LOG_ATMOSPHERE)
            slopes[place, is_gas], value[is_gas] = 0, value[is_gas] - LOG_ATMOSPHERE
        if "A" in columns:  # which stops at 0, so that a measured 0 means "this or less"
            place = columns.index("A")
            is_own = (slopes[place] != 0) & (np.count_nonzero(slopes, axis=0) == 1)
            value = np.where(is_own & (value <= 0), np.minimum(state[place], 0), value)
            slopes[place, ~is_own & (state[place] < _SMALLEST_A)] = 0
        return replace(self, slopes=slopes.T.copy(), value=value)

    def spreading(self, compounds: int) -> Any:
        """The sparse matrix that takes the states of all compounds, end to end, to the rows."""
        sparse = import_extra("scipy.sparse", "fit")
        row, variable = self.slopes.nonzero()
        width = self.slopes.shape[1]
        entries = self.slopes[row, variable], (row, self.compound[row] * width + variable)
        return sparse.csr_matrix(entries, (len(self), compounds * width))

    def information(self, values: Floats, compounds: int) -> Floats:
        """Each compound's sum of its rows' slopes times these values."""
        return np.asarray(values @ self.spreading(compounds)).reshape(compounds, -1)

    def precision(self, variance: Floats, compounds: int) -> Floats:
        """What the rows tell of each compound's state: compounds × variables × variables."""
        width = self.slopes.shape[1]
        row, place, product = self._products
        flat = np.bincount(place, product / variance[row], compounds * width**2)
        return np.asarray(flat, dtype=float).reshape(compounds, width, width)

    def variance(self, covariance: Floats) -> Floats:
        """Of each row's prediction, from the covariance of each compound's state."""
        row, place, product = self._products
        return np.asarray(np.bincount(row, product * covariance.ravel()[place], len(self)), float)

    @cached_property
    def _products(self) -> tuple[Ints, Ints, Floats]:
        """Each product of two of a row's slopes, with its place among the compounds' matrices."""
        used, width = self.slopes != 0, self.slopes.shape[1]
        row, i, j = (used[:, :, None] & used[:, None, :]).nonzero()
        place = (self.compound[row] * width + i) * width + j
        return row, place, self.slopes[row, i] * self.slopes[row, j]


def as_arrays(
    rows: Iterable[Observation], places: Mapping[str, int], columns: Sequence[str]
) -> Observations:
    """`places` has each compound's number, by the key of its structure."""
    found = list(rows)
    return Observations(
        np.array([places[row.structure.key] for row in found]),
        np.unique([row.table for row in found], return_inverse=True)[1],
        np.array([[row.slopes.get(name, 0.0) for name in columns] for row in found]),
        *np.array([(row.value, row.noise, row.doubt, row.share, row.emphasis) for row in found]).T,
        *np.array([(row.may_be_solid, row.may_be_gas, row.is_quoted) for row in found]).T,
    )
