"""What a batch is asked for, and the columns that this gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..errors import L16Error, Notice
from ..formats import predicted
from ..gc.derivatives import check_reagent
from ..partition.requested import Pair, PhasesLike, find_pairs
from ..partition.speciation import DEFAULT_PH, check_ph
from ..phases.indices import INDEX_PHASES
from ..predict.methods import Options
from ..properties.conversions import Conversion, UnitsLike, conversions
from ..properties.selection import (
    PropertiesLike,
    check_properties,
    column_name,
    meaning_of,
    temperature_of,
)

COLUMNS = (
    *("log_l16", "l16_sd", "l16_low", "l16_high"),
    *("l16_method", "l16_in_domain", "l16_warnings", "l16_error"),
)
ENDINGS = ("", "_sd", "_in_domain")
CONVERTED_ENDINGS = ("", "_low", "_high", "_in_domain")
# Each release's columns come after those of the one before, so that no position moves.
PROPERTIES_OF_1_0 = (
    *("E", "S", "A", "B", "V", "dhvap", "dhsub", "log_vapor_pressure", "ln_gamma_water"),
    *("log_solubility", "log_kaw", "log_koa", "log_kow"),
)
_ADDED_IN_1_1 = ("log_vp", "log_sw", "boiling_point", "melting_point", "log_koc")
_USUAL_CELSIUS = 25.0


class ColumnMeaning(NamedTuple):
    """`title` is in words, with the temperature and the unit. Not every value has a `celsius`."""

    title: str
    celsius: float | None


@dataclass(frozen=True)
class Request:
    options: Options = field(default_factory=Options)
    properties: tuple[str, ...] = ()
    pairs: tuple[Pair, ...] = ()
    temperature: float | None = None  # of the pairs
    ph: float | None = None
    conversions: tuple[Conversion, ...] = ()
    derivatize: str | None = None
    kinds: bool = False
    fill_index: str | None = None  # the property that fills a library's own empty index field

    @cached_property
    def quantities(self) -> tuple[str, ...]:
        """The properties and phases, each of which has the three columns of ENDINGS."""
        return (*map(column_name, self.properties), *(pair.column for pair in self.pairs))

    @cached_property
    def meanings(self) -> Mapping[str, ColumnMeaning]:
        """Of `log_l16` and of each quantity."""
        properties = [ColumnMeaning(meaning_of(x), temperature_of(x)) for x in self.properties]
        pairs = [_meaning_of_pair(pair) for pair in self.pairs]
        first = ColumnMeaning("log L16, hexadecane over air at 25 °C", _USUAL_CELSIUS)
        return {"log_l16": first, **dict(zip(self.quantities, properties + pairs))}

    @cached_property
    def conditions(self) -> Mapping[str, float]:
        """The columns that are the same in every row."""
        if self.ph is not None:
            return {**self._temperatures(), predicted.PH: self.ph}
        of_log_d = {predicted.PH_OF_LOG_D: DEFAULT_PH} if "log_d" in self.properties else {}
        return self._temperatures() | of_log_d

    @cached_property
    def neutral_shares(self) -> Mapping[str, float]:
        """The column of the neutral share, if any value is at a pH, and that pH."""
        shares = {
            predicted.PH: predicted.NEUTRAL_SHARE,
            predicted.PH_OF_LOG_D: predicted.NEUTRAL_SHARE_OF_LOG_D,
        }
        return {shares[name]: ph for name, ph in self.conditions.items() if name in shares}

    @cached_property
    def sourced(self) -> tuple[str, ...]:
        """The properties whose source is shown, since it may be a handbook."""
        return tuple(map(column_name, self.properties)) if self.options.handbook else ()

    def _temperatures(self) -> dict[str, float]:
        """Of each value whose name does not tell it, unless all are at 25 °C."""
        celsius = {name: self.meanings[name].celsius for name in self.quantities}
        if self.temperature is None and set(celsius.values()) <= {None, _USUAL_CELSIUS}:
            return {}
        named = [column_name(name) for name in self.properties if column_name(name) != name]
        return {
            name + predicted.TEMPERATURE_ENDING: float(value)
            for name, value in celsius.items()
            if value is not None and name not in named
        }

    @cached_property
    def extras(self) -> tuple[str, ...]:
        """The last columns, which say what the values are of and how they came about."""
        return (
            *self.conditions,
            *self.neutral_shares,
            *[predicted.MEASURED] * bool(self.options.handbook),
            *(name + predicted.SOURCE_ENDING for name in self.sourced),
            *[predicted.DERIVATIVE] * bool(self.derivatize),
            *[predicted.WARNING_KINDS, predicted.ERROR_KIND] * self.kinds,
        )

    @cached_property
    def columns(self) -> tuple[str, ...]:
        oldest = [name for name in self.properties if name in PROPERTIES_OF_1_0]
        older = [name for name in self.properties if name in (*PROPERTIES_OF_1_0, *_ADDED_IN_1_1)]
        ordered = [*older, *(pair.column for pair in self.pairs), *self.quantities]
        names = [
            *COLUMNS,
            *(name + ending for name in oldest for ending in ("", "_sd")),
            *(name + ending for name in ordered for ending in ENDINGS),
            *(each.column + ending for each in self.conversions for ending in CONVERTED_ENDINGS),
            *self.extras,
        ]
        return tuple(dict.fromkeys(names))


def make_request(
    options: Options,
    properties: PropertiesLike = (),
    phases: PhasesLike = (),
    temperature: float | None = None,
    ph: float | None = None,
    units: UnitsLike = None,
    derivatize: str | None = None,
    kinds: bool = False,
    fill_index: str | None = None,
) -> Request:
    """Check the keywords that every call for many molecules shares."""
    check_reagent(derivatize)
    names, pairs = check_properties(properties), find_pairs(phases, temperature)
    if fill_index is not None:
        if fill_index not in list(INDEX_PHASES):
            template = "fill_index is one of {known}, not {given!r}"
            raise L16Error(
                Notice("argument", template, known=", ".join(INDEX_PHASES), given=fill_index)
            )
        names = check_properties([*names, fill_index])
    converted = conversions(names, units)
    return Request(
        options,
        names,
        pairs,
        temperature,
        check_ph(ph),
        converted,
        derivatize,
        bool(kinds),
        fill_index,
    )


def _meaning_of_pair(pair: Pair) -> ColumnMeaning:
    at = "" if pair.celsius is None else f" at {pair.celsius:g} °C"
    return ColumnMeaning(f"log K, {pair.name}{at}", pair.celsius)
