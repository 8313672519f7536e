"""CSV and TSV as they are really saved: each mess gives the clean result."""

import gzip

import pytest

from .samples import NAMES, PLAIN, SMILES, TABLE, VALUES, column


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
        gzip.compress(TABLE.encode(), mtime=0),
    ],
)
def test_messy_tables_give_the_clean_result(run, content):
    rows = run("in.csv", content)
    assert rows == run("clean.csv", TABLE)
    assert column(rows) == VALUES
    assert (column(rows, "name"), column(rows, "code")) == (NAMES, ["007", "NA", "71-36-3"])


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


@pytest.mark.parametrize("first", ["smiles\nCCCCO", "CCCCO"])
@pytest.mark.parametrize("options", [{}, {"column": "smiles"}])
def test_joined_tables_keep_every_row(run, first, options):
    rows = run("in.csv", f"{first}\nsmiles\nCCCCCCCC\n", **options)
    assert column(rows) == [VALUES[0], "", VALUES[1]]
