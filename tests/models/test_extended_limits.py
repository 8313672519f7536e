"""The extended model's error bar and domain are what its file says, worked out here by hand."""

import re

import pandas as pd
import pytest

from l16chem import L16Error, predict_descriptors, predict_many, predict_properties, predict_smiles
from l16chem.chem.structure import standardize
from l16chem.models.extended.families import FAMILIES
from l16chem.models.extended.fragment_counts import count_fragments
from l16chem.models.extended.keys import family_of
from l16chem.models.extended.loader import SHIPPED

HEAD = [line for line in SHIPPED.read_text("utf-8").splitlines() if line.startswith("#")]
TABLE = pd.read_csv(SHIPPED, sep="\t", skiprows=len(HEAD), index_col="id", quoting=3)


def counted(smiles):
    """Each fragment's amount, beside its row of the file. A fragment without a row has zeros."""
    found = count_fragments([standardize(smiles).mol])
    powers = [list(FAMILIES.values())[family].power for family in family_of(found.key)]
    rows = TABLE.dropna(subset="key").set_index("key").select_dtypes("number")
    rows = rows.reindex([f"k{key:x}" for key in found.key]).fillna({"halogens": 99}).fillna(0)
    return rows.assign(amount=found.occurrences ** pd.Series(powers).to_numpy(float))


def sums_and_bends(smiles):
    """As the head of the file defines them."""
    rows = counted(smiles)
    sums = rows.mul(rows["amount"], axis=0).sum()
    most = rows[["compounds", "n_water", "n_vapour", "n_crystal"]].max(axis=1)
    sums["fragments rare everywhere"] = (rows["amount"] / (1 + most)).sum()
    sums["solubility"] = sums["log_vapor_pressure"] - sums["log_kaw"]
    factors = {"1": 1}
    for name, x, *numbers in re.findall(
        r"(\w+) = \((.+) - (\S+)\) / (\S+), to (\S+)", "\n".join(HEAD)
    ):
        start, unit, stop = map(float, numbers)
        factors[name] = (sorted([start, sums[x], stop])[1] - start) / unit
    bends = TABLE[TABLE["family"] == "bend"].select_dtypes("number")
    weights = [factors[a] * factors[b] for a, b in (id[5:-1].split("*") for id in bends.index)]
    return sums, bends.mul(weights, axis=0).sum()


@pytest.mark.parametrize("smiles", ["CCCCO", "Cn1cnc2c1c(=O)n(C)c(=O)n2C", "C" * 22 + "c1ccccc1N"])
def test_a_value_is_the_sum_of_its_fragments_and_its_bends(smiles):
    (sums, bends), found = sums_and_bends(smiles), predict_properties(smiles)
    for name in ("S", "L", "log_kow", "log_kaw", "log_vapor_pressure", "melting_point"):
        assert found[name].value == pytest.approx(sums[name] + bends[name], abs=1e-6)
    assert bends["S"] == bends["L"] == 0 and bends["log_kaw"] != 0


@pytest.mark.parametrize(
    ("smiles", "counts"),
    [
        ("Oc1ccc2cc(Cl)c(N)cc2c1Br", (14, 2, 2, 2, 10, 2, 2)),
        ("FC1CC1COC(=O)NCS", (11, 4, 1, 0, 3, 1, 0)),
        ("ClCCCl", (4, 0, 2, 2, 0, 0, 0)),
        ("ClC(Cl)(Cl)C(=O)OC(Cl)(Cl)C(Cl)(Cl)C#N", (15, 3, 7, 7, 0, 0, 0)),
    ],
)
def test_the_error_bar(smiles, counts):
    names = ("atoms", "polar", "halogens", "heavy halogens", "ring atoms", "donors", "fused")
    rows, sums = counted(smiles), sums_and_bends(smiles)[0]
    factors = dict(sums) | dict(zip(names, counts)) | {"1": 1, "other polar": max(counts[1] - 1, 0)}
    for kind in ("descriptors", "water", "vapour", "crystal"):
        support = rows["compounds" if kind == "descriptors" else f"n_{kind}"]
        factors[f"fragments rare in {kind}"] = (rows["amount"] / (1 + support)).sum()
    factors["repeats of rare fragments"] = (rows["amount"] ** 2 / (1 + rows["compounds"])).sum()
    factors["surplus halogens"] = max(factors["heavy halogens"] - rows["halogens"].min(), 0)

    for name in ("L", "log_kow"):
        matrix_rows = TABLE[
            (TABLE["family"] == "covariance") & TABLE.index.str.endswith(f"_{name}")
        ]
        expected = sum(
            weight * pd.Series([factors[x] for x in label.split(":")[0].split(" * ")]).prod()
            for label, weight in zip(matrix_rows["label"], matrix_rows[name])
        )
        assert predict_properties(smiles)[name].sd ** 2 == pytest.approx(expected, rel=1e-6)
        batch = predict_many([smiles, "CCO"], properties=name)
        assert batch[f"{name}_sd"][0] ** 2 == pytest.approx(expected, rel=1e-6)


def test_a_familiar_skeleton_with_unseen_many_halogens_is_flagged():
    (warning,) = (
        w
        for w in predict_smiles("ClCC(Cl)(CCl)OP(=O)(OC(CCl)(CCl)CCl)OC(CCl)(CCl)CCl").warnings
        if w.kind == "new_class"
    )
    assert warning.data["most"] < 9
    assert predict_smiles("Clc1c(Cl)c(Cl)c(Cl)c(Cl)c1Cl").in_domain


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
def test_a_common_element_in_an_odd_setting_is_flagged_and_not_refused(smiles):
    assert predict_smiles(smiles).unfamiliar_atoms


def test_any_other_element_is_refused_there():
    with pytest.raises(L16Error, match="no parameters"):
        predict_smiles("CN=[Sn]=NC")
