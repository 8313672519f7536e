"""Partitioning into named solvents."""

import pytest

import l16chem
from l16chem import Descriptors, L16Error, predict_partition, predict_properties

BUTANOL = Descriptors(E=0.224, S=0.42, A=0.37, B=0.48, V=0.7309, L=2.601)


def test_solvents_by_any_name():
    names = ["trichloromethane", "Chloroform", " CHCl3", "C(Cl)(Cl)Cl"]
    assert len({predict_partition(BUTANOL, name).value for name in names}) == 1
    assert l16chem.solvent_system("HEXANE") == l16chem.solvent_system("n-hexane")
    assert predict_partition(BUTANOL, "hexadecane").value == 2.601
    to_water = predict_partition(BUTANOL, "water").value
    assert to_water == -predict_properties(BUTANOL)["log_kaw"].value
    assert predict_partition(BUTANOL, "hexadecane", "water").value == pytest.approx(
        2.601 - to_water
    )
    for solvent in l16chem.list_solvents("water")[:10]:
        cycle = predict_partition(BUTANOL, solvent).value - to_water
        assert predict_partition(BUTANOL, solvent, "water").value == pytest.approx(cycle, abs=0.3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("tolune",), "did you mean toluene"),
        (("water", "water"), "only from air"),
        (("THF", "soil"), "air or water"),
    ],
)
def test_unknown_systems(arguments, message):
    with pytest.raises(L16Error, match=message):
        predict_partition("CCO", *arguments)
