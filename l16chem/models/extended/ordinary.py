"""The sums of one molecule that raises no doubt, with as few calls to numpy as can be.

Each such call costs as much for one molecule as for a hundred. Whatever is unusual is left to
`sums`, and a test holds the two together.
"""

from __future__ import annotations

from functools import lru_cache
from operator import add, gt
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from .census import count_keys
from .model import Model
from .sums import Lookup, lookup
from .tallies import EXTENTS, SIZE_TERMS, Tallies, tally_one


class _Prepared(NamedTuple):
    table: Lookup
    rows: Floats  # the limit (0 for a row that raises a doubt), the power, and then the terms
    extents: list[int]
    per_size: Floats  # each column's variance, per unit of each of SIZE_TERMS and of S²


def add_up_one(
    codes: list[int], keys: Ints, model: Model
) -> tuple[list[float], list[float], Tallies] | None:
    """The values, their variances and the tallies, or None for an unusual molecule."""
    table, rows, extents, per_size = _prepare(model)
    tallies = tally_one(codes)
    if model._own or tallies.is_alkane or any(map(gt, tallies.extents, extents)):
        return None
    distinct, counts = count_keys(keys)
    found, amounts = rows.take(table.find(distinct), 0), counts.astype(float)
    if np.count_nonzero(amounts > found[:, 0]):
        return None
    totals = (amounts ** found[:, 1]).dot(found[:, 2:]).tolist()
    values, variances = totals[: len(totals) // 2], totals[len(totals) // 2 :]
    s = values[model.descriptors.index("S")] if "S" in model.descriptors else 0
    return (
        values,
        list(map(add, variances, per_size.dot([*tallies.sizes, s * s]).tolist())),
        tallies,
    )


@lru_cache(maxsize=8)
def _prepare(model: Model) -> _Prepared:
    table = lookup(model)
    return _Prepared(
        table,
        np.column_stack([np.where(table.flags, 0, table.limit), table.power, table.terms]),
        [model._limits[name] for name in EXTENTS],
        model._variance[[*range(len(SIZE_TERMS)), -1]].T.copy(),
    )
