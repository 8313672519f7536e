"""A user's own measurements."""

import numpy as np
import pandas as pd
import pytest

import l16chem
from l16chem import predict_descriptors, predict_smiles


def test_measured_values_take_precedence(tmp_path):
    table = tmp_path / "mine.csv"
    table.write_text(
        "smiles;L;L_sd;A\nCC(O)=NC;9,5;0,01;0,7\nC/C=C/C;1,1;;\nC/C=C\\C;1,3;;\nOCCCC;;;0,9\n"
        "OB(O)O;4;;\n"
    )
    p = predict_smiles("CNC(C)=O", measured=table)
    assert (p.log_l16, p.sd, p.method) == (9.5, 0.01, "measured")
    values = l16chem.predict_many(
        ["C/C=C/C", r"C/C=C\C", "CC=CC", "CCCCO", "OB(O)O"], measured=table
    )
    assert values["log_l16"].tolist() == pytest.approx(
        [1.1, 1.3, 1.2, predict_smiles("CCCCO").log_l16, 4]
    )
    assert "stereochemistry" in values["l16_warnings"][2]
    d = predict_descriptors("CCCCO", measured=table)
    assert (d.A, d.B, d.warnings) == (0.9, predict_descriptors("CCCCO").B, ("measured A",))
    with pytest.warns(UserWarning, match="skipped row 1"):
        frame = pd.DataFrame({"SMILES": ["CCO", "C1"], "log_l16": [7, 1], "S": [np.nan, 1]})
        assert predict_smiles("OCC", measured=frame).log_l16 == 7
