import itertools

import pandas as pd
import pytest
from conftest import checks
from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

import l16chem
from l16chem import L16Error, predict_descriptors, predict_smiles
from l16chem.chem.structure import standardize
from l16chem.models.extended import shipped_model
from l16chem.models.extended.predict import occurrences

UNUSUAL = [
    "C12C3C4C1C5C2C3C45",
    "C1CC2CCC1C2",
    "C1CC11CCC1",
    "C1CCCCCCCCCCC1",
    "FS(F)(F)(F)(F)c1ccccc1",
    "C[Si](C)(C)O[Si](C)(C)C",
    "CCOP(=S)(OCC)Oc1ccc(cc1)[N+](=O)[O-]",
    "FC(F)(F)C(F)(F)C(F)(F)S(=O)(=O)O",
    "Cn1cnc2c1c(=O)n(C)c(=O)n2C",
    "CC(=O)Oc1ccc2c3c1OC1C(OC(C)=O)C=CC4C(C2)N(C)CCC341",
    "OCC1OC(OC2(CO)OC(CO)C(O)C2O)C(O)C(O)C1O",
    "C[N+]#[C-]",
    "O=C=O",
    "C=O",
    "c1ccpcc1",
    "[O-][n+]1ccccc1",
    "CC[Sn](CC)(CC)CC",
    "[Ar]",
    "O",
]


@pytest.fixture(scope="module")
def queries():
    return [Chem.MolFromSmarts(fragment.smarts) for fragment in shipped_model()._fragments]


def counted_by_rdkit(mol, queries):
    found = {}
    for row, query in enumerate(queries):
        if matches := mol.GetSubstructMatches(query, uniquify=False, maxMatches=10**6):
            mapped = [atom.GetIdx() for atom in query.GetAtoms() if atom.GetAtomMapNum()]
            found[row] = sorted({tuple(sorted(match[i] for i in mapped)) for match in matches})
    return found


def assert_fast_path_is_the_smarts_path(smiles, queries):
    model, structure = shipped_model(), standardize(smiles)
    plain = counted_by_rdkit(structure.mol, queries)
    assert {row: sorted(atoms) for row, atoms in occurrences(structure, model).items()} == plain
    power = {"constant": 0, "saturation": 0.5, "repetition": 0.5, "polar-repetition": 0.5}
    total = sum(
        len(atoms) ** power.get(model._fragments[row].family, 1) * model._values[row, -1]
        for row, atoms in plain.items()
    )
    p = predict_smiles(smiles, "extended")
    assert p.log_l16 == pytest.approx(total, abs=1e-8)
    assert sum(c.count * c.value for c in p.contributions) == pytest.approx(total, abs=1e-8)
    return set(plain)


@pytest.mark.parametrize(
    "smiles", UNUSUAL + [row["smiles"] for row in checks("havelec_counts")][::4]
)
def test_each_smarts_counts_what_the_predictor_counts(smiles, queries):
    assert assert_fast_path_is_the_smarts_path(smiles, queries)


@pytest.mark.slow
def test_every_shipped_smarts_is_checked_on_some_literature_compound(shared, queries):
    unchecked = set(range(len(queries)))
    for smiles in pd.read_csv(shared / "data" / "solutes.csv")["smiles"]:
        try:
            rows = occurrences(standardize(smiles), shipped_model())
        except L16Error:
            continue
        if unchecked.intersection(rows):
            unchecked -= assert_fast_path_is_the_smarts_path(smiles, queries)
    assert not unchecked


def test_rdkits_atom_invariants_tell_all_kinds_apart():
    """Atoms are read through these hashes, so two kinds must never share one."""
    kinds = {False: {}, True: {}}
    for kind in itertools.product(range(2, 104), range(7), range(5), (-1, 0, 1, 2), (False, True)):
        element, degree, hydrogens, charge, in_ring = kind
        if (in_ring and degree < 2) or degree + hydrogens > 6:
            continue
        symbol = Chem.GetPeriodicTable().GetElementSymbol(element)
        rest = "1" + "(F)" * (degree - 2) + "CC1" if in_ring else "(F)" * degree
        mol = Chem.MolFromSmiles(f"[{symbol}H{hydrogens}{charge:+d}]{rest}", sanitize=False)
        mol.UpdatePropertyCache(strict=False)
        Chem.FastFindRings(mol)
        for rings, seen in kinds.items():
            invariant = rdMolDescriptors.GetConnectivityInvariants(mol, rings)[0]
            assert seen.setdefault(invariant, kind[: 4 + rings]) == kind[: 4 + rings]


def test_a_batch_gives_exactly_the_single_results():
    frame = l16chem.predict_many(UNUSUAL * 2)
    singles = [predict_smiles(smiles) for smiles in UNUSUAL * 2]
    assert frame["log_l16"].tolist() == [p.log_l16 for p in singles]
    assert frame["l16_sd"].tolist() == [p.sd for p in singles]
    assert frame["l16_warnings"].tolist() == ["; ".join(p.warnings) for p in singles]


@pytest.mark.parametrize("smiles", ["C", "CCCCCCCC", "CC(C)(C)C(C)(C)C(CC)(CC)C(C)C", "C" * 300])
def test_acyclic_alkanes_have_only_v_and_l(smiles):
    d = predict_descriptors(smiles)
    assert (d.E, d.S, d.A, d.B, d.E_sd, d.S_sd, d.A_sd, d.B_sd) == (0,) * 8


@pytest.mark.parametrize("end", ["", "O", "C(=O)OC", "c1ccccc1"])
def test_a_chain_grows_by_half_a_unit_and_in_nothing_else(end):
    short, long = (predict_descriptors("C" * n + end) for n in (100, 1100))
    assert pytest.approx(0.5, abs=0.015) == (long.L - short.L) / 1000
    assert (long.E, long.S, long.A, long.B) == (short.E, short.S, short.A, short.B)


def test_hydrogen_bonding_makes_sense():
    ortho, para = (
        predict_descriptors(f"Oc1{ring}") for ring in ("ccccc1N(=O)=O", "ccc(cc1)N(=O)=O")
    )
    assert ortho.A < 0.25 < 0.6 < para.A
    frame = l16chem.predict_many(
        UNUSUAL + [r["smiles"] for r in checks("havelec_counts")], properties="A,B"
    )
    assert (frame[["A", "B"]] >= 0).all().all()
    assert predict_descriptors("CCOCC").A < 0.02


@pytest.mark.parametrize(
    ("smiles", "volume"),
    [("CCCCCCCC", 1.236), ("Cc1cccc2ccccc12", 1.226), ("CC(C)(C)c1ccc(O)cc1", 1.339), ("O", 0.167)],
)
def test_mcgowan_volume(smiles, volume):
    assert pytest.approx(volume, abs=5e-4) == predict_descriptors(smiles).V


def test_a_dense_lattice_is_refused_and_its_neighbours_go_on():
    lattice = Chem.RWMol()
    for atom in range(225):
        lattice.AddAtom(Chem.Atom("Si"))
        for other in [atom - 1] * (atom % 15 > 0) + [atom - 15] * (atom >= 15):
            lattice.AddBond(atom, other, Chem.BondType.SINGLE)
    frame = l16chem.predict_many(["CCO", lattice, "CCN"])
    assert frame["l16_error"].str.contains("too dense").tolist() == [False, True, False]


def test_error_bars_and_domain():
    butanol, drug = predict_smiles("CCCCO"), predict_smiles(UNUSUAL[9])
    assert butanol.in_domain
    assert drug.sd > 3 * butanol.sd
    odd = predict_smiles("CCCC[SiH2]N=S=O")
    assert not odd.in_domain
    assert {4, 5, 6} <= set(odd.unfamiliar_atoms)
    assert 0 not in odd.unfamiliar_atoms
    assert "4 (Si)" in odd.warnings[0]
    assert odd.sd > 3 * butanol.sd
    with pytest.raises(L16Error, match=r"no parameters for atom 1 \(Sn\)"):
        predict_smiles("Cl[Sn](Cl)(Cl)Cl")
