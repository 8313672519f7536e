"""The properties of one compound."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from ..chem.structure import StructureLike
from ..errors import Notice
from ..measurements.measured import TableLike
from ..partition.speciation import check_ph
from ..predict.items import describe_all
from ..predict.options import ModelLike, make_options
from ..results.descriptors import Descriptors
from ..results.solutes import Solutes
from .catalogue import PROPERTIES
from .conversions import Conversion, UnitsLike, conversions
from .property_dict import Caption, Properties
from .selection import PropertiesLike, check_properties, property_columns, temperature_of
from .suffixes import check_celsius, column_name, split_name, with_temperature

_ONLY_AT_25 = Notice("only_at_25", "the value is that at 25 °C, and is not known at any other")


def predict_properties(
    solute: StructureLike | Descriptors,
    *,
    temperature: float | None = None,
    ph: float | None = None,
    units: UnitsLike = None,
    melting_point: float | None = None,
    pka_acid: float | None = None,
    pka_base: float | None = None,
    handbook: bool = False,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> Properties:
    """Every property by name, from a structure or from your own descriptors.

    `temperature`, in °C, acts on the vapour pressures, Henry's constant, Kaw, Koa and Kow.
    Any other value that depends on it stays at 25 °C, and has a warning that says so. Without `ph`,
    values are those of the neutral molecule, but for `log_d`, which is then at pH 7.4.

    `units`, such as "mg/L, mmHg", adds entries such as `sw_mg_per_l` and `vp_mmhg`.

    A measured `melting_point` (°C), `pka_acid` or `pka_base` takes the place of the predicted one.
    `handbook` takes measured melting and boiling points, log Kow and vapour pressures from the
    extra `names`. The other keywords are those of `predict_descriptors`.

    A published equation, such as `dhvap_liu`, has an entry only where it applies.
    """
    query = check_query(None, temperature, ph, units)
    given = {"melting_point": melting_point, "pka_acid": pka_acid, "pka_base": pka_base}
    options = make_options(
        strict=strict,
        model=model,
        measured=measured,
        given=given,
        handbook=handbook,
    )
    return query.answer(describe_all([solute], options))


@dataclass(frozen=True)
class PropertyQuery:
    """`names` maps each name that was asked for to the same with its temperature."""

    names: Mapping[str, str]
    celsius: float | None
    ph: float | None
    conversions: tuple[Conversion, ...]
    is_for_all: bool

    def answer(self, solutes: Solutes) -> Properties:
        """Of the one solute."""
        columns = dict(zip(self.names, property_columns(solutes, self.names.values(), self.ph)))
        entries = [
            (column_name(name), name, column.at(0))
            for name, column in columns.items()
            if not (self.is_for_all and PROPERTIES[name].published and math.isnan(column.value[0]))
        ]
        entries += [(c.column, c.name, c.at(columns[c.name], 0)) for c in self.conversions]
        found = Properties()
        found.captions = {}
        for key, name, result in entries:
            entry = PROPERTIES[split_name(name)[0]]
            if entry.temperature == "25" and self.celsius not in (None, 25):
                result = replace(result, warnings=(*result.warnings, _ONLY_AT_25))
            found[key] = result
            found.captions[key] = Caption(entry.title, temperature_of(self.names[name]))
        return found


def check_query(
    properties: PropertiesLike, temperature: float | None, ph: float | None, units: UnitsLike
) -> PropertyQuery:
    """By default for all properties. `temperature` is for those that have no @ of their own."""
    celsius = None if temperature is None else check_celsius(temperature)
    is_for_all = not properties or properties == "all"
    asked = PROPERTIES if is_for_all else check_properties(properties)
    names = {name: _at(name, celsius) for name in asked}
    return PropertyQuery(names, celsius, check_ph(ph), conversions(names, units), is_for_all)


def _at(name: str, celsius: float | None) -> str:
    plain, own = split_name(name)
    if celsius is None or own is not None or PROPERTIES[plain].temperature != "any":
        return name
    return with_temperature(plain, celsius)
