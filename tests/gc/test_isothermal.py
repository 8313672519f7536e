"""Isothermal retention."""

import pandas as pd
import pytest

import l16chem
from l16chem import Descriptors, System

BUTANOL = Descriptors(E=0.224, S=0.42, A=0.37, B=0.48, V=0.7309, L=2.601)


@pytest.mark.parametrize("phase", ["methyl", "5-phenyl", "DB-17", "WAX"])
def test_n_alkanes_define_the_kovats_scale(phase):
    peaks = l16chem.predict_retention(["C" * 12, "C" * 10, "bad", "C" * 11], phase, 80)
    assert peaks["kovats"].dropna().tolist() == pytest.approx([1200, 1000, 1100])
    assert peaks["elution_order"].tolist() == [3, 1, pd.NA, 2]
    assert peaks["relative_retention"][0] == pytest.approx(
        10 ** (peaks["log_k"][0] - peaks["log_k"][1])
    )
    assert "not a SMILES" in peaks["error"][2]


def test_polarity_and_temperature():
    def phenol(phase, temperature=100):
        return l16chem.predict_retention(["Oc1ccccc1"], phase, temperature).iloc[0]

    assert phenol("5-phenyl")["kovats"] == pytest.approx(980, abs=40)
    assert phenol("5-phenyl")["kovats"] < phenol("50-phenyl")["kovats"] < phenol("wax")["kovats"]
    assert phenol("5-phenyl", 60)["log_k"] > phenol("5-phenyl", 120)["log_k"] + 0.5
    assert "outside the fitted" in phenol("5-phenyl", 400)["warnings"]
    column = System("mine", {"c": -2, "a": 0.253, "l": 0.5})
    own = l16chem.predict_retention([BUTANOL], column, reference="CCCCCC").iloc[0]
    assert own["kovats"] == pytest.approx((2.601 + 0.381) / 0.00506 + 37)
    assert own["relative_retention"] == pytest.approx(10 ** (0.253 * 0.37 + 0.5 * (2.601 - 2.655)))
