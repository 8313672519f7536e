"""The GC phases, their error bars, and their accuracy on compounds and runs that were left out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import click
import numpy as np
import pandas as pd

from l16chem.base.arrays import Bools
from l16chem.cli.common import echo_table
from l16chem.fitting.validation import score
from l16chem.predict.items import describe_many
from l16chem.predict.methods import Options
from l16chem.results.solutes import Solutes

from ..literature import FOLDS, INDEX_SOURCES, Literature
from ..scoring import Results
from .held_out import fit_weights, predict_curves, predict_indices, with_sd
from .index_scores import (
    accuracy,
    index_groups,
    isomer_groups,
    isomers_in_order,
    rank_isomers,
    with_classes,
)
from .measured_retention import PHASES, Retention, load_retention
from .phase_fit import PhaseFit, fit_phases
from .phase_tables import write_phases
from .run_scores import (
    NOT_CIRCULAR,
    every_other,
    predict_runs,
    score_order,
    score_runs,
    three_anchors,
)

_LATE = 2400  # an index


def calibrate(literature: Literature, results: Results) -> None:
    retention = load_retention(literature)
    fits, indices, curves = _cross_validate(literature, retention)
    shipped = fit_phases(retention, _solutes(retention, None), retention.curves, retention.indices)
    overall = fit_weights(indices, curves, shipped.plain)
    shipped = shipped.with_weights(overall)
    write_phases(shipped.phases, [structure.mol for structure in retention.compounds])

    weights = [
        fit_weights(indices[indices["fold"] != fold], curves[curves["fold"] != fold], fit.plain)
        for fold, fit in enumerate(fits)
    ]
    fits = [fit.with_weights(each) for fit, each in zip(fits, weights)]
    indices, curves = (with_classes(with_sd(x, weights), retention) for x in (indices, curves))
    _score_log_k(curves, results)
    _print_indices(indices, curves)
    _print_runs(literature, retention, fits, shipped)
    _print_sources(literature, retention, overall)


def _solutes(retention: Retention, model: Any) -> Solutes:
    solutes, errors = describe_many(
        retention.compounds, Options(model=model, stands_in=bool(model))
    )
    for error in errors.values():
        raise error
    return solutes


def _cross_validate(
    literature: Literature, retention: Retention
) -> tuple[list[PhaseFit], pd.DataFrame, pd.DataFrame]:
    """A fit without each fold, and its indices and curves for that fold."""
    fits, indices, curves = zip(
        *(
            _leave_out(retention, retention.folds == fold, literature.models[fold])
            for fold in range(FOLDS)
        )
    )
    by_fold = (
        pd.concat(x, keys=range(FOLDS), names=["fold"]).reset_index("fold")
        for x in (indices, curves)
    )
    return list(fits), next(by_fold), next(by_fold)


def _leave_out(
    retention: Retention, is_out: Bools, model: Any
) -> tuple[PhaseFit, pd.DataFrame, pd.DataFrame]:
    """The fit without these compounds, on a model without them, and what it predicts for them."""
    curves, indices = retention.curves, retention.indices
    curves_out = is_out[curves.compound]
    indices_out = (is_out & ~retention.is_alkane)[indices["compound"]]
    fit = fit_phases(
        retention, _solutes(retention, model), curves[~curves_out], indices[~indices_out]
    )
    return fit, predict_indices(fit, indices[indices_out]), predict_curves(fit, curves[curves_out])


def _print_sources(literature: Literature, retention: Retention, weights: dict[str, float]) -> None:
    """With all compounds of one source left out of the model and of the phases."""
    scores: dict[str, Mapping[str, float]] = {}
    for source, model in zip(INDEX_SOURCES, literature.without_index_sources()):
        is_from = retention.indices["source"].str.startswith(source)
        keys = set(retention.keys[retention.indices["compound"][is_from]])
        _, indices, _ = _leave_out(
            retention, np.array([key in keys for key in retention.keys]), model
        )
        indices = indices[indices["source"].str.startswith(source) & ~indices["is_doubtful"]]
        indices = with_classes(with_sd(indices.assign(fold=0), [weights]), retention)
        scores |= {str(name): accuracy(rows) for name, rows in indices.groupby("source")}
        usual = indices[indices["phase"] == list(PHASES).index("5-phenyl")]
        scores[f"{source}: 5-phenyl"] = accuracy(usual)
        scores[f"{source}: 5-phenyl, above {_LATE}"] = accuracy(usual[usual["value"] > _LATE])
    _print("source left out", scores)


def _score_log_k(curves: pd.DataFrame, results: Results) -> None:
    for place, phase in enumerate(PHASES):
        rows = curves[curves["phase"] == place]
        sd = np.sqrt((rows["sd"] / rows["per_log_k"]) ** 2 + rows["column_variance"])
        results.scores[f"log k on {phase}"] = score(rows["log_k_error"].tolist(), sd.tolist())


def _print_indices(indices: pd.DataFrame, curves: pd.DataFrame) -> None:
    groups = index_groups(indices)
    groups |= {f"isothermal, {kind}": rows for kind, rows in curves.groupby("kind")}
    _print("index", {name: accuracy(rows) for name, rows in groups.items() if len(rows)})
    isomers = isomer_groups(indices)
    click.echo("Of {} pairs of isomers, {:.1%} are in order.".format(*isomers_in_order(isomers)))
    for name, rows in (
        ("confirmed", indices[indices["is_confirmed"]]),
        ("doubtful too", indices.assign(is_doubtful=False)),
    ):
        click.echo("{}: of {} pairs, {:.1%}.".format(name, *isomers_in_order(isomer_groups(rows))))
    summary, bins = rank_isomers(isomers)
    _print("candidates", {"isomers": summary})
    echo_table(("probability", "candidates", "stated", "true"), bins)


def _print_runs(
    literature: Literature, retention: Retention, fits: Sequence[PhaseFit], shipped: PhaseFit
) -> None:
    peaks, pairs = predict_runs(literature, retention, fits)
    groups = {"all": peaks, "not circular": peaks[peaks["series"].isin(NOT_CIRCULAR)]}
    groups |= {str(series): each for series, each in peaks.groupby("series")}
    for anchors in (three_anchors, every_other):
        groups[anchors.__name__] = anchored = predict_runs(literature, retention, fits, anchors)[0]
        click.echo(f"{anchors.__name__}: {anchored['set_aside'].mean():.1%} of them are set aside")
    fitted = groups["nothing left out"] = predict_runs(literature, retention, [shipped])[0]
    groups["the same, mix_5sil"] = fitted[fitted["series"] == "mix_5sil"]
    _print("series", {name: score_runs(each) for name, each in groups.items()})
    echo_table(("p_before_next", "pairs", "stated", "right"), score_order(pairs))
    timed = peaks[peaks["sigma_s"] != ""]
    ratio = (timed["sigma"] / timed["sigma_s"].astype(float)).median()
    click.echo(f"Calculated widths are {ratio:.2f} of {len(timed)} measured ones.\n")


def _print(title: str, scores: Mapping[str, Mapping[str, float]]) -> None:
    header = (title, *next(iter(scores.values())))
    echo_table(header, [(name, *each.values()) for name, each in scores.items()])
    click.echo()
