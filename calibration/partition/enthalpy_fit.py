"""The enthalpies of solvation, and their check on measurements at other temperatures."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from l16chem.base.arrays import Floats
from l16chem.base.constants import R
from l16chem.fitting.folds import fold_of
from l16chem.phases.equation import FROM_AIR, Equation
from l16chem.phases.liquids import as_energy
from l16chem.phases.process import Process

from ..literature import FOLDS, Row
from .measured_k import Measurements, Tables, key_of
from .process_fit import condition, fit_prior, leave_out, reduce
from .residuals import Residuals, pooled
from .solvents import constants_of, spread_over

# ΔH in kJ/mol, from the gas, in the form of Mintz et al. and as the RMG database has them.
WATER = np.array([-13.31, 9.91, 2.836, -32.01, -41.816, 0, -6.354])
OCTANOL = np.array([-6.49, -1.04, 5.89, -53.99, -8.99, 0, -9.18])
_SOUND = 30  # solutes behind a fit, for its constants to be trusted
_NOISE = 2.5  # kJ/mol, of one enthalpy about its equation
_SIZE = 10  # of the constants of ΔH, relative to those of log K


@dataclass(frozen=True)
class Enthalpies:
    process: Process
    liquids: list[str]
    left_out: Residuals  # of each solvent's equation, as the others predict it


def fit_enthalpies(
    rows: list[Row], log_k: Mapping[str, Floats], unmeasured: Mapping[str, Floats], usual: Floats
) -> Enthalpies:
    """ΔH's constants from those of log K, of which `unmeasured` are as the structure gives them."""
    sound = {
        key: row
        for row in rows
        if row["set"] == "chung2022"
        and float(row["n"]) >= _SOUND
        and (key := key_of(row["solvent_smiles"])) in log_k
    }
    liquids, features = list(sound), np.array([log_k[key] for key in sound])
    evidence = np.array(
        [
            reduce([spread_over(usual, constants_of(row), float(row["n"]) / 3, _NOISE)])
            for row in sound.values()
        ]
    )
    parts, x, folds = [], usual[:, FROM_AIR], np.array([fold_of(key, FOLDS) for key in liquids])
    for place, (key, fold) in enumerate(zip(liquids, folds)):
        shown = folds != fold
        process = condition(fit_prior(features[shown], evidence[shown], _SIZE), features, evidence)
        constants, covariance = leave_out(process, evidence, place, unmeasured.get(key, log_k[key]))
        errors = x @ constants - usual @ constants_of(sound[key])
        variance = ((x @ covariance) * x).sum(axis=1, keepdims=True)
        parts.append(Residuals(errors, variance, np.full(len(x), fold)))
    process = condition(fit_prior(features, evidence, _SIZE), features, evidence)
    return Enthalpies(process, liquids, pooled(parts))


def published_energy(enthalpy: Floats, measured: Measurements) -> tuple[Equation, Residuals]:
    """ΔU, with a scatter that is calibrated on these measurements of it."""
    constants, x = as_energy(Equation(enthalpy)).constants, measured.best
    residuals = Residuals(x @ constants - measured.value, x[:, [0, 6]] ** 2, measured.fold)
    constant, by_size = residuals.weights()
    return Equation(constants, scatter=np.diag([constant, 0, 0, 0, 0, 0, by_size])), residuals


def hydration_energies(tables: Tables) -> Measurements:
    offset = as_energy(Equation(np.zeros(7))).constants[0]
    rows = tables.literature.rows("hydration_enthalpy")
    return tables.measurements([(row, float(row["dh_kj_mol"]) + offset) for row in rows])


def octanol_rows(tables: Tables) -> list[Row]:
    rows = tables.literature.rows("koa_by_temperature")
    return [row for row in rows if not row["flag"] and row["wet_dry"] == "dry"]


def octanol_energies(tables: Tables) -> Measurements:
    """From the slope of each series of one solute and one source, over at least 15 K."""
    series = defaultdict(list)
    for row in octanol_rows(tables):
        series[row["smiles"], row["source"], row["method"]].append(row)
    points = []
    for rows in series.values():
        kelvin, log_k = np.array([(row["temperature_k"], row["log_koa"]) for row in rows], float).T
        if np.ptp(kelvin) >= 15:
            slope = np.polyfit(1 / kelvin, log_k, 1)[0]
            points.append((rows[0], -slope * R * math.log(10) / 1000))
    return tables.measurements(points)
