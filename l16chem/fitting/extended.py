"""Fit the extended model. The same tables always give the same model."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..base.arrays import Floats
from ..errors import L16Error, import_extra
from ..measurements.measured import Measured, Solute, TableLike, collect
from ..measurements.reader import read_solutes
from ..models.extended import Model
from ..models.extended.format2.adjustment import ADJUSTMENT
from ..models.extended.tallies import EXTENTS
from ..models.extended.variables import FITTED_DESCRIPTORS as DESCRIPTORS
from ..models.extended.variables import PROPERTIES
from .columns import RECIPES, Task, Weights, fit_column
from .design import make_design
from .ridge import Solution
from .trials import FEWEST_COMPOUNDS, calibrate


def fit_model(table: TableLike) -> Model:
    """Fit the extended model on a file or DataFrame with structures and any of E, S, A, B and L."""
    return fit_extended(collect(read_solutes(table)[0]))


def fit_extended(measured: Measured, properties: Sequence[str] = ()) -> Model:
    """Also fits some of PROPERTIES, on whichever solutes have them. That needs all descriptors."""
    import_extra("scipy.sparse", "fit")  # before any complaint about the table
    everyone = [measured.solutes[key] for key in sorted(measured.solutes)]
    main, descriptors = _choose(everyone)
    chosen = {solute.structure.key for solute in main}
    solutes = [s for s in everyone if s.structure.key in chosen or s.values.keys() & properties]
    is_main = np.array([solute.structure.key in chosen for solute in solutes])
    fitted = tuple(name for name in PROPERTIES if name in properties)
    names = (*descriptors, *fitted)
    values = {name: np.array([s.values.get(name, np.nan) for s in solutes]) for name in names}
    values |= {name: np.where(is_main, values[name], np.nan) for name in descriptors}
    design = make_design([solute.structure for solute in solutes], is_main)

    fits: dict[str, tuple[Task, Solution]] = {}
    weights: Weights = {}
    for name in filter(names.__contains__, RECIPES):
        task, solution = fits[name] = fit_column(name, design, values, weights)
        weights[name] = task.weights(solution.weights, weights)

    variance, correlation, adjustment = calibrate([s.structure for s in solutes], design, fits)
    support = [design.support(fits[name][0].rows) for name in fitted]
    return Model(
        descriptors,
        design.fragments,
        design.support(is_main),
        np.column_stack([_rounded(weights[name], RECIPES[name].unit) for name in names]),
        np.column_stack([variance[name] for name in names]),
        correlation,
        dict(zip(EXTENTS, design.extents[is_main].max(axis=0).astype(int).tolist())),
        format=2,
        properties=fitted,
        keys=design.keys,
        most=design.counts[is_main].max(axis=0).toarray().ravel().astype(np.int64),
        support=np.array(support, dtype=np.int64).reshape(-1, len(design.keys)).T,
        adjustment=np.reshape([adjustment[name] for name in fitted], (-1, len(ADJUSTMENT))).T,
    )


def _choose(solutes: list[Solute]) -> tuple[list[Solute], tuple[str, ...]]:
    """The compounds and descriptors to fit.

    The model has one domain, that of L if there is enough of it. Another descriptor is fitted only
    if its values reach every element, since a missing element would count as nothing, unseen.
    """
    given = {name: [s for s in solutes if name in s.values] for name in DESCRIPTORS}
    main = max(
        DESCRIPTORS,
        key=lambda name: (name == "L" and len(given[name]) >= FEWEST_COMPOUNDS, len(given[name])),
    )
    chosen = given[main]
    if len(chosen) < FEWEST_COMPOUNDS:
        raise L16Error(
            f"a fit needs at least {FEWEST_COMPOUNDS} distinct "
            f"structures with one of {', '.join(DESCRIPTORS)}; the table has {len(chosen):,}"
        )
    elements = [{atom.GetAtomicNum() for atom in s.structure.mol.GetAtoms()} for s in chosen]

    def is_enough(name: str) -> bool:
        reached = [found for found, solute in zip(elements, chosen) if name in solute.values]
        return len(reached) >= FEWEST_COMPOUNDS and set().union(*reached) == set().union(*elements)

    return chosen, tuple(filter(is_enough, DESCRIPTORS))


def _rounded(weights: Floats, unit: float) -> Floats:
    return weights.round(4 if unit < 10 else 3 if unit < 100 else 2) + 0
