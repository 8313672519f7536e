"""The constants of the solvents, of water and of wet octanol."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import replace
from functools import partial
from statistics import median

import numpy as np

from l16chem.errors import L16Error
from l16chem.fitting.regressions import fit_constants
from l16chem.partition.solvents import find_solvent, predict_partition
from l16chem.partition.system import System, apply_system
from l16chem.results.descriptors import NAMES, Values, values_of

from .error_bars import Residual, Results, residual
from .literature import FOLDS, Literature, Sample
from .output import write_json

FEWEST_POINTS = 30
WATER, WET_OCTANOL = "air to water", "water to wet octanol"

Points = list[tuple[Sample, float]]


def measured_partitions(literature: Literature) -> dict[str, Points]:
    """By system. The log K of water is what separates a solute's values from air and from water."""
    solutes = {
        s.row["id"]: s for s in literature.samples(literature.rows("solutes"), organic=False)
    }
    systems: dict[tuple[str, str], Points] = defaultdict(list)
    pairs: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    rows = [row for row in literature.rows("partitions") if not row["outlier"]]
    measured = Counter((row["from_phase"], row["to_phase"]) for row in rows)
    for row in rows:
        if row["solute_id"] in solutes:
            value = float(row["log_k"])
            systems[row["from_phase"], row["to_phase"]].append((solutes[row["solute_id"]], value))
            pairs[row["solute_id"], row["to_phase"]][row["from_phase"]] = value
    differences = defaultdict(list)
    for (solute, _), both in pairs.items():
        if len(both) == 2:
            differences[solute].append(both["air"] - both["water"])
    named = {
        f"{start} to {find_solvent(solvent)}": points
        for (start, solvent), points in sorted(systems.items())
        if measured[start, solvent] >= FEWEST_POINTS
    }
    return {**named, WATER: [(solutes[id], median(values)) for id, values in differences.items()]}


def wet_octanol(literature: Literature) -> Points:
    return [(s, float(s.row["logKow"])) for s in literature.samples(literature.rows("log_kow"))]


def fit_partition(name: str, points: Points) -> System:
    """On literature descriptors, or for wet octanol, whose solutes lack them, on predicted ones."""
    rows = [values_of(s.shipped) if name == WET_OCTANOL else _literature(s) for s, _ in points]
    target = np.array([value for _, value in points])
    letters = "ESABL" if name.startswith("air") else "ESABV"
    try:
        return fit_constants(rows, target, letters, name)
    except L16Error:
        if any(row["A"] >= 0.02 for row in rows):
            raise
    # No solute is a donor, so a stays unknown, and the range says that A must be 0.
    system = fit_constants(rows, target, letters.replace("A", ""), name)
    return replace(system, ranges={**system.ranges, "A": (0, 0.02)})


def cross_validate(name: str, points: Points, quantity: str) -> list[Residual]:
    residuals = []
    for fold in range(FOLDS):
        system = fit_partition(name, [(s, value) for s, value in points if s.fold != fold])
        predict = partial(apply_system, system, quantity=quantity)
        residuals += [residual(s, value, predict) for s, value in points if s.fold == fold]
    return residuals


def calibrate_partitions(systems: dict[str, Points], results: Results) -> None:
    solvents = {
        name: points for name, points in systems.items() if name not in (WATER, WET_OCTANOL)
    }
    by_system = {name: cross_validate(name, points, "system") for name, points in solvents.items()}
    residuals = [(name, r) for name, found in by_system.items() for r in found]
    sds = results.calibrate("system", [r for _, r in residuals])
    for start in ("air", "water"):
        chosen = [(r, sd) for (name, r), sd in zip(residuals, sds) if name.startswith(start)]
        results.record(f"solvents from {start}", *zip(*chosen))
    results.calibrate("log_kaw", cross_validate(WATER, systems[WATER], "log_kaw"))
    results.calibrate("log_kow", cross_validate(WET_OCTANOL, systems[WET_OCTANOL], "log_kow"))


def _literature(sample: Sample) -> Values:
    return {name: float(sample.row[name]) for name in NAMES}


def calibrate(literature: Literature, results: Results) -> None:
    systems = measured_partitions(literature)
    systems[WET_OCTANOL] = wet_octanol(literature)
    write_json("systems", [fit_partition(*item) for item in systems.items()])
    calibrate_partitions(systems, results)
    octanol_air = literature.samples(literature.rows("log_koa"))
    predict = partial(predict_partition, solvent="1-octanol")
    results.calibrate(
        "log_koa", [residual(s, float(s.row["logKoa"]), predict) for s in octanol_air]
    )
