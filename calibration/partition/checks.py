"""The error bars of each kind of pair, and the figures that docs/partition.md gives."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..error_bars import Results
from . import routes
from .estimates import Calibrated
from .solvents import Solvents
from .spread import from_literature, from_structures, pooled, score
from .tables import Tables, key_of
from .wet import Fit


def calibrate_solvents(
    tables: Tables, solvents: Solvents, measured: Calibrated, water: Fit, results: Results
) -> None:
    folds, from_air, from_water = measured.folds, solvents.measured, tables.solvents("water")
    by_fold = [
        [(equations[key], table[table.fold == fold]) for key, table in from_water.items()]
        for fold, equations in enumerate(folds)
    ]
    between = list(routes.between_solvents(folds, from_air))
    for route, cases, title in (
        ("air and solvent", routes.from_air(folds, from_air), "air to a solvent"),
        ("solvent and water", routes.from_water(water.folds, by_fold), "water to a solvent"),
        ("solvent and solvent", between, "between solvents"),
        ("system", routes.own_systems(from_air), "a solvent fitted alone"),
    ):
        routes.calibrate_route(results, route, cases, title)


def score_unmeasured(
    tables: Tables, solvents: Solvents, unmeasured: Calibrated, water: Fit, results: Results
) -> None:
    title, (equations,) = "air to a solvent left out", unmeasured.folds
    errors, sds = unmeasured.residuals.error, unmeasured.residuals.sds()
    results.scores[f"{title}, literature descriptors"] = score(errors, sds)
    more = {key_of(row["solvent_smiles"]) for row in tables.literature.rows("partitions_more")}
    is_more = np.concatenate([[key in more] * len(t) for key, t in solvents.measured.items()])
    for name, rows in (("partitions.csv", ~is_more), ("partitions_more.csv", is_more)):
        results.scores[f"the same, in {name}"] = score(errors[rows], sds[rows])
    from_air = [(equations[key], table) for key, table in solvents.measured.items()]
    from_water = tables.solvents("water")
    by_fold = [
        [(equations[key], table[table.fold == fold]) for key, table in from_water.items()]
        for fold in range(len(water.folds))
    ]
    for route, cases, start in (
        ("air and solvent", from_air, "air"),
        ("solvent and water", routes.from_water(water.folds, by_fold), "water"),
    ):
        scatter, descriptors = (results.weights[route][t] for t in ("scatter", "descriptors"))
        for name, weight, found in (
            ("literature descriptors", scatter, pooled(from_literature(*case) for case in cases)),
            ("from structures", descriptors, pooled(from_structures(*c, scatter) for c in cases)),
        ):
            scored = score(found.error, np.sqrt(found.terms @ [1, weight]))
            results.scores.setdefault(f"{start} to a solvent left out, {name}", scored)


def calibrate_wet(tables: Tables, fits: Mapping[str, Fit], results: Results) -> None:
    # Henry's constants scatter more than the values that follow from solvents, so they set the bar.
    henry = tables.column("log_kaw", "log_kaw", sign=-1)
    cases = [(e, henry[henry.fold == fold]) for fold, e in enumerate(fits["water"].folds)]
    titles = ("air and water", "water and wet octanol", "water and soil")
    routes.calibrate_route(results, titles[0], cases, titles[0])
    for route, fit in zip(titles[1:], (fits["wet_octanol"], fits["soil_organic_carbon"])):
        predicted = fit.from_structures(fit.table)
        routes.record_weights(results, route, *predicted.weights())
        results.scores[f"{route}, literature descriptors"] = fit.from_literature.score()
        results.scores[f"{route}, from structures"] = predicted.score()
    # Nothing measures these, so they take the widest of the pairs that they are like.
    widest = max(results.weights[route]["descriptors"] for route in (*titles, "air and solvent"))
    routes.record_weights(results, "any sorbent", 1, widest)
