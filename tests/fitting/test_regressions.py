"""Abraham's equation solved both ways, and the size relations."""

import math

import numpy as np
import pytest

import l16chem
from l16chem import Descriptors, L16Error, System, predict_partition

BUTANOL = Descriptors(E=0.224, S=0.42, A=0.37, B=0.48, V=0.7309, L=2.601)
TRUE = {"c": -0.3, "e": 0.1, "s": 0.5, "a": 1.2, "b": -0.2, "l": 0.6}


@pytest.fixture
def experiment():
    rng = np.random.default_rng(1)
    values = rng.uniform(0.1, 1, (25, 6)) * [1, 1, 1, 1, 2, 8]
    design = np.column_stack([np.ones(25), values[:, [0, 1, 2, 3, 5]]])
    log_k = design @ list(TRUE.values()) + rng.normal(0, 0.02, 25)
    return [Descriptors(*row) for row in values.tolist()], design, log_k


def test_regressions_name_what_they_cannot_resolve(experiment):
    solutes, _, log_k = experiment
    with pytest.raises(L16Error, match=r"6 measurements cannot resolve.*at least 7"):
        l16chem.fit_system(solutes[:6], log_k[:6])
    with pytest.raises(L16Error, match=r"cannot resolve a \(A\)"):
        l16chem.fit_system([Descriptors(d.E, d.S, 0, d.B, d.V, d.L) for d in solutes], log_k)
    with pytest.raises(L16Error, match=r"cannot tell apart e \(E\), s \(S\):"):
        l16chem.fit_system([Descriptors(d.S / 2, d.S, d.A, d.B, d.V, d.L) for d in solutes], log_k)
    with pytest.raises(L16Error, match="collinear"):
        l16chem.fit_system(l16chem.series_members("alkan-1-ols", 4, 14), range(11))
    with pytest.raises(L16Error, match="cannot tell apart"):
        l16chem.fit_solute(["toluene"] * 7, [3.0] * 7)


def test_a_solutes_descriptors():
    systems = [
        "hexadecane",
        "air to water",
        "methanol",
        "DMF",
        "water to toluene",
        "water to chloroform",
    ]
    pairs = [
        (name.split(" to ")[-1], "water" if name.startswith("water") else "air") for name in systems
    ]
    values = [predict_partition(BUTANOL, *pair).value for pair in pairs]
    fit = l16chem.fit_solute(systems, values, known={"E": 0.224}, structure="CCCCO")
    assert fit.values == pytest.approx({"S": 0.42, "A": 0.37, "B": 0.48, "L": 2.601}, abs=1e-4)
    assert all(0 < error < 0.3 for error in fit.standard_errors.values())
    alone = l16chem.fit_solute([System("mine", {"c": 1, "l": 0.5}, sd=0.1)], [3])
    assert (alone.values["L"], alone.standard_errors["L"]) == pytest.approx((4, 0.2))


def test_size_relations():
    alkanes, ln_gamma = l16chem.series_members("n-alkanes", 5, 8), [11.5, 13, 14.5, 16]
    fit = l16chem.fit_size_relation(alkanes, ln_gamma=ln_gamma, size="carbons")
    assert fit.values == pytest.approx({"a": 1.5, "b": 4, "c": 1.5, "d": -4 - math.log(0.018)})
    solubility = [1 / (math.exp(x) * 0.018) for x in ln_gamma]
    assert l16chem.fit_size_relation(alkanes, solubility=solubility).values["a"] == pytest.approx(
        1.5 / 14.09
    )


def test_systems_from_air_do_not_need_the_volume():
    systems = ["hexadecane", "water", "methanol", "DMF", "toluene", "chloroform"]
    values = [predict_partition(BUTANOL, name).value for name in systems]
    fit = l16chem.fit_solute(systems, values, known={"E": 0.224})
    assert fit.values == pytest.approx({"S": 0.42, "A": 0.37, "B": 0.48, "L": 2.601}, abs=0.03)
