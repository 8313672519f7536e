import csv
import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from l16chem.cli import main

ROOT = Path(__file__).parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of literature data and public structure files, kept outside the project."""
    folder = Path(os.environ.get("L16CHEM_SHARED", ROOT.parent / "shared")).resolve()
    if not (folder / "data").is_dir():
        reason = f"{folder} is absent; point L16CHEM_SHARED at the literature data"
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    return folder


@pytest.fixture
def cli():
    """Run the command line in this process. A traceback fails the test."""

    def run(*arguments, input=None):
        return CliRunner().invoke(main, list(map(str, arguments)), input, catch_exceptions=False)

    return run


def checks(name):
    """A table of expected results that were worked out apart from this package."""
    with (ROOT / "tests" / "checks" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
