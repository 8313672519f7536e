"""Many structures at once: one row out for each one in, failed or not."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ..chem.structure import Structure, standardize
from ..errors import L16Error, StructureError
from ..partition.columns import partition_columns
from ..predict.methods import Options, describe_each, predict_each
from ..properties.catalogue import compute_properties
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
    options = request.options
    results = predict_items(items, options)
    if not request.quantities:
        return [result_row(result) for result in results]
    described = iter(describe_each([r for r in results if isinstance(r, Prediction)], options))
    return [
        _with_quantities(
            result, next(described) if isinstance(result, Prediction) else result, request
        )
        for result in results
    ]


def predict_items(items: Sequence[object], options: Options) -> list[Prediction | L16Error]:
    read = [_read(item, options.strict) for item in items]
    predicted = iter(predict_each([s for s in read if isinstance(s, Structure)], options))
    return [next(predicted) if isinstance(s, Structure) else s for s in read]


def result_row(result: Prediction | L16Error, warnings: Iterable[str] | None = None) -> Result:
    if isinstance(result, L16Error):
        return (math.nan,) * 4 + ("", False, "", str(result))
    text = "; ".join(result.warnings if warnings is None else warnings)
    return (result.log_l16, result.sd, *result.interval, result.method, result.in_domain, text, "")


def as_frame(rows: Sequence[Result], names: Sequence[str], index: Any = None) -> pd.DataFrame:
    import pandas as pd

    frame = pd.DataFrame(rows, columns=list(names), index=index)
    return frame if rows else frame.astype({name: column_type(name) for name in names})


def _read(item: Any, strict: bool) -> Structure | L16Error:
    if isinstance(item, L16Error):
        return item
    try:
        return standardize(item, strict)
    except L16Error as error:
        return error.with_traceback(None)
    except (RuntimeError, ValueError) as error:  # one odd structure must not end a long run
        return StructureError(f"RDKit failed on this structure: {' '.join(str(error).split())}")


def _with_quantities(
    prediction: Prediction | L16Error, descriptors: Descriptors | L16Error, request: Request
) -> Result:
    cells: dict[str, object] = {}
    if isinstance(prediction, L16Error):
        warnings = []
    elif isinstance(descriptors, L16Error):
        warnings = [*prediction.warnings, f"no properties: {descriptors}"]
    else:
        warnings = list(descriptors.warnings)
        found = [*compute_properties(descriptors, request.properties).values()]
        found += [column.at(0) for column in partition_columns(stack([descriptors]), request.pairs)]
        for name, result in zip(request.quantities, found):
            cells |= zip([name + e for e in ENDINGS], (result.value, result.sd, result.in_domain))
            warnings += [f"{name}: {w}" for w in result.warnings if w not in descriptors.warnings]
    return result_row(prediction, warnings) + tuple(
        cells.get(name, False if name.endswith("_in_domain") else math.nan)
        for name in request.columns[len(COLUMNS) :]
    )
