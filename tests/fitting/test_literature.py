"""The shipped tables against the literature data, which lives outside the project."""

import numpy as np
import pandas as pd
import pytest

import l16chem
from l16chem.fitting.validation import cross_validate, grouped, score_cases
from l16chem.models.extended import shipped_model
from l16chem.predict.measurements import read_solutes

# The row before each of these guards what is reached, so that it cannot slip.
MISSED = pytest.mark.xfail(reason="a target that is not reached; see docs/accuracy.md", strict=True)


@pytest.fixture(scope="module")
def solutes(shared):
    return pd.read_csv(shared / "data" / "solutes.csv")


def errors_and_coverage(predicted, sd, measured):
    error = (predicted - measured).dropna()
    return error, (error.abs() <= 1.96 * sd[error.index]).mean()


def test_havelec(solutes):
    frame = l16chem.predict_many(solutes["smiles"], "havelec")
    error, covered = errors_and_coverage(frame["log_l16"], frame["l16_sd"], solutes["L"])
    assert len(error) >= 0.79 * len(solutes)
    assert error.abs().mean() <= 0.28
    assert 0.92 <= covered <= 0.98


@pytest.mark.parametrize(
    "method", ["solubility-parameter", "carbon-number", "methylene", "retention-index"]
)
def test_error_bars_of_the_series_methods(solutes, method):
    frame = l16chem.predict_many(solutes["smiles"], method)
    error, covered = errors_and_coverage(frame["log_l16"], frame["l16_sd"], solutes["L"])
    assert len(error) > 40
    assert covered >= 0.92


@pytest.mark.slow
def test_refitting_gives_the_shipped_table(shared):
    with pytest.warns(UserWarning, match="skipped"):
        refitted = l16chem.fit_model(shared / "data" / "solutes.csv")
    shipped = shipped_model()
    assert refitted._fragments == shipped._fragments
    # Another BLAS may round the fourth decimal the other way.
    assert np.allclose(refitted._values, shipped._values, rtol=0, atol=1.01e-4)
    assert np.allclose(refitted._variance, shipped._variance, rtol=0.02, atol=0)


@pytest.fixture(scope="module")
def cross_validated(shared):
    rows, refused = read_solutes(shared / "data" / "solutes.csv")
    cases = [case for case in cross_validate(rows, 5, "structure") if case.method == "extended"]
    return {
        name: score_cases(group, len(refused))
        for name, group in grouped(cases, lambda c: c.descriptor).items()
    }


@pytest.mark.parametrize(
    ("descriptor", "figure", "limit"),
    [
        ("L", "rmse", 0.335),
        ("L", "mae", 0.201),
        pytest.param("L", "mae", 0.20, marks=MISSED),
        ("L", "interval_width", 1.25),
        ("E", "rmse", 0.095),
        ("S", "rmse", 0.235),
        pytest.param("S", "rmse", 0.23, marks=MISSED),
        ("A", "rmse", 0.13),
        ("B", "rmse", 0.125),
    ],
)
@pytest.mark.slow
def test_cross_validated_accuracy(cross_validated, descriptor, figure, limit):
    result = cross_validated[descriptor]
    assert result["coverage"] >= 0.99
    assert 0.93 <= result["interval_coverage"] <= 0.97
    assert result[figure] <= limit


@pytest.mark.parametrize(
    ("table", "column", "name", "power", "limit"),
    [
        ("vaporization_enthalpy", "Hvap298_kJ_mol", "dhvap", 1, 4.5),
        ("sublimation_enthalpy", "Hsub298_kJ_mol", "dhsub", 1, 11.3),
        pytest.param("sublimation_enthalpy", "Hsub298_kJ_mol", "dhsub", 1, 11, marks=MISSED),
        ("activity_in_water", "ln_gamma_inf", "ln_gamma_water", 2, 1.1),
        ("log_koa", "logKoa", "log_koa", 1, 0.65),
        ("log_kow", "logKow", "log_kow", 2, 0.63),
    ],
)
def test_properties_as_a_user_gets_them(shared, table, column, name, power, limit):
    rows = pd.read_csv(shared / "data" / f"{table}.csv")
    rows = rows[rows["T_degC"].between(24, 26)] if "T_degC" in rows else rows
    frame = l16chem.predict_many(rows["smiles"], properties=[name], strict=True)
    error, covered = errors_and_coverage(frame[name], frame[f"{name}_sd"], rows[column])
    assert len(error) > 0.95 * len(rows)
    assert (error.abs() ** power).mean() ** (1 / power) <= limit
    assert 0.92 <= covered <= 0.99
