"""How often a value that the handbook gives lies far from the literature tables. Nothing is fitted.

The two share sources, so this finds misprints and mix-ups, and not errors that both have copied.
"""

from __future__ import annotations

import numpy as np

from l16chem.predict.items import describe_many
from l16chem.predict.options import make_options
from l16chem.properties.catalogue import PROPERTIES, property_column

from .literature import Literature
from .scoring import Results

_FAR = 3  # times the sd that the value is given
# A property, and the handbook's values that give it.
_GIVEN_BY = {
    "melting_point": ("melting_point",),
    "boiling_point": ("boiling_point",),
    "log_kow": ("log_kow",),
    "log_vp": ("log_vp", "log_vapor_pressure"),
}


def calibrate(literature: Literature, results: Results) -> None:
    for name, givers in _GIVEN_BY.items():
        table = PROPERTIES[name].table
        assert table
        file, heading = table
        rows, structures = zip(*literature.neutral(literature.rows(file)))
        solutes, errors = describe_many(structures, make_options(handbook=True))
        listed = [float(row[heading]) for place, row in enumerate(rows) if place not in errors]
        column = property_column(solutes, name)
        is_taken = np.array([any(giver in found for giver in givers) for found in solutes.measured])
        is_far = abs(column.value - listed) > _FAR * column.sd
        print(
            f"{name}: the handbook gives {is_taken.sum()} of {len(listed)}, "
            f"and {is_far[is_taken].mean():.1%} of those lie more than {_FAR} sd from the table"
        )
