"""The HTML report, in a real browser."""

import os
import shutil

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

import l16chem

MARKUP = '</td><img src=x onerror="document.title=1"><script>document.title=1</script>'


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    smiles = ["CCCCO", "C" * 25, "C1CC", "CCN.Cl", *["Oc1ccccc1"] * 4995, "CC"]
    names = [MARKUP, "wax", "broken", "salt", *(f"phenol {i}" for i in range(4995)), "ethane"]
    pd.DataFrame({"smiles": smiles, "name": names, MARKUP: 1}).to_csv(
        folder / "in.csv", index=False
    )
    l16chem.annotate_file(folder / "in.csv", folder / "report.html", "havelec", ["V"], jobs=2)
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
def page(browser, report):
    page = browser.new_page()
    problems = []
    page.on("pageerror", lambda error: problems.append(error))
    page.on(
        "request", lambda r: r.url.startswith(("data:", report.as_uri())) or problems.append(r.url)
    )
    page.goto(report.as_uri())
    yield page
    page.close()
    assert not problems


def names(page):
    return page.locator("tbody td:nth-child(9)").all_inner_texts()


def test_it_shows_structures_and_values_and_text_as_text(page):
    assert page.title() == "log L16 report"
    assert names(page)[:2] == [MARKUP, "wax"]
    assert "2.598" in page.locator("tbody tr").first.inner_text()
    page.wait_for_function("() => document.querySelector('tbody img').naturalWidth > 0")
    assert page.inner_text("#count") == "5000 of 5000 records, the first 100 shown"
    page.click("#more")
    assert len(names(page)) == 500


def test_it_sorts_all_rows_by_number(page):
    page.click("th >> text='log L16'")
    assert names(page)[:3] == ["ethane", "salt", MARKUP]
    page.click("th >> text='log L16'")
    assert names(page)[0] == "wax"


def test_it_filters(page):
    page.fill("#search", "ETHANE")
    assert names(page) == ["ethane"]
    page.fill("#search", "")
    page.select_option("#state", "failed")
    assert names(page) == ["broken"]
    page.select_option("#state", label="With warnings")
    assert names(page) == ["salt"]
    page.select_option("#state", "")
    page.fill("#low", "10")
    assert names(page) == ["wax"]
