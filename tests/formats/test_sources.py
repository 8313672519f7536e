"""A file that cannot be used gives a clear message."""

import gzip

import pytest

from l16chem import L16Error

from .samples import TABLE


@pytest.mark.parametrize(
    ("name", "content", "options", "message"),
    [
        ("in.csv", "a,b\nCCO,CCN\nCCCO,CCCN\n", {}, "columns 'a' and 'b' both hold structures"),
        ("in.csv", "name,cas\nwater,7732-18-5\n", {}, "no column of .* holds structures"),
        ("in.csv", TABLE, {"column": "nope"}, "no column 'nope'"),
        ("in.csv", TABLE, {"encoding": "klingon"}, "klingon"),
        ("in.csv", "\n\n", {}, "empty"),
        ("in.csv.gz", gzip.compress(TABLE.encode(), mtime=0)[:-12], {}, "cut off"),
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
