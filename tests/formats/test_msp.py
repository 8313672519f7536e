"""MSP libraries as NIST, MS-DIAL, MoNA and matchms write them."""

import re

import pytest

from l16chem.formats.msp_writer import format_msp_record
from l16chem.formats.records import Reading
from l16chem.formats.sources import open_source

from .samples import VALUES, column

BENZENE = "c1ccccc1"
MS_DIAL = "NAME: Benzene\nSMILES: c1ccccc1\nRETENTIONINDEX: -1\nNum Peaks: 2\n77\t200\n78\t999\n\n"
NIST = (
    "Name: Benzene\r\nSynon: Benzol\r\nFormula: C6H6\r\nCAS#: 71-43-2; NIST#: 1\r\n"
    "Comments: Smiles=c1ccccc1 Contributor=G\xe9r\xe9\r\nNum Peaks: 2\r\n77 200; 78 999;\r\n\r\n"
)
MATCHMS = "COMPOUND_NAME: Benzene\nSMILES: c1ccccc1\nNUM PEAKS: 2\n77.0\t200.0\n78.0\t999.0\n\n"
MONA = (
    'Name: Benzene\nComments: "computed SMILES=C1=CC=CC=C1" "SMILES=c1ccccc1" "license=CC BY"\n'
    "Num Peaks: 2\n77 200\n78 999\n\n\n"
)
DIALECTS = [MS_DIAL, NIST, MATCHMS, MONA]
MESSY = [
    "\xef\xbb\xbf" + MS_DIAL,
    "# my library\n\n" + MS_DIAL,
    MS_DIAL.rstrip() + "\n",
    MS_DIAL.replace("\n", "\r"),
    MS_DIAL.replace("\n", "\n\n"),
    MS_DIAL.replace("Num Peaks: 2\n", ""),
    MS_DIAL.replace("77\t200\n78\t999", "77:200 78:999"),
    MS_DIAL.replace("77\t200\n78\t999", '77 200 "C6H5: loss of H"\n78 999'),
    MS_DIAL.replace("RETENTIONINDEX", "COMMENT: two\nlines\nRETENTIONINDEX"),
    MATCHMS.partition("\n")[2],
    "NAME: Benzene\nSMILES: c1ccccc1\n\n",
]


@pytest.fixture
def read(tmp_path):
    def records(text, name="in.msp", **reading):
        (tmp_path / name).write_bytes(text.encode("latin-1"))
        with open_source(tmp_path / name, Reading(**reading)) as source:
            return list(source.records)

    return records


def written(records, ours=(), index=None):
    parts = (format_msp_record(r, "", [n for n, _ in r.fields], ours, index) for r in records)
    return b"".join(parts).decode("latin-1")


@pytest.mark.parametrize("text", DIALECTS + MESSY)
def test_our_fields_stand_before_the_peaks_and_every_other_byte_stays(read, text):
    records = read(text * 3)
    assert [(r.structure, r.error) for r in records] == [(BENZENE, "")] * 3
    assert written(records) == text * 3
    done = written(records, [("ours", "1")])
    assert re.sub(r"ours: 1(\r\n|\r|\n)", "", done) == text * 3
    assert len(re.findall(r"ours: 1\s+(?i:num peaks|77|NAME|\Z)", done)) == 3


def test_a_library_is_known_by_its_content(read):
    assert read(NIST, "in.txt")[0].name == "Benzene"


@pytest.mark.parametrize(
    "field",
    [
        "SMILES: N/A\nINCHI: InChI=1S/CH4/h1H4",
        'INCHI: "InChI=1S/CH4/h1H4"',
        'Comments: "InChI=InChI=1S/CH4/h1H4"',
        'Comments: "InChI=1S/CH4/h1H4"',
        "Synon: METB InChI: InChI=1S/CH4/h1H4",
    ],
)
def test_an_inchi(read, field):
    assert read(f"Name: x\n{field}\nNum Peaks: 0\n")[0].structure == "InChI=1S/CH4/h1H4"


@pytest.mark.parametrize("cas", ["CAS#: 71-43-2; NIST#: 1", "CASNO: 71432", "CAS#: 0"])
def test_a_record_without_a_structure_is_looked_up_on_request(read, cas):
    pytest.importorskip("chemicals")
    text = f"Name: Benzene\n{cas}\nNum Peaks: 0\n"
    assert "--names" in read(text)[0].error
    once = written(read(text, names=True))
    assert once == text.replace("Num", "found_smiles: c1ccccc1\nNum")
    assert (read(once)[0].structure, written(read(once, names=True))) == (BENZENE, once)


def test_a_derivative_shows_in_the_name_or_a_warning(read):
    text = "NAME: Phenol\nSMILES: Oc1ccccc1\n{}\nNum Peaks: 0\n"
    assert read(text.format("Derivative: 1 TMS"))[0].name == "Phenol, 1 TMS"
    assert read(text.format("FORMULA: C9H14OSi"))[0].warnings[0].kind == "derivative"


@pytest.mark.parametrize(
    ("text", "field"),
    [(MS_DIAL, "RETENTIONINDEX"), (NIST, "Retention_index"), (MATCHMS, "RETENTION_INDEX")],
)
def test_an_empty_index_is_filled_and_marked(read, text, field):
    def fill(text, value):
        return written(read(text), index=value and (value, "ri_5_phenyl"))

    once = fill(text, 661.2)
    fields = dict(read(once)[0].fields)
    assert (fields[field], fields["l16_predicted_index"]) == ("661", "661 (ri_5_phenyl)")
    assert fill(once, None) == once
    assert fill(once, 670) == fill(text, 670)
    measured = fill(once.replace(f"{field}: 661", f"{field}: 655"), 670)
    assert (dict(read(measured)[0].fields)[field], "predicted" in measured) == ("655", False)


@pytest.mark.parametrize(
    "field",
    ["RI: 655", "Retention_index: SemiStdNP=655/7/100", 'Comments: "retention index=655"'],
)
def test_a_librarys_own_index_stays(read, field):
    text = MS_DIAL.replace("RETENTIONINDEX: -1", field)
    assert written(read(text), index=(661, "ri_5_phenyl")) == text


def test_a_table_forges_no_field_or_peak(read):
    (row,) = read('smiles,Num Peaks,1:2\nCCO,3,"a\nNAME: b"\n', "in.csv")
    assert written([row]) == (
        "NAME: CCO\nSMILES: CCO\nNum Peaks_input: 3\n_1_2: a NAME: b\nNum Peaks: 0\n\n"
    )


def test_annotating_again_changes_nothing(run):
    once = run("in.msp", "".join(DIALECTS).encode("latin-1"), "once.msp")
    assert run("once.msp", None, "twice.msp") == once
    assert column(run("once.msp", None)) == VALUES[2:] * 4


def test_matchms_reads_the_result(cli, tmp_path):
    importing = pytest.importorskip("matchms.importing")
    source, done = tmp_path / "in.msp", tmp_path / "out.msp"
    source.write_bytes("".join(DIALECTS).encode("latin-1"))
    cli("annotate", source, "-o", done, "--method", "havelec", "--fill-index", "ri_5_phenyl")
    spectra = list(importing.load_from_msp(str(done)))
    assert [s.peaks.mz.tolist() for s in spectra] == [[77, 78]] * 4
    assert [s.get("compound_name") for s in spectra] == ["Benzene"] * 4
    assert [s.get("log_l16") for s in spectra] == VALUES[2:] * 4
    # Benzene elutes between hexane and heptane.
    assert all(600 < s.get("retention_index") < 720 for s in spectra)
    assert all(s.get("l16_predicted_index").endswith("(ri_5_phenyl)") for s in spectra)
