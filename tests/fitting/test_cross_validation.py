"""Refit on the literature tables, with each molecule left out of all of them at once."""

import importlib
import sys

import numpy as np
import pytest
from conftest import ROOT
from l16chem.fitting.extended import fit_extended
from l16chem.models.extended.columns import PROPERTIES

from l16chem.measurements.measured import collect
from l16chem.models.extended import shipped_model
from l16chem.properties.catalogue import property_columns
from l16chem.results.solutes import stack

pytestmark = pytest.mark.slow
# The row before each of these guards what is reached, so that it cannot slip.
MISSED = pytest.mark.xfail(reason="a target that is not reached", strict=True)


def calibration(name):
    sys.path.append(str(ROOT))  # it is not part of the package
    return importlib.import_module(f"calibration.{name}")


@pytest.fixture(scope="module")
def literature(shared):
    return calibration("literature").Literature(shared / "data")


@pytest.fixture(scope="module")
def scores(literature):
    results = calibration("error_bars").Results()
    calibration("descriptors").score_folds(literature, results)
    return results.scores


def test_refitting_gives_the_shipped_table(literature):
    refitted = fit_extended(collect(literature.everything), PROPERTIES)
    shipped = shipped_model(with_properties=True)
    assert refitted._fragments == shipped._fragments
    # With another BLAS the solver may stop a step sooner or later.
    units = np.abs(shipped._values).max(axis=0)
    assert np.allclose(refitted._values / units, shipped._values / units, rtol=0, atol=5e-3)


# The model of release 1.0, refitted on these folds, has E 0.0879, S 0.2214, A 0.1214, B 0.1174.
@pytest.mark.parametrize(
    ("descriptor", "figure", "limit"),
    [
        ("L", "rmse", 0.32),
        pytest.param("L", "rmse", 0.305, marks=MISSED),
        ("L", "mae", 0.19),
        pytest.param("L", "mae", 0.18, marks=MISSED),
        ("L", "interval_width", 1.05),
        ("E", "rmse", 0.0879),
        pytest.param("E", "rmse", 0.97 * 0.0879, marks=MISSED),
        ("S", "rmse", 0.97 * 0.2214),
        ("A", "rmse", 0.119),
        ("B", "rmse", 0.115),
    ],
)
def test_descriptors(scores, descriptor, figure, limit):
    result = scores["extended" if descriptor == "L" else f"extended, {descriptor}"]
    assert result["coverage"] >= 0.99
    assert 0.93 <= result["interval_coverage"] <= 0.97
    assert result[figure] <= limit


@pytest.mark.parametrize(
    ("name", "fitted_as", "power", "limit"),
    [
        ("log_vp", "log_vapor_pressure", 2, 0.92),
        ("log_sw", "log_solubility", 2, 0.76),
        pytest.param("log_sw", "log_solubility", 2, 0.75, marks=MISSED),
        ("log_kaw", "log_kaw", 2, 0.66),
        ("log_koc", "log_koc", 2, 0.545),
        pytest.param("log_koc", "log_koc", 2, 0.51, marks=MISSED),
        ("boiling_point", "boiling_point", 2, 17),
        ("melting_point", "melting_point", 2, 44),
        ("dhsub", "dhsub", 1, 11),
        # No worse than release 1.0.
        ("dhvap", "dhvap", 1, 4.2),
        ("log_koa", "log_koa", 2, 0.98),
        ("log_kow", "log_kow", 2, 0.53),
    ],
)
def test_properties(literature, name, fitted_as, power, limit):
    table, column = calibration("literature").TABLES[fitted_as]
    rows = literature.rows(table)
    samples = literature.samples(rows)
    (found,) = property_columns(stack([sample.descriptors for sample in samples]), [name])
    errors = np.abs(found.value - [float(sample.row[column]) for sample in samples])
    assert len(samples) >= 0.97 * len(rows)
    assert 0.93 <= np.mean(errors <= 1.96 * found.sd) <= 0.97
    assert np.mean(errors**power) ** (1 / power) <= limit
