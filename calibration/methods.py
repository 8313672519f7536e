"""Intercepts and error bars for the published predictors of log L16."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations
from statistics import fmean

from l16chem.chem.series import all_series, memberships
from l16chem.errors import L16Error
from l16chem.fitting.folds import fold_of
from l16chem.fitting.validation import auto_cases, predict_cases, score, score_cases
from l16chem.measurements.measured import Solute
from l16chem.models import lines, retention_index
from l16chem.models.extended import predict_extended
from l16chem.models.havelec import load_rule_set
from l16chem.models.havelec.counters import Facts
from l16chem.models.havelec.predict import error_terms, match_terms
from l16chem.models.homologues import choose_series, disagreement_terms
from l16chem.predict.describe import predict_each
from l16chem.predict.methods import METHODS, Options
from l16chem.results.prediction import Prediction

from .literature import FOLDS, Literature
from .output import write_table
from .scoring import Residual, Results

Members = dict[str, list[tuple[int, Solute]]]  # by series, with each one's carbon count


def series_members(literature: Literature) -> Members:
    members: Members = {}
    for solute in literature.solutes:
        for found in memberships(solute.structure):
            if all_series()[found.series].row["ch2_slope"]:
                members.setdefault(found.series, []).append((found.carbons, solute))
    return members


def fit_intercepts(
    members: Members, without_fold: int | None = None
) -> dict[str, tuple[float, int]]:
    """With Havelec's slope fixed, on the members with a chain if there are any, since the very
    first of a series is off its line."""
    fitted = {}
    for name, series in all_series().items():
        known = [(n, s) for n, s in members.get(name, ()) if _fold(s) != without_fold]
        known = [(n, s) for n, s in known if n > series.core_carbons] or known
        if known and not series.row["eq16_slope"]:
            slope = series.row.number("ch2_slope")
            fitted[name] = round(fmean(s.values["L"] - slope * n for n, s in known), 3), len(known)
    return fitted


def calibrate_methods(literature: Literature, members: Members, results: Results) -> None:
    intercepts = [fit_intercepts(members, fold) for fold in range(FOLDS)]
    for method in (
        "havelec",
        "solubility-parameter",
        "carbon-number",
        "methylene",
        "retention-index",
    ):
        residuals, rivals = [], []
        for solute, prediction in _answers(literature, method):
            structure, fold, value = solute.structure, _fold(solute), prediction.log_l16
            reference = predict_extended(structure, literature.models[literature.fold(structure)])
            if method == "methylene":
                series, carbons = choose_series(structure, method, "ch2_slope")
                if not series.row["eq16_slope"]:  # its intercept must not have seen this fold
                    slope = series.row.number("ch2_slope")
                    held_out = intercepts[fold].get(series.id)
                    value = slope * carbons + (
                        held_out[0] if held_out else lines.additive_intercept(series)[0]
                    )
            if method == "havelec":
                facts = Facts(structure.mol)
                terms = error_terms(
                    structure, match_terms(structure, load_rule_set(), facts), facts
                )
            elif method == "retention-index":
                terms = retention_index.index_terms(prediction.details["retention_index"])
            else:
                terms = disagreement_terms(value, reference.log_l16, reference.sd)
            residuals.append(
                Residual(value - solute.values["L"], terms, fold, prediction.in_domain)
            )
            rivals.append((reference.log_l16 - solute.values["L"], reference.sd))
        results.calibrate(method, residuals)
        results.scores[f"extended on the rows of {method}"] = score(*zip(*rivals))

    anchored = [
        Residual(
            first.values["L"] + series.row.number("ch2_slope") * (n - start) - second.values["L"],
            lines.anchor_terms(n, start, series),
            _fold(second),
        )
        for series in map(all_series().__getitem__, members)
        for (start, first), (n, second) in permutations(members[series.id], 2)
        # Every pair of the long alkane series would outweigh all other series together.
        if max(n, start) <= 20
    ]
    results.calibrate("anchored", anchored)


def _answers(literature: Literature, method: str) -> Iterator[tuple[Solute, Prediction]]:
    structures = [solute.structure for solute in literature.solutes]
    for solute, result in zip(literature.solutes, predict_each(structures, Options(method))):
        if not isinstance(result, L16Error):
            yield solute, result


def _fold(solute: Solute) -> int:
    return fold_of(solute.structure.key, FOLDS)


def calibrate(literature: Literature, results: Results) -> None:
    members = series_members(literature)
    intercepts = [(name, *fit) for name, fit in fit_intercepts(members).items()]
    comment = (
        "Intercepts for Havelec's CH2 slopes, fitted on the compilation of Brown (2021, 2022)."
    )
    write_table("series_intercepts", comment, ("series", "intercept", "compounds"), intercepts)
    calibrate_methods(literature, members, results)
    cases = [
        case
        for fold, model in enumerate(literature.models)
        for held_out in [[s for s in literature.solutes if literature.fold(s.structure) == fold]]
        for case in predict_cases(held_out, "extended", Options(model=model))
        if case.descriptor == "L"
    ]
    results.scores |= {"extended": score_cases(cases), "auto": score_cases(auto_cases(cases))}
    header = ("answered", "rmse", "mae")
    accuracy = [(name, *(round(results.scores[name][k], 3) for k in header)) for name in METHODS]
    write_table("accuracy", "Errors in log L16, out of fold.", ("method", *header), accuracy)
