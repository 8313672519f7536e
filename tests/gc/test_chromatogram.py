"""Programmed runs from structures."""

import numpy as np
import pandas as pd
import pytest

from l16chem import Descriptors, L16Error, System, predict_chromatogram, predict_retention
from l16chem.chem.structure import standardize
from l16chem.phases.analytes import alkanes
from l16chem.phases.retention_corrections import count_features
from l16chem.phases.stationary import shipped_phases

MIXTURE = {"octanol": "CCCCCCCCO", "bad": "C(", "toluene": "Cc1ccccc1", "dodecane": "C" * 12}


def test_rows_keep_their_order_and_the_method_is_repeated():
    peaks = predict_chromatogram(MIXTURE, "HP-5ms", gas="hydrogen", flow=1.5)
    assert list(peaks.index) == list(MIXTURE)
    assert peaks["elution_order"].tolist() == [2, pd.NA, 1, 3]
    assert "not a SMILES" in peaks.loc["bad", "error"]
    octanol, dodecane = peaks.loc["octanol"], peaks.loc["dodecane"]
    assert octanol["elution_temperature"] == pytest.approx(30 + 10 * octanol["retention_time"])
    gap = dodecane["retention_time"] - octanol["retention_time"]
    widths = octanol["width"] + dodecane["width"]
    assert octanol["resolution"] == pytest.approx(1.1774 * gap / widths, rel=1e-4)
    assert (dodecane["retention_index"], dodecane["retention_index_sd"]) == pytest.approx((1200, 0))
    assert "H2, 1.5 mL/min into vacuum" in peaks.attrs["description"]
    assert predict_chromatogram(MIXTURE, **peaks.attrs["method"]).equals(peaks)


@pytest.mark.parametrize("solutes", [[], ["bad"], "CCCCO", Descriptors(0, 0, 0, 0, 1.5, 4.7)])
def test_few_solutes(solutes):
    expected = len(solutes) if isinstance(solutes, list) else 1
    assert len(predict_chromatogram(solutes)) == len(predict_retention(solutes)) == expected


def test_a_peak_does_not_depend_on_its_company():
    many = predict_chromatogram([Descriptors(0, 0, 0, 0, 1.5, 4.7)] * 510 + ["c1ccccc1O"]).iloc[-1]
    alone = predict_chromatogram(["Oc1ccccc1"]).iloc[0]
    assert many.iloc[:6].tolist() == pytest.approx(alone.iloc[:6].tolist())


@pytest.mark.parametrize("oven", ["100 (60)", 100])
@pytest.mark.parametrize("film", [0.25, 1.0])
def test_no_ramp_gives_the_isothermal_result(oven, film):
    peaks = predict_chromatogram(MIXTURE, "wax", oven, film=film, pressure=200, outlet="atmosphere")
    k = 10 ** predict_retention(MIXTURE, "wax", 100)["log_k"] * film / 0.25
    expected = 111.863 / 60 * (1 + k)
    eluted = peaks["eluted"]
    assert eluted.sum() >= 2
    assert peaks["retention_time"][eluted].tolist() == pytest.approx(
        expected[eluted].tolist(), rel=1e-5
    )


def test_a_peak_that_is_left_on_the_column():
    peaks = predict_chromatogram(["C" * 10, "C" * 18, "C" * 40], oven="40 > 10/min > 150")
    assert peaks["eluted"].tolist() == [True, False, False]
    assert peaks.iloc[1:, :10].isna().all(axis=None)
    assert "still on the column when the run ends at 11 min" in peaks["warnings"][1]
    assert "many hours" in peaks["warnings"][2]
    assert not peaks["error"].any()


@pytest.mark.parametrize(
    ("phase", "smiles", "index"),
    [  # commonly quoted linear indices of solutes that were not fitted on that phase
        ("DB-5", "CCCCCC=O", 801),
        ("DB-5", "CC(=O)OCc1ccccc1", 1164),
        ("DB-1", "CCCCCC(=O)OCC", 982),
        ("DB-WAX", "CCCCCCCC(=O)OCC", 1435),
        ("DB-WAX", "O=Cc1ccccc1", 1520),
    ],
)
def test_known_indices(phase, smiles, index):
    peak = predict_chromatogram([smiles], phase).iloc[0]
    assert abs(peak["retention_index"] - index) < 2.5 * peak["retention_index_sd"] < 0.2 * index


def test_similar_solutes_err_together():
    esters = ["CCCCCCCCc1ccccc1C(=O)OC", "CCCCCCCCCc1ccccc1C(=O)OC"]
    for peaks, value in (
        (predict_chromatogram(esters), "retention_time"),
        (predict_retention(esters, temperature=180), "log_k"),
    ):
        assert np.ptp(peaks[value]) < 2.3 * np.hypot(*peaks[f"{value}_sd"])
        assert peaks["p_before_next"][0] > 0.99
    twins = predict_chromatogram(["CCCCO", "OCCCC"]).iloc[0]
    assert (twins["resolution"], twins["p_before_next"], twins["p_overlap"]) == (0, 0.5, 1)


@pytest.mark.parametrize("phase", shipped_phases().values(), ids=shipped_phases())
def test_retention_is_sound_at_every_temperature(phase):
    kelvin = np.arange(250.0, 660, 10)
    ladder = alkanes().design @ phase.constants(kelvin).T
    assert (np.diff(ladder, axis=0) > 0).all()
    assert (np.diff(ladder[4:], axis=1) < 0).all()
    solutes = ["CO", "OCCO", "c1ccc2c(c1)ccc1ccccc12", "Clc1ccc(Cl)c(Cl)c1Cl", "CC(N)=O"]
    by_temperature = [
        predict_retention(solutes, phase.id, t)["log_k"] for t in (0, 80, 160, 240, 300)
    ]
    assert (np.diff(by_temperature, axis=0) < 0).all()


def test_rdkit_numbers_fragments_as_the_table_does():
    mol = standardize("CCCCCCCC(=O)c1ccccc1")
    tables = shipped_phases()["wax"].corrections.tables
    for kind, features in count_features([mol]).items():
        assert set(features.ids) <= set(tables[kind].ids)


def test_bare_descriptors_go_through_the_equation():
    constants = shipped_phases()["5-phenyl"].constants(np.array(373.15))
    values = [0.6, 0.5, 0.0, 0.15, 0.86, 4.0]
    log_k = predict_retention([Descriptors(*values)])["log_k"][0]
    assert log_k == pytest.approx(constants @ [1, *values])


def own_system(celsius):
    """log k = (−6 + 1000 K / T) + 200 K / T × L, a straight van 't Hoff line."""
    return System(
        "mine", {"c": -6 + 1000 / (celsius + 273.15), "l": 200 / (celsius + 273.15)}, 0.02
    )


def test_own_column_at_two_temperatures():
    solute, column = Descriptors(0, 0, 0, 0, 2.5, 8), {t: own_system(t) for t in (160, 60)}
    log_k = -6 + 2600 / 373.15
    assert predict_retention([solute], column, 100)["log_k"][0] == pytest.approx(log_k)
    peak = predict_chromatogram([solute], column, 100, pressure=200, outlet="atmosphere").iloc[0]
    assert peak["retention_time"] == pytest.approx(111.863 / 60 * (1 + 10**log_k), rel=1e-5)

    peaks = predict_chromatogram([solute, "C" * 30], column, "40 > 5/min > 400")
    dense = {t: own_system(t) for t in range(40, 401, 40)}
    expected = predict_chromatogram([solute, "C" * 30], dense, "40 > 5/min > 400")
    assert peaks["retention_time"].tolist() == pytest.approx(expected["retention_time"].tolist())
    assert peaks["in_domain"].tolist() == [True, False]
    assert peaks["retention_time_sd"][1] > 3 * expected["retention_time_sd"][1]


def test_own_column_needs_its_temperatures():
    for phase in (own_system(60), {60: own_system(60)}):
        with pytest.raises(L16Error, match="two or more temperatures"):
            predict_chromatogram(["CCCCO"], phase)
    with pytest.raises(L16Error, match="no less at 160 °C than at 60 °C"):
        predict_chromatogram(["CCCCO"], {60: own_system(160), 160: own_system(60)})
