"""Each view in a real browser, against the real server. No request may go anywhere else."""

import io
import shlex

import pandas as pd
import pytest
from browsing import MARKUP, PHONE, downloaded, watched_page, words
from rdkit import Chem

import l16chem

VIEWS = ["compound", "list", "solvents", "gc", "candidates"]
OVEN = "50 °C for 2 min, then 8 °C/min to 240 °C"


@pytest.fixture(scope="module")
def address(start_server):
    with start_server() as (_, found):
        yield found


@pytest.fixture
def page(browser, address):
    with watched_page(browser, address) as opened:
        yield opened
        assert opened.title() == "l16chem"  # which MARKUP would change


@pytest.fixture
def visit(page, address):
    def go(name):
        page.goto(f"{address}#{name}")
        return settled(page.locator(f"[data-view={name}]"))

    return go


def settled(view):
    view.locator("output[aria-busy=false]").wait_for(state="attached", timeout=90_000)
    return view


def submit(view, **fields):
    for name, value in fields.items():
        view.locator(f"[name={name}]").fill(value)
    view.locator("button.main").click()
    return settled(view)


def errors(view):
    """By the field that each stands beside."""
    found = view.locator(".error").all()
    return {e.evaluate("e => e.parentNode.dataset.field"): e.inner_text() for e in found}


def refusal(function, *arguments, **keywords):
    with pytest.raises(l16chem.L16Error) as error:
        function(*arguments, **keywords)
    return str(error.value)


def value(view, name, place=0):
    return float(view.locator(f"[data-property={name}] .value").nth(place).inner_text())


def column(view, place):
    return words(view, f"tbody td:nth-child({place})")


def repeated(view, cli):
    """Run the commands that the view shows, and return the result of its last line of Python."""
    for line in view.locator(".command").inner_text().splitlines():
        assert (result := cli(*shlex.split(line)[1:])).exit_code == 0, result.output
    return eval(view.locator(".python").inner_text().splitlines()[-1], {"l16chem": l16chem})


def test_every_view_opens_with_its_example_and_fits_a_phone(page, visit):
    page.set_viewport_size(PHONE)
    for name in VIEWS:
        view = visit(name)
        assert errors(view) == {}
        assert view.locator(".command").inner_text().startswith("l16chem ")
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_a_compound_by_cas_number_at_a_temperature_and_ph(visit, cli):
    view = submit(visit("compound"), compound="65-85-0", temperature="60", ph="7,4")
    benzoic_acid = "O=C(O)c1ccccc1"
    assert words(view, ".understood code") == [benzoic_acid]
    assert f"= {l16chem.predict_smiles(benzoic_acid).log_l16:.2f}" in words(view, ".headline")[0]
    assert view.locator("img").evaluate("image => image.decode().then(() => image.width)") > 300
    expected = l16chem.predict_properties(benzoic_acid, temperature=60, ph=7.4)
    for name in ("log_vp", "log_d", "pka_acid", "S"):
        assert value(view, name) == pytest.approx(expected[name].value, abs=0.006)
    assert value(view, "log_vp", 1) == pytest.approx(10 ** expected["log_vp"].value, rel=0.05)
    assert "60 °C" in words(view, "[data-property=log_vp]")[0]
    assert "25 °C" in words(view, "[data-property=log_koc]")[0]
    assert repeated(view, cli)["log_d"] == expected["log_d"]
    table = pd.read_csv(downloaded(view.page, "text=Download CSV"), index_col=0)
    assert table.loc["log_vp", "sd"] == pytest.approx(expected["log_vp"].sd, rel=1e-4)


def test_an_error_stands_beside_its_field_and_loses_nothing(page, visit):
    view = submit(visit("compound"), compound="C1CC", ph="3")
    assert errors(view) == {"compound": refusal(l16chem.predict_smiles, "C1CC")}
    submit(view, compound=MARKUP)
    assert list(errors(view)) == ["compound"]
    submit(view, compound="CCO", temperature="-300")
    too_cold = refusal(l16chem.predict_properties, "CCO", temperature=-300)
    assert errors(view) == {"temperature": too_cold}
    submit(view, temperature="1,000")
    assert errors(view) == {"temperature": "'1,000' is not a number"}
    page.click("nav >> text=Identify")
    page.click("nav >> text=Compound")
    assert [view.locator(f"[name={n}]").input_value() for n in ("compound", "ph")] == ["CCO", "3"]
    assert errors(submit(view, temperature="")) == {}


def test_a_drawn_structure(page, visit):
    view = submit(visit("compound"), compound="")
    view.locator(".draw").click()
    page.wait_for_selector("dialog[aria-busy=false]")
    editor = page.locator("dialog iframe")
    benzene, canvas = {"x": 212, "y": 37}, {"x": 350, "y": 250}
    editor.click(position=benzene)
    editor.click(position=canvas)
    page.click("#use-drawing")
    assert Chem.CanonSmiles(view.locator("[name=compound]").input_value()) == "c1ccccc1"
    assert (
        f"{l16chem.predict_smiles('c1ccccc1').log_l16:.2f}" in words(settled(view), ".headline")[0]
    )

    # What was typed goes into the editor, and comes back with its stereochemistry.
    typed = "C/C=C/[C@@H](C)O"
    submit(view, compound=typed).locator(".draw").click()
    page.wait_for_selector("dialog[aria-busy=false]")
    page.click("#use-drawing")
    back = view.locator("[name=compound]").input_value()
    assert Chem.CanonSmiles(back) == Chem.CanonSmiles(typed)


def test_a_pasted_list_is_shown_filtered_and_downloaded(page, visit, cli, tmp_path, monkeypatch):
    view = visit("list")
    assert "names or CAS numbers" in words(view, ".downloads")[0]
    pasted = "CCCCO butanol\nC1CC broken\nCc1ccccc1 toluene"
    submit(view, pasted=pasted, phases="water/hexane", temperature="40")
    report = view.frame_locator("iframe")
    report.locator("#high").fill("3")
    assert words(report, ".name") == ["butanol"]
    table = pd.read_csv(downloaded(page, ".downloads >> text=CSV"))
    assert table["name"].tolist() == ["butanol", "broken", "toluene"]
    expected = l16chem.predict_properties("CCCCO", temperature=40)["log_vp"]
    assert table.loc[0, "log_vp_at_40c"] == pytest.approx(expected.value, abs=1e-4)
    expected = l16chem.predict_partition("CCCCO", "hexane", "water", temperature=40)
    assert table.filter(like="hexane").iloc[0, 0] == pytest.approx(expected.value, abs=1e-4)
    sdf = io.BytesIO(downloaded(page, ".downloads >> text=SDF").read_bytes())
    assert next(Chem.ForwardSDMolSupplier(sdf)).GetProp("_Name") == "butanol"
    assert "butanol" in downloaded(page, ".downloads >> text=Report").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "list.txt").write_text(pasted)
    assert repeated(view, cli).predicted == 2


def test_a_dropped_file_stays_text_and_its_error_names_it(page, visit):
    def drop(name, content):
        script = """([name, content]) => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([content], name));
            document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
        }"""
        page.evaluate(script, [name, content])
        return settled(page.locator("[data-view=list]"))

    visit("list")
    view = drop("<img src=x>.csv", pd.DataFrame({"smiles": ["CO"], "name": [MARKUP]}).to_csv())
    view.frame_locator("iframe").locator(".ready").wait_for()
    assert words(view.frame_locator("iframe"), ".name") == [MARKUP]
    assert "<img src=x>.csv was read as structures" in words(view, ".downloads")[0]
    assert errors(drop("empty.sdf", "")) == {"file": "cannot read empty.sdf: it is empty"}
    page.click("#remove-file")
    assert "toluene" in view.locator("[name=pasted]:enabled").input_value()


def test_a_long_job_blocks_no_other_tab_and_can_be_cancelled(page, visit, address):
    view = visit("list")
    many = b"CC(C)Cc1ccc(cc1)C(C)C(=O)OCCN1CCN(CC1)c1ccccc1Cl\n" * 10_000
    view.locator("[name=file]").set_input_files(
        {"name": "many.smi", "mimeType": "text/plain", "buffer": many}
    )
    view.locator("button.main").click()
    view.locator("progress[value]").wait_for()
    other = page.context.new_page()
    other.goto(address)
    other.wait_for_selector(".headline")
    assert words(view, ".progress span")[0].endswith(" of 10,000 records")
    page.click("#cancel")
    assert settled(view).locator("output").inner_text().startswith("Cancelled after")


def test_an_extraction_and_a_ranking(visit, cli):
    view = submit(visit("solvents"), compound="Oc1ccccc1", solvents="hexane, toluene")
    assert [name.split()[0] for name in column(view, 1)] == ["toluene", "n-hexane"]
    k = 10 ** l16chem.predict_partition("Oc1ccccc1", "toluene", "water").value
    assert column(view, 3)[0].startswith(f"{100 * (1 - (1 + 0.5 * k) ** -3):.0f} %")
    assert view.locator("img").evaluate("image => image.decode().then(() => image.width)") > 300
    assert list(repeated(view, cli).index) == ["toluene", "n-hexane"]
    assert list(errors(submit(view, extractions="0"))) == ["extractions"]
    assert list(errors(submit(view, extractions="1", solvents="nonesuch"))) == ["solvents"]

    view.locator("[name=task]").select_option("ranking")
    submit(view, solvents="", versus="toluene", boiling_range="70")
    ranking = repeated(view, cli)
    assert ranking["boiling_point"].max() <= 70
    assert column(view, 2)[0].startswith(f"{ranking['log_selectivity'].iloc[0]:.2f} ")


def test_a_chromatogram_zooms_and_follows_the_oven(page, visit, cli):
    mixture = {"decane": "C" * 10, "CCCCCCO": "CCCCCCO", "tetradecane": "C" * 14}
    view = submit(visit("gc"), mixture="\n".join(mixture))

    def times():
        return [float(cell.split()[0]) for cell in column(view, 2)]

    def expected(oven):
        peaks = l16chem.predict_chromatogram(mixture, "DB-5", oven)
        return pytest.approx(sorted(peaks["retention_time"]), abs=0.006)

    assert times() == expected(OVEN)
    assert sorted(repeated(view, cli)["retention_time"]) == expected(OVEN)
    view.locator("figure").scroll_into_view_if_needed()
    peak = view.locator(".peak circle").nth(1).bounding_box()
    page.mouse.move(peak["x"] - 30, peak["y"])
    page.mouse.down()
    page.mouse.move(peak["x"] + 30, peak["y"])
    page.mouse.up()
    assert view.locator(".peak text").all_text_contents() == ["decane"]
    view.get_by_text("Show all").click()
    assert view.locator(".peak text").all_text_contents() == ["CCCCCCO", "decane", "tetradecane"]

    view.locator("[name=oven]").fill("60 (1) > 20/min > 280")  # and no button
    view.locator(".understood", has_text="20/min").wait_for()
    assert times() == expected("60 (1) > 20/min > 280")
    bad_oven = refusal(l16chem.predict_chromatogram, ["C"], "DB-5", "hot")
    assert errors(submit(view, oven="hot")) == {"oven": bad_oven}
    assert errors(submit(view, oven=OVEN, mixture="decane\n\nC1CC"))["mixture"].startswith("line 3")


def test_an_observed_index_ranks_candidates(visit, cli):
    view = submit(visit("candidates"), index="1200", candidates="decane\ndodecane\nCCCCCCCCCCCCCC")
    assert column(view, 1)[0].startswith("dodecane")
    assert column(view, 5) == ["yes", "no", "no"]
    assert repeated(view, cli)["probability"].idxmax() == "dodecane"
    assert list(errors(submit(view, index="3"))) == ["index"]
