"""Measured values from handbooks, as far as they can be believed.

The tables have misprints and estimates, and they copy one another. So the fewer of them agree on
a value, the closer to the prediction it has to lie.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import NamedTuple

from ..chem.structure import Structure
from ..errors import Notice
from .handbook_compounds import Likeness, ListedCompound, find_compounds, leaves_isomers_open
from .handbook_tables import YAWS, ListedValue, readings_of

Predicted = tuple[float, float]  # a value and its sd


class Tolerance(NamedTuple):
    agreement: float  # two sources agree if they differ by no more
    sd: float  # of a value on which sources agree
    lone_sd: float  # of a value from one source
    text: str  # how a value is shown


_TOLERANCES = {
    "melting_point": Tolerance(4, 2, 5, "{:.1f} °C"),
    "boiling_point": Tolerance(4, 2, 5, "{:.1f} °C"),
    "log_kow": Tolerance(0.3, 0.1, 0.2, "{:.2f}"),
    "log_vapor_pressure": Tolerance(0.1, 0.05, 0.15, "{:.2f}"),
    "log_vp": Tolerance(0.1, 0.1, 0.3, "{:.2f}"),
}
HANDBOOK_NAMES = tuple(_TOLERANCES)
_OF_THE_SOLID = ("melting_point", "log_vp")
# How many of the prediction's sd a value may lie from it, by the number of sources that agree.
_PLAUSIBLE = {1: 3.0, 2: 5.0}
_BEARS_OUT = 2.0  # sds by which a vapour pressure must be high, to confirm a low boiling point


@dataclass(frozen=True)
class HandbookEntry:
    """All by property. `values` also has each one's `NAME_sd`, as a user's measurements do."""

    values: dict[str, float] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    notices: dict[str, Notice] = field(default_factory=dict)


def consult_handbook(structure: Structure, predicted: Mapping[str, Predicted]) -> HandbookEntry:
    """`predicted` has each of HANDBOOK_NAMES, from the structure alone."""
    compounds = {compound: readings_of(compound.cas) for compound in find_compounds(structure)}
    entry, is_open = HandbookEntry(), bool(compounds) and leaves_isomers_open(structure)
    for name in HANDBOOK_NAMES:
        listed = {compound: found[name] for compound, found in compounds.items() if name in found}
        if listed:
            _enter(entry, name, listed, predicted[name], is_open)
    _check_states(entry)
    _check_boiling_point(entry, predicted)
    return entry


def _enter(
    entry: HandbookEntry,
    name: str,
    listed: Mapping[ListedCompound, Sequence[ListedValue]],
    predicted: Predicted,
    is_open: bool,
) -> None:
    tolerance = _TOLERANCES[name]
    alike = (Likeness.SAME,) if name in _OF_THE_SOLID else (Likeness.SAME, Likeness.RACEMATE)
    own = [compound for compound in listed if compound.likeness in alike]
    if not own:
        entry.notices[name] = Notice(
            "handbook_stereoisomer",
            "the handbook's {name} is passed over: it is that of {compound}, "
            "whose stereochemistry is not known to be the one drawn",
            name=name,
            compound=next(iter(listed)).label,
        )
        return
    readings = [reading for compound in own for reading in listed[compound]]
    agreeing = _consensus(readings, tolerance, predicted)
    if isinstance(agreeing, str):
        entry.notices[name] = _passed_over(name, readings, agreeing)
        return
    values = [reading.value for reading in agreeing]
    sources = dict.fromkeys(reading.source for reading in agreeing)
    value, sd = median(values), tolerance.sd if len(sources) > 1 else tolerance.lone_sd
    if is_open and _isomers_differ(value, listed, tolerance):
        reason = "stereoisomers differ, and the structure does not say which it is"
        entry.notices[name] = _passed_over(name, readings, reason)
        return
    entry.values.update(
        {name: value, f"{name}_sd": math.hypot(sd, (max(values) - min(values)) / 2)}
    )
    shown = [tolerance.text.format(number) for number in predicted]
    entry.sources[name] = f"{', '.join(sources)} (predicted: {shown[0]}, sd {shown[1]})"
    if outvoted := [reading for reading in readings if reading not in agreeing]:
        entry.notices[name] = _passed_over(name, outvoted, "another value is better supported")
    if is_open and name in _OF_THE_SOLID:
        entry.notices[name] = Notice(
            "handbook_open_stereochemistry",
            "the structure leaves its stereochemistry open, and the handbook's {name} is that of "
            "{compound}",
            name=name,
            compound=own[0].label,
        )


def _consensus(
    readings: Sequence[ListedValue], tolerance: Tolerance, predicted: Predicted
) -> list[ListedValue] | str:
    """The plausible readings that most sources agree on, or the reason why there are none."""
    groups = [
        [other for other in readings if abs(other.value - reading.value) <= tolerance.agreement]
        for reading in readings
    ]
    groups = [group for group in groups if {reading.source for reading in group} != {YAWS}]
    if not groups:
        return "it may be an estimate, and no other source confirms it"
    expected, sd = predicted
    groups = [
        group
        for group in groups
        if abs(median(reading.value for reading in group) - expected)
        <= _PLAUSIBLE.get(_support(group), math.inf) * math.hypot(sd, tolerance.lone_sd)
    ]
    if not groups:
        return "it lies too far from the prediction for so few sources"
    best = max(groups, key=_support)
    rivals = [group for group in groups if set(group).isdisjoint(best)]
    return "the sources disagree" if _support(best) in map(_support, rivals) else best


def _support(group: Sequence[ListedValue]) -> int:
    return len({reading.source for reading in group})


def _isomers_differ(
    value: float, listed: Mapping[ListedCompound, Sequence[ListedValue]], tolerance: Tolerance
) -> bool:
    return any(
        abs(median(reading.value for reading in readings) - value) > 2 * tolerance.agreement
        for readings in listed.values()
    )


def _check_states(entry: HandbookEntry) -> None:
    """Where both are listed, the vapour pressure is that of the state at 25 °C."""
    is_liquid = entry.values.get("melting_point", math.inf) <= 25
    if "log_vp" in entry.values and (is_liquid or "log_vapor_pressure" in entry.values):
        is_solid = not is_liquid and "melting_point" in entry.values
        unused = "log_vapor_pressure" if is_solid else "log_vp"
        _drop(entry, unused)


def _check_boiling_point(entry: HandbookEntry, predicted: Mapping[str, Predicted]) -> None:
    """One taken under vacuum is often copied as if at 1 atm. A true one shows in the pressure."""
    surprise = {
        name: (entry.values[name] - value) / math.hypot(sd, _TOLERANCES[name].lone_sd)
        for name, (value, sd) in predicted.items()
        if name in entry.sources
    }
    pressures = [surprise[name] for name in ("log_vapor_pressure", "log_vp") if name in surprise]
    if (
        surprise.get("boiling_point", 0) < -_PLAUSIBLE[2]
        and pressures
        and pressures[0] < _BEARS_OUT
    ):
        entry.notices["boiling_point"] = _passed_over(
            "boiling_point",
            [ListedValue("several sources", entry.values["boiling_point"])],
            "it is far below the prediction, and the vapour pressure does not bear it out",
        )
        _drop(entry, "boiling_point")


def _drop(entry: HandbookEntry, name: str) -> None:
    del entry.values[name], entry.values[f"{name}_sd"], entry.sources[name]


def _passed_over(name: str, readings: Sequence[ListedValue], reason: str) -> Notice:
    text = _TOLERANCES[name].text
    sources = {text.format(value): source for source, value in reversed(readings)}
    shown = [f"{value} ({source})" for value, source in reversed(sources.items())]
    return Notice(
        "handbook_passed_over",
        "the handbook's {name} of {values} is passed over: {reason}",
        name=name,
        values=" and ".join(shown),
        reason=reason,
    )
