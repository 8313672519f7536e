"""The limits that the manual states, from just inside and just outside."""

import math
from dataclasses import replace

import numpy as np
import pytest

from l16chem import Descriptors, predict_activity, predict_descriptors, predict_properties
from l16chem.chem.structure import standardize
from l16chem.properties.catalogue import property_column
from l16chem.properties.enthalpies import count_groups, equation_2, equation_3
from l16chem.results.descriptors import from_state, state_of, structure_of
from l16chem.results.solutes import stack
from l16chem.results.state import PLACE, with_values

PLAIN = Descriptors(E=0, S=0.5, A=0, B=0, V=2, L=8)


def fitted_as(smiles, field="values", **changes):
    """The molecule, as if the fragments had given these values or sds."""
    solute = predict_descriptors(smiles)
    state, given = state_of(solute), {}
    for name, x in changes.items():
        value, sd = state.values[PLACE[name]], state.covariance.diagonal()[PLACE[name]] ** 0.5
        given[name] = (x, sd) if field == "values" else (value, x)
    return from_state(with_values(state, given), structure_of(solute), "extended", True, ())


def says(found, text):
    return any(text in warning for warning in found.warnings)


@pytest.mark.parametrize(
    ("name", "largest"),
    [
        *(("boiling_point", 50), ("melting_point", 80), ("dhvap", 25), ("dhsub", 30)),
        *(("log_vapor_pressure", 2), ("log_solubility", 1.5), ("log_kaw", 2), ("log_koa", 1.5)),
        *(("log_kow", 1), ("log_koc", 1)),
    ],
)
def test_a_wide_error_bar(name, largest):
    sds = largest * np.linspace(0.5, 1.6, 60)
    column = property_column(stack([fitted_as("CCCCCl", "sds", **{name: x}) for x in sds]), name)
    assert 0 < column.in_domain.sum() < len(sds)
    np.testing.assert_array_equal(column.in_domain, column.sd <= largest)


@pytest.mark.parametrize(("name", "largest"), [("boiling_point", 20), ("ln_gamma_water", 12)])
def test_the_checked_range_of_l(name, largest):
    sizes = (-0.05, 0.05, largest - 0.1, largest + 0.1)
    flags = [says(predict_properties(replace(PLAIN, L=x))[name], "is outside") for x in sizes]
    assert flags == [True, False, False, True]


def test_naef_and_acree_end_at_c30():
    found = [predict_properties("CC(C)" + "C" * n)["dhvap_naef_acree"] for n in (27, 28)]
    assert [says(x, "beyond the paper's C30") for x in found] == [False, True]


def test_three_alcohols_are_beyond_liu():
    found = [
        predict_properties(replace(PLAIN, _structure=standardize(smiles)))["dhvap"].source
        for smiles in ("OCCCO", "OCC(O)CO")
    ]
    assert [source.startswith("Liu") for source in found] == [True, False]


def test_bare_descriptors_that_may_be_an_amines_say_what_is_left_out():
    solutes = [replace(PLAIN, B=b) for b in (0.49, 0.51)] + ["CCN(CC)CC"]
    found = [predict_properties(solute)["dhvap_liu"] for solute in solutes]
    assert [says(x, "are left out") for x in found] == [False, True, False]


def test_where_the_equations_cross_one_of_them_gives_way():
    solute = Descriptors(E=0.5, S=0.6, A=0.8, B=1.1, V=0.6, L=2.5)
    solutes = stack([solute])
    vap, sub = (f(solutes, count_groups(solutes)).value.item() for f in (equation_2, equation_3))
    assert vap > sub + 5
    found = predict_properties(solute)
    assert (found["dhvap_liu"].value, found["dhsub_liu"].value) == (vap, sub)
    assert found["dhvap"].value < found["dhsub"].value
    assert "fitted on the descriptors" in (found["dhvap"].source, found["dhsub"].source)


def test_sublimation_takes_at_least_what_melting_adds():
    found = predict_properties(fitted_as("NCCN", dhvap=60, dhsub=50))
    assert (found["dhvap"].value, found["dhsub"].value) == (60, 62)


def test_a_negative_enthalpy_is_flagged():
    solutes = [fitted_as("OCC(O)CO", dhvap=x) for x in (0.5, -0.5)]
    assert [says(predict_properties(x)["dhvap"], "below 0") for x in solutes] == [False, True]


def test_the_bound_on_solubility_and_what_counts_as_miscible():
    most = math.log10(10 / (1.4 * predict_descriptors("CCCCCl").V))
    found = [
        predict_properties(fitted_as("CCCCCl", log_solubility=most + step))["log_solubility"]
        for step in (-0.86, -0.84, 1)
    ]
    assert [says(x, "miscible") for x in found] == [False, True, True]
    assert found[-1].value == pytest.approx(most)


@pytest.mark.parametrize(
    ("melting", "pressure", "word"),
    [(24, 4, "miscible"), (26, 4, "very soluble"), (24, 5.5, "very soluble")],
)
def test_only_a_liquid_is_miscible(melting, pressure, word):
    solute = fitted_as("CC(C)(C)Cl", log_solubility=3, log_vapor_pressure=pressure)
    assert says(predict_properties(solute, melting_point=melting)["log_sw"], word)


def test_a_gas_closes_the_cycle_at_one_atmosphere():
    found = predict_properties(fitted_as("CC(C)(C)Cl", log_vapor_pressure=5.9, log_solubility=-2))
    assert found["log_sw"].value == pytest.approx(-2 - (5.9 - math.log10(101325)), abs=0.01)
    assert found["log_sw"].in_domain


def test_a_melting_point_near_absolute_zero():
    solutes = [fitted_as("CCCCCl", melting_point=kelvin - 273.15) for kelvin in (19, 21)]
    assert [predict_properties(x)["melting_point"].in_domain for x in solutes] == [False, True]


def test_solubility_from_an_activity_coefficient_below_25():
    ln_gamma = predict_activity(PLAIN, vapor_pressure=1).ln_gamma.value
    pressures = [math.exp(ln_gamma) / gamma for gamma in (24.9, 25.1)]
    found = [predict_activity(PLAIN, vapor_pressure=p).log_solubility for p in pressures]
    assert [says(x, "below 25") for x in found] == [True, False]


@pytest.mark.parametrize(("ratio", "is_real"), [(-0.02, 0), (0.02, 1), (0.98, 1), (1.02, 0)])
def test_descriptors_must_imply_a_refractive_index(ratio, is_real):
    solute = replace(PLAIN, E=20 * ratio - 2.83195 * 2 + 0.52553)
    assert says(predict_properties(solute)["ln_gamma_water"], "no real") != is_real
