"""Frames and columns of pandas, polars and Arrow."""

import math

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from rdkit import Chem

import l16chem
from l16chem import L16Error, predict_many
from l16chem.batch.request import COLUMNS

OCTANE = 3.667  # from its retention index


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


SMILES = ["CCCCO", None, "CCCCCCCC"]
VALUES = [2.598, math.nan, 3.692]  # by havelec
FRAMES = [pl.DataFrame, pl.LazyFrame, pa.table, pa.RecordBatch.from_pydict]


@pytest.mark.parametrize(
    "structures",
    [
        *(make({"x": SMILES}) for make in FRAMES),
        pa.table({"x": SMILES}).to_reader(),
        pl.Series(SMILES),
        pl.Series(SMILES, dtype=pl.Categorical),
        pa.array(SMILES),
        pa.array(SMILES).dictionary_encode(),
        pa.chunked_array([SMILES[:1], SMILES[1:]]),
        pd.Series(SMILES, dtype="string[pyarrow]"),
    ],
    ids=lambda x: type(x).__name__,
)
def test_any_librarys_column(structures):
    found = predict_many(structures, "havelec")["log_l16"]
    assert found.tolist() == pytest.approx(VALUES, nan_ok=True)


@pytest.mark.parametrize("make", FRAMES)
def test_any_librarys_frame(make):
    frame = make({"smiles": SMILES, "log_l16": [9, None, None]})
    once = l16chem.annotate_frame(frame, method="havelec", properties="V")
    assert type(once).__module__.split(".")[0] == type(frame).__module__.split(".")[0]
    table = pa.table(l16chem.annotate_frame(once, method="havelec", properties="V"))
    assert table.column_names == ["smiles", "log_l16_input", *COLUMNS, "V", "V_sd", "V_in_domain"]
    assert table["log_l16"].to_pylist() == pytest.approx([2.598, None, 3.692])
    assert table["log_l16_input"].to_pylist() == [9, None, None]
    assert table["V_in_domain"].type == pa.bool_()
    assert l16chem.predict_smiles("CCCCO", measured=frame).log_l16 == 9
    with pytest.raises(L16Error, match="one column"):
        predict_many(frame)


def test_what_is_no_frame():
    for wrong in (["CCO"], pd.Series(["CCO"]), pl.Series(["CCO"])):
        with pytest.raises(L16Error, match="expected a DataFrame"):
            l16chem.annotate_frame(wrong)
