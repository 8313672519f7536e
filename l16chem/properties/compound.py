"""All properties of one compound."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from ..chem.structure import StructureLike
from ..errors import Notice
from ..measurements.measured import TableLike
from ..predict.api import describe
from ..predict.options import ModelLike, make_options
from ..results.descriptors import Descriptors
from ..results.solutes import Solutes, stack
from .enthalpies import naef_acree_enthalpies
from .meanings import PROPERTIES
from .property_dict import Caption, Properties
from .selection import property_columns, temperature_of
from .suffixes import check_celsius, column_name, split_name
from .units import UnitsLike, conversions

_ONLY_AT_25 = Notice("only_at_25", "the value is that at 25 °C, and is not known at any other")


def predict_properties(
    solute: StructureLike | Descriptors,
    *,
    temperature: float | None = None,
    units: UnitsLike = None,
    melting_point: float | None = None,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> Properties:
    """Every property by name, from a structure or from your own descriptors."""
    descriptors = describe(solute, make_options(strict=strict, model=model, measured=measured))
    if melting_point is not None:
        descriptors = replace(descriptors, _melting_point=(melting_point, 2.0))
    return properties_of(stack([descriptors]), (), temperature, None, units)


def properties_of(
    solutes: Solutes,
    names: Sequence[str],
    temperature: float | None,
    ph: float | None,
    units: UnitsLike,
) -> Properties:
    """Of the one solute. Without `names` they are all, and `temperature` is for those without @."""
    celsius = None if temperature is None else check_celsius(temperature)
    asked = {name: _at(name, celsius) for name in names or PROPERTIES}
    converted = conversions(asked, units)
    columns = dict(zip(asked, property_columns(solutes, asked.values(), ph)))
    found = Properties({column_name(name): column.at(0) for name, column in columns.items()})
    found.captions = {column_name(name): _caption(asked[name]) for name in asked}
    if not names:
        for name, column in naef_acree_enthalpies(solutes).items():
            if math.isfinite(column.value[0]):
                found[name] = column.at(0)
                found.captions[name] = _caption(name.removesuffix("_naef_acree"))
    for conversion in converted:
        found[conversion.column] = conversion.at(columns[conversion.name], 0)
        found.captions[conversion.column] = _caption(asked[conversion.name])
    if celsius not in (None, 25):
        named_25 = {column_name(name) for name in asked if "@" in name}
        for name, result in found.items():
            if found.caption(name).temperature == 25 and name not in named_25:
                found[name] = replace(result, warnings=(*result.warnings, _ONLY_AT_25))
    return found


def _at(name: str, celsius: float | None) -> str:
    plain, own = split_name(name)
    is_moved = celsius is not None and own is None and PROPERTIES[plain].temperature == "any"
    return f"{plain}@{celsius:.12f}" if is_moved else name


def _caption(name: str) -> Caption:
    return Caption(PROPERTIES[split_name(name)[0]].title, temperature_of(name))
