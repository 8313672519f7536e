"""`Prediction.groups`: the same sum, in a chemist's words."""

import pickle
import random

import pytest
from conftest import ROOT
from rdkit import Chem

import l16chem
from l16chem.base.tables import SMARTS, read_tsv
from l16chem.chem.functional_groups import find_parts
from l16chem.chem.graph import Graph
from l16chem.results.groups import leading

ASPIRIN = "CC(=O)Oc1ccccc1C(=O)O"
MOLECULES = [
    *("C", "CCCCCC", ASPIRIN, "Cn1cnc2c1c(=O)n(C)c(=O)n2C", "CC(=O)NC(C)=O", "OCCO", "C1CC12CCC2"),
    *("FC(F)(F)C(F)(F)S(=O)(=O)O", "CCOP(=S)(OCC)Oc1ccc(cc1)[N+](=O)[O-]", "C=C=CC#N"),
]
FORMAT_1 = ROOT / "tests" / "stored" / "model_format_1_full.tsv"


def named(prediction, *kinds):
    return {group.label: group.count for group in prediction.groups if group.kind in kinds}


def test_o_cresol():
    prediction = l16chem.predict_smiles("Cc1ccccc1O")
    assert {group.label: group.atoms for group in prediction.groups} == {
        "benzene ring": ((1, 2, 3, 4, 5, 6),),
        "OH": ((7,),),
        "CH3": ((0,),),
        "CH3 and OH": ((0, 7),),
        "any molecule": (),
    }
    across = [term.value for term in prediction.contributions if term.atoms == ((0, 1, 6, 7),)]
    (ortho,) = (group for group in prediction.groups if group.kind == "ortho")
    assert ortho.value == pytest.approx(sum(across))
    assert not named(l16chem.predict_smiles("Cc1ccc(O)cc1"), "ortho", "interaction")


@pytest.mark.parametrize(
    ("smiles", "parts", "pairs"),
    [
        (
            ASPIRIN,
            {"benzene ring": 1, "COOH": 1, "COO (ester)": 1, "CH3": 1},
            ["COO (ester) and COOH"],
        ),
        (
            "CC(C)Cc1ccc(cc1)C(C)C(=O)O",
            {"benzene ring": 1, "COOH": 1, "CH3": 3, "CH": 2, "CH2": 1},
            [],
        ),
        ("OCCO", {"OH": 2, "CH2": 2}, ["OH and OH"]),
        ("c1ccccc1-c1ccc2ccccc2c1", {"benzene ring": 1, "naphthalene rings": 1}, []),
        ("C1CCCCCOC1", {"C7O ring": 1}, []),
        ("C1CC2CCC1CC2", {"bicyclic C8 system": 1}, []),
    ],
)
def test_the_groups_are_a_chemists(smiles, parts, pairs):
    prediction = l16chem.predict_smiles(smiles)
    assert named(prediction, "part") == parts
    assert list(named(prediction, "ortho", "interaction")) == pairs


def test_a_methylene_adds_about_half_a_unit():
    """The increment of every homologous series."""
    groups = l16chem.predict_smiles("CCCCCCCCCCO").groups
    assert (groups[0].label, groups[0].value) == ("CH2", pytest.approx(0.5, abs=0.05))


@pytest.mark.parametrize("model", [None, FORMAT_1], ids=["shipped", "format 1"])
def test_they_add_up_largest_first_and_cover_each_atom_once(model):
    model = model and l16chem.load_model(model)
    for smiles in MOLECULES[: 7 if model else None]:
        prediction = l16chem.predict_smiles(smiles, "extended", model=model)
        totals = [group.total for group in prediction.groups]
        assert sum(totals) == pytest.approx(prediction.log_l16, abs=1e-8)
        assert list(map(abs, totals)) == pytest.approx(sorted(map(abs, totals), reverse=True))
        atoms = [i for g in prediction.groups if g.kind == "part" for a in g.atoms for i in a]
        assert sorted(atoms) == list(range(Chem.MolFromSmiles(smiles).GetNumAtoms()))
        shortened = leading(prediction.groups, 2)
        assert (len(shortened), sum(g.total for g in shortened)) == (2, pytest.approx(sum(totals)))


@pytest.mark.parametrize("smiles", MOLECULES)
def test_neither_atom_order_nor_hydrogens_matter(smiles):
    mol = Chem.AddHs(Chem.MolFromSmiles(smiles))
    order = random.Random(0).sample(range(mol.GetNumAtoms()), mol.GetNumAtoms())
    plain = l16chem.predict_smiles(smiles, "extended").groups
    shuffled = l16chem.predict_mol(Chem.RenumberAtoms(mol, order), "extended").groups
    assert [(g.label, g.count) for g in plain] == [(g.label, g.count) for g in shuffled]
    for one, other in zip(plain, shuffled):
        assert one.value == pytest.approx(other.value)
        if one.kind == "part":
            moved = {frozenset(order[i] for i in atoms) for atoms in other.atoms}
            assert moved == set(map(frozenset, one.atoms))


def test_a_salt_keeps_the_callers_numbers():
    groups = l16chem.predict_smiles("[Na+].[O-]C(=O)C").groups
    assert {g.label: set(*g.atoms) for g in groups if g.atoms} == {"COOH": {1, 2, 3}, "CH3": {4}}


@pytest.mark.parametrize("method", ["extended", "havelec", "methylene", "solubility-parameter"])
def test_every_method_has_groups_after_pickling(method):
    prediction = pickle.loads(pickle.dumps(l16chem.predict_smiles("CCCCO", method)))
    assert len(pickle.dumps(prediction)) < 5000
    assert sum(group.total for group in prediction.groups) == pytest.approx(prediction.log_l16)


def test_an_own_row_is_shared_among_its_groups(tmp_path):
    file, text = tmp_path / "own.tsv", FORMAT_1.read_text(encoding="utf-8")
    header = next(line for line in text.splitlines() if line.startswith("id\t")).split("\t")
    row = {"id": "diol", "family": "own", "smarts": "[OH:1]CCC[OH:2]", "L": "0.25"}
    file.write_text(text + "\t".join(row.get(name, "") for name in header) + "\n", encoding="utf-8")
    before, after = (
        {group.label: group.total for group in l16chem.predict_smiles("OCCCO", model=model).groups}
        for model in (FORMAT_1, file)
    )
    assert after == pytest.approx({**before, "OH": before["OH"] + 0.25})


def test_each_ring_gets_its_own_name():
    for row in read_tsv(SMARTS / "rings.tsv").rows:
        spellings = [row["smarts"], *(row["smarts"][:i] + "[nH]" + row["smarts"][i + 1 :]
                     for i, letter in enumerate(row["smarts"]) if letter == "n")]  # fmt: skip
        mol = next(filter(None, map(Chem.MolFromSmiles, spellings)))
        assert [part.label for part in find_parts(Graph(mol))] == [row["label"]]
