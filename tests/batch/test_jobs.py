"""Several jobs give the answers of one."""

import subprocess
import sys

import pandas as pd
from rdkit import Chem

import l16chem
from l16chem import predict_many
from l16chem.base import parallel

MANY = [*l16chem.series_members("alkan-1-ols", 1, 40), "bad", Chem.MolFromSmiles("CCN")] * 40


def test_workers_give_the_same_rows_in_the_same_order():
    pd.testing.assert_frame_equal(predict_many(MANY, jobs=2), predict_many(MANY), check_exact=True)


def test_workers_under_spawn_get_the_users_files(tmp_path):
    (tmp_path / "own.tsv").write_text("id\tsmarts\tvalue\ns\t[S:1][S:2]\t1\n")
    (tmp_path / "own.csv").write_text("smiles,L\nCCO,9\n")
    code = (
        "import multiprocessing, l16chem; multiprocessing.set_start_method('spawn'); "
        "frame = l16chem.predict_many(['CSSC', 'CCO'] * 600, jobs=2, patterns='own.tsv', "
        "measured='own.csv'); "
        "print(*frame['log_l16'].tail(2))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path).split() == [
        b"1.68",
        b"9.0",
    ]


def test_nothing_is_lost_on_the_way_to_a_worker():
    labelled = Chem.MolFromSmiles("Cc1ccccc1")
    labelled.GetAtomWithIdx(0).SetProp("molFileAlias", "R")
    odd = [Chem.MolFromSmiles("OCCCO |LN:2:1.3|"), labelled, lambda: 0, 7, None]
    items = odd + [""] * parallel.CHUNK
    one = predict_many(items)
    assert "repeating unit" in one["l16_error"][0]
    pd.testing.assert_frame_equal(predict_many(items, jobs=2), one)
    mols = l16chem.annotate_mols(odd[:2] * 2, jobs=2)
    assert [mol.GetProp("l16_error") for mol in mols] == list(one["l16_error"][:2]) * 2
