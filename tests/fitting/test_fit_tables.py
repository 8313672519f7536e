"""The tables that `fit-system`, `fit-solute` and `fit-size` read."""

import json

import pytest

import l16chem

# log k = 0.5·L − 1 exactly, beside a log P.
ROWS = [(L, 0.5 * L - 1, p) for L, p in zip((2, 3, 4, 5, 6, 7, 8), (1, 3, 2, 5, 1, 4, 2))]
# Butanol between water and six solvents.
FROM_WATER = {"hexane": -0.7, "toluene": -0.2, "1-octanol": 0.88, "chloroform": 0.42}
FROM_WATER |= {"diethyl ether": 0.85, "ethyl acetate": 0.9}


@pytest.fixture
def fit(cli, tmp_path):
    def run(command, header, rows, *options):
        lines = [header, *(",".join(map(str, row)) for row in rows)]
        (tmp_path / "t.csv").write_text("\n".join(lines), encoding="utf-8")
        done = cli(*command.split(), tmp_path / "t.csv", "--json", *options)
        return json.loads(done.stdout or "{}"), done.stderr

    return run


@pytest.mark.parametrize("heading", ["log k (100 C)", "log k on DB-5", "Log_K", "value"])
def test_the_intended_column_is_fitted_and_named(fit, heading):
    result, said = fit("fit-system --descriptors L", f"L,{heading},logP", ROWS)
    assert (result["values"], result["column"]) == (pytest.approx({"c": -1, "l": 0.5}), heading)
    assert f"{heading!r} as log SP" in said
    assert "'logP' is not used" in said


@pytest.mark.parametrize("other", ["log k (100 C),log k (120 C)", "value,log_k", "log Kd,logP"])
def test_two_candidates_are_a_question(fit, other):
    assert "--value" in fit("fit-system --descriptors L", f"L,{other}", ROWS)[1]
    result, _ = fit(
        "fit-system --descriptors L", f"L,{other}", ROWS, "--value", other.split(",")[0]
    )
    assert result["values"]["l"] == pytest.approx(0.5)


def test_a_retention_factor_becomes_its_logarithm(fit):
    result, said = fit("fit-system --descriptors L", "L,k", [(L, 10**y) for L, y, _ in ROWS])
    assert result["values"] == pytest.approx({"c": -1, "l": 0.5})
    assert "without the logarithm" in said


def test_a_mistyped_value_is_pointed_out(fit):
    rows = [(L, -y if L == 5 else y) for L, y, _ in ROWS]
    (warning,) = fit("fit-system --descriptors L", "L,log_k", rows)[0]["warnings"]
    assert "row 5: -1.5 is far from the 1.50" in warning


def test_log_p_is_from_water(fit):
    options = "--structure", "CCCCO", "--known", "E=0.22"
    result, said = fit("fit-solute", "solvent,logP", FROM_WATER.items(), *options)
    literature = {"S": 0.42, "A": 0.37, "B": 0.48}
    assert {x: result["values"][x] for x in "SAB"} == pytest.approx(literature, abs=0.15)
    assert "from water" in said


def test_a_fitted_descriptor_is_checked_against_the_structure():
    result = l16chem.fit_solute(FROM_WATER, FROM_WATER.values(), {"E": 0.22}, "CCCCO")
    assert "L" in [w.data["name"] for w in result.warnings if w.kind == "far_from_prediction"]
    with pytest.raises(l16chem.L16Error, match="E cannot be 22"):
        l16chem.fit_solute(FROM_WATER, FROM_WATER.values(), {"E": 22}, "CCCCO")


def test_solubilities_by_mass(fit):
    # 1, 0.1 and 0.01 mol/L
    rows = [("CCCCO", 74.123), ("CCCCCO", 8.815), ("CCCCCCO", 1.02177)]
    result, _ = fit("fit-size --solubility --size carbons", "smiles,Solubility (g/L)", rows)
    assert result["values"]["c"] == pytest.approx(2.3026, abs=1e-3)
