"""The scikit-learn transformer."""

import math
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from rdkit import Chem
from sklearn.base import clone
from sklearn.pipeline import make_pipeline

from l16chem import L16Error
from l16chem.sklearn import L16Transformer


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


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_fit_records_its_input(make):
    frame = make({"smiles": ["CCCCO"]})
    pipeline = make_pipeline(L16Transformer("havelec")).fit(frame)
    assert (pipeline.n_features_in_, list(pipeline.feature_names_in_)) == (1, ["smiles"])
    assert pipeline.transform(frame).tolist() == [[2.598]]
    assert not hasattr(pipeline[0].fit([["CCO"]]), "feature_names_in_")


@pytest.mark.parametrize("properties", ["all", ["all"]])
def test_all_stays_the_released_properties(properties):
    assert L16Transformer(properties=properties).transform(["CCO"]).shape == (1, 14)
