import itertools
import math
import os
import pickle
import socket
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from distributed import LocalCluster
from rdkit import Chem
from rdkit.Chem import Descriptors
from rdkit.ML.Descriptors.MoleculeDescriptors import MolecularDescriptorCalculator
from sklearn.base import clone
from sklearn.pipeline import make_pipeline

import l16chem
from l16chem import L16Error, predict_many
from l16chem.base import parallel
from l16chem.batch.request import COLUMNS
from l16chem.sklearn import L16Transformer

OCTANE = 3.667  # from its retention index
MANY = [*l16chem.series_members("alkan-1-ols", 1, 40), "bad", Chem.MolFromSmiles("CCN")] * 40


def test_one_row_per_input_whatever_it_is():
    items = ["CCCCCCCC", Chem.MolFromSmiles("CCCCCCCC"), None, math.nan, pd.NA, "", 7, "C1"]
    frame = predict_many(pd.Series(items, index=list("aabcdefg")))
    assert (tuple(frame.columns), "".join(frame.index)) == (COLUMNS, "aabcdefg")
    assert frame["log_l16"].tolist() == pytest.approx([OCTANE] * 2 + [math.nan] * 6, nan_ok=True)
    assert (frame["l16_error"] != "").tolist() == [False] * 2 + [True] * 6
    for result in (frame, predict_many([]), predict_many(["C1"])):
        assert (result["l16_sd"].dtype, result["l16_in_domain"].dtype) == (float, bool)
    assert len(predict_many("CCO")) == len(predict_many(iter(["CCO"]))) == 1


@pytest.mark.parametrize(
    "options", [{"method": "x"}, {"properties": ["logp"]}, {"jobs": 0}, {"model": "absent"}]
)
def test_a_bad_option_is_an_error_not_a_column_of_failures(options):
    with pytest.raises(L16Error):
        predict_many(["CCO"], **options)


def test_as_an_rdkit_descriptor(monkeypatch):
    octane = Chem.MolFromSmiles("CCCCCCCC")
    assert l16chem.mol_log_l16(octane) == pytest.approx(OCTANE)
    assert math.isnan(l16chem.mol_log_l16(None))
    assert "LogL16" not in dict(Descriptors.descList)
    before = list(Descriptors.descList)
    try:
        l16chem.register_descriptor()
        l16chem.register_descriptor()
        assert len(Descriptors.descList) == len(before) + 1
        assert Descriptors.CalcMolDescriptors(octane)["LogL16"] == pytest.approx(OCTANE)
        assert MolecularDescriptorCalculator(["LogL16"]).CalcDescriptors(octane) == pytest.approx(
            (OCTANE,)
        )
    finally:
        Descriptors.descList[:] = before
        del Descriptors.LogL16


def test_the_step_after_a_supplier_is_lazy_and_keeps_failures():
    octane = Chem.MolFromSmiles("CCCCCCCC")
    octane.SetProp("_Name", "octane")
    drawn = itertools.count()
    endless = (mol for mol, _ in zip(itertools.cycle([octane, None]), drawn))
    good, bad = itertools.islice(l16chem.annotate_mols(endless), 2)
    assert (good.GetProp("_Name"), good.GetDoubleProp("log_l16")) == (
        "octane",
        pytest.approx(OCTANE),
    )
    assert "no structure" in bad.GetProp("l16_error")
    assert not octane.HasProp("log_l16")
    assert next(drawn) <= 3


def test_a_frame_keeps_its_index_duplicates_and_dtypes():
    frame = pd.DataFrame(
        {
            "SMILES": ["CCCCCCCC", "CCCCCCCC", None],
            "n": pd.array([1, 1, None], "Int8"),
            5: pd.Categorical(list("aab")),
        },
        index=pd.MultiIndex.from_tuples([("x", 1)] * 3, names=["a", "b"]),
    )
    result = l16chem.annotate_frame(frame, properties=["V"])
    pd.testing.assert_frame_equal(result[list(frame.columns)], frame)
    assert result["log_l16"].tolist() == pytest.approx([OCTANE, OCTANE, math.nan], nan_ok=True)
    pd.testing.assert_frame_equal(l16chem.annotate_frame(result, properties=["V"]), result)
    mols = pd.DataFrame({"m": [Chem.MolFromSmiles("CCCCCCCC")]})
    assert l16chem.annotate_frame(mols)["log_l16"][0] == pytest.approx(OCTANE)
    with pytest.raises(L16Error, match="no column 'smi'"):
        l16chem.annotate_frame(frame, "smi")


@pytest.mark.parametrize(
    "wrap",
    [
        list,
        np.array,
        pd.Series,
        pd.DataFrame,
        lambda x: np.array(x)[:, None],
        lambda x: [[s] for s in x],
    ],
)
def test_the_transformer_takes_any_one_column(wrap):
    result = L16Transformer("havelec").transform(wrap(["CCCCO", "bad"]))
    np.testing.assert_equal(result, [[2.598], [math.nan]])


def test_the_transformer_is_a_good_citizen():
    transformer = pickle.loads(pickle.dumps(clone(L16Transformer(properties=["V"], with_sd=True))))
    structures = pd.DataFrame({"mol": [Chem.MolFromSmiles("CCCCCCCC")]}, index=[7])
    frame = make_pipeline(transformer).set_output(transform="pandas").fit_transform(structures)
    assert (list(frame.columns), list(frame.index)) == (["log_l16", "l16_sd", "V", "V_sd"], [7])
    assert frame.loc[7, "V"] == pytest.approx(1.2358)
    for wrong in ("CCO", pd.DataFrame({"a": ["C"], "b": ["C"]})):
        with pytest.raises(L16Error):
            transformer.transform(wrong)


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


def die(_):
    os._exit(1)


def test_a_dead_worker_is_an_error():
    with pytest.raises(L16Error, match="worker process died"):
        list(parallel.map_chunks(die, range(5000), jobs=2))


def test_only_a_bounded_amount_is_in_flight():
    drawn = itertools.count()
    results = parallel.map_chunks(sorted, drawn, jobs=2)
    assert next(results) == 0
    results.close()
    assert next(drawn) <= 8 * parallel.CHUNK


def test_a_dask_cluster_on_loopback(cli, tmp_path):
    (tmp_path / "in.smi").write_text("CCO\nbad\nCCCCCCCC\n" * 400)
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        remote = predict_many(MANY, properties=["V"], scheduler=cluster.scheduler_address)
        table = cli(
            "annotate", tmp_path / "in.smi", "--scheduler", cluster.scheduler_address
        ).stdout
    pd.testing.assert_frame_equal(remote, predict_many(MANY, properties=["V"]), check_exact=True)
    assert table == cli("annotate", tmp_path / "in.smi").stdout


def test_a_scheduler_that_does_not_answer(monkeypatch):
    monkeypatch.setattr(parallel, "_CONNECT_SECONDS", 1)
    with socket.socket() as held:  # ours, bound but not listening
        held.bind(("127.0.0.1", 0))
        with pytest.raises(L16Error, match="cannot reach the Dask scheduler"):
            predict_many(["CCO"], scheduler=f"tcp://127.0.0.1:{held.getsockname()[1]}")
