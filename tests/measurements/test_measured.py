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
    assert values["log_l16"].drop(3).tolist() == pytest.approx([1.1, 1.3, 1.2, 4])
    assert values["l16_method"][3] == "extended"  # butanol has only its A measured
    assert "stereochemistry" in values["l16_warnings"][2]
    d = predict_descriptors("CCCCO", measured=table)
    assert pytest.approx(0.9) == d.A
    assert "far_from_prediction" in [warning.kind for warning in d.warnings]
    with pytest.warns(UserWarning, match="skipped row 1"):
        frame = pd.DataFrame({"SMILES": ["CCO", "C1"], "log_l16": [7, 1], "S": [np.nan, 1]})
        assert predict_smiles("OCC", measured=frame).log_l16 == 7


def test_melting_points_in_kelvin_are_named_as_such():
    table = pd.DataFrame({"smiles": ["Cc1ccccc1", "CCO", "c1ccc2ccccc2c1"]})
    for melts, is_kelvin in (([178.2, 159.0, 353.4], True), ([-95, -114, 80.3], False)):
        done = l16chem.predict_many(
            table["smiles"], properties=["log_sw"], measured=table.assign(melting_point=melts)
        )
        assert ["kelvin" in said for said in done["l16_warnings"]] == [is_kelvin] * 3


def test_no_option_of_an_annotation_makes_a_measurement():
    options = {"properties": ["all", "log_vp@60"], "phases": "water/toluene", "ph": 7}
    table = pd.DataFrame({"smiles": ["CCCCO"]})
    done = l16chem.annotate_frame(table, units="mg/L,K,mmHg", **options)
    for changed in (done, done.rename(columns=str.upper), done.sort_index(axis=1)):
        with pytest.raises(l16chem.L16Error, match="own predictions"):
            predict_smiles("CCCCO", measured=changed)
