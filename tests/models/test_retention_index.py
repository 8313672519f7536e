"""Eq. 6 of Liu et al. (2020)."""

import pytest
from conftest import checks

from l16chem import find_series, predict_smiles
from l16chem.models.error_bars import calibrated_variance

INDICES = [float(row["retention_index"]) for row in checks("liu_retention_indices")]


def test_all_tabulated_alkanes():
    rows = checks("liu_retention_indices")
    assert len(rows) == 223
    for row in rows:
        p = predict_smiles(row["smiles"])
        assert (p.method, p.details["retention_index"]) == (
            "retention-index",
            float(row["retention_index"]),
        )
        if row["published_L"]:
            assert p.log_l16 == pytest.approx(float(row["published_L"]), abs=1e-3)
        positions = [m.methyl_position for m in find_series(row["smiles"]) if m.methyl_position]
        assert positions == ([int(row["methyl_position"])] if row["methyl_position"] else [])


def test_a_measured_index_serves_any_alkane():
    p = predict_smiles("CC(C)CC(C)(C)C", retention_index=690)
    assert (p.log_l16, p.in_domain) == (pytest.approx(0.00506 * 690 - 0.381), True)
    assert not predict_smiles("CCCC", retention_index=1500).in_domain


def test_an_n_alkane_beyond_the_table_has_100_per_carbon():
    assert predict_smiles("CCC", "retention-index").log_l16 == pytest.approx(0.00506 * 300 - 0.381)


@pytest.mark.parametrize(
    ("carbons", "index", "in_domain"),
    [
        (4, min(INDICES), True),
        (4, min(INDICES) - 0.01, False),
        (30, max(INDICES), True),
        (30, max(INDICES) + 0.01, False),
        # An isomer's index lies within 30 units per carbon of the n-alkane's.
        (10, 700, True),
        (10, 699, False),
        (10, 1300, True),
        (10, 1301, False),
        (1, 0.5, False),
    ],
)
def test_the_edges_of_the_domain(carbons, index, in_domain):
    assert predict_smiles("C" * carbons, retention_index=index).in_domain == in_domain


def test_a_cycloalkane_is_flagged():
    assert "no cycloalkane" in predict_smiles("C1CCCCC1", retention_index=660).warnings[0]


@pytest.mark.parametrize(("index", "below"), [(3000, 0), (min(INDICES) - 100, 100)])
def test_the_error_bar_grows_with_the_index_and_below_the_table(index, below):
    terms = {"constant": 1, "index²": index * index / 1e6, "below range²": below * below}
    sd = predict_smiles("CCCC", retention_index=index).sd
    assert sd**2 == pytest.approx(calibrated_variance("retention-index", terms))
