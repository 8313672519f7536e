"""The constants of the GC phases, from each solute's measured retention over temperature."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from l16chem.base.constants import ZERO_CELSIUS, R
from l16chem.gc.phases import LOG_K_RANGE, Phase, temperature_basis
from l16chem.gc.retention import kovats_index
from l16chem.partition.system import CONSTANTS, apply_system
from l16chem.results.descriptors import NAMES, values_of

from .error_bars import Residual, Results, residual
from .literature import FOLDS, Literature, Sample
from .output import write_json

# Each phase, the columns whose data it pools, and further names for it.
_PHASES = {
    "methyl": (("ZB1ms",), ("dimethyl", "PDMS", "DB-1", "HP-1", "OV-1", "SE-30", "ZB-1")),
    "5-phenyl": (
        ("DB5ms", "Rxi5SilMS", "Rxi5ms", "SLB5ms", "FS5ms", "Rtx5"),
        ("DB-5", "HP-5", "HP-5ms"),
    ),
    "50-phenyl": (("Rxi17SilMS", "SPB50"), ("DB-17", "OV-17")),
    "wax": (("Stabilwax", "Supelcowax"), ("PEG", "Carbowax", "DB-Wax")),
}
# This source has no n-alkanes and lies off the others, which would bias every index.
_LEFT_OUT = "Ulrich"
# An n-alkane's descriptors are exact and it sets the index scale, so it counts several times.
_ALKANE_WEIGHT = 5
_GRID = range(40, 321, 10)  # °C
_FILM = 0.001  # thickness over the column's diameter


@dataclass(frozen=True)
class Point:
    sample: Sample
    celsius: float
    log_k: float


def measured_retention(literature: Literature) -> dict[str, list[Point]]:
    samples = literature.samples(literature.rows("gc_retention"))
    return {
        name: [
            Point(sample, celsius, log_k)
            for sample in samples
            if sample.row["phase"] in columns and not sample.row["source"].startswith(_LEFT_OUT)
            for celsius in _GRID
            if LOG_K_RANGE[0] <= (log_k := _log_k(sample, celsius)) <= LOG_K_RANGE[1]
        ]
        for name, (columns, _) in _PHASES.items()
    }


def fit_phase(name: str, points: Sequence[Point]) -> Phase:
    """Least squares in which each solute counts once, with Huber's weights against wrong ones."""
    solutes = [values_of(point.sample.shipped) for point in points]
    design = np.array(
        [
            np.array([1, *(values[c.upper()] for c in CONSTANTS[1:])])
            @ temperature_basis(point.celsius)
            for values, point in zip(solutes, points)
        ]
    )
    target = np.array([point.log_k for point in points])
    repeats = Counter(point.sample.structure.key for point in points)
    share = np.array([1 / repeats[point.sample.structure.key] for point in points])
    alkanes = {point.sample.structure.key for point in points if _is_n_alkane(point.sample)}
    prior = share * [_ALKANE_WEIGHT if p.sample.structure.key in alkanes else 1 for p in points]
    weights = prior
    for _ in range(10):
        normal = np.linalg.inv(design.T @ (design * weights[:, None]))
        coefficients = normal @ design.T @ (weights * target)
        misfit = np.abs(target - design @ coefficients)
        weights = prior * np.minimum(1, 2 * np.median(misfit) / misfit)
    # A solute's points span temperatures, so only its six descriptors and a constant cost freedom.
    variance = float(share @ misfit**2 / (len(repeats) - len(CONSTANTS)))
    temperatures = np.percentile([point.celsius for point in points], [0, 99], method="nearest")
    columns, aliases = _PHASES[name]
    return Phase(
        name,
        [*aliases, *columns],
        coefficients.tolist(),
        (normal * variance).tolist(),
        math.sqrt(variance),
        len(repeats),
        {x: (min(s[x] for s in solutes), max(s[x] for s in solutes)) for x in NAMES},
        temperatures.tolist(),
        len(alkanes),
    )


def _is_n_alkane(sample: Sample) -> bool:
    return set(sample.structure.key) == {"C"}


def calibrate_retention(
    literature: Literature, phases: dict[str, list[Point]], results: Results
) -> None:
    indices = literature.samples(literature.rows("kovats_indices"))
    retention: list[tuple[str, Residual]] = []
    kovats = []
    for fold in range(FOLDS):
        for name, points in phases.items():
            phase = fit_phase(name, [point for point in points if point.sample.fold != fold])
            for point in points:
                if point.sample.fold == fold:
                    log_k = partial(apply_system, phase.at(point.celsius), quantity="retention")
                    retention.append((name, residual(point.sample, point.log_k, log_k)))
            for sample in indices if name == "5-phenyl" else ():
                if sample.fold == fold:
                    index = partial(kovats_index, phase.at(float(sample.row["T_degC"])))
                    kovats.append(
                        residual(sample, float(sample.row["RI_kovats_isothermal"]), index)
                    )
    sds = results.calibrate("retention", [r for _, r in retention])
    for phase_name in phases:
        chosen = [(r, sd) for (name, r), sd in zip(retention, sds) if name == phase_name]
        results.record(f"log k on {phase_name}", *zip(*chosen))
    results.calibrate("kovats", kovats, floor=1)


def _log_k(sample: Sample, celsius: float) -> float:
    row = sample.row
    ratio = (float(row["Tchar_degC"]) + ZERO_CELSIUS) / (celsius + ZERO_CELSIUS)
    capacity = float(row["DeltaCp_J_mol_K"]) / R
    slope = (float(row["Tchar_degC"]) + ZERO_CELSIUS) / float(row["thetachar_degC"])
    ln_k = (capacity + slope) * (ratio - 1) - capacity * math.log(ratio)
    return ln_k / math.log(10) + math.log10(_FILM / float(row["phi0"]))


def calibrate(literature: Literature, results: Results) -> None:
    phases = measured_retention(literature)
    write_json("phases", [fit_phase(*item) for item in phases.items()])
    calibrate_retention(literature, phases, results)
