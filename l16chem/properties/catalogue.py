"""Every property by its name."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

from ..chem.structure import StructureLike
from ..errors import L16Error
from ..partition.solvents import predict_partition
from ..predict.api import describe
from ..predict.measured import TableLike
from ..predict.options import ModelLike, make_options
from ..results.descriptors import Descriptors
from ..results.property import Property
from .enthalpies import naef_acree_enthalpies, sublimation_enthalpy, vaporization_enthalpy
from .water import predict_activity, vapor_pressure

RELEASED_PROPERTIES = (
    *("E", "S", "A", "B", "V", "dhvap", "dhsub", "log_vapor_pressure", "ln_gamma_water"),
    *("log_solubility", "log_kaw", "log_koa", "log_kow"),
)
PROPERTY_NAMES = RELEASED_PROPERTIES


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
) -> dict[str, Property]:
    """Every property at 298 K, by name, from a structure or from your own descriptors.

    A monomethylalkane also gets `dhvap_naef_acree` and `dhsub_naef_acree`. Keywords are those of
    `predict_descriptors`.
    """
    descriptors = describe(solute, make_options(strict=strict, model=model, measured=measured))
    return compute_properties(descriptors, PROPERTY_NAMES) | naef_acree_enthalpies(descriptors)


def compute_properties(descriptors: Descriptors, names: Iterable[str]) -> dict[str, Property]:
    return {name: _PROPERTIES[name](descriptors) for name in names}


def _descriptor(name: str, unit: str, meaning: str, descriptors: Descriptors) -> Property:
    value, sd = getattr(descriptors, name), descriptors.sd[name]
    return Property(value, sd, unit, meaning, descriptors.in_domain, descriptors.warnings)


_PROPERTIES: dict[str, Callable[[Descriptors], Property]] = {
    "E": partial(_descriptor, "E", "cm³/mol / 10", "Abraham's excess molar refraction"),
    "S": partial(_descriptor, "S", "", "Abraham's dipolarity and polarisability"),
    "A": partial(_descriptor, "A", "", "Abraham's hydrogen-bond acidity"),
    "B": partial(_descriptor, "B", "", "Abraham's hydrogen-bond basicity"),
    "V": partial(_descriptor, "V", "cm³/mol / 100", "McGowan's volume"),
    "dhvap": vaporization_enthalpy,
    "dhsub": sublimation_enthalpy,
    "log_vapor_pressure": vapor_pressure,
    "ln_gamma_water": lambda descriptors: predict_activity(descriptors).ln_gamma,
    "log_solubility": lambda descriptors: predict_activity(descriptors).log_solubility,
    "log_kaw": partial(predict_partition, solvent="air", from_phase="water"),
    "log_koa": partial(predict_partition, solvent="1-octanol"),
    "log_kow": partial(predict_partition, solvent="wet octanol", from_phase="water"),
}
