"""The file of a saved system.

Format 2 names the rows and columns of the covariance. Format 1 listed them in the order of the
constants, which a program that rewrites JSON need not keep.
"""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import L16Error, check_number
from ..phases.equation import CONSTANTS

FORMAT = 2
_KEYS_OF_FORMAT_1 = ["format", "name", "constants", "sd", "n", "covariance", "ranges"]


def dump(fields: Mapping[str, Any]) -> str:
    names = list(fields["constants"])
    covariance = {name: dict(zip(names, row)) for name, row in zip(names, fields["covariance"])}
    stored = {"format": FORMAT, **fields, "covariance": covariance}
    return json.dumps(stored, indent=1, default=lambda value: value.tolist()) + "\n"


def parse(text: str) -> dict[str, Any]:
    """The fields of a `System`."""
    stored = json.loads(text)
    keys, version = list(stored), stored.pop("format")
    if version not in range(1, FORMAT + 1):
        raise L16Error(
            f"it has format {version}, and this release reads up to {FORMAT}; upgrade l16chem"
        )
    constants, covariance = stored["constants"], stored.get("covariance") or ()
    if version == 1 and covariance:
        constants = {name: constants[name] for name in _saved_order(stored, keys)}
    elif covariance:
        covariance = [[covariance[row][column] for column in constants] for row in constants]
    ranges = stored.get("ranges", {})
    return stored | {
        "constants": constants,
        "covariance": tuple(tuple(check_number("covariance", x) for x in r) for r in covariance),
        "ranges": {name: (float(low), float(high)) for name, (low, high) in ranges.items()},
    }


def _saved_order(stored: Mapping[str, Any], keys: Sequence[str]) -> list[str]:
    """The order in which the constants stood when a file of format 1 was written."""
    listed = list(stored["constants"])
    letters = [name.lower() for name in stored.get("ranges", {})]
    is_fitted = set(listed) == {"c", *letters} and stored.get("n") and stored.get("sd")
    if not is_fitted:
        is_as_saved = keys == _KEYS_OF_FORMAT_1 and listed != sorted(listed)
        return listed if is_as_saved else _in_usual_order(listed)
    orders = [_in_usual_order(listed), listed]
    if keys == _KEYS_OF_FORMAT_1 and listed == ["c", *letters]:
        orders.reverse()
    for order in orders:
        if _fits_the_ranges(order, stored):
            return order
    if orders[0] == orders[1]:
        return listed
    raise L16Error("its keys were reordered, and no longer match its covariance; fit it again")


def _in_usual_order(names: Sequence[str]) -> list[str]:
    return sorted(names, key="".join(CONSTANTS).find)


def _fits_the_ranges(order: Sequence[str], stored: Mapping[str, Any]) -> bool:
    """A fit's covariance is sd² (XᵀX)⁻¹, so it tells the mean of each descriptor."""
    sums = np.linalg.pinv(np.array(stored["covariance"], dtype=float))[0]
    limits = [stored["ranges"].get(name.upper()) for name in order[1:]]
    return order[0] == "c" and all(
        low <= total / sums[0] <= high for total, (low, high) in zip(sums[1:], limits)
    )
