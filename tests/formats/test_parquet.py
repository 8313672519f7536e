"""Parquet keeps what it had."""

import io

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from .samples import SMILES, VALUES


def test_parquet_keeps_its_types(run, tmp_path):
    table = pa.table(
        {
            "smiles": ["CCCCO", None],
            "n": pa.array([1, None], pa.int8()),
            "tags": [["a"], []],
            "kind": pa.array(["x", "x"]).dictionary_encode(),
        }
    )
    pq.write_table(table, tmp_path / "in.parquet")
    result = pq.read_table(io.BytesIO(run("in.parquet", None, "out.parquet")))
    assert result.select(table.column_names).to_pylist() == table.to_pylist()
    assert result.schema.types[:2] == table.schema.types[:2]
    assert result["log_l16"].to_pylist() == [2.598, None]


@pytest.mark.parametrize(
    "index",
    [
        pd.Index(["a", "b"]),
        pd.RangeIndex(10, 14, 2, name="run"),
        pd.MultiIndex.from_tuples([("x", 1), ("x", 2)], names=["plate", "well"]),
        pd.period_range("2020", periods=2, freq="D"),
    ],
)
def test_pandas_gets_its_index_and_types_back(run, tmp_path, monkeypatch, index):
    monkeypatch.setattr("l16chem.formats.parquet._BATCH", 1)
    columns = {
        "smiles": SMILES[:2],
        "n": pd.array([2**60 + 1, None], "Int64"),
        "grade": pd.Categorical(["high", "low"], ["low", "mid", "high"], ordered=True),
        "when": pd.to_datetime([1, 2], unit="ns", utc=True).tz_convert("Asia/Tokyo"),
        "log_l16": pd.array([3, None], "Int8"),
    }
    pd.DataFrame(columns, index=index).to_parquet(tmp_path / "in.parquet")
    before = pd.read_parquet(tmp_path / "in.parquet").rename(columns={"log_l16": "log_l16_input"})
    for _ in range(2):
        run("in.parquet", None, "in.parquet", properties=["V"])
        after = pd.read_parquet(tmp_path / "in.parquet")
        pd.testing.assert_frame_equal(after.iloc[:, : len(columns)], before)
        assert after["log_l16"].tolist() == pytest.approx(list(map(float, VALUES[:2])))
        assert after["V_in_domain"].dtype == bool


def test_numbered_columns_and_other_metadata(run, tmp_path):
    table = pa.Table.from_pandas(pd.DataFrame([[7, "CCCCO"]]))
    table = table.replace_schema_metadata({**table.schema.metadata, b"lab": b"north"})
    pq.write_table(table, tmp_path / "in.parquet")
    run("in.parquet", None, "out.parquet")
    assert pd.read_parquet(tmp_path / "out.parquet").iloc[0, :3].tolist() == [7, "CCCCO", 2.598]
    assert pq.read_schema(tmp_path / "out.parquet").metadata[b"lab"] == b"north"
