"""Calibrate each kind of pair on solutes that its equations never saw."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from l16chem.base.constants import ZERO_CELSIUS
from l16chem.errors import L16Error
from l16chem.fitting.regressions import fit_constants
from l16chem.phases.equation import Equation
from l16chem.phases.named import Phase, find_phase
from l16chem.phases.pair import partition_columns
from l16chem.phases.steps import Step
from l16chem.phases.transfer import Transfer, make_pair
from l16chem.results.descriptors import NAMES
from l16chem.results.solutes import stack

from ..literature import FOLDS
from ..scoring import Results
from .enthalpy_fit import octanol_rows
from .measured_k import Measurements, Tables
from .residuals import Residuals, from_literature, from_structures, pooled, score
from .solvents import ENOUGH
from .with_state import Case

Cases = Sequence[tuple[Equation, Measurements]]


def record_weights(
    results: Results, route: str, scatter: float, descriptors: float, size: float = 0
) -> None:
    terms = {"scatter": scatter, "descriptors": descriptors, "L²": size}
    results.weights[route] = {name: float(weight) for name, weight in terms.items()}


def calibrate_route(results: Results, route: str, cases: Cases, title: str) -> None:
    """The scatter's weight on literature descriptors; then the descriptors', from structures."""
    given = pooled(from_literature(*case) for case in cases)
    weight = given.weights()[1]
    predicted = pooled(from_structures(*case, weight) for case in cases)
    record_weights(results, route, weight, predicted.weights()[1])
    results.scores[f"{title}, literature descriptors"] = given.score()
    results.scores[f"{title}, predicted descriptors"] = predicted.score()


def from_air(folds: Sequence[Mapping[str, Equation]], tables: Mapping[str, Measurements]) -> Cases:
    return [
        (equations[key], table[table.fold == fold])
        for fold, equations in enumerate(folds)
        for key, table in tables.items()
        if len(table) >= ENOUGH
    ]


def from_water(water: Sequence[Equation], cases: Sequence[Cases]) -> Cases:
    """`cases` has, for each fold, the solvents' equations from air and their values from water."""

    def phase(kind: str, equation: Equation) -> Phase:
        return Phase(kind, kind, kind, origin=Step(equation, equation, "measured"))

    return [
        (Transfer(phase("water", start), phase("solvent", end)).log_k(), table)
        for start, found in zip(water, cases)
        for end, table in found
    ]


def between_solvents(
    folds: Sequence[Mapping[str, Equation]], tables: Mapping[str, Measurements]
) -> Iterator[Case]:
    """The differences between a solute's values in two solvents, for every tenth pair of them."""
    measured = sorted(key for key, table in tables.items() if len(table) >= ENOUGH)
    for start, end in list(combinations(measured, 2))[::10]:
        _, back, forth = np.intersect1d(tables[start].solute, tables[end].solute, False, True)
        both = tables[end][forth]
        both = replace(both, value=both.value - tables[start].value[back])
        for fold, equations in enumerate(folds):
            yield start, end, equations, both[both.fold == fold]


def own_systems(tables: Mapping[str, Measurements]) -> Cases:
    """Each well-measured solvent fitted alone, as a user would fit a system."""
    cases = []
    for table, fold in ((t, f) for t in tables.values() if len(t) >= 30 for f in range(FOLDS)):
        shown = table[table.fold != fold]
        rows = [dict(zip(NAMES, x[1:])) for x in shown.literature]
        try:
            system = fit_constants(rows, shown.value, "ESABL", "")
        except L16Error:  # no solute is a donor
            continue
        cases.append((system.equation, table[table.fold == fold]))
    return cases


def calibrate_octanol(results: Results, tables: Tables) -> None:
    """Its own table reaches large molecules, and scatters there."""
    transfer = Transfer(find_phase("air"), find_phase("1-octanol"))
    table = tables.column("log_koa", "logKoa")
    given, described = from_literature(transfer.log_k(), table), table[table.is_described]
    terms = np.column_stack([given.terms[:, 1], described.literature[:, 6] ** 2])
    own = Residuals(given.error, terms, given.fold)
    scatter, size = own.weights()
    found = from_structures(transfer.log_k(), table, scatter)
    found.terms[:, 0] += size * table.unseen[:, 6] ** 2
    descriptors = found.weights()[1]
    record_weights(results, transfer.route, scatter, descriptors, size)
    results.scores["air to 1-octanol, literature descriptors"] = own.score()
    results.scores["air to 1-octanol, predicted descriptors"] = found.score()

    by_temperature = defaultdict(list)
    for row in octanol_rows(tables):
        celsius = round(float(row["temperature_k"]) - ZERO_CELSIUS, 1)
        by_temperature[celsius].append((row, float(row["log_koa"])))
    tables.samples([row["smiles"] for row in octanol_rows(tables)])
    scored: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for celsius, points in by_temperature.items():
        table = tables.measurements(points)
        table = table[table.is_predicted]
        pairs = [make_pair(transfer.start, transfer.end, at) for at in (celsius, None)]
        there, at_25 = partition_columns(stack(list(table.solutes)), pairs)
        if abs(celsius - 25) <= 1:
            scored["at 25 °C"] += zip(there.value - table.value, there.sd)
        else:
            scored["at other temperatures"] += zip(there.value - table.value, there.sd)
            scored["the same, uncorrected"] += zip(at_25.value - table.value, there.sd)
    results.scores |= {f"log Koa {name}": score(*zip(*found)) for name, found in scored.items()}
