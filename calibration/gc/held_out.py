"""Predictions for what a fit left out, and the error bars that they call for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from l16chem.base.arrays import Floats
from l16chem.fitting.variance import fit_variance
from l16chem.gc.peak_errors import fingerprints_of, similarity
from l16chem.phases.analytes import Analytes, alkane_design
from l16chem.phases.indices import equation_indices
from l16chem.phases.stationary import temperature_terms

from .measured_retention import Curves
from .phase_fit import PhaseFit

_TERM = "term: "  # in the heading of each term of the variance
_FLOOR = 1  # the precision of a measured index
_GRID = 20  # steps from 0 to 1, for the correlation


def predict_indices(fit: PhaseFit, indices: pd.DataFrame) -> pd.DataFrame:
    """The rows with their `error`, that without corrections, and the terms of their variance."""
    parts = []
    for place, rows in indices.groupby("phase"):
        phase, compound = fit.phases[int(str(place))], rows["compound"].to_numpy()
        analytes = fit.analytes[int(str(place))][compound]
        found = equation_indices(analytes.design, phase)
        plain = equation_indices(fit.plain.design[compound], phase).value
        terms = phase.error_terms(analytes, found.kelvin)
        errors = {"error": found.value - rows["value"], "plain_error": plain - rows["value"]}
        terms = {_TERM + name: term * found.per_log_k**2 for name, term in terms.items()}
        parts.append(rows.assign(**errors, **terms)[~analytes.is_alkane])
    return pd.concat(parts)


def predict_curves(fit: PhaseFit, curves: Curves) -> pd.DataFrame:
    """At the middle of each curve. `error` is in index units, and without the column's effect."""
    return pd.concat(_curves_by_phase(fit, curves[curves.scaled]))


def _curves_by_phase(fit: PhaseFit, scaled: Curves) -> Iterator[pd.DataFrame]:
    for place, phase in enumerate(fit.phases):
        curves = scaled[scaled.phase == place]
        middle = curves.kelvin.shape[1] // 2
        kelvin, analytes = curves.kelvin[:, middle], fit.analytes[place][curves.compound]
        constants = phase.constants(kelvin)
        error = (analytes.design * constants).sum(axis=1) - curves.log_k[:, middle]
        plain = (fit.plain.design[curves.compound] * constants).sum(axis=1) - curves.log_k[
            :, middle
        ]
        lines = np.array([fit.columns.get(name, (0, 0)) for name in curves.column]).reshape(-1, 2)
        effect = (lines * temperature_terms(kelvin)[:, :2]).sum(axis=1)
        per_log_k = 100 / (constants @ np.diff(alkane_design(np.arange(2)), axis=0).ravel())
        terms = phase.error_terms(analytes, kelvin)
        table = pd.DataFrame(
            {
                "compound": curves.compound,
                "phase": place,
                "source": curves.column,
                "error": (error + effect) * per_log_k,
                "plain_error": (plain + effect) * per_log_k,
                "log_k_error": error,
                "per_log_k": per_log_k,
                "column_variance": (phase.column_errors(kelvin) ** 2).sum(axis=1),
                **{_TERM + name: term * per_log_k**2 for name, term in terms.items()},
            }
        )
        yield table[~analytes.is_alkane]


def with_sd(table: pd.DataFrame, weights: Sequence[dict[str, float]]) -> pd.DataFrame:
    """`weights` are by fold."""
    names = [name.removeprefix(_TERM) for name in _terms(table).columns]
    by_row = np.array([[each[name] for name in names] for each in weights])[table["fold"]]
    return table.assign(sd=np.sqrt((_terms(table).to_numpy() * by_row).sum(axis=1)))


def fit_weights(
    indices: pd.DataFrame, curves: pd.DataFrame, analytes: Analytes
) -> dict[str, float]:
    """Of a solute's own variance, and of the part that two solutes share."""
    # A solute that was measured on many columns counts once.
    both = pd.concat(
        [indices[~indices["is_doubtful"]], curves.drop_duplicates(["compound", "phase"])]
    )
    terms = _terms(both)
    found = fit_variance(terms.to_numpy(), both["error"].to_numpy(), _FLOOR)
    weights = {
        name.removeprefix(_TERM): weight for name, weight in zip(terms.columns, found.tolist())
    }
    # The isothermal data have no unknown oven, and would talk this weight down.
    weights["oven"] = max(weights["oven"], 1)
    linear, square = _fit_correlation(curves, _terms(curves).to_numpy() @ found, analytes)
    return weights | {"similarity": linear, "similarity²": square}


def _terms(table: pd.DataFrame) -> pd.DataFrame:
    return table[[name for name in table.columns if name.startswith(_TERM)]]


def _fit_correlation(
    curves: pd.DataFrame, variances: Floats, analytes: Analytes
) -> tuple[float, float]:
    """By the likelihood of differences between solutes left out together, on one column."""
    fold, column, compound = (pd.factorize(curves[x])[0] for x in ("fold", "source", "compound"))
    together = (fold[:, None] == fold) & (column[:, None] == column)
    first, second = np.nonzero(np.triu(together & (compound[:, None] != compound)))
    alike = similarity(fingerprints_of(analytes[curves["compound"].to_numpy()]), first, second)
    errors = curves["error"].to_numpy()
    squares = (errors[first] - errors[second]) ** 2
    total = variances[first] + variances[second]
    smaller = np.minimum(variances[first], variances[second])

    def cost(weights: tuple[float, float]) -> float:
        variance = total - 2 * (weights[0] * alike + weights[1] * alike**2) * smaller
        # Student's t with 4 degrees of freedom, whose 95 % interval is that of the variance.
        return float(np.sum(np.log(variance) + 5 * np.log1p(squares / (2 * variance))))

    # Their sum stays below 1, since isomers with the same fragments still differ.
    return min(((a / _GRID, b / _GRID) for a in range(_GRID) for b in range(_GRID - a)), key=cost)
