"""Partitioning away from 25 °C."""

import pytest

from l16chem import Descriptors, L16Error, predict_partition

BUTANOL = Descriptors(E=0.224, S=0.42, A=0.37, B=0.48, V=0.7309, L=2.601)


def gain(celsius, *phases):
    warm, usual = (predict_partition(BUTANOL, *phases, temperature=t) for t in (celsius, 25))
    return warm.value - usual.value


def test_van_t_hoff_with_the_published_enthalpies():
    # ΔH is -58.341 kJ/mol into water and -52.418 into octanol; ΔU is 2.479 more. From 25 to 50 °C,
    # log K gains 0.013554 for each kJ/mol.
    assert gain(50, "water") == pytest.approx(-55.862 * 0.013554, abs=1e-3)
    assert gain(50, "octanol") == pytest.approx(-49.939 * 0.013554, abs=1e-3)
    for octanol in ("octanol", "wet octanol"):
        assert gain(50, octanol, "water") == pytest.approx(5.923 * 0.013554, abs=1e-3)


def test_a_donor_gives_off_more_heat_in_an_acceptor():
    assert gain(50, "DMSO") < gain(50, "CCCCOCC#N") < gain(50, "heptane") < 0


@pytest.mark.parametrize(
    "phases", [("toluene",), ("water",), ("toluene", "water"), ("soil", "water")]
)
def test_the_error_bar_grows_both_ways(phases):
    sd = {t: predict_partition(BUTANOL, *phases, temperature=t).sd for t in (0, 25, 50, 90)}
    assert sd[0] > sd[25] < sd[50] < sd[90]
    assert predict_partition(BUTANOL, *phases) == predict_partition(
        BUTANOL, *phases, temperature=25
    )


@pytest.mark.parametrize(
    ("phases", "celsius", "in_domain", "warning"),
    [
        (("DCM",), 60, False, "boils at 40"),
        (("toluene", "DMSO"), 10, False, "melts at 19"),
        (("toluene", "water"), -5, False, "water is solid"),
        (("ethylene carbonate",), None, False, "is solid at 25"),
        (("sulfolane",), None, True, "is solid at 25"),  # where it was measured, supercooled
        (("dodecane",), 150, False, "checked only from -10 to 110"),
        (("toluene",), -40, False, "checked only"),
        (("storage lipid", "water"), 20, False, "no enthalpy"),
        (("storage lipid", "water"), 35, True, "no enthalpy"),
    ],
)
def test_flags(phases, celsius, in_domain, warning):
    result = predict_partition(BUTANOL, *phases, temperature=celsius)
    assert result.in_domain == in_domain and warning in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("value", "message"),
    [(310.15, "looks like kelvin.*37.00 °C"), (-300, "above"), ("25", "number"), (True, "number")],
)
def test_impossible_temperatures(value, message):
    with pytest.raises(L16Error, match=message):
        predict_partition(BUTANOL, "toluene", temperature=value)
