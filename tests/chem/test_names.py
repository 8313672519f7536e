"""checks/names.csv is model-labelled, from memory and apart from the tables that are searched.

It gives no stereocentres. A row without a SMILES stands for no single compound.
"""

import datetime

import pytest
from conftest import checks
from rdkit import Chem

from l16chem import L16Error, StructureError, find_structure
from l16chem.chem.names import compounds, look_up, lookup
from l16chem.chem.names.cas import is_cas

pytest.importorskip("chemicals")


def without_centres(smiles):
    return Chem.CanonSmiles(smiles.replace("@", ""))


def test_no_everyday_name_or_number_gives_a_wrong_structure():
    rows = checks("names")
    wrong, refused, warned = [], [], 0
    for row in rows:
        try:
            found = look_up(row["text"])
        except StructureError:
            refused += [row["text"]] * bool(row["smiles"])
            continue
        warned += bool(found.warnings)
        if not row["smiles"] or without_centres(found.smiles) != without_centres(row["smiles"]):
            wrong.append((row["text"], found.smiles))
    single = sum(bool(row["smiles"]) for row in rows)
    print(f"{single - len(refused)} of {single} found, {warned} with a warning")
    print(f"refused: {refused}, and {len(rows) - single} that are no single compound")
    assert wrong == []
    assert len(refused) < 0.03 * single


@pytest.mark.parametrize(
    "text",
    [
        "ETHYL  ACETATE",
        " ethylacetate\n",
        "Ethyl\u00a0acetate",
        "141-78-6",
        "CAS 141-78-6",
        "000141-78-6",
        "141\u201178\u20136",
    ],
)
def test_case_spacing_and_typography_do_not_matter(text):
    assert find_structure(text) == "CCOC(C)=O"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("xylene", "ambiguous: it may be o-xylene or m-xylene or p-xylene"),
        ("butanol", r"ambiguous: .*1-Butanol \(71-36-3\).*2-Butanol \(78-92-2\)"),
        ("2-methylbutanol", "ambiguous: .*2-Methyl-2-butanol"),
        ("2-methoxyacetophenone", "ambiguous"),
        ("25154-52-3", r"\(nonylphenol\) is ambiguous"),
        ("aminophenol", "ambiguous: .*2-Aminophenol.*4-Aminophenol"),
        ("sulfur", "too loose"),
        ("Tween 80", "mixture"),
        ("PCB 199", "numberings in use differ"),
        ("PCB 210", "from 1 to 209"),
        ("hexamethoxyflavone", "too loose"),
        ("ATP", "abbreviation .*56-65-5"),
        ("9002-88-4", "too loose .*Ethylene"),
        ("petroleum ether", "mixture"),
        ("diisodecyl phthalate", "mixture"),
        ("26761-40-0", "not one compound"),
        ("134-55-4", "ambiguous: .*benzoate or .*camphanic"),
        ("1689-82-3", "misdrawn"),  # 4-hydroxyazobenzene
        ("580-20-1", "misdrawn"),  # 7-hydroxyquinoline
        ("95-45-4", "misdrawn"),  # dimethylglyoxime
        ("diethyl phosphite", "misdrawn"),
        ("octen-1-ol acetate", "misdrawn"),
        ("998-30-1", "misdrawn"),  # triethoxysilane
        ("cafeine x", "no structure is known for the name"),
        ("9999999-99-5", "no structure is known for the CAS number"),
        ("58-08-3", "check digit"),
        ("CO", "reads as a SMILES"),
        ("c1ccccc1", "reads as a SMILES"),
        ("1", "is a number"),
        (58082, "if it is 58-08-2, write the hyphens"),
        (27639.0, "made a date of 75-09-2"),
        ("9/2/75", r"is a date.*perhaps 75-09-2"),
        ("2021-03-15", "is a date"),
        ("2/7/1979", "is a date"),
        (" ", "no name"),
        (None, "no name"),
        (float("nan"), "no name"),
    ],
)
def test_a_refusal_names_its_cause(text, message):
    with pytest.raises(StructureError, match=message):
        find_structure(text)


@pytest.mark.parametrize(
    ("cell", "smiles"),
    [
        (datetime.datetime(1975, 9, 2), "ClCCl"),
        (datetime.date(1975, 9, 2), "ClCCl"),
        ("1975-09-02", "ClCCl"),
        ("9/2/1975", "ClCCl"),
        ("02/09/1975", "ClCCl"),
        ("02.09.1975", "ClCCl"),
        ("2-Sep-1975", "ClCCl"),
        ("2075-09-02", "ClCCl"),
        ("0107-06-02", "ClCCCl"),
        ("1634-04-04", "COC(C)(C)C"),
        ("1/9/7440", "[Ne]"),
    ],
)
def test_a_number_that_became_a_date_is_recovered_with_a_warning(cell, smiles):
    with pytest.warns(UserWarning, match="was read as the CAS number"):
        assert find_structure(cell) == smiles


def test_a_date_that_can_be_two_numbers_is_refused():
    day, month, year = next(
        (d, m, y)
        for y in range(50, 100)
        for m in range(1, 10)
        for d in range(1, m)
        if is_cas(f"{y}-0{m}-{d}") and is_cas(f"{y}-0{d}-{m}")
    )
    with pytest.raises(StructureError, match=f"{year}-0{day}-{month} or {year}-0{month}-{day}"):
        find_structure(f"{day}/{month}/19{year}")


def test_only_an_unconfirmed_synonym_is_warned_of():
    assert look_up("butan-2-one").warnings == look_up("2-butanone").warnings == ()
    with pytest.warns(UserWarning, match=r"synonym of Methanol \(67-56-1\)"):
        assert find_structure("wood alcohol") == "CO"


@pytest.mark.parametrize(
    ("name", "smiles"),
    [
        ("trans-2-octenal", "CCCCC/C=C/C=O"),
        ("trans-2-hexen-1-ol", "CCC/C=C/CO"),
        ("3-hexene", "CCC=CCC"),
    ],
)
def test_the_geometry_is_the_one_that_the_name_states(name, smiles):
    assert look_up(name).smiles == Chem.CanonSmiles(smiles)


def test_without_the_extra_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setattr(compounds, "find_spec", lambda name: None)
    monkeypatch.setattr(lookup, "tables_folder", compounds.tables_folder.__wrapped__)
    with pytest.raises(L16Error, match=r"l16chem\[names\]") as caught:
        find_structure("THF")
    assert not isinstance(caught.value, StructureError)


def test_a_command_takes_names_only_when_told_and_shows_what_it_found(cli):
    result = cli("series", "--names", "1-butanol")
    assert (result.stderr, "alkan-1-ols" in result.stdout) == ("1-butanol is CCCCO\n", True)
    assert cli("series", "1-butanol").exit_code != 0
    assert "reads as a SMILES" in cli("series", "--names", "CCCCO").stderr
