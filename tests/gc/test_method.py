"""Reading a method and a phase's name."""

import math
import re

import pytest

import l16chem
from l16chem import L16Error
from l16chem.gc.oven import parse_oven
from l16chem.gc.trade_names import TRADE_NAMES, phase_id


@pytest.mark.parametrize(
    "text",
    [
        "40 (1) > 10/min > 300 (3)",
        "40(1)>10/min>300(3)",
        "40 °C (1 min) -> 10 °C/min -> 300 °C (3 min)",
        "40C (1.0) → 10 K/min → 300 (3)",
    ],
)
def test_spellings_of_a_programme(text):
    oven = parse_oven(text)
    assert (oven.minutes, oven.celsius) == ((0, 1, 27, 30), (40, 40, 300, 300))


def test_holds_are_optional_and_an_oven_may_cool():
    oven = parse_oven("-20 > 20/min > 100 > 10/min > 80 (2)")
    assert (oven.minutes, oven.celsius) == ((0, 6, 8, 10), (-20, 100, 80, 80))
    assert parse_oven(120).end == math.inf


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"oven": "40 > 0/min > 300"}, "'0/min' must be a rate above 0"),
        ({"oven": "40 > -5/min > 300"}, "'-5/min' must be a rate above 0"),
        ({"oven": "40 > 10 > 300"}, "'10' is not a rate"),
        ({"oven": "40 > 10/min"}, "'10/min' needs a temperature"),
        ({"oven": "40 (-1) > 10/min > 300"}, "'40 (-1)' has a negative hold"),
        ({"oven": "40 > 10/min > 3000"}, "'3000' is not between"),
        ({"oven": "40 > 10/min > 40 (2)"}, "'40 (2)' is the temperature that the ramp starts"),
        ({"oven": "40 (1,5)"}, "'40 (1,5)' is not a temperature"),
        ({"oven": "40 (0)"}, "ends the run as it starts"),
        ({"oven": ""}, "'' is not a temperature"),
        ({"oven": None}, "programme is text"),
        ({"pressure": 80, "outlet": "atmosphere"}, "80 kPa, must be above the outlet's"),
        ({"pressure": 200, "flow": 1}, "not both"),
        ({"flow": 0}, "the flow is in mL/min"),
        ({"film": 130}, "does not fit a radius of 125 µm"),
        ({"diameter": 250}, "the diameter is in mm"),
        ({"length": math.nan}, "length must be a finite number"),
        ({"gas": "Ar"}, "He, H2 or N2"),
        ({"outlet": "FID"}, "the outlet is vacuum"),
        ({"phase": 5}, "a phase is a name"),
        ({"anchors": [7.0]}, "pairs of a solute and its time"),
    ],
)
def test_a_fault_is_named(given, message):
    with pytest.raises(L16Error, match=re.escape(message)):
        l16chem.predict_chromatogram(["CCCCO"], **given)


@pytest.mark.parametrize(
    ("expected", "names"),
    [
        ("methyl", "DB-1, ZB1ms, db-1ht, CP-Sil 5 CB, Ultra 1, methyl silicone, PDMS"),
        ("5-phenyl", "HP-5ms, DB-5ms UI, Rxi-5Sil MS, SH-Rxi-5ms, ZB-5MSplus, Ultra 2, FS5ms"),
        ("50-phenyl", "Rxi-17Sil MS, DB-17ms, HP-50+, SPB50, OV-17"),
        ("wax", "DB-WAX, DB-WAXetr, HP-INNOWax, Stabilwax®, SUPELCOWAX 10, CP-Wax 52 CB, BP20"),
    ],
)
def test_names_on_the_box(expected, names):
    assert {phase_id(name) for name in f"{names},{TRADE_NAMES[expected]}".split(",")} == {expected}


@pytest.mark.parametrize(
    "name", ["DB-1701", "DB-35ms", "DB-624", "Stabilwax-DA", "SPB-20", "ms", ""]
)
def test_another_phase_is_never_taken_for_ours(name):
    with pytest.raises(L16Error, match="fit your own column"):
        phase_id(name)
