"""Decorated names, rows with a name and a number, users' tables, and OPSIN."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from rdkit import Chem

from l16chem import L16Error, StructureError, find_structure, predict_partition
from l16chem.chem.names import NameTable, is_known, look_up, look_up_row, opsin

pytest.importorskip("chemicals")
TOLUENE, BENZENE = "Cc1ccccc1", "c1ccccc1"


def outcome(found):
    return found.smiles, " ".join(warning.kind for warning in found.warnings)


@pytest.fixture
def no_java(monkeypatch):
    opsin.parse_name.cache_clear()
    monkeypatch.setattr(opsin, "_running", {})
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("JAVA_HOME", raising=False)


@pytest.fixture
def java():
    pytest.importorskip("py2opsin")
    if not shutil.which("java"):
        pytest.skip("OPSIN needs Java")


@pytest.fixture(params=["java", "no_java"])
def either_way(request):
    request.getfixturevalue(request.param)


@pytest.mark.parametrize(
    ("text", "smiles", "kinds"),
    [
        ("Tetrahydrofuran (THF)", "C1CCOC1", ""),
        ("1,2-Dichloroethane (DCE)", "ClCCCl", ""),
        ("toluene [108-88-3]", TOLUENE, ""),
        ("108-88-3 (toluene)", TOLUENE, ""),
        ("108-88-3:", TOLUENE, ""),
        ("CAS_RN: 108-88-3", TOLUENE, ""),
        ("108 - 88 - 3", TOLUENE, ""),
        ('"Toluene" **', TOLUENE, ""),
        ("Toluene (IS)", TOLUENE, ""),
        ("toluene, 99.5%", TOLUENE, ""),
        ("toluene (71-43-2)", TOLUENE, "disagreement"),
        ("toluene (in methanol)", TOLUENE, "ignored_text"),
        ("TCE (1,1,1-trichloroethane)", "CC(Cl)(Cl)Cl", "disagreement"),
        ("phenol (2-chloro)", "Oc1ccccc1Cl", ""),
        ("Xylene (o)", "Cc1ccccc1C", ""),
        ("Toluene-d8", TOLUENE, "isotope"),
        ("benzene (D6)", BENZENE, "isotope"),
        ("13C6-benzene", BENZENE, "isotope"),
        ("Phenol-2,3,4,5,6-d5", "Oc1ccccc1", "isotope"),
        ("PCB 15-13C12", "Clc1ccc(cc1)-c1ccc(Cl)cc1", "isotope"),
        ("Hexamethylcyclotrisiloxane (D3)", "C[Si]1(C)O[Si](C)(C)O[Si](C)(C)O1", ""),
        ("(E)-2-hexenal", "CCC/C=C/C=O", ""),
        ("2-hexenal (Z)", r"CCC/C=C\C=O", ""),
        ("(2E)-Hexenal", "CCC/C=C/C=O", ""),
        ("cis-geraniol", r"CC(C)=CCC/C(C)=C\CO", ""),
        ("(±)-linalool", "CC(C)=CCCC(C)(O)C=C", ""),
        ("cis-piperitol", "CC1=CC(O)C(CC1)C(C)C", "stereochemistry"),
        ("ɑ- pinene", "CC1=CCC2CC1C2(C)C", ""),
        ("a-pinene", "CC1=CCC2CC1C2(C)C", ""),
        ("neryl acetate", r"CC(C)=CCC/C(C)=C\COC(C)=O", ""),
        ("paracetamol", "CC(=O)Nc1ccc(O)cc1", ""),
        ("phenylacetate", "OC(=O)Cc1ccccc1", "ester_or_anion"),
        ("phenyl acetate", "CC(=O)Oc1ccccc1", ""),
        ("4-hydroxyphenylacetate", "OC(=O)Cc1ccc(O)cc1", "ester_or_anion"),
        ("methyl phenylacetate", "COC(=O)Cc1ccccc1", ""),
        ("methylsalicylate", "COC(=O)c1ccccc1O", "ester_or_anion"),
        ("dipropylene glycol", "CC(O)COCC(C)O", "mixture"),
        ("25265-71-8", "CC(O)COCC(C)O", "mixture"),
        ("1,1,1-trichloropropane", "CCC(Cl)(Cl)Cl", ""),
        ("1,2,3,7,8-PeCDF", "Clc1cc2oc3cc(Cl)c(Cl)c(Cl)c3c2cc1Cl", ""),
        ("2,4,4'-tribromodiphenyl ether", "Brc1ccc(Oc2ccc(Br)cc2Br)cc1", ""),
        ("4:2 FTOH", "OCCC(F)(F)C(F)(F)C(F)(F)C(F)(F)F", ""),
    ],
)
def test_a_name_as_it_is_written(either_way, text, smiles, kinds):
    found, said = outcome(look_up(text))
    assert (Chem.CanonSmiles(found.replace("@", "")), said) == (Chem.CanonSmiles(smiles), kinds)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("xylene-d10", "ambiguous_name"),
        ("copaene", "ambiguous_name"),
        ("dichlorobenzene", "ambiguous_name"),
        ("xylene (mixed isomers)", "mixture"),
        ("26896-20-8", "mixture"),
        ("glycine (2TMS)", "derivative"),
        ("Ethanol, 2-(ethylnitrosamino)", "unknown_name"),
        ("benzene/toluene", "unknown_name"),
        ("benzene toluene", "unknown_name"),
        ("methyl glutarate", "unknown_name"),
        ("2,3,7,8-PeCDD", "unknown_name"),
        ("(E)-" * 100 + "foo" + "-d8" * 20, "unknown_name"),
        ("methyl" * 100, "too_large"),
    ],
)
def test_what_is_not_one_known_compound_is_refused(either_way, text, kind):
    with pytest.raises(StructureError) as caught:
        look_up(text)
    assert caught.value.kind == kind


@pytest.mark.parametrize(
    ("name", "cas", "smiles", "kinds"),
    [
        ("toluene", "108-88-3", TOLUENE, ""),
        ("toluene", "71-43-2", TOLUENE, "disagreement"),
        ("toluene", "108-88-4", TOLUENE, "disagreement"),
        ("toluene", float("nan"), TOLUENE, ""),
        ("toluene", "n/a", TOLUENE, ""),
        (None, "108-88-3", TOLUENE, ""),
        ("peak 7", "108-88-3", TOLUENE, ""),
        ("wood alcohol", "67-56-1", "CO", ""),
        ("butanol", "71-36-3", "CCCCO", ""),
        ("2,3-dichlorobiphenyl", "16605-91-7", "Clc1cccc(c1Cl)-c1ccccc1", ""),
        ("butanol", "71-43-2", BENZENE, "disagreement"),
        ("m-xylene", "1330-20-7", "Cc1cccc(C)c1", "disagreement"),
        ("nerol", "106-24-1", r"CC(C)=CCC/C(C)=C\CO", "disagreement"),
        ("phenylacetate", "122-79-2", "CC(=O)Oc1ccccc1", "disagreement"),
    ],
)
def test_a_name_is_checked_against_its_number(name, cas, smiles, kinds):
    assert outcome(look_up_row(name, cas)) == (Chem.CanonSmiles(smiles), kinds)


def test_a_row_that_fails_twice_gives_both_causes():
    with pytest.raises(StructureError, match=r"'peak 7'.*check digit"):
        look_up_row("peak 7", "108-88-4")


def test_the_users_table_comes_first():
    table = NameTable([("TEA", "CCN(CC)CC"), ("X-1", "CCO"), ("X-2", "C("), ("x-1", "CCCO")])
    assert look_up("tea", table).smiles == look_up("TEA *", table).smiles == "CCN(CC)CC"
    assert look_up("toluene", table).smiles == TOLUENE
    assert find_structure("toluene", {"Toluene": "CCO"}) == "CCO"
    with pytest.raises(StructureError, match="your table gives it as CCCO and as CCO"):
        look_up("X-1", table)
    with pytest.raises(StructureError, match="'X-2' in your table cannot be used"):
        look_up("X-2", table)


def test_a_command_takes_the_users_table(cli, tmp_path):
    table = tmp_path / "ours.csv"
    table.write_text("name,smiles\nLAB-7,CCCCO\n")
    assert cli("series", "LAB-7", "--name-table", str(table)).stderr == "LAB-7 is CCCCO\n"


def test_a_name_is_known_even_if_it_is_ambiguous():
    assert list(map(is_known, ["xylene", "toluene", "71-43-2", "Results 2024", None])) == [
        *(True, True, True, False, False)
    ]


@pytest.mark.parametrize(
    ("name", "smiles", "kinds"),
    [
        ("7-ethyl-3,11-dimethyltetradecan-5-one", "CCC(C)CC(=O)CC(CC)CCCC(C)CCC", ""),
        ("4-hydroxyphenyl acetate", "CC(=O)Oc1ccc(O)cc1", ""),
        ("2-dimethylaminopurine", "CN(C)c1ncnc2nc[nH]c12", "doubtful_name"),  # misprinted 6-
        ("triethoxysilane", "CCO[SiH](OCC)OCC", ""),
        ("difluoromethylphenylsilane", "FC(F)[SiH2]c1ccccc1", "doubtful_name"),
    ],
)
def test_opsin_parses_what_the_tables_lack(java, name, smiles, kinds):
    assert outcome(look_up(name)) == (Chem.CanonSmiles(smiles), kinds)


def test_without_java_the_error_says_what_to_install(no_java):
    pytest.importorskip("py2opsin")
    with pytest.raises(StructureError, match="install Java 8"):
        look_up("7-ethyl-3,11-dimethyltetradecan-5-one")


def test_without_opsin_the_error_says_what_to_install(no_java, monkeypatch):
    monkeypatch.setattr(opsin, "find_spec", lambda name: None)
    monkeypatch.setattr(opsin, "_jar", opsin._jar.__wrapped__)
    with pytest.raises(StructureError, match=r"l16chem\[opsin\]"):
        look_up("7-ethyl-3,11-dimethyltetradecan-5-one")


def test_a_java_that_cannot_run_is_tried_once(java, no_java, monkeypatch):
    monkeypatch.setattr(opsin, "_java", lambda: sys.executable)  # which rejects Java's options
    monkeypatch.setattr(opsin, "_failures", [])
    for name in ("7-ethyl-3-methyltetradecan-5-one", "7-ethyl-2-methyltetradecan-5-one"):
        with pytest.raises(StructureError, match="cannot run OPSIN"):
            look_up(name)
    assert len(opsin._failures) == 1


def test_many_threads_share_one_java_and_get_their_own_answers(java, monkeypatch):
    opsin._stop()
    starts, start = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: starts.append(a) or start(*a, **k))
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(look_up, [f"{n}-iodotetracontane" for n in range(2, 20)]))
    assert [f.smiles for f in found] == [
        Chem.CanonSmiles("C" * n + "(I)" + "C" * (40 - n)) for n in range(2, 20)
    ]
    assert len(starts) == 1


@pytest.mark.parametrize(("phase", "message"), [("PBS", "give water"), ("FBS", "no phase 'FBS'")])
def test_initials_are_not_read_as_the_smiles_of_a_solvent(phase, message):
    with pytest.raises(L16Error, match=message):
        predict_partition("CCO", phase)
