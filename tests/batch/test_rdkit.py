"""As a descriptor of RDKit's, and as a step after a supplier."""

import itertools
import math

import pytest
from rdkit import Chem
from rdkit.Chem import Descriptors
from rdkit.ML.Descriptors.MoleculeDescriptors import MolecularDescriptorCalculator

import l16chem
from l16chem.batch.request import COLUMNS

OCTANE = 3.667  # from its retention index


def test_as_an_rdkit_descriptor(monkeypatch):
    octane = Chem.MolFromSmiles("CCCCCCCC")
    assert l16chem.mol_log_l16(octane) == pytest.approx(OCTANE)
    assert math.isnan(l16chem.mol_log_l16(None))
    assert "LogL16" not in dict(Descriptors.descList)
    before = list(Descriptors.descList)
    try:
        l16chem.register_descriptor()
        l16chem.register_descriptor()
        assert len(Descriptors.descList) == len(before) + 1
        assert Descriptors.CalcMolDescriptors(octane)["LogL16"] == pytest.approx(OCTANE)
        assert MolecularDescriptorCalculator(["LogL16"]).CalcDescriptors(octane) == pytest.approx(
            (OCTANE,)
        )
    finally:
        Descriptors.descList[:] = before
        del Descriptors.LogL16


def test_the_step_after_a_supplier_is_lazy_and_keeps_failures():
    octane = Chem.MolFromSmiles("CCCCCCCC")
    octane.SetProp("_Name", "octane")
    drawn = itertools.count()
    endless = (mol for mol, _ in zip(itertools.cycle([octane, None]), drawn))
    good, bad = itertools.islice(l16chem.annotate_mols(endless), 2)
    assert (good.GetProp("_Name"), good.GetDoubleProp("log_l16")) == (
        "octane",
        pytest.approx(OCTANE),
    )
    assert "no structure" in bad.GetProp("l16_error")
    assert not octane.HasProp("log_l16")
    assert next(drawn) <= 3


def test_a_molecule_keeps_its_own_measurement_and_loses_stale_fields():
    octane = Chem.MolFromSmiles("CCCCCCCC")
    octane.SetProp("log_kow", "5.18")
    (once,) = l16chem.annotate_mols([octane], properties=["log_kow"], phases="toluene")
    (twice,) = l16chem.annotate_mols([once])
    assert set(twice.GetPropNames()) == {"log_kow_input", *COLUMNS}
    assert twice.GetProp("log_kow_input") == "5.18"
