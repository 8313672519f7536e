"""The equation from one phase to another, at any temperature."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ..base.constants import ZERO_CELSIUS
from ..errors import L16Error, Notice, check_number
from ..models.error_bars import calibrated_variance
from ..results.descriptors import NAMES
from .equation import Equation, by_constant
from .named import Phase
from .pair import Accuracy, Pair
from .steps import IN_STATE, Step, estimate_of
from .variables import FROM_MODEL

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
# The largest sd that is in domain, by the route.
_LARGEST_SD = {"air and water": 2, "water and wet octanol": 1, "water and soil": 1}
_USUAL_LARGEST_SD = 1.5
_UNCHECKED = Notice(
    "temperature_range",
    "the effect of temperature is checked only from {low} to {high} °C",
    low=CHECKED[0],
    high=CHECKED[1],
)
_NOTHING = Equation(by_constant())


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

    def log_k(self, with_state: bool = True) -> Equation:
        """At the steps' own temperatures, and before the route's calibration."""
        steps = self.steps.items() if with_state else self.beyond_state.items()
        return sum((step.log_k * sign for step, sign in steps), _NOTHING)

    def warming(self) -> Equation:
        return sum(
            (step.warming(self.celsius) * sign for step, sign in self.steps.items()), _NOTHING
        )

    @cached_property
    def beyond_state(self) -> dict[Step, int]:
        """The steps that the model does not give directly."""
        return {step: sign for step, sign in self.steps.items() if step.id not in IN_STATE}


@lru_cache(maxsize=1024)
def make_pair(start: Phase, end: Phase, temperature: float | None) -> Pair:
    transfer = Transfer(start, end, temperature)
    route, log_k, warming = transfer.route, transfer.log_k(), transfer.warming()
    terms = {"scatter": log_k.scatter, "L²": np.diag(by_constant(l=1))}
    equation = replace(log_k, scatter=calibrated_variance(route, terms)) + warming
    beyond = transfer.log_k(with_state=False)
    # A value that is a sum of the state's variables has just the state's error.
    is_exact = not beyond.errors.any()
    is_l = is_exact and not transfer.steps.keys() - transfer.beyond_state.keys()
    own = warming.errors
    if not is_exact:
        own = own + calibrated_variance(route, {"equation": beyond.errors})
    weight = 1 if is_l else calibrated_variance(route, {"descriptors": 1})
    bare = Accuracy(equation.errors, weight, _ranges(transfer.steps))
    modelled = Accuracy(
        own,
        1 if is_exact else calibrated_variance(route, {"state": 1}),
        _ranges(transfer.beyond_state),
        np.inf if is_l else _LARGEST_SD.get(route, _USUAL_LARGEST_SD),
    )
    warnings = [found for phase in (start, end) for found in _warnings(phase, transfer)]
    if not CHECKED[0] <= transfer.celsius <= CHECKED[1]:
        warnings.append((_UNCHECKED, True))
    at = "" if transfer.celsius == 25 else f", and carried to {transfer.celsius:g} °C"
    return Pair(
        f"log_k_{start.id}_{end.id}",
        transfer.name,
        equation,
        _UNITS[start.per, end.per],
        _source(transfer),
        bare,
        modelled,
        np.sum([sign * step.shares for step, sign in transfer.steps.items()], axis=0),
        np.isin(list(IN_STATE), [step.id for step in transfer.steps]),
        f"{FROM_MODEL} for {transfer.name}{at}" if is_exact and not is_l else "",
        start,
        end,
        transfer.celsius,
        tuple(text for text, is_doubt in warnings if is_doubt),
        tuple(text for text, is_doubt in warnings if not is_doubt),
        warming.constants,
    )


def usual_equation(transfer: Transfer) -> Equation:
    """In Abraham's forms: without V from air, and without L between water and a solvent."""
    equation = make_pair(transfer.start, transfer.end, transfer.temperature).equation
    if {transfer.start.id, transfer.end.id} in ({"water", "air"}, {"water", "hexadecane"}):
        return equation.without("v", estimate_of("V"))
    if transfer.route == "solvent and water":
        return equation.without("l", estimate_of("L"))
    return equation


def fit_statistics(transfer: Transfer) -> tuple[int, float]:
    """The measurements behind the least measured step, and the usual scatter of the whole."""
    steps = [step for step in transfer.steps if step.sd]  # which leaves out hexadecane's
    variance = calibrated_variance(transfer.route, {"scatter": sum(s.sd**2 for s in steps)})
    sd = steps[0].sd if len(steps) == 1 else variance**0.5
    return min((step.n for step in steps), default=0), sd


def _ranges(steps: Iterable[Step]) -> dict[str, tuple[float, float]]:
    """What all the steps cover."""
    limits = {x: [s.ranges[x] for s in steps if x in s.ranges] for x in NAMES}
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
    name = transfer.name
    if transfer.route == "solvent and water":
        ends = (transfer.start, transfer.end)
        name = " to ".join("dry " * (phase.kind == "solvent") + phase.name for phase in ends)
    source = f"Abraham equation for {name}{at}" + f" (n = {n}, SD = {sd:.2f})" * (n > 0)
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
        template = f"the constants of {{phase}} are {FROM_STRUCTURE}"
        yield Notice("phase_from_structure", template, phase=phase.name), False
    yield from _if_not_liquid(phase, celsius)
    if not step.energy.constants.any() and celsius != step.celsius:
        template = (
            "no enthalpy is known for {phase}, so its value from water is that at "
            "{celsius:g} °C, with a wider error bar"
        )
        notice = Notice("no_enthalpy", template, phase=phase.name, celsius=step.celsius)
        yield notice, abs(celsius - step.celsius) > _NEAR


def _if_not_liquid(phase: Phase, celsius: float) -> Iterator[tuple[str, bool]]:
    name, step = "water" if phase.kind == "sorbent" else phase.name, phase.steps[-1]
    state, verb = ("is probably", "it is predicted to {}") if phase.melting_sd else ("is", "it {}s")
    at = " at {celsius:g} °C: "
    melts, boils = (
        verb.format("melt") + " at {melts:g} °C",
        verb.format("boil") + " at {boils:g} °C",
    )
    data = {"phase": name, "celsius": celsius, "melts": phase.melts, "boils": phase.boils}
    if celsius < phase.melts:
        # A few solvents were measured just below their melting point.
        was_measured = step.basis == "measured" and celsius >= step.celsius
        yield Notice("solid_phase", f"{{phase}} {state} solid{at}{melts}", **data), not was_measured
    elif celsius < phase.melts + phase.melting_sd:
        template = f"{{phase}} may be solid{at}{melts}, with an sd of {{sd:.0f}}"
        yield Notice("solid_phase", template, sd=phase.melting_sd, **data), False
    if celsius > phase.boils:
        yield Notice("boiling_phase", f"{{phase}} {state} a gas{at}{boils}", **data), True
