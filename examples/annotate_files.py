"""Annotate a table, as an SDF and as a page to browse. Both go to the current folder."""

from pathlib import Path

import l16chem

compounds = Path(__file__).with_name("compounds.csv")
for output in ("compounds.sdf", "compounds.html"):
    summary = l16chem.annotate_file(compounds, output, properties=["log_kow", "log_kaw"])
    print(f"{output}: {summary.predicted} predicted, {summary.failed} failed")
