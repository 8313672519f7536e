"""Reading a method and a phase's name."""

import math
import re

import pytest

import l16chem
from l16chem import L16Error
from l16chem.gc.oven_text import parse_oven
from l16chem.phases.trade_names import TRADE_NAMES, phase_id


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
        ({"outlet": "MS/FID"}, "the outlet is vacuum"),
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


@pytest.mark.parametrize(
    "text",
    [
        "40 °C for 2 min, then 5 °C/min to 250 °C, hold 10 min",
        "40 °C (hold 2 min) to 250 °C at 5 °C/min (hold 10 min)",
        "40°C (2 min), 5°C/min, 250°C (10 min)",
        "40 ºC(2min)-5 ºC/min-250 ºC(10min)",
        "40 °C (2) – 250 °C at 5 °C min−1 (10 min)",
        "40 °C (2 min) → 250 °C @ 5 °C/min (10 min)",
        "40 °C/2 min // 5 °C/min // 250 °C/10 min",
        "40 (2) 5/min 250 (10)",
        "2 min at 40 ℃, 5 K/min to 250 ℃, then 10 min at 250 ℃",
        "The oven temperature was initially held at 40 °C for two minutes, raised from 40 to 250 °C"
        " at a rate of 5 °C·min⁻¹, and kept there for 600 s (total run time 54 min).",
        "Initial 40 C, hold 2,0 min; Ramp 1: 5 deg/min to 250 C, hold 10 min",
        "313.15 K for 2 min, then to 250 °C in 42 min, with a 10-min hold",
        "40 °C for 2 min -> 5 °C per minute -> 250 °C for 10 min",
    ],
)
def test_an_oven_in_a_sentence(text):
    assert parse_oven(text).text == "40 (2) > 5/min > 250 (10)"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("60-246 °C at 3 °C/min", "60 > 3/min > 246"),
        ("at 3 °C/min from 60 to 246 °C", "60 > 3/min > 246"),
        ("isothermal at 100 °C", "100"),
        ("-20 °C for 1 min, 10 °C min-1 to 80 °C", "-20 (1) > 10/min > 80"),
        (
            "50 °C to 150 °C at 4 °C/min, then at 20 °C/min to 300 °C, held for 5 min",
            "50 > 4/min > 150 > 20/min > 300 (5)",
        ),
    ],
)
def test_rates_find_their_ramps(text, expected):
    assert parse_oven(text).text == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("40 °C for 2 min, then to 250 °C", "'250 °C' has no rate"),
        ("40 °C for 2, then 5 °C/min to 250 °C", "'2' needs its unit"),
        ("injector 250 °C, oven 40 °C, 5 °C/min to 200 °C", "'injector' is not understood"),
        ("40 °C, 5 °C/min for 10 min to 90 °C", "at which temperature"),
        ("40 °C, then 5 °C/min", "one to reach"),
        ("40 °C, raised by 50 °C at 5 °C/min", "is unclear"),
        ("104 °F for 2 min", "is not understood"),
        ("40 °C to 250 °C at 5 °C/min, total run time 50 min", "does not agree with its 42 min"),
        ("40" + " > 10/min > 300 > 10/min > 40" * 26, "limit of 50 ramps"),
        ("40" + " > 10/min > 300 > 10/min > 40" * 5000, "limit of 50 ramps"),
    ],
    ids=range(10),
)
def test_an_unclear_oven_is_refused(text, message):
    with pytest.raises(L16Error, match=re.escape(message)) as caught:
        parse_oven(text)
    assert caught.value.message.data["field"] == "oven"


def understood(**given):
    return l16chem.predict_chromatogram(["CCCCCCO"], **given).attrs


@pytest.mark.parametrize(
    "column",
    [
        "Agilent J&W DB-5ms, 60 m x 0.32 mm x 1 um",
        "HP-5MS fused-silica capillary column (60 m × 0.32 mm i.d., 1.0 μm film thickness)",
        "Restek Rxi®-5Sil MS 60m x 320µm x 1µm",
        "60 m × 0,32 mm × 1 µm Zebron ZB-5MSplus (Phenomenex, Torrance, CA)",
        "Agilent 19091S-433UI HP-5ms, 60 m x 320 μm x 1 μm",
        "DB-5 (60 x 0.32 x 1)",
        "DB-5 (5%-phenyl)-methylpolysiloxane (60 m, 0.32 mm ID, df 1 µm; Agilent, Santa Clara)",
    ],
)
def test_a_column_with_its_maker_and_dimensions(column):
    assert understood(phase=column)["description"].startswith("5 % phenyl; 60 m × 0.32 mm × 1 µm;")


@pytest.mark.parametrize(
    ("given", "name", "expected"),
    [
        ({"pressure": "10 psig"}, "pressure", 170.273),
        ({"pressure": "24.7 psia"}, "pressure", 170.3),
        ({"pressure": "0.7 bar (g)"}, "pressure", 171.325),
        ({"pressure": "53 kPa gauge"}, "pressure", 154.325),
        ({"pressure": "1,7 bar absolute"}, "pressure", 170),
        ({"pressure": "170"}, "pressure", 170),
        ({"flow": "1.2 mL min-1"}, "flow", 1.2),
        ({"diameter": "320 µm"}, "diameter", 0.32),
        ({"velocity": "0.36 m/s"}, "velocity", 36),
        ({"outlet": "FID"}, "outlet", "atmosphere"),
        ({"outlet": "MS/MS"}, "outlet", "vacuum"),
        ({"phase": "Carbowax 20M, 50 m", "length": 50}, "length", 50),
    ],
)
def test_units(given, name, expected):
    run = understood(**given)
    is_text = isinstance(expected, str)
    assert run["method"][name] == (expected if is_text else pytest.approx(expected, rel=1e-5))
    assert not run["warnings"]


@pytest.mark.parametrize("outlet", ["MS", "FID"])
def test_a_linear_velocity_fixes_the_hold_up_time(outlet):
    peaks = l16chem.predict_chromatogram(
        ["C"], oven="200 > 50/min > 300 (1)", velocity=25, outlet=outlet
    )
    assert peaks.attrs["hold_up_time"] == pytest.approx(3000 / 25 / 60)
    assert peaks["retention_time"][0] == pytest.approx(2, rel=0.01)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"pressure": "10 psi"}, '"10 psi gauge"'),
        ({"pressure": "10 mL/min"}, "a number in kPa"),
        ({"velocity": "36 cm/s at 40 °C"}, "a number in cm/s"),
        ({"velocity": 36, "flow": 1}, "not both"),
        ({"phase": "DB-5, 60 m", "length": 30}, "the column's name says 60"),
        ({"phase": "DB-5, 30 m x 0.25 mm x 0.25 mm"}, "the diameter twice"),
        ({"phase": "Agilent DB-1701, 30 m"}, "no GC phase"),
        ({"phase": "35% phenyl dimethylpolysiloxane"}, "no GC phase"),
        ({"phase": "50% cyanopropyl dimethylpolysiloxane"}, "no GC phase"),
        ({"anchors": [("C10", 7)] * 501}, "the limit is 500"),
    ],
)
def test_nothing_is_guessed(given, message):
    with pytest.raises(L16Error, match=re.escape(message)):
        understood(**given)


@pytest.mark.parametrize(
    ("given", "text"), [({"pressure": 53}, "gauge"), ({"flow": 100}, "unusual")]
)
def test_an_implausible_bare_number(given, text):
    (warning,) = understood(**given)["warnings"]
    assert warning.kind == "implausible_method" and text in warning
