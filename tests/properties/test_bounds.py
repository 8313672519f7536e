"""Nothing impossible is in domain, over thousands of environmental chemicals."""

import pandas as pd
import pytest
from rdkit import Chem
from rdkit.Chem import Descriptors

import l16chem


@pytest.fixture(scope="module", params=[12, pytest.param(1, marks=pytest.mark.slow)])
def toxcast(shared, request):
    lines = (shared / "structures" / "toxcast_explicit_H.smi").read_text().splitlines()
    smiles = [line.split()[0] for line in lines[:: request.param]]
    frame = l16chem.predict_many(smiles, properties="all").assign(smiles=smiles)
    return frame.dropna(subset="dhvap")


def trusted(frame, *names):
    rows = frame[frame[[f"{name}_in_domain" for name in names]].all(axis=1)]
    assert len(rows) > 0.6 * len(frame)
    return rows


def test_sublimation_takes_at_least_as_much_as_vaporization(toxcast):
    assert (toxcast["dhsub"] >= toxcast["dhvap"]).all()
    assert (trusted(toxcast, "dhvap")["dhvap"] > 0).all()


def test_a_solid_is_no_more_volatile_or_soluble_than_its_liquid(toxcast):
    assert (toxcast["log_vp"] <= toxcast["log_vapor_pressure"]).all()
    assert (toxcast["log_sw"] <= toxcast["log_solubility"]).all()


def test_nothing_dissolves_beyond_its_own_molarity(toxcast):
    assert (10 ** toxcast["log_solubility"] <= 10 / toxcast["V"]).all()
    rows = trusted(toxcast, "log_sw").query("l16_warnings == '' and log_sw > -1")
    masses = [Descriptors.MolWt(Chem.MolFromSmiles(smiles)) for smiles in rows["smiles"]]
    assert (10 ** rows["log_sw"] * masses < 1000).all()


def test_a_substance_melts_before_it_boils(toxcast):
    rows = trusted(toxcast, "melting_point", "boiling_point")
    assert (
        (rows["melting_point"] > -273.15) & (rows["melting_point"] <= rows["boiling_point"])
    ).all()


def test_most_solids_have_an_enthalpy_of_vaporization(shared):
    smiles = pd.read_csv(shared / "data" / "melting_point.csv")["smiles"][::5]
    assert l16chem.predict_many(smiles, properties="dhvap")["dhvap_in_domain"].mean() >= 0.75


@pytest.mark.parametrize(
    "smiles",
    [
        "CC(=O)Nc1ccc(O)cc1",
        "Nc1nc(N)nc(N)n1",
        "CN(C)C(=N)NC(N)=N",
        "OCC1OC(OC2(CO)OC(CO)C(O)C2O)C(O)C(O)C1O",
    ],
    ids=["paracetamol", "melamine", "metformin", "sucrose"],
)
def test_strongly_associated_solids(smiles):
    found = l16chem.predict_properties(smiles)
    assert 50 < found["dhvap"].value <= found["dhsub"].value < 350
