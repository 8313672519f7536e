"""However much is asked for, a molecule is standardised once and its fragments counted once."""

from unittest import mock

import pytest
from conftest import ROOT

import l16chem
from l16chem.models.extended import estimates
from l16chem.predict import items as many


@pytest.mark.parametrize(
    ("model", "passes"), [(None, 1), (ROOT / "tests" / "stored" / "model_format_2.tsv", 2)]
)
def test_one_pass(model, passes):
    """What a user's model lacks takes a pass of the shipped one."""

    def run():
        smiles = ["CCC(C)CO", "CC(C)CC(C)O"]
        return l16chem.predict_many(smiles, properties="all", phases=["toluene"], model=model)

    run()  # which loads the tables
    with (
        mock.patch.object(many, "standardize", wraps=many.standardize) as standardize,
        mock.patch.object(estimates, "count_fragments", wraps=estimates.count_fragments) as counted,
    ):
        assert run()["log_sw"].notna().all()
    assert (standardize.call_count, counted.call_count) == (2, passes)
