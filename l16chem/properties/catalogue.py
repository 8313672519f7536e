"""Every property by its name."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

from ..base.constants import ZERO_CELSIUS
from ..chem.structure import StructureLike
from ..errors import L16Error, check_number
from ..measurements.measured import ASSUMED_MELTING_SD, TableLike
from ..predict.api import describe
from ..predict.options import ModelLike, make_options
from ..results.column import Column
from ..results.descriptors import Descriptors
from ..results.property import Property
from ..results.solutes import Solutes, stack
from .enthalpies import naef_acree_enthalpies
from .sheet import Sheet

RELEASED_PROPERTIES = (
    *("E", "S", "A", "B", "V", "dhvap", "dhsub", "log_vapor_pressure", "ln_gamma_water"),
    *("log_solubility", "log_kaw", "log_koa", "log_kow"),
)
PROPERTY_NAMES = (
    *RELEASED_PROPERTIES,
    *("log_vp", "log_sw", "boiling_point", "melting_point", "log_koc"),
)


def check_properties(properties: Iterable[str]) -> tuple[str, ...]:
    names = (
        properties.replace(",", " ").split() if isinstance(properties, str) else list(properties)
    )
    if names == ["all"]:
        return PROPERTY_NAMES
    for name in names:
        if name not in PROPERTY_NAMES:
            raise L16Error(
                f"there is no property {name!r}; choose from {', '.join(PROPERTY_NAMES)}"
            )
    return tuple(dict.fromkeys(names))


def predict_properties(
    solute: StructureLike | Descriptors,
    *,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
    melting_point: float | None = None,
) -> dict[str, Property]:
    """Every property at 298 K, by name, from a structure or from your own descriptors.

    A measured `melting_point`, in °C, is used for the solid's `log_vp` and `log_sw`. The other
    keywords are those of `predict_descriptors`. A monomethylalkane also gets `dhvap_naef_acree`
    and `dhsub_naef_acree`.
    """
    descriptors = describe(solute, make_options(strict=strict, model=model, measured=measured))
    if melting_point is not None:
        celsius = check_number("melting_point", melting_point, -ZERO_CELSIUS, "°C")
        descriptors = replace(descriptors, _melting_point=(celsius, ASSUMED_MELTING_SD))
    solutes = stack([descriptors])
    columns = dict(zip(PROPERTY_NAMES, property_columns(solutes, PROPERTY_NAMES)))
    columns |= {
        k: c for k, c in naef_acree_enthalpies(solutes).items() if math.isfinite(c.value[0])
    }
    return {name: column.at(0) for name, column in columns.items()}


def property_columns(solutes: Solutes, names: Iterable[str]) -> list[Column]:
    return list(map(Sheet(solutes).__getitem__, names))
