"""Abraham's solute descriptors, with their errors."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any

from ..base.moved import find_moved
from ..chem.structure import Structure
from ..errors import L16Error, check_number
from .state import DESCRIPTORS, NAMES, TRANSITIONS, UNKNOWN, State, among, keeping, with_values

__all__ = ["NAMES", "Descriptors", "Values", "from_state", "state_of", "structure_of", "values_of"]

Values = Mapping[str, float]

_values, _sds = attrgetter(*NAMES), attrgetter(*(f"{name}_sd" for name in NAMES))
_WITH_OTHER_DESCRIPTORS = among(*NAMES, *TRANSITIONS)


@dataclass(frozen=True)
class Descriptors:
    """Excess molar refraction E, dipolarity S, hydrogen-bond acidity A and basicity B, McGowan
    volume V (cm³/mol / 100) and L = log L16, each with a standard deviation.

    Give the six values yourself to compute properties from measured descriptors.
    """

    E: float
    S: float
    A: float
    B: float
    V: float
    L: float
    E_sd: float = 0.0
    S_sd: float = 0.0
    A_sd: float = 0.0
    B_sd: float = 0.0
    V_sd: float = 0.0
    L_sd: float = 0.0
    method: str = "given"
    in_domain: bool = True
    warnings: tuple[str, ...] = ()
    _structure: Structure | None = field(default=None, repr=False, compare=False)
    _state: State | None = field(default=None, repr=False, compare=False)
    # The values and sds that go with `_state`, which tell whether `replace` has changed any.
    _of_state: tuple[float, ...] = field(default=(), repr=False, compare=False)

    def __post_init__(self) -> None:
        if _values(self) + _sds(self) == self._of_state:
            return  # the usual case, and a batch has many
        for name in NAMES:
            check_number(name, getattr(self, name), above=0 if name == "V" else -math.inf)
        for name in ("A", "B", *(f"{name}_sd" for name in NAMES)):
            if check_number(name, getattr(self, name)) < 0:
                raise L16Error(f"{name} cannot be negative: {getattr(self, name)}")

    def __setstate__(self, stored: dict[str, Any]) -> None:
        if "_state" not in stored:
            from .old_descriptors import old_state

            numbers = [stored[name + end] for end in ("", "_sd") for name in NAMES]
            stored = stored | {"_state": old_state(stored), "_of_state": tuple(numbers)}
        vars(self).update({f.name: stored[f.name] for f in fields(self)})

    @property
    def sd(self) -> dict[str, float]:
        """The standard deviations by descriptor name."""
        return dict(zip(NAMES, _sds(self)))


def from_state(
    state: State,
    structure: Structure | None,
    method: str,
    in_domain: bool,
    warnings: tuple[str, ...],
    numbers: tuple[float, ...] = (),
) -> Descriptors:
    """`numbers` are the state's six descriptors and then their sds, if they are at hand."""
    if not numbers:
        sds = state.covariance.diagonal()[DESCRIPTORS] ** 0.5
        numbers = (*state.values[DESCRIPTORS].tolist(), *sds.round(9).tolist())
    return Descriptors(*numbers, method, in_domain, warnings, structure, state, numbers)  # type: ignore[arg-type, call-arg]


def state_of(solute: Descriptors) -> State:
    """Descriptors that a user has made or changed go through the equations."""
    values, sds = _values(solute), _sds(solute)
    if solute._state and values + sds == solute._of_state:
        return solute._state
    state = keeping(solute._state or UNKNOWN, _WITH_OTHER_DESCRIPTORS)
    return with_values(state, dict(zip(NAMES, zip(values, sds))))


def structure_of(solute: Descriptors) -> Structure | None:
    return solute._structure


def values_of(descriptors: Descriptors) -> dict[str, float]:
    return dict(zip(NAMES, _values(descriptors)))


__getattr__ = find_moved
