import csv
import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from l16chem.cli import main

ROOT = Path(__file__).parent.parent
# Cages, odd valences, rare elements and lone atoms.
UNUSUAL = [
    "C12C3C4C1C5C2C3C45",
    "C1CC2CCC1C2",
    "C1CC11CCC1",
    "C1CCCCCCCCCCC1",
    "FS(F)(F)(F)(F)c1ccccc1",
    "C[Si](C)(C)O[Si](C)(C)C",
    "CCOP(=S)(OCC)Oc1ccc(cc1)[N+](=O)[O-]",
    "FC(F)(F)C(F)(F)C(F)(F)S(=O)(=O)O",
    "Cn1cnc2c1c(=O)n(C)c(=O)n2C",
    "CC(=O)Oc1ccc2c3c1OC1C(OC(C)=O)C=CC4C(C2)N(C)CCC341",
    "OCC1OC(OC2(CO)OC(CO)C(O)C2O)C(O)C(O)C1O",
    "C[N+]#[C-]",
    "O=C=O",
    "C=O",
    "c1ccpcc1",
    "[O-][n+]1ccccc1",
    "CC[Sn](CC)(CC)CC",
    "[Ar]",
    "O",
]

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
