"""McGowan's volume."""

import csv
import re
from itertools import pairwise

import pytest

from l16chem.chem.structure import standardize
from l16chem.models.mcgowan import mcgowan_volume


def volume(smiles):
    return mcgowan_volume(standardize(smiles))


@pytest.mark.parametrize(
    ("smiles", "expected"),
    [
        ("CCCCCCCC", 1.2358),
        ("c1ccccc1", 0.7164),
        ("O", 0.1673),
        ("CC#N", 0.4042),
        ("S=C=S", 0.4905),
        ("FC(F)(F)F", 0.3203),
        ("ClC(Cl)(Cl)Cl", 0.7391),
        ("BrC(Br)Br", 0.7745),
        ("CI", 0.5077),
        ("COP(=O)(OC)OC", 0.9707),
        ("C[Si](C)(C)C", 0.9179),
        ("C[Sn](C)(C)C", 1.0431),
    ],
)
def test_textbook_volumes(smiles, expected):
    assert volume(smiles) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    "period",
    [
        ("B", "C", "N", "O", "F"),
        ("Si", "P", "S", "Cl"),
        ("Ge", "As", "Se", "Br"),
        ("Sn", "Sb", "Te", "I"),
    ],
)
def test_atomic_volumes_fall_in_equal_steps_along_a_period(period):
    bonds = [3, 4, 3, 2, 1][-len(period) :]
    methyl = volume("CC") / 2 - 0.0656 / 2  # with its bond
    atoms = [volume(f"[{symbol}]" + "(C)" * n) - n * methyl for symbol, n in zip(period, bonds)]
    steps = [a - b for a, b in pairwise(atoms)]
    # The published volumes are rounded to 0.01 cm³/mol.
    assert steps == pytest.approx([sum(steps) / len(steps)] * len(steps), abs=1.1e-4)


def test_the_literature_volumes_of_rare_elements(shared):
    seen = set()
    for name in ("solutes", "solutes_more"):
        with (shared / "data" / f"{name}.csv").open(encoding="utf-8") as file:
            for row in csv.DictReader(file):
                if rare := re.search(r"\[(He|Ne|Ar|Kr|Xe|Rn|Hg|Pb)\]", row["smiles"]):
                    assert volume(row["smiles"]) == pytest.approx(float(row["V"]), abs=1e-4)
                    seen.add(rare[1])
    assert len(seen) == 8
