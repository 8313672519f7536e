"""Many structures at once: one row out for each one in, failed or not."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from rdkit import Chem

from ..base.parallel import map_chunks
from ..base.tables import PathLike
from ..chem.structure import Structure, standardize
from ..errors import L16Error, StructureError
from ..predict.methods import Options, describe_each, predict_each
from ..predict.options import PROPERTY_NAMES, ModelLike, TableLike, make_options
from ..results.descriptors import Descriptors
from ..results.prediction import Prediction

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = (
    *("log_l16", "l16_sd", "l16_low", "l16_high"),
    *("l16_method", "l16_in_domain", "l16_warnings", "l16_error"),
)
Result = tuple[Any, ...]  # in the order of `columns`


def columns(options: Options) -> tuple[str, ...]:
    return (*COLUMNS, *(f"{name}{end}" for name in options.properties for end in ("", "_sd")))


def column_type(name: str) -> type:
    if name == "l16_in_domain":
        return bool
    return str if name in ("l16_method", "l16_warnings", "l16_error") else float


def kept_names(names: Sequence[Any], ours: Sequence[str]) -> list[Any]:
    """What becomes of a user's columns beside ours: None for one of an earlier annotation.

    A measurement of their own under one of our names stays, as `log_kow_input` does.
    """
    earlier = {name for name in COLUMNS if name != "log_l16" or "l16_method" in names}
    if "l16_error" in names:
        after = names[names.index("l16_error") :]
        properties = [name for name in PROPERTY_NAMES if name in after and f"{name}_sd" in after]
        earlier |= {*properties, *(f"{name}_sd" for name in properties)}
    return [None if n in earlier else f"{n}_input" if n in ours else n for n in names]


def predict_many(
    structures: Iterable[Any],
    method: str = "auto",
    properties: Iterable[str] = (),
    jobs: int = 1,
    *,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
    patterns: PathLike | None = None,
    scheduler: str | None = None,
) -> pd.DataFrame:
    """One row per SMILES, InChI or Mol, in order; a Series keeps its index.

    A structure that fails has NaN and the reason in `l16_error`. `jobs` is the number of
    processes, -1 for one per core; `scheduler` is the address of a Dask cluster.
    """
    options = make_options(method, strict, properties, model, measured, patterns)
    items, index = one_column(structures)
    rows = list(map_chunks(partial(predict_rows, options=options), items, jobs, scheduler))
    return as_frame(rows, columns(options), index)


def predict_rows(items: Sequence[object], options: Options) -> list[Result]:
    """An item is a structure, or the error that prevented reading it."""
    results = predict_items(items, options)
    if not options.properties:
        return [result_row(result) for result in results]
    described = iter(describe_each([r for r in results if isinstance(r, Prediction)], options))
    return [
        _with_properties(result, next(described), options.properties)
        if isinstance(result, Prediction)
        else result_row(result) + (math.nan, math.nan) * len(options.properties)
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


def _with_properties(
    prediction: Prediction, descriptors: Descriptors | L16Error, names: Sequence[str]
) -> Result:
    from ..properties.catalogue import compute_properties

    if isinstance(descriptors, L16Error):
        warnings = [*prediction.warnings, f"no properties: {descriptors}"]
        return result_row(prediction, warnings) + (math.nan, math.nan) * len(names)
    warnings, numbers = list(descriptors.warnings), []
    for name, result in compute_properties(descriptors, names).items():
        numbers += [result.value, result.sd]
        warnings += [f"{name}: {w}" for w in result.warnings if w not in descriptors.warnings]
    return result_row(prediction, warnings) + tuple(numbers)


def one_column(structures: Any) -> tuple[Iterable[Any], Any]:
    """The structures and their index, from anything that holds one column of them."""
    import pandas as pd

    if isinstance(structures, str | Chem.Mol):
        return [structures], None
    if isinstance(structures, Mapping):
        return structures.values(), list(structures)
    if isinstance(structures, bytes) or not isinstance(structures, Iterable):
        raise L16Error(f"expected a sequence of structures, not {type(structures).__name__}")
    index = structures.index if isinstance(structures, pd.Series | pd.DataFrame) else None
    if hasattr(structures, "ndim"):
        array = np.asarray(structures, dtype=object)
        if array.ndim != 1 and array.shape[1:] != (1,):
            raise L16Error(f"expected one column of structures, not a table of shape {array.shape}")
        return array.ravel().tolist(), index
    return (x[0] if isinstance(x, list | tuple) and len(x) == 1 else x for x in structures), None
