"""The equation from one phase to another, at any temperature."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ..base.constants import ZERO_CELSIUS
from ..errors import L16Error, check_number
from ..models.error_bars import calibrated_variance
from ..results.descriptors import NAMES
from .equation import Equation
from .named import Phase
from .pair import Pair
from .steps import Step, estimate_of

FROM_STRUCTURE = "predicted from its structure"
CHECKED = (-10, 110)  # °C: the range of the measurements that check the temperature's effect
_KELVIN_FROM = 200  # no solvent is used at so many °C
_NEAR = 5  # °C: how far a phase with no known enthalpy stays in domain
_UNITS = {
    ("L", "L"): "log10(mol/L per mol/L)",
    ("L", "kg"): "log10(L/kg)",
    ("kg", "L"): "log10(kg/L)",
    ("kg", "kg"): "log10(kg/kg)",
}
# These pairs have tables of their own, on which their error bars are calibrated.
_OWN_ERROR_BARS = {
    frozenset(("air", "water")): "air and water",
    frozenset(("air", "1_octanol")): "air and octanol",
    frozenset(("water", "wet_octanol")): "water and wet octanol",
    frozenset(("water", "soil_organic_carbon")): "water and soil",
}


def check_temperature(temperature: float | None) -> float | None:
    if temperature is None:
        return None
    celsius = check_number("temperature", temperature, -ZERO_CELSIUS, "°C")
    if celsius >= _KELVIN_FROM:
        raise L16Error(
            f"temperature is in °C, and {celsius:g} looks like kelvin; "
            f"{celsius:g} K is {celsius - ZERO_CELSIUS:.2f} °C"
        )
    return celsius


@dataclass(frozen=True)
class Transfer:
    """From `start` into `end`. Both are reached from air, so every cycle of transfers closes."""

    start: Phase
    end: Phase
    temperature: float | None = None

    def __post_init__(self) -> None:
        if self.start.id == self.end.id and self.start.smiles == self.end.smiles:
            raise L16Error(
                f"both phases are {self.end.name}; give another as the one to start from"
            )
        if self.start.only_from_water or (self.end.only_from_water and self.start.id != "water"):
            wet = self.start if self.start.only_from_water else self.end
            raise L16Error(
                f"that name is the coefficient from water to {wet.name}; start from water, "
                f"or call the phase {wet.name!r}"
            )

    @property
    def name(self) -> str:
        return f"{self.start.name} to {self.end.name}"

    @cached_property
    def steps(self) -> dict[Step, int]:
        """Each with its sign. A step that both phases share cancels, and so does its error."""
        forth, back = self.end.steps, self.start.steps
        return {s: 1 for s in forth if s not in back} | {s: -1 for s in back if s not in forth}

    @cached_property
    def celsius(self) -> float:
        return max(s.celsius for s in self.steps) if self.temperature is None else self.temperature

    @cached_property
    def route(self) -> str:
        """The kind of pair. Errors cancel more between liquids, so each has its own calibration."""
        if own := _OWN_ERROR_BARS.get(frozenset((self.start.id, self.end.id))):
            return own
        kinds = sorted((self.start.kind, self.end.kind))
        return "any sorbent" if "sorbent" in kinds else " and ".join(kinds)

    @property
    def is_hexadecane(self) -> bool:
        return "hexadecane" in (self.start.id, self.end.id)

    def log_k(self) -> Equation:
        """At the steps' own temperatures, and before the route's calibration."""
        total = sum((step.log_k * sign for step, sign in self.steps.items()), Equation(np.zeros(7)))
        if self.route == "solvent and water" and not self.is_hexadecane:
            return total.without("l", estimate_of("L"))  # Abraham's form between water and a liquid
        return total

    def warming(self) -> Equation:
        gains = (step.warming(self.celsius) * sign for step, sign in self.steps.items())
        return sum(gains, Equation(np.zeros(7)))


@lru_cache(maxsize=1024)
def make_pair(start: Phase, end: Phase, temperature: float | None) -> Pair:
    transfer = Transfer(start, end, temperature)
    route, log_k = transfer.route, transfer.log_k()
    scatter = calibrated_variance(route, {"scatter": log_k.scatter, "L²": np.diag([0] * 6 + [1])})
    descriptor_weight = calibrated_variance(route, {"descriptors": 1})
    if transfer.is_hexadecane and route == "air and solvent":
        descriptor_weight = 1  # L keeps its own error bar
    warnings = [found for phase in (start, end) for found in _warnings(phase, transfer)]
    if not CHECKED[0] <= transfer.celsius <= CHECKED[1]:
        checked = "the effect of temperature is checked only from {} to {} °C"
        warnings.append((checked.format(*CHECKED), True))
    return Pair(
        f"log_k_{start.id}_{end.id}",
        transfer.name,
        replace(log_k, scatter=scatter) + transfer.warming(),
        descriptor_weight,
        _UNITS[start.per, end.per],
        _source(transfer),
        _ranges(transfer),
        tuple(text for text, is_doubt in warnings if is_doubt),
        tuple(text for text, is_doubt in warnings if not is_doubt),
    )


def fit_statistics(transfer: Transfer) -> tuple[int, float]:
    """The measurements behind the least measured step, and the usual scatter of the whole."""
    steps = [step for step in transfer.steps if step.sd]  # which leaves out hexadecane's
    variance = calibrated_variance(transfer.route, {"scatter": sum(s.sd**2 for s in steps)})
    sd = steps[0].sd if len(steps) == 1 else variance**0.5
    return min((step.n for step in steps), default=0), sd


def _ranges(transfer: Transfer) -> dict[str, tuple[float, float]]:
    """What all the steps cover."""
    limits = {x: [s.ranges[x] for s in transfer.steps if x in s.ranges] for x in NAMES}
    return {
        name: (max(low for low, _ in found), min(high for _, high in found))
        for name, found in limits.items()
        if found
    }


def _source(transfer: Transfer) -> str:
    at = "" if transfer.celsius == 25 else f" at {transfer.celsius:g} °C"
    if transfer.is_hexadecane and transfer.start.kind == "air" and not at:
        return "L itself"
    n, sd = fit_statistics(transfer)
    source = f"Abraham equation for {transfer.name}{at}" + f" (n = {n}, SD = {sd:.2f})" * (n > 0)
    for phase in (transfer.start, transfer.end):
        basis = phase.steps[-1].basis if phase.steps else ""
        if basis == "structure":
            source += f"; {phase.name} {FROM_STRUCTURE}"
        elif basis == "published":
            source += f"; {phase.source or f'{phase.name} refitted from published constants'}"
    return source


def _warnings(phase: Phase, transfer: Transfer) -> Iterator[tuple[str, bool]]:
    """Each with whether it puts the value out of domain."""
    if not phase.steps:
        return
    step, celsius = phase.steps[-1], transfer.celsius
    yield from ((text, True) for text in phase.doubts)
    yield from ((text, False) for text in phase.notes)
    if step.basis == "structure":
        yield f"the constants of {phase.name} are {FROM_STRUCTURE}", False
    yield from _if_not_liquid(phase, celsius)
    if not step.energy.constants.any() and celsius != step.celsius:
        yield (
            f"no enthalpy is known for {phase.name}, so its value from water is that at "
            f"{step.celsius:g} °C, with a wider error bar",
            abs(celsius - step.celsius) > _NEAR,
        )


def _if_not_liquid(phase: Phase, celsius: float) -> Iterator[tuple[str, bool]]:
    name, step = "water" if phase.kind == "sorbent" else phase.name, phase.steps[-1]
    at, state, verb = f"at {celsius:g} °C", "is", "it {}s"
    if phase.melting_sd:
        state, verb = "is probably", "it is predicted to {}"
    melts = f"{verb.format('melt')} at {phase.melts:g} °C"
    if celsius < phase.melts:
        # A few solvents were measured just below their melting point.
        was_measured = step.basis == "measured" and celsius >= step.celsius
        yield f"{name} {state} solid {at}: {melts}", not was_measured
    elif celsius < phase.melts + phase.melting_sd:
        yield f"{name} may be solid {at}: {melts}, with an sd of {phase.melting_sd:.0f}", False
    if celsius > phase.boils:
        yield f"{name} {state} a gas {at}: {verb.format('boil')} at {phase.boils:g} °C", True
