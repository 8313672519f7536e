"""The equations on descriptors, for solutes without a state: their regressions and error bars.

Each fold is scored with constants that were set on the other four.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from l16chem.base.arrays import Bools, Floats
from l16chem.measurements.measured import collect
from l16chem.models.mcgowan import mcgowan_volume
from l16chem.phases.fugacity import LOG_ATMOSPHERE
from l16chem.properties import enthalpies, equations, water
from l16chem.results.column import Column
from l16chem.results.descriptors import Descriptors, values_of
from l16chem.results.solutes import Solutes, stack
from l16chem.results.state import TRANSITIONS

from .literature import FOLDS, Literature, Sample
from .model.measurements import property_rows
from .output import write_table
from .scoring import Residual, Results

Route = Callable[[Solutes], Column]

# No monomethylalkane has a measured enthalpy of sublimation here, so Eq. 11 of Liu et al. borrows
# the SD that they give for their Eq. 3.
_SD_OF_EQUATION_3 = 9.94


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


@dataclass(frozen=True)
class Views:
    """One table, for a user who gives a structure, literature descriptors, or predicted ones."""

    structure: Points
    literature: Points
    predicted: Points

    @property
    def bare(self) -> Points:
        return self.literature + self.predicted


def calibrate(literature: Literature, results: Results) -> None:
    regressions = []
    for name in TRANSITIONS:
        views = _views(literature, name)
        residuals: list[Residual] = []
        for fold in range(FOLDS):
            constants = _regress(views.literature[views.literature.folds != fold])
            fitted = partial(equations.by_regression, name=name, constants=constants)
            residuals += _residuals(fitted, views.bare[views.bare.folds == fold])
        results.calibrate(f"{name} from descriptors", residuals)
        regressions.append((name, *_regress(views.literature)))
    comment = "Regressions on the descriptors, in °C and kJ/mol, for a solute without a structure."
    write_table("regressions", comment, ("property", *equations.TERMS), regressions)

    for name, route, points in _published(literature):
        results.calibrate(name, _residuals(route, points))
    results.weights["dhsub_naef_acree"] = {"constant": _SD_OF_EQUATION_3**2, "carbons²": 0}


def _published(literature: Literature) -> Iterator[tuple[str, Route, Points]]:
    """Each published equation, by the name of its error bar, with the points that it is for."""
    for name in ("dhvap", "dhsub"):
        views = _views(literature, name)
        points = views.structure + views.literature
        solutes = stack(points.solutes)
        in_range = enthalpies.in_range(solutes, enthalpies.count_groups(solutes))
        yield name, partial(enthalpies.liu, name=name), points[in_range]
    structures = _views(literature, "dhvap").structure
    yield "dhvap_naef_acree", partial(enthalpies.naef_acree, name="dhvap"), structures
    pressures = _views(literature, "log_vp", liquids=True)
    yield "log_vapor_pressure", equations.pressure_by_equation, pressures.bare
    yield "log_vapor_pressure of a series", water.series_pressure, pressures.structure
    activities = _views(literature, "ln_gamma_water")
    yield "ln_gamma_water", water.activity, activities.structure + activities.literature
    yield (
        "log_solubility",
        water.solubility_by_equation,
        _views(literature, "log_sw", liquids=True).bare,
    )


def _residuals(route: Route, points: Points) -> list[Residual]:
    column = route(stack(points.solutes))
    terms = dict(zip(column.error_terms, np.broadcast_arrays(*column.error_terms.values())))
    errors = column.value - points.values
    return [
        Residual(errors[i], {name: term[i] for name, term in terms.items()}, int(points.folds[i]))
        for i in np.isfinite(errors).nonzero()[0]
    ]


def _views(literature: Literature, name: str, liquids: bool = False) -> Views:
    samples = literature.samples(property_rows(literature, name))
    if liquids:
        melting = literature.neutral(property_rows(literature, "melting_point"))
        keys = {structure.key for row, structure in melting if float(row["value"]) <= 25}
        pressures = stack([sample.descriptors for sample in samples])["log_vapor_pressure"]
        samples = [
            s for s, p in zip(samples, pressures) if s.structure.key in keys and p < LOG_ATMOSPHERE
        ]
    known = collect(literature.solutes).solutes

    def from_literature(sample: Sample) -> Descriptors | None:
        found = known.get(sample.structure.key)
        if (
            not found
            or not found.values.keys() >= set("ESABL")
            or min(found.values["A"], found.values["B"]) < 0
        ):
            return None
        e, s, a, b, size = (found.values[x] for x in "ESABL")
        return Descriptors(e, s, a, b, mcgowan_volume(sample.structure), size)

    def bare(sample: Sample) -> Descriptors:
        solute = sample.descriptors
        return Descriptors(*values_of(solute).values(), *solute.sd.values())  # type: ignore[arg-type]

    def points(view: Callable[[Sample], Descriptors | None]) -> Points:
        found = [(solute, float(s.row["value"]), s.fold) for s in samples if (solute := view(s))]
        solutes, values, folds = zip(*found)
        return Points(solutes, np.array(values), np.array(folds))

    return Views(points(lambda sample: sample.descriptors), points(from_literature), points(bare))


def _regress(points: Points) -> list[float]:
    """Least squares, with Cauchy weights against wrong values."""
    terms = np.column_stack(equations.regression_terms(stack(points.solutes)))
    weights = np.ones(len(terms))
    for _ in range(10):
        constants = np.linalg.lstsq(terms * weights[:, None], points.values * weights, None)[0]
        errors = abs(terms @ constants - points.values)
        weights = (1 + (errors / (5 * np.median(errors))) ** 2) ** -0.5
    return list(constants.round(3).tolist())
