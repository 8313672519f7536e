"""The regressions on descriptors and the error bars of the properties, and their accuracy.

Each fold is scored with constants that were set on the other four.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from l16chem.properties.sheet import Sheet

from l16chem.base.arrays import Bools, Floats
from l16chem.fitting.validation import score
from l16chem.fitting.variance import fit_variance
from l16chem.measurements.measured import ASSUMED_MELTING_SD, collect
from l16chem.models import error_bars
from l16chem.models.mcgowan import mcgowan_volume
from l16chem.phases.fugacity import compression
from l16chem.properties import enthalpies, pressure, routes, water
from l16chem.results.column import Column
from l16chem.results.descriptors import Descriptors
from l16chem.results.solutes import Solutes, stack

from .error_bars import Results
from .literature import FOLDS, TABLES, Literature, Sample
from .output import write_table

_REGRESSED = ("boiling_point", "melting_point", "dhvap", "dhsub")
_ACTIVITY = ("activity_in_water", "ln_gamma_inf")
# These tables are of the substance as it is.
_MEASURED_AS = {"log_vapor_pressure": "log_vp", "log_solubility": "log_sw"}


@dataclass(frozen=True)
class Points:
    """Measured values, and their solutes as one kind of user would give them."""

    solutes: Sequence[Descriptors]
    values: Floats
    folds: Floats

    def __getitem__(self, rows: Bools) -> Points:
        kept = [solute for solute, is_kept in zip(self.solutes, rows) if is_kept]
        return Points(kept, self.values[rows], self.folds[rows])

    def __add__(self, other: Points) -> Points:
        values, folds = np.append(self.values, other.values), np.append(self.folds, other.folds)
        return Points([*self.solutes, *other.solutes], values, folds)


Data = dict[tuple[str, str], Points]  # by property, and by what the user gives


def calibrate(literature: Literature, results: Results) -> None:
    data = _gather(literature)
    scored: dict[str, list[Floats]] = defaultdict(list)
    for fold in range(FOLDS):
        _fit({key: points[points.folds != fold] for key, points in data.items()}, results)
        for (name, given), points in data.items():
            if given != "predicted descriptors" and len(
                test := points[points.folds == fold].values
            ):
                column = _predict(name, stack(points[points.folds == fold].solutes))
                found = np.array([column.value - test, column.sd, column.in_domain])
                scored[f"{name}, from {given}"].append(found)
    for title, parts in scored.items():
        errors, sds, in_domain = np.hstack(parts)
        results.scores[title] = score(errors, sds)
        if title.endswith("structure"):
            results.scores[f"{title}, in domain"] = score(errors[in_domain > 0], sds[in_domain > 0])

    _fit(data, results)
    rows = [(name, *constants) for name, constants in routes.regressions().items()]
    comment = "Regressions on the descriptors, in °C and kJ/mol, for a solute without a structure."
    write_table("regressions", comment, ("property", *routes.TERMS), rows)


def _predict(name: str, solutes: Solutes) -> Column:
    is_naef_acree = name.endswith("naef_acree")
    return (
        enthalpies.naef_acree_enthalpies(solutes)[name] if is_naef_acree else Sheet(solutes)[name]
    )


def _gather(literature: Literature) -> Data:
    known = collect(literature.everything).solutes

    def literature_descriptors(sample: Sample) -> Descriptors | None:
        values = known[sample.structure.key].values if sample.structure.key in known else {}
        given = {name: values[name] for name in "ESABL" if name in values}
        is_sound = given and min(given["A"], given["B"]) >= 0
        return Descriptors(**given, V=mcgowan_volume(sample.structure)) if is_sound else None  # type: ignore[arg-type]

    def with_melting_point(sample: Sample) -> Descriptors | None:
        celsius = known[sample.structure.key].values.get("melting_point")
        measured = None if celsius is None else (celsius, ASSUMED_MELTING_SD)
        return measured and replace(sample.descriptors, _melting_point=measured)

    def bare(sample: Sample) -> Descriptors:
        return replace(sample.descriptors, _structure=None, _fitted=None, _predicted=())

    views: dict[str, Callable[[Sample], Descriptors | None]] = {
        "the structure": lambda sample: sample.descriptors,
        "literature descriptors": literature_descriptors,
        "predicted descriptors": bare,
    }
    data: Data = {}
    for name, (table, column) in {**TABLES, "ln_gamma_water": _ACTIVITY}.items():
        rows = [row for row in literature.rows(table) if 24 <= float(row.get("T_degC", 25)) <= 26]
        samples = literature.samples(rows)
        for given, view in views.items():
            data[_MEASURED_AS.get(name, name), given] = _points(samples, column, view)
        if name in _MEASURED_AS:
            melted = _points(samples, column, with_melting_point)
            data[_MEASURED_AS[name], "the structure and melting point"] = melted
            liquids = [s for s in samples if (d := with_melting_point(s)) and _is_liquid(d)]
            data |= {(name, given): _points(liquids, column, view) for given, view in views.items()}
    points = data["dhvap", "the structure"]
    members = np.isfinite(_predict("dhvap_naef_acree", stack(points.solutes)).value)
    data["dhvap_naef_acree", "the structure"] = points[members]
    return data


def _is_liquid(solute: Descriptors) -> bool:
    solutes = stack([solute])
    is_gas = compression(solutes.learned("log_vapor_pressure").value)[0] > 0
    return bool(solutes.melting_point[0][0] <= 25 and not is_gas)


def _points(
    samples: Sequence[Sample], column: str, view: Callable[[Sample], Descriptors | None]
) -> Points:
    found = [(solute, float(s.row[column]), s.fold) for s in samples if (solute := view(s))]
    solutes, values, folds = zip(*found)
    return Points(solutes, np.array(values), np.array(folds))


def _fit(data: Data, results: Results) -> None:
    """Set the constants in place, in order, since each error bar builds on those before it."""
    for name in _REGRESSED:
        routes.regressions()[name] = _regress(data[name, "literature descriptors"])
    for route, points, predict in _routes(data):
        column = predict(stack(points.solutes))
        terms = np.column_stack(np.broadcast_arrays(*column.error_terms.values())).astype(float)
        weights = dict(zip(column.error_terms, fit_variance(terms, column.value - points.values)))
        results.weights[route] = error_bars._weights()[route] = weights
    # No monomethylalkane has a measured enthalpy of sublimation here, so Eq. 11 borrows the
    # scatter that Liu et al. give for Eq. 3.
    results.weights["dhsub_naef_acree"] = {"constant": 98.8, "carbons²": 0}


def _routes(data: Data) -> Iterator[tuple[str, Points, Callable[[Solutes], Column]]]:
    """Each route, the points on which it answers, and the column that it gives them."""
    apart = routes.CALIBRATED_APART

    def structures(name: str) -> Points:
        return data[name, "the structure"]

    def descriptors(name: str) -> Points:
        return data[name, "literature descriptors"] + data[name, "predicted descriptors"]

    for name in TABLES:
        yield f"{name} from fragments", structures(name), partial(routes.from_fragments, name)
    for name in _REGRESSED:
        yield f"{name} from descriptors", descriptors(name), partial(routes.from_descriptors, name)
    for name, equation in (("dhvap", enthalpies.equation_2), ("dhsub", enthalpies.equation_3)):
        yield name, _in_range(structures(name)), partial(_published, equation)
        yield apart[name], _in_range(descriptors(name)), partial(_published, equation)
    name = "dhvap_naef_acree"
    yield name, structures(name), partial(_predict, name)

    name = "log_vapor_pressure"
    members = structures(name)[
        np.isfinite(pressure.series_pressures(stack(structures(name).solutes)))
    ]
    yield (
        f"{name} of a series",
        members,
        lambda s: pressure.by_series(s, pressure.series_pressures(s)),
    )
    yield name, descriptors(name), pressure.by_descriptors
    yield "ln_gamma_water", structures("ln_gamma_water"), partial(_predict, "ln_gamma_water")
    name = "log_solubility"
    yield name, descriptors(name), lambda s: water.solubility(Sheet(s).ln_gamma_water)
    for name, part in (("log_vp", "pressure"), ("log_sw", "solubility")):
        points = structures(name) + data[name, "the structure and melting point"]
        yield name, points, partial(_unbounded, part)
        yield apart[name], descriptors(name), partial(_unbounded, part)


def _in_range(points: Points) -> Points:
    solutes = stack(points.solutes)
    return points[enthalpies.in_range(solutes, enthalpies.count_groups(solutes))]


def _published(
    equation: Callable[[Solutes, enthalpies.Groups], Column], solutes: Solutes
) -> Column:
    return equation(solutes, enthalpies.count_groups(solutes))


def _unbounded(part: str, solutes: Solutes) -> Column:
    column: Column = getattr(Sheet(solutes), part)
    return column


def _regress(points: Points) -> list[float]:
    """Least squares, with Cauchy weights against wrong values."""
    solutes = stack(points.solutes)
    terms = np.column_stack(routes.regression_terms({name: solutes[name] for name in "ESABVL"}))
    weights = np.ones(len(terms))
    for _ in range(10):
        constants = np.linalg.lstsq(terms * weights[:, None], points.values * weights, None)[0]
        errors = abs(terms @ constants - points.values)
        weights = (1 + (errors / (5 * np.median(errors))) ** 2) ** -0.5
    return constants.round(3).tolist()  # type: ignore[no-any-return]
