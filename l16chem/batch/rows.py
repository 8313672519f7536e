"""Many structures at once: one row out for each one in, failed or not."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..errors import L16Error, Notice, kind_of
from ..formats import predicted
from ..gc.derivatives import derivatives_of
from ..partition.acidity import neutral_share
from ..partition.ionization import distribution_columns
from ..phases.indices import INDEX_PHASES
from ..predict.items import describe_items, predict_items
from ..properties.selection import column_name, property_columns
from ..results.column import Column, Remark
from ..results.descriptors import Descriptors
from ..results.prediction import Prediction
from ..results.solutes import Solutes, stack
from .fields import column_type
from .request import COLUMNS, CONVERTED_ENDINGS, ENDINGS, Request

if TYPE_CHECKING:
    import pandas as pd

Concerning = tuple[tuple[str, ...], str]  # some quantities, or none for the record, and a warning

_BLANK = {float: math.nan, bool: False, str: ""}
_NOT_DRAWN = "derivative_not_drawn"
_OF_THE_PARENT = Notice("index_of_parent", "this is not the index of the derivative that is named")


class NamedStructure(NamedTuple):
    """A structure, or the error that prevented reading it, with what its record says of it."""

    structure: Any
    name: str = ""
    warnings: Sequence[str] = ()


class Result(NamedTuple):
    """`cells` are in the order of the request's columns, and hold the notices only as text."""

    cells: tuple[Any, ...]
    error: str = ""
    notices: Sequence[Concerning] = ()


def predict_rows(items: Sequence[Any], request: Request) -> list[Result]:
    """An item is a structure, the error that prevented reading it, or a `NamedStructure`."""
    return predict_with_rows(items, request)[1]


def predict_with_rows(
    items: Sequence[Any], request: Request
) -> tuple[Sequence[Prediction | L16Error], list[Result]]:
    structures, earlier = _to_be_scored(items, request)
    if request.quantities or request.neutral_shares or request.options.handbook:
        predictions, notices, values = _with_quantities(structures, earlier, request)
    else:
        predictions, values = predict_items(structures, request.options), {}
        notices = list(map(own_warnings, predictions))
    for place, warnings in earlier.items():
        notices[place][:0] = [((), text) for text in warnings]
    results = list(map(result_row, predictions, notices))
    if names := request.columns[len(COLUMNS) :]:
        values |= _extras(predictions, results, request)
        further = zip(*(values[name] for name in names))
        results = [Result(r.cells + more, r.error, r.notices) for r, more in zip(results, further)]
    return predictions, results


def own_warnings(found: Prediction | Descriptors | L16Error) -> list[Concerning]:
    return [] if isinstance(found, L16Error) else [((), text) for text in found.warnings]


def result_row(found: Prediction | L16Error, notices: Sequence[Concerning]) -> Result:
    """The cells of COLUMNS."""
    said = "; ".join([f"{', '.join(on)}: {text}" if on else f"{text}" for on, text in notices])
    if isinstance(found, L16Error):
        blank = (math.nan,) * 4
        return Result((*blank, "", False, str(said), str(found)), found.message, notices)
    cells = found.log_l16, found.sd, *found.interval, found.method, found.in_domain, str(said), ""
    return Result(cells, "", notices)


def as_frame(results: Iterable[Result], names: Sequence[str], index: Any = None) -> pd.DataFrame:
    import pandas as pd

    rows = [result.cells for result in results]
    frame = pd.DataFrame(rows, columns=list(names), index=index)
    return frame if rows else frame.astype({name: column_type(name) for name in names})


def _to_be_scored(
    items: Sequence[Any], request: Request
) -> tuple[Sequence[Any], dict[int, list[str]]]:
    """The structures or their derivatives, and by place the warnings that come before any other."""
    named = {place: item for place, item in enumerate(items) if type(item) is NamedStructure}
    if not named and not request.derivatize:
        return items, {}
    given = [named[i].structure if i in named else item for i, item in enumerate(items)]
    names = [named[i].name if i in named else "" for i in range(len(items))]
    earlier = {place: list(item.warnings) for place, item in named.items() if item.warnings}
    checked = derivatives_of(given, request.derivatize, request.options.strict, names)
    if request.derivatize:
        return checked, earlier
    # The values are right for what is drawn, and a name may only look like a derivative's.
    for place, found in enumerate(checked):
        if isinstance(found, L16Error) and found.kind == _NOT_DRAWN:
            earlier.setdefault(place, []).append(found.message)
    return given, earlier


def _with_quantities(
    structures: Sequence[Any], earlier: Mapping[int, Sequence[str]], request: Request
) -> tuple[list[Prediction | L16Error], list[list[Concerning]], dict[str, list[Any]]]:
    described = describe_items(structures, request.options)
    answered = {
        i: found for i, (_, found) in enumerate(described) if isinstance(found, Descriptors)
    }
    solutes = stack(list(answered.values()))
    misdrawn = [i for i, said in earlier.items() if _NOT_DRAWN in map(kind_of, said)]
    columns = _columns(solutes, request, np.isin(list(answered), misdrawn) if misdrawn else None)
    remarks = iter(_remarks(columns, len(solutes)))
    notices: list[list[Concerning]] = []
    for prediction, found in described:
        if isinstance(found, Descriptors):
            notices.append(own_warnings(found) + next(remarks))
        elif isinstance(prediction, Prediction):
            lack = Notice("no_properties", "no properties: {cause}", cause=found.message)
            notices.append([*own_warnings(prediction), ((), lack)])
        else:
            notices.append([])
    values = {}
    for name, array in _arrays(solutes, columns, request).items():
        kind = column_type(name)
        cells: Any = np.full(len(described), _BLANK[kind], dtype=object if kind is str else kind)
        cells[list(answered)] = array
        values[name] = cells.tolist()
    return [prediction for prediction, _ in described], notices, values


def _columns(solutes: Solutes, request: Request, is_misdrawn: Any) -> dict[str, Column]:
    found = property_columns(solutes, request.properties, request.ph)
    columns = dict(
        zip(request.quantities, [*found, *distribution_columns(solutes, request.pairs, request.ph)])
    )
    if is_misdrawn is not None:
        for name in columns.keys() & INDEX_PHASES:
            columns[name] = columns[name].remarked(Remark(is_misdrawn, _OF_THE_PARENT))
    return columns


def _arrays(solutes: Solutes, columns: Mapping[str, Column], request: Request) -> dict[str, Any]:
    """By column, a cell for each solute."""
    arrays: dict[str, Any] = {
        name + ending: array
        for name, column in columns.items()
        for ending, array in zip(ENDINGS, (column.value, column.sd, column.in_domain))
    }
    for conversion in request.conversions:
        column = columns[column_name(conversion.name)]
        for ending, array in zip(CONVERTED_ENDINGS, (*conversion.apply(column), column.in_domain)):
            arrays[conversion.column + ending] = array
    for name in request.sourced:
        sources = map(columns[name].source_of, range(len(solutes)))
        arrays[name + predicted.SOURCE_ENDING] = list(map(str, sources))
    if request.options.handbook:
        used = ([name for name in each if not name.endswith("_sd")] for each in solutes.measured)
        arrays[predicted.MEASURED] = list(map(", ".join, used))
    return arrays | {
        n: neutral_share(solutes, ph).value for n, ph in request.neutral_shares.items()
    }


def _extras(
    predictions: Sequence[Prediction | L16Error], results: Sequence[Result], request: Request
) -> dict[str, list[Any]]:
    """The columns that every record has, with or without values."""
    extras: dict[str, list[Any]] = {n: [x] * len(results) for n, x in request.conditions.items()}
    if request.derivatize:
        extras[predicted.DERIVATIVE] = [getattr(each, "smiles", "") for each in predictions]
    if request.kinds:
        kinds = ({kind_of(text): None for _, text in result.notices} for result in results)
        extras[predicted.WARNING_KINDS] = ["; ".join(each) for each in kinds]
        extras[predicted.ERROR_KIND] = [kind_of(r.error) if r.error else "" for r in results]
    return extras


def _remarks(columns: Mapping[str, Column], size: int) -> list[list[Concerning]]:
    """For each solute, its quantities' warnings. One that several share is given once."""
    concerned: list[dict[str, list[str]]] = [{} for _ in range(size)]
    for name, column in columns.items():
        for remark in column.remarks:
            for row in remark.rows.nonzero()[0].tolist():
                concerned[row].setdefault(remark.on(row), []).append(name)
    return [[(tuple(names), text) for text, names in row.items()] for row in concerned]
