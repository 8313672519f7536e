"""What the series methods share: choosing the series, the error bar, and the result."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import partial

from ..chem.series import Series, all_series, memberships
from ..chem.structure import Structure
from ..errors import L16Error, NotApplicableError
from ..results.prediction import Contribution, Prediction
from .error_bars import calibrated_variance
from .extended import predict_extended, shipped_model

Term = tuple[str, str, float, float, Sequence[Sequence[int]]]  # as in a Contribution


def choose_series(structure: Structure, method: str, column: str) -> tuple[Series, int]:
    """The series that answers for a method that needs `column`, and the carbon count."""
    found = memberships(structure)
    usable = [all_series()[m.series] for m in found if all_series()[m.series].row[column]]
    if not usable:
        names = " or ".join(m.series for m in found)
        raise NotApplicableError(
            f"{method} has no constants for {names}"
            if found
            else f"{method} needs a member of a homologous series"
        )
    carbons = found[0].carbons
    return min(usable, key=lambda series: carbons not in paper_range(series, method)), carbons


def paper_range(series: Series, method: str) -> range:
    slope_only = method == "methylene" and not series.row["eq16_slope"]
    return series.carbon_range("ch2_range" if slope_only else "range")


def range_doubts(carbons: int, name: str, span: range) -> list[str]:
    if carbons in span:
        return []
    return [f"C{carbons} is outside the paper's range for {name}, C{span[0]} to C{span[-1]}"]


def disagreement_terms(value: float, reference: float, reference_sd: float) -> dict[str, float]:
    """A line errs by a bias that drifts along its series. The extended model, which follows the
    data of all series at once, shows how far."""
    return {"disagreement²": (value - reference) ** 2, "reference sd²": reference_sd**2}


def sum_of_terms(
    structure: Structure,
    method: str,
    terms: Sequence[Term],
    doubts: Sequence[str],
    details: Mapping[str, float],
    notes: Sequence[str] = (),
    variance: float | None = None,
) -> Prediction:
    value = round(math.fsum(count * value for _, _, count, value, _ in terms), 9)
    if not math.isfinite(value):
        raise L16Error(f"{method} has no finite value for these numbers")
    if variance is None:
        reference = predict_extended(structure, shipped_model())
        variance = calibrated_variance(
            method, disagreement_terms(value, reference.log_l16, reference.sd)
        )
    return Prediction(
        value,
        math.sqrt(variance),
        method,
        structure,
        partial(_contributions, structure, terms),
        in_domain=not doubts,
        warnings=(*structure.warnings, *doubts, *notes),
        details=details,
    )


def whole(structure: Structure) -> list[Sequence[int]]:
    """The one occurrence of a term that belongs to the molecule as a whole."""
    return [range(structure.mol.GetNumAtoms())]


def _contributions(structure: Structure, terms: Sequence[Term]) -> list[Contribution]:
    return [
        Contribution(id, label, count, value, tuple(map(structure.caller_atoms, atoms)))
        for id, label, count, value, atoms in terms
        if count
    ]
