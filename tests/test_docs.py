"""The examples, and the code in the manual, run as they are printed."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT

import l16chem

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXPECTED = {
    "annotate_files.py": "compounds.html: 5 predicted, 1 failed",
    "elution_order.py": "5-phenyl: hexan-1-ol < ",
    "first_steps.py": "o-cresol: 4.342",
    "many_molecules.py": "frame: 1200",
    "own_column.py": "kovats",
    "programmed_run.py": "methyl palmitate",
    "extraction_solvent.py": "Most selective of those that extract it well: ",
    "bioaccumulation.py": "Above 2,000 L/kg: DDT, PCB 153, hexachlorobenzene\n",
    "pollutants_in_groundwater.py": "Volatile at 10 °C: ",
    "extraction_at_a_ph.py": "Acidify to pH 2, and extract three times with 20 mL of ",
    "rdkit_pipeline.py": "ion the structure is a permanent ion",
    "sklearn_pipeline.py": "butan-1-ol boils at about 1",
}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.S)


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.fixture
def run(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"cwd": tmp_path, "text": True, "env": {**os.environ, "PATH": path}}
    return lambda *command: subprocess.check_output(command, **options)


@pytest.mark.parametrize("name", sorted(path.name for path in (ROOT / "examples").glob("*.py")))
def test_example(run, name):
    assert EXPECTED[name] in run(sys.executable, f"examples/{name}")


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "pycon")], ids=lambda p: p.name)
def test_python_sessions(run, tmp_path, page):
    (tmp_path / "session.txt").write_text("\n".join(blocks(page, "pycon")), encoding="utf-8")
    assert run(sys.executable, "-m", "doctest", "-o", "NORMALIZE_WHITESPACE", "session.txt") == ""


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_shell_sessions(run, page):
    for step in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, _, shown = step.partition("\n")
        printed = run("bash", "-c", f"{command} 2>&1")
        assert printed.split() == shown.split() or not shown.strip()


def test_the_manual_names_everything_public_and_its_links_lead_somewhere():
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in l16chem.__all__ if f"`{name}" not in manual] == []
    assert all(getattr(l16chem, name).__doc__ for name in l16chem.__all__)
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", prose(page)):
            target = page.parent / path if path else page
            assert target.exists()
            assert not anchor or anchor in anchors(target), f"{page.name}: {path}#{anchor}"


def test_the_figures_of_the_readme_are_those_of_the_manual():
    readme = prose(ROOT / "README.md")
    rows = re.findall(r"^\| (.+?) \| ([\d.]+) \| \[.+\]\((.+)#.+\) \|$", readme, re.MULTILINE)
    assert len(rows) >= 7
    for quantity, figure, path in rows:
        lines = [x for x in prose(ROOT / path).splitlines() if x.startswith(f"| {quantity}")]
        assert f"| {figure} |" in lines[0]
    section = readme.partition("## How it works")[2].partition("## Limits")[0]
    manual = " ".join(map(prose, PAGES[1:]))
    for figure in re.findall(r"\*\*(.+?)\*\*", section):
        assert f"| {figure} |" in manual
