"""The error bars of solvents for a solute that has a structure, and so the whole state."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from l16chem.phases.equation import Equation, with_intercept
from l16chem.phases.named import Phase, find_phase
from l16chem.phases.pair import partition_columns
from l16chem.phases.steps import Step
from l16chem.phases.transfer import Transfer, make_pair
from l16chem.results.solutes import stack

from ..literature import key_of
from ..scoring import Results
from .measured_k import Measurements
from .residuals import Residuals, pooled, score

# From which phase into which, each as "air", "water" or a solvent's SMILES, with the solvents'
# equations as they are without these solutes.
Case = tuple[str, str, Mapping[str, Equation], Measurements]

_EXACT = {"air": "air", "water": "water", key_of("C" * 16): "hexadecane", "CCCCCCCCO": "1-octanol"}


def calibrate_with_state(results: Results, route: str, cases: Iterable[Case], title: str) -> None:
    residuals = _residuals(cases)
    equation, state = residuals.weights().tolist()
    results.weights[route] |= {"equation": equation, "state": state}
    results.scores[f"{title}, from structures"] = residuals.score()


def score_with_state(results: Results, route: str, cases: Iterable[Case], title: str) -> None:
    weights = [results.weights[route][term] for term in ("equation", "state")]
    residuals = _residuals(cases)
    results.scores[f"{title}, from structures"] = score(
        residuals.error, np.sqrt(residuals.terms @ weights)
    )


def by_fold(
    start: str, folds: Sequence[Mapping[str, Equation]], tables: Mapping[str, Measurements]
) -> Iterator[Case]:
    for fold, equations in enumerate(folds):
        for key, table in tables.items():
            yield start, key, equations, table[table.fold == fold]


def _residuals(cases: Iterable[Case]) -> Residuals:
    parts = []
    for start, end, equations, table in cases:
        table = table[table.is_predicted]
        transfer = Transfer(_phase(start, equations), _phase(end, equations))
        own = transfer.log_k(with_state=False)
        if len(table):
            solutes = stack(list(table.solutes))
            (column,) = partition_columns(solutes, [make_pair(transfer.start, transfer.end, None)])
            x = with_intercept(solutes.values)
            terms = np.column_stack([own.variance(x), solutes.variance(column.slopes)])
            parts.append(Residuals(column.value - table.value, terms, table.fold))
    return pooled(parts)


def _phase(key: str, equations: Mapping[str, Equation]) -> Phase:
    if key in _EXACT:
        return find_phase(_EXACT[key])
    step = Step(equations[key], Equation(0 * equations[key].constants), "measured")
    return Phase(key, key, "solvent", origin=step)
