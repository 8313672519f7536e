"""The error bars of each kind of pair, and the figures that docs/partition.md gives."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..scoring import Results
from . import routes, with_state
from .measured_k import Tables, key_of
from .residuals import from_literature, pooled, score
from .solvent_errors import Calibrated
from .solvents import ENOUGH, Solvents
from .wet import WetFit


def calibrate_solvents(
    tables: Tables, solvents: Solvents, measured: Calibrated, water: WetFit, results: Results
) -> None:
    folds, from_air, from_water = measured.folds, solvents.measured, tables.solvents("water")
    by_fold = [
        [(equations[key], table[table.fold == fold]) for key, table in from_water.items()]
        for fold, equations in enumerate(folds)
    ]
    pairs = list(routes.between_solvents(folds, from_air))
    between = [(found[end] + found[start] * -1, table) for start, end, found, table in pairs]
    for route, cases, title in (
        ("air and solvent", routes.from_air(folds, from_air), "air to a solvent"),
        ("solvent and water", routes.from_water(water.folds, by_fold), "water to a solvent"),
        ("solvent and solvent", between, "between solvents"),
        ("system", routes.own_systems(from_air), "a solvent fitted alone"),
    ):
        routes.calibrate_route(results, route, cases, title)
    enough = {key: table for key, table in from_air.items() if len(table) >= ENOUGH}
    for route, found, title in (
        ("air and solvent", with_state.by_fold("air", folds, enough), "air to a solvent"),
        ("solvent and water", with_state.by_fold("water", folds, from_water), "water to a solvent"),
        ("solvent and solvent", pairs, "between solvents"),
    ):
        with_state.calibrate_with_state(results, route, found, title)


def score_unmeasured(
    tables: Tables, solvents: Solvents, unmeasured: Calibrated, water: WetFit, results: Results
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
        title, found = f"{start} to a solvent left out", pooled(from_literature(*c) for c in cases)
        scored = score(found.error, np.sqrt(found.terms @ [1, results.weights[route]["scatter"]]))
        results.scores.setdefault(f"{title}, literature descriptors", scored)
        measured = solvents.measured if start == "air" else from_water
        unseen = [(start, key, equations, table) for key, table in measured.items()]
        with_state.score_with_state(results, route, unseen, title)


def calibrate_wet(tables: Tables, fits: Mapping[str, WetFit], results: Results) -> None:
    # Henry's constants scatter more than the values that follow from solvents, so they set the bar.
    henry = tables.column("log_kaw", "log_kaw", sign=-1)
    cases = [(e, henry[henry.fold == fold]) for fold, e in enumerate(fits["water"].folds)]
    titles = ("air and water", "water and wet octanol", "water and soil")
    routes.calibrate_route(results, titles[0], cases, titles[0])
    for route, fit in zip(titles[1:], (fits["wet_octanol"], fits["soil_organic_carbon"])):
        predicted = fit.from_structures(fit.table)
        routes.record_weights(results, route, *predicted.weights())
        results.scores[f"{route}, literature descriptors"] = fit.from_literature.score()
        results.scores[f"{route}, predicted descriptors"] = predicted.score()
    # Nothing measures these, so they take the widest of the pairs that they are like.
    widest = max(results.weights[route]["descriptors"] for route in (*titles, "air and solvent"))
    routes.record_weights(results, "any sorbent", 1, widest)
    state = max(results.weights["solvent and water"]["state"], 1)
    results.weights["any sorbent"] |= {"equation": 1, "state": state}
