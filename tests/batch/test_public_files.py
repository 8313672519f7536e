"""Files from public repositories."""

import gzip

import pandas as pd
import pytest

import l16chem


@pytest.mark.parametrize(
    ("name", "records"),
    [
        ("pubchem_2d_200.sdf", 200),
        ("marvin_pubchem_aid466.sdf", 5),
        # RDKit's forward supplier takes the blank line at its end for a 21st record.
        ("pubchem_2d_oechem_20.sdf", 20),
        ("chembl_api.sdf", 3),
        ("chemdraw_reserpine.mol", 1),
        ("chembl_depositions_salts_mixed.sdf", 77),
        ("dsstox_cpdbas_with_empty_structures.sdf", 4),
        ("v3000_datawarrior_enamine.sdf", 881),
        ("nci_first_5K.smi", 4999),
        ("toxcast_explicit_H.smi", 9014),
        ("bench_zinc_50k.smi.gz", 50_000),
    ],
)
@pytest.mark.slow
def test_public_files_lose_no_record(shared, tmp_path, name, records):
    source = shared / "structures" / name
    summary = l16chem.annotate_file(source, tmp_path / "out.csv", jobs=2)
    table = pd.read_csv(tmp_path / "out.csv")
    assert summary.predicted + summary.failed == len(table) == records
    assert (table["log_l16"].isna() == table["l16_error"].notna()).all()
    if ".smi" not in name:
        l16chem.annotate_file(source, tmp_path / "out.sdf.gz")
        written = iter(gzip.decompress((tmp_path / "out.sdf.gz").read_bytes()).splitlines())
        assert all(line in written for line in source.read_bytes().rstrip().splitlines())
