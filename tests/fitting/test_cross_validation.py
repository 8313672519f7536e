"""Refit on the literature tables, with each molecule left out of all of them at once."""

import importlib
import sys

import numpy as np
import pytest
from conftest import ROOT

from l16chem.models.extended import shipped_model

pytestmark = pytest.mark.slow


def calibration(name):
    sys.path.append(str(ROOT))  # it is not part of the package
    return importlib.import_module(f"calibration.{name}")


def is_never_out(structure):
    return False


@pytest.fixture(scope="module")
def literature(shared):
    return calibration("literature").Literature(shared / "data")


@pytest.fixture(scope="module")
def models(literature):
    """The model of all molecules, and then one without each fold. They are fitted side by side."""
    return literature.fit_without({"all": is_never_out, **literature.folds})


@pytest.fixture(scope="module")
def scores(literature, models):
    results = calibration("scoring").Results()
    calibration("accuracy").score_folds(literature, results, dict(enumerate(models[1:])))
    return results.scores


def test_refitting_gives_the_shipped_table(models):
    refitted, shipped = models[0], shipped_model()
    assert list(refitted.fragments) == list(shipped.fragments)
    # With another BLAS the solver may stop a step sooner or later.
    units = np.abs(shipped.values).max(axis=0)
    assert np.allclose(refitted.values / units, shipped.values / units, rtol=0, atol=5e-3)


# Each limit is just above the figure in docs/accuracy.md.
LIMITS = {
    "L with a source": (1377, 0.312),
    "L by GC (Stenzel et al.)": (98, 0.415),
    "L below 8": (3342, 0.226),
    "L, all rows": (4474, 0.378),
    "E, where L is below 12": (4137, 0.076),
    "S, where L is below 12": (4137, 0.185),
    "A, where L is below 12": (4137, 0.094),
    "B, where L is below 12": (4137, 0.094),
    "boiling_point": (3896, 15.6),
    "melting_point": (6141, 40.3),
    "log_vp": (1896, 0.855),
    "log_sw": (2904, 0.795),
    "ln_gamma_water": (593, 0.58),
    "dhvap": (2640, 3.7),
    "dhsub": (1188, 10),
    "log_kaw": (409, 0.69),
    "log_koa": (1983, 0.53),
    "log_kow": (3278, 0.383),
    "log_kow, new compounds": (2014, 0.432),
    "log_koc": (494, 0.52),
}


@pytest.mark.parametrize("name", LIMITS)
def test_errors(scores, name):
    rows, limit = LIMITS[name]
    assert scores[name]["answered"] >= 0.995 * rows
    assert scores[name]["rmse"] <= limit
    assert scores[name]["interval_coverage"] >= 0.93


TOO_WIDE = pytest.mark.xfail(reason="the manual says that it holds more", strict=True)


@pytest.mark.parametrize(
    ("name", "most"),
    [
        # 98 rows cannot tell 97 % from 98 %.
        *((n, 0.97) for n in LIMITS if n not in ("log_kaw", "ln_gamma_water") and "GC" not in n),
        ("log_kaw", 0.98),
        ("ln_gamma_water", 0.992),
        pytest.param("log_kaw", 0.97, marks=TOO_WIDE),
        pytest.param("ln_gamma_water", 0.97, marks=TOO_WIDE),
    ],
)
def test_intervals_are_not_too_wide(scores, name, most):
    assert scores[name]["interval_coverage"] <= most
