"""Finding a phase from a name or a structure."""

import json

import pytest
from rdkit import Chem

import l16chem
from l16chem import Descriptors, L16Error, predict_partition
from l16chem.base.tables import DATA, read_tsv
from l16chem.partition.requested import find_pairs
from l16chem.phases.named import find_phase

BUTANOL = Descriptors(E=0.224, S=0.42, A=0.37, B=0.48, V=0.7309, L=2.601)


@pytest.mark.parametrize(
    "names",
    [
        ("trichloromethane", "Chloroform", " CHCl3", "C(Cl)(Cl)Cl", "InChI=1S/CHCl3/c2-1(3)4/h1H"),
        ("acetonitrile", "ACN", "MeCN", "N#CC"),
        ("dimethyl sulfoxide", "DMSO", "dmso", "C[S+](C)[O-]", Chem.MolFromSmiles("CS(C)=O")),
        ("n-hexane", "HEXANE", "CCCCCC"),
        ("N-methyl-2-pyrrolidinone", "NMP", "n-methylpyrrolidone"),
        ("methanol", "CO", "MeOH"),
        ("storage lipid", "Storage_Lipid"),
    ],
)
def test_every_spelling_is_one_phase(names):
    assert {find_phase(name).name for name in names} == {names[0]}


def test_no_name_or_structure_stands_for_two_solvents_and_each_has_an_equation():
    rows = read_tsv(DATA / "solvents.tsv").rows
    for row in rows:
        names = filter(None, [row["id"], row["name"], *row["synonyms"].split("; ")])
        for name in (*map(str.casefold, names), row["smiles"]):
            assert find_phase(name).id == row["id"], name
        assert row.number("melts", -300) < row.number("boils", 1000)
    assert {row["id"] for row in rows} <= set(
        json.loads((DATA / "steps.json").read_text())["steps"]
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("tolune",), "did you mean toluene.*SMILES"),
        (("lipid",), "storage lipid"),
        (("THF", "qqq"), "no phase 'qqq'.*--list"),
        (("C1CC",), "ring 1 is never closed"),
        (("PC",), "both short for propylene carbonate and the SMILES"),
        (("NB",), "both short for nitrobenzene"),
        (("water", "H2O"), "both phases are water"),
        (("Kow",), "from water to wet octanol"),
        (("water", "Koc"), "from water to soil"),
        (("CCCC[n+]1ccn(C)c1.[Cl-]",), "cannot be the solvent.*permanent ion"),
        (("CC(=O)[O-].[Na+]",), "a salt"),
        (("CCO.O",), "mixture"),
        ((3,), "not by int"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(L16Error, match=message):
        predict_partition(BUTANOL, *arguments)


def test_other_names_are_looked_up():
    pytest.importorskip("chemicals")
    assert find_phase("67-68-5").name == "dimethyl sulfoxide"
    named = predict_partition(BUTANOL, "ethyl butyrate")
    assert named.value == predict_partition(BUTANOL, "CCCC(=O)OCC").value
    assert "ethyl butyrate (CCCC(=O)OCC)" in named.source
    with pytest.raises(L16Error, match="o-xylene"):
        find_phase("xylene")


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("toluene, water/storage lipid", ["air_toluene", "water_storage_lipid"]),
        ("DCM,methylene chloride", ["air_dichloromethane"]),
        ("N,N-dimethylformamide,water/1,4-dioxane", ["air_dimethylformamide", "water_1_4_dioxane"]),
        ("O/CCCCCC", ["water_hexane"]),  # which RDKit would read as hexanol
        ("Cl/C=C/Cl", ["air_ClC_CCl"]),
        ("water/Cl/C=C/Cl,Cl/C=C/Cl/water", ["water_ClC_CCl", "ClC_CCl_water"]),
    ],
)
def test_a_list_of_phases(text, columns):
    assert [pair.column for pair in find_pairs(text)] == [f"log_k_{name}" for name in columns]


def test_lists_of_names():
    from_air, from_toluene = l16chem.list_solvents(), l16chem.list_solvents("toluene")
    assert {"benzene", "pyridine", "nitromethane", "water", "toluene"} <= set(from_air)
    assert set(from_air) ^ set(from_toluene) == {"air", "toluene"}
