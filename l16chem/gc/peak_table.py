"""The table of peaks, with a row for every input."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.arrays import Floats, Ints
from ..chem.structure import Structure
from ..errors import L16Error
from ..formats.containers import one_column
from ..results.column import Remark
from ..results.descriptors import Descriptors
from ..results.solutes import Solutes

if TYPE_CHECKING:
    import pandas as pd


def items_and_index(solutes: Any) -> tuple[list[Any], Any]:
    items, index = one_column([solutes] if isinstance(solutes, Descriptors) else solutes)
    return list(items), index


def names_in(index: Any) -> list[Any]:
    return [] if index is None else list(index)


def smiles_of(solutes: Solutes) -> Any:
    return np.array([s.smiles if s else "" for s in solutes.structures], dtype=object)


def with_derivatives(frame: pd.DataFrame, items: Sequence[Any]) -> pd.DataFrame:
    return frame.assign(derivative=[x.smiles if isinstance(x, Structure) else "" for x in items])


def placed(values: Floats | Ints, rows: Ints, size: int) -> Floats:
    """The values in their rows, and NaN in the others."""
    column = np.full(size, np.nan)
    column[rows] = values
    return column


def peak_table(
    values: Mapping[str, Any],
    solutes: Solutes,
    remarks: Sequence[Remark],
    errors: Mapping[int, L16Error],
    index: Any,
) -> pd.DataFrame:
    """`values` are those of the `solutes`, and `errors` have the places of the other inputs."""
    import pandas as pd

    in_domain = solutes.in_domain.copy()
    warnings = [list(each) for each in solutes.warnings]
    for remark in remarks:
        in_domain &= ~(remark.rows & remark.is_doubt)
        for row in np.flatnonzero(remark.rows).tolist():
            warnings[row].append(remark.on(row))
    texts = np.array(["; ".join(each) for each in warnings], dtype=object)

    size = len(solutes) + len(errors)
    places = [place for place in range(size) if place not in errors]
    columns = {}
    for name, known in {**values, "in_domain": in_domain, "warnings": texts}.items():
        blank = {"b": False, "O": ""}.get(known.dtype.kind, np.nan)
        columns[name] = np.full(size, blank, dtype=known.dtype)
        columns[name][places] = known
    columns["error"] = np.full(size, "", dtype=object)
    for place, error in errors.items():
        columns["error"][place] = error.message
    types: dict[str, Any] = {"elution_order": "Int64", "warnings": object, "error": object}
    return pd.DataFrame(columns, index=index).astype(
        {name: types[name] for name in types if name in columns}
    )
