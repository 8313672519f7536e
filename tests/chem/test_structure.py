"""The caller's molecule is left alone and counted in full, and its atoms keep their numbers."""

import pickle

import pytest
from rdkit import Chem

from l16chem import predict_mol, predict_smiles


@pytest.mark.parametrize("method", ["extended", "havelec", "methylene", "solubility-parameter"])
def test_atoms_are_those_of_the_callers_untouched_molecule(method):
    mol = Chem.MolFromSmiles("[Cl-].[H]C([H])([H])C[NH3+]", sanitize=False)
    Chem.SanitizeMol(mol)
    before = mol.ToBinary()
    p = predict_mol(mol, method)
    assert {i for c in p.contributions for atoms in c.atoms for i in atoms} == {2, 5, 6}
    shares = p.atom_contributions()
    assert [i for i, share in enumerate(shares) if share] == [2, 5, 6]
    assert sum(shares) == pytest.approx(p.log_l16)
    assert mol.ToBinary() == before
    assert pickle.loads(pickle.dumps(predict_mol(mol, method))).contributions == p.contributions


def test_geometry_is_read_from_a_mol_that_was_never_sanitised():
    mol = Chem.MolFromSmiles(r"C/C=C\CCC", sanitize=False)
    assert predict_mol(mol, "havelec").log_l16 == pytest.approx(2.804)


def test_large_molecules_are_counted_in_full():
    chain = predict_smiles("C" * 1200, "havelec")
    assert chain.log_l16 == pytest.approx(2 * 0.340 + 1198 * 0.502)
    # The rule for ether oxygen is recursive, where RDKit has a second cap.
    ether = {c.id: c.count for c in predict_smiles("C" + "OC" * 999, "havelec").contributions}
    assert (ether["l20"], ether["n10"]) == (999, 998)
    fullerene = (
        "c12c3c4c5c1c1c6c7c2c2c8c3c3c9c4c4c%10c5c5c1c1c6c6c%11c7c2c2c7c8c3c3c8c9c4c4c9c%10c5c5c1c1"
        "c6c6c%11c2c2c7c3c3c8c4c4c9c5c1c1c6c2c3c41"
    )
    peptide = "N1CC(=O)" + "NC(C)C(=O)" * 30 + "NCC1=O"
    for smiles in (fullerene, peptide, "C" * 1200):
        p = predict_smiles(smiles)
        assert sum(c.count * c.value for c in p.contributions) == pytest.approx(p.log_l16)
        assert not p.in_domain
