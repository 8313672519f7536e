"""A solvent from its structure."""

import numpy as np
import pytest

import l16chem
from l16chem import Descriptors, predict_partition
from l16chem.phases.process import Prior, Process

BUTANOL = Descriptors(E=0.224, S=0.42, A=0.37, B=0.48, V=0.7309, L=2.601)


def test_the_result_says_so_and_is_less_sure():
    result = predict_partition(BUTANOL, "CCCCOCC#N")
    assert result.in_domain and "predicted from its structure" in result.warnings[0]
    assert "predicted from its structure" in result.source
    assert result.sd > predict_partition(BUTANOL, "butanenitrile").sd


@pytest.mark.parametrize(
    ("liquid", "isomer"),
    [("CCCC(C)CCC", "octane"), ("CCCCC(C)CO", "1-heptanol"), ("CCCC(=O)OC", "propyl acetate")],
)
def test_an_isomer_is_much_like_the_measured_solvent(liquid, isomer):
    first, second = (predict_partition(BUTANOL, name).value for name in (liquid, isomer))
    assert first == pytest.approx(second, abs=0.2)


def test_only_a_donor_attracts_acceptors():
    ether, alcohol = (l16chem.solvent_system(x).constants for x in ("CCCOCC", "CCC(C)(O)CC"))
    assert abs(ether["b"]) < 0.3 < alcohol["b"] and 1.5 < ether["a"] < alcohol["a"]


@pytest.mark.parametrize("liquid", ["BrBr", "OS(=O)(=O)O", "C[Si](C)(C)O[Si](C)(C)C", "OO"])
def test_a_liquid_unlike_the_fitted_ones_is_flagged(liquid):
    result = predict_partition(BUTANOL, liquid)
    assert not result.in_domain and "unlike any solvent" in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("solvent", "celsius", "warning"),
    [
        ("c1ccc2cc3ccccc3cc2c1", None, "probably solid at 25 °C"),
        ("OC(=O)c1ccccc1", None, "probably solid at 25 °C"),
        ("CCC", None, "probably a gas at 25 °C"),
        ("CCCOC", 90, "probably a gas at 90 °C"),
    ],
)
def test_what_is_not_liquid_is_flagged(solvent, celsius, warning):
    result = predict_partition(BUTANOL, solvent, temperature=celsius)
    assert not result.in_domain and warning in " ".join(result.warnings)


def test_the_process_on_one_liquid():
    # At the centre the similarity is 2, so the prior variance is 2 + 1. A measurement of 4 with
    # variance 1 makes the weight 4 / (3 + 1).
    prior = Prior(np.zeros(1), np.ones(1), 1, np.zeros(6), np.eye(6), np.eye(6))
    process = Process(prior, np.zeros((1, 1)), np.eye(6)[None], np.ones((1, 6)))
    for place, mean, variance in ((0, 3, 3 - 9 / 4), (None, 2, 3 - 4 / 4)):
        constants, covariance = process.predict(np.zeros(1), place)
        assert constants == pytest.approx(mean) and covariance == pytest.approx(
            variance * np.eye(6)
        )
