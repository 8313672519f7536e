"""Files as they are really saved: each kind of mess gives the clean result or a clear message."""

import codecs
import csv
import datetime
import gzip
import io
import zipfile

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdkit import Chem
from rdkit.Chem import AllChem

from l16chem import L16Error, annotate_file
from l16chem.batch.request import COLUMNS

SMILES = ["CCCCO", "CCCCCCCC", "c1ccccc1"]
VALUES = ["2.5980", "3.6920", "2.8610"]  # by havelec
NAMES = ["butanol é", "octane, pure", "benzene"]
TABLE = (
    'name,smiles,code\nbutanol é,CCCCO,007\n"octane, pure",CCCCCCCC,NA\nbenzene,c1ccccc1,71-36-3\n'
)
PLAIN = TABLE.replace('"octane, pure"', "octane")


def block(smiles, name="", v3000=False):
    text = Chem.MolToMolBlock(Chem.MolFromSmiles(smiles), forceV3000=v3000)
    return name + text[text.index("\n") :]


RECORDS = [
    f"{block(s, n)}>  <code>\n00{i}\n\n$$$$\n" for i, (s, n) in enumerate(zip(SMILES, NAMES))
]
SDF = "".join(RECORDS)


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def run(tmp_path):
    """Annotate some content, and give back the rows of a CSV or the bytes of anything else."""

    def annotate(name, content, output="out.csv", **options):
        if content is not None:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        annotate_file(tmp_path / name, tmp_path / output, "havelec", **options)
        return (
            read_csv(tmp_path / output)
            if output.endswith(".csv")
            else (tmp_path / output).read_bytes()
        )

    return annotate


def column(rows, name="log_l16"):
    return [row[name] for row in rows]


@pytest.mark.parametrize(
    "content",
    [
        *(
            TABLE.encode(e)
            for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        TABLE.replace("\n", "\r\n"),
        TABLE.replace("\n", "\r"),
        TABLE.replace("\n", "\n\n,,\n"),
        TABLE.rstrip(),
        TABLE.replace(",", ";").replace("; ", ", "),
        TABLE.replace(",", "\t").replace("\t ", ", "),
        "sep=;\n" + TABLE.replace(",", ";").replace("; ", ", "),
        "Solvents of 2026,,\nexported SMILES\n\n" + TABLE,
        gzip.compress(TABLE.encode()),
    ],
)
def test_messy_tables_give_the_clean_result(run, content):
    rows = run("in.csv", content)
    assert rows == run("clean.csv", TABLE)
    assert column(rows) == VALUES
    assert (column(rows, "name"), column(rows, "code")) == (NAMES, ["007", "NA", "71-36-3"])


@pytest.mark.parametrize(
    "name", ["SMILES", "canonical_smiles", "QSAR_READY_SMILES", " Smiles ", "Struktur"]
)
def test_the_structure_column_by_name_or_content(run, name):
    assert column(run("in.csv", TABLE.replace("smiles", name))) == VALUES


@pytest.mark.parametrize(
    ("content", "values"),
    [
        (PLAIN.split("\n", 1)[1], VALUES),
        ("A title\n" + PLAIN.replace("smiles", "x"), VALUES),
        ("\n".join(SMILES), VALUES),
        ("C1CC,a\nCCCCO,b\n", ["", VALUES[0]]),
        ("a,\nb,CCCCO\n", ["", VALUES[0]]),
        ("flag,x\nN,CCCCO\nN,CCCCCCCC\n", VALUES[:2]),
        ("CCCCO;1,5\nCCCCCCCC;2,5\n", VALUES[:2]),
        ('InChIKey,InChI\nx,"InChI=1S/C6H6/c1-2-4-6-5-3-1/h1-6H"\n', VALUES[2:]),
        ('id,smiles\n1,"CCCCO |(0,0,;1,0,;2,0,;3,0,;4,0,)|"\n', VALUES[:1]),
        ('id,smiles\n"two\nlines",CCCCO\n"open,CCCCCCCC\n5" tube,c1ccccc1\n', None),
        ('id,smiles\n"open,CCCCO\nb,CCCCCCCC\n', VALUES[:2]),
        ("id,smiles\na\nN,N-x,CCO\nb,CCCCO\n", ["", "", VALUES[0]]),
        ("id,smiles\n", []),
    ],
)
def test_headers_quotes_and_ragged_rows(run, content, values):
    assert column(run("in.csv", content)) == (VALUES if values is None else values)


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1251", "бутиловый спирт"), ("cp1252", "Äthyl – 5 µl €")]
)
def test_code_pages(run, encoding, name):
    late = "smiles,name\n" + "C,padding padding padding\n" * 3000 + f"CCO,{name}\n"
    assert run("in.csv", late.encode(encoding))[-1]["name"] == name


def test_a_stray_byte_does_not_garble_the_utf8_around_it(run):
    content = "smiles,name\nC,Géré\nCC,".encode() + b"Zo\xeb\n"
    assert column(run("in.csv", content), "name") == ["Géré", "Zoë"]


def test_every_guess_can_be_overridden(run):
    content = "junk|CC\nCC|CCCCO|ž\n".encode("cp1250")
    options = {"delimiter": "|", "encoding": "cp1250", "skip_rows": 1, "header": False, "column": 2}
    (row,) = run("in.dat", content, input_format="csv", **options)
    assert (row["log_l16"], row["column_3"]) == (VALUES[0], "ž")
    assert column(run("in.csv", "smiles,parent\nCC,CCCCO\n", column="PARENT")) == VALUES[:1]


@pytest.mark.parametrize(
    ("name", "content", "options", "message"),
    [
        ("in.csv", "a,b\nCCO,CCN\nCCCO,CCCN\n", {}, "columns 1 and 2 both hold structures"),
        ("in.csv", "name,cas\nwater,7732-18-5\n", {}, "no column of .* holds SMILES"),
        ("in.csv", TABLE, {"column": "nope"}, "no column 'nope'"),
        ("in.csv", TABLE, {"encoding": "klingon"}, "klingon"),
        ("in.csv", "\n\n", {}, "empty"),
        ("in.csv.gz", gzip.compress(TABLE.encode())[:-12], {}, "cut off"),
        ("in.xlsx", "not a workbook", {}, "not a readable .xlsx"),
        ("in.xls", b"\xd0\xcf\x11\xe0....", {}, "save it as .xlsx"),
        ("in.parquet", "PAR1 and no more", {}, "not a readable Parquet"),
        ("in.png", b"\x89PNG\0\0\0\rIHDR", {}, "not one of the formats"),
        ("absent.sdf", None, {}, "cannot read .*absent.sdf"),
        ("in.csv", TABLE, {"output": "out.doc"}, "cannot tell the format"),
        ("in.csv", TABLE, {"output": "nowhere/out.csv"}, "cannot write"),
    ],
)
def test_a_file_that_cannot_be_used_says_why_and_leaves_nothing(
    run, tmp_path, name, content, options, message
):
    with pytest.raises(L16Error, match=message):
        run(name, content, **options)
    assert {path.name for path in tmp_path.iterdir()} <= {name}


@pytest.mark.parametrize(
    "content",
    [
        "CCCCO butyl alcohol\nCCCCCCCC octane\nc1ccccc1\n",
        "SMILES Name\nCCCCO butyl alcohol\nCCCCCCCC octane\nc1ccccc1\n",
        "smiles\tname\nCCCCO\tbutyl alcohol\nCCCCCCCC\toctane\nc1ccccc1\t\n",
        "name\tsmiles\nbutyl alcohol\tCCCCO\noctane\tCCCCCCCC\n\tc1ccccc1\n",
        "# my set\n\n  CCCCO |$;;;;$|  butyl alcohol\r\n# more\nCCCCCCCC\toctane\nc1ccccc1",
    ],
)
@pytest.mark.parametrize("name", ["in.smi", "in.txt"])
def test_smiles_files(run, name, content):
    rows = [{key.lower(): value for key, value in row.items()} for row in run(name, content)]
    assert (column(rows), column(rows, "name")) == (VALUES, ["butyl alcohol", "octane", ""])


@pytest.mark.parametrize(
    "first", ["C1CC broken", "butanol x", "ClCCl smiles", "Cc1ccccc1 my_smiles"]
)
def test_the_first_molecule_is_never_a_header(run, first):
    assert len(run("in.smi", f"{first}\nCCCCO\n")) == 2


@pytest.mark.parametrize(
    "content",
    [
        SDF.replace("\n", "\r\n"),
        SDF.replace("\n", "\r"),
        SDF.encode("latin-1"),
        SDF.encode("utf-16"),
        codecs.BOM_UTF8 + SDF.encode(),
        SDF.replace("\n\n$$$$", "\n$$$$"),
        SDF.removesuffix("$$$$\n"),
        SDF.removesuffix("\n\n$$$$\n"),
        SDF.replace("$$$$\n", "", 1),
        SDF + "\n\n",
        SDF.replace("\n", "  \n"),
        gzip.compress(SDF.encode()),
    ],
)
def test_messy_sdf_gives_the_clean_result_directly_and_by_way_of_sdf(run, content):
    clean = run("clean.sdf", SDF)
    assert (column(clean), column(clean, "name"), column(clean, "code")) == (
        VALUES,
        NAMES,
        ["000", "001", "002"],
    )
    assert run("in.sdf", content) == clean
    once = run("in.sdf", content, "once.sdf")
    assert run("once.sdf", None, "twice.sdf") == once
    assert run("once.sdf", None) == clean


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_sdf_keeps_its_bytes(run, tmp_path, newline):
    mol = Chem.AddHs(Chem.MolFromSmiles("C[C@H](O)CC"))
    AllChem.EmbedMolecule(mol, randomSeed=1)
    fields = "\n\n> <note> (7)\ncafé\n> not a header\n\n> <note>\nagain\n\n"
    records = [Chem.MolToMolBlock(mol) + fields, block("CCCCO", v3000=True)]
    records = [record.replace("\n", newline).encode("latin-1") for record in records]
    end = f"$$$${newline}".encode()
    written = run("in.sdf", end.join([*records, b""]), "out.sdf")
    assert all(out.startswith(record) for out, record in zip(written.split(end), records))
    assert written.count(b"\n") == written.count(newline.encode())
    mols = Chem.SDMolSupplier(str(tmp_path / "out.sdf"))
    assert [m.GetProp("log_l16") for m in mols] == ["2.3590", "2.5980"]
    first = run("in.sdf", None)[0]
    assert (first["note"], first["note_2"]) == ("café\n> not a header", "again")


@pytest.mark.parametrize(
    ("middle", "message"),
    [
        ("$$$$\n", "cut off or damaged"),
        ("junk\n$$$$\n", "cut off or damaged"),
        (RECORDS[1][:200] + "\n$$$$\n", "cut off or damaged"),
        (RECORDS[1][:200] + "\n", "cut off or damaged"),
        (RECORDS[1].replace("  8  7", " 18 17"), "cannot read"),
        (block("") + "> <code>\nx\n\n$$$$\n", "no atoms"),
        (block("CC(C)(C)C").replace("  2  3  1", "  2  3  2") + "$$$$\n", "valence at atom 1"),
        (block("*CC") + "$$$$\n", "wildcard"),
        (block("CCO |Sg:n:1:n:ht|") + "$$$$\n", "polymer"),
        (block("C" * 2001) + "$$$$\n", "2,001 heavy atoms"),
        (block("CC") + "> <big>\n" + "x" * 1_100_000 + "\n\n$$$$\n", "a line of more than"),
        (block("CC") + "> <big>\n" + ("x" * 99_999 + "\n") * 101 + "\n$$$$\n", "longer than"),
    ],
    ids=lambda value: value[:20] if len(value) < 30 else "",
)
def test_a_broken_record_shifts_no_neighbour(run, middle, message):
    run("in.sdf", RECORDS[0] + middle + RECORDS[2], "out.sdf")
    csv.field_size_limit(10**8)
    rows = run("in.sdf", None)
    assert column(rows) == [VALUES[0], "", VALUES[2]]
    again = column(run("out.sdf", None))
    assert (len(again), again[0], again[2]) == (3, VALUES[0], VALUES[2])
    assert message in rows[1]["l16_error"]
    assert (rows[2]["name"], rows[2]["code"]) == ("benzene", "002")


def test_a_cut_off_sdf_and_an_overlong_line(run):
    assert column(run("in.sdf", SDF[:-150])) == [*VALUES[:2], ""]
    rows = run("in.smi", f"CCCCO\n{'C' * 3_000_000}\nc1ccccc1\n")
    assert column(rows) == [VALUES[0], "", VALUES[2]]
    assert "longer than 1,000,000" in rows[1]["l16_error"]


FORMATS = ["sdf", "smi", "csv", "tsv", "xlsx", "parquet", "csv.gz"]


@pytest.mark.parametrize("second", FORMATS)
@pytest.mark.parametrize("first", FORMATS)
def test_any_format_converts_to_any_other(run, first, second):
    run("in.csv", TABLE + "broken,C1CC,x\nnothing,,y\n", f"a.{first}")
    run(f"a.{first}", None, f"b.{second}")
    rows = run(f"b.{second}", None)
    assert column(rows) == [*VALUES, "", ""]
    assert column(rows, "name") == [*NAMES, "broken", "nothing"]
    assert column(rows, "code") == ["007", "NA", "71-36-3", "x", "y"]
    assert tuple(rows[0])[-len(COLUMNS) :] == COLUMNS
    assert not any(name.endswith("_input") for name in rows[0])


def test_a_users_column_under_our_name_is_kept(run):
    once = run(
        "in.csv", "smiles,log_kow,log_l16\nCCCCO,0.88,2.601\n", "a.csv", properties=["log_kow"]
    )
    assert (once[0]["log_kow_input"], once[0]["log_l16_input"]) == ("0.88", "2.601")
    assert run("a.csv", None, properties=["log_kow"]) == once
    assert list(run("a.csv", None)[0]) == ["smiles", "log_kow_input", "log_l16_input", *COLUMNS]


def test_workbooks(run, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("data")
    day = datetime.datetime(2026, 1, 2)
    for row in (["My solvents"], [], ["SMILES", "n", "day", "id"], ["CCCCO", 1.5, day, 7]):
        sheet.append(row)
    sheet["D4"].number_format = "000"
    book.save(tmp_path / "in.xlsx")
    run("in.xlsx", None, "out.xlsx")
    values = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.values)
    assert values[1][:5] == ("CCCCO", 1.5, day, "007", 2.598)
    assert run("in.xlsx", None, sheet="data")[0]["day"] == "2026-01-02"


def test_a_workbook_that_unpacks_too_far(run, tmp_path, monkeypatch):
    monkeypatch.setattr("l16chem.formats.workbook.MAX_UNPACKED", 10**6)
    with zipfile.ZipFile(tmp_path / "in.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * 2 * 10**6)
    with pytest.raises(L16Error, match="unpacks to 2,000,000 bytes"):
        run("in.xlsx", None)


def test_parquet_keeps_its_types(run, tmp_path):
    table = pa.table(
        {
            "smiles": ["CCCCO", None],
            "n": pa.array([1, None], pa.int8()),
            "tags": [["a"], []],
            "kind": pa.array(["x", "x"]).dictionary_encode(),
        }
    )
    pq.write_table(table, tmp_path / "in.parquet")
    result = pq.read_table(io.BytesIO(run("in.parquet", None, "out.parquet")))
    assert result.select(table.column_names).to_pylist() == table.to_pylist()
    assert result.schema.types[:2] == table.schema.types[:2]
    assert result["log_l16"].to_pylist() == [2.598, None]


FORGERY = "x\n\n> <log_l16>\n99\n\n$$$$\nM  END"


def test_users_text_stays_text(run, tmp_path):
    cells = {
        "smiles": ["CCCCO"],
        "name": ["$$$$"],
        "a>\n<b": [FORGERY],
        "=f": ["=1+1"],
        "n": ["-1.5"],
    }
    content = pd.DataFrame(cells).to_csv(index=False)
    assert run("in.csv", content)[0]["=f"] == "=1+1"

    run("in.csv", content, "out.sdf")
    (mol,) = Chem.SDMolSupplier(str(tmp_path / "out.sdf"))
    assert mol.GetProp("log_l16") == VALUES[0]
    assert len(mol.GetPropNames()) == len(cells) + len(COLUMNS)
    (row,) = run("out.sdf", None)
    assert (row["'=f"], row["n"]) == ("'=1+1", "-1.5")

    run("in.csv", content + "CC,\x01,,,\n", "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [(cell.value, cell.data_type) for cell in sheet["D"][:2]] == [("=f", "s"), ("=1+1", "s")]


def test_writing_over_the_input(run, tmp_path):
    assert column(run("in.csv", TABLE, "in.csv")) == VALUES
    assert run("in.sdf", SDF, "in.sdf").count(b"<log_l16>") == 3
    for name, content in (("in.csv", "A title\n" + TABLE), ("in.smi", "CCO\n# a remark\n")):
        with pytest.raises(L16Error, match="would lose its"):
            run(name, content, name)
        assert (tmp_path / name).read_text(encoding="utf-8") == content


def test_a_full_disk_leaves_the_earlier_output(run, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "out.csv").write_text("earlier")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(L16Error, match=r"cannot write .*No space left"):
        run("in.csv", TABLE)
    assert (tmp_path / "out.csv").read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 2


CELL = st.text('ab ,;"\t\n\r=é$><', max_size=8)


@given(
    st.lists(st.tuples(CELL, st.sampled_from(range(3)), CELL), min_size=1, max_size=6),
    st.sampled_from(",;\t"),
)
def test_any_cells_pass_through(tmp_path_factory, rows, delimiter):
    folder = tmp_path_factory.mktemp("cells")
    with (folder / "in.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(
            [("x", "smiles", "y"), *((x, SMILES[i], y) for x, i, y in rows)]
        )
    annotate_file(folder / "in.csv", folder / "out.csv", "havelec")
    assert [(r["x"], r["log_l16"], r["y"]) for r in read_csv(folder / "out.csv")] == [
        (x, VALUES[i], y) for x, i, y in rows
    ]
    annotate_file(folder / "in.csv", folder / "out.sdf", "havelec")
    mols = Chem.ForwardSDMolSupplier(str(folder / "out.sdf"))
    assert [mol.GetProp("log_l16") for mol in mols] == [VALUES[i] for _, i, _ in rows]


EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 30), st.binary(max_size=4)), min_size=1, max_size=4
)


def damaged(content, edits):
    for place, length, replacement in edits:
        start = int(place * len(content))
        content = content[:start] + replacement + content[start + length :]
    return content


@settings(max_examples=150)
@given(EDITS, st.sampled_from(["sdf", "csv"]))
def test_fuzzing_one_sdf_record_harms_no_other(tmp_path_factory, edits, output):
    folder = tmp_path_factory.mktemp("fuzz")
    middle = damaged(RECORDS[1].removesuffix("$$$$\n").encode(), edits)
    (folder / "in.sdf").write_bytes(
        RECORDS[0].encode() + middle + b"\n$$$$\n" + RECORDS[2].encode()
    )
    annotate_file(folder / "in.sdf", folder / f"a.{output}", "havelec")
    annotate_file(folder / f"a.{output}", folder / "b.tsv", "havelec")
    lines = (folder / "b.tsv").read_text(encoding="utf-8").replace("\0", "")
    values = column(csv.DictReader(io.StringIO(lines), delimiter="\t"))
    assert (len(values), values[0], values[2]) == (3, VALUES[0], VALUES[2])


@settings(max_examples=200)
@given(EDITS, st.sampled_from(FORMATS), st.sampled_from(FORMATS))
def test_fuzzing_any_reader_gives_records_or_our_error(tmp_path_factory, edits, first, second):
    folder = tmp_path_factory.mktemp("fuzz")
    (folder / "in.csv").write_text(TABLE, encoding="utf-8")
    file = folder / f"a.{first}"
    annotate_file(folder / "in.csv", file, "havelec")
    file.write_bytes(damaged(file.read_bytes(), edits))
    try:
        annotate_file(file, folder / f"b.{second}", "havelec")
    except L16Error:
        assert not (folder / f"b.{second}").exists()
    else:
        assert (folder / f"b.{second}").stat().st_size
