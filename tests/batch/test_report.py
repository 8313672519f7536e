"""The HTML report, in a real browser."""

import json
import os
import re
import shutil

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright
from rdkit import Chem

import l16chem

MARKUP = '</td><img src=x onerror="document.title=1"><script>document.title=1</script>'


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
    path = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if not path:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser):
    page, problems = browser.new_page(viewport={"width": 1366, "height": 768}), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda r: r.url.startswith(("data:", "file:")) or problems.append(r.url))
    yield lambda path: page.goto(path.as_uri()) and page
    page.close()
    assert not problems


def names(page):
    return page.locator(".name").all_inner_texts()


def words(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_inner_texts()]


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

    page.click("th >> text='log L16'")
    assert names(page)[:3] == ["ethane", "salt", MARKUP]
    page.click("th >> text='log L16'")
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
    assert "2 the structure is a permanent ion, charged at some atoms" in words(page, "#reasons li")
    page.click("#reasons >> text=removed a counter-ion")
    assert names(page) == ["a salt", "another"]
    assert page.locator("#plot circle").count() == 2
    page.click("#tiles .flagged")
    assert "odd" in names(page)
    assert len(names(page)) == flagged == page.locator("tr:has(.flag)").count()


def test_each_value_has_its_unit_and_interval_and_the_page_fits_a_laptop(visit, small):
    page = visit(small)
    assert words(page, "thead th")[5] == "dhvap kJ/mol"
    assert "40 °C" in page.inner_text("#key")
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
    page.select_option("#y", label="log L16")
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
    assert words(page, "#reasons li") == ["2 no structure is known for the name …"]


def test_it_can_be_read_without_scripts_or_names(browser, tmp_path):
    (tmp_path / "in.csv").write_text("smiles,minutes\nCCCCO,3.25\n")
    l16chem.annotate_file(tmp_path / "in.csv", tmp_path / "o.html", "havelec")
    page = browser.new_page(java_script_enabled=False)
    page.goto((tmp_path / "o.html").as_uri())
    value = "2.598 {:.2f} to {:.2f}".format(*l16chem.predict_smiles("CCCCO", "havelec").interval)
    assert words(page, "tbody td")[2:] == ["CCCCO", value, "havelec", "3.25"]
    assert page.locator("tbody tr").is_visible()
    page.close()
