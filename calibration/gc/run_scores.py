"""Score the measured programmed runs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from l16chem.base.arrays import Floats, Ints
from l16chem.base.constants import ZERO_CELSIUS
from l16chem.gc.method_text import read_method
from l16chem.gc.peak_errors import probability_below
from l16chem.gc.run import simulate
from l16chem.phases.gc_method import GcMethod
from l16chem.results.prediction import Z95

from ..literature import Literature, Row
from .measured_retention import PHASE_OF, Retention
from .phase_fit import PhaseFit

# The columns of these two gave no parameters through the very runs that are scored.
NOT_CIRCULAR = ("mix_5sil", "alk_fs5")


def three_anchors(size: int) -> Ints:
    return np.array([size // 6, size // 2, size - 1 - size // 6])


def every_other(size: int) -> Ints:
    return np.arange(0, size, 2)


def predict_runs(
    literature: Literature,
    retention: Retention,
    fits: Sequence[PhaseFit],
    anchors: Callable[[int], Ints] | None = None,
) -> tuple[pd.DataFrame, Floats]:
    """A row for each peak that is no anchor, and the probability that was given to the true order
    of each pair that was left out together. `fits` are by fold; `anchors` picks by place.

    Anchors of other folds were trained on, as a user's well-known ones may have been.
    """
    knots, peaks = literature.rows("gc_run_knots"), literature.rows("gc_run_peaks")
    places, folds = retention.places, retention.folds % len(fits)
    tables, pairs = [], []
    for run in literature.rows("gc_runs"):
        method = method_of(run, [knot for knot in knots if knot["run"] == run["run"]])
        table = pd.DataFrame([peak for peak in peaks if peak["run"] == run["run"]])
        table["measured"] = table["retention_min"].astype(float)
        table = table.sort_values("measured", ignore_index=True).assign(series=run["series"])
        rows, phase = table["smiles"].map(places).to_numpy(), PHASE_OF[run["phase"]]
        known = anchors(len(table)) if anchors else np.zeros(0, dtype=int)
        time, sd, sigma, set_aside = np.zeros((4, len(table)))
        for fold in np.unique(folds[rows]):
            own = np.flatnonzero(folds[rows] == fold)
            analytes = fits[fold].analytes[phase][np.append(rows[own], rows[known])]
            minutes = table["measured"].to_numpy()[known]
            result = simulate(fits[fold].phases[phase], method, analytes, minutes)
            scored = np.arange(len(own))
            time[own], sigma[own] = result.peaks.time[scored], 60 * result.peaks.sigma[scored]
            sd[own] = result.errors.sd((1, scored))
            first, second = np.triu_indices(len(own), 1)
            gap_sd = result.errors.sd((1, first), (-1, second))
            pairs.append(probability_below(time[own][second], time[own][first], gap_sd))
            set_aside[own] = np.mean(~result.anchoring.kept) if anchors else 0
        table = table.assign(time=time, sd=sd, sigma=sigma, set_aside=set_aside)
        tables.append(table.drop(index=known.tolist()))
    return pd.concat(tables, ignore_index=True), np.concatenate(pairs)


def method_of(run: Row, knots: Sequence[Row]) -> GcMethod:
    """As a user would state it. A run into vacuum has its constant flow recorded as pressures."""
    length, diameter, film = (float(run[x]) for x in ("length_m", "diameter_mm", "film_um"))

    def driven(flow: float | None, pressure: float | None, outlet: float) -> GcMethod:
        return read_method(run["oven"], length, diameter, film, run["gas"], flow, pressure, outlet)[
            0
        ]

    inlet = np.array([float(knot["inlet_pressure_kpa"]) for knot in knots])
    if run["outlet"] != "vacuum":
        return driven(None, inlet[0], float(run["outlet_pressure_kpa"]))
    kelvin = np.array([float(knot["temperature_c"]) + ZERO_CELSIUS for knot in knots])
    flows = (1e3 * inlet / driven(1, None, 0).inlet(kelvin)) ** 2
    return driven(float(flows.mean()), None, 0)


def score_runs(peaks: pd.DataFrame) -> dict[str, float]:
    error = (peaks["time"] - peaks["measured"]).abs()
    percent = 100 * error / peaks["measured"]
    right, pairs = np.sum([_in_order(run) for _, run in peaks.groupby("run")], axis=0)
    return {
        "runs": peaks["run"].nunique(),
        "peaks": len(peaks),
        "median_percent": percent.median(),
        "p90_percent": percent.quantile(0.9),
        "pairs_in_order": right / pairs,
        "interval_holds": (error <= Z95 * peaks["sd"]).mean(),
        "median_sd_percent": (100 * peaks["sd"] / peaks["measured"]).median(),
    }


def score_order(true: Floats) -> list[tuple[str, int, float, float]]:
    """Pairs by the stated probability: their number, its mean, and the share in order."""
    stated = np.maximum(true, 1 - true)
    right = (true > 0.5) + 0.5 * (true == 0.5)
    spans = {(a, b): (a < stated) & (stated <= b) for a, b in pairwise((0, 0.7, 0.9, 0.99, 1))}
    return [
        (f"up to {high}", int(rows.sum()), stated[rows].mean(), right[rows].mean())
        for (_, high), rows in spans.items()
    ]


def _in_order(run: pd.DataFrame) -> Floats:
    """The pairs in the right order, and all that were separated. A tie counts as half."""
    measured, time = (np.subtract.outer(*[run[x].to_numpy()] * 2) for x in ("measured", "time"))
    return np.array([(np.sign(time[measured > 0]) + 1).sum() / 2, (measured > 0).sum()])
