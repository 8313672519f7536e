"""The GC phases, their error bars, and their accuracy on solutes and runs that were left out."""

from __future__ import annotations

from collections.abc import Sequence

import click
import numpy as np
from l16chem.gc.phases import ERROR_TERMS, Phase

from l16chem.cli.common import echo_table
from l16chem.fitting.validation import score
from l16chem.fitting.variance import fold_of
from l16chem.gc.retention import predict_retention

from ..error_bars import Results
from ..literature import Literature
from .data import FOLDS, load_curves
from .fit import HeldOut, fit_phases, hold_out, with_error_bars
from .runs import NOT_CIRCULAR, every_other, predict_runs, score_order, score_runs, three_anchors
from .tables import write_phases


def calibrate(literature: Literature, results: Results) -> None:
    curves = load_curves(literature)
    fits = [fit_phases(curves[curves.fold != fold]) for fold in range(FOLDS)]
    held_out = hold_out(curves, fits)
    folds = held_out.curves.fold
    phases = with_error_bars(fit_phases(curves), held_out, folds >= 0)
    write_phases(phases, [sample.structure.mol for sample in curves.samples])
    for quantity, terms in ERROR_TERMS.items():
        results.weights[quantity] = {x: float(f"{phases[0].weights[x]:.3g}") for x in terms}

    by_fold = [with_error_bars(fit, held_out, folds != fold) for fold, fit in enumerate(fits)]
    _score_log_k(held_out, by_fold, results)
    _score_indices(literature, by_fold, results)
    _print_runs(literature, by_fold, phases)


def _score_log_k(held_out: HeldOut, phases: Sequence[Sequence[Phase]], results: Results) -> None:
    curves, sds = held_out.curves, np.zeros(held_out.error.shape)
    for row, (fold, place) in enumerate(zip(curves.fold, curves.phase)):
        phase = phases[fold][place]
        own = held_out.terms[row] @ [phase.weights[x] for x in ERROR_TERMS["retention"]]
        sds[row] = np.sqrt(own + (phase.column_errors(curves.kelvin[row]) ** 2).sum(axis=1))
    for place, phase in enumerate(phases[0]):
        rows = curves.phase == place
        scores = score(held_out.error[rows].ravel().tolist(), sds[rows].ravel().tolist())
        results.scores[f"log k on {phase.id}"] = scores | {"answered": int(rows.sum())}


def _score_indices(
    literature: Literature, phases: Sequence[Sequence[Phase]], results: Results
) -> None:
    errors, sds = [], []
    for sample in literature.samples(literature.rows("kovats_indices")):
        phase = next(p for p in phases[fold_of(sample.structure.key, FOLDS)] if p.id == "5-phenyl")
        peak = predict_retention([sample.descriptors], phase, float(sample.row["T_degC"])).iloc[0]  # type: ignore[arg-type]
        errors.append(peak["kovats"] - float(sample.row["RI_kovats_isothermal"]))
        sds.append(peak["kovats_sd"])
    results.scores["Kovats index on 5-phenyl"] = score(errors, sds)


def _print_runs(
    literature: Literature, phases: Sequence[Sequence[Phase]], shipped: Sequence[Phase]
) -> None:
    peaks, pairs = predict_runs(literature, phases)
    groups = {"all": peaks, "not circular": peaks[peaks["series"].isin(NOT_CIRCULAR)]}
    groups |= {str(series): each for series, each in peaks.groupby("series")}
    groups["descriptors unseen too"] = predict_runs(literature, phases, unseen=True)[0]
    for anchors in (three_anchors, every_other):
        groups[anchors.__name__] = anchored = predict_runs(literature, phases, anchors)[0]
        click.echo(f"{anchors.__name__}: {anchored['set_aside'].mean():.1%} of them are set aside")
    fitted = groups["nothing left out"] = predict_runs(literature, [shipped])[0]
    groups["the same, mix_5sil"] = fitted[fitted["series"] == "mix_5sil"]
    scores = {name: score_runs(each) for name, each in groups.items()}
    echo_table(("series", *scores["all"]), [(name, *s.values()) for name, s in scores.items()])
    echo_table(("p_before_next", "pairs", "stated", "right"), score_order(pairs))
    timed = peaks[peaks["sigma_s"] != ""]
    ratio = (timed["sigma"] / timed["sigma_s"].astype(float)).median()
    click.echo(f"Calculated widths are {ratio:.2f} of {len(timed)} measured ones.\n")
