"""`predict_many`."""

import math

import pandas as pd
import pytest
from rdkit import Chem

from l16chem import L16Error, predict_many
from l16chem.batch.request import COLUMNS

OCTANE = 3.667  # from its retention index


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
