"""Fit one column of the extended model, on its own table and on the columns fitted before it.

The property tables hold thousands of compounds that have no descriptors. What they show of a
fragment reaches the descriptors through the `parents`: each parent's sum is one more variable.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..errors import L16Error, import_extra
from ..models.extended.families import FAMILIES
from ..models.extended.variables import additive_boiling
from ..phases.fugacity import FITTED_MELTING_SD, compression, fusion
from .design import Design
from .ridge import Solution, fit_ridge, refit


@dataclass(frozen=True)
class Recipe:
    unit: float  # makes the column's errors about as large as those of L
    parents: tuple[str, ...] = ()
    # Part of B and of L follows the measured descriptors before it, and only the rest is fitted.
    shares: Mapping[str, float] = field(default_factory=dict)


_WIDE = ("boiling_point", "log_kow", "dhvap", "log_koa", "melting_point", "dhsub")
_ALL = (*_WIDE, "E", "S", "A", "B", "L")
RECIPES = {
    "boiling_point": Recipe(0.25),
    "log_kow": Recipe(1, _WIDE[:1]),
    "dhvap": Recipe(12, _WIDE[:1]),
    "log_koa": Recipe(1.2, _WIDE[:3]),
    "melting_point": Recipe(100, _WIDE[:4]),
    "dhsub": Recipe(16, _WIDE[:5]),
    "E": Recipe(0.3, _WIDE),
    "S": Recipe(0.6, _WIDE),
    "A": Recipe(0.3, _WIDE),
    "B": Recipe(0.35, _WIDE, {"E": 0.1, "S": 0.15}),
    "L": Recipe(1, _WIDE, {"E": 0.9, "S": 0.8, "A": 0.5, "B": 0.6}),
    "log_vapor_pressure": Recipe(1.6, _ALL),
    "log_solubility": Recipe(1.5, _ALL),
    "log_kaw": Recipe(1.5, (*_ALL, "log_vapor_pressure", "log_solubility")),
    "log_koc": Recipe(0.9, ("log_kow", "log_solubility", "E", "S", "A", "B", "L")),
}
_COARSE = [list(FAMILIES).index(name) for name in ("constant", "element")]

Weights = dict[str, Floats]  # by column, the value of each fragment


@dataclass(frozen=True)
class Task:
    """One column's regression."""

    name: str
    design: Design
    rows: Ints
    target: Floats
    free: Bools  # the fragments that may have a value
    parents: tuple[str, ...]
    shares: Mapping[str, float]

    def matrix(self, earlier: Weights) -> object:
        sparse = import_extra("scipy.sparse", "fit")
        own = self.design.matrix[self.rows]
        return sparse.hstack([own[:, self.free], own @ self._inherited(earlier)], format="csr")

    def weights(self, fitted: Floats, earlier: Weights) -> Floats:
        """The fragments' values, with what they take from the earlier columns."""
        weights = self._inherited(earlier) @ fitted[self.free.sum() :]
        weights[self.free] += fitted[: self.free.sum()]
        shared = sum(share * earlier[other] for other, share in self.shares.items())
        return weights * RECIPES[self.name].unit + shared

    def refit(self, solution: Solution, earlier: Weights, kept: Bools) -> Floats:
        """The values without some compounds."""
        rows = kept[self.rows].nonzero()[0]
        return self.weights(refit(self.matrix(earlier), solution, rows), earlier)

    def _inherited(self, earlier: Weights) -> Floats:
        columns = [earlier[name] * self.free / RECIPES[name].unit for name in self.parents]
        return np.array(columns).reshape(-1, len(self.free)).T


def fit_column(
    name: str, design: Design, measured: Mapping[str, Floats], earlier: Weights
) -> tuple[Task, Solution]:
    recipe, target = RECIPES[name], _target(name, design, measured, earlier)
    # An alkane's fragments are 0 in E, S, A and B, so that a long chain changes none of them.
    is_polar = name in ("E", "S", "A", "B")
    in_alkanes = design.support(design.is_alkane) > 0
    rows = (np.isfinite(target) & ~(design.is_alkane & is_polar)).nonzero()[0]
    if not len(rows):
        raise L16Error(f"{name} is given for acyclic alkanes only, where it is 0 by definition")
    shares = {
        other: share
        for other, share in recipe.shares.items()
        if other in earlier and np.isfinite(measured[other][rows]).all()
    }
    support = design.support(rows)
    free = ~(in_alkanes & is_polar)
    parents = tuple(parent for parent in recipe.parents if parent in earlier)
    task = Task(name, design, rows, target[rows], free, parents, shares)

    coarse = np.isin(design.family, _COARSE)
    groupings = (
        design.family,
        5 * design.family + np.where(in_alkanes, 4, design.polarity),
        np.where(coarse, 6, np.searchsorted([4, 16, 64, 256, 1024], support, "right")),
    )
    prior = np.where(design.family == _COARSE[0], 9, np.where(coarse, 1, 0.002))
    rest = task.target - sum(share * measured[other][rows] for other, share in shares.items())
    return task, fit_ridge(
        task.matrix(earlier),
        rest / recipe.unit,
        [
            np.append(group[free], [group.max() + 1] * len(parents)).astype(int)
            for group in groupings
        ],
        np.append(prior[free], [0.3] * len(parents)),
        design.size_terms[rows],
        stops_at_zero=name == "A",
    )


def _target(name: str, design: Design, measured: Mapping[str, Floats], earlier: Weights) -> Floats:
    if name == "boiling_point":
        return additive_boiling(measured[name])
    if name in ("log_vapor_pressure", "log_solubility"):  # measured on the solid, if it is one
        melting = measured["melting_point"]
        is_known, fitted = np.isfinite(melting), design.matrix @ earlier["melting_point"]
        sd = np.where(is_known, 0, FITTED_MELTING_SD)
        liquid = measured[name] + fusion(np.where(is_known, melting, fitted), sd)[0]
        if name == "log_solubility":  # and a gas's at one atmosphere
            liquid += compression(design.matrix @ earlier["log_vapor_pressure"])
        return liquid
    return measured[name]
