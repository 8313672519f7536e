"""The solvents against the literature tables."""

import pandas as pd
import pytest

import l16chem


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
