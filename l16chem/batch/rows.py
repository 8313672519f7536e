"""Many structures at once: one row out for each one in, failed or not."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ..errors import L16Error
from ..partition.requested import partition_columns
from ..predict.items import describe_items, predict_items
from ..properties.catalogue import property_columns
from ..results.column import Column
from ..results.descriptors import Descriptors
from ..results.prediction import Prediction
from ..results.solutes import stack
from .fields import column_type
from .request import COLUMNS, ENDINGS, Request

if TYPE_CHECKING:
    import pandas as pd

Result = tuple[Any, ...]  # in the order of the request's columns


def predict_rows(items: Sequence[object], request: Request) -> list[Result]:
    """An item is a structure, or the error that prevented reading it."""
    if not request.quantities:
        return list(map(result_row, predict_items(items, request.options)))
    described = describe_items(items, request.options)
    solutes = stack([found for _, found in described if isinstance(found, Descriptors)])
    columns = property_columns(solutes, request.properties)
    columns += partition_columns(solutes, request.pairs)
    arrays = {
        name + ending: array
        for name, column in zip(request.quantities, columns)
        for ending, array in zip(ENDINGS, (column.value, column.sd, column.in_domain))
    }
    names = request.columns[len(COLUMNS) :]
    cells = zip(*(arrays[name].tolist() for name in names))
    remarks = iter(_remarks(dict(zip(request.quantities, columns)), len(solutes)))
    empty = tuple(False if column_type(name) is bool else math.nan for name in names)
    rows = []
    for prediction, found in described:
        if isinstance(found, Descriptors):
            rows.append(result_row(prediction, [*found.warnings, *next(remarks)]) + next(cells))
        else:
            said = prediction.warnings if isinstance(prediction, Prediction) else ()
            rows.append(result_row(prediction, [*said, f"no properties: {found}"]) + empty)
    return rows


def result_row(result: Prediction | L16Error, warnings: Iterable[str] | None = None) -> Result:
    if isinstance(result, L16Error):
        return (math.nan,) * 4 + ("", False, "", str(result))
    text = "; ".join(result.warnings if warnings is None else warnings)
    return (result.log_l16, result.sd, *result.interval, result.method, result.in_domain, text, "")


def as_frame(rows: Sequence[Result], names: Sequence[str], index: Any = None) -> pd.DataFrame:
    import pandas as pd

    frame = pd.DataFrame(rows, columns=list(names), index=index)
    return frame if rows else frame.astype({name: column_type(name) for name in names})


def _remarks(columns: dict[str, Column], size: int) -> list[list[str]]:
    """For each solute, its quantities' warnings. One that several share is given once."""
    concerned: list[dict[str, list[str]]] = [{} for _ in range(size)]
    for name, column in columns.items():
        for remark in column.remarks:
            for row in remark.rows.nonzero()[0].tolist():
                concerned[row].setdefault(remark.on(row), []).append(name)
    return [[f"{', '.join(names)}: {text}" for text, names in row.items()] for row in concerned]
