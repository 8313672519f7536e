"""The output is whole or absent."""

import pytest

from l16chem import L16Error

from .samples import SDF, TABLE, VALUES, column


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
