"""Our search finds what RDKit's does, and never stands between Ctrl-C and Python."""

import pickle
import re
import signal
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest
from conftest import checks
from hypothesis import given, settings
from hypothesis import strategies as st
from rdkit import Chem

import l16chem
from l16chem.base.tables import SMARTS, read_tsv
from l16chem.chem.graph import Graph
from l16chem.chem.patterns import compile_smarts

AWKWARD = r"""
    [C,$(*=O)] [!C&H1,n] [$(*(C(C(C(C)))))&N,O] [!$([CH3]),O;!R] [R2] [H] [13C,#8] [!0] [r5;x2]
    [#6;R0;v4]~[!#6] C.O [O,N].[O,N] C1CC1 c1ccccc1 *1~*~*~*~*1 C-,=C C!-* *@* *!@*@* *-;!@*
    [D{2-3}] [^2]=* [z2] [$([$(C=O)][OH]),Cl] [!$(*!@*)] [Si,se,B] [C;!H0;!h1]* [N+]~[O-] [H]* *
    [C@H](C)(N)O [C@@H](C)(N)O [$([C@H](C)(N)O)] C/C=C\C C/C=C/C [CH3:2][O:1] [+,-;!N] [!!C]
"""
UNUSUAL = r"""
    C[C@H](N)O C/C=C\C C/C=C/CC1CC1 C12C3C4C1C5C2C3C45 [13CH3]O[2H] c1cc[se]c1 C[Si](C)(C)OB(O)O
    Cn1cnc2c1c(=O)n(C)c(=O)n2C c1ccc2c(c1)-c1ccccc1-2 c1ccc#cc1 [NH3+]CC(=O)[O-].O N->[Pt]Cl
"""
TERMS = "C c N n O #6 #8 a A R R2 r6 H1 H0 X4 D2 D3 v4 + * Cl"
SMILES = [row["smiles"] for row in checks("havelec_counts")][::3] + UNUSUAL.split()
MOLS = [Chem.MolFromSmiles(smiles) for smiles in [*SMILES, "OC" + "CCO" * 60]]
GRAPHS = [Graph(mol) for mol in MOLS]


def shipped():
    tables = [path for path in SMARTS.rglob("*.tsv") if path.parent.name != "extended"]
    rows = [row for path in tables for row in read_tsv(path, newest=99).rows]
    cells = {row[column] for row in rows for column in ("smarts", "stand_in")}
    return sorted(cell for cell in cells if cell and not cell.startswith("count:"))


def assert_same_as_rdkit(smarts):
    pattern = compile_smarts(smarts)
    for mol, graph in zip(MOLS, GRAPHS):
        expected = mol.GetSubstructMatches(
            Chem.MolFromSmarts(smarts), uniquify=False, useChirality=True, maxMatches=10**6
        )
        assert pattern.matches(graph) == pattern.matches(mol) == sorted(expected), smarts
        assert pattern.occurs_in(mol) == bool(expected)


def test_shipped_and_awkward_patterns_match_as_in_rdkit():
    assert len(shipped()) > 150
    for smarts in shipped() + AWKWARD.split():
        assert_same_as_rdkit(smarts)


def atoms(inner):
    term = st.sampled_from(TERMS.split()) | inner
    term = st.tuples(st.sampled_from(["", "", "!"]), term).map("".join)
    joined = st.lists(st.tuples(st.sampled_from(",;&"), term).map("".join), min_size=1, max_size=4)
    return joined.map(lambda parts: f"[{''.join(parts)[1:]}]")


def chains(atom):
    bond = st.sampled_from(["", "-", "=", ":", "~", "@", "!@", "-,:", "!-", "-;!@"])
    links = st.lists(st.tuples(bond, atom).map("".join), max_size=2)
    return st.tuples(atom, links).map(lambda parts: parts[0] + "".join(parts[1]))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(chains(atoms(chains(atoms(st.nothing())).map("$({})".format))))
def test_any_pattern_matches_as_in_rdkit(smarts):
    assert_same_as_rdkit(smarts)


def test_different_atoms_are_never_of_one_kind():
    kinds = {}
    for number, hydrogens, charge in product(range(2, 83), range(4), range(-1, 2)):
        for smiles in ("*", "*F", "*(F)F", "*(F)(F)F", "*(F)(F)(F)F", "*1CC1", "*1(F)CC1"):
            mol = Chem.MolFromSmiles(smiles)
            atom = mol.GetAtomWithIdx(0)
            atom.SetAtomicNum(number)
            atom.SetNumExplicitHs(hydrogens)
            atom.SetFormalCharge(charge)
            atom.SetNoImplicit(True)
            mol.UpdatePropertyCache(strict=False)
            described = number, hydrogens, charge, smiles
            assert kinds.setdefault(next(iter(Graph(mol).kinds)), described) == described


def test_a_used_pattern_pickles_and_leaves_no_matrix_on_the_molecule():
    pattern, mol = compile_smarts("[$(C=O):1]O"), Chem.MolFromSmiles("CC(=O)O")
    before = list(mol.GetPropNames(True, True))
    assert pattern.find(mol) == pickle.loads(pickle.dumps(pattern)).find(mol) == [(1,)]
    assert list(mol.GetPropNames(True, True)) == before


def test_nothing_else_calls_rdkits_search():
    calls = re.compile(r"(Get|Has)SubstructMatch|(Replace|Delete)Substructs|RunReactants")
    files = Path(l16chem.__file__).parent.rglob("*.py")
    assert [f.name for f in files if calls.search(f.read_text("utf-8"))] == ["patterns.py"]


INTERRUPTED = """
import os, random, signal, sys, threading, time
import l16chem

signal.signal(signal.SIGINT, signal.default_int_handler)
structure = "OC" + "C(O)" * 30 + "C(=O)[O-].[Na+]"
right = l16chem.predict_smiles(structure, sys.argv[1]).log_l16
for delay in range(40):
    try:
        threading.Timer(0.002 + delay / 4000, os.kill, (os.getpid(), signal.SIGINT)).start()
        end = time.monotonic() + 10
        while time.monotonic() < end:
            assert l16chem.predict_smiles(structure, sys.argv[1]).log_l16 == right
        sys.exit("Ctrl-C was lost")
    except KeyboardInterrupt:
        pass
"""


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
@pytest.mark.parametrize("method", ["havelec", "extended"])
def test_ctrl_c_always_raises_and_changes_no_value(method):
    run = subprocess.run(
        [sys.executable, "-c", INTERRUPTED, method], capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
