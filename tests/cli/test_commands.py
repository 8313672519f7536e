import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

import l16chem

COMMAND = [sys.executable, "-m", "l16chem"]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc or uses signals")


def test_predict(cli):
    assert "2.598" in cli("predict", "CCCCO", "-m", "havelec").stdout
    salt = cli("predict", "CCCCN.Cl", "--json")
    assert json.loads(salt.stdout)["warnings"] == ["removed hydrogen chloride"]
    assert "Warning: removed" in cli("predict", "CCCCN.Cl").stderr
    every = cli("predict", "--all", "CCCCO", "--anchor", "CCCO", 2.031).stdout
    assert "2.543" in every
    assert "alkanes only" in every
    mixed = cli("predict", "CCO", "C1", "--json")
    assert (mixed.exit_code, ["error" in entry for entry in json.loads(mixed.stdout)]) == (
        1,
        [False, True],
    )


@pytest.mark.parametrize(
    "arguments",
    [
        "predict C1CC",
        "predict CC(C)(C)(C)C",
        "predict CCCCN.Cl --strict",
        "predict CC --model absent",
        "explain CSSC -m havelec",
        "explain CC -o x.gif",
        "series alkanols",
        "series alkan-1-ols -c 9-3",
        "partition CCO tolune",
        "properties E=1,S=2",
        "activity CCO --vapor-pressure 0",
        "gc CCO --phase chiral",
        "annotate absent.sdf",
        "validate absent.csv",
    ],
)
def test_an_error_is_one_line(cli, arguments, capfd):
    result = cli(*arguments.split())
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert capfd.readouterr().err == ""


def test_explain_and_its_pictures(cli, tmp_path):
    table = cli("explain", "Cc1ccccc1O", "-m", "havelec", "-o", tmp_path / "a.svg").stdout
    assert ["n32", "-CH3,", "-OH", "1", "-0.057", "-0.057", "7-0"] in map(
        str.split, table.splitlines()
    )
    words = "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert "4.342" in words
    assert "-0.057  (ortho)" in words
    assert "delta" in cli("explain", "CCCCO", "-m", "solubility-parameter").stdout
    assert cli("explain", "CCCC[SiH2]N=S=O", "--by-atom", "-o", tmp_path / "b.png").exit_code == 0
    assert (tmp_path / "b.png").read_bytes().startswith(b"\x89PNG")
    assert cli("explain", "CC(N)=O", "-m", "havelec", "-o", tmp_path / "c.svg").exit_code == 1
    assert (tmp_path / "c.svg").read_text().count("fill:#FF7272") == 4  # three atoms and the key


def test_a_notebook_shows_the_picture_and_no_users_markup():
    svg = l16chem.predict_smiles("CCO |$<script>;;$|")._repr_svg_()
    assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert "script" not in svg
    assert "unfamiliar" in l16chem.predict_smiles("CCCC[SiH2]N=S=O").to_svg()


def test_listings(cli):
    assert len(json.loads(cli("methods", "--json").stdout)) == 7
    assert "Havelec" in cli("methods").stdout
    assert len(json.loads(cli("series", "--json").stdout)) == 38
    assert cli("series", "alkan-1-ols", "-c", "2-4").stdout == "CCO\nCCCO\nCCCCO\n"
    assert json.loads(cli("series", "CCC(C)CCCC", "--json").stdout)[1]["methyl_position"] == 3
    assert "toluene" in cli("partition", "--list").stdout
    assert "50-phenyl" in cli("gc", "--list").stdout
    assert "fit-solute" in cli("--help").stdout


def test_property_commands(cli):
    def value(*arguments):
        return json.loads(cli(*arguments, "--json").stdout)

    assert value("descriptors", "CCCCCCCC")["L"]["value"] == pytest.approx(3.667)
    alkane = "E=0,S=0,A=0,B=0,V=1,L=4"
    assert value("properties", alkane)["dhvap"]["value"] == pytest.approx(6.1 + 4 * 9.537)
    assert value("partition", alkane, "cetane")["n-hexadecane"]["value"] == 4
    ranked = [entry["value"] for entry in value("partition", "CCO", "--from", "water").values()]
    assert ranked == sorted(ranked, reverse=True)
    octane = value("activity", "CCCCCCCC", "--vapor-pressure", 1826)
    assert octane["ln_gamma"]["value"] == pytest.approx(15.9, abs=0.03)
    assert [peak["kovats"] for peak in value("gc", "C" * 10, "C" * 9)] == pytest.approx([900, 1000])
    for command in ("descriptors", "properties", "partition", "activity", "gc"):
        assert "in_domain" in cli(command, "CCCCO").stdout


@pytest.mark.parametrize(
    ("delimiter", "point", "encoding"),
    [(",", ".", "utf-8"), (";", ",", "cp1252"), ("\t", ",", "utf-16")],
)
def test_regression_commands(cli, tmp_path, delimiter, point, encoding):
    def fit(command, text, *options):
        content = "Mesuré en été\n\n" + text.replace(" ", delimiter).replace(".", point).replace(
            "#", "."
        )
        (tmp_path / "t.csv").write_text(content, encoding=encoding)
        return json.loads(cli(command, tmp_path / "t.csv", "--json", *options).stdout)["values"]

    saved = tmp_path / "column.json"
    table = "S L log_k\n0 2 0\n0.5 3 1.0\n1 2 1\n0 4 1.0\n"
    assert fit("fit-system", table, "--descriptors", "SL", "-o", saved) == pytest.approx(
        {"c": -1, "s": 1, "l": 0.5}
    )
    table = "system value\ncolumn#json 1.25\nhexadecane 3.5\nhexadecane 3.5\n"
    assert fit("fit-solute", table) == pytest.approx({"S": 0.5, "L": 3.5})
    table = "smiles ln_gamma\nCCCCC 11.5\nCCCCCC 13\nCCCCCCC 14.5\n"
    assert fit("fit-size", table, "--size", "carbons")["a"] == pytest.approx(1.5)
    assert "800.00" in cli("gc", "CCCCCCCC", "--phase", saved).stdout
    assert "1.087" in cli("partition", "E=0,S=0,A=0,B=0,V=1,L=4.174", "--system", saved).stdout


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("smiles,L\nCCO,1,5\n", "row 2: the row has more cells"),
        ("smiles,L\nCCO,high\n", "row 2: L must be a number"),
        ("smiles,x\nCCO,1\n", "no values"),
    ],
)
def test_a_bad_table_of_measurements(cli, tmp_path, table, message):
    (tmp_path / "t.csv").write_text(table)
    assert message in cli("validate", tmp_path / "t.csv").stderr


@pytest.mark.parametrize(
    ("text", "strict", "code"),
    [("CCO\nC1\n", False, 0), ("CCO\nC1\n", True, 1), ("C1\nC2\n", False, 1)],
)
def test_exit_codes_of_annotate(cli, text, strict, code):
    result = cli("annotate", "-", *["--strict"] * strict, input=text)
    assert (result.exit_code, result.stdout.count("\n"), result.stderr.count("\n")) == (code, 3, 1)


def test_a_skipped_measurement_is_one_line(cli, tmp_path):
    (tmp_path / "m.csv").write_text("smiles,L\nCCO,9\nC1,1\n")
    result = cli("predict", "CCO", "--measured", tmp_path / "m.csv")
    assert "9.000" in result.stdout
    assert (result.stderr[:16], result.stderr.count("\n")) == ("Warning: skipped", 1)


def test_standard_input_is_known_by_its_content(cli):
    sdf = cli("annotate", "-", "--output-format", "sdf", input="id;smiles\n1;CCCCO\n").stdout
    table = cli(
        "annotate", "-", "-m", "havelec", "--output-format", "csv", "-p", "V", input=sdf
    ).stdout
    assert ",2.5980," in table
    assert table.endswith(",0.7309,0.0000\n")


def test_import_is_light():
    code = "import sys, l16chem; l16chem.predict_smiles('CCO'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "scipy", "sklearn", "matplotlib", "pyarrow", "dask", "openpyxl"} & set(
        loaded
    )


@pytest.mark.parametrize(
    ("module", "extra", "arguments"),
    [
        ("scipy.sparse", "fit", "fit t.csv -o m.tsv"),
        ("matplotlib", "plot", "validate t.csv --plot p.png"),
        ("pyarrow", "parquet", "annotate t.csv -o t.parquet"),
        ("distributed", "dask", "annotate t.csv --scheduler 127.0.0.1:1"),
    ],
)
def test_a_missing_extra_names_its_install_command(
    cli, tmp_path, monkeypatch, module, extra, arguments
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, module, None)
    Path("t.csv").write_text("smiles,L\nCCO,1.5\n")
    assert f'pip install ".[{extra}]"' in cli(*arguments.split()).stderr


@pytest.fixture
def long_run(tmp_path):
    """`annotate` on two workers, caught in the middle, with an earlier output in its way."""
    (tmp_path / "in.smi").write_text("CCCCOc1ccccc1\n" * 500_000)
    (tmp_path / "out.csv").write_text("earlier")
    arguments = ["annotate", "in.smi", "-o", "out.csv", "-j", "2"]
    with subprocess.Popen(
        [*COMMAND, *arguments],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as run:
        while run.poll() is None and not any(
            path.stat().st_size for path in tmp_path.glob(".out*")
        ):
            time.sleep(0.05)
        yield run
        run.kill()
    assert (tmp_path / "out.csv").read_text() == "earlier"


@linux_only
def test_ctrl_c_is_clean(long_run, tmp_path):
    os.killpg(long_run.pid, signal.SIGINT)
    assert (long_run.communicate(timeout=60)[1], long_run.returncode) == ("Interrupted.\n", 130)
    assert not list(tmp_path.glob(".out*"))


@linux_only
@pytest.mark.parametrize("kill", [signal.SIGTERM, getattr(signal, "SIGKILL", None)])
def test_a_kill_harms_nothing_and_leaves_no_worker(long_run, kill):
    long_run.send_signal(kill)
    assert "Traceback" not in long_run.communicate(timeout=60)[1]  # which waits for the workers too


@linux_only
def test_a_full_standard_output_is_one_line():
    with Path("/dev/full").open("w") as full:
        run = subprocess.run([*COMMAND, "predict", "CCO"], stdout=full, stderr=subprocess.PIPE)
    assert (run.returncode, run.stderr.count(b"\n")) == (1, 1)


@linux_only
def test_a_closed_pipe_is_quiet(tmp_path):
    (tmp_path / "in.smi").write_text("CCO\n" * 50_000)
    with subprocess.Popen(
        [*COMMAND, "annotate", tmp_path / "in.smi"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as run:
        assert run.stdout.readline().startswith(b"smiles")
        run.stdout.close()
        assert (run.stderr.read(), run.wait()) == (b"", 141)


@linux_only
def test_a_terminal_gets_a_progress_bar(tmp_path):
    import pty
    import termios

    reader, terminal = pty.openpty()
    getattr(termios, "tcsetwinsize", lambda *_: None)(terminal, (24, 80))
    with subprocess.Popen(
        [*COMMAND, "annotate", "-", "-o", tmp_path / "o.csv"],
        stdin=subprocess.PIPE,
        stderr=terminal,
    ) as run:
        run.communicate(b"CCO\n" * 100)
    assert b" records" in os.read(reader, 10_000)
    os.close(reader)
    os.close(terminal)
