import gzip
import math
from itertools import islice

import numpy as np
import pytest
from rdkit import Chem

from l16chem.chem.structure import standardize
from l16chem.errors import L16Error
from l16chem.models.extended.batch_graph import read_graph
from l16chem.models.pka import dissociation, predict_pka, strongest_sites
from l16chem.models.pka.paths import ROUTES, find_paths
from l16chem.models.pka.sites import find_sites, match_groups, may_have_sites, site_table

# For each group a compound, and its pKa as the textbooks round it.
TEXTBOOK = {
    "sulfonic acid": ("Cc1ccc(cc1)S(=O)(=O)O", -2.8),
    "nitric acid": ("O[N+](=O)[O-]", -1.4),
    "sulfinic acid": ("Cc1ccc(cc1)S(=O)O", 1.7),
    "phosphorus acid": ("OP(=O)(O)O", 2.15),
    "boronic acid": ("OB(O)O", 9.2),
    "carboxylic acid": ("OC(=O)c1ccccc1", 4.2),
    "thioacid": ("SC(=O)c1ccccc1", 2.5),
    "hydroxamic acid": ("ONC(=O)c1ccccc1", 8.8),
    "oxime": ("ON=Cc1ccccc1", 10.9),
    "N-hydroxy azole": ("On1nnc2ccccc21", 4.6),
    "hydroperoxide": ("CC(C)(C)OO", 12.8),
    "phenol": ("Oc1ccc(cc1)[N+](=O)[O-]", 7.15),
    "enol": ("OCC(O)C1OC(=O)C(O)=C1O", 4.2),
    "alcohol": ("OCC(F)(F)F", 12.4),
    "thiophenol": ("Sc1ccc(Cl)cc1", 6.0),
    "thiol": ("OCCS", 9.6),
    "acyl sulfonamide": ("CCCCNC(=O)NS(=O)(=O)c1ccc(C)cc1", 5.2),
    "aryl sulfonamide": ("Nc1ccc(cc1)S(=O)(=O)Nc1ncccn1", 6.5),
    "sulfonamide": ("Nc1ccc(cc1)S(N)(=O)=O", 10.4),
    "imide": ("CCC1(C(=O)NC(=O)NC1=O)c1ccccc1", 7.4),
    "tetrazole": ("c1ccc(cc1)-c1nnn[nH]1", 4.4),
    "nitramine or cyanamide": ("N[N+](=O)[O-]", 6.5),
    "thioamide": ("S=c1cccc[nH]1", 9.9),
    "pyridone": ("O=c1ccc2ccccc2[nH]1", 11.7),
    "azole NH": ("c1ccc2[nH]nnc2c1", 8.4),
    "azine NH": ("O=c1cc[nH]c2ccccc12", 11.3),
    "activated amide": ("O=C(Nc1ccccc1)C(F)(F)F", 9.5),
    "hydrazone NH": ("N#CC(C#N)=NNc1cccc(Cl)c1", 6.0),
    "enamine NH": ("N#CC(C#N)=C(C#N)NC1CCCCC1", 6.0),
    "diarylamine": ("[O-][N+](=O)c1ccc(Nc2ccc(cc2)[N+]([O-])=O)c(c1)[N+]([O-])=O", 12.3),
    "nitroalkane": ("C[N+](=O)[O-]", 10.2),
    "cyclic dicarbonyl": ("CC1(C)CC(=O)CC(=O)C1", 5.2),
    "active methylene": ("CCOC(=O)CC(C)=O", 10.7),
    "hydrogen cyanide": ("C#N", 9.2),
    "hydrogen sulfide": ("S", 7.0),
    "hydrogen fluoride": ("F", 3.2),
    "hydrogen halide": ("Br", -9),
    "deactivated amidine": ("NC(=N)NC#N", -0.4),
    "acyl amidine": ("NC(=N)NC(=O)c1ccccc1", 7.0),
    "aryl amidine": ("N=C(Nc1ccccc1)Nc1ccccc1", 10.1),
    "guanidine": ("CN(C)C(=N)N(C)C", 13.6),
    "amidine": ("NC(=N)c1ccccc1", 11.6),
    "oxime or hydrazone": ("CC(C)=NO", 1.5),
    "imidate": ("CC1=NCCO1", 5.5),
    "aryl imine": ("CC1=Nc2ccccc2C1(C)C", 4.0),
    "imine": ("N=C(c1ccccc1)c1ccccc1", 7.2),
    "pyridazine": ("c1ccc2cnncc2c1", 3.5),
    "pyrimidine": ("Nc1ncccn1", 3.5),
    "pyridine": ("c1ccc2ncccc2c1", 4.9),
    "isoxazole": ("c1cnsc1", -0.5),
    "pyrazole": ("Cc1cc(C)[nH]n1", 4.1),
    "oxazole or thiazole": ("Nc1nccs1", 5.4),
    "imidazole": ("c1ccc2[nH]cnc2c1", 5.5),
    "N-oxide": ("C[N+](C)(C)[O-]", 4.65),
    "aromatic carbonyl": ("O=c1cc[nH]cc1", 3.3),
    "hydrazine or hydroxylamine": ("NO", 6.0),
    "aniline": ("Nc1ccc(Cl)cc1", 4.0),
    "enaminone": ("CC1(C)CC(N)=CC(=O)C1", 3.0),
    "enamine": ("CC(C)=CN1CCCC1", 8.8),
    "ammonia": ("N", 9.25),
    "primary amine": ("NCc1ccccc1", 9.3),
    "secondary amine": ("C1COCCN1", 8.4),
    "tertiary amine": ("CN(C)C", 9.8),
}


def predict(*smiles):
    return predict_pka([standardize(text).mol for text in smiles])


def test_every_group_has_a_textbook_compound():
    assert list(TEXTBOOK) == list(site_table().names)


@pytest.mark.parametrize("group", TEXTBOOK)
def test_a_textbook_pka_is_within_the_interval(group):
    smiles, pka = TEXTBOOK[group]
    (site,) = [site for site in strongest_sites(standardize(smiles)) if site.group == group]
    assert abs(site.pka - pka) < 1.96 * site.sd
    assert abs(site.pka - pka) < 2 or site.sd > dissociation.LARGEST_SD  # which is flagged


def test_each_example_has_its_own_group():
    for place, smiles in enumerate(site_table().examples):
        mol = standardize(smiles).mol
        assert place in find_sites([mol], read_graph([mol])).group, smiles


@pytest.mark.parametrize(
    "smiles",
    ["CCCCCC", "c1ccccc1", "CCO", "CC(C)=O", "CCOC(C)=O", "CC(=O)NC", "CC#N", "CS(C)=O", "C", "O"],
)
def test_what_water_does_not_ionise_has_no_pka(smiles):
    for side in predict(smiles):
        assert np.isnan([side.pka, side.sd]).all()
        assert side.group == side.atom == -1


@pytest.mark.parametrize(
    "rising",
    [
        ["OC(=O)C(Cl)(Cl)Cl", "OC(=O)C(Cl)Cl", "OC(=O)CCl", "OC(=O)CCCl", "OC(=O)CCC"],
        ["Oc1c(Cl)c(Cl)c(Cl)c(Cl)c1Cl", "Oc1ccc(Cl)cc1Cl", "Oc1ccc(Cl)cc1", "Oc1ccc(C)cc1"],
    ],
)
def test_chlorine_strengthens_an_acid_the_more_the_nearer(rising):
    assert (np.diff(predict(*rising).acid.pka) > 0).all()


@pytest.mark.parametrize(
    ("smiles", "acid", "base"),
    [
        ("NCC(=O)O", 2.35, 9.8),
        ("[NH3+]CCCC(=O)[O-]", 4.0, 10.5),
        ("NCCCCC(N)C(=O)O", 2.2, 10.5),
        ("NC(CCC(=O)O)C(=O)O", 2.2, 9.7),
        ("OC(=O)c1cn(C2CC2)c2cc(N3CCNCC3)c(F)cc2c1=O", 6.1, 8.7),
    ],
)
def test_a_zwitterion_has_the_values_of_its_titration(smiles, acid, base):
    found = predict(smiles)
    assert found.is_zwitterion
    assert (found.acid.pka[0], found.base.pka[0]) == pytest.approx((acid, base), abs=1.1)


def test_an_ordinary_ampholyte_is_no_zwitterion():
    morphine = "CN1CCC23C4Oc5c2c(CC1C3C=CC4O)ccc5O"
    ampholytes = ["Nc1ccc(O)cc1", "Nc1ccc(cc1)C(=O)O", "c1c[nH]cn1", "Oc1cccc2cccnc12", morphine]
    assert not predict(*ampholytes).is_zwitterion.any()


def test_two_like_sites_far_apart_are_twice_as_strong_as_one():
    one, two = predict("OC(=O)" + "C" * 20, "OC(=O)" + "C" * 20 + "C(=O)O").acid.pka
    assert one - two == pytest.approx(math.log10(2))


def test_the_site_is_the_strongest_in_the_callers_numbering():
    # Procaine hydrochloride: the amine is atom 3, and the aniline atom 15.
    (site,) = strongest_sites(standardize("Cl.CCN(CC)CCOC(=O)c1ccc(N)cc1"))
    assert (site.quantity, site.group, site.atom) == ("pka_base", "tertiary amine", 3)


def test_neither_atom_order_nor_the_batch_shows(monkeypatch):
    smiles = [text for text, _ in TEXTBOOK.values()]
    together = predict(*smiles)
    monkeypatch.setattr(dissociation, "_MOST_PAIRS", 0)
    shuffled = [Chem.MolToRandomSmilesVect(Chem.MolFromSmiles(s), 1, 1)[0] for s in smiles]
    for side, alone in zip(together, predict(*shuffled)):
        np.testing.assert_allclose([side.pka, side.sd], [alone.pka, alone.sd], atol=1e-8)


def test_no_molecules():
    assert predict().is_zwitterion.shape == (0,)


def test_paths_from_the_nitrogen_of_a_pyridine():
    mol = Chem.MolFromSmiles("n1ccc(CCl)cc1")
    paths = find_paths(read_graph([mol]), np.array([0]))
    found = sorted(zip(paths.end, paths.bonds, (ROUTES[route] for route in paths.route)))
    across = [(3, 3, "aromatic"), (4, 4, "conjugated"), (5, 5, "saturated")]
    near = [(atom, bonds, "aromatic") for atom, bonds in ((0, 0), (1, 1), (2, 2), (6, 2), (7, 1))]
    assert found == sorted(near + 2 * across)


def remembered_and_plain(mols):
    graph = read_graph(mols)
    plain = {
        (first + atom, group)
        for mol, first in zip(mols, graph.first_atom)
        for atom, groups in match_groups(mol, set(range(mol.GetNumAtoms()))).items()
        for group in groups
        if group >= 0
    }
    assert all(may_have_sites(mols[graph.molecule[atom]]) for atom, _ in plain)
    return set(zip(*find_sites(mols, graph))), plain


def test_remembered_sites_are_those_of_the_patterns():
    smiles = [*site_table().examples, *(text for text, _ in TEXTBOOK.values())]
    remembered, plain = remembered_and_plain([standardize(text).mol for text in smiles])
    assert remembered == plain


def test_remembered_sites_are_those_of_the_patterns_in_real_files(shared):
    with gzip.open(shared / "structures" / "bench_zinc_50k.smi.gz", "rt") as lines:
        lines = [*islice(lines, 0, None, 50)]
    lines += (shared / "structures" / "nci_first_5K.smi").read_text().splitlines()[::2]
    mols = []
    for line in lines:
        try:
            mols.append(standardize(line.split()[0]).mol)
        except L16Error:
            continue
    remembered, plain = remembered_and_plain(mols)
    assert len(plain) > 5000
    assert remembered == plain
