"""Random cells and random damage."""

import csv
import io

from hypothesis import given, settings
from hypothesis import strategies as st
from rdkit import Chem

from l16chem import L16Error, annotate_file

from .samples import FORMATS, RECORDS, SMILES, TABLE, VALUES, column, read_csv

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
