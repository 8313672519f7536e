"""A Dask cluster that the tests start on loopback."""

import asyncio
import socket
import subprocess
import sys

import pandas as pd
import pytest
from rdkit import Chem

import l16chem
from l16chem import L16Error, predict_many

distributed = pytest.importorskip("distributed")

MANY = [*l16chem.series_members("alkan-1-ols", 1, 40), "bad", Chem.MolFromSmiles("CCN")] * 40


def test_a_dask_cluster_on_loopback(cli, tmp_path):
    (tmp_path / "in.smi").write_text("CCO\nbad\nCCCCCCCC\n" * 400)
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        remote = predict_many(MANY, properties=["V"], scheduler=cluster.scheduler_address)
        table = cli(
            "annotate", tmp_path / "in.smi", "--scheduler", cluster.scheduler_address
        ).stdout
    pd.testing.assert_frame_equal(remote, predict_many(MANY, properties=["V"]), check_exact=True)
    assert table == cli("annotate", tmp_path / "in.smi").stdout


def test_a_scheduler_that_does_not_answer(monkeypatch):
    monkeypatch.setattr("l16chem.base.cluster._CONNECT_SECONDS", 1)
    with socket.socket() as held:  # ours, bound but not listening
        held.bind(("127.0.0.1", 0))
        with pytest.raises(L16Error, match="cannot reach the Dask scheduler"):
            predict_many(["CCO"], scheduler=f"tcp://127.0.0.1:{held.getsockname()[1]}")


WITHOUT_L16CHEM = """
import sys, distributed
sys.modules["l16chem"] = None
with distributed.LocalCluster(
    n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
) as cluster:
    print(cluster.scheduler_address, flush=True)
    sys.stdin.readline()
    cluster.scale(0)
    cluster.sync(cluster._correct_state)
    print(flush=True)
    sys.stdin.readline()
"""


def test_only_the_workers_need_l16chem():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", WITHOUT_L16CHEM], text=True, **pipes) as bare:
        address = bare.stdout.readline().strip()
        assert address.startswith("tcp://127.0.0.1:")
        with pytest.raises(L16Error, match="need this release of l16chem"):
            predict_many(["CCCCO"], scheduler=address)
        print(file=bare.stdin, flush=True)
        bare.stdout.readline()

        async def with_our_worker():
            async with distributed.Worker(
                address, host="127.0.0.1", dashboard_address="127.0.0.1:0"
            ):
                return await asyncio.to_thread(predict_many, "CCCCO", "havelec", scheduler=address)

        assert asyncio.run(with_our_worker())["log_l16"][0] == 2.598
