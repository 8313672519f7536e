"""What releases 1.0 and 1.1 pickled beside the six descriptors."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from .state import NAMES, PLACE, TRANSITIONS, UNKNOWN, Evidence, State, with_values


class Fitted(NamedTuple):
    names: tuple[str, ...]
    values: Sequence[float]
    sds: Sequence[float]
    unchecked: int


def old_state(stored: Mapping[str, Any]) -> State:
    given = {name: (stored[name], stored[f"{name}_sd"]) for name in NAMES}
    if fitted := stored.get("_fitted"):
        is_predicted = stored["_predicted"] == tuple(stored[name] for name in NAMES)
        pairs = zip(fitted.names, zip(fitted.values, fitted.sds))
        given |= {name: pair for name, pair in pairs if is_predicted or name in TRANSITIONS}
    evidence = None
    if melting := stored.get("_melting_point"):
        given["melting_point"] = melting
        measured = dict(zip(("melting_point", "melting_point_sd"), melting))
        evidence = Evidence(measured, {"melting_point": "your measured value"}, {})
    state = with_values(UNKNOWN, given)
    for (one, other), r in stored["_correlation"].items():
        i, j = PLACE[one], PLACE[other]
        state.covariance[i, j] = state.covariance[j, i] = r * given[one][1] * given[other][1]
    return state._replace(evidence=evidence)
