"""The HTML report, in a real browser."""

import json
import re

import pandas as pd
import pytest
from browsing import MARKUP, chromium, downloaded, watched_page, words
from rdkit import Chem

import l16chem
from l16chem.batch.reasons import Reasons
from l16chem.errors import Notice


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """5,000 rows. The empty ones cost nothing to write."""
    folder = tmp_path_factory.mktemp("report")
    smiles = ["CCCCO", "C" * 25, "C1CC", "CCN.Cl", *["Oc1ccccc1"] * 295, *[""] * 4700, "CC"]
    names = [MARKUP, "wax", "broken", "salt", *(f"filler {i}" for i in range(4995)), "ethane"]
    pd.DataFrame({"smiles": smiles, "name": names, MARKUP: 1}).to_csv(
        folder / "in.csv", index=False
    )
    l16chem.annotate_file(folder / "in.csv", folder / "report.html", "havelec", ["V"], jobs=2)
    return folder / "report.html"


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small")
    (folder / "in.csv").write_text(
        "smiles,minutes,name\nCc1ccccc1O,7.5,o-cresol\nCCCCO,2.5,butanol\nCCN.Cl,1,a salt\n"
        "[Na+].CC(=O)[O-],,another\nC[N+](C)(C)C,,an ion\nCC[N+](C)(C)C,,a second\n"
        "CCCC[SiH2]N=S=O,9,odd\n"
    )
    measured = pd.DataFrame({"smiles": ["CCCCO"], "L": [2.601]})
    asked = {"properties": ["log_kow", "dhvap"], "phases": "toluene", "temperature": 40}
    l16chem.annotate_file(folder / "in.csv", folder / "report.html", measured=measured, **asked)
    return folder / "report.html"


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def visit(browser):
    with watched_page(browser, "file:") as page:
        yield lambda path: page.goto(path.as_uri()) and page


def names(page):
    return page.locator(".name").all_inner_texts()


def column_report(folder, *cells, beside=""):
    """Of a column `area`, whose rows are named by their numbers."""
    table = pd.DataFrame({"smiles": "C", "area": cells, "other": beside})
    table.rename_axis("name").rename(index="row {}".format).to_csv(folder / "in.csv")
    l16chem.annotate_file(folder / "in.csv", folder / "o.html")
    return folder / "o.html"


def test_many_rows_show_text_as_text_and_sort_and_filter(visit, report):
    page = visit(report)
    assert page.title() == "log L16 report"
    assert names(page)[:2] == [MARKUP, "wax"]
    assert "2.598" in page.locator("tbody tr").first.inner_text()
    page.wait_for_function("() => document.querySelector('tbody img').naturalWidth > 0")
    assert page.inner_text("#count") == "5000 of 5000 records, the first 100 shown"
    page.click("#more")
    assert len(names(page)) == 500

    page.locator("#plot circle").last.click()  # far beyond the rows that are shown
    assert words(page, ".chosen .name") == ["ethane"]
    assert 0 < page.locator(".chosen").bounding_box()["y"] < 768
    page.click("#earlier")
    assert page.inner_text("#count") == "5000 of 5000 records, 4501 to 5000 shown"

    page.click("th >> text=log L16")
    assert names(page)[:3] == ["ethane", "salt", MARKUP]
    page.click("th >> text=log L16")
    assert names(page)[0] == "wax"

    page.fill("#search", "ETHANE")
    assert names(page) == ["ethane"]
    page.fill("#search", "broken")
    page.select_option("#state", "failed")
    assert names(page) == ["broken"]
    page.select_option("#state", "clean")
    assert names(page) == []
    page.fill("#search", "")
    page.select_option("#state", "")
    page.fill("#low", "10")
    assert names(page) == ["wax"]
    assert page.title() == "log L16 report"


def test_the_overview_counts_and_gathers_like_reasons(visit, small):
    page = visit(small)
    predicted, flagged, refused = map(int, words(page, "#tiles b"))
    assert (predicted, refused) == (5, 2)
    assert "2 the structure is a permanent ion, charged at …" in words(page, "#reasons li")
    page.click("#reasons >> text=removed …")
    assert names(page) == ["a salt", "another"]
    assert page.locator("#plot circle").count() == 2
    page.click("#tiles .flagged")
    assert "odd" in names(page)
    assert len(names(page)) == flagged == page.locator("tr:has(.flag)").count()


def test_each_value_has_its_unit_and_interval_and_the_page_fits_a_laptop(visit, small):
    page = visit(small)
    enthalpy, toluene = words(page, "thead th")[5:7]
    assert re.fullmatch(r"Enthalpy of vapori.ation at 25 °C \(kJ/mol\) dhvap", enthalpy)
    assert re.fullmatch(r"log K, .*toluene.* at 40 °C.* log_k_air_toluene", toluene)
    cells = words(page, "tbody tr:first-child td")
    assert cells[2] == "o-cresol Cc1ccccc1O"
    kow = l16chem.predict_properties("Cc1ccccc1O")["log_kow"]
    assert cells[4] == "{:.2f} {:.2f} to {:.2f}".format(kow.value, *kow.interval)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_row_opens_to_its_groups(visit, small):
    page = visit(small)
    page.click("text=o-cresol")
    prediction = l16chem.predict_smiles("Cc1ccccc1O")
    _, *lines, total = words(page, ".opened tr")
    assert lines == [
        f"{g.label}{' (ortho)' * g.is_pair} 1 {g.total:.3f}" for g in prediction.groups
    ]
    assert total == f"log L16 {prediction.log_l16:.3f}"
    assert page.locator(".opened circle").count() == 8
    page.click("text=o-cresol")
    page.click("text=butanol")
    assert words(page, ".opened tr")[1:] == ["your measured value 1 2.601", "log L16 2.601"]


def test_the_plot_takes_a_users_column_and_draws_the_intervals(visit, small):
    page = visit(small)
    page.select_option("#x", label="minutes")
    page.select_option("#y", index=1)
    assert page.locator("#plot circle").count() == 4
    cresol, butanol = page.locator("#plot .inside circle").all()[:2]
    rise = float(butanol.get_attribute("cy")) - float(cresol.get_attribute("cy"))
    bar = re.search(r"([\d.]+)V([\d.]+)", page.get_attribute("#plot .inside path", "d"))
    expected = l16chem.predict_smiles("Cc1ccccc1O")
    assert (float(bar[1]) - float(bar[2])) / rise == pytest.approx(
        2 * 1.96 * expected.sd / (expected.log_l16 - 2.601), rel=0.05
    )
    butanol.click()
    assert words(page, ".chosen .name") == ["butanol"]


def test_drawn_hydrogens_do_not_shift_the_colours(visit, tmp_path):
    mol = Chem.RenumberAtoms(Chem.AddHs(Chem.MolFromSmiles("CO")), [2, 3, 1, 4, 5, 0])
    mol.SetProp("_Name", "methanol")
    (tmp_path / "in.mol").write_text(Chem.MolToMolBlock(mol))
    l16chem.annotate_file(tmp_path / "in.mol", tmp_path / "o.html")
    page = visit(tmp_path / "o.html")
    page.click("text=methanol")
    groups = {g[0]: g[4] for g in json.loads(page.get_attribute("tbody tr", "data-groups"))}
    oxygen = re.search(r"x='(\d+)' y='\d+'>O<", page.get_attribute("img", "src"))
    assert abs(groups["OH"][0][0] - int(oxygen[1])) < abs(groups["CH3"][0][0] - int(oxygen[1]))


def test_names_that_were_looked_up(visit, tmp_path):
    pytest.importorskip("chemicals")
    (tmp_path / "in.csv").write_text("name\nbenzene\nnonesuch\nunheard-of\n")
    l16chem.annotate_file(tmp_path / "in.csv", tmp_path / "o.html", names=True)
    page = visit(tmp_path / "o.html")
    assert names(page) == ["benzene", "nonesuch", "unheard-of"]
    assert words(page, "code")[0] == "c1ccccc1"
    assert words(page, "#reasons li") == ["2 no structure is known for …"]


def test_it_can_be_read_without_scripts_or_names(browser, tmp_path):
    (tmp_path / "in.csv").write_text("smiles,minutes\nCCCCO,3.25\n")
    l16chem.annotate_file(tmp_path / "in.csv", tmp_path / "o.html", "havelec")
    page = browser.new_page(java_script_enabled=False)
    page.goto((tmp_path / "o.html").as_uri())
    value = "2.598 {:.2f} to {:.2f}".format(*l16chem.predict_smiles("CCCCO", "havelec").interval)
    assert words(page, "tbody td")[2:] == ["CCCCO", value, "havelec", "3.25"]
    assert page.locator("tbody tr").is_visible()
    page.close()


@pytest.mark.parametrize(
    ("cells", "beside", "numbers"),
    [
        (["1,234", "987", "12,000", "2,500", "15"], "", [1234, 987, 12000, 2500, 15]),
        (["0.0", "−2.21", "n.d.", "-3.84", "<0.1"], "", [0, -2.21, None, -3.84, None]),
        (["1,5", "0,123", "2,125", "1.234,5", "12,000"], "", [1.5, 0.123, 2.125, 1234.5, None]),
        (["1,234", "2,567"], "7,4", [1.234, 2.567]),
        (["1.234", "2.567"], "7,4", [1.234, 2.567]),
        (["1,234.5", "12 000", "1'500", "1E-3", "12 %"], "", [1234.5, 12000, 1500, 0.001, 12]),
        (["1.5", "2.5", "1,5", "0x10", "71-43-2"], "", [1.5, 2.5, None, None, None]),
    ],
)
def test_a_column_of_numbers_sorts_and_plots_as_numbers(visit, tmp_path, cells, beside, numbers):
    page = visit(column_report(tmp_path, *cells, beside=beside))
    known = sorted((x, f"row {place}") for place, x in enumerate(numbers) if x is not None)
    page.select_option("#y", label="area")
    plotted = []
    for point in page.locator("#plot circle").all():
        point.dispatch_event("mouseenter")
        name, value = re.match(r"(.*): (\S+) against", page.inner_text("#pointed")).groups()
        plotted.append((float(value), name))
    assert sorted(plotted) == known
    for expected in (known, known[::-1]):
        page.click("th >> text=area")
        assert names(page)[: len(known)] == [name for _, name in expected]


def test_ranges_of_several_columns_combine_and_the_download_follows_them(visit, small):
    page = visit(small)
    page.fill("#high", "5")
    page.select_option("#ranged", label="minutes")
    assert page.input_value("#high") == ""
    page.fill("#low", "2")
    page.fill("#high", "8")
    page.click("th >> text=minutes")
    assert names(page) == ["butanol", "o-cresol"]
    table = pd.read_csv(downloaded(page, "#download"))
    assert table[["name", "minutes"]].values.tolist() == [["butanol", 2.5], ["o-cresol", 7.5]]
    kow = l16chem.predict_properties("Cc1ccccc1O")["log_kow"]
    assert table.loc[1, ["log_kow", "log_kow_sd"]].tolist() == pytest.approx(
        [kow.value, kow.sd], abs=1e-4
    )
    page.click("#ranges >> text=minutes: 2 to 8")
    assert "a salt" in names(page)


def test_a_downloaded_cell_is_no_formula(visit, tmp_path):
    page = visit(column_report(tmp_path, "=1+1", 'two\nlines, "quoted"', "-3"))
    table = pd.read_csv(downloaded(page, "#download"))
    assert table["area"].tolist() == ["'=1+1", 'two\nlines, "quoted"', "-3"]


def test_a_derivative_is_drawn_and_other_units_are_shown(visit, tmp_path):
    (tmp_path / "in.smi").write_text("CCCCO butanol\n")
    asked = {"properties": "log_vp", "units": "mmHg", "derivatize": "tms"}
    l16chem.annotate_file(tmp_path / "in.smi", tmp_path / "o.html", **asked)
    page = visit(tmp_path / "o.html")
    page.click("text=butanol")
    assert page.locator(".opened circle").count() == 9
    assert "at 25 °C (mmHg)" in words(page, "th.value")[2]
    log_pa, mmhg = (float(cell.split()[-4]) for cell in words(page, "tr[data-groups] > td")[4:6])
    assert mmhg == pytest.approx(10**log_pa / 133.322, rel=0.06)


def test_reasons_are_gathered_by_kind_and_template_whatever_their_words():
    reasons, template = Reasons(), "{name!r}; is {value:.1f} over {limit}"
    for value in (2, 3):
        notice = Notice("high", template, name="a; b", value=value, limit=1)
        reasons.add([((), notice), (("S",), notice)], is_error=False)
    reasons.add([((), Notice("low", template, name="a", value=2, limit=1)), ((), "mine")], False)
    assert [(reason.records, reason.text) for reason in reasons.commonest(is_error=False)] == [
        (2, "'a; b'; is … over 1"),
        (1, "'a'; is 2.0 over 1"),
        (1, "mine"),
    ]
