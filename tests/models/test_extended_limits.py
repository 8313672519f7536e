"""The extended model's error bar and domain are what its file says, worked out here by hand."""

from dataclasses import replace

import pandas as pd
import pytest
from l16chem.models.extended.file import SHIPPED, shipped_model

from l16chem import L16Error, predict_descriptors, predict_many, predict_smiles
from l16chem.chem.structure import standardize
from l16chem.models.extended.families import FAMILIES
from l16chem.models.extended.terms import occurrences

HEAD = [line for line in SHIPPED.read_text("utf-8").splitlines() if line.startswith("#")]
TABLE = pd.read_csv(SHIPPED, sep="\t", skiprows=len(HEAD), index_col="id", quoting=3)


@pytest.mark.parametrize(
    ("smiles", "counts"),
    [
        # atoms, polar, halogens, ring atoms, donors, fused
        ("Oc1ccc2cc(Cl)c(N)cc2c1Br", (14, 2, 2, 10, 2, 2)),
        ("FC1CC1COC(=O)NCS", (11, 4, 1, 3, 1, 0)),
        ("ClCCCl", (4, 0, 2, 0, 0, 0)),
    ],
)
def test_the_error_bar(smiles, counts):
    names = ("atoms", "polar", "halogens", "ring atoms", "donors", "fused")
    factors = dict(zip(names, counts)) | {"1": 1, "other polar": max(counts[1] - 1, 0)}
    factors["S"] = predict_descriptors(smiles).S
    found = occurrences(standardize(smiles), shipped_model())
    behind = [
        (len(atoms) ** FAMILIES[TABLE["family"].iloc[row]].power, TABLE["compounds"].iloc[row])
        for row, atoms in found.items()
    ]
    factors["unseen fragments"] = sum(count for count, n in behind if n == 0)
    factors["rare fragments"] = sum(count / n**1.5 for count, n in behind if n)

    # Fragments without a row cannot be counted from the file, so their weight is set to 0.
    rows = TABLE[TABLE["family"] == "variance"]
    kept = (rows["label"] != "unlisted fragments").to_numpy()
    model = replace(shipped_model(), _variance=shipped_model()._variance * kept[:, None])
    expected = sum(
        weight * pd.Series([factors[name] for name in label.split(" * ")]).prod()
        for label, weight in zip(rows["label"][kept], rows["L"][kept])
    )
    assert predict_smiles(smiles, model=model).sd ** 2 == pytest.approx(expected, rel=1e-6)
    batch = predict_many([smiles, "CCO"], model=model)
    assert batch["l16_sd"][0] ** 2 == pytest.approx(expected, rel=1e-6)


def test_twice_the_most_of_an_atom_and_two_more_is_the_limit():
    most = int(TABLE.query("family == 'element' and label == 'I'")["most"].item())

    def is_flagged(count):
        warnings = predict_smiles("C" + "C(I)C" * count).warnings
        return any(warning.endswith(f"more than {most} of I") for warning in warnings)

    assert [is_flagged(2 * most + n) for n in (2, 3)] == [False, True]


@pytest.mark.parametrize(("fused", "is_flagged"), [(12, False), (14, True)])
def test_the_limit_on_fused_atoms(fused, is_flagged):
    numbers = range(2, 2 + fused // 2)
    opening, closing = ("".join(f.format(n) for n in numbers) for f in ("C{}C", "{}CC"))
    warnings = predict_smiles(f"C1CC{opening}CCC{closing[::-1][2:]}CC1").warnings
    assert any("13 fused ring atoms" in warning for warning in warnings) == is_flagged


def test_a_three_ring_is_no_acyclic_alkane():
    assert predict_descriptors("CC1CC1").E > 0.1


@pytest.mark.parametrize(
    "smiles", ["FN=S=C=S=NF", "ClN=P#P=NCl", "Br[Si]#[Si]Br", "IN=[Si]=NI", "O=C=S=C=O"]
)
def test_a_common_element_in_a_strange_setting_is_flagged_and_not_refused(smiles):
    assert predict_smiles(smiles).unfamiliar_atoms


def test_any_other_element_is_refused_there():
    with pytest.raises(L16Error, match="no parameters"):
        predict_smiles("CN=[Sn]=NC")
