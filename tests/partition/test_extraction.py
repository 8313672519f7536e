"""The share that is extracted, and the solvents that a ranking is limited to."""

import json
import math

import pytest

from l16chem import Descriptors, L16Error, predict_many, predict_partition, rank_solvents
from l16chem.partition.coefficients import predict_extraction
from l16chem.partition.extraction import Extraction
from l16chem.partition.shelf import COMMON

PHENOL, CAFFEINE = "Oc1ccccc1", "Cn1cnc2c1c(=O)n(C)c(=O)n2C"


@pytest.mark.parametrize(
    ("log_k", "ratio", "count", "share"),
    [(0, 1, 1, 1 / 2), (0, 1, 3, 7 / 8), (1, 0.2, 2, 8 / 9), (400, 1, 2, 1), (-20, 1, 3, 3e-20)],
)
def test_the_mass_balance(log_k, ratio, count, share):
    assert Extraction(ratio, count).share(log_k) == pytest.approx(share, rel=1e-9, abs=0)


def test_the_interval_is_that_of_log_k():
    share = predict_extraction(PHENOL, "toluene", volume_ratio=0.25, extractions=3)
    log_k = predict_partition(PHENOL, "toluene", "water")
    expected = [1 - (1 + 0.25 * 10**x) ** -3 for x in (log_k.value, *log_k.interval)]
    assert [share.value, *share.interval] == pytest.approx(expected)
    assert "dry_solvent" in [warning.kind for warning in share.warnings]
    row = rank_solvents(PHENOL, "toluene", "water", volume_ratio=0.25, extractions=3).iloc[0]
    assert list(row[["extracted", "extracted_low", "extracted_high"]]) == pytest.approx(expected)


def test_a_solvent_that_mixes_extracts_nothing():
    share = predict_extraction(PHENOL, "acetone")
    assert math.isnan(share.value) and not share.in_domain
    assert share.warnings[-1].kind == "no_layer"
    ranking = rank_solvents(PHENOL, "acetone, toluene, CCCCOCC#N", "water")
    assert dict(ranking["forms_layer"]) == {"acetone": False, "toluene": True, "CCCCOCC#N": None}


@pytest.mark.parametrize(
    "keywords",
    [
        {"volume_ratio": 0},
        {"volume_ratio": "1"},
        {"extractions": 0},
        {"extractions": 1.5},
        {"extractions": True},
        {"boiling_range": 100},
        {"boiling_range": (100, 40)},
    ],
)
def test_bad_arguments(keywords):
    with pytest.raises(L16Error, match=r"volume_ratio|extractions|boiling"):
        rank_solvents(PHENOL, from_phase="water", **keywords)


def test_filters():
    assert len(rank_solvents(PHENOL, common=True)) == len(COMMON)
    ranking = rank_solvents(
        PHENOL, from_phase="water", common=True, immiscible=True, boiling_range=(38, 80)
    )
    assert {"dichloromethane", "ethyl acetate", "n-hexane"} <= set(ranking.index)
    assert not {"diethyl ether", "toluene", "acetone", "benzene"} & set(ranking.index)


def test_selectivity_shows_what_is_extracted_of_both():
    row = rank_solvents(PHENOL, "MTBE", "water", versus=CAFFEINE).iloc[0]
    for share, log_k in (("extracted", "log_k"), ("extracted_versus", "log_k_versus")):
        assert row[share] == pytest.approx(1 / (1 + 10 ** -row[log_k]))


def test_command(cli):
    arguments = "partition", PHENOL, "hexane", "MIBK", "acetone", "--from", "water"
    result = cli(*arguments)
    assert "dry" in result.stderr and "no layer" in result.stdout
    ranked = json.loads(cli(*arguments, "--rank", "--immiscible", "--json").stdout)
    assert list(ranked) == ["4-methyl-2-pentanone", "n-hexane"]
    assert ranked["n-hexane"]["extracted"] == predict_extraction(PHENOL, "hexane").value


def test_solvents_that_differ_only_in_signs_get_a_column_each():
    table = predict_many([PHENOL], phases=["CCCC=CC", "CCCC#CC", "water/CCCC=CC"])
    assert "log_k_water_CC_CCCC" in table
    for column, liquid in (("CC_double_CCCC", "CCCC=CC"), ("CC_triple_CCCC", "CCCC#CC")):
        expected = predict_partition(PHENOL, liquid).value
        assert table[f"log_k_air_{column}"][0] == pytest.approx(expected)


@pytest.mark.parametrize(("phase", "expected"), [("PDMS", 1.929), ("POM", 1.591)])
def test_passive_samplers(phase, expected):
    """Benzene, by the published constants."""
    benzene = Descriptors(E=0.61, S=0.52, A=0, B=0.14, V=0.7164, L=2.786)
    assert predict_partition(benzene, phase, "water").value == pytest.approx(expected, abs=0.001)
