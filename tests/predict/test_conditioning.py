"""A measurement moves the other values as far as the covariance says."""

import numpy as np
import pandas as pd
import pytest

import l16chem
from l16chem.results.descriptors import state_of
from l16chem.results.state import PLACE

CAFFEINE, ATRAZINE = "Cn1cnc2c1c(=O)n(C)c(=O)n2C", "CCNc1nc(Cl)nc(NC(C)C)n1"
MEASURABLE = [
    *("L", "S", "B", "log_kow", "log_kaw", "log_henry", "log_koa", "log_sw", "log_vp"),
    *("melting_point", "boiling_point", "ri_5_phenyl"),
]


def given(smiles, **values):
    return l16chem.predict_properties(smiles, measured=pd.DataFrame([{"smiles": smiles, **values}]))


def numbers(found):
    return {name: result.value for name, result in found.items() if np.isfinite(result.value)}


@pytest.mark.parametrize("name", MEASURABLE)
@pytest.mark.parametrize("smiles", [CAFFEINE, ATRAZINE])
def test_the_models_own_prediction_moves_no_value(smiles, name):
    before = l16chem.predict_properties(smiles)
    after = given(smiles, **{name: before[name].value})
    # A published equation takes the descriptors' errors into no value either.
    assert numbers(after) == pytest.approx(numbers(before), abs=0.01, rel=1e-4)
    assert after[name].sd < before[name].sd


def test_the_others_move_by_the_regression_on_the_measured_one():
    covariance, place = state_of(l16chem.predict_descriptors(ATRAZINE)).covariance, PLACE["log_koa"]
    before = l16chem.predict_properties(ATRAZINE)
    after = given(ATRAZINE, log_koa=before["log_koa"].value + 0.5, log_koa_sd=0.1)
    for name in ("L", "log_kaw", "log_vapor_pressure", "dhvap"):
        slope = covariance[place, PLACE[name]] / covariance[place, place]
        assert after[name].value - before[name].value == pytest.approx(0.5 * slope, abs=1e-5)
        left = before[name].sd ** 2 - slope**2 * (covariance[place, place] - 0.1**2)
        assert after[name].sd ** 2 == pytest.approx(left, rel=1e-4)


@pytest.mark.parametrize(("name", "step"), [("ri_5_phenyl", 60), ("log_k_air_toluene", 0.3)])
def test_stronger_retention_raises_l_in_every_call(name, step):
    frame = l16chem.predict_many([ATRAZINE], properties="ri_5_phenyl", phases="toluene")
    table = pd.DataFrame({"smiles": [ATRAZINE], name: frame[name] + step})
    found = l16chem.predict_smiles(ATRAZINE, measured=table)
    assert 0.03 < found.log_l16 - frame["log_l16"][0] < 0.35 and found.sd < frame["l16_sd"][0]
    assert sum(group.total for group in found.groups) == pytest.approx(found.log_l16)
    in_hexadecane = l16chem.predict_partition(ATRAZINE, "hexadecane", measured=table)
    assert (in_hexadecane.value, in_hexadecane.sd) == pytest.approx((found.log_l16, found.sd))
