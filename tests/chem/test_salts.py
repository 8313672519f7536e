"""Salts and ions become their neutral parent, with a warning."""

import pytest
from rdkit import Chem

from l16chem import predict_smiles


@pytest.mark.parametrize(
    ("smiles", "parent", "said"),
    [
        ("CC(=O)O[Na]", "CC(=O)O", "sodium"),
        ("CC(=O)O[Zn]OC(C)=O", "CC(=O)O", "zinc"),
        ("CCCC(=O)O[Al](OC(=O)CCC)OC(=O)CCC", "CCCC(=O)O", "aluminium"),
        ("CC(=O)O[Ag]", "CC(=O)O", "silver"),
        ("CC(=O)O[NH4]", "CC(=O)O", "ammonia"),
        ("Cl[NH](C)(C)C", "CN(C)C", "hydrogen chloride"),
        ("CCCCCCCCCCCCN.OC(=O)c1ccccc1", "CCCCCCCCCCCCN", "benzoic acid"),
        ("C[NH+]1C=CC=C1", "Cn1cccc1", "neutralised atom 1 (N)"),
        ("[O-]c1ccc(N=[N+]=[N-])cc1", "Oc1ccc(N=[N+]=[N-])cc1", "neutralised atom 0 (O)"),
        ("ClC(Br)C([NH3+])C(=O)[O-]", "ClC(Br)C(N)C(=O)O", "atoms 4 (N), 7 (O)"),
        ("c1cc[nH+]cc1.[Br-]", "c1ccncc1", "hydrogen bromide"),
        ("C[n+]1cc[nH]c1", "Cn1ccnc1", "neutralised"),
        ("C[N+](C)=C(N)N", "CN(C)C(=N)N", "neutralised"),
        ("C=[N+]([O-])[O-].[K+]", "C[N+](=O)[O-]", "potassium"),
        ("O[n+]1ccccc1", "[O-][n+]1ccccc1", "neutralised"),
        ("C[NH2+]C.[O-]C(=O)COc1ccccc1", "OC(=O)COc1ccccc1", "dimethylamine"),
        ("CN.Cc1ccc(cc1)S(=O)(=O)O", "CN", "toluenesulfonic"),
        ("CCO.c1ccc2c(c1)[nH]c1ccccc12", "c1ccc2c(c1)[nH]c1ccccc12", "ethanol"),
    ],
)
def test_salts_and_ions_become_their_parent(smiles, parent, said):
    for structure in (smiles, Chem.MolFromSmiles(smiles, sanitize=False)):
        result = predict_smiles(structure)
        assert result.smiles == Chem.CanonSmiles(parent)
        assert result.log_l16 == predict_smiles(parent).log_l16
        assert said in " ".join(result.warnings)
