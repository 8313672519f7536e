"""Names, units, temperatures, derivatives and kinds, through every call for many molecules."""

import io

import numpy as np
import pandas as pd
import polars as pl
import pytest
from rdkit import Chem
from sklearn.base import clone

import l16chem
from l16chem import L16Error, annotate_file, annotate_frame, predict_many
from l16chem.batch.request import COLUMNS
from l16chem.sklearn import L16Transformer

SMILES = ["CCCCO", "C1CC", "[Na+].[O-]C(=O)c1ccccc1", "c1ccc2ccccc2c1"]
EVERYTHING = {
    "properties": "log_vp,log_sw,melting_point",
    "phases": "water/toluene",
    "temperature": 40,
    "units": "mg/L, mmHg, K",
    "derivatize": "tms",
    "ph": 5,
    "handbook": True,
    "kinds": True,
}


def as_flags(keywords):
    return [
        f"--{name}" if value is True else f"--{name}={value}" for name, value in keywords.items()
    ]


def read(source):
    return pd.read_csv(source, keep_default_na=False)


def test_every_call_gives_the_same_table(cli, tmp_path):
    expected = predict_many(SMILES, **EVERYTHING)
    frame = pd.DataFrame({"smiles": SMILES})
    pd.testing.assert_frame_equal(annotate_frame(frame, **EVERYTHING).iloc[:, 1:], expected)
    polars = annotate_frame(pl.DataFrame({"smiles": SMILES}), **EVERYTHING)
    pd.testing.assert_frame_equal(polars.to_pandas().iloc[:, 1:], expected)
    frame.to_csv(tmp_path / "in.csv", index=False)
    for kind, load in (("parquet", pd.read_parquet), ("csv", pd.read_csv), ("xlsx", pd.read_excel)):
        output = tmp_path / f"out.{kind}"
        assert (
            cli("annotate", tmp_path / "in.csv", "-o", output, *as_flags(EVERYTHING)).exit_code == 0
        )
        found = load(output).iloc[:, 1:]
        assert list(found) == list(expected)
        numbers = expected.select_dtypes(float)
        np.testing.assert_allclose(found[list(numbers)], numbers, rtol=1e-4, atol=1e-4)
    (mol,) = l16chem.annotate_mols([Chem.MolFromSmiles(SMILES[0])], **EVERYTHING)
    assert list(mol.GetPropNames()) == list(expected)
    assert mol.GetDoubleProp("vp_mmhg") == expected["vp_mmhg"][0]


@pytest.mark.parametrize("kind", ["csv", "sdf", "msp"])
def test_annotating_again_leaves_no_stale_field(kind, tmp_path):
    own = {"smiles": ["CCO"], "name": ["ethanol"], "log_kow_source": ["ours"], "log_sw_low": ["-1"]}
    pd.DataFrame(own).to_csv(tmp_path / "in.csv", index=False)
    annotate_file(tmp_path / "in.csv", tmp_path / f"first.{kind}", **EVERYTHING)
    annotate_file(tmp_path / f"first.{kind}", tmp_path / "second.csv")
    found = [
        name for name in read(tmp_path / "second.csv") if name.lower() not in ("smiles", "name")
    ]
    assert found == ["log_kow_source", "log_sw_low", *COLUMNS]


def test_a_users_own_l_after_our_fields_is_kept():
    frame = annotate_frame(pd.DataFrame({"smiles": ["CCO"]})).assign(L=1.485, L_sd=0.02)
    assert annotate_frame(frame)[["L", "L_sd"]].values.tolist() == [[1.485, 0.02]]


def test_a_users_own_temperature_is_kept():
    frame = pd.DataFrame({"smiles": ["CCO"], "log_vp_temperature_c": [20]})
    twice = annotate_frame(annotate_frame(frame, properties="log_vp"), properties="log_vp")
    assert twice["log_vp_temperature_c"].tolist() == [20]


def test_units():
    row = predict_many(["c1ccc2ccccc2c1"], **EVERYTHING).iloc[0]
    assert row["sw_mg_per_l"] == pytest.approx(10 ** row["log_sw"] * 128_170, rel=1e-3)
    high = 10 ** (row["log_vp"] + 1.96 * row["log_vp_sd"]) / 133.322
    assert row["vp_mmhg_high"] == pytest.approx(high, rel=1e-4)
    assert row["melting_point_k"] == pytest.approx(row["melting_point"] + 273.15)
    with pytest.raises(L16Error, match="mg/L is a unit of log_sw"):
        predict_many(["CCO"], units="mg/L")


def test_a_tiny_value_keeps_its_digits_in_a_file(cli):
    text = cli("annotate", "-", "-p", "log_vp", "--units", "atm", input="C" * 30).stdout
    row = pd.read_csv(io.StringIO(text), sep="\t").iloc[0]
    assert row["vp_atm"] == pytest.approx(10 ** row["log_vp"] / 101325, rel=1e-3, abs=0)


def test_each_column_tells_its_temperature():
    frame = predict_many(["CCO"], "auto", "log_vp,log_vp@60,V", phases="water/air", temperature=60)
    told = frame.filter(like="_temperature_c").iloc[0].to_dict()
    assert told == {"log_vp_temperature_c": 25, "log_k_water_air_temperature_c": 60}
    hot = l16chem.predict_properties("CCO", temperature=60)["log_vp"]
    assert frame[["log_vp_at_60c", "log_vp_at_60c_sd"]].values.tolist() == [[hot.value, hot.sd]]
    assert (
        predict_many(["CCO"], phases="storage lipid").filter(like="_temperature_c").iloc[0, 0] == 37
    )


def test_values_at_a_ph_are_those_of_the_single_calls():
    acid = "OC(=O)c1ccccc1"
    row = predict_many([acid], properties="log_sw,pka_acid", phases="water/toluene", ph=6).iloc[0]
    assert row["log_sw"] == l16chem.predict_properties(acid, ph=6)["log_sw"].value
    expected = l16chem.predict_partition(acid, "toluene", "water", ph=6).value
    assert L16Transformer(phases="water/toluene", ph=6).transform([acid])[0, 1] == expected
    assert (row["log_k_water_toluene"], row["l16_ph"]) == (expected, 6)
    assert row["l16_neutral_share"] == pytest.approx(1 / (1 + 10 ** (6 - row["pka_acid"])))
    with pytest.raises(L16Error, match="14"):
        predict_many([], ph=15)


def test_without_a_ph_only_log_d_claims_one():
    frame = predict_many(["OC(=O)c1ccccc1"], properties="log_d,log_sw")
    assert list(frame)[-2:] == ["log_d_ph", "log_d_neutral_share"] and frame["log_d_ph"][0] == 7.4


def test_a_handbook_value_shows_its_source():
    frame = predict_many(["c1ccccc1", "CCCCOCCCSCCCF"], properties="melting_point", handbook=True)
    assert frame["melting_point"][0] == pytest.approx(5.5, abs=0.3)
    assert ["CRC" in source for source in frame["melting_point_source"]] == [True, False]
    assert "melting_point" in frame["l16_measured"][0] and frame["l16_measured"][1] == ""


def test_new_properties_come_after_the_released_phases():
    frame = predict_many(["CCO"], properties="L,log_vp", phases="toluene")
    assert list(frame)[len(COLUMNS) :: 3] == ["log_vp", "log_k_air_toluene", "L"]
    assert frame["L"][0] == frame["log_l16"][0]


def test_the_transformers_all_never_grows():
    assert L16Transformer(properties=["all", "ri_wax"]).transform(["CCO"]).shape == (1, 15)


def test_only_an_index_in_domain_is_filled_into_a_library(cli):
    records = [("Toluene", "Cc1ccccc1"), ("Butanol, TMS", "CCCCO")]
    library = "".join(f"NAME: {n}\nSMILES: {s}\nNum Peaks: 0\n\n" for n, s in records)
    for more, filled in (((), [True, False]), (("--derivatize", "tms"), [True, True])):
        text = cli("annotate", "-", "--fill-index", "ri_wax", *more, input=library).stdout
        assert ["l16_predicted_index" in part for part in text.split("NAME")[1:]] == filled
    assert "MSP" in cli("annotate", "-", "--fill-index", "ri_wax", input="CCO").stderr


def test_names():
    frame = predict_many(
        pd.Series(["phenol", "71-36-3", "no such thing", None], list("abcd")), names=True
    )
    assert frame["found_smiles"].to_dict() == {"a": "Oc1ccccc1", "b": "CCCCO", "c": "", "d": ""}
    assert list(frame) == [*COLUMNS, "found_smiles"]
    assert frame["log_l16"]["b"] == l16chem.predict_smiles("CCCCO").log_l16
    assert (frame["l16_error"] != "").tolist() == [False, False, True, True]


def test_a_users_own_names_come_first(tmp_path):
    own = {"phenol": "CCO", "lot 7": "CCCO"}
    expected = predict_many(["CCO", "CCCO", "CCCCO"])["log_l16"].tolist()
    asked = [*own, "butan-1-ol"]
    assert predict_many(asked, names=own)["log_l16"].tolist() == expected
    assert annotate_frame(pd.DataFrame({"name": asked}), names=own)["log_l16"].tolist() == expected
    assert clone(L16Transformer(names=own)).fit_transform(asked).ravel().tolist() == expected


def test_the_table_of_names_is_not_written_over(cli, tmp_path):
    table = tmp_path / "own.csv"
    table.write_text("name,smiles\nlot 7,CCO\n")
    assert (
        "writing over"
        in cli("annotate", "-", "--name-table", table, "-o", table, input="lot 7").stderr
    )
    with pytest.raises(L16Error, match="writing over"):
        annotate_file("-", table, names=table)


def test_a_frames_name_is_checked_against_its_cas_number():
    frame = annotate_frame(pd.DataFrame({"name": ["toluene"], "CAS": ["71-43-2"]}), names=True)
    assert "71-43-2" in frame["l16_warnings"][0] + frame["l16_error"][0]


def test_a_list_of_names_gives_no_formula(cli):
    assert "\n'=1+1," in cli("annotate", "-", "--names", input="benzene\n=1+1\n").stdout


def test_kinds_stand_beside_plain_strings():
    frame = predict_many(SMILES, kinds=True)
    assert frame["l16_warning_kinds"].tolist() == ["", "", "removed; neutralised", ""]
    assert frame["l16_error_kind"].tolist() == ["", "unreadable", "", ""]
    assert {type(cell) for name in ("l16_warnings", "l16_error") for cell in frame[name]} == {str}


def test_the_derivative_is_scored_and_shown():
    frame = predict_many(["CCCCO", "CCCCCC", "C1CC"], derivatize="tms")
    assert frame["l16_derivative"].tolist() == ["CCCCO[Si](C)(C)C", "CCCCCC", ""]
    expected = l16chem.predict_smiles("CCCCO[Si](C)(C)C").log_l16
    assert frame["log_l16"][0] == L16Transformer(derivatize="tms").transform(["CCCCO"]) == expected
    with pytest.raises(L16Error, match="derivatize is 'tms'"):
        predict_many([], derivatize="tbdms")


def test_a_parent_under_a_derivatives_name_is_not_scored_silently(cli):
    name, parent = "Alanine, 2TMS", "CC(N)C(=O)O"
    mol = Chem.MolFromSmiles(parent)
    mol.SetProp("_Name", name)
    said = [
        annotate_frame(pd.DataFrame({"smiles": [parent], "Name": [name]}))["l16_warnings"][0],
        next(l16chem.annotate_mols([mol])).GetProp("l16_warnings"),
        cli("annotate", "-", input=f"NAME: {name}\nSMILES: {parent}\nNum Peaks: 0\n").stdout,
    ]
    assert all("the name says TMS" in text for text in said)


def test_a_caller_can_watch_and_cancel(tmp_path):
    (tmp_path / "in.smi").write_text("CCO\n" * 250)
    done = []
    annotate_file(tmp_path / "in.smi", tmp_path / "out.csv", progress=done.append)
    assert done == list(range(1, 251))

    def cancel(count):
        if count == 120:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        annotate_file(tmp_path / "in.smi", tmp_path / "cancelled.csv", progress=cancel)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.smi", "out.csv"]


def test_no_properties_may_be_none():
    assert list(predict_many(["CCO"], properties=None)) == list(COLUMNS)
    assert L16Transformer(properties=None).transform(["CCO"]).shape == (1, 1)


def test_phases_that_differ_in_a_bond_get_a_column_each():
    assert predict_many(["CCO"], phases=["CCCC=CC", "CCCC#CC"]).shape == (1, len(COLUMNS) + 6)
