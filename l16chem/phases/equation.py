"""Equations that are linear in x = (1, E, S, A, B, V, L), and the errors that they carry."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Floats

CONSTANTS = ("c", "e", "s", "a", "b", "v", "l")
SIZE = len(CONSTANTS)
FROM_AIR = [CONSTANTS.index(name) for name in "cesabl"]


def _no_error() -> Floats:
    return np.zeros((SIZE, SIZE))


@dataclass(frozen=True, eq=False)
class Equation:
    """The value is constants · x, and its variance x · errors · x.

    `covariance` is that of the constants, which all solutes share. `scatter` is each solute's own,
    and partly cancels between liquids. `misfit` comes from leaving a descriptor out.
    """

    constants: Floats
    covariance: Floats = field(default_factory=_no_error)
    scatter: Floats = field(default_factory=_no_error)
    misfit: Floats = field(default_factory=_no_error)

    @property
    def errors(self) -> Floats:
        return self.covariance + self.scatter + self.misfit

    def __add__(self, other: Equation) -> Equation:
        """The sum of two equations whose errors are independent."""
        return Equation(*map(np.add, vars(self).values(), vars(other).values()))

    def __mul__(self, factor: float) -> Equation:
        constants, *errors = vars(self).values()
        return Equation(constants * factor, *(matrix * factor**2 for matrix in errors))

    def variance(self, x: Floats) -> Floats:
        """For each row of x."""
        return ((x @ self.errors) * x).sum(axis=-1)

    def without(self, constant: str, estimate: Floats) -> Equation:
        """The same with one descriptor replaced by its `estimate` from the others.

        What that changes for a solute is its misfit, so the two agree within the error bar.
        """
        replace = np.eye(SIZE)
        replace[:, CONSTANTS.index(constant)] = estimate
        constants = replace @ self.constants
        lost = self.constants - constants
        covariance = replace @ self.covariance @ replace.T
        return Equation(constants, covariance, self.scatter, self.misfit + np.outer(lost, lost))


def by_constant(**values: float) -> Floats:
    """A row in the order of CONSTANTS, with 0 for those that are not named."""
    return np.array([values.get(name, 0.0) for name in CONSTANTS])


def from_air(constants: Floats, covariance: Floats, scatter: Floats) -> Equation:
    """An equation from its six constants, their covariance, and a weight for each square of x."""
    equation = Equation(np.zeros(SIZE), scatter=np.diag(scatter))
    equation.constants[FROM_AIR] = constants
    equation.covariance[np.ix_(FROM_AIR, FROM_AIR)] = covariance
    return equation


def with_intercept(descriptors: Floats) -> Floats:
    """A row x for each solute."""
    x = np.ones((len(descriptors), SIZE))
    x[:, 1:] = descriptors
    return x
