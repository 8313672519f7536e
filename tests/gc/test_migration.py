"""Flow, migration and width, against values that were worked out apart from this package."""

import math

import numpy as np
import pytest

from l16chem.gc.elution import elute
from l16chem.gc.method_text import read_method
from l16chem.phases.gc_method import GASES


def method(oven="100", column=(30, 0.25, 0.25), gas="He", flow=None, pressure=None, outlet=0):
    return read_method(oven, *column, gas, flow, pressure, outlet)[0]


def log_k_of(solutes, film_ratio=0.001):
    """Solutes as (Tc in °C, θ, ΔCp), for a film ratio of 0.001."""
    middle, theta, capacity = (np.array(solutes) + np.array([273.15, 0, 0])).T[:, :, None]
    capacity = capacity / 8.314462618

    def log_k(kelvin):
        ln_k = (capacity + middle / theta) * (middle / kelvin - 1)
        ln_k += capacity * np.log(kelvin / middle) + math.log(film_ratio / 0.001)
        return ln_k / math.log(10)

    return log_k


def run(method, *solutes):
    sizes = np.full(len(solutes), 170.0), np.full(len(solutes), 250.0)
    log_k = log_k_of(solutes, method.film_ratio)(method.oven.kelvin_by_step)
    return elute(method, lambda rows: log_k, *sizes)


def close(value):
    return pytest.approx(value, rel=3e-4)


def test_viscosities():
    assert [1e6 * gas.viscosity(373.15) for gas in GASES] == close([23.1275, 10.3985, 21.0186])


@pytest.mark.parametrize(
    ("given", "celsius", "inlet", "hold_up"),
    [
        ({"pressure": 200, "outlet": "atmosphere"}, 100, 200, 111.863),
        ({"flow": 0.971959, "outlet": "atmosphere"}, 100, 200, 111.863),
        ({"flow": 1, "outlet": "vacuum"}, 40, 150.796, 83.4657),
        (
            {"column": (30, 0.32, 1), "gas": "N2", "flow": 1.5, "outlet": 101.325},
            150,
            171.971,
            93.7486,
        ),
    ],
)
def test_pressure_and_hold_up(given, celsius, inlet, hold_up):
    kelvin = np.array(celsius + 273.15)
    assert method(**given).inlet(kelvin) / 1e3 == close(inlet)
    assert method(**given).hold_up(kelvin) == close(hold_up)


def test_time_and_width_at_constant_pressure():
    fast = method("40 (1) > 10/min > 300", (11.18, 0.104, 0.104), "H2", None, 411.564, 101.3)
    peak = run(fast, (150, 35, 120))
    assert fast.hold_up(np.array(313.15)) == close(12.3175)
    assert (peak.time[0], 60 * peak.sigma[0]) == close((6.17545, 0.42593))
    assert fast.oven.at(peak.time)[0] == close(91.755)


def test_times_and_index_at_constant_flow():
    thick = method("40 (2) > 10/min > 300", (30, 0.25, 0.5))
    solute, c10, c11 = run(thick, (130, 34, 90), (118, 32, 110), (137, 34, 115)).time
    assert (solute, c10, c11) == close((11.6465, 10.6288, 12.3644))
    assert 1000 + 100 * (solute - c10) / (c11 - c10) == close(1058.64)


@pytest.mark.parametrize("diameter", [0.25, 0.53])
def test_constant_flow_into_the_atmosphere_agrees_with_steps_along_the_column(diameter):
    given = method("40 (1) > 10/min > 300", (30, diameter, 0.25), flow=2, outlet="atmosphere")
    log_k = log_k_of([(200, 36, 100)], given.film_ratio)

    def pace(place, minutes):
        kelvin = given.oven.at(minutes) + 273.15
        drop = given.inlet(kelvin) ** 2 - 101325**2
        pressure = math.sqrt(101325**2 + (1 - place) * drop)
        speed = (diameter / 1e3) ** 2 * drop / (64 * given.gas.viscosity(kelvin) * 30 * pressure)
        return (1 + 10 ** log_k(kelvin).item()) * 30 / speed / 60

    place, minutes = 0.0, 0.0
    while place < 1:  # midpoint steps in time, since the band hardly moves at first
        step = 0.01 / pace(place + 0.005 / pace(place, minutes), minutes + 0.005)
        place, minutes = place + step, minutes + 0.01
    minutes -= 0.01 * (place - 1) / step
    assert run(given, (200, 36, 100)).time[0] == pytest.approx(minutes, rel=1e-4)


def test_the_slopes_are_those_of_the_time():
    given, log_k = (
        method("50 (2) > 8/min > 120 (4) > 20/min > 280"),
        log_k_of([(70, 30, 60), (170, 35, 90)]),
    )
    size = np.full(2, 150.0)
    log_k = log_k(given.oven.kelvin_by_step)
    peaks = elute(given, lambda rows: log_k, size, size)
    stickier = elute(given, lambda rows: log_k + 0.005, size, size)
    slower = elute(given, lambda rows: log_k, size, size, math.exp(0.01))
    assert (stickier.time - peaks.time) / 0.005 == pytest.approx(peaks.per_log_k, rel=0.04)
    assert (slower.time - peaks.time) / 0.01 == pytest.approx(peaks.per_hold_up, rel=0.04)
