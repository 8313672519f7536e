"""The states of several solutes as arrays, so that an equation runs once for all of them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from ..base.arrays import Bools, Floats
from ..chem.atoms import has_carbon
from ..chem.structure import Structure
from .descriptors import Descriptors, state_of, structure_of
from .state import DESCRIPTORS, NAMES, NOTHING, PLACE, UNKNOWN, VARIABLES, Evidence

Formula = Callable[[Mapping[str, Floats]], Floats]  # of the descriptors, by name
T = TypeVar("T")

_LOWEST = np.array([0 if name in "ABV" else -np.inf for name in NAMES])


@dataclass(frozen=True, eq=False)
class Solutes:
    """One row per solute. `state` and the three arrays after it follow VARIABLES."""

    each: Sequence[Descriptors]
    state: Floats
    state_covariance: Floats
    is_known: Bools
    is_unchecked: Bools
    evidence: Sequence[Evidence | None]
    in_domain: Bools
    warnings: Sequence[tuple[str, ...]]
    structures: Sequence[Structure | None]
    _results: dict[Any, Any] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return len(self.state)

    def __getitem__(self, name: str) -> Floats:
        return self.state[:, PLACE[name]]

    @property
    def values(self) -> Floats:
        """The descriptors E, S, A, B, V and L."""
        return self.state[:, DESCRIPTORS]

    @property
    def covariance(self) -> Floats:
        return self.state_covariance[:, DESCRIPTORS, DESCRIPTORS]

    @cached_property
    def sds(self) -> Floats:
        return np.sqrt(np.einsum("nii->ni", self.covariance)).round(9)

    @cached_property
    def measured(self) -> list[Mapping[str, float]]:
        """What the user or a handbook gave, by name."""
        return [found.measured if found else NOTHING for found in self.evidence]

    @cached_property
    def is_inorganic(self) -> Bools:
        return np.array([s and not has_carbon(s.mol) for s in self.structures], dtype=bool)

    def knows(self, name: str) -> Bools:
        return self.is_known[:, PLACE[name]]

    def is_measured(self, name: str) -> Bools:
        return np.array([name in given for given in self.measured], dtype=bool)

    def once(self, function: Callable[..., T], *arguments: Any) -> T:
        """`function(solutes, *arguments)`, computed only the first time."""
        key = function, *arguments
        if key not in self._results:
            self._results[key] = function(self, *arguments)
        result: T = self._results[key]
        return result

    def variance(self, slopes: Floats) -> Floats:
        """Of a sum with these slopes on the first variables, alike for all or a row each."""
        width = slopes.shape[-1]
        pulled = (self.state_covariance[:, :width, :width] * slopes[..., None, :]).sum(axis=2)
        return np.maximum((pulled * slopes).sum(axis=1), 0)

    def apply(self, formula: Formula) -> tuple[Floats, Floats]:
        """A formula's values, and their slopes on the state.

        The steps are one sd wide, since sqrt(A·B) has no derivative where A is 0.
        """
        steps = np.eye(len(NAMES))[:, None] * self.sds
        high, low = self.values + steps, np.maximum(self.values - steps, _LOWEST)
        points = np.concatenate([self.values[None], high, low])
        results = formula(dict(zip(NAMES, points.transpose(2, 0, 1))))
        (above, below), widths = np.split(results[1:], 2), (high - low).sum(axis=2)
        slopes = np.zeros((len(self), len(VARIABLES)))
        slopes[:, DESCRIPTORS] = ((above - below) / np.where(widths > 0, widths, 1)).T
        return results[0], slopes


def stack(solutes: Sequence[Descriptors]) -> Solutes:
    *arrays, evidence = zip(*map(state_of, solutes)) if solutes else zip(UNKNOWN)
    values, covariance, is_known, is_unchecked = (np.array(x)[: len(solutes)] for x in arrays)
    return Solutes(
        solutes,
        values,
        covariance,
        is_known,
        is_unchecked,
        evidence[: len(solutes)],
        np.array([solute.in_domain for solute in solutes], dtype=bool),
        [solute.warnings for solute in solutes],
        list(map(structure_of, solutes)),
    )
