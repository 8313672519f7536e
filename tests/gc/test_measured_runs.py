"""The shipped phases against measured runs.

These solutes were in the fit, so this guards the units and the tables, and is no measure of
accuracy; `python -m calibration gc` is.
"""

import pandas as pd
import pytest

import l16chem


def measured_and_predicted(shared, name, anchored=slice(0)):
    run = pd.read_csv(shared / "data" / "gc_runs.csv", index_col="run").loc[name]
    peaks = pd.read_csv(shared / "data" / "gc_run_peaks.csv").query("run == @name")
    method = {"length": run.length_m, "diameter": run.diameter_mm, "film": run.film_um}
    if run.outlet != "vacuum":
        method |= {"pressure": 411.564, "outlet": run.outlet_pressure_kpa}
    anchors = list(zip(peaks.smiles, peaks.retention_min))[anchored]
    predicted = l16chem.predict_chromatogram(
        peaks.smiles, run.phase, run.oven, gas=run.gas, anchors=anchors, **method
    )
    return peaks.retention_min, predicted


@pytest.mark.parametrize(
    "name",
    ["mix_5sil_meas3", "fame_wax_comp1", "mix_wax_sim8", "fame_zb1_comp2", "terp_17sil_sim2"],
)
def test_times(shared, name, request):
    measured, predicted = measured_and_predicted(shared, name)
    error = predicted.retention_time - measured
    assert (error.abs() < 1.96 * predicted.retention_time_sd).mean() >= 0.9
    if name == "terp_17sil_sim2":
        assert (error / measured).abs().median() < 0.026
        request.applymarker(pytest.mark.xfail(reason="50-phenyl errs by 2.5 % here", strict=True))
    assert (error / measured).abs().median() < 0.02


def test_four_alkanes_mend_an_unusual_column(shared):
    measured, predicted = measured_and_predicted(shared, "alk_fs5_a", slice(0, None, 7))
    error = predicted.retention_time - measured
    assert (error / measured).abs().max() < 0.02
    assert (error.abs() < 1.96 * predicted.retention_time_sd).mean() >= 0.9
    assert "anchored on 4 peaks" in predicted.attrs["description"]
