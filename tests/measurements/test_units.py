"""Measurements in the units that people use. The compound is naphthalene, of 128.17 g/mol."""

from contextlib import suppress
from math import isfinite, log, log10

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from l16chem import L16Error
from l16chem.chem.structure import standardize
from l16chem.formats.cells import parse_cell
from l16chem.measurements.limits import check_measurement, suspected_unit
from l16chem.measurements.measured import warnings_of
from l16chem.measurements.reader import read_measured

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

NAPHTHALENE = "c1ccc2ccccc2c1"
MELTS = {"melting_point": 80.25}
DISSOLVES = {"log_sw": log10(0.031 / 128.17)}


@pytest.fixture
def table(tmp_path):
    def read(text):
        (tmp_path / "t.tsv").write_text(text.replace("|", "\t"), encoding="utf-8")
        return read_measured(tmp_path / "t.tsv")

    return read


@pytest.fixture
def read(table):
    return lambda header, cells: (
        table(f"smiles|{header}\n{NAPHTHALENE}|{cells}\n").solutes[NAPHTHALENE].values
    )


@pytest.mark.parametrize(
    ("header", "cells", "values"),
    [
        ("MP", "80.25", MELTS),
        ("mp|unit", "353.4|K", MELTS),
        ("mp", "176.45 °F", MELTS),
        ("M.P. [oC]", "80–80.5 °C (lit.)", MELTS),
        ("mp", "80 °C - 80,5 °C", MELTS),
        ("mp (K)|mp (°C)", "353.4|80.3", MELTS),
        ("mp|dose|unit", "80.25|3|mg", MELTS),
        ("mp", "353.4 ± 0.5 K", MELTS | {"melting_point_sd": 0.5}),
        ("mp (°F)|SD", "176.45|1.8", MELTS | {"melting_point_sd": 1}),
        ("mp|mp_unit|bp|bp_unit", "353.4|K|218|C", MELTS | {"boiling_point": 218}),
        ("bp (°C at 760 mmHg)", "218", {"boiling_point": 218}),
        ("log_kow", "3.3", {"log_kow": 3.3}),
        ("log₁₀ Pow (exp.)", "3,3", {"log_kow": 3.3}),
        ("Koa", "1e5", {"log_koa": 5}),
        ("Koc (L/kg)|L", "1,200|5.16", {"log_koc": log10(1200), "L": 5.16}),
        ("VP (mmHg)", "8.5X10-2", {"log_vp": log10(0.085 * 133.322)}),
        ("Vapour pressure (mPa)", "11 000", {"log_vp": log10(11)}),
        ("VP (MPa)", "1.1×10⁻⁵", {"log_vp": log10(11)}),
        ("vapor pressure", "0.011 kPa at 25 °C", {"log_vp": log10(11)}),
        ("ln VP/Pa|T", "2.4|298.15", {"log_vp": 2.4 / log(10)}),
        ("log_vapor_pressure", "1.5", {"log_vapor_pressure": 1.5}),
        ("Water solubility (mg/L)", "31", DISSOLVES),
        ("solubility|units", "0.0031|g/100 mL", DISSOLVES),
        ("Solubility mg L⁻¹", "31 ± 3.1", DISSOLVES | {"log_sw_sd": 0.1 / log(10)}),
        ("Solubility (µM)", "240", {"log_sw": log10(240e-6)}),
        ("Henry's law constant (atm-m3/mole)", "4.4e-4", {"log_henry": log10(44.583)}),
        ("Henry (mol/(m3 Pa))", "0.02", {"log_henry": log10(50)}),
        ("ΔHvap (kcal/mol)", "13", {"dhvap": 54.392}),
        ("Hsub298_kJ_mol", "72", {"dhsub": 72}),
        ("RI (HP-5MS)|ri_wax", "1,180|1740", {"ri_5_phenyl": 1180, "ri_wax": 1740}),
        ("log K water to toluene", "4", {"log_k_water_toluene": 4}),
        ("log_k_air_1_octanol|SD", "5|1", {"log_k_air_1_octanol": 5, "log_k_air_1_octanol_sd": 1}),
    ],
)
def test_a_value_is_converted(read, header, cells, values):
    assert read(header, cells) == pytest.approx(values, abs=1e-3)


@pytest.mark.parametrize(
    ("header", "cell", "name"),
    [("Tm", 80, "melting_point"), ("logP", 3.3, "log_kow"), ("LogVP", 1, "log_vp")],
)
def test_a_guess_is_a_warning(read, header, cell, name):
    with pytest.warns(UserWarning, match=f"'{header}' is read as"):
        assert read(header, cell) == {name: cell}


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        *((name, 3) for name in ("XLogP3", "log Kow (calc.)", "logD7.4", "mp_pred", "-log L")),
        *((name, 3) for name in ("solubility in ethanol (g/L)", "RI", "log K (hexane/water)")),
        ("vapor pressure", 11),
        ("mp|unit", "635|Rankine"),
        ("mp", "80-"),
        ("bp", "100 °C at 12 mmHg"),
        ("bp|pressure (mmHg)", "100|12"),
        ("VP (Pa) at 50 °C", 100),
        ("VP (Pa)|T (K)", "100|323"),
        ("solubility (mg/L)", 0),
        ("pKa", 4),
    ],
)
def test_what_looks_meant_for_us_and_is_not_used_is_said(read, header, cells):
    with pytest.warns(UserWarning, match="is not used|skipped"):
        assert read(f"L|{header}", f"5.16|{cells}") == {"L": 5.16}


@pytest.mark.parametrize(
    ("header", "cells", "message"),
    [
        ("mp|melting point", "80|90", "may both hold"),
        ("Koc", "1,200", "may be 1.2 or 1200"),
        ("solubility (mg/L)|L", "3.400|5,16", "may be 3.4 or 3400"),
        ("mp", 1200, "looks like kelvin"),
        ("dHsub", 72600, "looks like J/mol"),
        ("log_kow", 2000, "without its logarithm"),
        ("Vx", 108.5, "looks like cm³/mol"),
        ("mp", "80\nsmiles|mp (K)\nCCO|159", "row 3: this is a second header"),
    ],
)
def test_a_doubt_is_an_error(read, header, cells, message):
    with pytest.raises(L16Error, match=message):
        read(header, cells)


@pytest.mark.parametrize(
    "text",
    [
        f"smiles|mp\n|K\n{NAPHTHALENE}|353.4\n",
        f"smiles|mp\nCCO|-114\nsmiles|mp\n{NAPHTHALENE}|80.25\n",
        f"Melting points\nTemperature|25\nsmiles|mp\n{NAPHTHALENE}|80.25\n",
        "Melting points\nname|mp\nnaphthalene|80.25\n",
        "Compound|CAS No.|mp\n|91-20-3|80.25\n",
    ],
)
def test_the_layout_of_a_table(table, text):
    if "smiles" not in text:
        pytest.importorskip("chemicals")
    measured = table(text)
    assert measured.solutes[NAPHTHALENE].values == pytest.approx(MELTS)
    assert "'mp" in measured.notes[-1]


def test_a_plain_pka_goes_by_the_structure():
    frame = pd.DataFrame({"smiles": ["CC(=O)O", "CCN"], "pKa": [4.76, 10.7]})
    found = [solute.values for solute in read_measured(frame).solutes.values()]
    assert found == [{"pka_acid": 4.76}, {"pka_base": 10.7}]


def test_doubts_follow_their_compound(table):
    measured = table(
        "smiles|mp|VP (kPa)\nCCO|-114|\nCCO|159|\nCO|-98|\nCO|-97|\nCC(C)=O||24.6 at 20 °C\n"
    )
    kinds = [[w.kind for w in warnings_of(measured, standardize(s))] for s in measured.solutes]
    assert kinds == [["repeats_disagree"], [], ["near_temperature"]]
    assert measured.solutes["CCO"].values["melting_point_sd"] == pytest.approx(273 / 2**0.5)


@pytest.mark.parametrize(
    ("name", "value"),
    [("melting_point", 5000), ("pka_acid", 1e308), ("ri_wax", 1.4), ("log_kow_sd", -1)],
)
def test_a_keyword_has_the_limits_of_a_table(name, value):
    with pytest.raises(L16Error, match=f"{name} cannot be"):
        check_measurement(name, value)


def test_another_unit_is_named():
    assert suspected_unit("melting_point", 159, -100, 30) == "kelvin"
    assert suspected_unit("melting_point", 400, -100, 30) == ""
    assert suspected_unit("log_sw", 1.5, -3.6, 0.4, standardize(NAPHTHALENE)) == "log mg/L"


@pytest.mark.parametrize("text", ["89.8-", "(89.8)", "80*", "1.2.3", "1,23,4", "80/82", "1e999"])
def test_no_mark_is_passed_over(text):
    assert parse_cell(text) is None


WORDS = st.sampled_from(
    [
        "L",
        "sd",
        "mp",
        "log",
        "ln",
        "Kow",
        "VP",
        "Pa",
        "K",
        "°C",
        "unit",
        "solubility",
        "mg/L",
        "pKa",
        "RI",
        "DB-5",
        "at",
        "25",
        "(",
        ")",
        "±",
        "T",
        "smiles",
    ]
)
CELLS = st.from_regex(r"0|-1|1[,.]234|1e308|5e-324|80|[-±K°x.,]|mg/L|at|25|mp|Pa", fullmatch=True)


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=300)
@given(st.lists(st.tuples(st.lists(WORDS, max_size=3), st.lists(CELLS, max_size=3)), max_size=4))
def test_any_table_gives_finite_values_or_our_error(columns):
    header, cells = ([" ".join(column[i]) for column in columns] for i in (0, 1))
    with suppress(L16Error):
        measured = read_measured(pd.DataFrame([["CCN", *cells]], columns=["smiles", *header]))
        assert all(map(isfinite, measured.solutes["CCN"].values.values()))
