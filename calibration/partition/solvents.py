"""The constants of log K for all solvents at once, from measurements and others' constants."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from l16chem.base.arrays import Floats
from l16chem.fitting.folds import fold_of
from l16chem.phases.equation import CONSTANTS, FROM_AIR
from l16chem.phases.liquids import PROBES, liquid_features
from l16chem.phases.process import Process
from l16chem.results.solutes import stack

from ..literature import FOLDS, Row
from .measured_k import Measurements, Tables, key_of
from .process_fit import WeightedPoints, condition, first_prior, fit_prior, leave_out, reduce

HEXADECANE = "C" * 16
ENOUGH = 10  # measurements, for a solvent to count as measured
NOISE = 0.15  # of one log K about its equation
_SOUND = 30  # solutes behind another's fit, for its constants to be trusted
_WORTH = 15  # measurements that such a fit counts for
_PROBE_NOISE = 0.22

Estimate = tuple[Floats, Floats]  # six constants, and their covariance


@dataclass(frozen=True)
class Solvents:
    """What is known of the solvents, each by its SMILES."""

    measured: Mapping[str, Measurements]
    published: Mapping[str, list[WeightedPoints]]
    # Fits on a few solutes have wild constants, but most hold at the probes, which they were
    # usually made on. These are their values there.
    probed: Mapping[str, list[Floats]]
    features: Mapping[str, Floats]
    unseen_features: Mapping[str, Floats]  # from a model that never saw the solvent

    @cached_property
    def keys(self) -> list[str]:
        return sorted(self.features)

    @cached_property
    def matrix(self) -> Floats:
        return np.array([self.features[key] for key in self.keys])

    def without_solutes(self, fold: int) -> Solvents:
        """Others' fits of a measured solvent may rest on those solutes, so they go too."""
        measured = {key: table[table.fold != fold] for key, table in self.measured.items()}
        published = {key: fits for key, fits in self.published.items() if key not in measured}
        return replace(self, measured=measured, published=published)

    def evidence(self, hidden: Collection[str] = ()) -> Floats:
        """Each solvent's, reduced. The `hidden` ones take no part in judging the probes' values."""
        parts = {key: list(self.published.get(key, ())) for key in self.keys}
        for key, table in self.measured.items():
            parts[key].append(
                WeightedPoints(table.literature, table.value, robust(table)[0] / NOISE**2)
            )
        sound = np.array([reduce([] if key in hidden else parts[key]) for key in self.keys])
        judge = condition(first_prior(self.matrix, sound), self.matrix, sound)
        for key, fits in self.probed.items():
            expected = PROBES[:, FROM_AIR] @ judge.predict(self.features[key])[0]
            for values in fits:
                if (misses := np.abs(values - expected)).max() < 1.5:
                    trust = (0.4 / np.maximum(misses, 0.4)) ** 2
                    parts[key].append(WeightedPoints(PROBES, values, trust / _PROBE_NOISE**2))
        return np.array([reduce(parts[key]) for key in self.keys])

    def fit(self, hidden: Collection[str] = ()) -> tuple[Process, Floats]:
        """The process on all the evidence, and that. The `hidden` ones choose nothing."""
        evidence = self.evidence(hidden)
        shown = [key not in hidden for key in self.keys]
        prior = fit_prior(self.matrix[shown], evidence[shown])
        return condition(prior, self.matrix, evidence), evidence

    def estimates(self, process: Process) -> dict[str, Estimate]:
        return {k: process.predict(self.features[k], self.keys.index(k)) for k in self.measured}

    def left_out(self) -> dict[str, Estimate]:
        """Each measured solvent's constants from its structure and the other solvents alone."""
        found = {}
        for fold in range(FOLDS):
            hidden = [key for key in self.keys if fold_of(key, FOLDS) == fold]
            process, evidence = self.fit(hidden)
            for key in set(hidden) & set(self.measured):
                place = self.keys.index(key)
                found[key] = leave_out(process, evidence, place, self.unseen_features[key])
        return found


def robust(table: Measurements) -> tuple[Floats, float]:
    """Huber's weights about a solvent's own fit, and its SD, drawn toward the usual one."""
    x, weights = table.literature[:, FROM_AIR], np.ones(len(table))
    if len(table) < 15:
        return weights, NOISE
    for _ in range(5):
        root = np.sqrt(weights)
        constants = np.linalg.lstsq(x * root[:, None], table.value * root, rcond=None)[0]
        misses = np.abs(table.value - x @ constants)
        weights = 0.25 / np.maximum(misses, 0.25)
    return weights, float(np.sqrt((misses @ misses + 6 * NOISE**2) / len(table)))


def constants_of(row: Row) -> Floats:
    return np.array([float(row.get(name) or 0) for name in CONSTANTS])


def spread_over(x: Floats, constants: Floats, worth: float, noise: float) -> WeightedPoints:
    """An equation as the evidence of `worth` measurements on solutes like these."""
    return WeightedPoints(x, x @ constants, np.full(len(x), worth / len(x) / noise**2))


def usual_solutes(measured: Mapping[str, Measurements]) -> Floats:
    x = np.vstack([table.literature for table in measured.values()])[::10]
    return x[x[:, 6] < 8]


def read_solvents(tables: Tables, water: Floats) -> Solvents:
    """`water` has the constants from air into it."""
    measured = tables.solvents("air")
    usual = usual_solutes(measured)
    small = usual[(usual[:, 6] < 4.5) & (usual[:, 3] < 0.45)]
    published, probed = defaultdict(list), defaultdict(list)
    for row in tables.literature.rows("solvent_constants"):
        key, constants = key_of(row["solvent_smiles"]), constants_of(row)
        # Chung's fit of a solvent that is measured here may be of the wet one. Bradley's are dry.
        if key in ("", "O") or (row["set"] == "chung2022" and row["in_partitions"] == "True"):
            continue
        if row["set"] == "bradley2015":  # which are from water
            published[key].append(spread_over(usual, constants + water, _WORTH, NOISE))
        elif row["set"] == "chung2022" and float(row["n"]) >= _SOUND:
            published[key].append(spread_over(small, constants, _WORTH, NOISE))
        elif row["set"] == "chung2022" and len(measured.get(key, ())) < ENOUGH:
            probed[key].append(PROBES @ constants)
    published[HEXADECANE] = [spread_over(usual, np.eye(7)[6], 100, NOISE)]
    keys = [*measured, *published, *probed]
    features, unseen = {}, {}
    for key, sample in zip(keys, tables.samples(keys)):
        if sample:
            both = stack([sample.shipped, sample.descriptors]).values
            features[key], unseen[key] = (liquid_features(sample.structure.mol, d) for d in both)
    return Solvents(
        {key: table for key, table in measured.items() if key in features},
        published,
        {key: fits for key, fits in probed.items() if key in features},
        features,
        unseen,
    )
