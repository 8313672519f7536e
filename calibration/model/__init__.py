"""The shipped model, fitted on all tables at once."""

from __future__ import annotations

from l16chem.fitting.state_fit import fit_state
from l16chem.models.extended.loader import SHIPPED

from ..literature import Literature
from ..scoring import Results


def calibrate(literature: Literature, results: Results) -> None:
    fit_state(literature.observations).save(SHIPPED)
