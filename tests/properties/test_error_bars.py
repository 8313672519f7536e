"""Each regression and error bar is what its table says, worked out here by hand."""

import math

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

from l16chem import Descriptors, predict_descriptors, predict_properties
from l16chem.results.descriptors import state_of
from l16chem.results.state import PLACE

DATA = ROOT / "l16chem" / "data"
WEIGHTS = pd.read_csv(DATA / "error_bars" / "properties.tsv", sep="\t", comment="#")
E, S, A, B, V, L = 0.9, 1.3, 0.8, 0.7, 1.5, 6.5
EXACT = Descriptors(E, S, A, B, V, L)


def sd(route, terms):
    weights = WEIGHTS[WEIGHTS["quantity"] == route].set_index("term")["weight"]
    return pytest.approx(math.sqrt(sum(weights[name] * x for name, x in terms.items())))


@pytest.mark.parametrize("name", ["boiling_point", "melting_point", "dhvap", "dhsub"])
def test_regressions_on_descriptors(name):
    a, b = 1.2, 1.1  # beyond the range of Liu et al.
    constants = pd.read_csv(DATA / "regressions.tsv", sep="\t", comment="#", index_col=0).loc[name]
    found = predict_properties(Descriptors(E, S, a, b, V, L))[name]
    assert found.value == pytest.approx(
        constants @ [1, E, S, a, b, V, L, math.sqrt(a * b), math.sqrt(V)]
    )
    assert found.sd == sd(f"{name} from descriptors", {"constant": 1, "L²": L * L, "A·B": a * b})


@pytest.mark.parametrize("name", ["dhvap", "dhsub"])
@pytest.mark.parametrize(("a", "excess"), [(0.8, 0.26), (0.1, 0)])
def test_liu(name, a, excess):
    terms = {"constant": 1, "L²": L * L, "S²": S * S, "(A·B)²": (a * B) ** 2}
    found = predict_properties(Descriptors(E, S, a, B, V, L))[name]
    assert found.sd == sd(name, terms | {"excess (A·B)²": excess**2})


def test_the_equations_for_the_liquid():
    found = predict_properties(EXACT)
    for name in ("log_vapor_pressure", "ln_gamma_water", "log_solubility"):
        assert found[name].sd == sd(name, {"constant": 1, "L²": L * L})


def test_series():
    terms = {"constant": 1, "L²": predict_descriptors("CCCCCCCC").L ** 2}
    found = predict_properties("CCCCCCCC")["log_vp_nasehzadeh"]
    assert found.sd == sd("log_vapor_pressure of a series", terms)
    branched = predict_properties("CCCCCCCC(C)C")
    for name, number in (("dhvap_naef_acree", 10), ("dhsub_naef_acree", 11)):
        assert branched[name].sd == sd(name, {"constant": 1, "carbons²": 100})
        assert branched[name].source.endswith(f"Eq. {number}")


@pytest.mark.parametrize(
    ("solid", "liquid"), [("log_vp", "log_vapor_pressure"), ("log_sw", "log_solubility")]
)
def test_a_solid(solid, liquid):
    """The solid's error is that of its liquid less a hundredth of that of its melting point."""
    solute = predict_descriptors("Oc1ccc(Cl)cc1Cl")
    found, places = predict_properties(solute), [PLACE[liquid], PLACE["melting_point"]]
    width = 35 * math.sqrt(3) / math.pi
    odds = math.exp((found["melting_point"].value - 25) / width)  # of being solid
    assert found[liquid].value - found[solid].value == pytest.approx(
        0.01 * width * math.log1p(odds)
    )
    share = odds / (1 + odds)
    slopes, covariance = (
        np.array([1, -0.01 * share]),
        state_of(solute).covariance[places][:, places],
    )
    of_corner = 0.35**2 * share * (1 - share)
    assert found[solid].sd ** 2 == pytest.approx(slopes @ covariance @ slopes + of_corner)
