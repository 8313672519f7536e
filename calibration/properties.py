"""Error bars for the properties whose equations are published or fitted on other tables."""

from __future__ import annotations

import math
from collections.abc import Callable
from statistics import median

from l16chem.base.constants import RT
from l16chem.properties.enthalpies import (
    naef_acree_enthalpies,
    sublimation_enthalpy,
    vaporization_enthalpy,
)
from l16chem.properties.water import WATER_VOLUME, predict_activity, vapor_pressure
from l16chem.results.descriptors import Descriptors
from l16chem.results.property import Property

from .error_bars import Results, residual
from .literature import Literature, Sample
from .partition import WATER, Points, measured_partitions


def calibrate(literature: Literature, results: Results) -> None:
    water = measured_partitions(literature)[WATER]

    def table(name: str, column: str) -> Points:
        rows = [r for r in literature.rows(name) if 24 <= float(r.get("T_degC", 25)) <= 26]
        return [(sample, float(sample.row[column])) for sample in literature.samples(rows)]

    vaporization = table("vaporization_enthalpy", "Hvap298_kJ_mol")
    sublimation = table("sublimation_enthalpy", "Hsub298_kJ_mol")
    activity = table("activity_in_water", "ln_gamma_inf")
    checks: dict[str, tuple[Points, Callable[[Descriptors], Property]]] = {
        "dhvap": (vaporization, vaporization_enthalpy),
        "dhsub": (sublimation, sublimation_enthalpy),
        "dhvap_naef_acree": (
            [
                (sample, value)
                for sample, value in vaporization
                if naef_acree_enthalpies(sample.shipped)
            ],
            lambda d: naef_acree_enthalpies(d)["dhvap_naef_acree"],
        ),
        "ln_gamma_water": (activity, lambda d: predict_activity(d).ln_gamma),
        "log_vapor_pressure": (_pressures(activity, water), vapor_pressure),
    }
    for quantity, (points, predict) in checks.items():
        results.calibrate(quantity, [residual(*point, predict) for point in points])
    # No monomethylalkane has a measured enthalpy of sublimation here, so Eq. 11 borrows the
    # scatter that Liu et al. give for Eq. 3.
    results.weights["dhsub_naef_acree"] = {"constant": 98.8, "carbons²": 0}


def _pressures(activity: Points, water: Points) -> Points:
    """No table has vapour pressures, but Henry's law gives them: p = RT / (K · γ · Vw)."""
    log_k = {sample.structure.key: value for sample, value in water}
    ln_gamma: dict[str, tuple[Sample, list[float]]] = {}
    for sample, value in activity:
        ln_gamma.setdefault(sample.structure.key, (sample, []))[1].append(value)
    offset = math.log10(RT / (WATER_VOLUME / 1000))
    return [
        (sample, offset - log_k[key] - median(values) / math.log(10))
        for key, (sample, values) in ln_gamma.items()
        if key in log_k
    ]
