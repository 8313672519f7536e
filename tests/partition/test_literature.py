"""The solvents against the literature tables."""

from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from rdkit import Chem

import l16chem
from l16chem.models.extended import shipped_model
from l16chem.phases.named import named_phases
from l16chem.phases.steps import fitted_step


@pytest.fixture(scope="module")
def solutes(shared):
    return pd.read_csv(shared / "data" / "solutes.csv")


def test_every_solvent_with_thirty_points_is_shipped(shared, solutes):
    rows = pd.read_csv(shared / "data" / "partitions.csv")
    rows = rows[rows["outlier"].isna()].merge(solutes, left_on="solute_id", right_on="id")
    for (start, solvent), points in rows.groupby(["from_phase", "to_phase"]):
        if len(points) >= 30:
            system = l16chem.solvent_system(solvent, start)
            if solvent != "3-methyl-1-butanol":  # which the table draws as its 2-methyl isomer
                assert system == l16chem.solvent_system(points["to_phase_smiles"].iloc[0], start)
            fitted = sum(
                k * (1 if x == "c" else points[x.upper()]) for x, k in system.constants.items()
            )
            assert (fitted - points["log_k"]).abs().median() < 0.2


def test_melting_and_boiling_points_agree_with_the_tables(shared):
    known = {Chem.CanonSmiles(p.smiles): p for p in named_phases() if p.smiles}
    for name, field in (("melting_point", "melts"), ("boiling_point", "boils")):
        table = pd.read_csv(shared / "data" / f"{name}.csv")
        table = table[table["smiles"].str.len() < 20]
        mols = map(Chem.MolFromSmiles, table["smiles"])
        ours = [getattr(known.get(m and Chem.MolToSmiles(m)), field, np.nan) for m in mols]
        gaps = (table["celsius"] - ours).abs().replace(np.inf, np.nan).dropna()
        assert len(gaps) > 100 and (gaps < 5).mean() > 0.9


def test_log_koa_is_as_good_at_other_temperatures(shared):
    rows = pd.read_csv(shared / "data" / "koa_by_temperature.csv")
    rows = rows[rows["flag"].isna() & (rows["wet_dry"] == "dry")]
    solutes, errors = {}, {True: [], False: []}
    for smiles, kelvin, measured in rows[["smiles", "temperature_k", "log_koa"]].to_numpy():
        with suppress(l16chem.L16Error):
            solutes[smiles] = solutes.get(smiles) or l16chem.predict_descriptors(smiles)
            found = l16chem.predict_partition(
                solutes[smiles], "octanol", temperature=kelvin - 273.15
            )
            errors[abs(kelvin - 298.15) <= 1].append(found.value - measured)
    usual, other = (np.sqrt(np.mean(np.square(errors[at_25]))) for at_25 in (True, False))
    assert len(errors[False]) > 1200 and other < usual + 0.08 < 0.6


@pytest.mark.slow
def test_a_solvent_left_out_is_predicted_from_its_structure(shared, monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    from calibration.literature import Literature
    from calibration.partition import measured_k, solvent_errors, solvents

    literature = Literature(shared / "data")
    # Fitting the folds' own models takes minutes.
    vars(literature)["models"] = [shipped_model()] * 5
    known = solvents.read_solvents(
        measured_k.Tables(literature), fitted_step("water").log_k.constants
    )
    found = solvent_errors.calibrate_unmeasured(known, solvent_errors.calibrate_measured(known))
    score = found.residuals.score()
    assert score["rows"] > 5900 and score["rmse"] <= 0.25
    assert 0.92 <= score["interval_coverage"] <= 0.97
