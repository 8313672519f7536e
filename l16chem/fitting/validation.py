"""Compare the methods with measured values, directly or by cross-validation."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from ..base.tables import SMARTS
from ..chem.patterns import Rule, load_rules
from ..chem.structure import Structure
from ..errors import L16Error
from ..measurements.measured import Solute, collect
from ..models.extended import shipped_model
from ..models.retention_index import is_tabulated
from ..predict.describe import describe_each, predict_each
from ..predict.methods import Options
from ..results.descriptors import Descriptors
from ..results.prediction import Z95, Prediction
from .folds import assign_folds
from .own_model import fit_extended

FITTED_METHODS = ("auto", "extended")


@dataclass(frozen=True)
class Case:
    """One measured value, and what a method makes of it: NaN if it does not answer."""

    solute: Solute
    method: str
    descriptor: str
    predicted: float = math.nan
    sd: float = math.nan
    in_domain: bool = False

    @property
    def error(self) -> float:
        return self.predicted - self.solute.values[self.descriptor]


def score(
    errors: Sequence[float], sds: Sequence[float], *, rows: int | None = None
) -> dict[str, float]:
    """Coverage and error. A NaN error is a row that was not answered; `rows` may count more."""
    answered = np.isfinite(errors)
    error, width = np.abs(errors)[answered], 2 * Z95 * np.array(sds)[answered]
    rows = rows or len(errors)

    def mean(values: np.ndarray) -> float:
        return float(values.mean()) if len(values) else math.nan

    return {
        "rows": rows,
        "answered": len(error),
        "coverage": len(error) / max(rows, 1),
        "rmse": math.sqrt(mean(error**2)),
        "mae": mean(error),
        "interval_coverage": mean(error <= width / 2 + 1e-9),
        "interval_width": mean(width),
    }


def score_cases(cases: Sequence[Case], refused: int = 0) -> dict[str, float]:
    return score(
        [case.error for case in cases], [case.sd for case in cases], rows=len(cases) + refused
    )


def predict_cases(solutes: Sequence[Solute], method: str, options: Options) -> list[Case]:
    with_l = [solute for solute in solutes if "L" in solute.values]
    results = predict_each([s.structure for s in with_l], replace(options, method=method))
    cases = [
        Case(s, method, "L", r.log_l16, r.sd, r.in_domain)
        if isinstance(r, Prediction)
        else Case(s, method, "L")
        for s, r in zip(with_l, results)
    ]
    if method == "extended":
        described = describe_each([s.structure for s in solutes], replace(options, method=method))
        for name in (options.model or shipped_model()).descriptors:
            for solute, (_, found) in zip(solutes, described):
                if name != "L" and name in solute.values:
                    answer: Any = ()
                    if isinstance(found, Descriptors):
                        answer = getattr(found, name), found.sd[name], found.in_domain
                    cases.append(Case(solute, method, name, *answer))
    return cases


def cross_validate(solutes: Sequence[Solute], folds: int, split: str) -> list[Case]:
    """`extended` and `auto`, refitted from nothing for each fold, error bars and all."""
    fold = assign_folds([solute.structure for solute in solutes], folds, split)
    cases = []
    for held_out in sorted(set(fold)):
        try:
            model = fit_extended(collect(s for s, f in zip(solutes, fold) if f != held_out))
        except L16Error as error:
            raise L16Error(f"without fold {held_out + 1}, {error}") from None
        test = [solute for solute, f in zip(solutes, fold) if f == held_out]
        cases += predict_cases(test, "extended", Options(model=model))
    return cases + auto_cases(cases)


def auto_cases(extended: Sequence[Case]) -> list[Case]:
    """What `auto` would have answered, given the cases of `extended`."""
    cases = [case for case in extended if case.descriptor == "L"]
    for place, case in enumerate(cases):
        if is_tabulated(case.solute.structure):
            (cases[place],) = predict_cases([case.solute], "retention-index", Options())
    return [replace(case, method="auto") for case in cases]


def family_of(structure: Structure) -> str:
    return next(r.id for r in _families() if r.pattern and r.pattern.occurs_in(structure.mol))


def grouped(cases: Iterable[Case], key: Callable[[Case], str]) -> dict[str, list[Case]]:
    groups: dict[str, list[Case]] = {}
    for case in cases:
        groups.setdefault(key(case), []).append(case)
    return groups


@cache
def _families() -> tuple[Rule, ...]:
    return load_rules(SMARTS / "families.tsv")
