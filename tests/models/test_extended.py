"""The extended model behaves as the physics does, on series that no table has."""

import pickle

import numpy as np
import pytest
from conftest import ROOT, UNUSUAL, checks
from rdkit import Chem

import l16chem
from l16chem import L16Error, predict_descriptors, predict_smiles
from l16chem.models.extended.loader import SHIPPED, shipped_model

CAGES = ["C1CC2CCC1C2", "C1C2CC3CC1CC(C2)C3", "C12C3C4C1C5C2C3C45", "C1C2C3C4C1C1C2CC3C41"]
PERFLUORODECALIN = "FC1(F)C(F)(F)C(F)(F)C2(F)C(F)(F)C(F)(F)C(F)(F)C(F)(F)C2(F)C1(F)F"


def halogenated(core, element):
    """One more hydrogen is replaced in each."""
    mol = Chem.AddHs(Chem.MolFromSmiles(core))
    yield core
    for atom in mol.GetAtoms():
        if atom.GetAtomicNum() == 1:
            atom.SetAtomicNum(element)
            yield Chem.MolToSmiles(mol)


def acene(rings):
    numbers = range(2, rings + 1)
    return (
        "c1cc"
        + "".join(f"c{n}c" for n in numbers)
        + "cc"
        + "".join(f"cc{n}" for n in numbers[::-1])
        + "c1"
    )


# The limits are wide around what one such atom or unit adds to a small molecule.
SERIES = {
    **{f"chloro {core}": (list(halogenated(core, 17)), 0.15, 1.3) for core in CAGES},
    **{f"bromo {core}": (list(halogenated(core, 35)), 0.5, 1.8) for core in CAGES},
    **{f"fluoro {core}": (list(halogenated(core, 9)), -0.45, 0.35) for core in CAGES},
    "acenes": ([acene(n) for n in range(1, 10)], 2.1, 2.9),
    "perfluoroalkanes": (["F" + "C(F)(F)" * n + "F" for n in range(1, 30)], 0.1, 0.55),
    "fluorotelomers": (["OCC" + "C(F)(F)" * n + "F" for n in range(1, 25)], 0.1, 0.55),
    "siloxanes": (["C" + "[Si](C)(C)O" * n + "[Si](C)(C)C" for n in range(1, 25)], 0.6, 1.2),
    "glymes": (["CO" + "CCO" * n + "C" for n in range(1, 25)], 1.1, 1.6),
}

UNEVEN = ("fluoro C12C3C4C1C5C2C3C45", "perfluoroalkanes", "fluorotelomers")


@pytest.mark.parametrize("name", SERIES)
def test_each_step_of_a_series_is_plausible_or_out_of_domain(name, request):
    smiles, least, most = SERIES[name]
    frame = l16chem.predict_many(smiles, "extended")
    steps, trusted = np.diff(frame["log_l16"]), frame["l16_in_domain"].to_numpy()[1:]
    assert np.isfinite(steps).all()
    assert frame["l16_sd"].iloc[-1] > frame["l16_sd"].iloc[0]
    excess = np.maximum(least - steps, steps - most)[trusted]
    if name in UNEVEN:
        assert (excess < frame["l16_sd"].to_numpy()[1:][trusted] / 2).all()
        request.applymarker(pytest.mark.xfail(reason="a step errs, by under sd / 2", strict=True))
    assert (excess <= 0).all()


def test_perfluorinated_fused_rings_do_not_run_away():
    # 2.14 is measured for a smaller relative, and decalin itself has about 5.
    assert 2.14 < predict_smiles(PERFLUORODECALIN).log_l16 < 4.5


@pytest.mark.parametrize(
    ("smiles", "reason"),
    [
        ("C" + "[Si](C)(C)O" * 40 + "[Si](C)(C)C", " of Si"),
        ("F" + "C(F)(F)" * 20 + "F", "halogens"),
        ("C" * 150, "heavy atoms"),
        ("O" + "C1OC(CO)C(C(O)C1O)O" * 7, "sd of log L16 is above 1"),
    ],
)
def test_what_is_far_from_the_data_is_out_of_domain(smiles, reason):
    p = predict_smiles(smiles, "extended")
    assert not p.in_domain
    assert any(reason in warning for warning in p.warnings)


def test_nothing_with_an_sd_above_1_is_in_domain(shared):
    lines = (shared / "structures" / "toxcast_explicit_H.smi").read_text().splitlines()[::6]
    frame = l16chem.predict_many([line.split()[0] for line in lines])
    wide = frame["l16_sd"] > 1
    assert wide.sum() > 10
    assert not frame["l16_in_domain"][wide].any()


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


def test_a_dense_lattice_is_never_trusted_and_its_neighbours_go_on():
    lattice = Chem.RWMol()
    for atom in range(225):
        lattice.AddAtom(Chem.Atom("Si"))
        for other in [atom - 1] * (atom % 15 > 0) + [atom - 15] * (atom >= 15):
            lattice.AddBond(atom, other, Chem.BondType.SINGLE)
    frame = l16chem.predict_many(["CCO", lattice, "CCN"])
    assert frame["l16_in_domain"].tolist() == [True, False, True]
    # Format 1 follows every path, of which a lattice has millions.
    frame = l16chem.predict_many(["CCO", lattice], model=ROOT / "tests/stored/model_format_1.tsv")
    assert frame["l16_error"].str.contains("too dense").tolist() == [False, True]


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


def test_a_model_reads_alike_as_saved_and_in_any_order_of_rows(tmp_path):
    pickle.loads(pickle.dumps(shipped_model())).save(tmp_path / "saved.tsv")
    assert (tmp_path / "saved.tsv").read_bytes() == SHIPPED.read_bytes()
    *lines, last = SHIPPED.read_text("utf-8").splitlines(keepends=True)
    lines.insert(len(lines) // 2, last)  # which the quick reading does not expect
    (tmp_path / "moved.tsv").write_text("".join(lines), "utf-8")
    moved = l16chem.load_model(tmp_path / "moved.tsv")
    assert list(moved.fragments) == list(shipped_model().fragments)
    for name in ("values", "variance", "adjustment", "keys", "most", "support", "halogens"):
        np.testing.assert_array_equal(getattr(moved, name), getattr(shipped_model(), name))
