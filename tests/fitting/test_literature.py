"""The shipped tables against the literature data, which lives outside the project."""

import pandas as pd
import pytest

import l16chem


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


@pytest.mark.parametrize(
    ("table", "column", "name", "power", "limit"),
    [
        ("vaporization_enthalpy", "Hvap298_kJ_mol", "dhvap", 1, 4.5),
        ("sublimation_enthalpy", "Hsub298_kJ_mol", "dhsub", 1, 11),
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
