"""The shipped extended model."""

from __future__ import annotations

from l16chem.fitting.extended import fit_extended
from l16chem.measurements.measured import collect
from l16chem.models.extended import shipped_model
from l16chem.models.extended.loader import SHIPPED
from l16chem.models.extended.variables import PROPERTIES

from .error_bars import Results
from .literature import Literature


def calibrate(literature: Literature, results: Results) -> None:
    fit_extended(collect(literature.everything), PROPERTIES).save(SHIPPED)
    shipped_model.cache_clear()
