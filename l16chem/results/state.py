"""The state of a molecule: every number that the model gives it, with one covariance."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats

NAMES = ("E", "S", "A", "B", "V", "L")
# At 25 °C. The vapour pressure and the solubility are those of the liquid, subcooled if need be.
PARTITIONING = (
    *("log_kaw", "log_koa", "log_kow", "log_koc", "log_vapor_pressure", "log_solubility"),
)
TRANSITIONS = ("boiling_point", "melting_point", "dhvap", "dhsub")
VARIABLES = (*NAMES, *PARTITIONING, *TRANSITIONS)
PLACE = {name: place for place, name in enumerate(VARIABLES)}
DESCRIPTORS = slice(len(NAMES))  # their place among the variables
NOTHING: Mapping[str, Any] = MappingProxyType({})


class Evidence(NamedTuple):
    """What a state was conditioned on, each by the name of its property."""

    measured: Mapping[str, float]  # with `NAME_sd` where that is given
    sources: Mapping[str, str]
    notices: Mapping[str, str]  # about a value that was passed over


class State(NamedTuple):
    """The arrays follow VARIABLES. One that is not known is 0, and comes from an equation."""

    values: Floats
    covariance: Floats
    is_known: Bools
    is_unchecked: Bools  # no compound with such a measurement has one of the molecule's atoms
    evidence: Evidence | None = None


def among(*names: str) -> Bools:
    return np.isin(VARIABLES, names)


def unit_slopes(name: str) -> Floats:
    return among(name).astype(float)


def keeping(state: State, kept: Bools) -> State:
    """The state without its other variables."""
    is_known = state.is_known & kept
    return state._replace(
        values=state.values * is_known,
        covariance=state.covariance * np.outer(is_known, is_known),
        is_known=is_known,
    )


def with_values(state: State, given: Mapping[str, tuple[float, float]]) -> State:
    """The state with some variables set to a value and an sd. Their correlations stay."""
    values, is_known = state.values.copy(), state.is_known.copy()
    before = np.sqrt(state.covariance.diagonal())
    sds = before.copy()
    for name, (value, sd) in given.items():
        values[PLACE[name]], sds[PLACE[name]], is_known[PLACE[name]] = value, sd, True
    ratio = sds / np.where(before > 0, before, np.inf)
    covariance = state.covariance * np.outer(ratio, ratio)
    np.fill_diagonal(covariance, sds**2)
    return state._replace(values=values, covariance=covariance, is_known=is_known)


UNKNOWN = State(np.zeros(len(VARIABLES)), np.zeros((len(VARIABLES),) * 2), among(), among())
