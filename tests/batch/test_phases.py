"""`phases` and `temperature`, through every way of annotating."""

import io

import pandas as pd
import pytest
from rdkit import Chem

import l16chem
from l16chem.sklearn import L16Transformer

ASKED = {"phases": ["toluene", "water/1,4-dioxane"], "temperature": 40}
NAMES = ["log_k_air_toluene", "log_k_water_1_4_dioxane"]


@pytest.fixture(scope="module")
def expected():
    return [
        l16chem.predict_partition("CCCCO", "toluene", temperature=40).value,
        l16chem.predict_partition("CCCCO", "1,4-dioxane", "water", temperature=40).value,
    ]


def test_in_python(expected):
    many = l16chem.predict_many(["CCCCO", "bad"], **ASKED)
    frame = l16chem.annotate_frame(pd.DataFrame({"smiles": ["CCCCO"]}), **ASKED)
    (mol,) = l16chem.annotate_mols([Chem.MolFromSmiles("CCCCO")], **ASKED)
    transformer = L16Transformer(**ASKED)
    assert list(transformer.get_feature_names_out()) == ["log_l16", *NAMES]
    for found in (
        many.loc[0, NAMES],
        frame.loc[0, NAMES],
        map(mol.GetDoubleProp, NAMES),
        transformer.fit_transform(["CCCCO"])[0, 1:],
    ):
        assert list(found) == pytest.approx(expected)
    for table in (many, l16chem.predict_many([], **ASKED)):
        assert table[f"{NAMES[0]}_in_domain"].dtype == bool


@pytest.mark.parametrize(
    "phases", ["--phases toluene,water/1,4-dioxane", "--phases toluene --phases water/1,4-dioxane"]
)
def test_on_the_command_line(cli, expected, phases):
    result = cli("annotate", "-", *phases.split(), "--temperature", 40, input="smiles,n\nCCCCO,1\n")
    table = pd.read_csv(io.StringIO(result.stdout))
    assert list(table.loc[0, NAMES]) == pytest.approx(expected, abs=1e-4)


def test_in_the_report(tmp_path, expected):
    (tmp_path / "in.smi").write_text("CCCCO\n")
    l16chem.annotate_file(tmp_path / "in.smi", tmp_path / "o.html", properties="V", **ASKED)
    page = (tmp_path / "o.html").read_text(encoding="utf-8")
    assert all(f"{value:.2f}" in page and name in page for name, value in zip(NAMES, expected))
