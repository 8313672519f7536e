"""Annotating by havelec, whose values are those of its paper."""

import pytest

from l16chem import annotate_file

from .samples import read_csv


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
